//! From an equation to its terms at a point modulo a prime below 2³¹, which is the inner loop of the learning.
//!
//! An integral goes by its *code*, a random linear form in its indices. So a term costs one addition and one look-up
//! of a word, and its indices are put together only when it first occurs. Two of a million integrals share a code
//! less than once in a million times; the check of the table then fails, and the next attempt has other codes.

use std::sync::Arc;

use c2z_algebra::Result;
use c2z_field::Random;
use c2z_prime::PrimeField;
use rustc_hash::FxHashMap;

use super::expander::Stencil;
use super::{Equation, Expander, Identities, Scope, Template};
use crate::integral::{Indices, IntegralKey, MAX_PROPAGATORS, lines_where, shifted};
use crate::scalars::{Point, pole_at_random_point};

/// An integral in an equation.
pub(crate) struct CodedIntegral<'a> {
    pub code: u64,
    seed: &'a IntegralKey,
    shift: &'a Indices,
}

impl CodedIntegral<'_> {
    pub fn key(&self) -> IntegralKey {
        IntegralKey { indices: shifted(&self.seed.indices, self.shift), family: self.seed.family }
    }
}

/// The stencils of a template that lower none of some lines, packed.
#[derive(Default)]
struct Packed {
    /// The code of each shift, its constant, and the number of its slopes.
    terms: Vec<(u64, u32, u32)>,
    shifts: Vec<Indices>,
    slopes: Vec<(u32, u32)>,
}

/// The coefficient of each index in a code, and then that of the family.
struct Coder([u64; MAX_PROPAGATORS + 1]);

impl Coder {
    fn of_indices(&self, indices: &Indices) -> u64 {
        let term = |(&index, &factor): (&i8, &u64)| factor.wrapping_mul(index as u64);
        indices.iter().zip(&self.0).map(term).fold(0, u64::wrapping_add)
    }

    fn of(&self, key: &IntegralKey) -> u64 {
        self.of_indices(&key.indices).wrapping_add(self.0[MAX_PROPAGATORS].wrapping_mul(key.family.0.into()))
    }
}

pub(crate) struct ResidueExpander<'a> {
    general: Expander<'a, &'a Point<PrimeField>>,
    coder: Coder,
    /// By the address of the template, which the entry keeps alive, and by the lines that are spared.
    packed: FxHashMap<(usize, u32), (Arc<Template>, Packed)>,
    /// All stencils of a template, by its address.
    stencils: FxHashMap<usize, Vec<Stencil<u64>>>,
}

impl<'a> ResidueExpander<'a> {
    pub fn new(identities: &'a Identities<'a>, point: &'a Point<PrimeField>) -> Self {
        let mut random = Random::new(point.field.modulus());
        Self {
            general: Expander::new(identities, point),
            coder: Coder(std::array::from_fn(|_| random.word() | 1)),
            packed: FxHashMap::default(),
            stencils: FxHashMap::default(),
        }
    }

    /// Visits the terms within `scope`, and perhaps others and integrals of zero sectors. No coefficient is zero.
    #[inline]
    pub fn for_each_term(
        &mut self,
        equation: &Equation,
        scope: Scope,
        mut visit: impl FnMut(CodedIntegral<'_>, u32),
    ) -> Result<()> {
        let (Equation { template, seed }, field) = (equation, self.general.arithmetic.field);
        if equation.is_symmetry() {
            for (key, value) in self.general.terms(equation, scope)? {
                let integral =
                    CodedIntegral { code: self.coder.of(&key), seed: &key, shift: &Indices::default() };
                visit(integral, value as u32);
            }
            return Ok(());
        }
        // On a cut, most terms go since they lower a line that has no dot.
        let is_on_cut = scope == Scope::Sector(seed.sector());
        let spared = if is_on_cut { lines_where(&seed.indices, |index| index == 1) } else { 0 };
        let place = (Arc::as_ptr(template) as usize, spared);
        if !self.packed.contains_key(&place) {
            let packed = self.pack(equation, spared).ok_or_else(pole_at_random_point)?;
            self.packed.insert(place, (Arc::clone(template), packed));
        }
        let (Packed { terms, shifts, slopes }, code) = (&self.packed[&place].1, self.coder.of(seed));
        // A multiple of the prime that keeps the sum positive, whatever the indices are.
        let (mut slopes, offset) = (slopes.iter(), (field.modulus() << 16) as i64);
        for (&(change, constant, count), shift) in terms.iter().zip(shifts) {
            let product =
                |&(line, slope): &(u32, u32)| i64::from(seed.indices[line as usize]) * i64::from(slope);
            let sum: i64 = slopes.by_ref().take(count as usize).map(product).sum();
            let value = field.reduce((offset + i64::from(constant) + sum) as u64);
            if value != 0 {
                visit(CodedIntegral { code: code.wrapping_add(change), seed, shift }, value as u32);
            }
        }
        Ok(())
    }

    fn pack(&mut self, Equation { template, seed }: &Equation, spared: u32) -> Option<Packed> {
        let (address, on_maximal_cut) = (Arc::as_ptr(template) as usize, spared == seed.sector().mask);
        // Most syzygies are never needed off their cut, where nearly all their terms are.
        let is_syzygy = matches!(&**template, Template::Divergence(field) if field.tangent_to != 0);
        let few;
        let stencils = if is_syzygy && on_maximal_cut {
            few = self.general.stencils(template, seed.family, spared)?;
            &few
        } else {
            if !self.stencils.contains_key(&address) {
                self.stencils.insert(address, self.general.stencils(template, seed.family, 0)?);
            }
            &self.stencils[&address]
        };
        let mut packed = Packed::default();
        for Stencil { shift, constant, slopes, .. } in
            stencils.iter().filter(|term| term.lowered & spared == 0)
        {
            packed.terms.push((self.coder.of_indices(shift), *constant as u32, slopes.len() as u32));
            packed.shifts.push(*shift);
            packed.slopes.extend(slopes.iter().map(|&(line, slope)| (line as u32, slope as u32)));
        }
        Some(packed)
    }
}
