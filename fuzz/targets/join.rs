//! A table that is joined to some towns.

#![no_main]

use outlabel::Source;
use outlabel_fuzz::{figure, read};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let towns = figure(b"id,name,lon,lat\n1,Oslo,10.7,59.9\n2,Moss,10.6,59.4");
    read(&towns.join(Source::memory("table", bytes)));
});
