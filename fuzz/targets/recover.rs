#![no_main]

#[allow(dead_code, reason = "each target runs one half")]
#[path = "../../tests/suite/fuzzing.rs"]
mod fuzzing;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| fuzzing::recover(bytes));
