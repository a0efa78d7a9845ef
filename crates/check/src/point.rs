//! Values at a random point.
//!
//! A polynomial of degree d that is not zero vanishes at a share of at most d/q of the points over a field of q
//! elements (Schwartz and Zippel). So over a small field the coordinates lie in an extension.

use c2z_algebra::{Field, Monomial};
use c2z_field::Random;
use c2z_field::residues::{DEGREES, Residue, Residues};
use rustc_hash::FxHashMap;

use crate::plain::{Fingerprint, Plain, Setting};
use crate::tuning::CONFIDENCE_BITS;

/// The degree of an extension of a prime field with enough points for polynomials of this `degree`.
pub fn extension_degree(characteristic: u64, degree: u64) -> Option<usize> {
    let least = (CONFIDENCE_BITS + degree.max(1).ilog2() + 1).div_ceil(characteristic.ilog2());
    DEGREES.into_iter().find(|&degree| degree >= least as usize)
}

pub struct Point<'a, G: Field> {
    setting: &'a Setting<'a, G>,
    extension: &'a Residues<'a, G>,
    powers: FxHashMap<(usize, u32), Residue<G>>,
    /// Where the value of each monomial so far starts in `values`.
    monomials: FxHashMap<Fingerprint, usize>,
    values: Vec<G::Element>,
    /// Minus the value of each entry of the vector at hand, and the components that it uses. All is zero in between.
    negated_entries: Vec<G::Element>,
    is_used: Vec<bool>,
    used: Vec<usize>,
}

impl<'a, G: Field> Point<'a, G> {
    pub fn new(setting: &'a Setting<'a, G>, extension: &'a Residues<'a, G>) -> Self {
        let (powers, monomials, values, negated_entries, is_used, used) = Default::default();
        Self { setting, extension, powers, monomials, values, negated_entries, is_used, used }
    }

    /// The random residue with this number.
    pub fn random(&self, number: u64) -> Residue<G> {
        let mut random = Random::new(self.setting.seed);
        random.absorb(number);
        self.extension.modulus.iter().map(|_| random.integer_in(self.setting.field)).collect()
    }

    fn power(&mut self, variable: usize, exponent: u32) -> Residue<G> {
        if let Some(power) = self.powers.get(&(variable, exponent)) {
            return power.clone();
        }
        let power = if exponent == 1 {
            self.random(variable as u64)
        } else {
            let halves = [exponent / 2, exponent - exponent / 2].map(|half| self.power(variable, half));
            self.extension.mul(&halves[0], &halves[1])
        };
        self.powers.insert((variable, exponent), power.clone());
        power
    }

    #[cold]
    fn evaluate(&mut self, monomial: &Monomial) -> Residue<G> {
        let mut value = None;
        for (variable, exponent) in monomial.powers() {
            let power = self.power(variable, exponent);
            value = Some(match value {
                Some(value) => self.extension.mul(&value, &power),
                None => power,
            });
        }
        value.unwrap_or_else(|| self.extension.one())
    }

    /// The value of `vector`, where the basis vectors have the values `units`.
    pub fn value(&mut self, vector: &Plain<'_, G>, units: &[Residue<G>]) -> Residue<G> {
        let (field, degree) = (self.setting.field, self.extension.modulus.len());
        self.is_used.resize(units.len(), false);
        self.negated_entries.resize(units.len() * degree, field.zero());
        for term in vector {
            let (start, component) = (self.start_of(term.monomial), term.component.index());
            if !std::mem::replace(&mut self.is_used[component], true) {
                self.used.push(component);
            }
            let entry = &mut self.negated_entries[component * degree..][..degree];
            field.sub_scaled(entry, &term.coefficient, &self.values[start..]);
        }
        // The products are added up as polynomials, and reduced once.
        let mut sum: Residue<G> = std::iter::repeat_n(field.zero(), 2 * degree - 1).collect();
        for component in self.used.drain(..) {
            self.is_used[component] = false;
            for (shift, negated) in
                self.negated_entries[component * degree..][..degree].iter_mut().enumerate()
            {
                field.sub_scaled(
                    &mut sum[shift..],
                    &std::mem::replace(negated, field.zero()),
                    &units[component],
                );
            }
        }
        self.extension.reduce(sum)
    }

    fn start_of(&mut self, monomial: &Monomial) -> usize {
        let fingerprint = self.setting.fingerprint(monomial);
        if let Some(&start) = self.monomials.get(&fingerprint) {
            return start;
        }
        let (start, value) = (self.values.len(), self.evaluate(monomial));
        self.values.extend(value);
        self.monomials.insert(fingerprint, start);
        start
    }
}
