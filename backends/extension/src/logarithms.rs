//! Arithmetic in a small finite field, on logarithms to a generator g of its units.
//!
//! A product is a sum of logarithms. A sum is g^a + g^b = g^a·(1 + g^(b − a)), which takes one look at Zech's table.

use c2z_field::{Field, Pivots, Row, SparseRow};
use c2z_prime::PrimeField;

use crate::base::Tables;
use crate::tuning::MOST_TABLED_ELEMENTS;
use crate::{Algebraic, Extension};

/// Stands for the logarithm of zero.
const ZERO: u32 = u32::MAX;

pub struct Logarithms {
    prime: u64,
    /// The powers of g.
    powers: Vec<Algebraic<u64>>,
    /// The logarithm of each element, under its coefficients read as a number in base p.
    logarithms: Vec<u32>,
    /// The logarithm of 1 + gⁿ for each n.
    successors: Vec<u32>,
}

impl std::fmt::Debug for Logarithms {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Logarithms")
    }
}

fn number(prime: u64, a: &Algebraic<u64>) -> usize {
    a.coefficients().iter().rfold(0, |high, digit| high * prime + digit) as usize
}

impl Logarithms {
    /// `None` for a field that is too large.
    pub(crate) fn of(field: &Extension<PrimeField>) -> Option<Self> {
        let (prime, degree) = (field.characteristic(), field.minimal_polynomial().len() as u32 - 1);
        let order = prime.checked_pow(degree).filter(|&order| order <= MOST_TABLED_ELEMENTS)?;
        let element = |number: u64| {
            let digits =
                std::iter::successors(Some(number), |rest| Some(rest / prime)).take_while(|&rest| rest > 0);
            Algebraic::new(&digits.map(|rest| rest % prime).collect::<Vec<_>>())
        };
        let cycle = |g: Algebraic<u64>| {
            let next = |power: &Algebraic<u64>| Some(field.mul(power, &g)).filter(|next| !field.is_one(next));
            std::iter::successors(Some(field.one()), next).collect::<Vec<_>>()
        };
        // The root itself generates, if the polynomial is Conway's.
        let candidates = (prime..order).chain(1..prime);
        let powers = candidates.map(element).map(cycle).find(|powers| powers.len() as u64 == order - 1)?;
        let mut logarithms = vec![ZERO; order as usize];
        powers.iter().zip(0..).for_each(|(power, logarithm)| logarithms[number(prime, power)] = logarithm);
        let successors =
            powers.iter().map(|power| logarithms[number(prime, &field.add(power, &field.one()))]).collect();
        Some(Self { prime, powers, logarithms, successors })
    }

    fn logarithm(&self, a: &Algebraic<u64>) -> u32 {
        self.logarithms[number(self.prime, a)]
    }

    /// The product of two elements that are not zero.
    #[inline]
    fn product(&self, a: u32, b: u32) -> u32 {
        (a + b).min((a + b).wrapping_sub(self.successors.len() as u32))
    }

    /// The sum of any element and one that is not zero.
    #[inline]
    fn sum(&self, a: u32, b: u32) -> u32 {
        if a == ZERO {
            return b;
        }
        match self.successors[a.abs_diff(b) as usize] {
            ZERO => ZERO,
            successor => self.product(a.min(b), successor),
        }
    }
}

impl Tables<u64> for Logarithms {
    fn mul(&self, a: &Algebraic<u64>, b: &Algebraic<u64>) -> Algebraic<u64> {
        self.powers[self.product(self.logarithm(a), self.logarithm(b)) as usize].clone()
    }

    fn eliminate(
        &self,
        pivots: &Pivots<'_, Algebraic<u64>>,
        rows: &[Row<'_, Algebraic<u64>>],
    ) -> Vec<SparseRow<Algebraic<u64>>> {
        let convert = |row: Row<'_, Algebraic<u64>>| -> Vec<(u32, u32)> {
            row.entries()
                .map(|(column, value)| (column, self.logarithm(value)))
                .filter(|entry| entry.1 != ZERO)
                .collect()
        };
        let minus_one = self.logarithms[self.prime as usize - 1];
        let (mut tails, mut sums) = (vec![None; pivots.width()], vec![ZERO; pivots.width()]);
        let reduce = |&row: &Row<'_, Algebraic<u64>>| {
            let add = |sums: &mut [u32], factor: u32, entries: &[(u32, u32)]| {
                for &(column, entry) in entries {
                    sums[column as usize] = self.sum(sums[column as usize], self.product(factor, entry));
                }
            };
            add(&mut sums, 0, &convert(row));
            let mut reduced = SparseRow::default();
            for column in row.columns.iter().copied().min().unwrap_or(u32::MAX)..pivots.width() as u32 {
                let value = std::mem::replace(&mut sums[column as usize], ZERO);
                if value == ZERO {
                    continue;
                }
                let tail = pivots.tail(column);
                if let Some(tail) = tail {
                    add(
                        &mut sums,
                        self.product(value, minus_one),
                        tails[column as usize].get_or_insert_with(|| convert(tail)),
                    );
                }
                if tail.is_none() || pivots.keeps_multipliers() {
                    reduced.push(column, self.powers[value as usize].clone());
                }
            }
            reduced
        };
        rows.iter().map(reduce).collect()
    }
}
