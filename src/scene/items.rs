//! Chooses the features of one layer, and gives each its label and its look.

use std::collections::{BTreeSet, HashMap};

use super::datum::Datum;
use super::naming::Naming;
use super::properties::require_property;
use super::roster::{Entry, Roster};
use super::{Added, Item, Omission, Role, additions, tidying};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed, suggestion};
use crate::figure::{Figure, Layer, Sites, Tint};
use crate::input::{Feature, Filter, Showing};
use crate::style::{Area, Look, Style};

pub(super) struct Chooser<'a> {
    figure: &'a Figure,
    style: &'a Style,
    pub roster: Roster<'a>,
    /// For each item, by its id.
    pub data: Vec<Datum>,
    /// How many layers it has chosen from.
    layers: usize,
    /// The index of the picture that it chooses for.
    pub picture: usize,
}

impl<'a> Chooser<'a> {
    pub fn new(figure: &'a Figure, style: &'a Style) -> Self {
        Self {
            figure,
            style,
            roster: Roster::new(figure),
            data: Vec::new(),
            layers: 0,
            picture: 0,
        }
    }

    /// `number` is 0 for the figure's inputs, and counts its further layers.
    pub fn items(
        &mut self,
        mut features: Vec<Feature>,
        layer: &Layer,
        role: Role,
        number: usize,
        warnings: &mut Warnings,
    ) -> Result<Vec<Item>> {
        self.layers += 1;
        let mut notes = Warnings::new();
        let naming = if layer.unlabeled {
            Naming::Nameless
        } else {
            Naming::new(
                &features,
                layer.label.as_deref(),
                &self.style.data,
                &mut notes,
            )?
        };
        let further = |asked: &Option<String>, flag: &str| match asked {
            Some(asked) => Naming::asked(&features, asked, flag, &self.style.data),
            None => Ok(Naming::Nameless),
        };
        let details = further(&layer.detail, "--detail")?;
        let short_forms = further(&layer.short, "--short")?;
        if !layer.unlabeled {
            self.require_properties(&features, layer, number)?;
        }
        for filter in &layer.filters {
            keep_matching(&mut features, filter)?;
        }
        if !layer.unlabeled {
            report_gaps(&features, &naming, layer, &mut notes);
            report_names(
                &features,
                &naming,
                layer.merge || self.figure.key.is_some() || self.figure.tidy,
                &mut notes,
            );
        }

        let is_noise = |feature: &Feature, text: &str| {
            layer.label.is_none() && tidying::is_noise(text, feature)
        };
        let mut tidied = HashMap::new();
        if self.figure.tidy {
            let name =
                |feature: &Feature| naming.text(feature).filter(|text| !is_noise(feature, text));
            tidied = tidying::tidied(
                &features.iter().filter_map(name).collect::<Vec<_>>(),
                &mut notes,
            );
        }
        let mut noise = BTreeSet::new();

        let mut keys = self.figure.fill.iter().chain(&self.figure.radius);
        let themes = role == Role::Subject
            && keys.any(|key| number == 0 || features.iter().any(|feature| feature.has(key)));
        let mut items: Vec<Item> = Vec::with_capacity(features.len());
        let mut merged = HashMap::<usize, usize>::new();
        for feature in features {
            let (look, text_look) = self.style.of(&feature);
            let is_one_by_name = feature.part.is_some() || self.figure.tidy || self.figure.count;
            let joins = layer.merge || (is_one_by_name && self.figure.key.is_none());
            let text = naming.text(&feature);
            let noisy = text.clone().filter(|text| is_noise(&feature, text));
            let text = text.map(|text| tidied.get(&text).cloned().unwrap_or(text));
            let detail = details.text(&feature);
            let entry = Entry {
                feature: &feature,
                text,
                detail,
                short: short_forms.text(&feature),
                look: text_look,
                layer,
                number,
                joins,
                picture: self.picture,
            };
            let label = if layer.unlabeled {
                None
            } else {
                self.roster.enter(entry)?
            };
            let mut item = Item {
                look,
                label,
                ..self.item(feature, layer, role, themes)
            };
            if let Some((label, text)) = label.zip(noisy) {
                self.roster.label_mut(label).omitted = Some(Omission::Noise);
                item.hidden |= item.part.is_some();
                noise.insert(text);
            }
            let first = label.filter(|_| joins).map_or(items.len(), |label| {
                *merged.entry(label).or_insert(items.len())
            });
            match items.get_mut(first) {
                // Of the pieces of a part, only those that show best are pointed at.
                Some(first) if first.part == item.part => {
                    first.is_merged = item.part.is_none();
                    first.shape.append(item.shape);
                }
                Some(first) if first.part > item.part => *first = item,
                Some(_) => {}
                None => items.push(item),
            }
        }
        self.report_parts(&items, &mut notes);
        if !noise.is_empty() {
            let cause = format!(
                "gave no label to what looks like a layer or a program's own name: {}",
                listed(noise, 8)
            );
            let remedy = "[labels.NAME] with a `text` gives one, and --label keeps all";
            notes.push(Warning::new(WarningKind::LeftOut, cause).with_remedy(remedy));
        }
        items.retain(|item| item.part != Some(Showing::Nowhere));
        warnings.extend(notes.into_iter().map(|note| note.in_file(&layer.input)));
        Ok(items)
    }

