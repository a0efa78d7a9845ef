//! The values that a caller gives to `d` and the invariants.

use std::ops::Deref;

use c2z_algebra::{Error, Result};
use c2z_rational::Rational;

use super::definition::{Project, Unit};
use crate::Options;
use crate::input::unplaced;
use crate::scalars::{Exact, Point, depends_on_dimension};

/// For `d` and then each invariant, its value if it has one. The others are *free*.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SymbolValues(Vec<Option<Rational>>);

impl SymbolValues {
    pub fn dimension(&self) -> Option<&Rational> {
        self.0[0].as_ref()
    }

    pub fn with_free_dimension(&self) -> Self {
        Self([&[None], &self.0[1..]].concat())
    }

    /// The same with these values for the symbols at `positions`.
    pub fn with(&self, positions: &[usize], values: &[Rational]) -> Self {
        let mut all = self.0.clone();
        positions.iter().zip(values).for_each(|(&position, value)| all[position] = Some(value.clone()));
        Self(all)
    }

    pub fn fixes_an_invariant(&self) -> bool {
        self.0[1..].iter().any(Option::is_some)
    }

    /// Of one item for each symbol, those of the free symbols.
    pub fn of_free<T: Clone>(&self, items: &[T]) -> Vec<T> {
        items.iter().zip(&self.0).filter(|(_, value)| value.is_none()).map(|(item, _)| item.clone()).collect()
    }
}

impl Deref for SymbolValues {
    type Target = [Option<Rational>];

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl Project {
    /// The project in which an invariant stands for an expression in the others, as `u` for `-s-t`.
    pub fn substitute(&self, symbol: &str, expression: &str) -> Result<Self> {
        let refuse =
            |cause: &str| Error::Invalid(format!("cannot set `{symbol}` to `{expression}`: {cause}"));
        let position = self.position_of(symbol)?;
        let (value, roots) =
            self.coefficient_with_roots(&unplaced(expression)).map_err(|error| refuse(&error.to_string()))?;
        if position == 0 || depends_on_dimension(&value) || !roots.is_empty() {
            return Err(refuse("only an invariant takes an expression, which is rational in the invariants"));
        }
        let mut terms = value.numerator().chain(value.denominator().into_iter().flatten());
        if terms.any(|(exponents, _)| exponents[position] > 0) || self.is_replaced(position) {
            return Err(refuse("it would depend on itself, or has been set before"));
        }
        let mut project = self
            .replaced(position, value.clone())
            .ok_or_else(|| refuse("the propagators are singular there"))?;
        project.unit.take_if(|unit| *unit == Unit::Scale(position));
        Ok(project)
    }

    /// Takes in settings as a command line has them. A number goes to the options, and an expression into the project.
    #[doc(hidden)]
    pub fn with_settings(
        mut self,
        settings: &[(String, String)],
        mut options: Options,
    ) -> Result<(Self, Options)> {
        for (name, text) in settings {
            match super::number(text, &Default::default()) {
                Ok(value) => options = options.set(name, value),
                Err(_) => self = self.substitute(name, text)?,
            }
        }
        Ok((self, options))
    }

    /// Whether the symbol at `position` stands for something else, and so occurs nowhere.
    pub(crate) fn is_replaced(&self, position: usize) -> bool {
        self.meanings.values[position] != Point::symbolic(&self.externals.field).values[position]
    }

    pub(crate) fn position_of(&self, name: &str) -> Result<usize> {
        let symbols = &self.externals.symbols;
        let unknown =
            || Error::Invalid(format!("cannot set `{name}`: the symbols are {}", symbols.join(", ")));
        symbols.iter().position(|symbol| symbol == name).ok_or_else(unknown)
    }

    /// The value of each symbol that has one under `options`.
    pub(crate) fn values(&self, options: &Options) -> Result<SymbolValues> {
        let symbols = &self.externals.symbols;
        let mut values = vec![None; symbols.len()];
        for (name, value) in &options.values {
            if matches!(self.unit, Some(Unit::Replaced(unit)) if symbols[unit] == *name) && *value != 1u32 {
                return Err(Error::Invalid(format!(
                    "cannot set `{name}`: `symbol_to_replace_by_one` has made it 1"
                )));
            }
            let position = self.position_of(name)?;
            if self.is_replaced(position) && self.unit != Some(Unit::Replaced(position)) {
                return Err(Error::Invalid(format!("`{name}` is set to both a number and an expression")));
            }
            let slot = &mut values[position];
            if let Some(other) = slot.replace(value.clone()).filter(|other| other != value) {
                return Err(Error::Invalid(format!("`{name}` is set to both {other} and {value}")));
            }
        }
        if let Some(unit) = self.scale_set_to_one(options) {
            values[unit] = Some(Rational::from(1));
        }
        Ok(SymbolValues(values))
    }

    /// The point at which each symbol that has a value under `options` is that value, and every other is itself.
    pub(crate) fn point_of_values(&self, options: &Options) -> Result<Point<Exact>> {
        Ok(Point::fixing(&self.externals.field, &self.externals.symbols, &self.values(options)?))
    }

    /// Values are meant in units of the symbol to replace by one, unless that gets a value too.
    fn scale_set_to_one(&self, options: &Options) -> Option<usize> {
        let Some(Unit::Scale(unit)) = self.unit else { return None };
        let mut set = options.values.iter().map(|(name, _)| name).chain(&options.set_by_points).peekable();
        (set.peek().is_some() && set.all(|name| *name != self.externals.symbols[unit])).then_some(unit)
    }

    /// The `symbol_to_replace_by_one`, if it is 1 in the results for `options`. It stays a symbol if it is
    /// declared, the families are homogeneous, and no value is set.
    pub fn symbol_replaced_by_one(&self, options: &Options) -> Option<&str> {
        let unit = match self.unit? {
            Unit::Replaced(unit) => unit,
            Unit::Scale(_) => self.scale_set_to_one(options)?,
        };
        Some(&self.externals.symbols[unit])
    }
}
