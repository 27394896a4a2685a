//! Golden images: a figure is drawn and compared with a stored PNG.
//!
//! ```no_run
//! use outlabel::Figure;
//! use outlabel::golden::Golden;
//!
//! let golden = Golden::new("golden").update(std::env::var_os("UPDATE_GOLDEN").is_some());
//! let check = golden.check("capitals", &Figure::open("figures/capitals.toml")?)?;
//! golden.report([&check])?;
//! assert!(check.passed(), "{check}");
//! # Ok::<(), outlabel::Error>(())
//! ```
//!
//! Figures are drawn without the system's fonts, so that these cannot change a result.

mod changes;
mod compare;
mod report;

use std::fmt;
use std::path::{Path, PathBuf};

use crate::error::{Error, Result, Warning, counted, listed};
use crate::figure::Figure;
use crate::render::Raster;
use crate::{files, limits};

/// The most that a channel of a pixel may differ, of 255, unless another tolerance is set.
const TOLERANCE: u8 = 8;
const EVIDENCE: [&str; 3] = ["expected", "actual", "difference"];

/// A folder of golden images, and how to compare with them.
#[derive(Clone, Debug)]
pub struct Golden {
    folder: PathBuf,
    failures: PathBuf,
    tolerance: u8,
    update: bool,
}

/// How a figure compares with its golden image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Within the tolerance.
    Same,
    /// The golden image was written, as asked.
    Updated,
    /// There is no golden image, or it is no readable PNG.
    Missing,
    /// The sizes differ, or some pixels do.
    Different,
}

/// The outcome for one figure. It prints as one line.
#[derive(Clone, Debug)]
pub struct Check {
    name: String,
    verdict: Verdict,
    detail: String,
    changes: Vec<String>,
    warnings: Vec<String>,
    diagnostics: Vec<Warning>,
    /// PNGs, in the order of [`EVIDENCE`].
    evidence: [Option<Vec<u8>>; 3],
}

impl Golden {
    /// The images are `folder/NAME.png`. Failures leave their images in `folder/failures`.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        let folder = folder.into();
        Self {
            failures: folder.join("failures"),
            folder,
            tolerance: TOLERANCE,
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

    /// The most that any channel of any pixel may differ, of 255. The default is 8.
    #[must_use]
    pub fn tolerance(self, tolerance: u8) -> Self {
        Self { tolerance, ..self }
    }

    /// Accepts what is drawn: images that are missing or different are written.
    #[must_use]
    pub fn update(self, update: bool) -> Self {
        Self { update, ..self }
    }

    /// Draws a figure and compares it. A difference is not an error: ask [`Check::passed`].
    pub fn check(&self, name: &str, figure: &Figure) -> Result<Check> {
        let drawing = figure.clone().no_system_fonts(true).draw()?;
        if !drawing.missing.is_empty() {
            let cause = format!(
                "`{name}` needs a font for {}, and checks use no system fonts",
                listed(&drawing.missing, 8)
            );
            return Err(Error::setting(
                cause,
                "name a font file in the figure: font = \"Font.ttf\"",
            ));
        }

        // Draw it, and compare it with the golden image.
        let actual = drawing.raster()?;
        let path = self.folder.join(format!("{name}.png"));
        let stored = path
            .exists()
            .then(|| files::read(&path, &limits::INPUT_BYTES))
            .transpose()?;
        let expected = stored.as_deref().and_then(compare::decode);
        let difference = expected
            .as_ref()
            .map(|expected| compare::difference(expected, &actual, self.tolerance));
        let (verdict, detail) = match (&expected, &difference) {
            (_, Some((0, _))) => (Verdict::Same, "same".into()),
            _ if self.update => (Verdict::Updated, "updated".into()),
            (Some(Raster { size, .. }), _) if *size != actual.size => (
                Verdict::Different,
                format!("the size changed from {size:?} to {:?}", actual.size),
            ),
            (_, Some((count, _))) => (
                Verdict::Different,
                format!(
                    "differs in {} by more than {} of 255",
                    counted(*count, "pixel"),
                    self.tolerance
                ),
            ),
            _ => (
                Verdict::Missing,
                format!(
                    "{} is {}",
                    path.display(),
                    if stored.is_some() {
                        "no readable PNG"
                    } else {
                        "missing"
                    }
                ),
            ),
        };

        // Tell what changed among the labels.
        let changes = match (verdict, stored.as_deref().and_then(compare::layout)) {
            (Verdict::Same | Verdict::Missing, _) | (Verdict::Updated, None) => Vec::new(),
            (_, Some(old)) => Some(changes::changes(&old, drawing.layout()))
                .filter(|all| !all.is_empty())
                .unwrap_or(vec!["no label changed".into()]),
            (_, None) => vec![
                "the golden image has no layout to compare labels with, until it is updated".into(),
            ],
        };
        let mut check = Check {
            name: name.into(),
            verdict,
            detail,
            changes,
            warnings: drawing.warnings().into(),
            diagnostics: drawing.diagnostics().into(),
            evidence: Default::default(),
        };

        // Store the new image, or keep the evidence of a failure.
        let scale = figure.resolution();
        if verdict == Verdict::Updated {
            drawing.refuse_inputs(std::slice::from_ref(&path))?;
            files::write_all(&[(
                &path,
                &actual.png(
                    scale,
                    Some(&serde_json::to_string(drawing.layout()).unwrap_or_default()),
                )?,
            )])?;
        } else if !check.passed() {
            let difference = difference
                .map(|(_, picture)| picture.png(scale, None))
                .transpose()?;
            check.evidence = [
                expected.and(stored),
                Some(actual.png(scale, None)?),
                difference,
            ];
        }
        for (kind, image) in EVIDENCE.iter().zip(&check.evidence) {
            write_or_clear(
                &self.failures.join(format!("{name}.{kind}.png")),
                image.as_deref(),
            )?;
        }
        Ok(check)
    }

    /// Writes one self-contained page that shows the failures, and gives its path. Without any, removes an old one.
    pub fn report<'a>(
        &self,
        checks: impl IntoIterator<Item = &'a Check>,
    ) -> Result<Option<PathBuf>> {
        let checks: Vec<&Check> = checks.into_iter().collect();
        let path = self.failures.join("report.html");
        let page = checks
            .iter()
            .any(|check| !check.passed())
            .then(|| report::page(&checks));
        write_or_clear(&path, page.as_ref().map(String::as_bytes))?;
        Ok(page.map(|_| path))
    }
}

/// What an earlier failure left would mislead once it is mended.
fn write_or_clear(path: &Path, bytes: Option<&[u8]>) -> Result<()> {
    match bytes {
        Some(bytes) => files::write_all(&[(path, bytes)]),
        None if path.exists() => {
            std::fs::remove_file(path).map_err(|error| Error::io("removed", path, &error))
        }
        None => Ok(()),
    }
}

impl Check {
    /// How the figure compares.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Whether it is the same, or was updated.
    pub fn passed(&self) -> bool {
        matches!(self.verdict, Verdict::Same | Verdict::Updated)
    }

    /// Which labels were reworded, came, went or moved: a sentence for each kind.
    pub fn changes(&self) -> &[String] {
        &self.changes
    }

    /// The warnings of the drawing.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The same, each with its kind, its cause and its remedy.
    pub fn diagnostics(&self) -> &[Warning] {
        &self.diagnostics
    }
}

impl fmt::Display for Check {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.detail)?;
        self.changes
            .iter()
            .try_for_each(|change| write!(f, "; {change}"))
    }
}
