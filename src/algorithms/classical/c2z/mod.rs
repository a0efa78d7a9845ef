//! The algorithm of Chen, Liu, Xie, Zhang and Zhou. The book's page on it has the proofs.
//!
//! `main_loop` performs the permitted pairs. `matrix` holds the known syzygies of all elements so far and
//! rewrites them, and their leading terms are the `barriers`. `top` is the irredundant set of the syzygies
//! marked T. `explain` tells a reader what happens.

mod barriers;
mod explain;
mod main_loop;
mod matrix;
mod top;

pub(super) use main_loop::run;
