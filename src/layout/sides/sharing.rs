//! Which side takes which label, and a first order that fits there.
//!
//! The numbers of a division are tuned by pattern search, for the least length and displacement.

use super::division::{Division, Numbers};
use super::failure::Failure;
use super::instance::Instance;
use super::spacing::Spacing;
use crate::sites::Spot;

/// A pixel of displacement, beside a pixel of length. Around a corner it also risks crossings.
const DISPLACEMENT: [f64; 2] = [1.8, 4.0];
const OVERFILL: f64 = 1e5;

pub(super) struct Sharing {
    pub rows: Vec<(Vec<usize>, [f64; 2])>,
    pub cost: f64,
}

/// Labels that stay together: a group, or one alone.
struct Unit {
    labels: Vec<usize>,
    held: Option<usize>,
    /// For each side: the mean depth and level of its sites.
    views: Vec<[f64; 2]>,
}

impl Instance<'_> {
    /// The labels of each side, the span that they keep to, and what that is expected to cost.
    pub fn share_out(&self, division: Division, spots: &[Spot]) -> Result<Sharing, Failure> {
        let units = self.units(spots)?;
        let weight = DISPLACEMENT[usize::from(self.has_corners())];
        let judge = |numbers: &Numbers| -> f64 {
            let each = self
                .share(&units, division, numbers)
                .into_iter()
                .enumerate()
                .map(|(side, members)| {
                    let row = self.lined_up(&members, side, spots);
                    let spacing =
                        self.spacing_within(side, &row, division.span(&self.sides, numbers, side));
                    let depth: f64 = members
                        .iter()
                        .map(|unit| unit.views[side][0] * unit.labels.len() as f64)
                        .sum();
                    depth
                        + weight * self.displacement(side, &row, &spacing, spots)
                        + OVERFILL * spacing.excess()
                });
            each.sum()
        };

        // Tune the division's numbers, in ever shorter steps.
        let frame = self.pictures[0].frame;
        let mut numbers = division.first_guess(&self.sides, frame);
        let mut least = judge(&numbers);
        let mut step = frame[0].max(frame[1]) / 2.0;
        while self.sides.len() > 1 && step > if least >= OVERFILL { 0.01 } else { 4.0 } {
            let before = least;
            for (side, change) in
                (0..self.sides.len()).flat_map(|side| [(side, step), (side, -step)])
            {
                numbers[side] += change;
                match judge(&numbers) {
                    cost if cost < least => least = cost,
                    _ => numbers[side] -= change,
                }
            }
            step *= if least < before { 0.9 } else { 0.6 };
        }

        // Take its rows if they fit.
        let shares = self.share(&units, division, &numbers);
        let lined = |(side, members): (usize, &Vec<&Unit>)| {
            (
                self.lined_up(members, side, spots),
                division.span(&self.sides, &numbers, side),
            )
        };
        let rows: Vec<_> = shares.iter().enumerate().map(lined).collect();
        if rows
            .iter()
            .enumerate()
            .all(|(side, (row, span))| self.spacing_within(side, row, *span).excess() == 0.0)
        {
            return Ok(Sharing { rows, cost: least });
        }

        // Otherwise only the last division tries further, a unit at a time.
        if division != Division::Priced {
            return Err(Failure::NoRoom);
        }
        let rows = self
            .one_by_one(&shares, spots)?
            .into_iter()
            .zip(&self.sides)
            .map(|(row, side)| (row, [0.0, side.length]));
        Ok(Sharing {
            rows: rows.collect(),
            cost: least,
        })
    }

    /// How far the labels of a side stand from their levels, together.
    pub fn displacement(
        &self,
        side: usize,
        row: &[usize],
        spacing: &Spacing,
        spots: &[Spot],
    ) -> f64 {
        let levels = || row.iter().map(|&label| self.level(label, side, spots));
        spacing
            .spread(levels())
            .into_iter()
            .zip(levels())
            .map(|(port, level)| (port - level).abs())
            .sum()
    }

    fn units(&self, spots: &[Spot]) -> Result<Vec<Unit>, Failure> {
        let mut labels: Vec<usize> = (0..self.labels.len()).collect();
        labels.sort_by_key(|&label| self.labels[label].group);
        let unit = |labels: &[usize]| {
            let held: Vec<usize> = labels
                .iter()
                .copied()
                .filter(|&label| self.labels[label].held.is_some())
                .collect();
            if held
                .iter()
                .any(|&label| self.labels[label].held != self.labels[held[0]].held)
            {
                return Err(Failure::Torn(
                    held.iter().map(|&label| self.labels[label].id).collect(),
                ));
            }
            let view = |side: usize| {
                let sites = || labels.iter().flat_map(|&label| &self.labels[label].sites);
                let seen = |&site: &usize| {
                    self.course(site, side)
                        .side
                        .view(self.course(site, side).frame, spots[site].at)
                };
                [0, 1].map(|k| {
                    sites().map(|site| seen(site)[k]).sum::<f64>() / sites().count() as f64
                })
            };
            Ok(Unit {
                labels: labels.into(),
                held: held.first().and_then(|&label| self.labels[label].held),
                views: (0..self.sides.len()).map(view).collect(),
            })
        };
        labels
            .chunk_by(|&a, &b| {
                self.labels[a].group.is_some() && self.labels[a].group == self.labels[b].group
            })
            .map(unit)
            .collect()
    }

    fn share<'p>(
        &self,
        units: &'p [Unit],
        division: Division,
        numbers: &Numbers,
    ) -> Vec<Vec<&'p Unit>> {
        let mut shares = vec![Vec::new(); self.sides.len()];
        for unit in units {
            shares[unit.held.unwrap_or_else(|| {
                division.side(&self.sides, numbers, |side| unit.views[side][0])
            })]
            .push(unit);
        }
        shares
    }

    /// Where a label would like to be, within its hold.
    fn wanted_port(&self, label: usize, side: usize, spots: &[Spot]) -> f64 {
        let [low, high] = self.labels[label].range[side];
        self.level(label, side, spots).max(low).min(high)
    }

    fn lined_up(&self, members: &[&Unit], side: usize, spots: &[Spot]) -> Vec<usize> {
        let mut keyed = Vec::new();
        for unit in members {
            let middle = unit
                .labels
                .iter()
                .map(|&label| self.wanted_port(label, side, spots))
                .sum::<f64>()
                / unit.labels.len() as f64;
            let first = unit
                .labels
                .iter()
                .filter_map(|&label| self.labels[label].order)
                .min()
                .unwrap_or(usize::MAX);
            let key_of = |label: usize| {
                (
                    self.labels[label].order.unwrap_or(usize::MAX),
                    self.wanted_port(label, side, spots),
                )
            };
            keyed.extend(
                unit.labels
                    .iter()
                    .map(|&label| ((first, middle, unit.labels[0], key_of(label)), label)),
            );
        }
        keyed.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        keyed.into_iter().map(|(_, label)| label).collect()
    }

    /// Places the held units, narrowest hold first, and then the others, each in the nearest place that has room.
    fn one_by_one(
        &self,
        shares: &[Vec<&Unit>],
        spots: &[Spot],
    ) -> Result<Vec<Vec<usize>>, Failure> {
        let mut queue: Vec<(usize, &Unit)> = shares
            .iter()
            .enumerate()
            .flat_map(|(side, share)| share.iter().map(move |&unit| (side, unit)))
            .collect();

        // Those with the least choice go first.
        let slack = |&(side, unit): &(usize, &Unit)| {
            let narrowest = unit
                .labels
                .iter()
                .map(|&label| self.labels[label].range[side])
                .map(|[low, high]| (high - low) as usize)
                .min();
            (
                unit.held.is_none(),
                narrowest.filter(|_| unit.held.is_some()),
                std::cmp::Reverse(unit.labels.len()),
                unit.views[side][0] as usize,
            )
        };
        queue.sort_by_key(slack);

        // Each tries its own side, and then the others.
        let mut rows = vec![Vec::new(); shares.len()];
        for (unit_side, unit) in queue {
            let mut sides = std::iter::once(unit_side)
                .chain((0..rows.len()).filter(|&side| side != unit_side && unit.held.is_none()));
            match sides
                .find_map(|side| Some((side, self.with_unit(&rows[side], unit, side, spots)?)))
            {
                Some((side, row)) => rows[side] = row,
                None if unit.held.is_none() => return Err(Failure::NoRoom),
                None => {
                    let mut row = [&rows[unit_side][..], &unit.labels].concat();
                    row.sort_by(|&a, &b| {
                        self.labels[a].order.cmp(&self.labels[b].order).then(
                            self.wanted_port(a, unit_side, spots)
                                .total_cmp(&self.wanted_port(b, unit_side, spots)),
                        )
                    });
                    let squeezed: Vec<usize> = self
                        .spacing(unit_side, &row)
                        .squeezed()
                        .map(|rank| row[rank])
                        .collect();
                    let blamed = if squeezed.is_empty() { row } else { squeezed };
                    return Err(Failure::Squeezed(
                        blamed
                            .into_iter()
                            .map(|label| self.labels[label].id)
                            .collect(),
                    ));
                }
            }
        }
        Ok(rows)
    }

    fn with_unit(
        &self,
        row: &[usize],
        unit: &Unit,
        side: usize,
        spots: &[Spot],
    ) -> Option<Vec<usize>> {
        let members = self.lined_up(&[unit], side, spots);
        let ideal = row
            .iter()
            .filter(|&&label| {
                self.wanted_port(label, side, spots) < self.wanted_port(members[0], side, spots)
            })
            .count();
        let mut places: Vec<usize> = (0..=row.len()).collect();
        places.sort_by_key(|place| place.abs_diff(ideal));
        let mut rows = places
            .into_iter()
            .map(|place| [&row[..place], &members, &row[place..]].concat());
        rows.find(|row| self.spacing(side, row).excess() == 0.0 && self.is_orderly(row))
    }
}
