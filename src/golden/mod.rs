//! Golden images: a figure is drawn and compared with a stored PNG.
//!
//! ```no_run
//! use outlabel::golden::Golden;
//!
//! let golden = Golden::new("golden").update(std::env::var_os("UPDATE_GOLDEN").is_some());
//! let checks = golden.check_folder("figures")?;
//! golden.report(&checks)?;
//! for check in checks {
//!     assert!(check.passed(), "{check}");
//! }
//! # Ok::<(), outlabel::Error>(())
//! ```
//!
//! Figures are drawn without the system's fonts, so that these cannot change a result.

mod alignment;
mod changes;
mod check;
mod compare;
mod failures;
mod outputs;
mod record;
mod report;
mod snapshot;
mod suite;

use std::path::{Path, PathBuf};

pub use check::{Check, Verdict};
pub(crate) use snapshot::Snapshot;
#[doc(hidden)]
pub use suite::{Case, Orphan};

use crate::drawing::Drawing;
use crate::error::{Error, Result, counted, listed};
use crate::figure::Figure;
use crate::files;
use changes::Change;
use failures::Evidence;
use record::Record;

/// The most that a channel of a pixel may differ, of 255, unless another tolerance is set.
const TOLERANCE: u8 = 8;

/// A folder of golden images, and how to compare with them.
#[derive(Clone, Debug)]
pub struct Golden {
    folder: PathBuf,
    failures: PathBuf,
    tolerance: u8,
    pixel_budget: usize,
    update: bool,
}

