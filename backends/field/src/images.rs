use crate::Field;

/// Some elements after a map to a finite field.
#[derive(Clone, Debug)]
pub struct Image<F: Field> {
    /// The finite field.
    pub field: F,
    /// The image of each element.
    pub elements: Vec<F::Element>,
}

/// A rational function with many outputs, known only by its values at images of its inputs.
///
/// Every successful call returns as many values. It is called from several threads at once.
pub type Evaluate<'a, F> = dyn Fn(&Image<F>) -> Result<Vec<<F as Field>::Element>, ImageError> + Sync + 'a;

/// Why an evaluation or a reconstruction gave no values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ImageError {
    /// An evaluation met a special image, and another may work. From a reconstruction it means that too
    /// many images were special, or that their values fit no rational function.
    #[error("the prime or the point is unlucky")]
    Unlucky,
    /// The caller wants the work to end.
    #[error("the evaluation was stopped")]
    Stopped,
}
