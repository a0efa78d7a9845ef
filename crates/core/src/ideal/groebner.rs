//! Reduced Gröbner bases in the orders of the ring.

use c2z_algebra::control::Control;
use c2z_algebra::sorting::sort_by;
use c2z_algebra::{Algebra, Component, Grading, TermOrder, used_components};
use c2z_engine::{Budget, Context, Degree, Executor, FreeModule, Output, Poly, Run, affordable};

use crate::ground::Ground;
use crate::matrix::reduced;
use crate::membership::if_cheap;
use crate::normalise::multiples;
use crate::structured::{Structured, with_low_powers};
use crate::{Field, Monomial, Options, Result, Vector, classical};

/// A reduced basis on its way to an answer.
pub(crate) struct ReducedBasis<F: Field> {
    /// In a quotient ring, the elements whose leading terms are not those of vectors that count as zero.
    pub vectors: Vec<Vector<F>>,
    /// The reduced basis of the ring's relations.
    pub relations: Vec<Vector<F>>,
    pub ground: Ground,
    /// Whether the caller's bound on the degree left anything out.
    pub truncated: bool,
}

pub(crate) fn groebner_basis<F: Field>(
    algebra: &Algebra<F>,
    relations: &[Vector<F>],
    generators: &[Vector<F>],
    options: &Options,
) -> Result<ReducedBasis<F>> {
    if relations.is_empty() {
        return in_polynomial_ring(algebra, generators, options);
    }
    let of_relations =
        in_polynomial_ring(algebra, relations, &Options { max_basis_degree: None, ..options.clone() })?;
    let relations = of_relations.vectors;
    let mut basis = in_polynomial_ring(
        algebra,
        &[generators, &multiples(algebra, &relations, generators)].concat(),
        options,
    )?;
    basis.vectors.retain(|vector| {
        !relations.iter().any(|relation| relation.terms[0].monomial.divides(&vector.terms[0].monomial))
    });
    Ok(ReducedBasis { relations, ground: basis.ground.and(of_relations.ground), ..basis })
}

/// Those of a Gröbner basis over the field itself, unless that takes more than so many units of work. No check follows.
#[doc(hidden)]
pub fn leading_monomials_within<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    units: u64,
    control: &Control,
) -> Result<Option<Vec<Monomial>>> {
    let (task, budget) = (BasisTask::new(algebra, generators, None), Budget::new(units));
    let options = Options::new().cancellation(control.cancellation.clone());
    let executor = task.executor(algebra, generators, &options);
    let output =
        affordable(executor.within(Some(&budget)).exactly(&|cx, generators| task.run(cx, generators)))?;
    Ok(output.map(|output| output.vectors.iter().map(|vector| vector.terms[0].monomial.clone()).collect()))
}

fn in_polynomial_ring<F: Field>(
    algebra: &Algebra<F>,
    generators: &[Vector<F>],
    options: &Options,
) -> Result<ReducedBasis<F>> {
    if !options.algorithm.is_matrix() && options.max_basis_degree.is_none() {
        let vectors = classical::reduced_basis(algebra, generators, options)?;
        return Ok(ReducedBasis { vectors, relations: Vec::new(), ground: Ground::Exact, truncated: false });
    }
    if options.max_basis_degree.is_none()
        && let Some((vectors, ground)) = Structured::new(algebra, generators, options).basis()?
    {
        return Ok(ReducedBasis { vectors, relations: Vec::new(), ground, truncated: false });
    }
    let lowered = with_low_powers(algebra, generators, generators.len(), options)?;
    let generators = lowered.as_deref().unwrap_or(generators);
    let task = BasisTask::new(algebra, generators, options.max_basis_degree);
    let program = |cx: Context<'_>, generators: &[Poly]| task.run(cx, generators);
    let executor = task.executor(algebra, generators, options);
    let mut output = if_cheap(&executor, options, 4, |executor| executor.exactly(&program))?;
    let can_be_confirmed =
        || algebra.confirming_coefficients(&Vec::from_iter(generators), options.seed).is_some();
    if output.is_none() && can_be_confirmed() {
        let accept =
            |output: &Output<F, bool>| task.is_confirmed(algebra, generators, &output.vectors, options);
        output = Some(executor.solve(&program, &accept)?);
    }
    let Output { mut vectors, exact, facts: truncated } =
        output.map_or_else(|| executor.exactly(&program), Ok)?;
    sort_by(&mut vectors, |a, b| algebra.order.compare(a.terms[0].place(), b.terms[0].place()));
    Ok(ReducedBasis { vectors, relations: Vec::new(), ground: Ground::exact_if(exact), truncated })
}

