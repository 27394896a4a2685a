//! One HTML page that shows every failed check.

use base64::Engine;

use super::{Check, EVIDENCE};
use crate::render::escaped;

pub(super) fn page(checks: &[&Check]) -> String {
    let failed: Vec<&&Check> = checks.iter().filter(|check| !check.passed()).collect();
    let heading = format!("{} of {} figures failed", failed.len(), checks.len());
    let style = include_str!("report.css");
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>{heading}</title><style>{style}</style>\n\
         <h1>{heading}</h1><p>Changed pixels are red. Click an image for its full size. \
         To accept the changes, run the check again with <code>--update</code>.</p>\n"
    );
    for check in failed {
        let changes: String = check
            .changes
            .iter()
            .map(|change| format!("<li>{}</li>", escaped(change)))
            .collect();
        page += &format!(
            "<section><h2>{}</h2><p>{}</p><ul>{changes}</ul><div class=\"evidence\">\n",
            escaped(&check.name),
            escaped(&check.detail)
        );
        for (kind, image) in EVIDENCE.iter().zip(&check.evidence) {
            let data = image
                .as_ref()
                .map(|image| base64::engine::general_purpose::STANDARD.encode(image));
            let shown = data.map_or("none".into(), |data| {
                format!("<img tabindex=\"0\" alt=\"{kind}\" src=\"data:image/png;base64,{data}\">")
            });
            page += &format!("<figure><figcaption>{kind}</figcaption>{shown}</figure>\n");
        }
        page += "</div>";
        if check.evidence[0].is_some() {
            page += "<label>expected <input type=\"range\" aria-label=\"between expected and actual\"> actual</label><div class=\"wipe\"></div>";
        }
        page += "</section>\n";
    }
    page + "<script>\n" + include_str!("report.js") + "</script></html>\n"
}
