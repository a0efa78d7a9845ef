//! From any generating set to an irredundant and small one. Every algorithm ends here.

use super::generate::{Found, by_matrices};
use super::grading::Grading;
use super::matrix::moves::{Effort, fewer};
use super::matrix::prune::first_pass;
use super::matrix::task::Goal;
use super::questions::{self, if_cheap, non_syzygies};
use crate::algebra::Algebra;
use crate::engine::{Budget, Context, Job, Poly, Solved, affordable};
use crate::sorting::sort_by;
use crate::{Algorithm, Certainty, Completeness, Field, Options, Result, Vector};

/// The problem that some vectors are syzygies of.
pub(super) struct Shrink<'a, F: Field> {
    pub algebra: &'a Algebra<F>,
    pub generators: &'a [Vector<F>],
    /// What counts as zero among the generators, in a quotient ring.
    pub zero_generators: &'a [Vector<F>],
    /// What counts as zero among the syzygies.
    pub zeros: &'a [Vector<F>],
    pub options: &'a Options,
}

impl<F: Field> Shrink<'_, F> {
    pub fn run(&self, found: &mut Found<F>) -> Result<()> {
        match found.irredundant {
            None => self.prune(found)?,
            Some(Certainty::Probable) if found.smallest => self.prove_minimal(found)?,
            Some(_) => {}
        }
        if found.vectors.len() == found.lower_bound {
            return Ok(());
        }
        let is_graded =
            || Grading::find(self.algebra.variables.len(), self.zeros.iter().chain(&found.vectors)).is_some();
        if found.smallest || is_graded() {
            let whole = found.complete == Completeness::Proved
                || found.smallest && found.complete == Completeness::Truncated;
            if whole && found.irredundant == Some(Certainty::Proved) {
                found.lower_bound = found.vectors.len();
            }
            return Ok(());
        }
        let effort = Effort::new(self.options.fewest);
        let local =
            if found.knows_origin { 0 } else { self.count_at_origin(&found.vectors, effort)?.unwrap_or(0) };
        if found.complete == Completeness::Proved {
            found.lower_bound = found.lower_bound.max(local);
        }
        self.make_moves(found, local.max(found.lower_bound), effort)?;
        if found.vectors.len() == local && found.complete == Completeness::Proved {
            found.irredundant = Some(Certainty::Proved);
        }
        Ok(())
    }

    fn prune(&self, found: &mut Found<F>) -> Result<()> {
        let mut keyed: Vec<_> =
            found.vectors.drain(..).map(|vector| ((vector.degree(), vector.terms.len()), vector)).collect();
        sort_by(&mut keyed, |a, b| a.0.cmp(&b.0));
        found.vectors.extend(keyed.into_iter().map(|(_, vector)| vector));
        let (kept, certainty) =
            questions::irredundant(self.algebra, self.zeros, &found.vectors, self.options)?;
        if kept.len() < found.vectors.len() {
            found.complete = found.complete.at_most(certainty);
        }
        found.keep(&kept);
        found.irredundant = Some(certainty);
        Ok(())
    }

    /// Repeats in exact arithmetic what images have said about graded syzygies, if that is cheap.
    fn prove_minimal(&self, found: &mut Found<F>) -> Result<()> {
        let job = Job::new(self.algebra, &found.vectors, self.options);
        let attempt = |job: &Job<'_, F>| {
            job.afford_inputs()?;
            let Some(grading) = Grading::find(self.algebra.variables.len(), &found.vectors) else {
                return Ok(None);
            };
            let solved = job.exactly(&|cx, vectors| {
                Ok((Vec::new(), first_pass(cx, &grading.module(cx.packing), &[], vectors)?))
            })?;
            Ok(Some(solved.notes))
        };
        if let Some(mut kept) = if_cheap(&job, self.options, 1, attempt)?.flatten() {
            kept.sort_unstable();
            found.keep(&kept);
            found.irredundant = Some(Certainty::Proved);
        }
        Ok(())
    }

    /// How many generators the module of `vectors` needs at the origin: their number, less the rank of the
    /// constant terms of their relations. It is exact.
    fn count_at_origin(&self, vectors: &[Vector<F>], effort: Effort) -> Result<Option<usize>> {
        let options = Options { algorithm: Algorithm::Auto, max_degree: None, ..self.options.clone() };
        let budget = Budget::new(effort.units / 2);
        if Job::new(self.algebra, vectors, &options).cost_of_inputs() > effort.units {
            return Ok(None);
        }
        let all = [vectors, self.zeros].concat();
        let Some(mut relations) =
            affordable(by_matrices(self.algebra, &all, Goal::Generating, &options, Some(&budget)))?
        else {
            return Ok(None);
        };
        for relation in &mut relations.vectors {
            relation.terms.retain(|term| term.monomial.is_one() && term.component.index() < vectors.len());
        }
        let job = Job::new(self.algebra, &relations.vectors, &options);
        let rank = job
            .exactly(&|cx, constants| {
                Ok((Vec::new(), first_pass(cx, &cx.plain_module(), &[], constants)?.len()))
            })?
            .notes;
        Ok(Some(vectors.len() - rank))
    }

    fn make_moves(&self, found: &mut Found<F>, floor: usize, effort: Effort) -> Result<()> {
        if found.vectors.len() <= floor {
            return Ok(());
        }
        let Self { algebra, zeros, options, .. } = *self;
        let mut job = Job::new(algebra, zeros.iter().chain(&found.vectors), options);
        (job.homogenizes, job.checks) = (true, true);
        if job.cost_of_inputs() > effort.units {
            return Ok(());
        }
        let are_syzygies = |solved: &Solved<F, ()>| {
            Ok(non_syzygies(algebra, self.generators, self.zero_generators, &solved.vectors, options)?
                .is_empty())
        };
        let program = |cx: Context<'_>, inputs: &[Poly]| {
            let (zeros, vectors) = inputs.split_at(zeros.len());
            Ok((fewer(cx, zeros, vectors, floor, effort)?.unwrap_or_default(), ()))
        };
        let Solved { vectors, exact, .. } = job.solve(&program, &are_syzygies)?;
        if vectors.is_empty() {
            return Ok(());
        }
        let mut moved = Found { vectors, irredundant: Some(Certainty::Proved), ..*found };
        if !exact {
            let (lost, certainty) =
                questions::outsiders(algebra, zeros.iter().chain(&moved.vectors), &found.vectors, options)?;
            if !lost.is_empty() {
                return Ok(());
            }
            moved.complete = moved.complete.at_most(certainty);
            // Only a set that is proved to generate is irredundant by its size alone.
            if moved.vectors.len() > floor || moved.complete != Completeness::Proved {
                self.prune(&mut moved)?;
            }
        }
        *found = moved;
        Ok(())
    }
}

impl<F: Field> Found<F> {
    /// The positions rise.
    fn keep(&mut self, positions: &[usize]) {
        let mut position = 0..;
        self.vectors
            .retain(|_| position.next().is_some_and(|position| positions.binary_search(&position).is_ok()));
    }
}

impl Completeness {
    pub(super) fn at_most(self, certainty: Certainty) -> Self {
        if (self, certainty) == (Self::Proved, Certainty::Probable) { Self::Probable } else { self }
    }
}
