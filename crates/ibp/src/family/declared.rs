//! A family as it is declared, which may have too few propagators or dependent ones.
//!
//! Scalar products complete it. Each largest independent set of its propagators is then one *part*, a [`Topology`] of
//! its own, and partial fractions take every integral into the parts.

use std::collections::BTreeMap;

use c2z_algebra::{Error, Result};
use c2z_field::Field;

use super::externals::check_new_name;
use super::line_order::ordered_lines;
use super::{Externals, Geometry, Topology};
use crate::input::{Family, Placed};
use crate::integral::{FamilyId, IntegralKey, MAX_FAMILIES, MAX_PROPAGATORS, Sum, lines_where};
use crate::linear::{self, Matrix, Span};
use crate::scalars::{Exact, Scalar};
use crate::tuning::MAX_PARTIAL_FRACTIONS;

#[derive(Clone, Debug)]
pub(crate) struct DeclaredFamily {
    pub name: String,
    /// Each propagator as a form in the scalar products. The added ones come last.
    pub forms: Matrix<Exact>,
    pub added: Vec<String>,
    pub top_sectors: Vec<u32>,
    pub parts: Vec<FamilyId>,
}

impl DeclaredFamily {
    /// Appends the parts to `topologies`. `taken` has the names of the other families.
    pub fn new(
        family: &Family,
        externals: &Externals,
        taken: &[String],
        topologies: &mut Vec<Topology>,
    ) -> Result<Self> {
        check_new_name(&family.name, taken)?;
        let (name, field) = (&family.name.value, &externals.field);
        let (loops, gram) = (family.loops.len(), externals.gram.clone());
        let empty =
            Geometry { field: field.clone(), loops, gram, propagators: Vec::new(), products: Vec::new() };
        let too_many = |count: usize| {
            family.name.place.locate(Error::Limit(format!(
                "`{name}` needs {count} propagators, and the limit is {MAX_PROPAGATORS}"
            )))
        };
        if loops == 0 {
            return Err(family.name.place.error(format_args!("the family `{name}` has no `loop_momenta`")));
        }
        if empty.size() > MAX_PROPAGATORS {
            return Err(too_many(empty.size()));
        }
        let momenta = momenta(family, externals)?;
        let reader = externals.reader(&momenta[..loops])?;
        let forms = family.propagators.value.iter().map(|propagator| reader.propagator(propagator, &empty));
        let mut forms = forms.collect::<Result<Vec<_>>>()?;
        if forms.is_empty() {
            return Err(family
                .propagators
                .place
                .error(format_args!("the family `{name}` has no `propagators`")));
        }
        if let Some(line) = forms.iter().position(|form| linear::is_null(field, &form[..empty.size()])) {
            let place = &family.propagators.value[line].first.place;
            return Err(place.error(format_args!("propagator {} holds no loop momentum", line + 1)));
        }
        let added = complete(&mut forms, &empty, &momenta);
        if forms.len() > MAX_PROPAGATORS {
            return Err(too_many(forms.len()));
        }
        let masks = Masks::new(family, forms.len())?;
        if let Some(line) = vanishing_on_cut(field, &forms[..forms.len() - added.len()], masks.cuts) {
            let place = &family.propagators.value[line].first.place;
            let cause = "is not cut, and vanishes on the cut; leave it out";
            return Err(place.error(format_args!("propagator {} {cause}", line + 1)));
        }
        let order = ordered_lines(family, &forms, &empty, &masks.top_sectors)?;
        let mut parts = Vec::new();
        for lines in bases(&forms, &empty, order, masks.cuts, family)? {
            if topologies.len() == MAX_FAMILIES {
                return Err(too_many_parts(family));
            }
            parts.push(FamilyId(topologies.len() as u8));
            let mut square: Matrix<Exact> = lines.iter().map(|&line| forms[line].clone()).collect();
            let propagators = square.clone();
            square.push(linear::unit(field, empty.size() + 1, empty.size()));
            let products = linear::inverse(field, &square).expect("the lines of a part are independent");
            let own = |mask: &u32| {
                lines.iter().enumerate().map(|(own, line)| (mask >> line & 1) << own).sum::<u32>()
            };
            let lies_in_part = |mask: &&u32| own(mask).count_ones() == mask.count_ones();
            topologies.push(Topology {
                name: name.clone(),
                momenta: momenta.clone(),
                geometry: Geometry { propagators, products, ..empty.clone() },
                top_sectors: masks.top_sectors.iter().map(own).collect(),
                zero_sectors: masks.zero_sectors.iter().filter(lies_in_part).map(own).collect(),
                zero_up_to: masks.zero_up_to.iter().map(own).collect(),
                cuts: own(&masks.cuts),
                magic_relations: family.magic_relations,
                declared_as: taken.len(),
                lines,
            });
        }
        Ok(Self { name: name.clone(), forms, added, top_sectors: masks.top_sectors, parts })
    }

