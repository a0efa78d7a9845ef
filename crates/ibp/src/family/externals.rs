//! The kinematics, checked: the field of the invariants, and the scalar products of the external momenta.

use c2z_algebra::{Error, Result};
use c2z_field::Field;
use c2z_rational::Rationals;

use super::reader::ExpressionReader;
use crate::input::{Kinematics, Text};
use crate::integral::MAX_PROPAGATORS;
use crate::linear::{self, Matrix, Span};
use crate::scalars::{DIMENSION, Exact, Scalar};
use crate::tuning::MAX_INVARIANTS;

#[derive(Clone, Debug)]
pub(crate) struct Externals {
    /// Rational functions of `d` and the invariants.
    pub field: Exact,
    /// `d`, then the invariants.
    pub symbols: Vec<String>,
    /// The mass dimension of each symbol, as declared.
    pub dimensions: Vec<u32>,
    /// The independent momenta.
    pub momenta: Vec<String>,
    /// The momentum that conservation removes, in terms of the others.
    pub dependent: Option<(String, Vec<Scalar>)>,
    pub gram: Matrix<Exact>,
}

impl Externals {
    pub fn new(kinematics: &Kinematics) -> Result<Self> {
        if kinematics.invariants.len() > MAX_INVARIANTS || kinematics.momenta.len() > 2 * MAX_PROPAGATORS {
            let message =
                format!("a project has at most {MAX_INVARIANTS} invariants and {MAX_PROPAGATORS} momenta");
            return Err(kinematics.rules.place.locate(Error::Limit(message)));
        }
        let mut symbols = vec![DIMENSION.to_owned()];
        for (name, _) in &kinematics.invariants {
            check_new_name(name, &symbols)?;
            symbols.push(name.value.clone());
        }
        let mut dimensions = vec![0];
        dimensions.extend(kinematics.invariants.iter().map(|(_, dimension)| *dimension));
        // The symbol to replace by one needs no declaration.
        if let Some(unit) = kinematics.unit.as_ref().filter(|unit| !symbols.contains(&unit.value)) {
            check_new_name(unit, &symbols)?;
            symbols.push(unit.value.clone());
            dimensions.push(0);
        }
        let mut momenta = Vec::new();
        for name in &kinematics.momenta {
            check_new_name(name, &symbols)?;
            if !momenta.contains(&name.value) {
                momenta.push(name.value.clone());
            }
        }
        let mut externals = Self {
            field: Exact::new(Rationals, &symbols),
            symbols,
            dimensions,
            momenta,
            dependent: None,
            gram: Vec::new(),
        };
        if let Some([name, sum]) = &kinematics.conservation {
            check_new_name(name, &externals.symbols)?;
            externals.momenta.retain(|momentum| *momentum != name.value);
            let sum = externals.reader(&[])?.momentum(sum)?;
            externals.dependent = Some((name.value.clone(), sum));
        }
        externals.gram = externals.solve_rules(kinematics)?;
        Ok(externals)
    }

    /// A reader of expressions in the invariants, the external momenta and `loops`.
    pub fn reader(&self, loops: &[String]) -> Result<ExpressionReader<'_>> {
        ExpressionReader::new(&self.field, loops, &self.momenta, self.dependent.as_ref())
    }

    /// All rules form one linear system for the scalar products.
    fn solve_rules(&self, kinematics: &Kinematics) -> Result<Matrix<Exact>> {
        let (field, count) = (&self.field, self.momenta.len());
        let position = |i: usize, j: usize| i.max(j) * (i.max(j) + 1) / 2 + i.min(j);
        let unknowns = position(count, 0);
        let reader = self.reader(&[])?;
        let mut span = Span::new(field, unknowns);
        for [a, b, value] in &kinematics.rules.value {
            let (u, v, stated) = (reader.momentum(a)?, reader.momentum(b)?, reader.scalar(value)?);
            let mut row = vec![field.zero(); unknowns];
            for (i, j) in (0..count).flat_map(|i| (0..count).map(move |j| (i, j))) {
                row[position(i, j)] = field.add(&row[position(i, j)], &field.mul(&u[i], &v[j]));
            }
            row.push(stated.clone());
            if let Some(excess) = span.insert(row).err().filter(|excess| !linear::is_null(field, excess)) {
                return Err(a.place.error(format_args!(
                    "this rule contradicts those before it: they give ({})*({}) = {}, not {}",
                    a.value,
                    b.value,
                    field.format(&field.sub(&stated, &excess[0])),
                    value.value
                )));
            }
        }
        let entry = |i: usize, j: usize| {
            let row = span
                .row(position(i, j))
                .filter(|row| linear::is_null(field, &row[position(i, j) + 1..unknowns]));
            row.map(|row| row[unknowns].clone()).ok_or_else(|| {
                let (a, b) = (&self.momenta[i], &self.momenta[j]);
                kinematics.rules.place.error(format_args!(
                    "no rule fixes the scalar product {a}*{b}; add `[[{a}, {b}], value]` to the `scalarproduct_rules`"
                ))
            })
        };
        (0..count).map(|i| (0..count).map(|j| entry(i, j)).collect()).collect()
    }
}

/// Refuses what is no name, or one of `taken`.
pub(super) fn check_new_name(name: &Text, taken: &[String]) -> Result<()> {
    let text = &name.value;
    let allowed = |c: char| c.is_alphanumeric() || c == '_';
    if !text.starts_with(char::is_alphabetic) || !text.chars().all(allowed) {
        Err(name
            .place
            .error(format_args!("`{text}` is no name: a name has a letter, then letters, digits and `_`")))
    } else if !taken.contains(text) {
        Ok(())
    } else if text == DIMENSION {
        Err(name.place.error("the name `d` is reserved for the dimension"))
    } else {
        Err(name.place.error(format_args!("the name `{text}` is declared twice")))
    }
}
