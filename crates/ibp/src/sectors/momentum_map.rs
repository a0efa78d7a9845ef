//! The change of momenta that turns the lines of one sector into those of another.
//!
//! It is `l → Rl + Sp`, `p → Xp`, where `det R = ±1` and X keeps all external scalar products.

use c2z_field::Field;

use crate::family::Geometry;
use crate::linear::{self, Matrix, Span};

/// Lines of a source family, each with the line of a target family that it shall become.
pub(super) struct Matching<'a, F: Field> {
    pub source: &'a Geometry<F>,
    pub target: &'a Geometry<F>,
    pub lines: &'a [(usize, usize)],
    /// Cut lines of the source that may become any combinations of those of the target, and these.
    pub mixed: [&'a [usize]; 2],
}

/// What a choice of R leaves for S and X: linear equations for their rows, those of S first.
pub(super) struct Shifts<'a, F: Field> {
    rotation: Matrix<F>,
    equations: Span<'a, F>,
}

impl<'a, F: Field> Matching<'a, F> {
    /// Each bit of `signs` reverses the momentum of one line in a basis of the loop momenta.
    pub fn shifts(&self, signs: u32) -> Option<Shifts<'a, F>> {
        let (field, loops) = (&self.source.field, self.source.loops);
        let rotation = self.rotation(signs)?;
        let transposed = linear::transpose(&rotation);
        let momenta = self.source.momenta();
        let mut equations = Span::new(field, momenta);
        // By the chain rule, Rᵀ times the gradient of a line becomes the gradient of its partner.
        for &(from, to) in self.lines {
            let gradients: Matrix<F> = (0..loops).map(|i| self.source.gradient(from, i)).collect();
            for (i, mut row) in linear::product(field, &transposed, &gradients).into_iter().enumerate() {
                let wanted = self.target.gradient(to, i);
                if linear::combine(field, &row, &rotation) != wanted[..loops] {
                    return None;
                }
                row.extend_from_slice(&wanted[loops..]);
                if equations.insert(row).is_err_and(|rest| !linear::is_null(field, &rest)) {
                    return None;
                }
            }
        }
        Some(Shifts { rotation, equations })
    }

    fn rotation(&self, signs: u32) -> Option<Matrix<F>> {
        let (field, loops) = (&self.source.field, self.source.loops);
        let flows = self
            .lines
            .iter()
            .filter_map(|&(from, to)| Some((self.source.flow(from)?, self.target.flow(to)?)));
        // Where bilinear propagators leave a loop momentum free, it keeps its name.
        let unchanged = linear::identity(field, loops).into_iter().map(|row| (row.clone(), row));
        let mut span = Span::new(field, loops);
        let mut taken = 0;
        for (from, mut to) in flows.chain(unchanged) {
            if signs >> taken & 1 == 1 {
                field.scale(&mut to, &field.integer(-1));
            }
            taken += u32::from(span.insert([from, to].concat()).is_ok());
        }
        let rotation: Matrix<F> =
            (0..loops).map(|i| Some(span.row(i)?[loops..].to_vec())).collect::<Option<_>>()?;
        linear::keeps_volume(field, &rotation).then_some(rotation)
    }

    /// The image of each momentum. X is `legs`, or else any map that the equations allow.
    pub fn momenta(&self, shifts: &Shifts<'_, F>, legs: Option<&Matrix<F>>) -> Option<Matrix<F>> {
        let (field, loops, momenta) = (&self.source.field, self.source.loops, self.source.momenta());
        let fixed = (loops..momenta).filter_map(|j| shifts.equations.row(j));
        let fixed: Vec<_> = fixed.map(|row| (&row[loops..momenta], &row[momenta..])).collect();
        let legs = legs.cloned().or_else(|| isometry(self.source, &fixed))?;
        if fixed.iter().any(|(from, to)| linear::combine(field, from, &legs) != *to) {
            return None;
        }
        let mut images = shifts.rotation.clone();
        for (i, image) in images.iter_mut().enumerate() {
            let row = shifts.equations.row(i)?;
            let mut shift = row[momenta..].to_vec();
            field.sub_scaled(&mut shift, &field.one(), &linear::combine(field, &row[loops..momenta], &legs));
            image.extend(shift);
        }
        images.extend(legs.into_iter().map(|leg| [vec![field.zero(); loops], leg].concat()));
        Some(images)
    }

    /// Each propagator as a form in those of the target, if every line becomes its partner with the factor +1.
    pub fn propagators(&self, momenta: &Matrix<F>) -> Option<Matrix<F>> {
        let images = self.source.substitute(momenta, self.target);
        let line = |to: usize| linear::unit(&self.source.field, images.len() + 1, to);
        self.lines.iter().all(|&(from, to)| images[from] == line(to)).then_some(images)
    }

    /// The matrix by which the mixed cut lines go into those of the target, if it keeps the product of their
    /// delta functions. `images` has the image of each propagator.
    pub fn mixing(&self, images: &Matrix<F>) -> Option<Matrix<F>> {
        let (field, [from, to]) = (&self.source.field, self.mixed);
        let stays_on_cut = |&line: &usize| {
            images[line].iter().enumerate().all(|(other, c)| to.contains(&other) || field.is_zero(c))
        };
        let row = |&line: &usize| to.iter().map(|&other| images[line][other].clone()).collect();
        let mixing: Matrix<F> = from.iter().map(row).collect();
        (from.len() == to.len() && from.iter().all(stays_on_cut) && linear::keeps_volume(field, &mixing))
            .then_some(mixing)
    }
}

