//! Coefficients as people write them: in `d` or `eps`, the invariants, and square roots.

use c2z_algebra::order::GrevLex;
use c2z_algebra::{Error, Result, Vector};
use c2z_field::Field;
use c2z_rational::{Rational, Rationals};
use c2z_ring::Ring;

use super::Project;
use crate::input::{Place, Placed, Text};
use crate::scalars::{Arithmetic, Exact, Point, Scalar, depends_on_dimension};

/// The names that stand for (4 − d)/2, unless they are declared.
pub(crate) const EPSILONS: [&str; 3] = ["eps", "ep", "ε"];

/// (4 − d)/2.
fn epsilon(field: &Exact, dimension: &Scalar) -> Scalar {
    field.sub(&field.integer(2), &field.mul(&field.constant(Rational::from_signeds(1, 2)), dimension))
}

/// Each name in `text`, with its first byte.
pub(crate) fn identifiers(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(|c: char| c.is_alphabetic() || c == '_')?;
        end = text[start..]
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .map_or(text.len(), |length| start + length);
        Some((start, &text[start..end]))
    })
}

/// A vector of constants of `field`. An error names the line, counted from `place`.
fn parse(field: &Exact, text: &str, place: &Place) -> Result<Vector<Exact>> {
    Ring::new(field.clone(), [""; 0], GrevLex)?.parse(text).map_err(|error| match error {
        Error::Syntax { message, span, .. } => {
            place.below(text[..span.start].matches('\n').count()).error(message)
        }
        other => place.locate(other),
    })
}

pub(crate) fn parse_scalar(field: &Exact, Placed { value, place }: &Text) -> Result<Scalar> {
    let vector = parse(field, value, place)?;
    if vector.rank() > 1 {
        return Err(place.error(format_args!("`{value}` is no function of `d` and the invariants")));
    }
    Ok(vector.leading_coefficient().cloned().unwrap_or_else(|| field.zero()))
}

impl Project {
    /// The field of the symbols and of some `more`, with the meaning of each of its parameters.
    fn extended_field(&self, text: &str, more: Vec<(String, Scalar)>) -> (Exact, Point<Exact>) {
        let (field, mut names, mut meanings) =
            (&self.externals.field, self.externals.symbols.clone(), self.meanings.clone());
        let epsilon = epsilon(field, &meanings.values[0]);
        let is_used = |name: &&str| identifiers(text).any(|(_, word)| word == *name);
        let epsilons = EPSILONS.into_iter().filter(is_used).map(|name| (name.to_owned(), epsilon.clone()));
        for (name, meaning) in epsilons.filter(|(name, _)| !self.externals.symbols.contains(name)).chain(more)
        {
            names.push(name);
            meanings.values.push(meaning);
        }
        (Exact::new(Rationals, names), meanings)
    }

    /// The component and the coefficient of each term of a vector of coefficients.
    pub(super) fn coefficients_in(&self, text: &str, place: &Place) -> Result<Vec<(usize, Scalar)>> {
        let (field, meanings) = self.extended_field(text, Vec::new());
        let is_unchanged = meanings.values == Point::symbolic(&field).values;
        let term = |(coefficient, _, component): (&Scalar, _, usize)| {
            let meant =
                if is_unchanged { Some(coefficient.clone()) } else { (&meanings).scalar(coefficient) };
            Ok((
                component,
                meant
                    .ok_or_else(|| place.error("a coefficient has a pole where its symbols are replaced"))?,
            ))
        };
        parse(&field, text, place)?.terms().map(term).collect()
    }

