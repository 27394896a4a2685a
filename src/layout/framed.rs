//! The labels of one map whose size is given, without a page around it.

use super::brief::{Brief, Material};
use super::context::Context;
use super::frame::{Frame, Room};
use super::method::Effort;
use super::page::Page;
use super::sheet::Pane;
use super::{near, sides};
use crate::error::Result;

/// The map's units are px. Labels without room are missing from the pane.
pub(crate) fn in_its_frame(material: Material) -> Result<Pane> {
    let picture = material.maps[0].extent;
    let frames = [Frame {
        size: picture.size(),
        picture,
    }];
    let brief = Brief::new(material, None)?;
    let context = Context::new(&brief, &brief.labels, Effort::Full);
    let page = Page::new(
        &context,
        Room {
            canvas: Some(picture.size()),
            scale: 1.0,
            growths: 0,
            effort: Effort::Full,
        },
    )?;
    let mut placed = match brief.ranking.order.clone() {
        wanted if wanted.is_empty() => page.unlabeled(&frames, &context.flags(wanted)),
        wanted if brief.method.has_sides => sides::place_in(&page, wanted, &frames)?,
        _ => near::in_frames(&page, &brief.ranking, &frames),
    };
    Ok(placed.panes.remove(0))
}
