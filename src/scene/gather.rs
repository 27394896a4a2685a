//! Reads a figure's layers, and chooses their features.

use std::collections::{BTreeSet, HashMap};

use super::naming::{Naming, require_property};
use super::roster::{Entry, Roster};
use super::{Item, Panel, Role, Scene, Stratum};
use crate::error::{Error, Result, Warnings, counted, suggestion};
use crate::figure::{Coords, Figure, Layer, Sites, Tint};
use crate::input::{self, Crs, Feature, Filter, Picture, Reading, tidy};
use crate::limits;
use crate::style::{Area, Style};
use crate::text::Fonts;

struct Gatherer<'a> {
    figure: &'a Figure,
    style: &'a Style,
    reading: Reading<'a>,
    roster: Roster<'a>,
    categories: HashMap<String, usize>,
    warnings: &'a mut Warnings,
}

pub(crate) fn gather(figure: &Figure, style: &Style, fonts: &Fonts, warnings: &mut Warnings) -> Result<Scene> {
    let pictures = figure.input.len().max(1);
    limits::PICTURES.check(pictures)?;
    if figure.input.is_empty() && figure.layers.is_empty() {
        return Err(Error::setting(
            "nothing to draw: the figure has no input",
            "add a line like input = \"places.geojson\"",
        ));
    }
    for (flag, count) in [("--image", figure.image.len()), ("--caption", figure.caption.len())] {
        if count != 0 && count != pictures && (flag, count) != ("--image", 1) {
            let cause = format!("got {} for {}", counted(count, flag), counted(pictures, "picture"));
            return Err(Error::setting(cause, format!("give {flag} once for each picture")));
        }
    }
    let reading = Reading { parts: figure.parts.as_deref(), fonts };
    let mut gatherer =
        Gatherer { figure, style, reading, roster: Roster::new(figure), categories: HashMap::new(), warnings };

    let mut below = Vec::new();
    for (sources, role) in [(&figure.base, Role::Base), (&figure.obstacle, Role::Obstacle)] {
        for source in sources {
            below.push(gatherer.stratum(&Layer::new(source.clone()).unlabeled(true), role, 0)?.0);
        }
    }
    let mut panels: Vec<Panel> =
        std::iter::repeat_n(below, pictures).map(|strata| Panel { strata, ..Panel::default() }).collect();
    for (index, (panel, input)) in panels.iter_mut().zip(&figure.input).enumerate() {
        let Figure { label, filters, priority, top, merge, .. } = figure.clone();
        let layer = Layer { label, filters, priority, top, merge, ..Layer::new(input.clone()) };
        let (stratum, picture) = gatherer.stratum(&layer, Role::Subject, 0)?;
        panel.strata.push(stratum);
        panel.picture = picture;
        let from_name = || (pictures > 1).then(|| input.stem().replace(['_', '.'], " "));
        panel.caption = figure
            .caption
            .get(index)
            .cloned()
            .or_else(from_name)
            .map(|text| tidy(&text))
            .filter(|text| !text.is_empty());
    }
    gatherer.require_shared(&panels)?;
    for (index, layer) in figure.layers.iter().enumerate() {
        let (stratum, _) = gatherer.stratum(layer, Role::Subject, index + 1)?;
        panels.iter_mut().for_each(|panel| panel.strata.push(stratum.clone()));
    }
    for (panel, image) in panels.iter_mut().zip(figure.image.iter().cycle()) {
        panel.picture = Some(input::read_picture(image, fonts, gatherer.warnings)?);
    }
    let (mut labels, groups) = gatherer.roster.finish(gatherer.warnings)?;
    let in_panel: Vec<BTreeSet<usize>> = panels.iter().map(labels_of).collect();
    for (index, label) in labels.iter_mut().enumerate() {
        if !in_panel.iter().all(|own| own.contains(&index)) {
            label.look = style.unshared.restyled(label.look);
        }
    }
    let linked = panels.iter().flat_map(|panel| &panel.picture).flat_map(|picture| picture.linked.clone()).collect();
    Ok(Scene { panels, labels, groups, linked })
}

fn labels_of(panel: &Panel) -> BTreeSet<usize> {
    panel.strata.iter().flat_map(|stratum| &stratum.items).filter_map(|item| item.label).collect()
}

