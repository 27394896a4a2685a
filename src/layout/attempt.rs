//! One figure in one room: its labels placed, its key and legend set, and the whole scored.

use super::best::{Best, Scored};
use super::brief::Brief;
use super::context::Context;
use super::frame::Room;
use super::furniture::{self, Outside};
use super::kept::Kept;
use super::key::{Key, KeyRoom};
use super::method::Effort;
use super::page::{Aside, Page};
use super::placed::{Flaws, Placed};
use super::sheet::{Form, Sheet};
use super::stand_ins;
use super::{Layout, column, contour, mixed, near, record, score, sides};
use crate::error::{Error, Result};
use crate::figure::{Numerals, Placement};

/// A key may ask for more room so many times. Then the figure does without numerals.
const MOST_KEY_ROOMS: usize = 3;

/// A finished figure, with what there is to say about it.
pub(super) struct Tried {
    pub sheet: Sheet,
    pub layout: Layout,
    pub room: Room,
    /// Wanted labels that found no room, the most important first.
    pub omitted: Vec<usize>,
    /// Labels whose markers were moved apart.
    pub fanned: Vec<usize>,
    pub flaws: Flaws,
    /// A figure without a size would be better if it were larger.
    pub wants_room: bool,
    /// A higher canvas would give its labels more room.
    pub could_use_height: bool,
    /// Its picture is too small, or would be with all of its labels.
    pub is_cramped: bool,

    /// Its score, or for a glance the score that the full search is likely to reach.
    pub promise: f64,
    /// It names all, or for a glance is likely to after the full search.
    pub is_whole: bool,
}

impl Tried {
    /// A glance that is to be judged as a finished figure.
    pub fn into_final(self) -> Self {
        let promise = self
            .layout
            .score
            .as_ref()
            .map_or(f64::INFINITY, |score| score.total);
        Self {
            promise,
            is_whole: self.omitted.is_empty(),
            ..self
        }
    }
}

impl Scored for Tried {
    fn score(&self) -> f64 {
        self.promise
    }
}

/// Where numerals leave out no more than a few names, more are numbered, so many times at most.
const FEW_LEFT: usize = 3;
const FURTHER_NUMBERINGS: usize = 2;

/// What is settled before the labels are placed.
#[derive(Clone)]
struct Plan {
    /// The labels that get a try, the most important first.
    wanted: Vec<usize>,
    /// For each label, what is set for it. A search in the picture may choose otherwise.
    forms: Vec<Form>,
    /// How many digits a numeral has that such a search may choose.
    digits: Option<usize>,
    /// The room that is kept for a key.
    key: Option<KeyRoom>,
    outside: Outside,
}

pub(super) fn attempt(brief: &Brief, room: Room, kept: Option<&Kept>) -> Result<Tried> {
    let wanted = brief.ranking.order.clone();
    let is_needed = stand_ins::may_number_some(brief);
    let plan = Plan {
        forms: stand_ins::first_forms(brief, kept),
        digits: is_needed.then(|| stand_ins::digits(wanted.len()).min(2)),
        wanted,
        key: None,
        outside: Outside::default(),
    };
    let first = settled(brief, room, kept, plan.clone());
    if kept.is_some() {
        return first;
    }

    // Where that falls short, names give way: to short forms, to numerals, or to the picture.
    let is_cramped = first.as_ref().map_or(true, |tried| tried.is_cramped);
    let omitted = first
        .as_ref()
        .map_or(Vec::new(), |tried| tried.omitted.clone());
    let mut plans = Vec::new();
    if brief.figure.is_all_numerals()
        && room.canvas.is_some()
        && (is_cramped || !omitted.is_empty())
    {
        // A key has lines only for the labels that are there.
        let mut wanted = plan.wanted.clone();
        wanted.retain(|label| !omitted.contains(label));
        wanted.truncate(most_in_key(brief, room, &plan, &wanted));
        plans.extend((!wanted.is_empty()).then(|| Plan {
            wanted,
            ..plan.clone()
        }));
    } else if !brief.method.names_inside && (is_cramped || !omitted.is_empty()) {
        let forms = stand_ins::further_forms(brief, &omitted);
        plans.extend(forms.into_iter().map(|forms| Plan {
            forms,
            ..plan.clone()
        }));
    }
    let mut best = Best::new();
    best.offer(plan.clone(), first)?;
    for plan in plans {
        best.offer(plan.clone(), settled(brief, room, None, plan))?;
    }

    // The key takes room too, so the last few names may need numerals in their turn.
    let may_number_more = room.effort == Effort::Full && !brief.method.names_inside;
    for _ in 0..if may_number_more {
        FURTHER_NUMBERINGS
    } else {
        0
    } {
        let further = best.get().and_then(|(plan, tried)| {
            let is_few = tried.omitted.len() <= FEW_LEFT && plan.forms.contains(&Form::Numeral);
            let forms = stand_ins::with_numerals(brief, &plan.forms, &tried.omitted)?;
            (is_few && forms != plan.forms).then(|| Plan {
                forms,
                ..plan.clone()
            })
        });
        let Some(plan) = further else { break };
        if !best.offer(plan.clone(), settled(brief, room, None, plan))? {
            break;
        }
    }
    let (_, tried) = best.finish()?;
    Ok(Tried {
        is_cramped,
        ..tried
    })
}

