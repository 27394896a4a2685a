//! What makes a problem well formed.

use super::{LeaderKind, Problem};
use crate::geometry::{Point, Rect};

/// The most sites or slots in a problem.
const MOST_ITEMS: usize = 5_000_000;
pub(crate) const LARGEST_COORDINATE: f64 = 1e9;
const MOST_EFFORT: f64 = 1000.0;

/// Why a problem cannot be attempted. A problem that merely has no solution is not an error.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ProblemError {
    /// A field has an impossible value.
    #[error("`{field}` {complaint}")]
    #[non_exhaustive]
    Invalid {
        /// The field, as in `sites[3].at`.
        field: String,
        /// What is wrong with it.
        complaint: String,
    },
    /// The method that was asked for does not solve problems of this kind.
    #[error("the solver `{method}` needs {needs}; leave `solver` out to have the best one picked")]
    #[non_exhaustive]
    Unsuited {
        /// The method's name.
        method: &'static str,
        /// The problems that it solves.
        needs: &'static str,
    },
    /// The problem is past a limit.
    #[error("{count} {what} are more than the limit of {limit}; split the problem")]
    #[non_exhaustive]
    TooLarge {
        /// What there is too much of.
        what: &'static str,
        /// How much there is.
        count: usize,
        /// How much there may be.
        limit: usize,
    },
}

pub(crate) type Checked = Result<(), ProblemError>;

/// `fault` gives the field and the complaint, and is called only on failure.
pub(crate) fn require(holds: bool, fault: impl FnOnce() -> (String, String)) -> Checked {
    if holds {
        return Ok(());
    }
    let (field, complaint) = fault();
    Err(ProblemError::Invalid { field, complaint })
}

pub(crate) fn at_most(what: &'static str, count: usize, limit: usize) -> Checked {
    if count > limit {
        Err(ProblemError::TooLarge { what, count, limit })
    } else {
        Ok(())
    }
}

/// The checks that every kind of problem starts with.
pub(crate) fn basics(frame: [f64; 2], sites: usize, effort: f64) -> Checked {
    at_most("sites", sites, MOST_ITEMS)?;
    require(
        frame.iter().all(|&v| v > 0.0 && v <= LARGEST_COORDINATE),
        || {
            (
                "frame".into(),
                format!(
                    "is {frame:?}; give a width and a height above 0, up to {LARGEST_COORDINATE:e}"
                ),
            )
        },
    )?;
    sound_effort(effort)
}

pub(crate) fn sound_effort(effort: f64) -> Checked {
    require((0.0..=MOST_EFFORT).contains(&effort), || {
        (
            "effort".into(),
            format!("is {effort}; give a factor from 0 to {MOST_EFFORT}"),
        )
    })
}

pub(crate) fn within_frame(frame: [f64; 2], site: usize, p: Point) -> Checked {
    require(Rect::new([0.0; 2], frame).contains(p), || {
        (
            format!("sites[{site}]"),
            format!("reaches {p:?}, outside the frame {frame:?}; move it or enlarge the frame"),
        )
    })
}

pub(crate) fn validate(problem: &Problem) -> Checked {
    let Problem {
        frames,
        sites,
        slots,
        ..
    } = problem;
    let beyond = sites
        .iter()
        .position(|site| !frames.is_empty() && site.image >= frames.len());
    require(beyond.is_none(), || {
        (
            "frames".into(),
            format!("has no size for the image of site {}", beyond.unwrap_or(0)),
        )
    })?;
    let frame = problem.largest_frame();
    frames
        .iter()
        .chain([&frame])
        .try_for_each(|&frame| basics(frame, sites.len(), problem.effort))?;
    at_most("slots", slots.len(), MOST_ITEMS)?;
    for (name, value) in [("track", problem.track), ("bend_cost", problem.bend_cost)] {
        require((0.0..=LARGEST_COORDINATE).contains(&value), || {
            (
                name.into(),
                format!("is {value}; give a number from 0 to {LARGEST_COORDINATE:e}"),
            )
        })?;
    }
    require(
        problem.leader != LeaderKind::Opo || problem.track > 0.0,
        || {
            (
                "track".into(),
                "is missing; opo leaders need a strip to turn in, such as \"track\": 40".into(),
            )
        },
    )?;

    // The sites.
    for (index, site) in sites.iter().enumerate() {
        for (end, allowed) in site.ends() {
            within_frame(problem.frame_of(index), index, end)?;
            let last = allowed.and_then(|allowed| allowed.iter().max()).copied();
            require(last.is_none_or(|slot| slot < slots.len()), || {
                let complaint = format!(
                    "allows slot {}, but the {} slots count from 0",
                    last.unwrap_or(0),
                    slots.len()
                );
                (format!("sites[{index}]"), complaint)
            })?;
        }
    }

    // The slots.
    for (index, slot) in slots.iter().enumerate() {
        let [low, high] = slot.span;
        let length = frame[slot.side.axis()];
        require(0.0 <= low && low <= high && high <= length, || {
            (
                format!("slots[{index}]"),
                format!("runs from {low} to {high}; it must run upward within 0 to {length}"),
            )
        })?;
    }
    Ok(())
}
