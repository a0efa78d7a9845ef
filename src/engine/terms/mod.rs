//! Packed module terms: their layout, tables of them, their order, and divisibility among them.

mod classes;
mod leads;
mod masks;
mod order;
mod packing;
mod table;
mod width;

pub(crate) use classes::{Class, Classes, batches};
pub(crate) use leads::{Leads, Quotient};
pub(crate) use order::{Degree, FreeModule, by_falling_tag, by_key, unpacked};
pub(crate) use packing::{Packed, Packing, Tag, product};
pub(crate) use table::{MISSING, TermList, TermTable};
