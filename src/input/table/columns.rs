//! Which columns of a table hold its geometry.

use super::cells::Row;
use super::cells::folded_key;
use super::numbers::pair;
use super::wkt::is_wkt;
use crate::input::Crs;

const LONGITUDES: &str = "lon lng long longitude longitud longitudine decimallongitude laengengrad langengrad lengtegraad";
const LATITUDES: &str = "lat latitude latitud latitudine decimallatitude breitengrad breedtegraad";
const PAIRS: &str = "location coordinates coordinate coords position geolocation geo geopoint geopoint2d gps point \
    latlon latlng latlong latitudelongitude lonlat lnglat longlat longitudelatitude";

/// The names of x and of y, what they are, and whether they may be one word of a longer name.
const AXES: [(&str, &str, Crs, bool); 9] = [
    (LONGITUDES, LATITUDES, Crs::LonLat, false),
    ("x xcoord pointx", "y ycoord pointy", Crs::Xy, false),
    ("easting east", "northing north", Crs::Plane, false),
    // In a stack, the first axis is the slice.
    ("axis3 centroid3", "axis2 centroid2", Crs::Pixel, false),
    ("axis2 centroid2", "axis1 centroid1", Crs::Pixel, false),
    (
        "axis1 centroid1 centroidweighted1 weightedcentroid1",
        "axis0 centroid0 centroidweighted0 weightedcentroid0",
        Crs::Pixel,
        false,
    ),
    ("col column", "row", Crs::Pixel, false),
    (LONGITUDES, LATITUDES, Crs::LonLat, true),
    ("x", "y", Crs::Xy, true),
];

#[derive(Clone, Copy)]
pub(super) enum Geometry {
    /// The columns of x and y, and the sign that the header gives each.
    Axes([usize; 2], [f64; 2]),
    /// Both in one column, and whether the header says that the longitude comes first, or the latitude.
    Pair(usize, Option<bool>),
    Wkt(usize),
}

/// The words of a name, without the unit that may follow it: "Latitude (°N)".
fn words(name: &str) -> Vec<String> {
    let mut spaced = String::new();
    let mut last = ' ';
    for letter in name
        .split(['(', '['])
        .find(|part| !part.trim().is_empty())
        .unwrap_or_default()
        .chars()
    {
        spaced.extend((last.is_lowercase() && letter.is_uppercase()).then_some(' '));
        spaced.push(letter);
        last = letter;
    }
    spaced
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(folded_key)
        .collect()
}

fn is_among(names: &str, word: &str) -> bool {
    names.split_whitespace().any(|name| name == word)
}

/// -1 for a column of degrees west or south.
pub(super) fn sign(name: &str) -> f64 {
    let unit = name.to_lowercase();
    let mut words = unit
        .split(|c: char| !c.is_ascii_alphabetic())
        .filter(|word| !word.is_empty());
    let is_reversed =
        words.clone().count() > 1 && words.any(|word| matches!(word, "w" | "west" | "s" | "south"));
    if is_reversed && !unit.contains(['/', '-', '+', '=']) {
        -1.0
    } else {
        1.0
    }
}

/// Whether some WKT is a line or an area.
fn is_extended(cell: &str) -> bool {
    cell.contains('(') && !cell.to_uppercase().contains("POINT")
}

/// The geometry of a table with this header, which the rows `below` it may help to tell.
pub(super) fn find(header: &Row, below: &[Row]) -> Option<(Geometry, Crs)> {
    let names: Vec<Vec<String>> = header.cells.iter().map(|name| words(name)).collect();
    let columns = || 0..names.len();
    let axes = |(xs, ys, crs, in_part): &(&str, &str, Crs, bool)| {
        // What is left of a name without its axis, which the two columns must share.
        let rest = |column: usize, axis: &str| match in_part {
            false => is_among(axis, &names[column].concat()).then(String::new),
            true => {
                let at = names[column].iter().position(|word| is_among(axis, word))?;
                Some(
                    [&names[column][..at], &names[column][at + 1..]]
                        .concat()
                        .concat(),
                )
            }
        };
        let partner = |x: usize| {
            rest(x, xs).and_then(|x_rest| {
                columns().find(|&y| y != x && rest(y, ys).as_ref() == Some(&x_rest))
            })
        };
        let (x, y) = columns().find_map(|x| Some((x, partner(x)?)))?;
        let signs = [x, y].map(|column| {
            if *crs == Crs::LonLat {
                sign(header.cell(column))
            } else {
                1.0
            }
        });
        Some((Geometry::Axes([x, y], signs), crs.clone()))
    };
    let values = |column: usize| {
        below
            .iter()
            .map(move |row| row.cell(column))
            .filter(|cell| !cell.is_empty())
    };
    let is_named = |column: usize| !names[column].is_empty() && !is_wkt(header.cell(column));
    let is_full = below
        .iter()
        .find(|row| !row.is_blank())
        .is_some_and(|row| row.cells.len() <= header.cells.len());
    let titled =
        header.cells.iter().filter(|name| !name.is_empty()).count() > 1 || header.cells.len() == 1;
    let wkt = || {
        columns().find(|&column| {
            is_full && titled && is_named(column) && values(column).next().is_some_and(is_wkt)
        })
    };
    let in_one = |column: usize| {
        let name = names[column].concat();
        let order = name
            .find("lat")
            .zip(name.find("lon").or(name.find("lng")))
            .map(|(lat, lon)| lon < lat);
        let is_likely = order.is_some()
            || is_among(PAIRS, &name)
            || names[column].iter().any(|word| is_among(PAIRS, word));
        (is_likely
            && values(column)
                .next()
                .is_some_and(|cell| pair(cell).is_some()))
        .then_some((Geometry::Pair(column, order), Crs::LonLat))
    };
    // Where a table has areas or lines as well as their middles, those are meant.
    let shapes = wkt().filter(|&column| values(column).any(is_extended));
    let as_wkt =
        |column: Option<usize>| column.map(|column| (Geometry::Wkt(column), Crs::Undeclared));
    as_wkt(shapes)
        .or_else(|| AXES.iter().find_map(axes))
        .or_else(|| as_wkt(wkt()))
        .or_else(|| columns().find_map(in_one))
}

/// The geometry in the columns that were asked for: x and y, or one that holds both.
pub(super) fn asked(header: &Row, below: &[Row], asked: &str) -> Option<(Geometry, Crs)> {
    let exactly = |name: &str| header.cells.iter().position(|cell| cell == name.trim());
    let column = |name: &str| {
        exactly(name).or_else(|| {
            header
                .cells
                .iter()
                .position(|cell| folded_key(cell) == folded_key(name))
        })
    };
    if let Some(column) = column(asked) {
        let has_wkt = below.iter().any(|row| is_wkt(row.cell(column)));
        return Some(if has_wkt {
            (Geometry::Wkt(column), Crs::Undeclared)
        } else {
            (Geometry::Pair(column, None), Crs::LonLat)
        });
    }
    let [x, y] = asked
        .match_indices(',')
        .find_map(|(at, _)| Some([column(&asked[..at])?, column(&asked[at + 1..])?]))?;
    let both = Row {
        cells: vec![header.cells[x].clone(), header.cells[y].clone()],
        ..Row::default()
    };
    Some(match find(&both, &[]) {
        Some((Geometry::Axes([0, 1], signs), crs)) => (Geometry::Axes([x, y], signs), crs),
        _ => (Geometry::Axes([x, y], [1.0; 2]), Crs::Xy),
    })
}
