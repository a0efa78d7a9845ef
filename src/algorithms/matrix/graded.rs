//! Minimal syzygies of homogeneous vectors: a basis without cofactors, then the choice of the syzygies that
//! are needed, and only then their expansion in the generators.

use super::regular::{may_be_regular, reaches_codimension};
use crate::Statistics;
use crate::engine::{Basis, Context, Degree, FreeModule, Memory, Needed, Poly, Run, Tag};

/// What is known about the syzygies.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// The generators are a regular sequence. Koszul's syzygies are the answer, and no vector is returned.
    pub regular: bool,
    /// Pairs above the bound were left.
    pub truncated: bool,
    /// The rank of the generators, unless truncated.
    pub rank: usize,
    /// The degree of each syzygy, rising, but for those of zero generators.
    pub degrees: Vec<Degree>,
    pub statistics: Statistics,
}

/// The basis and the choice, for the syzygies of degree up to `bound`.
pub(crate) struct Plan {
    basis: Basis,
    needed: Vec<Needed>,
    pub notes: Notes,
}

impl Plan {
    pub fn new(cx: Context<'_>, module: &FreeModule, generators: &[Poly], bound: Degree) -> Run<Self> {
        let mut basis = Basis::new(module.refined_for(generators), Memory::Syzygies(generators.len()));
        basis.stage = Some("degree of the basis");
        basis.absorb(cx, generators, 0)?;
        let shortcut = may_be_regular(cx.packing, generators);
        let mut notes = Notes::default();
        loop {
            notes.regular = shortcut && reaches_codimension(cx.packing, &basis, generators.len());
            if notes.regular || !basis.step(cx, bound)? {
                break;
            }
        }
        notes.truncated = !notes.regular && !basis.is_complete(cx)?;
        (notes.rank, notes.statistics) = (basis.rank(), basis.statistics());
        let needed =
            if notes.regular { Default::default() } else { basis.needed_syzygies(cx, generators)? };
        for (&degree, needed) in &needed {
            notes.degrees.extend(std::iter::repeat_n(degree, needed.koszul.len() + needed.relations.len()));
        }
        Ok(Self { basis, needed: needed.into_values().collect(), notes })
    }

    pub fn build(
        mut self,
        cx: Context<'_>,
        module: &FreeModule,
        generators: &[Poly],
    ) -> Run<(Vec<Poly>, Notes)> {
        let zeros = (0..generators.len()).filter(|&index| generators[index].is_zero());
        let mut syzygies: Vec<_> = zeros.map(|index| Poly::unit(cx, Tag::new(index))).collect();
        let first = syzygies.len();
        let module = module.with_shifts(generators.iter().map(|generator| generator.degree(module)));
        let (mut lower, mut absorbed) = (Basis::new(module.clone(), Memory::Nothing), first);
        for needed in &self.needed {
            let (done, total) = (syzygies.len() - first, self.notes.degrees.len());
            cx.control.report("syzygies built", done as u64, Some(total as u64))?;
            syzygies.extend(needed.koszul.iter().map(|&(a, b)| Poly::koszul(cx, generators, a, b)));
            let mut expanded = self.basis.expand(cx, &needed.relations)?;
            // An expansion has the coefficients of its whole history, and a normal form only those of the module.
            if let Some(longest) =
                expanded.iter().max_by_key(|vector| vector.len()).filter(|&vector| cx.may_be_long(vector))
            {
                lower.absorb(cx, &syzygies[absorbed..], 0)?;
                lower.complete(cx, longest.degree(&module))?;
                let known = lower.elements(0).len();
                lower.absorb(cx, &expanded, 0)?;
                expanded = lower.elements(known).cloned().collect();
                absorbed = syzygies.len() + expanded.len();
            }
            syzygies.extend(expanded);
        }
        Ok((syzygies, self.notes))
    }
}

/// Generators of the syzygies of any vectors. The last variable must be free to homogenise with.
pub(crate) fn generating_set(cx: Context<'_>, vectors: &[Poly]) -> Run<Vec<Poly>> {
    let (module, homogeneous) = homogenized(cx, vectors)?;
    let (syzygies, notes) =
        Plan::new(cx, &module, &homogeneous, Degree::MAX)?.build(cx, &module, &homogeneous)?;
    if notes.regular {
        let pairs = (0..vectors.len()).flat_map(|b| (0..b).map(move |a| (Tag::new(a), Tag::new(b))));
        return Ok(pairs.map(|(a, b)| Poly::koszul(cx, vectors, a, b)).collect());
    }
    Ok(syzygies.iter().map(|syzygy| syzygy.dehomogenized(cx.packing)).collect())
}

/// Homogenises vectors by the last variable, and returns them with their graded module.
pub(crate) fn homogenized(cx: Context<'_>, vectors: &[Poly]) -> Run<(FreeModule, Vec<Poly>)> {
    let plain = cx.plain_module();
    let vectors = vectors.iter().map(|vector| vector.homogenized(&plain)).collect::<Run<_>>()?;
    Ok((FreeModule { graded: true, ..plain }, vectors))
}
