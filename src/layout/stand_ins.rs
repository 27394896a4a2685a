//! Short forms and numerals, which stand in for names that do not fit.

use super::brief::Brief;
use super::context::Context;
use super::kept::{Kept, KeptLabel};
use super::merging::MERGING_GAP;
use super::sheet::{Align, Form, Pane, TextBox};
use crate::figure::Numerals;
use crate::geometry::{Point, Rect, distance, lerp, pieces, segment_distance};
use crate::scene::Label;
use crate::text::RichText;

/// The height in px of the bands in which numerals on a map are read from left to right.
const BAND: f64 = 70.0;

/// Up to so many names that have room give way to numerals, for those that have none.
const MOST_GIVING_WAY: usize = 3;

/// The digits of the highest of `count` numerals.
pub(super) fn digits(count: usize) -> usize {
    count.max(1).ilog10() as usize + 1
}

/// Whether numerals may stand among names. They may not where a name could be taken for one.
pub(super) fn may_number_some(brief: &Brief) -> bool {
    let is_a_number = |text: &RichText| text.trim().parse::<u32>().is_ok();
    let is_doubtful =
        |label: &Label| is_a_number(&label.text) || label.short.iter().any(is_a_number);
    brief.figure.asked_numerals() == Some(Numerals::Needed)
        && !brief
            .ranking
            .order
            .iter()
            .any(|&label| is_doubtful(&brief.labels[label]))
}

/// For each label, what is set for it at first.
pub(super) fn first_forms(brief: &Brief, kept: Option<&Kept>) -> Vec<Form> {
    if brief.figure.is_all_numerals() {
        let keeps_its_name = |label: &Label| {
            label.stands_on_its_site || (brief.figure.mark.is_some() && label.mark.is_none())
        };
        let form = |label: &Label| {
            if keeps_its_name(label) {
                Form::Name
            } else {
                Form::Numeral
            }
        };
        return brief.labels.iter().map(form).collect();
    }
    // A search in the picture finds the forms of a layout that is kept by itself.
    let Some(kept) = kept.filter(|_| !brief.method.names_inside) else {
        return vec![Form::Name; brief.labels.len()];
    };
    let may_number = may_number_some(brief);
    let form = |(label, kept_labels): (&Label, &Vec<_>)| match kept_labels.first() {
        Some(KeptLabel {
            form: Form::Short, ..
        }) if label.short.is_some() => Form::Short,
        Some(KeptLabel {
            form: Form::Numeral,
            ..
        }) if may_number => Form::Numeral,
        _ => Form::Name,
    };
    brief.labels.iter().zip(&kept.labels).map(form).collect()
}

/// The forms that are worth a try, where the `omitted` labels found no room around the picture:
/// short forms for those and for names that wrap, then for all, and then numerals.
pub(super) fn further_forms(brief: &Brief, omitted: &[usize]) -> Vec<Vec<Form>> {
    let mut few = vec![Form::Name; brief.labels.len()];
    let mut all = few.clone();
    for (index, label) in brief
        .labels
        .iter()
        .enumerate()
        .filter(|(_, label)| label.short.is_some())
    {
        all[index] = Form::Short;
        let block = brief
            .fonts
            .block(&label.text, label.look, brief.style.spacing.wrap.0);
        if block.lines.len() > 1 || omitted.contains(&index) {
            few[index] = Form::Short;
        }
    }
    let numbered = with_numerals(brief, &all, omitted);
    let mut forms = vec![few, all];
    forms.extend(numbered);
    forms.dedup();
    forms.retain(|forms| forms.iter().any(|&form| form != Form::Name));
    forms
}

/// These `forms` with numerals for the `omitted` labels, if some may be numbered. As many of the
/// longest names go with them, which leaves the search some room.
pub(super) fn with_numerals(brief: &Brief, forms: &[Form], omitted: &[usize]) -> Option<Vec<Form>> {
    if omitted.is_empty() || !may_number_some(brief) {
        return None;
    }
    let mut longest = brief.ranking.order.clone();
    longest.retain(|&label| forms[label] != Form::Numeral && !omitted.contains(&label));
    longest.sort_by_key(|&label| std::cmp::Reverse(brief.labels[label].text.chars().count()));
    longest.truncate(omitted.len().min(MOST_GIVING_WAY));

    let mut numbered = forms.to_vec();
    for &label in omitted.iter().chain(&longest) {
        numbered[label] = Form::Numeral;
    }
    Some(numbered)
}

/// The labels as they are placed, unless all have their names. A numeral is as wide as any.
/// Where `all` are numerals, the key keeps their groups and their order.
pub(super) fn labels(
    names: &[Label],
    forms: &[Form],
    digits: usize,
    all: bool,
) -> Option<Vec<Label>> {
    let stand_in = |(name, form): (&Label, &Form)| {
        let mut label = name.clone();
        match form {
            Form::Name => {}
            Form::Short => label.text = label.short.take().unwrap_or(label.text),
            Form::Numeral => {
                label.text = label.mark.clone().unwrap_or("0".repeat(digits)).into();
                label.is_numeral = true;
                label.detail = None;
                label.short = None;
                label.group = label.group.filter(|_| !all);
                label.order = label.order.filter(|_| !all);
            }
        }
        label
    };
    let has_stand_ins = forms.iter().any(|&form| form != Form::Name);
    has_stand_ins.then(|| names.iter().zip(forms).map(stand_in).collect())
}

