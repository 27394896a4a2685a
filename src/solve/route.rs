//! The geometry of one leader, and when two of them collide.

use std::ops::Deref;

use super::{LeaderKind, Problem, Side, Site};
use crate::geometry::{Point, Rect, TOUCH, contact, distance, path_contact, pieces};

/// A site and a port closer than this along their side are level, and their leader is straight.
pub(crate) const LEVEL: f64 = 1e-6;

/// How far at most a sliding port steps aside where its best position would touch a site.
pub(crate) const SIDESTEP: f64 = 1e-5;

/// A decision: the leader of `site` starts at `start` and ends in `slot`, at `port` along its side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pick {
    pub site: usize,
    pub slot: usize,
    pub start: Point,
    pub port: f64,
}

/// A path of up to four points, without repeats, held inline because searches make millions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Path {
    points: [Point; 4],
    len: u8,
}

impl Path {
    pub fn new(start: Point, rest: &[Point]) -> Self {
        let mut path = Self {
            points: [start; 4],
            len: 1,
        };
        for &p in rest {
            let last = path.points[path.len as usize - 1];
            if (p[0] - last[0]).abs() > TOUCH || (p[1] - last[1]).abs() > TOUCH {
                path.points[path.len as usize] = p;
                path.len += 1;
            }
        }
        // A site that lies on its port still has a piece, of no length.
        path.len = path.len.max(2);
        path
    }
}

impl Deref for Path {
    type Target = [Point];

    fn deref(&self) -> &[Point] {
        &self.points[..self.len as usize]
    }
}

/// A leader's course to a side of a frame.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Course {
    pub kind: LeaderKind,
    pub frame: [f64; 2],
    pub side: Side,
    /// How far outside the frame the ports lie.
    pub outset: f64,
}

impl Course {
    /// The path from `start` to `port`. An opo leader turns `lane` outside the frame.
    ///
    /// A do leader that is too near the side for 45 degrees is drawn as a pd leader; see [`Self::reaches`].
    pub fn path(self, start: Point, port: f64, lane: f64) -> Path {
        let [depth, along] = self.side.view(self.frame, start);
        let at = |depth: f64, along: f64| self.side.unview(self.frame, [depth, along]);
        // Negating an outset of 0 would print as -0.0.
        let end = at(0.0 - self.outset, port);
        let offset = (port - along).abs();
        // Taken from the start itself, so that rounding cannot tilt the piece.
        let beside = |along: f64| {
            if self.side.axis() == 1 {
                [start[0], along]
            } else {
                [along, start[1]]
            }
        };
        match self.kind {
            LeaderKind::S => Path::new(start, &[end]),
            LeaderKind::Po => Path::new(start, &[beside(port), end]),
            LeaderKind::Do if offset <= depth + TOUCH => {
                Path::new(start, &[at(depth - offset, port), end])
            }
            LeaderKind::Do | LeaderKind::Pd => Path::new(
                start,
                &[
                    beside(port - depth.copysign(port - along)),
                    at(0.0, port),
                    end,
                ],
            ),
            LeaderKind::Opo if offset <= LEVEL => Path::new(start, &[end]),
            LeaderKind::Opo => Path::new(start, &[at(-lane, along), at(-lane, port), end]),
        }
    }

    /// Whether a leader of exactly this kind joins `start` and `port`.
    pub fn reaches(self, start: Point, port: f64) -> bool {
        let [depth, along] = self.side.view(self.frame, start);
        match self.kind {
            LeaderKind::Do => (port - along).abs() <= depth + TOUCH,
            LeaderKind::Pd => (port - along).abs() >= depth - TOUCH,
            _ => true,
        }
    }

    pub fn reaches_any(self, start: Point, [first, last]: [f64; 2]) -> bool {
        [first, last, start[self.side.axis()].max(first).min(last)]
            .into_iter()
            .any(|port| self.reaches(start, port))
    }

    /// The first and the last port of a span that `start` reaches, if it reaches any.
    pub fn reached(self, start: Point, [first, last]: [f64; 2]) -> [f64; 2] {
        let [depth, along] = self.side.view(self.frame, start);
        let inward = if self.kind == LeaderKind::Pd {
            depth
        } else {
            -depth
        };
        [(first, along + inward), (last, along - inward)].map(|(end, limit)| {
            if self.reaches(start, end) {
                end
            } else {
                limit.max(first).min(last)
            }
        })
    }

    pub fn length(self, start: Point, port: f64) -> f64 {
        let [depth, along] = self.side.view(self.frame, start);
        let depth = depth + self.outset;
        let offset = (port - along).abs();
        match self.kind {
            LeaderKind::S => distance([depth, offset], [0.0; 2]),
            LeaderKind::Po | LeaderKind::Opo => depth + offset,
            LeaderKind::Do => depth + (std::f64::consts::SQRT_2 - 1.0) * offset,
            LeaderKind::Pd => offset + (std::f64::consts::SQRT_2 - 1.0) * depth,
        }
    }

