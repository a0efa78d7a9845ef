//! Integrals and coefficients in the spelling of each language.

use std::fmt::Write;

use c2z_interpolation::Printer;
use c2z_script::Format;
use c2z_script::names::rename;

use super::TableFormat;
use super::coefficients::{EPSILON, Product, sum_text};
use crate::Integral;
use crate::project::identifiers;
use crate::tuning::FORM_ARGUMENT_LENGTH;

/// The functions in which Kira's FORM tables hold numerators and denominators.
const FORM_WORDS: [&str; 2] = ["num", "den"];

/// The names of symbols and families, as one language can read them.
#[derive(Debug)]
pub struct Notation {
    format: Format,
    /// The symbols, then the families.
    names: Vec<String>,
    spellings: Vec<String>,
    symbols: usize,
}

impl Notation {
    /// The spellings depend on nothing else, so a table and a list of masters agree on them.
    pub fn new(format: TableFormat, symbols: &[String], families: &[String]) -> Self {
        let (language, taken) = match format {
            TableFormat::Kira | TableFormat::Mathematica => (Format::Mathematica, &[][..]),
            TableFormat::Form => (Format::Form, &FORM_WORDS[..]),
            TableFormat::Latex => (Format::Latex, &[][..]),
            TableFormat::Json => (Format::Json, &[][..]),
        };
        let mut spellings = rename(language, families, taken);
        if format == TableFormat::Kira {
            spellings = families.to_vec();
        }
        let taken: Vec<_> = taken.iter().copied().chain(spellings.iter().map(String::as_str)).collect();
        let spellings = [rename(language, symbols, &taken), spellings].concat();
        Self { format: language, names: [symbols, families].concat(), spellings, symbols: symbols.len() }
    }

    /// What a user should be told of names that had to change.
    pub fn note(&self) -> Option<String> {
        c2z_script::names::renaming_note(self.format, &self.names, &self.spellings)
    }

    pub(super) fn symbols(&self) -> &[String] {
        &self.spellings[..self.symbols]
    }

    /// An integral of one of the families.
    pub fn integral(&self, integral: &Integral) -> String {
        let position = self.names.iter().rposition(|name| name == integral.family());
        let mut text = position.map_or(integral.family(), |position| &self.spellings[position]).to_owned();
        let (open, close) =
            if matches!(self.format, Format::Form | Format::Latex) { ('(', ')') } else { ('[', ']') };
        for (i, index) in integral.indices().iter().enumerate() {
            _ = write!(text, "{}{index}", if i == 0 { open } else { ',' });
        }
        text.extend((!integral.indices().is_empty()).then_some(close));
        text
    }

    /// Appends a function. `printer` has this notation's names.
    pub(super) fn function(&self, printer: &Printer<'_>, index: usize, text: &mut String) {
        match self.format {
            Format::Form => form(&Product::of(printer, index), text),
            Format::Latex => {
                let mut plain = String::new();
                printer.write(index, &mut plain);
                latex_quotient(&plain, text);
            }
            _ => printer.write(index, text),
        }
    }

    /// Appends a sum of products, which are written in the symbols' own names.
    pub(super) fn sum(&self, products: &[Product], text: &mut String) {
        let plain =
            |product: &Product| self.respelled(&sum_text(std::slice::from_ref(product), Product::write));
        text.push_str(&match self.format {
            Format::Form => self.respelled(&sum_text(products, form)),
            Format::Latex => format!(
                "\\left({}\\right)",
                sum_text(products, |product, text| latex_quotient(&plain(product), text))
            ),
            _ => self.respelled(&sum_text(products, Product::write)),
        });
    }

    /// Multiplies the text from `start` on by the square roots of some radicands, and divides it by those of others.
    pub(super) fn roots(&self, above: &[String], below: &[String], start: usize, text: &mut String) {
        let alone = |own: &'_ [String], others: &[String]| {
            Vec::from_iter(own.iter().filter(|root| !others.contains(root)).map(|root| self.respelled(root)))
        };
        let roots = [(alone(above, below), '*'), (alone(below, above), '/')];
        if self.format != Format::Latex && roots.iter().any(|(roots, _)| !roots.is_empty()) {
            text.insert(start, '(');
            text.push(')');
        }
        for (root, sign) in roots.iter().flat_map(|(roots, sign)| roots.iter().map(move |root| (root, *sign)))
        {
            _ = match (self.format, sign) {
                (Format::Latex, '*') => write!(text, "\\sqrt{{{}}}", latex(root)),
                (Format::Latex, _) => write!(text, "\\frac{{1}}{{\\sqrt{{{}}}}}", latex(root)),
                (Format::Form, '*') => write!(text, "*sqrt_({root})"),
                (Format::Form, _) => write!(text, "*den(sqrt_({root}))"),
                (Format::Mathematica, _) => write!(text, "{sign}Sqrt[{root}]"),
                _ => write!(text, "{sign}sqrt({root})"),
            };
        }
    }

    /// `text` with this notation's names for the symbols.
    pub(super) fn respelled(&self, text: &str) -> String {
        let (names, mut respelled, mut copied) = (&self.names[..self.symbols], String::new(), 0);
        for (start, name) in identifiers(if names == self.symbols() { "" } else { text }) {
            if let Some(position) = names.iter().position(|own| own == name) {
                respelled.extend([&text[copied..start], &self.spellings[position]]);
                copied = start + name.len();
            }
        }
        respelled + &text[copied..]
    }
}

fn latex_quotient(plain: &str, text: &mut String) {
    _ = match split_quotient(plain) {
        (a, Some(b)) => write!(text, "\\frac{{{}}}{{{}}}", latex(a), latex(b)),
        (numerator, None) => write!(text, "\\left({}\\right)", latex(numerator)),
    };
}

/// Each factor gets a function of its own, since FORM would multiply out a product inside one.
pub(crate) fn form(coefficient: &Product, text: &mut String) {
    form_numerator(&coefficient.numerator, text);
    if coefficient.scale != "1" {
        text.extend(["*den(", &coefficient.scale, ")"]);
    }
    for (factor, exponent) in &coefficient.factors {
        text.push('*');
        if factor == EPSILON {
            _ = write!(text, "{factor}^({exponent})");
            continue;
        } else if *exponent > 0 {
            form_numerator(factor, text);
        } else {
            text.extend(["den(", factor, ")"]);
        }
        if exponent.abs() > 1 {
            _ = write!(text, "^{}", exponent.abs());
        }
    }
}

/// `num(polynomial)`, or a sum of such if it is long.
fn form_numerator(mut polynomial: &str, text: &mut String) {
    let mut is_split = false;
    while let Some(rest) = polynomial.get(FORM_ARGUMENT_LENGTH..)
        && let Some(next_term) = rest.find(['+', '-'])
    {
        let (part, rest) = polynomial.split_at(FORM_ARGUMENT_LENGTH + next_term);
        text.extend([if is_split { "" } else { "(" }, "num(", part, ")\n   + "]);
        (polynomial, is_split) = (rest.strip_prefix('+').unwrap_or(rest), true);
    }
    text.extend(["num(", polynomial, if is_split { "))" } else { ")" }]);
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
