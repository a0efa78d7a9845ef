//! Writes polynomials and vectors. The field only lends its coefficients, so all else is compiled once.

use std::ops::Range;

use crate::{Algebra, Field, Monomial, Vector};

impl<F: Field> Algebra<F> {
    /// A polynomial as it is, and any other vector in brackets, up to its last entry that is not zero.
    pub fn display(&self, vector: &Vector<F>) -> String {
        let (entries, mut text) = (Entries::new(vector), String::new());
        entries.write_all(entries.rank().max(1), ", ", &Style::plain(&self.variables), &mut text);
        if entries.rank() > 1 { format!("[{text}]") } else { text }
    }
}

/// A vector, as far as writing it goes.
pub trait Terms: Sync {
    fn count(&self) -> usize;
    fn place(&self, term: usize) -> (&Monomial, u32);
    fn write_coefficient(&self, term: usize, out: &mut String);
}

impl<F: Field> Terms for Vector<F> {
    fn count(&self) -> usize {
        self.terms.len()
    }

    fn place(&self, term: usize) -> (&Monomial, u32) {
        (&self.terms[term].monomial, self.terms[term].component.0)
    }

    fn write_coefficient(&self, term: usize, out: &mut String) {
        self.algebra.field.write(&self.terms[term].coefficient, out);
    }
}

/// How a language writes a term.
pub struct Style<'a> {
    pub variables: &'a [String],
    pub times: &'a str,
    /// What stands before and after an exponent.
    pub power: [&'a str; 2],
    /// Respells a coefficient that is no plain integer.
    pub coefficient: Option<&'a (dyn Fn(&str) -> String + Sync)>,
    pub factors: Factors,
}

/// The small powers of the first variables, each after its product sign and padded to one width. A copy of
/// a fixed width takes one instruction, and factors are most of a long result.
#[derive(Default)]
pub struct Factors {
    text: String,
    lengths: Vec<u8>,
}

impl Factors {
    const WIDTH: usize = 16;
    const EXPONENTS: u32 = 16;
    const VARIABLES: usize = 128;

    fn of(style: &Style<'_>) -> Self {
        let mut factors = Self::default();
        for variable in 0..style.variables.len().min(Self::VARIABLES) {
            for exponent in 0..Self::EXPONENTS {
                let start = factors.text.len();
                factors.text.push_str(style.times);
                style.write_power(variable, exponent, &mut factors.text);
                let length = factors.text.len() - start;
                if length > Self::WIDTH {
                    return factors;
                }
                factors.text.extend(std::iter::repeat_n(' ', Self::WIDTH - length));
                factors.lengths.push(length as u8);
            }
        }
        factors
    }

    /// Says whether the factor is one of these.
    fn write(&self, variable: usize, exponent: u32, out: &mut String) -> bool {
        let slot = variable * Self::EXPONENTS as usize + exponent as usize;
        let Some(&length) = self.lengths.get(slot).filter(|_| exponent < Self::EXPONENTS) else {
            return false;
        };
        let end = out.len() + usize::from(length);
        out.push_str(&self.text[slot * Self::WIDTH..][..Self::WIDTH]);
        out.truncate(end);
        true
    }
}

impl<'a> Style<'a> {
    pub fn plain(variables: &'a [String]) -> Self {
        Self { variables, times: "*", power: ["^", ""], coefficient: None, factors: Factors::default() }
    }

    /// The same style, ready for many terms.
    pub fn prepared(self) -> Self {
        Self { factors: Factors::of(&self), ..self }
    }

    fn write_power(&self, variable: usize, exponent: u32, out: &mut String) {
        out.push_str(&self.variables[variable]);
        if exponent > 1 {
            out.push_str(self.power[0]);
            write_natural(exponent as usize, out);
            out.push_str(self.power[1]);
        }
    }
}

/// A vector with its terms grouped by component.
pub struct Entries<'a> {
    vector: &'a dyn Terms,
    /// The component and the position of each term, sorted.
    order: Vec<(u32, u32)>,
}