    /// The number of propagators that the family was given.
    pub fn given(&self) -> usize {
        self.forms.len() - self.added.len()
    }

    /// The integral with these powers of the declared propagators, as a sum of integrals of the parts.
    pub fn split(&self, topologies: &[Topology], indices: [i8; MAX_PROPAGATORS]) -> Result<Sum> {
        let field = &topologies[self.parts[0].index()].geometry.field;
        let (mut open, mut sum) = (BTreeMap::from([(indices, field.one())]), Sum::new());
        // Each step makes the powers lexicographically lower, or takes a numerator away.
        for _ in 0..MAX_PARTIAL_FRACTIONS {
            let Some((indices, factor)) = open.pop_last() else { return Ok(sum) };
            let holder = |mask: u32| {
                self.parts.iter().find(|part| mask & !topologies[part.index()].declared_lines() == 0)
            };
            let denominators = lines_where(&indices, |index| index > 0);
            let one = if let Some(&family) = holder(lines_where(&indices, |index| index != 0)) {
                let lines = &topologies[family.index()].lines;
                let indices = std::array::from_fn(|own| lines.get(own).map_or(0, |&line| indices[line]));
                sum.push((IntegralKey { indices, family }, factor));
                continue;
            } else if let Some(part) = holder(denominators) {
                self.numerator_in(&topologies[part.index()], &indices)
            } else {
                self.partial_fractions(field, denominators)
            };
            for (raised, lowered, coefficient) in one {
                let mut indices = indices;
                raised.into_iter().for_each(|line| indices[line] = indices[line].saturating_add(1));
                lowered.into_iter().for_each(|line| indices[line] -= 1);
                let entry = open.entry(indices).or_insert_with(|| field.zero());
                *entry = field.add(entry, &field.mul(&factor, &coefficient));
            }
        }
        Err(Error::Limit(format!("partial fractions pass the limit of {MAX_PARTIAL_FRACTIONS} terms")))
    }

    /// A numerator that the part lacks, in the part's propagators and over itself.
    fn numerator_in(&self, part: &Topology, indices: &[i8]) -> One {
        let missing = (0..self.forms.len()).find(|line| indices[*line] < 0 && !part.lines.contains(line));
        let form = missing.map(|line| part.geometry.in_propagators(&self.forms[line])).unwrap_or_default();
        let terms =
            form.into_iter().enumerate().filter(|(_, coefficient)| !part.geometry.field.is_zero(coefficient));
        terms.map(|(own, coefficient)| (missing, part.lines.get(own).copied(), coefficient)).collect()
    }

    /// From the first relation Σ cₐ·Dₐ = c among the `denominators`, divided by c or else by its last term. If there is
    /// none, no part holds them since they lack a cut line, and the integral is zero.
    fn partial_fractions(&self, field: &Exact, denominators: u32) -> One {
        let (count, size) = (self.forms.len(), self.forms[0].len() - 1);
        let mut span = Span::new(field, size);
        let mut lines = (0..count).filter(|line| denominators >> line & 1 == 1);
        let insert = |line: usize| {
            Some((
                line,
                span.insert([&self.forms[line][..], &linear::unit(field, count, line)].concat()).err()?,
            ))
        };
        let Some((last, relation)) = lines.find_map(insert) else { return One::new() };
        let terms = relation[1..].iter().enumerate().filter(|(_, coefficient)| !field.is_zero(coefficient));
        match field.inv(&relation[0]) {
            Some(inverse) => terms.map(|(line, c)| (None, Some(line), field.mul(c, &inverse))).collect(),
            None => terms
                .filter(|&(line, _)| line != last)
                .map(|(line, c)| (Some(last), Some(line), field.neg(c)))
                .collect(),
        }
    }
}

/// The number 1 as a sum of terms: a propagator that divides, one that multiplies, and a coefficient.
type One = Vec<(Option<usize>, Option<usize>, Scalar)>;

fn too_many_parts(family: &Family) -> Error {
    let message = format!(
        "a project has at most {MAX_FAMILIES} families, and one with dependent propagators counts as many"
    );
    family.name.place.locate(Error::Limit(message))
}

