//! Chooses the features of one layer, and gives each its label and its look.

use std::collections::{BTreeSet, HashMap};

use super::datum::{Datum, Value};
use super::name_warnings::{report_gaps, report_names};
use super::naming::Naming;
use super::properties::require_property;
use super::roster::{Entry, Roster};
use super::{Added, Item, Omission, Role, additions, dissolving, tidying};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed, suggestion};
use crate::figure::{Figure, Layer, Sites, Theme, Tint};
use crate::input::{Feature, Filter, Showing, View, tidy_lines};
use crate::style::{Area, Look, Rules, Style};

/// What is the same for all features of a layer.
struct Treatment<'a> {
    layer: &'a Layer,
    role: Role,
    rules: Rules<'a>,
    /// The index of the theme that shows their values.
    theme: Option<usize>,
    view: View,
}

pub(super) struct Chooser<'a> {
    figure: &'a Figure,
    style: &'a Style,
    pub roster: Roster<'a>,
    /// For each item, by its id.
    pub data: Vec<Datum>,
    /// The figure's own, and those of its layers.
    pub themes: Vec<Theme>,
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
            themes: vec![figure.theme()],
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
        let view = View::new(self.figure.bbox.map(|bbox| bbox.0), &features);
        if !layer.unlabeled {
            report_gaps(&features, view, &naming, layer, &mut notes);
            report_names(&features, view, &naming, self.figure, layer, &mut notes);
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

        let theme = self.theme_for(&features, layer, role, number)?;
        let treatment = Treatment {
            layer,
            role,
            rules: self.rules(layer),
            theme,
            view,
        };
        let decodes = self.figure.decodes_entities();
        let decoded = |text: String| {
            if decodes {
                tidy_lines(&html_escape::decode_html_entities(&text))
            } else {
                text
            }
        };
        let mut items: Vec<Item> = Vec::with_capacity(features.len());
        let mut merged = HashMap::<usize, usize>::new();
        for feature in features {
            let (look, text_look) = treatment.rules.looks(&feature, self.style.label);
            let is_one_by_name = feature.part.is_some() || self.figure.tidy || self.figure.count;
            let joins = layer.merge || (is_one_by_name && self.figure.key.is_none());
            let text = naming.text(&feature);
            let noisy = text.clone().filter(|text| is_noise(&feature, text));
            let text = text
                .map(|text| tidied.get(&text).cloned().unwrap_or(text))
                .map(decoded);
            let detail = details.text(&feature).map(decoded);
            let entry = Entry {
                feature: &feature,
                text,
                detail,
                short: short_forms.text(&feature).map(decoded),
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
                ..self.item(feature, &treatment)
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
        for item in items
            .iter_mut()
            .filter(|item| layer.merge && item.is_merged)
        {
            dissolving::dissolve(&mut item.shape);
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
        let treatment = Treatment {
            layer,
            role: Role::Subject,
            rules: self.rules(layer),
            theme: None,
            view: View::default(),
        };
        let mut items = Vec::new();
        for (feature, added) in features {
            let (mut look, text_look) = treatment.rules.looks(&feature, self.style.label);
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
                ..self.item(feature, &treatment)
            });
        }
        Ok(items)
    }

    /// The style's rules, then the layer's look, and then the figure's rules.
    fn rules<'b>(&self, layer: &'b Layer) -> Rules<'b>
    where
        'a: 'b,
    {
        let all = self
            .style
            .rules
            .iter()
            .chain(&layer.look)
            .chain(&self.figure.rules);
        Rules::new(&layer.called(), all)
    }

    /// A layer without a theme of its own takes the figure's, if it has the properties for that.
    fn theme_for(
        &mut self,
        features: &[Feature],
        layer: &Layer,
        role: Role,
        number: usize,
    ) -> Result<Option<usize>> {
        let theme = layer.theme();
        if theme
            == (Theme {
                title: theme.title.clone(),
                ..Theme::default()
            })
        {
            let is_had = |key: &String| {
                self.figure.facets.is_empty() && features.iter().any(|feature| feature.has(key))
            };
            let takes_it = role == Role::Subject
                && self.themes[0].keys().any(|key| number == 0 || is_had(key));
            return Ok(takes_it.then_some(0));
        }
        for (keys, name) in [
            (&theme.fills[..], "`fill`"),
            (theme.radius.as_slice(), "`radius`"),
        ] {
            keys.iter()
                .try_for_each(|key| require_property(features, key, name))?;
        }
        let shared = self
            .themes
            .iter()
            .position(|known| theme.is_served_by(known));
        Ok(shared.or_else(|| {
            self.themes.push(theme);
            Some(self.themes.len() - 1)
        }))
    }

    fn item(&mut self, feature: Feature, treatment: &Treatment) -> Item {
        let Treatment {
            layer,
            role,
            ref rules,
            ..
        } = *treatment;
        let Area { by, .. } = match role {
            _ if feature.part.is_some() => &self.style.part,
            Role::Subject => &self.style.area,
            Role::Base => &self.style.base,
            Role::Obstacle => &self.style.obstacle,
        };
        let theme = treatment.theme.map(|index| &self.themes[index]);
        let of_facet = self
            .figure
            .facets
            .get(self.picture)
            .and_then(|facet| facet.fill.as_ref());
        let fill = of_facet
            .filter(|_| treatment.theme == Some(0))
            .or(theme.and_then(|theme| theme.fills.first()));
        let is_filled = fill.is_some();
        // Rules come in their order, and then layers in theirs.
        let of_layer = layer
            .legend
            .clone()
            .filter(|text| theme.is_none() && text != "none");
        let mut datum = Datum {
            fill: Value::of(&feature, fill),
            by: Value::of(&feature, by.as_ref()),
            amount: Value::of(&feature, theme.and_then(|theme| theme.radius.as_ref())).number(),
            rule: fill.and_then(|_| rules.colouring(&feature, &self.style.words.other)),
            carried: Look::default(),
            theme: treatment.theme,
            entry: rules
                .entry(&feature)
                .or(of_layer.map(|text| (usize::MAX, text))),
            is_in_view: treatment.view.shows(&feature),
        };
        // The attributes of a drawing's part are its paint, which the drawing shows already.
        if self.style.data.own_colors && feature.part.is_none() {
            datum.carried = Look::carried_by(&feature);
        }

        self.data.push(datum);
        let hidden =
            feature
                .part
                .is_some_and(|showing| match self.figure.tint.unwrap_or_default() {
                    Tint::Unpainted if is_filled => false,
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
        let themed = fill
            .iter()
            .map(|key| (Some(key), "--fill"))
            .chain([(radius.as_ref(), "--radius")])
            .filter(|_| layers.is_empty());
        let of_labels = [
            (key, "--key"),
            (group, "--group"),
            (order, "--order"),
            (hold_by, "--hold-by"),
            (mark, "--mark"),
        ];
        let of_labels = of_labels
            .into_iter()
            .map(|(key, flag)| (key.as_ref(), flag));
        let asked = of_labels
            .chain(themed)
            .filter(|_| number == 0)
            .chain([(layer.priority.as_ref(), "--priority")]);
        asked
            .filter_map(|(key, flag)| Some((key?, flag)))
            .try_for_each(|(key, flag)| require_property(features, key, flag))
    }
}

pub(super) fn keep_matching(features: &mut Vec<Feature>, filter: &Filter) -> Result<()> {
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
