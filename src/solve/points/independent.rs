//! The most valuable labels, as an independent set of the conflict graph (Agarwal, van Kreveld and Suri 1998).
//!
//! Dominated choices are removed, which loses nothing. Pieces of up to 64 choices are then solved exactly by branch and
//! bound, and the rest is annealed. The graph is built only where it is sparse, so time and memory stay near linear.

use super::anneal::{Cooling, anneal};
use super::choices::{Choice, Choices, Conflicts, Selection, Taken};

const MOST_CONFLICTS: usize = 1_500_000;
const MOST_CHOICES: usize = 200_000;
const MOST_BRANCHES: usize = 20_000;

/// A selection, and a bound on the worth of any.
pub(super) fn search(choices: &Choices, cooling: Cooling) -> (Taken, f64) {
    let mut taken = vec![None; choices.sites()];
    let mut open = vec![true; choices.list.len()];
    if let Some(mut graph) = (open.len() <= MOST_CHOICES).then(|| choices.conflicts(MOST_CONFLICTS)).flatten() {
        for (index, own) in graph.iter_mut().enumerate() {
            own.extend(choices.of(choices.list[index].site).map(|sibling| sibling as u32));
            own.sort_unstable();
        }
        remove_dominated(choices, &mut graph, &mut open);
        for piece in pieces(&graph, &open) {
            if let Some(best) = exactly(choices, &graph, &piece) {
                piece.iter().for_each(|&choice| open[choice] = false);
                best.for_each(|choice| taken[choices.list[choice].site] = Some(choice));
            }
        }
    }
    let best_open = |site: usize| {
        choices.of(site).filter(|&choice| open[choice]).map(|choice| choices.list[choice].worth).fold(0.0, f64::max)
    };
    let bound = choices.worth(&taken) + (0..choices.sites()).map(best_open).sum::<f64>();
    if open.iter().all(|&open| open) {
        return (annealed(choices, cooling), bound);
    }
    let kept: Vec<usize> = (0..open.len()).filter(|&choice| open[choice]).collect();
    let rest = Choices::new(choices.sites(), kept.iter().map(|&choice| choices.list[choice].clone()).collect());
    for (own, found) in taken.iter_mut().zip(annealed(&rest, cooling)) {
        *own = own.or(found.map(|choice| kept[choice]));
    }
    (taken, bound)
}

/// Annealing from the first fit of each site in turn, unless that is plainly the best, or from the leftmost fits.
pub(super) fn annealed(choices: &Choices, cooling: Cooling) -> Taken {
    let list = &choices.list;
    let mut preferred = Selection::new(choices, &Taken::new());
    (0..choices.sites()).for_each(|site| preferred.improve(site));
    if list.iter().all(|choice| preferred.taken[choice.site].is_some_and(|own| choice.worth <= list[own].worth)) {
        return preferred.taken;
    }
    // Positive numbers sort as their bits do.
    let key =
        |(index, choice): (usize, &Choice)| (!choice.worth.to_bits(), choice.footprint.bounds.max[0].to_bits(), index);
    let mut order: Vec<_> = list.iter().enumerate().map(key).collect();
    order.sort_unstable();
    let mut leftmost = Selection::new(choices, &Taken::new());
    for (.., choice) in order {
        if leftmost.taken[list[choice].site].is_none() && leftmost.all_in_the_way(choice, |_| false) {
            leftmost.take(choice);
        }
    }
    let better = choices.worth(&leftmost.taken) > choices.worth(&preferred.taken);
    anneal(choices, if better { leftmost.taken } else { preferred.taken }, cooling)
}

/// A choice can go if a neighbour is worth as much and conflicts with nothing more. `graph` lists each choice itself too.
fn remove_dominated(choices: &Choices, graph: &mut Conflicts, open: &mut [bool]) {
    let mut beside = vec![usize::MAX; open.len()];
    for _ in 0..12 {
        let mut removed = false;
        for choice in (0..open.len()).rev() {
            if !open[choice] {
                continue;
            }
            graph[choice].retain(|&other| open[other as usize]);
            graph[choice].iter().for_each(|&other| beside[other as usize] = choice);
            let dominates = |other: usize| {
                let within = |&further: &u32| beside[further as usize] == choice || !open[further as usize];
                other != choice
                    && choices.list[other].worth >= choices.list[choice].worth
                    && graph[other].iter().all(within)
            };
            if graph[choice].iter().any(|&other| dominates(other as usize)) {
                (open[choice], removed) = (false, true);
            }
        }
        if !removed {
            break;
        }
    }
}

fn pieces(graph: &Conflicts, open: &[bool]) -> Vec<Vec<usize>> {
    let mut unseen = open.to_vec();
    let mut pieces = Vec::new();
    for first in 0..open.len() {
        if std::mem::take(&mut unseen[first]) {
            let (mut piece, mut next) = (vec![first], 0);
            while let Some(&choice) = piece.get(next) {
                piece.extend(
                    graph[choice]
                        .iter()
                        .map(|&other| other as usize)
                        .filter(|&other| std::mem::take(&mut unseen[other])),
                );
                next += 1;
            }
            pieces.push(piece);
        }
    }
    pieces
}

/// `None` where the piece is too large, or takes too long.
fn exactly<'a>(
    choices: &Choices,
    graph: &Conflicts,
    piece: &'a [usize],
) -> Option<impl Iterator<Item = usize> + use<'a>> {
    (piece.len() <= 64).then_some(())?;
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
            let (mut joinable, mut most) = (left, 0.0_f64);
            while joinable != 0 {
                let k = joinable.trailing_zeros() as usize;
                (left, joinable, most) = (left & !(1 << k), joinable & excludes[k] & !(1 << k), most.max(worth(k)));
            }
            sum += most;
        }
        sum
    };
    let mut best = (0.0, 0_u64);
    let mut stack = vec![(u64::MAX >> (64 - piece.len()), 0.0, 0_u64)];
    for _ in 0..MOST_BRANCHES {
        let Some((left, sum, set)) = stack.pop() else {
            return Some((0..piece.len()).filter(move |k| best.1 >> k & 1 == 1).map(|k| piece[k]));
        };
        if sum > best.0 {
            best = (sum, set);
        }
        if left != 0 && sum + bound(left) > best.0 {
            let k = left.trailing_zeros() as usize;
            stack.extend([(left & !(1 << k), sum, set), (left & !excludes[k], sum + worth(k), set | 1 << k)]);
        }
    }
    None
}
