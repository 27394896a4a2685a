//! The score of a finished figure: what an editor would hold against it, in named terms.
//!
//! It reads geometry alone, so it is the same for every placement. The weights follow the order in
//! which an editor gives way: tighter spacing, smaller type, an inset, short forms, numerals, and
//! only then fewer names. None of that may leave the picture too small.

use super::brief::Brief;
use super::format::{Layout, Place, Score};
use super::grazes::{crowded_dots, grazes};
use super::sheet::{Form, Pane, Purpose, Sheet, TextBox};
use crate::figure::POINT;
use crate::geometry::{Point, Rect, Vec2, path_bends, path_length};
use crate::scene::Role;
use crate::sites::Raster;
use crate::style::SMALLEST_TYPE;

/// The first name that is left out, and all of them.
const FIRST_MISSING: f64 = 42.0;
const ALL_MISSING: f64 = 400.0;

/// A canvas without any picture.
const NO_PICTURE: f64 = 50.0;
/// An inset beside a picture shows nothing new, and counts for this share of its area.
const INSET_AS_PICTURE: f64 = 0.6;
/// A picture is too small below this share of the canvas, and of the room that it would have alone.
const FAIR_SHARE: f64 = 0.17;
const FAIR_SHARE_OF_ROOM: f64 = 0.45;
/// A picture that is just too small, and more for one that is gone.
const TOO_SMALL: f64 = 150.0;
const GONE: f64 = 600.0;

/// Type of this many px reads with ease. The smallest that publishers take costs that much.
const EASY_TYPE: f64 = 9.4 * POINT;
const SMALLEST: f64 = 12.0;
/// A figure that is wider than this window, or has no size and is higher, is seen smaller.
const WINDOW: [f64; 2] = [1500.0, 1100.0];

/// The first numeral, which brings a key with it, and numerals for all names.
const FIRST_NUMERAL: f64 = 4.0;
const ALL_NUMERALS: f64 = 34.0;
const ALL_SHORT: f64 = 10.0;

/// A tangle costs this much, and so many crossings are half a tangle.
const TANGLE: f64 = 70.0;
const HALF_A_TANGLE: f64 = 22.0;
const FIRST_CROSSING: f64 = 2.0;

/// Leaders that are on average as long as the picture is large, and a bend in each.
const LONG_LEADERS: f64 = 28.0;
const BENT_LEADERS: f64 = 2.0;
/// On a map names belong at their features. This is a leader for each of them.
const ALL_AWAY: f64 = 22.0;
/// A leader in the picture is hard to follow past this many ems, and pays for each further one.
const SHORT_CALLOUT: f64 = 3.5;
const CALLOUT_EM: f64 = 0.05;

/// A leader to a contour has gone astray past this share of the picture's size, and pays that much
/// for each further size.
const FAR_AROUND: f64 = 0.45;
const ASTRAY: f64 = 6.0;

/// All leaders through the dots of others, some that read as one, and all dots touching others.
const ALL_GRAZING: f64 = 30.0;
const MERGED: f64 = 6.0;
const ALL_CROWDED: f64 = 24.0;

/// A name with a leader that lies wholly on other named areas.
const ON_A_NEIGHBOUR: f64 = 0.4;
/// Names may cover this share of a picture, and covering all of it costs that much.
const FAIR_LETTERING: f64 = 0.12;
const ALL_LETTERING: f64 = 45.0;
/// All names on a drawing's flat regions, and on its detail.
const ALL_ON_FLAT_ART: f64 = 4.0;
const ALL_ON_DETAIL: f64 = 70.0;
/// Art is detailed where its lightness varies by more than this under one name.
const DETAIL: f64 = 0.16;

/// This share of a page may be blank, and a page that is all blank costs that much.
const FAIR_BLANK: f64 = 0.1;
const ALL_BLANK: f64 = 50.0;
/// Blank paper is measured in so many cells across and down.
const BLANK_CELLS: usize = 20;
/// The type area of a book's page is this many px high.
pub(super) const PAGE_HEIGHT: f64 = 869.0;
/// A figure of open height that is higher than a page, and each further page.
const OVER_A_PAGE: f64 = 39.0;
const FURTHER_PAGE: f64 = 12.0;

