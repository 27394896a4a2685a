//! The cells of a page of panels, from a text such as `AB;CC`.

use std::ops::Range;

use crate::error::{Error, Result, counted, listed};

const EXAMPLE: &str = "write a letter for each cell and `;` between rows, as in \"AB;CC\"";
const MOST_CELLS_ALONG: usize = 24;
/// A page without a grid has up to so many panels in a row.
const MOST_ACROSS: usize = 3;

pub(crate) struct Grid {
    /// Its columns and its rows.
    pub size: [usize; 2],
    /// For each panel.
    pub cells: Vec<Cell>,
}

pub(crate) struct Cell {
    pub letter: char,
    /// The columns and the rows that it spans.
    pub span: [Range<usize>; 2],
}

impl Grid {
    /// The panels take the letters in their alphabetical order.
    pub fn new(text: Option<&str>, panels: usize) -> Result<Self> {
        if panels > 26 {
            let cause = format!("a page has at most 26 panels, not {panels}");
            return Err(Error::setting(cause, "make several pages"));
        }
        let rows: Vec<Vec<char>> = match text {
            Some(text) => text
                .split([';', '\n', '/'])
                .map(|row| {
                    row.chars()
                        .filter(|c| !c.is_whitespace())
                        .collect::<Vec<_>>()
                })
                .filter(|row| !row.is_empty())
                .collect(),
            None => usual_rows(panels),
        };
        let size = [rows.first().map_or(0, Vec::len), rows.len()];
        let refused =
            |cause: String, remedy: &str| Err(Error::setting(format!("the grid {cause}"), remedy));
        if let Some(odd) = rows
            .iter()
            .flatten()
            .find(|c| !c.is_ascii_alphabetic() && **c != '.')
        {
            return refused(format!("has `{odd}`, which is no letter"), EXAMPLE);
        } else if rows.iter().any(|row| row.len() != size[0]) {
            let remedy =
                "repeat a letter to let its panel span cells, or write `.` for an empty one";
            return refused("has rows of different lengths".into(), remedy);
        } else if size[0].max(size[1]) > MOST_CELLS_ALONG {
            return refused(
                format!("has more than {MOST_CELLS_ALONG} rows or columns"),
                "use fewer cells",
            );
        }

        let mut letters: Vec<char> = rows
            .iter()
            .flatten()
            .copied()
            .filter(|&c| c != '.')
            .collect();
        letters.sort_unstable();
        letters.dedup();
        if letters.len() != panels {
            let cause = format!(
                "has {} ({}) for {}",
                counted(letters.len(), "letter"),
                listed(&letters, 26),
                counted(panels, "panel")
            );
            return refused(
                cause,
                &format!("give a [[panel]] for each letter; {EXAMPLE}"),
            );
        }

        let mut cells = Vec::new();
        for letter in letters {
            let all = (0..size[1]).flat_map(|row| (0..size[0]).map(move |column| [column, row]));
            let places: Vec<[usize; 2]> = all
                .filter(|&[column, row]| rows[row][column] == letter)
                .collect();
            let along = |axis: usize| {
                let indices = places.iter().map(|place| place[axis]);
                indices.clone().min().unwrap_or(0)..indices.max().unwrap_or(0) + 1
            };
            let span = [along(0), along(1)];
            if span[0].len() * span[1].len() != places.len() {
                let remedy = "let the cells of each letter make one rectangle";
                return refused(
                    format!("has `{letter}` in cells that make no rectangle"),
                    remedy,
                );
            }
            cells.push(Cell { letter, span });
        }
        Ok(Self { size, cells })
    }
}

fn usual_rows(panels: usize) -> Vec<Vec<char>> {
    let across = if panels == 4 {
        2
    } else {
        panels.clamp(1, MOST_ACROSS)
    };
    let mut letters: Vec<char> = ('A'..='Z').take(panels).collect();
    letters.resize(panels.next_multiple_of(across), '.');
    letters.chunks(across).map(<[char]>::to_vec).collect()
}
