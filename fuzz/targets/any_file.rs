//! Decoding, and telling the language.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| c2z::fuzzing::any_file(input));
