//! The numerical steps of a computation, learnt at one image of a field and replayed at others.

use c2z_field::{ImageError, Pivots, SparseRow};

use super::row::{Address, Slot, Stretch, Support};
use super::{Echelon, Gather, Limits, Row, System, Values, linear};
use c2z_algebra::Field;

/// A row without its values.
#[derive(Clone, Debug)]
struct Shape {
    support: Support,
    address: Address,
}

impl Shape {
    fn of(row: &Row) -> Self {
        Self { support: row.support.clone(), address: row.values.address }
    }

    fn row<'a, E>(&'a self, slots: &'a [Vec<E>]) -> c2z_field::Row<'a, E> {
        let columns = self.support.get();
        c2z_field::Row {
            columns,
            values: &slots[self.address.slot.0 as usize][self.address.start..][..columns.len()],
        }
    }
}

#[derive(Debug)]
enum Step {
    /// `rows` pairs each row with its result. A pivot that no row reaches is left out.
    Reduce {
        width: usize,
        tails: Vec<Option<Shape>>,
        multipliers: bool,
        rows: Vec<(Shape, Shape)>,
    },
    Echelon {
        width: usize,
        rows: Vec<Shape>,
        results: Vec<Shape>,
    },
    Integers {
        integers: Vec<i64>,
        result: Slot,
    },
    Gather {
        sources: Vec<(Address, bool)>,
        stretches: Vec<Stretch>,
        result: Slot,
    },
}

/// Steps as they happen.
#[derive(Debug)]
pub struct Tape {
    steps: Vec<Step>,
    slots: u32,
}

impl Tape {
    pub fn new() -> Self {
        Self { steps: Vec::new(), slots: Slot::INPUTS.0 + 1 }
    }

    fn assign(&mut self, values: &mut Values) -> Slot {
        values.address.slot = Slot(self.slots);
        self.slots += 1;
        values.address.slot
    }

    fn results(&mut self, rows: &mut [Row]) -> Vec<Shape> {
        rows.iter_mut().for_each(|row| _ = self.assign(&mut row.values));
        rows.iter().map(Shape::of).collect()
    }

    pub fn reduce(&mut self, system: &System, rows: &[Row], multipliers: bool, results: &mut [Row]) {
        let tails = system.tails.iter().map(|tail| Some(Shape::of(tail))).collect();
        let rows = rows.iter().map(Shape::of).zip(self.results(results)).collect();
        self.steps.push(Step::Reduce { width: system.width, tails, multipliers, rows });
    }

    pub fn echelon(&mut self, width: usize, rows: &[Row], echelon: &mut Echelon) {
        let rows = echelon.independent.iter().map(|&index| Shape::of(&rows[index])).collect();
        let results = self.results(&mut echelon.rows);
        self.steps.push(Step::Echelon { width, rows, results });
    }

    pub fn gather(&mut self, gather: Gather<'_>, values: &mut Values) {
        let sources = gather.sources.iter().map(|(values, negated)| (values.address, *negated)).collect();
        let result = self.assign(values);
        self.steps.push(Step::Gather { sources, stretches: gather.stretches, result });
    }

    pub fn integers(&mut self, integers: &[i64], values: &mut Values) {
        let result = self.assign(values);
        self.steps.push(Step::Integers { integers: integers.to_vec(), result });
    }

    /// Keeps only what `outputs` depend on.
    pub fn finish(mut self, outputs: &mut dyn Iterator<Item = &Row>) -> Replay {
        let outputs: Vec<_> = outputs.map(Shape::of).collect();
        let mut needed = Needed(vec![false; self.slots as usize]);
        needed.mark(&outputs);
        self.steps.reverse();
        self.steps.retain_mut(|step| needed.cut_down(step));
        self.steps.reverse();
        Replay { steps: self.steps, slots: self.slots as usize, outputs }
    }
}

/// Which slots a later step reads.
struct Needed(Vec<bool>);

impl Needed {
    fn has(&self, shape: &Shape) -> bool {
        self.0[shape.address.slot.0 as usize]
    }

    fn mark<'a>(&mut self, shapes: impl IntoIterator<Item = &'a Shape>) {
        shapes.into_iter().for_each(|shape| self.0[shape.address.slot.0 as usize] = true);
    }

    /// Drops the needless parts of `step`, marks what the rest reads, and says whether anything is left.
    fn cut_down(&mut self, step: &mut Step) -> bool {
        match step {
            Step::Reduce { width, tails, rows, .. } => {
                rows.retain(|(_, result)| self.has(result));
                let mut reached = vec![false; *width];
                let reach = |reached: &mut [bool], shape: &Shape| {
                    shape.support.get().iter().for_each(|&column| reached[column as usize] = true);
                };
                rows.iter().for_each(|(row, _)| reach(&mut reached, row));
                for (column, tail) in tails.iter_mut().enumerate() {
                    *tail = tail.take().filter(|_| reached[column]).inspect(|tail| reach(&mut reached, tail));
                }
                self.mark(rows.iter().map(|(row, _)| row).chain(tails.iter().flatten()));
                !rows.is_empty()
            }
            Step::Echelon { rows, results, .. } => {
                let needed = results.iter().any(|result| self.has(result));
                self.mark(rows.iter().filter(|_| needed));
                needed
            }
            Step::Integers { result, .. } => self.0[result.0 as usize],
            Step::Gather { sources, result, .. } => {
                let needed = self.0[result.0 as usize];
                sources
                    .iter()
                    .filter(|_| needed)
                    .for_each(|(address, _)| self.0[address.slot.0 as usize] = true);
                needed
            }
        }
    }
}

