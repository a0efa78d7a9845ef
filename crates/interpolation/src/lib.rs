//! Rational functions with many outputs, from their values in finite fields.
//!
//! It serves the other crates of c2z, and may change with them. The way of [`reconstruct`]:
//!
//! | step | files |
//! |---|---|
//! | 1. Test for homogeneity, which saves a variable. | `scaling` |
//! | 2. Find all outputs along one line, and split their denominators into shared factors. | `fractions`, `coprime` |
//! | 3. Follow those few factors to other lines and primes, until they are known exactly. | `factors` |
//! | 4. What remains of each output is a polynomial, its *numerator*. Measure its degrees. | `degrees` |
//! | 5. Interpolate the numerators modulo one prime after another. | `numerators`, `layout`, `samples`, `multipliers`; densely `grid`, `newton`; else `sparse`, `vandermonde` |
//! | 6. Guess their coefficients, and test the guess at the *probe*, a sample at another prime. | `lift`, `quotients` |
//!
//! An accident at a random point costs only the outputs that it touches: they go through another *round* of steps
//! 2 to 6. The result is in `functions`, made of `packed` polynomials on their `monomials`, and `printer` writes it.

mod black_box;
mod coprime;
mod degrees;
mod factors;
mod finite;
mod fractions;
mod function_field;
mod functions;
mod grid;
mod layout;
mod lift;
mod monomials;
mod multipliers;
mod newton;
mod numerators;
mod packed;
#[doc(hidden)]
pub mod polynomial;
mod printer;
mod quotients;
mod reconstruct;
mod sample_field;
mod sampler;
mod samples;
mod scaling;
mod sparse;
mod support;
mod tuning;
mod vandermonde;

pub use black_box::{Batch, BlackBox, Failure, Outlook, Plan, Problem, Values};
pub use finite::{FiniteField, Lanewise};
pub use function_field::FunctionField;
pub use functions::Functions;
pub use numerators::SAMPLING;
pub use printer::{Factored, Printer};
pub use reconstruct::reconstruct;
