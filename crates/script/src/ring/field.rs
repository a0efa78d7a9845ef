//! Fields as Singular, Macaulay2 and `--field` spell them, and the step from there to a type.

use std::sync::Arc;

use c2z_algebra::order::{Lex, TermOverPosition};
use c2z_algebra::{Algebra, Component, Error, Field, Monomial, Result, Term, TermOrder};
use c2z_extension::{Extension, ExtensionBase, ExtensionError};
use c2z_function::RationalFunctions;
use c2z_prime::PrimeField;
use c2z_rare::RareField;
use c2z_rational::Rationals;

use crate::lexer::Kind;
use crate::limits;
use crate::machine::Machine;
use crate::parser::Parser;
use crate::parser::scope::{Scope, Symbol};
use crate::ring::variables::{more_names, names};

/// Work that is generic over the field.
pub trait OverField {
    /// What the work gives.
    type Output;
    /// Does the work.
    fn run<F: Field>(self, field: F) -> Self::Output;
}

#[derive(Clone, Debug, Default)]
enum Base {
    #[default]
    Rationals,
    Prime(PrimeField),
    NumberField(Extension<Rationals>),
    Galois(Extension<PrimeField>),
}

/// A field. The parameters are free, unless the base is an extension: then the one parameter generates it.
#[derive(Clone, Debug, Default)]
pub struct FieldSpec {
    base: Base,
    /// The names of the parameters, or of the adjoined root.
    pub parameters: Vec<String>,
}

impl FieldSpec {
    /// Reads the value of `--field`.
    pub fn parse(text: &str) -> Result<Self> {
        Parser::read_flag(text, Self::read_named)
    }

    /// As much of any field as reading needs: its characteristic and the names of its parameters.
    pub fn outline(characteristic: u64, parameters: Vec<String>) -> Result<Self> {
        Self::prime(characteristic)?.with_parameters(parameters)
    }

    /// Runs `work` over this field.
    pub fn run<W: OverField>(&self, work: W) -> W::Output {
        match &self.base {
            Base::Rationals if self.parameters.is_empty() => work.run(Rationals),
            Base::Prime(field) if self.parameters.is_empty() => work.run(*field),
            Base::Rationals => work.run(RationalFunctions::new(Rationals, &self.parameters)),
            Base::Prime(field) => {
                work.run(RareField::Functions(RationalFunctions::new(*field, &self.parameters)))
            }
            Base::NumberField(field) => work.run(RareField::Numbers(field.clone())),
            Base::Galois(field) => work.run(RareField::Galois(field.clone())),
        }
    }

    /// What [`Field::name`] gives.
    pub fn name(&self) -> String {
        struct Name;
        impl OverField for Name {
            type Output = String;
            fn run<F: Field>(self, field: F) -> String {
                field.name()
            }
        }
        self.run(Name)
    }

    /// Zero or a prime.
    pub fn characteristic(&self) -> u64 {
        match &self.base {
            Base::Rationals | Base::NumberField(_) => 0,
            Base::Prime(field) => field.modulus(),
            Base::Galois(field) => field.characteristic(),
        }
    }

    /// Whether the one parameter is the root of a polynomial.
    pub fn is_extension(&self) -> bool {
        matches!(self.base, Base::NumberField(_) | Base::Galois(_))
    }

    /// The minimal polynomial of an extension, written in `name`.
    pub fn minimal_polynomial(&self, name: &str) -> Option<String> {
        fn display<F: ExtensionBase>(field: &Extension<F>, name: &str) -> Option<String> {
            let algebra = univariate(field.base().clone(), name);
            let term = |(coefficient, exponent): (&F::Element, u32)| Term {
                coefficient: coefficient.clone(),
                monomial: Monomial::from_powers([(0, exponent)]),
                component: Component(0),
            };
            let terms = field.minimal_polynomial().iter().zip(0..).filter(|(c, _)| !field.base().is_zero(c));
            Some(algebra.display(&algebra.vector(terms.map(term).collect())))
        }
        match &self.base {
            Base::NumberField(field) => display(field, name),
            Base::Galois(field) => display(field, name),
            Base::Rationals | Base::Prime(_) => None,
        }
    }

