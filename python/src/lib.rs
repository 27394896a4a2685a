//! The native half of the Python package. All work is done with the interpreter released.

mod golden;
mod plot;

use std::collections::HashMap;
use std::path::PathBuf;

use outlabel::solve::{self, candidates, contour, points};
use outlabel::{Figure, Format, Layer, Source, Spelling, Warning};
use pyo3::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

pyo3::create_exception!(
    outlabel,
    Error,
    pyo3::exceptions::PyValueError,
    "Bad input, with its cause and a remedy."
);

fn raised(error: impl std::fmt::Display) -> PyErr {
    Error::new_err(error.to_string())
}

/// An error of a figure, which names options as keywords and has its parts as attributes.
fn refused(error: outlabel::Error) -> PyErr {
    let error = error.spelled(Spelling::Python);
    let exception = raised(&error);
    let with_parts = |python: Python| {
        let value = exception.value(python);
        value.setattr("kind", format!("{:?}", error.kind()).to_lowercase())?;
        value.setattr("cause", error.cause())?;
        value.setattr("remedy", error.remedy())?;
        value.setattr("file", error.file())?;
        value.setattr("line", error.line())
    };
    Python::attach(with_parts).err().unwrap_or(exception)
}

/// The kind, the cause, the remedy and the file of a warning, and all of that as a line.
type Diagnostic = (String, String, Option<String>, Option<String>, String);

/// A path, or a name and bytes.
#[derive(FromPyObject)]
enum Given {
    Memory(String, Vec<u8>),
    Path(PathBuf),
}

impl From<Given> for Source {
    fn from(given: Given) -> Self {
        match given {
            Given::Memory(name, bytes) => Self::memory(name, bytes),
            Given::Path(path) => path.into(),
        }
    }
}

/// Reads keywords as the keys of a figure file.
fn keys<T: DeserializeOwned>(json: &str) -> PyResult<T> {
    serde_json::from_str(json).map_err(|error| {
        let message = error.to_string();
        let message = message
            .rsplit_once(" at line ")
            .map_or(&*message, |(what, _)| what);
        let mut quoted = message.split('`').skip(1).step_by(2);
        let Some(key) = quoted
            .next()
            .filter(|_| message.starts_with("unknown field"))
        else {
            return raised(in_python::<T>(json, message));
        };
        let nearest = quoted
            .max_by(|a, b| strsim::jaro_winkler(key, a).total_cmp(&strsim::jaro_winkler(key, b)));
        raised(format!(
            "unknown keyword `{key}`\n  help: did you mean `{}`?",
            nearest.unwrap_or_default()
        ))
    })
}

/// A `message` of the JSON reader, with the keyword that it is about and with Python's names for types.
fn in_python<T: DeserializeOwned>(json: &str, message: &str) -> String {
    let options: serde_json::Map<String, Value> = serde_json::from_str(json).unwrap_or_default();
    let causes_it = |(key, value): &(&String, &Value)| {
        let alone = serde_json::from_value::<T>(serde_json::json!({ *key: value }));
        alone.is_err_and(|error| error.to_string() == message)
    };
    let keyword = options
        .iter()
        .find(causes_it)
        .map(|(key, _)| format!("`{key}`: "));
    let types = [
        ("invalid type: ", "got "),
        ("invalid value: ", "got "),
        ("a sequence", "a list"),
        ("got sequence", "got a list"),
        ("got map", "got a dict"),
        ("floating point", "float"),
        ("a boolean", "True or False"),
        ("usize", "a whole number from 0 up"),
        ("f64", "a number"),
    ];
    let message = types
        .into_iter()
        .fold(message.to_string(), |message, (rust, python)| {
            message.replace(rust, python)
        });
    keyword.unwrap_or_default() + &message
}

#[pyclass(frozen, module = "outlabel._native")]
struct Drawing(outlabel::Drawing);

