//! The results of `check` for programs: JUnit, JSON, and the annotations of GitHub Actions.

use std::path::Path;

use outlabel::golden::{Case, Check, Orphan, Verdict};
use serde_json::json;

pub struct Run<'a> {
    pub cases: &'a [Case],
    /// One for each case.
    pub checks: &'a [Check],
    pub orphans: &'a [Orphan],
    pub pruned: &'a [Orphan],
    pub report: Option<&'a Path>,
}

impl Run<'_> {
    pub fn count(&self, verdict: Verdict) -> usize {
        self.checks
            .iter()
            .filter(|check| check.verdict() == verdict)
            .count()
    }

    pub fn junit(&self) -> String {
        let counts = format!(
            "name=\"outlabel\" tests=\"{}\" failures=\"{}\" errors=\"{}\"",
            self.checks.len(),
            self.count(Verdict::Different) + self.count(Verdict::Missing),
            self.count(Verdict::Error),
        );
        let mut xml = format!(
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {counts}>\n<testsuite {counts}>\n"
        );
        for (case, check) in self.cases.iter().zip(self.checks) {
            xml += &format!(
                "<testcase classname=\"outlabel\" name=\"{}\" file=\"{}\">",
                in_xml(&case.name),
                in_xml(&case.file.to_string_lossy())
            );
            if !check.passed() {
                let element = if check.verdict() == Verdict::Error {
                    "error"
                } else {
                    "failure"
                };
                xml += &format!(
                    "<{element} type=\"{}\" message=\"{}\">{}</{element}>",
                    word(check.verdict()),
                    in_xml(&check.to_string()),
                    in_xml(&check.changes().join("\n"))
                );
            }
            xml += "</testcase>\n";
        }
        xml + "</testsuite>\n</testsuites>\n"
    }

    pub fn json(&self) -> String {
        let mut figures = Vec::new();
        for (case, check) in self.cases.iter().zip(self.checks) {
            figures.push(json!({
                "name": case.name,
                "file": case.file.to_string_lossy(),
                "verdict": word(check.verdict()),
                "passed": check.passed(),
                "message": check.to_string(),
                "changes": check.changes(),
                "other_version": check.other_version(),
                "warnings": super::warnings(check.diagnostics(), &[outlabel::Format::Png]),
            }));
        }
        let paths = |orphans: &[Orphan]| -> Vec<String> {
            orphans
                .iter()
                .map(|orphan| orphan.path.to_string_lossy().into())
                .collect()
        };
        let run = json!({
            "version": 1,
            "passed": self.checks.iter().all(Check::passed),
            "figures": figures,
            "orphans": paths(self.orphans),
            "pruned": paths(self.pruned),
            "report": self.report.map(Path::to_string_lossy),
        });
        format!("{run:#}\n")
    }

    pub fn annotations(&self) -> String {
        let mut lines = String::new();
        let mut add = |level: &str, file: &Path, title: &str, message: &str| {
            let file = from_workspace(file);
            lines += &format!(
                "::{level} file={},title={}::{}\n",
                in_property(&file),
                in_property(title),
                in_message(message)
            );
        };
        for (case, check) in self.cases.iter().zip(self.checks) {
            if !check.passed() {
                add("error", &case.file, &case.name, &check.to_string());
            }
        }
        for orphan in self.orphans {
            add(
                "warning",
                &orphan.path,
                "No figure",
                "No figure file draws this image.",
            );
        }
        lines
    }
}

fn word(verdict: Verdict) -> String {
    format!("{verdict:?}").to_lowercase()
}

fn in_xml(text: &str) -> String {
    let mut xml = String::new();
    for c in text.chars() {
        match c {
            '&' | '<' | '>' | '"' | '\n' => xml += &format!("&#{};", u32::from(c)),
            // XML cannot hold these at all.
            '\u{fffe}' | '\u{ffff}' | '\0'..' ' => xml.push(' '),
            _ => xml.push(c),
        }
    }
    xml
}

/// An annotation names its file from the root of the repository.
fn from_workspace(file: &Path) -> String {
    let absolute = std::path::absolute(file).unwrap_or(file.into());
    let root = std::env::var_os("GITHUB_WORKSPACE");
    let relative = root.and_then(|root| absolute.strip_prefix(root).ok());
    relative
        .unwrap_or(file)
        .to_string_lossy()
        .replace('\\', "/")
}

fn in_message(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\r', "%0D")
        .replace('\n', "%0A")
}

fn in_property(text: &str) -> String {
    in_message(text).replace(':', "%3A").replace(',', "%2C")
}