    pub(crate) fn prime(p: u64) -> Result<Self> {
        let base = if p == 0 { Base::Rationals } else { Base::Prime(PrimeField::new(p)?) };
        Ok(Self { base, parameters: Vec::new() })
    }

    /// Reads what [`Field::name`] writes, and the rest of what [`Self::read`] does.
    pub(crate) fn read_named(parser: &mut Parser<'_>) -> Result<Self> {
        let field = Self::read(parser, 0)?;
        if parser.lexer.is(b'[') { field.adjoin(parser, true) } else { Ok(field) }
    }

    pub(crate) fn read(parser: &mut Parser<'_>, depth: usize) -> Result<Self> {
        let (start, word) = (parser.lexer.token.start, parser.lexer.word());
        if depth > limits::INDEX_DEPTH {
            return Err(parser.limit("a field has too many brackets".to_owned()));
        }
        let field = match word {
            "(" => {
                parser.lexer.advance();
                let field = Self::read_with_parameters(parser, depth)?;
                return parser.lexer.expect(b')').map(|()| field);
            }
            "frac" | "toField" => {
                parser.lexer.advance();
                let bracket = parser.lexer.eat(b'(');
                let field = Self::read(parser, depth + 1)?.adjoin(parser, word == "toField")?;
                return if bracket { parser.lexer.expect(b')').map(|()| field) } else { Ok(field) };
            }
            "GF" => Self::read_galois(parser)?,
            "QQ" | "Q" => {
                parser.lexer.advance();
                Self::default()
            }
            "ZZ" | "Z" if parser.lexer.ahead().is(b'/') => {
                parser.lexer = parser.lexer.ahead().ahead();
                Self::read_prime(parser)?
            }
            "ZZ" | "Z" | "integer" => {
                return Err(parser
                    .lexer
                    .error("the integers are no field; use the rationals or a prime field"));
            }
            "real" | "complex" | "RR" | "CC" | "Float" => {
                return Err(parser
                    .lexer
                    .error("floating-point numbers are no exact field; use the rationals"));
            }
            _ => Self::read_prime(parser)?,
        };
        if !parser.lexer.touches() || !parser.lexer.eat(b'(') {
            return Ok(field);
        }
        let parameters = names(parser)?;
        parser.lexer.expect(b')')?;
        field.with_parameters(parameters).map_err(|error| parser.lexer.place_from(start, error))
    }

    /// The inside of Singular's `(0,a,b)` or `(9,a)`.
    fn read_with_parameters(parser: &mut Parser<'_>, depth: usize) -> Result<Self> {
        let start = parser.lexer.token.start;
        let size = parser.lexer.word().parse().ok().filter(|_| parser.lexer.ahead().is(b','));
        let (field, k) = match size.and_then(prime_power) {
            Some((p, k)) if parser.lexer.eat_kind(Kind::Natural) => (Self::prime(p), k),
            _ => (Ok(Self::read(parser, depth + 1)?), 1),
        };
        if !parser.lexer.eat(b',') {
            return field;
        }
        let parameters = names(parser)?;
        let field = field.and_then(|field| match &parameters[..] {
            _ if k == 1 => field.with_parameters(parameters),
            [name] => Self::galois(field.characteristic(), k, name),
            _ => Err(Error::Invalid("a Galois field has one generator, and no parameters".to_owned())),
        });
        field.map_err(|error| parser.lexer.place_from(start, error))
    }