/// The steps that lead from the inputs to some outputs.
#[derive(Debug)]
pub struct Replay {
    steps: Vec<Step>,
    slots: usize,
    outputs: Vec<Shape>,
}

impl Replay {
    /// Starts from these values of the inputs.
    pub fn start<'a, F: Field>(&'a self, field: &'a F, inputs: &[F::Element]) -> Replaying<'a, F> {
        let mut slots = vec![Vec::new(); self.slots];
        slots[Slot::ONE.0 as usize] = vec![field.one()];
        slots[Slot::INPUTS.0 as usize] = inputs.to_vec();
        Replaying { replay: self, field, slots, steps_done: 0 }
    }
}

/// A replay on its way.
pub struct Replaying<'a, F: Field> {
    replay: &'a Replay,
    field: &'a F,
    slots: Vec<Vec<F::Element>>,
    steps_done: usize,
}

impl<F: Field> Replaying<'_, F> {
    /// The values of the outputs, one after another. Where a value appears that was zero on the tape, or a
    /// pivot vanishes, one of the two images is unlucky.
    ///
    /// If `limits` stop it, a later call goes on from the step that was cut short.
    pub fn finish(&mut self, limits: Limits<'_>) -> Result<Vec<F::Element>, ImageError> {
        while let Some(step) = self.replay.steps.get(self.steps_done) {
            self.take(step, limits)?;
            self.steps_done += 1;
        }
        Ok(self.replay.outputs.iter().flat_map(|output| output.row(&self.slots).values).cloned().collect())
    }

    fn take(&mut self, step: &Step, limits: Limits<'_>) -> Result<(), ImageError> {
        let (field, slots) = (self.field, &mut self.slots);
        match step {
            Step::Reduce { width, tails, multipliers, rows } => {
                let entries = tails.iter().flatten().map(|tail| tail.support.get().len() + 1).sum();
                let mut tails: Vec<_> =
                    tails.iter().map(|tail| tail.as_ref().map(|tail| tail.row(slots))).collect();
                tails.resize(*width, None);
                let given: Vec<_> = rows.iter().map(|(row, _)| row.row(slots)).collect();
                let found =
                    linear::eliminate(field, &Pivots::new(tails, *multipliers), entries, &given, limits);
                for (row, (_, shape)) in found.map_err(|_| ImageError::Stopped)?.into_iter().zip(rows) {
                    slots[shape.address.slot.0 as usize] = spread(field, row, shape)?;
                }
            }
            Step::Echelon { width, rows, results } => {
                let given: Vec<_> = rows.iter().map(|row| row.row(slots)).collect();
                let found =
                    linear::echelon(field, *width, &given, limits).map_err(|_| ImageError::Stopped)?.rows;
                let recorded_pivots = results.iter().map(|shape| shape.support.get()[0]);
                if !found.iter().map(|row| row.columns[0]).eq(recorded_pivots) {
                    return Err(ImageError::Unlucky);
                }
                for (row, shape) in found.into_iter().zip(results) {
                    slots[shape.address.slot.0 as usize] = spread(field, row, shape)?;
                }
            }
            Step::Integers { integers, result } => {
                slots[result.0 as usize] = integers.iter().map(|&integer| field.integer(integer)).collect();
            }
            Step::Gather { sources, stretches, result } => {
                let source =
                    |(at, negated): &(Address, bool)| (&slots[at.slot.0 as usize][at.start..], *negated);
                let sources: Vec<_> = sources.iter().map(source).collect();
                slots[result.0 as usize] = linear::gather(field, &sources, stretches);
            }
        }
        Ok(())
    }
}

/// The values of `row` in the columns of `shape`, which must include its own.
fn spread<F: Field>(
    field: &F,
    row: SparseRow<F::Element>,
    shape: &Shape,
) -> Result<Vec<F::Element>, ImageError> {
    if row.columns == shape.support.get() {
        return Ok(row.values);
    }
    let mut entries = row.columns.into_iter().zip(row.values).peekable();
    let value =
        |column| entries.next_if(|(own, _)| own == column).map_or_else(|| field.zero(), |(_, value)| value);
    let values = shape.support.get().iter().map(value).collect();
    if entries.peek().is_none() { Ok(values) } else { Err(ImageError::Unlucky) }
}