/// What the engine needs to know for a reduced basis, whatever the field.
struct BasisTask {
    grading: Option<Grading>,
    /// The ring's order, and its number of variables.
    order: (TermOrder, usize),
    goes_by_degree: bool,
    max_degree: Option<u32>,
    route: reduced::RouteChoice,
}

impl BasisTask {
    fn new<F: Field>(algebra: &Algebra<F>, generators: &[Vector<F>], max_degree: Option<u32>) -> Self {
        let variables = algebra.variables.len();
        Self {
            max_degree,
            route: reduced::RouteChoice::new(!algebra.field.parameters().is_empty()),
            grading: Grading::find(variables, generators),
            order: (algebra.order.clone(), variables),
            goes_by_degree: goes_by_degree(&algebra.order, variables, &used_components(generators)),
        }
    }

    fn executor<'a, F: Field>(
        &self,
        algebra: &'a Algebra<F>,
        generators: &'a [Vector<F>],
        options: &'a Options,
    ) -> Executor<'a, F> {
        let mut executor = options.executor(algebra, generators);
        executor.homogenizes = self.grading.is_none() && !self.goes_by_degree;
        executor
    }

    /// The basis, and whether it is truncated.
    fn run(&self, cx: Context<'_>, generators: &[Poly]) -> Run<(Vec<Poly>, bool)> {
        let module = FreeModule {
            order: Some(self.order.clone()),
            ..FreeModule::new(cx.packing, self.grading.as_ref())
        };
        let Some(max_degree) = self.max_degree.map(Degree::from) else {
            return Ok((
                reduced::reduced_basis(cx, &module, self.goes_by_degree, &self.route, generators)?,
                false,
            ));
        };
        // The engine counts with the weights and shifts of the grading, and the caller in total degrees.
        let heaviest = self.grading.as_ref().map_or(1, Grading::heaviest);
        let bound = max_degree * heaviest + module.shifts.iter().copied().max().unwrap_or(0);
        let (mut basis, has_pairs_left) = reduced::truncated_basis(cx, &module, generators, bound)?;
        let found = basis.len();
        basis.retain(|element| element.degree(&cx.plain_module()) <= max_degree);
        let truncated = has_pairs_left || basis.len() < found;
        Ok((basis, truncated))
    }

    /// Whether a fresh image of `basis` is the reduced basis of the generators there, in every coefficient.
    fn is_confirmed<F: Field>(
        &self,
        algebra: &Algebra<F>,
        generators: &[Vector<F>],
        basis: &[Vector<F>],
        options: &Options,
    ) -> Run<bool> {
        let all: Vec<_> = generators.iter().chain(basis).collect();
        let Some((image, mut generators)) = algebra.confirming_image(&all, generators.len(), options.seed)
        else {
            return Ok(false);
        };
        let basis = generators.split_off(generators.len() - basis.len());
        let expected =
            self.executor(&image, &generators, options).exactly(&|cx, inputs| self.run(cx, inputs))?.vectors;
        let [expected, found] = [expected, basis].map(|mut vectors| {
            sort_by(&mut vectors, |a, b| image.order.compare(a.terms[0].place(), b.terms[0].place()));
            vectors.into_iter().map(|vector| image.normalize(vector)).collect::<Vec<_>>()
        });
        Ok(expected == found)
    }
}

/// Whether the square of any variable is above every variable, in all components. It only picks the method.
fn goes_by_degree(order: &TermOrder, variables: usize, components: &[Component]) -> bool {
    let ends = || [components.first(), components.last()].into_iter().flatten();
    let powers = |exponent| {
        (0..variables).flat_map(move |v| ends().map(move |&at| (Monomial::from_powers([(v, exponent)]), at)))
    };
    let compare =
        |a: &(Monomial, Component), b: &(Monomial, Component)| order.compare((&a.0, a.1), (&b.0, b.1));
    powers(2)
        .min_by(compare)
        .zip(powers(1).max_by(compare))
        .is_none_or(|(square, variable)| compare(&square, &variable).is_gt())
}
