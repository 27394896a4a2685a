//! The files of a shapefile.

#![no_main]

use outlabel_fuzz::{figure, read, zipped};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(archive) = zipped(&["a.shp", "a.shx", "a.dbf", "a.prj", "a.cpg"], bytes) {
        read(&figure(&archive));
    }
});
