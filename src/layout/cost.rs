//! The one scale on which placements are compared: pixels of leader. A style's `[cost]` table weighs the leaders.
//!
//! The costs of a name rise in the order in which a cartographer tries its places: inside and centred; wrapped, smaller
//! or turned; overhanging; beside; at the end of a leader.

// How a name is set.

/// A second line. A third costs twice as much again.
pub const WRAPPED: f64 = 7.0;
/// Smaller type in an area, where sizes vary anyway, and elsewhere, where it suggests a lower rank.
pub const SMALLER_IN_AN_AREA: f64 = 9.0;
pub const SMALLER_ELSEWHERE: f64 = 18.0;
/// A short form, which a short leader is better than.
pub const SHORT_FORM: f64 = 70.0;
/// A numeral is as bad as a leader in the picture of this many ems.
pub const NUMERAL_AS_EMS: f64 = 8.0;
/// Each step below the size that a large area calls for.
pub const NOT_ENLARGED: f64 = 8.0;
/// Turned along an area.
pub const TURNED: f64 = 20.0;
/// More for standing on end.
pub const ON_END: f64 = 5.0;

// Where it stands.

/// A name whose middle is as far from that of its area as the two are large.
pub const OFF_CENTRE: f64 = 26.0;
/// All of a name's surroundings outside its area.
pub const CRAMPED: f64 = 22.0;
/// Not wholly inside.
pub const OVERHANG: f64 = 6.0;
/// More for all of it outside.
pub const OUTSIDE: f64 = 24.0;
/// Just beside an area, and clear of it.
pub const BESIDE: f64 = 18.0;
/// Beside an area, but with its halo on the outline.
pub const TOUCHING: f64 = 9.0;
/// Covering all of an area that is too small for its name.
pub const HIDING: f64 = 60.0;
/// The least liked position around a point, or along a line.
pub const WORST_POSITION: f64 = 16.0;

// What it covers, or could be taken for.

/// All of a name on other named areas.
pub const ON_OTHERS: f64 = 150.0;
/// The same with a leader, which tells whose name it is.
pub const CALLOUT_ON_OTHERS: f64 = 55.0;
/// A name with a leader among features whose names are in an inset, for which it could be taken.
pub const AMONG_THE_ENLARGED: f64 = 150.0;
/// Each outline or faint line through a name.
pub const ON_BORDER: f64 = 1.5;
/// A name that lies both on dark and on light fills, so that no colour suits all of its letters.
pub const ON_DARK_AND_LIGHT: f64 = 45.0;
/// A line of the input through a name, where that is allowed.
pub const ON_LINE: f64 = 14.0;
/// Each marker under a name, where that is allowed.
pub const ON_MARKER: f64 = 20.0;
/// A line or a marker that has no name under a name, where that is a last resort.
pub const LAST_RESORT: f64 = 280.0;
/// On a plot: a name on its marks, on a cloud of points, and on a ground that its point is not on. All of it there costs
/// half as much again.
pub const ON_MARKS: f64 = 500.0;
pub const ON_A_CLOUD: f64 = 130.0;
pub const ON_OTHER_GROUND: f64 = 250.0;
/// Each pixel of a leader over such marks.
pub const OVER_MARKS: f64 = 2.5;
/// Another feature as near to a name as its own.
pub const AMBIGUOUS: f64 = 64.0;
/// The same with a leader.
pub const CALLOUT_AMBIGUOUS: f64 = 26.0;

// Leaders.

/// A leader in the picture, on top of its length.
pub const CALLOUT: f64 = 46.0;
/// At this length it pays for each pixel twice, so that two short leaders beat one long one.
pub const LONG_CALLOUT: f64 = 110.0;
/// The share of their costs that callouts pay when they stand in a column.
pub const IN_COLUMN: f64 = 0.72;
/// A pixel over an obstacle counts for this many over a labeled area.
pub const OVER_OBSTACLE: f64 = 25.0;
/// A leader that enters an inset of other features, and a name outside that of its own.
pub const THROUGH_AN_INSET: f64 = 400.0;
pub const OUT_OF_ITS_INSET: f64 = 80.0;
/// A leader through a drawing's own lettering, a legend or a scale bar.
pub const THROUGH_LETTERING: f64 = 900.0;
/// Crossing a line counts for this many pixels over an area.
pub const ACROSS_LINE: f64 = 25.0;
/// How much passing an unlabeled marker counts, beside a labeled one.
pub const MINOR_MARKER: f64 = 0.15;
/// A leader to a side that runs through a name in the picture, which then has to move.
pub const EVICTION: f64 = 700.0;

// Around a contour.

/// At this length a leader pays for each pixel twice.
pub const LONG_CONTOUR: f64 = 400.0;
/// A leader that runs along the outline, and not away from it.
pub const SLANT: f64 = 30.0;
/// A leader that meets the end of its label from straight above or below.
pub const TILT: f64 = 45.0;
/// The leaders of neighbours at 60 degrees to each other.
pub const UNSTEADY: f64 = 45.0;
/// Two labels without any space to spare between them.
pub const CROWDED: f64 = 9.0;
/// The same for two that follow each other in one line.
pub const IN_ONE_LINE: f64 = 30.0;
/// Two leaders that all but touch.
pub const ALONGSIDE: f64 = 40.0;
/// Two that read as one line.
pub const MERGED: f64 = 1200.0;
pub const THROUGH_A_DOT: f64 = 500.0;
/// Each pixel between a label and its place in the picture before.
pub const UNLIKE: f64 = 0.6;
/// Each pixel between a label and the place that it is held to.
pub const OFF_HOLD: f64 = 40.0;
/// A crossing where some are forced.
pub const FORCED_CROSSING: f64 = 400.0;
/// What may not stay. A search can pass through it, and then leaves one of the two labels out.
pub const FAULT: f64 = 2500.0;

// Keeping to what is there.

/// A label that leaves the place which an earlier layout gave it.
pub const MOVED: f64 = 500.0;
/// A leader that starts elsewhere than in that layout.
pub const SITE_MOVED: f64 = 120.0;
/// The same for a name in the picture, where many may have to make way before one is left out.
pub const MOVED_NAME: f64 = 130.0;
/// A leader through a label that is fixed by hand, or across that one's leader.
pub const ACROSS_FIXED: f64 = 6000.0;

// Leaving a name out of the picture.

/// The name of lowest rank, and that of the highest.
pub const LEFT_OUT: [f64; 2] = [1400.0, 4200.0];
/// A plot cannot grow, or give its names to a key, so it keeps them at so many times the cost.
pub const LEFT_OUT_OF_A_PLOT: f64 = 10.0;
/// About what a name loses by making way for one that has no place.
pub const DISPLACED: f64 = 100.0;
/// A name that has a leader to a side. It comes back where there is room, but pushes no other out.
pub const AT_A_SIDE: f64 = 110.0;