    /// The items of what was added to its picture. On a drawing their sites look like those of its parts.
    pub fn added(
        &mut self,
        features: Vec<(Feature, Added)>,
        layer: &Layer,
        is_on_a_picture: bool,
    ) -> Result<Vec<Item>> {
        let leader = &self.style.leader;
        let mut items = Vec::new();
        for (feature, added) in features {
            let (mut look, text_look) = self.style.of(&feature);
            let entry = Entry {
                feature: &feature,
                text: feature.name.clone(),
                detail: feature.text(additions::DETAIL),
                short: None,
                look: text_look,
                layer,
                number: 0,
                joins: false,
                picture: self.picture,
            };
            let label = self.roster.enter(entry)?;
            if let Some(label) = label {
                // What was asked for by name is the last to go.
                let label = self.roster.label_mut(label);
                label.priority = f64::MAX;
                label.quota = None;
                label.stands_on_its_site = added == Added::Text;
            }
            if added == Added::Site && is_on_a_picture {
                look.fill = look.fill.or(Some(leader.color));
                look.radius = look.radius.or(Some(leader.dot.0));
            }
            items.push(Item {
                look,
                label,
                added: Some(added),
                hidden: added != Added::Site,
                as_segment: false,
                ..self.item(feature, layer, Role::Subject, false)
            });
        }
        Ok(items)
    }

    fn item(&mut self, feature: Feature, layer: &Layer, role: Role, is_themed: bool) -> Item {
        let Area { by, .. } = match role {
            _ if feature.part.is_some() => &self.style.part,
            Role::Subject => &self.style.area,
            Role::Base => &self.style.base,
            Role::Obstacle => &self.style.obstacle,
        };
        let mut datum = Datum::of(&feature, self.figure, by.as_ref(), self.style);
        // The attributes of a drawing's part are its paint, which the drawing shows already.
        if self.style.data.own_colors && feature.part.is_none() {
            datum.carried = Look::carried_by(&feature);
        }
        datum.is_themed = is_themed;
        self.data.push(datum);
        let hidden =
            feature
                .part
                .is_some_and(|showing| match self.figure.tint.unwrap_or_default() {
                    Tint::Unpainted if is_themed && self.figure.fill.is_some() => false,
                    Tint::Unpainted => !matches!(showing, Showing::Unpainted | Showing::UnderParts),
                    Tint::All => false,
                    Tint::None => true,
                });
        let as_segment = layer.sites.or(self.figure.sites) == Some(Sites::Segment);
        Item {
            shape: feature.shape,
            id: self.data.len() - 1,
            role,
            hidden,
            part: feature.part,
            is_made_of_parts: feature.is_made_of_parts,
            layer: self.layers,
            as_segment,
            ..Item::default()
        }
    }

    fn report_parts(&mut self, items: &[Item], notes: &mut Warnings) {
        let labels = |showings: &[Showing]| -> Vec<usize> {
            items
                .iter()
                .filter(|item| item.part.is_some_and(|showing| showings.contains(&showing)))
                .filter_map(|item| item.label)
                .collect()
        };
        let covered = labels(&[Showing::UnderArt, Showing::UnderParts]);
        let nowhere = labels(&[Showing::Nowhere]);
        let names =
            |labels: &[usize]| listed(labels.iter().map(|&label| self.roster.name(label)), 12);
        if !covered.is_empty() {
            let count = counted(covered.len(), "part");
            notes.push(Warning::new(
                WarningKind::Covered,
                format!(
                    "other shapes cover {count}, so the leaders end where they lie beneath: {}",
                    names(&covered)
                ),
            ));
        }
        if !nowhere.is_empty() {
            let count = counted(nowhere.len(), "part");
            notes.push(Warning::new(
                WarningKind::LeftOut,
                format!(
                    "left out {count} that the drawing shows nowhere: {}",
                    names(&nowhere)
                ),
            ));
        }
        for label in nowhere {
            self.roster.mark_undrawn(label);
        }
    }

