//! Branch and bound over places on any sides, for the fewest crossings and then the least length. Counts are those of `table`.
//!
//! Neighbouring places mostly cross the same leaders, so a step only halves the places of a label, by sides first. It
//! prefers a label that has ended many branches (Boussemart et al. 2004). `messages` has the bound. The labels that are
//! settled add to it what their best ends and ports cost beyond the table.
//! Guarantee: exact unless the work limit comes first. Exponential; NP-hard from four images up (Chung 2016).

use super::ends::{Ends, Surplus};
use super::guess::guess;
use super::hindrance::Hindrance;
use super::messages::{MOST_LABELS, Node};
use super::pairs::Pairs;
use super::place_set::{MOST_PLACES, PlaceSet};
use super::search::PlacementSearch;
use crate::geometry::floor;
use crate::random::Random;
use crate::solve::bits::members;
use crate::solve::matching::Matrix;
use crate::solve::shared::model::whole;
use crate::solve::shared::model::{Model, Places, Score};
use crate::solve::shared::shortest::Shortest;

const MOST_QUICK_PLACES: usize = 48;
/// A node is swept again while that takes this share of what the bound lacks.
const LEAST_GAIN: f64 = 0.1;
const MOST_SWEEPS: usize = 8;
/// What the best labeling is longer than the shortest costs as much as this many crossings. Any number gives a true bound,
/// and one below 1 also rules out all the short labelings that have a crossing more.
const LENGTH_IN_CROSSINGS: f64 = 0.99;
const WORK_FOR_A_BOUND: i64 = 5_000_000;
const GUESSES: usize = 4;
/// To a guess, the length of the shortest labeling costs as much as this many crossings.
const GUESSED_LENGTH_IN_CROSSINGS: f64 = 4.0;

pub(super) fn suits(model: &Model) -> bool {
    model.labels.len() <= MOST_LABELS && model.slots.len() <= MOST_PLACES
}

/// Whether listing the costs alone takes a good part of the time that annealing does.
pub(super) fn is_slow(model: &Model) -> bool {
    model.slots.len() > MOST_QUICK_PLACES
}

/// What a pass of the search looks for.
#[derive(Clone, Copy)]
enum Goal {
    /// Labelings with fewer crossings than this, and than the best.
    Fewer(usize),
    /// Those that are shorter than the best, where each unit of length has this cost beside the crossings.
    Shorter(f64),
}

/// For up to `WIDTH` places.
pub(super) struct Halving<const WIDTH: usize> {
    pairs: Pairs<WIDTH>,
    hindrance: Hindrance,
    /// By place.
    sides: Vec<usize>,
    /// By label and place: how much longer than the shortest any labeling is that takes it.
    longer: Matrix,
    least_length: f64,
    /// Whether ends or ports are chosen too, among bundles that hold the best.
    has_choices: bool,
    /// By label: how many branches it has ended.
    failures: Vec<u64>,
    /// The placements with fewer crossings than this have all been tried.
    tried: usize,
    /// The fewest that one of them cannot avoid, where not all ports are tried.
    fewest: usize,
}

impl<const WIDTH: usize> Halving<WIDTH> {
    /// Hands `ends` a few good placements to beat.
    pub fn new(model: &Model, shortest: &Shortest, ends: &mut Ends) -> Self {
        let labels = model.labels.len();
        let places = model.slots.len();
        let longer = |label, place| {
            shortest
                .matching
                .reduced_cost(label, place, shortest.lengths.row(label)[place])
        };
        let pairs = Pairs::new(model);
        let exact = Self {
            sides: (0..places).map(|place| model.side_of(place)).collect(),
            longer: Matrix::new(labels, places, longer),
            least_length: shortest.length(),
            has_choices: !model.complete && ends.is_complete,
            failures: vec![1; labels],
            tried: whole(pairs.everywhere / pairs.crossing),
            fewest: usize::MAX,
            hindrance: Hindrance::new(&pairs),
            pairs,
        };
        exact.try_guesses(
            ends,
            &shortest.matching.column_of,
            Random::new(model.problem.seed),
        );
        exact
    }

    /// By label and place, with `rate` for each unit of length. Infinite where it may not go.
    fn costs_alone(&self, rate: f64) -> Matrix {
        Matrix::new(self.pairs.labels, self.sides.len(), |label, place| {
            let longer = self.longer.row(label)[place];
            if longer.is_finite() {
                self.pairs.alone.row(label)[place] + longer * rate
            } else {
                longer
            }
        })
    }