/// An external momentum and its image.
type Assignment<'a, F> = (&'a [<F as Field>::Element], &'a [<F as Field>::Element]);

/// Extends a map of some external momenta to all, as a product of reflections (Witt's theorem).
fn isometry<F: Field>(geometry: &Geometry<F>, fixed: &[Assignment<'_, F>]) -> Option<Matrix<F>> {
    let (field, count) = (&geometry.field, geometry.gram.len());
    let reflect = |map: &Matrix<F>, normal: &[F::Element]| -> Option<Matrix<F>> {
        let scale = field.div(&field.integer(-2), &geometry.external_dot(normal, normal))?;
        let mut map = map.clone();
        for row in &mut map {
            let factor = field.mul(&scale, &geometry.external_dot(row, normal));
            linear::add_scaled(field, row, &factor, normal);
        }
        Some(map)
    };
    let mut map = linear::identity(field, count);
    let mut settled = Span::new(field, count);
    for &(from, to) in fixed {
        let finish = |map: Matrix<F>| {
            let mut gap = linear::combine(field, from, &map);
            field.sub_scaled(&mut gap, &field.one(), to);
            if linear::is_null(field, &gap) { Some(map) } else { reflect(&map, &gap) }
        };
        // A light-like gap is no normal. Then another reflection, which spares the settled images, goes first.
        map = finish(map.clone()).or_else(|| {
            let mut normals = settled.kernel();
            let factors: Vec<_> = (1..=normals.len() as i64).map(|n| field.integer(n * n)).collect();
            normals.push(linear::combine(field, &factors, &normals));
            normals.iter().find_map(|normal| finish(reflect(&map, normal)?))
        })?;
        _ = settled.insert(linear::combine(field, to, &geometry.gram));
    }
    Some(map)
}

/// Up to `limit` ways to send each independent momentum to one of `legs`, with all scalar products kept.
pub(super) fn leg_symmetries<F: Field>(
    geometry: &Geometry<F>,
    legs: &Matrix<F>,
    limit: usize,
) -> Vec<Vec<usize>> {
    let products: Matrix<F> =
        legs.iter().map(|u| legs.iter().map(|v| geometry.external_dot(u, v)).collect()).collect();
    let mut maps = vec![Vec::new()];
    for row in &geometry.gram {
        let longer = maps.iter().flat_map(|map| (0..legs.len()).map(move |leg| [&map[..], &[leg]].concat()));
        let keeps =
            |map: &Vec<usize>| map.iter().zip(row).all(|(&leg, p)| products[leg][map[map.len() - 1]] == *p);
        maps = longer.filter(keeps).take(16 * limit).collect();
    }
    maps.truncate(limit);
    maps
}
