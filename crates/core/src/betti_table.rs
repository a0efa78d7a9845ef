//! Graded Betti numbers, and their layout.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use crate::Certainty;
use crate::tuning::SHOWN_EMPTY_ROWS;

/// The number of generators for each step and degree, without zeros. `None` is not known yet.
pub(crate) type Entries = BTreeMap<(usize, i64), Option<u64>>;

/// How many generators of each degree the steps of a minimal free resolution have. Step 0 holds those of the cokernel.
///
/// It prints in Macaulay2's layout: column i has step i, and row r its generators of degree i + r.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BettiTable {
    pub(crate) entries: Entries,
    /// The degree of each variable.
    pub weights: Vec<i64>,
    /// With [`Options::multigraded`](crate::Options::multigraded), the table in the finest grading.
    pub multigraded: Option<MultigradedTable>,
    /// How sure the numbers are.
    pub certainty: Certainty,
    /// Whether the resolution may go on beyond this table.
    pub truncated: bool,
}

/// Betti numbers in the finest grading that the input has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MultigradedTable {
    /// The multidegree of each variable.
    pub variables: Vec<Vec<i64>>,
    /// For each step and multidegree, the degree and the number of its generators.
    pub entries: BTreeMap<(usize, Vec<i64>), (i64, u64)>,
}

impl BettiTable {
    /// The number of generators of this degree in this step. `None` only in the table of a run that has not ended.
    pub fn get(&self, step: usize, degree: i64) -> Option<u64> {
        self.entries.get(&(step, degree)).copied().unwrap_or(Some(0))
    }

    /// The step, degree and number of each entry that is known and not zero, in that order.
    pub fn entries(&self) -> impl Iterator<Item = (usize, i64, u64)> + '_ {
        self.entries.iter().filter_map(|(&(step, degree), &count)| Some((step, degree, count?)))
    }

    /// The step and degree of each entry that a run has not found yet.
    pub fn unknown(&self) -> impl Iterator<Item = (usize, i64)> + '_ {
        self.entries.iter().filter(|(_, count)| count.is_none()).map(|(&place, _)| place)
    }

    /// The rank of each step, where it is known.
    pub fn totals(&self) -> Vec<Option<u64>> {
        let mut totals = vec![Some(0); self.entries.keys().next_back().map_or(0, |&(step, _)| step + 1)];
        for (&(step, _), &count) in &self.entries {
            totals[step] = totals[step].zip(count).map(|(sum, count)| sum + count);
        }
        totals
    }

    /// The last row. `None` for the zero module and for a truncated table.
    pub fn regularity(&self) -> Option<i64> {
        self.entries().map(|(step, degree, _)| degree - step as i64).max().filter(|_| !self.truncated)
    }

    /// The last step. `None` for the zero module and for a truncated table.
    pub fn projective_dimension(&self) -> Option<usize> {
        self.entries().map(|(step, ..)| step).max().filter(|_| !self.truncated)
    }

    /// The texts of the layout: the steps, the totals and the rows, each after its label.
    #[doc(hidden)]
    pub fn cells(&self) -> Vec<Vec<String>> {
        let totals = self.totals();
        let text = |count: Option<u64>| count.map_or("?".to_owned(), |count| count.to_string());
        let line = |label: String, cell: &dyn Fn(usize) -> String| {
            std::iter::once(label).chain((0..totals.len()).map(cell)).collect::<Vec<_>>()
        };
        let mut lines = vec![
            line(String::new(), &|step| step.to_string()),
            line("total:".to_owned(), &|step| text(totals[step])),
        ];
        let used: BTreeSet<_> = self.entries.keys().map(|&(step, degree)| degree - step as i64).collect();
        let mut next = used.first().copied().unwrap_or(0);
        for row in used {
            if row - next > SHOWN_EMPTY_ROWS {
                lines.push(line("...".to_owned(), &|_| String::new()));
                next = row;
            }
            for row in next..=row {
                let cell = |step| match self.get(step, row + step as i64) {
                    Some(0) => ".".to_owned(),
                    count => text(count),
                };
                lines.push(line(format!("{row}:"), &cell));
            }
            next = row + 1;
        }
        lines
    }
}

impl fmt::Display for BettiTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.cells();
        let width = |column: usize| lines.iter().map(|line| line[column].len()).max().unwrap_or(0);
        let widths: Vec<_> = (0..lines[0].len()).map(width).collect();
        let aligned = |line: &Vec<String>| {
            let cells: Vec<_> =
                line.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect();
            cells.join(" ").trim_end().to_owned()
        };
        f.write_str(&lines.iter().map(aligned).collect::<Vec<_>>().join("\n"))
    }
}
