//! A PNG or a JPEG with nothing but its pixels and their colour space. The rest may name a patient
//! or a place, or hold a preview from before a crop.

const PNG_CHUNKS: [&[u8; 4]; 10] = [
    b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND", b"gAMA", b"cHRM", b"sRGB", b"iCCP", b"cICP",
];

/// `None` if its chunks do not follow one another up to the last.
pub(super) fn bare_png(file: &[u8]) -> Option<Vec<u8>> {
    let (signature, mut rest) = file.split_at_checked(8)?;
    let mut bare = Vec::with_capacity(file.len());
    bare.extend_from_slice(signature);
    loop {
        let length = u32::from_be_bytes(*rest.first_chunk()?) as usize;
        let (chunk, after) = rest.split_at_checked(length.checked_add(12)?)?;
        let kind = &chunk[4..8];
        if PNG_CHUNKS.iter().any(|kept| *kept == kind) {
            bare.extend_from_slice(chunk);
        }
        if kind == b"IEND" {
            return Some(bare);
        }
        rest = after;
    }
}

/// `None` if its segments do not follow one another up to the last.
pub(super) fn bare_jpeg(file: &[u8]) -> Option<Vec<u8>> {
    const SCAN: u8 = 0xda;
    const END: u8 = 0xd9;
    let (start, mut rest) = file.split_at_checked(2)?;
    let mut bare = Vec::with_capacity(file.len());
    bare.extend_from_slice(start);
    loop {
        let (marker, length) = match *rest {
            [0xff, END, ..] => return Some([&bare, &rest[..2]].concat()),
            [0xff, 0xff, ..] => {
                rest = &rest[1..];
                continue;
            }
            [0xff, marker, high, low, ..] => (marker, usize::from(u16::from_be_bytes([high, low]))),
            _ => return None,
        };
        let contents = rest.get(4..2 + length)?;
        let is_kept = match marker {
            // A longer JFIF header holds a thumbnail.
            0xe0 => contents.starts_with(b"JFIF\0") && length == 16,
            0xe2 => contents.starts_with(b"ICC_PROFILE\0"),
            0xee => contents.starts_with(b"Adobe"),
            0xe1..=0xef | 0xfe => false,
            _ => true,
        };
        // The coded pixels of a scan run on to the next marker that is no restart.
        let mut end = 2 + length;
        if marker == SCAN {
            let is_marker = |pair: &[u8]| pair[0] == 0xff && !matches!(pair[1], 0 | 0xd0..=0xd7);
            end += rest[end..].windows(2).position(is_marker)?;
        }
        if is_kept {
            bare.extend_from_slice(&rest[..end]);
        }
        rest = &rest[end..];
    }
}
