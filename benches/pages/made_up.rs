//! Seeded inputs that are larger than the samples: a state of counties, and two bodies.

use std::path::Path;

use serde_json::json;

use crate::random::Random;

/// The counties across and down.
const GRID: [usize; 2] = [10, 16];
const PARTS: usize = 70;

pub fn write_inputs(folder: &Path) {
    let mut random = Random::new(1);
    std::fs::write(folder.join("counties.geojson"), counties(&mut random)).unwrap();

    // The bodies have most of their parts in common, in about the same places.
    let part = |_| (name(&mut random), [random.unit(), random.unit()]);
    let parts: Vec<(String, [f64; 2])> = (0..PARTS).map(part).collect();
    for file in ["first.svg", "second.svg"] {
        std::fs::write(folder.join(file), body(&mut random, &parts)).unwrap();
    }
}

fn name(random: &mut Random) -> String {
    let mut name = String::from(random.pick(&["Al", "Bar", "Cor", "Dun", "El", "Fen", "Gil"]));
    for _ in 0..2 + random.below(2) {
        name += random.pick(&["a", "ber", "co", "den", "i", "lo", "mar", "ny", "ton", "ve"]);
    }
    name
}

/// A grid whose corners are shaken.
fn counties(random: &mut Random) -> String {
    let mut corners = Vec::new();
    for row in 0..=GRID[1] {
        let corner = |column: usize| {
            [
                column as f64 + 0.6 * random.unit(),
                0.75 * (row as f64 + 0.6 * random.unit()),
            ]
        };
        corners.push((0..=GRID[0]).map(corner).collect::<Vec<_>>());
    }
    let mut features = Vec::new();
    for index in 0..GRID[0] * GRID[1] {
        let steps = [[0, 0], [0, 1], [1, 1], [1, 0], [0, 0]];
        let ring = steps.map(|[up, right]| corners[index / GRID[0] + up][index % GRID[0] + right]);
        features.push(json!({
            "type": "Feature",
            "properties": {"name": name(random)},
            "geometry": {"type": "Polygon", "coordinates": [ring]},
        }));
    }
    json!({"type": "FeatureCollection", "features": features}).to_string()
}

/// A head and a trunk, with nine in ten of the `parts`, whose places are shares of the trunk.
fn body(random: &mut Random, parts: &[(String, [f64; 2])]) -> String {
    let mut drawing = String::from(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 300 900'>\
         <circle fill='#edc' cx='150' cy='70' r='70'/>\
         <rect fill='#edc' y='140' width='300' height='760' rx='90'/>",
    );
    for (name, [across, down]) in parts {
        if random.below(10) == 0 {
            continue;
        }
        let x = 40.0 + 200.0 * across + 20.0 * random.unit();
        let y = 170.0 + 680.0 * down + 20.0 * random.unit();
        drawing +=
            &format!("<circle fill='#a55' cx='{x}' cy='{y}' r='11'><title>{name}</title></circle>");
    }
    drawing + "</svg>"
}
