//! Which side takes which label, and a first order that fits there.
//!
//! The numbers of a division are tuned by pattern search, for the least length and displacement.

use super::board::Board;
use super::division::{Division, Numbers};
use super::spacing::Spacing;
use crate::sites::Spot;

/// A pixel of displacement, beside a pixel of length. Around a corner it also risks crossings.
const DISPLACEMENT: [f64; 2] = [1.8, 4.0];
const OVERFILL: f64 = 1e5;

/// Why there is no seating.
pub(crate) enum Unseated {
    NoRoom,
    /// They fit, but far from their sites.
    Cramped,
    /// These labels are held to places that cannot take them all.
    Squeezed(Vec<usize>),
    /// These labels of one group are held to different sides.
    Torn(Vec<usize>),
}

pub(super) struct Sharing {
    pub rows: Vec<(Vec<usize>, [f64; 2])>,
    pub cost: f64,
}

/// Tags that stay together: a group, or one alone.
struct Party {
    tags: Vec<usize>,
    held: Option<usize>,
    /// For each rail: the mean depth and level of its sites.
    views: Vec<[f64; 2]>,
}

impl Board<'_> {
    /// The tags of each rail, the span that they keep to, and what that is expected to cost.
    pub fn share_out(&self, division: Division, spots: &[Spot]) -> Result<Sharing, Unseated> {
        let parties = self.parties(spots)?;
        let weight = DISPLACEMENT[usize::from(self.has_corners())];
        let judge = |numbers: &Numbers| -> f64 {
            let each = self.share(&parties, division, numbers).into_iter().enumerate().map(|(rail, members)| {
                let row = self.lined_up(&members, rail, spots);
                let spacing = self.spacing_within(rail, &row, division.span(&self.rails, numbers, rail));
                let depth: f64 = members.iter().map(|party| party.views[rail][0] * party.tags.len() as f64).sum();
                depth + weight * self.displacement(rail, &row, &spacing, spots) + OVERFILL * spacing.excess()
            });
            each.sum()
        };
        let frame = self.grounds[0].frame;
        let mut numbers = division.first_guess(&self.rails, frame);
        let (mut least, mut step) = (judge(&numbers), frame[0].max(frame[1]) / 2.0);
        while self.rails.len() > 1 && step > if least >= OVERFILL { 0.01 } else { 4.0 } {
            let before = least;
            for (rail, change) in (0..self.rails.len()).flat_map(|rail| [(rail, step), (rail, -step)]) {
                numbers[rail] += change;
                match judge(&numbers) {
                    cost if cost < least => least = cost,
                    _ => numbers[rail] -= change,
                }
            }
            step *= if least < before { 0.9 } else { 0.6 };
        }

        let shares = self.share(&parties, division, &numbers);
        let lined = |(rail, members): (usize, &Vec<&Party>)| {
            (self.lined_up(members, rail, spots), division.span(&self.rails, &numbers, rail))
        };
        let rows: Vec<_> = shares.iter().enumerate().map(lined).collect();
        if rows.iter().enumerate().all(|(rail, (row, span))| self.spacing_within(rail, row, *span).excess() == 0.0) {
            return Ok(Sharing { rows, cost: least });
        }
        (division == Division::Priced).then_some(()).ok_or(Unseated::NoRoom)?;
        let rows =
            self.one_by_one(&shares, spots)?.into_iter().zip(&self.rails).map(|(row, rail)| (row, [0.0, rail.length]));
        Ok(Sharing { rows: rows.collect(), cost: least })
    }

    /// How far the tags of a rail stand from their levels, together.
    pub fn displacement(&self, rail: usize, row: &[usize], spacing: &Spacing, spots: &[Spot]) -> f64 {
        let levels = || row.iter().map(|&tag| self.level(tag, rail, spots));
        spacing.spread(levels()).into_iter().zip(levels()).map(|(port, level)| (port - level).abs()).sum()
    }

    fn parties(&self, spots: &[Spot]) -> Result<Vec<Party>, Unseated> {
        let mut tags: Vec<usize> = (0..self.tags.len()).collect();
        tags.sort_by_key(|&tag| self.tags[tag].group);
        let party = |tags: &[usize]| {
            let held: Vec<usize> = tags.iter().copied().filter(|&tag| self.tags[tag].held.is_some()).collect();
            if held.iter().any(|&tag| self.tags[tag].held != self.tags[held[0]].held) {
                return Err(Unseated::Torn(held.iter().map(|&tag| self.tags[tag].label).collect()));
            }
            let view = |rail: usize| {
                let sites = || tags.iter().flat_map(|&tag| &self.tags[tag].sites);
                let seen =
                    |&site: &usize| self.course(site, rail).side.view(self.course(site, rail).frame, spots[site].at);
                [0, 1].map(|k| sites().map(|site| seen(site)[k]).sum::<f64>() / sites().count() as f64)
            };
            Ok(Party {
                tags: tags.into(),
                held: held.first().and_then(|&tag| self.tags[tag].held),
                views: (0..self.rails.len()).map(view).collect(),
            })
        };
        tags.chunk_by(|&a, &b| self.tags[a].group.is_some() && self.tags[a].group == self.tags[b].group)
            .map(party)
            .collect()
    }

    fn share<'p>(&self, parties: &'p [Party], division: Division, numbers: &Numbers) -> Vec<Vec<&'p Party>> {
        let mut shares = vec![Vec::new(); self.rails.len()];
        for party in parties {
            shares[party.held.unwrap_or_else(|| division.rail(&self.rails, numbers, |rail| party.views[rail][0]))]
                .push(party);
        }
        shares
    }

    /// Where a tag would like to be, within its hold.
    fn wish(&self, tag: usize, rail: usize, spots: &[Spot]) -> f64 {
        let [low, high] = self.tags[tag].range[rail];
        self.level(tag, rail, spots).max(low).min(high)
    }

    fn lined_up(&self, members: &[&Party], rail: usize, spots: &[Spot]) -> Vec<usize> {
        let mut keyed = Vec::new();
        for party in members {
            let middle =
                party.tags.iter().map(|&tag| self.wish(tag, rail, spots)).sum::<f64>() / party.tags.len() as f64;
            let first = party.tags.iter().filter_map(|&tag| self.tags[tag].order).min().unwrap_or(usize::MAX);
            let own = |tag: usize| (self.tags[tag].order.unwrap_or(usize::MAX), self.wish(tag, rail, spots));
            keyed.extend(party.tags.iter().map(|&tag| ((first, middle, party.tags[0], own(tag)), tag)));
        }
        keyed.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        keyed.into_iter().map(|(_, tag)| tag).collect()
    }

    /// Seats the held parties, narrowest hold first, and then the others, each in the nearest place that has room.
    fn one_by_one(&self, shares: &[Vec<&Party>], spots: &[Spot]) -> Result<Vec<Vec<usize>>, Unseated> {
        let mut queue: Vec<(usize, &Party)> =
            shares.iter().enumerate().flat_map(|(rail, share)| share.iter().map(move |&party| (rail, party))).collect();
        let leeway = |&(rail, party): &(usize, &Party)| {
            let narrowest =
                party.tags.iter().map(|&tag| self.tags[tag].range[rail]).map(|[low, high]| (high - low) as usize).min();
            (
                party.held.is_none(),
                narrowest.filter(|_| party.held.is_some()),
                std::cmp::Reverse(party.tags.len()),
                party.views[rail][0] as usize,
            )
        };
        queue.sort_by_key(leeway);
        let mut rows = vec![Vec::new(); shares.len()];
        for (own, party) in queue {
            let mut rails =
                std::iter::once(own).chain((0..rows.len()).filter(|&rail| rail != own && party.held.is_none()));
            match rails.find_map(|rail| Some((rail, self.with_party(&rows[rail], party, rail, spots)?))) {
                Some((rail, row)) => rows[rail] = row,
                None if party.held.is_none() => return Err(Unseated::NoRoom),
                None => {
                    let mut row = [&rows[own][..], &party.tags].concat();
                    row.sort_by(|&a, &b| {
                        self.tags[a]
                            .order
                            .cmp(&self.tags[b].order)
                            .then(self.wish(a, own, spots).total_cmp(&self.wish(b, own, spots)))
                    });
                    let squeezed: Vec<usize> = self.spacing(own, &row).squeezed().map(|rank| row[rank]).collect();
                    let blamed = if squeezed.is_empty() { row } else { squeezed };
                    return Err(Unseated::Squeezed(blamed.into_iter().map(|tag| self.tags[tag].label).collect()));
                }
            }
        }
        Ok(rows)
    }

    fn with_party(&self, row: &[usize], party: &Party, rail: usize, spots: &[Spot]) -> Option<Vec<usize>> {
        let members = self.lined_up(&[party], rail, spots);
        let ideal = row.iter().filter(|&&tag| self.wish(tag, rail, spots) < self.wish(members[0], rail, spots)).count();
        let mut places: Vec<usize> = (0..=row.len()).collect();
        places.sort_by_key(|place| place.abs_diff(ideal));
        let mut rows = places.into_iter().map(|place| [&row[..place], &members, &row[place..]].concat());
        rows.find(|row| self.spacing(rail, row).excess() == 0.0 && self.is_orderly(row))
    }
}
