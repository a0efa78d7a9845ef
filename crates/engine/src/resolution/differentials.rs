//! The maps of a frame.
//!
//! The leading term of an element is a multiple of its parent. The image of that multiple leaves no remainder on
//! division by the images of the parent's level, and the quotients are the rest of the element's image.

use std::sync::Arc;

use c2z_algebra::{Error, parallel};

use super::division::divide_each;
use super::frame::{Block, Frame, Level};
use crate::matrix::Closure;
use crate::numeric::{Gather, Row};
use crate::terms::{TermList, by_words};
use crate::{Context, Poly, Run, Tag};

impl Frame {
    /// Finds the images of the `wanted` elements of a step, which come by degree and class, after all that they need.
    pub(super) fn find_images(&mut self, cx: Context<'_>, step: usize, wanted: Vec<Tag>) -> Run<()> {
        let Some(top) = wanted.iter().map(|element| self.levels[step].degrees[element.index()]).max() else {
            return Ok(());
        };
        for earlier in 2..step {
            let level = &self.levels[earlier];
            if level.known_degree < top {
                let cells = level.cells.range(level.known_degree + 1..=top);
                self.divide(cx, earlier, cells.flat_map(|(_, cell)| cell).copied().collect())?;
                self.levels[earlier].known_degree = top;
            }
        }
        self.divide(cx, step, wanted)
    }

    fn divide(&mut self, cx: Context<'_>, step: usize, mut elements: Vec<Tag>) -> Run<()> {
        let (level, parents) = (&self.levels[step], &self.levels[step - 1]);
        elements.retain(|element| level.images[element.index()].is_none());
        let batches = level.batches(&elements);
        // Only a matrix shows remainders. Those of step 2 say whether the frame started from a Gröbner basis.
        let is_sparse = step > 2 && self.module.classes.is_some() && cx.may_follow_values();
        let of_batch = |at: usize| {
            cx.control.report_place("finding the map", step, level.degrees[batches[at][0].index()])?;
            let mut images =
                if is_sparse { divide_each(cx, level, parents, &batches[at])? } else { Vec::new() };
            if images.len() < batches[at].len() {
                images.append(&mut by_matrix(cx, level, parents, &batches[at][images.len()..])?);
            }
            Run::Ok(images)
        };
        for (images, batch) in parallel::map(batches.len(), &of_batch).into_iter().zip(&batches) {
            for (image, element) in images?.into_iter().zip(batch) {
                self.levels[step].images[element.index()] = Some(image);
            }
        }
        Ok(())
    }

    /// The constant entries of the images of a block's rows, in its columns.
    pub(super) fn constants(&self, cx: Context<'_>, step: usize, block: &Block) -> Vec<Row> {
        self.constants_with(cx, step, &block.rows, &block.columns, false)
    }

    /// The same, and if `is_augmented` then with minus the unit matrix to their right.
    pub(super) fn constants_with(
        &self,
        cx: Context<'_>,
        step: usize,
        rows: &[Tag],
        columns: &[Tag],
        is_augmented: bool,
    ) -> Vec<Row> {
        let (level, before) = (&self.levels[step], &self.levels[step - 1]);
        let (mut found, mut gather, mut ends) = (Vec::new(), Gather::default(), Vec::new());
        for (index, &element) in rows.iter().enumerate() {
            let (image, degree) = (level.image(element), level.degrees[element.index()]);
            let source = gather.source(&image.row.values, false);
            for (at, tag) in image
                .terms()
                .map(Tag::of)
                .enumerate()
                .filter(|(_, tag)| before.degrees[tag.index()] == degree)
            {
                if let Ok(column) = columns.binary_search(&tag) {
                    found.push(column as u32);
                    gather.copy(source, at..at + 1);
                }
            }
            if is_augmented {
                found.push((columns.len() + index) as u32);
                gather.append(cx.one, true, 0..1);
            }
            ends.push(found.len());
        }
        Row::new(found, cx.gather(gather)).cut_at(ends)
    }
}

fn by_matrix(cx: Context<'_>, level: &Level, parents: &Level, elements: &[Tag]) -> Run<Vec<Poly>> {
    let packing = cx.packing;
    let multiple_of_parent = |&element: &Tag| {
        let parent = Tag::of(level.lead(element));
        parents.image(parent).times(packing.colon(level.lead(element), parents.lead(parent)))
    };
    let reducer = |term: &[u64]| {
        parents
            .divisor(packing, term)
            .map(|divisor| (parents.image(divisor).tail_for(packing, term), divisor))
    };
    let closure = Closure::new(cx, elements.iter().map(multiple_of_parent).collect(), reducer)?;
    let matrix = closure.into_exact_division(|mut terms| {
        terms.change_all(Level::make_sort_key);
        by_words(&terms)
    });
    let quotients = cx.reduce(&matrix.system, &matrix.rows, true)?;

    let mut list = TermList::new(packing.words);
    matrix
        .reducers
        .iter()
        .zip(matrix.terms.iter())
        .for_each(|(divisor, term)| _ = list.push(&divisor.on(term)));
    let (mut columns, mut gather, mut ends) = (Vec::new(), Gather::default(), Vec::new());
    for (&element, quotient) in elements.iter().zip(&quotients) {
        if quotient.columns().last() == Some(&(matrix.reducers.len() as u32)) {
            let fault = "the resolution is withheld, since a pair left a remainder; this is a fault in c2z";
            return Err(Error::CheckFailed(fault.to_owned()).into());
        }
        columns.push(list.push(level.lead(element)));
        columns.extend(quotient.columns());
        gather.append(cx.one, false, 0..1);
        gather.append(&quotient.values, true, 0..quotient.len());
        ends.push(columns.len());
    }
    let list = Arc::new(list);
    Ok(Row::new(columns, cx.gather(gather))
        .cut_at(ends)
        .into_iter()
        .map(|row| Poly { list: Arc::clone(&list), row })
        .collect())
}
