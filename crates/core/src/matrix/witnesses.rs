//! Irredundancy that can be seen at points.
//!
//! If some entry of a vector is not zero at a point where that entry of every other vector is, then the others do
//! not generate it. The point and the entry are its witness.
//!
//! Witnesses can also be made. Take k vectors, and k pairs of a point and an entry such that the k × k matrix of
//! their values is invertible. Its inverse combines the vectors into k others that generate the same module, and
//! each of those has one of the pairs as its witness.
//!
//! The points lie on a few lines, and each entry uses up a line before the next entry starts. A polynomial that
//! vanishes at more points of a line than its degree vanishes on the line. So a vector of high degree raises the
//! degree only of those that have their witnesses on its own line and entry, and not of all.

use c2z_engine::{Context, Degree, GrowingBasis, Poly, Run, Tag, Trace, combine, rank_of};
use c2z_field::Random;

use crate::tuning::WITNESS_LINES;

/// The points of a line are these multiples of its direction.
const MULTIPLES: [i64; 13] = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6];

/// Up to this degree, their powers fit a word.
const HIGHEST_DEGREE: usize = 24;

/// A line through the origin. The coordinates of its direction are 0, 1 and −1, so that restricting a vector to it
/// only adds coefficients up.
struct Line(Vec<i8>);

/// The shape of some vectors, which fixes where their values go.
#[derive(Clone, Copy)]
struct Shape {
    rank: usize,
    /// One more than the highest degree of an entry.
    degrees: usize,
    /// So many points of each line are used.
    points: usize,
}

impl Shape {
    /// `None` if the degree is too high.
    fn of(cx: Context<'_>, vectors: &[Poly]) -> Option<Self> {
        let highest =
            vectors.iter().map(|vector| vector.degree(&cx.plain_module())).max().unwrap_or(0) as usize;
        let shape =
            Self { rank: rank_of(vectors), degrees: highest + 1, points: MULTIPLES.len().min(highest + 1) };
        (highest <= HIGHEST_DEGREE).then_some(shape)
    }

    fn values_on_a_line(self) -> usize {
        self.rank * self.points
    }
}

impl Line {
    /// The same lines for every input, so that `verify` finds the witnesses that were made.
    fn all(cx: Context<'_>) -> impl Iterator<Item = Self> {
        (0..WITNESS_LINES).map(move |number| {
            let mut random = Random::new(number);
            Self((0..cx.packing.variables).map(|_| [0, 1, 1, -1, -1][random.below(5) as usize]).collect())
        })
    }

    /// The values of `vectors` on this line, as constant vectors. That of an entry at a point has the tag
    /// `first + entry * shape.points + point`. All have the opposite sign, which no caller minds.
    fn values(&self, cx: Context<'_>, vectors: &[Poly], shape: Shape, first: usize) -> Run<Vec<Poly>> {
        Tag::check(first + shape.rank * shape.degrees)?;
        // First each entry becomes a polynomial in the multiple, with a tag for each of its coefficients.
        let restricted = |vector: &Poly| {
            vector.signed_constants(cx, &|term| {
                let signs = cx
                    .packing
                    .powers(term)
                    .map(|(variable, exponent)| self.0[variable].pow(2 - exponent % 2));
                let coefficient =
                    Tag::of(term).index() * shape.degrees + cx.packing.total_degree(term) as usize;
                (signs.product(), Tag::new(coefficient))
            })
        };
        let powers = |coefficient: usize| {
            let (entry, degree) = (coefficient / shape.degrees, coefficient % shape.degrees);
            let powers = MULTIPLES.map(|multiple| multiple.pow(degree as u32));
            Poly::integers(cx, Tag::new(first + entry * shape.points), &powers[..shape.points])
        };
        let powers: Vec<_> = (0..shape.rank * shape.degrees).map(powers).collect();
        combine(cx, &vectors.iter().map(restricted).collect::<Vec<_>>(), &powers)
    }
}

/// The reduced echelon form of `rows`, in which the tags of `leading` come before all others.
fn echelon(cx: Context<'_>, rows: &[Poly], leading: std::ops::Range<usize>) -> Run<Vec<Poly>> {
    let shifts = (0..leading.end).map(|tag| if tag < leading.start { 0 } else { Degree::MAX / 4 });
    let mut basis = GrowingBasis::new(cx.plain_module().with_shifts(shifts), Trace::Nothing);
    basis.absorb(cx, rows, Degree::MIN)?;
    Ok(basis.elements(0).cloned().collect())
}

fn joined(cx: Context<'_>, a: &Poly, b: &Poly) -> Poly {
    Poly::sum(cx, [(a.whole(cx.packing), false), (b.whole(cx.packing), false)])
}

/// As many constant combinations of `vectors`, each with a witness. `None` if the lines do not suffice.
pub(crate) fn make_witnesses(cx: Context<'_>, vectors: &[Poly]) -> Run<Option<Vec<Poly>>> {
    let Some(shape) = Shape::of(cx, vectors) else { return Ok(None) };
    // Behind its values, each row has a tag for its vector. The echelon form turns those into the inverse matrix.
    let count = vectors.len();
    let mut rows: Vec<_> = (0..count).map(|index| Poly::unit(cx, Tag::new(index))).collect();
    for (line, first) in Line::all(cx).zip((count..).step_by(shape.values_on_a_line().max(1))) {
        let values = line.values(cx, vectors, shape, first)?;
        rows = rows.iter().zip(&values).map(|(row, values)| joined(cx, row, values)).collect();
        let reduced = echelon(cx, &rows, count..first + shape.values_on_a_line())?;
        if reduced.iter().all(|row| Tag::of(row.term(0)).index() >= count) {
            let mut factors: Vec<_> =
                reduced.iter().map(|row| row.filter(cx, |tag| tag.index() < count)).collect();
            // The vectors rise in degree, and so shall their combinations.
            factors.sort_by_key(|factors| rank_of(std::slice::from_ref(factors)));
            return Ok(Some(combine(cx, &factors, vectors)?));
        }
    }
    Ok(None)
}

/// For each of `vectors`, whether its value at some point is independent of those of the others and the `fixed` ones.
pub(crate) fn have_witnesses(cx: Context<'_>, fixed: &[Poly], vectors: &[Poly]) -> Run<Vec<bool>> {
    let (all, count) = ([vectors, fixed].concat(), vectors.len());
    let mut has_witness = vec![false; count];
    let Some(shape) = Shape::of(cx, &all) else { return Ok(has_witness) };
    for line in Line::all(cx) {
        let (values, before) = (line.values(cx, &all, shape, count)?, has_witness.clone());
        for point in 0..shape.points {
            // With a tag for each vector behind its values, the echelon form ends with their relations.
            let row = |(index, values): (usize, &Poly)| {
                let at_point = values.filter(cx, |tag| (tag.index() - count) % shape.points == point);
                if index < count { joined(cx, &at_point, &Poly::unit(cx, Tag::new(index))) } else { at_point }
            };
            let rows: Vec<_> = values.iter().enumerate().map(row).collect();
            let reduced = echelon(cx, &rows, count..count + shape.values_on_a_line())?;
            let mut is_independent = vec![true; count];
            let relations = reduced.iter().filter(|row| Tag::of(row.term(0)).index() < count);
            relations.flat_map(Poly::terms).for_each(|term| is_independent[Tag::of(term).index()] = false);
            has_witness.iter_mut().zip(is_independent).for_each(|(has_witness, here)| *has_witness |= here);
        }
        if has_witness == before || !has_witness.contains(&false) {
            break;
        }
    }
    Ok(has_witness)
}
