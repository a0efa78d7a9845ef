//! Schreyer's frame: the leading terms of a whole resolution, from those of a basis (La Scala and Stillman).
//!
//! The elements of a level are the basis vectors of one free module. Each has a leading term on its *parent* in the
//! level before, and the elements with one parent are a *family*. The children of an element are its minimal quotients
//! by the earlier ones of its family.
//!
//! A term on an element is stored times that element's leading monomial. Schreyer's order is then the engine's own,
//! with the later element larger among equal monomials.

use std::collections::BTreeMap;
use std::ops::Range;

use c2z_algebra::parallel;
use rustc_hash::FxHashMap;

use super::{Complex, Sizes};
use crate::terms::{Class, Leads, Packed, TermList, by_key, by_words, product};
use crate::tuning::{ELEMENTS_OF_A_TASK, FRAME_BATCH_ROWS, MONOMIAL_UNITS, SMALL_FAMILY};
use crate::{Context, Degree, FreeModule, Packing, Poly, Run, Tag};

pub(super) struct Level {
    /// The leading term of each element's image.
    pub leads: TermList,
    pub degrees: Vec<Degree>,
    /// The component of the first module that each element descends from.
    pub roots: Vec<Tag>,
    classes: Vec<Class>,
    /// The elements of each degree, class by class.
    pub cells: BTreeMap<Degree, Vec<Tag>>,
    /// Where the family of each parent starts, and last where they end.
    family_starts: Vec<u32>,
    large_families: FxHashMap<Tag, Leads<Tag>>,
    /// For each parent a monomial, none of whose divisors is a multiple of a leading term in the family. The first two
    /// levels have none.
    bounds: TermList,
    /// All images up to this degree are known.
    pub known_degree: Degree,
    /// The image of each element, once it is known. It is monic, and starts with its leading term.
    pub images: Vec<Option<Poly>>,
}

pub struct Frame {
    pub(super) module: FreeModule,
    /// The first has the components in reverse, since among those the engine takes the earlier for the larger.
    pub(super) levels: Vec<Level>,
    /// Whether a bound on the degree left elements out.
    pub has_more_degrees: bool,
}

/// Elements of one degree that only constants in some `columns` of the level before can join.
pub(super) struct Block {
    pub rows: Vec<Tag>,
    /// Sorted.
    pub columns: Vec<Tag>,
}

impl Frame {
    /// For the reduced `basis` of a submodule of the free module of this `rank`, up to `last_step` and degree `top`.
    pub fn new(
        cx: Context<'_>,
        module: &FreeModule,
        rank: usize,
        basis: &[Poly],
        (last_step, top): (usize, Degree),
    ) -> Run<Self> {
        let packing = cx.packing;
        let mut units = TermList::new(packing.words);
        (0..rank).for_each(|_| _ = units.push(&packing.unit(Tag(0))));
        let mut components = Level::new(packing, units, (0..rank).rev().map(Tag::new).collect(), 1);
        (components.degrees, components.classes, components.cells) = components.sorted(module);
        let mut frame = Self { module: module.clone(), levels: vec![components], has_more_degrees: false };

        let reversed = |term: &mut [u64]| Tag::new(rank - 1 - Tag::of(term).index()).write(term);
        let basis = Poly::map_all(packing, basis, &reversed);
        let mut leads = TermList::new(packing.words);
        basis.iter().for_each(|element| _ = leads.push(element.term(0)));
        let mut order = by_words(&leads);
        order.sort_by_key(|&at| (Tag::of(leads.get(at)), module.monomial_degree(leads.get(at))));
        let mut leads = leads.select(order.iter().copied());
        while leads.len() > 0 && frame.levels.len() <= last_step {
            Tag::check(leads.len())?;
            cx.spend(leads.len() * MONOMIAL_UNITS)?;
            cx.control.report("steps of the frame", frame.levels.len() as u64, None)?;
            let parents = &frame.levels[frame.levels.len() - 1];
            let roots = leads.iter().map(|lead| parents.roots[Tag::of(lead).index()]).collect();
            // The next level needs only the families, so one thread can sort this level meanwhile.
            let mut level = Level::new(packing, leads, roots, parents.len());
            let sort = || {
                let bounds = (frame.levels.len() > 1).then(|| level.bounds_of_families(packing, parents));
                (level.sorted(module), bounds)
            };
            let ((sorted, bounds), (children, is_cut)) = parallel::join(sort, || level.children(module, top));
            leads = children;
            (level.degrees, level.classes, level.cells) = sorted;
            level.bounds = bounds.unwrap_or(level.bounds);
            frame.has_more_degrees |= is_cut;
            frame.levels.push(level);
        }
        if let Some(first) = frame.levels.get_mut(1) {
            first.images = order.iter().map(|&at| Some(basis[at as usize].clone())).collect();
        }
        Ok(frame)
    }

