//! Cliques and matching (Kakoulis and Tollis 1998).
//!
//! Choices are dropped until the conflict graph is a set of cliques, and sites are then matched to cliques. The result
//! is best among the choices kept, so it is optimal where none was dropped. O(sites x choices) at worst. With costs, each
//! group of sites that share cliques then gets its cheapest such matching, in O(n^3).

use super::choices::{Choices, Selection, Taken};
use super::conflicts::{self, Conflicts};
use super::graph::pieces;
use super::two_sat::MOST_CONFLICTS;
use super::{Answer, Method, Problem};
use crate::solve::Status;
use crate::solve::matching::{Matching, Matrix};

/// A larger group of sites keeps its first matching.
const MOST_PRICED: usize = 500;

pub(super) struct Cliques {
    /// For each choice that is kept.
    clique_of: Vec<Option<usize>>,
    count: usize,
}

/// Optimal only if both the weight and then the cost are proven best.
pub(super) fn cheapest(problem: &Problem) -> Answer {
    let method = Method::KakoulisTollis;
    let choices = problem
        .model
        .choices(&problem.sites, problem.area(), &Vec::new());
    let Some(conflicts) = conflicts::between_sites(&choices, MOST_CONFLICTS) else {
        return problem.failure(
            Status::Unknown,
            method,
            "too many labels overlap for this method; leave the costs out",
        );
    };
    let position = |choice: &super::choices::Choice| {
        problem
            .model
            .position_of(&problem.sites[choice.site], choice.footprint.bounds)
    };
    let costs: Vec<f64> = choices
        .list
        .iter()
        .map(|choice| problem.position_costs[position(choice)])
        .collect();
    let cliques = Cliques::new(&choices, &conflicts, |choice| costs[choice]);
    let mut taken = cliques.matched(&choices);
    let is_best = cliques.cheapen(&choices, &costs, &mut taken) && cliques.has_all();
    // A choice that was dropped may be free after all.
    let mut selection = Selection::new(&choices, &taken);
    for (choice, listed) in choices.list.iter().enumerate() {
        if selection.taken[listed.site].is_none_or(|now| costs[choice] < costs[now])
            && selection.all_in_the_way(choice, |_| false)
        {
            selection.take(choice);
        }
    }
    let taken = selection.taken;
    let has_its_cheapest = |site: usize| {
        choices
            .of(site)
            .all(|other| taken[site].is_some_and(|taken| costs[taken] <= costs[other]))
    };
    let status = if is_best || (0..choices.sites()).all(has_its_cheapest) {
        Status::Optimal
    } else {
        Status::Feasible
    };
    let bound = if status == Status::Optimal {
        choices.worth(&taken)
    } else {
        problem.sites.iter().map(|site| site.weight).sum()
    };
    let cost = taken
        .iter()
        .flatten()
        .fold(0.0, |sum, &choice| sum + costs[choice]);
    Answer {
        bound: Some(bound),
        cost: Some(cost),
        ..problem.answer(status, method, &problem.sites, &choices.labels(&taken))
    }
}

impl Cliques {
    /// Of choices with equally many conflicts, the cheaper is kept.
    pub fn new(choices: &Choices, conflicts: &Conflicts, cost: impl Fn(usize) -> f64) -> Self {
        let mut clique_of: Vec<Option<usize>> = vec![None; conflicts.len()];
        let mut sizes: Vec<usize> = Vec::new();
        let mut order: Vec<usize> = (0..conflicts.len()).collect();
        order.sort_by(|&a, &b| {
            conflicts[a]
                .len()
                .cmp(&conflicts[b].len())
                .then(cost(a).total_cmp(&cost(b)))
        });
        // One choice of each site goes first, lest a site's spare choices crowd out a neighbour's only one.
        let mut served = vec![false; choices.sites()];
        for (first_round, &choice) in [true, false]
            .into_iter()
            .flat_map(|round| std::iter::repeat(round).zip(&order))
        {
            let site = choices.list[choice].site;
            if clique_of[choice].is_some() || (first_round && served[site]) {
                continue;
            }
            let met: Vec<usize> = conflicts[choice]
                .iter()
                .filter_map(|&other| clique_of[other as usize])
                .collect();
            let clique = match met.first() {
                None => sizes.len(),
                Some(&clique)
                    if !first_round
                        && met.len() == sizes[clique]
                        && met.iter().all(|&other| other == clique) =>
                {
                    clique
                }
                Some(_) => continue,
            };
            sizes.resize(sizes.len().max(clique + 1), 0);
            sizes[clique] += 1;
            clique_of[choice] = Some(clique);
            served[site] = true;
        }

        Self {
            clique_of,
            count: sizes.len(),
        }
    }

