//! Lets the innermost loops know the number of words in a term at compile time.

use generic_array::{ArrayLength, GenericArray};

/// The words of one term.
pub(crate) trait Words: AsRef<[u64]> + AsMut<[u64]> + Clone {
    fn zeros(words: usize) -> Self;
}

impl<N: ArrayLength> Words for GenericArray<u64, N> {
    #[inline(always)]
    fn zeros(_: usize) -> Self {
        Self::default()
    }
}

impl Words for Vec<u64> {
    fn zeros(words: usize) -> Self {
        vec![0; words]
    }
}

/// Evaluates `$body` with the type `$words` as the [`Words`] of that length.
macro_rules! with_width {
    ($length:expr, $words:ident => $body:expr) => {
        with_width!(@match $length, $words, $body, 1 U1, 2 U2, 3 U3, 4 U4, 5 U5)
    };
    (@match $length:expr, $words:ident, $body:expr, $($count:literal $number:ident),+) => {
        match $length {
            $($count => {
                type $words = generic_array::GenericArray<u64, generic_array::typenum::$number>;
                $body
            })+
            _ => {
                type $words = Vec<u64>;
                $body
            }
        }
    };
}

pub(crate) use with_width;
