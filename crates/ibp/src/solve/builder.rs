//! Recording arithmetic, and compiling the record to a [`Program`].

use c2z_algebra::{Error, Result};
use c2z_prime::lanes::{Code, Store, Term};
use c2z_rational::Rational;
use rustc_hash::FxHashMap;

use super::Program;

/// A recorded value: the number of a node, and a sign in the lowest bit. So `-value` records nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(u32);

impl Value {
    /// The constant 0.
    pub const ZERO: Self = Self(0);
    /// The constant 1.
    pub const ONE: Self = Self(2);
    /// In the place of a factor, these mark the nodes that are no sums.
    const LEAF: Self = Self(u32::MAX);
    const INVERSE: Self = Self(u32::MAX - 1);

    fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }

    fn is_unit(self) -> bool {
        self.node() == Self::ONE.node()
    }

    fn negated_if(self, negative: bool) -> Self {
        if self == Self::ZERO { self } else { Self(self.0 ^ u32::from(negative)) }
    }
}

impl std::ops::Neg for Value {
    type Output = Self;

    fn neg(self) -> Self {
        self.negated_if(true)
    }
}

/// `addend + left·right`, unless `right` marks an input or constant, or the inverse of `addend`.
#[derive(Clone, Copy, Debug)]
struct Node {
    addend: Value,
    left: Value,
    right: Value,
}

const MAX_NODES: usize = (1 << 31) - 2;

/// Records arithmetic, at twelve bytes an operation. Operations with 0 and ±1 are left out.
#[derive(Clone, Debug)]
pub struct Builder {
    nodes: Vec<Node>,
    inputs: usize,
    constants: FxHashMap<Rational, Value>,
    vanishing: Vec<Value>,
    overflowed: bool,
}

impl Builder {
    /// An empty record of a function of so many inputs.
    pub fn new(inputs: usize) -> Self {
        let nodes = vec![Node { addend: Value::ZERO, left: Value::ZERO, right: Value::LEAF }; 2 + inputs];
        let constants = [(0.into(), Value::ZERO), (1.into(), Value::ONE)].into_iter().collect();
        Self { nodes, inputs, constants, vanishing: Vec::new(), overflowed: false }
    }

    /// The input with this number.
    pub fn input(&self, index: usize) -> Value {
        assert!(index < self.inputs, "there is no input {index}");
        Value((2 + index as u32) << 1)
    }

    /// An exact constant. Equal constants share one value.
    pub fn constant(&mut self, number: &Rational) -> Value {
        if *number < 0u32 {
            return -self.constant(&-number);
        }
        if let Some(value) = self.constants.get(number) {
            return *value;
        }
        let value = self.push(Value::ZERO, Value::ZERO, Value::LEAF);
        self.constants.insert(number.clone(), value);
        value
    }

    /// An integer constant.
    pub fn integer(&mut self, n: i64) -> Value {
        self.constant(&n.into())
    }

    /// `a + b`.
    pub fn add(&mut self, a: Value, b: Value) -> Value {
        self.mul_add(a, b, Value::ONE)
    }

    /// `a·b`.
    pub fn mul(&mut self, a: Value, b: Value) -> Value {
        self.mul_add(Value::ZERO, a, b)
    }

    /// `c − a·b`.
    #[inline]
    pub fn mul_sub(&mut self, c: Value, a: Value, b: Value) -> Value {
        self.mul_add(c, -a, b)
    }

    /// `c + a·b`. A chain of these through `c` becomes one sum, with one reduction modulo the prime.
    #[inline]
    pub fn mul_add(&mut self, c: Value, a: Value, b: Value) -> Value {
        let (a, b) = if a.is_unit() { (b, a) } else { (a, b) };
        if a == Value::ZERO || b == Value::ZERO {
            c
        } else if c == Value::ZERO && b.is_unit() {
            a.negated_if(b.is_negative())
        } else {
            self.push(c, a, b)
        }
    }

    /// `1/a`. A point at which `a` vanishes is spoiled.
    pub fn invert(&mut self, a: Value) -> Value {
        if a.is_unit() { a } else { self.push(a, Value::ZERO, Value::INVERSE) }
    }

    /// Notes that the record is right only if `a` is zero at every point.
    pub fn require_zero(&mut self, a: Value) {
        if a != Value::ZERO {
            self.vanishing.push(a);
        }
    }

    #[inline]
    fn push(&mut self, addend: Value, left: Value, right: Value) -> Value {
        if self.nodes.len() == MAX_NODES {
            self.overflowed = true;
            return Value::ONE;
        }
        self.nodes.push(Node { addend, left, right });
        Value((self.nodes.len() as u32 - 1) << 1)
    }

