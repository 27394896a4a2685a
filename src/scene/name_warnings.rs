//! Tells of features whose names are missing, or would not read as they are meant.

use std::collections::{BTreeSet, HashMap};

use super::naming::Naming;
use crate::error::{Warning, WarningKind, Warnings, counted, listed};
use crate::figure::{Figure, Layer};
use crate::input::{Feature, View};

/// Tells of features that lack a name or a priority.
pub(super) fn report_gaps(
    features: &[Feature],
    view: View,
    naming: &Naming,
    layer: &Layer,
    notes: &mut Warnings,
) {
    let shown = || features.iter().filter(|feature| view.shows(feature));
    let unnamed = shown()
        .filter(|feature| feature.part.is_none() && naming.text(feature).is_none())
        .count();
    if unnamed > 0 {
        let count = counted(unnamed, "feature");
        let cause = format!("drew {count} without a name, and so without a label");
        let mut warning = Warning::new(WarningKind::Data, cause);
        if unnamed == shown().count() {
            warning = warning.with_remedy(Naming::advice(features));
        }
        notes.push(warning);
    }
    if let Some(key) = &layer.priority {
        let unranked = shown()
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
pub(super) fn report_names(
    features: &[Feature],
    view: View,
    naming: &Naming,
    figure: &Figure,
    layer: &Layer,
    notes: &mut Warnings,
) {
    let are_joined = layer.merge || figure.key.is_some() || figure.tidy;
    let named = || {
        features
            .iter()
            .filter(|feature| view.shows(feature))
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
    if !escaped.is_empty() && !figure.decodes_entities() {
        notes.push(
            Warning::new(
                WarningKind::Data,
                format!(
                    "some names hold HTML entities, which are set as they stand: {}",
                    listed(escaped, 4)
                ),
            )
            .with_remedy("--auto and --tidy decode them"),
        );
    }

    // Lines that are one feature in several pieces.
    let mut ends = HashMap::new();
    let mut split = BTreeSet::new();
    for (index, feature) in features.iter().enumerate().filter(|(_, feature)| {
        !are_joined && !feature.shape.lines.is_empty() && view.shows(feature)
    }) {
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
