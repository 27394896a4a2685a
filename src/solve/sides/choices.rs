//! Every way to give one label its leaders, for branch and bound to choose among.

use std::ops::Range;

use crate::geometry::{Point, Rect};
use crate::solve::cost::Pricing;
use crate::solve::outline::{Outline, labels};
use crate::solve::ports::Ports;
use crate::solve::route::{Pick, Route};
use crate::solve::{LeaderKind, Objective, Problem};

const MOST_LEADERS: usize = 1_200_000;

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
    /// `None` if there are too many.
    pub fn new(problem: &Problem, outline: &Outline, pricing: Pricing) -> Option<Self> {
        let counting = problem.objective == Objective::Count;
        let (labels, ports) = (labels(problem), Ports::new(problem));
        let ports: Vec<Vec<f64>> = problem.slots.iter().map(|&slot| ports.within(slot)).collect();
        let ends: usize = problem.sites.iter().map(|site| site.ends().count()).sum();
        if ends * ports.iter().map(Vec::len).sum::<usize>() > MOST_LEADERS {
            return None;
        }
        let span = problem.frame[0] + problem.frame[1] + problem.track;
        let spans_settled = !outline.tangled
            && pricing.is_exact_on_spans()
            && match problem.leader {
                LeaderKind::Po | LeaderKind::Opo => true,
                LeaderKind::Do => outline.one_side(),
                LeaderKind::S => outline.several_images && outline.shared.is_none(),
            };
        let mut choices = Self {
            all: Vec::new(),
            picks: Vec::new(),
            routes: Vec::new(),
            columns: problem.slots.len() + if counting { labels.len() } else { 0 },
            labels: Vec::new(),
            complete: (spans_settled || !outline.sliding)
                && (outline.shared.is_none() || outline.several_images || !(outline.segments || outline.sliding)),
            trace: span * 1e-8 * problem.sites.len() as f64,
            forfeit: 2.0 * span * problem.sites.len() as f64,
        };
        let pricing = |pick: Pick| if counting { problem.length(pick) } else { pricing.cost(problem, pick) };
        for (row, sites) in labels.iter().enumerate() {
            for (slot, ports) in ports.iter().enumerate() {
                let first = choices.all.len();
                for &port in ports {
                    let open = |&site: &usize| {
                        open_leaders(problem, outline, Pick { site, slot, start: [0.0; 2], port }, &pricing)
                    };
                    match &sites[..] {
                        [site] => open(site).for_each(|leader| choices.add(problem, row, &[leader])),
                        _ => {
                            let cheapest = |site| open(site).min_by(|a, b| a.0.total_cmp(&b.0));
                            if let Some(leaders) = sites.iter().map(cheapest).collect::<Option<Vec<_>>>() {
                                choices.add(problem, row, &leaders);
                            }
                        }
                    }
                }
                choices.all[first..].sort_by(|a, b| a.guide.total_cmp(&b.guide));
            }
            if counting {
                let (column, cost) = (problem.slots.len() + row, choices.forfeit * sites.len() as f64);
                choices.all.push(Choice { row, column, cost, guide: cost, leaders: 0..0, bounds: Rect::EMPTY });
            }
        }
        choices.labels = labels;
        Some(choices)
    }

    fn add(&mut self, problem: &Problem, row: usize, leaders: &[(f64, Pick, Route)]) {
        let span = problem.frame[0] + problem.frame[1] + problem.track;
        let first = self.picks.len();
        let (mut cost, mut trace, mut bounds) = (0.0, 0.0, Rect::EMPTY);
        for &(price, pick, route) in leaders {
            let [depth, along] = problem.slots[pick.slot].side.view(problem.frame, pick.start).map(|v| v / span);
            let offset = (pick.port / span - along).abs();
            // Opo leaders stay in order when offsets are even; others nest when the nearer site has the lesser offset.
            trace += if route.track.is_some() { offset * offset } else { offset * (1.0 - depth) };
            cost += price;
            bounds = bounds.join(route.bounds);
            if route.track.is_some() {
                bounds =
                    bounds.join(Rect::around([problem.slots[pick.slot].side.unview(problem.frame, [0.0, pick.port])]));
            }
            self.picks.push(pick);
            self.routes.push(route);
        }
        let (column, guide) = (leaders[0].1.slot, cost + trace * span * 1e-8);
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
            let mut own = (first..self.all.len()).take_while(|&choice| self.all[choice].row == row);
            own.find(|&choice| self.picks[self.all[choice].leaders.clone()].first() == pick)
        };
        (0..self.labels.len()).map(of_row).collect()
    }

    pub fn routes_of(&self, choice: usize) -> &[Route] {
        &self.routes[self.all[choice].leaders.clone()]
    }

    pub fn collide(&self, a: usize, b: usize) -> bool {
        self.all[a].bounds.meets(self.all[b].bounds)
            && self.routes_of(a).iter().any(|p| self.routes_of(b).iter().any(|q| p.collides(q)))
    }

    /// A point that the leaders of two choices share inside the frame.
    pub fn contact(&self, a: usize, b: usize) -> Option<Point> {
        self.routes_of(a).iter().find_map(|p| self.routes_of(b).iter().find_map(|q| p.contact(q)))
    }

    pub fn covers(&self, choice: usize, p: Point) -> bool {
        self.routes_of(choice).iter().any(|route| route.touches([p, p]))
    }
}

/// The leaders from each end of a site to a port that are allowed and touch no other site, with their costs.
fn open_leaders<'a>(
    problem: &'a Problem,
    outline: &'a Outline,
    pick: Pick,
    pricing: &'a impl Fn(Pick) -> f64,
) -> impl Iterator<Item = (f64, Pick, Route)> + 'a {
    let course = problem.course(problem.slots[pick.slot].side);
    problem.sites[pick.site].ends().filter_map(move |(start, allowed)| {
        (allowed.is_none_or(|allowed| allowed.contains(&pick.slot)) && course.reaches(start, pick.port))
            .then_some(())?;
        let (pick, route) = (Pick { start, ..pick }, course.route(start, pick.port));
        let mut others = problem.sites.iter().enumerate().filter(|&(other, _)| other != pick.site);
        (outline.several_images || !others.any(|(_, other)| route.touches(other.extent()))).then_some(())?;
        Some((pricing(pick), pick, route)).filter(|leader| leader.0.is_finite())
    })
}
