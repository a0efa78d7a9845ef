//! A table of reductions.

use std::io::{self, Write};
use std::time::Duration;

use c2z_function::interpolation::{Functions, Printer};
use rayon::prelude::*;

use super::{FORMAT_VERSION, Notation};
use crate::formats::Format;
use crate::ibp::Integral;
use crate::ibp::record::Term;

/// A table can run to gigabytes, so each thread makes only about so much text at a time, or one rule.
const BYTES_AT_A_TIME: usize = 1 << 22;

/// A language for tables. A name that it would misread is changed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TableFormat {
    /// Rules in the layout of Kira's `kira2math`.
    #[default]
    Mathematica,
    /// `id` statements in the layout of Kira's `kira2form`, with the functions `num` and `den`.
    Form,
    /// An `align*` environment.
    Latex,
    /// An object, whose `rules` maps each target to an object that maps masters to coefficients.
    Json,
}

/// Each target as a sum of masters, with exact rational functions as coefficients.
///
/// ```
/// use c2z::ibp::{Options, Project, TableFormat};
///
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
    pub(in crate::ibp) symbols: Vec<String>,
    pub(in crate::ibp) targets: Vec<Integral>,
    pub(in crate::ibp) masters: Vec<Integral>,
    pub(in crate::ibp) rules: Vec<Vec<Term>>,
    pub(in crate::ibp) functions: Functions,
    pub(in crate::ibp) equations: usize,
    pub(in crate::ibp) samples: u64,
    pub(in crate::ibp) time: Duration,
}

impl Table {
    /// The masters that the rules use, simplest first.
    pub fn masters(&self) -> &[Integral] {
        &self.masters
    }

    /// The symbols of the coefficients: `d` and the invariants, but for those that were set.
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// Each target with its terms: a master, and its coefficient written with integers, symbols, brackets and
    /// `+ - * / ^`. A target that is zero has no term.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = (&Integral, Vec<(&Integral, String)>)> {
        let printer = self.functions.printer(&self.symbols);
        let term = move |&(master, output): &Term| {
            let mut coefficient = String::new();
            printer.write(output as usize, &mut coefficient);
            (&self.masters[master as usize], coefficient)
        };
        self.targets
            .iter()
            .zip(&self.rules)
            .map(move |(target, terms)| (target, terms.iter().map(&term).collect()))
    }

    /// The size of the system that is solved at each sample point.
    pub fn equations(&self) -> usize {
        self.equations
    }

    /// The number of sample points.
    pub fn samples(&self) -> u64 {
        self.samples
    }

    pub(crate) fn notation(&self, format: TableFormat) -> Notation {
        let format = match format {
            TableFormat::Mathematica => Format::Mathematica,
            TableFormat::Form => Format::Form,
            TableFormat::Latex => Format::Latex,
            TableFormat::Json => Format::Json,
        };
        Notation::new(format, &self.symbols, self.targets.iter().chain(&self.masters))
    }

    fn length(&self, rule: usize) -> usize {
        self.rules[rule].iter().map(|term| self.functions.length(term.1 as usize)).sum::<usize>() + 64
    }

    fn end_of_run(&self, start: usize) -> usize {
        let mut room = rayon::current_num_threads() * BYTES_AT_A_TIME;
        let fits = |rule: &usize| {
            let had_room = room > 0;
            room = room.saturating_sub(self.length(*rule).min(BYTES_AT_A_TIME));
            had_room
        };
        start + (start..self.rules.len()).take_while(fits).count()
    }

    /// Writes the whole table.
    pub fn write(&self, format: TableFormat, mut out: impl Write) -> io::Result<()> {
        let notation = &self.notation(format);
        let masters: Vec<_> = self.masters.iter().map(|master| notation.integral(master)).collect();
        let writer = RuleWriter {
            format,
            notation,
            masters: &masters,
            printer: self.functions.printer(notation.symbols()),
        };
        // Names hold only letters, digits and `_`, so JSON needs no escapes.
        let (head, between, foot) = match format {
            TableFormat::Mathematica => ("{\n".to_owned(), ",\n", "}\n".to_owned()),
            TableFormat::Form => (String::new(), "\n", String::new()),
            TableFormat::Latex => ("\\begin{align*}\n".to_owned(), "\\\\\n", "\\end{align*}\n".to_owned()),
            TableFormat::Json => {
                let (list, seconds) = (serde_json::Value::from(&masters[..]), self.time.as_secs_f64());
                let head =
                    format!("{{\"format_version\": {FORMAT_VERSION}, \"masters\": {list},\n\"rules\": {{\n");
                let counts = format!("\"equations\": {}, \"samples\": {}", self.equations, self.samples);
                (head, ",\n", format!("\n}},\n{counts}, \"seconds\": {seconds:.6}}}\n"))
            }
        };
        out.write_all(head.as_bytes())?;
        let text = |rule: usize| {
            let mut text = String::with_capacity(self.length(rule));
            text.push_str(if rule == 0 { "" } else { between });
            writer.write(&self.targets[rule], &self.rules[rule], &mut text);
            text
        };
        // One run of rules is written while the next becomes text.
        let (mut start, mut ready) = (0, Vec::<String>::new());
        while start < self.rules.len() || !ready.is_empty() {
            let (rules, mut next) = (start..self.end_of_run(start), Vec::new());
            start = rules.end;
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next = rules.into_par_iter().with_max_len(1).map(text).collect());
                ready.iter().try_for_each(|text| out.write_all(text.as_bytes()))
            })?;
            ready = next;
        }
        out.write_all(foot.as_bytes())
    }
}

struct RuleWriter<'a> {
    format: TableFormat,
    notation: &'a Notation,
    masters: &'a [String],
    printer: Printer<'a>,
}

impl RuleWriter<'_> {
    fn write(&self, target: &Integral, terms: &[Term], text: &mut String) {
        let Self { format, notation, masters, printer } = self;
        let [before, after, zero, end] = match format {
            TableFormat::Mathematica => ["", " ->\n", " + 0\n", ""],
            TableFormat::Form => ["id ", " =\n", " + 0\n", ";\n"],
            TableFormat::Latex => ["", " ={}", "& 0\n", ""],
            TableFormat::Json => ["\"", "\": {", "", "}"],
        };
        text.extend([before, &notation.integral(target), after, if terms.is_empty() { zero } else { "" }]);
        let mut plain = String::new();
        for (i, &(master, output)) in terms.iter().enumerate() {
            let master = masters[master as usize].as_str();
            let (before, after) = match format {
                TableFormat::Mathematica | TableFormat::Form => ([" + ", master, "*("], [")\n", "", ""]),
                TableFormat::Latex => {
                    ([if i == 0 { "& " } else { "\\\\\n& + " }, "", ""], ["\\,", master, "\n"])
                }
                TableFormat::Json => ([if i == 0 { "\"" } else { ", \"" }, master, "\": \""], ["\"", "", ""]),
            };
            plain.clear();
            printer.write(output as usize, &mut plain);
            text.extend(before);
            notation.coefficient(&plain, text);
            text.extend(after);
        }
        text.push_str(end);
    }
}
