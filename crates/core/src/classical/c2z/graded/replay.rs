//! Where coefficients grow, rewriting is too dear in the field itself, and its rows are not part of the answer. So
//! the search runs at an image, and only the moves that gave an element or a T row are made again exactly.
//!
//! If the exact elements have the terms of those at the image, the result is proved to generate: rows that fill all
//! vacancies at an image span no less over the field. Only a mark T rests on the image, so a second one confirms it.

use super::search::{Move, Search};
use super::{TopRow, conclude};
use crate::classical::c2z::list::{Ending, List};
use crate::classical::setup::{Aim, Setup};
use crate::tuning::EXACT_REWRITING_PRODUCTS;
use crate::{Certainty, Field, RawSyzygies, Result};

/// `None` if the search should run in the field itself: that is demanded, or cheap, or the images were unlucky.
pub(super) fn through_an_image<F: Field>(setup: &Setup<'_, F>) -> Result<Option<RawSyzygies<F>>> {
    if setup.options.certify || setup.options.explain.is_some() {
        return Ok(None);
    }
    let generators: Vec<_> = setup.generators.iter().collect();
    let Some((algebra, images)) = setup.at_image(&generators, 0) else { return Ok(None) };
    let at_image = Setup::new(&algebra, &images, setup.options, setup.aim)?;
    let mut search = Search::new(&at_image)?;
    let ending = search.run(at_image.limit())?;
    if search.matrix.work <= EXACT_REWRITING_PRODUCTS {
        return Ok(None);
    }
    let marks_matter = setup.aim.wants_syzygies() && ending != Ending::RegularSequence;
    if marks_matter && !second_image_agrees(setup, &search)? {
        return Ok(None);
    }
    let certainty = if marks_matter { Certainty::Probable } else { Certainty::Proved };
    Ok(replay(setup, search, ending)?.map(|raw| RawSyzygies { certainty, ..raw }))
}

/// Whether another image needs as many T rows. An unlucky one needs too many.
fn second_image_agrees<F: Field>(setup: &Setup<'_, F>, first: &Search<'_, F::Image>) -> Result<bool> {
    let Some(top_degree) = first.top_degree else { return Ok(true) };
    let generators: Vec<_> = setup.generators.iter().collect();
    let Some((algebra, images)) = setup.at_image(&generators, 1) else { return Ok(false) };
    let at_image = Setup::new(&algebra, &images, setup.options, setup.aim)?;
    let mut second = Search::new(&at_image)?;
    second.run(top_degree)?;
    Ok(second.top.len() == first.top.len())
}

/// Makes the moves of `search` in the field itself. `None` if one of them turns out differently.
fn replay<F: Field>(
    setup: &Setup<'_, F>,
    search: Search<'_, F::Image>,
    ending: Ending,
) -> Result<Option<RawSyzygies<F>>> {
    let expected = &search.list.basis.elements;
    // An image can only lose terms, so an element that has as many has the same.
    let is_as_expected = |list: &List<'_, F>, element: usize| {
        expected.get(element).is_some_and(|image| {
            image.terms.len() == list.basis.elements[element].terms.len()
                && image.terms[0].place() == list.basis.leads[element].parts()
        })
    };
    let mut list = List::new(setup)?;
    if list.given != search.list.given || !(0..list.len()).all(|element| is_as_expected(&list, element)) {
        return Ok(None);
    }
    let moves = needed_moves(&search.moves, setup.aim, ending);
    let mut top = Vec::new();
    for (done, next) in (0..).zip(moves) {
        setup.options.control.report("pairs in exact arithmetic", done, Some(moves.len() as u64))?;
        match next {
            &Move::Principal(old, new) => top.push((list.next_name(), TopRow::Principal(old, new))),
            Move::Perform { pair, gave_element } => {
                let row = list.perform(pair, setup.degree(pair.lcm.parts()))?;
                if row.is_definition != *gave_element
                    || row.is_definition && !is_as_expected(&list, list.len() - 1)
                {
                    return Ok(None);
                }
                if !row.is_definition {
                    top.push((row.name, TopRow::OfPair(row.steps)));
                }
            }
        }
    }
    let has_all_elements = list.len() == expected.len();
    (list.barriers, list.statistics) = (search.list.barriers, search.list.statistics);
    let raw = conclude(list, ending, top)?;
    Ok(Some(RawSyzygies { basis: raw.basis.filter(|_| has_all_elements), ..raw }))
}

/// The syzygies need no element that comes after the last T row.
fn needed_moves(moves: &[Move], aim: Aim, ending: Ending) -> &[Move] {
    let is_top = |next: &Move| !matches!(next, Move::Perform { gave_element: true, .. });
    match (aim, ending) {
        (_, Ending::RegularSequence) => &[],
        (Aim::GroebnerBasis | Aim::SyzygiesAndBasis, _) => moves,
        (Aim::Syzygies, _) => &moves[..moves.iter().rposition(is_top).map_or(0, |last| last + 1)],
    }
}
