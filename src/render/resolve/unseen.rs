//! Takes out of a drawing's markup all that does not show, so that a figure's file does not give it
//! away: what is invisible, and what lies off the page, past a crop or outside a clip.
//!
//! usvg writes one element for each node, in order, so the tree tells where each element lies.

use std::collections::{HashMap, HashSet};

use base64::Engine;
use usvg::roxmltree::{Document, Node as Element};
use usvg::{Group, ImageKind, Node, Paint, Transform};

use crate::error::{Error, Result};
use crate::geometry::{Rect, Vec2};
use crate::input::{Artwork, Edits, crop_image, edited};

/// How far a mitred corner may reach from its path, in widths of the stroke.
const MITRE: f64 = 4.0;

/// The `markup` of a `tree`, with only what shows in a `window` of it.
pub(super) fn removed(
    markup: &str,
    tree: &usvg::Tree,
    window: Rect,
    id_prefix: &str,
) -> Result<String> {
    let document = Document::parse(markup).map_err(unembeddable)?;
    let root = document.root_element();
    let (definitions, drawn): (Vec<Element>, Vec<Element>) =
        elements(root).partition(|element| element.has_tag_name("defs"));
    let definitions: Vec<Element> = definitions.into_iter().flat_map(elements).collect();

    let mut pruner = Pruner::default();
    pruner.children(tree.root(), &drawn, window)?;
    let by_id: HashMap<&str, Element> = definitions
        .iter()
        .filter_map(|&element| Some((element.attribute("id")?, element)))
        .collect();

    // Design tools crop an image by filling a shape with it.
    for (id, (pattern, window)) in std::mem::take(&mut pruner.patterns) {
        if let Some(&element) = by_id.get(&*format!("{id_prefix}{id}")) {
            pruner.children(pattern, &elements(element).collect::<Vec<_>>(), window)?;
        }
    }
    if pruner.edits.is_empty() {
        return Ok(markup.into());
    }

    // What only the removed elements used goes too.
    let mut used = HashSet::new();
    let mut pending = drawn;
    while let Some(element) = pending.pop() {
        if !pruner.removed.contains(&element.range().start) {
            let fresh = references(element).filter(|&id| used.insert(id));
            pending.extend(fresh.filter_map(|id| by_id.get(id)));
            pending.extend(elements(element));
        }
    }
    let is_used = |definition: &Element| {
        let mut ids = definition
            .descendants()
            .filter_map(|element| element.attribute("id"));
        ids.any(|id| used.contains(id))
    };
    for &unused in definitions.iter().filter(|definition| !is_used(definition)) {
        pruner.remove(unused);
    }
    Ok(edited(markup, pruner.edits))
}

fn unembeddable(why: impl std::fmt::Display) -> Error {
    Error::input(
        format!("a picture cannot be embedded: {why}"),
        "export it again, as plain SVG",
    )
}

fn elements<'a, 'i>(parent: Element<'a, 'i>) -> impl Iterator<Item = Element<'a, 'i>> {
    parent.children().filter(Element::is_element)
}

fn references<'a>(element: Element<'a, '_>) -> impl Iterator<Item = &'a str> {
    element.attributes().flat_map(|attribute| {
        let value = attribute.value();
        let urls = value
            .split("url(#")
            .skip(1)
            .map(|rest| rest.trim_end().trim_end_matches(')'));
        urls.chain(
            value
                .strip_prefix('#')
                .filter(|_| attribute.name() == "href"),
        )
    })
}

fn rect(rect: usvg::Rect) -> Rect {
    Rect {
        min: [rect.left(), rect.top()].map(f64::from),
        max: [rect.right(), rect.bottom()].map(f64::from),
    }
}

fn mapped(area: Rect, by: Transform) -> Rect {
    let [sx, ky, kx, sy, tx, ty] = [by.sx, by.ky, by.kx, by.sy, by.tx, by.ty].map(f64::from);
    Rect::around(
        area.corners()
            .map(|[x, y]| [sx * x + kx * y + tx, ky * x + sy * y + ty]),
    )
}

fn common(a: Rect, b: Rect) -> Option<Rect> {
    a.meets(b).then(|| Rect {
        min: Vec2(a.min).max(b.min).xy(),
        max: Vec2(a.max).min(b.max).xy(),
    })
}

#[derive(Default)]
struct Pruner<'a> {
    edits: Edits,
    /// Where the removed elements start.
    removed: HashSet<usize>,
    /// By their ids: their contents, and the part of those that shows.
    patterns: HashMap<&'a str, (&'a Group, Rect)>,
}

impl<'a> Pruner<'a> {
    fn remove(&mut self, element: Element) {
        self.edits.push((element.range(), String::new()));
        self.removed.insert(element.range().start);
    }

    /// The `window` is in the coordinates of the children. Gives whether any of them shows.
    fn children(&mut self, group: &'a Group, written: &[Element], window: Rect) -> Result<bool> {
        if written.len() != group.children().len() {
            return Err(unembeddable("what shows of it cannot be told"));
        }
        let mut any_shows = false;
        for (node, &element) in group.children().iter().zip(written) {
            let shows = match node {
                Node::Group(inner) => self.group(inner, element, window)?,
                Node::Text(text) => self.group(text.flattened(), element, window)?,
                Node::Path(path) => self.path(path, element, window),
                Node::Image(image) => self.image(image, element, window)?,
            };
            if !shows {
                self.remove(element);
            }
            any_shows |= shows;
        }
        Ok(any_shows)
    }

