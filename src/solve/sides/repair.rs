//! Simulated annealing over assignments, with a penalty for each crossing. It finds labelings for branch and bound to
//! beat where crossings are hard to avoid. No guarantee; O(n) a move.

use super::choices::Choices;
use crate::geometry::{Rect, pieces};
use crate::random::Random;
use crate::solve::{LeaderKind, Objective, Problem};

const STAGES: usize = 60;
/// Pairs of leaders looked at, for an effort of 1.
const USUAL_WORK: f64 = 1e9;
/// The last temperature, in penalties.
const COLDEST: f64 = 0.01;
const LANES: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Heat {
    /// The penalty for a crossing, in mean costs of a leader.
    penalty: f64,
    /// The first temperature, in penalties.
    first: f64,
}

/// For a start with many crossings, and for one without any, which should not be lost.
pub(super) const UNTANGLING: Heat = Heat {
    penalty: 2.2,
    first: 0.5,
};
pub(super) const SHORTENING: Heat = Heat {
    penalty: 3.0,
    first: 0.1,
};

/// The two pieces of a po leader as boxes, each `[left, top, right, bottom]`. Any other leader has its bounds twice.
type Boxes = [[f32; 4]; 2];
const NOWHERE: Boxes = [[f32::MAX, f32::MAX, f32::MIN, f32::MIN]; 2];

struct State<'a> {
    choices: &'a Choices,
    /// Whether boxes that meet mean leaders that do.
    boxes_decide: bool,
    boxes: Vec<Boxes>,
    /// The choice of each row, and their boxes in blocks that the compiler can test at once.
    chosen: Vec<usize>,
    standing: Vec<[[[f32; LANES]; 4]; 2]>,
}

impl State<'_> {
    fn stand(&mut self, row: usize, boxes: Boxes) {
        for (piece, edge) in (0..2).flat_map(|piece| (0..4).map(move |edge| (piece, edge))) {
            self.standing[row / LANES][piece][edge][row % LANES] = boxes[piece][edge];
        }
    }

    /// How many standing leaders a choice meets.
    fn crossings(&self, choice: usize) -> i32 {
        let bounds = self.boxes[choice];
        let mut count = 0;
        for (index, block) in self.standing.iter().enumerate() {
            let mut met = [0; LANES];
            for (a, b) in [
                (bounds[0], &block[0]),
                (bounds[0], &block[1]),
                (bounds[1], &block[0]),
                (bounds[1], &block[1]),
            ] {
                for k in 0..LANES {
                    met[k] |= i32::from(
                        (a[0] <= b[2][k])
                            & (b[0][k] <= a[2])
                            & (a[1] <= b[3][k])
                            & (b[1][k] <= a[3]),
                    )
                }
            }
            count += match self.boxes_decide {
                true => met.iter().sum(),
                false => (0..LANES)
                    .filter(|&k| {
                        met[k] != 0 && self.choices.collide(choice, self.chosen[index * LANES + k])
                    })
                    .count() as i32,
            };
        }
        count
    }

    /// Sets up each choice in turn, and counts the crossings that they bring.
    fn put(&mut self, choices: impl Iterator<Item = usize>) -> i32 {
        let each = choices.map(|choice| {
            let row = self.choices.all[choice].row;
            let crossings = self.crossings(choice);
            self.chosen[row] = choice;
            self.stand(row, self.boxes[choice]);
            crossings
        });
        each.sum()
    }

    /// The reverse of [`Self::put`].
    fn lift(&mut self, choices: impl Iterator<Item = usize>) -> i32 {
        let each = choices.map(|choice| {
            self.stand(self.choices.all[choice].row, NOWHERE);
            self.crossings(choice)
        });
        each.sum()
    }
}

