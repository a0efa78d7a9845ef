//! Lanes in one 512-bit register or two of 256 bits.
//!
//! The multiplier takes the even lanes of a register, so a `Sum` keeps even and odd lanes apart.

macro_rules! x86_lanes {
    ($module:ident, $feature:literal, [$register:ty; $count:literal], $($name:ident = $intrinsic:ident),+) => {
        pub(super) mod $module {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch, $($intrinsic as $name),+};
            use std::mem::transmute;

            type Vector = [$register; $count];
            type Sum = [[$register; 2]; $count];

            #[inline]
            fn load(lanes: &Lanes) -> Vector {
                // SAFETY: both are 64 bytes of plain integers.
                unsafe { transmute::<Lanes, Vector>(*lanes) }
            }

            #[inline]
            fn store(a: Vector) -> Lanes {
                // SAFETY: both are 64 bytes of plain integers.
                unsafe { transmute::<Vector, Lanes>(a) }
            }

            #[target_feature(enable = $feature)]
            #[inline]
            fn splat(a: u32) -> Vector {
                [set32(a as i32); $count]
            }

            #[target_feature(enable = $feature)]
            #[inline]
            fn distance(mut a: Vector, b: Vector) -> Vector {
                for i in 0..$count {
                    a[i] = abs32(sub32(a[i], b[i]));
                }
                a
            }

            #[target_feature(enable = $feature)]
            #[inline]
            fn times(a: Vector, b: Vector) -> Sum {
                let mut product = [[set32(0); 2]; $count];
                for i in 0..$count {
                    product[i] = [mul32(a[i], b[i]), mul32(shift64::<32>(a[i]), shift64::<32>(b[i]))];
                }
                product
            }

            #[target_feature(enable = $feature)]
            #[inline]
            fn plus(field: &LaneField, mut a: Sum, b: Sum) -> Sum {
                let bound = set64(i64::from(field.modulus) << 32);
                for i in 0..$count {
                    let (even, odd) = (add64(a[i][0], b[i][0]), add64(a[i][1], b[i][1]));
                    a[i] = [min32(even, sub32(even, bound)), min32(odd, sub32(odd, bound))];
                }
                a
            }

            #[target_feature(enable = $feature)]
            #[inline]
            fn reduce(field: &LaneField, sum: Sum) -> Vector {
                let (modulus, inverse) = (set32(field.modulus as i32), set32(field.inverse as i32));
                let mut result = splat(0);
                for i in 0..$count {
                    // Each difference has a zero low half.
                    let even = sub32(sum[i][0], mul32(mul32(sum[i][0], inverse), modulus));
                    let odd = sub32(sum[i][1], mul32(mul32(sum[i][1], inverse), modulus));
                    let high = or(shift64::<32>(even), odd);
                    result[i] = min32(high, add32(high, modulus));
                }
                result
            }

            #[inline]
            fn prefetch(slots: &[Lanes], slot: usize) {
                // SAFETY: a prefetch is a hint that cannot fault, and every x86-64 processor has it.
                unsafe { _mm_prefetch::<_MM_HINT_T0>(slots.as_ptr().wrapping_add(slot).cast()) }
            }

            lane_loops!(#[target_feature(enable = $feature)]);
        }
    };
}

x86_lanes! {
    avx512, "avx512f", [std::arch::x86_64::__m512i; 1],
    set32 = _mm512_set1_epi32, add32 = _mm512_add_epi32, sub32 = _mm512_sub_epi32, abs32 = _mm512_abs_epi32,
    min32 = _mm512_min_epu32, mul32 = _mm512_mul_epu32, or = _mm512_or_si512,
    set64 = _mm512_set1_epi64, add64 = _mm512_add_epi64, shift64 = _mm512_srli_epi64
}

x86_lanes! {
    avx2, "avx2", [std::arch::x86_64::__m256i; 2],
    set32 = _mm256_set1_epi32, add32 = _mm256_add_epi32, sub32 = _mm256_sub_epi32, abs32 = _mm256_abs_epi32,
    min32 = _mm256_min_epu32, mul32 = _mm256_mul_epu32, or = _mm256_or_si256,
    set64 = _mm256_set1_epi64x, add64 = _mm256_add_epi64, shift64 = _mm256_srli_epi64
}
