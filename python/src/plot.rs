//! A matplotlib plot, as Python has measured it.

use outlabel::plot::{Ink, Name, Plot};
use outlabel::solve::{Point, Side};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::{raised, refused};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct GivenName {
    /// It has one of these three.
    point: Option<Point>,
    lines: Vec<Vec<Point>>,
    polygons: Vec<Vec<Vec<Point>>>,
    radius: f64,
    sizes: Vec<[f64; 2]>,
    priority: f64,
    toward: Option<Point>,
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct GivenPlot {
    size: [f64; 2],
    em: f64,
    names: Vec<GivenName>,
    markers: Vec<[f64; 3]>,
    obstacles: Vec<[f64; 4]>,
    /// Of the marks, the cloud and the ground.
    pixels: [Option<PyBackedBytes>; 3],
    sides: Vec<String>,
    leader: Option<String>,
    leaders: bool,
}

/// The fields of a place, in their order.
type Placed = ([f64; 4], f64, f64, usize, Point, Vec<Point>, bool);

impl From<GivenName> for Name {
    fn from(given: GivenName) -> Self {
        let mut sizes = given.sizes.into_iter();
        let size = sizes.next().unwrap_or_default();
        let name = match given.point {
            Some(at) => Self::at_point(at, given.radius, size),
            None if given.polygons.is_empty() => Self::along_lines(given.lines, size),
            None => Self::in_areas(given.polygons, size),
        };
        let name = sizes.fold(name.priority(given.priority), Self::or_wrapped);
        given.toward.into_iter().fold(name, Self::toward)
    }
}

#[pyfunction]
pub fn place(python: Python, given: GivenPlot) -> PyResult<Vec<Option<Placed>>> {
    let sides: Vec<Side> = given
        .sides
        .iter()
        .map(|side| side.parse())
        .collect::<Result<_, _>>()
        .map_err(raised)?;
    let mut plot = Plot::new(given.size, given.em)
        .sides(sides)
        .leaders(given.leaders);
    if let Some(kind) = given.leader {
        plot = plot.leader(kind.parse().map_err(raised)?);
    }
    for name in given.names {
        plot = plot.name(name.into());
    }
    for [x, y, radius] in given.markers {
        plot = plot.marker([x, y], radius);
    }
    for (ink, bytes) in [Ink::Marks, Ink::Cloud, Ink::Ground]
        .into_iter()
        .zip(given.pixels)
    {
        if let Some(bytes) = bytes {
            plot = plot.pixels(ink, bytes.to_vec());
        }
    }
    let plot = given.obstacles.into_iter().fold(plot, Plot::obstacle);
    let places = python.detach(|| plot.place()).map_err(refused)?;
    let fields = |place: outlabel::plot::Place| {
        (
            place.bounds,
            place.angle,
            place.anchor,
            place.wrapping,
            place.site,
            place.leader,
            place.is_on_ink,
        )
    };
    Ok(places.into_iter().map(|place| place.map(fields)).collect())
}
