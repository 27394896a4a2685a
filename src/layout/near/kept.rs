//! The place that a name had in an earlier layout, as a candidate.

use super::callout;
use super::candidate::{Candidate, Surroundings};
use super::feature::{Feature, Shape};
use crate::geometry::{TurnedRect, direction, distance};
use crate::layout::Place;
use crate::layout::kept::KeptLabel;
use crate::layout::occupancy::{MARKER_MARGIN, Tie};
use crate::layout::sheet::Form;

/// A layout is rounded, so its boxes are taken to be this much smaller, lest two that touched now overlap.
pub(super) const ROUNDING: f64 = 0.03;
/// A name that is reworded or points elsewhere makes way before one that is as it was.
const CHANGED: f64 = 30.0;

/// `None` where it can no longer stand there.
pub(super) fn candidate(
    feature: &Feature,
    earlier: &KeptLabel,
    surroundings: &Surroundings,
) -> Option<Candidate> {
    let leader = &earlier.leaders[0];
    let size = earlier.rect.size();
    let misfit = |setting: usize| {
        let set_size = feature.settings[setting].block.size;
        // A numeral is placed as wide as any.
        let is_alike = distance(set_size, size) <= ROUNDING || earlier.form == Form::Numeral;
        (
            feature.settings[setting].form != earlier.form,
            !is_alike,
            feature.settings[setting].spine.is_some() && (earlier.angle == 0.0 || !is_alike),
            (set_size[1] - size[1]).abs().round() as usize,
        )
    };
    let setting = (0..feature.settings.len()).min_by_key(|&setting| misfit(setting))?;
    let is_reworded = misfit(setting).1;
    let is_on_it = leader.starts_on(&surroundings.occupancy.map.items[feature.item]);
    let (rect, align) = earlier.resized(feature.settings[setting].block.size);
    let rect =
        TurnedRect::new(rect.centre(), rect.size(), direction(earlier.angle)).grown([-ROUNDING; 2]);
    let site = if is_on_it {
        leader.site
    } else {
        feature.middle()
    };
    let plain = Candidate {
        align,
        ..Candidate::new(setting, rect, site, 0.0)
    };
    let candidate = match (earlier.place, &feature.shape) {
        (Place::Near, _) => {
            let path = [
                &[site],
                &leader.path[if is_on_it { 1 } else { leader.path.len() - 1 }..],
            ]
            .concat();
            let (leader, _) = callout::leader(feature, &path, surroundings)?;
            if is_on_it && !is_reworded {
                // It was accepted as it stands, so only what has come in its way can move it.
                callout::attached(feature, plain, leader, surroundings)
            } else {
                callout::with_leader(feature, plain, leader, surroundings)
            }
        }
        (Place::Inside, &Shape::Point { radius, .. }) if is_on_it => surroundings.judged(
            Candidate {
                dot: Some(radius + MARKER_MARGIN),
                tie: Tie::Beside(site),
                ..plain
            },
            feature.item,
        ),
        (Place::Inside, Shape::Area(_))
            if is_on_it && !is_reworded && feature.settings[setting].spine.is_none() =>
        {
            surroundings.judged(plain, feature.item)
        }
        // A layout does not tell the curve of a name.
        (Place::Inside, Shape::Line(_) | Shape::Area(_)) if is_on_it && !is_reworded => {
            let is_same = |found: &Candidate| {
                found.setting == setting && distance(found.rect.centre, rect.centre) < 0.1
            };
            feature.candidates(surroundings).into_iter().find(is_same)
        }
        _ => None,
    };
    candidate.map(|found| Candidate {
        cost: if is_reworded || !is_on_it {
            CHANGED
        } else {
            0.0
        },
        ..found
    })
}
