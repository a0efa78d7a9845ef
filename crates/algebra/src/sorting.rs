//! One stable sort for code that is generic over the field. The standard one is compiled anew for each type
//! and each closure, and takes longer to build than most algorithms here.

use std::cmp::Ordering;

/// The numbers below `count`, in rising order.
#[inline(never)]
pub fn sorted_positions(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<_> = (0..count).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

pub fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let mut sources = sorted_positions(items.len(), &|a, b| compare(&items[a], &items[b]));
    for start in 0..items.len() {
        // Each swap settles one place on the cycle through `start`, which then points to itself.
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);

            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

#[cfg(test)]
mod tests {
    use c2z_field::Random;

    #[test]
    fn agrees_with_the_standard_sort() {
        let mut random = Random::new(0);
        for length in 0..60 {
            let mut items: Vec<_> = (0..length).map(|position| (random.below(9), position)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            super::sort_by(&mut items, |a, b| a.0.cmp(&b.0));
            assert_eq!(items, expected);
        }
    }
}
