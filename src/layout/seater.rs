//! Labels for the sides: as many as fit, or in a mixed figure those that find no place in the picture.

use std::collections::HashSet;

use super::boundary::{self, Ground, Seated, Unseated};
use super::brief::{Brief, Terms};
use super::inside::Lettering;
use super::page::Page;
use super::sheet::Pane;
use crate::limits::{LABELS_AT_THE_SIDES, LABELS_GROWN_FOR};

/// Labels that went to the sides may come back during this many rounds, after which the rounds must converge.
const ROUNDS_OF_RETURN: usize = 10;
const MOST_ROUNDS: usize = 40;
/// Labels are left out beyond this share of the sides.
const FULLEST: f64 = 0.97;
/// Each leader pushes further labels out. Past this share of the sides, or this many on a crowded map, that snowballs.
const MOST_CALLOUTS: (f64, f64) = (0.8, 100.0);

/// A swamped figure is cut back to this share of either.
const EASED: f64 = 0.25;

pub(super) struct Seater<'a> {
    pub brief: &'a Brief<'a>,
    pub page: &'a Page<'a>,
    pub terms: &'a Terms,
}

impl<'a> Seater<'a> {
    /// Seats `labels`, less the last ones where that is allowed and needed.
    pub fn seat(&self, grounds: &[Ground], labels: &mut Vec<usize>, before: &Seated) -> Result<Seated, Unseated> {
        let Terms { sides, may_omit, .. } = self.terms;
        let fits = |count: usize| {
            count <= LABELS_AT_THE_SIDES && self.page.load(&labels[..count], sides, grounds[0].frame) <= FULLEST
        };
        if !fits(labels.len()) {
            may_omit.then_some(()).ok_or(Unseated::NoRoom)?;
            let counts: Vec<usize> = (1..=labels.len().min(LABELS_AT_THE_SIDES)).collect();
            labels.truncate(counts.partition_point(|&count| fits(count)));
        }
        loop {
            match boundary::seat(self.brief, self.terms, grounds, labels, &before.seats) {
                Err(Unseated::NoRoom) if *may_omit => labels.truncate(labels.len() - labels.len().div_ceil(60)),
                outcome => return outcome,
            }
        }
    }

    /// The labels that a mixed figure takes on, inside or out, and their first placing. They are all that are wanted,
    /// unless the sides would be swamped: then they are the highest priorities, found by bisection.
    pub fn undertaken(&self, panes: &[Pane]) -> (&'a [usize], Lettering<'a>) {
        let wanted = &self.terms.wanted;
        let tried = |count: usize| {
            let mut lettering = Lettering::new(self.brief, panes, &wanted[..count], true);
            lettering.place(&[], true);
            let outside: Vec<usize> = wanted[..count].iter().copied().filter(|&label| !lettering.has(label)).collect();
            let load = self.page.load(&outside, &self.terms.sides, panes[0].frame) / MOST_CALLOUTS.0;
            let number = if wanted.len() > LABELS_GROWN_FOR { outside.len() as f64 / MOST_CALLOUTS.1 } else { 0.0 };
            (load.max(number), (&wanted[..count], lettering))
        };
        let (pressure, all) = tried(wanted.len());
        if pressure <= 1.0 || !self.terms.may_omit {
            return all;
        }
        let (mut best, mut too_many) = (tried(0).1, wanted.len());
        while too_many - best.0.len() > 1 + too_many / 16 {
            match tried((best.0.len() + too_many) / 2) {
                (pressure, some) if pressure <= EASED => best = some,
                (_, (labels, _)) => too_many = labels.len(),
            }
        }
        best
    }

    /// Leaders push labels out of the picture, which then need leaders too. The two take turns until both stand still.
    pub fn mix(
        &self,
        labels: &[usize],
        lettering: &mut Lettering,
        mut grounds: Vec<Ground>,
    ) -> Result<Seated, Unseated> {
        let (mut seated, mut given_up) = (Seated::default(), HashSet::new());
        for round in 1..=if self.terms.rough { 1 } else { MOST_ROUNDS } {
            let unplaced = |label: &usize| !lettering.has(*label) && !given_up.contains(label);
            let mut outside: Vec<usize> = labels.iter().copied().filter(unplaced).collect();
            if outside.len() == seated.seats.len() {
                break;
            }
            grounds.iter_mut().enumerate().for_each(|(panel, ground)| ground.letter(lettering.footprints(panel)));
            let asked = outside.clone();
            seated = self.seat(&grounds, &mut outside, &seated)?;
            given_up.extend(asked[outside.len()..].iter().copied());
            lettering.place(&seated.seats, round < ROUNDS_OF_RETURN);
            seated.seats.retain(|seat| !lettering.has(seat.label));
        }
        lettering.place(&seated.seats, true);
        seated.seats.retain(|seat| !lettering.has(seat.label));
        seated.crossed.retain(|pair| !pair.iter().any(|&label| lettering.has(label)));
        Ok(seated)
    }
}
