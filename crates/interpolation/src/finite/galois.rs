//! Extensions of small prime fields, with elements of one word.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Mutex, PoisonError};

use c2z_field::Field;
use c2z_prime::PrimeField;

use crate::tuning::ENOUGH_POINTS;

/// Up to this degree a product is cheap without tables, and a polynomial without a root is irreducible.
const LOW_DEGREE: usize = 3;

/// GF(pᵏ). An element is its polynomial in the generator x, read as a number in base p.
pub(super) struct Galois {
    pub base: PrimeField,
    pub order: u64,
    arithmetic: Arithmetic,
}

enum Arithmetic {
    /// On coefficients, with xᵏ = x + `constant`.
    Digits {
        degree: usize,
        constant: u64,
    },
    Tables {
        powers: Vec<u32>,
        logarithms: Vec<u32>,
    },
}

impl Galois {
    /// The smallest extension with enough points. Each is built once and kept.
    pub fn over(base: PrimeField) -> &'static Self {
        static BUILT: Mutex<BTreeMap<u64, &'static Galois>> = Mutex::new(BTreeMap::new());
        let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
        built.entry(base.modulus()).or_insert_with(|| Box::leak(Box::new(Self::build(base))))
    }

    fn build(base: PrimeField) -> Self {
        let prime = base.modulus();
        let degree = (ENOUGH_POINTS - 1).ilog(prime) + 1;
        let order = prime.pow(degree);
        if degree as usize <= LOW_DEGREE {
            // xᵏ − x takes the value zero twice, so it misses another.
            let mut taken = vec![false; prime as usize];
            (0..prime).for_each(|x| taken[base.sub(&base.pow(&x, degree.into()), &x) as usize] = true);
            let constant = taken.iter().position(|taken| !taken).expect("a value is missed") as u64;
            return Self {
                base,
                order,
                arithmetic: Arithmetic::Digits { degree: degree as usize, constant },
            };
        }
        // Tries each rule xᵏ = tail, until the powers of x run through all elements but zero.
        let powers_for = |tail: u64| {
            let tail: Vec<_> = (0..degree).map(|place| tail / prime.pow(place) % prime).collect();
            let mut digits: Vec<_> = (0..degree).map(|place| u64::from(place == 0)).collect();
            let times_x = |_: &u32| {
                digits.rotate_right(1);
                let top = std::mem::take(&mut digits[0]);
                digits.iter_mut().zip(&tail).for_each(|(digit, c)| *digit = base.reduce(*digit + top * c));
                Some(digits.iter().rfold(0, |high, digit| high * prime + digit) as u32).filter(|a| *a != 1)
            };
            std::iter::successors(Some(1), times_x).collect::<Vec<_>>()
        };
        let mut tables = (prime..order).filter(|tail| tail % prime != 0).map(powers_for);
        let powers = tables.find(|powers| powers.len() as u64 == order - 1).expect("the group is cyclic");
        let mut logarithms = vec![0; order as usize];
        (0..).zip(&powers).for_each(|(logarithm, a)| logarithms[*a as usize] = logarithm);
        Self { base, order, arithmetic: Arithmetic::Tables { powers, logarithms } }
    }

    fn digits(&self, a: u64) -> [u64; LOW_DEGREE] {
        let (a, prime) = (a as u32, self.base.modulus() as u32);
        [a % prime, a / prime % prime, a / prime / prime].map(u64::from)
    }

    fn number(&self, digits: &[u64]) -> u64 {
        digits.iter().rfold(0, |high, digit| high * self.base.modulus() + self.base.reduce(*digit))
    }
}

/// The generator's power, for an exponent below twice the number of powers.
fn power(powers: &[u32], exponent: u32) -> u64 {
    powers[exponent.min(exponent.wrapping_sub(powers.len() as u32)) as usize].into()
}

impl PartialEq for Galois {
    fn eq(&self, other: &Self) -> bool {
        self.order == other.order
    }
}

impl Eq for Galois {}

impl fmt::Debug for Galois {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF({})", self.order)
    }
}

impl Field for &'static Galois {
    type Element = u64;
    type Image = Self;

    fn name(&self) -> String {
        format!("{self:?}")
    }

    fn characteristic(&self) -> u64 {
        self.base.modulus()
    }

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        1
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        let prime = self.base.modulus();
        if prime == 2 {
            return a ^ b;
        }
        if let Arithmetic::Digits { degree, .. } = self.arithmetic {
            let [a, b] = [a, b].map(|a| self.digits(*a));
            return self.number(&[0, 1, 2].map(|place| a[place] + b[place])[..degree]);
        }
        // a + b = b·(a/b + 1), and adding one changes only the last digit.
        let Some(ratio) = self.div(a, b) else { return *a };
        self.mul(b, &if self.base.reduce(ratio + 1) == 0 { ratio + 1 - prime } else { ratio + 1 })
    }

    fn neg(&self, a: &u64) -> u64 {
        self.mul(a, &(self.base.modulus() - 1))
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        match &self.arithmetic {
            _ if *a == 0 || *b == 0 => 0,
            Arithmetic::Tables { powers, logarithms } => {
                power(powers, logarithms[*a as usize] + logarithms[*b as usize])
            }
            &Arithmetic::Digits { degree, constant } => {
                let (mut product, right) = ([0; 2 * LOW_DEGREE - 1], self.digits(*b));
                for (shift, a) in self.digits(*a).into_iter().enumerate() {
                    product[shift..].iter_mut().zip(right).for_each(|(sum, b)| *sum += a * b);
                }
                for top in (degree..2 * degree - 1).rev() {
                    product[top - degree + 1] += product[top];
                    product[top - degree] += product[top] * constant;
                }
                self.number(&product[..degree])
            }
        }
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        (*a != 0).then(|| match &self.arithmetic {
            Arithmetic::Tables { powers, logarithms } => {
                power(powers, powers.len() as u32 - logarithms[*a as usize])
            }
            Arithmetic::Digits { .. } => self.pow(a, self.order - 2),
        })
    }

    fn format(&self, a: &u64) -> String {
        a.to_string()
    }

    fn parameters(&self) -> Vec<(String, u64)> {
        vec![("x".to_owned(), self.base.modulus())]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn over(prime: u64) -> &'static Galois {
        Galois::over(PrimeField::new(prime).unwrap())
    }

    c2z_field::field_laws!(binary, over(2));
    c2z_field::field_laws!(largest_tables, over(23));
    c2z_field::field_laws!(cubic, over(101));
    c2z_field::field_laws!(quadratic, over(16381));
}
