//! The pair-by-pair algorithms, against each other and against known answers.

mod behaviour;
mod inputs;
mod judge;
mod properties;
