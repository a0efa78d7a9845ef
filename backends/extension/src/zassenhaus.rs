//! Irreducibility over Q, after Zassenhaus: factor modulo a prime, lift the factors past the size of any true
//! factor, and try their products.

use c2z_field::univariate::Univariate;
use c2z_field::{Field, Random};
use c2z_prime::PrimeField;
use c2z_rational::{Rational, Rationals, reduce};
use malachite::base::num::arithmetic::traits::{Abs, DivisibleBy, Floor, Lcm, Mod};
use malachite::{Integer, Natural};

use crate::ExtensionError;
use crate::factors::{EqualDegree, distinct_degrees};
use crate::tuning::{FACTORING_PRIMES, MAX_DIVISION_WORK, MAX_FACTORS, MAX_LIFTING_WORK, SQUARE_FREE_TRIALS};

pub(crate) fn is_irreducible(monic: &[Rational]) -> Result<bool, ExtensionError> {
    if !is_square_free(monic) {
        return Ok(false);
    }
    let Some((field, factors)) = fewest_factors(monic) else { return Ok(true) };
    if factors.len() > MAX_FACTORS {
        return Err(ExtensionError::Undecided);
    }
    let f = clear_denominators(monic);
    let (lifted, modulus) = lift(&f, &field, &factors)?;
    Search::new(&f, &lifted, &modulus).run().map(|found| !found)
}

/// The image of `monic`, if it has one without a repeated factor.
fn square_free_image(monic: &[Rational], field: &PrimeField) -> Option<Vec<u64>> {
    let image: Vec<_> = monic.iter().map(|c| reduce(c, field)).collect::<Option<_>>()?;
    Univariate(field).is_square_free(&image).then_some(image)
}

fn is_square_free(monic: &[Rational]) -> bool {
    let mut random = Random::new(0);
    (0..SQUARE_FREE_TRIALS).any(|_| square_free_image(monic, &PrimeField::random(&mut random)).is_some())
}

/// The multiple of `monic` with integer coefficients that have no common factor.
fn clear_denominators(monic: &[Rational]) -> Vec<Rational> {
    let scale = Rational::from(monic.iter().fold(Natural::from(1u32), |lcm, c| lcm.lcm(c.denominator_ref())));
    monic.iter().map(|c| c * &scale).collect()
}

fn residues(integers: &[Rational], field: &PrimeField) -> Vec<u64> {
    Univariate(field)
        .trim(integers.iter().map(|c| reduce(c, field).expect("an integer has a residue")).collect())
}

/// The prime with the fewest factors, and those. It is `None` if their degrees already rule out a factor over Q.
fn fewest_factors(monic: &[Rational]) -> Option<(PrimeField, Vec<Vec<u64>>)> {
    let degree = monic.len() - 1;
    let fields = (101..).filter_map(|p| PrimeField::new(p).ok());
    let images = fields.filter_map(|field| Some((field, square_free_image(monic, &field)?)));
    let (mut is_possible, mut factorings) = (vec![true; degree + 1], Vec::new());
    for (field, image) in images.take(FACTORING_PRIMES) {
        let parts = distinct_degrees(&field, &image);
        is_possible.iter_mut().zip(degrees_of_products(&parts, degree)).for_each(|(all, here)| *all &= here);
        if !is_possible[1..degree].contains(&true) {
            return None;
        }
        factorings.push((field, parts));
    }
    let count = |parts: &[EqualDegree]| parts.iter().map(EqualDegree::count).sum::<usize>();
    let (field, parts) = factorings.into_iter().min_by_key(|(_, parts)| count(parts))?;
    let mut random = Random::new(0);
    Some((field, parts.into_iter().flat_map(|part| part.split(&field, &mut random)).collect()))
}

/// For each degree up to `whole`, whether some product of the factors has it.
fn degrees_of_products(parts: &[EqualDegree], whole: usize) -> Vec<bool> {
    let mut is_reached = vec![false; whole + 1];
    is_reached[0] = true;
    for degree in parts.iter().flat_map(|part| std::iter::repeat_n(part.degree, part.count())) {
        (degree..=whole).rev().for_each(|sum| is_reached[sum] |= is_reached[sum - degree]);
    }
    is_reached
}

