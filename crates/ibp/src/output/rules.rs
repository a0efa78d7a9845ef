//! The rules of a table as text, on all threads.

use std::io::{self, Write};
use std::ops::Range;

use c2z_interpolation::Printer;
use rayon::prelude::*;

use super::{Coefficients, Notation, Table, TableFormat};
use crate::record::RuleTerm;
use crate::tuning::BYTES_AT_A_TIME;

pub(super) struct RuleWriter<'a> {
    table: &'a Table,
    format: TableFormat,
    pub notation: Notation,
    masters: Vec<String>,
    printer: Option<Printer<'a>>,
    /// What stands before and after each left side, unless that is the target itself.
    pub around: Option<[String; 2]>,
}

impl<'a> RuleWriter<'a> {
    pub fn new(table: &'a Table, format: TableFormat) -> Self {
        let notation = table.notation(format);
        let masters = table.masters.iter().map(|master| notation.integral(master)).collect();
        let printer = match &table.coefficients {
            Coefficients::Functions(functions) => Some(functions.printer(notation.symbols())),
            _ => None,
        };
        let around = (table.shift != 0).then(|| match format {
            TableFormat::Latex => [String::new(), format!("^{{(d{:+})}}", table.shift)],
            _ => Default::default(),
        });
        Self { table, format, notation, masters, printer, around }
    }

    /// A rule that rewrites a master to itself is left out, since it would keep FORM's `repeat` from ending.
    pub fn is_written(&self, rule: usize) -> bool {
        let Table { rules, masters, targets, .. } = self.table;
        let is_master = matches!(rules[rule][..], [(master, _)] if masters[master as usize] == targets[rule]);
        self.format == TableFormat::Json || self.around.is_some() || !is_master
    }

    fn length(&self, rule: usize) -> usize {
        self.table.rules[rule].iter().map(|term| self.table.coefficients.length(term.1)).sum::<usize>() + 64
    }

    /// How many of `rules` the threads turn into text at a time.
    fn run_length(&self, rules: &[usize]) -> usize {
        let mut room = rayon::current_num_threads() * BYTES_AT_A_TIME;
        let fits = |rule: &&usize| {
            let had_room = room > 0;
            room = room.saturating_sub(self.length(**rule).min(BYTES_AT_A_TIME));
            had_room
        };
        rules.iter().take_while(fits).count()
    }

    pub fn write_list(&self, rules: Range<usize>, out: &mut dyn Write) -> io::Result<()> {
        let [head, between, foot] = match self.format {
            TableFormat::Mathematica | TableFormat::Kira => ["{\n", ",\n", "}\n"],
            TableFormat::Form => ["", "\n", ""],
            TableFormat::Latex => ["\\begin{align*}\n", "\\\\\n", "\\end{align*}\n"],
            TableFormat::Json => ["{\n", ",\n", "\n}"],
        };
        out.write_all(head.as_bytes())?;
        let rules: Vec<_> = rules.filter(|&rule| self.is_written(rule)).collect();
        let text = |&rule: &usize| {
            let mut text = String::with_capacity(self.length(rule));
            text.push_str(if rule == rules[0] { "" } else { between });
            self.write_rule(rule, &mut text);
            text
        };
        // One run of rules is written while the next becomes text.
        let (mut rest, mut ready) = (&rules[..], Vec::<String>::new());
        while !rest.is_empty() || !ready.is_empty() {
            let (run, mut next);
            ((run, rest), next) = (rest.split_at(self.run_length(rest)), Vec::new());
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| next = run.par_iter().with_max_len(1).map(text).collect());
                ready.iter().try_for_each(|text| out.write_all(text.as_bytes()))
            })?;
            ready = next;
        }
        out.write_all(foot.as_bytes())
    }

    fn write_rule(&self, rule: usize, text: &mut String) {
        let [before, after, zero, end] = match self.format {
            TableFormat::Mathematica | TableFormat::Kira => ["", " ->\n", " + 0\n", ""],
            TableFormat::Form => ["id ", " =\n", " + 0\n", ";\n"],
            TableFormat::Latex => ["", " ={}", "& 0\n", ""],
            TableFormat::Json => ["\"", "\": {", "", "}"],
        };
        let ([open, close], terms) = (self.around.clone().unwrap_or_default(), &self.table.rules[rule]);
        let target = self.notation.integral(&self.table.targets[rule]);
        text.extend([before, &open, &target, &close, after, if terms.is_empty() { zero } else { "" }]);
        for (i, term) in terms.iter().enumerate() {
            let master = self.masters[term.0 as usize].as_str();
            let (before, after) = match self.format {
                TableFormat::Mathematica | TableFormat::Kira | TableFormat::Form => {
                    ([" + ", master, "*("], [")\n", "", ""])
                }
                TableFormat::Latex => {
                    ([if i == 0 { "& " } else { "\\\\\n& + " }, "", ""], ["\\,", master, "\n"])
                }
                TableFormat::Json => ([if i == 0 { "\"" } else { ", \"" }, master, "\": \""], ["\"", "", ""]),
            };
            text.extend(before);
            self.write_coefficient(rule, term, text);
            text.extend(after);
        }
        text.push_str(end);
    }

    pub fn coefficient_text(&self, rule: usize, term: &RuleTerm) -> String {
        let mut text = String::new();
        self.write_coefficient(rule, term, &mut text);
        text
    }

    fn write_coefficient(&self, rule: usize, &(master, output): &RuleTerm, text: &mut String) {
        let (table, start, output) = (self.table, text.len(), output as usize);
        match &table.coefficients {
            Coefficients::Functions(_) => {
                self.printer.iter().for_each(|printer| self.notation.function(printer, output, text))
            }
            Coefficients::Sums(sums) => self.notation.sum(&sums[output], text),
            Coefficients::Residues(residues) => text.push_str(itoa::Buffer::new().format(residues[output])),
        }
        let [above, below] = [table.target_roots.get(rule), table.master_roots.get(master as usize)]
            .map(|roots| roots.map_or(&[][..], Vec::as_slice));
        self.notation.roots(above, below, start, text);
    }
}
