//! Syzygies as relations among the elements of a basis, where they are short and nearly a Gröbner basis.

use super::GrowingBasis;
use super::history::Origin;
use crate::terms::{Packed, by_key, product};
use crate::{Context, Poly, Tag};

impl GrowingBasis {
    /// `syzygies` and then the relations that expand to zero, in a free module like that of the basis. A
    /// combination of the syzygies vanishes after expansion exactly if it is one of those relations.
    ///
    /// Every term is taken times the leading monomial of its tag, and the tags are renumbered, so that the
    /// engine's own order is Schreyer's. The module must have no shifts.
    pub fn with_definitions(&self, cx: Context<'_>, syzygies: &[Poly]) -> Vec<Poly> {
        let history = self.history();
        let relations = || history.steps.iter().flat_map(|step| &step.relations);
        let mut leads: Vec<Packed> = vec![cx.packing.unit(Tag(0)); history.generators];
        for relation in relations().filter(|relation| relation.vector.len() > 1) {
            if let Origin::Generator(tag) = relation.origin {
                leads[tag.index()] = history.image(relation.vector.term(1));
            }
        }
        // Of two equal monomials the smaller component leads, then a generator, then the newer element.
        let key = |tag: Tag| match leads.get(tag.index()) {
            Some(lead) => u64::from(Tag::of(lead).0) << 32,
            None => u64::from(Tag::of(&history.image(&cx.packing.unit(tag))).0) << 32 | u64::from(!tag.0),
        };
        let mut new_tags = vec![Tag(0); history.tag_count()];
        let order = by_key((0..new_tags.len()).map(|tag| key(Tag::new(tag))));
        order.into_iter().enumerate().for_each(|(new, old)| new_tags[old] = Tag::new(new));
        let change = |term: &mut [u64]| {
            let tag = Tag::of(term);
            if let Some(lead) = leads.get(tag.index()) {
                term.copy_from_slice(&product(term, &Tag(0).on(lead)));
            }
            new_tags[tag.index()].write(term);
        };
        let definitions = relations().filter(|relation| relation.defines).map(|relation| &relation.vector);
        syzygies.iter().chain(definitions).map(|vector| vector.map_terms(cx.packing, change)).collect()
    }
}
