//! The most that an independent set can be worth, from the maximal cliques of its graph.
//!
//! A set has at most one node of a clique. So for any prices on the cliques, it is worth at most their sum and what its
//! nodes are worth beyond them. The prices come from primal-dual steps on that linear program (Pock and Chambolle 2011),
//! and the cliques from the search of Bron and Kerbosch 1973. The bound holds wherever the work limit cuts either short.

use super::graph::Piece;

/// The members of all cliques, for each node; and the members looked at, for a whole problem.
const MOST_MEMBERS: usize = 60;
const USUAL_WORK: f64 = 6e7;
const MOST_STEPS: usize = 1000;
/// Most cliques have no price and room to spare. They are looked at again after so many steps.
const STEPS_BETWEEN_ALL: usize = 12;
const ROOM_TO_SPARE: f64 = 0.1;
/// A node's cliques are sought among this many of its neighbours.
const MOST_NEIGHBOURS: usize = 128;

/// With this `share` of its problem's work.
pub(super) fn most_worth(piece: &Piece, share: f64, effort: f64) -> f64 {
    let work = USUAL_WORK * share * effort;
    let is_sparse = piece.size() as f64 * piece.mean_degree().powi(2) <= work;
    let cliques = if is_sparse {
        maximal_cliques(piece)
    } else {
        partition(piece)
    };
    let bound = match is_sparse {
        true => priced(piece, &cliques, (MOST_STEPS as f64 * effort) as usize, work),
        false => cliques
            .iter()
            .map(|own| {
                own.iter()
                    .map(|&node| piece.worths[node as usize])
                    .fold(0.0, f64::max)
            })
            .sum(),
    };
    let bound = bound * (1.0 + 1e-9);
    if piece.worths.iter().all(|worth| worth.fract() == 0.0) {
        bound.floor()
    } else {
        bound
    }
}

/// Cliques that have each node once.
fn partition(piece: &Piece) -> Vec<Vec<u32>> {
    let (mut is_covered, mut beside, mut cliques) = (
        vec![false; piece.size()],
        vec![u32::MAX; piece.size()],
        Vec::new(),
    );
    // A node with few neighbours is the hardest to take in later.
    let mut order: Vec<u32> = (0..piece.size() as u32).collect();
    order.sort_by_key(|&node| piece.around(node as usize).len());
    for first in order {
        let (mut clique, mut joinable) = (Vec::new(), vec![first]);
        while let Some(node) = joinable
            .pop()
            .filter(|&node| !std::mem::replace(&mut is_covered[node as usize], true))
        {
            let around = piece.around(node as usize);
            if clique.is_empty() {
                joinable = around.into();
                joinable
                    .sort_by_key(|&other| std::cmp::Reverse(piece.around(other as usize).len()));
            }
            around
                .iter()
                .for_each(|&other| beside[other as usize] = node);
            joinable.retain(|&other| !is_covered[other as usize] && beside[other as usize] == node);
            clique.push(node);
        }
        cliques.extend((!clique.is_empty()).then_some(clique));
    }
    cliques
}

fn maximal_cliques(piece: &Piece) -> Vec<Vec<u32>> {
    let (mut cliques, mut bit_of, mut room) = (Vec::new(), vec![0_u128; piece.size()], 0);
    for node in 0..piece.size() {
        let around = &piece.around(node)[..piece.around(node).len().min(MOST_NEIGHBOURS)];
        around
            .iter()
            .enumerate()
            .for_each(|(rank, &other)| bit_of[other as usize] = 1 << rank);
        let joined = |of: &[u32]| {
            of.iter()
                .fold(0, |bits, &other| bits | bit_of[other as usize])
        };
        let links: Vec<u128> = around
            .iter()
            .map(|&other| joined(piece.around(other as usize)))
            .collect();
        // Each clique is found from its first node.
        let (earlier, later) =
            around.split_at(around.partition_point(|&other| (other as usize) < node));
        let mut stack = vec![(0, joined(later), joined(earlier))];
        room += MOST_MEMBERS as isize;
        while let Some((members, mut open, mut passed)) = stack.pop().filter(|_| room > 0) {
            let Some(pivot) =
                ranks(open | passed).max_by_key(|&rank| (links[rank] & open).count_ones())
            else {
                cliques.push(
                    ranks(members)
                        .map(|rank| around[rank])
                        .chain([node as u32])
                        .collect(),
                );
                room -= members.count_ones() as isize + 1;
                continue;
            };
            for rank in ranks(open & !links[pivot]) {
                stack.push((
                    members | 1 << rank,
                    open & links[rank],
                    passed & links[rank],
                ));
                (open, passed) = (open & !(1 << rank), passed | 1 << rank);
            }
        }
        around.iter().for_each(|&other| bit_of[other as usize] = 0);
    }
    cliques
}

fn ranks(mut bits: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(first)
    })
}

fn priced(piece: &Piece, cliques: &[Vec<u32>], steps: usize, mut work: f64) -> f64 {
    let (size, members) = (piece.size(), cliques.iter().map(Vec::len).sum::<usize>());
    let mean = piece.worths.iter().sum::<f64>() / size as f64;
    let (mut shares, mut ahead, mut strides) = (vec![0.0; size], vec![0.0; size], vec![0.0; size]);
    let (mut beyond, mut least) = (piece.worths.clone(), f64::INFINITY);
    let mut prices = vec![0.0; cliques.len()];
    let held =
        |clique: &[u32], of: &[f64]| clique.iter().map(|&node| of[node as usize]).sum::<f64>();
    for round in 0..steps.div_ceil(STEPS_BETWEEN_ALL) {
        let is_tight = |&own: &usize| {
            round == 0 || prices[own] > 0.0 || held(&cliques[own], &shares) > 1.0 - ROOM_TO_SPARE
        };
        let tight: Vec<usize> = (0..cliques.len()).filter(is_tight).collect();
        let nodes: Vec<u32> = tight
            .iter()
            .flat_map(|&own| cliques[own].iter().copied())
            .collect();
        let mut own_prices: Vec<(usize, f64)> = tight
            .iter()
            .map(|&own| (cliques[own].len(), prices[own]))
            .collect();
        strides.fill(0.0);
        nodes.iter().for_each(|&node| strides[node as usize] += 1.0);
        strides
            .iter_mut()
            .for_each(|count: &mut f64| *count = 1.0 / (mean * count.max(1.0)));
        for _ in 0..STEPS_BETWEEN_ALL {
            for node in 0..size {
                let share = (shares[node] + beyond[node] * strides[node]).clamp(0.0, 1.0);
                (ahead[node], shares[node]) = (2.0 * share - shares[node], share);
            }
            beyond.copy_from_slice(&piece.worths);
            let (mut rest, mut sum) = (&nodes[..], 0.0);
            for (count, price) in &mut own_prices {
                let clique;
                (clique, rest) = rest.split_at(*count);
                *price = (*price + mean * (held(clique, &ahead) - 1.0) / *count as f64).max(0.0);
                if *price > 0.0 {
                    clique
                        .iter()
                        .for_each(|&node| beyond[node as usize] -= *price);
                    sum += *price;
                }
            }
            least = least.min(sum + beyond.iter().map(|own| own.max(0.0)).sum::<f64>());
        }
        tight
            .iter()
            .zip(own_prices)
            .for_each(|(&own, (_, price))| prices[own] = price);
        work -= (members + STEPS_BETWEEN_ALL * (nodes.len() + size)) as f64;
        if work <= 0.0 {
            break;
        }
    }
    least
}
