//! As much HTTP as one local page needs: a request on each connection, within limits of size and time.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::time::{Duration, Instant};

/// The limit on a request's head.
const MOST_HEAD_BYTES: usize = 32 << 10;
/// The limit on a request's body, unless that is a file.
const MOST_BODY_BYTES: usize = 64 << 10;
const MOST_CONNECTIONS: usize = 64;
const PATIENCE: Duration = Duration::from_secs(10);
const POLICY: &str = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; \
    img-src data: blob:; font-src data:; frame-ancestors 'none'; base-uri 'none'; form-action 'none'";

pub(super) struct Request {
    pub method: String,
    pub path: String,
    pub host: String,
    pub origin: Option<String>,
    pub body: Vec<u8>,
}

pub(super) struct Response {
    status: u16,
    kind: &'static str,
    body: Vec<u8>,
}

impl Response {
    pub fn of(kind: &'static str, body: impl Into<Vec<u8>>) -> Self {
        Self {
            status: 200,
            kind,
            body: body.into(),
        }
    }

    pub fn refusal(status: u16, why: &str) -> Self {
        Self {
            status,
            kind: "text/plain",
            body: why.into(),
        }
    }
}

/// Each connection is read on a thread of its own, so that a silent one holds up nothing. Answers are made on this one.
/// Paths that start with `uploads` may bring a file.
pub(super) fn serve(
    listener: &TcpListener,
    uploads: &str,
    mut answer: impl FnMut(&mut Request) -> Response,
) {
    let (requests, queue) = mpsc::channel();
    let open = AtomicUsize::new(0);
    let converse = |mut stream: TcpStream| {
        let (reply, replies) = mpsc::channel();
        let asked = read(&mut stream, uploads).map(|request| {
            requests
                .send((request, reply))
                .ok()
                .and_then(|()| replies.recv().ok())
        });
        if let Some(response) = asked.unwrap_or_else(Some) {
            _ = write(&mut stream, &response);
        }
        open.fetch_sub(1, Ordering::Relaxed);
    };
    std::thread::scope(|scope| {
        scope.spawn(|| {
            for stream in listener
                .incoming()
                .flatten()
                .filter(|_| open.load(Ordering::Relaxed) < MOST_CONNECTIONS)
            {
                open.fetch_add(1, Ordering::Relaxed);
                scope.spawn(|| converse(stream));
            }
        });
        for (mut request, reply) in queue {
            _ = reply.send(answer(&mut request));
        }
    });
}

fn read(stream: &mut TcpStream, uploads: &str) -> Result<Request, Response> {
    let mut bytes = Vec::new();
    let mut chunk = vec![0; 1 << 16];
    let deadline = Instant::now() + PATIENCE;
    loop {
        let waited =
            stream.set_read_timeout(Some(deadline.saturating_duration_since(Instant::now())));
        let count = waited
            .and_then(|()| stream.read(&mut chunk))
            .ok()
            .filter(|&count| count > 0);
        bytes.extend(
            &chunk[..count.ok_or_else(|| Response::refusal(408, "the request is incomplete"))?],
        );

        // Go on reading until the head and the body are whole.
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut head = httparse::Request::new(&mut headers);
        let start = match head
            .parse(&bytes)
            .map_err(|error| Response::refusal(400, &error.to_string()))?
        {
            httparse::Status::Complete(start) if start <= MOST_HEAD_BYTES => start,
            httparse::Status::Partial if bytes.len() <= MOST_HEAD_BYTES => continue,
            _ => {
                return Err(Response::refusal(431, "the request's head is too large"));
            }
        };
        let header = |name: &str| {
            let found = head
                .headers
                .iter()
                .find(|header| header.name.eq_ignore_ascii_case(name));
            found.map(|header| String::from_utf8_lossy(header.value).into_owned())
        };
        let is_upload = head.path.is_some_and(|path| path.starts_with(uploads));
        let most = if is_upload {
            crate::limits::INPUT_BYTES.most
        } else {
            MOST_BODY_BYTES
        };
        let length = header("content-length")
            .map_or(Some(0), |text| text.parse().ok())
            .filter(|&length| length <= most);
        let length = length.ok_or_else(|| Response::refusal(413, "the request is too large"))?;
        if let Some(body) = bytes.get(start..start + length) {
            let [method, path] =
                [head.method, head.path].map(|word| word.unwrap_or_default().to_string());
            return Ok(Request {
                method,
                path,
                host: header("host").unwrap_or_default(),
                origin: header("origin"),
                body: body.into(),
            });
        }
    }
}

fn write(
    stream: &mut TcpStream,
    Response { status, kind, body }: &Response,
) -> std::io::Result<()> {
    let head = format!(
        "HTTP/1.1 {status} {}\r\nContent-Type: {kind}; charset=utf-8\r\nContent-Length: {}\r\nConnection: close\r\n\
         Cache-Control: no-store\r\nX-Content-Type-Options: nosniff\r\nReferrer-Policy: same-origin\r\n\
         Content-Security-Policy: {POLICY}\r\n\r\n",
        if *status == 200 { "OK" } else { "Refused" },
        body.len()
    );
    stream.set_write_timeout(Some(PATIENCE))?;
    stream.set_nodelay(true)?;
    stream.write_all(&[head.as_bytes(), body].concat())?;
    // To close with bytes unread would reset the connection, and lose the answer.
    stream.shutdown(Shutdown::Write)?;
    stream.set_read_timeout(Some(Duration::from_millis(200)))?;
    std::io::copy(
        &mut stream.take(16 * MOST_BODY_BYTES as u64),
        &mut std::io::sink(),
    )
    .map(drop)
}
