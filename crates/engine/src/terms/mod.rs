//! Packed module terms: their layout, tables of them, their order, and divisibility among them.

mod classes;
mod floors;
mod keys;
mod leads;
mod masks;
mod order;
mod packing;
mod table;
mod width;

pub use classes::{Class, Classes, batches};
pub use leads::{Leads, Quotient};
pub use order::{Degree, FreeModule, by_falling_tag, by_key, by_words, unpacked};
pub use packing::{Packed, Packing, Tag, product};
pub use table::{MISSING, TermList, TermTable};
pub(crate) use width::{Words, with_width};
