//! The pictures of small multiples.

use super::gather::read;
use super::items::keep_matching;
use super::properties::require_property;
use crate::error::{Error, Result, Warnings, counted, listed};
use crate::figure::{Facet, Figure};
use crate::input::number;
use crate::limits;
use crate::text::Fonts;

/// One for each property to fill by, and each value of `facet`. None if the figure asks for neither.
pub(crate) fn facets(figure: &Figure, fonts: &Fonts) -> Result<Vec<Facet>> {
    let fills: Vec<Option<&String>> = match &figure.fill[..] {
        [] | [_] if figure.facet.is_none() => return Ok(Vec::new()),
        [] | [_] => vec![None],
        several => several.iter().map(Some).collect(),
    };
    let values = match &figure.facet {
        Some(key) => values(figure, key, fonts)?.into_iter().map(Some).collect(),
        None => vec![None],
    };
    let mut facets = Vec::new();
    for fill in fills {
        facets.extend(values.iter().map(|value| Facet {
            fill: fill.cloned(),
            value: value.clone(),
        }));
    }
    Ok(facets)
}

/// Numbers rise, and texts come as they first appear.
fn values(figure: &Figure, key: &str, fonts: &Fonts) -> Result<Vec<String>> {
    // What there is to tell of the input is told when it is read for the pictures.
    let layer = figure.layer_of(&figure.input[0]);
    let mut input = read(
        figure,
        &layer,
        (0, figure.image.first()),
        fonts,
        &mut Warnings::new(),
    )?;
    if input.facets.is_empty() {
        require_property(&input.features, key, "--facet")
            .map_err(|error| error.in_file(&layer.input))?;
        for filter in &layer.filters {
            keep_matching(&mut input.features, filter)
                .map_err(|error| error.in_file(&layer.input))?;
        }
        input.facets = input
            .features
            .iter()
            .filter_map(|feature| feature.text(key))
            .collect();
    }
    let mut values = input.facets;
    let mut seen = std::collections::HashSet::new();
    values.retain(|value| !value.is_empty() && seen.insert(value.clone()));
    if values.iter().all(|value| number(value).is_some()) {
        let amount = |value: &String| number(value).unwrap_or_default();
        values.sort_by(|a, b| amount(a).total_cmp(&amount(b)));
    }
    if values.is_empty() || limits::PICTURES.check(values.len()).is_err() {
        let cause = format!(
            "`{key}` has {}, each of which would get a picture: {}",
            counted(values.len(), "value"),
            listed(&values, 6)
        );
        return Err(Error::setting(
            cause,
            "give --facet a property with a few values, or choose some with --where",
        ));
    }
    Ok(values)
}
