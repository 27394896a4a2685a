//! A first labeling from an earlier one: of the turn before, or of a layout that is kept.

use super::instance::{Instance, Labeling};
use super::solution::PlacedLabel;
use crate::layout::cost::MOVED;

/// A newcomer is tried at this many ranks of each side.
const MOST_RANKS: usize = 8;

impl Instance<'_> {
    /// Each label where it was, and each newcomer near its level on the side that suits it best.
    pub(super) fn resume(&self, before: &[PlacedLabel]) -> Option<Labeling> {
        let before = if self.may_cross { &[] } else { before };
        if before.is_empty() && self.labels.iter().all(|label| label.kept.is_none()) {
            return None;
        }
        let count = self.labels.len();
        let spot = self
            .sites
            .iter()
            .map(|site| site.kept.unwrap_or(site.target.spots[0]))
            .collect();
        let mut labeling = Labeling {
            rows: vec![Vec::new(); self.sides.len()],
            side: vec![0; count],
            port: vec![0.0; count],
            spot,
        };

        // Labels that had a place go back to it.
        let mut newcomers = Vec::new();
        for (index, label) in self.labels.iter().enumerate() {
            let mut earlier = label.kept.filter(|_| before.is_empty());
            if let Some(placed) = before.iter().find(|placed| placed.id == label.id) {
                earlier = Some((
                    self.sides
                        .iter()
                        .position(|side| side.side == placed.side)?,
                    placed.port,
                ));
                labeling.spot[label.sites[0]] = placed.leaders[0].spot;
            }
            match earlier {
                Some((side, port)) => {
                    labeling.rows[side].push(index);
                    labeling.port[index] = port;
                }
                None => newcomers.push(index),
            }
        }

        // Spread each row, since its labels may have grown.
        for side in 0..self.sides.len() {
            let mut row = std::mem::take(&mut labeling.rows[side]);
            row.sort_by(|&a, &b| labeling.port[a].total_cmp(&labeling.port[b]));
            let ports = self.spread(
                side,
                &row,
                row.iter().map(|&label| labeling.port[label]).collect(),
            )?;
            labeling.set_row(side, row, ports);
        }

        // Fit the others in.
        for label in newcomers {
            self.admit(label, &mut labeling)?;
        }
        Some(labeling)
    }

    fn spread(&self, side: usize, row: &[usize], wanted: Vec<f64>) -> Option<Vec<f64>> {
        let spacing = self.spacing(side, row);
        (spacing.excess() == 0.0 && self.is_orderly(row)).then(|| spacing.spread(wanted))
    }

    fn admit(&self, label: usize, labeling: &mut Labeling) -> Option<()> {
        let newcomer = &self.labels[label];
        let mut options = Vec::new();
        for side in
            (0..self.sides.len()).filter(|&side| newcomer.held.is_none_or(|held| held == side))
        {
            let others = &labeling.rows[side];
            let [low, high] = newcomer.range[side];
            let level = self.level(label, side, &labeling.spot).max(low).min(high);
            let ideal = others.partition_point(|&other| labeling.port[other] < level);
            let mut ranks: Vec<usize> = (0..=others.len()).collect();
            ranks.sort_by_key(|rank| rank.abs_diff(ideal));
            let tried = ranks.into_iter().filter_map(|rank| {
                let (mut row, mut ports): (Vec<usize>, Vec<f64>) = others
                    .iter()
                    .map(|&other| (other, labeling.port[other]))
                    .unzip();
                let [before, after] = [ports[..rank].last(), ports.get(rank)]
                    .map(|port| port.copied().unwrap_or(level));
                row.insert(rank, label);
                ports.insert(rank, level.max(before).min(after));
                let ports = self.spread(side, &row, ports)?;
                let is_moved = |&(&other, &port): &(&usize, &f64)| {
                    self.labels[other].kept.is_some() && labeling.port[other] != port
                };
                let leaders = newcomer.sites.iter().map(|&site| {
                    self.leader(site, labeling.spot[site], side, ports[rank])
                        .cost
                });
                Some((
                    leaders.sum::<f64>()
                        + MOVED * row.iter().zip(&ports).filter(is_moved).count() as f64,
                    side,
                    row,
                    ports,
                ))
            });
            options.extend(tried.take(if self.context.kept.is_some() {
                MOST_RANKS
            } else {
                1
            }));
        }
        let (_, side, row, ports) = options.into_iter().min_by(|a, b| a.0.total_cmp(&b.0))?;
        labeling.set_row(side, row, ports);
        Some(())
    }
}

impl Labeling {
    fn set_row(&mut self, side: usize, row: Vec<usize>, ports: Vec<f64>) {
        for (&label, port) in row.iter().zip(ports) {
            self.side[label] = side;
            self.port[label] = port;
        }
        self.rows[side] = row;
    }
}