    pub fn route(self, start: Point, port: f64) -> Route {
        let along = start[self.side.axis()];
        let tracked = self.kind == LeaderKind::Opo;
        let path = if tracked {
            Self {
                outset: 0.0,
                ..self
            }
            .path(start, along, 0.0)
        } else {
            self.path(start, port, 0.0)
        };
        let bounds = Rect::around(path.iter().copied()).grown(TOUCH);
        Route {
            path,
            bounds,
            track: tracked.then_some((self.side, along, port)),
        }
    }
}

/// What a leader occupies, whichever lane it is later given.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Route {
    /// For an opo leader, only the piece inside the frame.
    pub path: Path,
    pub bounds: Rect,
    /// The side, and where an opo leader enters and leaves the track.
    pub track: Option<(Side, f64, f64)>,
}

impl Route {
    pub fn collides(&self, other: &Self) -> bool {
        self.swaps_with(other) || self.contact(other).is_some()
    }

    /// Lanes keep two opo leaders apart exactly when sites and ports are in the same strict order.
    pub fn swaps_with(&self, other: &Self) -> bool {
        let (Some((side, enter, leave)), Some((other_side, other_enter, other_leave))) =
            (self.track, other.track)
        else {
            return false;
        };
        let enter = enter - other_enter;
        let leave = leave - other_leave;
        side == other_side
            && !((enter > TOUCH && leave > TOUCH) || (enter < -TOUCH && leave < -TOUCH))
    }

    pub fn contact(&self, other: &Self) -> Option<Point> {
        if self.bounds.meets(other.bounds) {
            path_contact(&self.path, &other.path)
        } else {
            None
        }
    }

    pub fn touches(&self, site: [Point; 2]) -> bool {
        self.bounds.meets(Rect::around(site)) && path_contact(&self.path, &site).is_some()
    }
}

impl Problem {
    pub(crate) fn course(&self, site: usize, slot: usize) -> Course {
        let outset = if self.leader == LeaderKind::Opo {
            self.track
        } else {
            0.0
        };
        Course {
            kind: self.leader,
            frame: self.frame_of(site),
            side: self.slots[slot].side,
            outset,
        }
    }

    pub(crate) fn route(&self, pick: Pick) -> Route {
        self.course(pick.site, pick.slot)
            .route(pick.start, pick.port)
    }

    pub(crate) fn length(&self, pick: Pick) -> f64 {
        self.course(pick.site, pick.slot)
            .length(pick.start, pick.port)
    }

    /// The leaders from each end of a site that may take a port, and reach it.
    pub(crate) fn picks_to(
        &self,
        site: usize,
        slot: usize,
        port: f64,
    ) -> impl Iterator<Item = Pick> {
        let course = self.course(site, slot);
        let is_open = move |(start, allowed): &(Point, Option<&[usize]>)| {
            allowed.is_none_or(|slots| slots.contains(&slot)) && course.reaches(*start, port)
        };
        self.sites[site]
            .ends()
            .filter(is_open)
            .map(move |(start, _)| Pick {
                site,
                slot,
                start,
                port,
            })
    }

    /// The shortest leader from a site's `at` to a slot.
    pub(crate) fn shortest(&self, site: usize, slot: usize) -> Pick {
        let start = self.sites[site].at;
        let place = self.slots[slot];
        Pick {
            site,
            slot,
            start,
            port: place.port_near(start[place.side.axis()]),
        }
    }

    pub(crate) fn touches_a_site(&self, pick: Pick) -> bool {
        let route = self.route(pick);
        // The box of a bent leader holds many sites, and those of its pieces hardly any.
        pieces(&route.path).any(|piece| {
            let around = Rect::around(piece).grown(2.0 * TOUCH);
            let is_near = |site: &Site| around.meets(Rect::around(site.extent()));
            let mut near = self
                .sites
                .iter()
                .enumerate()
                .filter(|(_, site)| is_near(site));
            near.any(|(other, site)| other != pick.site && contact(piece, site.extent()).is_some())
        })
    }

    /// Whether the leaders of one image keep clear of each other and of every other site. O(n^2).
    pub(crate) fn is_clear(&self, picks: &[Pick]) -> bool {
        let routes: Vec<Route> = picks.iter().map(|&pick| self.route(pick)).collect();
        let sites: Vec<Rect> = self
            .sites
            .iter()
            .map(|site| Rect::around(site.extent()))
            .collect();
        let bounds: Vec<Rect> = routes.iter().map(|route| route.bounds).collect();
        let tracked = self.leader == LeaderKind::Opo;
        picks
            .iter()
            .zip(&routes)
            .enumerate()
            .all(|(i, (pick, route))| {
                let near = |other: &Rect| route.bounds.meets(*other);
                !bounds[..i]
                    .iter()
                    .zip(&routes)
                    .any(|(bounds, other)| (tracked || near(bounds)) && route.collides(other))
                    && !sites.iter().enumerate().any(|(s, site)| {
                        near(site) && s != pick.site && route.touches(self.sites[s].extent())
                    })
            })
    }
}
