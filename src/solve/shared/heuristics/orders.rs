//! The heuristics of Chung 2016, sections 3.1 and 3.2, for any number of images. None has a guarantee, except:
//!
//! - `BaryY` and `Pcm2` have the fewest crossings for opo leaders when two images both have every label once (Theorem 6, which
//!   does not hold when labels are missing). O(n log n).
//! - `LenMin` has the least total length (Theorems 3, 5 and 8). O(n^3).

use super::tally::Tally;
use crate::geometry::Point;
use crate::solve::one_side::{ray, select};
use crate::solve::shared::model::{Model, Places};
use crate::solve::{Method, Slot};

const INSERTION_WORK: u64 = 5_000_000;
const SORTING_WORK: u64 = 80_000_000;

pub(in crate::solve::shared) const ALL: [Method; 9] = [
    Method::LenMin,
    Method::BaryY,
    Method::SortEnhanced,
    Method::BaryRay,
    Method::BaryRayEnhanced,
    Method::Greedy,
    Method::Sort,
    Method::Initial,
    Method::Pcm2,
];

/// Runs any but `LenMin`, which is an assignment. Those that need a `tally` make it, or use the one that is there.
pub(in crate::solve::shared) fn run<'a>(
    method: Method,
    model: &'a Model<'a>,
    tally: &mut Option<Tally<'a>>,
) -> Places {
    let mut sorted = |start: Places| sort(tally.get_or_insert_with(|| Tally::new(model)), &start);
    match method {
        Method::BaryY => bary_y(model),
        Method::BaryRay => in_order(
            model,
            &ray_ranks(model)
                .into_iter()
                .map(|rank| [rank, 0.0])
                .collect::<Vec<_>>(),
        ),
        Method::BaryRayEnhanced => in_order(
            model,
            &ray_ranks(model)
                .into_iter()
                .zip(means(model))
                .map(Into::into)
                .collect::<Vec<_>>(),
        ),
        Method::Pcm2 => pcm(model),
        Method::Greedy => greedy(model),
        Method::Sort => sorted(initial(model)),
        Method::SortEnhanced => sorted(bary_y(model)),
        _ => initial(model),
    }
}

fn mean_over_sites(model: &Model, value: impl Fn(usize) -> f64) -> Vec<f64> {
    model
        .labels
        .iter()
        .map(|sites| sites.iter().map(|&site| value(site)).sum::<f64>() / sites.len() as f64)
        .collect()
}

fn means(model: &Model) -> Vec<f64> {
    mean_over_sites(model, |site| model.views[site][1])
}

/// The places that suit labels at these positions best, in order.
fn places_for(model: &Model, mut positions: Vec<f64>) -> Vec<usize> {
    positions.sort_by(f64::total_cmp);
    let chosen = model.side.and_then(|side| {
        let sites: Vec<Point> = positions.iter().map(|&along| [0.0, along]).collect();
        select(
            &sites,
            &model
                .ports
                .iter()
                .map(|&port| Slot::fixed(side, port))
                .collect::<Vec<_>>(),
        )
    });
    chosen.unwrap_or_else(|| (0..positions.len()).collect())
}

fn in_order(model: &Model, keys: &[[f64; 2]]) -> Places {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by(|&a, &b| {
        keys[a][0]
            .total_cmp(&keys[b][0])
            .then(keys[a][1].total_cmp(&keys[b][1]))
    });
    let mut places = vec![0; keys.len()];
    for (label, place) in order.into_iter().zip(places_for(model, means(model))) {
        places[label] = place;
    }
    places
}

fn initial(model: &Model) -> Places {
    in_order(model, &vec![[0.0; 2]; model.labels.len()])
}

pub(in crate::solve::shared) fn bary_y(model: &Model) -> Places {
    in_order(
        model,
        &means(model)
            .into_iter()
            .map(|mean| [mean, 0.0])
            .collect::<Vec<_>>(),
    )
}

