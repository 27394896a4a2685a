//! The figure as one page, on which a label and what it names light each other up.

use super::markup::{PathData, element, named};
use crate::layout::sheet::{Purpose, Sheet};
use crate::scene::{Role, paint_order};
use svg::Node;

pub(crate) fn escaped(text: &str) -> String {
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

pub(crate) fn page(svg: &str, sheet: &Sheet) -> String {
    let title = sheet
        .texts
        .iter()
        .find(|text| text.purpose == Purpose::Title);
    let (title, style, script) = (
        escaped(title.map_or("Figure", |text| &text.block.text)),
        include_str!("page.css"),
        include_str!("page.js"),
    );
    let figure = svg.trim_end().strip_suffix("</svg>").unwrap_or(svg);
    format!(
        "<!doctype html>\n<html>\n<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n\
         <label id=\"switch\"><input type=\"checkbox\" autocomplete=\"off\"> Hide the names</label>\n\
         <main>{figure}{}</svg></main>\n<script>\n{script}</script>\n</html>\n",
        parts(sheet)
    )
}

/// The outline of all that has a label, since the parts of a picture have no element of their own.
fn parts(sheet: &Sheet) -> String {
    let mut all = String::new();
    for pane in &sheet.panes {
        let (mut group, items) = (
            element("g", [("class", "parts"), ("fill-rule", "evenodd")]),
            &pane.map.items,
        );
        let areas = paint_order(items, Role::Subject)
            .into_iter()
            .map(|index| &items[index]);
        for item in areas.filter(|item| item.label.is_some()) {
            for area in &item.shape.areas {
                group.append(named(
                    PathData::of(area, true).bare(),
                    item.label,
                    &sheet.names,
                ));
            }
        }
        for item in items
            .iter()
            .filter(|item| item.label.is_some() && !item.shape.lines.is_empty())
        {
            let mut line = PathData::of(&item.shape.lines, false).bare();
            line.assign("class", "line");
            group.append(named(line, item.label, &sheet.names));
        }
        all += &group.to_string();
    }
    all
}