    fn try_guesses(&self, ends: &mut Ends, start: &Places, mut random: Random) {
        let alone = self.costs_alone(
            GUESSED_LENGTH_IN_CROSSINGS * self.pairs.crossing / self.least_length.max(1.0),
        );
        for _ in 0..GUESSES {
            if ends.target().0 > self.tried {
                ends.try_places(&guess(&self.pairs, &alone, start, &mut random));
            }
        }
    }

    fn run(&mut self, ends: &mut Ends, goal: Goal) {
        let alone = self.costs_alone(if let Goal::Shorter(rate) = goal {
            rate
        } else {
            0.0
        });
        let cost = |label: usize, place: usize| {
            Some(alone.row(label)[place]).filter(|cost| cost.is_finite())
        };
        self.search(
            ends,
            Node::new(self.pairs.labels, alone.columns, |l, p| {
                cost(l, p).map(|cost| cost as i16)
            }),
            goal,
        );
    }

    /// The most that a labeling may cost to meet the goal. Negative if none can.
    fn limit(&self, ends: &Ends, goal: Goal) -> i32 {
        let (crossings, length) = ends.target();
        let (most, for_length) = match goal {
            Goal::Fewer(_) if crossings <= self.tried => return -1,
            Goal::Fewer(count) => (count.min(crossings) - 1, 0.0),
            Goal::Shorter(_) if length <= self.least_length => return -1,
            Goal::Shorter(rate) => (crossings, (length - self.least_length) * rate),
        };
        floor(
            (most as f64 * self.pairs.crossing - self.pairs.everywhere + for_length + 1e-3)
                .clamp(-1.0, 1e9),
        ) as i32
    }

    fn search(&mut self, ends: &mut Ends, root: Node<WIDTH>, goal: Goal) {
        let mut nodes = vec![(root, Surplus::default())];
        while let Some((node, surplus)) = nodes.last_mut() {
            match self.label_to_halve(ends, node, surplus, goal) {
                Some(label) => {
                    let [first, second] = self.halves(node.places[label], node.cheapest[label]);
                    let mut next = (node.clone(), *surplus);
                    next.0.places[label] = first;
                    node.places[label] = second;
                    nodes.push(next);
                }
                None => {
                    for label in members(surplus.labels) {
                        self.failures[label] += 1;
                    }
                    nodes.pop();
                }
            }
        }
    }

    /// `None` if the branch ends here.
    fn label_to_halve(
        &mut self,
        ends: &mut Ends,
        node: &mut Node<WIDTH>,
        surplus: &mut Surplus,
        goal: Goal,
    ) -> Option<usize> {
        while node.waiting != 0 {
            let limit = self.limit(ends, goal) - self.cost_of(surplus, goal);
            let waiting = node.waiting;
            if limit < 0 || ends.work_left <= 0 {
                return None;
            }
            if let Goal::Shorter(_) = goal {
                let (crossings, length) = ends.target();
                let longer = if surplus.crossings == crossings {
                    surplus.score.1
                } else {
                    0.0
                };
                if !self.may_be_shorter(node, length - longer) {
                    return None;
                }
            }
            self.tighten(ends, node, limit)
                .map_err(|label| self.failures[label] += 1)
                .ok()?;
            if self.has_choices && node.waiting != waiting {
                let settled = (0..self.pairs.labels).filter(|label| node.waiting >> label & 1 == 0);
                let cells: Vec<usize> = settled
                    .map(|label| label * self.sides.len() + node.cheapest[label])
                    .collect();
                let before = std::mem::replace(surplus, ends.surplus(&cells)?);
                if surplus.score > before.score {
                    continue;
                }
            }
            let undecided = members(node.waiting).filter(|&label| node.places[label].count() != 1);
            let urgent = undecided
                .map(|label| (self.urgency(label, node), label))
                .max_by(|a, b| a.0.total_cmp(&b.0));
            if let Some((_, label)) = urgent {
                return Some(label);
            }
        }
        self.try_leaf(ends, node, goal);
        None
    }

    /// A crossing more among those labels might spare them the length.
    fn cost_of(
        &self,
        Surplus {
            score: (crossings, length),
            ..
        }: &Surplus,
        goal: Goal,
    ) -> i32 {
        let for_length = if let Goal::Shorter(rate) = goal {
            length * rate
        } else {
            0.0
        };
        (*crossings as f64 * self.pairs.crossing + for_length.min(self.pairs.crossing)) as i32
    }

