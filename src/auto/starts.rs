//! The placements and arrangements that suit a figure, the likeliest first.

use super::Trial;
use super::counting::Census;
use crate::figure::{Arrangement, Chosen, Figure, Numerals, Placement};
use crate::layout::{Method, Scored};
use crate::limits::LABELS_GROWN_FOR;
use crate::style::SMALLEST_TYPE;

/// A kind of figure is tried where counting says that it fits in this share of the smallest type.
const NEARLY_FITS: f64 = 0.8;
/// The canvas that counting assumes for a figure without a size.
const USUAL_CANVAS: [f64; 2] = [800.0, 800.0];
/// A figure is legible with up to so many crossings: a few, a share of its leaders, and at most.
const FEW_CROSSINGS: f64 = 2.0;
const CROSSINGS_PER_LEADER: f64 = 0.12;
const MOST_CROSSINGS: f64 = 16.0;
/// A good page has no more than this in the terms for stand-ins, leaders, art and blank paper.
const FAIR_TERM: f64 = 17.0;
/// Names stand on art by choice only where its named regions cover this share of it.
const LARGE_REGIONS: f64 = 0.3;
/// A figure with numerals for all its names hardly scores below this.
const LEAST_WITH_NUMERALS: f64 = 58.0;

/// When a kind of figure is worth a try, once another has had its turn.
#[derive(Clone, Copy, PartialEq)]
enum When {
    Always,
    /// The best so far is not a good page.
    Poor,
    /// It leaves names out.
    Incomplete,
}

pub(super) struct Start {
    pub chosen: Chosen,
    when: When,
    /// Counting says that it could hold all the labels.
    may_fit: bool,
}

impl Start {
    pub fn may_beat(&self, best: &Trial) -> bool {
        let is_due = match self.when {
            When::Always => true,
            When::Poor => !is_good(best),
            When::Incomplete => !best.arranged.omitted.is_empty(),
        };
        is_due
            && self.may_fit
            && (self.chosen.numerals.is_none() || best.score() > LEAST_WITH_NUMERALS)
    }
}

/// Whether an editor would stop at this page.
fn is_good(trial: &Trial) -> bool {
    let terms = trial.terms();
    let layout = &trial.arranged.layout;
    let legible = FEW_CROSSINGS + CROSSINGS_PER_LEADER * layout.leaders.len() as f64;
    trial.arranged.omitted.is_empty()
        && layout.report.crossings as f64 <= legible.min(MOST_CROSSINGS)
        && [terms.stand_ins, terms.leaders, terms.covered, terms.page]
            .iter()
            .all(|&term| term <= FAIR_TERM)
}

pub(super) fn starts(figure: &Figure, census: &Census) -> Vec<Start> {
    let start = |placement: Placement, layout: Option<Arrangement>, when: When| Start {
        chosen: Chosen {
            placement: figure.placement.is_none().then_some(placement),
            layout: layout.filter(|_| figure.layout.is_none()),
            sides: (has_one_column(figure, census) && placement == Placement::Boundary)
                .then(|| "right".into()),
            ..Chosen::default()
        },
        when,
        may_fit: may_fit(figure, census, Method::new(placement), layout),
    };
    let placements = figure.placement.map_or_else(
        || placements(figure, census),
        |asked| vec![(asked, When::Always)],
    );
    let mut starts = Vec::new();
    for &(placement, when) in &placements {
        for (rank, layout) in arrangements(figure, census, Method::new(placement))
            .into_iter()
            .enumerate()
        {
            starts.push(start(
                placement,
                layout,
                if rank > 0 && when == When::Always {
                    When::Poor
                } else {
                    when
                },
            ));
        }
    }

    // Numerals for all names are the last resort before fewer names.
    if figure.asked_numerals().is_none() && figure.size.is_some() {
        let series =
            (census.pictures == 2 && figure.unshared.is_none()).then_some(Arrangement::Series);
        let mut numbered = start(placements[0].0, figure.layout.or(series), When::Poor);
        numbered.chosen.numerals = Some(Numerals::All);
        numbered.may_fit = figure
            .size
            .is_some_and(|size| census.has_room_for_a_key(size.sides));
        starts.push(numbered);
    }
    starts
}

/// The names of stacked layers read down the page in one column.
fn has_one_column(figure: &Figure, census: &Census) -> bool {
    census.is_layered && figure.sides.is_empty() && !census.has_holds
}

fn may_fit(figure: &Figure, census: &Census, method: Method, layout: Option<Arrangement>) -> bool {
    if census.count > LABELS_GROWN_FOR {
        return false;
    }
    let canvas = match figure.size {
        Some(size) => size.sides,
        None if method.has_margins() => return true,
        None => USUAL_CANVAS,
    };
    let least = figure.text_size.map_or(SMALLEST_TYPE, |size| size.least);
    census.likely_type(method, layout == Some(Arrangement::Between), canvas) >= NEARLY_FITS * least
}

fn placements(figure: &Figure, census: &Census) -> Vec<(Placement, When)> {
    use Placement::{Boundary, Contour, Mixed, Near};
    let is_sorted = ((figure.group.is_some() && !figure.brackets) || figure.order.is_some())
        && !figure.is_all_numerals();
    let is_between = figure.layout == Some(Arrangement::Between) || figure.unshared.is_some();
    let has_sides = !figure.sides.is_empty() || census.has_holds;
    let is_map = !census.is_art && !is_between;
    if is_between && figure.stack {
        return vec![(Boundary, When::Always)];
    }

    if has_one_column(figure, census) {
        return vec![(Boundary, When::Always), (Contour, When::Incomplete)];
    }

    // What is asked of the sides is obeyed, and `near` has none.
    if is_map && has_sides && !is_sorted {
        return vec![(Mixed, When::Always), (Boundary, When::Poor)];
    }
    if has_sides || is_sorted {
        return vec![(Boundary, When::Always), (Contour, When::Always)];
    }

    // On a map names belong in it. They belong around art, unless its regions are large and flat.
    if is_map {
        return vec![
            (Near, When::Always),
            (Contour, When::Poor),
            (Boundary, When::Incomplete),
        ];
    }
    let mut placements = vec![(Contour, When::Always)];
    let when = if census.covered >= LARGE_REGIONS {
        When::Always
    } else {
        When::Poor
    };
    placements.extend((census.pictures == 1).then_some((Near, when)));
    placements.push((Boundary, When::Incomplete));
    placements
}

/// A shared column shows best what corresponds, so it comes first.
fn arrangements(figure: &Figure, census: &Census, method: Method) -> Vec<Option<Arrangement>> {
    let [between, series] = [Arrangement::Between, Arrangement::Series].map(Some);
    if census.pictures != 2 || figure.layout.is_some() {
        vec![figure.layout]
    } else if figure.unshared.is_some() {
        vec![between]
    } else if !method.has_margins() || !figure.sides.is_empty() || figure.stack {
        vec![series]
    } else {
        vec![between, series]
    }
}
