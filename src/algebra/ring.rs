use std::collections::HashSet;
use std::marker::PhantomData;
use std::sync::Arc;

use super::order::{GrevLex, ModuleOrder, MonomialOrder, TermOverPosition};
use super::{Algebra, Component, Monomial, Term, TermOrder, Vector};
use crate::{Error, Field, Result};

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
    orders: PhantomData<fn() -> (O, M)>,
}

impl<F: Field, O, M> Clone for Ring<F, O, M> {
    fn clone(&self) -> Self {
        Self { algebra: self.algebra.clone(), relations: self.relations.clone(), orders: PhantomData }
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
        let algebra = Algebra::new(self.field().clone(), self.algebra.variables.clone(), order);
        let relations =
            self.relations.iter().map(|relation| algebra.sorted_vector(relation.terms.clone())).collect();
        Ring { algebra, relations, orders: PhantomData }
    }

    /// This ring modulo the ideal of `relations`. It shares its vectors with this ring: they stand for their
    /// classes, and only the algorithms work modulo the ideal.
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
        self.polynomials(relations)?;
        let mut quotient = self.clone();
        quotient.relations.extend(relations.iter().filter(|relation| !relation.is_zero()).cloned());
        Ok(quotient)
    }

    /// The field of coefficients.
    pub fn field(&self) -> &F {
        &self.algebra.field
    }

    /// The names of the variables.
    pub fn variables(&self) -> &[String] {
        &self.algebra.variables
    }

    /// The sum of terms, each a coefficient, a monomial and a component.
    ///
    /// ```
    /// use c2z::{Field, GrevLex, Monomial, PrimeField, Ring};
    ///
    /// let ring = Ring::new(PrimeField::new(7)?, ["x", "y"], GrevLex)?;
    /// let vector = ring.vector([(ring.field().integer(10), Monomial::new([2, 1])?, 1)])?;
    /// assert_eq!(vector, ring.parse("[0, 3*x^2*y]")?);
    /// // The field makes its elements. A bare 10 is none of them.
    /// assert!(ring.vector([(10, Monomial::one(), 0)]).is_err());
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn vector(
        &self,
        terms: impl IntoIterator<Item = (F::Element, Monomial, usize)>,
    ) -> Result<Vector<F>> {
        let term = |(coefficient, monomial, component): (F::Element, Monomial, usize)| {
            if let Some((v, _)) = monomial.powers().next_back().filter(|&(v, _)| v >= self.variables().len())
            {
                return Err(Error::Invalid(format!("the ring has no variable number {v}")));
            }
            if !self.field().contains(&coefficient) {
                return Err(Error::Invalid(format!(
                    "a coefficient is no element of {}",
                    self.field().name()
                )));
            }
            if component >= Component::LIMIT {
                return Err(Error::Limit(format!("a vector has at most {} components", Component::LIMIT)));
            }
            Ok(Term { coefficient, monomial, component: Component::new(component) })
        };
        Ok(self.algebra.vector(terms.into_iter().map(term).collect::<Result<_>>()?))
    }

    /// A vector of `other` as one of this ring, which has the same field and the same variables.
    ///
    /// ```
    /// use c2z::{Error, GrevLex, Lex, Rationals, Ring};
    ///
    /// let (graded, lex) = (Ring::new(Rationals, ["x", "y"], GrevLex)?, Ring::new(Rationals, ["x", "y"], Lex)?);
    /// let f = graded.parse("y^2 + x")?;
    /// assert_eq!(lex.add(&f, &f), Err(Error::ForeignVector));
    /// assert_eq!(lex.display(&lex.adopt(&graded, &f)?), "x+y^2");
    /// # Ok::<(), c2z::Error>(())
    /// ```
    pub fn adopt<P, N>(&self, other: &Ring<F, P, N>, vector: &Vector<F>) -> Result<Vector<F>> {
        other.algebra.owns([vector])?;
        if self.field().name() != other.field().name() || self.variables() != other.variables() {
            return Err(Error::Invalid("the two rings differ in their fields or their variables".to_owned()));
        }
        Ok(self.algebra.vector(vector.terms.clone()))
    }

    /// `a + b`.
    pub fn add(&self, a: &Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
        self.algebra.owns([a, b])?;
        self.algebra.add_multiple(a.clone(), &self.field().one(), &Monomial::one(), b)
    }

    /// `a - b`.
    pub fn sub(&self, a: &Vector<F>, b: &Vector<F>) -> Result<Vector<F>> {
        self.algebra.owns([a, b])?;
        self.algebra.add_multiple(a.clone(), &self.field().integer(-1), &Monomial::one(), b)
    }

    /// `polynomial * vector`.
    pub fn mul(&self, polynomial: &Vector<F>, vector: &Vector<F>) -> Result<Vector<F>> {
        self.polynomials([polynomial])?;
        self.algebra.owns([vector])?;
        self.algebra.mul(polynomial, vector)
    }

    /// The sum of `vectors`, each times its component of `factors`. It is zero for a syzygy.
    pub fn combine(&self, factors: &Vector<F>, vectors: &[Vector<F>]) -> Result<Vector<F>> {
        self.algebra.owns(vectors.iter().chain([factors]))?;
        if factors.rank() > vectors.len() {
            return Err(Error::Invalid(format!("{} factors for {} vectors", factors.rank(), vectors.len())));
        }
        self.algebra.combine(factors, vectors)
    }

    fn polynomials<'a>(&self, vectors: impl IntoIterator<Item = &'a Vector<F>>) -> Result<()> {
        vectors.into_iter().try_for_each(|vector| {
            self.algebra.owns([vector])?;
            if vector.rank() > 1 {
                Err(Error::Invalid("a vector stands where a polynomial must".to_owned()))
            } else {
                Ok(())
            }
        })
    }
}
