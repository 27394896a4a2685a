//! All that the page shows, as JSON.

use serde_json::{Value, json};

use super::document::in_json;
use super::session::{Drawn, Session};
use crate::drawing::{Drawing, Format};
use crate::error::{Spelling, Warning};
use crate::geometry::{Point, plus};
use crate::scene::{Label, Omission};

impl Session {
    pub(super) fn describe(&self, notices: Vec<String>) -> String {
        json!({
            "revision": self.revision(),
            "file": self.file.display().to_string(),
            "options": in_json(self.text()),
            "figure": self.drawn.as_ref().map(figure),
            "reads": self.drawn.as_ref().map_or(&[][..], |drawn| drawn.drawing.inputs()).iter().filter_map(|path| path.file_name()?.to_str()).collect::<Value>(),
            "error": self.error,
            "notices": notices,
            "canUndo": self.history.can_undo(),
            "canRedo": self.history.can_redo(),
            "lost": self.history.lost(),
        })
        .to_string()
    }
}

fn figure(
    Drawn {
        prepared,
        drawing,
        figure,
    }: &Drawn,
) -> Value {
    let spelled = |warning: &Warning| warning.clone().spelled(Spelling::Command).to_string();
    let label = |label: &Label| json!({"name": label.name, "text": label.text.with_tags(), "isHidden": label.omitted == Some(Omission::Hidden)});
    let panels = drawing
        .layout()
        .panels
        .iter()
        .filter(|_| prepared.is_some());
    json!({
        "svg": String::from_utf8(drawing.encode(Format::Svg).unwrap_or_default()).unwrap_or_default(),
        "warnings": drawing.diagnostics().iter().map(spelled).collect::<Value>(),
        "chosen": drawing.layout().chosen,
        "isBare": figure.may_be_bare,
        "frames": panels.clone().map(|panel| json!(panel.frame)).collect::<Value>(),
        "pictures": panels.map(|panel| json!(panel.picture)).collect::<Value>(),
        "properties": prepared.as_ref().map_or(&[][..], |prepared| &prepared.properties),
        "labels": prepared.iter().flat_map(|prepared| &prepared.labels).map(label).collect::<Value>(),
        "handles": if prepared.is_some() { handles(drawing) } else { Vec::new() },
    })
}

/// What can be dragged: the box of each label, and each site.
fn handles(drawing: &Drawing) -> Vec<Value> {
    let mut handles = Vec::new();
    for (panel, pane) in drawing.sheet.panes.iter().enumerate() {
        let site = |label: usize, at: Point| json!({"label": label, "panel": panel, "at": plus(at, pane.origin)});
        for (label, text) in pane
            .texts
            .iter()
            .filter_map(|text| Some((text.label()?, text)))
        {
            let at = plus(text.rect.centre(), pane.origin);
            handles.push(json!({"label": label, "panel": panel, "at": at, "size": text.rect.size(), "angle": text.angle}));
        }
        handles.extend(
            pane.leaders
                .iter()
                .map(|leader| site(leader.label, leader.site)),
        );
    }
    handles
}
