//! Rings, so that a converted file stands alone.

use std::io::{self, Write};

use super::{Listing, Writer};
use crate::formats::Format;
use crate::formats::input::{Part, RingSpec};
use crate::formats::terms::Entries;

impl Writer {
    /// Writes a problem with its ring, as far as the language has rings.
    pub fn write_problem(
        &self,
        ring: &RingSpec,
        relations: &Listing<'_>,
        mut problem: Listing<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        let quotient = !relations.vectors.is_empty();
        match self.format {
            Format::Singular | Format::Macaulay2 => {
                let singular = self.format == Format::Singular;
                writeln!(
                    out,
                    "{}",
                    if singular { self.singular_ring(ring) } else { self.macaulay2_ring(ring) }
                )?;
                if quotient {
                    self.write(relations, out)?;
                    let declaration = if singular { "qring Q0 = std(modulus);" } else { "Q0 = R0/modulus;" };
                    writeln!(out, "{declaration}")?;
                }
            }
            Format::Json => {
                problem.facts.push(("order", format!("\"{}\"", ring.order)));
                let texts: Vec<_> = self.texts(relations).iter().map(|text| format!("\"{text}\"")).collect();
                problem.facts.extend(quotient.then(|| ("relations", format!("[{}]", texts.join(", ")))));
            }
            _ => {
                let modulo = if quotient {
                    format!(", modulo {}", self.texts(relations).join(", "))
                } else {
                    String::new()
                };
                problem.remarks.push(format!("over {}{modulo}", self.field));
            }
        }
        self.write(&problem, out)
    }

    fn texts(&self, polynomials: &Listing<'_>) -> Vec<String> {
        self.with_style(|style| {
            let text = |&polynomial| {
                let mut text = String::new();
                Entries::new(polynomial).write_all(1, "", style, &mut text);
                text
            };
            polynomials.vectors.iter().flatten().map(text).collect()
        })
    }

    fn renamed_parameters(&self) -> String {
        self.parameters.iter().map(|(_, renamed)| &renamed[..]).collect::<Vec<_>>().join(",")
    }

    fn singular_ring(&self, ring: &RingSpec) -> String {
        let (p, parameters) = (ring.field.characteristic(), self.renamed_parameters());
        let field = if parameters.is_empty() { p.to_string() } else { format!("({p},{parameters})") };
        let minpoly = ring.field.minimal_polynomial(&parameters).map(|f| format!("\nminpoly = {f};"));
        // Singular has no ring without a variable.
        let variables =
            if self.variables.is_empty() { "unused0".to_owned() } else { self.variables.join(",") };
        format!("ring R0 = {field}, ({variables}), {};{}", ring.order, minpoly.unwrap_or_default())
    }

    fn macaulay2_ring(&self, ring: &RingSpec) -> String {
        let parameters = self.renamed_parameters();
        let base = match ring.field.characteristic() {
            0 => "QQ".to_owned(),
            p => format!("(ZZ/{p})"),
        };
        let field = match ring.field.minimal_polynomial(&parameters) {
            Some(minpoly) => format!("(toField({base}[{parameters}]/({minpoly})))"),
            None if parameters.is_empty() => base,
            None => format!("(frac({base}[{parameters}]))"),
        };
        let list = |numbers: &[i32]| {
            format!("{{{}}}", numbers.iter().map(i32::to_string).collect::<Vec<_>>().join(","))
        };
        let then_lex = |rows: &[Vec<i32>], size: usize| {
            rows.iter().map(|row| format!("Weights=>{}, ", list(row))).collect::<String>()
                + &format!("Lex=>{size}")
        };
        let mut options = self.variables.join(",");
        let blocks = ring.order.blocks(self.variables.len());
        let mut order: Vec<_> = blocks
            .iter()
            .map(|part| match part {
                Part::Lex(size) => then_lex(&[], *size),
                Part::GradedLex(size) => then_lex(&[vec![1; *size]], *size),
                Part::GrevLex(size) => format!("GRevLex=>{size}"),
                Part::WeightedLex(weights) => then_lex(std::slice::from_ref(weights), weights.len()),
                Part::WeightedRevLex(weights) => format!("GRevLex=>{}", list(weights)),
                Part::Weights(weights) => format!("Weights=>{}", list(weights)),
                Part::Matrix(rows) => then_lex(rows, rows.len()),
            })
            .collect();
        if let Some(position) = ring.order.position {
            let word = format!("Position=>{}", if position.descending { "Down" } else { "Up" });
            order.insert(if position.first { 0 } else { order.len() }, word);
        }
        if let [Part::WeightedRevLex(weights)] = &blocks[..] {
            options += &format!(", Degrees=>{}", list(weights));
        }
        if !matches!(blocks[..], [Part::GrevLex(_)]) || ring.order.position.is_some() {
            options += &format!(", MonomialOrder=>{{{}}}", order.join(", "));
        }
        format!("R0 = {field}[{options}];")
    }
}