impl Golden {
    /// The images are `folder/NAME.png`. Failures leave their images in `folder/failures`.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        let folder = folder.into();
        Self {
            failures: folder.join("failures"),
            folder,
            tolerance: TOLERANCE,
            pixel_budget: 0,
            update: false,
        }
    }

    /// Where failures leave their images and the report.
    #[must_use]
    pub fn failures(self, folder: impl Into<PathBuf>) -> Self {
        Self {
            failures: folder.into(),
            ..self
        }
    }

    /// The most that a channel of a pixel may differ, of 255, in a figure that sets no
    /// [tolerance](Figure::tolerance). The default is 8.
    #[must_use]
    pub fn tolerance(self, tolerance: u8) -> Self {
        Self { tolerance, ..self }
    }

    /// How many pixels may differ by more than that, in a figure that sets no
    /// [budget](Figure::pixel_budget). The default is 0.
    #[must_use]
    pub fn pixel_budget(self, pixel_budget: usize) -> Self {
        Self {
            pixel_budget,
            ..self
        }
    }

    /// Accepts what is drawn: images that are missing or different are written.
    #[must_use]
    pub fn update(self, update: bool) -> Self {
        Self { update, ..self }
    }

    /// Draws a figure and compares it. A difference is not an error: ask [`Check::passed`].
    ///
    /// A golden image that is damaged is an error, and is never written over.
    pub fn check(&self, name: &str, figure: &Figure) -> Result<Check> {
        self.check_drawing(name, &figure.clone().no_system_fonts(true).draw()?)
    }

    /// The same for a figure that is drawn already, and took no font from the system.
    pub fn check_drawing(&self, name: &str, drawing: &Drawing) -> Result<Check> {
        if !drawing.without_font.is_empty() {
            let cause = format!(
                "`{name}` needs a font for {}, and checks use no system fonts",
                listed(&drawing.without_font, 8)
            );
            return Err(Error::setting(
                cause,
                "name a font file in the figure: font = \"Font.ttf\"",
            ));
        }
        let path = self.image(name);
        drawing.refuse_inputs(std::slice::from_ref(&path))?;

        let figure = &drawing.figure;
        let golden = Self {
            tolerance: figure.tolerance.unwrap_or(self.tolerance),
            pixel_budget: figure.pixel_budget.unwrap_or(self.pixel_budget),
            ..self.clone()
        };
        let actual = Snapshot {
            raster: drawing.raster()?,
            layout: Some(drawing.layout().clone()),
            record: Some(Record::of(drawing, &path)?),
        };
        let mut check = Check::new(name, figure.file());
        check.warnings = drawing.warnings().into();
        check.diagnostics = drawing.diagnostics().into();
        golden.compare(check, &actual, figure.resolution())
    }

    /// For the Python package, and no part of the interface: checks a PNG that another program
    /// drew, with its texts and their boxes.
    #[doc(hidden)]
    pub fn check_plot(
        &self,
        name: &str,
        png: &[u8],
        texts: Vec<(String, [f64; 4])>,
    ) -> Result<Check> {
        let actual = Snapshot {
            record: Some(Record::of_plot(texts)),
            ..Snapshot::decode(png)?
        };
        self.compare(Check::new(name, None), &actual, 1.0)
    }

    /// Checks every figure file below a folder, against golden images in the same subfolders.
    /// A figure that cannot be drawn is a check that failed.
    pub fn check_folder(&self, folder: impl AsRef<Path>) -> Result<Vec<Check>> {
        let mut checks = Vec::new();
        for case in self.cases(&[folder.as_ref().into()])? {
            let checked =
                Figure::open(&case.file).and_then(|figure| self.check(&case.name, &figure));
            checks.push(match checked {
                Ok(check) => check,
                Err(error) => self.failed(&case, &error.to_string())?,
            });
        }
        Ok(checks)
    }

    /// For the command, and no part of the interface: the check of a figure that had an error.
    #[doc(hidden)]
    pub fn failed(&self, case: &Case, error: &str) -> Result<Check> {
        let mut check = Check::new(&case.name, Some(&case.file));
        check.verdict = Verdict::Error;
        check.detail = error.into();
        failures::store(&self.failures, &check, Evidence::default())?;
        Ok(check)
    }

    /// Writes one self-contained page that shows the failures, with those of earlier checks that
    /// are not yet mended. Gives its path if any of these checks failed.
    pub fn report<'a>(
        &self,
        checks: impl IntoIterator<Item = &'a Check>,
    ) -> Result<Option<PathBuf>> {
        let checks: Vec<&Check> = checks.into_iter().collect();
        let path = self.failures.join("report.html");
        let failures = failures::load_all(&self.failures)?;
        let page = (!failures.is_empty()).then(|| report::page(&failures, &checks));
        failures::write_or_clear(&path, page.as_ref().map(String::as_bytes))?;
        Ok(checks.iter().any(|check| !check.passed()).then_some(path))
    }

    /// For the command, and no part of the interface: the path of a golden image.
    #[doc(hidden)]
    pub fn image(&self, name: &str) -> PathBuf {
        self.folder.join(format!("{name}.png"))
    }

    /// Gives a `check` its verdict, and stores the new image or the evidence of a failure.
    fn compare(&self, mut check: Check, actual: &Snapshot, scale: f64) -> Result<Check> {
        let path = self.image(&check.name);
        let stored = Snapshot::read(&path)?;
        let expected = stored.as_ref().map(|(snapshot, _)| snapshot);
        match expected {
            Some(expected) => self.judge(&mut check, expected, actual),
            None => {
                check.verdict = Verdict::Missing;
                check.detail = format!("{} is missing", path.display());
            }
        }

        // An image without a record gets one, so that its other outputs are checked from now on.
        let lacks_record = expected.is_some_and(|expected| expected.record.is_none());
        if self.update && (!check.passed() || lacks_record) {
            files::write_all(&[(&path, &actual.encode(scale)?)])?;
            check.verdict = Verdict::Updated;
            check.detail = "updated".into();
            check.other_version = None;
        }

        let mut evidence = Evidence::default();
        if !check.passed() {
            evidence.actual = Some(actual.raster.png(scale, &[])?);
            evidence.sizes[1] = actual.size();
        }
        if let Some((expected, file)) = stored.filter(|_| !check.passed()) {
            let picture = compare::picture(&expected, actual, self.tolerance);
            evidence.difference = Some(picture.png(scale, &[])?);
            evidence.expected = Some(file);
            evidence.sizes[0] = expected.size();
        }
        failures::store(&self.failures, &check, evidence)?;
        Ok(check)
    }

    fn judge(&self, check: &mut Check, expected: &Snapshot, actual: &Snapshot) {
        check.other_version = expected.other_version();
        let before = expected.raster.size;
        let after = actual.raster.size;
        let pixels = compare::differing(&expected.raster, &actual.raster, self.tolerance);
        let changes = changes::between(expected, actual);

        check.detail = if before != after {
            format!("the size changed from {before:?} to {after:?}")
        } else if pixels > self.pixel_budget {
            let budget = match self.pixel_budget {
                0 => String::new(),
                budget => format!(", and {budget} are allowed"),
            };
            format!(
                "differs in {} by more than {} of 255{budget}",
                counted(pixels, "pixel"),
                self.tolerance
            )
        } else if changes.iter().any(Change::is_of_words) {
            "its words changed".into()
        } else if changes.iter().any(Change::is_of_an_output) {
            "an output changed".into()
        } else {
            return;
        };
        check.verdict = Verdict::Different;
        check.set_changes(changes);
    }
}