    /// Compiles what `outputs` and the vanishing values need, and drops the rest.
    pub fn finish(self, outputs: &[Value]) -> Result<Program> {
        if self.overflowed {
            return Err(Error::Limit("the elimination takes more than 2^31 operations".to_owned()));
        }
        let uses = self.uses(outputs);
        let mut slots = Slots { of_node: vec![UNPLACED; self.nodes.len()], free: Vec::new(), count: 0 };
        (0..self.inputs).for_each(|index| _ = slots.place(self.input(index)));
        let needed = |value: &Value| value.node() < 2 || uses[value.node()] != NodeUse::Dead;
        let mut constants: Vec<_> = self.constants.iter().filter(|(_, value)| needed(value)).collect();
        constants.sort_unstable_by_key(|(_, value)| value.0);
        constants.iter().for_each(|(_, value)| _ = slots.place(**value));
        let outputs = outputs.iter().map(|value| (slots.place(*value), value.is_negative())).collect();
        let vanishing = self.vanishing.iter().map(|value| slots.place(*value)).collect();
        let code = self.emit(&uses, &mut slots);
        let constants = constants.into_iter().map(|(number, _)| number.clone()).collect();
        Ok(Program { code, inputs: self.inputs, constants, slots: slots.count as usize, outputs, vanishing })
    }

    fn uses(&self, outputs: &[Value]) -> Vec<NodeUse> {
        let mut uses = vec![NodeUse::Dead; self.nodes.len()];
        outputs.iter().chain(&self.vanishing).for_each(|value| uses[value.node()] = NodeUse::Stored);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if uses[index] == NodeUse::Dead {
                continue;
            }
            if node.right == Value::LEAF || node.right == Value::INVERSE {
                uses[index] = NodeUse::Stored;
            } else {
                uses[node.right.node()] = NodeUse::Stored;
                uses[node.left.node()].note_use(node.right.is_unit());
            }
            uses[node.addend.node()].note_use(true);
        }
        uses
    }

    /// Writes the sums from last to first, so a slot is taken at its last use and freed where it is written.
    fn emit(&self, uses: &[NodeUse], slots: &mut Slots) -> Code {
        // Each node that is used gives one term, and each sum one more. Growing by doubling would take gigabytes more.
        let count = |kind: NodeUse| uses.iter().filter(|&&node| node == kind).count();
        let (sums, summands) = (count(NodeUse::Stored), count(NodeUse::Summand));
        let mut code =
            Code { terms: Vec::with_capacity(2 * sums + summands), stores: Vec::with_capacity(sums) };
        let mut products = Vec::new();
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if uses[index] != NodeUse::Stored || node.right == Value::LEAF {
                continue;
            }
            code.stores.push(Store::new(slots.of_node[index], node.right == Value::INVERSE));
            slots.free.push(slots.of_node[index]);
            products.push((node.addend, Value::ONE));
            if node.right != Value::INVERSE {
                products.push((node.left, node.right));
            }
            let mut last = true;
            while let Some((a, b)) = products.pop() {
                let negative = a.is_negative() != b.is_negative();
                if uses[a.node()] == NodeUse::Summand {
                    let inner = self.nodes[a.node()];
                    products.push((inner.addend.negated_if(negative), Value::ONE));
                    products.push((inner.left.negated_if(negative), inner.right));
                } else if a != Value::ZERO || (last && products.is_empty()) {
                    code.terms.push(Term::new(slots.place(a), slots.place(b), negative, last));
                    last = false;
                }
            }
        }
        code.terms.reverse();
        code.stores.reverse();
        code
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum NodeUse {
    Dead,
    /// Added to one other sum and used nowhere else, so it becomes a part of that sum.
    Summand,
    Stored,
}

impl NodeUse {
    fn note_use(&mut self, as_summand: bool) {
        *self = if as_summand && *self == Self::Dead { Self::Summand } else { Self::Stored };
    }
}

const UNPLACED: u32 = u32::MAX;

struct Slots {
    of_node: Vec<u32>,
    free: Vec<u32>,
    count: u32,
}

impl Slots {
    fn place(&mut self, value: Value) -> u32 {
        let slot = &mut self.of_node[value.node()];
        if *slot == UNPLACED {
            *slot = self.free.pop().unwrap_or(self.count);
            self.count = self.count.max(*slot + 1);
        }
        *slot
    }
}
