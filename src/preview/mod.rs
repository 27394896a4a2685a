//! The editor on the loopback address, for a figure file on this machine.

mod http;

use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};

use http::{Request, Response};

use crate::editor::{PAGE, Session, vacant};
use crate::error::{Error, ErrorKind, Result, Spelling};
use crate::figure::Figure;
use crate::files;

/// The server of `outlabel preview`.
#[derive(Debug)]
pub struct Preview {
    listener: TcpListener,
    port: u16,
    /// Only who knows it gets an answer.
    token: String,
    file: PathBuf,
}

impl Preview {
    /// Listens on a port of 127.0.0.1, or on any that is free for 0. Given a data file, starts a figure file beside it.
    pub fn start(file: impl AsRef<Path>, port: u16) -> Result<Self> {
        let failed = |error: std::io::Error| {
            Error::new(
                ErrorKind::Io,
                format!("cannot listen on port {port}: {error}"),
                "give another --port",
            )
        };
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(failed)?;
        let port = listener.local_addr().map_err(failed)?.port();
        let mut secret = [0; 16];
        getrandom::fill(&mut secret).map_err(|error| {
            Error::new(
                ErrorKind::Io,
                format!("the system gives no random numbers: {error}"),
                "try again",
            )
        })?;
        Ok(Self {
            listener,
            port,
            token: format!("{:032x}", u128::from_le_bytes(secret)),
            file: figure_file(file.as_ref())?,
        })
    }

    /// The address of the page.
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/{}/", self.port, self.token)
    }

    /// The figure file that it shows and changes.
    pub fn file(&self) -> &Path {
        &self.file
    }

    /// Answers until the process ends. `guard` must call what it is given, which may write the figure file.
    pub fn serve(&self, guard: impl Fn(&mut dyn FnMut())) {
        let mut session = Session::new(self.file.clone(), |_| ());
        let uploads = format!("/{}/file?", self.token);
        http::serve(&self.listener, &uploads, |request| {
            let mut response = Response::refusal(500, "no answer");
            guard(&mut || response = self.answer(request, &mut session));
            response
        });
    }

    fn answer(&self, request: &mut Request, session: &mut Session) -> Response {
        // Another site can make a browser send requests here, and can point a name of its own at this address.
        let is_own_host = ["127.0.0.1", "localhost"]
            .iter()
            .any(|name| request.host == format!("{name}:{}", self.port));
        let is_own_origin = request
            .origin
            .as_ref()
            .map_or(request.method == "GET", |origin| {
                *origin == format!("http://{}", request.host)
            });
        let (token, rest) = request
            .path
            .trim_start_matches('/')
            .split_once('/')
            .unwrap_or_default();
        let differences = token
            .bytes()
            .zip(self.token.bytes())
            .fold(token.len() ^ self.token.len(), |all, (a, b)| {
                all | usize::from(a ^ b)
            });
        if !is_own_host || !is_own_origin || differences != 0 {
            return Response::refusal(403, "open the address that `outlabel preview` printed");
        }
        let name = rest.split('?').next().unwrap_or_default();
        if let Some((_, kind, text)) = PAGE
            .iter()
            .find(|(known, ..)| *known == if name.is_empty() { "index.html" } else { name })
        {
            return Response::of(kind, *text);
        }
        // Only the page itself can post, so nothing else may change a file.
        let may_ask = request.method == "POST" || ["state", "schema"].contains(&name);
        match may_ask
            .then(|| session.answer(rest, std::mem::take(&mut request.body)))
            .flatten()
        {
            Some(Ok(bytes)) => Response::of("application/octet-stream", bytes),
            Some(Err(error)) => {
                Response::refusal(400, &error.spelled(Spelling::Command).to_string())
            }
            None => Response::refusal(404, "there is no such page"),
        }
    }
}

fn figure_file(given: &Path) -> Result<PathBuf> {
    std::fs::File::open(given).map_err(|error| Error::io("read", given, &error))?;
    if given
        .extension()
        .is_some_and(|ending| ending.eq_ignore_ascii_case("toml"))
    {
        return Ok(given.into());
    }
    let is_about_it = |path: &Path| {
        Figure::open(path).is_ok_and(|figure| {
            figure
                .files()
                .iter()
                .any(|read| read.canonicalize().ok() == given.canonicalize().ok())
        })
    };
    let file = vacant(given, "toml", is_about_it);
    if !file.exists() {
        if !crate::editor::is_an_image(given) {
            Figure::new(given).inspect()?;
        }
        // An output of the figure's own name could be the data itself, or a picture that goes with it.
        let name = |path: &Path| {
            toml_edit::Value::from(
                path.file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .as_ref(),
            )
        };
        let output = vacant(
            &given.with_file_name(format!(
                "{}-labeled.svg",
                given.file_stem().unwrap_or_default().to_string_lossy()
            )),
            "svg",
            |_| false,
        );
        let text = format!(
            "version = 1\ninput = {}\noutput = {}\nauto = true\n",
            name(given),
            name(&output)
        );
        files::write_all(&[(&file, text.as_bytes())])?;
    }
    Ok(file)
}
