//! A plot as the map and the labels of a figure, and its layout as places.

use std::sync::Arc;

use super::{Ink, Name, Place, Plot};
use crate::error::{Error, Result, Warnings};
use crate::figure::{Figure, Placement};
use crate::geometry::{Point, Rect, Vec2};
use crate::input::Shape;
use crate::layout::sheet::Pane;
use crate::layout::{self, Material};
use crate::limits;
use crate::project::{Map, Painted};
use crate::scene::{Item, Label, Legend, Role};
use crate::solve::LeaderKind;
use crate::style::{self, Look, Style};
use crate::text::Fonts;

/// The layout's distances suit type of this many px, so a plot is scaled to that.
const EM: f64 = 11.0;
/// What lies further off than so many px is a slip.
const FURTHEST: f64 = 1e9;

impl Plot {
    /// A place for each name in its order, or `None` where it has no room or its feature lies outside the plot.
    pub fn place(&self) -> Result<Vec<Option<Place>>> {
        self.validate()?;
        let scale = EM / self.em;
        let style = plain_style()?;
        let fonts = Fonts::new(&style.font, &[], false)?;
        let mut figure = Figure::default().placement(match (&self.sides[..], self.has_leaders) {
            ([], true) => Placement::Near,
            ([], false) => Placement::Inside,
            _ => Placement::Boundary,
        });
        figure.leader = self.leader;
        if !self.sides.is_empty() {
            figure = figure
                .sides(self.sides.clone())
                .leader(self.leader.unwrap_or(LeaderKind::S));
        }
        let labels: Vec<Label> = self
            .names
            .iter()
            .enumerate()
            .map(|(rank, name)| name.label(rank, scale, &style))
            .collect();
        let maps = [self.map(scale)];
        let material = Material {
            figure: &figure,
            style: &style,
            fonts: &fonts,
            maps: &maps,
            labels: &labels,
            groups: &[],
            legend: &Legend::default(),
            kept: None,
        };
        let pane = layout::in_its_frame(material)?;
        Ok(self.places(&pane, scale))
    }

    fn validate(&self) -> Result<()> {
        let is_length = |length: f64| (0.0..FURTHEST).contains(&length);
        let is_position = |at: Point| at.iter().all(|value| value.abs() < FURTHEST);
        if !self
            .size
            .into_iter()
            .chain([self.em])
            .all(|length| is_length(length) && length >= 1.0)
        {
            return Err(Error::setting(
                "the plot or its type is smaller than a pixel",
                "give both sizes in px",
            ));
        }
        let longest = self.size[0].max(self.size[1]);
        limits::CANVAS_SIDE.check(longest.max(longest * EM / self.em) as usize)?;
        let is_sound = |name: &Name| {
            let mut lengths = name.sizes.iter().flatten().chain([&name.radius]);
            lengths.all(|&length| is_length(length))
                && name.shape.positions().all(is_position)
                && !name.priority.is_nan()
        };
        let others = self
            .lines
            .iter()
            .flatten()
            .copied()
            .chain(self.obstacles.iter().flat_map(|rect| [rect.min, rect.max]));
        let are_sound = self.names.iter().all(is_sound)
            && self
                .markers
                .iter()
                .all(|&(at, radius)| is_position(at) && is_length(radius))
            && others.into_iter().all(is_position);
        if !are_sound {
            return Err(Error::setting(
                "a position or a size on the plot is no finite number",
                "leave out what does not show",
            ));
        }
        let [width, height] = self.size.map(|side| side.ceil() as usize);
        if let Some((_, bytes)) = self
            .pixels
            .iter()
            .find(|(_, bytes)| bytes.len() != width * height)
        {
            return Err(Error::setting(
                format!(
                    "got {} pixels for a plot of {width} x {height}",
                    bytes.len()
                ),
                "give one byte for each pixel",
            ));
        }
        Ok(())
    }

