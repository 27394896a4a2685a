//! Small changes to a figure that are worth a try.

use super::Trial;
use crate::figure::{Chosen, Figure};

use crate::solve::LeaderKind;

/// In ems: the width at which labels wrap to leave a picture more room, and to save rows.
const NARROW: f64 = 6.0;
const WIDE: f64 = 16.0;
/// A picture is held back by its width if this share of the canvas's height is not picture.
const SPARE_HEIGHT: f64 = 0.15;
/// A leader in the picture of more ems than this is as much of a detour as a key.
const LONG_CALLOUT: f64 = 12.0;

/// Numerals stand for up to so many names among others: a few, two for each three of those, and at most.
const FEW_IN_A_KEY: usize = 12;
const MOST_IN_A_KEY: usize = 80;

/// For labels at the sides: straight leaders, which cross less, and all four sides.
pub(super) fn leaders_and_sides(figure: &Figure, chosen: &Chosen, trial: &Trial) -> Vec<Chosen> {
    let mut found = Vec::new();
    if !trial.method.has_sides {
        return found;
    }
    if figure.leader.is_none() {
        found.push(Chosen {
            leader: Some(LeaderKind::S),
            ..chosen.clone()
        });
    }
    if figure.sides.is_empty()
        && (chosen.sides.is_none() || !trial.arranged.is_whole)
        && !trial.arranged.is_between
    {
        let terms = trial.terms();
        let mut sides = Vec::new();
        sides.extend((terms.missing > 0.0).then_some("left,right,top,bottom"));
        sides.extend((terms.page > 0.0 && figure.hold.is_empty()).then_some("top,bottom"));
        found.extend(sides.into_iter().map(|sides| Chosen {
            sides: Some(sides.into()),
            ..chosen.clone()
        }));
    }
    found
}

/// For a series that leaves much of its page blank: other numbers of pictures in a row.
pub(super) fn rows(figure: &Figure, chosen: &Chosen, trial: &Trial) -> Vec<Chosen> {
    let sheet = &trial.arranged.sheet;
    let count = sheet.panes.len();
    let is_free = figure.across.is_none() && !figure.stack && !trial.arranged.is_between;
    if !is_free || count < 2 || trial.terms().page == 0.0 {
        return Vec::new();
    }
    let other_rows = [sheet.rows - 1, sheet.rows + 1, 1].into_iter();
    let other_rows = other_rows.filter(|&rows| (1..=count).contains(&rows) && rows != sheet.rows);
    let mut across: Vec<usize> = other_rows.map(|rows| count.div_ceil(rows)).collect();
    across.retain(|&across| count.div_ceil(across) != sheet.rows);
    across.sort_unstable();
    across.dedup();
    across
        .into_iter()
        .map(|across| Chosen {
            across: Some(across),
            ..chosen.clone()
        })
        .collect()
}

/// Narrower labels where width is short, and wider ones where rows are.
pub(super) fn wrapping(figure: &Figure, chosen: &Chosen, trial: &Trial) -> Vec<Chosen> {
    let arranged = &trial.arranged;
    if figure.wrap.is_some() || figure.size.is_none() || trial.method.names_inside {
        return Vec::new();
    }
    let em = arranged.style.label.size.0;
    let texts = || arranged.sheet.panes.iter().flat_map(|pane| &pane.texts);
    let has_long_names =
        texts().any(|text| text.block.size[0] > 1.3 * NARROW * em && text.block.text.contains(' '));
    let has_wrapped_names = texts().any(|text| text.block.lines.len() > 1);
    let height = arranged.sheet.rows as f64 * arranged.sheet.panes[0].map.extent.size()[1];
    let is_open = figure.size.is_some_and(|size| size.is_open);
    let lacks_width = is_open || height < (1.0 - SPARE_HEIGHT) * arranged.sheet.size[1];

    let mut widths = Vec::new();
    widths.extend((has_long_names && lacks_width).then_some(NARROW));
    widths.extend((has_wrapped_names && !arranged.is_whole).then_some(WIDE));
    let wrapped = |ems: f64| Chosen {
        wrap: Some(format!("{}px", (ems * em).round())),
        ..chosen.clone()
    };
    widths.into_iter().map(wrapped).collect()
}

/// Whether names are left out, or stand very far from their features in the picture.
pub(super) fn needs_numerals(trial: &Trial) -> bool {
    let arranged = &trial.arranged;
    let longest = LONG_CALLOUT * arranged.style.label.size.0;
    let mut leaders = arranged
        .layout
        .leaders
        .iter()
        .filter(|_| trial.method.has_callouts);
    let omitted = arranged.omitted.len();
    // A key that still leaves many names out only makes the figure harder to read.
    if omitted > MOST_IN_A_KEY.min(FEW_IN_A_KEY.max(2 * arranged.layout.labels.len() / 3)) {
        return false;
    }
    omitted > 0 || leaders.any(|leader| crate::geometry::path_length(&leader.path) > longest)
}