impl Gatherer<'_> {
    fn stratum(&mut self, layer: &Layer, role: Role, number: usize) -> Result<(Stratum, Option<Picture>)> {
        let read = input::read(&layer.input, &self.reading, self.warnings)?;
        let items = self.items(read.features, layer, role, number).map_err(|error| error.in_file(&layer.input))?;
        let crs = match layer.coords.or(self.figure.coords) {
            Some(Coords::LonLat) if role == Role::Subject || read.crs == Crs::Undeclared => Crs::LonLat,
            Some(Coords::Plane) => Crs::Plane,
            Some(Coords::Pixel) => Crs::Pixel,
            _ if !self.figure.image.is_empty() => Crs::Pixel,
            _ => read.crs,
        };
        Ok((Stratum { source: layer.input.to_string(), crs, role, items }, read.picture))
    }

    fn items(&mut self, mut features: Vec<Feature>, layer: &Layer, role: Role, number: usize) -> Result<Vec<Item>> {
        if features.is_empty() {
            let empty = Error::input(
                "nothing to draw: there is no feature with geometry",
                "check the step that wrote the file",
            );
            if role == Role::Subject {
                return Err(empty);
            }
            self.warnings.push(format!("{}: this layer has no feature with geometry", layer.input));
        }
        let naming = if layer.unlabeled { Naming::Nameless } else { Naming::new(&features, layer.label.as_deref())? };
        if !layer.unlabeled {
            self.require_properties(&features, layer, number)?;
        }
        for filter in &layer.filters {
            keep_matching(&mut features, filter)?;
        }
        let unnamed =
            features.iter().filter(|feature| feature.painted.is_none() && naming.text(feature).is_none()).count();
        if !layer.unlabeled && unnamed > 0 {
            let advice =
                if unnamed == features.len() { format!("; {}", Naming::advice(&features)) } else { String::new() };
            self.warnings.push(format!(
                "{}: drew {} without a name, and so without a label{advice}",
                layer.input,
                counted(unnamed, "feature")
            ));
        }

        if let Some(key) = &layer.priority {
            let unranked = features.iter().filter(|feature| feature.number(key).is_none()).count();
            let note = || {
                format!(
                    "{}: ranked {} last, for want of a number in `{key}`",
                    layer.input,
                    counted(unranked, "feature")
                )
            };
            self.warnings.extend((unranked > 0).then(note));
        }

        let mut items: Vec<Item> = Vec::with_capacity(features.len());
        let mut merged = HashMap::<usize, usize>::new();
        for feature in features {
            let (look, text_look) = self.style.of(&feature);
            let entry = Entry { feature: &feature, text: naming.text(&feature), look: text_look, layer, number };
            let label = if layer.unlabeled { None } else { self.roster.enter(entry)? };
            let first =
                label.filter(|_| layer.merge).map_or(items.len(), |label| *merged.entry(label).or_insert(items.len()));
            if let Some(first) = items.get_mut(first) {
                first.shape.append(feature.shape);
                continue;
            }
            let Area { by, .. } = match role {
                _ if feature.painted.is_some() => &self.style.part,
                Role::Subject => &self.style.area,
                Role::Base => &self.style.base,
                Role::Obstacle => &self.style.obstacle,
            };
            let known = self.categories.len();
            let category = by
                .as_ref()
                .and_then(|key| feature.text(key))
                .map(|value| *self.categories.entry(value).or_insert(known));
            let hidden = feature.painted.is_some_and(|painted| match self.figure.tint.unwrap_or_default() {
                Tint::Unpainted => painted,
                Tint::All => false,
                Tint::None => true,
            });
            let as_segment = layer.sites.or(self.figure.sites) == Some(Sites::Segment);
            let part = feature.painted.is_some();
            items.push(Item {
                shape: feature.shape,
                outline: None,
                role,
                look,
                label,
                category,
                hidden,
                part,
                as_segment,
            });
        }
        Ok(items)
    }

    /// The figure's own properties must be in its input. Further layers may lack them.
    fn require_properties(&self, features: &[Feature], layer: &Layer, number: usize) -> Result<()> {
        let Figure { key, group, order, hold_by, .. } = self.figure;
        let own = [(key, "--key"), (group, "--group"), (order, "--order"), (hold_by, "--hold-by")];
        let asked = own.into_iter().filter(|_| number == 0).chain([(&layer.priority, "--priority")]);
        asked
            .filter_map(|(key, flag)| Some((key.as_ref()?, flag)))
            .try_for_each(|(key, flag)| require_property(features, key, flag))
    }

    fn require_shared(&self, panels: &[Panel]) -> Result<()> {
        let each: Vec<BTreeSet<usize>> = panels.iter().map(labels_of).collect();
        let distinct: BTreeSet<&usize> = each.iter().flatten().collect();
        if panels.len() == 1 || distinct.len() < each.iter().map(BTreeSet::len).sum() {
            return Ok(());
        }
        let examples =
            each.iter().map(|own| own.first().map_or("none".into(), |&label| format!("{:?}", self.roster.name(label))));
        let cause = format!(
            "the pictures share no label; their first labels are {}",
            examples.collect::<Vec<_>>().join(" and ")
        );
        Err(Error::input(cause, "name a property that they have in common with --key or --label"))
    }
}

fn keep_matching(features: &mut Vec<Feature>, filter: &Filter) -> Result<()> {
    require_property(features, &filter.key, "--where")?;
    if !features.iter().any(|feature| filter.matches(feature)) {
        let values: BTreeSet<String> = features.iter().filter_map(|feature| feature.text(&filter.key)).collect();
        let cause = format!("nothing to draw: no feature is left by the condition on `{}`", filter.key);
        return Err(Error::setting(cause, suggestion(&filter.value, values.iter().map(String::as_str))));
    }
    features.retain(|feature| filter.matches(feature));
    Ok(())
}
