//! An SVG with its parts, and as it is embedded once it is cropped.

#![no_main]

use outlabel_fuzz::figure;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    _ = figure(bytes).top(1).bbox([0.0, 0.0, 90.0, 70.0]).draw();
});