    fn group(&mut self, group: &'a Group, element: Element, window: Rect) -> Result<bool> {
        let inverse = group
            .transform()
            .invert()
            .filter(|_| group.opacity().get() > 0.0);
        let mut window = inverse.map(|inverse| mapped(window, inverse));
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            let passed = mapped(rect(clip.root().bounding_box()), clip.transform());
            window = window.and_then(|window| common(window, passed));
        }
        for mask in std::iter::successors(group.mask(), |mask| mask.mask()) {
            let passed = rect(mask.root().layer_bounding_box().to_rect());
            window = window
                .and_then(|window| common(common(window, passed)?, rect(mask.rect().to_rect())));
        }
        let Some(mut window) = window else {
            return Ok(false);
        };

        // A filter moves or blurs its input, at most across the rim that its region adds.
        let contents = rect(group.bounding_box());
        let regions = group
            .filters()
            .iter()
            .map(|filter| rect(filter.rect().to_rect()));
        let region = regions.reduce(Rect::join);
        if let Some(region) = region {
            if !region.meets(window) {
                return Ok(false);
            }
            window = window.grown((region.longer_side() - contents.longer_side()).abs());
        }
        let written: Vec<Element> = elements(element).collect();
        Ok(self.children(group, &written, window)? || region.is_some())
    }

    fn path(&mut self, path: &'a usvg::Path, element: Element, window: Rect) -> bool {
        let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0);
        let stroke = path.stroke().filter(|stroke| stroke.opacity().get() > 0.0);
        let reach = stroke.map_or(0.0, |stroke| MITRE * f64::from(stroke.width().get()));
        let seen = common(rect(path.bounding_box()).grown(reach), window);
        let is_painted = path.is_visible() && (fill.is_some() || stroke.is_some());
        let Some(seen) = seen.filter(|_| is_painted) else {
            return false;
        };
        for paint in [fill.map(usvg::Fill::paint), stroke.map(usvg::Stroke::paint)] {
            if let Some(Paint::Pattern(pattern)) = paint {
                self.note_pattern(pattern, seen);
            }
        }

        // All letters of a line are one path, and a crop may pass between them.
        let window = window.grown(reach);
        let data = element.attribute_node("d");
        if let Some(data) = data.filter(|_| !window.encloses(rect(path.bounding_box()))) {
            let subpaths = data.value().split('M').skip(1);
            let shown: Vec<&str> = subpaths
                .filter(|subpath| bounds(subpath).meets(window))
                .collect();
            if shown.is_empty() {
                return false;
            }
            self.edits
                .push((data.range(), format!("d=\"M{}\"", shown.join("M"))));
        }
        true
    }

    fn note_pattern(&mut self, pattern: &'a usvg::Pattern, seen: Rect) {
        let tile = rect(pattern.rect().to_rect());
        let in_tile = pattern
            .transform()
            .invert()
            .map(|inverse| mapped(seen, inverse));
        let once = in_tile.filter(|&seen| tile.grown(0.01 * tile.longer_side()).encloses(seen));
        let window = match once {
            Some(seen) => seen.moved(tile.min.map(|v| -v)),
            None => Rect::new([0.0; 2], tile.size()),
        };
        let (_, known) = self
            .patterns
            .entry(pattern.id())
            .or_insert((pattern.root(), window));
        *known = known.join(window);
    }

    fn image(&mut self, image: &usvg::Image, element: Element, window: Rect) -> Result<bool> {
        let size = [image.size().width(), image.size().height()].map(f64::from);
        let whole = Rect::new([0.0; 2], size);
        if !image.is_visible() || !whole.meets(window) {
            return Ok(false);
        }
        let (ImageKind::PNG(file) | ImageKind::JPEG(file)) = image.kind() else {
            return Ok(true);
        };
        if window.grown(1.0).encloses(whole) {
            return Ok(true);
        }
        if let Some((Artwork::Raster(media_type, file), covered)) = crop_image(file, size, window)?
        {
            let [x, y] = covered.min;
            let [width, height] = covered.size();
            let data = base64::engine::general_purpose::STANDARD.encode(&**file);
            let rendering = element.attribute("image-rendering").unwrap_or("auto");
            let cropped = format!(
                "<image x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
                 image-rendering=\"{rendering}\" xlink:href=\"data:{media_type};base64,{data}\"/>"
            );
            self.edits.push((element.range(), cropped));
        }
        Ok(true)
    }
}

/// The box around the points of a subpath, which usvg writes as absolute pairs between spaces.
fn bounds(subpath: &str) -> Rect {
    let numbers: Vec<f64> = subpath
        .split(' ')
        .filter_map(|word| word.parse().ok())
        .collect();
    Rect::around(numbers.as_chunks::<2>().0.iter().copied())
}
