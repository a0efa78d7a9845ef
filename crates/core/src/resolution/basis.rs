//! The Gröbner basis that a resolution starts from, unless the generators turn out to be a regular sequence.

use c2z_engine::{Context, Degree, FreeModule, GrowingBasis, Numerator, Poly, Run, Trace};

use super::Presentation;
use crate::matrix::linear_section::RegularSection;
use crate::matrix::regular::{may_be_regular, reaches_codimension};

pub(super) struct Start {
    pub module: FreeModule,
    /// The generators that are needed, by rising degree.
    pub generators: Vec<Poly>,
    /// `None` for a regular sequence, which Koszul's complex resolves.
    pub basis: Option<GrowingBasis>,
    pub numerator: Numerator,
    /// Whether the bound on the degree left anything out.
    pub truncated: bool,
}

impl Start {
    /// Up to the degree `top`.
    pub fn new(cx: Context<'_>, presentation: &Presentation, generators: &[Poly], top: Degree) -> Run<Self> {
        let module = FreeModule::new(cx.packing, Some(&presentation.grading)).refined_for(generators);
        let (low, high): (Vec<_>, Vec<_>) = generators
            .iter()
            .filter(|vector| !vector.is_zero())
            .cloned()
            .partition(|vector| vector.degree(&module) <= top);
        let is_whole_ideal = top == Degree::MAX && presentation.rank == 1 && module.shifts[0] == 0;
        let mut basis = match is_whole_ideal && module.weights.is_none() {
            true => GrowingBasis::for_generators(module.clone(), &low),
            false => GrowingBasis::new(module.clone(), Trace::Nothing),
        };
        basis.stage = Some("degree of the basis");
        let generators: Vec<_> = basis.absorb(cx, &low, 0)?.into_iter().map(|at| low[at].clone()).collect();
        let may_be_regular = is_whole_ideal && may_be_regular(cx.packing, &generators);
        let mut section = RegularSection::new(cx.packing, &generators);
        loop {
            if may_be_regular
                && (reaches_codimension(cx.packing, &basis, generators.len())
                    || section.is_seen(cx, &basis)?)
            {
                let numerator =
                    Numerator::of_complete_intersection(generators.iter().map(|f| f.degree(&module)));
                return Ok(Self { module, generators, basis: None, numerator, truncated: false });
            }
            if !basis.step(cx, top)? {
                break;
            }
        }
        let truncated = !high.is_empty() || !basis.is_complete(cx)?;
        let numerator = basis.numerator(cx, presentation.rank, top)?;
        Ok(Self { module, generators, basis: Some(basis), numerator, truncated })
    }
}
