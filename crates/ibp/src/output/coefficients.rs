//! The coefficients of a table, and the products that they are sums of.

use c2z_interpolation::{Functions, Printer};
use rayon::prelude::*;

use crate::record::Powers;

/// The parameter of an expansion.
pub(crate) const EPSILON: &str = "eps";

#[derive(Clone, Debug)]
pub(crate) enum Coefficients {
    Functions(Functions),
    /// Series, partial fractions, and what was read from a file.
    Sums(Vec<Vec<Product>>),
    /// Modulo a prime.
    Residues(Vec<u64>),
}

/// `numerator/scale` times powers of `factors`. All are polynomials with integer coefficients, as text.
/// The store of Kira jobs holds these, so the fields are a part of its format.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Product {
    pub numerator: String,
    pub scale: String,
    pub factors: Vec<(String, i32)>,
}

impl Product {
    pub fn number(number: u64) -> Self {
        Self { numerator: number.to_string(), scale: "1".to_owned(), factors: Vec::new() }
    }

    pub fn of(printer: &Printer<'_>, index: usize) -> Self {
        let parts = printer.factored(index);
        let factors =
            parts.factors.into_iter().map(|(factor, exponent)| (factor.to_owned(), exponent)).collect();
        Self { numerator: parts.numerator, scale: parts.scale, factors }
    }

    /// Appends `(product)`, or `(product)/(product)`.
    pub fn write(&self, text: &mut String) {
        let side = |first: &str, sign: i32| {
            let powers = self
                .factors
                .iter()
                .map(|(factor, exponent)| (&factor[..], exponent * sign))
                .filter(|power| power.1 > 0);
            let powers: Vec<_> = (first != "1").then_some((first, 1)).into_iter().chain(powers).collect();
            let power = |&(base, exponent): &(&str, i32)| {
                let is_bare = (powers.len() == 1 && exponent == 1) || base.chars().all(char::is_alphanumeric);
                let base = if is_bare { base.to_owned() } else { format!("({base})") };
                if exponent == 1 { base } else { format!("{base}^{exponent}") }
            };
            if powers.is_empty() {
                "1".to_owned()
            } else {
                powers.iter().map(power).collect::<Vec<_>>().join("*")
            }
        };
        text.extend(["(", &side(&self.numerator, 1), ")"]);
        if let Some(below) = Some(side(&self.scale, -1)).filter(|below| below != "1") {
            text.extend(["/(", &below, ")"]);
        }
    }
}

impl Coefficients {
    /// From the `functions` of the `invariants` that multiply the powers of ε.
    pub fn series(functions: &Functions, invariants: &[String], powers: &Powers) -> Self {
        let printer = functions.printer(invariants);
        let term = |&(power, output): &(i32, u32)| {
            let mut product = Product::of(&printer, output as usize);
            product.factors.extend((power != 0).then(|| (EPSILON.to_owned(), power)));
            product
        };
        Self::Sums(powers.iter().map(|terms| terms.iter().map(term).collect()).collect())
    }

    pub fn is_zero(&self, index: u32) -> bool {
        match self {
            Self::Functions(functions) => functions.is_zero(index as usize),
            Self::Sums(sums) => sums[index as usize].is_empty(),
            Self::Residues(residues) => residues[index as usize] == 0,
        }
    }

    /// Roughly the length of one as text.
    pub fn length(&self, index: u32) -> usize {
        match self {
            Self::Functions(functions) => functions.length(index as usize),
            Self::Sums(sums) => sums[index as usize].iter().map(|product| product.numerator.len() + 64).sum(),
            Self::Residues(_) => 20,
        }
    }

    /// Each as a sum of products, with these names for the variables of functions.
    pub fn sums(&self, symbols: &[String]) -> Vec<Vec<Product>> {
        match self {
            Self::Functions(functions) => {
                let printer = functions.printer(symbols);
                (0..functions.len()).into_par_iter().map(|index| vec![Product::of(&printer, index)]).collect()
            }
            Self::Sums(sums) => sums.clone(),
            Self::Residues(residues) => {
                residues.iter().map(|&residue| vec![Product::number(residue)]).collect()
            }
        }
    }

    pub fn texts(&self, symbols: &[String]) -> Vec<String> {
        self.sums(symbols).iter().map(|sum| sum_text(sum, Product::write)).collect()
    }
}

/// The products with `+` between them.
pub(crate) fn sum_text(products: &[Product], write: impl Fn(&Product, &mut String)) -> String {
    let mut text = String::from(if products.is_empty() { "0" } else { "" });
    for product in products {
        text.extend((!text.is_empty()).then_some('+'));
        write(product, &mut text);
    }
    text
}
