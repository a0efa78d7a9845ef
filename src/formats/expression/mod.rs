//! Expressions of every language. The [`Parser`] compiles one to postfix [`Code`], with the names of a
//! [`Scope`], and a [`Machine`] runs the code over a field. Neither recurses on brackets.

mod atoms;
mod calls;
mod code;
mod forecast;
mod machine;
mod parser;
mod products;
mod scope;
mod tables;

pub(crate) use code::{Code, DefinitionId, Gather, Op};
pub(crate) use machine::Machine;
pub(crate) use parser::Parser;
pub(crate) use scope::{Scope, Symbol};
pub(crate) use tables::Table;
