//! From a frame to the minimal resolution in it.
//!
//! A largest invertible block of constants in each map pairs some *sources* with as many *targets* in the step before.
//! Both leave the resolution. In the images of the elements that stay, a source counts as zero, and a target is
//! replaced by what makes the images of the sources zero.

use std::sync::Arc;

use c2z_algebra::parallel;

use super::frame::{Block, Frame};
use crate::matrix::Closure;
use crate::numeric::{Gather, Row};
use crate::terms::{Packed, TermList, by_key};
use crate::{Context, Packing, Poly, Run, Tag};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Stays,
    Source,
    Target,
}

/// The role of each element, step by step, and the blocks that were paired.
pub struct Pairing {
    roles: Vec<Vec<Role>>,
    blocks: Vec<Vec<Block>>,
}

impl Frame {
    /// Decides which elements stay. In a frame that has more steps, that is not final for its last one.
    pub fn pair(&mut self, cx: Context<'_>) -> Run<Pairing> {
        let roles = self.levels.iter().map(|level| vec![Role::Stays; level.len()]).collect();
        let mut pairing = Pairing { roles, blocks: vec![Vec::new()] };
        for step in 1..self.levels.len() {
            // The image of a map meets the sources of the step before only in zero, so those columns add no rank.
            let is_column = |element: Tag| pairing.roles[step - 1][element.index()] == Role::Stays;
            let degrees = self.levels[step].cells.keys();
            let mut blocks: Vec<_> =
                degrees.flat_map(|&degree| self.blocks(step, degree, &is_column)).collect();
            self.find_images(cx, step, blocks.iter().flat_map(|block| &block.rows).copied().collect())?;
            let pivots = |at: usize| {
                cx.control.report_place(
                    "finding what is minimal",
                    step,
                    self.levels[step].degrees[blocks[at].rows[0].index()],
                )?;
                cx.pivot_columns(
                    blocks[at].columns.len(),
                    &self.constants(cx.unrecorded(), step, &blocks[at]),
                )
            };
            for (pivots, block) in parallel::map(blocks.len(), &pivots).into_iter().zip(&mut blocks) {
                for (row, column) in
                    block.rows.iter().zip(pivots?).filter_map(|(row, column)| Some((row, column?)))
                {
                    pairing.roles[step][row.index()] = Role::Source;
                    pairing.roles[step - 1][block.columns[column as usize].index()] = Role::Target;
                }
                block.rows.retain(|row| pairing.roles[step][row.index()] == Role::Source);
            }
            blocks.retain(|block| !block.rows.is_empty());
            pairing.blocks.push(blocks);
        }
        Ok(pairing)
    }

    /// The elements of a step that stay: the components in their order, and others by rising degree.
    fn staying(&self, pairing: &Pairing, step: usize) -> Vec<Tag> {
        let Some(level) = self.levels.get(step) else { return Vec::new() };
        let stays = |element: &Tag| pairing.roles[step][element.index()] == Role::Stays;
        match step {
            0 => (0..level.len()).rev().map(Tag::new).filter(stays).collect(),
            _ => {
                level.batches(&Vec::from_iter(level.cells.values().flatten().copied().filter(stays))).concat()
            }
        }
    }

    /// For each basis vector of a step of the minimal resolution, a term of the first module that has the same degree
    /// in every grading.
    pub fn minimal_generators(&self, pairing: &Pairing, step: usize) -> Vec<Packed> {
        let origin =
            |element: Tag| self.levels[step].roots[element.index()].on(self.levels[step].lead(element));
        self.staying(pairing, step).into_iter().map(origin).collect()
    }

    /// The columns of one map of the minimal resolution.
    pub fn minimal_map(&mut self, cx: Context<'_>, pairing: &Pairing, step: usize) -> Run<Vec<Poly>> {
        let staying = self.staying(pairing, step);
        if staying.is_empty() {
            return Ok(Vec::new());
        }
        self.find_images(cx, step, staying.clone())?;
        Tag::check(self.levels[step - 1].len() + self.levels[step].len())?;
        let mut new_tags = vec![Tag(0); self.levels[step - 1].len()];
        self.staying(pairing, step - 1)
            .into_iter()
            .enumerate()
            .for_each(|(new, old)| new_tags[old.index()] = Tag::new(new));
        let map = Map { cx, frame: self, step, roles: &pairing.roles[step - 1], new_tags };
        let definitions = map.definitions(&pairing.blocks[step])?;
        let batches = self.levels[step].batches(&staying);
        let parts = parallel::map(batches.len(), &|at| map.images(&batches[at], &definitions));
        Ok(parts.into_iter().collect::<Run<Vec<_>>>()?.into_iter().flatten().collect())
    }
}

