//! Minimal syzygies of homogeneous vectors: a basis without cofactors, then the choice of the syzygies that
//! are needed, and only then their expansion in the generators.

use super::linear_section::{BoundingSection, RegularSection};
use super::regular::{may_be_regular, reaches_codimension};
use crate::Statistics;
use c2z_engine::{Context, Degree, FreeModule, GrowingBasis, Needed, Poly, Run, Tag, Trace};

/// What is known about the syzygies.
#[derive(Clone, Debug, Default)]
pub(crate) struct Facts {
    /// The generators are a regular sequence. Koszul's syzygies are the answer, and no vector is returned.
    pub regular: bool,
    /// Pairs above the bound were left.
    pub truncated: bool,
    /// The rank of the generators, unless truncated.
    pub rank: usize,
    /// The degree of each syzygy, rising, but for those of zero generators.
    pub degrees: Vec<Degree>,
    /// How many syzygies pruning dropped, and how many the origin needs.
    pub dropped: usize,
    pub local_count: usize,
    /// Whether pruning gave up before it had tested every syzygy.
    pub gave_up: bool,
    pub statistics: Statistics,
}

/// The basis and the choice, for the syzygies of degree up to `bound`.
pub(crate) struct Plan {
    basis: GrowingBasis,
    needed: Vec<Needed>,
    /// Whether the syzygies must stay as they are, to stay irredundant.
    is_pruned: bool,
    pub facts: Facts,
}

impl Plan {
    pub fn new(cx: Context<'_>, module: &FreeModule, generators: &[Poly], bound: Degree) -> Run<Self> {
        let mut basis = GrowingBasis::new(module.refined_for(generators), Trace::Syzygies(generators.len()));
        basis.stage = Some("degree of the basis");
        basis.absorb(cx, generators, 0)?;
        let shortcut = may_be_regular(cx.packing, generators);
        let mut regular_section = RegularSection::new(cx.packing, generators);
        let mut bounding_section = BoundingSection::new(module, generators);
        let (mut facts, mut proved) = (Facts::default(), None);
        loop {
            facts.regular = shortcut && reaches_codimension(cx.packing, &basis, generators.len());
            let Some(next) = basis.next_degree(cx, bound)?.filter(|_| !facts.regular) else { break };
            facts.regular = regular_section.is_seen(cx, &basis)?;
            if !facts.regular {
                proved = bounding_section.bound(cx, &basis, next - 1)?;
            }
            if facts.regular || proved.is_some() {
                break;
            }
            basis.step(cx, bound)?;
        }
        facts.truncated = !facts.regular && proved.is_none() && !basis.is_complete(cx)?;
        (facts.rank, facts.statistics) =
            (proved.map_or(basis.rank(), |proved| proved.rank), basis.statistics());
        let top = proved.map_or(bound, |proved| proved.degree);
        let needed =
            if facts.regular { Default::default() } else { basis.needed_syzygies(cx, generators, top)? };
        for (&degree, needed) in &needed {
            facts.degrees.extend(std::iter::repeat_n(degree, needed.koszul.len() + needed.relations.len()));
        }
        Ok(Self { basis, needed: needed.into_values().collect(), is_pruned: false, facts })
    }

    /// The needed syzygies, unexpanded, and then the relations that expand to zero. See
    /// [`GrowingBasis::with_definitions`].
    pub fn unexpanded(&self, cx: Context<'_>, generators: &[Poly]) -> Vec<Poly> {
        let mut syzygies = Vec::new();
        for needed in &self.needed {
            syzygies.extend(needed.koszul.iter().map(|&(a, b)| Poly::koszul(cx, generators, a, b)));
            syzygies.extend_from_slice(&needed.relations);
        }
        self.basis.with_definitions(cx, &syzygies)
    }

    /// Drops each needed syzygy that is not `kept`.
    pub fn keep(&mut self, kept: &[bool]) {
        let mut verdicts = kept.iter().copied();
        for needed in &mut self.needed {
            needed.koszul.retain(|_| verdicts.next() == Some(true));
            needed.relations.retain(|_| verdicts.next() == Some(true));
        }
        let mut verdicts = kept.iter().copied();
        self.facts.degrees.retain(|_| verdicts.next() == Some(true));
        self.facts.dropped = kept.len() - self.facts.degrees.len();
        self.is_pruned = true;
    }

    /// See [`GrowingBasis::expand_in_quotient`].
    pub fn build_in_quotient(&mut self, cx: Context<'_>, generators: &[Poly], first_zero: usize) -> Run<()> {
        self.basis.expand_in_quotient(cx, generators, first_zero)
    }

    /// Also for a regular sequence.
    pub fn build_all(self, cx: Context<'_>, module: &FreeModule, generators: &[Poly]) -> Run<Vec<Poly>> {
        if !self.facts.regular {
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
    ) -> Run<(Vec<Poly>, Facts)> {
        let zeros = (0..generators.len()).filter(|&index| generators[index].is_zero());
        let mut syzygies: Vec<_> = zeros.map(|index| Poly::unit(cx, Tag::new(index))).collect();
        let first = syzygies.len();
        let module = module.with_shifts(generators.iter().map(|generator| generator.degree(module)));
        let (mut lower, mut absorbed) = (GrowingBasis::new(module.clone(), Trace::Nothing), first);
        for needed in &self.needed {
            let (done, total) = (syzygies.len() - first, self.facts.degrees.len());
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
        Ok((syzygies, self.facts))
    }
}

/// Homogenises vectors by the last variable, and returns them with their graded module.
pub(crate) fn homogenized(cx: Context<'_>, vectors: &[Poly]) -> Run<(FreeModule, Vec<Poly>)> {
    let plain = cx.plain_module();
    let vectors = vectors.iter().map(|vector| vector.homogenized(&plain)).collect::<Run<_>>()?;
    Ok((FreeModule { graded: true, ..plain }, vectors))
}
