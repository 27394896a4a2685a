//! `outlabel solve`: a JSON problem a line in, a JSON answer a line out.

use std::error::Error;
use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::Path;

use outlabel::solve::{self, candidates, contour, points};
use serde::{Deserialize, Serialize};

use super::{Outcome, faults, progress, say, written};

const LONGEST_LINE: u64 = 512 << 20;

#[derive(Serialize)]
#[serde(untagged)]
enum Reply {
    Boundary(solve::Answer),
    Points(points::Answer),
    Candidates(candidates::Answer),
    Contour(contour::Answer),
    Error {
        status: &'static str,
        message: String,
    },
}

pub fn run(path: &Path) -> Outcome {
    let unreadable = |error: io::Error| {
        format!(
            "{}: cannot be read: {error}\n  help: check the path and its permissions",
            path.display()
        )
    };
    let source: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(unreadable)?)
    };
    let mut input = BufReader::with_capacity(1 << 16, source);
    let mut output = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let mut line = Vec::new();
    let mut all_sound = true;
    for number in 1.. {
        line.clear();
        if (&mut input)
            .take(LONGEST_LINE)
            .read_until(b'\n', &mut line)
            .map_err(unreadable)?
            == 0
        {
            break;
        }
        if line.len() as u64 == LONGEST_LINE {
            return Err(format!(
                "{}, line {number}: past the limit of {LONGEST_LINE} bytes in a problem\n  help: split it",
                path.display()
            )
            .into());
        }
        if line.starts_with(&[0xff, 0xfe]) || line.starts_with(&[0xfe, 0xff]) {
            return Err(format!(
                "{}: the encoding is UTF-16\n  help: save the problems as UTF-8",
                path.display()
            )
            .into());
        }
        let problem = line
            .strip_prefix("\u{feff}".as_bytes())
            .unwrap_or(&line)
            .trim_ascii();
        if problem.is_empty() {
            continue;
        }
        let solve = |_: &dyn Fn(&'static str)| faults::contained(|| answer(problem))?;
        let reply = progress::shown("solving", solve).unwrap_or_else(|error| {
            let message = error
                .to_string()
                .replace(" at line 1 column ", " at column ");
            say(format!(
                "error: {}, line {number}: {message}",
                path.display()
            ));
            all_sound = false;
            Reply::Error {
                status: "error",
                message,
            }
        });
        // Flushed at once, for programs that wait for each answer before they ask again.
        let sent = serde_json::to_writer(&mut output, &reply)
            .map_err(io::Error::from)
            .and_then(|()| writeln!(output))
            .and_then(|()| output.flush());
        if sent.is_err() {
            return written(sent.map(|()| all_sound));
        }
    }
    Ok(all_sound)
}

fn answer(line: &[u8]) -> Result<Reply, Box<dyn Error>> {
    #[derive(Deserialize)]
    struct Kind {
        problem: Option<String>,
    }
    if !line.starts_with(b"{") || !line.ends_with(b"}") {
        return Err("a problem is one JSON object, on one line".into());
    }
    // Looking for the word is much quicker than parsing a long problem twice.
    let may_have_kind =
        str::from_utf8(line).map_or(true, |text| text.contains("problem") || text.contains('\\'));
    let kind = if may_have_kind {
        serde_json::from_slice::<Kind>(line)?.problem
    } else {
        None
    };
    match kind.as_deref() {
        None | Some("boundary") => Ok(Reply::Boundary(solve::solve(&serde_json::from_slice(
            line,
        )?)?)),
        Some("points") => Ok(Reply::Points(points::solve(&serde_json::from_slice(
            line,
        )?)?)),
        Some("candidates") => Ok(Reply::Candidates(candidates::solve(
            &serde_json::from_slice(line)?,
        )?)),
        Some("contour") => Ok(Reply::Contour(contour::solve(&serde_json::from_slice(
            line,
        )?)?)),
        Some(other) => Err(format!(
            "unknown problem `{other}`; use boundary, contour, points or candidates"
        )
        .into()),
    }
}