    fn map(&self, scale: f64) -> Map {
        let of_kind = |ink: Ink| {
            self.pixels
                .iter()
                .find(|(known, _)| *known == ink)
                .map(|(_, bytes)| &bytes[..])
        };
        let painted = Painted::new(
            self.size.map(|side| side.ceil() as usize),
            scale,
            [Ink::Marks, Ink::Cloud, Ink::Ground].map(of_kind),
        );
        let sized = |radius: f64| Look {
            radius: Some(radius * scale),
            is_themed: true,
            ..Look::default()
        };
        let mut items = Vec::new();
        for (label, name) in self.names.iter().enumerate() {
            let is_amid =
                |&at: &Point| name.radius == 0.0 && painted.surrounds((Vec2(at) * scale).xy(), EM);
            let toward = name
                .toward
                .or(name.shape.points.iter().any(is_amid).then_some([0.0; 2]));
            items.push(Item {
                shape: name.shape.clone(),
                label: Some(label),
                look: sized(name.radius),
                toward,
                ..Item::default()
            });
        }
        for &(at, radius) in &self.markers {
            items.push(Item {
                shape: Shape {
                    points: vec![at],
                    ..Shape::default()
                },
                look: sized(radius),
                ..Item::default()
            });
        }
        for line in &self.lines {
            let mut item = Item::default();
            item.shape.add_line(line.clone());
            items.push(item);
        }
        for rect in &self.obstacles {
            let shape = Shape {
                areas: vec![vec![rect.corners().into()]],
                ..Shape::default()
            };
            items.push(Item {
                shape,
                role: Role::Obstacle,
                hidden: true,
                ..Item::default()
            });
        }
        for (id, item) in items.iter_mut().enumerate() {
            item.id = id;
            for at in item.shape.positions_mut() {
                *at = (Vec2(*at) * scale).xy();
            }
        }
        Map::of_a_plot(items, (Vec2(self.size) * scale).xy(), Arc::new(painted))
    }

    fn places(&self, pane: &Pane, scale: f64) -> Vec<Option<Place>> {
        let unscaled = |at: Point| (Vec2(at) / scale).xy();
        let mut places = vec![None; self.names.len()];
        for text in &pane.texts {
            let Some(label) = text.label() else { continue };
            let [x, y] = unscaled(text.rect.min);
            let [width, height] = unscaled(text.rect.size());
            let is_within = Rect::new([0.0; 2], pane.frame).meets(text.rect);
            places[label] = Some(Place {
                bounds: [x, y, width, height],
                angle: text.angle,
                anchor: text.align.share(),
                wrapping: text.block.lines.len() - 1,
                site: unscaled(text.site.unwrap_or(text.rect.centre())),
                leader: Vec::new(),
                is_on_ink: is_within
                    && pane
                        .map
                        .painted
                        .as_ref()
                        .is_some_and(|painted| painted.is_under(&text.turned())),
            });
        }
        for leader in &pane.leaders {
            if let Some(place) = &mut places[leader.label] {
                place.site = unscaled(leader.site);
                place.leader = leader.path.iter().copied().map(unscaled).collect();
            }
        }
        places
    }
}

impl Name {
    fn label(&self, rank: usize, scale: f64, style: &Style) -> Label {
        Label {
            text: format!("name {}", rank + 1).into(),
            measured: self
                .sizes
                .iter()
                .map(|&size| (Vec2(size) * scale).max(1.0).xy())
                .collect(),
            look: style.label,
            priority: self.priority,
            rank,
            leaders: 1,
            ..Label::default()
        }
    }
}

/// The default style, in which no name or marker changes its size.
fn plain_style() -> Result<Style> {
    let mut style = style::load(None, &mut Vec::new(), &mut Warnings::new())?;
    style.set_text_size(EM);
    style.inside.smallest.0 = 1.0;
    style.inside.largest.0 = 1.0;
    style.inside.tracking.0 = 0.0;
    style.marker.crowded.0 = 1.0;
    style.spacing.labels.0 = 1.0;
    Ok(style)
}
