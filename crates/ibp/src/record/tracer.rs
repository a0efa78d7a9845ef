//! Arithmetic that writes itself down.

use c2z_field::Field;
use c2z_prime::PrimeField;
use c2z_rational::{Rational, reduce};
use rustc_hash::FxHashMap;

use crate::scalars::{Arithmetic, Point};
use crate::solve::{Builder, Value};
use crate::tuning::SHARED_PRODUCTS;

/// A recorded value, with its image at a random point modulo a prime of 62 bits. With so large a prime, an
/// image of zero means that the value is zero everywhere, and it is left out of the record.
#[derive(Clone, Copy, Debug)]
pub(super) struct Traced {
    pub value: Value,
    image: u64,
    /// The value if it is known to be an integer other than zero, and zero otherwise.
    integer: i32,
}

impl Traced {
    pub const ZERO: Self = Self { value: Value::ZERO, image: 0, integer: 0 };
    pub const ONE: Self = Self { value: Value::ONE, image: 1, integer: 1 };

    pub fn is_zero(self) -> bool {
        self.image == 0
    }

    pub fn is_integer(self) -> bool {
        self.integer != 0
    }
}

pub(super) struct Tracer {
    pub builder: Builder,
    /// Whether systems are solved as for a checkpoint of format 1.
    pub as_first_format: bool,
    field: PrimeField,
    symbols: Vec<Traced>,
    integers: FxHashMap<i64, Value>,
    /// The coefficients of the identities repeat, so their arithmetic is recorded once.
    shared: FxHashMap<[Value; 3], Traced>,
    inverses: FxHashMap<Value, Traced>,
}

impl Tracer {
    /// The symbols without a value are the inputs of the program. Those at the positions `last` come last.
    pub fn new(values: &[Option<Rational>], last: &[usize], point: &Point<PrimeField>) -> Option<Self> {
        let mut tracer = Self {
            builder: Builder::new(values.iter().filter(|value| value.is_none()).count()),
            as_first_format: false,
            field: point.field,
            symbols: Vec::new(),
            integers: FxHashMap::default(),
            shared: FxHashMap::default(),
            inverses: FxHashMap::default(),
        };
        let others =
            (0..values.len()).filter(|position| values[*position].is_none() && !last.contains(position));
        let inputs: Vec<_> = others.chain(last.iter().copied()).collect();
        for (position, (value, &image)) in values.iter().zip(&point.values).enumerate() {
            let symbol = match value {
                Some(number) => tracer.rational(number)?,
                None => Traced {
                    value: tracer.builder.input(inputs.iter().position(|&input| input == position)?),
                    image,
                    integer: 0,
                },
            };
            tracer.symbols.push(symbol);
        }
        Some(tracer)
    }

    pub fn neg(&self, a: Traced) -> Traced {
        Traced { value: -a.value, image: self.field.neg(&a.image), integer: -a.integer }
    }

    pub fn mul(&mut self, a: Traced, b: Traced) -> Traced {
        self.add_product(Traced::ZERO, a, b)
    }

    /// `c + a·b`.
    #[inline]
    pub fn add_product(&mut self, c: Traced, a: Traced, b: Traced) -> Traced {
        if a.is_integer() && b.is_integer() && (c.is_integer() || c.is_zero()) {
            return self.integer(i64::from(c.integer) + i64::from(a.integer) * i64::from(b.integer));
        }
        match self.field.add(&c.image, &self.field.mul(&a.image, &b.image)) {
            0 => Traced::ZERO,
            image => Traced { value: self.builder.mul_add(c.value, a.value, b.value), image, integer: 0 },
        }
    }
}

impl Arithmetic for Tracer {
    type Value = Traced;

    fn integer(&mut self, n: i64) -> Traced {
        let value = *self.integers.entry(n).or_insert_with(|| self.builder.integer(n));
        Traced {
            value,
            image: self.field.integer(n),
            integer: if n.unsigned_abs() >> 30 == 0 { n as i32 } else { 0 },
        }
    }

    fn rational(&mut self, number: &Rational) -> Option<Traced> {
        if let Ok(n) = i64::try_from(number) {
            return Some(self.integer(n));
        }
        Some(Traced { value: self.builder.constant(number), image: reduce(number, &self.field)?, integer: 0 })
    }

    fn symbol(&self, index: usize) -> Traced {
        self.symbols[index]
    }

    fn is_zero(&self, a: &Traced) -> bool {
        a.is_zero()
    }

    fn mul_add(&mut self, c: &Traced, a: &Traced, b: &Traced) -> Traced {
        if a.is_integer() && b.is_integer() && (c.is_integer() || c.is_zero()) {
            return self.add_product(*c, *a, *b);
        }
        if self.shared.len() >= SHARED_PRODUCTS && !self.as_first_format {
            self.shared.clear();
        }
        let operands = [c.value, a.value, b.value];
        self.shared.get(&operands).copied().unwrap_or_else(|| {
            let result = self.add_product(*c, *a, *b);
            self.shared.insert(operands, result);
            result
        })
    }

    fn accumulate(&mut self, c: &Traced, a: &Traced, b: &Traced) -> Traced {
        self.add_product(*c, *a, *b)
    }

    fn invert(&mut self, a: &Traced) -> Option<Traced> {
        if a.is_integer() {
            return self.rational(&Rational::from_signeds(1, a.integer));
        }
        if let Some(inverse) = self.inverses.get(&a.value) {
            return Some(*inverse);
        }
        let inverse =
            Traced { image: self.field.inv(&a.image)?, value: self.builder.invert(a.value), integer: 0 };
        self.inverses.extend([(a.value, inverse), (-a.value, self.neg(inverse))]);
        Some(inverse)
    }
}
