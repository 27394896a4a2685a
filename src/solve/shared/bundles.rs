//! A bundle is one way to give a label all of its leaders in a slot: an end for each segment, and one port for all.

use super::model::{Model, Score};
use crate::solve::route::{Pick, Route};

#[derive(Clone)]
struct BundledLeader {
    pick: Pick,
    image: usize,
    route: Route,
}

#[derive(Clone)]
pub(super) struct Bundle {
    leaders: Vec<BundledLeader>,
    pub length: f64,
}

impl Bundle {
    pub fn of(model: &Model, picks: impl Iterator<Item = Pick>) -> Self {
        let leader = |pick: Pick| BundledLeader {
            pick,
            image: model.image_of[pick.site],
            route: model.problem.route(pick),
        };
        let leaders: Vec<BundledLeader> = picks.map(leader).collect();
        Self {
            length: leaders
                .iter()
                .map(|leader| model.problem.length(leader.pick))
                .sum(),
            leaders,
        }
    }

    pub fn picks(&self) -> impl Iterator<Item = Pick> {
        self.leaders.iter().map(|leader| leader.pick)
    }

    /// That of one of the label's sites.
    pub fn pick(&self, rank: usize) -> Pick {
        self.leaders[rank].pick
    }

    pub fn crossings(&self, other: &Self) -> usize {
        let crossed = |leader: &BundledLeader| {
            other
                .leaders
                .iter()
                .filter(|theirs| {
                    theirs.image == leader.image && theirs.route.collides(&leader.route)
                })
                .count()
        };
        self.leaders.iter().map(crossed).sum()
    }
}

/// The crossings of each bundle of one label with each of another's, row by row, and how many pairs of sites cross in
/// all of them. Bundles have many leaders in common.
pub(super) fn crossings_between(first: &[Bundle], second: &[Bundle]) -> (Vec<usize>, usize) {
    let mut crossings = vec![0; first.len() * second.len()];
    let mut sure = 0;
    let first = SiteLeaders::of(first);
    let second = SiteLeaders::of(second);
    for (ours, theirs) in first
        .iter()
        .flat_map(|ours| second.iter().map(move |theirs| (ours, theirs)))
    {
        if ours.distinct[0].image == theirs.distinct[0].image {
            let row = |leader: &&BundledLeader| {
                let crosses: Vec<bool> = theirs
                    .distinct
                    .iter()
                    .map(|other| other.route.collides(&leader.route))
                    .collect();
                theirs
                    .by_bundle
                    .iter()
                    .map(|&index| usize::from(crosses[index]))
                    .collect()
            };
            let rows: Vec<Vec<usize>> = ours.distinct.iter().map(row).collect();
            sure += usize::from(rows.iter().all(|row| !row.contains(&0)));
            for (sums, &index) in crossings
                .chunks_mut(theirs.by_bundle.len())
                .zip(&ours.by_bundle)
            {
                for (sum, crosses) in sums.iter_mut().zip(&rows[index]) {
                    *sum += crosses;
                }
            }
        }
    }
    (crossings, sure)
}

/// The leaders that one site has in some bundles.
struct SiteLeaders<'a> {
    distinct: Vec<&'a BundledLeader>,
    by_bundle: Vec<usize>,
}

impl<'a> SiteLeaders<'a> {
    fn of(bundles: &'a [Bundle]) -> Vec<Self> {
        let of_site = |site: usize| {
            let mut listed = Self {
                distinct: Vec::new(),
                by_bundle: Vec::new(),
            };
            for leader in bundles.iter().map(|bundle| &bundle.leaders[site]) {
                let known = listed
                    .distinct
                    .iter()
                    .position(|other| other.pick == leader.pick);
                listed
                    .by_bundle
                    .push(known.unwrap_or(listed.distinct.len()));
                listed.distinct.extend(known.is_none().then_some(leader));
            }
            listed
        };
        (0..bundles[0].leaders.len()).map(of_site).collect()
    }
}

/// A bundle for each label.
pub(super) struct Labeling {
    pub bundles: Vec<Bundle>,
    pub score: Score,
}

impl Labeling {
    pub fn of(model: &Model, mut picks: Vec<Pick>, crossings: usize) -> Self {
        picks.sort_unstable_by_key(|pick| pick.site);
        let bundle = |sites: &Vec<usize>| Bundle::of(model, sites.iter().map(|&site| picks[site]));
        let bundles: Vec<Bundle> = model.labels.iter().map(bundle).collect();
        Self {
            score: (crossings, bundles.iter().map(|bundle| bundle.length).sum()),
            bundles,
        }
    }

    pub fn picks(&self) -> Vec<Pick> {
        self.bundles.iter().flat_map(Bundle::picks).collect()
    }
}
