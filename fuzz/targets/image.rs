//! A TIFF, PNG or JPEG, as a mask and as a cropped picture.

#![no_main]

use outlabel::Source;
use outlabel_fuzz::{figure, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    read(&figure(bytes));
    let over = figure(b"name,x,y\nA,2,2").image(Source::memory("image", bytes));
    read(&over.bbox([1.0, 1.0, 5.0, 5.0]));
});
