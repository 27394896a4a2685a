//! How much of its plane a map shows, where no bbox says so.

use crate::geometry::Rect;
use crate::scene::{Item, Role};

/// A base that is at most this many times as large as the features is shown whole.
const WHOLE_BASE: f64 = 1.6;
/// In metres: the widths that a map of one place is tried at, until it shows a coast or a border.
const WIDTHS_FOR_ONE: [f64; 3] = [1_100_000.0, 1_600_000.0, 2_400_000.0];
/// A coast or a border is recognised by so many of its positions.
const TELLING_POSITIONS: usize = 60;
/// So many places are a few. Their map is up to so many times as wide as they need, and at least so many metres.
const FEW: usize = 6;
const MOST_WIDENING: f64 = 6.0;
const LEAST_WIDTH_FOR_FEW: f64 = 300_000.0;
/// Any map with the base's names is this much wider than its features need, and no thinner than this.
const LEAST_WIDENING: f64 = 1.2;
const ASPECT: f64 = 4.0 / 3.0;

/// The subjects with a margin, and neither too thin nor of no size. `least` is the side given to a lone point.
pub(super) fn around_subjects(items: &[Item], least: f64) -> Rect {
    let bounds = |of: fn(&&Item) -> bool| {
        items
            .iter()
            .filter(of)
            .fold(Rect::EMPTY, |all, item| all.join(item.shape.bounds()))
    };
    let subjects = bounds(|item| item.role == Role::Subject);
    let all = bounds(|_| true);
    let longest = |rect: Rect| rect.size()[0].max(rect.size()[1]);
    let shown = if longest(all) <= WHOLE_BASE * longest(subjects) {
        all
    } else {
        subjects
    };
    let only_areas = items
        .iter()
        .all(|item| item.role != Role::Subject || !item.shape.areas.is_empty());
    let snug = shown == all && (only_areas || all.encloses(subjects.grown(0.005 * longest(all))));
    // Below this, rounding is all that tells positions apart.
    let resolved = 1e-11
        * shown.centre()[0]
            .abs()
            .max(shown.centre()[1].abs())
            .max(1e-100);
    let longest = Some(longest(shown))
        .filter(|&side| side > resolved.max(1e-9 * least))
        .unwrap_or(least.max(1e6 * resolved));
    Rect::centred(
        shown.centre(),
        shown
            .size()
            .map(|side| side.max(longest / 4.0) + longest * if snug { 0.02 } else { 0.1 }),
    )
}

/// A `snug` extent, widened until a reader can tell where its features are.
pub(super) fn with_surroundings(snug: Rect, items: &[Item]) -> Rect {
    let subjects = || items.iter().filter(|item| item.role == Role::Subject);
    let [width, height] = subjects()
        .fold(Rect::EMPTY, |all, item| all.join(item.shape.bounds()))
        .size();
    let needed = width.max(ASPECT * height);
    let of_width = |width: f64| Rect::centred(snug.centre(), [width, width / ASPECT]);
    let is_telling = |&width: &f64| {
        let base = items
            .iter()
            .filter(|item| item.role == Role::Base)
            .flat_map(|item| item.shape.positions());
        base.filter(|&at| of_width(0.9 * width).contains(at))
            .count()
            >= TELLING_POSITIONS
    };
    let for_one = WIDTHS_FOR_ONE
        .into_iter()
        .find(is_telling)
        .unwrap_or(WIDTHS_FOR_ONE[2]);
    let least = match subjects().count() {
        1 if needed < 0.01 * for_one => for_one,
        count if count <= FEW => (MOST_WIDENING * needed).clamp(LEAST_WIDTH_FOR_FEW, for_one),
        _ => 0.0,
    };
    let longest = LEAST_WIDENING * snug.longer_side();
    let wider = Rect::centred(
        snug.centre(),
        snug.size()
            .map(|side| (LEAST_WIDENING * side).max(longest / 2.0)),
    );
    wider.join(of_width(least))
}