    fn tighten(&self, ends: &mut Ends, node: &mut Node<WIDTH>, limit: i32) -> Result<(), usize> {
        for sweep in 0..MOST_SWEEPS {
            let before = node.bound();
            ends.work_left -= i64::from(node.work()) * (WIDTH as i64 + 8) / 512;
            node.sweep(&self.pairs, limit)?;
            let bound = node.bound();
            if sweep > 0 && f64::from(bound - before) <= LEAST_GAIN * f64::from(limit - bound) {
                break;
            }
        }
        Ok(())
    }

    /// Lengths are rounded in the costs, so this compares them as they are. It closes the places that are too far.
    fn may_be_shorter(&self, node: &mut Node<WIDTH>, length: f64) -> bool {
        let longer = |label: usize| {
            node.places[label]
                .iter()
                .map(move |place| self.longer.row(label)[place])
        };
        let least: Vec<f64> = (0..self.pairs.labels)
            .map(|label| longer(label).fold(f64::INFINITY, f64::min))
            .collect();
        let slack = length - self.least_length - least.iter().sum::<f64>();
        for label in members(node.waiting) {
            let is_near = |place: usize| self.longer.row(label)[place] - least[label] < slack;
            node.places[label] = node.places[label].filter(is_near);
        }
        slack > 0.0
    }

    /// High if both halves of a label's places hinder the others more than the whole, and if it has ended many branches.
    fn urgency(&self, label: usize, node: &Node<WIDTH>) -> f32 {
        let places = node.places[label];
        let gain = |half| self.hindrance.of(label, half) - self.hindrance.of(label, places) + 100.0;
        let [first, second] = self.halves(places, 0).map(gain);
        (first * second).sqrt() * self.failures[label] as f32
    }

    /// Parts a set of places between two sides, or else in the middle. The half with the `cheapest` comes first.
    fn halves(&self, places: PlaceSet<WIDTH>, cheapest: usize) -> [PlaceSet<WIDTH>; 2] {
        let count = places.count() as usize;
        let cuts = places.iter().zip(places.iter().skip(1)).enumerate();
        let best = cuts.min_by_key(|&(rank, (a, b))| {
            (self.sides[a] == self.sides[b], count.abs_diff(2 * rank + 2))
        });
        let cut = best.map_or(0, |(_, (_, after))| after);
        let [before, after] = places.split(cut);
        if cheapest < cut {
            [before, after]
        } else {
            [after, before]
        }
    }

    fn try_leaf(&mut self, ends: &mut Ends, node: &Node<WIDTH>, goal: Goal) {
        if matches!(goal, Goal::Fewer(_)) && !ends.is_complete {
            let cost = self.pairs.everywhere + f64::from(node.bound());
            self.fewest = self.fewest.min(whole(cost / self.pairs.crossing));
        }
        ends.try_places(&node.cheapest[..self.pairs.labels].to_vec());
    }
}

impl<const WIDTH: usize> PlacementSearch for Halving<WIDTH> {
    fn least(&self) -> Score {
        (self.tried.min(self.fewest), self.least_length)
    }

    /// One pass is the quickest proof, but shows nothing if it is cut short. So with little work left, more crossings are
    /// allowed from pass to pass, and the bound rises. The step grows while passes are quick.
    fn lessen_crossings(&mut self, ends: &mut Ends) {
        if ends.work_left > WORK_FOR_A_BOUND {
            ends.work_left -= WORK_FOR_A_BOUND;
            self.run(ends, Goal::Fewer(usize::MAX));
            if ends.work_left > 0 {
                self.tried = ends.target().0;
            }
            ends.work_left = ends.work_left.max(0) + WORK_FOR_A_BOUND;
        }
        let mut step = 1;
        let mut last_work = 0;
        while self.tried < ends.target().0 {
            let count = self.tried + step;
            let before = ends.work_left;
            self.run(ends, Goal::Fewer(count));
            if ends.work_left <= 0 {
                return;
            }
            self.tried = count.min(ends.target().0);
            let work = before - ends.work_left;
            step = if work < 2 * last_work {
                step + step.div_ceil(2)
            } else {
                step.div_ceil(2)
            };
            last_work = work;
        }
    }

    fn shorten(&mut self, ends: &mut Ends) {
        let excess = ends.target().1 - self.least_length;
        self.run(
            ends,
            Goal::Shorter(LENGTH_IN_CROSSINGS * self.pairs.crossing / excess),
        );
    }
}
