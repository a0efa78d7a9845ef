//! The last stage, and the one way out.
//!
//! Each answer passes a check of [`c2z_check`], which shares no code with what computed it. Only then are the
//! grounds of its claims turned into the words `proved` and `probable`.

use std::collections::BTreeMap;

use c2z_algebra::monomial_index::MonomialIndex;
use c2z_algebra::{Algebra, Component, parallel};
use c2z_check::Checker;
use c2z_engine::Numerator;
use malachite::Integer;

use crate::ground::Ground;
use crate::ideal::{ReducedBasis, cofactors_exactly};
use crate::normalise::{Quotient, multiples};
use crate::resolution::{Maps, Numbers, Presentation};
use crate::syzygy::Candidate;
use crate::{
    Algorithm, Basis, BettiTable, Certainty, Completeness, Error, Field, GroebnerBasis, HilbertSeries,
    Options, RawSyzygies, Resolution, Result, Syzygies, Trimmed, Vector, Vectors, Verdict,
};

/// That an answer has passed its check. Nothing else makes a [`Certainty`].
struct Evidence(());

impl Evidence {
    /// `claim` says what was checked.
    fn from_check(passed: bool, claim: &str) -> Result<Self> {
        let failure = || {
            format!("the answer is withheld, since it failed the check that {claim}; this is a fault in c2z")
        };
        if passed { Ok(Self(())) } else { Err(Error::CheckFailed(failure())) }
    }

    fn certainty(&self, ground: Ground) -> Certainty {
        match ground {
            Ground::Exact => Certainty::Proved,
            Ground::Images => Certainty::Probable,
        }
    }
}

fn checker<'a, F: Field>(algebra: &'a Algebra<F>, options: &'a Options) -> Checker<'a, F> {
    Checker { algebra, seed: options.seed, control: &options.control }
}

fn borrowed<'a, F: Field>(vectors: impl IntoIterator<Item = &'a Vector<F>>) -> Vec<&'a Vector<F>> {
    vectors.into_iter().collect()
}

fn are_syzygies<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    vectors: &[Vector<F>],
    options: &Options,
) -> Result<Evidence> {
    let [relations, generators, vectors] = [&quotient.relations, generators, vectors].map(borrowed);
    let passed =
        checker(quotient.algebra, options).identities_hold(&relations, &generators, &vectors, &[])?;
    Evidence::from_check(passed, "each vector is a syzygy")
}

pub(crate) fn syzygies<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    candidate: Candidate<F>,
    options: &Options,
) -> Result<Syzygies<F>> {
    let Candidate { vectors, complete, truncated, irredundant, lower_bound, mut statistics, .. } = candidate;
    let evidence = are_syzygies(quotient, generators, &vectors, options)?;
    Evidence::from_check(lower_bound <= vectors.len() || truncated, "there are enough syzygies")?;
    statistics.syzygies_after_pruning = vectors.len() as u64;
    Ok(Syzygies {
        vectors,
        lower_bound,
        complete: match evidence.certainty(complete) {
            _ if truncated => Completeness::Truncated,
            Certainty::Proved => Completeness::Proved,
            _ => Completeness::Probable,
        },
        irredundant: irredundant.map_or(Certainty::Unchecked, |ground| evidence.certainty(ground)),
        algorithm: if options.algorithm == Algorithm::Auto { Algorithm::Matrix } else { options.algorithm },
        statistics,
    })
}

pub(crate) fn raw_syzygies<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    raw: RawSyzygies<F>,
    options: &Options,
) -> Result<RawSyzygies<F>> {
    are_syzygies(quotient, generators, &raw.vectors, options).map(|_| raw)
}

pub(crate) fn groebner_basis<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    basis: ReducedBasis<F>,
    options: &Options,
) -> Result<GroebnerBasis<F>> {
    if basis.truncated {
        // Nothing need reduce to zero, but the elements must lie in the module.
        let zeros = multiples(algebra, &basis.relations, generators);
        let inputs = borrowed(generators.iter().chain(&zeros).chain(&basis.vectors));
        let passed = last_are_members_at_image(algebra, inputs, basis.vectors.len(), options)?;
        let evidence = Evidence::from_check(passed, "the generators generate its elements")?;
        return Ok(GroebnerBasis {
            certainty: evidence.certainty(basis.ground),
            vectors: basis.vectors,
            truncated: true,
        });
    }
    let [relations, generators, vectors] = [&basis.relations, generators, &basis.vectors].map(borrowed);
    let passed = checker(algebra, options).is_reduced_basis(&relations, &generators, &vectors)?;
    let evidence =
        Evidence::from_check(passed, "the basis is reduced and divides the generators and its own pairs")?;
    Ok(GroebnerBasis {
        certainty: evidence.certainty(basis.ground),
        vectors: basis.vectors,
        truncated: false,
    })
}

