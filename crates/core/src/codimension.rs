//! The codimension of a monomial ideal: the fewest variables of which each generator holds one.

use crate::tuning::COVER_NODES;

/// Whether monomials, each given by the variables in it, are seen to have codimension `codimension` or more, and are
/// not 1.
pub(crate) fn supports_reach_codimension(
    variables: usize,
    mut supports: Vec<Vec<usize>>,
    codimension: usize,
) -> bool {
    supports.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    supports.dedup();
    let proper = supports.first().is_none_or(|support| !support.is_empty());
    proper
        && codimension
            .checked_sub(1)
            .is_none_or(|size| !may_cover(&supports, &mut vec![false; variables], size, &mut { COVER_NODES }))
}

/// False if no `size` more variables, with the `chosen` ones, meet every support.
fn may_cover(supports: &[Vec<usize>], chosen: &mut [bool], size: usize, nodes: &mut usize) -> bool {
    let mut open =
        supports.iter().filter(|support| !support.iter().any(|&variable| chosen[variable])).peekable();
    let Some(&smallest) = open.peek() else { return true };
    // Disjoint supports need one variable each.
    let mut used = vec![false; chosen.len()];
    let disjoint = open.filter(|support| {
        let fresh = !support.iter().any(|&variable| used[variable]);
        support.iter().for_each(|&variable| used[variable] |= fresh);
        fresh
    });
    if disjoint.count() > size {
        return false;
    }
    smallest.iter().any(|&variable| {
        let Some(left) = nodes.checked_sub(1) else { return true };
        (*nodes, chosen[variable]) = (left, true);
        let found = may_cover(supports, chosen, size - 1, nodes);
        chosen[variable] = false;
        found
    })
}
