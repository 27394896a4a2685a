//! Where the legend and the scale bars stand: on free sea, or else off the map.

use super::{FOOTER_GAP, Page};
use crate::figure::LegendPosition;
use crate::layout::context::Context;
use crate::layout::frame::{Frame, Margin};
use crate::layout::furniture::{self, Outside};
use crate::layout::sheet::{Furniture, Pane};
use crate::layout::{legend, surroundings};
use crate::project::Map;
use crate::scene::Legend;
use crate::style::PageAlign;

/// Labels around a map leave it about this share of its size.
const WITHIN_MARGINS: f64 = 0.6;
/// A legend goes beside the pictures if they are then this much larger than with it below.
const BETTER_BESIDE: f64 = 1.12;
/// Even where it is asked to, it takes no more than this share of their width.
const MOST_BESIDE: f64 = 0.42;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LegendPlace {
    OnTheMap,
    /// At the top of the pictures, or else at their foot.
    Left {
        is_high: bool,
    },
    Right {
        is_high: bool,
    },
    Above,
    Below,
}

impl Page<'_> {
    /// Tries the legend and the scale bars on the smallest maps that the figure is likely to get,
    /// unless they are known to belong `outside`.
    pub fn with_furniture(mut self, legend: &Legend, outside: Outside) -> Self {
        self.outside = outside;
        let figure = self.context.figure;
        let upright = legend::set(legend, self.context, None);
        if upright.is_none() && self.metres.iter().all(Option::is_none) {
            return self;
        }

        // Try the legend and the scale bars on the maps.
        let frames = self.likely_frames();
        let pane = |index: usize| {
            let frame: &Frame = frames.get(index)?;
            Some(Pane::new(
                self.context.maps[index].fitted(frame.picture, 1.0),
                frame.size,
            ))
        };
        let bar_fits = |index: usize| {
            pane(index).is_some_and(|pane| {
                self.scale_bar(index, &pane.map)
                    .is_none_or(|bar| furniture::fits(&pane, &bar, figure))
            })
        };
        let bars_fit =
            (0..self.metres.len()).all(|index| self.metres[index].is_none() || bar_fits(index));
        let Some(upright) = upright else {
            self.outside.scale_bar |= !bars_fit;
            return self;
        };
        // A title at the left is read on into a legend under it.
        let usual =
            (self.context.style.page.align == PageAlign::Left).then_some(LegendPosition::Above);
        let asked = figure.legend_position.or(usual);
        let may_stay = !outside.legend
            && self.aspects.len() == 1
            && !self.context.method.on_contour
            && asked.is_none_or(|position| position.corner().is_some());
        let legend_fits =
            may_stay && pane(0).is_some_and(|pane| furniture::fits(&pane, &upright, figure));
        self.outside = Outside {
            legend: !legend_fits,
            scale_bar: outside.scale_bar || !bars_fit,
            ..outside
        };
        if legend_fits {
            return Self {
                legend: Some((upright, LegendPlace::OnTheMap)),
                ..self
            };
        }

        // Else the legend goes below them or beside them, whichever leaves them larger.
        let usual_width = frames.first().map_or(0.0, |frame| frame.size[0]).max(420.0);
        let width = self
            .canvas
            .map_or(usual_width, |canvas| self.body_with_aside(canvas)[0]);
        let in_rows = legend::set(legend, self.context, Some(width));
        let place = asked.map(|position| match position {
            LegendPosition::Above => LegendPlace::Above,
            LegendPosition::Below => LegendPlace::Below,
            LegendPosition::TopLeft => LegendPlace::Left { is_high: true },
            LegendPosition::TopRight => LegendPlace::Right { is_high: true },
            LegendPosition::Left | LegendPosition::BottomLeft => {
                LegendPlace::Left { is_high: false }
            }
            LegendPosition::Right | LegendPosition::BottomRight => {
                LegendPlace::Right { is_high: false }
            }
        });
        if let Some(place) = place {
            let is_beside =
                |place| matches!(place, LegendPlace::Left { .. } | LegendPlace::Right { .. });
            let is_too_wide =
                self.canvas.is_some() && upright.bounds.size()[0] > MOST_BESIDE * width;
            let place = if is_beside(place) && is_too_wide {
                LegendPlace::Below
            } else {
                place
            };
            let legend = in_rows.filter(|_| !is_beside(place)).unwrap_or(upright);
            return Self {
                legend: Some((legend, place)),
                ..self
            };
        }
        let below = Self {
            legend: in_rows.map(|legend| (legend, LegendPlace::Below)),
            ..self.clone()
        };
        let is_low = self
            .canvas
            .is_some_and(|canvas| upright.bounds.size()[1] <= self.body_with_aside(canvas)[1]);
        let beside = Self {
            legend: Some((upright, LegendPlace::Left { is_high: false })),
            ..self
        };
        let is_better = is_low && beside.largest_height() > BETTER_BESIDE * below.largest_height();
        if is_better { beside } else { below }
    }

    fn likely_frames(&self) -> Vec<Frame> {
        let Some(canvas) = self.canvas else {
            return self.scaled(
                &self.free_frames(self.context.labels.len(), &[], &[], 1.0),
                1.0,
            );
        };
        let shrinks = self.aside != [0.0; 2] || self.context.method.has_margins();
        match self.fixed_frames(canvas, Margin::default(), &[], &[]) {
            Ok(frames) => self.scaled(&frames, if shrinks { WITHIN_MARGINS } else { 1.0 }),
            Err(_) => Vec::new(),
        }
    }

    /// The height of the pictures on a canvas, if the labels take no room.
    fn largest_height(&self) -> f64 {
        let frames = self
            .canvas
            .and_then(|canvas| self.fixed_frames(canvas, Margin::default(), &[], &[]).ok());
        frames.map_or(0.0, |frames| frames[0].size[1])
    }

    /// What stands off the maps.
    pub fn outside(&self) -> Outside {
        self.outside
    }

    /// The scale bar of a panel, if it has one, where its map is `fitted` to a frame.
    pub(super) fn scale_bar(&self, index: usize, fitted: &Map) -> Option<Furniture> {
        let width = fitted.extent.size()[0];
        let units = self.context.maps[index].extent.size()[0] / width;
        Some(furniture::scale_bar(
            self.metres[index]? * units,
            width,
            self.context,
        ))
    }

    /// Puts on a pane what stands on its map.
    pub(super) fn furnish(&self, pane: &mut Pane, index: usize) {
        let legend = self
            .legend
            .clone()
            .filter(|(_, place)| *place == LegendPlace::OnTheMap);
        let bar = self
            .scale_bar(index, &pane.map)
            .filter(|_| !self.outside.scale_bar);
        let guides = self
            .guides(index, pane.frame)
            .into_iter()
            .filter(|_| !self.outside.guides);
        let furniture = legend
            .map(|(legend, _)| legend)
            .into_iter()
            .chain(guides)
            .chain(bar);
        pane.has_tick_room = self.tick_room() > 0.0;
        furniture::furnish(pane, furniture, self.context);

        // An enlarged part of a picture has a scale of its own.
        let Some(metres) = self.metres[index].filter(|_| pane.map.picture.is_some()) else {
            return;
        };
        let per_px = metres * self.context.maps[index].extent.size()[0] / pane.map.extent.size()[0];
        for inset in 0..pane.map.insets.len() {
            furniture::add_bar_to_inset(pane, inset, per_px, self.context);
        }
    }

    /// The room that a legend takes beside the pictures and above or below them, with its gap.
    pub(super) fn legend_room(&self) -> [f64; 2] {
        match &self.legend {
            Some((legend, LegendPlace::Left { .. } | LegendPlace::Right { .. })) => {
                [legend.bounds.size()[0] + FOOTER_GAP, 0.0]
            }
            Some((legend, LegendPlace::Above | LegendPlace::Below)) => {
                [0.0, legend.bounds.size()[1] + FOOTER_GAP]
            }
            _ => [0.0; 2],
        }
    }

    /// The locator and the north arrow of a panel with this `frame`. Maps of one area share them.
    pub(super) fn guides(&self, index: usize, frame: [f64; 2]) -> Vec<Furniture> {
        let map = &self.context.maps[index];
        let is_same =
            |other: &Map| other.extent == map.extent && other.projection == map.projection;
        if map.whole || map.definition().is_none() || self.context.maps[..index].iter().any(is_same)
        {
            return Vec::new();
        }
        surroundings::guides(
            if self.outside.guides { [0.0; 2] } else { frame },
            self.context,
        )
    }

    /// The room for the degrees of a graticule, left of each map and under it. Beside labels in the
    /// margins they stand within the frame.
    pub(super) fn tick_room(&self) -> f64 {
        let Context {
            figure,
            maps,
            method,
            style,
            ..
        } = self.context;
        let has_frames = maps
            .iter()
            .all(|map| map.definition().is_some() && !map.whole);
        if figure.graticule && has_frames && !method.has_margins() && !self.context.between {
            surroundings::tick_room(style)
        } else {
            0.0
        }
    }

    /// The height of a scale bar and of the guides under their map.
    pub(super) fn bar_room(&self) -> f64 {
        let has_bars = self.outside.scale_bar && self.metres.iter().any(Option::is_some);
        let bar = has_bars.then(|| furniture::bar_height(self.context));
        let guides = if self.outside.guides {
            self.guides(0, [0.0; 2])
        } else {
            Vec::new()
        };
        let heights = guides
            .iter()
            .map(|guide| guide.bounds.size()[1] + 2.0)
            .chain(bar);
        heights.reduce(f64::max).map_or(0.0, |height| height + 1.0)
    }
}
