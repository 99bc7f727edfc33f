#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| exactify_fuzz::cancel(bytes));
