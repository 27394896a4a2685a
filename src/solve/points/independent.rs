//! The most valuable labels, as an independent set of the conflict graph (Agarwal, van Kreveld and Suri 1998).
//!
//! Dominated choices are removed, which loses nothing. Pieces of up to 64 choices are then solved exactly by branch and
//! bound, and the others are bounded by their cliques and annealed. The graph is built only where it is sparse, so time
//! and memory stay near linear.

use super::anneal::{Cooling, anneal};
use super::choices::{Choice, Choices, Selection, Taken};
use super::conflicts::{self, Conflicts};
use super::graph::{Piece, pieces, undominated};
use super::{bound, swaps};
use crate::parallel;

/// Among upright labels, and among turned ones, which take longer to compare.
const MOST_CONFLICTS: [usize; 2] = [12_000_000, 8_000_000];
const MOST_CHOICES: usize = 200_000;
const MOST_BRANCHES: usize = 20_000;
/// A piece with more choices seldom meets its bound, so its annealing does not wait for that.
const MOST_TO_MEET_BOUND: usize = 1500;

/// A selection, and a bound on the worth of any. That is close only if it `is_bounded`.
pub(super) fn search(choices: &Choices, cooling: Cooling, is_bounded: bool) -> (Taken, f64) {
    let on_graph = || {
        let (sorted, origins) = choices.by_locality();
        let graph =
            conflicts::with_own_site(&sorted, MOST_CONFLICTS[usize::from(!sorted.is_upright())])?;
        let (chosen, bound) = by_pieces(&sorted, graph, cooling, is_bounded);
        let mut taken = vec![None; choices.sites()];
        for choice in chosen {
            taken[choices.list[origins[choice]].site] = Some(origins[choice]);
        }
        Some((taken, bound))
    };
    (choices.list.len() <= MOST_CHOICES)
        .then(on_graph)
        .flatten()
        .unwrap_or_else(|| {
            let best = |site: usize| {
                choices
                    .of(site)
                    .map(|choice| choices.list[choice].worth)
                    .fold(0.0, f64::max)
            };
            (
                annealed(choices, cooling),
                (0..choices.sites()).map(best).sum(),
            )
        })
}

/// The choices that are taken, and the bound.
fn by_pieces(
    choices: &Choices,
    mut graph: Conflicts,
    cooling: Cooling,
    is_bounded: bool,
) -> (Vec<usize>, f64) {
    let open = undominated(choices, &mut graph);

    // Small pieces are solved exactly.
    let mut chosen = Vec::new();
    let mut large = Vec::new();
    let mut number = vec![0; open.len()];
    for mut members in pieces(&graph, &open) {
        if let Some(best) = exactly(choices, &graph, &members) {
            chosen.extend(best);
            continue;
        }
        members.sort_unstable();
        for (&choice, rank) in members.iter().zip(0..) {
            number[choice] = rank;
        }
        large.push(members);
    }

    // Large ones are annealed and bounded, side by side.
    let mut bound = chosen
        .iter()
        .fold(0.0, |sum, &choice| sum + choices.list[choice].worth);
    let all = large.iter().map(Vec::len).sum::<usize>() as f64;
    large.sort_by_key(|members| std::cmp::Reverse(members.len()));
    let solved = parallel::map(&large, 4, |members| {
        let piece = Piece::new(choices, &graph, members, &open, &number);
        let share = members.len() as f64 / all;
        let sites = members.chunk_by(|&a, &b| choices.list[a].site == choices.list[b].site);
        let of_sites = sites
            .map(|of_site| choices.list[of_site[0]].worth)
            .sum::<f64>();
        let most = || {
            if is_bounded {
                of_sites.min(bound::most_worth(&piece, share, cooling.effort))
            } else {
                of_sites
            }
        };
        if is_bounded && members.len() > MOST_TO_MEET_BOUND {
            return parallel::both(|| swaps::anneal(&piece, of_sites, share, cooling), most);
        }
        let most = most();
        (swaps::anneal(&piece, most, share, cooling), most)
    });
    for (members, (nodes, most)) in large.iter().zip(solved) {
        chosen.extend(nodes.into_iter().map(|node| members[node]));
        bound += most;
    }
    (chosen, bound)
}

/// Annealing from the first fit of each site in turn, unless that is plainly the best, or from the leftmost fits.
pub(super) fn annealed(choices: &Choices, cooling: Cooling) -> Taken {
    let list = &choices.list;
    let mut preferred = Selection::new(choices, &Taken::new());
    for site in 0..choices.sites() {
        preferred.improve(site);
    }
    if list.iter().all(|choice| {
        preferred.taken[choice.site].is_some_and(|taken| choice.worth <= list[taken].worth)
    }) {
        return preferred.taken;
    }
    // Positive numbers sort as their bits do.
    let key = |(index, choice): (usize, &Choice)| {
        (
            !choice.worth.to_bits(),
            choice.footprint.bounds.max[0].to_bits(),
            index,
        )
    };
    let mut order: Vec<_> = list.iter().enumerate().map(key).collect();
    order.sort_unstable();
    let mut leftmost = Selection::new(choices, &Taken::new());
    for (.., choice) in order {
        if leftmost.taken[list[choice].site].is_none() && leftmost.all_in_the_way(choice, |_| false)
        {
            leftmost.take(choice);
        }
    }
    let better = choices.worth(&leftmost.taken) > choices.worth(&preferred.taken);
    anneal(
        choices,
        if better {
            leftmost.taken
        } else {
            preferred.taken
        },
        cooling,
    )
}

/// `None` where the piece is too large, or takes too long.
fn exactly<'a>(
    choices: &Choices,
    graph: &Conflicts,
    piece: &'a [usize],
) -> Option<impl Iterator<Item = usize> + use<'a>> {
    if piece.len() > 64 {
        return None;
    }
    let mask = |choice: usize| {
        (0..piece.len())
            .filter(|&k| graph[choice].binary_search(&(piece[k] as u32)).is_ok())
            .fold(0, |mask, k| mask | 1 << k)
    };
    let excludes: Vec<u64> = piece.iter().map(|&choice| mask(choice)).collect();
    let worth = |k: usize| choices.list[piece[k]].worth;
    // At most one choice of a clique is taken, so a cover by cliques bounds what is left.
    let bound = |mut left: u64| {
        let mut sum = 0.0;
        while left != 0 {
            let mut joinable = left;
            let mut most = 0.0_f64;
            while joinable != 0 {
                let k = joinable.trailing_zeros() as usize;
                left &= !(1 << k);
                joinable = joinable & excludes[k] & !(1 << k);
                most = most.max(worth(k));
            }
            sum += most;
        }
        sum
    };
    let mut best = (0.0, 0_u64);
    let mut stack = vec![(u64::MAX >> (64 - piece.len()), 0.0, 0_u64)];
    for _ in 0..MOST_BRANCHES {
        let Some((left, sum, set)) = stack.pop() else {
            return Some(
                (0..piece.len())
                    .filter(move |k| best.1 >> k & 1 == 1)
                    .map(|k| piece[k]),
            );
        };
        if sum > best.0 {
            best = (sum, set);
        }
        if left != 0 && sum + bound(left) > best.0 {
            let k = left.trailing_zeros() as usize;
            stack.extend([
                (left & !(1 << k), sum, set),
                (left & !excludes[k], sum + worth(k), set | 1 << k),
            ]);
        }
    }
    None
}