/// The loop momenta, then the independent external ones.
fn momenta(family: &Family, externals: &Externals) -> Result<Vec<String>> {
    let mut names = [&externals.symbols[..], &externals.momenta].concat();
    names.extend(externals.dependent.iter().map(|(name, _)| name.clone()));
    for name in &family.loops {
        check_new_name(name, &names)?;
        names.push(name.value.clone());
    }
    Ok([&names[names.len() - family.loops.len()..], &externals.momenta].concat())
}

/// Adds the scalar products that `forms` cannot express, and returns their spellings.
fn complete(forms: &mut Matrix<Exact>, geometry: &Geometry<Exact>, momenta: &[String]) -> Vec<String> {
    let (field, size) = (&geometry.field, geometry.size());
    let mut span = Span::new(field, size);
    forms.iter().for_each(|form| _ = span.insert(form.clone()));
    let missing = geometry.pairs().enumerate().filter(|&(position, _)| span.row(position).is_none());
    let add = |(position, (i, j)): (usize, (usize, usize))| {
        forms.push(linear::unit(field, size + 1, position));
        format!("{}*{}", momenta[i], momenta[j])
    };
    missing.map(add).collect()
}

/// A line that is not cut, and is a combination of the cut ones. A delta function cannot be divided by it.
fn vanishing_on_cut(field: &Exact, forms: &[Vec<Scalar>], cuts: u32) -> Option<usize> {
    let (cut, uncut): (Vec<_>, Vec<_>) = (0..forms.len()).partition(|line| cuts >> line & 1 == 1);
    uncut.into_iter().find(|&line| {
        let mut span = Span::new(field, forms[line].len());
        cut.iter().for_each(|&other| _ = span.insert(forms[other].clone()));
        span.insert(forms[line].clone()).is_err()
    })
}

/// Each independent set of as many lines as there are scalar products, with all the cut ones.
fn bases(
    forms: &Matrix<Exact>,
    geometry: &Geometry<Exact>,
    order: Vec<usize>,
    cuts: u32,
    family: &Family,
) -> Result<Vec<Vec<usize>>> {
    let size = geometry.size();
    let (mut waiting, mut bases) = (vec![order], Vec::new());
    // From each set that still spans, a line of a relation is left out. Later lines go first.
    while let Some(lines) = waiting.pop() {
        let mut span = Span::new(&geometry.field, size);
        let mut insert = |(at, &line): (usize, &usize)| {
            span.insert([&forms[line][..size], &linear::unit(&geometry.field, lines.len(), at)].concat())
                .err()
        };
        match lines.iter().enumerate().filter(|_| lines.len() > size).find_map(&mut insert) {
            None if !bases.contains(&lines) => bases.push(lines),
            None => {}
            Some(relation) => {
                let may_go =
                    |&at: &usize| !geometry.field.is_zero(&relation[at]) && cuts >> lines[at] & 1 == 0;
                waiting.extend(
                    (0..lines.len()).filter(may_go).map(|at| [&lines[..at], &lines[at + 1..]].concat()),
                );
            }
        }
        if bases.len() > MAX_FAMILIES {
            return Err(too_many_parts(family));
        }
    }
    if bases.is_empty() {
        Err(family.name.place.error("the cut propagators depend on each other"))
    } else {
        Ok(bases)
    }
}

/// The sets of lines that a family names, checked.
struct Masks {
    top_sectors: Vec<u32>,
    zero_sectors: Vec<u32>,
    zero_up_to: Vec<u32>,
    cuts: u32,
}

impl Masks {
    fn new(family: &Family, size: usize) -> Result<Self> {
        let sectors = |list: &[Placed<u32>]| {
            let check = |Placed { value, place }: &Placed<u32>| match value >> size {
                0 => Ok(*value),
                _ => Err(place.error(format_args!(
                    "sector {value} has lines beyond the {size} of `{}`",
                    family.name.value
                ))),
            };
            list.iter().map(check).collect::<Result<Vec<_>>>()
        };
        let cuts = family.cuts.iter().try_fold(0, |cuts, Placed { value, place }| {
            if (1..=size).contains(value) {
                Ok(cuts | 1 << (value - 1))
            } else {
                Err(place.error(format_args!("cannot cut propagator {value}: they count from 1 to {size}")))
            }
        })?;
        let all_given = (1 << family.propagators.value.len()) - 1;
        Ok(Self {
            top_sectors: if family.top_sectors.is_empty() {
                vec![all_given]
            } else {
                sectors(&family.top_sectors)?
            },
            zero_sectors: sectors(&family.zero_sectors)?,
            zero_up_to: sectors(&family.zero_up_to)?,
            cuts,
        })
    }
}