/// How many of the `wanted` labels a key can hold and leave the pictures a fair share.
fn most_in_key(brief: &Brief, room: Room, plan: &Plan, wanted: &[usize]) -> usize {
    let context = Context::new(brief, &brief.labels, room.effort);
    let (Ok(page), Some(canvas)) = (Page::new(&context, room), room.canvas) else {
        return wanted.len();
    };
    let page = page.with_furniture(brief.legend, plan.outside);
    let counts: Vec<usize> = (1..=wanted.len()).collect();
    counts.partition_point(|&count| {
        Key::new(&context, &wanted[..count]).leaves_a_fair_share(&page, canvas)
    })
}

/// Lays out by the plan, and again where the key, the legend or a scale bar asks for room.
fn settled(brief: &Brief, room: Room, kept: Option<&Kept>, mut plan: Plan) -> Result<Tried> {
    let mut key_rooms = 0;
    loop {
        let digits = plan.digits.unwrap_or(stand_ins::digits(plan.wanted.len()));
        let labels = stand_ins::labels(
            &brief.labels,
            &plan.forms,
            digits,
            brief.figure.is_all_numerals(),
        );
        let context = Context::new(
            brief,
            labels.as_deref().unwrap_or(&brief.labels),
            room.effort,
        )
        .with_numerals(plan.digits)
        .with_kept(kept);
        let mut page = Page::new(&context, room)?;
        // The key to numerals that are settled gets its room at once, unless the height is open.
        let mut in_key = plan.wanted.clone();
        in_key.retain(|&label| plan.forms[label] == Form::Numeral);
        let is_open = brief.figure.size.is_some_and(|size| size.is_open);
        let is_due =
            brief.figure.is_all_numerals() || (!in_key.is_empty() && !is_open && kept.is_none());
        if let (true, None, Some(canvas)) = (is_due, plan.key, room.canvas) {
            let beside_legend = page.clone().with_furniture(brief.legend, plan.outside);
            plan.key = Some(Key::new(&context, &in_key).reserve(&beside_legend, canvas)?);
        }
        page = page.with_aside(plan.key.map_or([0.0; 2], |key| key.room));
        page = page.with_furniture(brief.legend, plan.outside);
        let mut placed = place(&page, &plan.wanted)?;

        // A legend or a scale bar that is in the way leaves the map.
        let outside = page.outside().or(furniture::in_the_way(&placed.panes));
        if outside != page.outside() {
            plan.outside = outside;
            plan.key = plan.key.filter(|_| !brief.figure.is_all_numerals());
            continue;
        }

        // The key takes the room that was kept for it, or what the pictures leave.
        let numbered = stand_ins::set_forms(&context, &mut placed.panes, &plan.forms);
        if plan
            .digits
            .is_some_and(|digits| digits < stand_ins::digits(numbered.len()))
        {
            plan.digits = Some(stand_ins::digits(plan.wanted.len()));
            continue;
        }
        let mut aside = Aside::default();
        if !numbered.is_empty() {
            let key = Key::new(&context, &numbered);
            let pictures = page.arrangement(&placed.panes, placed.margin).size;
            let reserved = plan.key.filter(|_| brief.figure.is_all_numerals());
            let shape = reserved
                .map(|key| key.shape)
                .or_else(|| key.shape_beside(&page, pictures));
            match (shape, room.canvas) {
                (Some(shape), _) => aside = key.set(&numbered, shape),
                (None, Some(canvas)) if key_rooms < MOST_KEY_ROOMS && kept.is_none() => {
                    key_rooms += 1;
                    plan.key = Some(key.reserve_more(&page, canvas, plan.key)?);
                    continue;
                }
                _ => return Err(no_room_for_the_key(brief)),
            }
        }
        return finished(brief, &page, placed, aside, &numbered);
    }
}

