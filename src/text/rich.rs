//! Text with stretches in italics, in bold, and above or below the line.

use std::ops::{Deref, Range};

/// The tags that are obeyed.
const TAGS: [&str; 4] = ["i", "b", "sub", "sup"];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Emphasis {
    pub italic: bool,
    pub bold: bool,
    pub level: Level,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Level {
    #[default]
    OnTheLine,
    Subscript,
    Superscript,
}

/// It reads, prints and compares with strings as its plain text.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct RichText {
    plain: String,
    /// The bytes of the plain text that each pair of tags encloses. Inner pairs come first.
    spans: Vec<(Range<usize>, &'static str)>,
}

struct Tag {
    bytes: Range<usize>,
    name: &'static str,
    closes: bool,
}

fn tags(text: &str) -> impl Iterator<Item = Tag> {
    text.match_indices('<').filter_map(|(start, _)| {
        let length = text[start..]
            .bytes()
            .take("</sub>".len())
            .position(|byte| byte == b'>')?;
        let inside = &text[start + 1..start + length];
        let word = inside.strip_prefix('/').unwrap_or(inside);
        Some(Tag {
            bytes: start..start + length + 1,
            name: TAGS
                .into_iter()
                .find(|name| name.eq_ignore_ascii_case(word))?,
            closes: word.len() < inside.len(),
        })
    })
}

/// Each closing tag with the last open one of its name.
fn pairs(text: &str) -> Vec<[Tag; 2]> {
    let mut open = Vec::<Tag>::new();
    let mut pairs = Vec::new();
    for tag in tags(text) {
        if !tag.closes {
            open.push(tag);
        } else if let Some(index) = open.iter().rposition(|other| other.name == tag.name) {
            pairs.push([open.remove(index), tag]);
        }
    }
    pairs
}

pub(crate) fn has_markup(text: &str) -> bool {
    !pairs(text).is_empty()
}

impl RichText {
    /// Where it `is_marked_up`, pairs of known tags are obeyed. All else stays text.
    pub fn new(text: &str, is_marked_up: bool) -> Self {
        let pairs = if is_marked_up {
            pairs(text)
        } else {
            Vec::new()
        };
        let mut cuts: Vec<&Range<usize>> = pairs.iter().flatten().map(|tag| &tag.bytes).collect();
        cuts.sort_by_key(|bytes| bytes.start);

        let mut plain = String::new();
        let mut copied = 0;
        for bytes in &cuts {
            plain += &text[copied..bytes.start];
            copied = bytes.end;
        }
        plain += &text[copied..];

        let in_plain = |at: usize| {
            let before = cuts.iter().take_while(|bytes| bytes.end <= at);
            at - before.map(|bytes| bytes.len()).sum::<usize>()
        };
        let span = |[open, close]: &[Tag; 2]| {
            (
                in_plain(open.bytes.end)..in_plain(close.bytes.start),
                open.name,
            )
        };
        Self {
            plain,
            spans: pairs.iter().map(span).collect(),
        }
    }

    /// As it is written with markup.
    #[cfg(feature = "editor")]
    pub fn with_tags(&self) -> String {
        let mut written = String::new();
        for (at, letter) in self.plain.char_indices() {
            let opening = self
                .spans
                .iter()
                .rev()
                .filter(|(bytes, _)| bytes.start == at && !bytes.is_empty());
            written.extend(opening.map(|(_, name)| format!("<{name}>")));
            written.push(letter);
            let end = at + letter.len_utf8();
            let closing = self
                .spans
                .iter()
                .filter(|(bytes, _)| bytes.end == end && !bytes.is_empty());
            written.extend(closing.map(|(_, name)| format!("</{name}>")));
        }
        written
    }

    /// With some plain text at its end.
    pub fn followed_by(mut self, text: &str) -> Self {
        self.plain += text;
        self
    }

    pub(super) fn in_capitals(&self) -> Self {
        let moved = |byte: usize| self.plain[..byte].to_uppercase().len();
        Self {
            plain: self.plain.to_uppercase(),
            spans: self
                .spans
                .iter()
                .map(|(bytes, name)| (moved(bytes.start)..moved(bytes.end), *name))
                .collect(),
        }
    }

    pub(super) fn emphasis_at(&self, byte: usize) -> Emphasis {
        let mut emphasis = Emphasis::default();
        for (_, name) in self
            .spans
            .iter()
            .rev()
            .filter(|(bytes, _)| bytes.contains(&byte))
        {
            match *name {
                "i" => emphasis.italic = true,
                "b" => emphasis.bold = true,
                "sub" => emphasis.level = Level::Subscript,
                _ => emphasis.level = Level::Superscript,
            }
        }
        emphasis
    }

    pub(super) fn slice(&self, range: Range<usize>) -> Self {
        let within = |at: usize| at.clamp(range.start, range.end) - range.start;
        let spans = self
            .spans
            .iter()
            .map(|(bytes, name)| (within(bytes.start)..within(bytes.end), *name));
        Self {
            spans: spans.collect(),
            plain: self.plain[range].into(),
        }
    }

    /// With a hyphen at its end, in the emphasis of the last letter.
    pub(super) fn with_hyphen(mut self) -> Self {
        for (bytes, _) in &mut self.spans {
            bytes.end += usize::from(bytes.end == self.plain.len() && bytes.start < bytes.end);
        }
        self.plain.push('-');
        self
    }
}

impl From<String> for RichText {
    fn from(plain: String) -> Self {
        Self {
            plain,
            spans: Vec::new(),
        }
    }
}

impl Deref for RichText {
    type Target = str;

    fn deref(&self) -> &str {
        &self.plain
    }
}

impl std::fmt::Display for RichText {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.plain.fmt(f)
    }
}

impl PartialEq<RichText> for String {
    fn eq(&self, other: &RichText) -> bool {
        *self == other.plain
    }
}
