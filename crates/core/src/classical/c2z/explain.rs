//! The walk through a run, in the paper's notation. Elements and generators count from 1 there.

use std::fmt;

use c2z_algebra::control::Listener;
use c2z_algebra::{Algebra, Component, Monomial, Term};

use super::barriers::Barriers;
use crate::classical::pairs::Pair;
use crate::classical::reducers::Steps;
use crate::classical::setup::Setup;
use crate::tuning::EXPLAINED_COLUMNS;
use crate::{Field, Vector};

/// What a row of the syzygy matrix is called. It keeps its name when it is rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Name {
    /// The row that defines the element which a pair gave.
    Definition(usize, usize),
    /// A row that gets a mark.
    Marked(u64),
    /// A row that comes from an overlap of two others, and so is F.
    Derived(usize),
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Definition(i, j) => write!(f, "S({},{})", i + 1, j + 1),
            Self::Marked(number) => write!(f, "S{number}"),
            Self::Derived(row) => write!(f, "R{}", row + 1),
        }
    }
}

impl fmt::Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "pair {{{},{}}}", self.old + 1, self.new + 1)
    }
}

/// A row as the paper prints it.
pub(super) struct PrintedRow<F: Field> {
    pub name: Name,
    pub mark: &'static str,
    /// The leading term comes first.
    pub steps: Steps<F>,
}

pub(super) struct Narrator<'a, F: Field> {
    algebra: &'a Algebra<F>,
    listener: Option<&'a Listener<str>>,
}

impl<'a, F: Field> Narrator<'a, F> {
    pub fn new(setup: &Setup<'a, F>) -> Self {
        Self { algebra: setup.algebra, listener: setup.options.explain.as_ref() }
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

    fn entries(&self, terms: &[Term<F::Element>], columns: usize) -> impl Iterator<Item = String> {
        let row = self.algebra.vector(terms.to_vec());
        (0..columns).map(move |column| self.vector(&row.entry(column)))
    }

    /// A row with an entry for each of so many columns.
    pub fn row(&self, terms: &[Term<F::Element>], columns: usize) -> String {
        format!("({})", list(self.entries(terms, columns)))
    }

    /// A row whose leading term comes first.
    pub fn row_and_barrier(&self, terms: &[Term<F::Element>], columns: usize) -> String {
        format!(
            "{}, {}",
            self.row(terms, columns),
            self.barrier(terms[0].component.index(), &terms[0].monomial)
        )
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

    /// The syzygy matrix as a table. The entry that leads a row, which the paper underlines, stands in `<>`.
    pub fn matrix(&self, columns: usize, rows: &mut dyn Iterator<Item = PrintedRow<F>>) -> String {
        if columns > EXPLAINED_COLUMNS {
            return format!("  the matrix has {columns} columns, too many to print");
        }
        let heads = (1..=columns).map(|column| format!("f{column}"));
        let mut table = vec![["row", "mark"].map(str::to_owned).into_iter().chain(heads).collect::<Vec<_>>()];
        for PrintedRow { name, mark, steps } in rows {
            let mut entries: Vec<_> = self.entries(&steps, columns).collect();
            let leading = &mut entries[steps[0].component.index()];
            *leading = format!("<{leading}>");
            table.push([vec![name.to_string(), mark.to_owned()], entries].concat());
        }
        aligned(&table)
    }
}

fn aligned(table: &[Vec<String>]) -> String {
    let width = |column: usize| table.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..table[0].len()).map(width).collect();
    let line = |row: &Vec<String>| {
        let padded =
            |(cell, width): (&String, &usize)| cell.clone() + &" ".repeat(width - cell.chars().count());
        format!("    {}", row.iter().zip(&widths).map(padded).collect::<Vec<_>>().join("  ").trim_end())
    };
    table.iter().map(line).collect::<Vec<_>>().join("\n")
}

pub(super) fn list(items: impl Iterator<Item = impl ToString>) -> String {
    let text = items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    if text.is_empty() { "none".to_owned() } else { text }
}

/// The rows that a rewriting used, each once, in the order of their first use.
pub(super) fn by_rows(used: &mut dyn Iterator<Item = Name>) -> String {
    let mut names = Vec::new();
    for name in used {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    format!("by {}", list(names.iter()))
}