    /// About how many budget units all its ranks take.
    pub fn cost(&self) -> f64 {
        let of_class =
            |count: usize| count as f64 * (3000.0 + 30.0 * count as f64 + (count as f64).powi(2) / 200.0);
        let of_level = |level: &Level| {
            level
                .cells
                .values()
                .flat_map(|cell| level.by_class(cell))
                .map(|class| of_class(class.len()))
                .sum::<f64>()
        };
        self.levels.iter().map(of_level).sum()
    }

    /// The blocks of the constant part of a map. Only the elements that `is_column` accepts are columns.
    pub(super) fn blocks(&self, step: usize, degree: Degree, is_column: &dyn Fn(Tag) -> bool) -> Vec<Block> {
        let (level, before) = (&self.levels[step], &self.levels[step - 1]);
        let (Some(rows), Some(columns)) = (level.cells.get(&degree), before.cells.get(&degree)) else {
            return Vec::new();
        };
        let mut blocks: Vec<Block> = Vec::new();
        for rows in level.by_class(rows) {
            let class = level.classes[rows[0].index()];
            let start = columns.partition_point(|column| before.classes[column.index()] < class);
            let alike =
                columns[start..].iter().copied().take_while(|column| before.classes[column.index()] == class);
            let mut columns = alike.filter(|&column| is_column(column)).peekable();
            if columns.peek().is_none() {
                continue;
            }
            match blocks.last_mut().filter(|block| block.rows.len() + rows.len() < FRAME_BATCH_ROWS) {
                Some(block) => {
                    block.rows.extend(rows);
                    block.columns.extend(columns);
                }
                None => blocks.push(Block { rows: rows.to_vec(), columns: columns.collect() }),
            }
        }
        blocks.iter_mut().for_each(|block| block.columns.sort_unstable());
        blocks
    }
}

impl Complex for Frame {
    fn sizes(&self) -> Sizes {
        let levels = self.levels.iter().enumerate();
        levels
            .flat_map(|(step, level)| {
                level.cells.iter().map(move |(&degree, cell)| ((step, degree), cell.len() as u64))
            })
            .collect()
    }

    fn rank(&mut self, cx: Context<'_>, step: usize, degree: Degree) -> Run<u64> {
        let blocks = self.blocks(step, degree, &|_| true);
        self.find_images(cx, step, blocks.iter().flat_map(|block| &block.rows).copied().collect())?;
        cx.control.report_place("finding a rank", step, degree)?;
        let rank = |at: usize| cx.rank(blocks[at].columns.len(), &self.constants(cx, step, &blocks[at]));
        parallel::map(blocks.len(), &rank).into_iter().map(|rank| Ok(rank? as u64)).sum()
    }
}

impl Level {
    /// `leads` must come family by family. The level is not yet [sorted](Self::sorted).
    fn new(packing: Packing, leads: TermList, roots: Vec<Tag>, parents: usize) -> Self {
        let mut family_starts = vec![0; parents + 1];
        leads.iter().for_each(|lead| family_starts[Tag::of(lead).index()] += 1);
        family_starts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let images = vec![None; leads.len()];
        let mut level = Self {
            leads,
            degrees: Vec::new(),
            roots,
            classes: Vec::new(),
            cells: BTreeMap::new(),
            family_starts,
            large_families: FxHashMap::default(),
            bounds: TermList::new(packing.words),
            known_degree: Degree::MIN,
            images,
        };
        for parent in (0..parents).map(Tag::new) {
            if level.family(parent).len() > SMALL_FAMILY {
                let mut leads = Leads::new(packing);
                level.family(parent).for_each(|element| leads.insert(level.leads.get(element), Tag(element)));
                level.large_families.insert(parent, leads);
            }
        }
        level
    }

    /// The degrees, the classes and the cells.
    fn sorted(&self, module: &FreeModule) -> (Vec<Degree>, Vec<Class>, BTreeMap<Degree, Vec<Tag>>) {
        let at_root = |(lead, root): (&[u64], &Tag)| {
            let term = root.on(lead);
            (module.degree(&term), module.class(&term))
        };
        let (degrees, classes): (Vec<_>, Vec<_>) = self.leads.iter().zip(&self.roots).map(at_root).unzip();
        let mut cells: BTreeMap<Degree, Vec<Tag>> = BTreeMap::new();
        for element in by_key(classes.iter().map(|class| class.key())) {
            cells.entry(degrees[element]).or_default().push(Tag::new(element));
        }
        (degrees, classes, cells)
    }

    fn bounds_of_families(&self, packing: Packing, parents: &Self) -> TermList {
        let mut bounds = TermList::new(packing.words);
        for parent in (0..parents.len()).map(Tag::new) {
            let mut bound = packing.highest();
            for element in self.family(parent) {
                packing.exclude(&mut bound, self.leads.get(element), parents.lead(parent));
            }
            bounds.push(&bound);
        }
        bounds
    }

