//! Results as JSON.

use std::fmt::Write as _;
use std::io::{self, Write};

use c2z_algebra::printing::{Entries, Style};

use crate::output::listing::{Punctuation, costs};
use crate::output::{FORMAT_VERSION, Listing, Writer, write_items};

const PUNCTUATION: Punctuation =
    Punctuation { brackets: ["[\"", "\", \"", "\"]"], quote: "\"", missing: "null", separator: ",\n  " };

impl Writer<'_> {
    /// Opens a JSON object with its version and the whole ring, up to a comma.
    pub fn open_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\"format_version\": {FORMAT_VERSION}, \"field\": \"{}\",", self.ring.field.name())?;
        write!(out, " \"variables\": {}, \"order\": \"{}\",", strings(&self.variables), self.ring.order)?;
        if !self.relations.is_empty() {
            write!(out, "\n \"relations\": {},", strings(&self.relation_texts()))?;
        }
        Ok(())
    }

    pub(super) fn json(
        &self,
        listing: &Listing<'_>,
        style: &Style<'_>,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.open_json(out)?;
        if let Some(length) = listing.length.filter(|_| self.sparse) {
            write!(out, " \"length\": {length},")?;
        }
        for list in std::iter::once(listing).chain(listing.companion.as_deref()) {
            write!(out, "\n \"{}\": ", list.key)?;
            self.json_list(list, style, out)?;
            write!(out, ",")?;
        }
        write!(out, "\n \"count\": {}", listing.vectors.len())?;
        close(&listing.facts, out)
    }

    pub(super) fn json_steps(
        &self,
        steps: &[Listing<'_>],
        facts: &[(&str, String)],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        self.open_json(out)?;
        write!(out, "\n \"steps\": [")?;
        for (at, step) in steps.iter().enumerate() {
            write!(out, "{}", if at > 0 { ", " } else { "" })?;
            self.with_style(|style| self.json_list(step, style, out))?;
        }
        write!(out, "]")?;
        close(facts, out)
    }

    fn json_list(&self, list: &Listing<'_>, style: &Style<'_>, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "[{}", if list.vectors.is_empty() { "" } else { "\n  " })?;
        match list.length.filter(|_| self.sparse) {
            Some(_) => sparse_vectors(list, style, out)?,
            None => PUNCTUATION.write(list, style, out)?,
        }
        write!(out, "]")
    }
}

fn close(facts: &[(&str, String)], out: &mut dyn Write) -> io::Result<()> {
    facts.iter().try_for_each(|(key, value)| write!(out, ",\n \"{key}\": {value}"))?;
    out.write_all(b"}\n")
}

/// Names and polynomials are made of letters, digits and signs that JSON does not escape.
fn strings(texts: &[String]) -> String {
    let quoted: Vec<_> = texts.iter().map(|text| format!("\"{text}\"")).collect();
    format!("[{}]", quoted.join(", "))
}

/// Each vector as an object from position, counted from 1, to entry.
fn sparse_vectors(listing: &Listing<'_>, style: &Style<'_>, out: &mut dyn Write) -> io::Result<()> {
    write_items(out, &costs(listing, 0), &|item, text| {
        text.push_str(if item > 0 { PUNCTUATION.separator } else { "" });
        let Some(entries) = listing.vectors[item].map(Entries::new) else {
            return text.push_str(PUNCTUATION.missing);
        };
        text.push('{');
        for (written, (component, terms)) in entries.nonzero().enumerate() {
            let _ = write!(text, "{}\"{}\": \"", if written > 0 { ", " } else { "" }, component + 1);
            entries.write(terms, style, text);
            text.push('"');
        }
        text.push('}');
    })
}
