//! Reduced Gröbner bases in a ring's order.

use std::sync::OnceLock;

use c2z_engine::{Context, Degree, FreeModule, GrowingBasis, Poly, Run, Trace};

use crate::tuning::FIRST_ROUND_UNITS;

/// The ways to a basis in an order that does not go by degree.
#[derive(Clone, Copy)]
enum Route {
    Direct,
    /// From a basis in the engine's own order.
    Conversion,
}

/// The route for one input, which its first run picks.
pub(crate) struct RouteChoice {
    has_parameters: bool,
    winner: OnceLock<Route>,
}

impl RouteChoice {
    pub fn new(has_parameters: bool) -> Self {
        Self { has_parameters, winner: OnceLock::new() }
    }
}

/// What the pairs up to the degree `bound` give, reduced, and whether any pair is left.
pub(crate) fn truncated_basis(
    cx: Context<'_>,
    module: &FreeModule,
    generators: &[Poly],
    bound: Degree,
) -> Run<(Vec<Poly>, bool)> {
    let mut basis = GrowingBasis::new(module.refined_for(generators), Trace::Nothing);
    basis.stage = Some("degree of the basis");
    let low: Vec<_> =
        generators.iter().filter(|generator| generator.degree(module) <= bound).cloned().collect();
    basis.absorb(cx, &low, 0)?;
    basis.complete(cx, bound)?;
    Ok((basis.reduced(cx)?, low.len() < generators.len() || !basis.is_complete(cx)?))
}

/// The reduced basis of `generators` in the order of `module`. Unless that is graded or goes by degree, the
/// last variable must be free to homogenise with. `choice` keeps the better route for a run at another image.
pub(crate) fn reduced_basis(
    cx: Context<'_>,
    module: &FreeModule,
    by_degree: bool,
    choice: &RouteChoice,
    generators: &[Poly],
) -> Run<Vec<Poly>> {
    let complete = |cx: Context<'_>, module: &FreeModule| -> Run<_> {
        let module = module.refined_for(generators);
        let mut basis = if module.weights.is_none() && by_degree {
            GrowingBasis::for_generators(module, generators)
        } else {
            GrowingBasis::new(module, Trace::Nothing)
        };
        basis.stage = Some("degree of the basis");
        basis.absorb(cx, generators, 0)?;
        basis.complete(cx, Degree::MAX)?;
        Ok(basis)
    };
    let directly = |cx: Context<'_>| complete(cx, module)?.reduced(cx);
    if module.graded || by_degree {
        return directly(cx);
    }
    // Either way can be hopeless where the other is trivial, so they take turns with growing budgets.
    let converted = |cx: Context<'_>| complete(cx, &cx.plain_module())?.converted(cx, module);
    let winner = &choice.winner;
    match winner.get() {
        Some(Route::Direct) => return directly(cx),
        Some(Route::Conversion) => return converted(cx),
        None => {}
    }
    let mut units = FIRST_ROUND_UNITS;
    loop {
        let direct = cx.within(units, |cx| {
            let basis = complete(cx, module)?;
            Ok((basis.reduced(cx)?, basis.elements(0).len() > generators.len()))
        })?;
        // An image hides how the elements on the direct way swell with parameters. Those of linear algebra are minors.
        let may_swell = |(basis, has_grown): &(Vec<Poly>, bool)| {
            choice.has_parameters && !cx.swells && *has_grown && has_power_of_each_variable(cx, basis)
        };
        units = units.saturating_mul(6);
        if direct.as_ref().is_none_or(may_swell)
            && let Some(basis) = cx.within(units, converted)?
        {
            winner.get_or_init(|| Route::Conversion);
            return Ok(basis);
        }
        if let Some((basis, _)) = direct {
            winner.get_or_init(|| Route::Direct);
            return Ok(basis);
        }
    }
}

/// Whether each variable but the last, which homogenises, has a power among the leading terms.
fn has_power_of_each_variable(cx: Context<'_>, basis: &[Poly]) -> bool {
    let is_power_of =
        |variable: usize, element: &Poly| cx.packing.powers(element.term(0)).all(|(own, _)| own == variable);
    (0..cx.packing.variables - 1).all(|variable| basis.iter().any(|element| is_power_of(variable, element)))
}
