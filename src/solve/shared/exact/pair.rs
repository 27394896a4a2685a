//! Two images that both have every label once, with opo leaders to one side.
//!
//! Any order has the fewest crossings that agrees with the images wherever they agree (Chung 2016, Theorem 6). To put two
//! labels into that order never lengthens their leaders, so the shortest assignment gives both. O(n^3) at worst.

use crate::geometry::TOUCH;
use crate::solve::answer::{Outcome, count_inversions};
use crate::solve::matching::{Matching, Matrix};
use crate::solve::shared::heuristics::orders;
use crate::solve::shared::judge::NOT_SHORTEST;
use crate::solve::shared::model::{Model, Places};
use crate::solve::{LeaderKind, Method, Status};

/// Past this many slots the labels get the fewest crossings in O(n log n), and not the least length.
const MOST_FOR_SHORTEST: usize = 300;

/// `None` for any other problem, and for a small one, which is left to `branch`.
pub(in crate::solve::shared) fn solve(model: &Model) -> Option<Outcome> {
    let in_both =
        |sites: &Vec<usize>| matches!(sites[..], [a, b] if model.image_of[a] != model.image_of[b]);
    let is_plain = model.complete && !model.outline.visibility && model.side.is_some();
    let is_pair = model.problem.leader == LeaderKind::Opo
        && model.images.len() == 2
        && model.labels.iter().all(in_both);
    if !is_plain || !is_pair || !model.ports.windows(2).all(|pair| pair[1] - pair[0] > TOUCH) {
        return None;
    }
    match model.problem.solver {
        None | Some(Method::BaryY) if model.slots.len() > MOST_FOR_SHORTEST => {
            let picks = model.picks(&orders::bary_y(model))?;
            let bound = count_inversions(model.problem, &picks).map(|count| count as f64);
            Some(Outcome {
                bound,
                ..Outcome::new(Method::BaryY, Status::Feasible, picks).saying(NOT_SHORTEST)
            })
        }
        None if !super::halving::suits(model) => {
            let picks = model.picks(&shortest_in_agreed_order(model)?)?;
            let crossings = model.crossings(&picks, usize::MAX);
            Some(Outcome::optimal(Method::LenMin, picks, crossings as f64))
        }
        _ => None,
    }
}

fn shortest_in_agreed_order(model: &Model) -> Option<Places> {
    let levels_of = |sites: &Vec<usize>| {
        let first = model.image_of[sites[0]];
        [sites[first], sites[1 - first]].map(|site| model.views[site][1])
    };
    let levels: Vec<[f64; 2]> = model.labels.iter().map(levels_of).collect();
    let mut places = shortest(&levels, &model.ports)?;
    // Taken from the top of the first image, each label ends above all later ones that are no higher in the second.
    let mut order: Vec<usize> = (0..levels.len()).collect();
    order.sort_by(|&a, &b| {
        levels[a][0]
            .total_cmp(&levels[b][0])
            .then(levels[a][1].total_cmp(&levels[b][1]))
    });
    for (rank, &a) in order.iter().enumerate() {
        for &b in &order[rank + 1..] {
            if (places[a] > places[b]) & (levels[a][1] <= levels[b][1]) {
                places.swap(a, b);
            }
        }
    }
    Some(places)
}

/// A label's leaders are equally long for all ports between its two levels.
fn shortest(levels: &[[f64; 2]], ports: &[f64]) -> Option<Places> {
    let spans: Vec<[f64; 2]> = levels.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    let mut beyond = Matrix {
        columns: ports.len(),
        cells: Vec::with_capacity(spans.len() * ports.len()),
    };
    for &[low, high] in &spans {
        beyond.cells.extend(
            ports
                .iter()
                .map(|&port| (port - port.clamp(low, high)).abs()),
        );
    }
    // Most labels find such a port if each takes the first that is free, in the order in which their spans end.
    let mut order: Vec<usize> = (0..spans.len()).collect();
    order.sort_by(|&a, &b| spans[a][1].total_cmp(&spans[b][1]));
    let mut free: Vec<usize> = (0..ports.len()).collect();
    let mut given = vec![None; spans.len()];
    for label in order {
        let first = free.partition_point(|&place| ports[place] < spans[label][0]);
        given[label] = free
            .get(first)
            .is_some_and(|&place| ports[place] <= spans[label][1])
            .then(|| free.remove(first));
    }
    Matching::completed(&beyond, given)
        .ok()
        .map(|matching| matching.column_of)
}
