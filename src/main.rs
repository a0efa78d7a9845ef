//! The c2z program.

fn main() {}