    /// Changes a term of one degree, so that the larger in Schreyer's order has the smaller words.
    #[inline]
    pub fn make_sort_key(term: &mut [u64]) {
        Tag(Tag::LAST.0 - Tag::of(term).0).write(term);
    }

    /// A quick test that every term with a [divisor](Self::divisor) passes, and few others.
    #[inline(always)]
    pub fn may_divide(&self, packing: Packing, term: &[u64]) -> bool {
        !packing.divides(term, &self.bounds.words()[Tag::of(term).index() * term.len()..][..term.len()])
    }

    pub fn len(&self) -> usize {
        self.leads.len()
    }

    pub fn lead(&self, element: Tag) -> &[u64] {
        self.leads.get(element.0)
    }

    pub fn image(&self, element: Tag) -> &Poly {
        self.images[element.index()].as_ref().expect("images are found before they are used")
    }

    fn family(&self, parent: Tag) -> Range<u32> {
        self.family_starts[parent.index()]..self.family_starts[parent.index() + 1]
    }

    /// The runs of `elements` that have one degree and one class.
    pub fn by_class<'a>(&'a self, elements: &'a [Tag]) -> impl Iterator<Item = &'a [Tag]> {
        let key = |element: &Tag| (self.degrees[element.index()], self.classes[element.index()]);
        elements.chunk_by(move |a, b| key(a) == key(b))
    }

    /// The same elements in whole runs of that kind, with enough for a matrix in each list.
    ///
    /// The runs go by their first elements. Neighbours in the frame need the same images, which then stay in the cache.
    pub fn batches(&self, elements: &[Tag]) -> Vec<Vec<Tag>> {
        let mut classes: Vec<_> = self.by_class(elements).collect();
        classes.sort_unstable_by_key(|class| (self.degrees[class[0].index()], class[0]));
        let mut batches: Vec<Vec<Tag>> = Vec::new();
        for class in classes {
            match batches.last_mut().filter(|batch| batch.len() < FRAME_BATCH_ROWS) {
                Some(batch) => batch.extend(class),
                None => batches.push(class.to_vec()),
            }
        }
        batches
    }

    /// The first element whose leading term divides `term`.
    #[inline]
    pub fn divisor(&self, packing: Packing, term: &[u64]) -> Option<Tag> {
        let mut family = self.family(Tag::of(term));
        if family.len() > SMALL_FAMILY {
            return self.large_families[&Tag::of(term)].divisor(term);
        }
        family.find(|&element| packing.divides(self.leads.get(element), term)).map(Tag)
    }

    /// The minimal quotients of an element by the earlier ones of its family, by rising total degree.
    fn quotients(&self, packing: Packing, element: Tag, quotients: &mut Vec<(u64, Packed)>) {
        let lead = self.lead(element);
        quotients.clear();
        let family = self.family(Tag::of(lead));
        if family.len() > SMALL_FAMILY {
            let found = self.large_families[&Tag::of(lead)].quotients(lead, element);
            return quotients.extend(found.into_iter().map(|quotient| (0, quotient.monomial)));
        }
        for earlier in family.start..element.0 {
            let quotient = packing.colon(self.leads.get(earlier), lead);
            if !quotients.iter().any(|(_, known)| packing.divides(known, &quotient)) {
                quotients.retain(|(_, known)| !packing.divides(&quotient, known));
                quotients.push((packing.total_degree(&quotient), quotient));
            }
        }
        quotients.sort_unstable();
    }

    /// The leading terms of the next level up to the degree `top`, and whether there are more.
    fn children(&self, module: &FreeModule, top: Degree) -> (TermList, bool) {
        let of_share = |share: usize| {
            let (mut leads, mut is_cut, mut quotients) =
                (TermList::new(module.packing.words), false, Vec::new());
            for element in (share * ELEMENTS_OF_A_TASK..self.len()).take(ELEMENTS_OF_A_TASK).map(Tag::new) {
                self.quotients(module.packing, element, &mut quotients);
                for (_, quotient) in &quotients {
                    let lead = product(self.lead(element), quotient);
                    if top < Degree::MAX && module.degree(&self.roots[element.index()].on(&lead)) > top {
                        is_cut = true;
                    } else {
                        leads.push(&element.on(&lead));
                    }
                }
            }
            (leads, is_cut)
        };
        let shares = parallel::map(self.len().div_ceil(ELEMENTS_OF_A_TASK), &of_share);
        let mut all = TermList::new(module.packing.words);
        shares.iter().flat_map(|(leads, _)| leads.iter()).for_each(|lead| _ = all.push(lead));
        (all, shares.iter().any(|&(_, is_cut)| is_cut))
    }
}
