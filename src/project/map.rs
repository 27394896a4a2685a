//! One picture in a plane with y down.

use std::sync::Arc;

use super::ink::Ink;
use super::insets::Inset;
use super::{Painted, clip};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed};
use crate::geometry::{Point, Rect, Vec2, ring_area, simplified};
use crate::input::{Crs, Picture, Shape, Showing};
use crate::parallel;
use crate::scene::{Item, Label, Role};
use crate::style::{Color, line_width};

/// How far a simplified outline may stray, in pixels of the output: of a feature, and of the land under a map.
const TOLERANCE: [f64; 2] = [0.18, 0.35];

#[derive(Clone)]
pub(crate) struct Map {
    pub items: Vec<Item>,
    /// What is shown.
    pub extent: Rect,
    /// The extent that it had in its plane, once it is fitted to a frame.
    pub(super) plane: Option<Rect>,
    pub(super) system: Crs,
    /// The outline of the water under a base map, or none.
    pub sea: Vec<Point>,
    /// It shows the whole world, whose edge is its frame.
    pub whole: bool,
    /// Something is cut off at the edge, which therefore needs a line.
    pub cut: bool,
    pub graticule: Vec<Vec<Point>>,
    /// A picture, and where it lies.
    pub picture: Option<(Picture, Rect)>,
    /// Its extent before that grew for enlarged areas. A picture shows only there.
    pub(super) core: Option<Rect>,
    pub ink: Ink,
    /// What another program has drawn already, whose markers can therefore not be moved.
    pub painted: Option<Arc<Painted>>,
    pub insets: Vec<Inset>,
    /// It has water and a frame, whether or not its land is cut.
    pub has_sea: bool,
    /// The metres on the ground for each unit at its middle, where that is known.
    pub metres: Option<f64>,
    pub caption: Option<String>,
    /// Its areas get their colours in the order of the file, and not of their places.
    pub deals_in_input_order: bool,
    /// The definition of its projection, if it has one.
    pub projection: Option<String>,
    pub(super) origins: Vec<super::backward::Origin>,
}

impl Default for Map {
    fn default() -> Self {
        let (items, sea, graticule) = Default::default();
        Self {
            items,
            sea,
            graticule,
            extent: Rect::EMPTY,
            plane: None,
            system: Crs::Plane,
            whole: false,
            cut: false,
            picture: None,
            core: None,
            ink: Ink::default(),
            painted: None,
            insets: Vec::new(),
            has_sea: false,
            metres: None,
            caption: None,
            deals_in_input_order: false,
            projection: None,
            origins: Vec::new(),
        }
    }
}

impl Map {
    /// In px, and cut to its `size`.
    pub fn of_a_plot(items: Vec<Item>, size: [f64; 2], painted: Arc<Painted>) -> Self {
        let mut map = Self {
            items,
            extent: Rect::new([0.0; 2], size),
            cut: true,
            painted: Some(painted),
            ..Self::default()
        };
        map.crop();
        map
    }

    /// What it shows, less any strip for enlarged areas.
    pub fn core(&self) -> Rect {
        self.core.unwrap_or(self.extent)
    }

    /// The metres for each pixel of its picture, if that tells them.
    pub(super) fn calibration(&self) -> Option<f64> {
        Some(self.picture.as_ref()?.0.calibration?.metres)
    }

    /// Whether its picture is made of pixels.
    pub fn has_image(&self) -> bool {
        self.picture
            .as_ref()
            .is_some_and(|(picture, _)| picture.is_image())
    }

    /// Width over height.
    pub fn aspect(&self) -> f64 {
        self.extent.size()[0] / self.extent.size()[1]
    }

