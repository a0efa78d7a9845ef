//! Irreducibility over Q, after Zassenhaus: factor modulo a prime, lift the factors past the size of any true
//! factor, and try their products.

use c2z_field::{Field, Random};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals, reduce};
use malachite::Natural;
use malachite::base::num::arithmetic::traits::{Abs, Floor, Lcm};

use crate::ExtensionError;
use crate::factors::distinct_degrees;
use crate::polynomials::Over;

/// Of so many primes, the one with the fewest factors is lifted.
const PRIMES: usize = 12;
/// The products to try double with each factor.
const MAX_FACTORS: usize = 20;

pub(crate) fn is_irreducible(monic: &[Rational]) -> Result<bool, ExtensionError> {
    if !Over(&Rationals).is_square_free(monic) {
        return Ok(false);
    }
    let f = integral(monic);
    let (field, factors) = fewest_factors(&f);
    match factors.len() {
        1 => Ok(true),
        ..=MAX_FACTORS => {
            let (lifted, modulus) = lift(&f, &field, &factors);
            let search = Search { f: &f, factors: &lifted, modulus };
            // Of a factor and its cofactor, one lacks the first of the lifted factors.
            Ok(!search.finds_factor(&mut Vec::new(), 1, &Rationals.one()))
        }
        _ => Err(ExtensionError::Undecided),
    }
}

/// The monic polynomial over the integers whose roots are a multiple of those of `monic`.
fn integral(monic: &[Rational]) -> Vec<Rational> {
    let scale = Rational::from(monic.iter().fold(Natural::from(1u32), |lcm, c| lcm.lcm(c.denominator_ref())));
    monic.iter().zip((0..monic.len() as u64).rev()).map(|(c, i)| c * Rationals.pow(&scale, i)).collect()
}

fn residues(integers: &[Rational], field: &PrimeField) -> Vec<u64> {
    Over(field).trim(integers.iter().map(|c| reduce(c, field).expect("an integer has a residue")).collect())
}

fn fewest_factors(f: &[Rational]) -> (PrimeField, Vec<Vec<u64>>) {
    let fields = (101..).filter_map(|p| PrimeField::new(p).ok());
    let (field, parts) = fields
        .filter(|field| Over(field).is_square_free(&residues(f, field)))
        .take(PRIMES)
        .map(|field| (field, distinct_degrees(&field, &residues(f, &field))))
        .min_by_key(|(_, parts)| parts.iter().map(|part| part.count()).sum::<usize>())
        .expect("only the primes of the discriminant give a repeated factor");
    let mut random = Random::new(0);
    (field, parts.into_iter().flat_map(|part| part.split(&field, &mut random)).collect())
}

/// Hensel's lifting, one digit at a time, to a modulus above twice Mignotte's bound.
fn lift(f: &[Rational], field: &PrimeField, factors: &[Vec<u64>]) -> (Vec<Vec<Rational>>, Rational) {
    let (small, exact) = (Over(field), Over(&Rationals));
    let inverse_of_the_others = |factor: &Vec<u64>| {
        small.inv_mod(&small.quotient(residues(f, field), factor), factor).expect("the factors are coprime")
    };
    let inverses: Vec<_> = factors.iter().map(inverse_of_the_others).collect();
    let bound = f.iter().map(Abs::abs).sum::<Rational>() << f.len();
    let mut lifted: Vec<Vec<_>> = factors.iter().map(|g| g.iter().map(|&c| c.into()).collect()).collect();
    let mut modulus = Rational::from(field.modulus());
    while modulus <= bound {
        let product = lifted.iter().fold(vec![Rationals.one()], |product, g| exact.mul(&product, g));
        let error: Vec<_> = exact.sub(f, &product).iter().map(|c| c / &modulus).collect();
        let error = residues(&error, field);
        for ((g, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            for (c, digit) in g.iter_mut().zip(small.mul_mod(&error, inverse, factor)) {
                *c += Rational::from(digit) * &modulus;
            }
        }
        modulus *= Rational::from(field.modulus());
    }
    (lifted, modulus)
}

struct Search<'a> {
    f: &'a [Rational],
    factors: &'a [Vec<Rational>],
    modulus: Rational,
}

impl Search<'_> {
    fn nearest_to_zero(&self, n: &Rational) -> Rational {
        n - Rational::from((n / &self.modulus + Rational::from_signeds(1, 2)).floor()) * &self.modulus
    }

    /// Whether `chosen`, with some factors from `next` on, makes a true factor. `constant` is the constant
    /// term of their product, which rules most choices out.
    fn finds_factor(&self, chosen: &mut Vec<usize>, next: usize, constant: &Rational) -> bool {
        (next..self.factors.len()).any(|index| {
            chosen.push(index);
            let constant = self.nearest_to_zero(&(constant * &self.factors[index][0]));
            let fits = Rationals.div(&self.f[0], &constant).is_none_or(|q| *q.denominator_ref() == 1u32);
            let found = (fits && self.divides(chosen)) || self.finds_factor(chosen, index + 1, &constant);
            chosen.pop();
            found
        })
    }

    fn divides(&self, chosen: &[usize]) -> bool {
        let exact = Over(&Rationals);
        let product = chosen.iter().fold(vec![Rationals.one()], |product, &index| {
            exact.mul(&product, &self.factors[index]).iter().map(|c| self.nearest_to_zero(c)).collect()
        });
        exact.rem(self.f.to_vec(), &product).is_empty()
    }
}
