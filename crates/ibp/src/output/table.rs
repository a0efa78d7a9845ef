//! A table of reductions.

use std::io::{self, Write};
use std::time::Duration;

use super::rules::RuleWriter;
use super::{Coefficients, FORMAT_VERSION, Notation, TableFormat};
use crate::Integral;
use crate::record::RuleTerm;

/// Each target as a sum of masters, with exact rational functions as coefficients.
///
/// ```
/// use c2z::ibp::{Options, Project, TableFormat};
///
/// # std::env::set_current_dir("../..").unwrap();
/// let project = Project::load("examples/families/box1l")?;
/// let table = project.reduce(&project.parse_integrals("box1l[2,0,1,0]")?, &Options::new())?;
/// for (target, terms) in table.rules() {
///     println!("{target} takes {} masters", terms.len());
/// }
/// table.write(TableFormat::Form, std::io::stdout())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    pub(crate) symbols: Vec<String>,
    pub(crate) targets: Vec<Integral>,
    pub(crate) masters: Vec<Integral>,
    pub(crate) skipped: Vec<Integral>,
    /// The names of all families of the project.
    pub(crate) families: Vec<String>,
    pub(crate) rules: Vec<Vec<RuleTerm>>,
    pub(crate) coefficients: Coefficients,
    /// The radicands of the square roots in each target and master, if any has one. The coefficients are without them.
    pub(crate) target_roots: Vec<Vec<String>>,
    pub(crate) master_roots: Vec<Vec<String>>,
    /// Where each layer of the rules ends. A plain table has none.
    pub(crate) layer_ends: Vec<usize>,
    /// By how much the dimension of the targets exceeds that of the masters.
    pub(crate) shift: i32,
    pub(crate) mixed_denominators: Vec<String>,
    pub(crate) equations: usize,
    pub(crate) samples: u64,
    pub(crate) time: Duration,
}

impl Table {
    pub(crate) fn empty() -> Self {
        Self {
            symbols: Vec::new(),
            targets: Vec::new(),
            masters: Vec::new(),
            skipped: Vec::new(),
            families: Vec::new(),
            rules: Vec::new(),
            coefficients: Coefficients::Residues(Vec::new()),
            target_roots: Vec::new(),
            master_roots: Vec::new(),
            layer_ends: Vec::new(),
            shift: 0,
            mixed_denominators: Vec::new(),
            equations: 0,
            samples: 0,
            time: Duration::ZERO,
        }
    }

    /// With [`Basis::Factorised`](crate::Basis::Factorised), the factors of denominators that still mix `d` with an invariant.
    pub fn mixed_denominators(&self) -> &[String] {
        &self.mixed_denominators
    }

    /// The positions among [`Table::rules`] of each layer of a [layered](crate::Options::layered) table.
    pub fn layers(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let starts = std::iter::once(0).chain(self.layer_ends.iter().copied());
        starts.zip(&self.layer_ends).map(|(start, &end)| start..end).filter(|layer| !layer.is_empty())
    }

    /// The masters that are left after all layers.
    #[doc(hidden)]
    pub fn final_masters(&self) -> Vec<&Integral> {
        let Some(last) = self.layers().last() else { return self.masters.iter().collect() };
        let used: std::collections::BTreeSet<_> =
            self.rules[last].iter().flatten().map(|term| term.0).collect();
        used.into_iter().map(|master| &self.masters[master as usize]).collect()
    }

    /// The masters that the rules use, simplest first. In a layered table, they are all integrals on the right sides.
    pub fn masters(&self) -> &[Integral] {
        &self.masters
    }

    /// The preferred masters that are zero, or that depend on those before them.
    pub fn skipped_masters(&self) -> &[Integral] {
        &self.skipped
    }