/// Hensel's lifting of the monic factors, one digit at a time, to a modulus above twice Mignotte's bound.
fn lift(
    f: &[Rational],
    field: &PrimeField,
    factors: &[Vec<u64>],
) -> Result<(Vec<Vec<Rational>>, Rational), ExtensionError> {
    let (small, exact) = (Univariate(field), Univariate(&Rationals));
    let inverse_of_the_others = |factor: &Vec<u64>| {
        small.inv_mod(&small.quotient(residues(f, field), factor), factor).expect("the factors are coprime")
    };
    let inverses: Vec<_> = factors.iter().map(inverse_of_the_others).collect();
    let bound = f.iter().map(Abs::abs).sum::<Rational>() << f.len();
    let words = Rationals.size(&bound) as u64;
    let digits = words * u64::from(u64::BITS / field.modulus().ilog2());
    if digits.saturating_mul(words * (f.len() as u64).pow(2)) > MAX_LIFTING_WORK {
        return Err(ExtensionError::Undecided);
    }
    let mut lifted: Vec<Vec<_>> = factors.iter().map(|g| g.iter().map(|&c| c.into()).collect()).collect();
    let mut modulus = Rational::from(field.modulus());
    while modulus <= bound {
        let product = lifted.iter().fold(f[f.len() - 1..].to_vec(), |product, g| exact.mul(&product, g));
        let error: Vec<_> = exact.sub(f, &product).iter().map(|c| c / &modulus).collect();
        let error = residues(&error, field);
        for ((g, factor), inverse) in lifted.iter_mut().zip(factors).zip(&inverses) {
            for (c, digit) in g.iter_mut().zip(small.mul_mod(&error, inverse, factor)) {
                *c += Rational::from(digit) * &modulus;
            }
        }
        modulus *= Rational::from(field.modulus());
    }
    Ok((lifted, modulus))
}

/// The search for a product of lifted factors that is a true factor.
struct Search<'a> {
    f: &'a [Rational],
    factors: &'a [Vec<Rational>],
    modulus: Integer,
    /// The values of each factor at 0 and 1.
    values: Vec<[Integer; 2]>,
    /// What those of a true factor divide. This rules most products out.
    multiples: [Integer; 2],
    chosen: Vec<usize>,
    division_work: usize,
}

fn values_at_0_and_1(integral: &[Rational]) -> [Integer; 2] {
    [(&integral[0]).floor(), integral.iter().sum::<Rational>().floor()]
}

impl<'a> Search<'a> {
    fn new(f: &'a [Rational], factors: &'a [Vec<Rational>], modulus: &Rational) -> Self {
        let leading = (&f[f.len() - 1]).floor();
        Self {
            f,
            factors,
            modulus: modulus.floor(),
            values: factors.iter().map(|factor| values_at_0_and_1(factor)).collect(),
            multiples: values_at_0_and_1(f).map(|value| value * &leading),
            chosen: Vec::new(),
            division_work: 0,
        }
    }

    fn run(mut self) -> Result<bool, ExtensionError> {
        let leading = (&self.f[self.f.len() - 1]).floor();
        // Of a factor and its cofactor, one lacks the first of the lifted factors.
        self.finds_factor(1, &[leading.clone(), leading])
    }

    fn nearest_to_zero(&self, n: Integer) -> Integer {
        let residue = n.mod_op(&self.modulus);
        if &residue << 1u32 > self.modulus { residue - &self.modulus } else { residue }
    }

    /// Whether the chosen factors, with some from `next` on, make a true factor. `values` are those of their product
    /// with the leading coefficient.
    fn finds_factor(&mut self, next: usize, values: &[Integer; 2]) -> Result<bool, ExtensionError> {
        for index in next..self.factors.len() {
            self.chosen.push(index);
            let values = [0, 1].map(|at| self.nearest_to_zero(&values[at] * &self.values[index][at]));
            let fits =
                self.multiples.iter().zip(&values).all(|(multiple, value)| multiple.divisible_by(value));
            if (fits && self.divides()?) || self.finds_factor(index + 1, &values)? {
                return Ok(true);
            }
            self.chosen.pop();
        }
        Ok(false)
    }

    fn divides(&mut self) -> Result<bool, ExtensionError> {
        self.division_work += self.f.len().pow(2);
        if self.division_work > MAX_DIVISION_WORK {
            return Err(ExtensionError::Undecided);
        }
        let exact = Univariate(&Rationals);
        let mut product = self.f[self.f.len() - 1..].to_vec();
        for &index in &self.chosen {
            let wide = exact.mul(&product, &self.factors[index]);
            product = wide.into_iter().map(|c| self.nearest_to_zero(c.floor()).into()).collect();
        }
        Ok(exact.rem(self.f.to_vec(), &exact.monic(product)).is_empty())
    }
}
