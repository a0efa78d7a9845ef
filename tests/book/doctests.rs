//! The pages of the book that have Rust examples. The library includes this file when its doctests are run.

#[doc = include_str!("../../book/src/baselines.md")]
mod baselines {}

#[doc = include_str!("../../book/src/c2z.md")]
mod c2z {}

#[doc = include_str!("../../book/src/extending.md")]
mod extending {}

#[doc = include_str!("../../book/src/fields-and-orders.md")]
mod fields_and_orders {}

#[doc = include_str!("../../book/src/library.md")]
mod library {}

#[cfg(feature = "ibp")]
#[doc = include_str!("../../book/src/reduction.md")]
mod reduction {}

#[doc = include_str!("../../book/src/parameters.md")]
mod parameters {}
