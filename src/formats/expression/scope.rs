//! What names mean.

use rustc_hash::{FxHashMap, FxHashSet};

use super::DefinitionId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Variable(u32),
    Parameter(u32),
    Integer(i32),
    Value(DefinitionId),
}

/// A variable that a text without a ring has brought in.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub name: String,
    /// The byte where it first stands.
    pub at: usize,
    /// Whether a bracket follows it everywhere, so that it may be a function.
    pub always_called: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    symbols: FxHashMap<String, Symbol>,
    /// The names that outlive a ring, such as those of integers.
    globals: FxHashMap<String, Symbol>,
    /// The `x` of each `x(1)` or `x[1]`, and also the `x(1)` of `x(1)(2)`.
    stems: FxHashSet<String>,
    /// If it is there, each unknown name is a new variable, and is added to it.
    pub found: Option<Vec<Found>>,
    /// Whether `x2y` means x²y.
    pub short_monomials: bool,
}

impl Scope {
    pub fn of_ring(parameters: &[String], variables: &[String]) -> Self {
        let mut scope = Self::default();
        (0..).zip(parameters).for_each(|(i, name)| scope.define(name, Symbol::Parameter(i)));
        (0..).zip(variables).for_each(|(i, name)| scope.define(name, Symbol::Variable(i)));
        scope
    }

    pub fn define(&mut self, name: &str, symbol: Symbol) {
        for (bracket, _) in name.match_indices(['(', '[']) {
            self.stems.insert(name[..bracket].to_owned());
        }
        self.symbols.insert(name.to_owned(), symbol);
    }

    pub fn get(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).or_else(|| self.globals.get(name)).copied()
    }

    pub fn define_global(&mut self, name: &str, symbol: Symbol) {
        self.symbols.remove(name);
        self.globals.insert(name.to_owned(), symbol);
    }

    /// Takes the names of another ring, and returns those of the present one.
    pub fn enter(&mut self, mut ring: Self) -> Self {
        (ring.globals, ring.short_monomials) = (std::mem::take(&mut self.globals), self.short_monomials);
        std::mem::replace(self, ring)
    }

    pub(super) fn is_stem(&self, name: &str) -> bool {
        self.stems.contains(name)
    }

    /// `name` as a product of other variables and parameters, each perhaps with an exponent, as in `x2y`.
    pub fn as_product(&self, name: &str) -> Option<String> {
        const LONGEST: usize = 40;
        if name.len() > LONGEST || !name.is_ascii() {
            return None;
        }
        // `tails[i]` spells `name[i..]`.
        let mut tails: Vec<Option<String>> = vec![None; name.len()];
        for start in (0..name.len()).rev() {
            tails[start] = (start + 1..=name.len()).rev().find_map(|end| {
                let factor = &name[start..end];
                let after = end + name[end..].bytes().take_while(u8::is_ascii_digit).count();
                let known = matches!(self.get(factor), Some(Symbol::Variable(_) | Symbol::Parameter(_)));
                if !known || (start == 0 && after == name.len()) {
                    return None;
                }
                let power =
                    if after > end { format!("{factor}^{}", &name[end..after]) } else { factor.into() };
                tails
                    .get(after)
                    .map_or(Some(power.clone()), |tail| Some(format!("{power}*{}", tail.as_ref()?)))
            });
        }
        tails.into_iter().next()?
    }
}
