//! Golden checks, each with its report.

use std::path::PathBuf;

use outlabel::golden::Check;
use outlabel::{Error, Figure};
use pyo3::prelude::*;

use crate::{Drawing, refused};

/// The verdict, the message, the changes, and the path of the report.
type Outcome = (String, String, Vec<String>, Option<PathBuf>);

#[pyclass(frozen, module = "outlabel._native")]
pub struct Golden(outlabel::golden::Golden);

#[pymethods]
impl Golden {
    #[new]
    fn new(
        folder: PathBuf,
        failures: Option<PathBuf>,
        update: bool,
        tolerance: Option<u8>,
        pixel_budget: Option<usize>,
    ) -> Self {
        let mut golden = outlabel::golden::Golden::new(folder).update(update);
        if let Some(folder) = failures {
            golden = golden.failures(folder);
        }
        if let Some(tolerance) = tolerance {
            golden = golden.tolerance(tolerance);
        }
        Self(golden.pixel_budget(pixel_budget.unwrap_or(0)))
    }

    fn check_drawing(&self, python: Python, name: &str, drawing: &Drawing) -> PyResult<Outcome> {
        self.reported(python, || self.0.check_drawing(name, &drawing.0))
    }

    fn check_file(&self, python: Python, name: &str, file: PathBuf) -> PyResult<Outcome> {
        self.reported(python, || self.0.check(name, &Figure::open(&file)?))
    }

    fn check_plot(
        &self,
        python: Python,
        name: &str,
        png: &[u8],
        texts: Vec<(String, [f64; 4])>,
    ) -> PyResult<Outcome> {
        self.reported(python, || self.0.check_plot(name, png, texts))
    }
}

impl Golden {
    fn reported(
        &self,
        python: Python,
        run: impl FnOnce() -> Result<Check, Error> + Send,
    ) -> PyResult<Outcome> {
        let outcome = || {
            let check = run()?;
            let verdict = format!("{:?}", check.verdict()).to_lowercase();
            let report = self.0.report([&check])?;
            Ok((verdict, check.to_string(), check.changes().into(), report))
        };
        python.detach(outcome).map_err(refused)
    }
}
