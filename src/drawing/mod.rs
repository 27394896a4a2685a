//! The pipeline from a figure to its files.

mod panels;
mod prepared;

use std::path::{Path, PathBuf};

pub(crate) use prepared::Prepared;

use crate::error::{Error, Result, Spelling, Warning, WarningKind, Warnings, listed};
use crate::figure::{Figure, PX_PER_INCH, Unit};
use crate::files::{Claims, Outputs};
use crate::input::Source;
use crate::keyword::keywords;
use crate::layout::Layout;
use crate::layout::sheet::Sheet;
use crate::render::{self, Lettering, Raster, Tree};
use crate::text::Fonts;
use crate::{parallel, project, scene, style};

/// The pixels per inch that publishers ask of images.
const PRINT_RESOLUTION: f64 = 300.0;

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
        /// Pixels on white, packed with LZW.
        Tiff = "tiff" | "tif",
        /// Pixels on white, as a photograph is packed.
        Jpeg = "jpeg" | "jpg",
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
                "end it in .svg, .png, .pdf, .tif, .jpg, .html or .json",
            )
            .in_file(path.display())
        })
    }
}

/// A figure that is laid out, and can be written in any format.
pub struct Drawing {
    layout: Layout,
    pub(crate) sheet: Sheet,
    diagnostics: Warnings,
    /// The same as text.
    warnings: Vec<String>,
    tree: Tree,
    pub(crate) figure: Figure,
    pub(crate) style_keys: style::Keys,
    /// The files that it was made from, which it will not write over.
    inputs: Vec<PathBuf>,
    /// Characters that no font had, or only one of the system.
    pub(crate) without_font: Vec<char>,
}

impl Figure {
    /// Reads the inputs and lays the figure out. The same inputs always give the same drawing.
    pub fn draw(&self) -> Result<Drawing> {
        self.draw_in_laps(&|_| ())
    }

    /// What the inputs hold and what would be guessed about them, as text for people.
    pub fn inspect(&self) -> Result<String> {
        self.inspect_for(Spelling::default())
    }

    /// The same, with options named as users of an interface know them.
    pub fn inspect_for(&self, spelling: Spelling) -> Result<String> {
        let mut report = String::new();
        for input in &self.input {
            // Standard input can be read only once.
            for (heading, lines) in self.sections(input.in_memory_if_piped()?, spelling)? {
                let headings = std::iter::once(heading).chain(std::iter::repeat(""));
                for (line, heading) in lines.iter().filter(|line| !line.is_empty()).zip(headings) {
                    report += &format!("{heading:13}{line}\n");
                }
            }
        }
        Ok(report)
    }

    /// The lines about one input, under their headings.
    fn sections(
        &self,
        input: Source,
        spelling: Spelling,
    ) -> Result<Vec<(&'static str, Vec<String>)>> {
        let as_lines = |warnings: Warnings| {
            warnings
                .into_iter()
                .map(|warning| warning.spelled(spelling).to_string())
                .collect()
        };

        // What the file holds.
        let mut of_reading = Warnings::new();
        let style = style::load(self.style.as_ref(), &mut Vec::new(), &mut of_reading)?;
        let fonts = Fonts::new(&style.font, &self.font, !self.no_system_fonts)?;
        let mut sections = scene::inspect(self, &input, &style, &fonts, &mut of_reading)?;

        // What would become of it.
        let figure = self.clone().inputs([input]);
        let mut of_drawing = Warnings::new();
        let maps = scene::gather(&figure, &style, &fonts, &mut of_drawing)
            .and_then(|scene| {
                project::flatten(
                    scene.panels,
                    &scene.labels,
                    &figure,
                    &style,
                    &mut of_drawing,
                )
            })
            .and_then(|projected| projected.framed(&figure, None));
        match maps {
            Ok(maps) => {
                let projection = maps[0].projection.as_deref().map(crate::input::crs::title);
                sections.push(("projection", projection.into_iter().collect()));
                sections.push(("notes", as_lines(of_drawing)));
            }
            Err(error) => {
                let fault = error.spelled(spelling).to_string();
                sections.push(("notes", as_lines(of_reading)));
                sections.push(("fault", fault.lines().map(Into::into).collect()));
            }
        }
        Ok(sections)
    }

