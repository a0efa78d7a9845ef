//! Critical pairs, and the cell complex that shows which of them depend on others.

use crate::algebra::{Component, Monomial, TermOrder};

/// A term without its coefficient.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Lead {
    pub monomial: Monomial,
    pub component: Component,
}

/// Two basis elements whose leading terms lie in one component.
#[derive(Clone, Debug)]
pub(super) struct Pair {
    pub old: usize,
    pub new: usize,
    pub lcm: Lead,
    pub sugar: u64,
}

/// The pairs that wait.
#[derive(Default)]
pub(super) struct Pairs {
    leads: Vec<(Lead, u64)>,
    waiting: Vec<Pair>,
    pub made: u64,
    pub skipped: u64,
}

impl Pairs {
    /// Pairs a new element with the old ones.
    pub fn add(&mut self, lead: Lead, sugar: u64) {
        let new = self.leads.len();
        let mut fresh: Vec<Pair> = Vec::new();
        for (old, (other, other_sugar)) in self.leads.iter().enumerate() {
            if other.component == lead.component {
                let monomial = lead.monomial.lcm(&other.monomial);
                let excess = (sugar - lead.monomial.degree()).max(other_sugar - other.monomial.degree());
                let sugar = monomial.degree() + excess;
                fresh.push(Pair { old, new, lcm: Lead { monomial, component: lead.component }, sugar });
            }
        }
        self.made += fresh.len() as u64;
        fresh.sort_by_key(|pair| pair.lcm.monomial.degree());
        let start = self.waiting.len();
        for pair in fresh {
            if self.waiting[start..].iter().any(|kept| kept.lcm.monomial.divides(&pair.lcm.monomial)) {
                self.skipped += 1;
            } else {
                self.waiting.push(pair);
            }
        }
        let before = self.waiting.len();
        self.waiting.retain(|pair| {
            let shorter = |end: usize| self.leads[end].0.monomial.lcm(&lead.monomial) != pair.lcm.monomial;
            let face = pair.lcm.component == lead.component && lead.monomial.divides(&pair.lcm.monomial);
            !(pair.new < new && face && shorter(pair.old) && shorter(pair.new))
        });
        self.skipped += (before - self.waiting.len()) as u64;
        self.leads.push((lead, sugar));
    }

    pub fn pop(&mut self, order: &TermOrder) -> Option<Pair> {
        let (index, _) = self.waiting.iter().enumerate().min_by(|(_, a), (_, b)| {
            let lcms =
                || order.compare((&a.lcm.monomial, a.lcm.component), (&b.lcm.monomial, b.lcm.component));
            a.sugar.cmp(&b.sugar).then_with(lcms)
        })?;
        Some(self.waiting.remove(index))
    }
}
