//! What names mean.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::code::{DefinitionId, RingId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symbol {
    Variable(u32),
    Parameter(u32),
    Integer(i32),
    Value(DefinitionId),
}

/// A variable that a text without a ring has brought in.
#[derive(Clone, Debug)]
pub(crate) struct ImpliedVariable {
    pub name: String,
    /// The byte where it first stands.
    pub at: usize,
    /// Whether a bracket follows it everywhere, so that it may be a function.
    pub always_called: bool,
}

/// The names that belong to one ring, or to none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    symbols: FxHashMap<String, Symbol>,
    /// The `x` of each `x(1)` or `x[1]`, and also the `x(1)` of `x(1)(2)`.
    stems: FxHashSet<String>,
}

impl Names {
    pub fn of_ring(parameters: &[String], variables: &[String]) -> Self {
        let mut names = Self::default();
        (0..).zip(parameters).for_each(|(i, name)| names.define(name, Symbol::Parameter(i)));
        (0..).zip(variables).for_each(|(i, name)| names.define(name, Symbol::Variable(i)));
        names
    }

    pub fn define(&mut self, name: &str, symbol: Symbol) {
        for (bracket, _) in name.match_indices(['(', '[']) {
            self.stems.insert(name[..bracket].to_owned());
        }
        self.symbols.insert(name.to_owned(), symbol);
    }

    pub fn get(&self, name: &str) -> Option<Symbol> {
        self.symbols.get(name).copied()
    }

    pub fn len(&self) -> usize {
        self.symbols.len()
    }
}

/// What calls need to know of a ring.
#[derive(Clone, Debug)]
pub(crate) struct Outline {
    pub variables: std::sync::Arc<[String]>,
    /// It is there only if the field is a prime field or Q.
    pub characteristic: Option<u64>,
    pub is_quotient: bool,
    /// Whether it has no relations, and each variable has degree 1.
    pub is_standard: bool,
    /// Whether the problem's ring has taken the place of one with other variables, so that only their names count.
    pub is_replaced: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Scope {
    /// One for each [`RingId`].
    pub outlines: Vec<Outline>,
    /// The ring that each value lies in.
    pub value_rings: FxHashMap<DefinitionId, RingId>,
    /// The source of each map between rings, and the list of its images.
    pub maps: FxHashMap<DefinitionId, (RingId, DefinitionId)>,
    /// The counters of the loops that are being read. They hide all other names.
    pub counters: Vec<(String, Symbol)>,
    /// The names of the current ring. They hide the global ones.
    pub local: Names,
    /// The names that outlive a ring, such as those of integers.
    global: Names,
    /// The names of each ring while another is current.
    dormant: Vec<Names>,
    ring: Option<RingId>,
    pub named_rings: FxHashMap<String, RingId>,
    /// If it is there, each unknown name is a new variable, and is added to it.
    pub implied: Option<Vec<ImpliedVariable>>,
    /// Whether `x2y` means x²y.
    pub short_monomials: bool,
}

impl Scope {
    pub fn of_ring(parameters: &[String], variables: &[String]) -> Self {
        Self { local: Names::of_ring(parameters, variables), ..Self::default() }
    }

    pub fn get(&self, name: &str) -> Option<Symbol> {
        match self.counters.iter().rfind(|counter| counter.0 == name) {
            Some(&(_, value)) => Some(value),
            None => self.local.get(name).or_else(|| self.global.get(name)),
        }
    }

    /// What `name` means in `ring`, which need not be current.
    pub fn get_in(&self, ring: RingId, name: &str) -> Option<Symbol> {
        if self.ring == Some(ring) { self.local.get(name) } else { self.dormant[ring.index()].get(name) }
    }

    pub fn define_global(&mut self, name: &str, symbol: Symbol) {
        self.local.symbols.remove(name);
        self.named_rings.remove(name);
        self.global.define(name, symbol);
    }

    /// Makes `name` mean nothing.
    pub fn undefine(&mut self, name: &str) {
        self.local.symbols.remove(name);
        self.global.symbols.remove(name);
        self.named_rings.remove(name);
    }

    /// Gives `name` a new meaning in each ring that is not current and has it.
    pub fn redefine_elsewhere(&mut self, name: &str, symbol: Symbol) {
        self.dormant.iter_mut().filter_map(|names| names.symbols.get_mut(name)).for_each(|old| *old = symbol);
    }

    /// The names that start with `prefix`, in order.
    pub fn starting_with(&self, prefix: &str) -> Vec<String> {
        let all = self.local.symbols.keys().chain(self.global.symbols.keys());
        let mut names: Vec<_> = all.filter(|name| name.starts_with(prefix)).cloned().collect();
        names.sort_unstable();
        names
    }

    /// The current ring.
    pub fn ring(&self) -> Option<RingId> {
        self.ring
    }

    pub fn add_ring(&mut self, names: Names) -> RingId {
        self.dormant.push(names);
        RingId(self.dormant.len() as u32 - 1)
    }

    /// Makes `ring` current.
    pub fn enter(&mut self, ring: RingId) {
        if let Some(previous) = self.ring.replace(ring) {
            self.dormant[previous.index()] = std::mem::take(&mut self.local);
        }
        self.local = std::mem::take(&mut self.dormant[ring.index()]);
    }

    /// Whether some name is `name` with indices.
    pub fn is_stem(&self, name: &str) -> bool {
        self.local.stems.contains(name) || self.global.stems.contains(name)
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