    pub fn has_all(&self) -> bool {
        self.clique_of.iter().all(Option::is_some)
    }

    /// A matching of the greatest weight.
    pub fn matched(&self, choices: &Choices) -> Taken {
        let clique_of = &self.clique_of;
        // Matchable sets of sites form a matroid, so taking the heaviest first is best.
        let mut sites: Vec<usize> = (0..choices.sites())
            .filter(|&site| choices.of(site).any(|choice| clique_of[choice].is_some()))
            .collect();
        let worth = |site: usize| choices.list[choices.of(site).start].worth;
        sites.sort_by(|&a, &b| worth(b).total_cmp(&worth(a)));
        let mut taken: Taken = vec![None; choices.sites()];
        let mut holder: Vec<Option<usize>> = vec![None; self.count];
        let mut reached = vec![(usize::MAX, 0); self.count];
        for site in sites {
            let mut queue = std::collections::VecDeque::from([site]);
            let mut free = None;
            while let (None, Some(next)) = (free, queue.pop_front()) {
                for (choice, clique) in choices
                    .of(next)
                    .filter_map(|choice| Some((choice, clique_of[choice]?)))
                {
                    if reached[clique].0 != site {
                        reached[clique] = (site, choice);
                        queue.extend(holder[clique]);
                        free = free.or(holder[clique].is_none().then_some(clique));
                    }
                }
            }
            while let Some(clique) = free {
                let choice = reached[clique].1;
                let mover = choices.list[reached[clique].1].site;
                holder[clique] = Some(mover);
                free = taken[mover]
                    .replace(choice)
                    .and_then(|left| clique_of[left]);
            }
        }
        taken
    }

    /// Makes a matching of the greatest weight the cheapest such. Tells whether that is proven for every group.
    fn cheapen(&self, choices: &Choices, costs: &[f64], taken: &mut Taken) -> bool {
        // The sites, and after them the cliques.
        let mut links = vec![Vec::new(); choices.sites() + self.count];
        for (choice, clique) in choices
            .list
            .iter()
            .zip(&self.clique_of)
            .filter_map(|(choice, clique)| Some((choice, (*clique)?)))
        {
            links[choice.site].push((choices.sites() + clique) as u32);
            links[choices.sites() + clique].push(choice.site as u32);
        }
        let mut is_proven = true;
        for piece in pieces(&links, &vec![true; links.len()])
            .into_iter()
            .filter(|piece| piece.len() > 1)
        {
            let (sites, cliques): (Vec<usize>, Vec<usize>) =
                piece.into_iter().partition(|&node| node < choices.sites());
            let worth = |row: usize| choices.list[choices.of(sites[row]).start].worth;
            let cell = |row: usize, column: usize| {
                let clique = cliques.get(column)? - choices.sites();
                choices
                    .of(sites[row])
                    .find(|&choice| self.clique_of[choice] == Some(clique))
            };
            // Leaving a site out costs more than all positions, unless weights differ by very little.
            let least = (0..sites.len()).map(worth).fold(f64::INFINITY, f64::min);
            let forfeit = 64.0
                * (1.0
                    + sites
                        .iter()
                        .flat_map(|&site| choices.of(site))
                        .map(|choice| costs[choice])
                        .sum::<f64>())
                / least;
            let cost = |row: usize, column: usize| match cell(row, column) {
                Some(choice) => costs[choice],
                None if column == cliques.len() + row => forfeit * worth(row),
                None => f64::INFINITY,
            };
            let matrix = (sites.len() <= MOST_PRICED)
                .then(|| Matrix::new(sites.len(), cliques.len() + sites.len(), cost));
            let matching = matrix.and_then(|matrix| Matching::cheapest(&matrix, sites.len()).ok());
            let found: Taken = matching
                .iter()
                .flat_map(|matching| matching.column_of.iter().enumerate())
                .map(|(row, &column)| cell(row, column))
                .collect();
            if choices.worth(&found)
                >= choices.worth(&sites.iter().map(|&site| taken[site]).collect()) * (1.0 - 1e-12)
            {
                for (&site, choice) in sites.iter().zip(found) {
                    taken[site] = choice;
                }
            } else {
                is_proven = false;
            }
        }
        is_proven
    }
}
