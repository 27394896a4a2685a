//! The files of an Excel workbook.

#![no_main]

use outlabel_fuzz::{figure, read, zipped};

const NAMES: [&str; 5] = [
    "xl/worksheets/sheet1.xml",
    "xl/styles.xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "_rels/.rels",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(archive) = zipped(&NAMES, bytes) {
        read(&figure(&archive));
    }
});