/// Marks the texts that have these `forms`, and numbers all numerals: by group, by any order, as a
/// kept layout has them, and around the pictures. Gives their labels from the first number on.
pub(super) fn set_forms(context: &Context, panes: &mut [Pane], forms: &[Form]) -> Vec<usize> {
    let mut found = Vec::new();
    for (panel, pane) in panes.iter_mut().enumerate() {
        let is_around = 2 * pane.leaders.len() > pane.texts.len();
        for text in &mut pane.texts {
            let Some(label) = text.label() else { continue };
            if forms[label] != Form::Name {
                text.form = forms[label];
            }
            if text.form != Form::Numeral {
                continue;
            }
            let [x, y] = text.rect.centre();
            let (band, along) = if is_around {
                (
                    0,
                    bearing([x - pane.frame[0] / 2.0, y - pane.frame[1] / 2.0]),
                )
            } else {
                ((y / BAND).floor() as i64, x)
            };
            let Label { group, order, .. } = context.names[label];
            let rank = (
                group.unwrap_or(usize::MAX),
                order.unwrap_or(usize::MAX),
                context
                    .kept_labels(label)
                    .iter()
                    .find_map(|earlier| earlier.number)
                    .unwrap_or(usize::MAX),
                panel,
                band,
            );
            found.push((rank, along, label));
        }
    }
    found.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    if context.figure.mark.is_some() {
        found.sort_by_cached_key(|&((group, ..), _, label)| {
            (
                group,
                in_natural_order(context.names[label].mark.as_deref().unwrap_or_default()),
            )
        });
    }

    let mut numbers = vec![0; forms.len()];
    let mut numbered = Vec::new();
    for (.., label) in found {
        // Parts of one mark and one name share a line of the key.
        let name = &context.names[label];
        let is_listed = |&other: &usize| {
            name.mark.is_some()
                && context.names[other].mark == name.mark
                && context.names[other].text == name.text
        };
        if numbers[label] == 0 && !numbered.last().is_some_and(is_listed) {
            numbered.push(label);
            numbers[label] = numbered.len();
        }
    }
    for text in panes.iter_mut().flat_map(|pane| &mut pane.texts) {
        if let (Some(label), Form::Numeral) = (text.label(), text.form) {
            set_numeral(
                context,
                text,
                &numeral(&context.names[label], numbers[label]),
            );
        }
    }
    if context.style.numeral.balloon {
        panes.iter_mut().for_each(lead_to_balloons);
    }
    numbered
}

/// What stands for a label that has this `number`.
pub(super) fn numeral(label: &Label, number: usize) -> String {
    label.mark.clone().unwrap_or(number.to_string())
}

/// A key by which 9 comes before 10, and 106 before 106a: each run of letters, and the number after it.
fn in_natural_order(mark: &str) -> Vec<(String, Option<u128>)> {
    let mut runs = Vec::new();
    let mut rest = mark;
    while !rest.is_empty() {
        let (letters, after) = rest.split_at(
            rest.find(|c: char| c.is_ascii_digit())
                .unwrap_or(rest.len()),
        );
        let (digits, after) = after.split_at(
            after
                .find(|c: char| !c.is_ascii_digit())
                .unwrap_or(after.len()),
        );
        runs.push((letters.to_lowercase(), digits.parse().ok()));
        rest = after;
    }
    runs
}

/// Takes each leader on to the rim of its balloon: straight toward the middle where it can.
fn lead_to_balloons(pane: &mut Pane) {
    for index in 0..pane.leaders.len() {
        let leader = &pane.leaders[index];
        let of_label = || {
            pane.texts
                .iter()
                .find(|text| text.label() == Some(leader.label))
        };
        let text = leader.text.map(|text| &pane.texts[text]).or_else(of_label);
        let Some(rect) = text
            .filter(|text| text.form == Form::Numeral)
            .map(|text| text.rect)
        else {
            continue;
        };
        let on_rim = |from: Point| {
            lerp(
                rect.centre(),
                from,
                rect.size()[0] / 2.0 / distance(rect.centre(), from),
            )
        };
        let mut path = leader.path.clone();
        let last = path.len() - 1;
        let aimed = [path[last - 1], on_rim(path[last - 1])];
        let is_in_the_way = pane
            .leaders
            .iter()
            .filter(|other| other.label != leader.label)
            .any(|other| {
                pieces(&other.path).any(|piece| segment_distance(piece, aimed) < MERGING_GAP)
            });
        let mut others = pane
            .texts
            .iter()
            .filter(|other| other.label() != Some(leader.label));
        if is_in_the_way || others.any(|other| other.turned().touches(aimed)) {
            path.push(on_rim(path[last]));
        } else {
            path[last] = aimed[1];
        }
        pane.leaders[index].path = path;
    }
}

/// A numeral may be narrower than the room that it was given, and keeps the edge that it faces by.
fn set_numeral(context: &Context, text: &mut TextBox, numeral: &str) {
    text.block = context.numeral_block(&numeral.to_string().into(), text.block.look);
    if context.style.numeral.balloon {
        // All balloons keep their size, and stand upright.
        text.rect = Rect::centred(text.rect.centre(), [text.rect.size()[1]; 2]);
        text.align = Align::Middle;
        text.angle = 0.0;
        text.curve = None;
        return;
    }
    let share = if text.angle == 0.0 {
        text.align.share()
    } else {
        0.5
    };
    let spare = text.rect.size()[0] - text.block.size[0];
    text.rect = Rect::new(
        [text.rect.min[0] + share * spare, text.rect.min[1]],
        text.block.size,
    );
    text.curve = None;
}

/// A number that rises clockwise from straight up, without the sines that differ between platforms.
fn bearing([x, y]: Point) -> f64 {
    let down = y / (x.abs() + y.abs()).max(1e-9);
    if x >= 0.0 { down } else { 2.0 - down }
}
