//! What users are told about a layout, with remedies that fit its placement.

use std::collections::{BTreeSet, HashMap};

use super::attempt::Tried;
use super::brief::Brief;
use super::grazes::grazes;
use super::score;
use super::sheet::{Leader, Sheet};
use super::stand_ins;
use crate::error::{Error, Warning, WarningKind, Warnings, counted, listed};
use crate::figure::{Numerals, POINT, Sites, unused};
use crate::geometry::pieces;
use crate::scene::{Omission, Role};
use crate::sites::Raster;
use crate::solve::cost::Overrun;

/// A map with more leaders than this is a thicket, and with half as many if that is not even all.
const THICKET: usize = 60;
/// From this many crossings on, another kind of figure is likely to be better.
const TANGLE: usize = 20;
/// A leader with no more pixels than this on an obstacle only brushes it.
const BRUSHING: f64 = 8.0;

const FEWER: &str = "choose fewer with --top";
const DRAW: &str = "`outlabel draw` (auto = true) finds the best figure for the page";

/// Adds the warnings. Gives the reason for which `strict` refuses the figure, if it does.
pub(super) fn on_figure(brief: &Brief, tried: &Tried, warnings: &mut Warnings) -> Option<Error> {
    on_unused_options(brief, warnings);
    on_flaws(brief, tried, warnings);
    let refusal = on_omissions(brief, tried, warnings);
    on_fixed(brief, &tried.sheet, warnings);
    on_covered(brief, &tried.sheet, warnings);
    on_obstacles(brief, &tried.sheet, warnings);
    on_leaders(brief, tried, warnings);
    if score::is_picture_too_small(&tried.sheet) {
        let remedy = or_draw(brief, format!("give a larger --size, or {FEWER}"));
        warnings.push(
            Warning::new(
                WarningKind::Crowded,
                "the text leaves little room for the picture",
            )
            .with_remedy(remedy),
        );
    }
    refusal
}

pub(super) fn on_smaller_type(size: f64, usual: f64) -> Warning {
    let points = (size / POINT).round();
    let cause = format!("set the labels in {points} pt to leave room for the picture");
    let remedy = format!("--text-size {usual}px keeps the style's size, and {DRAW}");
    Warning::new(WarningKind::Changed, cause).with_remedy(remedy)
}

fn or_draw(brief: &Brief, remedy: String) -> String {
    if brief.figure.auto {
        remedy
    } else {
        format!("{remedy}; {DRAW}")
    }
}

fn names(brief: &Brief, labels: &[usize], most: usize) -> String {
    listed(labels.iter().map(|&label| &brief.labels[label].text), most)
}

fn on_unused_options(brief: &Brief, warnings: &mut Warnings) {
    let Brief { figure, method, .. } = brief;
    let has_sides = !figure.sides.is_empty();
    let sides = ("--sides", has_sides);
    unused::report(
        brief.between,
        &[sides],
        "on a column between two pictures",
        warnings,
    );
    if figure.across.is_some() && (brief.between || figure.stack || brief.maps.len() < 2) {
        warnings.push(Warning::new(
            WarningKind::Unused,
            "--across has an effect only on a series that is not stacked",
        ));
    }
    unused::report(
        !brief.between && brief.maps.len() > 1,
        &[("--unshared", figure.unshared.is_some())],
        "on a series; --layout between has a use for it",
        warnings,
    );
    if figure.asked_numerals() == Some(Numerals::Needed) && !stand_ins::may_number_some(brief) {
        warnings.push(Warning::new(
            WarningKind::Changed,
            "set no numerals, since some names are numbers themselves",
        ));
    }

    // What the placement has no use for.
    let placement = method.placement;
    let has_key = figure.is_all_numerals();
    let of_rows = [
        sides,
        (
            "--group",
            figure.group.is_some() && !has_key && !figure.brackets,
        ),
        ("--order", figure.order.is_some() && !has_key),
        (
            "--hold",
            brief.labels.iter().any(|label| label.hold.is_some()),
        ),
    ];
    unused::report(
        !method.has_margins(),
        &of_rows[usize::from(brief.between)..],
        &format!("with --placement {placement}, which has no labels at the sides; mixed has some"),
        warnings,
    );
    unused::report(
        !method.has_margins(),
        &[("--sites segment", figure.sites == Some(Sites::Segment))],
        &format!("with --placement {placement}, whose labels name points"),
        warnings,
    );
    unused::report(
        !method.has_leaders(),
        &[
            ("--leader", figure.leader.is_some()),
            ("--ends", figure.ends.is_some()),
        ],
        &format!("with --placement {placement}, which has no leaders"),
        warnings,
    );
}

