//! Every way to give one label its leaders, for branch and bound to choose among.

use std::ops::Range;

use crate::geometry::{Point, Rect};
use crate::solve::cost::Pricing;
use crate::solve::outline::{Outline, labels};
use crate::solve::ports::{Ports, ports_for_label};
use crate::solve::route::{Pick, Route};
use crate::solve::validate::at_most;
use crate::solve::{LeaderKind, Objective, Problem, ProblemError};

const MOST_LEADERS: usize = 1_200_000;
const MOST_COLUMNS: usize = 2500;
/// Of one label, for all mixes of their ends to be tried.
const MOST_SEGMENTS: usize = 4;

type Priced = (f64, Pick, Route);

/// A label (row) in a slot (column), with a leader for each of its sites.
pub(super) struct Choice {
    pub row: usize,
    pub column: usize,
    pub cost: f64,
    /// The cost with a trace added that, among equals, prefers leaders that do not cross.
    pub guide: f64,
    pub leaders: Range<usize>,
    pub bounds: Rect,
}

pub(super) struct Choices {
    /// By row, then column, then cost. When counting, each row has a last column of its own for staying unlabeled.
    pub all: Vec<Choice>,
    pub picks: Vec<Pick>,
    pub routes: Vec<Route>,
    /// The sites of each row.
    pub labels: Vec<Vec<usize>>,
    pub columns: usize,
    /// Whether a best labeling is always among these choices.
    pub complete: bool,
    /// The most that `guide` exceeds `cost` by, over a whole labeling.
    pub trace: f64,
    /// When counting, the cost of an unlabeled site: more than all leaders together.
    pub forfeit: f64,
}

impl Choices {
    pub fn new(
        problem: &Problem,
        outline: &Outline,
        pricing: Pricing,
    ) -> Result<Self, ProblemError> {
        let counting = problem.objective == Objective::Count;
        let labels = labels(problem);
        let is_shared = outline.shared.is_some();
        let columns = problem.slots.len() + if counting { labels.len() } else { 0 };
        at_most(
            if counting {
                "slots and labels for `branch`"
            } else {
                "slots for `branch`"
            },
            columns,
            MOST_COLUMNS,
        )?;
        let has_ports_for_label = is_shared || !(counting || pricing.is_length(problem));
        let ports = Ports::new(problem, true);
        let ports: Vec<Vec<f64>> = problem
            .slots
            .iter()
            .map(|&slot| ports.within(slot))
            .collect();
        let ends: usize = problem.sites.iter().map(|site| site.ends().count()).sum();
        at_most(
            "possible leaders for `branch`",
            ends * ports.iter().map(Vec::len).sum::<usize>(),
            MOST_LEADERS,
        )?;
        let span = problem.frame[0] + problem.frame[1] + problem.track;
        let has_best_straight = !is_shared || (!outline.segments && pricing.0.is_none());
        let spans_settled = pricing.is_exact_on_spans()
            && match outline.several_images {
                true => problem.leader != LeaderKind::S || has_best_straight,
                false => outline.has_settled_spans(problem.leader),
            };
        // Where leaders may cross, each site takes its better end. Otherwise every mix of ends is a choice.
        let segments = |sites: &Vec<usize>| {
            sites
                .iter()
                .filter(|&&site| problem.sites[site].ends().count() > 1)
                .count()
        };
        let mixes_ends =
            !outline.several_images && labels.iter().all(|sites| segments(sites) <= MOST_SEGMENTS);
        let mut choices = Self {
            all: Vec::new(),
            picks: Vec::new(),
            routes: Vec::new(),
            columns,
            labels: Vec::new(),
            complete: (spans_settled || !outline.sliding) && (mixes_ends || outline.several_images),
            trace: span * 1e-8 * problem.sites.len() as f64,
            forfeit: 2.0 * span * problem.sites.len() as f64,
        };
        let pricing = |pick: Pick| {
            if counting {
                problem.length(pick)
            } else {
                pricing.cost(problem, pick)
            }
        };
        let mut tried = Vec::new();
        for (row, sites) in labels.iter().enumerate() {
            for (slot, ports) in ports.iter().enumerate() {
                let first = choices.all.len();
                tried.clone_from(ports);
                if has_ports_for_label && problem.slots[slot].slides() {
                    tried.extend(
                        ports_for_label(problem, sites, problem.slots[slot])
                            .into_iter()
                            .filter(|port| !ports.contains(port)),
                    );
                }
                if outline.several_images && tried.len() > 1 {
                    keep_cheapest(problem, sites, slot, &mut tried, &pricing, choices.trace);
                }
                for &port in &tried {
                    let open = |&site: &usize| {
                        open_leaders(problem, outline, (site, slot, port), &pricing)
                    };
                    match &sites[..] {
                        [site] => {
                            for leader in open(site) {
                                choices.add(problem, row, &[leader]);
                            }
                        }
                        _ => mixes(sites.iter().map(open), mixes_ends)
                            .chunks(sites.len())
                            .for_each(|mix| choices.add(problem, row, mix)),
                    }
                }
                choices.all[first..].sort_by(|a, b| a.guide.total_cmp(&b.guide));
            }
            if counting {
                let column = problem.slots.len() + row;
                let cost = choices.forfeit * sites.len() as f64;
                choices.all.push(Choice {
                    row,
                    column,
                    cost,
                    guide: cost,
                    leaders: 0..0,
                    bounds: Rect::EMPTY,
                });
            }
        }
        choices.labels = labels;
        Ok(choices)
    }

