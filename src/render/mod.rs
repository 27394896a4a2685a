//! A sheet and a style to SVG. PNG and PDF come from that SVG.

mod document;
mod export;
mod font_faces;
mod furniture;
mod leaders;
mod lettering;
mod map;
mod marker;
mod markup;
mod page;
mod palette;
mod picture;
mod text;
mod unseen;

pub(crate) use document::Svg;
pub(crate) use export::{LAYOUT_KEYWORD, Raster, pdf};
pub(crate) use page::{escaped, page};

use std::collections::BTreeMap;

use document::{Slot, slot};
use markup::{element, number, paint};
use svg::Node;
use svg::node::Text;
use svg::node::element::Element;

use crate::error::{Result, counted, listed};
use crate::input::Artwork;
use crate::layout::Layout;
use crate::layout::sheet::{Purpose, Sheet};
use crate::style::Style;
use crate::text::Fonts;

pub(crate) fn svg(sheet: &Sheet, layout: &Layout, style: &Style, fonts: &Fonts) -> Result<Svg> {
    let (mut slots, mut lettering) = (BTreeMap::from([("fonts".into(), Slot::Fonts)]), Vec::new());
    let [width, height] = sheet.size.map(number);
    let mut root = element(
        "svg",
        [
            ("xmlns", "http://www.w3.org/2000/svg"),
            ("xmlns:xlink", "http://www.w3.org/1999/xlink"),
            ("role", "img"),
        ],
    );
    root.assign("viewBox", format!("0 0 {width} {height}"));
    root.assign("width", &*width);
    root.assign("height", &*height);
    let title = sheet
        .texts
        .iter()
        .find(|placed| placed.purpose == Purpose::Title)
        .map(|placed| placed.block.text.clone());
    root.append(with_text(
        "title",
        title.unwrap_or_else(|| format!("Figure with {}", counted(layout.labels.len(), "label"))),
    ));
    root.append(with_text(
        "desc",
        format!(
            "Labels: {}",
            listed(layout.labels.iter().map(|label| &label.text), 400)
        ),
    ));
    root.append(slot("fonts"));
    if style.page.background.is_visible() {
        let mut background = element(
            "rect",
            [("id", "background"), ("width", &width), ("height", &height)],
        );
        paint(&mut background, "fill", style.page.background);
        root.append(background);
    }

    let labeled = map::labeled(sheet);
    for (index, pane) in sheet.panes.iter().enumerate() {
        let name = format!("panel-{}", index + 1);
        let mut panel = element("g", [("id", &*name), ("class", "panel")]);
        panel.assign(
            "transform",
            format!(
                "translate({} {})",
                number(pane.origin[0]),
                number(pane.origin[1])
            ),
        );
        let (ground, markers) = map::draw(pane, &name, &labeled, &sheet.names, style)?;
        let layers = ground
            .into_iter()
            .chain(leaders::draw(pane, &name, &sheet.names, style))
            .chain(markers);
        layers.for_each(|layer| panel.append(layer));
        if let Some((picture, _)) = &pane.map.picture
            && let Artwork::Raster(media_type, file) = &picture.artwork
        {
            slots.insert(
                format!("{name}-image"),
                Slot::Image {
                    bounds: picture.shown(),
                    media_type,
                    file: file.clone(),
                    samples: picture.samples.clone(),
                },
            );
        }
        let id = format!("{name}-labels");
        match text::draw(&pane.texts, &id, &sheet.names, style, fonts) {
            Some((layer, mut labels)) if lettering::suits(&labels) => {
                let [x, y] = pane.origin.map(|v| v as f32);
                labels
                    .iter_mut()
                    .flat_map(|label| &mut label.runs)
                    .for_each(|run| run.transform = run.transform.post_translate(x, y));
                lettering.extend(labels);
                panel.append(slot(&id));
                slots.insert(id, Slot::Labels(layer));
            }
            Some((layer, _)) => panel.append(layer),
            None => {}
        }
        root.append(panel);
    }
    for (index, (piece, origin)) in sheet.all_furniture().enumerate() {
        root.append(furniture::draw(
            piece,
            origin,
            &format!("furniture-{}", index + 1),
            style,
            fonts,
        ));
    }
    text::draw(&sheet.texts, "titles", &sheet.names, style, fonts)
        .into_iter()
        .for_each(|(titles, _)| root.append(titles));
    let (markup, font_faces) = (format!("{root}\n"), font_faces::in_use(sheet, fonts));
    let has_picture = sheet.panes.iter().any(|pane| pane.map.picture.is_some());
    Ok(Svg {
        markup,
        slots,
        font_faces,
        lettering,
        has_picture,
        fonts: fonts.database(),
        tree: Default::default(),
    })
}

fn with_text(name: &str, text: String) -> Element {
    let mut element = Element::new(name);
    element.append(Text::new(text));
    element
}
