//! The product of dense matrices modulo a prime, in floating point.
//!
//! Residues lie around zero, so that hundreds of their products add up exactly in the 53 bits of an `f64`. The
//! processor multiplies and adds those faster than integers.

use super::Kernel;
use crate::PrimeField;

/// The rows of a [`Strip`].
pub(super) const STRIP_ROWS: usize = 24;

/// The columns that one pass updates.
pub(super) const GROUP: usize = 8;

/// A product has at most so many summands. With a factor of 15 bits and one of 30, their sum stays below 2⁵³.
pub(super) const MOST_SUMMANDS: usize = 192;

/// Below this modulus, the summands need not be split in two.
const SMALL_MODULUS: u64 = 1 << 23;

/// Adding this and taking it away again rounds to an integer.
const ROUNDING: f64 = (3u64 << 51) as f64;
const LIMB: f64 = 65536.0;

/// One column of some rows: three cache lines.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C, align(64))]
pub(super) struct Strip(pub [[f64; 8]; 3]);

impl Strip {
    pub fn rows(&self) -> &[f64] {
        self.0.as_flattened()
    }

    pub fn rows_mut(&mut self) -> &mut [f64] {
        self.0.as_flattened_mut()
    }

    pub fn is_zero(&self) -> bool {
        self.rows().iter().fold(true, |all, &entry| all & (entry == 0.0))
    }
}

/// The left factor of a product, with one strip for each summand.
pub(super) struct Multipliers {
    /// For a large modulus, what is above the last 16 bits.
    high: Vec<Strip>,
    low: Vec<Strip>,
}

impl Multipliers {
    pub fn new(field: &PrimeField, mut low: Vec<Strip>) -> Self {
        assert!(low.len() <= MOST_SUMMANDS);
        let mut high = if field.modulus() < SMALL_MODULUS { Vec::new() } else { low.clone() };
        for (high, low) in high.iter_mut().zip(&mut low) {
            for (high, low) in high.rows_mut().iter_mut().zip(low.rows_mut()) {
                *high = *low / LIMB + ROUNDING - ROUNDING;
                *low -= *high * LIMB;
            }
        }
        Self { high, low }
    }

    pub fn is_zero(&self) -> bool {
        self.low.iter().chain(&self.high).all(Strip::is_zero)
    }
}

/// What is added to some strips: for each group of `columns`, `factors` has one line for each multiplier.
pub(super) struct Product<'a> {
    pub multipliers: &'a Multipliers,
    pub columns: &'a [[u32; GROUP]],
    pub factors: &'a [[f64; GROUP]],
}

/// Adds `product` to `sums`, and leaves them reduced.
pub(super) fn add_product(field: &PrimeField, sums: &mut [Strip], product: &Product<'_>) {
    let modulus = field.modulus() as f64;
    match field.kernel() {
        // SAFETY: a field holds only a kernel that this processor has.
        #[cfg(target_arch = "x86_64")]
        Kernel::Avx512 => unsafe { x86::with_avx512(modulus, sums, product) },
        // SAFETY: as above, and the guard has found the other feature.
        #[cfg(target_arch = "x86_64")]
        Kernel::Avx2 if is_x86_feature_detected!("fma") => unsafe { x86::with_avx2(modulus, sums, product) },
        _ => in_passes::<_, 8, 3, 1>(Portable, modulus, sums, product),
    }
}

/// So many numbers at once. A value of an implementing type shows that the processor has the instructions.
trait Reals<const WIDTH: usize>: Copy {
    type Lanes: Copy;

    fn load(self, line: &[f64; WIDTH]) -> Self::Lanes;
    fn store(self, lanes: Self::Lanes) -> [f64; WIDTH];
    fn splat(self, value: f64) -> Self::Lanes;
    /// `a * b + c`.
    fn mul_add(self, a: Self::Lanes, b: Self::Lanes, c: Self::Lanes) -> Self::Lanes;

    /// An integer of the same residue that is about as near to zero as can be.
    #[inline(always)]
    fn reduce(self, a: Self::Lanes, modulus: f64, inverse: f64) -> Self::Lanes {
        let shifted = self.mul_add(a, self.splat(inverse), self.splat(ROUNDING));
        let quotient = self.mul_add(shifted, self.splat(1.0), self.splat(-ROUNDING));
        self.mul_add(quotient, self.splat(-modulus), a)
    }
}

