//! Rings, so that a converted file stands alone.

use std::io::{self, Write};

use crate::format::Format;
use crate::output::{Listing, Writer};
use crate::ring::RingSpec;
use crate::ring::order::Part;

impl Writer<'_> {
    /// Writes a list after its ring.
    pub fn write_with_ring(&self, mut listing: Listing<'_>, out: &mut dyn Write) -> io::Result<()> {
        self.write_ring(&mut listing.remarks, out)?;
        self.write(&listing, out)
    }

    /// Declares the ring. Where the language has no rings, a remark names the field and the relations.
    pub fn write_ring(&self, remarks: &mut Vec<String>, out: &mut dyn Write) -> io::Result<()> {
        match self.format {
            Format::Singular => {
                self.declare(&self.singular_ring(self.ring), "qring Q0 = std(modulus);", out)?
            }
            Format::Macaulay2 => self.declare(&self.macaulay2_ring(self.ring), "Q0 = R0/modulus;", out)?,
            Format::Json => {}
            Format::Mathematica | Format::Form | Format::Latex => {
                let mut remark = format!("over {}", self.ring.field.name());
                if !self.relations.is_empty() {
                    remark += &format!(", modulo {}", self.relation_texts().join(", "));
                }
                remarks.push(remark);
            }
        }
        Ok(())
    }

    fn declare(&self, ring: &str, quotient: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{ring}")?;
        if self.relations.is_empty() {
            return Ok(());
        }
        let relations = self.relations.iter().copied().map(Some).collect();
        self.write(&Listing::new("modulus", "relations", relations, None), out)?;
        writeln!(out, "{quotient}")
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
