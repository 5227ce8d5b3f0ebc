//! Text in any encoding, as a table.
#![no_main]

mod import;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| import::check(bytes));