#[pymethods]
impl Drawing {
    fn warnings(&self) -> Vec<String> {
        let all = self.0.diagnostics().iter();
        let told = all.filter(|warning| self.0.warnings().contains(&warning.to_string()));
        told.map(|warning| warning.clone().spelled(Spelling::Python).to_string())
            .collect()
    }

    fn diagnostics(&self) -> Vec<Diagnostic> {
        let parts = |warning: &Warning| {
            let warning = warning.clone().spelled(Spelling::Python);
            let file = warning.file().map(Into::into);
            (
                warning.kind().to_string(),
                warning.cause(),
                warning.remedy(),
                file,
                warning.to_string(),
            )
        };
        self.0.diagnostics().iter().map(parts).collect()
    }

    fn encode(&self, python: Python, format: &str) -> PyResult<Vec<u8>> {
        let format: Format = format.parse().map_err(raised)?;
        python.detach(|| self.0.encode(format)).map_err(refused)
    }

    fn save(&self, python: Python, paths: Vec<PathBuf>) -> PyResult<()> {
        python.detach(|| self.0.save(paths)).map_err(refused)
    }
}

/// The options of a figure as JSON, its data by their keys, and each layer with its input and joined tables.
type GivenFigure = (
    String,
    HashMap<String, Vec<Given>>,
    Vec<(String, Given, Vec<Given>)>,
);

fn figure_of((options, sources, layers): GivenFigure) -> PyResult<Figure> {
    let mut figure: Figure = keys(&options)?;
    for (key, given) in sources {
        let given = given.into_iter();
        figure = match key.as_str() {
            "input" => figure.inputs(given),
            "base" => given.fold(figure, Figure::base),
            "obstacle" => given.fold(figure, Figure::obstacle),
            "image" => given.fold(figure, Figure::image),
            "join" => given.fold(figure, Figure::join),
            _ => given.fold(figure, Figure::keep),
        };
    }
    for (options, input, tables) in layers {
        figure = figure.layer(
            tables
                .into_iter()
                .fold(keys::<Layer>(&options)?.input(input), Layer::join),
        );
    }
    Ok(figure)
}

#[pyfunction]
fn draw(python: Python, figure: GivenFigure, panels: Vec<GivenFigure>) -> PyResult<Drawing> {
    let panels: Vec<Figure> = panels.into_iter().map(figure_of).collect::<PyResult<_>>()?;
    let figure = figure_of(figure)?.panels(panels);
    let drawn = || {
        figure
            .draw()
            .and_then(|drawing| drawing.save(figure.outputs()).map(|()| Drawing(drawing)))
    };
    python.detach(drawn).map_err(refused)
}

#[pyfunction]
fn solve_json(python: Python, problem: &str) -> PyResult<String> {
    fn by<P: DeserializeOwned, A: Serialize>(
        json: &str,
        solver: fn(&P) -> Result<A, solve::ProblemError>,
    ) -> PyResult<String> {
        serde_json::to_string(&solver(&keys(json)?).map_err(raised)?).map_err(raised)
    }
    python.detach(|| {
        match keys::<Value>(problem)?["problem"]
            .as_str()
            .map(str::to_lowercase)
            .as_deref()
        {
            None | Some("boundary") => by(problem, solve::solve),
            Some("points") => by(problem, points::solve),
            Some("candidates") => by(problem, candidates::solve),
            Some("contour") => by(problem, contour::solve),
            Some(other) => Err(raised(format!(
                "unknown problem `{other}`; use one of boundary, points, candidates, contour"
            ))),
        }
    })
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    let error = module.py().get_type::<Error>();
    for part in ["kind", "cause", "remedy", "file", "line"] {
        error.setattr(part, module.py().None())?;
    }
    module.add("Error", error)?;
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Drawing>()?;
    module.add_class::<golden::Golden>()?;
    module.add_function(wrap_pyfunction!(draw, module)?)?;
    module.add_function(wrap_pyfunction!(solve_json, module)?)?;
    module.add_function(wrap_pyfunction!(plot::place, module)?)
}
