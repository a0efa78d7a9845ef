//! The masters that a choice of basis prefers to those that were found.
//!
//! A basis factorises if no denominator mixes d with an invariant. The search follows A. V. and V. A. Smirnov
//! (arXiv:2002.08042) and J. Usovitsch (arXiv:2002.08173): where the rule of an integral has a mixed denominator at some
//! master, that integral is a better master. It works on maximal cuts, at two sets of numbers for the invariants. A
//! factor is mixed if it differs between the two.

use std::collections::BTreeSet;

use c2z_field::{Field, Random};
use c2z_rational::{Rational, Rationals};
use rayon::prelude::*;

use crate::Basis;
use crate::attempt::Attempt;
use crate::integral::{IntegralKey, Sector, Target};
use crate::learn::{LearnError, first_independent, on_maximal_cut};
use crate::linear::{self, Matrix};
use crate::preferred::Master;
use crate::scalars::{Arithmetic, Exact, Point, Scalar};
use crate::solve::{Settings, solve};
use crate::tuning::FACTORISING_LEVEL;

/// Kira's ordering that prefers dots.
const DOTS: u8 = 2;

/// From the lowest sector up.
pub(super) fn chosen_masters(attempt: &mut Attempt<'_>) -> Result<Vec<IntegralKey>, LearnError> {
    let ordering = attempt.options.ordering.or((attempt.options.basis == Basis::Dots).then_some(DOTS));
    if ordering.is_none() && attempt.options.basis != Basis::Factorised {
        return Ok(Vec::new());
    }
    let mut sectors = Vec::from_iter(
        attempt.masters.of_sectors.all().map(|master| master.sector()).collect::<BTreeSet<_>>(),
    );
    // Kira's earlier families are simpler, and its first four orderings go by the number of a sector alone.
    sectors.sort_by_key(|sector| {
        ordering.map(|ordering| (sector.family, if ordering > 4 { sector.size } else { 0 }, sector.mask))
    });
    let chosen: Result<Vec<_>, _> = match ordering {
        Some(ordering) => {
            let (numeric, seed) = (attempt.at_a_fresh_point(), attempt.random.word());
            let masters = &attempt.masters.of_sectors;
            sectors
                .par_iter()
                .map(|&sector| first_independent(&numeric, masters, sector, ordering, &mut Random::new(seed)))
                .collect()
        }
        None => sectors.into_iter().map(|sector| factorising(attempt, sector)).collect(),
    };
    Ok(chosen?.concat())
}

fn factorising(attempt: &mut Attempt<'_>, sector: Sector) -> Result<Vec<IntegralKey>, LearnError> {
    attempt.options.control.report("choosing masters that factorise", 0, None)?;
    let (numeric, found) = (attempt.at_a_fresh_point(), attempt.masters.of_sectors.of(sector).to_vec());
    let (keys, stages) = on_maximal_cut(
        &numeric,
        &attempt.masters.of_sectors,
        sector,
        FACTORISING_LEVEL,
        &mut attempt.random,
    )?;
    let (project, field) = (attempt.identities.project, Exact::new(Rationals, ["d"]));
    let alone = |key: &IntegralKey| Target {
        name: project.integral(key),
        terms: Master::Integral(*key).terms(&project.externals.field),
    };
    let targets: Vec<_> = keys.iter().map(alone).collect();
    let mut tables = Vec::new();
    for _ in 0..2 {
        let general = attempt.values.with_free_dimension();
        let free: Vec<_> = (1..general.len()).filter(|&position| general[position].is_none()).collect();
        let numbers: Vec<Rational> =
            free.iter().map(|_| (1000 + attempt.random.below(60_000)).into()).collect();
        let values = general.with(&free, &numbers);
        let recording = attempt.record(&attempt.recorder(&stages, &targets, &[], &values))?;
        let solution = solve(
            &recording.program,
            &Settings { control: attempt.options.control.clone(), ..Settings::default() },
        )?;
        let outputs = solution.functions.elements(&field, 0..recording.program.outputs());
        let row = |terms: &Vec<(u32, u32)>| {
            let mut row = vec![field.zero(); found.len()];
            terms
                .iter()
                .for_each(|&(master, output)| row[master as usize] = outputs[output as usize].clone());
            row
        };
        tables.push(recording.rules.iter().map(row).collect::<Matrix<Exact>>());
    }
    let mut masters = found;
    while let Some((integral, master, better)) = better_basis(&field, &tables) {
        (masters[master], tables) = (keys[integral], better);
    }
    masters.sort_by_key(IntegralKey::weight);
    Ok(masters)
}

/// The first exchange of a master for an integral that lowers the degree of the mixed factors, with the new tables.
fn better_basis(field: &Exact, tables: &[Matrix<Exact>]) -> Option<(usize, usize, Vec<Matrix<Exact>>)> {
    let mixed = |tables: &[Matrix<Exact>]| -> Vec<Vec<u32>> {
        let row = |(a, b): (&Vec<Scalar>, &Vec<Scalar>)| {
            a.iter().zip(b).map(|(a, b)| mixed_degree(field, a, b)).collect()
        };
        tables[0].iter().zip(&tables[1]).map(row).collect()
    };
    let total = |degrees: &[Vec<u32>]| degrees.iter().flatten().sum::<u32>();
    let before = mixed(tables);
    let places = before
        .iter()
        .enumerate()
        .flat_map(|(integral, row)| (0..row.len()).rev().map(move |master| (integral, master)));
    places.filter(|&(integral, master)| before[integral][master] > 0).find_map(|(integral, master)| {
        let after: Vec<_> =
            tables.iter().map(|table| exchanged(field, table, integral, master)).collect::<Option<_>>()?;
        (total(&mixed(&after)) < total(&before)).then_some((integral, master, after))
    })
}

/// The degree of the part of one denominator that the other lacks.
fn mixed_degree(field: &Exact, a: &Scalar, b: &Scalar) -> u32 {
    let symbols = Point::symbolic(field);
    let below = |scalar: &Scalar| {
        scalar.denominator().and_then(|terms| (&symbols).polynomial(terms)).unwrap_or_else(|| field.one())
    };
    let ratio = field.div(&below(a), &below(b)).unwrap_or_else(|| field.one());
    ratio.numerator().map(|(exponents, _)| exponents[0]).max().unwrap_or(0)
}

/// The table in which one of its integrals has taken the place of a master.
fn exchanged(field: &Exact, table: &Matrix<Exact>, integral: usize, master: usize) -> Option<Matrix<Exact>> {
    let inverse = field.inv(&table[integral][master])?;
    let rewritten = |row: &Vec<Scalar>| {
        let (mut row, factor) = (row.clone(), field.mul(&row[master], &inverse));
        linear::add_scaled(field, &mut row, &field.neg(&factor), &table[integral]);
        row[master] = factor;
        row
    };
    Some(table.iter().map(rewritten).collect())
}
