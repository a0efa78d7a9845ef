//! Runs a program of the engine on a ring's vectors.

use std::sync::{Mutex, PoisonError};

use c2z_field::{Image, ImageError, Random};

use super::convert::{export, import};
use super::numeric::{Row, Tape, Values, values_of};
use super::reconstruction::reconstruct;
use super::{Budget, Context, Packing, Poly, Run, Stop};
use crate::tuning::{IMAGE_ATTEMPTS, TERM_UNITS};
use c2z_algebra::control::Control;
use c2z_algebra::{Algebra, MAX_EXPONENT};
use c2z_algebra::{Error, Field, Vector};

/// Makes vectors from vectors, with facts on what it decided. It may be run several times.
pub type Program<'a, N> = &'a (dyn Fn(Context<'_>, &[Poly]) -> Run<(Vec<Poly>, N)> + Sync);

/// Says whether an output that came from images is right.
type Accept<'a, F, N> = &'a dyn Fn(&Output<F, N>) -> Run<bool>;

/// Some vectors of a ring, on which programs can be run.
pub struct Executor<'a, F: Field> {
    pub algebra: &'a Algebra<F>,
    inputs: Vec<&'a Vector<F>>,
    control: &'a Control,
    seed: u64,
    /// Whether there is one more variable, to homogenise with.
    pub homogenizes: bool,
    /// Whether each output is scaled by [`Field::normalize`].
    pub normalizes: bool,
    /// Whether [`Executor::solve`] tries short fractions from a single image. Its caller must then check them exactly.
    pub guesses: bool,
    /// The packing has room for this exponent, whatever the inputs.
    pub least_exponent: u32,
    budget: Option<&'a Budget<'a>>,
}

/// What a program has made.
pub struct Output<F: Field, N> {
    pub vectors: Vec<Vector<F>>,
    /// What it decided on the way.
    pub facts: N,
    /// Whether the program ran over the field itself, and not at an image.
    pub exact: bool,
}

impl<'a, F: Field> Executor<'a, F> {
    pub fn new(
        algebra: &'a Algebra<F>,
        inputs: impl IntoIterator<Item = &'a Vector<F>>,
        control: &'a Control,
        seed: u64,
    ) -> Self {
        let inputs = inputs.into_iter().collect();
        Self {
            algebra,
            inputs,
            control,
            seed,
            homogenizes: false,
            normalizes: true,
            guesses: false,
            least_exponent: 0,
            budget: None,
        }
    }

    /// The same executor, under another bound on work.
    pub fn within<'b>(&self, budget: Option<&'b Budget<'b>>) -> Executor<'b, F>
    where
        'a: 'b,
    {
        Executor { budget, inputs: self.inputs.clone(), ..*self }
    }

    /// The budget units for reading the inputs.
    pub fn cost_of_inputs(&self) -> u64 {
        TERM_UNITS * self.inputs.iter().map(|vector| vector.terms.len() as u64).sum::<u64>()
    }

    /// Stops at once if the budget cannot pay for reading the inputs.
    pub fn afford_inputs(&self) -> Run<()> {
        self.budget.map_or(Ok(()), |budget| budget.spend(self.cost_of_inputs()))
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
        let highest = powers.map(|(_, exponent)| exponent).fold(self.least_exponent, u32::max);
        let room = (2 * u64::from(highest)).min(MAX_EXPONENT.into());
        let mut packing = Packing::new(self.algebra.variables.len() + usize::from(self.homogenizes), room);
        let (one, values) = (Values::one(field), Values::inputs(values));
        let swells = !field.is_finite();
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
                result => return result.map(|(polys, facts)| (current, polys, facts)),
            }
        }
        Err(Stop::Overflow)
    }

    /// Further vectors of the ring, for a program that runs [exactly](Self::exactly). Their exponents must fit.
    pub fn import(&self, cx: Context<'_>, vectors: &[&Vector<F>]) -> Vec<Poly> {
        import(cx.packing, vectors, &Values::inputs(self.algebra.coefficients(vectors)))
    }

    /// Runs `program` over the field itself.
    pub fn exactly<N>(&self, program: Program<'_, N>) -> Run<Output<F, N>> {
        self.afford_inputs()?;
        let (packing, polys, facts) = self.run(
            &self.algebra.field,
            self.algebra.coefficients(&self.inputs),
            None,
            &|_| false,
            program,
        )?;
        Ok(Output {
            vectors: export(self.algebra, packing, &polys, all_values::<F>(&polys), self.normalizes),
            facts,
            exact: true,
        })
    }

    /// The facts of `program` at the confirming image with this number, which [`Executor::solve`] does not use.
    /// `None` if the field has no such image.
    pub fn at_image<N>(&self, number: u64, program: Program<'_, N>) -> Run<Option<N>> {
        let seed = (!self.seed).wrapping_sub(number);
        let Some(image) = self.algebra.confirming_coefficients(&self.inputs, seed) else { return Ok(None) };
        let (_, _, facts) = self.run(&image.field, image.elements, None, &|_| true, program)?;
        Ok(Some(facts))
    }

    /// Runs `program` in the fastest way for the field. A result that comes from images is returned only if
    /// `accept` agrees; its vectors are then multiples of ones that have exactly those images.
    pub fn solve<N>(&self, program: Program<'_, N>, accept: Accept<'_, F, N>) -> Run<Output<F, N>> {
        if self.algebra.has_images() {
            let mut random = Random::new(self.algebra.seed_for(&self.inputs, self.seed));
            for _ in 0..IMAGE_ATTEMPTS {
                if let Some(output) = self.through_images(random.word(), program, accept)? {
                    return Ok(output);
                }
            }
        }
        self.exactly(program)
    }

    /// Runs `program` once at an image, without a tape, and takes its values for short fractions. `None` if they are
    /// none. The caller must check the output.
    pub fn by_guess<N>(&self, program: Program<'_, N>) -> Run<Option<Output<F, N>>> {
        let (field, seed) = (&self.algebra.field, self.algebra.seed_for(&self.inputs, self.seed));
        let Some(image) = field.image(&self.algebra.coefficients(&self.inputs), seed) else {
            return Ok(None);
        };
        let (packing, polys, facts) = self.run(&image.field, image.elements, None, &|_| true, program)?;
        let guessed = field.guess(&Image { field: image.field, elements: all_values::<F::Image>(&polys) });
        let vectors = guessed.map(|values| export(self.algebra, packing, &polys, values, self.normalizes));
        Ok(vectors.map(|vectors| Output { vectors, facts, exact: false }))
    }

    /// Runs `program` at the image that `seed` draws, and finds the values that this is an image of. `None` if
    /// there is no such image, or it proves unlucky.
    fn through_images<N>(
        &self,
        seed: u64,
        program: Program<'_, N>,
        accept: Accept<'_, F, N>,
    ) -> Run<Option<Output<F, N>>> {
        let (field, inputs) = (&self.algebra.field, self.algebra.coefficients(&self.inputs));
        let Some(image) = field.image(&inputs, seed) else { return Ok(None) };
        let guess = |elements| field.guess(&Image { field: image.field.clone(), elements });
        let is_short = |row: &Row| guess(values_of::<F::Image>(row).to_vec()).is_some();
        let tape = Mutex::new(Tape::new());
        let (packing, polys, facts) =
            self.run(&image.field, image.elements, Some(&tape), &is_short, program)?;
        let known = all_values::<F::Image>(&polys);

        let mut output = Output { vectors: Vec::new(), facts, exact: false };
        let mut is_accepted = |values| {
            output.vectors = export(self.algebra, packing, &polys, values, self.normalizes);
            accept(&output)
        };
        if known.is_empty() {
            return Ok(is_accepted(Vec::new())?.then_some(output));
        }
        if self.guesses && guess(known.clone()).map_or(Ok(false), &mut is_accepted)? {
            return Ok(Some(output));
        }

        let tape = tape.into_inner().unwrap_or_else(PoisonError::into_inner);
        let replay = tape.finish(&mut polys.iter().map(|poly| &poly.row));
        match reconstruct(field, &replay, (&inputs, seed), &known, self.control) {
            Ok(values) => Ok(is_accepted(values)?.then_some(output)),
            Err(ImageError::Unlucky) => Ok(None),
            Err(_) => Err(Error::Cancelled.into()),
        }
    }
}

/// The coefficients of `polys`, one after another.
fn all_values<F: Field>(polys: &[Poly]) -> Vec<F::Element> {
    let mut values = Vec::with_capacity(polys.iter().map(Poly::len).sum());
    polys.iter().for_each(|poly| values.extend_from_slice(values_of::<F>(&poly.row)));
    values
}
