//! Small inputs: seeded ones of several kinds, and degenerate ones.

use c2z::{Field, Monomial, Ring, Vector};
use c2z_field::Random;

pub const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// Each input with the size of an irredundant set of its syzygies, where all such sets have one size.
pub const DEGENERATE: [(&str, Option<usize>); 16] = [
    ("", Some(0)),
    ("0", Some(1)),
    ("0, 0, 0", Some(3)),
    ("x*y + z", Some(0)),
    ("1", Some(0)),
    ("1, 1", Some(1)),
    ("x, x, x", Some(2)),
    ("x, y, x + y, 0, x*z", Some(4)),
    ("x, y, z", Some(3)),
    ("x*y, y*z, z*x", Some(2)),
    ("x^2, 1, y + z", None),
    ("x, x + 1, y", None),
    ("x*y + 1, x^2, y^2 + z", None),
    ("[x, y], [x*z, y*z], [0, 0], [x^2, x*y]", Some(3)),
    ("[x*z, y*z], [x^2, x*y], [y, x]", Some(1)),
    ("[0, x], [0, y], [0, 0, 1]", Some(1)),
];

fn coefficient<F: Field>(field: &F, random: &mut Random) -> F::Element {
    let integer = field.integer([1, 1, -1, 2, 3][random.below(5) as usize]);
    match field.parameters().first() {
        Some((_, parameter)) if random.below(5) == 0 => field.mul(&integer, parameter),
        _ => integer,
    }
}

fn vector<F: Field, O, M>(
    ring: &Ring<F, O, M>,
    random: &mut Random,
    rank: u64,
    degree: u64,
    graded: bool,
) -> Vector<F> {
    let terms: Vec<_> = (0..1 + random.below(2 + rank))
        .map(|_| {
            let mut exponents = [0; 3];
            for _ in 0..if graded { degree } else { degree - random.below(2) } {
                exponents[random.below(3) as usize] += 1;
            }
            (
                coefficient(ring.field(), random),
                Monomial::new(exponents).unwrap(),
                random.below(rank) as usize,
            )
        })
        .collect();
    ring.vector(terms).unwrap()
}

/// Ideals and modules, graded or not, some with common factors and some with a dependent generator.
pub fn seeded<F: Field, O, M>(ring: &Ring<F, O, M>, seed: u64) -> Vec<Vector<F>> {
    let random = &mut Random::new(seed);
    let (rank, graded) = (1 + random.below(2), random.below(2) == 0);
    let mut generators: Vec<_> = (0..1 + rank + random.below(2 + u64::from(graded)))
        .map(|_| {
            let degree = 1 + random.below(4).min(1);
            vector(ring, random, rank, degree, graded)
        })
        .collect();
    let [p, q] = [(); 2].map(|()| vector(ring, random, 1, 1, graded));
    let times = |factor: &Vector<F>, vector: &Vector<F>| ring.mul(factor, vector).unwrap();
    let last = generators.len() - 1;
    match random.below(5) {
        0 => [generators[0], generators[1]] = [times(&p, &generators[0]), times(&p, &generators[1])],
        1 => [generators[0], generators[1]] = [times(&p, &generators[0]), times(&q, &generators[0])],
        2 => {
            generators.insert(0, ring.add(&times(&p, &generators[0]), &times(&q, &generators[last])).unwrap())
        }
        _ => {}
    }
    generators
}
