//! A file of any format: tables, JSON, KML, GPX, GeoPackages and ImageJ's regions.

#![no_main]

use outlabel_fuzz::{figure, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read(&figure(bytes));
});