/// Tells of labels whose site lies beneath an opaque area of a higher layer.
fn on_covered(brief: &Brief, sheet: &Sheet, warnings: &mut Warnings) {
    let mut covered = BTreeSet::new();
    for pane in &sheet.panes {
        let items = &pane.map.items;
        let areas = || {
            items
                .iter()
                .filter(|item| item.role == Role::Subject && !item.shape.areas.is_empty())
        };
        let top = areas().map(|item| item.layer).max().unwrap_or(0);
        let beneath = areas().filter(|item| item.layer < top);
        let layers: HashMap<usize, usize> = beneath
            .filter_map(|item| Some((item.label?, item.layer)))
            .collect();
        if layers.is_empty() {
            continue;
        }
        let raster = Raster::new(items, &[Role::Subject], pane.frame[1]);
        let at_leaders = pane
            .leaders
            .iter()
            .map(|leader| (leader.label, leader.site));
        let in_place = pane
            .texts
            .iter()
            .filter_map(|text| text.label().zip(text.site));
        for (label, site) in at_leaders.chain(in_place) {
            let Some((above, &layer)) = raster.item_at(site).zip(layers.get(&label)) else {
                continue;
            };
            let is_opaque = pane.fills[above].0[3] > 200;
            covered.extend((items[above].layer > layer && is_opaque).then_some(label));
        }
    }
    if !covered.is_empty() {
        let covered: Vec<usize> = covered.into_iter().collect();
        warnings.push(
            Warning::new(
                WarningKind::Covered,
                format!(
                    "a higher layer covers {}: {}",
                    counted(covered.len(), "named area"),
                    names(brief, &covered, 6)
                ),
            )
            .with_remedy("change the order of the layers, or give that one a translucent fill"),
        );
    }
}

fn on_obstacles(brief: &Brief, sheet: &Sheet, warnings: &mut Warnings) {
    if brief.figure.obstacle.is_empty() {
        return;
    }
    let mut labels = BTreeSet::new();
    for pane in &sheet.panes {
        let items = pane.map.items.iter();
        let given = items.filter(|item| item.role == Role::Obstacle && !item.hidden);
        let mut obstacles = Overrun::new(pane.frame);
        for area in given.flat_map(|item| &item.shape.areas) {
            obstacles = obstacles.area(area, None);
        }
        let runs_over = |leader: &&Leader| obstacles.along(&leader.path, 0) > BRUSHING;
        let leaders = pane.leaders.iter().filter(runs_over);
        labels.extend(leaders.map(|leader| leader.label));
    }
    if !labels.is_empty() {
        let labels: Vec<usize> = labels.into_iter().collect();
        let cause = format!("leaders run over an obstacle: {}", names(brief, &labels, 6));
        let remedy = "give other --sides, or another --placement";
        warnings.push(Warning::new(WarningKind::Covered, cause).with_remedy(remedy));
    }
}

fn on_flaws(brief: &Brief, tried: &Tried, warnings: &mut Warnings) {
    let Tried { flaws, fanned, .. } = tried;
    if let Some(kind) = flaws.given_up {
        warnings.push(Warning::new(
            WarningKind::Changed,
            format!(
                "found no way to keep {kind} leaders apart on these sides, and drew opo leaders \
                 instead"
            ),
        ));
    }
    if !flaws.crossed.is_empty() {
        let names = names(brief, flaws.crossed.as_flattened(), 6);
        warnings.push(Warning::new(
            WarningKind::Crossings,
            format!("held labels make these leaders cross: {names}"),
        ));
    }
    if flaws.merged {
        warnings.push(
            Warning::new(
                WarningKind::Merged,
                "some leaders run so close that they read as one",
            )
            .with_remedy(format!("give a larger --size, or {FEWER}")),
        );
    }
    if !fanned.is_empty() {
        let count = counted(fanned.len(), "marker");
        warnings.push(Warning::new(
            WarningKind::Changed,
            format!(
                "moved apart {count} that share a position: {}",
                names(brief, fanned, 6)
            ),
        ));
    }
}

