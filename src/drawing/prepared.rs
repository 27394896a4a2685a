//! One figure, from its inputs to a drawing.

use std::path::PathBuf;

use super::{Drawing, report_on_outputs, worded};
use crate::error::{Error, Result, Warnings};
use crate::figure::{Chosen, Facet, Figure, Overlay};
use crate::layout::surroundings::{self, Typesetter};
use crate::layout::{self, Arranged, Effort, Layout, Material};
use crate::project::Map;
use crate::text::Fonts;
use crate::{auto, project, render, scene, style};

/// A figure that is read and projected, and can be laid out again and again.
pub(crate) struct Prepared {
    style: style::Style,
    fonts: Fonts,
    /// The maps before they are framed. Only `auto` needs them more than once.
    projected: Option<project::Projected>,
    /// The maps of the last drawing.
    pub maps: Vec<project::Map>,
    pub labels: Vec<scene::Label>,
    #[cfg_attr(not(feature = "editor"), expect(dead_code))]
    pub properties: Vec<String>,
    groups: Vec<String>,
    legend: scene::Legend,
    warnings: Warnings,
    inputs: Vec<PathBuf>,
    /// Its names are in a second language.
    is_translated: bool,
    has_unshared_type: bool,
    facets: Vec<Facet>,
    /// What was chosen for the maps themselves, before they were projected.
    settled: Chosen,
    /// The pictures of the panels before it on a page.
    pub(super) pictures_before: usize,
}

impl Figure {
    pub(crate) fn prepare(&self, lap: &dyn Fn(&str)) -> Result<Prepared> {
        self.validate()?;
        if !self.panels.is_empty() {
            let remedy = "give each panel a figure file of its own, and open that";
            return Err(Error::setting(
                "a page of panels is no single figure",
                remedy,
            ));
        }
        let mut warnings = self
            .origin
            .iter()
            .flat_map(|(_, notes)| notes.clone())
            .collect();
        let mut inputs = Vec::new();

        let mut style = style::load(self.style.as_ref(), &mut inputs, &mut warnings)?;
        style.leader.end = self.ends.unwrap_or(style.leader.end);
        style.set_language(self.lang.as_deref());
        let fonts = Fonts::new(&style.font, &self.font, !self.no_system_fonts)?;
        let facets = scene::facets(self, &fonts)?;
        // A kept layout that cannot be read is refused when it is used.
        let kept = self
            .keep
            .as_ref()
            .and_then(|source| layout::read(source, &mut Warnings::new()).ok());
        let kept = kept
            .and_then(|layout| layout.chosen_for(self))
            .unwrap_or_default()
            .of_the_map();
        let figure = self.in_facets(&facets).with_chosen(&kept)?;
        let scene = scene::gather(&figure, &style, &fonts, &mut warnings)?;
        fonts.suit_language(scene.texts(&figure));
        lap("input");
        let figure = figure.with_chosen(&scene.chosen)?;
        let projected =
            project::flatten(scene.panels, &scene.labels, &figure, &style, &mut warnings)?;
        let settled = if self.keep.is_some() {
            kept
        } else {
            scene.chosen.with_far_insets(projected.has_outlying_points)
        };
        lap("project");
        inputs.extend(scene.linked.into_iter().chain(style.font.files.clone()));
        Ok(Prepared {
            style,
            fonts,
            projected: Some(projected),
            maps: Vec::new(),
            labels: scene.labels,
            properties: scene.properties,
            groups: scene.groups,
            legend: scene.legend,
            warnings,
            inputs,
            is_translated: scene.is_translated,
            has_unshared_type: scene.has_unshared_type,
            facets,
            settled,
            pictures_before: 0,
        })
    }
}

impl Prepared {
    /// A figure with the pictures and the base that it was prepared with.
    fn completed(&self, figure: &Figure) -> Result<Figure> {
        figure.in_facets(&self.facets).with_chosen(&self.settled)
    }

    /// Its maps, before any canvas has shaped them.
    pub(super) fn framed(&self, figure: &Figure) -> Result<Vec<Map>> {
        let figure = self.completed(figure)?;
        let framed = |projected: project::Projected| projected.framed(&figure, None);
        self.projected.clone().map_or(Ok(Vec::new()), framed)
    }

