//! Kira's job files, run with the results that Kira's callers expect.
//!
//! | module | job |
//! |---|---|
//! | `job`, `range` | what a job file asks for |
//! | `run` | the jobs in Kira's order |
//! | `solver`, `families`, `equations` | rules from the identities, or from a system that the user has written |
//! | `blocks` | the text of such a system |
//! | `store` | what one run leaves for later ones |
//! | `points` | the files of `numerical_points` |
//! | `export`, `files` | the texts of the results, and their way to the disk |

mod blocks;
mod equations;
mod export;
mod families;
mod files;
mod job;
mod points;
mod range;
mod run;
mod solver;
mod store;

pub use run::{Invocation, run};

/// An integral or an unknown, spelt as in Kira's tables: `box[1,1,0,-2]`.
type Name = String;

/// Masters with their coefficients, the simplest first. A master's rule is itself, and a zero has no term.
type Rule = Vec<(Name, crate::output::Product)>;

fn family_of(name: &str) -> &str {
    name.split('[').next().unwrap_or(name)
}

/// They are wide, since an unknown may be any weight of 64 bits.
fn indices_of(name: &str) -> Vec<i128> {
    name.split(['[', ',', ']']).skip(1).filter_map(|index| index.parse().ok()).collect()
}

fn sector_of(name: &str) -> u128 {
    indices_of(name).iter().rev().fold(0, |mask, &index| mask << 1 | u128::from(index > 0))
}

/// The rules of a table whose coefficients are single products.
fn rules_of(table: &crate::Table) -> Vec<Rule> {
    let sums = table.coefficients.sums(&table.symbols);
    let term = |&(master, output): &(u32, u32)| {
        sums[output as usize]
            .iter()
            .map(move |product| (table.masters[master as usize].to_string(), product.clone()))
    };
    table.rules.iter().map(|terms| terms.iter().flat_map(term).collect()).collect()
}