fn on_omissions(brief: &Brief, tried: &Tried, warnings: &mut Warnings) -> Option<Error> {
    if !tried.omitted.is_empty() {
        let count = counted(tried.omitted.len(), "label");
        let cause = format!("no room for {count}: {}", names(brief, &tried.omitted, 5));
        let remedy = or_draw(brief, more_room(brief));
        if brief.figure.strict {
            return Some(Error::layout(cause, remedy));
        }
        warnings.push(Warning::new(WarningKind::NoRoom, cause).with_remedy(remedy));
    }
    let untitled = brief
        .labels
        .iter()
        .filter(|label| label.omitted == Some(Omission::Untitled));
    let untitled: Vec<&str> = untitled.map(|label| &*label.text).collect();
    if brief.figure.strict && !untitled.is_empty() {
        let cause = format!("no title for {}", listed(untitled, 8));
        return Some(Error::layout(cause, "give these parts a <title>"));
    }
    None
}

fn more_room(brief: &Brief) -> String {
    let Brief { figure, method, .. } = brief;
    let has_spare_side = !brief.between && figure.asked_sides().is_none_or(|sides| sides.len() < 4);
    let may_number = !figure.auto && !figure.is_all_numerals() && brief.maps[0].picture.is_some();
    if !method.has_leaders() {
        format!("give a larger --size, allow leaders with --placement near, or {FEWER}")
    } else if method.has_sides && has_spare_side {
        format!("give a larger --size or more --sides, or {FEWER}")
    } else if !method.has_sides && may_number {
        format!("give a larger --size, use --numbers, or {FEWER}")
    } else {
        format!("give a larger --size, or {FEWER}")
    }
}

/// What could not keep off the labels that are fixed by hand.
fn on_fixed(brief: &Brief, sheet: &Sheet, warnings: &mut Warnings) {
    let mut clashes = BTreeSet::new();
    for pane in &sheet.panes {
        let labeled = || {
            pane.texts
                .iter()
                .filter_map(|text| Some((text.label()?, text.turned())))
        };
        for (label, fixed) in labeled().filter(|&(label, _)| brief.labels[label].position.is_some())
        {
            let boxes = labeled()
                .filter(|(_, other)| other.overlaps(&fixed))
                .map(|(other, _)| other);
            let leaders = pane
                .leaders
                .iter()
                .filter(|leader| pieces(&leader.path).any(|piece| fixed.touches(piece)));
            for other in boxes.chain(leaders.map(|leader| leader.label)) {
                clashes.extend((other != label).then_some([label.min(other), label.max(other)]));
            }
        }
    }
    if !clashes.is_empty() {
        let pairs = listed(clashes.iter().map(|&pair| pair_of(brief, pair, " and ")), 4);
        warnings.push(
            Warning::new(
                WarningKind::Covered,
                format!("a fixed label lies on another, or on its leader: {pairs}"),
            )
            .with_remedy("give it another position"),
        );
    }
}

fn pair_of(brief: &Brief, pair: [usize; 2], between: &str) -> String {
    pair.map(|label| &*brief.labels[label].text).join(between)
}

fn on_leaders(brief: &Brief, tried: &Tried, warnings: &mut Warnings) {
    let crossings = tried.layout.report.crossings;
    if crossings > 0 {
        let count = counted(crossings, "crossing");
        let cause = format!(
            "the leaders have {count}, the fewest that was found for labels that are shared, \
             grouped, ordered or held"
        );
        let warning = Warning::new(WarningKind::Crossings, cause);
        let may_do_better = crossings >= TANGLE && !brief.figure.auto;
        warnings.push(if may_do_better {
            warning.with_remedy(DRAW)
        } else {
            warning
        });
    }

    let grazes: BTreeSet<[usize; 2]> = tried.sheet.panes.iter().flat_map(grazes).collect();
    if !grazes.is_empty() {
        let pairs = listed(
            grazes.iter().map(|&pair| pair_of(brief, pair, " passes ")),
            4,
        );
        let other_leaders = if brief.method.has_callouts {
            ""
        } else {
            " or another --leader"
        };
        warnings.push(Warning::new(WarningKind::Grazes, format!("some leaders pass so close to another's dot that they seem to start there: {pairs}")).with_remedy(format!("give a larger --size{other_leaders}, or {FEWER}")));
    }

    let is_map = matches!(brief.maps, [map] if map.picture.is_none());
    let is_by_default = brief.figure.placement.is_none() && brief.method.has_sides;
    let count = tried.layout.leaders.len();
    let most = if tried.omitted.is_empty() {
        THICKET
    } else {
        THICKET / 2
    };
    if is_by_default && is_map && count > most {
        let remedy = or_draw(
            brief,
            "--placement near sets each name at its feature".into(),
        );
        let cause = format!("{count} leaders are hard to follow");
        warnings.push(Warning::new(WarningKind::Crowded, cause).with_remedy(remedy));
    }
}
