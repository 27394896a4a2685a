//! Simulated annealing on the conflict graph, with the swaps of Andrade, Resende and Werneck 2012.
//!
//! Each node knows the worth of the chosen ones in its way, so a move is refused in O(1), and made in the time of its
//! neighbours. Whatever becomes free is taken at once. No guarantee of quality.

use super::anneal::Cooling;
use super::graph::Piece;
use crate::random::Random;

/// The work for each node, in nodes looked at.
const NODE_WORK: f64 = 25_000.0;
/// The work for a whole problem.
const MOST_WORK: f64 = 1.6e8;
/// The first and the last temperature, as shares of a mean worth.
const TEMPERATURES: [f64; 2] = [0.15, 0.09];
/// In each round, a node of the mean degree is tried with a chance of one in so many; others as their moves are cheap.
const RELUCTANCE: f64 = 8.0;
/// A node that is tried in every round stands so often in the list of trials.
const TICKETS: usize = 32;
const TAKEN: i32 = 1 << 30;

struct State<'a> {
    piece: &'a Piece,
    /// In whole numbers so that sums do not drift.
    worths: Vec<i32>,
    /// What taking each node would gain. Lower by `TAKEN` for one that is taken.
    gains: Vec<i32>,
    total: f64,
    work: usize,
    freed: Vec<u32>,
}

impl State<'_> {
    fn is_taken(&self, node: usize) -> bool {
        self.gains[node] < -TAKEN / 2
    }

    fn take(&mut self, node: usize) {
        let around = self.piece.around(node);
        let worth = self.worths[node];
        let gains = &mut self.gains[..];
        let first = self.freed.len();
        for &other in around {
            let gain = &mut gains[other as usize];
            *gain -= worth;
            if *gain < -TAKEN / 2 {
                self.freed.push(other);
            }
        }
        gains[node] -= TAKEN;
        self.total += self.piece.worths[node];
        self.work += around.len();
        for evicted in first..self.freed.len() {
            self.release(self.freed[evicted] as usize);
        }
    }

    fn release(&mut self, node: usize) {
        let around = self.piece.around(node);
        let worth = self.worths[node];
        let gains = &mut self.gains[..];
        for &other in around {
            let gain = &mut gains[other as usize];
            *gain += worth;
            if *gain > 0 {
                self.freed.push(other);
            }
        }
        gains[node] += TAKEN;
        self.total -= self.piece.worths[node];
        self.work += around.len();
    }

    fn take_and_fill(&mut self, node: usize, random: &mut Random) {
        self.take(node);
        while !self.freed.is_empty() {
            let next = self.freed.swap_remove(random.below(self.freed.len())) as usize;
            if self.gains[next] > 0 {
                self.take(next);
            }
        }
    }

    /// Takes each node that is a gain.
    fn fill(&mut self, random: &mut Random) {
        for node in 0..self.gains.len() {
            if self.gains[node] > 0 {
                self.take_and_fill(node, random);
            }
        }
    }
}

/// The nodes that it takes. It stops on reaching the worth `most`, and has this `share` of its problem's work.
pub(super) fn anneal(piece: &Piece, most: f64, share: f64, cooling: Cooling) -> Vec<usize> {
    let size = piece.size();
    let degree = |node: usize| piece.around(node).len() as f64;
    // No node's neighbours together outweigh the mark of being taken.
    let heaviest = piece.worths.iter().copied().fold(0.0, f64::max)
        * (0..size).map(degree).fold(1.0, f64::max);
    let unit = f64::from(TAKEN / 8) / heaviest;
    let mean = piece.worths.iter().sum::<f64>() / size as f64;
    let worths: Vec<i32> = piece
        .worths
        .iter()
        .map(|worth| (unit * worth).ceil() as i32)
        .collect();
    let tickets = |node: usize| {
        (TICKETS as f64 / (RELUCTANCE * degree(node) / piece.mean_degree() + 2.0)).round()
    };
    let trials: Vec<u32> = (0..size)
        .flat_map(|node| std::iter::repeat_n(node as u32, (tickets(node) as usize).max(1)))
        .collect();
    let mut state = State {
        piece,
        gains: worths.clone(),
        worths,
        total: 0.0,
        work: 0,
        freed: Vec::new(),
    };
    let work = cooling.effort * (NODE_WORK * size as f64).min(MOST_WORK * share);
    let mut random = Random::new(cooling.seed);
    let mut best = (0.0, state.gains.clone());
    state.fill(&mut random);
    let [hottest, coldest] = TEMPERATURES;
    loop {
        if state.total > best.0 {
            best.0 = state.total;
            best.1.copy_from_slice(&state.gains);
        }
        if state.work as f64 >= work || best.0 >= most {
            break;
        }
        let temperature = unit
            * mean
            * (coldest + (hottest - coldest) * (1.0 - state.work as f64 / work).max(0.0));
        let mut next = random.below(TICKETS);
        while let Some(&node) = trials.get(next) {
            if state.gains[node as usize]
                >= -(random.allowance(temperature).min(f64::from(TAKEN / 4)) as i32)
            {
                state.take_and_fill(node as usize, &mut random);
            }
            next += 1 + random.below(2 * TICKETS - 1);
        }
        state.work += size;
    }
    state.gains = best.1;
    state.fill(&mut random);
    (0..size).filter(|&node| state.is_taken(node)).collect()
}
