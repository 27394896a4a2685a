//! The pipeline from a figure to its files.

use std::path::{Path, PathBuf};

use crate::error::{Error, Result, Warnings, listed, printable};
use crate::figure::{Chosen, Figure};
use crate::files::{Claims, Outputs};
use crate::keyword::keywords;
use crate::layout::sheet::Sheet;
use crate::layout::{self, Arranged, Effort, Layout, Material};
use crate::render::{self, Raster, Svg};
use crate::text::Fonts;
use crate::{auto, limits, parallel, project, scene, style};

keywords! {
    /// A kind of output file.
    #[non_exhaustive]
    pub enum Format {
        /// Vector graphics, with the fonts that they need.
        Svg = "svg",
        /// Pixels.
        Png = "png",
        /// One page, with selectable text.
        Pdf = "pdf",
        /// The layout.
        Json = "json",
        /// One interactive page, which needs no other file.
        Html = "html",
    }
}

impl Format {
    /// The format that a file's ending asks for.
    pub fn of(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let format = path
            .extension()
            .and_then(|ending| ending.to_str()?.parse().ok());
        format.ok_or_else(|| {
            Error::setting(
                "the ending names no output format",
                "end it in .svg, .png, .pdf, .html or .json",
            )
            .in_file(path.display())
        })
    }
}

/// A figure that is laid out, and can be written in any format.
pub struct Drawing {
    layout: Layout,
    pub(crate) sheet: Sheet,
    warnings: Warnings,
    svg: Svg,
    scale: f64,
    outline_text: bool,
    /// The files that it was made from, which it will not write over.
    inputs: Vec<PathBuf>,
    /// Characters that no font had.
    pub(crate) missing: Vec<char>,
}

/// A figure that is read and projected, and can be laid out again and again.
pub(crate) struct Prepared {
    style: style::Style,
    fonts: Fonts,
    /// The maps before they are framed. Only `auto` needs them more than once.
    projected: Option<project::Projected>,
    /// The maps of the last drawing.
    pub maps: Vec<project::Map>,
    pub labels: Vec<scene::Label>,
    groups: Vec<String>,
    legend: scene::Legend,
    warnings: Warnings,
    inputs: Vec<PathBuf>,
}

impl Figure {
    /// Reads the inputs and lays the figure out. The same inputs always give the same drawing.
    pub fn draw(&self) -> Result<Drawing> {
        self.draw_in_laps(&|_| ())
    }

    /// What the inputs hold and what would be guessed about them, as text for people.
    pub fn inspect(&self) -> Result<String> {
        let mut report = String::new();
        for input in &self.input {
            // Standard input can be read only once.
            let (input, mut warnings) = (input.in_memory_if_piped()?, Warnings::new());
            let style = style::load(self.style.as_ref(), &mut Vec::new(), &mut warnings)?;
            let fonts = Fonts::new(&style.font, &self.font, !self.no_system_fonts)?;
            let mut sections = scene::inspect(self, &input, &style, &fonts, &mut warnings)?;
            let (figure, mut all) = (self.clone().inputs([input]), Warnings::new());
            let scene = scene::gather(&figure, &style, &fonts, &mut all);
            match scene.and_then(|scene| {
                let projected =
                    project::flatten(scene.panels, &scene.labels, &figure, &style, &mut all)?;
                projected.framed(&figure, None)
            }) {
                Ok(maps) => sections.extend([
                    (
                        "projection",
                        maps[0]
                            .projection
                            .iter()
                            .map(|definition| crate::input::crs::title(definition))
                            .collect(),
                    ),
                    ("notes", all),
                ]),
                Err(error) => sections.extend([
                    ("notes", warnings),
                    ("fault", error.to_string().lines().map(Into::into).collect()),
                ]),
            }
            for (heading, lines) in sections {
                for (line, heading) in lines
                    .iter()
                    .filter(|line| !line.is_empty())
                    .zip(std::iter::once(heading).chain(std::iter::repeat("")))
                {
                    report += &format!("{heading:13}{line}\n");
                }
            }
        }
        Ok(report)
    }

    /// For the benchmarks and the command, and no part of the interface: `lap` is told each stage as it ends.
    #[doc(hidden)]
    pub fn draw_in_laps(&self, lap: &dyn Fn(&str)) -> Result<Drawing> {
        self.prepare(lap)
            .and_then(|mut prepared| prepared.draw(self, lap))
            .map_err(|error| self.blamed(error))
    }

    pub(crate) fn blamed(&self, error: Error) -> Error {
        match &self.origin {
            Some((file, _)) => error.in_file(file.display()),
            None => error,
        }
    }

    pub(crate) fn prepare(&self, lap: &dyn Fn(&str)) -> Result<Prepared> {
        if self.scale.is_some() && self.dpi.is_some() {
            return Err(Error::setting(
                "--scale and --dpi both set the resolution",
                "give one of them",
            ));
        }
        if self.leader == Some(crate::solve::LeaderKind::Pd) {
            let remedy = "use do leaders, which run parallel to the side first where they must";
            return Err(Error::setting("figures have no pd leaders", remedy));
        }
        let scale = self.resolution();
        if !(0.01..=100.0).contains(&scale) {
            return Err(Error::setting(
                format!("the scale is {scale}"),
                "give --scale a factor from 0.01 to 100, or --dpi from 1 to 9600",
            ));
        }
        let texts = self.title.iter().chain(&self.note).chain(&self.caption);
        texts
            .map(|text| text.chars().count())
            .try_for_each(|count| limits::LABEL_CHARACTERS.check(count))?;
        let mut warnings = self
            .origin
            .iter()
            .flat_map(|(_, notes)| notes.clone())
            .collect();
        let mut inputs = Vec::new();

        let mut style = style::load(self.style.as_ref(), &mut inputs, &mut warnings)?;
        style.leader.end = self.ends.unwrap_or(style.leader.end);
        let fonts = Fonts::new(&style.font, &self.font, !self.no_system_fonts)?;
        let scene = scene::gather(self, &style, &fonts, &mut warnings)?;
        lap("input");
        let projected = project::flatten(scene.panels, &scene.labels, self, &style, &mut warnings)?;
        lap("project");
        inputs.extend(scene.linked.into_iter().chain(style.font.files.clone()));
        Ok(Prepared {
            style,
            fonts,
            projected: Some(projected),
            maps: Vec::new(),
            labels: scene.labels,
            groups: scene.groups,
            legend: scene.legend,
            warnings,
            inputs,
        })
    }
}