/// Keeps a tile of so many `COLUMNS` in registers while it goes through the summands. The tile is so many `LINES` high,
/// each one vector, and takes a strip in several parts if that is less than all of it.
#[inline(always)]
#[allow(clippy::needless_range_loop)] // Fixed indices let the compiler keep the tile in registers.
fn in_passes<R: Reals<WIDTH>, const WIDTH: usize, const LINES: usize, const COLUMNS: usize>(
    r: R,
    modulus: f64,
    sums: &mut [Strip],
    product: &Product<'_>,
) {
    let (Multipliers { high, low }, inverse) = (product.multipliers, modulus.recip());
    for (columns, factors) in product.columns.iter().zip(product.factors.chunks_exact(low.len())) {
        for top in (0..STRIP_ROWS / WIDTH).step_by(LINES) {
            for first in (0..GROUP).step_by(COLUMNS) {
                let mut tile = [[r.splat(0.0); LINES]; COLUMNS];
                if !high.is_empty() {
                    accumulate(r, &mut tile, high, factors, (top, first));
                    for column in 0..COLUMNS {
                        for line in 0..LINES {
                            let reduced = r.reduce(tile[column][line], modulus, inverse);
                            tile[column][line] = r.mul_add(reduced, r.splat(LIMB), r.splat(0.0));
                        }
                    }
                }
                accumulate(r, &mut tile, low, factors, (top, first));
                for column in 0..COLUMNS {
                    let (sum, _) = sums[columns[first + column] as usize].rows_mut().as_chunks_mut();
                    for line in 0..LINES {
                        let whole = r.mul_add(r.load(&sum[top + line]), r.splat(1.0), tile[column][line]);
                        sum[top + line] = r.store(r.reduce(whole, modulus, inverse));
                    }
                }
            }
        }
    }
}

/// For the tile whose corner is at vector `top` of a strip and column `first` of a group.
#[inline(always)]
#[allow(clippy::needless_range_loop)] // As above.
fn accumulate<R: Reals<WIDTH>, const WIDTH: usize, const LINES: usize, const COLUMNS: usize>(
    r: R,
    tile: &mut [[R::Lanes; LINES]; COLUMNS],
    multipliers: &[Strip],
    factors: &[[f64; GROUP]],
    (top, first): (usize, usize),
) {
    for (strip, factors) in multipliers.iter().zip(factors) {
        let stored = &strip.rows().as_chunks().0[top..top + LINES];
        let mut lines = [r.splat(0.0); LINES];
        for line in 0..LINES {
            lines[line] = r.load(&stored[line]);
        }
        for column in 0..COLUMNS {
            let factor = r.splat(factors[(first + column) % GROUP]);
            for line in 0..LINES {
                tile[column][line] = r.mul_add(lines[line], factor, tile[column][line]);
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Portable;

impl Reals<8> for Portable {
    type Lanes = [f64; 8];

    #[inline(always)]
    fn load(self, line: &[f64; 8]) -> [f64; 8] {
        *line
    }

    #[inline(always)]
    fn store(self, lanes: [f64; 8]) -> [f64; 8] {
        lanes
    }

    #[inline(always)]
    fn splat(self, value: f64) -> [f64; 8] {
        [value; 8]
    }

    #[inline(always)]
    fn mul_add(self, a: [f64; 8], b: [f64; 8], c: [f64; 8]) -> [f64; 8] {
        std::array::from_fn(|lane| a[lane] * b[lane] + c[lane])
    }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Product, Reals, Strip, in_passes};
    use crate::kernels::vectors::intrinsics;

    #[derive(Clone, Copy)]
    struct Avx512;

    impl Reals<8> for Avx512 {
        type Lanes = __m512d;

        intrinsics! {
            fn load(line: &[f64; 8]) -> __m512d = transmute::<[f64; 8], __m512d>(*line);
            fn store(lanes: __m512d) -> [f64; 8] = transmute::<__m512d, [f64; 8]>(lanes);
            fn splat(value: f64) -> __m512d = _mm512_set1_pd(value);
            fn mul_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d = _mm512_fmadd_pd(a, b, c);
        }
    }

    #[target_feature(enable = "avx512f")]
    pub fn with_avx512(modulus: f64, sums: &mut [Strip], product: &Product<'_>) {
        in_passes::<_, 8, 3, 8>(Avx512, modulus, sums, product);
    }

    #[derive(Clone, Copy)]
    struct Avx2;

    impl Reals<4> for Avx2 {
        type Lanes = __m256d;

        intrinsics! {
            fn load(line: &[f64; 4]) -> __m256d = transmute::<[f64; 4], __m256d>(*line);
            fn store(lanes: __m256d) -> [f64; 4] = transmute::<__m256d, [f64; 4]>(lanes);
            fn splat(value: f64) -> __m256d = _mm256_set1_pd(value);
            fn mul_add(a: __m256d, b: __m256d, c: __m256d) -> __m256d = _mm256_fmadd_pd(a, b, c);
        }
    }

    /// Eight sums keep the processor busy. With twelve the compiler spills one, which halves the speed.
    #[target_feature(enable = "avx2,fma")]
    pub fn with_avx2(modulus: f64, sums: &mut [Strip], product: &Product<'_>) {
        in_passes::<_, 4, 2, 4>(Avx2, modulus, sums, product);
    }
}
