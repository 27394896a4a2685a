//! Exhaustive search, on geometry of its own.

use outlabel::solve::{Answer, LeaderKind, Objective, Point, Problem, Side, Site, Slot};

use crate::random::Random;
use crate::touch::touch;

pub const FRAME: [f64; 2] = [240.0, 240.0];
pub const TRACK: f64 = 16.0;

#[derive(Clone, Debug)]
pub struct Place {
    pub at: Point,
    pub to: f64,
    pub allow: [Option<Vec<usize>>; 2],
    pub label: usize,
    pub image: usize,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub leader: LeaderKind,
    pub objective: Objective,
    pub sites: Vec<Place>,
    pub slots: Vec<(Side, [f64; 2])>,
    pub bend_cost: f64,
    /// A sliding port is tried at the multiples of this, and just beside them.
    pub port_step: f64,
    /// Each image is this much wider and higher than the one before.
    pub growth: f64,
}

impl Case {
    /// Coordinates are multiples of `step`, so a large step gives many ties.
    pub fn random(
        random: &mut Random,
        leader: LeaderKind,
        sides: &[Side],
        sites: usize,
        slots: usize,
        step: f64,
    ) -> Self {
        let mut coordinate = || step * (1 + random.below((FRAME[0] / step) as usize - 1)) as f64;
        let place = |label| {
            let at = [coordinate(), coordinate()];
            Place {
                at,
                to: at[0],
                allow: [None, None],
                label,
                image: 0,
            }
        };
        let sites = (0..sites).map(place).collect();
        let mut chosen = Vec::new();
        while chosen.len() < slots {
            let slot = (sides[chosen.len() % sides.len()], [coordinate(); 2]);
            if !chosen.contains(&slot) {
                chosen.push(slot);
            }
        }
        Self {
            leader,
            objective: Objective::Length,
            sites,
            slots: chosen,
            bend_cost: 0.0,
            port_step: 1.0,
            growth: 0.0,
        }
    }

    pub fn problem(&self) -> Problem {
        let site = |place: &Place| {
            let mut site = Site::segment(place.at, place.to)
                .label(place.label)
                .image(place.image);
            if let Some(slots) = &place.allow[0] {
                site = site.allow(slots.clone());
            }
            place.allow[1]
                .clone()
                .map_or(site.clone(), |slots| site.allow_to(slots))
        };
        let slots = self
            .slots
            .iter()
            .map(|&(side, span)| Slot::sliding(side, span));
        let problem = Problem::new(FRAME, self.sites.iter().map(site), slots).track(TRACK);
        let frames = (0..4)
            .map(|image| [self.side_of(image); 2])
            .filter(|_| self.growth > 0.0);
        problem
            .frames(frames)
            .leader(self.leader)
            .objective(self.objective)
            .bend_cost(self.bend_cost)
    }

    fn side_of(&self, image: usize) -> f64 {
        FRAME[0] + self.growth * image as f64
    }

    fn forbids_crossings(&self) -> bool {
        self.objective != Objective::Crossings
            && self
                .sites
                .iter()
                .all(|site| site.image == self.sites[0].image)
    }

    fn hits_a_site(&self, own: usize, path: &[Point]) -> bool {
        let others = self.sites.iter().enumerate().filter(|(i, _)| *i != own);
        others
            .into_iter()
            .any(|(_, site)| touch(path, &[site.at, [site.to, site.at[1]]]))
    }

    /// Every leader of a site to a slot.
    fn leaders(&self, index: usize, slot: usize) -> Vec<Lead> {
        let (site, (side, [low, high])) = (&self.sites[index], self.slots[slot]);
        let mut ports = vec![low];
        if low < high {
            ports = ((low / self.port_step) as i32..=(high / self.port_step) as i32)
                .flat_map(|v| {
                    [-2e-5, -1e-5, 0.0, 1e-5, 2e-5].map(|d| self.port_step * f64::from(v) + d)
                })
                .collect();
            ports.retain(|port| (low..=high).contains(port));
        }
        let starts = [site.at, [site.to, site.at[1]]];
        let open =
            (0..1 + usize::from(site.to != site.at[0])).filter(|&end| site.allows(end, slot));
        let all = open.flat_map(|end| {
            ports
                .iter()
                .filter_map(move |&port| self.lead(index, starts[end], side, port))
        });
        all.filter(|lead| !self.forbids_crossings() || !self.hits_a_site(index, &lead.path))
            .collect()
    }