impl Prepared {
    /// The figure as it is given, with what `auto` chose for a layout that is kept.
    fn arranged(&mut self, figure: &Figure, kept: Option<&Layout>) -> Result<Arranged> {
        let chosen = kept.and_then(|layout| layout.chosen_for(figure));
        let figure = figure.with_chosen(chosen.as_ref().unwrap_or(&Chosen::default()))?;
        let projected = if figure.auto {
            self.projected.clone()
        } else {
            self.projected.take()
        };
        if let Some(projected) = projected {
            let aspect = layout::aspect_to_fill(&figure, &self.style, &self.fonts);
            self.maps = projected.framed(&figure, aspect)?;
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
        arranged.layout.chosen = chosen.or(arranged.layout.chosen);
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
        trial.arranged.layout.chosen = Some(chosen);
        self.maps = trial.maps;
        Ok(Some((trial.arranged, trial.fonts)))
    }

    pub fn draw(&mut self, figure: &Figure, lap: &dyn Fn(&str)) -> Result<Drawing> {
        let mut warnings = self.warnings.clone();
        let kept = figure
            .keep
            .as_ref()
            .map(|source| layout::read(source, &mut warnings))
            .transpose()?;
        let best = if figure.auto && kept.is_none() {
            self.best(figure)?
        } else {
            None
        };
        let (arranged, fonts) = match best {
            Some(best) => best,
            None => (self.arranged(figure, kept.as_ref())?, self.fonts.fork()),
        };
        let Arranged {
            sheet,
            layout,
            style,
            ..
        } = arranged;
        if let Some(refusal) = arranged.refusal {
            return Err(refusal);
        }
        warnings.extend(arranged.warnings);
        lap("layout");
        let svg = render::svg(&sheet, &layout, &style, &fonts)?;

        fonts.report(&mut warnings);
        let uncarried = if figure.outline_text {
            Vec::new()
        } else {
            svg.uncarried()
        };
        if !uncarried.is_empty() {
            let families = listed(uncarried, 4);
            warnings.push(format!(
                "an SVG cannot carry {families}; readers need it installed, or give --outline-text"
            ));
        }
        // The pictures of a comparison may each have had the same to say.
        let mut said = std::collections::HashSet::new();
        warnings.retain(|warning| said.insert(warning.clone()));
        // Names come from files, and must not move the cursor of a terminal.
        warnings
            .iter_mut()
            .for_each(|warning| *warning = printable(warning));
        let (missing, outline_text) = (fonts.missing(), figure.outline_text);
        Ok(Drawing {
            layout,
            sheet,
            warnings,
            svg,
            scale: figure.resolution(),
            outline_text,
            inputs: [figure.files(), self.inputs.clone()].concat(),
            missing,
        })
    }
}

impl Drawing {
    /// Where everything is.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// What was guessed, left out or could not be had, in words for users.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The contents of a file in this format.
    pub fn encode(&self, format: Format) -> Result<Vec<u8>> {
        match format {
            Format::Svg if self.outline_text => self.svg.outlined().map(Into::into),
            Format::Svg => Ok(self.svg.whole().into()),
            Format::Png => self.raster()?.png(self.scale, None),
            Format::Pdf => render::pdf(&self.svg),
            Format::Html => Ok(render::page(&self.svg.whole(), &self.sheet).into()),
            Format::Json => {
                Ok((serde_json::to_string(&self.layout).unwrap_or_default() + "\n").into())
            }
        }
    }

    /// Writes a file for each path, in the format that its ending names.
    ///
    /// Existing files are replaced only once all are ready, and never if they are inputs of the figure.
    pub fn save(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<()> {
        self.outputs(paths)?.write()
    }

    /// For the command, and no part of the interface: what [`Self::save`] would write.
    #[doc(hidden)]
    pub fn outputs(&self, paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Outputs> {
        let paths: Vec<PathBuf> = paths.into_iter().map(|path| path.as_ref().into()).collect();
        self.refuse_inputs(&paths)?;
        let encoded = |path: &PathBuf| Ok((path.clone(), self.encode(Format::of(path)?)?));
        parallel::map(&paths, 2, encoded)
            .into_iter()
            .collect::<Result<_>>()
            .map(Outputs)
    }

    /// The files that it was made from.
    pub fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    pub(crate) fn refuse_inputs(&self, outputs: &[PathBuf]) -> Result<()> {
        let (mut claims, alone) = (Claims::default(), Path::new(""));
        claims.read(&self.inputs, alone);
        outputs
            .iter()
            .try_for_each(|output| claims.write(output, alone))
    }

    pub(crate) fn raster(&self) -> Result<Raster> {
        Raster::of(&self.svg, self.sheet.size, self.scale)
    }
}

impl std::fmt::Debug for Drawing {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Drawing")
            .field("layout", &self.layout)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}
