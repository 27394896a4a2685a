//! The placements and arrangements that suit a figure, the likeliest first.

use super::Trial;
use super::counting::Census;
use crate::figure::{Arrangement, Chosen, Figure, Numerals, Placement, SMALLEST_TYPE};
use crate::layout::{Method, Scored};

/// Scores that figures of these kinds hardly go below. A better one spares their trial.
const LEAST_NEAR_ON_ART: f64 = 14.0;
const LEAST_AROUND_A_MAP: f64 = 50.0;
const LEAST_AT_THE_SIDES_OF_ART: f64 = 46.0;
const LEAST_SERIES_OF_TWO: f64 = 44.0;
const LEAST_WITH_NUMERALS: f64 = 74.0;
/// Names are tried on art where most would fit in their parts in this share of the smallest type.
const FIT_ON_ART: f64 = 0.9;
/// The square pixels of a picture without a size.
const USUAL_AREA: f64 = 700.0 * 700.0;

pub(super) struct Start {
    pub chosen: Chosen,
    least_score: f64,
    /// No figure of this kind holds more labels.
    most_labels: usize,
}

impl Start {
    /// Whether it stands no chance against the `best` figure so far.
    pub fn is_hopeless(&self, best: &Trial) -> bool {
        let named = best.arranged.layout.labels.len();
        best.score() <= self.least_score || self.most_labels < named
    }
}

pub(super) fn starts(figure: &Figure, census: &Census) -> Vec<Start> {
    let mut starts = Vec::new();
    let placements = figure
        .placement
        .map_or_else(|| placements(figure, census), |asked| vec![(asked, 0.0)]);
    let mut add = |placement: Placement,
                   layout: Option<Arrangement>,
                   numerals: Option<Numerals>,
                   least_score: f64| {
        let has_margins = !Method::new(placement).names_inside && numerals.is_none();
        let canvas = figure.size.filter(|size| has_margins && !size.is_open);
        let around = canvas.map(|size| census.most_around(size.sides, SMALLEST_TYPE));
        let is_overfull =
            census.count > crate::limits::LABELS_GROWN_FOR && (has_margins || numerals.is_some());
        starts.push(Start {
            chosen: Chosen {
                placement: figure.placement.is_none().then_some(placement),
                layout: layout.filter(|_| figure.layout.is_none()),
                numerals,
                ..Chosen::default()
            },
            least_score,
            most_labels: if is_overfull {
                0
            } else {
                around.unwrap_or(usize::MAX)
            },
        });
    };
    for &(placement, least_score) in &placements {
        for (layout, least) in arrangements(figure, census, Method::new(placement)) {
            add(placement, layout, None, least_score.max(least));
        }
    }

    // Numerals for all names are the last resort before fewer names.
    if figure.asked_numerals().is_none() && figure.size.is_some() {
        let (placement, _) = placements[0];
        let layout = figure
            .layout
            .or((census.pictures == 2).then_some(Arrangement::Series));
        add(placement, layout, Some(Numerals::All), LEAST_WITH_NUMERALS);
    }
    starts
}

/// Each with the score that it hardly goes below.
fn placements(figure: &Figure, census: &Census) -> Vec<(Placement, f64)> {
    let is_sorted = (figure.group.is_some() || figure.order.is_some()) && !figure.is_all_numerals();
    let is_between = figure.layout == Some(Arrangement::Between) || figure.unshared.is_some();
    let has_sides = !figure.sides.is_empty() || census.has_holds;
    if is_between && figure.stack {
        return vec![(Placement::Boundary, 0.0)];
    }

    // What is asked of the sides is obeyed, and `near` has none.
    if has_sides && !census.is_art && !is_sorted && !is_between {
        return vec![
            (Placement::Mixed, 0.0),
            (Placement::Boundary, LEAST_AROUND_A_MAP),
        ];
    }
    if has_sides || (is_sorted && !census.is_art) {
        return vec![(Placement::Boundary, 0.0), (Placement::Contour, 0.0)];
    }
    if !census.is_art && !is_between {
        return vec![
            (Placement::Near, 0.0),
            (Placement::Contour, LEAST_AROUND_A_MAP),
            (Placement::Boundary, LEAST_AROUND_A_MAP),
        ];
    }

    // Names belong around art, unless its regions are large and flat.
    let mut placements = vec![(Placement::Contour, 0.0)];
    let area = figure.size.map_or(USUAL_AREA, |size| {
        let height = size.sides[1].min(size.sides[0] / census.aspect);
        height * height * census.aspect
    });
    if !is_sorted && !is_between && census.likely_type_inside(area) >= FIT_ON_ART * SMALLEST_TYPE {
        placements.push((Placement::Near, LEAST_NEAR_ON_ART));
    }
    placements.push((
        Placement::Boundary,
        if is_sorted {
            0.0
        } else {
            LEAST_AT_THE_SIDES_OF_ART
        },
    ));
    placements
}

/// A shared column shows best what corresponds, so it comes first.
fn arrangements(
    figure: &Figure,
    census: &Census,
    method: Method,
) -> Vec<(Option<Arrangement>, f64)> {
    if census.pictures != 2 || figure.layout.is_some() {
        return vec![(figure.layout, 0.0)];
    }
    let between = (Some(Arrangement::Between), 0.0);
    if figure.unshared.is_some() {
        return vec![between];
    }
    if !method.has_margins() || !figure.sides.is_empty() || figure.stack {
        return vec![(Some(Arrangement::Series), 0.0)];
    }
    vec![between, (Some(Arrangement::Series), LEAST_SERIES_OF_TWO)]
}
