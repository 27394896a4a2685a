//! TOML files, with errors that point at the line and suggest the nearest key.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::de::{self, Deserialize, DeserializeOwned, Deserializer};

use super::Source;
use crate::error::{Error, Result, Warnings, suggestion};
use crate::limits;

pub(crate) fn read(source: &Source, warnings: &mut Warnings) -> Result<String> {
    Ok(super::read_text(source, &limits::SETTINGS_BYTES, warnings)?
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

pub(crate) fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    toml::from_str(text).map_err(|error| {
        let message = error.message().trim();
        // serde's wording: unknown field `x`, expected one of `a`, `b`.
        let quoted: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
        let explained = match quoted.split_first() {
            Some((key, known)) if message.starts_with("unknown field") => Error::setting(
                format!("unknown key `{key}`"),
                suggestion(key, known.iter().copied()),
            ),
            _ => Error::setting(
                message,
                "correct that line; in TOML, text needs \"straight quotes\" and numbers none",
            ),
        };
        match error.span().and_then(|span| text.get(..span.start)) {
            Some(before) => explained.at_line(1 + before.matches('\n').count()),
            None => explained,
        }
    })
}

/// Refuses a file of a later format, before its new keys are taken for mistakes.
pub(crate) fn require_version(text: &str, newest: u32) -> Result<()> {
    #[derive(serde::Deserialize)]
    struct Versioned {
        version: Option<toml::Spanned<u32>>,
    }
    match parse::<Versioned>(text)?.version {
        Some(version) if !(1..=newest).contains(version.get_ref()) => {
            let cause = format!(
                "format version {} is unknown to this release",
                version.get_ref()
            );
            let line = 1 + text[..version.span().start].matches('\n').count();
            Err(Error::setting(
                cause,
                format!("upgrade outlabel, or write `version = {newest}`"),
            )
            .at_line(line))
        }
        _ => Ok(()),
    }
}

/// A path from a settings file in `folder`. Either kind of slash separates, so that the file works on any system.
pub(crate) fn beside(folder: &Path, path: &Path) -> PathBuf {
    let path = path.to_string_lossy().replace('\\', "/");
    if folder == Path::new(".") {
        path.into()
    } else {
        folder.join(path)
    }
}

/// How a key that takes one value or a list of them appears in a schema.
#[derive(schemars::JsonSchema)]
#[serde(untagged)]
#[schemars(inline)]
#[expect(dead_code, reason = "only its schema is used")]
pub(crate) enum Several {
    One(String),
    Many(Vec<String>),
}

/// Reads a list, or one string as a list of one.
pub(crate) fn several<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<Vec<T>, D::Error> {
    struct Visitor<T>(std::marker::PhantomData<T>);

    impl<'de, T: Deserialize<'de>> de::Visitor<'de> for Visitor<T> {
        type Value = Vec<T>;

        fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("a string or a list of strings")
        }

        fn visit_str<E: de::Error>(self, text: &str) -> Result<Vec<T>, E> {
            T::deserialize(de::value::StrDeserializer::new(text)).map(|one| vec![one])
        }

        fn visit_seq<A: de::SeqAccess<'de>>(self, items: A) -> Result<Vec<T>, A::Error> {
            Vec::deserialize(de::value::SeqAccessDeserializer::new(items))
        }
    }
    deserializer.deserialize_any(Visitor(std::marker::PhantomData))
}

/// Reads a list in which each entry is a table, or the text that its flag takes.
pub(crate) fn texts_or_tables<'de, D: Deserializer<'de>, T>(
    deserializer: D,
) -> Result<Vec<T>, D::Error>
where
    T: Deserialize<'de> + FromStr<Err: std::fmt::Display>,
{
    let entries: Vec<TextOrTable<T>> = several(deserializer)?;
    Ok(entries.into_iter().map(|entry| entry.0).collect())
}

struct TextOrTable<T>(T);

impl<'de, T: Deserialize<'de> + FromStr<Err: std::fmt::Display>> Deserialize<'de>
    for TextOrTable<T>
{
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Visitor<T>(std::marker::PhantomData<T>);

        impl<'de, T: Deserialize<'de> + FromStr<Err: std::fmt::Display>> de::Visitor<'de> for Visitor<T> {
            type Value = T;

            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("a table, or the text that its flag takes")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
                text.parse().map_err(E::custom)
            }

            fn visit_map<A: de::MapAccess<'de>>(self, keys: A) -> Result<T, A::Error> {
                T::deserialize(de::value::MapAccessDeserializer::new(keys))
            }
        }
        deserializer
            .deserialize_any(Visitor(std::marker::PhantomData))
            .map(Self)
    }
}
