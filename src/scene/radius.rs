//! Markers whose areas show amounts, and the samples that explain them.

use super::classes::roundest;
use super::datum::Datum;
use super::legend::{Entry, Symbol};
use super::legend_format::LegendFormat;
use super::template::NumberFormat;
use super::theme::Themed;
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted};
use crate::figure::Theme;
use crate::style::{Color, Look};

/// A marker is never drawn smaller than this, in px.
const LEAST_RADIUS: f64 = 1.0;
/// Markers that are sized by data overlap, so what is beneath shows a little.
pub(crate) const MARKER_OPACITY: f64 = 0.78;
/// The samples lie at most at these shares of the largest amount.
const SAMPLES: [f64; 3] = [1.0, 0.35, 0.06];

/// Sizes the `looks` of the items of the theme at `index`, by their ids. Gives the entries of the legend.
pub(super) fn apply(
    all: &mut Themed,
    index: usize,
    theme: &Theme,
    looks: &mut [Look],
    warnings: &mut Warnings,
) -> Result<Vec<Entry>> {
    let Some(key) = &theme.radius else {
        return Ok(Vec::new());
    };
    let Themed { data, style, .. } = *all;
    // The sizes suit what is in view, unless none of that has an amount.
    let tells =
        |datum: &Datum| datum.is_in_view && datum.amount.is_some_and(|amount| amount != 0.0);
    let shows_any = all.data_of(index).any(tells);
    let amounts: Vec<f64> = all
        .data_of(index)
        .filter(|datum| datum.is_in_view || !shows_any)
        .filter_map(|datum| datum.amount)
        .collect();
    let largest = amounts
        .iter()
        .fold(0.0, |most: f64, amount| most.max(amount.abs()));
    if largest == 0.0 {
        return Err(Error::setting(
            format!("no feature has a number other than 0 in `{key}`"),
            "give --radius a property with amounts",
        ));
    }
    let radius =
        |amount: f64| (style.data.radius.0 * (amount.abs() / largest).sqrt()).max(LEAST_RADIUS);

    let mut colours = Vec::new();
    let mut shapes = Vec::new();
    let mut resized = 0;
    for item in all
        .items
        .iter_mut()
        .filter(|item| data[item.id].theme == Some(index))
    {
        let datum = &data[item.id];
        let look = &mut looks[item.id];
        look.radius = Some(radius(datum.amount.unwrap_or(0.0)));
        look.is_hollow = datum.amount.is_some_and(|amount| amount < 0.0);
        resized += usize::from(item.look.radius.is_some());
        let mut colour = style.marker.fill.faded(MARKER_OPACITY);
        if item.shape.points.is_empty() {
            let middle = item.shape.middle().filter(|_| datum.amount.is_some());
            item.shape.points.extend(middle);
        } else {
            let fill = look
                .fill
                .or(datum.carried.fill)
                .unwrap_or(style.marker.fill);
            look.fill = Some(fill.faded(MARKER_OPACITY));
            colour = item.look.fill.or(look.fill).unwrap_or(colour);
        }
        colours.push(colour);
        shapes.push(item.look.shape);
    }

    let lacking = all
        .data_of(index)
        .filter(|datum| datum.amount.is_none() && datum.is_in_view)
        .count();
    if lacking > 0 {
        let count = counted(lacking, "feature");
        warnings.push(Warning::new(
            WarningKind::Data,
            format!("drew the smallest marker for {count} without an amount in `{key}`"),
        ));
    }
    if resized > 0 {
        let count = counted(resized, "marker");
        warnings.push(Warning::new(
            WarningKind::Data,
            format!(
                "the style's rules set the radius of {count}, which therefore do not show `{key}`"
            ),
        ));
    }

    // The samples are grey where the markers differ in colour.
    colours.dedup();
    let colour: Color = if let [only] = colours[..] {
        only
    } else {
        style.data.missing
    };
    shapes.dedup();
    let full = Look {
        shape: if let [only] = shapes[..] { only } else { None },
        ..Look::default()
    };
    let hollow = Look {
        is_hollow: true,
        ..full
    };
    // Where colours show other numbers, the format is theirs.
    let colours_numbers = all
        .data_of(index)
        .any(|datum| datum.fill.number().is_some());
    let is_for_sizes = !colours_numbers || theme.fills.contains(key);
    let format = LegendFormat::parse(theme.format.as_deref().filter(|_| is_for_sizes))?;
    let grouped = NumberFormat {
        is_grouped: true,
        ..NumberFormat::default()
    };
    let sample = |amount: f64, colour: Color, look: Look| {
        let amount = format.rounded(amount);
        (
            format.write(amount, grouped, style),
            Symbol::sized(colour, radius(amount), look),
        )
    };
    let gains = samples(amounts.iter().copied(), largest);
    let losses = samples(amounts.iter().map(|amount| -amount), largest);
    let ring = if colours.len() > 1 {
        style.marker.fill
    } else {
        colour
    };
    let gains = gains.into_iter().map(|gain| sample(gain, colour, full));
    let losses = losses
        .into_iter()
        .rev()
        .map(|loss| sample(-loss, ring, hollow));
    Ok(gains.chain(losses).collect())
}

/// Round numbers from the greatest of the positive `amounts` down to the least, and none outside.
fn samples(amounts: impl Iterator<Item = f64> + Clone, largest: f64) -> Vec<f64> {
    let positive = amounts.filter(|&amount| amount > 0.0);
    let (Some(least), Some(most)) = (positive.clone().reduce(f64::min), positive.reduce(f64::max))
    else {
        return Vec::new();
    };
    let sample = |share: f64| {
        let high = (share * most).max(1.3 * least).min(most);
        roundest((0.45 * high).max(least).next_down(), high)
    };
    let mut samples = SAMPLES.map(sample).to_vec();
    // Markers of nearly one size would tell nothing more.
    let size = |amount: f64| (amount / largest).sqrt();
    samples.dedup_by(|smaller, larger| size(*larger) - size(*smaller) < 0.04);
    samples
}
