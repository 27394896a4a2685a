//! What ImageJ and OME-TIFF say of an image: the size of its pixels, and its channels.

use tiff::tags::Tag;
use usvg::roxmltree::Node;

use super::Tags;
use crate::input::picture::Calibration;
use crate::input::xml::{self, tag};

/// ImageJ's colours for channels that have no table of their own.
const USUAL_COLOURS: [[u8; 3]; 7] = [
    [255, 0, 0],
    [0, 255, 0],
    [0, 0, 255],
    [255, 255, 255],
    [0, 255, 255],
    [255, 0, 255],
    [255, 255, 0],
];
/// ImageJ's private tags: the lengths of its entries, and those.
const ENTRY_LENGTHS: Tag = Tag::Unknown(50838);
const ENTRIES: Tag = Tag::Unknown(50839);
/// The bytes of a table of colours: 256 reds, 256 greens and 256 blues.
const TABLE: usize = 768;

#[derive(Default)]
pub(super) struct Description {
    pub calibration: Option<Calibration>,
    /// The height of a pixel over its width, if only this tells it.
    pub pixel_aspect: Option<f64>,
    /// The page and the colour of each channel of the first plane.
    pub channels: Vec<(usize, [u8; 3])>,
}

impl Description {
    pub fn of(tags: &mut Tags) -> Self {
        let text = tags.text(Tag::ImageDescription);
        if text.starts_with("ImageJ=") {
            Self::of_imagej(&text, tags)
        } else {
            Self::of_ome(&text).unwrap_or_default()
        }
    }

    fn of_imagej(text: &str, tags: &mut Tags) -> Self {
        let value = |key: &str| {
            text.lines()
                .find_map(|line| line.strip_prefix(key)?.strip_prefix('='))
        };
        let per_unit = tags.fraction(Tag::XResolution);
        let pixel = value("unit").and_then(metres).zip(per_unit);
        let count = value("channels").and_then(|count| count.trim().parse().ok());
        let tables = colour_tables(tags);
        let colour = |channel: usize| {
            tables
                .get(channel)
                .copied()
                .unwrap_or(USUAL_COLOURS[channel])
        };
        Self {
            calibration: pixel
                .and_then(|(unit, per_unit)| Calibration::new(unit / per_unit, "ImageJ")),
            pixel_aspect: None,
            channels: (0..USUAL_COLOURS.len().min(count.unwrap_or(1)))
                .map(|channel| (channel, colour(channel)))
                .collect(),
        }
    }

    fn of_ome(text: &str) -> Option<Self> {
        let document = xml::parse(text).ok()?;
        let pixels = document.descendants().find(|&node| tag(node) == "Pixels")?;
        let number = |node: Node, name: &str| node.attribute(name)?.trim().parse::<f64>().ok();
        let side = |axis: &str| {
            let unit = pixels.attribute(format!("PhysicalSize{axis}Unit").as_str());
            Some(number(pixels, &format!("PhysicalSize{axis}"))? * metres(unit.unwrap_or("µm"))?)
        };

        // Pages run through the dimensions that come before the channels first.
        let order = pixels.attribute("DimensionOrder").unwrap_or("XYCZT");
        let before = order.chars().skip(2).take_while(|&axis| axis != 'C');
        let stride: f64 = before
            .map(|axis| number(pixels, &format!("Size{axis}")).unwrap_or(1.0))
            .product();
        let mut channels = Vec::new();
        let listed = pixels.children().filter(|&node| tag(node) == "Channel");
        for (channel, usual) in listed.zip(USUAL_COLOURS) {
            // The default, white, would add all channels up to one grey.
            let given = number(channel, "Color").map(|rgba| (rgba as i64 as u32).to_be_bytes());
            let colour = given.map(|[red, green, blue, _]| [red, green, blue]);
            let colour = colour.filter(|&colour| colour != [255; 3]).unwrap_or(usual);
            channels.push((channels.len().saturating_mul(stride as usize), colour));
        }
        Some(Self {
            calibration: side("X").and_then(|metres| Calibration::new(metres, "OME")),
            pixel_aspect: side("X")
                .zip(side("Y"))
                .map(|(width, height)| height / width),
            channels,
        })
    }
}

/// Inches are left out, since ImageJ takes a scan's print resolution for them.
fn metres(unit: &str) -> Option<f64> {
    Some(match unit.trim().to_lowercase().as_str() {
        "m" | "meter" => 1.0,
        "cm" => 1e-2,
        "mm" => 1e-3,
        "um" | "µm" | "μm" | "\\u00b5m" | "\u{fffd}m" | "micron" | "microns" | "micrometer" => {
            1e-6
        }
        "nm" | "nanometer" => 1e-9,
        "å" | "\\u00c5" | "angstrom" => 1e-10,
        "pm" => 1e-12,
        _ => return None,
    })
}

/// The brightest colour of each channel's table.
fn colour_tables(tags: &mut Tags) -> Vec<[u8; 3]> {
    let bytes: Vec<u8> = tags
        .numbers(ENTRIES)
        .iter()
        .map(|&byte| byte as u8)
        .collect();
    let lengths = tags.numbers(ENTRY_LENGTHS);
    let header_length = lengths.first().map_or(0, |&length| length as usize);
    let Some((header, mut rest)) = bytes.split_at_checked(header_length) else {
        return Vec::new();
    };

    // After its magic number, the header has the kind and the count of each run of entries.
    let is_big_endian = header.starts_with(b"IJIJ");
    let mut lengths = lengths.iter().skip(1);
    let mut colours = Vec::new();
    for &[kind, count] in header
        .get(4..)
        .unwrap_or_default()
        .as_chunks::<4>()
        .0
        .as_chunks::<2>()
        .0
    {
        let count = if is_big_endian {
            u32::from_be_bytes(count)
        } else {
            u32::from_le_bytes(count)
        };
        for &length in lengths.by_ref().take(count as usize) {
            let Some((entry, after)) = rest.split_at_checked(length as usize) else {
                return colours;
            };
            rest = after;
            if [b"luts", b"stul"].contains(&&kind) && entry.len() == TABLE {
                colours.push([entry[255], entry[511], entry[767]]);
            }
        }
    }
    colours
}
