//! Recording the learnt elimination as a straight-line program, whose inputs are `d` and the invariants and
//! whose outputs are the coefficients of the table.

mod basis;
mod factor;
mod stages;
mod tracer;

use basis::Basis;
use c2z_field::Random;
use c2z_rational::Rational;
use rustc_hash::FxHashMap;
use stages::{RowSum, Solved, solve_stage};
use tracer::{Traced, Tracer};

use super::identities::{Expander, Identities};
use super::integral::Key;
use super::learn::Stage;
use super::scalars::{Arithmetic, Point, Scalar, unlucky};
use super::solve::Program;
use crate::control::Control;
use crate::ibp::trace::trace;
use crate::{Error, Result};

/// The position of a master in [`Record::masters`], and the output that is its coefficient.
pub(super) type Term = (u32, u32);

pub(super) struct Record {
    pub program: Program,
    pub outputs: usize,
    pub targets: Vec<Key>,
    /// The masters that occur, simplest first.
    pub masters: Vec<Key>,
    /// For each target its terms, the most complex master first.
    pub rules: Vec<Vec<Term>>,
}

/// What is to be recorded.
pub(super) struct Job<'a> {
    pub identities: &'a Identities<'a>,
    /// From the top down. The last one relates the masters of the others.
    pub stages: &'a [Stage],
    pub targets: &'a [Key],
    pub preferred: &'a [Key],
    /// The value of each symbol that has one.
    pub values: &'a [Option<Rational>],
}

/// The masters that are left when the preferred ones have taken their places, and each target in them.
struct Rows {
    basis: Vec<Key>,
    targets: Vec<factor::Sparse>,
}

impl Job<'_> {
    pub fn record(&self, random: &mut Random, control: &Control) -> Result<Record> {
        let point = Point::random_wide(self.values.len(), random);
        let mut expander =
            Expander::new(self.identities, Tracer::new(self.values, &point).ok_or_else(unlucky)?);
        let Rows { basis, targets } = self.rows(&mut expander, control)?;

        let mut used: Vec<_> = targets.iter().flatten().map(|&(master, _)| master).collect();
        used.sort_unstable();
        used.dedup();
        used.sort_by_key(|&master| basis[master as usize].weight());
        let positions: FxHashMap<u32, u32> = used.iter().copied().zip(0..).collect();
        let (mut outputs, mut known) = (Vec::new(), FxHashMap::default());
        let mut rules = Vec::new();
        for mut row in targets {
            row.sort_by_key(|(master, _)| std::cmp::Reverse(positions[master]));
            let terms = row.into_iter().map(|(master, coefficient)| {
                let output = known.entry(coefficient.value).or_insert_with(|| {
                    outputs.push(coefficient.value);
                    outputs.len() as u32 - 1
                });
                (positions[&master], *output)
            });
            rules.push(terms.collect());
        }
        let masters = used.into_iter().map(|master| basis[master as usize]).collect();
        trace!(1, "outputs {}", outputs.len());
        let program = expander.arithmetic.builder.finish(&outputs)?;
        Ok(Record { program, outputs: outputs.len(), targets: self.targets.to_vec(), masters, rules })
    }

    fn rows(&self, expander: &mut Expander<'_, Tracer>, control: &Control) -> Result<Rows> {
        let (relations, stages) = self.stages.split_last().ok_or_else(unlucky)?;
        let found = &relations.masters;
        let sum = &mut RowSum::new(found.len() + self.preferred.len());
        let units = found.iter().zip(0..).map(|(key, master)| (*key, vec![(master, Traced::ONE)])).collect();
        let mut solved = Solved::default();
        let masters = solve_stage(expander, relations, &units, &solved, sum, control)?;
        for (done, stage) in stages.iter().rev().enumerate() {
            control.report("stages recorded", done as u64, Some(stages.len() as u64))?;
            let rows = solve_stage(expander, stage, &masters, &solved, sum, control)?;
            solved.extend(rows);
        }

        let (tracer, zero) = (&mut expander.arithmetic, Vec::new());
        let mut basis = Basis::new(found.len());
        for key in self.preferred {
            let others = basis.prefer(tracer, sum, solved.get(key).unwrap_or(&zero));
            others.map_err(|others| self.dependence(key, &others))?;
        }
        let mut known = Solved::default();
        let mut row = |key: &Key| {
            known
                .entry(*key)
                .or_insert_with(|| basis.apply(tracer, sum, solved.get(key).unwrap_or(&zero)))
                .clone()
        };
        Ok(Rows {
            basis: [found, self.preferred].concat(),
            targets: self.targets.iter().map(&mut row).collect(),
        })
    }

    fn dependence(&self, key: &Key, others: &[usize]) -> Error {
        let name = |key: &Key| self.identities.project.integral(key).to_string();
        let others: Vec<_> = others.iter().map(|&other| name(&self.preferred[other])).collect();
        let at = if self.values.iter().any(Option::is_some) { " at the values that are set" } else { "" };
        Error::Invalid(match &others[..] {
            [] => format!("the preferred master {} is zero{at}", name(key)),
            _ => format!(
                "the preferred masters are dependent{at}: {} reduces to {}",
                name(key),
                others.join(", ")
            ),
        })
    }
}

/// A program for `scalars` with some of their symbols set, or the position of one that has a pole there.
pub(super) fn record_scalars(
    scalars: &[Scalar],
    values: &[Option<Rational>],
    random: &mut Random,
) -> Result<Result<Program, usize>> {
    let mut tracer = Tracer::new(values, &Point::random_wide(values.len(), random)).ok_or_else(unlucky)?;
    let outputs =
        scalars.iter().enumerate().map(|(i, scalar)| tracer.scalar(scalar).map(|x| x.value).ok_or(i));
    match outputs.collect::<Result<Vec<_>, _>>() {
        Ok(outputs) => tracer.builder.finish(&outputs).map(Ok),
        Err(pole) => Ok(Err(pole)),
    }
}
