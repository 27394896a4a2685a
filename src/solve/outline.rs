//! The traits of a problem that decide which methods can solve it.

use super::{LeaderKind, Problem, Side};
use crate::geometry::TOUCH;

pub(crate) struct Outline {
    /// The sides that have slots, each with its slots in order along it.
    pub sides: Vec<(Side, Vec<usize>)>,
    /// The sites of each label, or `None` where every site has a label of its own.
    pub shared: Option<Vec<Vec<usize>>>,
    pub several_images: bool,
    pub segments: bool,
    pub visibility: bool,
    pub sliding: bool,
    /// Whether two slots of a side overlap in more than an end, so that they have no order.
    pub tangled: bool,
}

impl Outline {
    pub fn of(problem: &Problem) -> Self {
        let Problem { sites, slots, .. } = problem;
        let on_side = |side: Side| {
            let mut order: Vec<usize> = (0..slots.len())
                .filter(|&j| slots[j].side == side)
                .collect();
            order.sort_by(|&a, &b| {
                let a = slots[a].span;
                let b = slots[b].span;
                a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
            });
            (!order.is_empty()).then_some((side, order))
        };
        let sides: Vec<_> = Side::ALL.into_iter().filter_map(on_side).collect();
        // Spans that are meant to touch may overlap by rounding.
        let overlap =
            |pair: &[usize]| slots[pair[0]].span[1] > slots[pair[1]].span[0] + TOUCH / 10.0;
        Self {
            tangled: sides.iter().any(|(_, order)| order.windows(2).any(overlap)),
            sides,
            shared: sites
                .iter()
                .any(|site| site.label.is_some())
                .then(|| labels(problem)),
            several_images: sites.iter().any(|site| site.image != sites[0].image),
            segments: sites.iter().any(|site| site.ends().count() > 1),
            visibility: sites
                .iter()
                .any(|site| site.allow.is_some() || site.allow_to.is_some()),
            sliding: slots.iter().any(|slot| slot.slides()),
        }
        .without_trivial_sharing(sites.len())
    }

    fn without_trivial_sharing(mut self, sites: usize) -> Self {
        self.shared = self.shared.filter(|labels| labels.len() < sites);
        self
    }

    /// One image, in which each site has a label of its own.
    pub fn single(&self) -> bool {
        self.shared.is_none() && !self.several_images
    }

    /// The classic problem: single points that see every slot, and slots in a clear order.
    pub fn classic(&self) -> bool {
        self.single() && !self.segments && !self.visibility && !self.tangled
    }

    /// Whether the positions of [`Ports`](super::ports::Ports) give every way in which leaders can meet or not.
    pub fn has_settled_spans(&self, leader: LeaderKind) -> bool {
        !self.tangled
            && match leader {
                LeaderKind::Po | LeaderKind::Opo => self.one_side() || self.shared.is_none(),
                LeaderKind::Do => self.one_side(),
                LeaderKind::S | LeaderKind::Pd => false,
            }
    }

    /// Each left or right side with each top or bottom one.
    pub fn corners(&self) -> impl Iterator<Item = [&(Side, Vec<usize>); 2]> {
        self.along(1)
            .flat_map(|column| self.along(0).map(move |row| [column, row]))
    }

    /// The sides that run along an axis.
    pub fn along(&self, axis: usize) -> impl Iterator<Item = &(Side, Vec<usize>)> {
        self.sides
            .iter()
            .filter(move |(side, _)| side.axis() == axis)
    }

    pub fn one_side(&self) -> bool {
        self.sides.len() == 1
    }

    pub fn opposite_sides(&self) -> bool {
        matches!(&self.sides[..], [a, b] if a.0.axis() == b.0.axis())
    }

    pub fn adjacent_sides(&self) -> bool {
        self.sides.len() == 2 && !self.opposite_sides()
    }
}

/// The sites of each label, in the order of the labels' numbers.
pub(crate) fn labels(problem: &Problem) -> Vec<Vec<usize>> {
    let label = |site: &usize| problem.sites[*site].label.unwrap_or(*site);
    let mut sites: Vec<usize> = (0..problem.sites.len()).collect();
    sites.sort_by_key(label);
    sites
        .chunk_by(|a, b| label(a) == label(b))
        .map(<[usize]>::to_vec)
        .collect()
}
