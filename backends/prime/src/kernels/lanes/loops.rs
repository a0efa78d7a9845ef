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

        $(#[$feature])?
        pub(in $crate::kernels::lanes) fn run(field: &LaneField, code: &Code, slots: &mut [Lanes]) -> u16 {
            let field = &{ *field };
            let zero = times(splat(0), splat(0));
            let (mut sum, mut sums, mut spoiled) = (zero, 0, 0);
            for (index, term) in code.terms.iter().enumerate() {
                if let Some(later) = code.terms.get(index + LOOK_AHEAD) {
                    let [left, right] = later.slots();
                    prefetch(slots, left);
                    prefetch(slots, right);
                }
                let [left, right] = term.slots();
                let origin = splat(field.modulus * u32::from(term.is_negative()));
                sum = plus(field, sum, times(load(&slots[left]), distance(load(&slots[right]), origin)));
                if term.is_last() {
                    let (target, mut value) = (code.stores[sums], reduce(field, sum));
                    if target.inverts() {
                        spoiled |= store(value).zeros();
                        value = invert(field, value);
                    }
                    slots[target.slot()] = store(value);
                    (sum, sums) = (zero, sums + 1);
                }
            }
            spoiled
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