pub(crate) fn lift<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    targets: &[Vector<F>],
    cofactors: Vec<Option<Vector<F>>>,
    options: &Options,
) -> Result<Vec<Option<Vector<F>>>> {
    let passed =
        cofactors_hold(quotient.algebra, &quotient.relations, generators, targets, &cofactors, options)?;
    Evidence::from_check(passed, "the cofactors multiply out to their targets").map(|_| cofactors)
}

fn cofactors_hold<F: Field>(
    algebra: &Algebra<F>,
    relations: &[Vector<F>],
    generators: &[Vector<F>],
    targets: &[Vector<F>],
    cofactors: &[Option<Vector<F>>],
    options: &Options,
) -> Result<bool> {
    let members =
        cofactors.iter().zip(targets).filter_map(|(cofactors, target)| Some((cofactors.as_ref()?, target)));
    let (cofactors, targets): (Vec<_>, Vec<_>) = members.unzip();
    checker(algebra, options).identities_hold(
        &borrowed(relations),
        &borrowed(generators),
        &cofactors,
        &targets,
    )
}

/// The engine writes each dropped generator in the kept ones, at a fresh image, and the check multiplies that out.
pub(crate) fn trim<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    (kept, ground): (Vec<usize>, Ground),
    options: &Options,
) -> Result<Trimmed> {
    let (algebra, zeros) = (quotient.algebra, quotient.zeros(generators));
    let dropped = (0..generators.len()).filter(|position| kept.binary_search(position).is_err());
    let inputs = borrowed(
        zeros.iter().chain(kept.iter().copied().chain(dropped).map(|position| &generators[position])),
    );
    let passed = last_are_members_at_image(algebra, inputs, generators.len() - kept.len(), options)?;
    let evidence = Evidence::from_check(passed, "the kept generators generate the others")?;
    Ok(Trimmed { kept, certainty: evidence.certainty(ground) })
}

fn last_are_members_at_image<F: Field>(
    algebra: &Algebra<F>,
    vectors: Vec<&Vector<F>>,
    count: usize,
    options: &Options,
) -> Result<bool> {
    if count == 0 {
        return Ok(true);
    }
    match algebra.confirming_image(&vectors, vectors.len(), options.seed) {
        Some((image, vectors)) => last_are_members(&image, &vectors, count, options),
        None => last_are_members(algebra, &vectors.into_iter().cloned().collect::<Vec<_>>(), count, options),
    }
}

/// Whether the last `count` of `vectors` have cofactors in the others, and those multiply out.
fn last_are_members<F: Field>(
    algebra: &Algebra<F>,
    vectors: &[Vector<F>],
    count: usize,
    options: &Options,
) -> Result<bool> {
    let cofactors = cofactors_exactly(algebra, vectors, count, options)?;
    let (generators, targets) = vectors.split_at(vectors.len() - count);
    Ok(cofactors.iter().all(Option::is_some)
        && cofactors_hold(algebra, &[], generators, targets, &cofactors, options)?)
}

/// What a verdict takes for syzygies must pass the check.
pub(crate) fn verdict<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    vectors: &[Vector<F>],
    verdict: Verdict<F>,
    options: &Options,
) -> Result<Verdict<F>> {
    are_syzygies(quotient, generators, &vectors[..verdict.wrong.unwrap_or(vectors.len())], options)?;
    are_syzygies(quotient, generators, verdict.missing.as_slice(), options)?;
    Ok(verdict)
}

/// Each target less its normal form divides out, and no leading term divides a term that is left.
pub(crate) fn normal_forms<F: Field>(
    algebra: &Algebra<F>,
    basis: &Basis<F>,
    targets: &[Vector<F>],
    vectors: Vec<Vector<F>>,
    options: &Options,
) -> Result<Vectors<F>> {
    let differences = targets.iter().zip(&vectors).map(|(target, rest)| algebra.sub(target.clone(), rest));
    let differences = differences.collect::<Result<Vec<_>>>()?;
    let [relations, differences, elements] = [basis.relations(), &differences, basis.vectors()].map(borrowed);
    let leads: Vec<_> =
        elements.iter().chain(&relations).map(|vector| &vector.terms[0].monomial).enumerate().collect();
    let index = MonomialIndex::new(&leads);
    let is_reduced = vectors.iter().flat_map(|vector| &vector.terms).all(|term| {
        let mut applies =
            |at: usize| elements.get(at).is_none_or(|element| element.terms[0].component == term.component);
        index.find_divisor(&term.monomial, &mut applies).is_none()
    });
    let passed =
        is_reduced && checker(algebra, options).is_reduced_basis(&relations, &differences, &elements)?;
    Evidence::from_check(passed, "the normal forms are reduced, and differ from their targets by members")?;
    Ok(Vectors { vectors, certainty: basis.certainty() })
}

