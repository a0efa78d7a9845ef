//! Lists of numerical points.

use std::sync::Arc;

use c2z_algebra::Result;
use c2z_rational::{Rational, Rationals};

use super::parse_scalar;
use crate::input::{Place, Placed};
use crate::scalars::Exact;

/// Values for the same symbols, many times over.
///
/// ```
/// let points = c2z::ibp::Points::new(["s", "t"]).point([3, -1]).point([5, -2]);
/// assert_eq!(c2z::ibp::Points::parse("s=3 t=-1\nt=-2 s=5")?.len(), points.len());
/// # Ok::<(), c2z::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Points {
    pub(crate) symbols: Vec<String>,
    pub(crate) rows: Vec<Placed<Vec<Rational>>>,
    pub(crate) prime: Option<u64>,
}

impl Points {
    /// No point yet, for these invariants or `d`.
    pub fn new(symbols: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { symbols: symbols.into_iter().map(Into::into).collect(), rows: Vec::new(), prime: None }
    }

    /// Adds a point, with a value for each symbol.
    pub fn point(mut self, values: impl IntoIterator<Item = impl Into<Rational>>) -> Self {
        let place = Place::new(&"point".into(), self.rows.len() + 1);
        self.rows.push(Placed { value: values.into_iter().map(Into::into).collect(), place });
        self
    }

    /// Asks for the tables modulo this prime, which is below 2⁶³. Every symbol must then have a value.
    pub fn modulo(self, prime: u64) -> Self {
        Self { prime: Some(prime), ..self }
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Whether there is no point.
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Reads one point from each line, such as `s=3 t=-1/2`. A `#` starts a comment.
    pub fn parse(text: &str) -> Result<Self> {
        Self::in_file(text, &"points".into())
    }

    /// The same for a text whose messages name `file`.
    #[doc(hidden)]
    pub fn in_file(text: &str, file: &Arc<str>) -> Result<Self> {
        let mut points = Self::new([""; 0]);
        for (line, text) in (1..).zip(text.lines()) {
            let spaced = text.split('#').next().unwrap_or_default().replace("->", "=").replace('=', " = ");
            let words: Vec<_> = spaced
                .split(|c: char| c.is_whitespace() || ",;{}".contains(c))
                .filter(|word| !word.is_empty())
                .collect();
            let (place, mut values) = (Place::new(file, line), Vec::new());
            for setting in words.chunks(3) {
                let &[name, "=", value] = setting else {
                    return Err(place.error("expected settings such as `s=3 t=-1/2`"));
                };
                values.push((name, number(value, &place)?));
            }
            if points.is_empty() {
                points.symbols = values.iter().map(|(name, _)| (*name).to_owned()).collect();
            }
            if !values.is_empty() {
                let value_of =
                    |symbol: &String| Some(values.iter().find(|(name, _)| name == symbol)?.1.clone());
                let row = points
                    .symbols
                    .iter()
                    .map(value_of)
                    .collect::<Option<_>>()
                    .filter(|_| values.len() == points.symbols.len());
                let differs = || {
                    place.error(format_args!(
                        "each line must set {}, as the first does",
                        points.symbols.join(", ")
                    ))
                };
                points.rows.push(Placed { value: row.ok_or_else(differs)?, place });
            }
        }
        Ok(points)
    }
}

/// A rational number, which may be written as an expression.
pub(crate) fn number(text: &str, place: &Place) -> Result<Rational> {
    if let Ok(integer) = text.parse::<i64>() {
        return Ok(integer.into());
    }
    let constant = parse_scalar(
        &Exact::new(Rationals, [""; 0]),
        &Placed { value: text.to_owned(), place: place.clone() },
    )?;
    let below: Option<Rational> = constant.denominator().map(|terms| terms.map(|(_, value)| value).sum());
    Ok(constant.numerator().map(|(_, value)| value).sum::<Rational>() / below.unwrap_or(1.into()))
}
