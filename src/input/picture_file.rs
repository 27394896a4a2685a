//! Reads the picture under a figure, whatever its format.

use super::picture::{Picture, linked_file, unreadable};
use super::{Reading, bitmap, svg};
use crate::error::{Result, Warning, WarningKind, Warnings};

/// The picture, and those of the groups to be hidden that it has.
pub(super) fn read(
    bytes: Vec<u8>,
    reading: &Reading,
    notes: &mut Warnings,
) -> Result<(Picture, Option<super::Outline>)> {
    if bitmap::Kind::of(&bytes).is_some() {
        return Ok((bitmap::picture(bytes, reading.window, notes)?, None));
    }
    let named = super::foreign::image_format(&bytes)
        .map_or("it is".into(), |format| format!("it is {format}, and"));
    let text = super::decode::text(bytes, notes)
        .ok()
        .filter(|text| text.trim_start().starts_with('<'));
    let text = text.ok_or_else(|| unreadable(format!("{named} not a PNG, JPEG, TIFF or SVG")))?;
    let layer = svg::read(&text, false, reading, notes)?;
    Ok((
        layer.picture.ok_or_else(|| unreadable("it has no size"))?,
        layer.drawing,
    ))
}

/// The image that an annotation file names, unless another is given. It may have been moved beside that file.
pub(super) fn annotated(path: &str, reading: &Reading, notes: &mut Warnings) -> Option<Picture> {
    if reading.image.is_some() {
        return None;
    }
    let name = path.rsplit(['/', '\\']).next().unwrap_or(path);
    let picture = linked_file(&[path, name, &format!("images/{name}")], reading.folder)
        .map_err(|_| "it is missing, or outside this file's folder".into())
        .and_then(
            |(path, bytes)| match bitmap::picture(bytes, reading.window, notes) {
                Ok(picture) => Ok(Picture {
                    linked: vec![path],
                    ..picture
                }),
                Err(error) => Err(error.cause()),
            },
        );
    picture
        .inspect_err(|why| {
            notes.push(
                Warning::new(
                    WarningKind::LeftOut,
                    format!("its image {path:?} was left out: {why}"),
                )
                .with_remedy("give it with --image"),
            )
        })
        .ok()
}
