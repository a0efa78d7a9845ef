//! Writing functions as text, fast enough for tables of gigabytes.

use super::functions::Functions;
use super::packed::{Number, Packed};

/// Writes functions with integers, names, brackets and `+ - * / ^`.
#[derive(Debug)]
pub struct Printer<'a> {
    functions: &'a Functions,
    /// For each variable the text of its powers, each after a `*`.
    powers: Vec<Vec<String>>,
    /// The text of each factor, and whether it is a sum.
    factors: Vec<(Vec<u8>, bool)>,
}

impl Functions {
    /// A printer that gives the variables these names.
    pub fn printer(&self, names: &[impl AsRef<str>]) -> Printer<'_> {
        assert_eq!(names.len(), self.scaling.variables, "each variable has a name");
        let numerators = self.functions.iter().flatten().map(|function| &function.numerator);
        let highest = numerators.chain(&self.factors).map(|a| a.shape.total.max(a.weight)).max().unwrap_or(0);
        let power = |name: &str, exponent| match exponent {
            0 => String::new(),
            1 => format!("*{name}"),
            _ => format!("*{name}^{exponent}"),
        };
        let powers =
            names.iter().map(|name| (0..=highest).map(|e| power(name.as_ref(), e)).collect()).collect();
        let mut printer = Printer { functions: self, powers, factors: Vec::new() };
        for factor in &self.factors {
            let mut text = Vec::new();
            printer.polynomial(factor, &mut text);
            printer.factors.push((text, factor.few_terms() > 1));
        }
        printer
    }
}

impl Printer<'_> {
    /// Appends a function to `text`: a product, or `(product)/(product)`.
    pub fn write(&self, index: usize, text: &mut String) {
        let function = self.functions.get(index);
        let (numerator, scale) = (&function.numerator, function.numerator.denominator());
        let side =
            |sign: i32| function.powers.iter().map(move |&(f, e)| (f, e * sign)).filter(|power| power.1 > 0);
        let is_fraction = side(-1).next().is_some() || !scale.is_unit();
        let mut bytes = Vec::with_capacity(numerator.words.len() * 16 + 256);
        bytes.extend(is_fraction.then_some(b'('));
        let (start, bracket) = (bytes.len(), numerator.few_terms() > 1 && side(1).next().is_some());
        bytes.extend(bracket.then_some(b'('));
        self.polynomial(numerator, &mut bytes);
        bytes.extend(bracket.then_some(b')'));
        self.multiply(&mut bytes, start, side(1).collect());
        if is_fraction {
            bytes.extend(b")/(");
            let start = bytes.len();
            scale.write(&mut bytes);
            self.multiply(&mut bytes, start, side(-1).collect());
            bytes.push(b')');
        }
        text.push_str(std::str::from_utf8(&bytes).expect("the names are text"));
    }

    /// Multiplies the text from `start` on by powers of factors.
    fn multiply(&self, text: &mut Vec<u8>, start: usize, powers: Vec<(u32, i32)>) {
        let alone = text[start..] == *b"1" && matches!(powers[..], [(_, 1)]);
        for (factor, exponent) in powers {
            match &text[start..] {
                b"1" | b"-1" => _ = text.pop(),
                _ => text.push(b'*'),
            }
            let (factor, is_sum) = &self.factors[factor as usize];
            let bracket = (*is_sum && !alone) || (exponent > 1 && factor.contains(&b'*'));
            text.extend(bracket.then_some(b'('));
            text.extend(factor);
            text.extend(bracket.then_some(b')'));
            if exponent > 1 {
                text.push(b'^');
                Number(&[exponent as u32]).write(text);
            }
        }
    }

    fn polynomial(&self, polynomial: &Packed, text: &mut Vec<u8>) {
        let start = text.len();
        self.functions.scaling.for_each_term(polynomial, |exponents, c| {
            if c.is_negative() || text.len() > start {
                text.push(if c.is_negative() { b'-' } else { b'+' });
            }
            let number = text.len();
            c.write(text);
            let is_one = text[number..] == *b"1";
            for (exponent, powers) in exponents.iter().zip(&self.powers) {
                text.extend_from_slice(powers[*exponent as usize].as_bytes());
            }
            if is_one && text.len() > number + 1 {
                text.drain(number..number + 2);
            }
        });
        text.extend((text.len() == start).then_some(b'0'));
    }
}
