//! Labels whose positions are fixed by hand. They go into the picture first, and the rest keep off them.

use super::context::Context;
use super::sheet::{Align, Form, Leader, Pane, Purpose, TextBox};
use super::{Place, near, stand_ins};

use crate::geometry::{Point, Rect, Vec2, distance, lerp};

use crate::scene::{Label, Role};
use crate::sites::{self, Raster, Spot, Target};
use crate::text::Block;

/// A label this near to its feature needs no leader.
const BESIDE: f64 = 6.0;
/// In ems: a name that moves no further than this is nudged.
const NUDGE: f64 = 1.5;
/// The space between a leader's end and its label.
const PAD: f64 = 2.5;
/// A leader starts this far from the middle of its marker.
const RIM: f64 = 2.5;
/// An asterisk is set so much larger, and its middle is so many ems above that of its line.
const ASTERISK_SCALE: f64 = 1.6;
const ASTERISK_RISE: f64 = 0.15;

/// Sets the labels that stand alone, and gives their bounds.
pub(super) fn add_to(pane: &mut Pane, panel: usize, context: &Context) -> Rect {
    let is_fixed: Vec<bool> = context.labels.iter().map(Label::stands_alone).collect();
    if !is_fixed.contains(&true) {
        return Rect::new([0.0; 2], pane.frame);
    }

    // Find what the labels point at.
    let items = &pane.map.items;
    let raster = std::cell::OnceCell::new();
    let areas =
        || raster.get_or_init(|| Raster::new(items, &[Role::Base, Role::Subject], pane.frame[1]));
    let mut targets = sites::targets(items, context.labels, &is_fixed, &areas);
    targets.sort_by_key(|target| target.label);
    let mut bounds = Rect::EMPTY;
    for of_label in targets.chunk_by(|a, b| a.label == b.label) {
        let index = of_label[0].label;
        let label = &context.labels[of_label[0].label];

        // Set the name where it was put.
        let style = context.style;
        let earlier = context
            .kept_labels(index)
            .iter()
            .find(|earlier| earlier.panel == panel);
        let was_inside =
            earlier.filter(|earlier| matches!(earlier.place, Place::Inside | Place::Near));
        let (block, form) = match was_inside.filter(|_| context.method.names_inside) {
            Some(earlier) => near::as_kept(context, index, earlier),
            None if context.method.names_inside => (
                context.typeset(label, style.inside.scale.0, style.spacing.wrap.0),
                Form::Name,
            ),
            None => (
                context.typeset(label, 1.0, style.spacing.wrap.0),
                Form::Name,
            ),
        };
        // A numeral is placed as wide as any, unless its number is known.
        let is_numeral = label.is_numeral || form == Form::Numeral;
        let number = earlier
            .and_then(|earlier| earlier.number)
            .filter(|_| is_numeral);
        let block = match number.map(|number| stand_ins::numeral(&context.names[index], number)) {
            Some(numeral) => context.numeral_block(&context.figure.rich(&numeral), block.look),
            None => block,
        };
        let of_picture = label
            .positions
            .as_ref()
            .and_then(|positions| positions.in_picture(panel));
        let position = of_picture.or(label.position).unwrap_or_default();
        let rect = Rect::centred((Vec2(position) * pane.frame).xy(), block.size);
        // A name that is only nudged stays with or without its leader, which starts where it did.
        let nudged = earlier.filter(|earlier| {
            distance(earlier.rect.centre(), rect.centre()) <= NUDGE * block.look.size.0
        });
        let kept_leader = |target: &Target| {
            let mut leaders = nudged?.leaders.iter();
            leaders.find(|leader| leader.panel == panel && leader.starts_on(&items[target.item]))
        };
        if label.stands_on_its_site && label.position.is_none() {
            bounds = bounds.join(set_on_sites(of_label, &block, &mut pane.texts));
            continue;
        }
        let spots: Vec<Point> = of_label
            .iter()
            .map(|target| {
                kept_leader(target).map_or_else(|| best_spot(target, rect), |leader| leader.site)
            })
            .collect();

        // It needs no leader on its area, or right beside its marker.
        let item = &items[of_label[0].item];
        let is_on_it = item.part.is_none()
            && !item.shape.areas.is_empty()
            && areas().item_at(rect.centre()) == Some(of_label[0].item);
        let radius = of_label[0]
            .marker
            .map_or(0.0, |_| item.look.radius.unwrap_or(style.marker.radius.0));
        let is_near = (is_on_it && item.shape.site.is_none())
            || rect.grown(BESIDE + radius).contains(spots[0]);
        let is_alone = of_label.len() == 1
            && match kept_leader(&of_label[0]) {
                Some(leader) if leader.path.len() > 1 => {
                    rect.grown(PAD + radius).contains(spots[0])
                }
                Some(_) => {
                    is_near
                        || nudged.is_some_and(|earlier| {
                            distance(earlier.rect.centre(), rect.centre()) <= BESIDE
                        })
                }
                None => is_near,
            };
        for (target, &site) in of_label.iter().zip(&spots).filter(|_| !is_alone) {
            let carried = kept_leader(target)
                .filter(|leader| leader.path.len() == 2)
                .zip(nudged);
            let carried =
                carried.map(|(leader, earlier)| earlier.rect.mapped_to(rect, leader.path[1]));
            let keeps_clear = |&end: &Point| rect.clip([site, end]).is_none();
            let end = carried
                .filter(keeps_clear)
                .unwrap_or_else(|| end_at(rect, site));
            let start = lerp(
                site,
                end,
                target
                    .marker
                    .map_or(0.0, |_| (RIM / distance(site, end)).min(0.5)),
            );
            let dot = if target.marker.is_some() {
                0.0
            } else {
                style.leader.dot.0
            };
            let text = Some(pane.texts.len());
            let path = vec![start, end];
            pane.leaders.push(Leader {
                label: index,
                text,
                site,
                to: None,
                dot,
                path,
                gaps: Vec::new(),
            });
        }

        // Record it as the placement would have.
        let place = match (is_alone, context.method.on_contour) {
            (true, _) => Place::Inside,
            (false, true) => Place::Contour,
            (false, false) => Place::Near,
        };
        let site = is_alone.then(|| if is_on_it { rect.centre() } else { spots[0] });
        let align = if is_on_it || is_numeral {
            Align::Middle
        } else {
            Align::facing(rect, spots[0])
        };
        pane.texts.push(TextBox {
            site,
            form,
            angle: was_inside
                .filter(|_| is_alone)
                .map_or(0.0, |earlier| earlier.angle),
            ..TextBox::new(block, rect, align, Purpose::Label(index, place))
        });
        bounds = bounds.join(rect);
    }
    bounds
}

