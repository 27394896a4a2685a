//! The most that an independent set can be worth, from the maximal cliques of its graph.
//!
//! A set has at most one node of a clique. So for any prices on the cliques, it is worth at most their sum and what its
//! nodes are worth beyond them. The prices come from primal-dual steps on that linear program (Pock and Chambolle 2011),
//! and the cliques from the search of Bron and Kerbosch 1973. The bound holds wherever the work limit cuts either short.

use super::graph::Piece;
use crate::solve::bits;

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
            .map(|clique| {
                clique
                    .iter()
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
    let mut is_covered = vec![false; piece.size()];
    let mut beside = vec![u32::MAX; piece.size()];
    let mut cliques = Vec::new();
    // A node with few neighbours is the hardest to take in later.
    let mut order: Vec<u32> = (0..piece.size() as u32).collect();
    order.sort_by_key(|&node| piece.around(node as usize).len());
    for first in order {
        let mut clique = Vec::new();
        let mut joinable = vec![first];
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
            for &other in around.iter() {
                beside[other as usize] = node;
            }
            joinable.retain(|&other| !is_covered[other as usize] && beside[other as usize] == node);
            clique.push(node);
        }
        cliques.extend((!clique.is_empty()).then_some(clique));
    }
    cliques
}

fn maximal_cliques(piece: &Piece) -> Vec<Vec<u32>> {
    let mut cliques = Vec::new();
    let mut bit_of = vec![0_u128; piece.size()];
    let mut room = 0;
    for node in 0..piece.size() {
        let around = &piece.around(node)[..piece.around(node).len().min(MOST_NEIGHBOURS)];
        for (rank, &other) in around.iter().enumerate() {
            bit_of[other as usize] = 1 << rank;
        }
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
        let mut stack = vec![(0_u128, joined(later), joined(earlier))];
        room += MOST_MEMBERS as isize;
        while let Some((members, mut open, mut passed)) = stack.pop().filter(|_| room > 0) {
            let Some(pivot) =
                bits::members(open | passed).max_by_key(|&rank| (links[rank] & open).count_ones())
            else {
                cliques.push(
                    bits::members(members)
                        .map(|rank| around[rank])
                        .chain([node as u32])
                        .collect(),
                );
                room -= members.count_ones() as isize + 1;
                continue;
            };
            for rank in bits::members(open & !links[pivot]) {
                stack.push((
                    members | 1 << rank,
                    open & links[rank],
                    passed & links[rank],
                ));
                open &= !(1 << rank);
                passed |= 1 << rank;
            }
        }
        for &other in around.iter() {
            bit_of[other as usize] = 0;
        }
    }
    cliques
}

fn priced(piece: &Piece, cliques: &[Vec<u32>], steps: usize, mut work: f64) -> f64 {
    let size = piece.size();
    let members = cliques.iter().map(Vec::len).sum::<usize>();
    let mean = piece.worths.iter().sum::<f64>() / size as f64;
    let mut shares = vec![0.0; size];
    let mut ahead = vec![0.0; size];
    let mut strides = vec![0.0; size];
    let mut beyond = piece.worths.clone();
    let mut least = f64::INFINITY;
    let mut prices = vec![0.0; cliques.len()];
    let held =
        |clique: &[u32], of: &[f64]| clique.iter().map(|&node| of[node as usize]).sum::<f64>();

    // Each round works only on the cliques that have a price or are nearly full.
    for round in 0..steps.div_ceil(STEPS_BETWEEN_ALL) {
        let is_tight = |&clique: &usize| {
            round == 0
                || prices[clique] > 0.0
                || held(&cliques[clique], &shares) > 1.0 - ROOM_TO_SPARE
        };
        let tight: Vec<usize> = (0..cliques.len()).filter(is_tight).collect();
        let nodes: Vec<u32> = tight
            .iter()
            .flat_map(|&clique| cliques[clique].iter().copied())
            .collect();
        let mut tight_prices: Vec<(usize, f64)> = tight
            .iter()
            .map(|&clique| (cliques[clique].len(), prices[clique]))
            .collect();
        strides.fill(0.0);
        for &node in nodes.iter() {
            strides[node as usize] += 1.0;
        }
        for count in strides.iter_mut() {
            *count = 1.0 / (mean * f64::max(*count, 1.0));
        }

        // Step the shares and the prices in turn. Any prices give a bound.
        for _ in 0..STEPS_BETWEEN_ALL {
            for node in 0..size {
                let share = (shares[node] + beyond[node] * strides[node]).clamp(0.0, 1.0);
                ahead[node] = 2.0 * share - shares[node];
                shares[node] = share;
            }
            beyond.copy_from_slice(&piece.worths);
            let mut rest = &nodes[..];
            let mut sum = 0.0;
            for (count, price) in &mut tight_prices {
                let clique;
                (clique, rest) = rest.split_at(*count);
                *price = (*price + mean * (held(clique, &ahead) - 1.0) / *count as f64).max(0.0);
                if *price > 0.0 {
                    for &node in clique.iter() {
                        beyond[node as usize] -= *price;
                    }
                    sum += *price;
                }
            }
            least = least.min(sum + beyond.iter().map(|excess| excess.max(0.0)).sum::<f64>());
        }
        for (&clique, (_, price)) in tight.iter().zip(tight_prices) {
            prices[clique] = price;
        }
        work -= (members + STEPS_BETWEEN_ALL * (nodes.len() + size)) as f64;
        if work <= 0.0 {
            break;
        }
    }
    least
}
