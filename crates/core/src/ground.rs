//! What a claim rests on, while an answer is on its way.

/// Only `certify` turns this into the words `proved` and `probable`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ground {
    /// It held at pseudo-random primes and points.
    Images,
    /// It follows from arithmetic in the field itself.
    Exact,
}

impl Ground {
    pub fn exact_if(is_exact: bool) -> Self {
        if is_exact { Self::Exact } else { Self::Images }
    }

    /// The ground of a claim that needs both.
    pub fn and(self, other: Self) -> Self {
        self.min(other)
    }
}
