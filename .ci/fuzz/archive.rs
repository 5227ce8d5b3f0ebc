//! A `.npz` or `.mat` file. Its first inputs are real ones, so the fuzzer need not find their first bytes.
#![no_main]

mod import;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| import::check(bytes));