/// An area that the reader must look up in an inset.
const INSET: f64 = 2.0;
/// Two drawings without a column that shows what corresponds.
const NO_COLUMN: f64 = 12.0;

/// The share of a glance's crossings that the full search leaves, and the risk in each label that
/// only that is likely to place.
const CROSSINGS_AFTER_A_GLANCE: f64 = 0.65;
const MISSING_AT_A_GLANCE: f64 = 4.0;

/// `omitted` has the labels that lack room, and `merged` tells whether leaders read as one.
pub(super) fn of(
    brief: &Brief,
    sheet: &Sheet,
    layout: &Layout,
    omitted: &[usize],
    merged: bool,
) -> Score {
    let names: Vec<&TextBox> = sheet.panes.iter().flat_map(names).collect();
    let share_of = |form: Form| {
        names.iter().filter(|text| text.form == form).count() as f64 / names.len().max(1) as f64
    };
    let numerals = share_of(Form::Numeral);
    let is_plate =
        sheet.panes.len() == 2 && sheet.panes.iter().all(|pane| pane.map.picture.is_some());
    let enlarged = |pane: &Pane| {
        pane.map
            .insets
            .iter()
            .filter_map(|inset| inset.locator)
            .count()
    };
    Score {
        missing: missing(brief, omitted),
        picture: picture(sheet),
        type_size: type_size(brief, sheet, &names),
        stand_ins: if numerals > 0.0 { FIRST_NUMERAL } else { 0.0 }
            + ALL_NUMERALS * numerals
            + ALL_SHORT * share_of(Form::Short),
        crossings: crossings(layout.report.crossings as f64),
        leaders: leaders(brief, sheet, names.len()),
        clearance: clearance(brief, sheet, merged),
        doubt: sheet.panes.iter().map(doubt).sum(),
        covered: sheet
            .panes
            .iter()
            .map(|pane| art_covered(brief, pane))
            .sum::<f64>()
            / names.len().max(1) as f64
            + map_covered(sheet),
        page: page(brief, sheet),
        insets: INSET * sheet.panes.iter().map(enlarged).max().unwrap_or(0) as f64,
        comparison: if is_plate && !brief.between {
            NO_COLUMN
        } else {
            0.0
        },
        total: 0.0,
    }
    .totalled()
}

/// The score that the full search is likely to reach, after a glance that has this `score`.
/// It is likely to find room for the labels that are left out if they are `forgiven`.
pub(super) fn promise(score: &Score, layout: &Layout, forgiven: Option<usize>) -> f64 {
    let missing = forgiven.map_or(score.missing, |count| MISSING_AT_A_GLANCE * count as f64);
    let crossings = crossings(CROSSINGS_AFTER_A_GLANCE * layout.report.crossings as f64);
    score.total - score.missing + missing - score.crossings + crossings
}

fn names(pane: &Pane) -> impl Iterator<Item = &TextBox> {
    pane.texts.iter().filter(|text| text.label().is_some())
}

/// An important name counts three times as much as the least.
fn missing(brief: &Brief, omitted: &[usize]) -> f64 {
    if omitted.is_empty() {
        return 0.0;
    }
    let weight = |&label: &usize| 0.5 + brief.ranking.standing(label).unwrap_or(0.0);
    let all: f64 = brief.ranking.order.iter().map(weight).sum();
    FIRST_MISSING + ALL_MISSING * omitted.iter().map(weight).sum::<f64>() / all
}

fn picture_share(sheet: &Sheet) -> f64 {
    let area = |pane: &Pane| {
        let core = pane.map.core();
        let beyond = pane
            .map
            .insets
            .iter()
            .map(|inset| inset.frame.area() - inset.frame.overlap(core));
        core.area() + INSET_AS_PICTURE * beyond.sum::<f64>()
    };
    let area: f64 = sheet.panes.iter().map(area).sum();
    area / (sheet.size[0] * sheet.size[1])
}

/// The least share of a canvas that is fair to pictures of this `aspect` together.
pub(super) fn fair_share(aspect: f64, canvas: [f64; 2]) -> f64 {
    let misfit = aspect / (canvas[0] / canvas[1]);
    FAIR_SHARE.min(FAIR_SHARE_OF_ROOM * misfit.min(1.0 / misfit))
}

