//! Kira's ranges of integrals.

use std::collections::BTreeSet;

use c2z_algebra::{Error, Result};

use crate::input::kira::{each, number, sector};
use crate::input::yaml::Node;
use crate::input::{Place, Placed, Text};
use crate::tuning::MAX_RANGE;
use crate::{Integral, Project};

/// The integrals of some sectors and of their subsectors.
#[derive(Debug)]
pub(super) struct Range {
    /// None stands for all.
    families: Vec<Text>,
    /// None stands for the top sectors.
    sectors: Vec<Placed<u32>>,
    /// Kira's r, s and d: the sums of the positive and of the negative indices, and the dots.
    positive: u32,
    rank: u32,
    dots: u32,
    place: Place,
}

impl Range {
    pub fn read(node: &Node) -> Result<Self> {
        let bound = |node: &Node| Ok::<_, Error>(number::<u32>(node, "a number that is not negative")?.value);
        let (family, place) = (|node: &Node| node.text("the name of a family"), node.place.clone());
        if !node.is_map() {
            let [name, top, dots, rank] = node.tuple("`{topologies: [f], sectors: [15], r: 5, s: 2}`")?;
            let (top, rank) = (sector(top)?, bound(rank)?);
            let positive = top.value.count_ones().saturating_add(bound(dots)?);
            return Ok(Self {
                families: vec![family(name)?],
                sectors: vec![top],
                positive,
                rank,
                dots: u32::MAX,
                place,
            });
        }
        let [families, sectors, r, s, d] = node.fields(["topologies", "sectors", "r", "s", "d"])?;
        let needed = |value: Option<&Node>, key| {
            bound(value.ok_or_else(|| node.expected(&format!("the key `{key}` in this range")))?)
        };
        // Kira's own default for d is −1, which is no bound.
        let dots = d.map(|node| number::<i32>(node, "a number of dots")).transpose()?;
        let dots = dots.and_then(|dots| dots.value.try_into().ok()).unwrap_or(u32::MAX);
        let (positive, rank) = (needed(r, "r")?, needed(s, "s")?);
        Ok(Self {
            families: each(families, family)?,
            sectors: each(sectors, sector)?,
            positive,
            rank,
            dots,
            place,
        })
    }

    /// The corner of each sector that it names.
    pub fn tops(&self, project: &Project) -> Result<Vec<Integral>> {
        let named = self
            .families
            .iter()
            .map(|name| project.declared_family(&name.value).map_err(|error| name.place.locate(error)));
        let families = if self.families.is_empty() {
            project.declared.iter().collect()
        } else {
            named.collect::<Result<Vec<_>>>()?
        };
        let mut tops = Vec::new();
        for family in families {
            let (name, size) = (&family.name, family.given());
            if let Some(Placed { value, place }) =
                self.sectors.iter().find(|sector| sector.value >> size != 0)
            {
                return Err(place.error(format_args!(
                    "`sectors`: `{name}` has {size} propagators, so no sector {value}"
                )));
            }
            let masks = if self.sectors.is_empty() {
                family.top_sectors.clone()
            } else {
                self.sectors.iter().map(|sector| sector.value).collect()
            };
            tops.extend(
                masks
                    .into_iter()
                    .map(|mask| Integral::new(name, (0..size).map(|line| (mask >> line & 1) as i32))),
            );
        }
        Ok(tops)
    }

    /// The corner of each sector that has integrals in the range.
    pub fn corners(&self, project: &Project) -> Result<BTreeSet<Integral>> {
        Self {
            rank: 0,
            dots: 0,
            families: self.families.clone(),
            sectors: self.sectors.clone(),
            place: self.place.clone(),
            ..*self
        }
        .integrals(project)
    }

    pub fn integrals(&self, project: &Project) -> Result<BTreeSet<Integral>> {
        let mut all = BTreeSet::new();
        for top in self.tops(project)? {
            // The first indices, and what they leave of r, s and d.
            let mut open = vec![(
                Vec::new(),
                [self.positive, self.rank, self.dots].map(|bound| bound.min(u16::MAX.into()) as i32),
            )];
            while let Some((start, [positive, rank, dots])) = open.pop() {
                let Some(&line) = top.indices().get(start.len()) else {
                    all.insert(Integral::new(top.family(), start));
                    continue;
                };
                if all.len() > MAX_RANGE {
                    return Err(self
                        .place
                        .locate(Error::Limit(format!("this range has more than {MAX_RANGE} integrals"))));
                }
                for index in -rank..=line * positive.min(dots + 1) {
                    let left = [positive - index.max(0), rank + index.min(0), dots - (index - 1).max(0)];
                    open.push(([&start[..], &[index]].concat(), left));
                }
            }
        }
        Ok(all)
    }
}
