use std::hash::Hasher;

use siphasher::sip::SipHasher13;

use crate::Random;

/// A hash of an input, from which its primes and points are drawn. Unlike [`Random::absorb`] it cannot be undone,
/// so no word of the input steers the result. It is the same on every machine.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Digest(SipHasher13);

impl Digest {
    pub fn new(seed: u64) -> Self {
        Self(SipHasher13::new_with_keys(seed, 0))
    }

    #[inline]
    pub fn absorb(&mut self, word: u64) {
        self.0.write(&word.to_le_bytes());
    }

    pub fn random(&self) -> Random {
        Random::new(self.0.finish())
    }
}
