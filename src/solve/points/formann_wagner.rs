//! Four positions, reduced to two (Formann and Wagner 1991).
//!
//! For labels of one size, it succeeds whenever labels twice as large can be placed, so a search over sizes reaches at
//! least half the optimum. For other labels there is no guarantee. Linear in the number of overlaps. Ties can leave a
//! site more than two positions that matter, and clause learning then decides.

use super::Site;
use super::choices::{Choice, Choices};
use super::conflicts::{self, Conflicts};
use super::footprint::overlap;
use super::model::{CORNERS, placed};
use super::two_sat::{self, MOST_CONFLICTS};
use crate::geometry::{Grid, Rect, TOUCH};
use crate::solve::clauses::{Formula, Lit, Verdict};

const MOST_CONFLICTS_LEARNT: f64 = 20_000.0;

/// For labels of one size, `No` proves that those twice as large cannot be placed.
pub(super) fn place(sites: &[Site], frame: Rect) -> Verdict<Vec<Rect>> {
    let mut points = Grid::new(frame, [0.0; 2], sites.len() + 1);
    for (index, site) in sites.iter().enumerate() {
        points.insert(Rect::around([site.at]), index);
    }
    // At twice the size, a box that holds another site would leave that site no position.
    let viable = |site: &Site, offset: [f64; 2]| {
        let doubled = placed(
            &Site {
                size: site.size.map(|side| 2.0 * side),
                ..*site
            },
            offset,
        );
        frame.grown(TOUCH).encloses(doubled)
            && points.all(doubled, |point, _| !overlap(doubled, point))
    };
    let mut list = Vec::new();
    for (index, site) in sites.iter().enumerate() {
        let offsets = CORNERS.into_iter().filter(|&offset| viable(site, offset));
        list.extend(offsets.map(|offset| Choice {
            site: index,
            worth: 1.0,
            footprint: placed(site, offset).into(),
        }));
    }
    let choices = Choices::new(sites.len(), list);
    let Some(conflicts) = conflicts::between_sites(&choices, MOST_CONFLICTS) else {
        return Verdict::Undecided;
    };
    let pair = |site: usize| {
        let mut open: Vec<usize> = choices.of(site).collect();
        open.sort_by_key(|&choice| conflicts[choice].len());
        let first = *open.first()?;
        let second = open
            .get(1)
            .filter(|_| !conflicts[first].is_empty())
            .unwrap_or(&first);
        Some([first, *second].map(|choice| choices.list[choice].footprint.bounds))
    };
    let Some(pairs) = (0..sites.len()).map(pair).collect::<Option<Vec<_>>>() else {
        return Verdict::No;
    };
    let has_more = |site: usize| {
        choices.of(site).len() > 2 && choices.of(site).all(|choice| !conflicts[choice].is_empty())
    };
    match two_sat::either(&pairs, frame) {
        Verdict::No if (0..sites.len()).any(has_more) => among_all(&choices, &conflicts),
        verdict => verdict,
    }
}

fn among_all(choices: &Choices, conflicts: &Conflicts) -> Verdict<Vec<Rect>> {
    let mut formula = Formula::new(MOST_CONFLICTS_LEARNT);
    let takes: Vec<Lit> = choices.list.iter().map(|_| formula.variable()).collect();
    let rows: Vec<Vec<Lit>> = (0..choices.sites())
        .map(|site| takes[choices.of(site)].into())
        .collect();
    for row in rows.iter() {
        formula.require(row.iter().copied());
    }
    for (choice, others) in conflicts.iter().enumerate() {
        let earlier = others.iter().filter(|&&other| (other as usize) < choice);
        for &other in earlier {
            formula.require([!takes[choice], !takes[other as usize]]);
        }
    }
    let bounds =
        |(site, rank): (usize, usize)| choices.list[choices.of(site).start + rank].footprint.bounds;
    formula
        .choose(&rows)
        .map(|ranks| ranks.into_iter().enumerate().map(bounds).collect())
}
