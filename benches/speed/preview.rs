//! A drag in the preview, from the request to the whole answer.

use std::io::{Read, Write};
use std::net::TcpStream;

use outlabel::Preview;
use serde_json::{Value, json};

use crate::solvers::cases;
use crate::{Case, Job, Random};

pub const CASES: &[Case] = cases! {
    "drag, boundary", 100, |random, n| drag(random, n, "boundary", [-0.1, 0.5]);
    "drag, contour", 100, |random, n| drag(random, n, "contour", [0.02, 0.5]);
    "drag, near", 100, |random, n| drag(random, n, "near", [0.3, 0.5]);
    "drag, mixed", 100, |random, n| drag(random, n, "mixed", [0.3, 0.5]);
};

fn ask(url: &str, edit: Option<Value>) -> Value {
    let (host, path) = url.trim_start_matches("http://").split_once('/').unwrap();
    let (method, page, body) = edit.map_or(("GET", "state", String::new()), |edit| {
        ("POST", "edit", edit.to_string())
    });
    let (mut stream, mut answer) = (TcpStream::connect(host).unwrap(), String::new());
    let head = format!(
        "{method} /{path}{page} HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}\r\nContent-Length: {}",
        body.len()
    );
    stream
        .write_all(format!("{head}\r\n\r\n{body}").as_bytes())
        .unwrap();
    stream.read_to_string(&mut answer).unwrap();
    serde_json::from_str(answer.split_once("\r\n\r\n").unwrap().1).unwrap()
}

/// The westmost of `count` towns has its label dragged `to` a position.
fn drag(random: &mut Random, count: usize, placement: &str, to: [f64; 2]) -> Job {
    let folder = tempfile::tempdir().unwrap();
    let rows: String = (1..count)
        .map(|index| {
            format!(
                "Town {index},{},{}\n",
                30.0 * random.unit(),
                35.0 + 15.0 * random.unit()
            )
        })
        .collect();
    std::fs::write(
        folder.path().join("towns.csv"),
        format!("name,lon,lat\nWest,0,43\n{rows}"),
    )
    .unwrap();
    let file = folder.path().join("towns.toml");
    std::fs::write(
        &file,
        format!("input = 'towns.csv'\nplacement = '{placement}'\n"),
    )
    .unwrap();
    let preview = Preview::start(file, 0).unwrap();
    let url = preview.url();
    std::thread::spawn(move || preview.serve(|answer| answer()));
    let edit = json!({"revision": ask(&url, None)["revision"], "action": "move", "label": "West", "to": to});
    Box::new(move || {
        let (state, _kept) = (ask(&url, Some(edit)), folder);
        assert!(
            state["error"].is_null() && state["canUndo"] == true,
            "{}",
            state["notices"]
        );
        (
            format!(
                "{} warnings",
                state["figure"]["warnings"].as_array().unwrap().len()
            ),
            Vec::new(),
        )
    })
}
