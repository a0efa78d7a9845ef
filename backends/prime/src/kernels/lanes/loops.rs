//! The loops over lanes, written once for every set of instructions.

/// Defines the loops in a module that has `Vector`, `Sum`, `load`, `store`, `splat`, `distance`, `times`,
/// `plus`, `reduce` and `prefetch`.
///
/// A `Sum` has 64 bits for each lane and stays below p·2³², which is what Montgomery reduces.
macro_rules! lane_loops {
    ($(#[$feature:meta])?) => {
        use $crate::kernels::lanes::{Band, Code, LaneField, Lanes};

        /// The slots of a large program are beyond the cache, but its code tells early which are next.
        const LOOK_AHEAD: usize = 24;
        /// So many bytes of slots stay in the second cache of most processors.
        const CACHED_BYTES: usize = 1 << 20;

        $(#[$feature])?
        #[inline]
        fn mul(field: &LaneField, a: Vector, b: Vector) -> Vector {
            reduce(field, times(a, b))
        }

        /// `a` to the power p − 2. The products do not wait for one another, only for the squares.
        $(#[$feature])?
        fn invert(field: &LaneField, a: Vector) -> Vector {
            let (mut power, mut square, mut bits) = (a, a, (field.modulus - 2) >> 1);
            while bits != 0 {
                square = mul(field, square, square);
                if bits & 1 == 1 {
                    power = mul(field, power, square);
                }
                bits >>= 1;
            }
            power
        }

        /// Montgomery's trick: one inversion serves all. A zero counts as 1, so that it spoils no other vector.
        $(#[$feature])?
        fn invert_all<const N: usize>(field: &LaneField, values: &mut [Lanes; N], spoiled: &mut [u16; N]) {
            for (value, spoiled) in values.iter_mut().zip(spoiled) {
                *spoiled |= value.zeros();
                value.0 = value.0.map(|lane| lane.max(1));
            }
            let mut products = [load(&values[0]); N];
            for at in 1..N {
                products[at] = mul(field, products[at - 1], load(&values[at]));
            }
            let mut inverse = invert(field, products[N - 1]);
            for at in (1..N).rev() {
                let value = load(&values[at]);
                values[at] = store(mul(field, inverse, products[at - 1]));
                inverse = mul(field, inverse, value);
            }
            values[0] = store(inverse);
        }

        $(#[$feature])?
        pub(in $crate::kernels::lanes) fn run<const N: usize>(
            field: &LaneField,
            code: &Code,
            slots: &mut [[Lanes; N]],
        ) -> [u16; N] {
            let field = &{ *field };
            let (zero, is_large) = (times(splat(0), splat(0)), size_of_val(slots) > CACHED_BYTES);
            let (mut sums, mut stored, mut spoiled) = ([zero; N], 0, [0; N]);
            for (index, term) in code.terms.iter().enumerate() {
                if is_large && let Some(later) = code.terms.get(index + LOOK_AHEAD) {
                    let [left, right] = later.slots();
                    for at in 0..N {
                        prefetch(slots.as_flattened(), left * N + at);
                        prefetch(slots.as_flattened(), right * N + at);
                    }
                }
                let [left, right] = term.slots();
                let (left, right) = (&slots[left], &slots[right]);
                let origin = splat(field.modulus * u32::from(term.is_negative()));
                for at in 0..N {
                    sums[at] = plus(field, sums[at], times(load(&left[at]), distance(load(&right[at]), origin)));
                }
                if term.is_last() {
                    let target = code.stores[stored];
                    let values = &mut slots[target.slot()];
                    for at in 0..N {
                        values[at] = store(reduce(field, sums[at]));
                    }
                    if target.inverts() {
                        invert_all(field, values, &mut spoiled);
                    }
                    (sums, stored) = ([zero; N], stored + 1);
                }
            }
            spoiled
        }

        $(#[$feature])?
        pub(in $crate::kernels::lanes) fn combine(
            field: &LaneField,
            entries: &[(u32, u32)],
            table: &[Lanes],
            scale: u32,
        ) -> Lanes {
            let mut sum = times(splat(0), splat(0));
            for &(place, weight) in entries {
                sum = plus(field, sum, times(load(&table[place as usize]), splat(weight)));
            }
            store(mul(field, reduce(field, sum), splat(scale)))
        }

        $(#[$feature])?
        pub(in $crate::kernels::lanes) fn product(
            field: &LaneField,
            first: &Lanes,
            table: &[Lanes],
            factors: &[u32],
        ) -> Lanes {
            let mut product = load(first);
            let (pairs, rest) = factors.as_chunks();
            for &[a, b] in pairs {
                product = mul(field, product, mul(field, load(&table[a as usize]), load(&table[b as usize])));
            }
            if let [a] = *rest {
                product = mul(field, product, load(&table[a as usize]));
            }
            store(product)
        }

        $(#[$feature])?
        pub(in $crate::kernels::lanes) fn apply(
            field: &LaneField,
            matrix: &[Band],
            input: &[Lanes],
            output: &mut [Lanes],
        ) {
            for (row, output) in matrix.iter().zip(output) {
                let mut sum = times(splat(0), splat(0));
                for (weight, value) in row.weights.iter().zip(input.get(row.start..).unwrap_or_default()) {
                    sum = plus(field, sum, times(load(value), splat(*weight)));
                }
                *output = store(reduce(field, sum));
            }
        }

        $(#[$feature])?
        pub(in $crate::kernels::lanes) fn dot(field: &LaneField, left: &[Lanes], right: &[Lanes]) -> Lanes {
            let mut sum = times(splat(0), splat(0));
            for (a, b) in left.iter().zip(right) {
                sum = plus(field, sum, times(load(a), load(b)));
            }
            store(reduce(field, sum))
        }

        $(#[$feature])?
        pub(in $crate::kernels::lanes) fn mix(
            field: &LaneField,
            target: &mut [Lanes],
            a: &Lanes,
            source: &[Lanes],
            b: &Lanes,
            shift: usize,
        ) {
            let (a, b) = (load(a), load(b));
            for (index, target) in target.iter_mut().enumerate() {
                let mut sum = times(load(target), a);
                if let Some(source) = source.get(index.wrapping_sub(shift)) {
                    sum = plus(field, sum, times(load(source), b));
                }
                *target = store(reduce(field, sum));
            }
        }
    };
}
