//! The gcd of sparse polynomials in many variables.
//!
//! Each variable gets a weight, so that one polynomial has a single heaviest term (Huang and Monagan). Along
//! the curve through a point that the weights define, the gcd is then one in a single variable, and that term
//! fixes its scale. Zippel's interpolation adds the variables one by one, and pays only for terms that exist.

use c2z_field::univariate::Univariate;
use c2z_field::{Field, Random};

use super::{Exponents, Polynomial};
use crate::FiniteField;

type Modular = Polynomial<u64>;

const ATTEMPTS: u64 = 12;
/// In many variables few exponents are higher.
const TABULATED_POWERS: usize = 6;
/// Along a curve of higher degree, Euclid's algorithm is too slow.
const LONGEST: usize = 1 << 12;

/// The monic gcd of polynomials that no variable divides, or `None` after too much bad luck.
pub(super) fn gcd(field: &FiniteField, a: &Modular, b: &Modular) -> Option<Modular> {
    let mut random = Random::new(0);
    (0..ATTEMPTS).find_map(|attempt| {
        let weights: Vec<_> = a.terms[0].0.iter().map(|_| random.below(4 << (attempt / 2))).collect();
        let curves = [[a, b], [b, a]].into_iter().find_map(|pair| Curves::new(field, pair, &weights))?;
        let (found, length) = match curves.interpolate(&mut random)? {
            Found::Proved(gcd) => return Some(gcd.monic(field)),
            Found::Probable { gcd, length } => (gcd, length),
        };
        // A further common factor would have shown on every curve.
        let is_greatest = depths(&found, &weights).into_iter().max() == Some(length - 1);
        (is_greatest && found.divides_both(field, a, b)).then(|| found.monic(field))
    })
}

/// How much lighter each term is than the heaviest.
fn depths(a: &Modular, weights: &[u64]) -> Vec<usize> {
    let weight = |(exponents, _): &(Exponents, u64)| {
        exponents.iter().zip(weights).map(|(e, w)| u64::from(*e) * w).sum()
    };
    let top: u64 = a.terms.iter().map(weight).max().unwrap_or(0);
    a.terms.iter().map(|term| (top - weight(term)) as usize).collect()
}

/// The value of each monomial of `a` at `point`. Variables past its end count as one.
fn monomials_at(field: &FiniteField, a: &Modular, point: &[u64]) -> Vec<u64> {
    let powers_of = |x: &u64| std::array::from_fn(|exponent| field.pow(x, exponent as u64));
    let low_powers: Vec<[u64; TABULATED_POWERS]> = point.iter().map(powers_of).collect();
    let value = |(exponents, _): &(Exponents, u64)| {
        let powers = exponents.iter().zip(point).zip(&low_powers).filter(|&((&exponent, _), _)| exponent > 0);
        powers.fold(1, |value, ((&exponent, x), low)| {
            let power = low.get(exponent as usize).copied().unwrap_or_else(|| field.pow(x, exponent.into()));
            field.mul(&value, &power)
        })
    };
    a.terms.iter().map(value).collect()
}

/// For each node, the polynomial that is one there and zero at the others. It is `None` if a node repeats.
fn lagrange(field: &FiniteField, nodes: &[u64]) -> Option<Vec<Vec<u64>>> {
    let vanishing =
        nodes.iter().fold(vec![1], |product, x| Univariate(field).mul(&product, &[field.neg(x), 1]));
    let basis = |x: &u64| {
        let mut others = Univariate(field).exact_quotient(&vanishing, &[field.neg(x), 1])?;
        let scale = field.inv(&Univariate(field).evaluate(&others, x))?;
        field.scale(&mut others, &scale);
        Some(others)
    };
    nodes.iter().map(basis).collect()
}

enum Found {
    Proved(Modular),
    /// With its length on a curve.
    Probable {
        gcd: Modular,
        length: usize,
    },
}

/// Two polynomials, of which the first has a single heaviest term.
struct Curves<'a> {
    field: &'a FiniteField,
    pair: [&'a Modular; 2],
    depths: [Vec<usize>; 2],
}