/// Sets a text with its middle on each of its sites, and gives their bounds.
fn set_on_sites(targets: &[Target], block: &Block, texts: &mut Vec<TextBox>) -> Rect {
    // An asterisk is small and stands high in its line.
    let is_asterisk = block.text.chars().all(|c| c == '*');
    let block = if is_asterisk {
        block.scaled(ASTERISK_SCALE)
    } else {
        block.clone()
    };
    let drop = if is_asterisk {
        ASTERISK_RISE * block.look.size.0
    } else {
        0.0
    };
    let mut bounds = Rect::EMPTY;
    for target in targets {
        let site = target.marker.unwrap_or(target.spots[0].at);
        let rect = Rect::centred([site[0], site[1] + drop], block.size);
        let purpose = Purpose::Label(target.label, Place::Inside);
        texts.push(TextBox {
            site: Some(site),
            ..TextBox::new(block.clone(), rect, Align::Middle, purpose)
        });
        bounds = bounds.join(rect);
    }
    bounds
}

fn best_spot(target: &Target, rect: Rect) -> Point {
    let cost = |spot: &Spot| 0.6 * spot.penalty + distance(spot.at, end_at(rect, spot.at));
    let spots = target.spots.iter().map(|spot| spot.shortened(0.0));
    target
        .marker
        .or(spots
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .map(|spot| spot.at))
        .unwrap_or(rect.centre())
}

/// A leader meets the end of a label, or else its top or bottom.
fn end_at(rect: Rect, site: Point) -> Point {
    let Rect { min, max } = rect.grown(PAD);
    let centre = rect.centre();
    match Align::facing(rect.grown(2.0 * PAD), site) {
        Align::Start => [min[0], centre[1]],
        Align::End => [max[0], centre[1]],
        Align::Middle => [
            (site[0] + centre[0]) / 2.0,
            if site[1] < centre[1] {
                rect.min[1] - 0.5
            } else {
                rect.max[1] + 0.5
            },
        ],
    }
}
