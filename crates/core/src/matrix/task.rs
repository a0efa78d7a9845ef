//! The program that finds syzygies, from the caller's generators to vectors in the caller's variables.

use std::sync::OnceLock;

use super::arrangement::Arrangement;
use super::graded::{Facts, Plan, homogenized};
use super::ungraded::{Patience, prune};
use super::witnesses::make_witnesses;
use c2z_algebra::Grading;
use c2z_algebra::TermOrder;
use c2z_engine::{Context, Degree, FreeModule, Poly, Run};

/// What the engine is to find.
#[derive(Clone, Copy)]
pub(crate) enum Wanted<'a> {
    /// The minimal syzygies of graded generators.
    Minimal(&'a Grading),
    /// Those of the homogenised generators.
    Generating,
    /// An irredundant subset of those.
    Irredundant,
}

pub(crate) struct Task<'a> {
    pub wanted: Wanted<'a>,
    pub variables: usize,
    /// The order to work in, if the engine is not to choose.
    pub order: Option<TermOrder>,
    pub max_degree: Option<u32>,
    pub patience: Patience,
    /// The generators from this one on are the relations of a quotient ring, and the syzygies need hold only there.
    pub first_zero: Option<usize>,
    /// The first run chooses it for all.
    pub arrangement: OnceLock<Arrangement>,
}

impl Task<'_> {
    pub fn run(&self, cx: Context<'_>, inputs: &[Poly]) -> Run<(Vec<Poly>, Facts)> {
        let (syzygies, facts) = self.build(cx, inputs, self.patience)?;
        if !facts.gave_up {
            return Ok((syzygies, facts));
        }
        let plain = Poly::map_all(cx.packing, &syzygies, &|term| cx.packing.set(term, self.variables, 0));
        match make_witnesses(cx, &plain)? {
            Some(combined) => Ok((combined, facts)),
            None => self.build(cx, inputs, Patience::Endless),
        }
    }

    fn build(&self, cx: Context<'_>, inputs: &[Poly], patience: Patience) -> Run<(Vec<Poly>, Facts)> {
        let (mut plan, module, inputs) = self.plan(cx, inputs, None, patience)?;
        if let Some(first_zero) = self.first_zero {
            plan.build_in_quotient(cx, &inputs, first_zero)?;
        }
        let (syzygies, facts) = plan.build(cx, &module, &inputs)?;
        let back = self.arrangement.get().map(Arrangement::inverse).unwrap_or_default();
        Ok((back.of_vectors(cx.packing, syzygies), facts))
    }

    /// What a run would find out, up to the degree `top`.
    pub fn facts(&self, cx: Context<'_>, inputs: &[Poly], top: Option<Degree>) -> Run<Facts> {
        Ok(self.plan(cx, inputs, top, self.patience)?.0.facts)
    }

    /// The plan, with the module and the generators that it is made for.
    fn plan(
        &self,
        cx: Context<'_>,
        inputs: &[Poly],
        top: Option<Degree>,
        patience: Patience,
    ) -> Run<(Plan, FreeModule, Vec<Poly>)> {
        let ((module, inputs), heaviest) = match self.wanted {
            Wanted::Minimal(grading) => {
                ((FreeModule::new(cx.packing, Some(grading)), inputs.to_vec()), grading.heaviest())
            }
            _ => (homogenized(cx, inputs)?, 1),
        };
        let arrangement = match (self.arrangement.get(), &self.order) {
            (None, None) => Arrangement::choose(cx, &module, &inputs, self.variables)?,
            _ => Arrangement::default(),
        };
        let arrangement = self.arrangement.get_or_init(|| arrangement);
        let order = self.order.clone().map(|order| (order, self.variables));
        let (module, inputs) = (
            FreeModule { order, ..arrangement.of_module(&module) },
            arrangement.of_vectors(cx.packing, inputs),
        );
        let highest = inputs.iter().filter(|input| !input.is_zero()).map(|input| input.degree(&module)).max();
        let bound =
            self.max_degree.map_or(Degree::MAX, |n| highest.unwrap_or(0) + Degree::from(n) * heaviest);
        let mut plan = Plan::new(cx, &module, &inputs, top.unwrap_or(bound))?;
        if matches!(self.wanted, Wanted::Irredundant) {
            prune(cx, &mut plan, &module, &inputs, patience)?;
        }
        Ok((plan, module, inputs))
    }
}
