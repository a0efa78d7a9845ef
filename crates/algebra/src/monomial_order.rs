use std::cmp::Ordering;
use std::fmt::Debug;
use std::ops::Range;
use std::sync::Arc;

use crate::Monomial;
use crate::powers::with_both;
use crate::{Error, Result};

/// A total order on monomials that multiplication keeps, and in which 1 is the least.
///
/// `Ring::new` refuses an order that puts a variable below 1 or ties two of them.
pub trait MonomialOrder: Debug + Send + Sync + 'static {
    /// Compares two monomials.
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering;

    /// Refuses a number of variables that the order does not fit.
    fn validate(&self, variables: usize) -> Result<()> {
        let _ = variables;
        Ok(())
    }

    /// Its blocks as Singular spells them, if it has such a spelling.
    #[doc(hidden)]
    fn spelling(&self, _variables: usize) -> Option<String> {
        None
    }

    /// The order on these variables as one tiebreak after another, if it is such an order. The engine then sorts by
    /// keys, which is several times as fast as comparing.
    #[doc(hidden)]
    fn tiebreaks(&self, _variables: Range<usize>) -> Option<Vec<Tiebreak>> {
        None
    }
}

/// One way to break the ties that earlier ones have left.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Tiebreak {
    /// The larger weighted degree wins. The weights are those of the variables from the given one on.
    Weights(usize, Vec<i32>),
    Lex(Range<usize>),
    RevLex(Range<usize>),
}

/// An order chosen at run time.
impl MonomialOrder for Arc<dyn MonomialOrder> {
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        (**self).compare(a, b)
    }

    fn validate(&self, variables: usize) -> Result<()> {
        (**self).validate(variables)
    }

    fn spelling(&self, variables: usize) -> Option<String> {
        (**self).spelling(variables)
    }

    fn tiebreaks(&self, variables: Range<usize>) -> Option<Vec<Tiebreak>> {
        (**self).tiebreaks(variables)
    }
}

/// The larger exponent of the first variable that differs wins. Singular's `lp`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lex;

impl MonomialOrder for Lex {
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        match with_both!(a.powers, b.powers, |a, b| a.zip(b).find(|(x, y)| x != y)) {
            Some(((own, own_exponent), (other, other_exponent))) => {
                other.cmp(&own).then(own_exponent.cmp(&other_exponent))
            }
            None => a.powers.len().cmp(&b.powers.len()),
        }
    }

    fn spelling(&self, variables: usize) -> Option<String> {
        Some(format!("lp({variables})"))
    }

    fn tiebreaks(&self, variables: Range<usize>) -> Option<Vec<Tiebreak>> {
        Some(vec![Tiebreak::Lex(variables)])
    }
}

/// The smaller exponent of the last variable that differs wins. It is no monomial order alone, but breaks the
/// ties of positive [`Weighted`] degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RevLex;

impl MonomialOrder for RevLex {
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        match with_both!(a.powers, b.powers, |a, b| a.rev().zip(b.rev()).find(|(x, y)| x != y)) {
            Some((own, other)) => other.cmp(&own),
            None => b.powers.len().cmp(&a.powers.len()),
        }
    }

    fn spelling(&self, variables: usize) -> Option<String> {
        Some(format!("rs({variables})"))
    }

    fn tiebreaks(&self, variables: Range<usize>) -> Option<Vec<Tiebreak>> {
        Some(vec![Tiebreak::RevLex(variables)])
    }
}

/// Total degree, then [`Lex`]. Singular's `Dp`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GradedLex;

impl MonomialOrder for GradedLex {
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        a.degree().cmp(&b.degree()).then_with(|| Lex.compare(a, b))
    }

    fn spelling(&self, variables: usize) -> Option<String> {
        Some(format!("Dp({variables})"))
    }

    fn tiebreaks(&self, variables: Range<usize>) -> Option<Vec<Tiebreak>> {
        Weighted::new(vec![1; variables.len()], Lex).tiebreaks(variables)
    }
}

/// Total degree, then [`RevLex`]. Singular's `dp`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct GrevLex;

impl MonomialOrder for GrevLex {
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        a.degree().cmp(&b.degree()).then_with(|| RevLex.compare(a, b))
    }

    fn spelling(&self, variables: usize) -> Option<String> {
        Some(format!("dp({variables})"))
    }

    fn tiebreaks(&self, variables: Range<usize>) -> Option<Vec<Tiebreak>> {
        Weighted::new(vec![1; variables.len()], RevLex).tiebreaks(variables)
    }
}

/// A weighted degree, then another order. With [`RevLex`] it is Singular's `wp`, with [`Lex`] its `Wp`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weighted<O = RevLex> {
    weights: Vec<i32>,
    ties: O,
}

