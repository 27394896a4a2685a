//! The costs of labels in places, alone and two together, in the short integers that `messages` works on.

use crate::solve::matching::Matrix;
use crate::solve::shared::bounds::ascent::Ascent;
use crate::solve::shared::bounds::table::Table;
use crate::solve::shared::model::Model;

/// A cost for each place.
pub(super) type Row<const WIDTH: usize> = [i16; WIDTH];

/// Of the ascent, which only pays where no place is spare.
const ROUNDS: usize = 4;
/// Messages are shared out among many labels, so they need finer units than the ascent, as far as two labels' cost allows.
const FINER: f64 = 4.0;
const USUAL_COST: f64 = 2000.0;

/// For up to `WIDTH` places.
pub(super) struct Pairs<const WIDTH: usize> {
    pub labels: usize,
    /// The cost of one crossing.
    pub crossing: f64,
    /// That of the crossings which every labeling has.
    pub everywhere: f64,
    /// By label and place, wherever the others stand.
    pub alone: Matrix,
    /// By label, other label and the other's place.
    rows: Vec<Row<WIDTH>>,
}

impl<const WIDTH: usize> Pairs<WIDTH> {
    pub fn new(model: &Model) -> Self {
        if model.labels.len() == model.slots.len() {
            Self::after_ascent(model)
        } else {
            Self::of_table(model)
        }
    }

    fn after_ascent(model: &Model) -> Self {
        let labels = model.labels.len();
        let mut ascent = Ascent::new(model);
        for _ in 1..ROUNDS {
            ascent.round();
        }
        let finer = finer(model, ascent.crossing);
        let between = |a: usize, b: usize| ascent.between[a * labels * ascent.width + b];
        let mut rows = vec![[0; WIDTH]; labels * labels * labels];
        for (pair, rows) in rows.chunks_mut(labels).enumerate() {
            for (taken, row) in rows.iter_mut().enumerate() {
                for (place, cost) in row.iter_mut().enumerate().take(labels) {
                    let a = pair / labels * ascent.width + place;
                    let b = pair % labels * ascent.width + taken;
                    *cost = between(a, b)
                        .saturating_add(between(b, a))
                        .saturating_mul(finer as i16);
                }
            }
        }
        let alone = Matrix::new(labels, labels, |label, place| {
            finer * ascent.least.row(label)[place]
        });
        Self {
            labels,
            crossing: finer * ascent.crossing,
            everywhere: finer * ascent.everywhere,
            alone,
            rows,
        }
    }

    fn of_table(model: &Model) -> Self {
        let labels = model.labels.len();
        let places = model.slots.len();
        let table = Table::new(model);
        let finer = 2.0 * finer(model, 2.0 * table.crossing());
        let mut rows = vec![[0; WIDTH]; labels * labels * places];
        for other in 0..labels {
            for (taken, counts) in table
                .of_label(other)
                .chunks(labels * table.width)
                .enumerate()
            {
                for (label, counts) in counts.chunks(table.width).enumerate() {
                    let row = &mut rows[(label * labels + other) * places + taken];
                    for (cost, count) in row.iter_mut().zip(counts) {
                        *cost = count * finer as i16;
                    }
                }
            }
        }
        Self {
            labels,
            crossing: finer * table.crossing(),
            everywhere: 0.0,
            alone: table.open_cells(),
            rows,
        }
    }

    /// By the other's place.
    pub fn of(&self, label: usize, other: usize) -> &[Row<WIDTH>] {
        &self.rows[(label * self.labels + other) * self.alone.columns..][..self.alone.columns]
    }
}

/// By how much costs are multiplied, if a `crossing` counts so much before.
fn finer(model: &Model, crossing: f64) -> f64 {
    let usual = crossing * model.pairs_of_sites() as f64 / model.labels.len().pow(2) as f64;
    (USUAL_COST / usual).floor().clamp(1.0, FINER)
}
