//! A family, checked.

use super::Geometry;
use crate::scalars::Exact;

/// A family whose propagators are a basis of its scalar products. Sets of lines are masks, as in a sector.
#[derive(Clone, Debug)]
pub(crate) struct Topology {
    pub name: String,
    /// The loop momenta, then the independent external ones.
    pub momenta: Vec<String>,
    pub geometry: Geometry<Exact>,
    pub top_sectors: Vec<u32>,
    /// Sectors that are declared zero, whatever their subsectors are.
    pub zero_sectors: Vec<u32>,
    /// Sectors that are declared zero together with their subsectors.
    pub zero_up_to: Vec<u32>,
    pub cuts: u32,
    pub magic_relations: bool,
    /// The position of the declared family that this is a part of, and of each line among that family's propagators.
    pub declared_as: usize,
    pub lines: Vec<usize>,
}

impl Topology {
    /// Its lines among the declared propagators.
    pub fn declared_lines(&self) -> u32 {
        self.lines.iter().map(|line| 1 << line).sum()
    }

    /// Whether a sector lies within the top sectors.
    pub fn allows(&self, mask: u32) -> bool {
        self.top_sectors.iter().any(|top| mask & !top == 0)
    }

    /// Whether a cut or the user makes a sector zero, and all below it.
    pub fn excludes(&self, mask: u32) -> bool {
        self.cuts & !mask != 0 || self.zero_up_to.iter().any(|zero| mask & !zero == 0)
    }
}
