//! The Lee–Pomeransky polynomial U + F, at a random point of the kinematics.

use std::collections::BTreeSet;

use c2z_field::{Field, Random};
use c2z_prime::PrimeField;
use rustc_hash::FxHashMap;

use crate::family::Geometry;
use crate::integral::Sector;
use crate::linear::Span;

/// Exponents of the Feynman parameters, four bits each. A family has at most seven loops, so they fit.
type Exponents = u128;
pub(super) type Polynomial = FxHashMap<Exponents, u64>;

pub(super) fn exponent(exponents: Exponents, line: usize) -> u64 {
    (exponents >> (4 * line) & 15) as u64
}

/// U + F of one sector, up to constant factors that depend only on the number of loops.
#[derive(Clone, Debug)]
pub(crate) struct Symanzik {
    field: PrimeField,
    sector: Sector,
    terms: Vec<(Exponents, u64)>,
}

impl Symanzik {
    /// With `2·Σ xᵢDᵢ = l·Al + 2·l·Bp + c`, U is `det A`, and F sums determinants of A with a border.
    pub fn new(geometry: &Geometry<PrimeField>, sector: Sector) -> Self {
        let (field, loops) = (geometry.field, geometry.loops);
        let weighted = |entry: &dyn Fn(usize) -> u64| -> Polynomial {
            sector.lines().map(|line| (1 << (4 * line), entry(line))).filter(|&(_, c)| c != 0).collect()
        };
        let entry = |i: usize, j: usize| weighted(&|line| geometry.gradient(line, i)[j]);
        let u = determinant(&field, loops, &entry);
        let constants = weighted(&|line| field.mul(&2, &geometry.propagators[line][geometry.size()]));
        let mut sum = u.clone();
        add_product(&field, &mut sum, 1, &u, &constants);
        for (e, row) in geometry.gram.iter().enumerate() {
            for (f, &product) in row.iter().enumerate().filter(|&(_, &product)| product != 0) {
                let bordered = determinant(&field, loops + 1, &|i, j| match (i < loops, j < loops) {
                    (true, true) => entry(i, j),
                    (true, false) => entry(i, loops + e),
                    (false, true) => entry(j, loops + f),
                    (false, false) => Polynomial::default(),
                });
                add_product(&field, &mut sum, product, &bordered, &Polynomial::from_iter([(0, 1)]));
            }
        }
        Self { field, sector, terms: sum.into_iter().filter(|&(_, c)| c != 0).collect() }
    }

    pub fn sector(&self) -> Sector {
        self.sector
    }

    /// The polynomial of a subsector.
    pub fn restrict(&self, sector: Sector) -> Self {
        let kept: Exponents = sector.lines().map(|line| 15 << (4 * line)).sum();
        let terms = self.terms.iter().filter(|(exponents, _)| exponents & !kept == 0).copied().collect();
        Self { field: self.field, sector, terms }
    }

    /// Lee's criterion: some scaling of the parameters gives every term the weight 1.
    pub fn is_scaleless(&self) -> bool {
        let mut span = Span::new(&self.field, self.sector.size.into());
        self.terms().all(|(exponents, _)| {
            span.insert([&exponents[..], &[1]].concat()).err().is_none_or(|rest| rest == [0])
        })
    }

    /// The exponents of the sector's lines in each term, with its coefficient.
    pub fn terms(&self) -> impl Iterator<Item = (Vec<u64>, u64)> {
        self.terms.iter().map(|&(all, c)| (self.sector.lines().map(|line| exponent(all, line)).collect(), c))
    }

