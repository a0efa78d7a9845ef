//! Runs a program of the engine on a ring's vectors.

use std::sync::{Mutex, PoisonError};

use c2z_field::{Image, ImageError, Random};

use super::convert::{export, import};
use super::numeric::{Row, Tape, Values, values_of};
use super::{Budget, Context, Packing, Poly, Run, Stop};
use crate::algebra::{Algebra, MAX_EXPONENT};
use crate::control::Control;
use crate::{Error, Field, Options, Vector};

/// Makes vectors from vectors, with notes on what it decided. It may be run several times.
pub(crate) type Program<'a, N> = &'a (dyn Fn(Context<'_>, &[Poly]) -> Run<(Vec<Poly>, N)> + Sync);

/// After so many unlucky images, the field itself is the surer way.
const ATTEMPTS: usize = 5;

/// Budget units for taking in one term.
const TERM_UNITS: u64 = 500;

pub(crate) struct Job<'a, F: Field> {
    algebra: &'a Algebra<F>,
    inputs: Vec<&'a Vector<F>>,
    control: &'a Control,
    seed: u64,
    /// Whether there is one more variable, to homogenise with.
    pub homogenizes: bool,
    /// Whether each output is scaled by [`Field::normalize`].
    pub normalizes: bool,
    /// Whether the caller of [`Job::solve`] checks the vectors exactly, so that a guess is worth trying.
    pub checks: bool,
    budget: Option<&'a Budget<'a>>,
}

pub(crate) struct Solved<F: Field, N> {
    pub vectors: Vec<Vector<F>>,
    pub notes: N,
    /// Whether the program ran over the field itself, and not at an image.
    pub exact: bool,
}

impl<'a, F: Field> Job<'a, F> {
    pub fn new(
        algebra: &'a Algebra<F>,
        inputs: impl IntoIterator<Item = &'a Vector<F>>,
        options: &'a Options,
    ) -> Self {
        let (inputs, control, seed) = (inputs.into_iter().collect(), &options.control, options.seed);
        Self {
            algebra,
            inputs,
            control,
            seed,
            homogenizes: false,
            normalizes: true,
            checks: false,
            budget: None,
        }
    }

    /// The same job, under another bound on work.
    pub fn within<'b>(&self, budget: Option<&'b Budget<'b>>) -> Job<'b, F>
    where
        'a: 'b,
    {
        Job { budget, inputs: self.inputs.clone(), ..*self }
    }

    pub fn has_images(&self) -> bool {
        self.algebra.field.image(&[], 0).is_some()
    }

    /// The budget units for reading the inputs.
    pub fn cost_of_inputs(&self) -> u64 {
        TERM_UNITS * self.inputs.iter().map(|vector| vector.terms.len() as u64).sum::<u64>()
    }

    /// Stops at once if the budget cannot pay for reading the inputs.
    pub fn afford_inputs(&self) -> Run<()> {
        self.budget.map_or(Ok(()), |budget| budget.spend(self.cost_of_inputs()))
    }

    fn coefficients(&self) -> Vec<F::Element> {
        self.inputs.iter().flat_map(|vector| &vector.terms).map(|term| term.coefficient.clone()).collect()
    }

    /// Runs `program` with `values` as the coefficients, and again with wider exponents where it overflows.
    fn run<G: Field, N>(
        &self,
        field: &G,
        values: Vec<G::Element>,
        tape: Option<&Mutex<Tape>>,
        is_short: &(dyn Fn(&Row) -> bool + Sync),
        program: Program<'_, N>,
    ) -> Run<(Packing, Vec<Poly>, N)> {
        let powers =
            self.inputs.iter().flat_map(|vector| &vector.terms).flat_map(|term| term.monomial.powers());
        let room =
            powers.map(|(_, exponent)| 2 * u64::from(exponent)).max().unwrap_or(0).min(MAX_EXPONENT.into());
        let mut packing = Packing::new(self.algebra.variables.len() + usize::from(self.homogenizes), room);
        let (one, values) = (Values::one(field), Values::inputs(values));
        let swells = field.characteristic() == 0 || !field.parameters().is_empty();
        while let Some(current) = packing {
            let cx = Context {
                packing: current,
                control: self.control,
                store: field,
                one: &one,
                tape,
                budget: self.budget,
                swells,
                is_short,
            };
            match program(cx, &import(current, &self.inputs, &values)) {
                Err(Stop::Overflow) => packing = current.wider(),
                result => return result.map(|(polys, notes)| (current, polys, notes)),
            }
        }
        Err(Stop::Overflow)
    }

    /// Runs `program` over the field itself.
    pub fn exactly<N>(&self, program: Program<'_, N>) -> Run<Solved<F, N>> {
        self.afford_inputs()?;
        let (packing, polys, notes) =
            self.run(&self.algebra.field, self.coefficients(), None, &|_| false, program)?;
        let values = polys.iter().flat_map(|poly| values_of::<F>(&poly.row)).cloned().collect();
        Ok(Solved {
            vectors: export(self.algebra, packing, &polys, values, self.normalizes),
            notes,
            exact: true,
        })
    }

    /// The notes of `program` at the image with this number, which [`Job::solve`] does not use, if the field has images.
    pub fn opinion<N>(&self, number: u64, program: Program<'_, N>) -> Run<Option<N>> {
        let Some(image) = self.algebra.field.image(&self.coefficients(), (!self.seed).wrapping_sub(number))
        else {
            return Ok(None);
        };
        Ok(Some(self.run(&image.field, image.elements, None, &|_| true, program)?.2))
    }

    /// Runs `program` in the fastest way for the field. A result that comes from images is returned only if
    /// `accept` agrees; its vectors are then multiples of ones that have exactly those images.
    pub fn solve<N>(
        &self,
        program: Program<'_, N>,
        accept: &dyn Fn(&Solved<F, N>) -> Run<bool>,
    ) -> Run<Solved<F, N>> {
        let (field, inputs) = (&self.algebra.field, self.coefficients());
        let mut random = Random::new(self.seed);
        for seed in std::iter::repeat_with(|| random.word()).take(ATTEMPTS) {
            let Some(image) = field.image(&inputs, seed) else { break };
            let guess = |elements| field.guess(&Image { field: image.field.clone(), elements });
            let is_short = |row: &Row| guess(values_of::<F::Image>(row).to_vec()).is_some();
            let tape = Mutex::new(Tape::new());
            let (packing, polys, notes) =
                self.run(&image.field, image.elements, Some(&tape), &is_short, program)?;
            let known: Vec<_> =
                polys.iter().flat_map(|poly| values_of::<F::Image>(&poly.row)).cloned().collect();
            let mut solved = Solved { vectors: Vec::new(), notes, exact: false };
            let mut try_values = |values| {
                solved.vectors = export(self.algebra, packing, &polys, values, self.normalizes);
                accept(&solved)
            };
            let guessed = if known.is_empty() {
                Some(Vec::new())
            } else {
                self.checks.then(|| guess(known.clone())).flatten()
            };
            if guessed.map_or(Ok(false), &mut try_values)? {
                return Ok(solved);
            }
            let tape = tape.into_inner().unwrap_or_else(PoisonError::into_inner);
            let replay = tape.finish(&mut polys.iter().map(|poly| &poly.row));
            let evaluate = |image: &Image<F::Image>| {
                self.control.check().map_err(|_| ImageError::Stopped)?;
                replay.run(image, self.control)
            };
            match field.reconstruct(&inputs, seed, Some(&known), &evaluate).map(try_values) {
                Ok(Ok(true)) => return Ok(solved),
                Ok(Ok(false)) | Err(ImageError::Unlucky) => {}
                Ok(Err(stop)) => return Err(stop),
                Err(_) => return Err(Error::Cancelled.into()),
            }
        }
        self.exactly(program)
    }
}
