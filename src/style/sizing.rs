//! A style in smaller or larger type, and with tighter spacing.

use super::{Style, Type};
/// The smallest type that publishers take, in px, which is 6 pt.
pub(crate) const SMALLEST_TYPE: f64 = 8.0;

/// Thinner lines than this many px break up in print.
const THINNEST_LINE: f64 = 0.45;
/// A smaller size for tight spots looks like a lower rank below this share, and like a mistake
/// above that.
const GREATEST_STEP: f64 = 0.86;
const LEAST_STEP: f64 = 0.94;
/// Tight spacing keeps at most this much, in ems: at the canvas's edge, from a leader to its
/// label, from the picture to a column, and between pictures.
const TIGHT_MARGIN: f64 = 0.6;
const TIGHT_PAD: f64 = 0.26;
const TIGHT_OFFSET: f64 = 0.4;
const TIGHT_PANELS: f64 = 0.8;

impl Type {
    /// In `factor` times the size, but not below the `least`, unless it was so already.
    pub fn resized(mut self, factor: f64, least: f64) -> Self {
        let size = (self.size.0 * factor * 100.0).round() / 100.0;
        self.size.0 = size.max(least.min(self.size.0));
        self
    }
}

impl Style {
    /// Sets all labels in type of `size` px, and shrinks or grows all else with them.
    pub fn set_text_size(&mut self, size: f64) {
        let factor = size / self.label.size.0;
        let least = self.page.smallest_type.0.min(size);

        // Text.
        let types = [
            &mut self.label,
            &mut self.title,
            &mut self.subtitle,
            &mut self.context.country,
            &mut self.context.sea,
            &mut self.context.city,
            &mut self.caption,
            &mut self.heading,
            &mut self.note,
            &mut self.legend,
        ];
        for look in types {
            *look = look.resized(factor, least);
        }
        let least_share = least / size;
        self.detail.scale.0 = self.detail.scale.0.max(least_share);
        self.inside.scale.0 = 1.0;
        let smallest = self.inside.smallest.0.max(least_share).max(GREATEST_STEP);
        self.inside.smallest.0 = if smallest > LEAST_STEP { 1.0 } else { smallest };

        // Marks and distances.
        let lengths = [
            &mut self.page.margin,
            &mut self.inside.halo_width,
            &mut self.spacing.wrap,
            &mut self.spacing.row_wrap,
            &mut self.spacing.labels,
            &mut self.spacing.pad,
            &mut self.spacing.offset,
            &mut self.spacing.leaders,
            &mut self.spacing.clearance,
            &mut self.spacing.panels,
            &mut self.leader.halo_width,
            &mut self.leader.corner,
            &mut self.leader.dot,
            &mut self.leader.crossing_gap,
            &mut self.marker.radius,
        ];
        for length in lengths {
            length.0 *= factor;
        }

        // Lines.
        let widths = [
            &mut self.leader.width,
            &mut self.marker.width,
            &mut self.area.width,
            &mut self.part.width,
            &mut self.base.width,
            &mut self.obstacle.width,
            &mut self.line.width,
            &mut self.base_line.width,
            &mut self.segment.width,
        ];
        for width in widths {
            width.0 = (width.0 * factor).max(self.page.thinnest_line.0.min(width.0));
        }
    }

    /// For a panel of a page, which has the margins, and type of one size.
    pub fn fit_into_a_page(&mut self) {
        self.page.margin.0 = 0.0;
        self.inside.smallest.0 = 1.0;
        self.inside.largest.0 = 1.0;
    }

    /// Narrows the margins and gaps to what still reads well.
    pub fn tighten(&mut self) {
        let em = self.label.size.0;
        let limits = [
            (&mut self.page.margin, TIGHT_MARGIN),
            (&mut self.spacing.labels, 0.0),
            (&mut self.spacing.pad, TIGHT_PAD),
            (&mut self.spacing.offset, TIGHT_OFFSET),
            (&mut self.spacing.panels, TIGHT_PANELS),
        ];
        for (length, ems) in limits {
            length.0 = length.0.min(ems * em);
        }
    }
}

/// The width of a line that shrinks or grows with the type.
pub(crate) fn line_width(width: f64, factor: f64) -> f64 {
    (width * factor).max(THINNEST_LINE.min(width))
}
