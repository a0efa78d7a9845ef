//! The program that finds syzygies, from the caller's generators to vectors in the caller's variables.

use std::sync::OnceLock;

use super::arrangement::Arrangement;
use super::graded::{Notes, Plan, homogenized};
use crate::algebra::TermOrder;
use crate::algorithms::grading::Grading;
use crate::engine::{Context, Degree, FreeModule, Poly, Run};

/// What the engine is to find.
#[derive(Clone, Copy)]
pub(crate) enum Goal<'a> {
    /// The minimal syzygies of graded generators.
    Minimal(&'a Grading),
    /// Those of the homogenised generators.
    Generating,
    /// An irredundant subset of those.
    Irredundant,
}

pub(crate) struct Task<'a> {
    pub goal: Goal<'a>,
    pub variables: usize,
    /// The order to work in, if the engine is not to choose.
    pub order: Option<TermOrder>,
    pub max_degree: Option<u32>,
    /// The first run chooses it for all.
    pub arrangement: OnceLock<Arrangement>,
}

impl Task<'_> {
    pub fn run(&self, cx: Context<'_>, inputs: &[Poly]) -> Run<(Vec<Poly>, Notes)> {
        let (plan, module, inputs) = self.plan(cx, inputs, None)?;
        let (syzygies, notes) = plan.build(cx, &module, &inputs)?;
        let back = self.arrangement.get().map(Arrangement::inverse).unwrap_or_default();
        Ok((back.of_vectors(cx.packing, syzygies), notes))
    }

    /// What a run would note, up to the degree `top`.
    pub fn notes(&self, cx: Context<'_>, inputs: &[Poly], top: Option<Degree>) -> Run<Notes> {
        Ok(self.plan(cx, inputs, top)?.0.notes)
    }

    /// The plan, with the module and the generators that it is made for.
    fn plan(
        &self,
        cx: Context<'_>,
        inputs: &[Poly],
        top: Option<Degree>,
    ) -> Run<(Plan, FreeModule, Vec<Poly>)> {
        let ((module, inputs), heaviest) = match self.goal {
            Goal::Minimal(grading) => ((grading.module(cx.packing), inputs.to_vec()), grading.heaviest()),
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
        if matches!(self.goal, Goal::Irredundant) {
            plan.prune(cx, &module, &inputs)?;
        }
        Ok((plan, module, inputs))
    }
}
