//! The questions of the sweep, as c2z and Singular are asked them.

/// A list of polynomials or vectors that Singular makes from `input`, by the name that it has there.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Input,
    /// The first and the second half of the generators.
    Front,
    Back,
    /// Combinations of the generators.
    Members,
    /// Vectors that are most likely no members.
    Strangers,
    /// The first two variables.
    Divisors,
}

impl Part {
    pub const ALL: [Self; 6] =
        [Self::Input, Self::Front, Self::Back, Self::Members, Self::Strangers, Self::Divisors];

    pub fn name(self) -> &'static str {
        ["input", "front", "back", "members", "strangers", "divisors"][self as usize]
    }
}

/// Declares every [`Part`].
pub const PARTS: &str = "
    short = 0;
    int howMany = ncols(input); int inFront = (howMany + 1) div 2;
    def front = input; def back = input; def members = input; def strangers = input;
    front = input[1..inFront];
    back = input[(howMany - (howMany + 1) div 2 + 1)..howMany];
    members = (var(1) + 2) * input[1] + var(nvars(basering))^2 * input[howMany], input[inFront] - 3 * var(1) * input[howMany];
    strangers = members[1] + var(1)^3 * leadmonom(input[1][1]) * lead(input[1]), lead(input[howMany]) * var(nvars(basering))^4;
    ideal divisors = var(1), var(1 + (nvars(basering) > 1));
    proc irredundant(def found) {
      if (homog(found)) { return(minbase(found)); }
      def others = found;
      for (int place = ncols(found); place >= 1; place--) {
        others = found; others[place] = 0;
        if (size(reduce(found[place], std(others), 1)) == 0) { found = others; }
      }
      return(found);
    }";

pub struct Job {
    pub name: &'static str,
    /// The command of c2z and its flags. `FIRST` stands for the name of the first variable.
    pub command: &'static [&'static str],
    pub files: &'static [Part],
    /// Singular's ways to the same answer. Those of the operations leave redundant generators, which c2z does not.
    pub methods: &'static [&'static str],
}

const fn job(
    name: &'static str,
    command: &'static [&'static str],
    files: &'static [Part],
    methods: &'static [&'static str],
) -> Job {
    Job { name, command, files, methods }
}

use Part::{Back, Divisors, Front, Input, Members, Strangers};

pub const JOBS: [Job; 11] = [
    job("gb", &["gb"], &[Input], &["std(input)", "slimgb(input)", "groebner(input)", "stdfglm(input)"]),
    job("raw", &["syz", "--no-prune"], &[Input], &["syz(input)", "syz(input, \"slimgb\")"]),
    job("syz", &["syz"], &[Input], &["irredundant(syz(input))", "irredundant(syz(input, \"slimgb\"))"]),
    job("trim", &["trim"], &[Input], &["irredundant(input)"]),
    job("lift", &["lift"], &[Input, Members], &["lift(input, members)"]),
    job("reduce", &["reduce"], &[Input, Strangers], &["reduce(strangers, groebner(input))"]),
    job("intersect", &["intersect"], &[Front, Back], &["intersect(front, back)"]),
    job("quotient", &["quotient"], &[Input, Divisors], &["quotient(input, divisors)"]),
    job("saturate", &["saturate"], &[Input, Divisors], &["sat(input, divisors)"]),
    job("modulo", &["modulo"], &[Front, Back], &["modulo(front, back)"]),
    job("eliminate", &["eliminate", "--drop", "FIRST"], &[Input], &["eliminate(input, var(1))"]),
];
