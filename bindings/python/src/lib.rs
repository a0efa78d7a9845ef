//! Runs c2z's commands for Python, and cuts the polynomials of their results into terms.

use std::collections::HashMap;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use c2z::Cancellation;
use c2z::cli::embedded;
use pyo3::exceptions::{PyRuntimeError, PyTimeoutError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

/// How long Ctrl-C may wait.
const TICK: Duration = Duration::from_millis(50);

/// The status, the output, the notes and the error of a command line.
#[pyfunction]
fn run(
    py: Python<'_>,
    arguments: Vec<String>,
    texts: Vec<(String, String)>,
    timeout: Option<f64>,
) -> PyResult<(u8, String, Vec<String>, Option<String>)> {
    let (cancellation, started, (sender, mut receiver)) =
        (Cancellation::default(), Instant::now(), mpsc::channel());
    let own = cancellation.clone();
    // Python runs its signal handlers only on its main thread, so that one waits and another works.
    std::thread::Builder::new().spawn(move || sender.send(embedded::run(&arguments, texts, own)))?;
    loop {
        let waiting = &mut receiver;
        match py.detach(move || waiting.recv_timeout(TICK)) {
            Ok(found) => return Ok((found.status, found.output, found.notes, found.error)),
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err("c2z has an internal fault"));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
        let is_late = timeout.is_some_and(|seconds| started.elapsed().as_secs_f64() > seconds);
        let go_on = if is_late { Err(PyTimeoutError::new_err(())) } else { py.check_signals() };
        go_on.inspect_err(|_| cancellation.cancel())?;
    }
}

/// The pieces of `text` that start at one of `signs` outside all brackets.
fn pieces<'a>(text: &'a str, signs: &'a [u8]) -> impl Iterator<Item = &'a str> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let mut depth = 0;
        let is_end = |(at, byte): (usize, u8)| {
            depth += i32::from(byte == b'(') - i32::from(byte == b')');
            at > 0 && depth == 0 && signs.contains(&byte)
        };
        let piece;
        (piece, rest) = rest.split_at(rest.bytes().enumerate().position(is_end).unwrap_or(rest.len()));
        (!piece.is_empty()).then_some(piece)
    })
}

/// For each polynomial, as c2z writes it, a dict from exponents to the coefficient: a small integer, or else its text.
#[pyfunction]
fn terms<'py>(
    py: Python<'py>,
    polynomials: Vec<String>,
    variables: Vec<String>,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let positions: HashMap<&str, usize> = variables.iter().map(String::as_str).zip(0..).collect();
    let (mut exponents, mut coefficient) = (vec![0u64; variables.len()], String::new());
    let of_polynomial = |text: &String| {
        let terms = PyDict::new(py);
        for term in pieces(text, b"+-").filter(|&term| term != "0") {
            exponents.fill(0);
            coefficient.clear();
            for factor in
                pieces(term.trim_start_matches(['+', '-']), b"*").map(|factor| factor.trim_start_matches('*'))
            {
                let (base, power) = factor.split_once('^').unwrap_or((factor, "1"));
                match (positions.get(base), power.parse()) {
                    (Some(&position), Ok(power)) => exponents[position] = power,
                    _ => coefficient.extend([if coefficient.is_empty() { "" } else { "*" }, factor]),
                }
            }
            let (monomial, is_negative) = (PyTuple::new(py, &exponents)?, term.starts_with('-'));
            match if coefficient.is_empty() { Ok(1) } else { coefficient.parse::<i64>() } {
                Ok(size) => terms.set_item(monomial, if is_negative { -size } else { size })?,
                Err(_) => {
                    terms.set_item(monomial, [if is_negative { "-" } else { "" }, &coefficient].concat())?
                }
            }
        }
        Ok(terms)
    };
    polynomials.iter().map(of_polynomial).collect()
}

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(run, module)?)?;
    module.add_function(wrap_pyfunction!(terms, module)?)
}
