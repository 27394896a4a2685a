//! Cliques and matching (Kakoulis and Tollis 1998).
//!
//! Choices are dropped until the conflict graph is a set of cliques, and sites are then matched to cliques. The result
//! is best among the choices kept, so it is optimal where none was dropped. O(sites x choices) at worst.

use super::choices::{Choices, Conflicts, Taken};

/// A selection, and whether it is proven best.
pub(super) fn match_cliques(choices: &Choices, conflicts: &Conflicts) -> (Taken, bool) {
    let mut clique_of: Vec<Option<usize>> = vec![None; conflicts.len()];
    let mut sizes: Vec<usize> = Vec::new();
    let mut order: Vec<usize> = (0..conflicts.len()).collect();
    order.sort_by_key(|&choice| conflicts[choice].len());
    // One choice of each site goes first, lest a site's spare choices crowd out a neighbour's only one.
    let mut served = vec![false; choices.sites()];
    for (first_round, &choice) in [true, false].into_iter().flat_map(|round| std::iter::repeat(round).zip(&order)) {
        let site = choices.list[choice].site;
        if clique_of[choice].is_some() || (first_round && served[site]) {
            continue;
        }
        let met: Vec<usize> = conflicts[choice].iter().filter_map(|&other| clique_of[other as usize]).collect();
        let clique = match met.first() {
            None => sizes.len(),
            Some(&clique) if !first_round && met.len() == sizes[clique] && met.iter().all(|&other| other == clique) => {
                clique
            }
            Some(_) => continue,
        };
        sizes.resize(sizes.len().max(clique + 1), 0);
        sizes[clique] += 1;
        (clique_of[choice], served[site]) = (Some(clique), true);
    }

    // Matchable sets of sites form a matroid, so taking the heaviest first is best.
    let mut sites: Vec<usize> = (0..choices.sites()).filter(|&site| served[site]).collect();
    let worth = |site: usize| choices.list[choices.of(site).start].worth;
    sites.sort_by(|&a, &b| worth(b).total_cmp(&worth(a)));
    let mut taken: Taken = vec![None; choices.sites()];
    let mut holder: Vec<Option<usize>> = vec![None; sizes.len()];
    let mut reached = vec![(usize::MAX, 0); sizes.len()];
    for site in sites {
        let mut queue = std::collections::VecDeque::from([site]);
        let mut free = None;
        while let (None, Some(next)) = (free, queue.pop_front()) {
            for (choice, clique) in choices.of(next).filter_map(|choice| Some((choice, clique_of[choice]?))) {
                if reached[clique].0 != site {
                    reached[clique] = (site, choice);
                    queue.extend(holder[clique]);
                    free = free.or(holder[clique].is_none().then_some(clique));
                }
            }
        }
        while let Some(clique) = free {
            let (choice, mover) = (reached[clique].1, choices.list[reached[clique].1].site);
            holder[clique] = Some(mover);
            free = taken[mover].replace(choice).and_then(|left| clique_of[left]);
        }
    }
    (taken, clique_of.iter().all(Option::is_some))
}
