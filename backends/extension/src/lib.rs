//! Finite fields and algebraic extensions for c2z.
