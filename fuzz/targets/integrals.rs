//! Lists of integrals.

#![no_main]

use std::sync::LazyLock;

use c2z::ibp::Project;

static PROJECT: LazyLock<Project> = LazyLock::new(|| {
    let (kinematics, families) = include_str!("../seeds/project/box").split_once("\n---\n").unwrap();
    Project::from_yaml(kinematics, families).unwrap()
});

libfuzzer_sys::fuzz_target!(|input: &str| drop(PROJECT.parse_integrals(input)));
