//! Seeded random problems in Singular's language.

use c2z_field::Random;

pub struct Problems(Random);

impl Problems {
    pub fn new(seed: u64) -> Self {
        Self(Random::new(seed))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.below(bound as u64) as usize
    }

    pub fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    /// Up to `terms` terms, each with a number of factors from `degrees`.
    pub fn polynomial(
        &mut self,
        names: &[&str],
        coefficients: &[&str],
        terms: usize,
        degrees: [usize; 2],
    ) -> String {
        let count = 1 + self.below(terms);
        let term = |_| {
            let mut term = format!("({})", self.pick(coefficients));
            for _ in 0..degrees[0] + self.below(degrees[1] - degrees[0] + 1) {
                term = term + "*" + self.pick(names);
            }
            term
        };
        (0..count).map(term).collect::<Vec<_>>().join("+")
    }

    /// The declaration of `input`: an ideal for rank 0, else a module. Some generators are zero or repeated.
    pub fn generators(
        &mut self,
        rank: usize,
        count: usize,
        mut entry: impl FnMut(&mut Self) -> String,
    ) -> String {
        let mut generators: Vec<String> = Vec::new();
        for _ in 0..count {
            let entries: Vec<_> = (0..rank.max(1))
                .map(|_| if self.below(12) == 0 { "0".into() } else { entry(self) })
                .collect();
            let fresh = if rank == 0 { entries.concat() } else { format!("[{}]", entries.join(",")) };
            let repeated = generators.first().filter(|_| self.below(12) == 0).cloned();
            generators.push(repeated.unwrap_or(fresh));
        }
        format!("{} input = {};\n", if rank == 0 { "ideal" } else { "module" }, generators.join(",\n  "))
    }
}
