//! Minimal syzygies of homogeneous vectors: a basis without cofactors, then the choice of the syzygies that
//! are needed, and only then their expansion in the generators.

use super::presentation::{Subset, irredundant_subset};
use super::regular::{may_be_regular, reaches_codimension};
use super::section::{BoundingSection, RegularSection};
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
    /// How many syzygies [`Plan::prune`] dropped, and how many the origin needs.
    pub dropped: usize,
    pub local_count: usize,
    pub statistics: Statistics,
}

/// The basis and the choice, for the syzygies of degree up to `bound`.
pub(crate) struct Plan {
    basis: Basis,
    needed: Vec<Needed>,
    /// Whether the syzygies must stay as they are, to stay irredundant.
    is_pruned: bool,
    pub notes: Notes,
}

impl Plan {
    pub fn new(cx: Context<'_>, module: &FreeModule, generators: &[Poly], bound: Degree) -> Run<Self> {
        let mut basis = Basis::new(module.refined_for(generators), Memory::Syzygies(generators.len()));
        basis.stage = Some("degree of the basis");
        basis.absorb(cx, generators, 0)?;
        let shortcut = may_be_regular(cx.packing, generators);
        let mut regular_section = RegularSection::new(cx.packing, generators);
        let mut bounding_section = BoundingSection::new(module, generators);
        let (mut notes, mut proved) = (Notes::default(), None);
        loop {
            notes.regular = shortcut && reaches_codimension(cx.packing, &basis, generators.len());
            let Some(next) = basis.next_degree(cx, bound)?.filter(|_| !notes.regular) else { break };
            notes.regular = regular_section.is_seen(cx, &basis)?;
            if !notes.regular {
                proved = bounding_section.bound(cx, &basis, next - 1)?;
            }
            if notes.regular || proved.is_some() {
                break;
            }
            basis.step(cx, bound)?;
        }
        notes.truncated = !notes.regular && proved.is_none() && !basis.is_complete(cx)?;
        (notes.rank, notes.statistics) =
            (proved.map_or(basis.rank(), |proved| proved.rank), basis.statistics());
        let top = proved.map_or(bound, |proved| proved.degree);
        let needed =
            if notes.regular { Default::default() } else { basis.needed_syzygies(cx, generators, top)? };
        for (&degree, needed) in &needed {
            notes.degrees.extend(std::iter::repeat_n(degree, needed.koszul.len() + needed.relations.len()));
        }
        Ok(Self { basis, needed: needed.into_values().collect(), is_pruned: false, notes })
    }

    /// Keeps a subset that is irredundant once the last variable is set to one.
    pub fn prune(&mut self, cx: Context<'_>, module: &FreeModule, generators: &[Poly]) -> Run<()> {
        if self.notes.regular {
            return Ok(());
        }
        let cx = cx.unrecorded();
        let mut syzygies = Vec::new();
        for needed in &self.needed {
            syzygies.extend(needed.koszul.iter().map(|&(a, b)| Poly::koszul(cx, generators, a, b)));
            syzygies.extend_from_slice(&needed.relations);
        }
        let all = self.basis.with_definitions(cx, &syzygies);
        let relations = of_homogeneous(cx, &module.with_shifts([]), &all, syzygies.len())?;
        let Subset { kept, local_count } = irredundant_subset(cx, &relations, &self.notes.degrees)?;
        let mut verdicts = kept.iter().copied();
        for needed in &mut self.needed {
            needed.koszul.retain(|_| verdicts.next() == Some(true));
            needed.relations.retain(|_| verdicts.next() == Some(true));
        }
        let mut verdicts = kept.iter().copied();
        self.notes.degrees.retain(|_| verdicts.next() == Some(true));
        self.notes.dropped = kept.len() - self.notes.degrees.len();
        self.notes.local_count =
            local_count + generators.iter().filter(|generator| generator.is_zero()).count();
        self.is_pruned = true;
        Ok(())
    }

    /// Also for a regular sequence.
    fn build_all(self, cx: Context<'_>, module: &FreeModule, generators: &[Poly]) -> Run<Vec<Poly>> {
        if !self.notes.regular {
            return Ok(self.build(cx, module, generators)?.0);
        }
        let pairs = (0..generators.len()).flat_map(|b| (0..b).map(move |a| (Tag::new(a), Tag::new(b))));
        Ok(pairs.map(|(a, b)| Poly::koszul(cx, generators, a, b)).collect())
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
            if let Some(longest) = expanded
                .iter()
                .max_by_key(|vector| vector.len())
                .filter(|&vector| !self.is_pruned && cx.may_be_long(vector))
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

/// Generators of the relations among the first `count` of any `vectors`, modulo the rest. The last variable
/// must be free to homogenise with.
pub(crate) fn relations_among(cx: Context<'_>, vectors: &[Poly], count: usize) -> Run<Vec<Poly>> {
    let (module, homogeneous) = homogenized(cx, vectors)?;
    of_homogeneous(cx, &module, &homogeneous, count)
}

/// The same for vectors that are homogenised already.
fn of_homogeneous(cx: Context<'_>, module: &FreeModule, vectors: &[Poly], count: usize) -> Run<Vec<Poly>> {
    let relations = Plan::new(cx, module, vectors, Degree::MAX)?.build_all(cx, module, vectors)?;
    let cut = |relation: &Poly| relation.filter(cx, |tag| tag.index() < count).dehomogenized(cx.packing);
    Ok(relations.iter().map(cut).filter(|relation| !relation.is_zero()).collect())
}

/// An irredundant set of the syzygies of any vectors, and how many the origin needs. The last
/// variable must be free to homogenise with.
pub(crate) fn irredundant_syzygies(cx: Context<'_>, vectors: &[Poly]) -> Run<(Vec<Poly>, usize)> {
    let (module, vectors) = homogenized(cx, vectors)?;
    let mut plan = Plan::new(cx, &module, &vectors, Degree::MAX)?;
    plan.prune(cx, &module, &vectors)?;
    let local_count = plan.notes.local_count;
    let syzygies = plan.build_all(cx, &module, &vectors)?;
    Ok((syzygies.iter().map(|syzygy| syzygy.dehomogenized(cx.packing)).collect(), local_count))
}

/// Homogenises vectors by the last variable, and returns them with their graded module.
pub(crate) fn homogenized(cx: Context<'_>, vectors: &[Poly]) -> Run<(FreeModule, Vec<Poly>)> {
    let plain = cx.plain_module();
    let vectors = vectors.iter().map(|vector| vector.homogenized(&plain)).collect::<Run<_>>()?;
    Ok((FreeModule { graded: true, ..plain }, vectors))
}
