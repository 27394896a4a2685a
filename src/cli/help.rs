//! The short help and the man page, from the same commands and flags as the full help.

use clap::{Arg, Command};
use clap_mangen::Man;

/// The flags of a figure that `-h` shows.
const COMMON: [&str; 10] = [
    "label",
    "filters",
    "placement",
    "fill",
    "style",
    "title",
    "size",
    "join",
    "context",
    "add",
];
/// A longer text loses its last clause, so that it fits a line.
const LONGEST_HELP: usize = 52;
const EXIT_STATUS: &str = ".SH \"EXIT STATUS\"\n0 when done, with or without warnings; 1 for bad input or a failed check; 2 for bad usage.\n";

/// Only a figure's flags stand under headings.
fn is_of_the_figure(flag: &Arg) -> bool {
    flag.get_help_heading().is_some()
}

/// The same commands, with help that fits a screen.
pub fn shortened(commands: Command) -> Command {
    let shorten = |flag: Arg| {
        let help = flag.get_help().map(ToString::to_string).unwrap_or_default();
        let is_hidden = flag.get_id() == "format"
            || (is_of_the_figure(&flag) && !COMMON.contains(&flag.get_id().as_str()));
        let choices = flag
            .get_value_names()
            .and_then(|names| Some(names.first()?.replace('|', ", ")));
        match help
            .split([':', ';'])
            .next()
            .and_then(|start| start.split(". ").next())
            .unwrap_or_default()
        {
            start if flag.get_id() == "placement" => flag
                .value_name("HOW")
                .help(format!("{start}: {}", choices.unwrap_or_default())),
            start if is_of_the_figure(&flag) && start.len() > LONGEST_HELP => {
                let end = start
                    .get(..LONGEST_HELP)
                    .and_then(|head| head.rfind(", "))
                    .unwrap_or(start.len());
                flag.help(start[..end].to_string())
            }
            start => flag.help(start.to_string()),
        }
        .hide(is_hidden)
        .help_heading(None)
    };
    commands
        .after_help("Try: outlabel draw countries.geojson --size 170mm -o world.pdf")
        .mut_subcommands(|command| {
            match command
                .get_arguments()
                .filter(|flag| is_of_the_figure(flag))
                .count()
            {
                0 => command,
                count => command.mut_args(shorten).after_help(format!(
                    "--help has all {count} options of a figure, and examples."
                )),
            }
        })
}

/// One page for all commands. A figure's flags stand once, under `render`.
pub fn man_page(mut commands: Command) -> std::io::Result<Vec<u8>> {
    commands = commands.disable_help_subcommand(true);
    commands.build();
    let whole = Man::new(commands.clone());
    let mut page = Vec::new();
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    for command in commands.get_subcommands() {
        let name = command.get_name();
        let mut section = Vec::new();
        let is_repeated = |flag: &Arg| name != "render" && is_of_the_figure(flag);
        let manual = Man::new(command.clone().mut_args(|flag| {
            match is_repeated(&flag) || flag.get_id() == "help" {
                true => flag.hide(true),
                false => flag,
            }
        }));
        manual.render_description_section(&mut section)?;
        if command.get_arguments().any(is_repeated) {
            section.extend(b".PP\nIt takes the options of a figure too, as listed for render.\n");
        }
        if command.get_arguments().count() > 1 {
            manual.render_options_section(&mut section)?;
        }
        let section = String::from_utf8_lossy(&section)
            .replace(".SH DESCRIPTION\n", "")
            .replace(".SH ", ".SS ");
        let usage = command
            .clone()
            .render_usage()
            .to_string()
            .replace("Usage: ", "")
            .replace('-', "\\-");
        page.extend(format!(".SH {}\n.B {usage}\n.PP\n{section}", name.to_uppercase()).bytes());
    }
    page.extend(EXIT_STATUS.bytes());
    Ok(page)
}
