//! Sixteen random solutions of an echelon form, which tell without a reduction whether a row is new.
//!
//! A row depends on the others if all their solutions satisfy it. After a new row, the combinations of the sixteen
//! that satisfy it are still random solutions, and are one fewer. So they are made anew only once in many rows, and
//! then only from the lowest new pivot up to the highest column that is asked for. Where even that is dear, the old
//! ones serve until the reductions have cost as much: they may call a row new that is not, but never the reverse.

use c2z_field::{Field, Random};
use c2z_prime::PrimeField;
use c2z_prime::lanes::{LANES, LaneField, Lanes};

use super::echelon::{Echelon, SparseEntry};
use crate::tuning::RENEWAL_SHARE;

/// So many solutions always remain. A new row satisfies them all by a chance of 2⁻⁶⁰.
const REMAINING: usize = 2;

pub(super) struct Solutions {
    lanes: LaneField,
    random: Random,
    /// The values of the first columns.
    values: Vec<Lanes>,
    /// What the rows that came after those make of them, in reduced echelon form, and the lane of each leading 1.
    imposed: Vec<Lanes>,
    leads: Vec<usize>,
    /// The lowest pivot of those rows.
    lowest: u32,
    /// The work of the echelon form when the values were last made anew.
    work_then: usize,
}

impl Solutions {
    pub fn new(field: PrimeField) -> Self {
        Self {
            lanes: LaneField::new(field).expect("the learning takes odd primes below 2³¹"),
            random: Random::new(field.modulus()),
            values: Vec::new(),
            imposed: Vec::new(),
            leads: Vec::new(),
            lowest: u32::MAX,
            work_then: 0,
        }
    }

    fn is_used_up(&self) -> bool {
        self.leads.len() + REMAINING == LANES
    }

    /// Drops the values that a new row with this pivot makes wrong.
    pub fn forget_from(&mut self, pivot: u32) {
        if pivot as usize >= self.values.len() {
            return;
        }
        self.values.truncate(pivot.min(self.lowest) as usize);
        self.imposed.clear();
        self.leads.clear();
        self.lowest = u32::MAX;
    }

    /// What a row makes of the solutions, unless that is zero. `highest` is its highest column.
    pub fn violation(&mut self, echelon: &Echelon, highest: u32, entries: &[SparseEntry]) -> Option<Lanes> {
        let (modulus, stale) =
            (self.lanes.field().modulus(), (highest as usize).saturating_sub(self.lowest as usize));
        if self.is_used_up()
            && stale * echelon.mean_length() <= RENEWAL_SHARE * (echelon.work() - self.work_then)
        {
            self.forget_from(self.lowest);
            self.work_then = echelon.work();
        }
        for column in self.values.len() as u32..=highest {
            // Any number below the prime encodes some residue.
            let mut draw = |_| (((self.random.word() >> 32) * modulus) >> 32) as u32;
            self.values.push(match echelon.tail(column) {
                Some(tail) => self.lanes.negated_combination(tail, &self.values),
                None => Lanes(std::array::from_fn(&mut draw)),
            });
        }
        let values = self.lanes.negated_combination(entries, &self.values);
        if values == Lanes::default() {
            return None;
        }
        let mut weights = [(0, 0); LANES];
        for (at, &lead) in self.leads.iter().enumerate() {
            weights[at] = (at as u32, values.0[lead]);
        }
        let known = self.lanes.negated_combination(&weights[..self.leads.len()], &self.imposed);
        let add = |sum: u32| sum.min(sum.wrapping_sub(modulus as u32));
        let rest = Lanes(std::array::from_fn(|lane| add(values.0[lane] + known.0[lane])));
        (rest != Lanes::default()).then_some(rest)
    }

    /// Takes in the row that gave this `violation`, and has become the one with `pivot`.
    pub fn impose(&mut self, violation: Lanes, pivot: u32) {
        self.lowest = self.lowest.min(pivot);
        if self.is_used_up() {
            return;
        }
        let (field, lead) = (self.lanes.field(), violation.zeros().trailing_ones() as usize);
        let scale = field.neg(&field.inv(&violation.0[lead].into()).unwrap_or_default());
        let new = self.lanes.negated_combination(&[(0, scale as u32)], &[violation]);
        let minus_one = field.neg(&1) as u32;
        for old in &mut self.imposed {
            *old = self.lanes.negated_combination(&[(0, minus_one), (1, old.0[lead])], &[*old, new]);
        }
        self.imposed.push(new);
        self.leads.push(lead);
    }
}
