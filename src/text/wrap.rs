//! Breaks text into the fewest lines that fit, of about equal width.

use super::shape::{clings, is_right_to_left};
use super::{Block, Fonts};
use crate::style::Type;

/// In ems: Latin text, then scripts from other fonts, which often rise and fall further.
const LINE_HEIGHTS: [f64; 2] = [1.2, 1.45];
/// Lines that were broken on purpose say different things, and stand this much further apart.
const BROKEN: f64 = 1.05;
/// The baseline lies this far below the middle of its line, so that a leader meets the middle of the letters.
const BELOW_MIDDLE: f64 = 0.34;
/// A text may be this much wider than asked rather than break, and a word twice that.
const GRACE: f64 = 1.1;

impl Fonts {
    pub fn block(&self, text: &str, look: Type, width: f64) -> Block {
        let right_to_left = is_right_to_left(text);
        let mut lines = Vec::new();
        for text in text.split('\n') {
            let whole = self.line(text, look, right_to_left);
            if whole.width <= width * GRACE {
                lines.push(whole);
                continue;
            }
            let starts = self.line_starts(text, look, width);
            let ends = starts.iter().skip(1).copied().chain([text.len()]);
            let texts = starts
                .iter()
                .zip(ends)
                .map(|(&start, end)| hyphenated(&text[start..end], &text[end..]));
            lines.extend(texts.map(|text| self.line(&text, look, right_to_left)));
        }
        let main = self.face_for(' ', look);
        let (mut size, pitch) = (
            [0.0_f64; 2],
            look.size.0 * if text.contains('\n') { BROKEN } else { 1.0 },
        );
        for line in &mut lines {
            let height =
                pitch * LINE_HEIGHTS[usize::from(line.runs.iter().any(|run| run.face != main))];
            line.baseline = size[1] + height / 2.0 + BELOW_MIDDLE * look.size.0;
            size = [size[0].max(line.width), size[1] + height];
        }
        Block {
            text: text.into(),
            lines,
            size,
            look,
            tracking: 0.0,
        }
    }

    fn line_starts(&self, text: &str, look: Type, width: f64) -> Vec<usize> {
        let measure = |piece: &str| self.line(piece, look, false).width;
        // Where each unbreakable piece starts, and its width without and with the spaces after it.
        let mut pieces: Vec<(usize, f64, f64)> = Vec::new();
        let mut start = 0;
        for (end, _) in unicode_linebreak::linebreaks(text) {
            let word = &text[start..end];
            let bare = measure(word.trim_end());
            if bare > 2.0 * GRACE * width.max(4.0 * look.size.0) {
                let letters = word.char_indices().filter(|&(at, c)| at == 0 || !clings(c));
                pieces.extend(
                    letters
                        .map(|(at, c)| (start + at, measure(&c.to_string())))
                        .map(|(at, own)| (at, own, own)),
                );
            } else {
                pieces.push((start, bare, measure(word)));
            }
            start = end;
        }
        let fill = |width: f64| {
            let (mut starts, mut used) = (vec![0], 0.0);
            for &(start, bare, spaced) in &pieces {
                if used > 0.0 && used + bare > width {
                    starts.push(start);
                    used = 0.0;
                }
                used += spaced;
            }
            starts
        };
        let widest = pieces.iter().map(|piece| piece.1).fold(width, f64::max);
        let fewest = fill(widest).len();
        let (mut too_narrow, mut enough) = (0.0, widest);
        for _ in 0..10 {
            let middle = (too_narrow + enough) / 2.0;
            if fill(middle).len() > fewest {
                too_narrow = middle
            } else {
                enough = middle
            }
        }
        fill(enough)
    }
}

/// A hyphen shows where a line breaks at a soft one, or within a word of an alphabet that has hyphens.
fn hyphenated(line: &str, rest: &str) -> String {
    let is_letter = |c: char| c.is_alphabetic() && c < '\u{590}';
    match line.trim_end().strip_suffix('\u{ad}') {
        Some(stem) => format!("{stem}-"),
        None if line.ends_with(is_letter) && rest.starts_with(is_letter) => format!("{line}-"),
        None => line.trim_end().into(),
    }
}
