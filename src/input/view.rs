//! Which features lie in or near the area that is shown. Nobody needs to be warned of the others.

use super::Feature;
use crate::geometry::Rect;

/// A projected frame may show this share of its size more than its bbox.
const MARGIN: f64 = 0.15;

/// By default it shows all.
#[derive(Clone, Copy, Default)]
pub(crate) struct View(Option<Rect>);

impl View {
    pub fn new(bbox: Option<[f64; 4]>, features: &[Feature]) -> Self {
        let Some([west, south, east, north]) = bbox else {
            return Self(None);
        };
        let east = if east < west { east + 360.0 } else { east };
        let window = Rect::around([[west, south], [east, north]]);
        let view = Self(Some(window.grown(MARGIN * window.longer_side())));
        // Where it shows none, the bbox is in other units than the features.
        if features.iter().any(|feature| view.shows(feature)) {
            view
        } else {
            Self(None)
        }
    }

    pub fn shows(self, feature: &Feature) -> bool {
        let Some(window) = self.0.filter(|_| feature.part.is_none()) else {
            return true;
        };
        let shape = &feature.shape;
        let turns: &[f64] = if shape.may_be_in_degrees() {
            &[0.0, -360.0, 360.0]
        } else {
            &[0.0]
        };
        let rings = shape.areas.iter().map(|area| &area[0]);
        let paths = rings
            .chain(&shape.lines)
            .map(Vec::as_slice)
            .chain(shape.points.chunks(1));
        paths
            .map(|path| Rect::around(path.iter().copied()))
            .any(|bounds| {
                turns
                    .iter()
                    .any(|&turn| window.meets(bounds.moved([turn, 0.0])))
            })
    }
}
