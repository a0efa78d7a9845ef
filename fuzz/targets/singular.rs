//! Singular's language.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| c2z::fuzzing::singular(input));
