//! A family, checked.

use super::externals::check_new_name;
use super::{Externals, Geometry, Reader};
use crate::ibp::input::{Family, Placed};
use crate::ibp::integral::MAX_PROPAGATORS;
use crate::ibp::linear::{self, Span};
use crate::ibp::scalars::Exact;
use crate::{Error, Field, Result};

/// A family whose propagators are a basis of its scalar products. Sets of lines are masks, as in a sector.
#[derive(Clone, Debug)]
pub(in crate::ibp) struct Topology {
    pub name: String,
    /// The loop momenta, then the independent external ones.
    pub momenta: Vec<String>,
    pub geometry: Geometry<Exact>,
    pub top_sectors: Vec<u32>,
    pub zero_sectors: Vec<u32>,
    pub cuts: u32,
}

impl Topology {
    /// `taken` has the names of the other families.
    pub fn new(family: &Family, externals: &Externals, taken: &[String]) -> Result<Self> {
        check_new_name(&family.name, taken)?;
        let mut geometry = Geometry {
            field: externals.field.clone(),
            loops: family.loops.len(),
            gram: externals.gram.clone(),
            propagators: Vec::new(),
            products: Vec::new(),
        };
        let (name, size) = (&family.name.value, geometry.size());
        if family.loops.is_empty() {
            return Err(family.name.place.error(format_args!("the family `{name}` has no `loop_momenta`")));
        }
        if size > MAX_PROPAGATORS {
            let message = format!("`{name}` needs {size} propagators, and the limit is {MAX_PROPAGATORS}");
            return Err(family.name.place.locate(Error::Limit(message)));
        }
        let mut names = [&externals.symbols[..], &externals.momenta].concat();
        names.extend(externals.dependent.iter().map(|(name, _)| name.clone()));
        for name in &family.loops {
            check_new_name(name, &names)?;
            names.push(name.value.clone());
        }
        let loops = &names[names.len() - family.loops.len()..];
        let momenta = [loops, &externals.momenta].concat();
        let reader = Reader::new(externals, loops)?;
        let forms =
            family.propagators.value.iter().map(|propagator| reader.propagator(propagator, &geometry));
        geometry.propagators = forms.collect::<Result<_>>()?;
        geometry.products = invert(family, &geometry, &momenta)?;

        let all = (1 << size) - 1;
        let sectors = |list: &[Placed<u32>]| {
            let check = |Placed { value, place }: &Placed<u32>| match value & !all {
                0 => Ok(*value),
                _ => Err(place.error(format_args!("sector {value} has lines beyond the {size} of `{name}`"))),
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
        Ok(Self {
            name: name.clone(),
            momenta,
            geometry,
            top_sectors: if family.top_sectors.is_empty() {
                vec![all]
            } else {
                sectors(&family.top_sectors)?
            },
            zero_sectors: sectors(&family.zero_sectors)?,
            cuts,
        })
    }

    /// Whether a sector lies within the top sectors.
    pub fn allows(&self, mask: u32) -> bool {
        self.top_sectors.iter().any(|top| mask & !top == 0)
    }

    /// Whether a cut or the user makes a sector zero.
    pub fn excludes(&self, mask: u32) -> bool {
        self.cuts & !mask != 0 || self.zero_sectors.iter().any(|zero| mask & !zero == 0)
    }
}

/// Writes the scalar products in the propagators, or says why that cannot be done.
fn invert(family: &Family, geometry: &Geometry<Exact>, momenta: &[String]) -> Result<linear::Matrix<Exact>> {
    let (field, size, given) = (&geometry.field, geometry.size(), geometry.propagators.len());
    let mut span = Span::new(field, size);
    let mut dependent = None;
    // One more than the size is sure to show a dependence.
    for (line, form) in geometry.propagators.iter().enumerate().take(size + 1) {
        if let Err(relation) = span.insert([&form[..size], &linear::unit(field, size + 1, line)].concat()) {
            let others = (0..line).filter(|&other| !field.is_zero(&relation[other]));
            dependent.get_or_insert((line, others.map(|other| (other + 1).to_string()).collect::<Vec<_>>()));
        }
    }
    let missing = geometry.pairs().enumerate().filter(|&(position, _)| span.row(position).is_none());
    let missing: Vec<_> = missing.map(|(_, (i, j))| format!("{}*{}", momenta[i], momenta[j])).collect();
    let advice = match &missing[..] {
        [] => format!("`{}` takes exactly {size} propagators", family.name.value),
        _ => format!("{} would complete the set", missing.join(", ")),
    };
    if let Some((line, others)) = dependent {
        let cause = match &others[..] {
            [] => "holds no loop momentum".to_owned(),
            _ => format!("depends linearly on number {}", others.join(", ")),
        };
        let place = &family.propagators.value[line].first.place;
        return Err(place.error(format_args!("propagator {} {cause}; {advice}", line + 1)));
    }
    let mut square = geometry.propagators.clone();
    square.push(linear::unit(field, size + 1, size));
    missing.is_empty().then(|| linear::inverse(field, &square)).flatten().ok_or_else(|| {
        let name = &family.name.value;
        family
            .propagators
            .place
            .error(format_args!("`{name}` has {given} propagators and needs {size}; {advice}"))
    })
}
