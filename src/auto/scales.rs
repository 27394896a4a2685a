//! The steps by which labels get more room: smaller type on a page, and else a larger canvas.

use super::counting::Census;
use super::{Subject, Trial};
use crate::figure::{Arrangement, Chosen, Numerals, POINT, Spacing, TextSize};
use crate::layout::Method;

/// Each size of type is about this share of the one before, in half points.
const SMALLER: f64 = 0.87;
/// A map of more names than this gets one of these canvases, and any other grows by itself.
const MOST_FOR_GROWING: usize = 60;
const USUAL_CANVAS: [f64; 2] = [1500.0, 960.0];
const CANVASES: [f64; 5] = [0.8, 1.0, 1.2, 1.4, 1.58];
/// A canvas of open height is at first this many times as high as it is wide.
const OPEN_SHAPE: f64 = 1.4;
/// A column is tried in type of up to this many times the size that counting suggests.
const FULLER_COLUMN: f64 = 1.03;
/// A step toward more room is worth a try if the terms that it can lower are at least this much.
const WORTH_A_STEP: f64 = 4.0;

#[derive(Clone, PartialEq)]
struct Step {
    text_size: Option<String>,
    size: Option<String>,
}

/// From the step with the least room to that with the most.
#[derive(Clone)]
pub(super) struct Scales {
    steps: Vec<Step>,
    spacing: Option<Spacing>,
    /// The step that counting suggests.
    pub first: usize,
    /// The first step that is worth a try.
    tightest: usize,
}

impl Scales {
    pub fn new(subject: &Subject, census: &Census, start: &Chosen) -> Self {
        let Subject { figure, style, .. } = subject;
        let method = Method::new(figure.placement.or(start.placement).unwrap_or_default());
        let between = figure.layout.or(start.layout) == Some(Arrangement::Between);
        let usual = match method.names_inside {
            true => in_half_points(style.label.size.0 * style.inside.scale.0),
            false => style.label.size.0,
        };
        let most = figure.text_size.map_or(usual, |size| size.most);
        let least = figure
            .text_size
            .map_or(style.page.smallest_type.0.min(most), |size| size.least);
        let is_open = figure.text_size.is_none() || least < most;
        let text_size = |size: f64| is_open.then(|| TextSize::spelled(size));

        // A page is as good as its picture is large, so it has no margins to spare.
        if let Some(size) = figure.size {
            let sizes = type_sizes(most, least);
            let likely = census.likely_type(method, between, size.sides);
            let step_of = |most: f64| {
                sizes
                    .iter()
                    .position(|&size| size <= most)
                    .unwrap_or(sizes.len() - 1)
            };
            return Self {
                // The rows of a column can be counted well.
                tightest: if between {
                    step_of(FULLER_COLUMN * likely)
                } else {
                    0
                },
                first: step_of(likely),

                steps: sizes
                    .into_iter()
                    .map(|size| Step {
                        text_size: text_size(size),
                        size: None,
                    })
                    .collect(),
                spacing: figure.spacing.is_none().then_some(Spacing::Tight),
            };
        }
        let step = |size: Option<String>| Step {
            text_size: text_size(most),
            size,
        };
        if !method.has_callouts || census.count <= MOST_FOR_GROWING || census.pictures > 1 {
            return Self {
                steps: vec![step(None)],
                spacing: None,
                first: 0,
                tightest: 0,
            };
        }
        let [width, height] = USUAL_CANVAS;
        let width = width.min(height * census.aspect.max(1.0 / OPEN_SHAPE));
        let widths = CANVASES.map(|share| (share * width / 10.0).round() * 10.0);
        let is_enough = |&width: &f64| {
            let height = (width / census.aspect).min(OPEN_SHAPE * width);
            census.likely_type_inside(height * height * census.aspect) >= most
        };
        // An inset is likely to do better than the largest canvas.
        let roomy = if census.count > crate::limits::LABELS_GROWN_FOR {
            widths.len() - 1
        } else {
            2
        };
        Self {
            tightest: 0,
            first: widths
                .iter()
                .position(is_enough)
                .unwrap_or(roomy)
                .min(roomy),
            steps: widths.map(|width| step(Some(width.to_string()))).into(),
            spacing: None,
        }
    }

    pub fn last(&self) -> usize {
        self.steps.len() - 1
    }

    /// The `chosen` options at one of the steps.
    pub fn at(&self, step: usize, chosen: &Chosen) -> Chosen {
        let Step { text_size, size } = self.steps[step].clone();
        Chosen {
            text_size,
            size,
            spacing: self.spacing,
            ..chosen.clone()
        }
    }

    fn step_of(&self, chosen: &Chosen) -> usize {
        let is_here = |step: &Step| step.text_size == chosen.text_size && step.size == chosen.size;
        self.steps.iter().position(is_here).unwrap_or(0)
    }

    /// The next step toward more room, if there is one.
    pub fn roomier(&self, chosen: &Chosen) -> Option<Chosen> {
        let next = self.step_of(chosen) + 1;
        (next <= self.last()).then(|| self.at(next, chosen))
    }

    /// The last step where a figure leaves names out, and the next where those are few.
    pub fn roomier_if_needed(&self, chosen: &Chosen, trial: &Trial) -> Vec<Chosen> {
        let mut found = Vec::new();
        if !trial.arranged.is_whole {
            let are_few = 10 * trial.arranged.omitted.len() < trial.arranged.layout.labels.len();
            found.extend(self.roomier(chosen).filter(|_| are_few));
            found.push(self.at(self.last(), chosen));
            found.dedup();
        }
        found
    }

    /// The steps to either side of a figure that might be better.
    pub fn neighbours(&self, chosen: &Chosen, trial: &Trial) -> Vec<Chosen> {
        let step = self.step_of(chosen);
        let mut found = Vec::new();
        let has_room =
            trial.arranged.omitted.is_empty() && chosen.numerals != Some(Numerals::Needed);
        if step > self.tightest && has_room {
            found.push(self.at(step - 1, chosen));
        }
        if trial.crowding() >= WORTH_A_STEP {
            found.extend(self.roomier(chosen));
        }
        found
    }
}

fn in_half_points(size: f64) -> f64 {
    (2.0 * size / POINT).round().max(2.0) / 2.0 * POINT
}

/// From the `most` px down to the `least`.
fn type_sizes(most: f64, least: f64) -> Vec<f64> {
    let mut sizes = vec![most];
    let mut size = most;
    while size > least + 0.02 {
        size = in_half_points(SMALLER * size)
            .min(in_half_points(size) - POINT / 2.0)
            .max(least);
        sizes.push(size);
    }
    sizes
}
