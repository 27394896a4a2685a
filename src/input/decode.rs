//! Bytes to text, in whatever encoding they were saved.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::error::{Error, Result, Warning, WarningKind, Warnings};

/// The guess of a legacy encoding rests on this many bytes, from the first that is not UTF-8.
const SAMPLE: usize = 1 << 18;

pub(crate) fn text(bytes: Vec<u8>, notes: &mut Warnings) -> Result<String> {
    let mut text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, _, 0, 0, 0, ..] => {
            utf32(&bytes, u32::from_le_bytes)?
        }
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, 0, 0, 0, ..] => {
            utf32(&bytes, u32::from_be_bytes)?
        }
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => strictly(UTF_16LE, &bytes)?,
        [0xfe, 0xff, ..] | [0, 1..=255, 0, _, ..] => strictly(UTF_16BE, &bytes)?,
        _ => match (declared(&bytes), String::from_utf8(bytes)) {
            // Accents that are valid UTF-8 are that, in a file that an editor has saved again.
            (Some(encoding), Ok(text)) if !encoding.is_ascii_compatible() => {
                strictly(encoding, text.as_bytes())?
            }
            (_, Ok(text)) => text,
            (Some(encoding), Err(error)) => strictly(encoding, error.as_bytes())?,
            (None, Err(error)) => {
                legacy(error.as_bytes(), error.utf8_error().valid_up_to(), notes)?
            }
        },
    };
    // DOS programs end a file with Ctrl-Z, and some pad it with zeros.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    Ok(text)
}

/// The encoding that an XML declaration names, unless it is one of Unicode's, which show by themselves.
fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let (_, rest) = start
        .trim_start()
        .strip_prefix("<?xml")?
        .split("?>")
        .next()?
        .split_once("encoding")?;
    Encoding::for_label(rest.split(['"', '\'']).nth(1)?.as_bytes())
        .filter(|encoding| !encoding.name().starts_with("UTF"))
}

fn damaged(encoding: &str) -> Error {
    Error::input(
        format!("the text's {encoding} encoding is damaged or cut short"),
        "save the file again as UTF-8",
    )
}

fn strictly(encoding: &'static Encoding, bytes: &[u8]) -> Result<String> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(Into::into).ok_or_else(|| damaged(encoding.name()))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let characters = bytes
        .chunks(4)
        .map(|chunk| char::from_u32(unit(chunk.try_into().ok()?)));
    characters
        .collect::<Option<_>>()
        .ok_or_else(|| damaged("UTF-32"))
}

fn legacy(bytes: &[u8], first_bad: usize, notes: &mut Warnings) -> Result<String> {
    let line = 1 + bytes[..first_bad]
        .iter()
        .filter(|&&byte| byte == b'\n')
        .count();
    // Legacy text is seldom UTF-8 by chance, so this is a mix, and any guess would garble a part of it.
    if is_mostly_utf8(bytes) || bytes.starts_with(&[0xef, 0xbb, 0xbf]) {
        return Err(damaged("UTF-8").at_line(line));
    }
    strictly(detected(bytes, first_bad, notes), bytes).map_err(|error| error.at_line(line))
}

fn detected(bytes: &[u8], first_bad: usize, notes: &mut Warnings) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let end = bytes.len().min(first_bad + SAMPLE);
    let start = bytes[..first_bad]
        .iter()
        .rposition(|byte| b"\",;\t\n".contains(byte))
        .unwrap_or(0);
    detector.feed(&bytes[start..end], end == bytes.len());
    let encoding = detector.guess(None, Utf8Detection::Deny);
    notes.push(
        Warning::new(
            WarningKind::Guess,
            format!(
                "the encoding is not UTF-8, and was taken to be {}",
                encoding.name()
            ),
        )
        .with_remedy("check the accents"),
    );
    encoding
}

/// The encoding of texts that may each be cut within a character.
#[cfg(feature = "shapefile")]
pub(super) fn guess(bytes: &[u8], notes: &mut Warnings) -> &'static Encoding {
    match std::str::from_utf8(bytes) {
        Err(error) if !is_mostly_utf8(bytes) => detected(bytes, error.valid_up_to(), notes),
        _ => encoding_rs::UTF_8,
    }
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let mut good = 0;
    let mut bad = 0;
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    good >= bad
}
