//! Where everything in a figure is.
//!
//! A [`Layout`] comes with every [`Drawing`](crate::Drawing), and is what `-o figure.json` writes.

mod attempt;
mod boundary;
mod brief;
mod fitting;
mod inside;
mod page;
mod record;
mod seater;
pub(crate) mod sheet;

pub use record::{Heading, Label, Layout, Leader, Panel, Place, Report, Site, Unlabeled};

use brief::Brief;
use sheet::Sheet;

use crate::error::{Error, Result, Warnings, counted, listed};
use crate::figure::{Arrangement, Figure};
use crate::limits;
use crate::project::Map;
use crate::scene::{self, Omission};
use crate::style::Style;
use crate::text::Fonts;

/// What a layout is made from.
pub(crate) struct Material<'a> {
    pub maps: &'a [Map],
    pub labels: Vec<scene::Label>,
    pub groups: &'a [String],
    /// Is told when a stage ends, since those before the layout are run again for each size that it tries.
    pub lap: &'a dyn Fn(&str),
}

pub(crate) fn arrange(
    material: Material,
    figure: &Figure,
    style: &Style,
    fonts: &Fonts,
    warnings: &mut Warnings,
) -> Result<(Sheet, Layout)> {
    let Material { maps, mut labels, groups, lap } = material;
    let between =
        figure.layout.map_or(maps.len() == 2 && figure.sides.is_none(), |layout| layout == Arrangement::Between);
    if between && maps.len() != 2 {
        return Err(Error::setting(
            format!("--layout between needs two pictures, not {}", maps.len()),
            "use --layout series",
        ));
    }
    if between && figure.sides.is_some() {
        warnings.push("--sides has no effect on a column between two pictures".into());
    }
    scene::shortlist(&mut labels, maps.iter().flat_map(|map| &map.items));
    let wanted = scene::by_priority(&labels);
    limits::LABELS.check(wanted.len())?;
    let brief = Brief::new(figure, style, fonts, &labels, groups, between, lap);
    let (mut sheet, omitted) = fitting::fit(&brief, maps, wanted, warnings)?;

    omitted.iter().for_each(|&label| labels[label].omitted = Some(Omission::NoRoom));
    let names =
        |reason: Omission| labels.iter().filter(move |label| label.omitted == Some(reason)).map(|label| &label.text);
    let no_room = format!(
        "no room for {}: {}",
        counted(omitted.len(), "label"),
        listed(omitted.iter().map(|&label| &labels[label].text), 5)
    );
    let remedy = "give a larger --size or more --sides, or choose fewer with --top";
    match (figure.strict, omitted.is_empty()) {
        (true, false) => return Err(Error::layout(no_room, remedy)),
        (true, true) if names(Omission::Untitled).next().is_some() => {
            return Err(Error::layout(
                format!("no title for {}", listed(names(Omission::Untitled), 8)),
                "give these parts a <title>",
            ));
        }
        (false, false) => warnings.push(format!("{no_room}; {remedy}")),
        _ => {}
    }
    let layout = record::record(&mut sheet, &labels);
    if layout.report.crossings > 0 {
        let count = counted(layout.report.crossings, "crossing");
        warnings.push(format!(
            "the leaders have {count}, the fewest that was found for labels that are shared, grouped, ordered or held"
        ));
    }
    Ok((sheet, layout))
}
