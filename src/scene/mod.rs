//! What a figure shows: the chosen features of each picture, and the labels that name them.

mod additions;
mod base;
mod categories;
mod classes;
mod datum;
mod dissolving;
mod facets;
mod gather;
mod inspect;
mod items;
mod legend;
mod legend_format;
mod name_warnings;
mod naming;
mod ordering;
mod properties;
mod radius;
mod roster;
mod scale;
mod template;
mod theme;
mod tidying;

use std::path::PathBuf;

pub(crate) use additions::Added;
pub(crate) use facets::facets;
pub(crate) use gather::gather;
pub(crate) use inspect::inspect;
pub(crate) use legend::{Form, Legend, Symbol};
pub(crate) use radius::MARKER_OPACITY;
pub(crate) use template::NumberFormat;

use crate::error::{Warning, WarningKind, Warnings};
use crate::figure::{At, Chosen, Figure, Hold};
use crate::geometry::{Point, Vec2, polygon_area};
use crate::input::{Crs, Picture, Shape, Showing};
use crate::style::{Look, Type};
use crate::text::RichText;

pub(crate) struct Scene {
    pub panels: Vec<Panel>,
    pub labels: Vec<Label>,
    /// The headings of the groups.
    pub groups: Vec<String>,
    pub legend: Legend,
    /// Files that pictures took in.
    pub linked: Vec<PathBuf>,
    /// Its names are in another language than its drawings' first.
    pub is_translated: bool,
    /// Some labels have the type of those that not every picture has.
    pub has_unshared_type: bool,
    /// The base that `auto` chose.
    pub chosen: Chosen,
    /// Those of its inputs.
    pub properties: Vec<String>,
}

impl Scene {
    /// All that it may set in type.
    pub fn texts<'a>(&'a self, figure: &'a Figure) -> impl Iterator<Item = &'a str> {
        let labels = self
            .labels
            .iter()
            .flat_map(|label| label.detail.iter().chain(&label.short).chain([&label.text]));
        let sections = self.legend.sections.iter();
        let legend = sections
            .flat_map(|(title, entries)| entries.iter().map(|(text, _)| text).chain([title]));
        let others = self
            .groups
            .iter()
            .chain(legend)
            .chain(&figure.title)
            .chain(&figure.subtitle)
            .chain(&figure.note)
            .chain(&figure.caption);
        labels.map(|text| &**text).chain(others.map(String::as_str))
    }
}

#[derive(Clone, Default)]
pub(crate) struct Panel {
    /// From the bottom up.
    pub strata: Vec<Stratum>,
    pub picture: Option<Picture>,
    /// The height of the pixels that its positions count, over their width.
    pub pixel_aspect: Option<f64>,
    pub caption: Option<String>,
    /// It has a built-in base, so all that is not land is water.
    pub has_sea: bool,
}

/// The items from one file, in its coordinates.
#[derive(Clone)]
pub(crate) struct Stratum {
    pub source: String,
    pub crs: Crs,
    pub role: Role,
    pub items: Vec<Item>,
    /// The size of the image that was annotated.
    canvas: Option<[f64; 2]>,
    /// The height of that image's pixels over their width.
    pixel_aspect: Option<f64>,
    /// From the file's units to the picture's pixels: a factor, and then an offset.
    pub units: Option<[Point; 2]>,
}

impl Stratum {
    /// Gives the first item of each label the site that was set for it by hand.
    fn set_sites(&mut self, labels: &[Label], picture: usize) {
        let [factor, offset] = self.units.unwrap_or([[1.0; 2], [0.0; 2]]);
        let mut seen = std::collections::HashSet::new();
        for item in &mut self.items {
            let at = item.label.and_then(|label| {
                labels[label]
                    .at
                    .as_ref()?
                    .in_picture(picture)
                    .filter(|_| seen.insert(label))
            });
            item.shape.site = at
                .map(|at| (Vec2(at) * factor + offset).xy())
                .or(item.shape.site);
        }
    }

