//! Results in each language. A [`Writer`] has the names of a ring as the language needs them; [`listing`] lays out
//! vectors, [`json`] objects, [`declaration`] rings, and [`coefficients`] respells what the field writes.

mod coefficients;
mod declaration;
mod json;
mod listing;

use std::io::{self, Write};

use c2z_algebra::printing::{Entries, Style, Terms};
use c2z_algebra::{Field, Vector};
use rayon::prelude::*;

use crate::format::Format;
use crate::reserved::result_names;
use crate::ring::RingSpec;
use crate::{names, tuning};

/// The version of the JSON results.
pub const FORMAT_VERSION: u32 = 1;

/// A list of polynomials or vectors to write.
pub struct Listing<'a> {
    /// Its name in the languages of programs, which is a name that no variable may have.
    pub name: &'a str,
    /// Its key in JSON.
    pub key: &'a str,
    /// `None` marks a place that has no value.
    pub vectors: Vec<Option<&'a dyn Terms>>,
    /// The number of entries, or `None` for polynomials.
    pub length: Option<usize>,
    /// What the reader must know. It becomes comments, and JSON has `facts` instead.
    pub remarks: Vec<String>,
    /// More keys, with their values in JSON.
    pub facts: Vec<(&'static str, String)>,
    /// A second list that goes with this one. Programs get it first, so that this one is what a reader takes.
    pub companion: Option<Box<Listing<'a>>>,
}

impl<'a> Listing<'a> {
    /// The same as [`Listing::new`], where each place has a value.
    pub fn of<F: Field>(
        name: &'a str,
        key: &'a str,
        vectors: impl IntoIterator<Item = &'a Vector<F>>,
        length: Option<usize>,
    ) -> Self {
        Self::new(name, key, vectors.into_iter().map(|vector| Some(vector as &dyn Terms)).collect(), length)
    }

    /// A list without remarks or facts.
    pub fn new(
        name: &'a str,
        key: &'a str,
        vectors: Vec<Option<&'a dyn Terms>>,
        length: Option<usize>,
    ) -> Self {
        Self { name, key, vectors, length, remarks: Vec::new(), facts: Vec::new(), companion: None }
    }
}

/// Writes the vectors of one ring in one language.
pub struct Writer<'a> {
    format: Format,
    ring: &'a RingSpec,
    relations: &'a [&'a dyn Terms],
    /// The names of the variables, as the language needs them.
    variables: Vec<String>,
    /// Each parameter as the field writes it, and as the language needs it.
    parameters: Vec<(String, String)>,
    /// Whether JSON leaves out the entries that are zero.
    pub sparse: bool,
    /// Whether terms have Singular's short notation.
    pub short: bool,
    /// What the user must be told about names.
    pub note: Option<String>,
}

impl<'a> Writer<'a> {
    /// A writer for `ring` modulo `relations`.
    pub fn new(format: Format, ring: &'a RingSpec, relations: &'a [&'a dyn Terms]) -> Self {
        let own = ring.names();
        let mut renamed = names::rename(format, &own, result_names(format));
        let note = names::renaming_note(format, &own, &renamed);
        let variables = renamed.split_off(ring.field.parameters.len());
        let parameters = own.into_iter().zip(renamed).collect();
        Self { format, ring, relations, variables, parameters, sparse: false, short: false, note }
    }

    /// Each relation of the ring, as the language writes it.
    fn relation_texts(&self) -> Vec<String> {
        self.with_style(|style| {
            let text = |&polynomial| {
                let mut text = String::new();
                Entries::new(polynomial).write_all(1, "", style, &mut text);
                text
            };
            self.relations.iter().map(text).collect()
        })
    }

    /// Calls `write` with the language's way to write a term.
    fn with_style<T>(&self, write: impl FnOnce(&Style<'_>) -> T) -> T {
        let respell = |text: &str| coefficients::respell(self.format, &self.parameters, text);
        let changes = !self.parameters.is_empty() || self.format == Format::Latex;
        let style = Style { coefficient: changes.then_some(&respell), ..Style::plain(&self.variables) };
        let style = match self.format {
            Format::Latex => Style { times: " ", power: ["^{", "}"], ..style },
            Format::Singular if self.short => Style { times: "", power: ["", ""], ..style },
            _ => style,
        };
        write(&style.prepared())
    }
}

/// Writes the texts that `render` makes for each of some items, in order. `costs` are about their terms. Much
/// work goes to all threads, a batch at a time, so that memory does not follow the whole text.
fn write_items(
    out: &mut dyn Write,
    costs: &[usize],
    render: &(dyn Fn(usize, &mut String) + Sync),
) -> io::Result<()> {
    let (mut pieces, mut start, mut cost) = (Vec::new(), 0, 0);
    for (item, own) in costs.iter().enumerate() {
        cost += own;
        if cost >= tuning::PIECE_TERMS || item + 1 == costs.len() {
            pieces.push(start..item + 1);
            (start, cost) = (item + 1, 0);
        }
    }
    let fill = |(piece, text): (&std::ops::Range<usize>, &mut String)| {
        text.clear();
        piece.clone().for_each(|item| render(item, text));
    };
    let parallel = pieces.len() > 2;
    let mut texts = vec![
        String::new();
        if parallel { tuning::PIECES_PER_THREAD * rayon::current_num_threads() } else { 2 }
    ];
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
