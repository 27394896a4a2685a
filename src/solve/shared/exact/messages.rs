//! A bound on the cost of all labelings that keep each label within a set of places.
//!
//! Sequential tree-reweighted message passing (Kolmogorov 2006): each label in turn collects the least that each other one
//! adds in each of its places, and hands what exceeds its cheapest place on to the labels after it. Where few places are
//! spare, it also bids for them (Bertsekas 1988). A sweep takes O(n^2 m^2) time for n labels and m places. Costs are
//! integers, and whatever is rounded or cut off only lowers the bound.

use crate::solve::bits::members;
use std::array::from_fn;

use super::pairs::{Pairs, Row};
use super::place_set::PlaceSet;

/// No message is larger, or smaller than its negative, which keeps their sums in range.
const MOST_MESSAGE: i16 = 2000;
pub(super) const MOST_LABELS: usize = (i16::MAX / MOST_MESSAGE) as usize;
/// With more spare places than this, bids cost more time than they save.
const MOST_SPARE_TO_BID: u32 = 3;
/// Rows longer than the first are worked on in strips as long as the second, from the first open place to the last.
const LONGEST_WHOLE_ROW: usize = 48;
const STRIP: usize = 16;

/// The places left to each label, and where their costs have been moved.
#[derive(Clone)]
pub(super) struct Node<const WIDTH: usize> {
    pub places: [PlaceSet<WIDTH>; MOST_LABELS],
    /// By label: the place that seemed best when it last had its turn.
    pub cheapest: [usize; MOST_LABELS],
    /// The labels that are not settled in a place, and the places in which none is.
    pub waiting: u64,
    free: PlaceSet<WIDTH>,
    /// The cost of the settled labels, less the prices of the free places.
    settled: i32,
    prices: i32,
    /// By label: the least that it costs with its messages and bids.
    lowest: [i32; MOST_LABELS],
    /// By label: its own cost, and that with the settled labels.
    alone: [Row<WIDTH>; MOST_LABELS],
    bids: [Row<WIDTH>; MOST_LABELS],
    /// By label and other label: what was moved from their pair to the first.
    messages: Vec<Row<WIDTH>>,
    is_backward: bool,
}

impl<const WIDTH: usize> Node<WIDTH> {
    /// `cost` is that of a label in a place, which is not negative, or `None` if it may not go there.
    pub fn new(labels: usize, places: usize, cost: impl Fn(usize, usize) -> Option<i16>) -> Self {
        let cost = |label, place| {
            (label < labels && place < places)
                .then(|| cost(label, place))
                .flatten()
        };
        Self {
            places: from_fn(|label| {
                PlaceSet::all(places).filter(|place| cost(label, place).is_some())
            }),
            cheapest: [0; MOST_LABELS],
            waiting: (1 << labels) - 1,
            free: PlaceSet::all(places),
            settled: 0,
            prices: 0,
            lowest: [0; MOST_LABELS],
            alone: from_fn(|label| from_fn(|place| cost(label, place).unwrap_or(0))),
            bids: [[0; WIDTH]; MOST_LABELS],
            messages: vec![[0; WIDTH]; labels * labels],
            is_backward: true,
        }
    }

    /// No labeling with these places costs less.
    pub fn bound(&self) -> i32 {
        self.settled - self.prices
            + members(self.waiting)
                .map(|label| self.lowest[label])
                .sum::<i32>()
    }

    /// That of the next sweep, in rows of costs.
    pub fn work(&self) -> u32 {
        let places: u32 = members(self.waiting)
            .map(|label| self.places[label].count() + 6)
            .sum();
        places * (self.waiting.count_ones() + 3) / 2
    }

    /// Raises the bound, and closes the places that cost more than `limit` in all. Fails with a label that has none left.
    pub fn sweep(&mut self, pairs: &Pairs<WIDTH>, limit: i32) -> Result<(), usize> {
        self.is_backward = !self.is_backward;
        let mut later = self.waiting;
        while later != 0 {
            let label = if self.is_backward {
                later.ilog2()
            } else {
                later.trailing_zeros()
            } as usize;
            later &= !(1 << label);
            self.turn(pairs, label, later, limit).ok_or(label)?;
        }
        Ok(())
    }