    /// For the benchmarks and the command, and no part of the interface: `lap` is told each stage as it ends.
    #[doc(hidden)]
    pub fn draw_in_laps(&self, lap: &dyn Fn(&str)) -> Result<Drawing> {
        let drawing = if self.panels.is_empty() {
            self.prepare(lap)
                .and_then(|mut prepared| prepared.draw(self, lap))
        } else {
            panels::draw(self, lap)
        };
        drawing.map_err(|error| self.blamed(error))
    }

    pub(crate) fn blamed(&self, error: Error) -> Error {
        match &self.origin {
            Some((file, _)) => error.in_file(file.display()),
            None => error,
        }
    }
}

/// Drops the warnings that are repeated, and words those that concern the figure's outputs.
fn worded(warnings: &mut Warnings, figure: &Figure) -> Vec<String> {
    // The pictures of a comparison may each have had the same to say.
    let mut said = std::collections::HashSet::new();
    warnings.retain(|warning| said.insert(warning.clone()));
    let formats: Vec<Format> = figure.output.iter().flat_map(Format::of).collect();
    let is_of_concern = |warning: &&Warning| match formats[..] {
        [] => warning.kind() != WarningKind::OutputResolution,
        _ => formats.iter().any(|&format| warning.concerns(format)),
    };
    warnings
        .iter()
        .filter(is_of_concern)
        .map(ToString::to_string)
        .collect()
}

/// Tells of what some formats would lack.
fn report_on_outputs(tree: &Tree, figure: &Figure, warnings: &mut Warnings) {
    let uncarried = render::uncarried_families(tree);
    if !uncarried.is_empty() && !figure.outline_text {
        let cause = format!("an SVG cannot carry {}", listed(uncarried, 4));
        let remedy = "readers need it installed, or give --outline-text";
        warnings.push(Warning::new(WarningKind::FontNotEmbedded, cause).with_remedy(remedy));
    }
    if tree.unit == Unit::Px {
        return;
    }

    if let Some(ppi) = tree
        .least_resolution()
        .map(f64::round)
        .filter(|&ppi| ppi < PRINT_RESOLUTION)
    {
        let cause = format!(
            "an image has {ppi} ppi at this size, and publishers ask for {PRINT_RESOLUTION}"
        );
        let remedy = "use an image with more pixels, or give a smaller --size";
        warnings.push(Warning::new(WarningKind::ImageResolution, cause).with_remedy(remedy));
    }
    if figure.dpi.is_none() && figure.scale.is_none() {
        let cause = format!(
            "a TIFF or JPEG has {PX_PER_INCH} dpi by default, which is too coarse for print"
        );
        warnings.push(
            Warning::new(WarningKind::OutputResolution, cause)
                .with_remedy("give --dpi, of 300 or more"),
        );
    }
}

impl Warning {
    /// Whether it matters for a file of this format.
    pub fn concerns(&self, format: Format) -> bool {
        match self.kind() {
            WarningKind::FontNotEmbedded => matches!(format, Format::Svg | Format::Html),
            WarningKind::OutputResolution => matches!(format, Format::Tiff | Format::Jpeg),
            WarningKind::ImageResolution => format != Format::Json,
            _ => true,
        }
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

    /// The same as data, with those that [concern](Warning::concerns) only some formats.
    pub fn diagnostics(&self) -> &[Warning] {
        &self.diagnostics
    }

    /// The contents of a file in this format.
    pub fn encode(&self, format: Format) -> Result<Vec<u8>> {
        let scale = self.figure.resolution();
        let lettering = match self.figure.outline_text {
            true => Lettering::Outlines,
            false => Lettering::Text,
        };
        match format {
            Format::Svg => Ok(render::svg(&self.tree, lettering).into()),
            Format::Png => self.raster()?.png(scale, &[]),
            Format::Tiff => self.raster()?.tiff(scale),
            Format::Jpeg => self.raster()?.jpeg(scale),
            Format::Pdf => render::pdf(&self.tree),
            Format::Html => {
                let stems: Vec<String> = self
                    .figure
                    .input
                    .iter()
                    .map(|input| input.stem().replace(['_', '-'], " "))
                    .collect();
                let name = if stems.is_empty() || self.figure.blanks {
                    "Figure".into()
                } else {
                    stems.join(", ")
                };
                Ok(render::page(&self.tree, &self.sheet, &name).into())
            }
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
        let mut claims = Claims::default();
        let alone = Path::new("");
        claims.read(&self.inputs, alone);
        outputs
            .iter()
            .try_for_each(|output| claims.write(output, alone))
    }

    pub(crate) fn raster(&self) -> Result<Raster> {
        Raster::of(&self.tree, self.figure.resolution())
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
