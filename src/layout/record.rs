//! A finished sheet, measured and written down as a layout.

use std::collections::BTreeSet;

use super::format::*;
use super::sheet::{Form, Furnishing, Furniture, Mark, Purpose, Sheet, TextBox};
use crate::geometry::{
    Point, Rect, distance, distance_to_segment, path_bends, path_length, pieces, plus,
};
use crate::scene::{self, Added, Omission};

pub(super) fn boxed(rect: Rect, origin: Point) -> [f64; 4] {
    let [x, y] = plus(rect.min, origin);
    let [width, height] = rect.size();
    [x, y, width, height].map(rounded)
}

/// Measures a sheet, and marks the gaps where its leaders cross. `numbered` has the labels of its key.
pub(super) fn record(
    sheet: &mut Sheet,
    labels: &[scene::Label],
    lacks_room: &[bool],
    numbered: &[usize],
) -> Layout {
    let mut in_input_order: Vec<_> = labels.iter().zip(lacks_room).collect();
    in_input_order.sort_by_key(|(label, _)| label.rank);
    let omitted = in_input_order
        .into_iter()
        .filter_map(|(label, lacks_room)| {
            let why = label.omitted.or(lacks_room.then_some(Omission::NoRoom))?;
            Some(Unlabeled {
                text: label.text.to_string(),
                reason: why.reason().into(),
            })
        });
    let mut layout = Layout {
        margin: Some(sheet.margin),
        unlabeled: omitted.collect(),
        ..Layout::blank(sheet.size)
    };
    let mut numbers = vec![None; labels.len()];
    for (&label, number) in numbered.iter().zip(1..) {
        numbers[label] = Some(number);
    }
    let mut numeral = Rect::EMPTY;
    for text in &sheet.texts {
        match text.purpose {
            Purpose::KeyNumber => numeral = text.rect,
            Purpose::Key(label) => {
                let bounds = boxed(text.rect.join(numeral), [0.0; 2]);
                let text = labels[label].text.to_string();
                layout.key.push(KeyEntry {
                    number: layout.key.len() + 1,
                    mark: labels[label].mark.clone(),
                    text,
                    bounds,
                });
            }
            Purpose::Heading => layout.headings.push(Heading {
                text: text.block.text.clone(),
                bounds: boxed(text.rect, [0.0; 2]),
            }),
            _ => {}
        }
    }
    let mut insets_before = 0;
    for (panel, pane) in sheet.panes.iter().enumerate() {
        // The bar of a picture comes before those of its insets.
        let mut pieces: Vec<&Furniture> = pane.furniture.iter().collect();
        pieces.sort_by_key(|piece| piece.inset);
        for piece in pieces {
            let inset = piece.inset.map(|inset| insets_before + inset);
            add_furniture(&mut layout, piece, pane.origin, panel, inset);
        }
        insets_before += pane.map.insets.len();
    }
    for piece in &sheet.furniture {
        add_furniture(&mut layout, piece, [0.0; 2], 0, None);
    }
    layout.scale_bar = layout.scale_bars.first().cloned();
    let mut entry_of = vec![0; labels.len()];
    let mut crossed = BTreeSet::new();
    for (panel, pane) in sheet.panes.iter_mut().enumerate() {
        let origin = pane.origin;
        let place = |p: Point| plus(p, origin).map(rounded);
        layout.panels.push(Panel {
            frame: boxed(Rect::new([0.0; 2], pane.frame), pane.origin),
            picture: Some(boxed(pane.map.extent, pane.origin)),
        });
        layout
            .insets
            .extend(pane.map.insets.iter().map(|inset| Inset {
                panel,
                frame: boxed(inset.frame, pane.origin),
            }));
        let mut entry_of_text = Vec::new();
        for text in &mut pane.texts {
            // A label is drawn just where the layout says, so that keeping that gives the same pixels.
            text.rect = Rect::new(text.rect.min.map(rounded), text.rect.size());
            entry_of_text.push(layout.labels.len());
            let TextBox {
                rect, angle, site, ..
            } = *text;
            let bounds = boxed(rect, pane.origin);
            let Purpose::Label(label, at) = text.purpose else {
                layout.headings.push(Heading {
                    text: text.block.text.clone(),
                    bounds,
                });
                continue;
            };
            entry_of[label] = layout.labels.len();
            let angle = (angle != 0.0).then(|| rounded(angle.abs().max(0.01).copysign(angle)));
            layout.labels.push(Label {
                text: labels[label].text.to_string(),
                bounds,
                place: at,
                angle,
                site: site.map(|_| layout.sites.len()),
                detail: labels[label].detail.as_deref().map(Into::into),
                number: numbers[label]
                    .filter(|_| text.form == Form::Numeral && labels[label].mark.is_none()),
                mark: labels[label]
                    .mark
                    .clone()
                    .filter(|_| text.form == Form::Numeral),
                short: labels[label]
                    .short
                    .as_deref()
                    .filter(|_| text.form == Form::Short)
                    .map(Into::into),
                size: Some(rounded(text.block.look.size.0)),
            });
            layout.sites.extend(site.map(|site| Site {
                panel,
                at: place(site),
                to: None,
            }));
        }
        for item in pane
            .map
            .items
            .iter()
            .filter(|item| item.added == Some(Added::Bracket))
        {
            let name = pane
                .texts
                .iter()
                .find(|text| text.label().is_some() && text.label() == item.label);
            let Some((name, line)) = name.zip(item.shape.lines.first()) else {
                continue;
            };
            layout.brackets.push(Bracket {
                text: name.block.text.clone(),
                bounds: boxed(name.rect, origin),
                span: [line[0], line[line.len() - 1]].map(place),
            });
        }
        for leader in &pane.leaders {
            let path: Vec<Point> = leader.path.iter().map(|&p| place(p)).collect();
            layout.report.length += path_length(&path);
            layout.report.bends += path_bends(&path);
            let label = leader
                .text
                .map_or(entry_of[leader.label], |text| entry_of_text[text]);
            layout.leaders.push(Leader {
                site: layout.sites.len(),
                label,
                path,
            });
            layout.sites.push(Site {
                panel,
                at: place(leader.site),
                to: leader.to.map(|to| rounded(to + pane.origin[0])),
            });
        }
        for (pair, at) in pane.meetings().collect::<Vec<_>>() {
            crossed.insert((panel, pair));
            // The steeper one gives way, so that a leader can be followed along its label's line.
            let [first, second] = pair.map(|leader| steepness(&pane.leaders[leader].path, at));
            pane.leaders[pair[usize::from(second >= first)]]
                .gaps
                .push(at);
        }
    }
    layout.report = Report {
        crossings: crossed.len(),
        length: rounded(layout.report.length),
        ..layout.report
    };
    layout
}

