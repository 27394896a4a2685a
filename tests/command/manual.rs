//! The README and the docs, read as a user reads them: top to bottom, doing what they say.
//!
//! A block whose first line is a comment like `# figures/west.toml` is saved under that name. In `sh` blocks, commands
//! that start with `outlabel` are run, and must succeed. A `console` block shows a command after `$`, then its output.
#![cfg(unix)]

use std::path::PathBuf;

use crate::{Scratch, shell};

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir("docs")
        .unwrap()
        .map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain(["README.md".into(), "samples/README.md".into()])
        .collect()
}

#[test]
fn the_commands_work() {
    let mut commands = 0;
    for page in pages() {
        let (scratch, text) = (Scratch::new(), std::fs::read_to_string(page).unwrap());
        shell::copy_samples(&scratch);
        for (language, block) in text
            .split("```")
            .skip(1)
            .step_by(2)
            .filter_map(|block| block.split_once('\n'))
        {
            let joined = block.replace("\\\n", "");
            let lines = joined
                .lines()
                .map(|line| line.replace("cargo run --release --", "outlabel"));
            match (
                language,
                block
                    .strip_prefix("# ")
                    .and_then(|rest| rest.lines().next()),
            ) {
                ("toml", Some(name)) => _ = scratch.write(name, block),
                ("sh", _) => lines
                    .filter(|line| line.starts_with("outlabel"))
                    .for_each(|line| {
                        shell::run(&scratch, &line);
                        commands += 1;
                    }),
                ("console", _) => {
                    let (command, shown) = joined[2..].split_once('\n').unwrap();
                    let unspaced = |text: &str| text.split_whitespace().collect::<String>();
                    assert_eq!(unspaced(&shell::run(&scratch, command)), unspaced(shown));
                }
                _ => {}
            }
        }
    }
    assert!(commands > 15, "{commands}");
}

#[test]
fn the_links_lead_somewhere() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).chain(text.split("src=\"").skip(1));
        for target in targets
            .filter_map(|rest| rest.split([')', '#', '"']).next())
            .filter(|target| !target.contains("://"))
        {
            assert!(
                page.parent().unwrap().join(target).exists() || target.is_empty(),
                "{}: {target}",
                page.display()
            );
        }
    }
}

#[test]
fn the_references_name_every_key() {
    let [figures, styles] =
        ["docs/figures.md", "docs/styles.md"].map(|page| std::fs::read_to_string(page).unwrap());
    let schema: serde_json::Value = serde_json::from_str(&outlabel::Figure::schema()).unwrap();
    for key in schema["properties"].as_object().unwrap().keys() {
        assert!(
            ["`", "`[", "`[["]
                .iter()
                .any(|before| figures.contains(&format!("{before}{key}"))),
            "{key}"
        );
    }
    let atlas: toml::Table = include_str!("../../styles/atlas.toml").parse().unwrap();
    for (table, keys) in atlas
        .iter()
        .filter_map(|(table, keys)| Some((table, keys.as_table()?)))
    {
        assert!(
            keys.keys()
                .chain([table])
                .all(|key| styles.contains(&format!("`{key}`"))),
            "{table}"
        );
    }
}
