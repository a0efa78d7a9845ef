//! Finds, in a long list of bit masks, those that lie within a given one.

/// Bit `i` of entry `[place][digit]` says that mask `i` of 64 lies within that hexadecimal digit at that place.
type Block = [[u64; 16]; 16];

#[derive(Clone, Debug, Default)]
pub(super) struct Masks {
    masks: Vec<u64>,
    /// They cover the first masks.
    blocks: Vec<Block>,
}

impl Masks {
    pub fn push(&mut self, mask: u64) {
        self.masks.push(mask);
        if let Some(masks) = self.masks[64 * self.blocks.len()..].first_chunk::<64>() {
            self.blocks.push(std::array::from_fn(|place| {
                let mut within = [0; 16];
                masks
                    .iter()
                    .enumerate()
                    .for_each(|(index, mask)| within[(mask >> (4 * place) & 15) as usize] |= 1 << index);
                for bit in [1, 2, 4, 8] {
                    (0..16)
                        .filter(|digit| digit & bit != 0)
                        .for_each(|digit| within[digit] |= within[digit ^ bit]);
                }
                within
            }));
        }
    }

    /// Keeps the masks at these rising positions.
    pub fn keep(&mut self, positions: &[u32]) {
        let unmoved = positions.iter().zip(0..).take_while(|&(&position, own)| position == own).count();
        self.blocks.truncate(unmoved / 64);
        self.masks = positions.iter().map(|&position| self.masks[position as usize]).collect();
    }

    /// The first position that is accepted, among those whose mask has no bit outside `bound`.
    #[inline]
    pub fn find_within(&self, bound: u64, mut accept: impl FnMut(usize) -> bool) -> Option<usize> {
        for (block, first) in self.blocks.iter().zip((0..).step_by(64)) {
            let mut found = (0..16)
                .fold(u64::MAX, |found, place| found & block[place][(bound >> (4 * place) & 15) as usize]);
            while found != 0 {
                let position = first + found.trailing_zeros() as usize;
                if accept(position) {
                    return Some(position);
                }
                found &= found - 1;
            }
        }
        (64 * self.blocks.len()..self.masks.len())
            .find(|&position| self.masks[position] & !bound == 0 && accept(position))
    }
}

#[cfg(test)]
mod tests {
    use c2z_field::Random;

    use super::*;

    #[test]
    fn finds_what_a_plain_search_finds() {
        let (mut random, mut masks) = (Random::new(2), Masks::default());
        for round in 0..600 {
            masks.push(random.word() & random.word() & random.word());
            if round % 97 == 96 {
                masks.keep(
                    &(0..masks.masks.len() as u32).filter(|_| random.below(40) != 0).collect::<Vec<_>>(),
                );
            }
            let bound = random.word() | random.word();
            let expected = (0..masks.masks.len()).find(|&at| masks.masks[at] & !bound == 0 && at % 3 != 0);
            assert_eq!(masks.find_within(bound, |at| at % 3 != 0), expected);
        }
    }
}