impl<'a> Curves<'a> {
    fn new(field: &'a FiniteField, pair: [&'a Modular; 2], weights: &[u64]) -> Option<Self> {
        let depths = pair.map(|a| depths(a, weights));
        let is_single = depths[0].iter().filter(|depth| **depth == 0).count() == 1;
        (is_single && depths.iter().flatten().all(|depth| *depth < LONGEST)).then_some(Self {
            field,
            pair,
            depths,
        })
    }

    /// The value of each term at `point`.
    fn terms_at(&self, point: &[u64]) -> [Vec<u64>; 2] {
        let field = self.field;
        self.pair.map(|a| {
            a.terms
                .iter()
                .zip(monomials_at(field, a, point))
                .map(|((_, c), value)| field.mul(c, &value))
                .collect()
        })
    }

    /// The gcd on one curve, from depth zero on. These are the values of a monomial times the whole gcd.
    fn gcd_of(&self, terms: &[Vec<u64>; 2]) -> Option<Vec<u64>> {
        let field = self.field;
        let [a, b] = [0, 1].map(|side| {
            let mut sums = vec![0; self.depths[side].iter().max().map_or(0, |depth| depth + 1)];
            self.depths[side]
                .iter()
                .zip(&terms[side])
                .for_each(|(depth, c)| sums[*depth] = field.add(&sums[*depth], c));
            sums
        });
        // Where the lightest terms of the first cancel, the gcd could lose its own.
        let (scale, mut b) = (a.last().filter(|c| **c != 0).map(|_| a[0])?, b);
        b = Univariate(field).trim(b);
        let mut gcd = Univariate(field).gcd(&a, &b);
        let scale = field.div(&scale, &gcd[0])?;
        field.scale(&mut gcd, &scale);
        Some(gcd)
    }

    fn interpolate(&self, random: &mut Random) -> Option<Found> {
        let (field, variables) = (self.field, self.pair[0].terms[0].0.len());
        let mut draw =
            |count: usize| -> Vec<_> { (0..count).map(|_| 1 + random.below(field.order() - 1)).collect() };
        let anchor = draw(variables);
        let first = self.gcd_of(&self.terms_at(&anchor))?;
        if first.len() == 1 {
            return Some(Found::Proved(Polynomial::constant(field, variables, 1)));
        }
        // Often one divides the other. Then its length on a curve is that of the gcd.
        for (candidate, depths) in self.pair.into_iter().zip(&self.depths) {
            let has_length = depths.iter().max() == Some(&(first.len() - 1));
            if has_length && candidate.divides_both(field, self.pair[0], self.pair[1]) {
                return Some(Found::Proved(candidate.clone()));
            }
        }
        let mut parts: Vec<_> =
            first.into_iter().map(|c| Polynomial::constant(field, variables, c)).collect();
        for variable in (0..variables).filter(|variable| self.pair[0].degree_in(*variable) > 0) {
            let nodes = draw(self.pair[0].degree_in(variable) as usize + 1);
            parts = self.extend(&parts, &draw(variable), &nodes, &anchor[variable + 1..])?;
        }
        let length = parts.len();
        let found = Polynomial::new(field, parts.into_iter().flat_map(|part| part.terms).collect());
        (!found.is_zero()).then(|| Found::Probable { gcd: found.without_monomial().1, length })
    }

    /// Adds one variable to `parts`, which has the terms of each depth. The earlier variables run through the
    /// powers of `ratios`, the new one through `nodes`, and the later ones stay at `rest`.
    fn extend(&self, parts: &[Modular], ratios: &[u64], nodes: &[u64], rest: &[u64]) -> Option<Vec<Modular>> {
        let field = self.field;
        let roots_of = |a: &Modular| monomials_at(field, a, ratios);
        let (steps, roots) = (self.pair.map(roots_of), parts.iter().map(roots_of).collect::<Vec<_>>());
        let solvers: Vec<_> = roots.iter().map(|roots| lagrange(field, roots)).collect::<Option<_>>()?;
        let mut sums: Vec<_> = roots.iter().map(|roots| vec![vec![0; nodes.len()]; roots.len()]).collect();
        let without_new = self.terms_at(&[ratios, &[1], rest].concat());
        let new_exponents =
            self.pair.map(|a| Vec::from_iter(a.terms.iter().map(|(exponents, _)| exponents[ratios.len()])));
        let highest = new_exponents.iter().flatten().copied().max()?;
        for (node, basis) in nodes.iter().zip(lagrange(field, nodes)?) {
            let powers = std::iter::successors(Some(1), |power| Some(field.mul(power, node)));
            let (powers, mut terms) =
                (Vec::from_iter(powers.take(highest as usize + 1)), without_new.clone());
            for (term, &exponent) in terms.iter_mut().flatten().zip(new_exponents.iter().flatten()) {
                *term = field.mul(term, &powers[exponent as usize]);
            }
            let mut series = vec![Vec::new(); parts.len()];
            for _ in 0..roots.iter().map(Vec::len).max()? {
                let gcd = self.gcd_of(&terms).filter(|gcd| gcd.len() == parts.len())?;
                series.iter_mut().zip(gcd).for_each(|(series, value)| series.push(value));
                terms
                    .iter_mut()
                    .flatten()
                    .zip(steps.iter().flatten())
                    .for_each(|(a, b)| *a = field.mul(a, b));
            }
            // Lagrange's polynomials also invert the transpose of Vandermonde's matrix.
            for ((sums, solver), series) in sums.iter_mut().zip(&solvers).zip(&series) {
                for (sum, row) in sums.iter_mut().zip(solver) {
                    field.sub_scaled(sum, &field.neg(&field.dot(row, series)), &basis);
                }
            }
        }
        let part = |((part, sums), mut roots): ((&Modular, Vec<Vec<u64>>), Vec<u64>)| {
            // The series start at the first power.
            field.invert_all(&mut roots);
            let mut terms = Vec::new();
            for (((exponents, _), sum), scale) in part.terms.iter().zip(sums).zip(roots) {
                for (exponent, c) in (0..).zip(sum).filter(|(_, c)| *c != 0) {
                    let mut exponents = exponents.clone();
                    exponents[ratios.len()] = exponent;
                    terms.push((exponents, field.mul(&c, &scale)));
                }
            }
            Polynomial::new(field, terms)
        };
        Some(parts.iter().zip(sums).zip(roots).map(part).collect())
    }
}
