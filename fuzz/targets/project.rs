//! Kira's two YAML files, with a line `---` between them.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| {
    if let Some((kinematics, families)) = input.split_once("\n---\n") {
        let _ = c2z::ibp::Project::from_yaml(kinematics, families);
    }
});
