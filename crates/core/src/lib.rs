//! The algorithms of c2z. Use them through the crate `c2z`.
//!
//! A `request` flows one way, and each stage hands the next a value:
//!
//! ```text
//! normalise  →  compute  →  prune  →  certify
//! ```
//!
//! `normalise` prepares the input alike for all algorithms. `syzygy` holds the two middle stages for syzygies, and
//! `ideal` and `resolution` those for the other commands. They compute by the programs in `matrix`, which run on the engine, or by
//! the pair-by-pair algorithms in `classical`, and ask `membership` what lies in a module. `certify` is the one way
//! out: it checks each answer, and says how sure it is.

mod betti_table;
mod certify;
mod classical;
mod codimension;
mod ground;
mod hilbert_series;
mod ideal;
mod matrix;
mod membership;
mod normalise;
mod options;
mod outcome;
mod request;
mod resolution;
mod spelling;
mod structured;
mod syzygy;
mod tuning;

pub use betti_table::{BettiTable, MultigradedTable};
use c2z_algebra::order::{ModuleOrder, MonomialOrder};
use c2z_algebra::{Error, Field, Monomial, Result, Vector, parallel};
pub use c2z_engine::Statistics;
pub use hilbert_series::HilbertSeries;
pub use ideal::Basis;
pub use ideal::leading_monomials_within;
pub use malachite::Integer;
pub use options::{Algorithm, Criteria, Options};
pub use outcome::{
    Certainty, Completeness, GroebnerBasis, RawSyzygies, Resolution, Syzygies, Trimmed, Vectors, Verdict,
};
#[doc(hidden)]
pub use {matrix::PRUNING, request::Request};
