//! Macaulay2's language.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| c2z::fuzzing::macaulay2(input));
