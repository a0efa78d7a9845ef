//! Horner forms. Run as it stands, `1+x*(2+x*(3+..))` multiplies each term once for every bracket around it. So the
//! powers of variables are moved into the brackets first, which gives `1+2*x+3*x^2+..`.

use c2z_algebra::MAX_EXPONENT;

use crate::code::{Code, Op, Step};
use crate::tuning;

/// Variables with their exponents.
type Factor = Vec<(u32, u32)>;

enum Task {
    /// Write the expression that ends at this position, times the factor.
    Expression(usize, Factor),
    Step(Step),
}

/// Code with the value of `code`, which is one whole expression.
pub(super) fn distribute(code: &[Step]) -> Code {
    let starts = expression_starts(code);
    let (mut rewritten, mut tasks) = (Vec::new(), vec![Task::Expression(code.len() - 1, Factor::new())]);
    while let Some(task) = tasks.pop() {
        let (end, mut factor) = match task {
            Task::Expression(end, factor) => (end, factor),
            Task::Step(step) => {
                rewritten.push(step);
                continue;
            }
        };
        let step = code[end];
        if let Some(larger) = power_around(code, &starts, end).and_then(|power| times(&factor, power)) {
            tasks.push(Task::Expression(end - 1, larger));
            continue;
        }
        // The tasks run last to first. Only sums and signs let the factor through.
        if !matches!(step.op, Op::Add | Op::Subtract | Op::Negate) {
            let times =
                |(variable, exponent)| Task::Step(Step { op: Op::Times { variable, exponent }, ..step });
            tasks.extend(factor.drain(..).map(times));
        }
        tasks.push(Task::Step(step));
        let mut next = end;
        for _ in 0..step.op.operands() {
            tasks.push(Task::Expression(next - 1, factor.clone()));
            next = starts[next - 1];
        }
    }
    rewritten
}

/// For each step, where the expression that ends with it starts.
fn expression_starts(code: &[Step]) -> Vec<usize> {
    let mut starts = Vec::with_capacity(code.len());
    for (end, step) in code.iter().enumerate() {
        starts.push((0..step.op.operands()).fold(end, |next, _| starts[next - 1]));
    }
    starts
}

/// The power of a variable by which the step at `end` multiplies the expression before it.
fn power_around(code: &[Step], starts: &[usize], end: usize) -> Option<(u32, u32)> {
    match code[end].op {
        Op::Times { variable, exponent } => Some((variable, exponent)),
        Op::Multiply => match code[starts[end - 1] - 1].op {
            Op::Power { variable, exponent } => Some((variable, exponent)),
            _ => None,
        },
        _ => None,
    }
}

fn times(factor: &Factor, (variable, exponent): (u32, u32)) -> Option<Factor> {
    let mut product = factor.clone();
    match product.iter_mut().find(|power| power.0 == variable) {
        Some(power) => power.1 = power.1.checked_add(exponent).filter(|&sum| sum <= MAX_EXPONENT)?,
        None => product.push((variable, exponent)),
    }
    (product.len() <= tuning::HORNER_VARIABLES).then_some(product)
}