fn add_furniture(
    layout: &mut Layout,
    furniture: &Furniture,
    origin: Point,
    panel: usize,
    inset: Option<usize>,
) {
    let bounds = boxed(furniture.bounds, origin);
    let texts = furniture
        .texts
        .iter()
        .filter(|text| text.purpose == Purpose::Entry)
        .map(|text| text.block.text.clone());
    match (furniture.kind, &furniture.marks[..], &furniture.texts[..]) {
        (Furnishing::Legend, marks, _) => {
            let swatches = marks.iter().map(|mark| match *mark {
                Mark::Symbol(_, rect) => Some(boxed(rect, origin)),
                _ => None,
            });
            let entries = texts
                .zip(swatches)
                .map(|(text, swatch)| LegendEntry { text, swatch });
            layout.legend = Some(Legend {
                bounds,
                entries: entries.collect(),
            });
        }
        (Furnishing::ScaleBar(length), ..) => layout.scale_bars.push(ScaleBar {
            panel,
            inset,
            bounds,
            text: texts.collect(),
            length: rounded(length),
        }),
        (Furnishing::Locator, ..) => {
            layout.locator = layout.locator.take().or(Some(Guide { bounds }))
        }
        (Furnishing::North, ..) => layout.north = layout.north.take().or(Some(Guide { bounds })),
        (Furnishing::Bracket, [Mark::Rule(line)], [name]) => layout.brackets.push(Bracket {
            text: name.block.text.clone(),
            bounds: boxed(name.rect, origin),
            span: [line[1], line[2]].map(|p| plus(p, origin).map(rounded)),
        }),
        _ => {}
    }
}

fn steepness(path: &[Point], at: Point) -> f64 {
    let through = pieces(path).filter(|&[a, b]| distance_to_segment(at, a, b) < 0.05);
    through
        .map(|[a, b]| (b[1] - a[1]).abs() / distance(a, b))
        .fold(0.0, f64::max)
}
