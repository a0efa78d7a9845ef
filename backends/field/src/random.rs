use crate::Field;

/// A seeded pseudo-random sequence (SplitMix64).
///
/// Primes and points come from it, and results depend on them, so the sequence is the same on every
/// machine and in every release.
#[derive(Clone, Debug)]
pub struct Random {
    state: u64,
}

impl Random {
    /// The sequence of `seed`.
    pub fn new(seed: u64) -> Self {
        Self { state: seed }
    }

    /// The next 64 bits.
    pub fn word(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.state ^ self.state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ z >> 31
    }

    /// A number in `0..bound`, or zero if `bound` is zero.
    pub fn below(&mut self, bound: u64) -> u64 {
        ((u128::from(self.word()) * u128::from(bound)) >> 64) as u64
    }

    /// The image in `field` of an integer of 62 bits.
    pub fn integer_in<F: Field>(&mut self, field: &F) -> F::Element {
        field.integer((self.word() >> 2) as i64)
    }

    /// Makes the rest of the sequence depend on `word` too.
    pub fn absorb(&mut self, word: u64) {
        self.state = self.word() ^ word;
    }
}
