//! Syzygies, from the caller's generators to a candidate that `certify` can judge.
//!
//! `compute` finds a generating set of the normalised problem, `prune` makes it irredundant, `search` trades it
//! for one with fewer vectors or a lower degree until it meets a `lower_bound`, and `prove`
//! puts it on exact ground if the caller demands that. A `candidate` goes from one to the next.
//! `verify` judges the syzygies of others. It shares with `prove` the exact search for a `redundant` vector.

mod candidate;
mod compute;
mod lower_bound;
mod prove;
mod prune;
mod redundant;
mod search;
mod verify;

pub(crate) use candidate::Candidate;
use compute::{Goal, compute};
pub(crate) use verify::verify;

use c2z_algebra::control::Listener;

use self::prune::Pruning;
use crate::normalise::{Normalised, Quotient};
use crate::structured::Structured;
use crate::{Algorithm, Field, Options, Result, Vector};

pub(crate) fn syzygies<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<Candidate<F>> {
    if quotient.relations.is_empty()
        && let Some(mut candidate) = Structured::new(quotient.algebra, generators, options).syzygies()?
    {
        candidate.irredundant.take_if(|_| !options.prune);
        return Ok(candidate);
    }
    // The proof is of the answer that the defaults give. Only if it fails does exact arithmetic find another.
    if let Some(candidate) = run(quotient, generators, &options.clone().certify(false), options.certify)? {
        return Ok(candidate);
    }
    Ok(run(quotient, generators, options, false)?.expect("only a proof refuses a candidate"))
}

/// `None` if the candidate is to be proved, and that fails.
fn run<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    options: &Options,
    is_to_be_proved: bool,
) -> Result<Option<Candidate<F>>> {
    let problem = Normalised::new(quotient, generators, options)?;
    let goal = if options.prune { Goal::Irredundant } else { Goal::Generating };
    let mut candidate = compute(quotient, &problem, generators.len(), goal, options)?;
    // From here on, the relations of a quotient ring are no longer among the generators.
    let own_generators = if problem.change.is_some() { &problem.generators } else { generators };
    if options.prune {
        let found = candidate.vectors.len();
        let pruning = Pruning::new(quotient, own_generators, problem.change.as_ref(), &candidate, options);
        pruning.make_irredundant(&mut candidate)?;
        candidate = search::improve(&pruning, candidate)?;
        if candidate.vectors.len() < found {
            let headline = format!(
                "Pruning and the moves towards fewer generators leave {} of {found}:",
                candidate.vectors.len()
            );
            explain_set(&headline, quotient, &candidate.vectors, options);
        }
    } else {
        candidate.irredundant = None;
    }
    if is_to_be_proved && !prove::prove(quotient, &problem, own_generators, &mut candidate, options)? {
        return Ok(None);
    }
    if let Some(change) = &problem.change {
        let restored = change.restore(quotient.algebra, &candidate.vectors)?;
        // Each added vector is a free summand, and every lower bound is a count at one point, so it grows with them.
        let added = restored.len() - candidate.vectors.len();
        candidate.lower_bound += added;
        candidate.statistics.syzygies_before_pruning += added as u64;
        candidate.vectors = restored;
        explain_set("Carried back to the generators as given:", quotient, &candidate.vectors, options);
    }
    Ok(Some(candidate))
}

/// Shows the reader of C2Z's steps what the stages after it have made of its set.
fn explain_set<F: Field>(
    headline: &str,
    quotient: &Quotient<'_, F>,
    vectors: &[Vector<F>],
    options: &Options,
) {
    if let (Some(Listener(tell)), Algorithm::C2z) = (&options.explain, options.algorithm) {
        tell(headline);
        vectors.iter().for_each(|vector| tell(&format!("  {}", quotient.algebra.display(vector))));
    }
}
