//! Systems of any size.

use c2z_field::Random;

#[derive(Debug)]
pub struct System {
    pub name: String,
    pub variables: usize,
    pub polynomials: Vec<String>,
}

pub fn joined(parts: impl Iterator<Item = String>, between: &str) -> String {
    parts.collect::<Vec<_>>().join(between)
}

impl System {
    pub fn cyclic(n: usize) -> Self {
        let product =
            |start: usize, length: usize| joined((start..start + length).map(|i| format!("x{}", i % n)), "*");
        let sums = (1..n).map(|length| joined((0..n).map(|start| product(start, length)), "+"));
        Self {
            name: format!("cyclic-{n}"),
            variables: n,
            polynomials: sums.chain([product(0, n) + "-1"]).collect(),
        }
    }

    /// In n + 1 variables. msolve wants each monomial once.
    pub fn katsura(n: usize) -> Self {
        let quadric = |m: usize| {
            let mut counts = std::collections::BTreeMap::new();
            let pairs = (-(n as isize)..=n as isize).map(|i| (i.unsigned_abs(), i.abs_diff(m as isize)));
            pairs
                .filter(|pair| pair.1 <= n)
                .for_each(|(i, j)| *counts.entry((i.min(j), i.max(j))).or_insert(0) += 1);
            let term = |((i, j), count)| {
                if i == j { format!("{count}*x{i}^2") } else { format!("{count}*x{i}*x{j}") }
            };
            format!("{}-x{m}", joined(counts.into_iter().map(term), "+"))
        };
        let linear = format!("x0+{}-1", joined((1..=n).map(|i| format!("2*x{i}")), "+"));
        Self {
            name: format!("Katsura-{n}"),
            variables: n + 1,
            polynomials: (0..n).map(quadric).chain([linear]).collect(),
        }
    }

    /// Morgan's model of an economy.
    pub fn eco(n: usize) -> Self {
        let last = n - 1;
        let row = |k: usize| {
            let products: String = (k + 1..last).map(|i| format!("+x{}*x{i}", i - k - 1)).collect();
            format!("(x{k}{products})*x{last}-{}", k + 1)
        };
        let sum = joined((0..last).map(|i| format!("x{i}")), "+") + "+1";
        Self {
            name: format!("eco-{n}"),
            variables: n,
            polynomials: (0..last).map(row).chain([sum]).collect(),
        }
    }

    /// Noonburg's neural network.
    pub fn noon(n: usize) -> Self {
        let squares = |left_out| joined((0..n).filter(|&i| i != left_out).map(|i| format!("x{i}^2")), "+");
        let polynomials = (0..n).map(|i| format!("10*x{i}*({})-11*x{i}+10", squares(i))).collect();
        Self { name: format!("noon-{n}"), variables: n, polynomials }
    }

    /// 2n dense forms of degree 2 in n variables, with seeded coefficients below `p`.
    pub fn quadrics(n: usize, p: u64) -> Self {
        let mut random = Random::new(n as u64);
        let monomials = || (0..n).flat_map(|i| (i..n).map(move |j| (i, j)));
        let quadric = |_| joined(monomials().map(|(i, j)| format!("{}*x{i}*x{j}", random.below(p))), "+");
        Self {
            name: format!("{} in {n}", 2 * n),
            variables: n,
            polynomials: (0..2 * n).map(quadric).collect(),
        }
    }

    fn names(&self) -> String {
        joined((0..self.variables).map(|i| format!("x{i}")), ",")
    }

    pub fn for_msolve(&self, p: u64) -> String {
        format!("{}\n{p}\n{}\n", self.names(), self.polynomials.join(",\n"))
    }

    pub fn for_singular(&self, p: u64) -> String {
        format!("ring r = {p}, ({}), dp;\nideal input = {};\n", self.names(), self.polynomials.join(",\n"))
    }
}