    /// Finds what is drawn on its picture, has labels keep off the lettering there, and `crops` to the ink if asked.
    pub(super) fn with_ink(mut self, paper: Color, crops: bool) -> Self {
        let Some((picture, sheet)) = &self.picture else {
            return self;
        };
        self.ink = Ink::of(picture, paper);
        let is_image = picture.is_image();
        let ink = self.ink.bounds();
        if crops && ink != Rect::EMPTY && !(is_image && self.ink.backdrop.is_some()) {
            // A white part may be as large as the page, and some of it will do.
            let bounds = self.items.iter().map(|item| (item, item.shape.bounds()));
            let shown = bounds.filter(|(item, bounds)| {
                item.part != Some(Showing::Visible)
                    || item.shape.site.is_some()
                    || !bounds.meets(ink)
            });
            let all = shown.fold(ink, |all, (_, bounds)| all.join(bounds));
            let mut all = all.grown(
                all.size()[0].max(all.size()[1])
                    * if self.ink.backdrop.is_some() {
                        0.04
                    } else {
                        0.008
                    },
            );
            // A background has to be cut off, and the renderer loses clips that reach far past such a cut.
            if !all.encloses(picture.thumbnail().painted()) {
                all = Rect::centred(
                    all.centre(),
                    Vec2(all.size()).max(Vec2(sheet.size()) / 3.0).xy(),
                );
            }
            let Rect { min, max } = all;
            self.extent = Rect {
                min: Vec2(min).max(sheet.min).xy(),
                max: Vec2(max).min(sheet.max).xy(),
            };
        }
        let words = self.ink.words().into_iter().filter(|word| {
            !is_image
                && !self
                    .items
                    .iter()
                    .any(|item| word.grown(1.0).encloses(item.shape.bounds()))
        });
        let obstacle = |word: Rect| {
            let shape = Shape {
                areas: vec![vec![
                    word.grown(0.2 * word.size()[1].min(word.size()[0]))
                        .corners()
                        .into(),
                ]],
                ..Shape::default()
            };
            Item {
                shape,
                role: Role::Obstacle,
                hidden: true,
                ..Item::default()
            }
        };
        let lettering: Vec<Item> = words.chain(picture.texts()).map(obstacle).collect();
        self.items.extend(lettering);
        self
    }

    /// The colour of its picture at a point, with no opacity where it has none.
    pub fn picture_at(&self, p: Point) -> Color {
        let Some((picture, at)) = &self.picture else {
            return Color::NONE;
        };
        let inset = self.insets.iter().find(|inset| inset.frame.contains(p));
        let p = match inset.and_then(|inset| Some((inset.frame, inset.locator?))) {
            Some((frame, locator)) => frame.mapped_to(locator, p),
            None => p,
        };
        Color(
            picture
                .thumbnail()
                .at(((Vec2(p) - at.min) * picture.size / at.size()).xy()),
        )
    }

    /// Shrinks or grows the markers and lines that have sizes of their own, as those of the style do.
    pub fn scale_marks(&mut self, factor: f64) {
        for Item { look, .. } in &mut self.items {
            look.radius = look.radius.map(|radius| radius * factor);
            look.width = look.width.map(|width| line_width(width, factor));
            look.dash = look
                .dash
                .map(|lengths| lengths.map(|length| length * factor));
        }
    }

    pub(super) fn widen(&mut self, aspect: f64) {
        let reaches_further = |item: &Item| {
            let bounds = item.shape.bounds();
            item.role == Role::Base && bounds.meets(self.extent) && !self.extent.encloses(bounds)
        };
        if !self.whole && self.picture.is_none() && self.items.iter().any(reaches_further) {
            let [width, height] = self.extent.size();
            self.extent = Rect::centred(
                self.extent.centre(),
                [width.max(height * aspect), height.max(width / aspect)],
            );
        }
    }

    /// Cuts everything to the extent.
    pub(super) fn crop(&mut self) {
        let extent = self.extent;
        if !(self.aspect() > 1e-6 && self.aspect() < 1e6) {
            return self.items.clear();
        }
        let mut land_is_cut = self.has_sea;
        self.cut |= self.has_sea;
        for item in &mut self.items {
            let leaves = !extent.encloses(item.shape.bounds());
            item.shape = clip::shape(std::mem::take(&mut item.shape), extent);
            item.outline = item.outline.take().map(|lines| clip::lines(&lines, extent));
            let on_edge = |p: Point| !extent.grown(-1e-9 * extent.size()[0]).contains(p);
            let cut = leaves && item.shape.positions().any(on_edge);
            self.cut |= cut && self.picture.is_none();
            land_is_cut |= cut && item.role == Role::Base && !item.shape.areas.is_empty();
        }
        self.items.retain(|item| !item.shape.is_empty());
        self.sea = if self.whole || land_is_cut {
            clip::ring(std::mem::take(&mut self.sea), extent)
        } else {
            Vec::new()
        };
        self.graticule = if self.sea.is_empty() {
            Vec::new()
        } else {
            clip::lines(&self.graticule, extent)
        };
    }