    fn turn(&mut self, pairs: &Pairs<WIDTH>, label: usize, later: u64, limit: i32) -> Option<()> {
        let prices = self.prices_without(label);
        let mut costs = self.collect(pairs, label, later);
        if let Some(prices) = &prices {
            costs = from_fn(|k| costs[k].saturating_add(prices[k]));
            self.prices = self.free.iter().map(|place| i32::from(prices[place])).sum();
        }
        let ranked = self.places[label]
            .iter()
            .map(|place| i32::from(costs[place]) << 8 | place as i32)
            .min()?;
        let lowest = (ranked >> 8) as i16;
        let cheapest = (ranked & 0xff) as usize;
        self.lowest[label] = lowest.into();
        let slack = (limit - self.bound()).clamp(-1, i16::MAX.into()) as i16;
        let mut excess: Row<WIDTH> = from_fn(|k| costs[k].saturating_sub(lowest));
        let open = self.places[label].filter(|place| excess[place] <= slack);
        self.places[label] = open;
        self.cheapest[label] = cheapest;
        if open.is_empty() {
            return None;
        }
        if open.count() == 1 {
            self.prices -= prices.map_or(0, |prices| prices[cheapest].into());
            return self.settle(pairs, label, cheapest);
        }
        if let Some(prices) = prices {
            excess = self.bid(label, &prices, &excess);
        }
        // The larger count keeps a part for the sweep in the other direction.
        let parts = later
            .count_ones()
            .max((self.waiting & !later).count_ones() - 1)
            .max(1);
        let fraction = i32::from(i16::MAX) / parts as i32;
        let share: Row<WIDTH> =
            excess.map(|cost| (2 * ((i32::from(cost) * fraction) >> 16)) as i16);
        for other in members(later) {
            let message = &mut self.messages[label * pairs.labels + other];
            *message = from_fn(|k| message[k].saturating_sub(share[k]).max(-MOST_MESSAGE));
        }
        Some(())
    }

    /// The cost of a label in each place. What the `later` labels add has not changed since it was last collected.
    fn collect(&mut self, pairs: &Pairs<WIDTH>, label: usize, later: u64) -> Row<WIDTH> {
        let mut sum = [0; WIDTH];
        for other in members(self.waiting & !later & !(1 << label)) {
            self.messages[label * pairs.labels + other] = self.least_added(pairs, label, other);
        }
        for other in members(self.waiting & !(1 << label)) {
            let message = &self.messages[label * pairs.labels + other];
            sum = from_fn(|k| sum[k] + message[k]);
        }
        from_fn(|k| sum[k].saturating_add(self.alone[label][k]))
    }

    /// The least that the other label adds in each place that is left.
    fn least_added(&self, pairs: &Pairs<WIDTH>, label: usize, other: usize) -> Row<WIDTH> {
        let rows = pairs.of(label, other);
        let theirs = &self.messages[other * pairs.labels + label];
        let mut added = [MOST_MESSAGE; WIDTH];
        if WIDTH <= LONGEST_WHOLE_ROW {
            for taken in self.places[other].iter() {
                added = from_fn(|k| added[k].min(rows[taken][k].saturating_sub(theirs[taken])));
            }
            return added;
        }
        let [first, last] = self.places[label].ends().map(|place| place / STRIP);
        let strips = &mut added.as_chunks_mut::<STRIP>().0[first..last + 1];
        for taken in self.places[other].iter() {
            let moved = theirs[taken];
            for (added, row) in strips
                .iter_mut()
                .zip(&rows[taken].as_chunks::<STRIP>().0[first..])
            {
                *added = from_fn(|k| added[k].min(row[k].saturating_sub(moved)));
            }
        }
        added
    }

    /// The highest bid of the other labels for each place. It may be negative if all places must be taken.
    fn prices_without(&self, label: usize) -> Option<Row<WIDTH>> {
        let spare = self.free.count() - self.waiting.count_ones();
        let higher =
            |prices: Row<WIDTH>, other: usize| from_fn(|k| prices[k].max(self.bids[other][k]));
        let lowest = if spare == 0 { -MOST_MESSAGE } else { 0 };
        (spare <= MOST_SPARE_TO_BID)
            .then(|| members(self.waiting & !(1 << label)).fold([lowest; WIDTH], higher))
    }

    /// Moves half of a label's `excess` into its bids, and gives the rest.
    fn bid(&mut self, label: usize, prices: &Row<WIDTH>, excess: &Row<WIDTH>) -> Row<WIDTH> {
        let half = excess.map(|cost| cost >> 1);
        let cheapest = self.cheapest[label];
        let others = self.places[label].without(cheapest).iter();
        let raise = others
            .clone()
            .map(|place| half[place])
            .fold(MOST_MESSAGE - prices[cheapest].max(0), i16::min);
        self.bids[label] = [-MOST_MESSAGE; WIDTH];
        for place in others {
            self.bids[label][place] = (prices[place] + raise - half[place]).max(-MOST_MESSAGE);
        }
        self.bids[label][cheapest] = prices[cheapest] + raise;
        self.prices += i32::from(raise);
        self.lowest[label] += i32::from(raise);
        half
    }

    fn settle(&mut self, pairs: &Pairs<WIDTH>, label: usize, place: usize) -> Option<()> {
        self.waiting &= !(1 << label);
        self.free = self.free.without(place);
        self.settled += i32::from(self.alone[label][place]);
        for other in members(self.waiting) {
            let alone = &mut self.alone[other];
            let added = &pairs.of(other, label)[place];
            *alone = from_fn(|k| alone[k].saturating_add(added[k]));
            self.lowest[other] += i32::from(self.messages[label * pairs.labels + other][place]);
            self.places[other] = self.places[other].without(place);
        }
        members(self.waiting)
            .all(|other| !self.places[other].is_empty())
            .then_some(())
    }
}
