//! Lists of polynomials and vectors, in each language.

use std::fmt::Write as _;
use std::io::{self, Write};

use c2z_algebra::printing::{Entries, Style, is_sum, write_natural};

use crate::format::Format;
use crate::output::{Listing, Writer, write_items};
use crate::{names, tuning};

/// What stands before a vector's entries, between them, and after them.
type Brackets = [&'static str; 3];

impl Writer<'_> {
    /// Writes a whole result.
    pub fn write(&self, listing: &Listing<'_>, out: &mut dyn Write) -> io::Result<()> {
        match (&listing.companion, self.format) {
            (None, _) | (_, Format::Json) => self.write_one(listing, out),
            // The result must be one expression, so it is a pair.
            (Some(companion), Format::Mathematica) => {
                out.write_all(b"{")?;
                self.write_one(listing, out)?;
                out.write_all(b",\n")?;
                self.write_one(companion, out)?;
                out.write_all(b"}\n")
            }
            (Some(companion), _) => {
                self.write_one(companion, out).and_then(|()| self.write_one(listing, out))
            }
        }
    }

    /// Writes the steps of a resolution as one result. JSON gets `facts` after them.
    pub fn write_steps(
        &self,
        steps: &[Listing<'_>],
        facts: &[(&str, String)],
        out: &mut dyn Write,
    ) -> io::Result<()> {
        if self.format == Format::Json {
            return self.json_steps(steps, facts, out);
        }
        let [open, between, close] =
            if self.format == Format::Mathematica { ["{", ",\n", "}\n"] } else { [""; 3] };
        out.write_all(open.as_bytes())?;
        for (at, step) in steps.iter().enumerate() {
            out.write_all(if at > 0 { between.as_bytes() } else { b"" })?;
            match self.format {
                Format::Form if at > 0 => self.with_style(|style| form_expressions(step, style, out))?,
                _ => self.write_one(step, out)?,
            }
        }
        out.write_all(close.as_bytes())
    }

    /// Writes each remark as a comment, where the language has those.
    pub fn write_remarks(&self, remarks: &[String], out: &mut dyn Write) -> io::Result<()> {
        for remark in remarks {
            match self.format {
                Format::Singular => writeln!(out, "// {remark}"),
                Format::Macaulay2 => writeln!(out, "-- {remark}"),
                Format::Mathematica => writeln!(out, "(* {remark} *)"),
                Format::Form => writeln!(out, "* {remark}"),
                Format::Latex => writeln!(out, "% {remark}"),
                Format::Json => Ok(()),
            }?;
        }
        Ok(())
    }

    fn write_one(&self, listing: &Listing<'_>, out: &mut dyn Write) -> io::Result<()> {
        self.write_remarks(&listing.remarks, out)?;
        self.with_style(|style| match self.format {
            Format::Singular => singular(listing, style, out),
            Format::Macaulay2 => macaulay2(listing, style, out),
            Format::Mathematica => {
                let punctuation =
                    Punctuation { brackets: ["{", ", ", "}"], quote: "", missing: "None", separator: ",\n " };
                out.write_all(b"{")?;
                punctuation.write(listing, style, out)?;
                out.write_all(b"}\n")
            }
            Format::Form => self.form(listing, style, out),
            Format::Latex => latex(listing, style, out),
            Format::Json => self.json(listing, style, out),
        })
    }

    /// One expression for each item, in which `gen(i)` marks entry i.
    fn form(&self, listing: &Listing<'_>, style: &Style<'_>, out: &mut dyn Write) -> io::Result<()> {
        let symbols: Vec<_> =
            self.parameters.iter().map(|(_, name)| name).chain(&self.variables).cloned().collect();
        if !symbols.is_empty() {
            writeln!(out, "Symbols {};", symbols.join(", "))?;
        }
        if listing.length.is_some() {
            writeln!(out, "CFunction gen;")?;
        }
        form_expressions(listing, style, out)
    }
}

fn form_expressions(listing: &Listing<'_>, style: &Style<'_>, out: &mut dyn Write) -> io::Result<()> {
    let gap = if listing.name.ends_with(|c: char| c.is_ascii_digit()) { "," } else { "" };
    write_items(out, &costs(listing, 0), &|item, text| {
        let Some(entries) = listing.vectors[item].map(Entries::new) else { return };
        let _ = write!(text, "Local [{}{gap}{}] = ", listing.name, item + 1);
        match listing.length {
            Some(_) => sparse(&entries, style, text),
            None => entries.write_all(1, "", style, text),
        }
        text.push_str(";\n");
    })
}

/// How the items of a list are written with all their entries.
pub(super) struct Punctuation {
    pub brackets: Brackets,
    /// What stands around a polynomial.
    pub quote: &'static str,
    pub missing: &'static str,
    pub separator: &'static str,
}

impl Punctuation {
    pub fn write(&self, listing: &Listing<'_>, style: &Style<'_>, out: &mut dyn Write) -> io::Result<()> {
        let brackets = if listing.length.is_some() { self.brackets } else { [self.quote, "", self.quote] };
        write_items(out, &costs(listing, listing.length.unwrap_or(1)), &|item, text| {
            text.push_str(if item > 0 { self.separator } else { "" });
            match listing.vectors[item] {
                Some(vector) => {
                    dense(&Entries::new(vector), listing.length.unwrap_or(1), brackets, style, text)
                }
                None => text.push_str(self.missing),
            }
        })
    }
}

/// About how many terms each item takes to write, with so many entries that are zero.
pub(super) fn costs(listing: &Listing<'_>, zeros: usize) -> Vec<usize> {
    listing.vectors.iter().map(|vector| 1 + zeros / 8 + vector.map_or(0, |vector| vector.count())).collect()
}

fn dense(entries: &Entries<'_>, length: usize, brackets: Brackets, style: &Style<'_>, text: &mut String) {
    // An empty vector has no entry to quote.
    let [open, between, close] =
        if length == 0 { brackets.map(|part| part.trim_matches('"')) } else { brackets };
    text.push_str(open);
    entries.write_all(length, between, style, text);
    text.push_str(close);
}

/// A sum of multiples of `gen(i)`.
fn sparse(entries: &Entries<'_>, style: &Style<'_>, text: &mut String) {
    let first = text.len();
    for (component, terms) in entries.nonzero() {
        let (start, several) = (text.len(), terms.len() > 1);
        text.push_str(if several { "(" } else { "" });
        entries.write(terms, style, text);
        if several {
            text.push_str(")*");
        } else if matches!(&text[start..], "1" | "-1") {
            text.pop();
        } else if is_sum(text[start..].trim_start_matches('-')) {
            text.insert(start, '(');
            text.push_str(")*");
        } else {
            text.push('*');
        }
        text.push_str("gen(");
        write_natural(component + 1, text);
        text.push(')');
        if start > first && !text[start..].starts_with('-') {
            text.insert(start, '+');
        }
    }
    if text.len() == first {
        text.push('0');
    }
}

fn singular(listing: &Listing<'_>, style: &Style<'_>, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{} {} =", if listing.length.is_some() { "module" } else { "ideal" }, listing.name)?;
    write_items(out, &costs(listing, 0), &|item, text| {
        text.push_str(if item > 0 { ",\n  " } else { "\n  " });
        match (listing.vectors[item].map(Entries::new), listing.length) {
            (None, _) | (_, Some(0)) => text.push_str("[0]"),
            (Some(entries), None) => entries.write_all(1, "", style, text),
            (Some(entries), Some(length)) => match entries.nonzero().count() {
                0 if length >= tuning::LONG_VECTOR => text.push_str("[0]"),
                nonzero if length >= tuning::LONG_VECTOR && nonzero * 4 <= length => {
                    sparse(&entries, style, text)
                }
                _ => dense(&entries, length, ["[", ", ", "]"], style, text),
            },
        }
    })?;
    out.write_all(if listing.vectors.is_empty() { b" 0;\n" } else { b";\n" })
}

/// A matrix whose columns are the vectors, or an ideal.
fn macaulay2(listing: &Listing<'_>, style: &Style<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (name, rows, width) = (listing.name, listing.length.unwrap_or(1), listing.vectors.len());
    let ring = style.variables.first().map_or("QQ".to_owned(), |variable| format!("ring {variable}"));
    let ideal = if listing.length.is_some() { "" } else { "ideal " };
    if rows == 0 || width == 0 {
        return writeln!(out, "{name} = {ideal}map(({ring})^{rows}, ({ring})^{width}, 0);");
    }
    let columns: Vec<_> = listing.vectors.iter().map(|vector| vector.map(Entries::new)).collect();
    // Numbers alone would not tell Macaulay2 the ring.
    let constant =
        listing.vectors.iter().flatten().all(|v| (0..v.count()).all(|term| v.place(term).0.is_one()));
    let (open, close) =
        if constant { (format!("matrix({ring}, {{"), "});\n") } else { ("matrix {".to_owned(), "};\n") };
    write!(out, "{name} = {ideal}{open}")?;
    let cost = costs(listing, rows).iter().sum::<usize>() / rows + 1;
    write_items(out, &vec![cost; rows], &|row, text| {
        text.push_str(if row > 0 { ",\n  {" } else { "\n  {" });
        for (i, column) in columns.iter().enumerate() {
            text.push_str(if i == 0 {
                ""
            } else if listing.length.is_some() {
                ", "
            } else {
                ",\n   "
            });
            match column {
                Some(entries) => entries.write(entries.of(row), style, text),
                None => text.push('0'),
            }
        }
        text.push('}');
    })?;
    out.write_all(close.as_bytes())
}

/// An `align*` of amsmath, with one item a line.
fn latex(listing: &Listing<'_>, style: &Style<'_>, out: &mut dyn Write) -> io::Result<()> {
    let name = names::latex_text(listing.key);
    writeln!(out, "\\begin{{align*}}")?;
    if listing.vectors.is_empty() {
        write!(out, "{name} &= \\emptyset")?;
    }
    write_items(out, &costs(listing, listing.length.unwrap_or(1)), &|item, text| {
        let _ = write!(text, "{}{name}_{{{}}} &", if item > 0 { " \\\\\n" } else { "" }, item + 1);
        match (listing.vectors[item].map(Entries::new), listing.length) {
            (Some(entries), Some(length)) => {
                dense(&entries, length, ["= \\left(", ",\\; ", "\\right)"], style, text)
            }
            (Some(entries), None) => dense(&entries, 1, ["= ", "", ""], style, text),
            (None, _) => text.push_str("\\text{ do not exist}"),
        }
    })?;
    writeln!(out, "\n\\end{{align*}}")
}