impl<O: MonomialOrder> Weighted<O> {
    /// Weighs the first variables by `weights` and the rest by zero.
    pub fn new(weights: impl IntoIterator<Item = i32>, ties: O) -> Self {
        Self { weights: weights.into_iter().collect(), ties }
    }
}

impl<O: MonomialOrder> MonomialOrder for Weighted<O> {
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        a.weight(&self.weights).cmp(&b.weight(&self.weights)).then_with(|| self.ties.compare(a, b))
    }

    fn validate(&self, variables: usize) -> Result<()> {
        if self.weights.len() > variables {
            return Err(Error::Invalid(format!("{} weights for {variables} variables", self.weights.len())));
        }
        self.ties.validate(variables)
    }

    fn spelling(&self, variables: usize) -> Option<String> {
        let (weights, ties) = (listed(&self.weights), self.ties.spelling(variables)?);
        Some(match &ties[..3] {
            "rs(" if self.weights.len() == variables => format!("wp({weights})"),
            _ => format!("a({weights}),{ties}"),
        })
    }

    fn tiebreaks(&self, variables: Range<usize>) -> Option<Vec<Tiebreak>> {
        Some(
            [vec![Tiebreak::Weights(variables.start, self.weights.clone())], self.ties.tiebreaks(variables)?]
                .concat(),
        )
    }
}

fn listed(weights: &[i32]) -> String {
    weights.iter().map(i32::to_string).collect::<Vec<_>>().join(",")
}

/// One order on the first variables, then another on the rest. Each counts its own variables from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block<A, B> {
    size: usize,
    first: A,
    rest: B,
}

impl<A: MonomialOrder, B: MonomialOrder> Block<A, B> {
    /// Orders the first `size` variables by `first`, and breaks ties by `rest` on the others.
    pub fn new(size: usize, first: A, rest: B) -> Self {
        Self { size, first, rest }
    }
}

impl<A: MonomialOrder, B: MonomialOrder> MonomialOrder for Block<A, B> {
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        let head = |m: &Monomial| Monomial::from_powers(m.powers().take_while(|&(v, _)| v < self.size));
        let tail = |m: &Monomial| {
            Monomial::from_powers(m.powers().filter_map(|(v, e)| Some((v.checked_sub(self.size)?, e))))
        };
        self.first.compare(&head(a), &head(b)).then_with(|| self.rest.compare(&tail(a), &tail(b)))
    }

    fn validate(&self, variables: usize) -> Result<()> {
        let too_long = || Error::Invalid(format!("a block of {} among {variables} variables", self.size));
        self.rest.validate(variables.checked_sub(self.size).ok_or_else(too_long)?)?;
        self.first.validate(self.size)
    }

    fn spelling(&self, variables: usize) -> Option<String> {
        Some(format!("{},{}", self.first.spelling(self.size)?, self.rest.spelling(variables - self.size)?))
    }

    fn tiebreaks(&self, variables: Range<usize>) -> Option<Vec<Tiebreak>> {
        let middle = variables.start + self.size;
        Some(
            [self.first.tiebreaks(variables.start..middle)?, self.rest.tiebreaks(middle..variables.end)?]
                .concat(),
        )
    }
}

/// Weighted degrees, row after row of a matrix, with any tie that is left broken by [`Lex`]. Singular's `M`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MatrixOrder {
    rows: Vec<Vec<i32>>,
}

impl MatrixOrder {
    /// Each row has a weight for each variable.
    pub fn new(rows: Vec<Vec<i32>>) -> Self {
        Self { rows }
    }
}

impl MonomialOrder for MatrixOrder {
    fn compare(&self, a: &Monomial, b: &Monomial) -> Ordering {
        let mut verdicts = self.rows.iter().map(|row| a.weight(row).cmp(&b.weight(row)));
        verdicts.find(|verdict| verdict.is_ne()).unwrap_or_else(|| Lex.compare(a, b))
    }

    fn validate(&self, variables: usize) -> Result<()> {
        match self.rows.iter().find(|row| row.len() != variables) {
            Some(row) => Err(Error::Invalid(format!(
                "a matrix row of {} weights for {variables} variables",
                row.len()
            ))),
            None => Ok(()),
        }
    }

    fn spelling(&self, variables: usize) -> Option<String> {
        let rows: String = self.rows.iter().map(|row| format!("a({}),", listed(row))).collect();
        Some(format!("{rows}lp({variables})"))
    }

    fn tiebreaks(&self, variables: Range<usize>) -> Option<Vec<Tiebreak>> {
        let rows = self.rows.iter().map(|row| Tiebreak::Weights(variables.start, row.clone()));
        Some(rows.chain([Tiebreak::Lex(variables.clone())]).collect())
    }
}
