//! Integrals and coefficients in the spelling of each language.

use std::fmt::Write;

use crate::formats::Format;
use crate::formats::names::rename;
use crate::ibp::Integral;

/// The functions in which Kira's FORM tables hold numerators and denominators.
const FORM_WORDS: [&str; 2] = ["num", "den"];

/// The names of symbols and families, as one language can read them.
#[derive(Debug)]
pub(crate) struct Notation {
    format: Format,
    /// The symbols, then the families.
    names: Vec<String>,
    spellings: Vec<String>,
    symbols: usize,
}

impl Notation {
    pub fn new<'a>(
        format: Format,
        symbols: &[String],
        integrals: impl IntoIterator<Item = &'a Integral>,
    ) -> Self {
        let mut names = symbols.to_vec();
        for integral in integrals {
            if !names[symbols.len()..].iter().any(|name| name == integral.family()) {
                names.push(integral.family().to_owned());
            }
        }
        let spellings = rename(format, &names, if format == Format::Form { &FORM_WORDS } else { &[] });
        Self { format, names, spellings, symbols: symbols.len() }
    }

    /// What a user should be told of names that had to change.
    #[cfg(feature = "cli")]
    pub fn note(&self) -> Option<String> {
        crate::formats::names::renaming_note(self.format, &self.names, &self.spellings)
    }

    pub(super) fn symbols(&self) -> &[String] {
        &self.spellings[..self.symbols]
    }

    pub fn integral(&self, integral: &Integral) -> String {
        let position = self.names.iter().rposition(|name| name == integral.family());
        let mut text = position.map_or(integral.family(), |position| &self.spellings[position]).to_owned();
        let (open, close) =
            if matches!(self.format, Format::Form | Format::Latex) { ('(', ')') } else { ('[', ']') };
        for (i, index) in integral.indices().iter().enumerate() {
            _ = write!(text, "{}{index}", if i == 0 { open } else { ',' });
        }
        text.push(close);
        text
    }

    /// Appends a coefficient, given as a quotient in plain notation with this notation's names.
    pub(super) fn coefficient(&self, plain: &str, text: &mut String) {
        _ = match (self.format, split_quotient(plain)) {
            (Format::Form, (numerator, Some(denominator))) => {
                write!(text, "num({numerator})*den({denominator})")
            }
            (Format::Form, (numerator, None)) => write!(text, "num({numerator})"),
            (Format::Latex, (a, Some(b))) => write!(text, "\\frac{{{}}}{{{}}}", latex(a), latex(b)),
            (Format::Latex, (numerator, None)) => write!(text, "\\left({}\\right)", latex(numerator)),
            _ => text.write_str(plain),
        };
    }
}

/// The two sides of `(a)/(b)`, or the whole of anything else.
fn split_quotient(text: &str) -> (&str, Option<&str>) {
    let sides = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')?.split_once(")/("));
    sides.map_or((text, None), |(numerator, denominator)| (numerator, Some(denominator)))
}

/// Puts exponents in braces, and writes products with a space.
fn latex(plain: &str) -> String {
    let mut parts = plain.split('^');
    let mut text = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let (exponent, rest) = part.split_at(part.find(|c: char| !c.is_ascii_digit()).unwrap_or(part.len()));
        _ = write!(text, "^{{{exponent}}}{rest}");
    }
    text.replace('*', "\\,")
}
