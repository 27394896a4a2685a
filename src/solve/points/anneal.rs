//! Simulated annealing over label positions (Christensen, Marks and Shieber 1995; Edmondson et al. 1996).
//!
//! Unlike theirs, every state is free of overlaps: a move takes a choice and evicts what is in its way. No guarantee of
//! quality, but never worse than its start. O(1) a move, with linear memory.

use super::choices::{Choice, Choices, Selection, Taken};
use crate::random::Random;

const STAGES: usize = 40;
const MOVES_PER_CHOICE: f64 = 2500.0;
/// However many choices there are, each gets these many moves, and all together about as many as the second.
const LEAST_MOVES: [f64; 2] = [12.0, 9e6];

#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub effort: f64,
    pub seed: u64,
    /// The last temperature, as a share of a typical label's worth. Preferences between positions need a low one.
    pub coldest: f64,
}

const HOTTEST: f64 = 0.24;

pub(crate) fn anneal(choices: &Choices, start: Taken, cooling: Cooling) -> Taken {
    let list = &choices.list;
    let mut selection = Selection::new(choices, &start);
    // Neighbours are visited in turn, which keeps a large problem in the cache.
    let mut sites: Vec<usize> = (0..choices.sites()).filter(|&site| !choices.of(site).is_empty()).collect();
    sites.sort_by_cached_key(|&site| selection.grid.locality(list[choices.of(site).start].footprint.bounds));
    let mut worths: Vec<f64> = sites.iter().map(|&site| list[choices.of(site).start].worth).collect();
    worths.sort_unstable_by(f64::total_cmp);
    let Some(&typical) = worths.get(worths.len() / 2) else { return start };

    let count = list.len() as f64;
    let moves = cooling.effort * (MOVES_PER_CHOICE * count).min(LEAST_MOVES[1]).max(LEAST_MOVES[0] * count);
    let rounds = (moves / (STAGES * sites.len()) as f64).ceil() as usize;
    let mut random = Random::new(cooling.seed);
    let mut evicted = Vec::new();
    for stage in 0..STAGES {
        let warmth = 1.0 - stage as f64 / (STAGES - 1) as f64;
        let temperature = typical * (cooling.coldest + (HOTTEST - cooling.coldest) * warmth * warmth.sqrt());
        for (block, _) in sites.chunks(2048).flat_map(|block| std::iter::repeat(block).zip(0..rounds)) {
            for &site in block {
                let range = choices.of(site);
                let (choice, own) = (range.start + random.below(range.len()), selection.taken[site]);
                let mut budget =
                    list[choice].worth - own.map_or(0.0, |own| list[own].worth) + random.allowance(temperature);
                evicted.clear();
                let affordable = |other: &Choice| {
                    budget -= other.worth;
                    evicted.push(other.site);
                    budget >= 0.0
                };
                if Some(choice) != own && selection.all_in_the_way(choice, affordable) && budget >= 0.0 {
                    evicted.iter().for_each(|&other| selection.release(other));
                    selection.take(choice);
                    evicted.iter().for_each(|&other| selection.improve(other));
                }
            }
        }
    }
    sites.iter().chain(&sites).for_each(|&site| selection.improve(site));
    if choices.worth(&selection.taken) >= choices.worth(&start) { selection.taken } else { start }
}