impl<'a> Entries<'a> {
    pub fn new(vector: &'a dyn Terms) -> Self {
        let mut order: Vec<_> = (0..vector.count()).map(|term| (vector.place(term).1, term as u32)).collect();
        order.sort_unstable_by_key(|&(component, term)| u64::from(component) << 32 | u64::from(term));
        Self { vector, order }
    }

    /// The number of components up to the last that is not zero.
    pub fn rank(&self) -> usize {
        self.order.last().map_or(0, |&(component, _)| component as usize + 1)
    }

    /// Each component that is not zero, with the range of its terms.
    pub fn nonzero(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        self.order.chunk_by(|a, b| a.0 == b.0).scan(0, |end, chunk| {
            *end += chunk.len();
            Some((chunk[0].0 as usize, *end - chunk.len()..*end))
        })
    }

    /// The range of the terms of one component.
    pub fn of(&self, component: usize) -> Range<usize> {
        let before = |bound: usize| self.order.partition_point(|term| (term.0 as usize) < bound);
        before(component)..before(component + 1)
    }

    /// Writes the first `length` entries with `separator` between them.
    pub fn write_all(&self, length: usize, separator: &str, style: &Style<'_>, out: &mut String) {
        let mut nonzero = self.nonzero().peekable();
        for component in 0..length {
            if component > 0 {
                out.push_str(separator);
            }
            match nonzero.next_if(|entry| entry.0 == component) {
                Some((_, terms)) => self.write(terms, style, out),
                None => out.push('0'),
            }
        }
    }

    /// Writes the sum of a range of terms.
    pub fn write(&self, terms: Range<usize>, style: &Style<'_>, out: &mut String) {
        if terms.is_empty() {
            out.push('0');
        }
        for (i, &(_, term)) in self.order[terms].iter().enumerate() {
            let start = out.len();
            self.vector.write_coefficient(term as usize, out);
            let monomial = self.vector.place(term as usize).0;
            let bare = finish_coefficient(out, start, i == 0, monomial.is_one(), style);
            for (j, (variable, exponent)) in monomial.powers().enumerate() {
                if bare && j == 0 {
                    style.write_power(variable, exponent, out);
                } else if !style.factors.write(variable, exponent, out) {
                    out.push_str(style.times);
                    style.write_power(variable, exponent, out);
                }
            }
        }
    }
}

/// Gives the coefficient at the end of `out` its sign and brackets. Says whether it was a 1, now left out.
fn finish_coefficient(out: &mut String, start: usize, first: bool, alone: bool, style: &Style<'_>) -> bool {
    let size = start + usize::from(out[start..].starts_with('-'));
    let mut signed = size > start;
    // Without product signs the 1 stays, or `xy` could be the name of something else.
    let bare = !alone && &out[size..] == "1" && !style.times.is_empty();
    if bare {
        out.truncate(size);
    } else if !out[size..].bytes().all(|byte| byte.is_ascii_digit()) {
        let sum = is_sum(&out[size..]);
        if let Some(respell) = style.coefficient {
            let respelled = respell(&out[start..]);
            out.replace_range(start.., &respelled);
        }
        if sum && !(first && alone) {
            out.insert(start, '(');
            out.push(')');
            signed = false;
        }
    }
    if !first && !signed {
        out.insert(start, '+');
    }
    bare
}

/// Whether a `+` or `-` stands outside all brackets.
pub fn is_sum(text: &str) -> bool {
    let mut depth = 0;
    text.bytes().any(|byte| {
        depth += i32::from(matches!(byte, b'(' | b'[')) - i32::from(matches!(byte, b')' | b']'));
        depth == 0 && matches!(byte, b'+' | b'-')
    })
}

pub fn write_natural(n: usize, out: &mut String) {
    if n >= 10 {
        write_natural(n / 10, out);
    }
    out.push(char::from(b'0' + (n % 10) as u8));
}
