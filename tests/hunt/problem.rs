//! A problem as a value, which can be shrunk, and its text in Singular's language.

/// Singular's own prime fields end here.
const SINGULARS_LARGEST_PRIME: u64 = (1 << 31) - 1;

pub const VARIABLES: [&str; 5] = ["x", "y", "z", "u", "v"];

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub characteristic: u64,
    /// As in a ring's declaration, such as `(0,a)`.
    pub declaration: String,
    pub minimal_polynomial: Option<&'static str>,
    pub is_finite: bool,
    /// The coefficients to draw from.
    pub elements: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    /// The coefficient is their product. They stay text, so that no arithmetic of c2z's shapes the input.
    pub factors: Vec<String>,
    pub exponents: [u32; VARIABLES.len()],
    pub component: usize,
}

/// A sum of terms, in which like terms may repeat. A polynomial has component 0 alone.
pub type Vector = Vec<Term>;

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub field: Field,
    pub variables: usize,
    pub order: String,
    /// The ring is the quotient by these.
    pub relations: Vec<Vector>,
    /// The number of entries of a generator, or `None` for an ideal.
    pub rank: Option<usize>,
    pub generators: Vec<Vector>,
}

impl Term {
    pub fn times(&self, other: &Self) -> Self {
        Self {
            factors: [&self.factors[..], &other.factors].concat(),
            exponents: std::array::from_fn(|i| self.exponents[i] + other.exponents[i]),
            component: self.component + other.component,
        }
    }

    /// The monomial comes first, even if it is `x^0`: Singular's arithmetic on bare integers wraps.
    fn text(&self) -> String {
        let powers = VARIABLES.iter().zip(self.exponents).filter(|&(_, exponent)| exponent > 0);
        let mut parts: Vec<_> = powers
            .map(
                |(name, exponent)| {
                    if exponent == 1 { name.to_string() } else { format!("{name}^{exponent}") }
                },
            )
            .collect();
        let factors: Vec<_> = self.factors.iter().filter(|factor| *factor != "1").collect();
        if parts.is_empty() {
            parts.push(if factors.is_empty() { "1" } else { "x^0" }.to_owned());
        }
        parts.extend(factors.iter().map(|factor| format!("({factor})")));
        parts.join("*")
    }
}

/// One component of a vector.
pub fn entry(vector: &[Term], component: usize) -> String {
    let terms: Vec<_> = vector.iter().filter(|term| term.component == component).map(Term::text).collect();
    if terms.is_empty() { "0".to_owned() } else { terms.join("+") }
}

/// Singular has no empty list, and writes a lone zero for it.
pub fn list(items: impl IntoIterator<Item = String>) -> String {
    let items: Vec<_> = items.into_iter().collect();
    if items.is_empty() { "0".to_owned() } else { items.join(", ") }
}

/// Polynomials or vectors from c2z's JSON, as a list of vectors. A `null` is the zero vector.
pub fn vectors_of(json: &serde_json::Value) -> Vec<String> {
    let vector = |item: &serde_json::Value| match item {
        serde_json::Value::String(polynomial) => format!("[{polynomial}]"),
        serde_json::Value::Array(_) => item.to_string().replace('"', ""),
        _ => "[0]".to_owned(),
    };
    json.as_array().into_iter().flatten().map(vector).collect()
}

impl Problem {
    /// The number of entries of a generator, with a polynomial as a vector of one.
    pub fn rows(&self) -> usize {
        self.rank.unwrap_or(1)
    }

    /// Singular's type for a list of elements like the generators.
    pub fn kind(&self) -> &'static str {
        if self.rank.is_some() { "module" } else { "ideal" }
    }

    fn bracketed(&self, vector: &[Term]) -> String {
        format!("[{}]", list((0..self.rows()).map(|component| entry(vector, component))))
    }

    fn polynomial_ring(&self, field: &str, order: &str) -> String {
        let variables = VARIABLES[..self.variables].join(",");
        let minpoly = self.field.minimal_polynomial.map(|polynomial| format!(" minpoly = {polynomial};"));
        format!("ring r = {field},({variables}),{order};{}\n", minpoly.unwrap_or_default())
    }

    fn relations_text(&self) -> String {
        list(self.relations.iter().map(|relation| entry(relation, 0)))
    }

    /// The declarations before the generators.
    pub fn ring(&self) -> String {
        let ring = self.polynomial_ring(&self.field.declaration, &self.order);
        if self.relations.is_empty() {
            return ring;
        }
        format!("{ring}qring q = std(ideal({}));\n", self.relations_text())
    }

    /// The file that c2z reads.
    pub fn text(&self) -> String {
        let element =
            |vector: &Vector| if self.rank.is_some() { self.bracketed(vector) } else { entry(vector, 0) };
        format!("{}{} input = {};\n", self.ring(), self.kind(), list(self.generators.iter().map(element)))
    }

    /// The problem as `judge.sing` takes it: always a module, and with the relations as a plain ideal.
    pub fn for_the_judge(&self, order: &str) -> String {
        let field = match self.field.characteristic {
            prime if prime > SINGULARS_LARGEST_PRIME => format!("(integer,{prime})"),
            _ => self.field.declaration.clone(),
        };
        format!(
            "{}short = 0; rows = {}; ideal relations = idealBasis(ideal({})); module input = {};\n",
            self.polynomial_ring(&field, order),
            self.rows(),
            self.relations_text(),
            list(self.generators.iter().map(|vector| self.bracketed(vector))),
        )
    }
}
