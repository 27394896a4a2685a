//! Simulated annealing over label positions (Christensen, Marks and Shieber 1995; Edmondson et al. 1996).
//!
//! Unlike theirs, every state is free of overlaps: a move takes a choice and evicts what is in its way. No guarantee of
//! quality, but never worse than its start. O(1) a move, with linear memory.

use super::choices::{Choice, Choices, Selection, Taken};
use crate::random::Random;

const MOVES_PER_CHOICE: f64 = 2500.0;
/// Listing a choice takes about as long as a move, and counts toward these.
const MOST_MOVES: f64 = 3e6;
/// However many sites there are, each gets this many moves.
const LEAST_MOVES: f64 = 16.0;
/// Sites are annealed in tiles of this many neighbours, one after the other, which keeps a large problem in the cache.
const TILE: usize = 4096;

#[derive(Clone, Copy)]
pub(crate) struct Cooling {
    pub effort: f64,
    pub seed: u64,
    /// The first and the last temperature, as shares of a typical label's worth.
    pub temperatures: [f64; 2],
}

pub(crate) fn anneal(choices: &Choices, start: Taken, cooling: Cooling) -> Taken {
    let list = &choices.list;
    let mut selection = Selection::new(choices, &start);
    let sites = choices.sites_by_locality();

    // Temperatures are shares of a typical label's worth.
    let mut worths: Vec<f64> = sites
        .iter()
        .map(|&site| list[choices.of(site).start].worth)
        .collect();
    worths.sort_unstable_by(f64::total_cmp);
    let Some(&typical) = worths.get(worths.len() / 2) else {
        return start;
    };

    let moves = (MOVES_PER_CHOICE * list.len() as f64).min(MOST_MOVES - 1.5 * list.len() as f64);
    let rounds = (cooling.effort * (moves / sites.len() as f64).max(LEAST_MOVES)).ceil() as usize;

    // Cool one tile at a time, which stays in the cache.
    let [hottest, coldest] = cooling.temperatures;
    let mut random = Random::new(cooling.seed);
    let mut evicted = Vec::new();
    for (tile, round) in sites
        .chunks(TILE)
        .flat_map(|tile| std::iter::repeat(tile).zip(1..=rounds))
    {
        let warmth = 1.0 - round as f64 / rounds as f64;
        let temperature = typical * (coldest + (hottest - coldest) * warmth * warmth.sqrt());
        for &site in tile {
            let range = choices.of(site);
            let choice = range.start + random.below(range.len());
            let current = selection.taken[site];
            let mut budget = list[choice].worth - current.map_or(0.0, |taken| list[taken].worth)
                + random.allowance(temperature);
            evicted.clear();
            let affordable = |other: &Choice| {
                budget -= other.worth;
                evicted.push(other.site);
                budget >= 0.0
            };
            if Some(choice) != current
                && selection.all_in_the_way(choice, affordable)
                && budget >= 0.0
            {
                for &other in evicted.iter() {
                    selection.release(other);
                }
                selection.take(choice);
                for &other in evicted.iter() {
                    selection.improve(other);
                }
            }
        }
    }

    // Take what is still free, and never return less than the start.
    for &site in sites.iter().chain(&sites) {
        selection.improve(site);
    }
    if choices.worth(&selection.taken) >= choices.worth(&start) {
        selection.taken
    } else {
        start
    }
}
