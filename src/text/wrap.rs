//! Breaks text into the fewest lines that fit, of about equal width.

use std::ops::Range;

use super::shape::{clings, is_right_to_left};
use super::{Block, Fonts, Line, RichText};
use crate::style::Type;

/// In ems: for Latin text, and for scripts from other fonts, which often rise and fall further.
pub(crate) const LINE_HEIGHT: f64 = 1.2;
const TALL_LINE_HEIGHT: f64 = 1.45;
/// Lines that were broken on purpose say different things, and stand this much further apart.
const BROKEN: f64 = 1.05;
/// The baseline lies this far below the middle of its line, so that a leader meets the middle of the letters.
const BELOW_MIDDLE: f64 = 0.34;
/// A text may be this much wider than asked rather than break, and a word twice that.
const GRACE: f64 = 1.1;

/// The least width that holds a text in the fewest lines is found to one part in 2 to this power.
const HALVINGS: usize = 10;

/// Text that no line break divides.
struct Word {
    start: usize,
    width: f64,
    /// With the spaces after it.
    advance: f64,
}

impl Fonts {
    pub fn block(&self, text: &RichText, look: Type, width: f64) -> Block {
        let block = match look.capitals {
            true => Block {
                text: text.to_string(),
                ..self.unspaced(&text.in_capitals(), look, width)
            },
            false => self.unspaced(text, look, width),
        };
        if look.tracking.0 > 0.0 {
            self.spaced(block, look.tracking.0)
        } else {
            block
        }
    }

    fn unspaced(&self, text: &RichText, look: Type, width: f64) -> Block {
        let right_to_left = is_right_to_left(text);
        let mut lines = Vec::new();
        let mut start = 0;
        for length in text.split('\n').map(str::len) {
            let paragraph = text.slice(start..start + length);
            lines.extend(self.wrapped(&paragraph, look, width, right_to_left));
            start += length + 1;
        }

        // The lines, one under the other.
        let main = self.face(self.face_for(' ', None, look));
        let pitch = look.size.0 * if text.contains('\n') { BROKEN } else { 1.0 };
        let mut size = [0.0_f64; 2];
        for line in &mut lines {
            let is_tall = line
                .runs
                .iter()
                .any(|run| !self.face(run.face).is_kin_of(&main));
            let height = pitch
                * if is_tall {
                    TALL_LINE_HEIGHT
                } else {
                    LINE_HEIGHT
                };
            line.baseline = size[1] + height / 2.0 + BELOW_MIDDLE * look.size.0;
            size = [size[0].max(line.width), size[1] + height];
        }
        Block {
            text: text.to_string(),
            lines,
            size,
            look,
            tracking: 0.0,
        }
    }

    fn wrapped(&self, text: &RichText, look: Type, width: f64, right_to_left: bool) -> Vec<Line> {
        let whole = self.line(text, look, right_to_left);
        if whole.width <= width * GRACE {
            return vec![whole];
        }
        let mut bounds = balanced_starts(&self.words(text, look, width), width);
        bounds.push(text.len());
        let line = |&[start, end]: &[usize; 2]| {
            self.line(&line_text(text, start..end), look, right_to_left)
        };
        bounds.array_windows().map(line).collect()
    }

    /// A word that is far wider than a line falls into its letters.
    fn words(&self, text: &RichText, look: Type, width: f64) -> Vec<Word> {
        let measure = |bytes: Range<usize>| self.line(&text.slice(bytes), look, false).width;
        let widest = 2.0 * GRACE * width.max(4.0 * look.size.0);
        let mut words = Vec::new();
        let mut start = 0;
        for (end, _) in unicode_linebreak::linebreaks(text) {
            if is_within_korean_word(text, end) {
                continue;
            }
            let width = measure(start..start + text[start..end].trim_end().len());
            if width <= widest {
                words.push(Word {
                    start,
                    width,
                    advance: measure(start..end),
                });
            } else {
                for (offset, letter) in text[start..end]
                    .char_indices()
                    .filter(|&(at, c)| at == 0 || !clings(c))
                {
                    let width = measure(start + offset..start + offset + letter.len_utf8());
                    words.push(Word {
                        start: start + offset,
                        width,
                        advance: width,
                    });
                }
            }
            start = end;
        }
        words
    }
}

/// Unicode allows a break between any two syllables, but Korean has spaces, and names keep to those.
fn is_within_korean_word(text: &str, at: usize) -> bool {
    let (Some(before), Some(after)) = (text[..at].chars().next_back(), text[at..].chars().next())
    else {
        return false;
    };
    (super::is_hangul(before) || super::is_hangul(after))
        && before.is_alphanumeric()
        && after.is_alphanumeric()
}

/// Where each line starts, if each takes as many words as fit.
fn greedy_starts(words: &[Word], width: f64) -> Vec<usize> {
    let mut starts = vec![0];
    let mut used = 0.0;
    for word in words {
        if used > 0.0 && used + word.width > width {
            starts.push(word.start);
            used = 0.0;
        }
        used += word.advance;
    }
    starts
}

/// The same, in the least width that needs no more lines than `width` does.
fn balanced_starts(words: &[Word], width: f64) -> Vec<usize> {
    let mut enough = words.iter().map(|word| word.width).fold(width, f64::max);
    let fewest = greedy_starts(words, enough).len();
    let mut too_narrow = 0.0;
    for _ in 0..HALVINGS {
        let middle = (too_narrow + enough) / 2.0;
        if greedy_starts(words, middle).len() > fewest {
            too_narrow = middle;
        } else {
            enough = middle;
        }
    }
    greedy_starts(words, enough)
}

/// A hyphen shows where a line breaks at a soft one, or within a word of an alphabet that has hyphens.
fn line_text(text: &RichText, bytes: Range<usize>) -> RichText {
    let is_letter = |c: char| c.is_alphabetic() && c < '\u{590}';
    let line = &text[bytes.clone()];
    let trimmed = line.trim_end();
    let stem = trimmed.strip_suffix('\u{ad}');
    let kept = text.slice(bytes.start..bytes.start + stem.unwrap_or(trimmed).len());
    let breaks_a_word = line.ends_with(is_letter) && text[bytes.end..].starts_with(is_letter);
    if stem.is_some() || breaks_a_word {
        kept.with_hyphen()
    } else {
        kept
    }
}