    /// The symbols of the coefficients: `d` and the invariants, but for those that were set.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// Each target with its terms: a master, and its coefficient written with integers, symbols, brackets and
    /// `+ - * / ^`. A target that is zero has no term, and one that is a master has itself.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = (&Integral, Vec<(&Integral, String)>)> {
        let writer = RuleWriter::new(self, TableFormat::Json);
        (0..self.rules.len()).map(move |rule| {
            let term =
                |term: &RuleTerm| (&self.masters[term.0 as usize], writer.coefficient_text(rule, term));
            (&self.targets[rule], self.rules[rule].iter().map(term).collect())
        })
    }

    /// The size of the system that is solved at each sample point.
    pub fn equations(&self) -> usize {
        self.equations
    }

    /// The number of sample points.
    pub fn samples(&self) -> u64 {
        self.samples
    }

    #[doc(hidden)]
    pub fn notation(&self, format: TableFormat) -> Notation {
        let mut names = self.families.clone();
        let mut seen: rustc_hash::FxHashSet<_> = self.families.iter().map(String::as_str).collect();
        names.extend(
            self.targets
                .iter()
                .map(Integral::family)
                .filter(|name| seen.insert(name) && *name != "BASISLC")
                .map(str::to_owned),
        );
        Notation::new(format, &self.symbols, &names)
    }

    /// Writes the whole table.
    pub fn write(&self, format: TableFormat, mut out: impl Write) -> io::Result<()> {
        let (writer, out): (_, &mut dyn Write) = (RuleWriter::new(self, format), &mut out);
        let key = if self.layer_ends.is_empty() { "rules" } else { "layers" };
        self.open_json(key, format, out)?;
        if self.layer_ends.is_empty() {
            writer.write_list(0..self.rules.len(), out)?;
        } else {
            let layers: Vec<_> =
                self.layers().filter(|layer| layer.clone().any(|rule| writer.is_written(rule))).collect();
            write_lists(format, layers.len(), out, &|at, out| writer.write_list(layers[at].clone(), out))?;
        }
        self.close_json(format, out)
    }

    /// Writes the tables of several points as one list.
    pub fn write_all(tables: &[Self], format: TableFormat, mut out: impl Write) -> io::Result<()> {
        let (Some(last), out): (_, &mut dyn Write) = (tables.last(), &mut out) else { return Ok(()) };
        last.open_json("tables", format, out)?;
        write_lists(format, tables.len(), out, &|at, out| {
            if format == TableFormat::Form {
                writeln!(out, "*--#[ point{} :", at + 1)?;
            }
            RuleWriter::new(&tables[at], format).write_list(0..tables[at].rules.len(), out)?;
            if format == TableFormat::Form { writeln!(out, "*--#] point{} :", at + 1) } else { Ok(()) }
        })?;
        last.close_json(format, out)
    }

    /// Names hold only letters, digits and `_`, so JSON needs no escapes.
    fn open_json(&self, key: &str, format: TableFormat, out: &mut dyn Write) -> io::Result<()> {
        if format != TableFormat::Json {
            return Ok(());
        }
        let masters: serde_json::Value = self.final_masters().into_iter().map(Integral::to_string).collect();
        write!(out, "{{\"format_version\": {FORMAT_VERSION}, \"masters\": {masters},\n\"{key}\": ")
    }

    pub(super) fn close_json(&self, format: TableFormat, out: &mut dyn Write) -> io::Result<()> {
        if format != TableFormat::Json {
            return Ok(());
        }
        let shift = if self.shift == 0 { String::new() } else { format!("\"by\": {}, ", self.shift) };
        let (equations, samples, seconds) = (self.equations, self.samples, self.time.as_secs_f64());
        writeln!(
            out,
            ",\n{shift}\"equations\": {equations}, \"samples\": {samples}, \"seconds\": {seconds:.6}}}"
        )
    }
}

/// A list of so many lists of rules, in the languages that have one. In the others they follow each other.
fn write_lists(
    format: TableFormat,
    count: usize,
    out: &mut dyn Write,
    write: &dyn Fn(usize, &mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let [open, between, close] = match format {
        TableFormat::Mathematica | TableFormat::Kira => ["{\n", ",\n", "}\n"],
        TableFormat::Json => ["[", ",\n", "]"],
        _ => ["", "\n", ""],
    };
    out.write_all(open.as_bytes())?;
    for at in 0..count {
        out.write_all(if at > 0 { between.as_bytes() } else { b"" })?;
        write(at, out)?;
    }
    out.write_all(close.as_bytes())
}
