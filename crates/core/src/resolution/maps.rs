//! The maps of a minimal resolution.

use c2z_engine::{Complex, Context, Frame, Poly, Run, Tag};
use rustc_hash::FxHashMap;

use super::basis::Start;
use super::ledger::Ledger;
use super::{Numbers, Origins, Presentation};
use crate::{Monomial, Options};

/// The vectors of all steps, one step after another, unless only their degrees are wanted.
pub(super) fn resolve(
    cx: Context<'_>,
    presentation: &Presentation,
    generators: &[Poly],
    options: &Options,
    wants_vectors: bool,
) -> Run<(Vec<Poly>, Numbers)> {
    let (length, top) = options.resolution_bounds();
    let Start { module, generators, basis, numerator, mut truncated } =
        Start::new(cx, presentation, generators, top)?;
    let (mut vectors, mut origins) = (Vec::new(), Origins::new());
    if let Some(basis) = basis {
        let mut frame =
            Frame::new(cx, &module, presentation.rank, &basis.reduced(cx)?, (length.saturating_add(1), top))?;
        truncated |= frame.has_more_degrees;
        let ledger = Ledger::new(frame.sizes(), length, None)?;
        presentation.publish(options, || ledger.entries());
        let pairing = frame.pair(cx)?;
        let steps = (0..=length).map(|step| frame.minimal_generators(&pairing, step));
        for terms in steps.take_while(|terms| !terms.is_empty()) {
            origins.push(terms.iter().map(|term| (monomial(cx, term), Tag::of(term).index())).collect());
        }
        presentation.publish(options, || presentation.entries(&origins));
        for step in (1..origins.len()).filter(|_| wants_vectors) {
            vectors.append(&mut frame.minimal_map(cx, &pairing, step)?);
        }
    } else {
        (vectors, origins) = koszul_complex(cx, &generators, length, wants_vectors)?;
    }
    Ok((vectors, Numbers { entries: presentation.entries(&origins), origins, numerator, truncated }))
}

fn monomial(cx: Context<'_>, term: &[u64]) -> Monomial {
    Monomial::from_powers(cx.packing.powers(term))
}

/// Step i has a basis vector for each set of i polynomials. Its image leaves out each in turn, with alternating signs.
fn koszul_complex(
    cx: Context<'_>,
    polynomials: &[Poly],
    length: usize,
    wants_vectors: bool,
) -> Run<(Vec<Poly>, Origins)> {
    let (mut vectors, mut origins) = (Vec::new(), vec![vec![(Monomial::one(), 0)]]);
    let mut sets = vec![Vec::<usize>::new()];
    for step in 1..=length.min(polynomials.len()) {
        Tag::check(sets.len().saturating_mul(polynomials.len() + 1 - step) / step)?;
        let positions: FxHashMap<&[usize], Tag> =
            sets.iter().map(Vec::as_slice).zip((0..).map(Tag)).collect();
        let (mut larger, mut own_origins) = (Vec::new(), Vec::new());
        for (set, (origin, _)) in sets.iter().zip(&origins[step - 1]) {
            cx.control.check()?;
            for (added, polynomial) in
                polynomials.iter().enumerate().skip(set.last().map_or(0, |last| last + 1))
            {
                let set = [&set[..], &[added]].concat();
                let part = |left_out: usize| {
                    let rest = [&set[..left_out], &set[left_out + 1..]].concat();
                    (polynomials[set[left_out]].shifted(cx.packing, positions[&rest[..]]), left_out % 2 == 1)
                };
                vectors.extend(wants_vectors.then(|| Poly::sum(cx, (0..step).map(part))));
                own_origins.push((origin.mul(&monomial(cx, polynomial.term(0)))?, 0));
                larger.push(set);
            }
        }
        origins.push(own_origins);
        sets = larger;
    }
    Ok((vectors, origins))
}