    fn read_prime(parser: &mut Parser<'_>) -> Result<Self> {
        let start = parser.lexer.token.start;
        let p = natural(parser)?;
        Self::prime(p).map_err(|error| match (error, prime_power(p)) {
            (Error::Invalid(message), Some((_, 2..))) => {
                parser.lexer.error_from(start, format!("{message}; the field of that size is `({p},a)`"))
            }
            (error, _) => parser.lexer.place_from(start, error),
        })
    }

    /// `GF(9)`, `GF(3,2)`, `GF(9,a)` or `GF(9,Variable=>a)`.
    fn read_galois(parser: &mut Parser<'_>) -> Result<Self> {
        let start = parser.lexer.token.start;
        parser.lexer.advance();
        let bracket = parser.lexer.eat(b'(');
        let (mut size, mut name) = (prime_power(natural(parser)?), "a");
        while bracket && !parser.lexer.eat(b')') {
            parser.lexer.expect(b',')?;
            if parser.lexer.token.kind == Kind::Natural {
                let k = parser.positive()?;
                size = size.filter(|size| size.1 == 1).map(|(p, _)| (p, k));
            } else {
                let _ = parser.lexer.eat_word("Variable") && parser.lexer.eat_kind(Kind::Arrow);
                name = parser.lexer.name()?;
            }
        }
        let field = match size {
            Some((p, 1)) => Self::prime(p),
            Some((p, k)) => Self::galois(p, k, name),
            None => Err(Error::Invalid("the size of a finite field is a power of a prime".to_owned())),
        };
        field.map_err(|error| parser.lexer.place_from(start, error))
    }

    fn galois(p: u64, k: u32, name: &str) -> Result<Self> {
        Ok(Self {
            base: Base::Galois(Extension::galois(p, k, name).map_err(refusal)?),
            parameters: vec![name.into()],
        })
    }

    pub(crate) fn with_parameters(mut self, parameters: Vec<String>) -> Result<Self> {
        if self.is_extension() {
            return Err(Error::Invalid("c2z has no parameters over an algebraic extension".to_owned()));
        }
        self.parameters.extend(parameters);
        if self.parameters.len() <= limits::PARAMETERS
            && let Some(i) =
                (1..self.parameters.len()).find(|&i| self.parameters[..i].contains(&self.parameters[i]))
        {
            return Err(Error::Invalid(format!("the name `{}` is declared twice", self.parameters[i])));
        }
        if self.parameters.len() > limits::PARAMETERS {
            return Err(Error::Limit(format!(
                "a field passes the limit of {} parameters",
                limits::PARAMETERS
            )));
        }
        Ok(self)
    }

    /// Reads `[a,b]`, or for an `algebraic` extension `[a]/(f)`.
    fn adjoin(self, parser: &mut Parser<'_>, algebraic: bool) -> Result<Self> {
        let start = parser.lexer.token.start;
        parser.lexer.expect(b'[')?;
        let mut parameters = Vec::new();
        while parameters.is_empty()
            || (parser.lexer.eat(b',') && parser.lexer.ahead().token.kind != Kind::Arrow)
        {
            more_names(parser, &mut parameters)?;
        }
        // Macaulay2 prints degrees and an order here, which mean nothing for a field.
        while ["Degrees", "Heft", "MonomialOrder", "DegreeRank"].contains(&parser.lexer.word()) {
            while !parser.lexer.is(b']') && !parser.lexer.eat(b',') {
                parser.lexer.skip()?;
            }
        }
        let mut field =
            self.with_parameters(parameters).map_err(|error| parser.lexer.place_from(start, error))?;
        parser.lexer.expect(b']')?;
        if algebraic {
            parser.lexer.expect(b'/')?;
            field.read_minimal_polynomial(parser)?;
        }
        Ok(field)
    }