    /// Takes positions that count oblong pixels to a plane in which both axes have one unit.
    fn stretch(&mut self, pixel_aspect: f64) {
        if pixel_aspect == 1.0 {
            return;
        }
        let units = self.units.unwrap_or([[1.0; 2], [0.0; 2]]);
        self.units = Some(units.map(|[x, y]| [x, y * pixel_aspect]));
        let positions = self
            .items
            .iter_mut()
            .flat_map(|item| item.shape.positions_mut());
        for p in positions {
            p[1] *= pixel_aspect;
        }
    }

    /// Scales annotations that were made on the same image at another size.
    fn fit_to(&mut self, picture: &Picture, warnings: &mut Warnings) {
        let size = match picture.pixel_aspect {
            1.0 => picture.size,
            aspect => [picture.size[0], (picture.size[1] / aspect).round()],
        };
        let Some(canvas) = self
            .canvas
            .filter(|&canvas| canvas != size && canvas[0].min(canvas[1]) >= 1.0)
        else {
            return;
        };
        let factor = (Vec2(size) / canvas).xy();
        let is_same_shape =
            (factor[0] / factor[1] - 1.0).abs() < 0.01 + 1.0 / canvas[0].min(canvas[1]);
        let [was, is] = [canvas, size].map(|[width, height]| format!("{width} x {height} px"));
        let cause = format!("the annotations are for {was} and the image has {is}");
        let warning = if is_same_shape {
            Warning::new(WarningKind::Guess, format!("{cause}, so they were scaled"))
        } else {
            Warning::new(
                WarningKind::Coordinates,
                format!("{cause}, so they may not line up"),
            )
            .with_remedy("give the image that was annotated")
        };
        warnings.push(warning.in_file(&self.source));
        self.units = self.units.or(is_same_shape.then_some([factor, [0.0; 2]]));
        for p in self
            .items
            .iter_mut()
            .flat_map(|item| item.shape.positions_mut())
            .filter(|_| is_same_shape)
        {
            *p = (Vec2(*p) * factor).xy();
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    Base,
    Obstacle,
    #[default]
    Subject,
}

/// A feature, without its properties.
#[derive(Clone, Debug, Default)]
pub(crate) struct Item {
    /// The number of its feature, which its copies in insets share.
    pub id: usize,
    /// The inset that it stands in.
    pub inset: Option<usize>,
    pub shape: Shape,
    /// What to stroke instead of the shape: where rings run along a cut in the data, or lines are
    /// only the stretches that show.
    pub outline: Option<Vec<Vec<Point>>>,
    pub role: Role,
    pub look: Look,
    pub label: Option<usize>,
    /// Its place in the palette, where a property decides that.
    pub category: Option<usize>,
    /// The picture shows it already.
    pub hidden: bool,
    /// It is a part of a drawing, whose pieces are equally good to point at.
    pub part: Option<Showing>,
    /// It is a part that shows mostly through the parts within it.
    pub is_made_of_parts: bool,
    /// Items of one role are drawn in the order of their layers.
    pub layer: usize,
    /// Of two lines, markers or equal areas of one layer, the higher lies on top.
    pub stacking: usize,
    /// It holds the pieces of several features.
    pub is_merged: bool,
    /// What it is drawn as, if no file has it.
    pub added: Option<Added>,
    pub as_segment: bool,
    /// The direction from its point in which its name would like to stand. With none at all, that is on the point.
    pub toward: Option<Point>,
}

impl Item {
    /// The area of all its polygons.
    pub fn area(&self) -> f64 {
        self.shape.areas.iter().map(|area| polygon_area(area)).sum()
    }
}

/// The items of a role that have areas. Within a layer large ones go first, so that none hides a
/// smaller one.
pub(crate) fn paint_order(items: &[Item], role: Role) -> Vec<usize> {
    let painted = items
        .iter()
        .enumerate()
        .filter(|(_, item)| item.role == role && !item.shape.areas.is_empty());
    let mut sized: Vec<(f64, usize)> = painted.map(|(index, item)| (item.area(), index)).collect();
    sized.sort_by(|a, b| {
        items[a.1]
            .layer
            .cmp(&items[b.1].layer)
            .then(b.0.total_cmp(&a.0))
            .then(items[a.1].stacking.cmp(&items[b.1].stacking))
    });
    sized.into_iter().map(|(_, index)| index).collect()
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Label {
    pub text: RichText,
    /// If another program sets it: its size in one line, in two, and so on.
    pub measured: Vec<[f64; 2]>,
    /// Its second, quieter line.
    pub detail: Option<RichText>,
    /// What is set in its place where it does not fit.
    pub short: Option<RichText>,
    /// The numeral or the letters that stand for it, if it has some of its own.
    pub mark: Option<String>,
    /// Its text is a numeral or a mark that stands for another.
    pub is_numeral: bool,
    /// Its middle is its site.
    pub stands_on_its_site: bool,
    pub look: Type,
    pub priority: f64,
    /// Its place in the input, which decides among equals that cannot all stay.
    pub rank: usize,
    /// The layer that it competes in, and how many labels that layer keeps.
    pub quota: Option<(usize, usize)>,
    /// The group under whose heading it stands, or that whose bracket spans it.
    pub group: Option<usize>,
    pub bracket: Option<usize>,
    /// Its rank in a fixed order.
    pub order: Option<usize>,
    pub hold: Option<Hold>,
    pub leaders: usize,
    pub at: Option<At>,
    /// Its middle, in shares of the frame, if that is fixed by hand.
    pub position: Option<Point>,
    /// The same for each picture. `position` serves those that have none.
    pub positions: Option<At>,
    /// What a figure file calls it, and it alone.
    pub name: String,
    /// Some picture has it as a part that shows nowhere.
    pub is_undrawn: bool,
    pub omitted: Option<Omission>,
}

impl Label {
    pub fn fix_at(&mut self, positions: Option<At>) {
        self.position = positions.iter().flat_map(At::all).next();
        self.positions = positions;
    }

    /// It stands where it is fixed, and in no row or column.
    pub fn stands_alone(&self) -> bool {
        (self.position.is_some() || self.stands_on_its_site)
            && self.hold.is_none()
            && self.omitted.is_none()
    }
}

/// Why a label is not in the figure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Omission {
    Hidden,
    Untitled,
    Noise,
    Undrawn,
    Outside,
    BelowTop,
    NoRoom,
}

impl Omission {
    pub fn reason(self) -> &'static str {
        match self {
            Self::Hidden => "hidden",
            Self::Untitled => "no title",
            Self::Noise => "looks like no name",
            Self::Undrawn => "shows nowhere",
            Self::Outside => "outside the area shown",
            Self::BelowTop => "below the top",
            Self::NoRoom => "no room",
        }
    }
}

/// The labels that are still wanted, highest priority first, and else in the order of the input.
pub(crate) fn by_priority(labels: &[Label]) -> Vec<usize> {
    let mut wanted: Vec<usize> = (0..labels.len())
        .filter(|&label| labels[label].omitted.is_none())
        .collect();
    wanted.sort_by(|&a, &b| {
        let by_priority = labels[b].priority.total_cmp(&labels[a].priority);
        by_priority.then(labels[a].rank.cmp(&labels[b].rank))
    });
    wanted
}

/// Omits the labels that have no item in view, and then those past their layer's quota.
pub(crate) fn shortlist<'a>(labels: &mut [Label], in_view: impl Iterator<Item = &'a Item>) {
    let mut seen = vec![false; labels.len()];
    for label in in_view.filter_map(|item| item.label) {
        seen[label] = true;
    }
    let mut kept = std::collections::HashMap::<usize, usize>::new();
    for index in by_priority(labels) {
        let label = &mut labels[index];
        if !seen[index] {
            label.omitted = Some(if label.is_undrawn {
                Omission::Undrawn
            } else {
                Omission::Outside
            });
        } else if let Some((layer, most)) = label.quota {
            let kept = kept.entry(layer).or_default();
            *kept += 1;
            label.omitted = (*kept > most).then_some(Omission::BelowTop);
        }
    }
}