/// How far the pictures fall short of a fair share, from 0 to 1.
fn shortfall(sheet: &Sheet) -> f64 {
    let aspect = sheet
        .panes
        .iter()
        .map(|pane| pane.map.aspect())
        .sum::<f64>()
        / sheet.rows.pow(2) as f64;
    (1.0 - picture_share(sheet) / fair_share(aspect, sheet.size)).max(0.0)
}

pub(super) fn is_picture_too_small(sheet: &Sheet) -> bool {
    sheet.has_size && shortfall(sheet) > 0.0
}

fn picture(sheet: &Sheet) -> f64 {
    let too_small = if is_picture_too_small(sheet) {
        TOO_SMALL + GONE * shortfall(sheet)
    } else {
        0.0
    };
    NO_PICTURE * (1.0 - picture_share(sheet)) + too_small
}

fn type_size(brief: &Brief, sheet: &Sheet, names: &[&TextBox]) -> f64 {
    // Each step down costs more than the last, as far as the smallest type.
    let cost = |size: f64| {
        let loss = ((EASY_TYPE - size) / (EASY_TYPE - SMALLEST_TYPE)).max(0.0);
        SMALLEST * loss * loss.min(1.0)
    };
    let each: f64 = names.iter().map(|text| cost(text.block.look.size.0)).sum();
    let usual = if names.is_empty() {
        cost(brief.style.label.size.0)
    } else {
        each / names.len() as f64
    };
    let fitted = (Vec2(WINDOW) / sheet.size).min(1.0).xy();
    usual
        + cost(
            EASY_TYPE
                * if sheet.has_size {
                    fitted[0]
                } else {
                    fitted[0].min(fitted[1])
                },
        )
}

fn crossings(count: f64) -> f64 {
    let squared = (count / HALF_A_TANGLE).powi(2);
    FIRST_CROSSING * count.min(1.0) + TANGLE * squared / (1.0 + squared)
}

fn leaders(brief: &Brief, sheet: &Sheet, names: usize) -> f64 {
    let em = brief.style.label.size.0;
    let mut each = 0.0;
    let mut callouts = 0.0;
    let mut count = 0;
    for pane in &sheet.panes {
        let side = pane.map.extent.area().sqrt();
        let away = if pane.map.picture.is_none() {
            ALL_AWAY
        } else {
            0.0
        };
        for leader in &pane.leaders {
            let length = path_length(&leader.path);
            each += away
                + LONG_LEADERS * length / side
                + BENT_LEADERS * path_bends(&leader.path) as f64;
            let purpose = leader.text.map(|text| pane.texts[text].purpose);
            if matches!(purpose, Some(Purpose::Label(_, Place::Near))) {
                callouts += CALLOUT_EM * (length / em - SHORT_CALLOUT).max(0.0);
            }
            if matches!(purpose, Some(Purpose::Label(_, Place::Contour))) {
                callouts += ASTRAY * (length / side - FAR_AROUND).max(0.0);
            }
        }
        count += pane.leaders.len();
    }
    each / count.max(names).max(1) as f64 + callouts.min(ALL_AWAY)
}

fn clearance(brief: &Brief, sheet: &Sheet, merged: bool) -> f64 {
    let grazes: usize = sheet.panes.iter().map(|pane| grazes(pane).len()).sum();
    let em = brief.style.label.size.0;
    let crowded: usize = sheet
        .panes
        .iter()
        .map(|pane| crowded_dots(pane, em).len())
        .sum();
    let leaders: usize = sheet.panes.iter().map(|pane| pane.leaders.len()).sum();
    let names = brief.ranking.order.len().max(leaders).max(1);
    ALL_GRAZING * grazes.min(names) as f64 / names as f64
        + if merged { MERGED } else { 0.0 }
        + ALL_CROWDED * crowded as f64 / names as f64
}