    fn lead(&self, site: usize, start: Point, side: Side, port: f64) -> Option<Lead> {
        let (upright, far) = (
            matches!(side, Side::Left | Side::Right),
            matches!(side, Side::Right | Side::Bottom),
        );
        let flip = |depth: f64| {
            if far {
                self.side_of(self.sites[site].image) - depth
            } else {
                depth
            }
        };
        let (depth, along) = if upright {
            (flip(start[0]), start[1])
        } else {
            (flip(start[1]), start[0])
        };
        let offset = (port - along).abs();
        let (points, length) = match self.leader {
            LeaderKind::S => (vec![(depth, along), (0.0, port)], depth.hypot(offset)),
            LeaderKind::Po => (
                vec![(depth, along), (depth, port), (0.0, port)],
                depth + offset,
            ),
            LeaderKind::Opo => (vec![(depth, along), (0.0, along)], depth + offset + TRACK),
            LeaderKind::Pd if offset < depth => return None,
            LeaderKind::Pd => {
                let corner = port - depth * (port - along).signum();
                (
                    vec![(depth, along), (depth, corner), (0.0, port)],
                    offset - depth + depth * 2f64.sqrt(),
                )
            }
            _ if offset > depth => return None,
            _ => (
                vec![(depth, along), (depth - offset, port), (0.0, port)],
                depth - offset + offset * 2f64.sqrt(),
            ),
        };
        let bends = match self.leader {
            LeaderKind::Po if offset > 0.0 && depth > 0.0 => 1.0,
            LeaderKind::Do if offset > 0.0 && offset < depth => 1.0,
            LeaderKind::Pd if offset > depth && depth > 0.0 => 1.0,
            LeaderKind::Opo if offset > 0.0 => 2.0,
            _ => 0.0,
        };
        let path = points
            .into_iter()
            .map(|(d, a)| if upright { [flip(d), a] } else { [a, flip(d)] })
            .collect();
        Some(Lead {
            site,
            side,
            along,
            port,
            path,
            cost: length + self.bend_cost * bends,
        })
    }

    fn cross(&self, a: &Lead, b: &Lead) -> bool {
        let (p, q) = (&self.sites[a.site], &self.sites[b.site]);
        let swapped = self.leader == LeaderKind::Opo
            && a.side == b.side
            && (a.along - b.along) * (a.port - b.port) <= 0.0;
        p.image == q.image && p.label != q.label && (swapped || touch(&a.path, &b.path))
    }

    /// The best `[unlabeled sites, crossings, cost]`, or `None` if there is no solution.
    pub fn optimum(&self) -> Option<[f64; 3]> {
        let leaders: Vec<Vec<_>> = (0..self.sites.len())
            .map(|i| (0..self.slots.len()).map(|j| self.leaders(i, j)).collect())
            .collect();
        let mut best = None;
        self.search(&leaders, 0, &mut Vec::new(), [0.0; 3], &mut best);
        best
    }

    /// The fewest crossings of a few labels with many sites, each in a fixed slot, or `None` if there is no solution.
    pub fn fewest_crossings(&self) -> Option<usize> {
        let labels: std::collections::BTreeSet<_> =
            self.sites.iter().map(|site| site.label).collect();
        let ways_of = |label| {
            let mut ways = Vec::new();
            for slot in 0..self.slots.len() {
                let mut mixes = vec![Vec::new()];
                for site in (0..self.sites.len()).filter(|&site| self.sites[site].label == label) {
                    let leads = self.leaders(site, slot);
                    let longer = |mix: &Vec<Lead>| {
                        leads
                            .iter()
                            .map(|lead| [mix.clone(), vec![lead.clone()]].concat())
                            .collect::<Vec<_>>()
                    };
                    mixes = mixes.iter().flat_map(longer).collect();
                }
                ways.extend(mixes.into_iter().map(|leads| (slot, leads)));
            }
            ways
        };
        let ways: Vec<Vec<Way>> = labels.into_iter().map(ways_of).collect();
        let open: Vec<Vec<_>> = ways
            .iter()
            .map(|ways| ways.iter().map(|way| (0, way)).collect())
            .collect();
        let mut best = usize::MAX;
        self.place_labels(&open, 0, &mut best);
        (best < usize::MAX).then_some(best)
    }

    /// `open` has the ways of each label that is still to be placed, with their crossings of those that are.
    fn place_labels(&self, open: &[Vec<(usize, &Way)>], so_far: usize, best: &mut usize) {
        let Some((next, later)) = open.split_first() else {
            return *best = so_far.min(*best);
        };
        let least = |ways: &Vec<(usize, &Way)>| ways.iter().map(|way| way.0).min();
        let Some(least_later) = later.iter().map(least).sum::<Option<usize>>() else {
            return;
        };
        for &(added, (slot, leads)) in next {
            if so_far + added + least_later >= *best {
                continue;
            }
            let crossings = |others: &[Lead]| {
                let with = |lead| {
                    others
                        .iter()
                        .filter(|other| self.cross(lead, other))
                        .count()
                };
                leads.iter().map(with).sum::<usize>()
            };
            let mut rest = later.to_vec();
            for ways in &mut rest {
                ways.retain(|(_, way)| way.0 != *slot);
                for (count, way) in ways {
                    *count += crossings(&way.1);
                }
            }
            self.place_labels(&rest, so_far + added, best);
        }
    }