    /// The figure as it is given, with what `auto` chose for a layout that is kept.
    fn arranged(&mut self, figure: &Figure, kept: Option<&Layout>) -> Result<Arranged> {
        let chosen = kept.and_then(|layout| layout.chosen_for(figure));
        let figure = figure.with_chosen(chosen.as_ref().unwrap_or(&Chosen::default()))?;
        let projected = if figure.auto || figure.is_panel {
            self.projected.clone()
        } else {
            self.projected.take()
        };
        if let Some(projected) = projected {
            let aspect = layout::aspect_to_fill(&figure, &self.style, &self.fonts);
            self.maps = projected.framed(&figure, aspect)?;
        }
        // A layout without a score is from version 0.1.0, and keeps the colours that it had there.
        for map in &mut self.maps {
            map.deals_in_input_order = kept.is_some_and(|layout| layout.score.is_none());
        }
        let material = Material {
            figure: &figure,
            style: &self.style,
            fonts: &self.fonts,
            maps: &self.maps,
            labels: &self.labels,
            groups: &self.groups,
            legend: &self.legend,
            kept,
        };
        let mut arranged = layout::arrange(material, Effort::Full)?;
        let smaller_type = arranged.layout.chosen.take();
        arranged.layout.chosen = match (chosen, smaller_type) {
            (Some(chosen), Some(Chosen { text_size, .. })) => Some(Chosen {
                text_size,
                ..chosen
            }),
            (chosen, smaller_type) => chosen.or(smaller_type),
        };
        Ok(arranged)
    }

    /// The best of the figures that `auto` tries, and the fonts that it was set in.
    fn best(&mut self, figure: &Figure) -> Result<Option<(Arranged, Fonts)>> {
        let Some(projected) = &self.projected else {
            return Ok(None);
        };
        let subject = auto::Subject {
            figure,
            style: &self.style,
            fonts: self.fonts.fork().into(),
            projected,
            labels: &self.labels,
            groups: &self.groups,
            legend: &self.legend,
        };
        let (chosen, mut trial) = auto::choose(&subject)?;
        let is_open = figure.overlay.is_none() && trial.maps.iter().any(Map::has_image);
        let overlay = is_open.then_some(Overlay::Plain);
        trial.arranged.layout.chosen = Some(Chosen { overlay, ..chosen });
        self.maps = trial.maps;
        Ok(Some((trial.arranged, trial.fonts)))
    }

    pub fn draw(&mut self, figure: &Figure, lap: &dyn Fn(&str)) -> Result<Drawing> {
        self.draw_keeping(figure, None, lap)
    }

    /// The layout that a figure names, or that of its first language.
    fn layout_to_keep(&self, figure: &Figure, warnings: &mut Warnings) -> Result<Option<Layout>> {
        if let Some(source) = &figure.keep {
            return layout::read(source, warnings).map(Some);
        } else if !self.is_translated {
            return Ok(None);
        }
        let mut first = figure.clone();
        first.lang = None;
        Ok(first.draw().ok().map(|drawing| drawing.layout))
    }

    /// A panel may be given its part of a page's layout, as `kept`.
    pub(super) fn draw_keeping(
        &mut self,
        given: &Figure,
        kept: Option<Layout>,
        lap: &dyn Fn(&str),
    ) -> Result<Drawing> {
        let mut warnings = self.warnings.clone();
        let kept = match kept {
            Some(layout) => Some(layout),
            None => self.layout_to_keep(given, &mut warnings)?,
        };
        // A layout without a score is from version 0.1.0, and has no room for the explanation.
        let mut figure = self.completed(given)?;
        figure.explains_unshared =
            self.has_unshared_type && kept.as_ref().is_none_or(|layout| layout.score.is_some());
        let best = if figure.auto && kept.is_none() {
            self.best(&figure)?
        } else {
            None
        };
        let (arranged, fonts) = match best {
            Some(best) => best,
            None => (self.arranged(&figure, kept.as_ref())?, self.fonts.fork()),
        };
        let Arranged {
            mut sheet,
            mut layout,
            style,
            ..
        } = arranged;
        layout.chosen = layout
            .chosen
            .map(|chosen| chosen.on_the_map_of(&self.settled));
        if let Some(refusal) = arranged.refusal {
            return Err(refusal);
        }
        warnings.extend(arranged.warnings);
        surroundings::add(
            &mut sheet,
            &mut layout,
            Typesetter {
                figure: &figure,
                style: &style,
                fonts: &fonts,
            },
            &mut warnings,
        );
        lap("layout");
        figure.overlay = figure
            .overlay
            .or(layout.chosen.as_ref().and_then(|chosen| chosen.overlay));
        let tree = render::resolve(
            &sheet,
            &layout,
            &figure,
            &style,
            &fonts,
            self.pictures_before,
        )?;

        fonts.report(&mut warnings);
        if !figure.is_panel {
            report_on_outputs(&tree, &figure, &mut warnings);
        }
        Ok(Drawing {
            layout,
            sheet,
            warnings: worded(&mut warnings, given),
            diagnostics: warnings,
            tree,
            figure: given.clone(),
            style_keys: style.keys,
            inputs: [figure.files(), self.inputs.clone()].concat(),
            without_font: [fonts.missing(), fonts.borrowed()].concat(),
        })
    }
}