/// The names of areas that lie on other areas, which a reader may take them for.
fn doubt(pane: &Pane) -> f64 {
    let items = &pane.map.items;
    let areas = items.iter().filter(|item| !item.shape.areas.is_empty());
    let named: std::collections::HashSet<usize> = areas.filter_map(|item| item.label).collect();
    let callouts: Vec<&TextBox> = names(pane)
        .filter(|text| matches!(text.purpose, Purpose::Label(label, Place::Near) if named.contains(&label)))
        .collect();
    if callouts.is_empty() {
        return 0.0;
    }
    let raster = Raster::new(items, &[Role::Subject], pane.frame[1]);
    let on_others = |text: &&TextBox| {
        raster
            .cover(&text.turned(), |item| items[item].label == text.label())
            .others
    };
    ON_A_NEIGHBOUR * callouts.iter().map(on_others).sum::<f64>()
}

fn is_in_the_picture(text: &TextBox) -> bool {
    matches!(text.purpose, Purpose::Label(_, Place::Inside | Place::Near))
}

/// A map that is mostly lettering no longer shows its shapes.
fn map_covered(sheet: &Sheet) -> f64 {
    let texts = sheet
        .panes
        .iter()
        .flat_map(|pane| &pane.texts)
        .filter(|text| is_in_the_picture(text));
    let lettering: f64 = texts.map(|text| text.rect.area()).sum();
    let share = lettering / (picture_share(sheet) * sheet.size[0] * sheet.size[1]);
    ALL_LETTERING * (share - FAIR_LETTERING).max(0.0)
}

/// What the names on a drawing hide of it.
fn art_covered(brief: &Brief, pane: &Pane) -> f64 {
    let paper = brief.style.paper();
    let hidden = |text: &TextBox| {
        let rect = text.turned();
        let mut range = [f64::INFINITY, f64::NEG_INFINITY];
        for (across, down) in (-12..=12).flat_map(|across| (-2..=2).map(move |down| (across, down)))
        {
            let at = rect.at([
                rect.half[0] * f64::from(across) / 12.0,
                rect.half[1] * f64::from(down) / 2.5,
            ]);
            let lightness = pane.map.picture_at(at).over(paper).lightness();
            range = [range[0].min(lightness), range[1].max(lightness)];
        }
        if range[1] - range[0] > DETAIL {
            ALL_ON_DETAIL
        } else {
            ALL_ON_FLAT_ART
        }
    };
    names(pane)
        .filter(|text| pane.map.picture.is_some() && is_in_the_picture(text))
        .map(hidden)
        .sum()
}

/// The share of the canvas that is far from all pictures, texts and leaders.
fn blank_share(sheet: &Sheet) -> f64 {
    let mut is_used = [[false; BLANK_CELLS]; BLANK_CELLS];
    let mut mark = |rect: Rect| {
        let cell = |at: Point| {
            [0, 1].map(|k| {
                ((at[k] / sheet.size[k] * BLANK_CELLS as f64) as usize).min(BLANK_CELLS - 1)
            })
        };
        let [left, top] = cell(rect.min);
        let [right, bottom] = cell(rect.max);
        for row in is_used[top..=bottom].iter_mut() {
            row[left..=right].fill(true);
        }
    };
    for pane in &sheet.panes {
        let insets = pane.map.insets.iter().map(|inset| inset.frame);
        let texts = pane.texts.iter().map(|text| text.rect);
        let leaders = pane
            .leaders
            .iter()
            .map(|leader| Rect::around(leader.path.iter().copied()));
        for rect in insets.chain(texts).chain(leaders).chain([pane.map.core()]) {
            mark(rect.moved(pane.origin));
        }
    }
    for text in sheet.texts.iter() {
        mark(text.rect);
    }
    for (furniture, origin) in sheet.all_furniture() {
        mark(furniture.bounds.moved(origin));
    }
    let blank = is_used
        .as_flattened()
        .iter()
        .filter(|&&is_used| !is_used)
        .count();
    blank as f64 / BLANK_CELLS.pow(2) as f64
}

/// A page that is partly blank, or too high.
fn page(brief: &Brief, sheet: &Sheet) -> f64 {
    let blank = blank_share(sheet);
    let open = brief.figure.size.filter(|size| size.is_open);
    let pages = open.map_or(0.0, |size| sheet.size[1] / size.sides[1].max(PAGE_HEIGHT));
    let overlong = if pages > 1.01 {
        OVER_A_PAGE + FURTHER_PAGE * (pages - 1.0).min(2.0)
    } else {
        0.0
    };
    ALL_BLANK * (blank - FAIR_BLANK).max(0.0) + overlong
}
