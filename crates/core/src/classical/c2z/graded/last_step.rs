//! Writes the T rows in terms of the generators, by rewriting them with the rows that define the elements.
//!
//! The baselines go the other way, and multiply out the cofactors of each element, since they need them for every
//! reduction to zero. Here only a few rows ever come this far.

use c2z_algebra::{Component, Monomial, Term};

use super::TopRow;
use super::layout::{Layout, StoredRow};
use super::products::{Coding, Products};
use crate::classical::c2z::explain::Name;
use crate::classical::c2z::list::{List, Named};
use crate::classical::leads::Leads;
use crate::{Field, Result, Vector};

pub(super) fn in_the_generators<F: Field>(
    list: &List<'_, F>,
    top: Vec<(Name, TopRow<F>)>,
) -> Result<Vec<Named<F>>> {
    if !list.setup.aim.wants_syzygies() {
        return Ok(Vec::new());
    }
    let coding = Coding::new(list.setup.algebra.variables.len());
    let of_pair = |(name, row): &(Name, TopRow<F>)| match row {
        TopRow::Principal(..) => None,
        TopRow::OfPair(steps) => Some(StoredRow::new(*name, steps, coding)),
    };
    let mut rewritten =
        put_in_definitions(list, &top.iter().filter_map(of_pair).collect::<Vec<_>>(), coding)?.into_iter();
    let syzygy = |(name, row)| match row {
        // An element is its generator plus multiples of earlier ones. So the two principal syzygies differ by
        // those of earlier pairs, which were marked before, and the generators' is the shorter.
        TopRow::Principal(old, new) => (name, list.principal_of_generators(old, new)),
        TopRow::OfPair(_) => (name, rewritten.next().expect("each row was rewritten")),
    };
    Ok(top.into_iter().map(syzygy).collect())
}

/// The `rows` go by rising degree. The generators get columns of their own, after those of the elements.
fn put_in_definitions<F: Field>(
    list: &List<'_, F>,
    rows: &[StoredRow<F>],
    coding: Coding,
) -> Result<Vec<Vector<F>>> {
    let (setup, elements) = (list.setup, &list.basis.leads);
    let Some(highest) = rows.last().map(|row| &row.terms[0]) else { return Ok(Vec::new()) };
    let degree =
        setup.monomial_degree(&highest.monomial) + setup.degree(elements[highest.component.index()].parts());
    let products = Products::new(coding, degree - setup.degree(elements[0].parts()));

    let definitions: Vec<_> = (0..list.len()).map(|element| definition(list, element, coding)).collect();
    let mut leads = Leads::default();
    definitions.iter().for_each(|definition| leads.push(definition.terms[0].clone()));
    let mut layout = Layout::new(&setup.options.control, (&definitions, &leads), products, &[])?;
    rows.iter().try_for_each(|row| layout.add_input(row))?;

    let of_generator =
        |term: Term<_>| Term { component: Component::new(term.component.index() - list.len()), ..term };
    let remainders = layout.rewrite_apart(&setup.algebra.field)?.into_iter();
    Ok(remainders.map(|terms| setup.algebra.vector(terms.into_iter().map(of_generator).collect())).collect())
}

/// The element less its origin, as a row that leads with the element.
fn definition<F: Field>(list: &List<'_, F>, element: usize, coding: Coding) -> StoredRow<F> {
    let (field, origin) = (&list.setup.algebra.field, &list.basis.origins[element]);
    let lead =
        Term { coefficient: field.one(), monomial: Monomial::one(), component: Component::new(element) };
    let in_own_column = |term: &Term<F::Element>| Term {
        component: Component::new(list.len() + term.component.index()),
        ..term.clone()
    };
    let terms = origin.steps.iter().cloned().chain(origin.generator.iter().map(in_own_column));
    let negated = terms.map(|term| Term { coefficient: field.neg(&term.coefficient), ..term });
    StoredRow::new(Name::Derived(element), &[lead].into_iter().chain(negated).collect::<Vec<_>>(), coding)
}
