//! The coordinate systems and datums that are known by a code or a name.

use std::io::Read;
use std::sync::LazyLock;

/// Lines of a key, a tab and PROJ parameters, each after a newline.
static TABLE: LazyLock<String> = LazyLock::new(|| {
    let mut text = String::new();
    _ = flate2::read::GzDecoder::new(&include_bytes!("systems.tsv.gz")[..])
        .read_to_string(&mut text);
    text
});

pub(super) fn looked_up(key: &str) -> Option<&'static str> {
    TABLE.split_once(&format!("\n{key}\t"))?.1.lines().next()
}