/// One map on its way to being minimal. Its terms are stored as they are. After the tags of the step before, each source
/// has one that stands for minus the part of its image that is not constant.
struct Map<'a> {
    cx: Context<'a>,
    frame: &'a Frame,
    step: usize,
    /// Of the step before.
    roles: &'a [Role],
    new_tags: Vec<Tag>,
}

impl Map<'_> {
    /// The images of `elements` without the terms on sources, and without their constants unless those are asked for.
    fn plain_images(
        &self,
        elements: &[Tag],
        with_constants: bool,
        tag_for: impl Fn(Tag) -> Tag,
    ) -> Vec<Poly> {
        let (packing, level, before) =
            (self.cx.packing, &self.frame.levels[self.step], &self.frame.levels[self.step - 1]);
        let (mut list, mut gather, mut ends) = (TermList::new(packing.words), Gather::default(), Vec::new());
        for image in elements.iter().map(|&element| level.image(element)) {
            let source = gather.source(&image.row.values, false);
            for (at, term) in image
                .terms()
                .enumerate()
                .filter(|(_, term)| self.roles[Tag::of(term).index()] != Role::Source)
            {
                let monomial = packing.colon(term, before.lead(Tag::of(term)));
                if with_constants || !Packing::is_constant(&monomial) {
                    list.push(&tag_for(Tag::of(term)).on(&monomial));
                    gather.copy(source, at..at + 1);
                }
            }
            ends.push(list.len());
        }
        let (all, list) =
            (Row::new((0..list.len() as u32).collect(), self.cx.gather(gather)), Arc::new(list));
        all.cut_at(ends).into_iter().map(|row| Poly { list: Arc::clone(&list), row }).collect()
    }

    /// For the tag of each target and each source, the vector that it adds up to zero with.
    fn definitions(&self, blocks: &[Block]) -> Run<Vec<Option<Poly>>> {
        let (cx, offset) = (self.cx, self.roles.len());
        let of_block = |at: usize| -> Run<Vec<(Tag, Poly)>> {
            let Block { rows, columns } = &blocks[at];
            let own_tags = || rows.iter().map(|source| Tag::new(offset + source.index()));
            let mut units = TermList::new(cx.packing.words);
            columns.iter().copied().chain(own_tags()).for_each(|tag| _ = units.push(&cx.packing.unit(tag)));
            let solved =
                cx.echelon(units.len(), &self.frame.constants_with(cx, self.step, rows, columns, true))?;
            let list = Arc::new(units);
            let of_target = |row: Row| {
                (
                    columns[row.columns()[0] as usize],
                    Poly { list: Arc::clone(&list), row: row.part(1..row.len()) },
                )
            };
            Ok(solved
                .rows
                .into_iter()
                .map(of_target)
                .chain(own_tags().zip(self.plain_images(rows, false, |tag| tag)))
                .collect())
        };
        let mut definitions = vec![None; offset + self.frame.levels[self.step].len()];
        for found in parallel::map(blocks.len(), &of_block) {
            found?.into_iter().for_each(|(tag, vector)| definitions[tag.index()] = Some(vector));
        }
        Ok(definitions)
    }

    fn images(&self, elements: &[Tag], definitions: &[Option<Poly>]) -> Run<Vec<Poly>> {
        let (cx, level, before) = (self.cx, &self.frame.levels[self.step], &self.frame.levels[self.step - 1]);
        cx.control.report_place("building the minimal map", self.step, level.degrees[elements[0].index()])?;
        let new_tag = |tag: Tag| self.new_tags.get(tag.index()).copied().unwrap_or_default();
        let mut terms = elements.iter().flat_map(|&element| level.image(element).terms());
        if terms.all(|term| self.roles[Tag::of(term).index()] != Role::Target) {
            return Ok(self.plain_images(elements, true, new_tag));
        }
        let images = self.plain_images(elements, true, |tag| tag);
        let reducer =
            |term: &[u64]| Some((definitions[Tag::of(term).index()].as_ref()?.times(Tag(0).on(term)), ()));
        // A target leads to sources of its own degree, and those to lower degrees.
        let lowest = self.frame.module.shifts.iter().copied().min().unwrap_or(0);
        let key = |term: &[u64]| match Tag::of(term).index().checked_sub(before.len()) {
            Some(source) => !(2 * level.degrees[source].abs_diff(lowest)),
            None => !(2 * before.degrees[Tag::of(term).index()].abs_diff(lowest) + 1),
        };
        let closure =
            Closure::new(cx, images.iter().map(|image| image.whole(cx.packing)).collect(), reducer)?;
        let mut matrix = closure
            .into_matrix(|terms| by_key(terms.iter().map(key)).into_iter().map(|at| at as u32).collect());
        Arc::make_mut(&mut matrix.terms).change_all(|term| new_tag(Tag::of(term)).write(term));
        matrix.remainders(cx)
    }
}
