//! Reduced Gröbner bases in a ring's order.

use crate::engine::{Basis, Context, Degree, FreeModule, Memory, Poly, Run};

/// The budget of the first round in a race between two methods.
const FIRST_UNITS: u64 = 4_000_000;

/// The reduced basis of `generators` in the order of `module`. Unless that is graded or goes by degree, the
/// last variable must be free to homogenise with.
pub(crate) fn reduced_basis(
    cx: Context<'_>,
    module: &FreeModule,
    by_degree: bool,
    generators: &[Poly],
) -> Run<Vec<Poly>> {
    let complete = |cx: Context<'_>, module: &FreeModule| -> Run<_> {
        let module = module.refined_for(generators);
        let mut basis = if module.weights.is_none() && by_degree {
            Basis::for_generators(module, generators)
        } else {
            Basis::new(module, Memory::Nothing)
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
    let mut units = FIRST_UNITS;
    loop {
        if let Some(basis) = cx.within(units, directly)? {
            return Ok(basis);
        }
        units = units.saturating_mul(6);
        if let Some(basis) = cx.within(units, converted)? {
            return Ok(basis);
        }
    }
}
