//! One HTML page that shows every failed check.

use base64::Engine;

use super::{Check, EVIDENCE};

const STYLE: &str = "body{font:15px/1.5 system-ui,sans-serif;margin:2rem;color:#22262b}\
    section{border-top:1px solid #ccd;margin-top:1.5rem}h2{margin:.8rem 0 0}p{margin:.2rem 0 .8rem}\
    div{display:grid;grid-template-columns:repeat(3,1fr);gap:1rem}figure{margin:0;min-width:0}\
    img{max-width:100%;border:1px solid #ccd;cursor:zoom-in}figcaption{font-weight:600}\
    img:focus{position:absolute;left:2rem;max-width:none;cursor:zoom-out;box-shadow:0 0 2rem #0006}";

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub(super) fn page(checks: &[&Check]) -> String {
    let failed: Vec<&&Check> = checks.iter().filter(|check| !check.passed()).collect();
    let heading = format!("{} of {} figures failed", failed.len(), checks.len());
    let mut page = format!(
        "<!doctype html>\n<html lang=\"en\"><meta charset=\"utf-8\"><title>{heading}</title><style>{STYLE}</style>\n\
         <h1>{heading}</h1><p>Changed pixels are red. Click an image for its full size. \
         To accept the changes, run the check again with <code>--update</code>.</p>\n"
    );
    for check in failed {
        page += &format!("<section><h2>{}</h2><p>{}</p><div>\n", escaped(&check.name), escaped(&check.detail));
        for (kind, image) in EVIDENCE.iter().zip(&check.evidence) {
            let data = image.as_ref().map(|image| base64::engine::general_purpose::STANDARD.encode(image));
            let shown = data.map_or("none".into(), |data| {
                format!("<img tabindex=\"0\" alt=\"{kind}\" src=\"data:image/png;base64,{data}\">")
            });
            page += &format!("<figure><figcaption>{kind}</figcaption>{shown}</figure>\n");
        }
        page += "</div></section>\n";
    }
    page + "</html>\n"
}
