//! C2Z for graded input, where rewriting alone decides each mark.
//!
//! `search` is the main loop. It goes degree by degree, with the pairs of later degrees in `waiting` and its rows in
//! `matrix`. Those are rewritten many at a time by `layout`, with `products` and `echelon`. Where coefficients grow,
//! the search runs at an image of the field, and `replay` makes only its useful moves in the field itself.
//! The `last_step` writes the T rows in terms of the generators.

mod echelon;
mod last_step;
mod layout;
mod matrix;
mod products;
mod replay;
mod search;
mod waiting;

use crate::classical::c2z::explain::Name;
use crate::classical::c2z::list::{Ending, List};
use crate::classical::reducers::Steps;
use crate::classical::setup::Setup;
use crate::{Field, RawSyzygies, Result};

/// A row that is marked T. It is lifted to the generators only once the run is over.
enum TopRow<F: Field> {
    /// The principal syzygy of two of the first elements.
    Principal(usize, usize),
    OfPair(Steps<F>),
}

pub(super) fn run<F: Field>(setup: &Setup<'_, F>) -> Result<RawSyzygies<F>> {
    if let Some(raw) = replay::through_an_image(setup)? {
        return Ok(raw);
    }
    let mut search = search::Search::new(setup)?;
    let ending = search.run(setup.limit())?;
    conclude(search.list, ending, search.top)
}

fn conclude<F: Field>(
    mut list: List<'_, F>,
    ending: Ending,
    top: Vec<(Name, TopRow<F>)>,
) -> Result<RawSyzygies<F>> {
    let basis = list.groebner_basis(ending);
    let top = if ending == Ending::RegularSequence {
        list.all_principal()
    } else {
        last_step::in_the_generators(&list, top)?
    };
    Ok(list.conclude(ending, basis, top))
}
