//! A Gröbner basis that outlives the call that made it.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use c2z_algebra::{Algebra, Component, used_components};
use c2z_engine::{Context, Executor, FreeModule, GrowingBasis, Packing};

use crate::{Certainty, Field, GroebnerBasis, Options, Result, Vector};

/// The reduced Gröbner basis of a module, ready to answer many questions. `Ring::basis` makes one.
///
/// In a quotient ring it also reduces by the relations. Clones share their data, and threads may share a basis.
#[derive(Clone)]
pub struct Basis<F: Field>(Arc<Shared<F>>);

struct Shared<F: Field> {
    algebra: Algebra<F>,
    basis: GroebnerBasis<F>,
    /// The reduced basis of the ring's relations.
    relations: Vec<Vector<F>>,
    highest_exponent: u32,
    /// The engine's form of the basis, as the last question needed it.
    packed: Mutex<Option<Arc<PackedBasis>>>,
}

struct PackedBasis {
    packing: Packing,
    /// It holds the multiples of the relations in these components.
    components: Vec<Component>,
    basis: GrowingBasis,
}

impl<F: Field> Basis<F> {
    pub(crate) fn new(algebra: &Algebra<F>, basis: GroebnerBasis<F>, relations: Vec<Vector<F>>) -> Self {
        let terms = basis.vectors.iter().chain(&relations).flat_map(|vector| &vector.terms);
        let highest_exponent =
            terms.flat_map(|term| term.monomial.powers()).map(|power| power.1).max().unwrap_or(0);
        Self(Arc::new(Shared {
            algebra: algebra.clone(),
            basis,
            relations,
            highest_exponent,
            packed: Mutex::default(),
        }))
    }

    /// The elements, from the smallest leading term up.
    pub fn vectors(&self) -> &[Vector<F>] {
        &self.0.basis.vectors
    }

    /// The reduced basis of the ring's relations.
    pub(crate) fn relations(&self) -> &[Vector<F>] {
        &self.0.relations
    }

    /// How sure it is that they are a basis of the given generators. Every answer of this basis is as sure.
    pub fn certainty(&self) -> Certainty {
        self.0.basis.certainty
    }

    /// Whether `vector` lies in the module.
    pub fn contains(&self, vector: &Vector<F>) -> Result<bool> {
        Ok(self.reduce(vector)?.is_zero())
    }

    /// The normal form of `vector`: the one vector of its class in which no leading term of the basis divides a term.
    pub fn reduce(&self, vector: &Vector<F>) -> Result<Vector<F>> {
        Ok(self.reduce_all(std::slice::from_ref(vector))?.remove(0))
    }

    /// The normal form of each of `vectors`. They share one matrix, which is faster than one by one.
    pub fn reduce_all(&self, vectors: &[Vector<F>]) -> Result<Vec<Vector<F>>> {
        self.normal_forms(vectors, &Options::new())
    }

    pub(crate) fn normal_forms(&self, vectors: &[Vector<F>], options: &Options) -> Result<Vec<Vector<F>>> {
        let Shared { algebra, relations, highest_exponent, .. } = &*self.0;
        algebra.owns(vectors)?;
        let components = if relations.is_empty() {
            Vec::new()
        } else {
            used_components(vectors.iter().chain(self.vectors()))
        };
        let mut executor = options.executor(algebra, vectors);
        (executor.normalizes, executor.least_exponent) = (false, *highest_exponent);
        let output = executor.exactly(&|cx, vectors| {
            Ok((self.packed(cx, &executor, &components).basis.reduce(cx, vectors)?, ()))
        })?;
        Ok(output.vectors)
    }

    fn packed(
        &self,
        cx: Context<'_>,
        executor: &Executor<'_, F>,
        components: &[Component],
    ) -> Arc<PackedBasis> {
        let Shared { algebra, relations, packed, .. } = &*self.0;
        let mut last = packed.lock().unwrap_or_else(PoisonError::into_inner);
        let fits = |last: &&Arc<PackedBasis>| {
            last.packing == cx.packing
                && components.iter().all(|component| last.components.binary_search(component).is_ok())
        };
        if let Some(last) = last.as_ref().filter(fits) {
            return Arc::clone(last);
        }
        let zeros = components
            .iter()
            .flat_map(|&at| relations.iter().map(move |relation| algebra.in_component(relation, at).monic()));
        let monic: Vec<_> = self.vectors().iter().map(Vector::monic).chain(zeros).collect();
        let module =
            FreeModule { order: Some((algebra.order.clone(), algebra.variables.len())), ..cx.plain_module() };
        let basis = GrowingBasis::finished(module, executor.import(cx, &Vec::from_iter(&monic)));
        Arc::clone(last.insert(Arc::new(PackedBasis {
            packing: cx.packing,
            components: components.to_vec(),
            basis,
        })))
    }
}

impl<F: Field> fmt::Debug for Basis<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Basis")
            .field("vectors", &self.vectors())
            .field("certainty", &self.certainty())
            .finish()
    }
}
