//! The values of `--field`, `--vars` and `--order`.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| c2z::fuzzing::flags(input));
