//! What the targets share. Each may end in a figure or an error, and never in a panic.

use std::io::{Cursor, Write};

use outlabel::{Figure, Source};

/// In the input of a target that needs several files, this stands between them.
const BOUNDARY: &[u8] = b"\n-- next file --\n";

pub fn figure(bytes: &[u8]) -> Figure {
    Figure::new(Source::memory("input", bytes))
        .base("none")
        .no_system_fonts(true)
}

/// Reads and projects a figure, which leaves out the slow placing of labels.
pub fn read(figure: &Figure) {
    _ = figure.inspect();
}

pub fn files(mut bytes: &[u8]) -> Vec<&[u8]> {
    let mut files = Vec::new();
    while let Some(end) = bytes
        .windows(BOUNDARY.len())
        .position(|window| window == BOUNDARY)
    {
        files.push(&bytes[..end]);
        bytes = &bytes[end + BOUNDARY.len()..];
    }
    files.push(bytes);
    files
}

/// The files in an input, under these names. A changed archive would only fail its checksums.
pub fn zipped(names: &[&str], bytes: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let options =
        zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, file) in names
        .iter()
        .zip(files(bytes))
        .filter(|(_, file)| !file.is_empty())
    {
        archive.start_file(*name, options)?;
        archive.write_all(file)?;
    }
    Ok(archive.finish()?.into_inner())
}
