//! One try at a layout, in frames of a given size.

use super::boundary::{self, Ground, Margin, Seated, Unseated};
use super::brief::{Brief, Terms};
use super::inside::Lettering;
use super::page::{Frame, Page};
use super::seater::Seater;
use super::sheet::Pane;
use crate::figure::Placement;
use crate::geometry::Rect;
use crate::project::Map;
use crate::sites;

pub(super) struct Attempt {
    pub panes: Vec<Pane>,
    pub margin: Margin,
    /// The narrowest track in which its opo leaders could be told apart.
    pub track: f64,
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
    (brief.lap)("layout");
    let placement = brief.figure.placement.unwrap_or_default();
    let resolution = brief.figure.scale.unwrap_or(1.0).clamp(1.0, 4.0);
    let (is_wanted, mut fanned) = (brief.flags(terms.wanted.iter().copied()), Vec::new());
    let pane = |(map, frame): (&Map, &Frame)| {
        let mut map = map.fitted(frame.picture, resolution);
        if placement != Placement::Inside {
            fanned.extend(sites::fan_out(&mut map.items, &is_wanted, Rect::new([0.0; 2], frame.size)));
        }
        Pane { origin: [0.0; 2], frame: frame.size, map, words: Vec::new(), leaders: Vec::new(), lettered: Vec::new() }
    };
    let mut panes: Vec<Pane> = maps.iter().zip(frames).map(pane).collect();
    (brief.lap)("project");

    let grounds = |panes: &[Pane], labels: &[usize]| {
        (brief.lap)("layout");
        let led = brief.flags(labels.iter().copied());
        let grounds: Vec<Ground> =
            panes.iter().map(|pane| Ground::new(&pane.map, pane.frame, brief.labels, &led)).collect();
        (brief.lap)("sites");
        grounds
    };
    let (seater, mut inside) = (Seater { brief, page, terms }, Vec::new());
    // The rest stand in the picture where they can, and get no leaders.
    let (seated, rest) = match placement {
        Placement::Boundary => {
            (seater.seat(&grounds(&panes, &terms.wanted), &mut terms.wanted.clone(), &Seated::default())?, &[][..])
        }
        Placement::Inside => (Seated::default(), &terms.wanted[..]),
        Placement::Mixed => {
            let (labels, mut lettering) = seater.undertaken(&panes);
            let seated = seater.mix(labels, &mut lettering, grounds(&panes, labels))?;
            inside.extend(lettering.set(&mut panes));
            (seated, &terms.wanted[labels.len()..])
        }
    };
    let (margin, track) = boundary::finish(brief, terms.kind, &seated.seats, &mut panes, terms.widest_track);
    if !rest.is_empty() {
        let mut lettering = Lettering::new(brief, &panes, rest, false);
        lettering.place(&[], false);
        inside.extend(lettering.set(&mut panes));
    }
    let placed = brief.flags(seated.seats.iter().map(|seat| seat.label).chain(inside));
    let omitted = terms.wanted.iter().copied().filter(|&label| !placed[label]).collect();
    Ok(Attempt { panes, margin, track, seated, omitted, fanned })
}
