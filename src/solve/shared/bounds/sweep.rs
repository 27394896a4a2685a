//! The least that each label is charged in each place, when the others choose only between above, below and another side.
//!
//! Each label is moved down each side, and what it pays for another changes at few places. O(n^2 log n).

use crate::solve::matching::Matrix;
use crate::solve::shared::model::Model;
use crate::solve::shared::order::Order;

/// Amounts are told apart up to so many halves of a crossing.
const MOST_HALVES: i32 = 16;

/// By label and place, in halves of a crossing.
pub(super) fn by_order(model: &Model) -> Matrix {
    let mut sweeps: Vec<Sweep> = (0..model.outline.sides.len())
        .map(|side| Sweep::new(model, side))
        .collect();
    let mut cells = Vec::with_capacity(model.labels.len() * model.slots.len());
    for label in 0..model.labels.len() {
        for sweep in &mut sweeps {
            sweep.start(label);
            sweep.run(label, &mut cells);
        }
    }
    Matrix {
        columns: model.slots.len(),
        cells,
    }
}

/// From a place on, so much more is paid for a label above and below.
#[derive(Clone, Copy, Default)]
struct Change {
    place: usize,
    label: usize,
    halves: [i32; 2],
}

struct Sweep<'a> {
    model: &'a Model<'a>,
    order: Order,
    /// The sites of each image. In order of depth, the same case comes many times in a row, which is quicker.
    images: Vec<Vec<usize>>,
    /// What is paid for each label above and below.
    halves: Vec<[i32; 2]>,
    changes: Vec<Change>,
}

impl<'a> Sweep<'a> {
    fn new(model: &'a Model<'a>, side: usize) -> Self {
        let order = Order::new(model, side);
        let mut images = model.images.clone();
        for sites in images.iter_mut() {
            sites.sort_unstable_by(|&a, &b| order.depth(a).total_cmp(&order.depth(b)))
        }
        Self {
            model,
            order,
            images,
            halves: vec![[0; 2]; model.labels.len()],
            changes: Vec::new(),
        }
    }

    fn start(&mut self, label: usize) {
        let Self {
            model,
            order,
            images,
            halves,
            changes,
        } = self;
        halves.fill([0; 2]);
        changes.clear();
        for &site in &model.labels[label] {
            for &other in images[model.image_of[site]]
                .iter()
                .filter(|&&other| model.label_of[other] != label)
            {
                let charges = order.of_site(site, other);
                let label = model.label_of[other];
                let [above, below] = charges.halves();
                // With another side to go to, what is paid only in some places hardly ever counts.
                let ([pays_above, pays_below], is_all) = order.everywhere(charges);
                if is_all || !model.outline.one_side() {
                    halves[label][0] += above * i32::from(pays_above);
                    halves[label][1] += below * i32::from(pays_below);
                    continue;
                }
                halves[label][0] += above;
                let [until, from] = order.paying(charges);
                if until == from {
                    changes.push(Change {
                        place: from,
                        label,
                        halves: [-above, below],
                    });
                } else {
                    changes.push(Change {
                        place: until,
                        label,
                        halves: [-above, 0],
                    });
                    changes.push(Change {
                        place: from,
                        label,
                        halves: [0, below],
                    });
                }
            }
        }
    }

    fn run(&mut self, label: usize, row: &mut Vec<f64>) {
        let others = self.halves.len() - 1;
        let places = self.order.room.len();
        let elsewhere = self.model.slots.len() - places;
        // On one side, those go above that lose least by it. On several, those stay that cost least on their better hand.
        let most = MOST_HALVES.min(2 * self.model.labels[label].len() as i32);
        let rank_and_base = |[above, below]: [i32; 2]| match elsewhere {
            0 => ((above - below).clamp(-most, most), below.min(above + most)),
            _ => (above.min(below).min(most), 0),
        };
        // By place: how many more labels have each rank than in the place before, and last how much higher the base is.
        let width = 2 * most as usize + 2;
        let mut steps = vec![0; (places + 1) * width];
        let mut count = |place: usize, halves: [i32; 2], sign: i32| {
            let (rank, base) = rank_and_base(halves);
            steps[place * width + (most + rank) as usize] += sign;
            steps[place * width + width - 1] += sign * base;
        };
        for &halves in self.halves.iter() {
            count(0, halves, 1);
        }
        count(0, self.halves[label], -1);
        for Change {
            place,
            label,
            halves,
        } in by_place(&self.changes, places)
        {
            count(place, self.halves[label], -1);
            self.halves[label] = [0, 1].map(|hand| self.halves[label][hand] + halves[hand]);
            count(place, self.halves[label], 1);
        }
        let mut sums = vec![0; width];
        for (steps, &[above, below]) in steps.chunks(width).zip(&self.order.room) {
            for (sum, step) in sums.iter_mut().zip(steps) {
                *sum += step;
            }
            let willing = sums[..most as usize].iter().sum::<i32>() as usize;
            let mut wanted = match elsewhere {
                0 => willing.min(above).max(others.saturating_sub(below)),
                _ => others.saturating_sub(elsewhere),
            } as i32;
            let mut sum = sums[width - 1];
            for (rank, &labels) in (-most..).zip(&sums[..width - 1]) {
                sum += rank * labels.min(wanted);
                wanted -= labels.min(wanted);
            }
            row.push(f64::from(sum));
        }
    }
}

/// A counting sort.
fn by_place(changes: &[Change], places: usize) -> Vec<Change> {
    let mut firsts = vec![0; places + 2];
    for change in changes.iter() {
        firsts[change.place + 1] += 1;
    }
    for place in 0..=places {
        firsts[place + 1] += firsts[place];
    }
    let mut sorted = vec![Change::default(); changes.len()];
    for &change in changes {
        sorted[firsts[change.place]] = change;
        firsts[change.place] += 1;
    }
    sorted
}