    /// `marks` tells lines apart that no symmetry may exchange.
    pub(super) fn fingerprint(&self, marks: u32) -> Fingerprint {
        let lines: Vec<_> = self.sector.lines().collect();
        let mut links = vec![vec![0u64; lines.len()]; lines.len()];
        for (exponents, coefficient) in self.terms() {
            let present = || exponents.iter().copied().enumerate().filter(|&(_, exponent)| exponent > 0);
            let degree = exponents.iter().sum::<u64>();
            for ((i, a), (j, b)) in present().flat_map(|x| present().map(move |y| (x, y))) {
                links[i][j] = links[i][j].wrapping_add(mix(mix(coefficient) ^ (degree << 8 | a << 4 | b)));
            }
        }
        let colour = |i: usize| {
            let own = mix(links[i][i] ^ u64::from(marks >> lines[i] & 1));
            links[i].iter().fold(own, |sum, &link| sum.wrapping_add(mix(link)))
        };
        let marks = lines.iter().map(|line| marks >> line & 1 == 1).collect();
        Fingerprint {
            colours: (0..lines.len()).map(colour).collect(),
            links,
            marks,
            polynomial: self.clone(),
        }
    }
}

fn mix(word: u64) -> u64 {
    Random::new(word).word()
}

fn add_product(field: &PrimeField, sum: &mut Polynomial, factor: u64, a: &Polynomial, b: &Polynomial) {
    for ((x, a), (y, b)) in a.iter().flat_map(|a| b.iter().map(move |b| (a, b))) {
        let term = sum.entry(x + y).or_default();
        *term = field.add(term, &field.mul(&factor, &field.mul(a, b)));
    }
}

/// Laplace's expansion, with the minor of the first rows for each set of columns.
pub(super) fn determinant(
    field: &PrimeField,
    size: usize,
    entry: &dyn Fn(usize, usize) -> Polynomial,
) -> Polynomial {
    let mut minors = vec![Polynomial::from_iter([(0, 1)])];
    for columns in 1usize..1 << size {
        let (row, mut minor, mut sign) = (columns.count_ones() as usize - 1, Polynomial::default(), 1);
        for j in (0..size).rev().filter(|j| columns >> j & 1 == 1) {
            add_product(field, &mut minor, sign, &minors[columns ^ 1 << j], &entry(row, j));
            sign = field.neg(&sign);
        }
        minor.retain(|_, c| *c != 0);
        minors.push(minor);
    }
    minors.pop().unwrap_or_default()
}

/// What renaming the parameters of a polynomial keeps: a hash of the terms of each line, and of each pair.
///
/// Like Pak's canonical form it finds the sectors with the same polynomial. It only proposes symmetries.
pub(super) struct Fingerprint {
    /// A hash for each line, and for each pair of lines, of the terms that hold them.
    colours: Vec<u64>,
    links: Vec<Vec<u64>>,
    /// Whether each line is cut.
    marks: Vec<bool>,
    polynomial: Symanzik,
}

impl Fingerprint {
    pub fn sector(&self) -> Sector {
        self.polynomial.sector
    }

    /// Equal for polynomials that differ by a renaming.
    pub fn summary(&self) -> u64 {
        self.colours.iter().fold(0, |sum, &colour| sum.wrapping_add(mix(colour)))
    }

    /// Whether `matching` truly turns this polynomial into the other.
    pub fn becomes(&self, other: &Self, matching: &[usize]) -> bool {
        let pulled_back =
            |(exponents, c): (Vec<u64>, u64)| (matching.iter().map(|&j| exponents[j]).collect(), c);
        let terms: BTreeSet<_> = other.polynomial.terms().map(pulled_back).collect();
        matching.iter().map(|&j| &other.marks[j]).eq(&self.marks)
            && terms == self.polynomial.terms().collect()
    }

    /// Up to `limit` ways to match these lines with those of `other`. Lines count within their sector.
    pub fn matchings(&self, other: &Self, limit: usize) -> Vec<Vec<usize>> {
        let mut found = Vec::new();
        let mut partial = Vec::from_iter((self.colours.len() == other.colours.len()).then(Vec::new));
        while let Some(start) = partial.pop().filter(|_| found.len() < limit) {
            let i = start.len();
            if i == self.colours.len() {
                found.push(start);
                continue;
            }
            let fits = |&j: &usize| {
                let linked = |(k, &l): (usize, &usize)| l != j && self.links[i][k] == other.links[j][l];
                self.colours[i] == other.colours[j] && start.iter().enumerate().all(linked)
            };
            partial.extend((0..other.colours.len()).rev().filter(fits).map(|j| [&start[..], &[j]].concat()));
        }
        found
    }
}
