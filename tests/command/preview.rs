//! The server of `outlabel preview`, asked as its page asks it. The page itself is tested in `tests/pages`.

use std::io::{BufRead, BufReader, Read};
use std::net::TcpStream;
use std::process::Child;

use serde_json::json;

use crate::*;

const FILE: &str = "# The towns\r\ninput = 'towns.csv' # from a survey\r\noutput = 'built.svg'\r\n";

struct Server {
    child: Child,
    host: String,
    token: String,
}

impl Server {
    fn start(scratch: &Scratch, file: &str) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_outlabel"));
        command
            .args(["preview", file])
            .current_dir(scratch.path(""))
            .stdout(Stdio::piped())
            .stderr(Stdio::null());
        let (mut child, mut url) = (command.spawn().unwrap(), String::new());
        BufReader::new(child.stdout.take().unwrap())
            .read_line(&mut url)
            .unwrap();
        let parts: Vec<&str> = url.split('/').collect();
        assert!(url.starts_with("http://127.0.0.1:"), "{url}");
        Self {
            child,
            host: parts[2].into(),
            token: parts[3].into(),
        }
    }

    /// The status and the body.
    fn send(&self, line: &str, headers: &str, body: &str) -> (u16, String) {
        let (mut stream, mut answer) = (TcpStream::connect(&self.host).unwrap(), String::new());
        write!(
            stream,
            "{line} HTTP/1.1\r\n{headers}Content-Length: {}\r\n\r\n{body}",
            body.len()
        )
        .unwrap();
        stream.read_to_string(&mut answer).unwrap();
        (
            answer[9..12].parse().unwrap(),
            answer.split_once("\r\n\r\n").unwrap().1.into(),
        )
    }

    fn headers(&self) -> String {
        format!("Host: {0}\r\nOrigin: http://{0}\r\n", self.host)
    }

    fn state(&self) -> Value {
        serde_json::from_str(
            &self
                .send(&format!("GET /{}/state", self.token), &self.headers(), "")
                .1,
        )
        .unwrap()
    }

    /// An edit from a page that shows `seen`.
    fn edit(&self, seen: &Value, mut edit: Value) -> Value {
        edit["revision"] = seen["revision"].clone();
        serde_json::from_str(
            &self
                .send(
                    &format!("POST /{}/edit", self.token),
                    &self.headers(),
                    &edit.to_string(),
                )
                .1,
        )
        .unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

fn served() -> (Scratch, Server) {
    let scratch = with_towns();
    scratch.write("towns.toml", FILE);
    let server = Server::start(&scratch, "towns.toml");
    (scratch, server)
}

fn text(scratch: &Scratch, name: &str) -> String {
    String::from_utf8(scratch.read(name)).unwrap()
}

#[test]
fn build_gives_what_the_page_shows_after_each_edit_and_undo_gives_the_file_back() {
    let (scratch, server) = served();
    let edits = [
        json!({"action": "move", "label": "Oslo", "to": [0.4, 0.8]}),
        json!({"action": "point", "label": "Bergen", "panel": 0, "to": [0.5, 0.3]}),
        json!({"action": "reword", "label": "Dublin", "text": "Baile \"Átha\" <Cliath>"}),
        json!({"action": "hide", "label": "Bergen"}),
        json!({"action": "reset", "label": "Oslo"}),
    ];
    let mut state = server.state();
    for edit in &edits {
        let new = server.edit(&state, edit.clone());
        assert!(
            new["figure"]["svg"] != state["figure"]["svg"],
            "{edit} {}",
            new["notices"]
        );
        assert_eq!(run(&scratch, "build towns.toml").0, 0);
        assert!(
            new["figure"]["svg"] == text(&scratch, "built.svg"),
            "{edit}"
        );
        assert!(text(&scratch, "towns.toml").starts_with(FILE));
        state = new;
    }
    for _ in &edits {
        state = server.edit(&state, json!({"action": "undo"}));
    }
    assert_eq!(
        (text(&scratch, "towns.toml").as_str(), &state["canUndo"]),
        (FILE, &json!(false))
    );
}

#[test]
fn it_draws_again_when_the_data_or_the_style_changes_and_shows_errors() {
    let (scratch, server) = served();
    let shows = |word: &str| {
        server.state()["figure"]["svg"]
            .as_str()
            .unwrap()
            .contains(word)
    };
    assert!(!shows("Cork"));
    scratch.write("towns.csv", format!("{TOWNS}Cork,-8.47,51.9\n"));
    assert!(shows("Cork"));
    scratch.write("towns.toml", format!("{FILE}style = 'own.toml'\n"));
    assert!(
        server.state()["error"]
            .as_str()
            .unwrap()
            .contains("own.toml")
    );
    scratch.write("own.toml", "label.color = '#123456'");
    assert!(shows("#123456") && server.state()["error"].is_null());
}

#[test]
fn an_edit_that_collides_with_one_from_outside_loses_neither() {
    let (scratch, server) = served();
    let seen = server.state();
    scratch.write(
        "towns.toml",
        format!("{FILE}title = 'North'\n[labels.Oslo]\ntext = 'Kristiania'\n"),
    );
    let state = server.edit(
        &seen,
        json!({"action": "reword", "label": "Oslo", "text": "Christiania"}),
    );
    let both = text(&scratch, "towns.toml");
    assert!(
        ["North", "Kristiania", "Christiania"]
            .iter()
            .all(|word| both.contains(word)),
        "{both}"
    );
    assert_eq!(state["notices"].as_array().unwrap().len(), 1);

    // An editor that had the file open saves its older text.
    let state = server.edit(&state, json!({"action": "hide", "label": "Bergen"}));
    assert!(state["lost"].as_array().unwrap().is_empty());
    scratch.write("towns.toml", both.replace("North", "South"));
    let state = server.state();
    assert_eq!(state["lost"], json!(["labels.Bergen.hide"]));
    server.edit(&state, json!({"action": "restore"}));
    assert!(
        ["South", "hide = true"]
            .iter()
            .all(|word| text(&scratch, "towns.toml").contains(word))
    );
}

#[test]
fn it_answers_only_its_own_page() {
    let (scratch, server) = served();
    let (token, own, hide) = (
        &server.token,
        server.headers(),
        r#"{"revision":1,"action":"hide","label":"Oslo"}"#,
    );
    let edit = format!("POST /{token}/edit");
    for (line, headers, body, status) in [
        (format!("GET /{token}/"), own.clone(), "", 200),
        ("GET /".into(), own.clone(), "", 403),
        (
            format!("GET /{}/state", "0".repeat(32)),
            own.clone(),
            "",
            403,
        ),
        (
            format!("GET /{token}/state"),
            "Host: elsewhere.example\r\n".into(),
            "",
            403,
        ),
        (
            edit.clone(),
            format!(
                "Host: {}\r\nOrigin: http://elsewhere.example\r\n",
                server.host
            ),
            hide,
            403,
        ),
        (
            edit.clone(),
            format!("Host: {}\r\n", server.host),
            hide,
            403,
        ),
        (format!("GET /{token}/towns.csv"), own.clone(), "", 404),
        (format!("GET /{token}/../towns.csv"), own.clone(), "", 404),
        (edit.clone(), own.clone(), "{", 400),
        (edit.clone(), own.clone(), &" ".repeat(100_000), 413),
        (
            format!("GET /{token}/{}", "a".repeat(50_000)),
            own.clone(),
            "",
            431,
        ),
    ] {
        assert_eq!(
            server.send(&line, &headers, body).0,
            status,
            "{line:.80} {headers}"
        );
    }
    assert_eq!(text(&scratch, "towns.toml"), FILE);
}

#[test]
fn a_data_file_gets_a_figure_file_beside_it_but_not_over_another() {
    let scratch = with_towns();
    scratch.write("towns.toml", "input = 'other.csv'");
    for _ in 0..2 {
        assert_eq!(
            Server::start(&scratch, "towns.csv").state()["file"],
            "towns-2.toml"
        );
    }
    assert_eq!(text(&scratch, "towns.toml"), "input = 'other.csv'");
    assert_eq!(run(&scratch, "build towns-2.toml").0, 0);
    assert_eq!(run(&scratch, "preview absent.csv").0, 1);
}
