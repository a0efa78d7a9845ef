//! Results in each language. A [`Writer`] has the names of a ring as the language needs them; [`listing`] lays out
//! vectors, [`declaration`] rings, and [`coefficients`] respells what the field writes.

mod coefficients;
mod declaration;
mod listing;

use std::io::{self, Write};

use rayon::prelude::*;

use super::terms::{Style, Terms};
use super::{Format, names};

/// The version of the JSON results.
pub(crate) const FORMAT_VERSION: u32 = 1;

/// The names of results, which no variable may have.
const TAKEN: &[&str] =
    &["syzygies", "gbasis", "trimmed", "cofactors", "problem", "modulus", "gen", "R0", "Q0"];

/// A list of polynomials or vectors to write.
pub(crate) struct Listing<'a> {
    /// Its name in the languages of programs, which is one of [`TAKEN`].
    pub name: &'static str,
    /// Its key in JSON.
    pub key: &'static str,
    /// `None` marks a place that has no value.
    pub vectors: Vec<Option<&'a dyn Terms>>,
    /// The number of entries, or `None` for polynomials.
    pub length: Option<usize>,
    /// What the reader must know. It becomes comments, and JSON has `facts` instead.
    pub remarks: Vec<String>,
    /// More keys, with their values in JSON.
    pub facts: Vec<(&'static str, String)>,
}

impl<'a> Listing<'a> {
    pub fn new(
        name: &'static str,
        key: &'static str,
        vectors: Vec<Option<&'a dyn Terms>>,
        length: Option<usize>,
    ) -> Self {
        Self { name, key, vectors, length, remarks: Vec::new(), facts: Vec::new() }
    }
}

#[derive(Debug)]
pub(crate) struct Writer {
    format: Format,
    field: String,
    variables: Vec<String>,
    /// Each parameter as the field writes it, and as the language needs it.
    parameters: Vec<(String, String)>,
    /// What the user must be told about names.
    pub note: Option<String>,
}

impl Writer {
    pub fn new(format: Format, field: String, parameters: &[String], variables: &[String]) -> Self {
        let own = [parameters, variables].concat();
        let mut renamed = names::rename(format, &own, taken(format));
        let note = names::renaming_note(format, &own, &renamed);
        let variables = renamed.split_off(parameters.len());
        Self { format, field, variables, parameters: own.into_iter().zip(renamed).collect(), note }
    }

    /// Calls `write` with the language's way to write a term.
    fn with_style<T>(&self, write: impl FnOnce(&Style<'_>) -> T) -> T {
        let respell = |text: &str| coefficients::respell(self.format, &self.parameters, text);
        let changes = !self.parameters.is_empty() || self.format == Format::Latex;
        let style = Style { coefficient: changes.then_some(&respell), ..Style::plain(&self.variables) };
        let latex = self.format == Format::Latex;
        write(&if latex { Style { times: " ", power: ["^{", "}"], ..style } } else { style }.prepared())
    }
}

/// The names that the results in `format` use up.
pub(crate) fn taken(format: Format) -> &'static [&'static str] {
    if format == Format::Mathematica { &[] } else { TAKEN }
}

/// Writes the texts that `render` makes for each of some items, in order. `costs` are about their terms. Much
/// work goes to all threads, a batch at a time, so that memory does not follow the whole text.
fn write_items(
    out: &mut dyn Write,
    costs: &[usize],
    render: &(dyn Fn(usize, &mut String) + Sync),
) -> io::Result<()> {
    /// Less than this is not worth a task.
    const PIECE: usize = 1 << 13;
    const PIECES_PER_THREAD: usize = 16;
    let (mut pieces, mut start, mut cost) = (Vec::new(), 0, 0);
    for (item, own) in costs.iter().enumerate() {
        cost += own;
        if cost >= PIECE || item + 1 == costs.len() {
            pieces.push(start..item + 1);
            (start, cost) = (item + 1, 0);
        }
    }
    let fill = |(piece, text): (&std::ops::Range<usize>, &mut String)| {
        text.clear();
        piece.clone().for_each(|item| render(item, text));
    };
    let parallel = pieces.len() > 2;
    let mut texts =
        vec![String::new(); if parallel { PIECES_PER_THREAD * rayon::current_num_threads() } else { 2 }];
    for batch in pieces.chunks(texts.len()) {
        if parallel {
            batch.par_iter().zip(&mut texts).for_each(fill);
        } else {
            batch.iter().zip(&mut texts).for_each(fill);
        }
        texts[..batch.len()].iter().try_for_each(|text| out.write_all(text.as_bytes()))?;
    }
    Ok(())
}