    /// The map moved to `frame`, and simplified for an output of `resolution` pixels to the unit.
    pub fn fitted(&self, frame: Rect, resolution: f64) -> Self {
        let scale = (Vec2(frame.size()) / self.extent.size()).xy();
        let place = |&p: &Point| (Vec2(frame.min) + (Vec2(p) - self.extent.min) * scale).xy();
        let rect = |unfitted: Rect| Rect::around([place(&unfitted.min), place(&unfitted.max)]);
        let within = |tolerance: f64| {
            move |path: &Vec<Point>| simplified(path.iter().map(place).collect(), tolerance)
        };
        let path = within(TOLERANCE[0] / resolution);
        let item = |item: &Item| {
            let tolerance =
                TOLERANCE[usize::from(self.has_sea && item.role == Role::Base)] / resolution;
            let path = within(tolerance);
            let Shape {
                points,
                lines,
                areas,
                site,
            } = &item.shape;
            // Specks are left out, though never a feature's largest part.
            let largest = areas
                .iter()
                .map(|area| ring_area(&area[0]))
                .fold(0.0, f64::max);
            let least = largest.min(4.0 * tolerance * tolerance / (scale[0] * scale[1]));
            let shown: Vec<_> = areas
                .iter()
                .filter(|area| ring_area(&area[0]) >= least)
                .collect();
            let shape = Shape {
                points: points.iter().map(place).collect(),
                lines: lines.iter().map(path).collect(),
                areas: parallel::map(&shown, item.shape.least_to_share(), |area| {
                    area.iter().map(path).collect()
                }),
                site: site.as_ref().map(place),
            };
            Item {
                shape,
                outline: item
                    .outline
                    .as_ref()
                    .map(|lines| lines.iter().map(path).collect()),
                ..*item
            }
        };
        Self {
            items: self.items.iter().map(item).collect(),
            extent: frame,
            plane: self.plane.or(Some(self.extent)),
            system: self.system.clone(),
            sea: path(&self.sea),
            graticule: self.graticule.iter().map(path).collect(),
            picture: self
                .picture
                .clone()
                .map(|(picture, at)| (picture, rect(at))),
            core: self.core.map(rect),
            ink: Ink {
                outlines: self.ink.outlines.iter().map(path).collect(),
                ..self.ink
            },
            insets: self
                .insets
                .iter()
                .map(|inset| Inset {
                    frame: rect(inset.frame),
                    locator: inset.locator.map(rect),
                    ..inset.clone()
                })
                .collect(),
            caption: self.caption.clone(),
            painted: self.painted.clone(),
            projection: self.projection.clone(),
            origins: Vec::new(),
            ..*self
        }
    }
}

pub(super) fn require_on_picture(
    items: &[Item],
    sheet: Rect,
    labels: &[Label],
    source: &str,
    warnings: &mut Warnings,
) -> Result<()> {
    let subjects = || items.iter().filter(|item| item.role == Role::Subject);
    let off = subjects().filter(|item| clip::shape(item.shape.clone(), sheet).is_empty());
    let names: Vec<&str> = off
        .map(|item| {
            item.label
                .map_or("one without a name", |label| &labels[label].text)
        })
        .collect();
    let [width, height] = sheet.size();
    let cause = format!(
        "found {} outside the image of {width} x {height} px: {}",
        counted(names.len(), "annotation"),
        listed(&names, 5)
    );
    if !names.is_empty() && names.len() == subjects().count() {
        return Err(Error::input(
            cause,
            "give the image that was annotated, at the size that it had then",
        )
        .in_file(source));
    }
    if !names.is_empty() {
        warnings.push(Warning::new(WarningKind::LeftOut, cause).in_file(source));
    }
    Ok(())
}
