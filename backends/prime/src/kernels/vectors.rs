//! The few operations on vectors of 64-bit lanes that row reduction needs, for each instruction set.

/// Eight lanes in memory: one cache line.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Line(pub [u64; 8]);

/// A value of an implementing type shows that the processor has the instructions.
pub(super) trait Vectors: Copy {
    /// Eight lanes in registers.
    type Lanes: Copy;

    fn load(self, line: &Line) -> Self::Lanes;
    fn store(self, lanes: Self::Lanes) -> Line;
    fn splat(self, value: u64) -> Self::Lanes;
    fn add(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn sub(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    /// The product of the low halves.
    fn mul(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn high(self, a: Self::Lanes) -> Self::Lanes;
    /// Adds `bound` to the negative lanes. Lanes lie in `-bound..bound`.
    fn lift(self, a: Self::Lanes, bound: Self::Lanes) -> Self::Lanes;
    /// A bit for each lane that is not zero.
    fn nonzero(self, a: Self::Lanes) -> u32;
}

#[derive(Clone, Copy)]
pub(super) struct Portable;

impl Vectors for Portable {
    type Lanes = [u64; 8];

    #[inline(always)]
    fn load(self, line: &Line) -> [u64; 8] {
        line.0
    }

    #[inline(always)]
    fn store(self, lanes: [u64; 8]) -> Line {
        Line(lanes)
    }

    #[inline(always)]
    fn splat(self, value: u64) -> [u64; 8] {
        [value; 8]
    }

    #[inline(always)]
    fn add(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        std::array::from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn sub(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        std::array::from_fn(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(always)]
    fn mul(self, a: [u64; 8], b: [u64; 8]) -> [u64; 8] {
        std::array::from_fn(|i| u64::from(a[i] as u32) * u64::from(b[i] as u32))
    }

    #[inline(always)]
    fn high(self, a: [u64; 8]) -> [u64; 8] {
        std::array::from_fn(|i| a[i] >> 32)
    }

    #[inline(always)]
    fn lift(self, a: [u64; 8], bound: [u64; 8]) -> [u64; 8] {
        std::array::from_fn(|i| a[i].wrapping_add(bound[i] & (a[i] as i64 >> 63) as u64))
    }

    #[inline(always)]
    fn nonzero(self, a: [u64; 8]) -> u32 {
        (0..8).fold(0, |bits, i| bits | u32::from(a[i] != 0) << i)
    }
}

/// Defines methods, each as one expression of intrinsics.
#[cfg(target_arch = "x86_64")]
macro_rules! intrinsics {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)+) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` exists only where the processor has these instructions. They touch no
            // memory, and the transmuted types are 64 bytes of plain numbers each.
            unsafe { $body }
        }
    )+};
}

#[cfg(target_arch = "x86_64")]
pub(super) use intrinsics;
#[cfg(target_arch = "x86_64")]
pub(super) use x86::{Avx2, Avx512};

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::{Line, Vectors};

    #[derive(Clone, Copy)]
    pub struct Avx512(());

    impl Avx512 {
        #[target_feature(enable = "avx512f")]
        pub fn new() -> Self {
            Self(())
        }
    }

    impl Vectors for Avx512 {
        type Lanes = __m512i;

        intrinsics! {
            fn load(line: &Line) -> __m512i = transmute::<Line, __m512i>(*line);
            fn store(lanes: __m512i) -> Line = transmute::<__m512i, Line>(lanes);
            fn splat(value: u64) -> __m512i = _mm512_set1_epi64(value as i64);
            fn add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
            fn sub(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi64(a, b);
            fn mul(a: __m512i, b: __m512i) -> __m512i = _mm512_mul_epu32(a, b);
            fn high(a: __m512i) -> __m512i = _mm512_srli_epi64::<32>(a);
            fn lift(a: __m512i, bound: __m512i) -> __m512i = _mm512_min_epu64(a, _mm512_add_epi64(a, bound));
            fn nonzero(a: __m512i) -> u32 = u32::from(_mm512_test_epi64_mask(a, a));
        }
    }

    #[derive(Clone, Copy)]
    pub struct Avx2(());

    impl Avx2 {
        #[target_feature(enable = "avx2")]
        pub fn new() -> Self {
            Self(())
        }
    }

    type Halves = [__m256i; 2];

    #[inline]
    #[target_feature(enable = "avx2")]
    fn lift_half(a: __m256i, bound: __m256i) -> __m256i {
        _mm256_add_epi64(a, _mm256_and_si256(bound, _mm256_cmpgt_epi64(_mm256_setzero_si256(), a)))
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn nonzero_half(a: __m256i) -> u32 {
        _mm256_movemask_pd(_mm256_castsi256_pd(_mm256_cmpeq_epi64(a, _mm256_setzero_si256()))) as u32 ^ 15
    }

    impl Vectors for Avx2 {
        type Lanes = Halves;

        intrinsics! {
            fn load(line: &Line) -> Halves = transmute::<Line, Halves>(*line);
            fn store(lanes: Halves) -> Line = transmute::<Halves, Line>(lanes);
            fn splat(value: u64) -> Halves = [_mm256_set1_epi64x(value as i64); 2];
            fn add(a: Halves, b: Halves) -> Halves = [_mm256_add_epi64(a[0], b[0]), _mm256_add_epi64(a[1], b[1])];
            fn sub(a: Halves, b: Halves) -> Halves = [_mm256_sub_epi64(a[0], b[0]), _mm256_sub_epi64(a[1], b[1])];
            fn mul(a: Halves, b: Halves) -> Halves = [_mm256_mul_epu32(a[0], b[0]), _mm256_mul_epu32(a[1], b[1])];
            fn high(a: Halves) -> Halves = [_mm256_srli_epi64::<32>(a[0]), _mm256_srli_epi64::<32>(a[1])];
            fn lift(a: Halves, bound: Halves) -> Halves = [lift_half(a[0], bound[0]), lift_half(a[1], bound[1])];
            fn nonzero(a: Halves) -> u32 = nonzero_half(a[0]) | nonzero_half(a[1]) << 4;
        }
    }
}