    /// A rational function, and the radicands whose square roots multiply it.
    pub(super) fn coefficient_with_roots(&self, text: &Text) -> Result<(Scalar, Vec<Scalar>)> {
        let (mut rest, mut roots) = (text.value.clone(), Vec::<(String, Scalar)>::new());
        let at_place = |value: &str| Placed { value: value.to_owned(), place: text.place.clone() };
        while let Some((whole, inside, power)) = first_root(&rest) {
            let (radicand, inner_roots) = self.coefficient_with_roots(&at_place(&rest[inside]))?;
            if !inner_roots.is_empty()
                || depends_on_dimension(&radicand)
                || self.externals.field.is_zero(&radicand)
            {
                return Err(text.place.error("a square root must be of a function of the invariants alone"));
            }
            let number = roots.iter().position(|(_, known)| *known == radicand).unwrap_or_else(|| {
                roots.push((format!("root_of_radicand_{}", roots.len()), radicand));
                roots.len() - 1
            });
            rest.replace_range(whole, &format!("({}^({power}))", roots[number].0));
        }
        let count = roots.len();
        let (field, meanings) = self.extended_field(&rest, roots);
        let (scalar, first) = (parse_scalar(&field, &at_place(&rest))?, meanings.values.len() - count);
        // In lowest terms, all terms of each side must be odd in the same roots. A root's square is its radicand.
        let side = |terms: Vec<(&[u32], &Rational)>| {
            let parities = |exponents: &[u32]| {
                exponents[first..].iter().map(|exponent| (exponent % 2) as i32).collect::<Vec<_>>()
            };
            let odd = terms.first().map_or(vec![0; count], |(exponents, _)| parities(exponents));
            let halve = |(at, &exponent): (usize, &u32)| if at < first { exponent } else { exponent / 2 };
            let halved: Vec<Vec<u32>> = terms
                .iter()
                .map(|(exponents, _)| exponents.iter().enumerate().map(halve).collect())
                .collect();
            let value =
                (&meanings).polynomial(halved.iter().map(Vec::as_slice).zip(terms.iter().map(|term| term.1)));
            value
                .filter(|_| terms.iter().all(|(exponents, _)| parities(exponents) == odd))
                .map(|value| (value, odd))
        };
        let exact = &self.externals.field;
        let below =
            scalar.denominator().map_or(Some((exact.one(), vec![0; count])), |terms| side(terms.collect()));
        let mixed = || {
            text.place.error(
                "the terms of this coefficient have different square roots; c2z takes common ones alone",
            )
        };
        let ((above, odd_above), (mut below, odd_below)) =
            side(scalar.numerator().collect()).zip(below).ok_or_else(mixed)?;
        let mut radicands = Vec::new();
        for ((radicand, above), under) in meanings.values[first..].iter().zip(odd_above).zip(odd_below) {
            radicands.extend((above != under).then(|| radicand.clone()));
            if under > above {
                below = exact.mul(&below, radicand);
            }
        }
        radicands.sort_by_cached_key(|radicand| exact.format(radicand));
        let pole =
            || text.place.error(format_args!("`{}` has a pole where its symbols are replaced", text.value));
        Ok((exact.div(&above, &below).ok_or_else(pole)?, radicands))
    }
}

/// The bytes of the first `Sqrt[x]`, `sqrt(x)` or `(x)^(3/2)`, those of its x, and the power of the root.
fn first_root(text: &str) -> Option<(std::ops::Range<usize>, std::ops::Range<usize>, i32)> {
    let change = |byte: u8| i32::from(b"([".contains(&byte)) - i32::from(b")]".contains(&byte));
    if let Some((start, name)) = identifiers(text).find(|(_, name)| ["sqrt", "Sqrt", "sqrt_"].contains(name))
    {
        let (open, mut depth) =
            (start + name.len() + text[start + name.len()..].find(|c: char| !c.is_whitespace())?, 0);
        let close = open
            + text.bytes().skip(open).position(|byte| {
                depth += change(byte);
                depth == 0
            })?;
        return (close > open).then_some((start..close + 1, open + 1..close, 1));
    }
    text.match_indices("^(").find_map(|(at, _)| {
        let (exponent, _) = text[at + 2..].split_once(')')?;
        let power = exponent.replace(' ', "").strip_suffix("/2")?.parse().ok()?;
        let mut depth = 0;
        let start = match text[..at].ends_with(')') {
            true => text[..at].bytes().rposition(|byte| {
                depth += change(byte);
                depth == 0
            })?,
            false => text[..at].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_').len(),
        };
        Some((start..at + exponent.len() + 3, start..at, power))
    })
}
