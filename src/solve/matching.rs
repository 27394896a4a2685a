//! The cheapest assignment of rows to columns, by shortest augmenting paths (Jonker and Volgenant 1987).
//!
//! Exact in O(rows^2 columns). Written here because branch and bound needs what assignment crates do not offer:
//! forbidden cells, the rows that are to blame when no assignment exists, and repair after a few costs have risen.

const FREE: usize = usize::MAX;

/// Costs by row. An infinite cost forbids the cell.
#[derive(Clone)]
pub(crate) struct Matrix {
    pub columns: usize,
    pub cells: Vec<f64>,
}

impl Matrix {
    pub fn new(rows: usize, columns: usize, cost: impl Fn(usize, usize) -> f64) -> Self {
        let mut cells = Vec::with_capacity(rows * columns);
        for row in 0..rows {
            cells.extend((0..columns).map(|column| cost(row, column)));
        }
        Self { columns, cells }
    }

    pub fn row(&self, row: usize) -> &[f64] {
        &self.cells[row * self.columns..][..self.columns]
    }
}

#[derive(Clone)]
pub(crate) struct Matching {
    pub column_of: Vec<usize>,
    row_of: Vec<usize>,
    /// No cell costs less than the prices of its row and column, and no column's price is above zero.
    pub row_price: Vec<f64>,
    pub column_price: Vec<f64>,
    /// The cells looked at so far.
    pub work: u64,
}

/// The shortest paths to the columns, kept only for their room.
struct Paths {
    distance: Vec<f64>,
    reached_from: Vec<usize>,
    open: Vec<usize>,
    closed: Vec<usize>,
}

/// Rows that have fewer columns open to them than they number.
pub(crate) type Crowded = Vec<usize>;

impl Matching {
    pub fn cheapest(costs: &Matrix, rows: usize) -> Result<Self, Crowded> {
        Self::completed(costs, vec![None; rows])
    }

    /// The cheapest assignment, sooner. The rows that are `given` a column cost nothing there, and no cost is below zero.
    pub fn completed(costs: &Matrix, given: Vec<Option<usize>>) -> Result<Self, Crowded> {
        let rows = given.len();
        let mut matching = Self {
            column_of: vec![FREE; rows],
            row_of: vec![FREE; costs.columns],
            row_price: vec![0.0; rows],
            column_price: vec![0.0; costs.columns],
            work: 0,
        };
        for (row, column) in given
            .iter()
            .enumerate()
            .filter_map(|(row, column)| Some((row, (*column)?)))
        {
            matching.column_of[row] = column;
            matching.row_of[column] = row;
        }
        matching.add_rows(costs, (0..rows).filter(|&row| given[row].is_none()))?;
        Ok(matching)
    }

    /// Gives each spare column to an added row of zero costs. [`Self::repair`] needs a square problem.
    pub fn square(&mut self) {
        for column in 0..self.row_of.len() {
            if self.row_of[column] == FREE {
                self.row_of[column] = self.column_of.len();
                self.column_of.push(column);
                self.row_price.push(0.0);
            }
        }
    }

    /// Becomes the cheapest assignment again after cells of `before` have become dearer in `costs`.
    pub fn repair(&mut self, costs: &Matrix, before: &[f64]) -> Result<(), Crowded> {
        let risen: Vec<usize> = (0..before.len())
            .filter(|&row| self.cost_of(costs, row) > before[row])
            .collect();
        for &row in &risen {
            self.row_of[self.column_of[row]] = FREE;
            self.column_of[row] = FREE;
        }
        self.add_rows(costs, risen.into_iter())
    }

    pub fn cost_of(&self, costs: &Matrix, row: usize) -> f64 {
        costs.row(row)[self.column_of[row]]
    }

    pub fn total(&self, costs: &Matrix) -> f64 {
        (0..self.column_of.len())
            .map(|row| self.cost_of(costs, row))
            .sum()
    }

    /// At least how much dearer any assignment is that pays `cost` for this cell.
    pub fn reduced_cost(&self, row: usize, column: usize, cost: f64) -> f64 {
        cost - self.row_price[row] - self.column_price[column]
    }

    fn add_rows(
        &mut self,
        costs: &Matrix,
        mut rows: impl Iterator<Item = usize>,
    ) -> Result<(), Crowded> {
        let distance = vec![0.0; costs.columns];
        let reached_from = vec![FREE; costs.columns];
        let mut paths = Paths {
            distance,
            reached_from,
            open: Vec::new(),
            closed: Vec::new(),
        };
        rows.try_for_each(|row| self.augment(costs, row, &mut paths))
    }

    fn augment(&mut self, costs: &Matrix, start: usize, paths: &mut Paths) -> Result<(), Crowded> {
        let distance = &mut paths.distance[..costs.columns];
        let reached_from = &mut paths.reached_from[..costs.columns];
        let open = &mut paths.open;
        let closed = &mut paths.closed;
        distance.fill(f64::INFINITY);
        open.clear();
        open.extend(0..costs.columns);
        closed.clear();

        // Dijkstra's search on reduced costs, up to the first free column.
        let mut row = start;
        let mut reach = 0.0;
        let sink = loop {
            self.work += open.len() as u64;
            let cells = costs.row(row);
            let base = reach - self.row_price[row];
            let prices = &self.column_price[..cells.len()];
            let row_of = &self.row_of[..cells.len()];
            let mut nearest = FREE;
            let mut least = f64::INFINITY;
            for (place, &column) in open.iter().enumerate() {
                let through = base + cells[column] - prices[column];
                if through < distance[column] {
                    distance[column] = through;
                    reached_from[column] = row;
                }
                if distance[column] < least || (distance[column] == least && row_of[column] == FREE)
                {
                    nearest = place;
                    least = distance[column];
                }
            }
            if least == f64::INFINITY {
                return Err(closed
                    .iter()
                    .map(|&column| self.row_of[column])
                    .chain([start])
                    .collect());
            }
            reach = least;
            let column = open.swap_remove(nearest);
            if self.row_of[column] == FREE {
                break column;
            }
            closed.push(column);
            row = self.row_of[column];
        };

        // Change the prices, so that no reduced cost is negative.
        self.row_price[start] += reach;
        for &column in closed.iter() {
            self.row_price[self.row_of[column]] += reach - distance[column];
            self.column_price[column] -= reach - distance[column];
        }

        // Move each row on the path to its next column.
        let mut column = sink;
        while column != FREE {
            let row = reached_from[column];
            self.row_of[column] = row;
            std::mem::swap(&mut self.column_of[row], &mut column);
        }
        Ok(())
    }
}