fn no_room_for_the_key(brief: &Brief) -> Error {
    let remedy = match brief.figure.asked_numerals() {
        Some(Numerals::Needed) => "give a larger --size, or --numerals none",
        _ => "give a larger --size",
    };
    Error::layout("found no room for the key", remedy)
}

fn place(page: &Page, wanted: &[usize]) -> Result<Placed> {
    let context = page.context;
    let mut wanted = wanted.to_vec();
    wanted.retain(|&label| !context.labels[label].stands_alone());
    if let Some(kept) = context.kept.filter(|_| context.method.has_margins()) {
        // A place at a side or on a contour is had only by moving others.
        wanted.retain(|&label| !kept.had_no_room[label] || context.labels[label].hold.is_some());
    }
    let mut placed = match context.method.placement {
        Placement::Boundary => sides::place(page, wanted),
        Placement::Mixed => mixed::place(page, wanted),
        Placement::Inside | Placement::Near => near::place(page, wanted),
        Placement::Contour if context.between => column::place(page, wanted),
        Placement::Contour => contour::place(page, wanted),
    }?;
    if let Some(kept) = context.kept {
        placed.margin = std::array::from_fn(|side| placed.margin[side].max(kept.margin[side]));
        let fits = page.canvas.is_none_or(|canvas| page.holds(canvas, &placed));
        if placed.margin != kept.margin && !fits {
            return Err(Error::layout(
                "the labels outgrow their margins",
                "give a larger --size",
            ));
        }
    }
    Ok(placed)
}

fn finished(
    brief: &Brief,
    page: &Page,
    placed: Placed,
    aside: Aside,
    numbered: &[usize],
) -> Result<Tried> {
    // Whatever was wanted and is nowhere, or lacks a place in one of its pictures, is left out.
    let context = page.context;
    let texts = placed.panes.iter().flat_map(|pane| &pane.texts);
    let is_set = context.flags(texts.filter_map(|text| text.label()));
    let mut lacks_room = context.flags(placed.omitted);
    for &label in &brief.ranking.order {
        lacks_room[label] |= !is_set[label];
    }
    let omitted: Vec<usize> = brief
        .ranking
        .order
        .iter()
        .copied()
        .filter(|&label| lacks_room[label])
        .collect();

    let pictures = page.arrangement(&placed.panes, placed.margin).size;
    let is_high = page
        .canvas
        .is_some_and(|canvas| pictures[1] > 0.9 * page.body(canvas)[1]);
    let mut sheet = page.compose(placed.panes, placed.margin, aside)?;
    let mut layout = record::record(&mut sheet, &brief.labels, &lacks_room, numbered);
    let score = score::of(brief, &sheet, &layout, &omitted, placed.flaws.merged);
    let is_glance =
        placed.is_cut_short || (context.effort == Effort::Glance && brief.method.has_margins());
    brief.has_glanced.set(brief.has_glanced.get() || is_glance);
    // The full search finds room for the odd label that a glance leaves out, unless rows are full.
    let odd = if is_glance && !brief.method.has_sides {
        1 + brief.ranking.order.len() / 60
    } else {
        0
    };
    let is_whole = omitted.len() <= odd;
    let forgiven = is_whole.then_some(omitted.len());
    let promise = if is_glance {
        score::promise(&score, &layout, forgiven)
    } else {
        score.total
    };
    layout.score = Some(score);
    Ok(Tried {
        promise,
        is_whole,
        is_cramped: score::is_picture_too_small(&sheet),
        sheet,
        layout,
        room: page.room_given(),
        omitted,
        fanned: placed.fanned,
        flaws: placed.flaws,
        wants_room: placed.wants_room,
        could_use_height: is_high || brief.method.has_sides || !numbered.is_empty(),
    })
}
