//! Flags that take one value and were given several. The last counts, so that a script can
//! override an earlier one.

use clap::{Arg, ArgAction, Command};

/// A warning for each such flag on the command line, which has this subcommand.
pub fn warnings(subcommand: &Command) -> Vec<String> {
    let takes_one =
        |flag: &Arg| matches!(flag.get_action(), ArgAction::Set) && !flag.is_positional();
    let collecting = subcommand.clone().mut_args(|flag| {
        if takes_one(&flag) {
            flag.action(ArgAction::Append)
        } else {
            flag
        }
    });
    let matches = collecting
        .try_get_matches_from(std::env::args_os().skip(1))
        .unwrap_or_default();
    let flags = subcommand.get_arguments();
    let warning = |flag: &Arg| {
        let mut values = matches.get_raw(flag.get_id().as_str())?;
        let count = Some(values.len()).filter(|&count| count > 1)?;
        Some(format!(
            "--{} takes one value and was given {count}; only the last counts, `{}`",
            flag.get_long()?,
            values.next_back()?.display()
        ))
    };
    flags
        .filter(|flag| takes_one(flag))
        .filter_map(warning)
        .collect()
}