    /// Makes the one parameter a root of the polynomial that follows.
    pub(crate) fn read_minimal_polynomial(&mut self, parser: &mut Parser<'_>) -> Result<()> {
        fn extend<F: ExtensionBase>(
            base: F,
            name: &str,
            parser: &mut Parser<'_>,
        ) -> Result<Option<Extension<F>>> {
            let algebra = univariate(base.clone(), name);
            let generators = Machine::new(&algebra, parser.lexer.text).generators(&parser.take())?;
            let ([polynomial], true) = (&generators.columns[..], generators.is_ideal()) else {
                return Err(Error::Invalid("expected one polynomial".to_owned()));
            };
            // To Singular, `minpoly = 0` is none.
            let Some(degree) = polynomial.degree().map(|degree| degree as usize) else { return Ok(None) };
            if degree > limits::EXTENSION_DEGREE {
                return Err(refusal(ExtensionError::DegreeTooLarge(degree)));
            }
            let mut coefficients = vec![base.zero(); degree + 1];
            polynomial.terms().for_each(|(c, power, _)| coefficients[power.degree() as usize] = c.clone());
            Extension::new(base, name, coefficients).map(Some).map_err(refusal)
        }
        let start = parser.lexer.token.start;
        let [name] = &self.parameters[..] else {
            return Err(parser.lexer.error("a minimal polynomial needs a field with one free parameter"));
        };
        let mut scope = Scope::of_ring(&[], &self.parameters);
        scope.short_monomials = parser.scope.short_monomials;
        let outer = std::mem::replace(&mut parser.scope, scope);
        let read = parser.expression();
        parser.scope = outer;
        let base = read.and_then(|()| match self.base {
            Base::Prime(field) => Ok(extend(field, name, parser)?.map(Base::Galois)),
            // Singular prints the polynomial of a Galois field too.
            Base::Galois(ref field) => Ok(extend(*field.base(), name, parser)?.map(Base::Galois)),
            _ => Ok(extend(Rationals, name, parser)?.map(Base::NumberField)),
        });
        self.base = base.map_err(|error| parser.lexer.place_from(start, error))?.unwrap_or(self.base.clone());
        Ok(())
    }
}

fn univariate<F: Field>(base: F, name: &str) -> Algebra<F> {
    let order = TermOrder { monomials: Arc::new(Lex), module: Arc::new(TermOverPosition::default()) };
    Algebra::new(base, [name.to_owned()].into(), order)
}

fn refusal(error: ExtensionError) -> Error {
    use ExtensionError::{DegreeTooLarge, TooManyElements, Undecided};
    match error {
        DegreeTooLarge(_) | TooManyElements | Undecided => Error::Limit(error.to_string()),
        _ => Error::Invalid(error.to_string()),
    }
}

/// A number, the name of an integer, or an integer expression in brackets.
pub(crate) fn natural(parser: &mut Parser<'_>) -> Result<u64> {
    let (lexer, word) = (parser.lexer, parser.lexer.word());
    let value = match (lexer.token.kind, parser.scope.get(word)) {
        (Kind::Natural, _) if lexer.ahead().is(b'^') => parser.integer()?.try_into().ok(),
        (Kind::Natural, _) => parser.lexer.eat_kind(Kind::Natural).then(|| word.parse().ok()).flatten(),
        (_, Some(Symbol::Integer(n))) => {
            parser.lexer.advance();
            n.try_into().ok()
        }
        (Kind::Sign(b'('), _) => {
            parser.lexer.advance();
            let value = parser.integer()?;
            parser.lexer.expect(b')')?;
            value.try_into().ok()
        }
        _ => return Err(lexer.expected("a field, such as `QQ`, `32003` or `(0,a)`")),
    };
    value.ok_or_else(|| lexer.error("the characteristic must be 0 or a prime below 2^63"))
}

/// `size` as pᵏ.
fn prime_power(size: u64) -> Option<(u64, u32)> {
    let root = |k: u32| if k == 1 { size } else { (size as f64).powf(1.0 / f64::from(k)).round() as u64 };
    (1..64).map(|k| (root(k), k)).find(|&(p, k)| p.checked_pow(k) == Some(size) && PrimeField::new(p).is_ok())
}
