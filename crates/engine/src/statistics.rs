//! What a computation counts as it goes.

use std::fmt;
use std::str::FromStr;

use c2z_algebra::Error;

/// Counts from one run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Critical pairs of the basis of the input.
    pub pairs: u64,
    /// Pairs that the leading term of a known syzygy blocked.
    pub skipped_by_barrier: u64,
    /// Pairs that a barrier from rewriting blocked.
    pub skipped_by_rewriting: u64,
    /// Pairs that the cell complex showed to depend on others.
    pub skipped_by_cell_complex: u64,
    /// Pairs that a Koszul syzygy or one from a common factor accounted for.
    pub skipped_by_common_factor: u64,
    /// Pairs left over when the generators were seen to be a regular sequence.
    pub skipped_by_regular_sequence: u64,
    /// Pairs and generators that reduced to zero.
    pub reductions_to_zero: u64,
    /// Syzygies found, before pruning.
    pub syzygies_before_pruning: u64,
    /// Syzygies kept.
    pub syzygies_after_pruning: u64,
}

impl Statistics {
    fn named(&mut self) -> [(&'static str, &mut u64); 9] {
        [
            ("pairs", &mut self.pairs),
            ("skipped_by_barrier", &mut self.skipped_by_barrier),
            ("skipped_by_rewriting", &mut self.skipped_by_rewriting),
            ("skipped_by_cell_complex", &mut self.skipped_by_cell_complex),
            ("skipped_by_common_factor", &mut self.skipped_by_common_factor),
            ("skipped_by_regular_sequence", &mut self.skipped_by_regular_sequence),
            ("reductions_to_zero", &mut self.reductions_to_zero),
            ("syzygies_before_pruning", &mut self.syzygies_before_pruning),
            ("syzygies_after_pruning", &mut self.syzygies_after_pruning),
        ]
    }

    /// Each count, with the name of its field.
    pub fn counts(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        { *self }.named().map(|(name, count)| (name, *count)).into_iter()
    }
}

/// One count on each line, after its name.
impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |(name, count): (&str, u64)| format!("{:<28} {count:>9}", name.replace('_', " "));
        f.write_str(&self.counts().map(line).collect::<Vec<_>>().join("\n"))
    }
}

/// Reads what [`Display`](fmt::Display) writes. A missing count is zero.
impl FromStr for Statistics {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut statistics = Self::default();
        for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
            let unreadable = || Error::Invalid(format!("`{line}` is not the name of a count and its value"));
            let (words, value) = line.rsplit_once(' ').ok_or_else(unreadable)?;
            let name = words.trim().replace(' ', "_");
            let (_, count) =
                statistics.named().into_iter().find(|(known, _)| *known == name).ok_or_else(unreadable)?;
            *count = value.parse().map_err(|_| unreadable())?;
        }
        Ok(statistics)
    }
}