/// The cheapest choices without crossings that were met on the way from `start`. `cells` says where each cell's begin.
pub(super) fn anneal(
    problem: &Problem,
    choices: &Choices,
    cells: &[usize],
    start: &[usize],
    heat: Heat,
) -> Option<Vec<usize>> {
    let rows = start.len();
    let columns = choices.columns;
    let all = &choices.all;
    let counting = problem.objective == Objective::Count;
    let boxes_decide =
        problem.leader == LeaderKind::Po && choices.labels.iter().all(|sites| sites.len() == 1);
    let narrowed =
        |rect: Rect| [rect.min[0], rect.min[1], rect.max[0], rect.max[1]].map(|v| v as f32);
    let boxes_of = |choice: usize| match choices.routes_of(choice) {
        [] => NOWHERE,
        [route] if boxes_decide => [pieces(&route.path).next(), pieces(&route.path).last()]
            .map(|piece| narrowed(Rect::around(piece.into_iter().flatten()))),
        _ => [narrowed(all[choice].bounds); 2],
    };
    let standing = vec![NOWHERE.map(|piece| piece.map(|edge| [edge; LANES])); rows.div_ceil(LANES)];
    let mut state = State {
        choices,
        boxes_decide,
        boxes: (0..all.len()).map(boxes_of).collect(),
        chosen: start.into(),
        standing,
    };
    let mut crossings = state.put(start.iter().copied());
    let mut holder = vec![None; columns];
    for &choice in start.iter() {
        holder[all[choice].column] = Some(all[choice].row);
    }

    let led = || {
        start
            .iter()
            .filter(|&&choice| !all[choice].leaders.is_empty())
    };
    let penalty = heat.penalty * led().map(|&choice| all[choice].cost.abs()).sum::<f64>()
        / led().count().max(1) as f64
        + 1e-9;
    // When counting, leaving a label out must cost about as much as a crossing, or the search could not trade the two.
    let price = |choice: usize| match counting {
        true if all[choice].leaders.is_empty() => 0.9 * penalty,
        true => 0.1 * all[choice].cost,
        false => all[choice].cost,
    };
    let slots = problem.slots.len();
    let work = USUAL_WORK * problem.effort / if boxes_decide { 1.0 } else { 8.0 };
    let moves = (work / (4 * rows + 100) as f64).min(600.0 * (rows * slots) as f64 * problem.effort)
        as usize
        / STAGES;
    let mut random = Random::new(problem.seed);
    let mut best = None::<(f64, Vec<usize>)>;
    let mut cost: f64 = start.iter().map(|&choice| all[choice].cost).sum();
    for stage in 0..STAGES {
        let temperature =
            penalty * (heat.first + (COLDEST - heat.first) * stage as f64 / (STAGES - 1) as f64);
        for _ in 0..moves {
            let row = random.below(rows);
            let wide = random.below(2) == 0;
            let from = all[state.chosen[row]].column;
            let to = if counting && random.below(10) == 0 {
                slots + row
            } else if wide || from >= slots {
                random.below(slots)
            } else {
                (from + slots * 4 + random.below(9) - 4) % slots
            };
            let mut pick = |row: usize, column: usize| {
                let cell = cells[row * columns + column]..cells[row * columns + column + 1];
                (!cell.is_empty()).then(|| cell.start + random.below(cell.len()))
            };
            let other = holder[to].filter(|&other| other != row);
            let theirs =
                other.map(|other| pick(other, if from >= slots { slots + other } else { from }));
            let (Some(ours), false) = (pick(row, to), theirs == Some(None)) else {
                continue;
            };
            let new = [ours].into_iter().chain(theirs.flatten());
            let old = [Some(row), other]
                .map(|row| row.map(|row| state.chosen[row]))
                .into_iter()
                .flatten();
            let dearer = new.clone().map(price).sum::<f64>() - old.clone().map(price).sum::<f64>();
            let budget = random.allowance(temperature) - dearer;
            if budget + penalty * f64::from(crossings) < 0.0 {
                continue;
            }
            let lifted = state.lift(old.clone());
            let added = (budget + penalty * f64::from(lifted) >= 0.0)
                .then(|| state.put(new.clone()) - lifted);
            match added.filter(|&added| penalty * f64::from(added) <= budget) {
                Some(added) => {
                    crossings += added;
                    for choice in old {
                        holder[all[choice].column] = None;
                        cost -= all[choice].cost;
                    }
                    for choice in new {
                        holder[all[choice].column] = Some(all[choice].row);
                        cost += all[choice].cost;
                    }
                    if crossings == 0 && best.as_ref().is_none_or(|best| cost < best.0) {
                        best = Some((cost, state.chosen.clone()));
                    }
                }
                None => old.for_each(|choice| {
                    state.chosen[all[choice].row] = choice;
                    state.stand(all[choice].row, state.boxes[choice]);
                }),
            }
        }
    }
    best.map(|(_, chosen)| chosen)
}
