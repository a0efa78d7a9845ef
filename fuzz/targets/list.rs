//! Plain, Mathematica and msolve lists.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| c2z::fuzzing::list(input));