    fn add(&mut self, problem: &Problem, row: usize, leaders: &[Priced]) {
        let span = problem.frame[0] + problem.frame[1] + problem.track;
        let first = self.picks.len();
        let mut cost = 0.0;
        let mut trace = 0.0;
        let mut bounds = Rect::EMPTY;
        for &(price, pick, route) in leaders {
            let [depth, along] = problem.slots[pick.slot]
                .side
                .view(problem.frame_of(pick.site), pick.start)
                .map(|v| v / span);
            let offset = (pick.port / span - along).abs();
            // Opo leaders stay in order when offsets are even; others nest when the nearer site has the lesser offset.
            trace += if route.track.is_some() {
                offset * offset
            } else {
                offset * (1.0 - depth)
            };
            cost += price;
            bounds = bounds.join(route.bounds);
            if route.track.is_some() {
                bounds = bounds.join(Rect::around([problem.slots[pick.slot]
                    .side
                    .unview(problem.frame, [0.0, pick.port])]));
            }
            self.picks.push(pick);
            self.routes.push(route);
        }
        let column = leaders[0].1.slot;
        let guide = cost + trace * span * 1e-8;
        self.all.push(Choice {
            row,
            column,
            cost,
            guide,
            leaders: first..self.picks.len(),
            bounds: bounds.grown(1e-9),
        });
    }

    /// The choice of each row that makes up a labeling, if it is among them.
    pub fn of_picks(&self, picks: &[Pick]) -> Option<Vec<usize>> {
        let of_row = |row: usize| {
            let pick = picks.iter().find(|pick| pick.site == self.labels[row][0]);
            let first = self.all.partition_point(|choice| choice.row < row);
            let mut in_row =
                (first..self.all.len()).take_while(|&choice| self.all[choice].row == row);
            in_row.find(|&choice| self.picks[self.all[choice].leaders.clone()].first() == pick)
        };
        (0..self.labels.len()).map(of_row).collect()
    }

    pub fn routes_of(&self, choice: usize) -> &[Route] {
        &self.routes[self.all[choice].leaders.clone()]
    }

    pub fn collide(&self, a: usize, b: usize) -> bool {
        self.all[a].bounds.meets(self.all[b].bounds)
            && self
                .routes_of(a)
                .iter()
                .any(|p| self.routes_of(b).iter().any(|q| p.collides(q)))
    }

    /// A point that the leaders of two choices share inside the frame.
    pub fn contact(&self, a: usize, b: usize) -> Option<Point> {
        self.routes_of(a)
            .iter()
            .find_map(|p| self.routes_of(b).iter().find_map(|q| p.contact(q)))
    }

    pub fn covers(&self, choice: usize, p: Point) -> bool {
        self.routes_of(choice)
            .iter()
            .any(|route| route.touches([p, p]))
    }
}

/// Where leaders may cross, only the `ports` count at which a label costs least, or at most `trace` more.
fn keep_cheapest(
    problem: &Problem,
    sites: &[usize],
    slot: usize,
    ports: &mut Vec<f64>,
    pricing: &impl Fn(Pick) -> f64,
    trace: f64,
) {
    let cheapest = |site: usize, port: f64| {
        problem
            .picks_to(site, slot, port)
            .map(pricing)
            .filter(|cost| cost.is_finite())
            .fold(f64::INFINITY, f64::min)
    };
    let costs: Vec<f64> = ports
        .iter()
        .map(|&port| sites.iter().map(|&site| cheapest(site, port)).sum())
        .collect();
    let most = costs.iter().copied().fold(f64::INFINITY, f64::min) + trace;
    let mut costs = costs.into_iter();
    ports.retain(|_| {
        costs
            .next()
            .is_some_and(|cost| cost <= most && cost.is_finite())
    });
}

/// Each way to take one leader from each site, one after another; or unless `all` are wanted, the cheapest.
fn mixes(
    sites: impl ExactSizeIterator<Item = impl Iterator<Item = Priced>>,
    all: bool,
) -> Vec<Priced> {
    let mut mixes = Vec::with_capacity(sites.len());
    for (taken, mut leaders) in sites.enumerate() {
        let (Some(mut cheaper), mut dearer) = (leaders.next(), leaders.next()) else {
            return Vec::new();
        };
        if let Some(dearer) = dearer.as_mut().filter(|dearer| dearer.0 < cheaper.0) {
            std::mem::swap(dearer, &mut cheaper);
        }
        let dearer = dearer.filter(|_| all);
        if mixes.len() == taken && dearer.is_none() {
            mixes.push(cheaper);
            continue;
        }
        let before = std::mem::take(&mut mixes);
        for mix in 0..before.len().checked_div(taken).unwrap_or(1) {
            for leader in std::iter::once(cheaper).chain(dearer) {
                mixes.extend(before[mix * taken..][..taken].iter().chain([&leader]));
            }
        }
    }
    mixes
}

/// The leaders from each end of a site to a port that are allowed and touch no other site, with their costs.
fn open_leaders<'a>(
    problem: &'a Problem,
    outline: &'a Outline,
    (site, slot, port): (usize, usize, f64),
    pricing: &'a impl Fn(Pick) -> f64,
) -> impl Iterator<Item = Priced> + 'a {
    problem.picks_to(site, slot, port).filter_map(move |pick| {
        if !outline.several_images && problem.touches_a_site(pick) {
            return None;
        }
        Some((pricing(pick), pick, problem.route(pick))).filter(|leader| leader.0.is_finite())
    })
}
