//! Cofactors that write targets in some generators. Both answers, yes and no, are exact.

use c2z_algebra::{Algebra, Component, Grading, Term};
use c2z_engine::{Context, Executor, FreeModule, GrowingBasis, Output, Poly, Run, Trace};

use crate::membership::{non_members, non_syzygies};
use crate::normalise::Quotient;
use crate::structured::Structured;
use crate::{Field, Monomial, Options, Result, Vector};

/// Whether each target is a member. The cofactors of the members come with it, in order.
type Members = Vec<bool>;

/// For each target its cofactors, or `None` if it is no member.
pub(crate) fn lift<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    targets: &[Vector<F>],
    options: &Options,
) -> Result<Vec<Option<Vector<F>>>> {
    let algebra = quotient.algebra;
    let inputs = inputs_of(quotient, generators, targets, options)?;
    if quotient.relations.is_empty()
        && let Some(cofactors) = Structured::new(algebra, generators, options).lift(targets)?
    {
        return Ok(cofactors);
    }
    let first_zero = quotient.first_zero(generators.len());
    let task = LiftTask { first_zero, ..LiftTask::new(algebra, &inputs, targets.len()) };
    let accept = |output: &Output<F, Members>| task.is_right(algebra, &inputs, output, options);
    let output =
        task.executor(algebra, &inputs, options).solve(&|cx, inputs| task.run(cx, inputs), &accept)?;
    Ok(spread(quotient.project(output.vectors, generators.len(), options)?, &output.facts))
}

/// The same in a polynomial ring, and in its own field. The last `targets` of the `inputs` are the targets.
pub(crate) fn cofactors_exactly<F: Field>(
    algebra: &Algebra<F>,
    inputs: &[Vector<F>],
    targets: usize,
    options: &Options,
) -> Result<Vec<Option<Vector<F>>>> {
    let (generators, members) = inputs.split_at(inputs.len() - targets);
    if let Some(cofactors) = Structured::new(algebra, generators, options).lift(members)? {
        return Ok(cofactors);
    }
    let task = LiftTask::new(algebra, inputs, targets);
    let output = task.executor(algebra, inputs, options).exactly(&|cx, inputs| task.run(cx, inputs))?;
    Ok(spread(output.vectors, &output.facts))
}

/// The number of terms in the cofactors of each target at one image of the field, if it has one and all are members
/// there.
pub(crate) fn terms_of_cofactors<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    targets: &[Vector<F>],
    options: &Options,
) -> Result<Option<Vec<usize>>> {
    let inputs = inputs_of(quotient, generators, targets, options)?;
    let task = LiftTask::new(quotient.algebra, &inputs, targets.len());
    let count = |cx: Context<'_>, inputs: &[Poly]| {
        Ok((Vec::new(), task.run(cx, inputs)?.0.iter().map(Poly::len).collect::<Vec<_>>()))
    };
    Ok(task
        .executor(quotient.algebra, &inputs, options)
        .at_image(0, &count)?
        .filter(|terms| terms.len() == targets.len()))
}

/// The generators, what counts as zero beside them, and last the targets.
fn inputs_of<F: Field>(
    quotient: &Quotient<'_, F>,
    generators: &[Vector<F>],
    targets: &[Vector<F>],
    options: &Options,
) -> Result<Vec<Vector<F>>> {
    let zeros = quotient.zeros(generators.iter().chain(targets));
    Ok([quotient.lowered(generators, options)?, zeros.into(), quotient.lowered(targets, options)?].concat())
}

fn spread<F: Field>(cofactors: Vec<Vector<F>>, members: &Members) -> Vec<Option<Vector<F>>> {
    let mut cofactors = cofactors.into_iter();
    members.iter().map(|&is_member| is_member.then(|| cofactors.next()).flatten()).collect()
}

struct LiftTask {
    grading: Option<Grading>,
    /// So many of the inputs are generators, and the rest are targets.
    generators: usize,
    /// The generators from this one on are the relations of a quotient ring, and the cofactors need hold only there.
    first_zero: Option<usize>,
}

impl LiftTask {
    fn new<F: Field>(algebra: &Algebra<F>, inputs: &[Vector<F>], targets: usize) -> Self {
        Self {
            grading: Grading::find(algebra.variables.len(), inputs),
            generators: inputs.len() - targets,
            first_zero: None,
        }
    }

    fn executor<'a, F: Field>(
        &self,
        algebra: &'a Algebra<F>,
        inputs: &'a [Vector<F>],
        options: &'a Options,
    ) -> Executor<'a, F> {
        let mut executor = options.executor(algebra, inputs);
        (executor.normalizes, executor.guesses) = (false, true);
        executor
    }

    fn run(&self, cx: Context<'_>, inputs: &[Poly]) -> Run<(Vec<Poly>, Members)> {
        let (generators, targets) = inputs.split_at(self.generators);
        let module = FreeModule::new(cx.packing, self.grading.as_ref());
        let mut basis = GrowingBasis::new(module, Trace::Cofactors(generators.len()));
        basis.stage = Some("degree of the basis");
        basis.absorb(cx, generators, 0)?;
        if let Some(first_zero) = self.first_zero {
            basis.expand_in_quotient(cx, generators, first_zero)?;
        }
        let cofactors = basis.express(cx, targets)?;
        let members = cofactors.iter().map(Option::is_some).collect();
        Ok((cofactors.into_iter().flatten().collect(), members))
    }

    /// Whether what came from images holds in the field itself.
    fn is_right<F: Field>(
        &self,
        algebra: &Algebra<F>,
        inputs: &[Vector<F>],
        output: &Output<F, Members>,
        options: &Options,
    ) -> Run<bool> {
        let (members, others): (Vec<_>, Vec<_>) =
            (self.generators..inputs.len()).partition(|position| output.facts[position - self.generators]);
        // Cofactors, with −1 for their target, are a syzygy of all inputs.
        let as_syzygy = |(cofactors, target): (&Vector<F>, usize)| {
            let minus_one = Term {
                coefficient: algebra.field.integer(-1),
                monomial: Monomial::one(),
                component: Component::new(target),
            };
            // Without denominators, its sums need no greatest common divisors.
            algebra.normalize(algebra.vector(cofactors.terms.iter().cloned().chain([minus_one]).collect()))
        };
        let syzygies: Vec<_> = output.vectors.iter().zip(members).map(as_syzygy).collect();
        if !non_syzygies(algebra, inputs, &[], &syzygies, options)?.is_empty() {
            return Ok(false);
        }
        let refused: Vec<_> = others.into_iter().map(|position| inputs[position].clone()).collect();
        let exact = options.clone().certify(true);
        Ok(refused.is_empty()
            || non_members(algebra, &inputs[..self.generators], &refused, &exact)?.0.len() == refused.len())
    }
}
