//! The walk through a run, in the paper's notation. Elements and generators count from 1 there.

use std::fmt;

use super::barriers::Barriers;
use crate::algebra::{Algebra, Component, Monomial, Term};
use crate::algorithms::classical::job::Job;
use crate::control::Listener;
use crate::{Field, Vector};

/// What a row of the syzygy matrix is called. It keeps its name when it is rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Name {
    /// The row that defines the element which a pair gave.
    Pair(usize, usize),
    /// A row that gets a mark.
    Marked(u64),
    /// A row that comes from rewriting two others.
    Derived(usize),
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pair(i, j) => write!(f, "S({},{})", i + 1, j + 1),
            Self::Marked(number) => write!(f, "S{number}"),
            Self::Derived(row) => write!(f, "R{}", row + 1),
        }
    }
}

pub(super) struct Narrator<'a, F: Field> {
    algebra: &'a Algebra<F>,
    listener: Option<&'a Listener<str>>,
}

impl<'a, F: Field> Narrator<'a, F> {
    pub fn new(job: &Job<'a, F>) -> Self {
        Self { algebra: job.algebra, listener: job.options.explain.as_ref() }
    }

    /// Tells the lines of `text`, which is only written if someone listens.
    pub fn say(&self, text: impl FnOnce(&Self) -> String) {
        if let Some(Listener(listener)) = self.listener {
            text(self).split('\n').for_each(|line| listener(line));
        }
    }

    pub fn vector(&self, vector: &Vector<F>) -> String {
        self.algebra.display(vector)
    }

    pub fn monomial(&self, monomial: &Monomial) -> String {
        let term = Term {
            coefficient: self.algebra.field.one(),
            monomial: monomial.clone(),
            component: Component(0),
        };
        self.vector(&self.algebra.sorted_vector(vec![term]))
    }

    /// A row with an entry for each of so many columns.
    pub fn row(&self, terms: &[Term<F::Element>], columns: usize) -> String {
        let row = self.algebra.vector(terms.to_vec());
        format!("({})", list((0..columns).map(|column| self.vector(&row.entry(column)))))
    }

    pub fn barrier(&self, column: usize, monomial: &Monomial) -> String {
        format!("barrier {} on f{}", self.monomial(monomial), column + 1)
    }

    pub fn barriers(&self, barriers: &Barriers, columns: usize) -> String {
        let ideal = |column| {
            let generators = barriers.of(column).iter().map(|(monomial, _)| self.monomial(monomial));
            format!("f{} <{}>", column + 1, list(generators))
        };
        list((0..columns).filter(|&column| !barriers.of(column).is_empty()).map(ideal))
    }
}

pub(super) fn list(items: impl Iterator<Item = impl ToString>) -> String {
    let text = items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    if text.is_empty() { "none".to_owned() } else { text }
}
