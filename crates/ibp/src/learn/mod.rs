//! Learning, at one random point modulo a prime, what the masters are and which equations the targets need.
//!
//! All targets go through the elimination together, as one random sum. An equation or an integral with the weight
//! zero in its reduction has the weight zero in that of every target, and is dropped.
//!
//! | file | job |
//! |---|---|
//! | `numeric` | the identities at the point |
//! | `echelon`, `columns`, `elimination` | Gaussian elimination of rows, and of equations in Laporta's order |
//! | `solutions` | whether a row is new, without reducing it |
//! | `seeds` | the integrals at which templates are applied |
//! | `tube` | fewer of them, for a few targets with a high rank or many dots |
//! | `sector_masters` | the masters of each sector on its maximal cut |
//! | `laporta` | plain identities of all sectors at once |
//! | `masters` | the relations among the masters of the sectors |
//! | `other_masters` | the masters that another order would leave |
//! | `choice` | the equations of one sector |
//! | `top_down` | the way of the targets through all sectors, which leaves the stages to be recorded |
//! | `journal`, `stored` | what a checkpoint keeps of all this |

mod choice;
mod columns;
mod echelon;
mod elimination;
mod error;
mod journal;
mod laporta;
mod masters;
mod numeric;
mod other_masters;
mod sector_masters;
mod seeds;
mod solutions;
mod stored;
mod top_down;
mod tube;

pub(crate) use choice::SyzygyUse;
pub(crate) use echelon::{Echelon, SparseEntry};
pub(crate) use elimination::{Stage, needed_equations, unknowns_of};
pub(crate) use error::LearnError;
pub(crate) use journal::Journal;
pub(crate) use masters::Masters;
pub(crate) use numeric::{NumericIdentities, NumericSum};
pub(crate) use other_masters::{first_independent, kira_weight, on_maximal_cut};
pub(crate) use sector_masters::SectorMasters;
pub(crate) use top_down::TopDown;
pub(crate) use tube::TubeStep;
