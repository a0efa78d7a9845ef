//! A ring's order as keys: a few words for each term, such that the larger term has the smaller words.

use std::ops::Range;

use c2z_algebra::{Position, TermOrder, Tiebreak};

use super::{Packing, Tag, TermList};

/// Weights up to this size, with exponents of 31 bits, keep a weighted degree within a word.
const HEAVIEST_SUM: i64 = 1 << 31;

/// The key of each of `terms` in `order`, which is on the first `variables`. `None` for an order of the caller's own.
pub(super) fn keys(
    order: &TermOrder,
    variables: usize,
    packing: Packing,
    terms: &TermList,
) -> Option<TermList> {
    let (tiebreaks, position) = (order.monomials.tiebreaks(0..variables)?, order.module.position()?);
    let is_light = |tiebreak: &Tiebreak| match tiebreak {
        Tiebreak::Weights(_, weights) => {
            weights.iter().map(|&weight| i64::from(weight).abs()).sum::<i64>() <= HEAVIEST_SUM
        }
        _ => true,
    };
    if !tiebreaks.iter().all(is_light) {
        return None;
    }
    let bits = packing.max_exponent().ilog2() as usize + 2;
    let words = |tiebreak: &Tiebreak| match tiebreak {
        Tiebreak::Weights(..) => 1,
        Tiebreak::Lex(range) | Tiebreak::RevLex(range) => (range.len() * bits).div_ceil(64),
    };
    // A first word tells the eliminated components from the others.
    let first = usize::from(position.eliminated > 0);
    let length = first + 1 + tiebreaks.iter().map(words).sum::<usize>();
    let (mut keys, mut key, mut powers) = (TermList::new(length), vec![0; length], Vec::new());
    for term in terms.iter() {
        powers.clear();
        powers.extend(packing.powers(term));
        let Position { decides_first, later_is_larger, eliminated } = position;
        let tag = u64::from(Tag::of(term).0);
        key[0] = u64::from(tag >= eliminated as u64);
        key[if decides_first { first } else { length - 1 }] = if later_is_larger { !tag } else { tag };
        let mut start = first + usize::from(decides_first);
        for tiebreak in &tiebreaks {
            write(tiebreak, &powers, bits, &mut key[start..][..words(tiebreak)]);
            start += words(tiebreak);
        }
        keys.push(&key);
    }
    Some(keys)
}

/// Writes the part of a key that one tiebreak decides. An exponent takes so many `bits`.
fn write(tiebreak: &Tiebreak, powers: &[(usize, u32)], bits: usize, words: &mut [u64]) {
    let within =
        |range: Range<usize>| powers.iter().copied().filter(move |(variable, _)| range.contains(variable));
    let mut fill = |empty: u64, fields: &mut dyn Iterator<Item = (usize, u32)>| {
        words.fill(empty);
        for (field, exponent) in fields {
            words[field * bits / 64] ^= u64::from(exponent) << (64 - bits - field * bits % 64);
        }
    };
    match tiebreak {
        Tiebreak::Weights(first, weights) => {
            let weighed = |(variable, exponent): (usize, u32)| {
                i64::from(weights[variable - first]) * i64::from(exponent)
            };
            words[0] = i64::MAX.abs_diff(within(*first..first + weights.len()).map(weighed).sum());
        }
        // The first variable decides, and a larger exponent makes a smaller key.
        Tiebreak::Lex(range) => fill(
            u64::MAX,
            &mut within(range.clone()).map(|(variable, exponent)| (variable - range.start, exponent)),
        ),
        // The last variable decides, and a smaller exponent makes a smaller key.
        Tiebreak::RevLex(range) => fill(
            0,
            &mut within(range.clone()).map(|(variable, exponent)| (range.end - 1 - variable, exponent)),
        ),
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use c2z_algebra::order::*;
    use c2z_algebra::{Component, Monomial};
    use c2z_field::Random;

    use super::*;

    #[test]
    fn keys_sort_as_the_orders_compare() {
        let monomial_orders: [Arc<dyn MonomialOrder>; 6] = [
            Arc::new(Lex),
            Arc::new(GradedLex),
            Arc::new(GrevLex),
            Arc::new(Weighted::new([3, 0, -1], Block::new(2, GrevLex, Lex))),
            Arc::new(Block::new(17, Weighted::new([2, 1], GrevLex), GradedLex)),
            Arc::new(MatrixOrder::new(vec![(0..20).collect()])),
        ];
        let module_orders: [Arc<dyn ModuleOrder>; 2] =
            [Arc::new(TermOverPosition::Ascending), Arc::new(PositionOverTerm::Descending)];
        let mut random = Random::new(0);
        for (monomials, largest) in
            monomial_orders.iter().flat_map(|order| [1, 7, 100, 1 << 30].map(|largest| (order, largest)))
        {
            let packing = Packing::new(20, largest).unwrap();
            let mut exponent = |_| (random.below(6) / 5 * random.below(largest + 1)) as u32;
            let places: Vec<_> = (0..30)
                .map(|at| (Monomial::new((0..20).map(&mut exponent)).unwrap(), Component(at % 3)))
                .collect();
            let mut terms = TermList::new(packing.words);
            places
                .iter()
                .for_each(|(monomial, component)| _ = terms.push(&packing.pack(monomial, Tag(component.0))));
            for module in &module_orders {
                let order = TermOrder { monomials: monomials.clone(), module: module.clone() };
                let keys = keys(&order, 20, packing, &terms).unwrap();
                for ((a, key_a), (b, key_b)) in places
                    .iter()
                    .zip(keys.iter())
                    .flat_map(|a| places.iter().zip(keys.iter()).map(move |b| (a, b)))
                {
                    assert_eq!(order.compare((&a.0, a.1), (&b.0, b.1)), key_b.cmp(key_a), "{order:?}");
                }
            }
        }
    }
}
