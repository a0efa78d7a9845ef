//! The results that `verify` reads, JSON among them.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| c2z::fuzzing::answer(input));
