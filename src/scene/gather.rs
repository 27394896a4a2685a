//! Reads a figure's layers and pictures into panels.

use std::collections::BTreeSet;

use super::items::Chooser;
use super::theme::{self, Themed};
use super::{Item, Label, Panel, Role, Scene, Stratum, additions, base, ordering};
use crate::error::{Error, Result, Warning, WarningKind, Warnings, counted, listed, suggestion};
use crate::figure::{Coords, Figure, Fit, Layer, Tint, in_words};
use crate::input::join::Wanted;
use crate::input::world::gazetteer;
use crate::input::{self, Crs, Outline, Picture, Reading, Source, View, caseless, tidy, world};
use crate::limits;
use crate::style::{Style, primary_language};
use crate::text::{Fonts, has_markup};

/// The properties that an editor offers are those of so many features.
const PROPERTIES_FROM: usize = 20;

struct Gatherer<'a> {
    figure: &'a Figure,
    fonts: &'a Fonts,
    chooser: Chooser<'a>,
    /// What the SVGs among the files hold.
    drawings: Vec<Outline>,
    linked: Vec<std::path::PathBuf>,
    properties: BTreeSet<String>,
    /// For each joined table, the keys of the rows that match no feature of any layer so far.
    unmatched: Vec<(String, Vec<String>)>,
    warnings: &'a mut Warnings,
}

