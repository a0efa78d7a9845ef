//! How a monomial is stored: only the variables that occur, in order, so that memory follows the input and not the ring.
//!
//! An answer can have millions of terms, and fresh memory is a large part of their cost. So the usual power takes two bytes.

use std::hash::{Hash, Hasher};

/// A variable and its exponent, which is not zero.
pub(crate) type Power = (u32, u32);

/// So many narrow powers take the room that a pointer to wide ones leaves.
const INLINE: usize = 11;

/// A list is narrow whenever it can be, so equal lists are stored alike.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Powers {
    /// Those past `length` are zero.
    Narrow {
        length: u8,
        powers: [[u8; 2]; INLINE],
    },
    Wide(Box<[Power]>),
}

impl Default for Powers {
    #[inline]
    fn default() -> Self {
        Self::Narrow { length: 0, powers: Default::default() }
    }
}

impl Hash for Powers {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Narrow { powers, .. } => state.write(powers.as_flattened()),
            Self::Wide(powers) => powers.hash(state),
        }
    }
}

/// Evaluates `$body` with `$a` and `$b` as iterators over two lists, once for narrow lists and once for any.
macro_rules! with_both {
    ($first:expr, $second:expr, |$a:ident, $b:ident| $body:expr) => {
        match ($first.narrow(), $second.narrow()) {
            (Some($a), Some($b)) => $body,
            _ => {
                let ($a, $b) = ($first.iter(), $second.iter());
                $body
            }
        }
    };
}

pub(crate) use with_both;

impl Powers {
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Narrow { length, .. } => usize::from(*length),
            Self::Wide(powers) => powers.len(),
        }
    }

    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Power> + ExactSizeIterator + Clone {
        (0..self.len()).map(move |at| match self {
            Self::Narrow { powers, .. } => widened(&powers[at]),
            Self::Wide(powers) => powers[at],
        })
    }

    /// The same as [`Self::iter`] and faster, if the list is narrow.
    #[inline]
    pub fn narrow(&self) -> Option<impl DoubleEndedIterator<Item = Power> + ExactSizeIterator + Clone> {
        match self {
            Self::Narrow { length, powers } => Some(powers[..usize::from(*length)].iter().map(widened)),
            Self::Wide(_) => None,
        }
    }
}

#[inline]
fn widened(&[variable, exponent]: &[u8; 2]) -> Power {
    (variable.into(), exponent.into())
}

/// Leaves out the powers whose exponent is zero.
impl FromIterator<Power> for Powers {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Power>>(given: I) -> Self {
        let (mut powers, mut length) = ([[0; 2]; INLINE], 0);
        let mut given = given.into_iter();
        while let Some((variable, exponent)) = given.next() {
            if exponent == 0 {
                continue;
            }
            if length == INLINE || (variable | exponent) > u32::from(u8::MAX) {
                let rest = given.filter(|&(_, exponent)| exponent > 0);
                let all = powers[..length].iter().map(widened).chain([(variable, exponent)]).chain(rest);
                return Self::Wide(all.collect());
            }
            powers[length] = [variable as u8, exponent as u8];
            length += 1;
        }
        Self::Narrow { length: length as u8, powers }
    }
}

/// For each variable of either list, `combine` of its two exponents.
#[inline]
pub(crate) fn merged(
    mut first: impl Iterator<Item = Power>,
    mut second: impl Iterator<Item = Power>,
    mut combine: impl FnMut(u32, u32) -> u32,
) -> Powers {
    const END: Power = (u32::MAX, 0);
    let (mut a, mut b) = (first.next().unwrap_or(END), second.next().unwrap_or(END));
    let next = || {
        let variable = Some(a.0.min(b.0)).filter(|&variable| variable != END.0)?;
        let own = if a.0 == variable { std::mem::replace(&mut a, first.next().unwrap_or(END)).1 } else { 0 };
        let other =
            if b.0 == variable { std::mem::replace(&mut b, second.next().unwrap_or(END)).1 } else { 0 };
        Some((variable, combine(own, other)))
    };
    std::iter::from_fn(next).collect()
}

#[cfg(test)]
mod tests {
    use crate::Monomial;

    #[test]
    fn arithmetic_crosses_the_border_between_narrow_and_wide() {
        let eleven = Monomial::new([1; 11]).unwrap();
        let high = Monomial::new([255]).unwrap();
        for (narrow, factor) in [(&eleven, 11), (&high, 0), (&high, 256)] {
            let factor = Monomial::variable(factor);
            let wide = narrow.mul(&factor).unwrap();
            assert_eq!(wide.degree(), narrow.degree() + 1);
            assert!(narrow.divides(&wide) && !wide.divides(narrow));
            assert_eq!(wide.checked_div(&factor).as_ref(), Some(narrow));
            assert_eq!((&wide.gcd(narrow), &wide.lcm(narrow)), (narrow, &wide));
        }
    }
}