/// The barycentre order of the permutations that the images have along the side, whatever their depths.
fn pcm(model: &Model) -> Places {
    let mut rank = vec![0.0; model.views.len()];
    for sites in &model.images {
        let mut levels: Vec<f64> = sites.iter().map(|&site| model.views[site][1]).collect();
        levels.sort_by(f64::total_cmp);
        for &site in sites.iter() {
            rank[site] = levels.partition_point(|&level| level < model.views[site][1]) as f64
        }
    }
    in_order(
        model,
        &mean_over_sites(model, |site| rank[site])
            .into_iter()
            .map(|mean| [mean, 0.0])
            .collect::<Vec<_>>(),
    )
}

/// Some sites, each with its place in their own labeling by the rotating ray.
fn by_ray(model: &Model, sites: &[usize]) -> Vec<(usize, usize)> {
    let views: Vec<Point> = sites.iter().map(|&site| model.views[site]).collect();
    let places = match sites.len() <= model.ports.len() {
        true => places_for(model, views.iter().map(|view| view[1]).collect()),
        false => (0..sites.len())
            .map(|k| k * model.ports.len() / sites.len())
            .collect(),
    };
    let ports: Vec<f64> = places.iter().map(|&place| model.ports[place]).collect();
    ray(&views, &ports)
        .into_iter()
        .map(|k| sites[k])
        .zip(places)
        .collect()
}

fn ray_ranks(model: &Model) -> Vec<f64> {
    let mut rank = vec![0.0; model.views.len()];
    for (site, place) in model.images.iter().flat_map(|sites| by_ray(model, sites)) {
        rank[site] = place as f64;
    }
    mean_over_sites(model, |site| rank[site])
}

/// Labels whose sites coincide are ordered by the ray. The others, from the top down, are each inserted into the order
/// where that gives the fewest crossings. Where there are very many, only the last ranks are tried.
fn greedy(model: &Model) -> Places {
    let at_one_point = |&label: &usize| {
        model.labels[label]
            .windows(2)
            .all(|p| model.views[p[0]] == model.views[p[1]])
    };
    let (simple, mut others): (Vec<usize>, Vec<usize>) =
        (0..model.labels.len()).partition(at_one_point);
    let means = means(model);
    let mut tally = Tally::new(model);
    let places = places_for(model, means.clone());
    let views: Vec<Point> = simple
        .iter()
        .map(|&label| model.views[model.labels[label][0]])
        .collect();
    let ports: Vec<f64> = places[..simple.len()]
        .iter()
        .map(|&place| model.ports[place])
        .collect();
    for (k, &place) in ray(&views, &ports).into_iter().zip(&places) {
        tally.put(simple[k], place);
    }

    others.sort_by(|&a, &b| means[a].total_cmp(&means[b]));
    for (last, &label) in (simple.len()..).zip(&others) {
        tally.put(label, places[last]);
        let until = tally.work + INSERTION_WORK / others.len() as u64;
        let mut rank = last;
        let mut change = 0;
        let mut best = (0, last);
        while rank > 0 && tally.work < until {
            rank -= 1;
            change += tally.change(label, places[rank]);
            tally.swap(label, places[rank]);
            best = if change < best.0 {
                (change, rank)
            } else {
                best
            };
        }
        for &place in &places[rank + 1..=best.1] {
            tally.swap(label, place);
        }
    }
    tally.places
}

/// Follows the thesis's prose: its pseudocode keeps the swaps that add crossings.
fn sort(tally: &mut Tally, start: &Places) -> Places {
    tally.set(start);
    let mut used = start.clone();
    used.sort_unstable();
    let until = tally.work + SORTING_WORK;
    while tally.work < until {
        let mut improved = false;
        for pair in used.windows(2) {
            if let Some(label) = tally
                .label_at(pair[0])
                .filter(|&label| tally.work < until && tally.change(label, pair[1]) < 0)
            {
                tally.swap(label, pair[1]);
                improved = true;
            }
        }
        if !improved {
            break;
        }
    }
    tally.places.clone()
}
