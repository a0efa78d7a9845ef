//! The identities at one random point modulo a prime.

use std::fmt;

use c2z_algebra::Error;
use c2z_algebra::control::Control;
use c2z_field::Random;
use c2z_prime::PrimeField;
use rustc_hash::FxHashSet;

use super::stored::Storable;
use super::{Journal, SectorMasters};
use crate::Options;
use crate::identities::Identities;
use crate::integral::IntegralKey;
use crate::scalars::Point;

/// Integrals with their coefficients at the point.
pub(crate) type NumericSum = Vec<(IntegralKey, u64)>;

/// What all eliminations at one point share.
pub(crate) struct NumericIdentities<'a> {
    pub identities: &'a Identities<'a>,
    pub point: Point<PrimeField>,
    /// The search for masters looks at least at the integrals with so many dots and numerators together.
    pub level: u32,
    pub control: &'a Control,
    journal: Option<&'a Journal>,
    /// They count as the simplest of their sectors. Wider seeds could otherwise trade one for an integral of higher rank.
    masters: FxHashSet<IntegralKey>,
}

impl<'a> NumericIdentities<'a> {
    /// At a fresh prime and point.
    pub fn new(
        identities: &'a Identities<'a>,
        level: u32,
        options: &'a Options,
        random: &mut Random,
    ) -> Self {
        let symbols = identities.project.externals.symbols.len();
        Self {
            identities,
            point: Point::random(PrimeField::random(random), symbols, random),
            level,
            control: &options.control,
            journal: options.journal.as_deref(),
            masters: FxHashSet::default(),
        }
    }

    pub fn with_masters(self, masters: &SectorMasters) -> Self {
        Self { masters: masters.all().filter(|_| !self.identities.as_first_format).collect(), ..self }
    }

    /// The answer that a checkpoint has to `question` at this point, or else that of `find`, which it then keeps.
    pub(super) fn remembered<T: Storable, E: From<Error>>(
        &self,
        question: fmt::Arguments<'_>,
        find: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let Some(journal) = self.journal else { return find() };
        let question =
            format!("{question} modulo {} at {}", self.point.field.modulus(), self.point.values[0]);
        if let Some(answer) = journal.recall(&question).and_then(|stored| T::restore(stored, self.identities))
        {
            return Ok(answer);
        }
        let answer = find()?;
        journal.record(&question, &answer.store(self.identities))?;
        Ok(answer)
    }

    /// Laporta's order, with the masters first in each sector.
    pub fn order(&self, key: &IntegralKey) -> impl Ord + use<> {
        let (sector, dots_and_rank, sizes) = key.weight();
        (self.identities.order_of_sectors(sector), !self.masters.contains(key), dots_and_rank, sizes)
    }

    /// The sum of `keys` with random coefficients, none of them zero.
    pub fn random_sum(&self, keys: impl IntoIterator<Item = IntegralKey>, random: &mut Random) -> NumericSum {
        keys.into_iter().map(|key| (key, 1 + random.below(self.point.field.modulus() - 1))).collect()
    }
}
