//! Options that have no effect, whatever the placement. A user who gave one expects something of it.

use super::{Figure, Fit, Inset};
use crate::error::{Warning, WarningKind, Warnings, listed};
use crate::input::world;

/// Adds a warning about those of some options that are given, if they are `in_vain` for a reason.
pub(crate) fn report(
    in_vain: bool,
    options: &[(&str, bool)],
    reason: &str,
    warnings: &mut Warnings,
) {
    let given: Vec<&str> = options
        .iter()
        .filter(|(_, is_given)| *is_given)
        .map(|(flag, _)| *flag)
        .collect();
    if in_vain && !given.is_empty() {
        let verb = if given.len() == 1 { "has" } else { "have" };
        warnings.push(Warning::new(
            WarningKind::Unused,
            format!("{} {verb} no effect {reason}", listed(given, 8)),
        ));
    }
}

impl Figure {
    pub(crate) fn report_unused(
        &self,
        panels: usize,
        has_picture: bool,
        has_drawing: bool,
        has_image: bool,
        has_legend: bool,
        warnings: &mut Warnings,
    ) {
        let needs_size = !self.pixel_size.is_empty() && self.fit != Some(Fit::True);
        report(
            !self.scale_bar,
            &[
                ("--pixel-size", needs_size),
                ("--units", self.units.is_some()),
            ],
            "without --scale-bar",
            warnings,
        );
        report(
            !self.shows_data(),
            &[("--legend-format", self.legend_format.is_some())],
            "without --fill or --radius",
            warnings,
        );
        report(
            !has_legend,
            &[
                (
                    "--legend",
                    self.legend.as_ref().is_some_and(|title| title != "none"),
                ),
                ("--legend-position", self.legend_position.is_some()),
            ],
            "without --fill or --radius",
            warnings,
        );
        report(
            panels == 1,
            &[
                ("--stack", self.stack),
                ("--layout", self.layout.is_some()),
                ("--unshared", self.unshared.is_some()),
            ],
            "on a single picture",
            warnings,
        );
        report(
            !has_drawing,
            &[
                ("--parts", !self.parts.is_empty()),
                ("--hide", !self.hide.is_empty()),
            ],
            "without an SVG drawing",
            warnings,
        );
        report(
            !has_picture,
            &[
                ("--tint", self.tint.is_some()),
                ("--fit", self.fit.is_some() && panels == 1),
            ],
            "without a drawing or an image",
            warnings,
        );

        report(
            !has_image,
            &[
                ("--window", !self.window.is_empty()),
                ("--overlay", self.overlay.is_some()),
            ],
            "without an image",
            warnings,
        );
        report(
            !(has_drawing
                || has_legend
                || self.has_surroundings()
                || self.scale_bar
                || self
                    .label
                    .iter()
                    .chain(&self.detail)
                    .any(|text| text.contains('{'))),
            &[("--lang", self.lang.is_some() && !self.is_panel)],
            "without an SVG drawing, a legend or --context",
            warnings,
        );
        report(
            !self.auto && self.asked_numerals().is_none(),
            &[("--key-layout", self.key_layout.is_some())],
            "without --numbers or --mark",
            warnings,
        );

        // These options repeat, but some of their values exclude one another.
        let built_in = self
            .base
            .iter()
            .filter(|base| world::kind(base, "".as_ref()).is_some());
        let modes = self
            .inset
            .iter()
            .filter(|inset| !matches!(inset, Inset::Enlarged { .. }));
        let mut held = std::collections::HashSet::new();
        report(
            true,
            &[
                ("a built-in --base", built_in.count() > 1),
                ("--inset auto or none", modes.count() > 1),
                (
                    "--hold of one label",
                    !self.hold.iter().all(|hold| held.insert(&hold.0)),
                ),
                ("--window", panels == 1 && self.window.len() > 1),
                ("--pixel-size", panels == 1 && self.pixel_size.len() > 1),
            ],
            "before the last time that it is given",
            warnings,
        );
    }
}
