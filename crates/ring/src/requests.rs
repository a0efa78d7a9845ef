//! The way from a ring to the algorithms.
//!
//! Generic code is compiled in each crate that names its field: the program, the reduction, each test and each user. That
//! would be most of a build. So the algorithms for the usual fields are compiled here, once, and reached through a table.

use std::any::Any;

use c2z_algebra::{Algebra, Field, Result, Vector};
use c2z_core::{
    Basis, BettiTable, GroebnerBasis, HilbertSeries, RawSyzygies, Request, Resolution, Syzygies, Trimmed,
    Vectors, Verdict,
};
use c2z_function::RationalFunctions;
use c2z_prime::PrimeField;
use c2z_rare::RareField;
use c2z_rational::Rationals;

/// A [`Request`] with the same methods, which take the compiled algorithms where there are any.
pub(crate) struct Dispatch<'a, F: Field>(pub Request<'a, F>);

macro_rules! requests {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $answer:ty;)+) => {
        #[allow(clippy::type_complexity)] // Each is the signature that stands below.
        struct Table<F: Field> {
            $($name: fn(&Request<'_, F>, $($type),*) -> Result<$answer>,)+
        }

        impl<F: Field> Table<F> {
            const fn new() -> Self {
                Self { $($name: |request, $($argument),*| request.$name($($argument),*),)+ }
            }
        }

        impl<F: Field> Dispatch<'_, F> {
            $(pub fn $name(&self, $($argument: $type),*) -> Result<$answer> {
                // The branch that a constant rules out is not compiled.
                if F::IS_PRECOMPILED { (table().$name)(&self.0, $($argument),*) } else { self.0.$name($($argument),*) }
            })+
        }
    };
}

requests! {
    fn syzygies(generators: &[Vector<F>]) -> Syzygies<F>;
    fn raw_syzygies(generators: &[Vector<F>]) -> RawSyzygies<F>;
    fn groebner_basis(generators: &[Vector<F>]) -> GroebnerBasis<F>;
    fn basis(generators: &[Vector<F>]) -> Basis<F>;
    fn trim(generators: &[Vector<F>]) -> Trimmed;
    fn lift(generators: &[Vector<F>], targets: &[Vector<F>]) -> Vec<Option<Vector<F>>>;
    fn verify(generators: &[Vector<F>], syzygies: &[Vector<F>]) -> Verdict<F>;
    fn betti(generators: &[Vector<F>]) -> BettiTable;
    fn resolution(generators: &[Vector<F>]) -> Resolution<F>;
    fn hilbert(generators: &[Vector<F>]) -> HilbertSeries;
    fn reduce(generators: &[Vector<F>], targets: &[Vector<F>]) -> Vectors<F>;
    fn intersect(first: &[Vector<F>], second: &[Vector<F>]) -> Vectors<F>;
    fn colon(generators: &[Vector<F>], polynomials: &[Vector<F>]) -> Vectors<F>;
    fn colon_module(generators: &[Vector<F>], vectors: &[Vector<F>]) -> Vectors<F>;
    fn saturate(generators: &[Vector<F>], polynomials: &[Vector<F>]) -> Vectors<F>;
    fn modulo(generators: &[Vector<F>], others: &[Vector<F>]) -> Vectors<F>;
    fn eliminate(generators: &[Vector<F>], variables: &[usize]) -> Vectors<F>;
    fn kernel(polynomials: &[Vector<F>], target: &Algebra<F>) -> Vectors<F>;
}

/// One for each field that says [`Field::IS_PRECOMPILED`].
static TABLES: [&(dyn Any + Sync); 4] = [
    &Table::<PrimeField>::new(),
    &Table::<Rationals>::new(),
    &Table::<RationalFunctions<Rationals>>::new(),
    &Table::<RareField>::new(),
];

fn table<F: Field>() -> &'static Table<F> {
    let own = TABLES.iter().find_map(|&table| <dyn Any>::downcast_ref(table));
    own.expect("a field that says it is precompiled has a table")
}
