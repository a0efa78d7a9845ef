//! The ring, through which callers reach everything else. Use it through the crate `c2z`.

mod algorithms;
mod arithmetic;
#[doc(hidden)]
pub mod compiled;
mod elements;
mod operations;
mod problem;
mod requests;
mod resolutions;
mod text;

pub use problem::{Problem, RunTimeRing};

use std::collections::HashSet;
use std::marker::PhantomData;
use std::sync::{Arc, OnceLock};

use c2z_algebra::order::{GrevLex, ModuleOrder, MonomialOrder, TermOverPosition};
use c2z_algebra::{Algebra, Monomial, TermOrder, Vector};
use c2z_algebra::{Error, Field, Result};
use c2z_core::Basis;

/// A polynomial ring over the field `F`, with the monomial order `O` and the module order `M`.
///
/// The ring makes vectors, does their arithmetic and runs the algorithms. It refuses the vectors of another
/// ring with [`Error::ForeignVector`]; a clone counts as the same ring.
///
/// ```
/// use c2z::{Lex, PrimeField, Ring};
///
/// let ring = Ring::new(PrimeField::new(32003)?, ["x", "y"], Lex)?;
/// assert_eq!(ring.variables(), ["x", "y"]);
/// # Ok::<(), c2z::Error>(())
/// ```
#[derive(Debug)]
pub struct Ring<F: Field, O = GrevLex, M = TermOverPosition> {
    pub(crate) algebra: Algebra<F>,
    /// Polynomials that count as zero.
    pub(crate) relations: Vec<Vector<F>>,
    /// Their Gröbner basis, once something has needed it.
    relations_basis: OnceLock<Basis<F>>,
    orders: PhantomData<fn() -> (O, M)>,
}

impl<F: Field, O, M> Clone for Ring<F, O, M> {
    fn clone(&self) -> Self {
        Self {
            algebra: self.algebra.clone(),
            relations: self.relations.clone(),
            relations_basis: self.relations_basis.clone(),
            orders: PhantomData,
        }
    }
}

impl<F: Field, O: MonomialOrder> Ring<F, O> {
    /// The ring in `variables`, whose names differ from each other and from the field's parameters.
    pub fn new(field: F, variables: impl IntoIterator<Item = impl Into<String>>, order: O) -> Result<Self> {
        let variables: Arc<[String]> = variables.into_iter().map(Into::into).collect();
        let mut names: HashSet<_> = field.parameters().into_iter().map(|(name, _)| name).collect();
        if let Some(name) = variables.iter().find(|&name| !names.insert(name.clone())) {
            return Err(Error::Invalid(format!("the name `{name}` is declared twice")));
        }
        order.validate(variables.len())?;
        check_global(&order, &variables)?;
        let order = TermOrder { monomials: Arc::new(order), module: Arc::new(TermOverPosition::default()) };
        Ok(Self {
            algebra: Algebra::new(field, variables, order),
            relations: Vec::new(),
            relations_basis: OnceLock::new(),
            orders: PhantomData,
        })
    }
}

/// What a look at the variables can show about an order.
fn check_global(order: &dyn MonomialOrder, names: &[String]) -> Result<()> {
    let compare = |a: usize, b: usize| order.compare(&Monomial::variable(a), &Monomial::variable(b));
    let local = (0..names.len()).find(|&v| order.compare(&Monomial::variable(v), &Monomial::one()).is_le());
    if let Some(v) = local {
        return Err(Error::Invalid(format!("the order is not global: `{}` is not above 1", names[v])));
    }
    match (1..names.len()).find(|&v| compare(v - 1, v).is_eq()) {
        Some(v) => Err(Error::Invalid(format!("the order ties `{}` and `{}`", names[v - 1], names[v]))),
        None => Ok(()),
    }
}

impl<F: Field, O, M> Ring<F, O, M> {
    /// A new ring like this one, with another order on the terms of vectors.
    ///
    /// ```
    /// use c2z::order::PositionOverTerm;
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let ring = Ring::new(Rationals, ["x"], GrevLex)?.with_module_order(PositionOverTerm::Descending);
    /// let components: Vec<_> = ring.parse("[1, x]")?.terms().map(|(_, _, component)| component).collect();
    /// assert_eq!(components, [0, 1]);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn with_module_order<N: ModuleOrder>(&self, order: N) -> Ring<F, O, N> {
        let order = TermOrder { module: Arc::new(order), ..self.algebra.order.clone() };
        let algebra = self.algebra.with_order(order);
        let relations =
            self.relations.iter().map(|relation| algebra.sorted_vector(relation.terms.clone())).collect();
        Ring { algebra, relations, relations_basis: OnceLock::new(), orders: PhantomData }
    }

    /// This ring modulo the ideal of `relations`. It shares its vectors with this ring: they stand for their
    /// classes. The algorithms, [`Ring::combine`] and [`Ring::normal_form`] work modulo the ideal, and the other
    /// arithmetic works on the vectors as they are.
    ///
    /// ```
    /// use c2z::{GrevLex, Rationals, Ring};
    ///
    /// let plane = Ring::new(Rationals, ["x", "y"], GrevLex)?;
    /// let axes = plane.quotient(&plane.parse_list("x*y")?)?;
    /// assert_eq!(axes.syzygies(&axes.parse_list("x")?)?.vectors, axes.parse_list("y")?);
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn quotient(&self, relations: &[Vector<F>]) -> Result<Self> {
        self.algebra.owns_polynomials(relations)?;
        let mut quotient = Self { relations_basis: OnceLock::new(), ..self.clone() };
        quotient.relations.extend(relations.iter().filter(|relation| !relation.is_zero()).cloned());
        Ok(quotient)
    }

    /// The field of coefficients.
    pub fn field(&self) -> &F {
        &self.algebra.field
    }

    /// The polynomials that count as zero, if this is a [quotient](Ring::quotient).
    pub fn relations(&self) -> &[Vector<F>] {
        &self.relations
    }

    /// The degrees that the order gives the variables, unless all are 1.
    #[doc(hidden)]
    pub fn weights(&self) -> Option<Arc<[i64]>> {
        self.algebra.order.weights(self.variables().len())
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.algebra.variables
    }
}
