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
        let mut basis = Basis::new(module.clone(), Memory::Syzygies(generators.len()));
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
        let shifts = generators.iter().map(|generator| generator.degree(module));
        let mut lower = Basis::new(module.with_shifts(shifts), Memory::Nothing);
        for needed in &self.needed {
            cx.control.report(
                "syzygies built",
                (syzygies.len() - first) as u64,
                Some(self.notes.degrees.len() as u64),
            )?;
            let koszul: Vec<_> =
                needed.koszul.iter().map(|&(a, b)| Poly::koszul(cx, generators, a, b)).collect();
            let mut expanded = self.basis.expand(cx, &needed.relations)?;
            let later = self.needed.iter().skip_while(|other| !std::ptr::eq(*other, needed));
            if later.clone().any(|needed| !needed.relations.is_empty()) && std::env::var("RAW").is_err() {
                lower.absorb(cx, &koszul, 0)?;
                if let Some(first) = expanded.first() {
                    lower.complete(
                        cx,
                        first.degree(&module.with_shifts(generators.iter().map(|g| g.degree(module)))),
                    )?;
                }
                let known = lower.elements(0).len();
                lower.absorb(cx, &expanded, 0)?;
                let reduced: Vec<_> = lower.elements(known).cloned().collect();
                let size = |polys: &[Poly]| polys.iter().map(Poly::len).sum::<usize>();
                if std::env::var("V").is_ok() {
                    eprintln!(
                        "koszul {} others {}: raw {} reduced {}",
                        koszul.len(),
                        reduced.len(),
                        size(&expanded),
                        size(&reduced)
                    );
                }
                if cx.size_of_values_matters() || size(&reduced) <= size(&expanded) {
                    expanded = reduced;
                }
            }
            syzygies.extend(koszul.into_iter().chain(expanded));
        }
        Ok((syzygies, self.notes))
    }
}

/// Generators of the syzygies of any vectors. The last variable must be free to homogenise with.
pub(crate) fn generating_set(cx: Context<'_>, vectors: &[Poly]) -> Run<Vec<Poly>> {
    let (module, homogeneous) = homogenized(cx, vectors)?;
    let (syzygies, notes) = Plan::new(cx, &module, &homogeneous, Degree::MAX)?.build(cx, &module, &homogeneous)?;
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
