//! Partial fractions in many variables, after Heller and von Manteuffel (arXiv:2101.08283).
//!
//! Each factor f of a denominator gets a variable q for its inverse. The normal form modulo all q·f − 1, in an order that
//! removes the q first, has the fewest and lowest denominators in each term, and brings no new ones.

use std::collections::BTreeMap;

use c2z_algebra::control::Control;
use c2z_algebra::order::{Block, GrevLex};
use c2z_algebra::{Monomial, Result, Vector};
use c2z_core::Options;
use c2z_field::Field;
use c2z_rational::{Rational, Rationals};
use c2z_ring::Ring;
use c2z_ring::compiled::{EliminationRing, normal_forms_over_rationals};
use rayon::prelude::*;

use super::coefficients::{Coefficients, EPSILON, Product};

impl Coefficients {
    pub fn in_partial_fractions(self, symbols: &[String], control: &Control) -> Result<Self> {
        if matches!(self, Self::Residues(_)) {
            return Ok(self);
        }
        let sums = self.sums(symbols);
        // Products with the same factors below share a basis and a matrix.
        let mut groups: BTreeMap<Vec<&str>, Vec<(usize, usize)>> = BTreeMap::new();
        for (index, sum) in sums.iter().enumerate() {
            for (at, product) in sum.iter().enumerate() {
                let below =
                    product.factors.iter().filter(|(factor, exponent)| *exponent < 0 && factor != EPSILON);
                let mut below: Vec<_> = below.map(|(factor, _)| &factor[..]).collect();
                below.sort_by_key(|factor| std::cmp::Reverse((factor.len(), *factor)));
                groups.entry(below).or_default().push((index, at));
            }
        }
        let done = std::sync::atomic::AtomicU64::new(0);
        let of_group = |(below, places): (&Vec<&str>, &Vec<(usize, usize)>)| {
            control.report(
                "partial fractions",
                done.fetch_add(1, std::sync::atomic::Ordering::Relaxed),
                Some(groups.len() as u64),
            )?;
            let products: Vec<_> = places.iter().map(|&(index, at)| &sums[index][at]).collect();
            Ok(places.iter().copied().zip(split(&products, below, symbols, control)?).collect::<Vec<_>>())
        };
        let parts: BTreeMap<_, _> =
            groups.par_iter().map(of_group).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        let mut split = vec![Vec::new(); sums.len()];
        parts.into_iter().for_each(|((index, _), fractions)| split[index].extend(fractions));
        Ok(Self::Sums(split))
    }
}

/// The partial fractions of `products`, whose denominators are made of the factors `below`.
fn split(
    products: &[&Product],
    below: &[&str],
    symbols: &[String],
    control: &Control,
) -> Result<Vec<Vec<Product>>> {
    if below.is_empty() {
        return Ok(products.iter().map(|&product| vec![product.clone()]).collect());
    }
    let names =
        (0..below.len()).map(|number| format!("inverse_of_factor_{number}")).chain(symbols.iter().cloned());
    let ring = Ring::new(Rationals, names, Block::new(below.len(), GrevLex, GrevLex))?;
    let relation = |(number, factor): (usize, &&str)| Ok(ring.variable(number) * ring.parse(factor)? - 1);
    let relations = below.iter().enumerate().map(relation).collect::<Result<Vec<_>>>()?;
    let polynomial = |product: &&Product| {
        let mut polynomial = ring.parse(&format!("({})/{}", product.numerator, product.scale))?;
        for (factor, exponent) in product.factors.iter().filter(|(factor, _)| factor != EPSILON) {
            let inverse = below.iter().position(|own| own == factor).filter(|_| *exponent < 0);
            let base = inverse.map_or_else(|| ring.parse(factor), |number| Ok(ring.variable(number)))?;
            polynomial = ring.mul(&ring.pow(&base, exponent.unsigned_abs())?, &polynomial)?;
        }
        Ok(polynomial)
    };
    let polynomials = products.iter().map(polynomial).collect::<Result<Vec<_>>>()?;
    let options = Options::new().cancellation(control.cancellation.clone());
    let forms = normal_forms_over_rationals(&ring, &relations, &polynomials, &options)?;
    forms.iter().zip(products).map(|(form, product)| fractions(&ring, form, below, product)).collect()
}

/// One product for each monomial in the inverses. They keep the power of ε that `whole` has.
fn fractions(
    ring: &EliminationRing,
    form: &Vector<Rationals>,
    below: &[&str],
    whole: &Product,
) -> Result<Vec<Product>> {
    type Powers = Vec<(usize, u32)>;
    type Numerator = (Vec<Rational>, Vec<Monomial>);
    let mut numerators: BTreeMap<Powers, Numerator> = BTreeMap::new();
    for (coefficient, monomial, _) in form.terms() {
        let (inverses, rest): (Vec<_>, Vec<_>) =
            monomial.powers().partition(|&(variable, _)| variable < below.len());
        let (coefficients, monomials) = numerators.entry(inverses).or_default();
        coefficients.push(coefficient.clone());
        monomials.push(Monomial::from_powers(rest));
    }
    let fraction = |(inverses, (mut coefficients, monomials)): (Powers, Numerator)| {
        let first = coefficients[0].clone();
        Rationals.normalize(&mut coefficients);
        let content = first / &coefficients[0];
        let scale = Rational::from(content.to_denominator());
        Rationals.scale(&mut coefficients, &(content * &scale));
        let numerator = ring.vector(
            coefficients.into_iter().zip(monomials).map(|(coefficient, monomial)| (coefficient, monomial, 0)),
        )?;
        let factors =
            inverses.into_iter().map(|(number, exponent)| (below[number].to_owned(), -(exponent as i32)));
        let epsilon = whole.factors.iter().filter(|(factor, _)| factor == EPSILON).cloned();
        Ok(Product {
            numerator: numerator.to_string(),
            scale: scale.to_string(),
            factors: factors.chain(epsilon).collect(),
        })
    };
    numerators.into_iter().map(fraction).collect()
}
