//! Each command's answer goes back in, for every kind of field and of order, for ideals, modules and quotient
//! rings, with and without a grading. The judges are the reader's plain arithmetic and Buchberger's algorithm.
//!
//! All goes through the program, which has every field compiled already. `C2Z_CASES` asks for more seeds.

#![cfg(feature = "cli")]

#[allow(dead_code, reason = "the hunt uses the rest")]
#[path = "../hunt/draw.rs"]
mod draw;
#[allow(dead_code, reason = "the hunt uses the rest")]
#[path = "../hunt/problem.rs"]
mod problem;
#[allow(dead_code, reason = "the tests of the program use the rest")]
#[path = "../cli/program.rs"]
mod program;

use std::io::Write;

use serde_json::Value;

use draw::{Dice, FieldKind, Grading, Kind, OrderKind, Shape};
use problem::{Problem, entry, list};

/// The entries of a vector, as text. A polynomial has one.
type Entries = Vec<String>;

fn entries_of(json: &Value) -> Vec<Entries> {
    let text = |item: &Value| item.as_str().unwrap().to_owned();
    let entries =
        |item: &Value| item.as_array().map_or_else(|| vec![text(item)], |all| all.iter().map(text).collect());
    json.as_array().unwrap().iter().map(entries).collect()
}

fn bracketed(entries: &Entries) -> String {
    format!("[{}]", entries.join(", "))
}

struct Trip {
    problem: Problem,
    generators: Vec<Entries>,
}

impl Trip {
    fn new(problem: Problem) -> Self {
        let entries = |vector: &problem::Vector| (0..problem.rows()).map(|row| entry(vector, row)).collect();
        Self { generators: problem.generators.iter().map(entries).collect(), problem }
    }

    /// A list of elements like the generators.
    fn declaration(&self, vectors: &[Entries]) -> String {
        let element = |entries: &Entries| {
            if self.problem.rank.is_some() { bracketed(entries) } else { entries.concat() }
        };
        format!("{} given = {};\n", self.problem.kind(), list(vectors.iter().map(element)))
    }

    /// The answer of a command on `vectors`, in the problem's ring.
    #[track_caller]
    fn run(&self, command: &str, vectors: &[Entries], second_file: Option<&str>) -> Value {
        let mut c2z = program::c2z();
        c2z.args(command.split_whitespace()).args(["-", "--format=json", "--threads=1"]);
        // Clearing huge pages would take most of so short a run.
        c2z.env("MIMALLOC_ALLOW_THP", "0");
        let mut file = tempfile::NamedTempFile::new().unwrap();
        if let Some(text) = second_file {
            file.write_all(text.as_bytes()).unwrap();
            c2z.arg(file.path());
        }
        program::feed(&mut c2z, self.problem.ring() + &self.declaration(vectors)).json()
    }

    /// Two lists generate one module exactly if these are equal.
    fn reference_basis(&self, vectors: &[Entries]) -> Vec<Entries> {
        entries_of(&self.run("gb --algorithm buchberger", vectors, None)["basis"])
    }

    /// The generators times `factors`, less `target`, for the reader to multiply out.
    fn difference(&self, factors: &Entries, target: Option<&Entries>) -> Entries {
        let row = |row: usize| {
            let products = factors.iter().zip(&self.generators).map(|(f, g)| format!("({f})*({})", g[row]));
            let target = target.map_or("0", |target| &target[row]);
            format!("{}-({target})", products.collect::<Vec<_>>().join("+"))
        };
        (0..self.problem.rows()).map(row).collect()
    }

    fn are_zero(&self, vectors: &[Entries]) -> bool {
        vectors.is_empty() || self.reference_basis(vectors).is_empty()
    }

    fn gb(&self, basis: &[Entries]) {
        assert_eq!(entries_of(&self.run("gb", &self.generators, None)["basis"]), basis);
    }

