//! Whatever follows the first bytes of a `.npy` file.
#![no_main]

mod import;

use kgscope::internals::NPY;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| import::check(&[NPY, bytes].concat()));