    fn search<'a>(
        &self,
        leaders: &'a [Vec<Vec<Lead>>],
        site: usize,
        taken: &mut Vec<(usize, &'a Lead)>,
        value: [f64; 3],
        best: &mut Option<[f64; 3]>,
    ) {
        if best.is_some_and(|best| value >= best) {
            return;
        } else if site == self.sites.len() {
            return *best = Some(value);
        }
        // The sites of one label have one port, and all have leaders or none.
        let same_label = |other: &Lead| self.sites[other.site].label == self.sites[site].label;
        let port = taken
            .iter()
            .find(|(_, other)| same_label(other))
            .map(|(_, other)| other.port);
        let is_left_out = port.is_none()
            && self.sites[..site]
                .iter()
                .any(|other| other.label == self.sites[site].label);
        for (slot, options) in leaders[site].iter().enumerate().filter(|_| !is_left_out) {
            if taken
                .iter()
                .any(|&(used, other)| (used == slot) != same_label(other))
            {
                continue;
            }
            for lead in options
                .iter()
                .filter(|lead| port.is_none_or(|port| port == lead.port))
            {
                let crossings = taken
                    .iter()
                    .filter(|(_, other)| self.cross(lead, other))
                    .count();
                if crossings == 0 || !self.forbids_crossings() {
                    let counted = if self.objective == Objective::Crossings {
                        crossings as f64
                    } else {
                        0.0
                    };
                    taken.push((slot, lead));
                    self.search(
                        leaders,
                        site + 1,
                        taken,
                        [value[0], value[1] + counted, value[2] + lead.cost],
                        best,
                    );
                    taken.pop();
                }
            }
        }
        if self.objective == Objective::Count && port.is_none() {
            self.search(
                leaders,
                site + 1,
                taken,
                [value[0] + 1.0, value[1], value[2]],
                best,
            );
        }
    }

    /// Checks that an answer keeps the rules, and measures it as [`Self::optimum`] does.
    pub fn measure(&self, answer: &Answer) -> [f64; 3] {
        let (mut crossings, mut cost) = (0, 0.0);
        for (i, a) in answer.leaders.iter().enumerate() {
            let (site, (side, [low, high])) = (&self.sites[a.site], self.slots[a.slot]);
            let end = usize::from(a.path[0] != site.at);
            assert_eq!(
                a.path[0],
                [[site.at[0], site.to][end], site.at[1]],
                "{self:?}"
            );
            assert!(site.allows(end, a.slot), "{self:?}");
            let port =
                a.path[a.path.len() - 1][usize::from(matches!(side, Side::Left | Side::Right))];
            assert!((low..=high).contains(&port), "{self:?}");
            assert!(
                !self.forbids_crossings() || !self.hits_a_site(a.site, &a.path),
                "{self:?}"
            );
            cost += self
                .lead(a.site, a.path[0], side, port)
                .expect("the port is in reach")
                .cost;
            for b in &answer.leaders[..i] {
                let other = &self.sites[b.site];
                assert_eq!(a.slot == b.slot, site.label == other.label, "{self:?}");
                crossings += usize::from(
                    site.image == other.image && a.slot != b.slot && touch(&a.path, &b.path),
                );
            }
        }
        assert_eq!(answer.crossings, crossings, "{self:?}");
        assert!(crossings == 0 || !self.forbids_crossings(), "{self:?}");
        assert!(
            self.bend_cost > 0.0 || (answer.length - cost).abs() < 1e-6,
            "{self:?}"
        );
        let counted = if self.objective == Objective::Crossings {
            crossings as f64
        } else {
            0.0
        };
        [
            (self.sites.len() - answer.leaders.len()) as f64,
            counted,
            cost,
        ]
    }
}

#[derive(Clone)]
struct Lead {
    site: usize,
    side: Side,
    along: f64,
    port: f64,
    path: Vec<Point>,
    cost: f64,
}

/// A slot, and the leaders of one label to it.
type Way = (usize, Vec<Lead>);

impl Place {
    /// Both ends of a segment of no length are one point, which has the slots of either.
    fn allows(&self, end: usize, slot: usize) -> bool {
        let lists = |end: usize| {
            self.allow[end]
                .as_ref()
                .is_none_or(|slots| slots.contains(&slot))
        };
        let has_both = self.to == self.at[0] && self.allow[1].is_some();
        lists(end) || (has_both && lists(1 - end))
    }
}
