//! The inputs of Chen, Liu, Xie, Zhang and Zhou, with the counts that their paper reports.

use c2z::{Field, GrevLex, Ring, Vector};

pub struct Input {
    pub name: &'static str,
    text: &'static str,
    /// The paper's n₁, its own count.
    pub paper: usize,
}

macro_rules! inputs {
    ($($name:literal $paper:literal),+) => {
        [$(Input {
            name: $name,
            text: include_str!(concat!("../../examples/paper/", $name, ".sing")),
            paper: $paper,
        }),+]
    };
}

/// The warm-up, the table over Q, the table over Q(a), and the module of the two-loop diagram.
pub const INPUTS: &[Input] = &inputs!(
    "warmup" 3, "I1" 5, "I2" 6, "I3" 3, "I4" 7, "I5" 6, "I6" 2, "I7" 8, "I8" 11, "I9" 6,
    "Ia1" 6, "Ia2" 7, "Ia3" 4, "Ia4" 3, "Ia5" 8, "Ia6" 4, "two-loop/module" 64
);

impl Input {
    /// Whether the field must have an element called `a`.
    pub fn has_parameter(&self) -> bool {
        self.text.contains("(0,a)")
    }

    pub fn over<F: Field>(&self, field: F) -> (Ring<F>, Vec<Vector<F>>) {
        let between = |start, end| {
            let rest = self.text.split_once(start).and_then(|(_, rest)| rest.split_once(end));
            rest.expect("the files share one layout").0
        };
        let ring = Ring::new(field, between(", (", ')').split(','), GrevLex).expect("the names differ");
        let generators = ring.parse_list(between("input =", ';')).expect("the file holds a list");
        (ring, generators)
    }
}
