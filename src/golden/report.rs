//! One HTML page that shows every failure.

use base64::Engine;

use super::changes::{Change, Kind};
use super::check::Check;
use super::failures::{Failure, IMAGES};
use crate::error::counted;
use crate::render::escaped;

/// A mark stands this many px off its label.
const MARK_GAP: f64 = 2.0;

/// `checks` are those of this run. Other `failures` are from earlier ones.
pub(super) fn page(failures: &[Failure], checks: &[&Check]) -> String {
    let is_earlier = |failure: &Failure| checks.iter().all(|check| check.name != failure.name);
    let heading = if failures.iter().any(is_earlier) {
        format!("{} failed", counted(failures.len(), "figure"))
    } else {
        format!("{} of {} figures failed", failures.len(), checks.len())
    };
    let style = include_str!("report.css");
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <title>{heading}</title><style>{style}</style>\n<h1>{heading}</h1>\n\
         <p>Boxes mark the labels that have <span class=\"words\">other words</span> or \
         <span class=\"place\">another place</span>. In a difference, changed pixels are red, and \
         what only moved with its picture is blue. Click an image for its full size.</p>\n\
         <p>To accept a change, run the check again with <code>--update --only NAME</code>.</p>\n<nav>"
    );
    for (failure, number) in failures.iter().zip(1..).filter(|_| failures.len() > 1) {
        page += &format!(
            "<a href=\"#figure-{number}\">{}</a> ",
            escaped(&failure.name)
        );
    }
    page += "</nav>\n";
    for (failure, number) in failures.iter().zip(1..) {
        page += &section(failure, number, is_earlier(failure));
    }
    page += "<dialog aria-label=\"The image at its full size\"></dialog>\n<script>\n";
    page + include_str!("report.js") + "</script></html>\n"
}

fn section(failure: &Failure, number: usize, is_earlier: bool) -> String {
    let when = if is_earlier {
        " <small>from an earlier run</small>"
    } else {
        ""
    };
    let mut section = format!(
        "<section id=\"figure-{number}\"><h2>{}{when}</h2><p class=\"detail\">{}</p><ul>",
        escaped(&failure.name),
        escaped(&failure.detail)
    );
    let sentences = failure
        .changes
        .iter()
        .map(|change| change.sentence(usize::MAX));
    for sentence in sentences.chain(failure.on_versions.clone()) {
        section += &format!("<li>{}</li>", escaped(&sentence));
    }

    // All three images are shown on one canvas, and so at one scale.
    let [before, after] = failure.sizes;
    let canvas = [before[0].max(after[0]), before[1].max(after[1])];
    let sizes = [before, after, canvas];
    section += "</ul><div class=\"evidence\">\n";
    for (index, (kind, image)) in IMAGES.iter().zip(&failure.images).enumerate() {
        let Some(image) = image else { continue };
        let data = base64::engine::general_purpose::STANDARD.encode(image);
        let [width, height] = sizes[index];
        section += &format!(
            "<figure><figcaption>{kind}</figcaption><button aria-label=\"Enlarge the {kind} image\">\
             <svg class=\"{kind}\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} {1}\">\
             <image width=\"{width}\" height=\"{height}\" href=\"data:image/png;base64,{data}\"/>{2}</svg>\
             </button></figure>\n",
            canvas[0],
            canvas[1],
            marks(&failure.changes, index),
        );
    }
    section += "</div>";
    if failure.images.iter().all(Option::is_some) {
        section += "<div class=\"slider\"><label><span>expected</span>\
                    <input type=\"range\" aria-label=\"The line between expected and actual\">\
                    <span>actual</span></label><div class=\"wipe\"></div></div>";
    }
    section + "</section>\n"
}

/// Boxes around what changed in one of the [`IMAGES`]. The difference has none.
fn marks(changes: &[Change], image: usize) -> String {
    let mut marks = String::new();
    for change in changes.iter().rev() {
        let class = if change.kind == Kind::Words {
            "words"
        } else {
            "place"
        };
        for item in &change.items {
            let Some(&Some([x, y, width, height])) = item.boxes.get(image) else {
                continue;
            };
            marks += &format!(
                "<rect class=\"{class}\" x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\">\
                 <title>{}: {}</title></rect>",
                x - MARK_GAP,
                y - MARK_GAP,
                width + 2.0 * MARK_GAP,
                height + 2.0 * MARK_GAP,
                escaped(&change.heading),
                escaped(&item.text),
            );
        }
    }
    marks
}
