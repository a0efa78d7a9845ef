//! Writing functions as text, fast enough for tables of gigabytes.

use crate::functions::Functions;
use crate::packed::PackedPolynomial;

/// Writes functions with integers, names, brackets and `+ - * / ^`.
#[derive(Debug)]
pub struct Printer<'a> {
    functions: &'a Functions,
    /// For each variable the text of its powers, each after a `*`.
    powers: Vec<Vec<String>>,
    /// The text of each factor, and whether it is a sum.
    factors: Vec<(String, bool)>,
}

/// A function as text, in parts whose product it is.
#[derive(Debug)]
#[non_exhaustive]
pub struct Factored<'a> {
    /// A polynomial with integer coefficients, multiplied out.
    pub numerator: String,
    /// The positive integer that divides it.
    pub scale: String,
    /// Further polynomials of that kind, each with its exponent, which may be negative.
    pub factors: Vec<(&'a str, i32)>,
}

impl Functions {
    /// A printer that gives the variables these names.
    pub fn printer(&self, names: &[impl AsRef<str>]) -> Printer<'_> {
        assert_eq!(names.len(), self.scaling.variables, "each variable has a name");
        let numerators = self.functions.iter().flatten().map(|function| &function.numerator);
        let highest =
            numerators.chain(&self.factors).map(|a| a.monomials.total().max(a.weight)).max().unwrap_or(0);
        let power = |name: &str, exponent| match exponent {
            0 => String::new(),
            1 => format!("*{name}"),
            _ => format!("*{name}^{exponent}"),
        };
        let powers =
            names.iter().map(|name| (0..=highest).map(|e| power(name.as_ref(), e)).collect()).collect();
        let mut printer = Printer { functions: self, powers, factors: Vec::new() };
        for factor in &self.factors {
            let mut text = String::new();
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
        text.extend(is_fraction.then_some('('));
        let (start, bracket) = (text.len(), numerator.few_terms() > 1 && side(1).next().is_some());
        text.extend(bracket.then_some('('));
        self.polynomial(numerator, text);
        text.extend(bracket.then_some(')'));
        self.multiply(text, start, side(1).collect());
        if is_fraction {
            text.push_str(")/(");
            let start = text.len();
            scale.write(text);
            self.multiply(text, start, side(-1).collect());
            text.push(')');
        }
    }

    pub(crate) fn factor(&self, factor: usize) -> &str {
        &self.factors[factor].0
    }

    /// The parts of a function, for languages that need them apart.
    pub fn factored(&self, index: usize) -> Factored<'_> {
        let function = self.functions.get(index);
        let (mut numerator, mut scale) = (String::new(), String::new());
        self.polynomial(&function.numerator, &mut numerator);
        function.numerator.denominator().write(&mut scale);
        let factors =
            function.powers.iter().map(|&(factor, e)| (self.factors[factor as usize].0.as_str(), e));
        Factored { numerator, scale, factors: factors.collect() }
    }

    /// Multiplies the text from `start` on by powers of factors.
    fn multiply(&self, text: &mut String, start: usize, powers: Vec<(u32, i32)>) {
        let alone = text[start..] == *"1" && matches!(powers[..], [(_, 1)]);
        for (factor, exponent) in powers {
            match &text[start..] {
                "1" | "-1" => _ = text.pop(),
                _ => text.push('*'),
            }
            let (factor, is_sum) = &self.factors[factor as usize];
            let bracket = (*is_sum && !alone) || (exponent > 1 && factor.contains(['*', '^']));
            text.extend(if bracket { ["(", factor, ")"] } else { ["", factor, ""] });
            if exponent > 1 {
                text.extend(["^", itoa::Buffer::new().format(exponent)]);
            }
        }
    }

    fn polynomial(&self, polynomial: &PackedPolynomial, text: &mut String) {
        let start = text.len();
        self.functions.scaling.for_each_term(polynomial, |exponents, c| {
            if c.is_negative() || text.len() > start {
                text.push(if c.is_negative() { '-' } else { '+' });
            }
            let powers = exponents.iter().zip(&self.powers).filter(|(exponent, _)| **exponent > 0);
            let mut powers = powers.map(|(exponent, powers)| &powers[*exponent as usize][..]);
            match c.is_unit() {
                true => text.push_str(powers.next().map_or("1", |power| &power["*".len()..])),
                false => c.write(text),
            }
            text.extend(powers);
        });
        text.extend((text.len() == start).then_some('0'));
    }
}
