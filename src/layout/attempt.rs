//! One try at a layout, in frames of a given size.

use super::boundary::{self, Ground, Margin, Seated, Unseated};
use super::brief::{Brief, Terms};
use super::inside::Lettering;
use super::page::{Frame, Page};
use super::sheet::Pane;
use crate::figure::Placement;
use crate::geometry::Rect;
use crate::limits::LABELS_AT_THE_SIDES;
use crate::project::Map;
use crate::sites;

/// Labels that went to the sides may come back during this many rounds, after which the rounds must converge.
const ROUNDS_OF_RETURN: usize = 10;
const MOST_ROUNDS: usize = 40;
/// Labels are left out beyond this share of the sides.
const FULLEST: f64 = 0.97;

pub(super) struct Attempt {
    pub panes: Vec<Pane>,
    pub margin: Margin,
    pub seated: Seated,
    /// Wanted labels that found no room.
    pub omitted: Vec<usize>,
    /// Labels whose markers were moved apart.
    pub fanned: Vec<usize>,
}

pub(super) fn attempt(
    brief: &Brief,
    page: &Page,
    maps: &[Map],
    frames: &[Frame],
    terms: &Terms,
) -> Result<Attempt, Unseated> {
    let placement = brief.figure.placement.unwrap_or_default();
    let mut is_wanted = vec![false; brief.labels.len()];
    terms.wanted.iter().for_each(|&label| is_wanted[label] = true);
    let resolution = brief.figure.scale.unwrap_or(1.0).clamp(1.0, 4.0);
    let mut fanned = Vec::new();
    let pane = |(map, frame): (&Map, &Frame)| {
        let mut map = map.fitted(frame.picture, resolution);
        if placement != Placement::Inside {
            fanned.extend(sites::fan_out(&mut map.items, &is_wanted, Rect::new([0.0; 2], frame.size)));
        }
        Pane { origin: [0.0; 2], frame: frame.size, map, words: Vec::new(), leaders: Vec::new() }
    };
    (brief.lap)("layout");
    let mut panes: Vec<Pane> = maps.iter().zip(frames).map(pane).collect();
    (brief.lap)("project");

    let ground = |pane: &Pane| Ground::new(&pane.map, pane.frame, brief.labels, &is_wanted);
    let grounds: Vec<Ground> = panes.iter().filter(|_| placement != Placement::Inside).map(ground).collect();
    (brief.lap)("sites");
    let seater = Seater { brief, page, terms };
    let mut lettering = (placement != Placement::Boundary).then(|| Lettering::new(brief, &panes, &terms.wanted));
    let seated = match &mut lettering {
        None => seater.seat(&grounds, &mut terms.wanted.clone(), &Seated::default())?,
        Some(lettering) if placement == Placement::Mixed => seater.mix(lettering, grounds)?,
        Some(lettering) => {
            lettering.place(&[], false);
            Seated::default()
        }
    };
    if let Some(lettering) = &lettering {
        lettering.set(&mut panes);
    }
    let margin = boundary::finish(brief, terms.kind, &seated.seats, &mut panes, terms.widest_track);
    seated.seats.iter().for_each(|seat| is_wanted[seat.label] = false);
    let placed = |label: usize| !is_wanted[label] || lettering.as_ref().is_some_and(|lettering| lettering.has(label));
    let omitted = terms.wanted.iter().copied().filter(|&label| !placed(label)).collect();
    Ok(Attempt { panes, margin, seated, omitted, fanned })
}

struct Seater<'a> {
    brief: &'a Brief<'a>,
    page: &'a Page<'a>,
    terms: &'a Terms,
}

impl Seater<'_> {
    /// Seats `labels`, less the last ones where that is allowed and needed.
    fn seat(&self, grounds: &[Ground], labels: &mut Vec<usize>, before: &Seated) -> Result<Seated, Unseated> {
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

    /// Leaders push labels out of the picture, which then need leaders too. The two take turns until both stand still.
    fn mix(&self, lettering: &mut Lettering, mut grounds: Vec<Ground>) -> Result<Seated, Unseated> {
        let mut seated = Seated::default();
        let mut given_up = std::collections::HashSet::new();
        for round in 0..=MOST_ROUNDS {
            lettering.place(&seated.seats, round < ROUNDS_OF_RETURN);
            seated.seats.retain(|seat| !lettering.has(seat.label));
            let mut outside: Vec<usize> = self
                .terms
                .wanted
                .iter()
                .copied()
                .filter(|label| !lettering.has(*label) && !given_up.contains(label))
                .collect();
            if outside.len() == seated.seats.len() || round == if self.terms.rough { 1 } else { MOST_ROUNDS } {
                break;
            }
            grounds.iter_mut().enumerate().for_each(|(panel, ground)| ground.letter(lettering.footprints(panel)));
            let asked = outside.clone();
            seated = self.seat(&grounds, &mut outside, &seated)?;
            given_up.extend(asked[outside.len()..].iter().copied());
        }
        lettering.place(&seated.seats, true);
        seated.seats.retain(|seat| !lettering.has(seat.label));
        seated.crossed.retain(|pair| !pair.iter().any(|&label| lettering.has(label)));
        Ok(seated)
    }
}
