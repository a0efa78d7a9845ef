//! The errors for calls whose value the problem needs, and c2z does not have.

use c2z_algebra::Error;

use crate::code::{Step, token_at};
use crate::lexer::Dialect;
use crate::parser::functions::Function;

impl Step {
    /// The error for a call that the problem depends on.
    pub fn unknown_call(self, text: &str) -> Error {
        let call = token_at(text, self.at as usize);
        let is_evaluated = |dialect| {
            matches!(Function::named(call.word(), dialect), Some(Function::Builds(_) | Function::Computes(_)))
        };
        let is_known = [Dialect::Singular, Dialect::Macaulay2].into_iter().any(is_evaluated);
        let case = if is_known { " with these arguments or in this ring" } else { "" };
        call.error(format!("c2z does not know the function `{}`{case}; write out its value", call.word()))
    }

    /// The error for a call whose ideal c2z knows, where its generators count.
    pub fn unknown_generators(self, text: &str) -> Error {
        let call = token_at(text, self.at as usize);
        let is_function = [Dialect::Singular, Dialect::Macaulay2]
            .into_iter()
            .any(|dialect| Function::named(call.word(), dialect).is_some());
        let picker =
            if is_function { format!("the function `{}`", call.word()) } else { "the session".to_owned() };
        call.error(format!("the answer depends on the generators that {picker} picks; write them out"))
    }
}
