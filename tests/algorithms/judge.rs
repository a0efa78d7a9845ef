//! Checks that rest on Buchberger's algorithm alone.

use c2z::{Algorithm, Criteria, Field, Monomial, Options, RawSyzygies, Ring, Vector};

/// One bit switches off each criterion.
pub fn criteria(off: u64) -> Criteria {
    let mut criteria = Criteria::default();
    criteria.barriers = off & 1 == 0;
    criteria.rewriting = off & 2 == 0;
    criteria.cell_complex = off & 4 == 0;
    criteria.common_factors = off & 8 == 0;
    criteria.regular_sequence = off & 16 == 0;
    criteria
}

pub fn raw<F: Field, O, M>(
    ring: &Ring<F, O, M>,
    generators: &[Vector<F>],
    algorithm: Algorithm,
) -> RawSyzygies<F> {
    ring.raw_syzygies(generators, &Options::new().algorithm(algorithm)).unwrap()
}

fn leads<F: Field>(vectors: &[Vector<F>]) -> impl Iterator<Item = (&Monomial, usize)> {
    vectors
        .iter()
        .filter_map(|vector| vector.terms().next())
        .map(|(_, monomial, component)| (monomial, component))
}

/// Whether each leading term of `multiples` has a divisor among those of `divisors`.
pub fn leads_divide<F: Field>(divisors: &[Vector<F>], multiples: &[Vector<F>]) -> bool {
    leads(multiples)
        .all(|(m, i)| leads(divisors).any(|(d, j)| i == j && d.powers().all(|(v, e)| e <= m.exponent(v))))
}

/// Whether `vectors` lie in the module of `generators`: adding them brings no new leading term.
pub fn contains<F: Field, O, M>(
    ring: &Ring<F, O, M>,
    generators: &[Vector<F>],
    vectors: &[Vector<F>],
) -> bool {
    let options = Options::new().algorithm(Algorithm::Buchberger);
    let basis = |vectors: &[Vector<F>]| ring.groebner_basis_with(vectors, &options).unwrap().vectors;
    let small = basis(generators);
    leads_divide(&small, &basis(&[&small, vectors].concat()))
}

pub fn is_irredundant<F: Field, O, M>(ring: &Ring<F, O, M>, vectors: &[Vector<F>]) -> bool {
    (0..vectors.len()).all(|i| !contains(ring, &[&vectors[..i], &vectors[i + 1..]].concat(), &vectors[i..=i]))
}

pub fn are_syzygies<F: Field, O, M>(
    ring: &Ring<F, O, M>,
    generators: &[Vector<F>],
    vectors: &[Vector<F>],
) -> bool {
    vectors.iter().all(|vector| !vector.is_zero() && ring.combine(vector, generators).unwrap().is_zero())
}