    /// The figure's own properties must be in its input. Further layers may lack them.
    fn require_properties(&self, features: &[Feature], layer: &Layer, number: usize) -> Result<()> {
        let Figure {
            key,
            group,
            order,
            hold_by,
            mark,
            fill,
            radius,
            layers,
            ..
        } = self.figure;
        let themed = [(fill, "--fill"), (radius, "--radius")]
            .into_iter()
            .filter(|_| layers.is_empty());
        let of_labels = [
            (key, "--key"),
            (group, "--group"),
            (order, "--order"),
            (hold_by, "--hold-by"),
            (mark, "--mark"),
        ];
        let asked = of_labels
            .into_iter()
            .chain(themed)
            .filter(|_| number == 0)
            .chain([(&layer.priority, "--priority")]);
        asked
            .filter_map(|(key, flag)| Some((key.as_ref()?, flag)))
            .try_for_each(|(key, flag)| require_property(features, key, flag))
    }
}

/// Tells of features that lack a name or a priority.
fn report_gaps(features: &[Feature], naming: &Naming, layer: &Layer, notes: &mut Warnings) {
    let unnamed = features
        .iter()
        .filter(|feature| feature.part.is_none() && naming.text(feature).is_none())
        .count();
    if unnamed > 0 {
        let count = counted(unnamed, "feature");
        let cause = format!("drew {count} without a name, and so without a label");
        let mut warning = Warning::new(WarningKind::Data, cause);
        if unnamed == features.len() {
            warning = warning.with_remedy(Naming::advice(features));
        }
        notes.push(warning);
    }
    if let Some(key) = &layer.priority {
        let unranked = features
            .iter()
            .filter(|feature| feature.number(key).is_none())
            .count();
        if unranked > 0 {
            let count = counted(unranked, "feature");
            let cause = format!("ranked {count} last, for want of a number in `{key}`");
            notes.push(Warning::new(WarningKind::Data, cause));
        }
    }
}

/// Tells of names that would not read as they are meant.
fn report_names(features: &[Feature], naming: &Naming, are_joined: bool, notes: &mut Warnings) {
    let named = || {
        features
            .iter()
            .filter_map(|feature| Some((feature, naming.text(feature)?)))
    };

    // Values that a template lacked.
    if let Naming::Template(template) = naming {
        let gaps: Vec<(&str, String)> = named()
            .filter_map(|(feature, text)| Some((template.gap(feature)?, text)))
            .collect();
        let keys: BTreeSet<&str> = gaps.iter().map(|gap| gap.0).collect();
        if !gaps.is_empty() {
            let cause = format!(
                "left `{}` out of {}, for want of a value: {}",
                listed(keys, 4),
                counted(gaps.len(), "label"),
                listed(gaps.iter().map(|gap| &gap.1), 5)
            );
            notes.push(Warning::new(WarningKind::Data, cause));
        }
    }
    let has_entity = |text: &String| {
        let names = text
            .split('&')
            .skip(1)
            .filter_map(|rest| rest.split_once(';'))
            .map(|(name, _)| name);
        names.into_iter().any(|name| {
            (2..9).contains(&name.len())
                && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '#')
        })
    };
    let escaped: Vec<String> = named().map(|(_, text)| text).filter(has_entity).collect();
    if !escaped.is_empty() {
        notes.push(
            Warning::new(
                WarningKind::Data,
                format!(
                    "some names hold HTML entities, which are set as they stand: {}",
                    listed(escaped, 4)
                ),
            )
            .with_remedy("correct them in the file"),
        );
    }

    // Lines that are one feature in several pieces.
    let mut ends = HashMap::new();
    let mut split = BTreeSet::new();
    for (index, feature) in features
        .iter()
        .enumerate()
        .filter(|(_, feature)| !are_joined && !feature.shape.lines.is_empty())
    {
        let Some(text) = naming.text(feature) else {
            continue;
        };
        for end in feature
            .shape
            .lines
            .iter()
            .flat_map(|line| [line[0], line[line.len() - 1]])
        {
            if *ends
                .entry((text.clone(), end.map(f64::to_bits)))
                .or_insert(index)
                != index
            {
                split.insert(text.clone());
            }
        }
    }
    if !split.is_empty() {
        notes.push(
            Warning::new(
                WarningKind::Data,
                format!(
                    "lines of one name touch, and each has a label: {}",
                    listed(split, 4)
                ),
            )
            .with_remedy("--merge joins them"),
        );
    }
}

fn keep_matching(features: &mut Vec<Feature>, filter: &Filter) -> Result<()> {
    require_property(features, &filter.key, "--where")?;
    if !features.iter().any(|feature| filter.matches(feature)) {
        let values: BTreeSet<String> = features
            .iter()
            .filter_map(|feature| feature.text(&filter.key))
            .collect();
        let cause = format!(
            "nothing to draw: no feature is left by the condition on `{}`",
            filter.key
        );
        return Err(Error::setting(
            cause,
            suggestion(&filter.value, values.iter().map(String::as_str)),
        ));
    }
    let is_literal = features.iter().any(|feature| filter.has_its_value(feature));
    features.retain(|feature| {
        if is_literal {
            filter.literally(feature)
        } else {
            filter.matches(feature)
        }
    });
    Ok(())
}
