//! The labels, brackets and arrows of `--add`, as features in their input's coordinates.

use serde_json::Map;

use crate::error::{Error, Result, counted};
use crate::figure::{Addition, Figure, Shown};
use crate::geometry::{Point, Vec2, lerp};
use crate::input::{Feature, Picture, Shape, tidy_lines};

/// What an item that was added is drawn as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Added {
    /// The site of a label.
    Site,
    /// A line with a tick at each end.
    Bracket,
    /// An arrow to a point, or along a line.
    Arrow,
    /// The middle of a text.
    Text,
}

/// Refuses additions that no picture could have.
pub(super) fn validate(figure: &Figure) -> Result<()> {
    let pictures = figure.input.len();
    for addition in &figure.add {
        let name = mention(addition);
        let refused = |cause: String, remedy: &str| Err(Error::setting(cause, remedy));
        let mut numbers = addition.at.iter().chain(&addition.to).flatten();
        if pictures == 0 {
            return refused(
                format!("{name} has no picture"),
                "give the figure an `input`",
            );
        } else if addition
            .picture
            .is_some_and(|number| !(1..=pictures).contains(&number))
        {
            let cause = format!("{name} is in none of the {}", counted(pictures, "picture"));
            return refused(cause, "count the pictures from 1");
        } else if !numbers.all(|number| number.is_finite()) {
            return refused(
                format!("the position of {name} is no number"),
                "give at = [x, y]",
            );
        } else if addition.at.is_none()
            && (addition.to.is_some() || addition.kind() == Shown::Arrow)
        {
            return refused(format!("{name} has no position"), "give at = [x, y]");
        } else if addition.to.is_some() && addition.to == addition.at {
            return refused(format!("{name} has no length"), "give two different points");
        } else if addition.to.is_some() && addition.kind() == Shown::Text {
            return refused(
                format!("{name} stands on one point, and has two"),
                "leave out the second",
            );
        }
    }
    Ok(())
}

fn mention(addition: &Addition) -> String {
    match addition.kind() {
        Shown::Arrow => "an added arrow".into(),
        _ => format!("the added `{}`", addition.text),
    }
}

/// Those of the picture at `index`. `units` lead from a drawing's user units to its pixels.
pub(super) fn features(
    figure: &Figure,
    index: usize,
    units: Option<[Point; 2]>,
) -> Vec<(Feature, Added)> {
    let [factor, offset] = units.unwrap_or([[1.0; 2], [0.0; 2]]);
    let placed = |p: Point| (Vec2(p) * factor + offset).xy();
    let mut features = Vec::new();
    for addition in of_picture(figure, index) {
        let Some(at) = addition.at.map(placed) else {
            continue;
        };
        let kind = match (addition.kind(), addition.to) {
            (Shown::Arrow, _) => Added::Arrow,
            (Shown::Text, _) => Added::Text,
            (Shown::Label, Some(_)) => Added::Bracket,
            (Shown::Label, None) => Added::Site,
        };
        let mut shape = Shape::default();
        match addition.to.map(placed) {
            Some(to) => {
                shape.lines.push(vec![at, to]);
                shape.site = Some(lerp(at, to, 0.5));
            }
            None => shape.points.push(at),
        }

        // Its own keys stand under the names of the figure's properties.
        let mut properties = Map::new();
        for (key, value) in [
            (&figure.mark, &addition.mark),
            (&figure.group, &addition.group),
        ] {
            properties.extend(key.clone().zip(value.clone().map(Into::into)));
        }
        properties.extend(
            addition
                .detail
                .clone()
                .map(|detail| (DETAIL.into(), detail.into())),
        );
        let feature = Feature {
            shape,
            properties,
            name: (kind != Added::Arrow).then(|| tidy_lines(&addition.text)),
            ..Feature::default()
        };
        features.push((feature, kind));
    }
    features
}

/// The property that holds an addition's second line.
pub(super) const DETAIL: &str = "second line";

fn of_picture(figure: &Figure, index: usize) -> impl Iterator<Item = &Addition> {
    let is_here =
        move |addition: &&Addition| addition.picture.is_none_or(|number| number == index + 1);
    figure.add.iter().filter(is_here)
}

/// A position outside its picture is a mistake, most often one of units.
pub(super) fn require_on(
    picture: &Picture,
    figure: &Figure,
    index: usize,
    units: Option<[Point; 2]>,
) -> Result<()> {
    let [factor, offset] = units.unwrap_or([[1.0, picture.pixel_aspect], [0.0; 2]]);
    let [min, max] = [[0.0; 2], picture.size].map(|corner| ((Vec2(corner) - offset) / factor).xy());
    for addition in of_picture(figure, index) {
        let is_off = |p: &&Point| (0..2).any(|k| p[k] < min[k] - 1e-6 || p[k] > max[k] + 1e-6);
        if let Some([x, y]) = addition.at.iter().chain(&addition.to).find(is_off) {
            let [left, top, right, bottom] =
                [min[0], min[1], max[0], max[1]].map(|v| v.round() + 0.0);
            return Err(Error::setting(
                format!("{} is at {x},{y}, outside the picture", mention(addition)),
                format!(
                    "give an x from {left} to {right}, and a y from {top} at the top to {bottom}"
                ),
            ));
        }
    }
    Ok(())
}