/// The alternating sum of the table must be the numerator, in all degrees that no later step can have.
pub(crate) fn betti_table(
    presentation: &Presentation,
    numbers: &Numbers,
    ground: Ground,
    options: &Options,
) -> Result<BettiTable> {
    let mut table = presentation.table(numbers.entries.clone(), &numbers.origins, numbers.truncated);
    let mut rest: BTreeMap<i64, Integer> = numbers.numerator.coefficients.clone();
    for (step, degree, count) in table.entries() {
        *rest.entry(degree).or_default() -=
            if step % 2 == 0 { Integer::from(count) } else { -Integer::from(count) };
    }
    let first_left = rest.into_iter().find(|(_, coefficient)| *coefficient != 0).map(|(degree, _)| degree);
    let lowest_of_last =
        table.entries().find(|&(step, ..)| Some(step) == options.length).map(|(_, degree, _)| degree);
    let is_explained = |degree: i64| {
        degree > options.resolution_bounds().1 || lowest_of_last.is_some_and(|last| degree > last)
    };
    let passed = table.unknown().next().is_none() && first_left.is_none_or(is_explained);
    let evidence = Evidence::from_check(passed, "the alternating sum of the table gives the Hilbert series")?;
    // What is left is the series of the next kernel, which is zero only if the resolution ends.
    table.truncated |= first_left.is_some();
    table.certainty = evidence.certainty(ground);
    Ok(table)
}

pub(crate) fn resolution<F: Field>(
    algebra: &Algebra<F>,
    presentation: &Presentation,
    generators: &[Vector<F>],
    maps: Maps<F>,
    options: &Options,
) -> Result<Resolution<F>> {
    let Maps { steps, numbers, ground } = maps;
    let table = betti_table(presentation, &numbers, ground, options)?;
    let quotient = Quotient { algebra, relations: Vec::new() };
    let check_step = |at: usize| {
        options.control.report("steps checked", at as u64, Some(steps.len() as u64))?;
        let is_minimal =
            steps[at].iter().flat_map(|vector| &vector.terms).all(|term| !term.monomial.is_one());
        let evidence = Evidence::from_check(is_minimal, "no map has a constant entry")?;
        if at == 0 { Ok(evidence) } else { are_syzygies(&quotient, &steps[at - 1], &steps[at], options) }
    };
    parallel::map(steps.len(), &check_step).into_iter().try_for_each(|evidence| evidence.map(drop))?;
    let components: Vec<_> =
        numbers.origins.iter().take(1).flatten().map(|&(_, component)| component).collect();
    if let Some(first) = steps.first() {
        let in_given_components = |vector: &Vector<F>| {
            let mut terms = vector.terms.clone();
            terms
                .iter_mut()
                .for_each(|term| term.component = Component::new(components[term.component.index()]));
            algebra.vector(terms)
        };
        let first: Vec<_> = first.iter().map(in_given_components).collect();
        let holds = |module: &[Vector<F>], members: &[Vector<F>]| {
            last_are_members_at_image(algebra, borrowed(module.iter().chain(members)), members.len(), options)
        };
        let is_whole = components.len() == presentation.rank && options.max_degree.is_none();
        let passed = holds(generators, &first)? && (!is_whole || holds(&first, generators)?);
        Evidence::from_check(passed, "the first step presents the cokernel")?;
    }
    Ok(Resolution {
        steps,
        components,
        certainty: table.certainty,
        truncated: table.truncated,
        betti: Some(table),
    })
}

/// A series must count something: its pole at 1 has a positive coefficient, and no dimension is negative.
pub(crate) fn hilbert_series(
    weights: Vec<i64>,
    numerator: Numerator,
    ground: Ground,
) -> Result<HilbertSeries> {
    let is_standard = weights.iter().all(|&weight| weight == 1);
    let has_pole = |(codimension, degree): (usize, Integer)| codimension <= weights.len() && degree > 0;
    let passed = numerator.codimension_and_degree().is_none_or(has_pole)
        && (!is_standard || numerator.is_possible(weights.len()));
    let evidence = Evidence::from_check(passed, "the series has no negative dimension")?;
    Ok(HilbertSeries::new(numerator, weights, evidence.certainty(ground)))
}