    fn syz_and_verify(&self, algorithm: &str) {
        let answer = self.run(&format!("syz --algorithm {algorithm}"), &self.generators, None);
        let syzygies = entries_of(&answer["syzygies"]);
        let products: Vec<_> = syzygies.iter().map(|syzygy| self.difference(syzygy, None)).collect();
        assert!(self.are_zero(&products), "{syzygies:?}");

        let verdict = |vectors: &[Entries]| {
            let result = format!("module syzygies = {};", list(vectors.iter().map(bracketed)));
            let json = self.run("verify", &self.generators, Some(&result));
            ["syzygies", "complete", "irredundant"].map(|question| json[question] == true)
        };
        assert_eq!(verdict(&syzygies), [true; 3], "{syzygies:?}");
        // With the second in place of the first, one is missing and one is there twice.
        if let [_, second, ..] = &syzygies[..] {
            let spoilt = [std::slice::from_ref(second), &syzygies[1..]].concat();
            assert_eq!(verdict(&spoilt), [true, false, false], "{spoilt:?}");
        }
    }

    fn trim(&self, basis: &[Entries]) {
        let positions = self.run("trim", &self.generators, None)["kept"].take();
        let generator = |position: &Value| self.generators[position.as_u64().unwrap() as usize - 1].clone();
        let kept: Vec<_> = positions.as_array().unwrap().iter().map(generator).collect();
        assert_eq!(self.reference_basis(&kept), basis, "kept {positions}");
        // Each further vector would cost a run, and the hunt tries them all.
        if let Some((_, others)) = kept.split_last() {
            assert_ne!(self.reference_basis(others), basis, "kept {positions}");
        }
    }

    /// The elements of the basis give members whose cofactors do not show. Each is lifted alone, since one
    /// target can complete the basis that another would leave short.
    fn lift(&self, basis: &[Entries]) {
        let lift = |target: &Entries| {
            self.run("lift", &self.generators, Some(&self.declaration(std::slice::from_ref(target))))
        };
        let difference = |member: &Entries| {
            let answer = lift(member);
            assert_eq!(answer["members"][0], true, "{member:?}");
            self.difference(&entries_of(&answer["cofactors"])[0], Some(member))
        };
        let plus_generator = |element: &Entries| {
            element.iter().zip(&self.generators[0]).map(|(a, b)| format!("({a})+({b})")).collect()
        };
        let members = basis.last().cloned().into_iter().chain(basis.first().map(plus_generator));
        let differences: Vec<_> = members.map(|member| difference(&member)).collect();
        assert!(self.are_zero(&differences), "{differences:?}");

        let other = vec!["x".to_owned(); self.problem.rows()];
        let is_member = self.reference_basis(&[basis, std::slice::from_ref(&other)].concat()) == basis;
        assert_eq!(lift(&other)["members"][0], is_member);
    }
}

/// Every order, with an ideal, a module and either in a quotient ring, with a grading and without.
fn kinds(field: FieldKind, dice: &mut Dice) -> Vec<Kind> {
    let mut kinds = Vec::new();
    for order in OrderKind::ALL {
        for (is_module, is_quotient) in [(false, false), (true, false), (dice.one_in(2), true)] {
            for grading in [dice.pick(&[Grading::Standard, Grading::Weighted]), Grading::Ungraded] {
                let room = field.room().min(1);
                kinds.push(Kind {
                    field,
                    order,
                    grading,
                    shape: Shape::General,
                    is_module,
                    is_quotient,
                    room,
                });
            }
        }
    }
    kinds
}

fn round_trips(field: FieldKind) {
    let cases = std::env::var("C2Z_CASES").map_or(1, |cases| cases.parse().unwrap());
    for seed in 0..cases {
        let dice = &mut Dice::new(seed, field as u64);
        for kind in kinds(field, dice) {
            let trip = Trip::new(draw::problem(dice, kind));
            // A failed or endless run shows its input.
            println!("{}", trip.problem.text());
            let basis = trip.reference_basis(&trip.generators);
            trip.gb(&basis);
            trip.syz_and_verify(dice.pick(&["auto", "auto", "auto", "matrix", "c2z", "mmt"]));
            trip.trim(&basis);
            trip.lift(&basis);
        }
    }
}

macro_rules! for_each_field {
    ($($name:ident: $field:ident),+) => {$(
        #[test]
        fn $name() {
            round_trips(FieldKind::$field);
        }
    )+};
}

for_each_field!(
    small_primes: SmallPrime,
    large_primes: LargePrime,
    huge_primes: HugePrime,
    rationals: Rationals,
    galois_fields: Galois,
    number_fields: NumberField,
    parameters_over_the_rationals: ParametersOverRationals,
    parameters_over_primes: ParametersOverPrime
);