pub(crate) fn gather(
    figure: &Figure,
    style: &Style,
    fonts: &Fonts,
    warnings: &mut Warnings,
) -> Result<Scene> {
    let pictures = figure.input.len().max(1);
    check_counts(figure, pictures)?;
    additions::validate(figure)?;
    let mut gatherer = Gatherer {
        figure,
        fonts,
        chooser: Chooser::new(figure, style),
        drawings: Vec::new(),
        linked: Vec::new(),
        properties: BTreeSet::new(),
        unmatched: Vec::new(),
        warnings,
    };
    let image = |panel: usize| figure.image.get(panel).or(figure.image.first());

    // Bases and obstacles lie under every picture.
    let mut below = Vec::new();
    for (sources, role) in [
        (&figure.base, Role::Base),
        (&figure.obstacle, Role::Obstacle),
    ] {
        for source in sources
            .iter()
            .filter(|source| role != Role::Base || base::built_in(source).is_none())
        {
            let layer = Layer::new(source.clone()).unlabeled(true);
            let (stratum, _) = gatherer.stratum(&layer, role, 0, image(0))?;
            below.push(stratum);
        }
    }
    let mut panels: Vec<Panel> = std::iter::repeat_n(below, pictures)
        .map(|strata| Panel {
            strata,
            ..Panel::default()
        })
        .collect();

    // Each input is a picture of its own.
    let mut units = Vec::new();
    for (index, (panel, input)) in panels.iter_mut().zip(&figure.input).enumerate() {
        gatherer.chooser.picture = index;
        let layer = figure.layer_of(input);
        let (mut stratum, picture) = gatherer.stratum(&layer, Role::Subject, 0, image(index))?;
        let added = additions::features(figure, index, stratum.units);
        let is_on_a_picture = picture.is_some() || image(index).is_some();
        stratum
            .items
            .extend(gatherer.chooser.added(added, &layer, is_on_a_picture)?);
        units.push(stratum.units);
        panel.pixel_aspect = stratum.pixel_aspect;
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
    gatherer.chooser.picture = 0;

    // Further layers lie over every picture, and images under them.
    for (index, layer) in figure.layers.iter().enumerate() {
        let (stratum, _) = gatherer.stratum(layer, Role::Subject, index + 1, image(0))?;
        for panel in panels.iter_mut() {
            panel.strata.push(stratum.clone());
        }
    }
    for (index, (panel, image)) in panels
        .iter_mut()
        .zip(figure.image.iter().cycle())
        .enumerate()
    {
        let (picture, drawing) = input::read_picture(
            image,
            Reading {
                hide: &figure.hide,
                window: figure.window_of(index),
                language: figure.lang.as_deref(),
                ..Reading::new(fonts)
            },
            gatherer.warnings,
        )?;
        panel.picture = Some(picture);
        gatherer.drawings.extend(drawing);
    }

    for (index, (panel, units)) in panels.iter().zip(units).enumerate() {
        let Some(picture) = &panel.picture else {
            continue;
        };
        if panel
            .strata
            .iter()
            .all(|stratum| stratum.crs == Crs::Pixel && stratum.canvas.is_none())
        {
            additions::require_on(picture, figure, index, units)?;
        }
        report_calibration(
            picture,
            figure,
            image(index).unwrap_or(&figure.input[index]),
            gatherer.warnings,
        );
    }

    // Tell of what was asked in vain.
    require_groups(figure, &gatherer.drawings)?;
    require_language(figure, style, &gatherer.drawings)?;
    report_rules(figure, gatherer.warnings);
    gatherer.report_unmatched();

    // Add the built-in base, and colour the items by their data.
    let (kind, chosen) = base::choose(&panels, figure, gatherer.warnings);
    if kind != world::Kind::None {
        let with_borders = kind == world::Kind::Countries;
        let stratum = base::stratum(
            with_borders,
            &mut gatherer.chooser,
            style,
            Reading::new(fonts),
            gatherer.warnings,
        )?;
        let copies = std::iter::repeat_n(stratum, panels.len());
        for (panel, stratum) in panels.iter_mut().zip(copies) {
            panel.strata.insert(0, stratum);
            panel.has_sea = true;
        }
    }
    let over_picture = panels.iter().all(|panel| panel.picture.is_some());
    let mut items: Vec<&mut Item> = panels
        .iter_mut()
        .flat_map(|panel| &mut panel.strata)
        .flat_map(|stratum| &mut stratum.items)
        .collect();
    let themed = Themed {
        items: &mut items,
        data: &gatherer.chooser.data,
        style,
        over_picture,
    };
    let legend = theme::apply(themed, &gatherer.chooser.themes, gatherer.warnings)?;
    let has_picture = panels.iter().any(|panel| panel.picture.is_some());
    figure.with_chosen(&chosen)?.report_unused(
        panels.len(),
        has_picture,
        !gatherer.drawings.is_empty(),
        panels
            .iter()
            .flat_map(|panel| &panel.picture)
            .any(Picture::is_image),
        !legend.sections.is_empty(),
        gatherer.warnings,
    );

    // With the labels known, their sites can be set.
    let (mut labels, groups) = gatherer.chooser.roster.finish(gatherer.warnings)?;
    for (index, panel) in panels.iter_mut().enumerate() {
        align_strata(panel, index, &labels, figure, gatherer.warnings);
    }
    let has_unshared_type = restyle_unshared(&mut labels, &panels, figure, style);
    let labels = ordering::by_place(&mut panels, labels);
    let linked = panels
        .iter()
        .flat_map(|panel| &panel.picture)
        .flat_map(|picture| picture.linked.clone())
        .chain(gatherer.linked)
        .collect();
    let scene = Scene {
        panels,
        labels,
        groups,
        legend,
        linked,
        is_translated: gatherer
            .drawings
            .iter()
            .any(|drawing| drawing.is_translated),
        has_unshared_type,
        chosen,
        properties: gatherer.properties.into_iter().collect(),
    };
    report_tags(&scene, figure, warnings);
    Ok(scene)
}

/// Gives the strata of a panel their sites, and the coordinates of its picture.
fn align_strata(
    panel: &mut Panel,
    index: usize,
    labels: &[Label],
    figure: &Figure,
    warnings: &mut Warnings,
) {
    if let Some(picture) = &panel.picture {
        panel.pixel_aspect = Some(picture.pixel_aspect);
    }
    for stratum in &mut panel.strata {
        stratum.set_sites(labels, index);
        if let Some(picture) = &panel.picture {
            stratum.fit_to(picture, warnings);
            let tinted = stratum
                .items
                .iter_mut()
                .filter(|item| item.role == Role::Subject && item.shape.points.is_empty());
            for item in tinted {
                item.hidden |= figure.tint == Some(Tint::None);
            }
        }
        stratum.stretch(panel.pixel_aspect.unwrap_or(1.0));
    }
}

/// Tells whether that changed the type of any label that shows. It is used only where a line in
/// English may explain it.
fn restyle_unshared(
    labels: &mut [Label],
    panels: &[Panel],
    figure: &Figure,
    style: &Style,
) -> bool {
    let is_english = figure
        .lang
        .as_ref()
        .is_none_or(|code| code.to_lowercase().starts_with("en"));
    if !is_english || !figure.facets.is_empty() || figure.legend.as_deref() == Some("none") {
        return false;
    }
    let in_panel: Vec<BTreeSet<usize>> = panels.iter().map(labels_of).collect();
    let mut has_changed = false;
    for (index, label) in labels.iter_mut().enumerate() {
        let showing = in_panel.iter().filter(|shown| shown.contains(&index));
        let is_unshared = (1..panels.len()).contains(&showing.count());
        if is_unshared && !label.stands_on_its_site {
            let look = style.unshared.restyled(label.look);
            has_changed |= look != label.look && look.color.is_visible() && label.omitted.is_none();
            label.look = look;
        }
    }
    has_changed
}

/// Says what size of pixel a scale rests on, where that was not given.
fn report_calibration(
    picture: &Picture,
    figure: &Figure,
    source: &Source,
    warnings: &mut Warnings,
) {
    let is_used =
        figure.pixel_size.is_empty() && (figure.scale_bar || figure.fit == Some(Fit::True));
    if let Some(calibration) = picture.calibration.filter(|_| is_used) {
        let cause = format!(
            "a pixel is {} wide, by its {} metadata",
            in_words(calibration.metres),
            calibration.source
        );
        let warning =
            Warning::new(WarningKind::Guess, cause).with_remedy("--pixel-size gives another width");
        warnings.push(warning.in_file(source));
    }
}

fn report_tags(scene: &Scene, figure: &Figure, warnings: &mut Warnings) {
    if let Some(tagged) = scene
        .texts(figure)
        .find(|text| !figure.markup && has_markup(text))
    {
        warnings.push(
            Warning::new(
                WarningKind::Data,
                format!("some texts hold tags, which are set as they stand: {tagged}"),
            )
            .with_remedy("--markup obeys them"),
        );
    }
}

/// What a layer's file holds, with the columns of its joined tables. It is in the `picture` of that index.
pub(crate) fn read(
    figure: &Figure,
    layer: &Layer,
    (picture, image): (usize, Option<&Source>),
    fonts: &Fonts,
    warnings: &mut Warnings,
) -> Result<input::Layer> {
    let reading = Reading {
        parts: &figure.parts,
        hide: &figure.hide,
        label: layer.label.as_deref(),
        joined_on: layer
            .join
            .first()
            .map(|_| layer.on.first().map(String::as_str)),
        table: layer.table.as_deref(),
        columns: layer.columns.as_ref().map(|columns| columns.0.as_str()),
        image,
        window: figure.window_of(picture),
        takes_image_as_picture: image.is_none()
            && (figure.may_be_bare || !figure.add.is_empty())
            && figure.input.contains(&layer.input),
        language: figure.lang.as_deref(),
        ..Reading::new(fonts)
    };
    if layer.on.len() > layer.join.len() {
        return Err(Error::setting(
            "--on has no table to match",
            "give --join FILE for each --on",
        ));
    }
    let mut read = input::read(&layer.input, reading, warnings)?;
    let value = figure
        .facets
        .get(picture)
        .and_then(|facet| facet.value.as_deref());
    let facet = figure
        .facet
        .as_deref()
        .filter(|_| figure.input.contains(&layer.input) && !layer.unlabeled);
    let wanted = Wanted {
        filters: &layer.filters,
        facet: facet.map(|key| (key, value)),
        view: View::new(figure.bbox.map(|bbox| bbox.0), &read.features),
    };
    for (index, table) in layer
        .join
        .iter()
        .enumerate()
        .filter(|_| !read.features.is_empty())
        .collect::<Vec<_>>()
    {
        let on = layer
            .on
            .get(index)
            .or(layer.on.first().filter(|_| layer.on.len() == 1));
        let sheet = reading.table.filter(|_| read.tables.is_empty());
        let joined = input::join::join(
            &mut read.features,
            table,
            on.map(String::as_str),
            wanted,
            Reading {
                table: sheet,
                ..reading
            },
            warnings,
        )?;
        read.unmatched.push(joined.unmatched);
        read.facets.extend(joined.facets.unwrap_or_default());
    }
    if let Some((key, Some(value))) = wanted.facet.filter(|_| read.facets.is_empty()) {
        let lacking = read
            .features
            .iter()
            .filter(|feature| feature.text(key).is_none())
            .count();
        if lacking > 0 {
            let cause = format!(
                "left out {} without a value in `{key}`",
                counted(lacking, "feature")
            );
            warnings.push(Warning::new(WarningKind::LeftOut, cause).in_file(&layer.input));
        }
        read.features
            .retain(|feature| feature.text(key).as_deref() == Some(value));
    }
    if layer.columns.is_some() && !read.has_settled_numbers {
        warnings.push(
            Warning::new(
                WarningKind::Unused,
                "--columns has no effect, since the file is no table",
            )
            .in_file(&layer.input),
        );
    }
    if layer.table.is_some() && read.tables.is_empty() && layer.join.is_empty() {
        warnings.push(
            Warning::new(
                WarningKind::Unused,
                "--table has no effect, since the file has no tables to choose from",
            )
            .in_file(&layer.input),
        );
    }
    Ok(read)
}

fn check_counts(figure: &Figure, pictures: usize) -> Result<()> {
    limits::PICTURES.check(pictures)?;
    if figure.input.is_empty() && figure.layers.is_empty() {
        return Err(Error::setting(
            "nothing to draw: the figure has no input",
            "add a line like input = \"places.geojson\"",
        ));
    }
    let for_each = |count: usize| if pictures > 1 { count } else { 0 };
    for (flag, count) in [
        ("--window", for_each(figure.window.len())),
        ("--image", figure.image.len()),
        ("--caption", figure.caption.len()),
        ("--pixel-size", for_each(figure.pixel_size.len())),
    ] {
        let serves_all = count == 1 && flag != "--caption";
        if count != 0 && count != pictures && !serves_all {
            let cause = format!(
                "got {} for {}",
                counted(count, flag),
                counted(pictures, "picture")
            );
            return Err(Error::setting(
                cause,
                format!("give {flag} once for each picture"),
            ));
        }
    }
    Ok(())
}

/// A drawing may be in any language. Else only those will do that there are words or names in.
fn require_language(figure: &Figure, style: &Style, drawings: &[Outline]) -> Result<()> {
    let language = primary_language(figure.lang.as_deref());
    let known = || gazetteer::LANGUAGES.split(' ');
    if !drawings.is_empty() || style.words.are_known || known().any(|code| code == language) {
        return Ok(());
    }
    let remedy = format!(
        "give --lang one of {}; or give the legend's words with --legend-words, or under [words] in a style",
        listed(known(), 40)
    );
    Err(Error::setting(
        format!("there are no words in the language `{language}`"),
        remedy,
    ))
}

/// A rule for a layer that the figure does not have is a slip.
fn report_rules(figure: &Figure, warnings: &mut Warnings) {
    let files = figure
        .input
        .iter()
        .chain(&figure.base)
        .chain(&figure.obstacle)
        .map(Source::stem);
    let names: Vec<String> = files
        .chain(figure.layers.iter().map(Layer::called))
        .chain([Layer::BASE.into()])
        .collect();
    for name in figure.rules.iter().flat_map(|rule| &rule.layer) {
        if !names.iter().any(|known| caseless(known) == caseless(name)) {
            let warning = Warning::new(
                WarningKind::Unused,
                format!("a rule has no effect, since no layer is called `{name}`"),
            );
            warnings.push(warning.with_remedy(suggestion(name, names.iter().map(String::as_str))));
        }
    }
}

/// Each group that was asked for must be in some drawing.
fn require_groups(figure: &Figure, drawings: &[Outline]) -> Result<()> {
    let is_lacking = |name: &&String| {
        !drawings.is_empty() && !drawings.iter().any(|drawing| drawing.found.contains(name))
    };
    let Some(name) = figure.parts.iter().chain(&figure.hide).find(is_lacking) else {
        return Ok(());
    };
    let known = drawings
        .iter()
        .flat_map(|drawing| &drawing.groups)
        .map(|(_, name)| name.as_str());
    let remedy = format!(
        "{}; `outlabel inspect FILE` lists the groups",
        suggestion(name, known)
    );
    let error = Error::input(format!("no group has the id `{name}`"), remedy);
    Err(if let [input] = &figure.input[..] {
        error.in_file(input)
    } else {
        error
    })
}

fn labels_of(panel: &Panel) -> BTreeSet<usize> {
    panel
        .strata
        .iter()
        .flat_map(|stratum| &stratum.items)
        .filter_map(|item| item.label)
        .collect()
}

impl Gatherer<'_> {
    fn report_unmatched(&mut self) {
        for (table, keys) in self.unmatched.iter().filter(|(_, keys)| !keys.is_empty()) {
            let count = counted(keys.len(), "row");
            self.warnings.push(
                Warning::new(
                    WarningKind::Data,
                    format!("no feature matches {count}: {}", listed(keys, 6)),
                )
                .in_file(table),
            );
        }
    }

    fn stratum(
        &mut self,
        layer: &Layer,
        role: Role,
        number: usize,
        image: Option<&Source>,
    ) -> Result<(Stratum, Option<Picture>)> {
        let read = read(
            self.figure,
            layer,
            (self.chooser.picture, image),
            self.fonts,
            self.warnings,
        )?;
        let units = read.drawing.as_ref().map(|drawing| drawing.units);
        self.drawings.extend(read.drawing);
        self.linked.extend(read.linked);
        if role == Role::Subject && number == 0 && units.is_none() {
            self.properties.extend(super::properties::keys(
                &read.features[..read.features.len().min(PROPERTIES_FROM)],
            ));
        }
        for (table, keys) in layer.join.iter().zip(read.unmatched) {
            self.note_unmatched(table.to_string(), keys);
        }
        if self.figure.input.len() < 2
            && self.figure.image.is_empty()
            && self.figure.layers.is_empty()
            && role == Role::Subject
        {
            require_groups(self.figure, &self.drawings)?;
        }

        // A layer without features is an error, unless it is only background.
        let is_bare_picture =
            read.picture.is_some() && (self.figure.may_be_bare || !self.figure.add.is_empty());
        if read.features.is_empty() && !is_bare_picture {
            let empty = match units {
                Some(_) => Error::input(
                    "nothing to draw: no part of this SVG has a name",
                    "name its parts with --add 'TEXT@X,Y' or in an editor, or give them a <title>; `outlabel inspect FILE` shows what it holds",
                ),
                None => Error::input(
                    "nothing to draw: there is no feature with geometry",
                    "check the step that wrote the file",
                ),
            };
            if role == Role::Subject {
                return Err(empty.in_file(&layer.input));
            }
            self.warnings.push(
                Warning::new(WarningKind::Data, "this layer has no feature with geometry")
                    .in_file(&layer.input),
            );
        }

        // Make its items, and settle its coordinates.
        let mut items = Vec::new();
        if !read.features.is_empty() || !is_bare_picture {
            items = self
                .chooser
                .items(read.features, layer, role, number, self.warnings)
                .map_err(|error| error.in_file(&layer.input))?;
        }
        let crs = match layer.coords.or(self.figure.coords) {
            Some(Coords::LonLat) if role == Role::Subject || read.crs == Crs::Undeclared => {
                Crs::LonLat
            }
            Some(Coords::Plane) => Crs::Plane,
            Some(Coords::Pixel) => Crs::Pixel,
            _ if image.is_some() => Crs::Pixel,
            _ => read.crs,
        };
        Ok((
            Stratum {
                source: layer.input.to_string(),
                crs,
                role,
                items,
                canvas: read.canvas,
                pixel_aspect: read.pixel_aspect,
                units,
            },
            read.picture,
        ))
    }

    /// A row is of use if any picture has its feature.
    fn note_unmatched(&mut self, table: String, keys: Vec<String>) {
        match self.unmatched.iter_mut().find(|(known, _)| *known == table) {
            Some((_, so_far)) => {
                let keys: BTreeSet<String> = keys.into_iter().collect();
                so_far.retain(|key| keys.contains(key));
            }
            None => self.unmatched.push((table, keys)),
        }
    }

    fn require_shared(&self, panels: &[Panel]) -> Result<()> {
        let each: Vec<BTreeSet<usize>> = panels.iter().map(labels_of).collect();
        let distinct: BTreeSet<&usize> = each.iter().flatten().collect();
        if panels.len() == 1
            || !self.figure.facets.is_empty()
            || distinct.len() < each.iter().map(BTreeSet::len).sum()
        {
            return Ok(());
        }
        let first = |labels: &BTreeSet<usize>| {
            labels.first().map_or("none".into(), |&label| {
                format!("{:?}", self.chooser.roster.name(label))
            })
        };
        let cause = format!(
            "the pictures share no label; their first labels are {}",
            each.iter().map(first).collect::<Vec<_>>().join(" and ")
        );
        Err(Error::input(
            cause,
            "name a property that they have in common with --key or --label",
        ))
    }
}
