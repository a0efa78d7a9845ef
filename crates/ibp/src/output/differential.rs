//! Differential equations.

use std::io::{self, Write};

use super::rules::RuleWriter;
use super::{FORMAT_VERSION, Table, TableFormat};
use crate::Integral;

/// The equations ∂m/∂x = A·m of the masters m, with a matrix A for each of some invariants x.
#[derive(Clone, Debug)]
pub struct DifferentialEquations {
    /// The derivatives of all masters, for one invariant after another.
    pub(crate) table: Table,
    pub(crate) masters: Vec<Integral>,
    pub(crate) invariants: Vec<String>,
    pub(crate) is_epsilon_form: bool,
}

impl DifferentialEquations {
    /// The masters, in the order of the rows and the columns.
    pub fn masters(&self) -> &[Integral] {
        &self.masters
    }

    /// The invariants that have a matrix.
    pub fn invariants(&self) -> &[String] {
        &self.invariants
    }

    /// Whether each matrix is (4 − d)/2 times one without `d`, at a random point.
    pub fn is_epsilon_form(&self) -> bool {
        self.is_epsilon_form
    }

    /// The same equations as rules: those of all masters, for one invariant after another.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The rows of the matrix of one invariant, each entry as [`Table::rules`] writes a coefficient.
    pub fn matrix(&self, invariant: &str) -> Option<Vec<Vec<String>>> {
        let number = self.invariants.iter().position(|own| own == invariant)?;
        Some(self.rows(number, &RuleWriter::new(&self.table, TableFormat::Json)).collect())
    }

    fn rules_of(&self, number: usize) -> std::ops::Range<usize> {
        number * self.masters.len()..(number + 1) * self.masters.len()
    }

    fn rows(&self, number: usize, writer: &RuleWriter<'_>) -> impl Iterator<Item = Vec<String>> {
        let column = |master: &Integral| {
            self.masters.iter().position(|own| own == master).expect("the checks have seen every master")
        };
        let columns: Vec<_> = self.table.masters.iter().map(column).collect();
        self.rules_of(number).map(move |rule| {
            let mut row = vec!["0".to_owned(); self.masters.len()];
            self.table.rules[rule]
                .iter()
                .for_each(|term| row[columns[term.0 as usize]] = writer.coefficient_text(rule, term));
            row
        })
    }

    /// Mathematica and JSON get the masters and the matrices. FORM gets `id der(x, master)`, and LaTeX each derivative.
    pub fn write(&self, format: TableFormat, mut out: impl Write) -> io::Result<()> {
        let mut writer = RuleWriter::new(&self.table, format);
        let names: Vec<_> = self.invariants.iter().map(|name| writer.notation.respelled(name)).collect();
        if matches!(format, TableFormat::Form | TableFormat::Latex) {
            return names.iter().enumerate().try_for_each(|(number, name)| {
                let is_form = format == TableFormat::Form;
                writer.around = Some(if is_form {
                    [format!("der({name},"), ")".to_owned()]
                } else {
                    [format!("\\partial_{{{name}}}"), String::new()]
                });
                writer.write_list(self.rules_of(number), &mut out)
            });
        }
        let is_json = format == TableFormat::Json;
        let [open, close, quote, arrow] = if is_json { ["[", "]", "\"", ":"] } else { ["{", "}", "", " ->"] };
        let list = |items: Vec<String>| {
            format!(
                "{open}{}{close}",
                Vec::from_iter(items.iter().map(|item| format!("{quote}{item}{quote}"))).join(", ")
            )
        };
        let masters = list(self.masters.iter().map(|master| writer.notation.integral(master)).collect());
        let version = if is_json {
            format!("\"format_version\": {FORMAT_VERSION}, \"epsilon_form\": {}, ", self.is_epsilon_form)
        } else {
            String::new()
        };
        write!(out, "{{{version}\"masters\"{arrow} {masters},\n\"matrices\"{arrow} {{")?;
        for (number, name) in names.iter().enumerate() {
            write!(out, "{}\n{quote}{name}{quote}{arrow} {open}", if number > 0 { "," } else { "" })?;
            for (at, row) in self.rows(number, &writer).enumerate() {
                write!(out, "{}\n {}", if at > 0 { "," } else { "" }, list(row))?;
            }
            out.write_all(close.as_bytes())?;
        }
        out.write_all(if is_json { b"}" } else { b"}}\n" })?;
        self.table.close_json(format, &mut out)
    }
}
