//! What the caller knows beside the text.

use c2z_algebra::Result;

use crate::lexer::syntax;
use crate::ring::RingSpec;
use crate::ring::field::FieldSpec;
use crate::ring::order::{OrderSpec, Part};

/// How a text is read. The default takes all from the text.
#[derive(Clone, Copy, Debug, Default)]
pub struct ReadOptions<'a> {
    /// It overrides the field of each ring.
    pub field: Option<&'a FieldSpec>,
    /// They override its variables.
    pub variables: Option<&'a [String]>,
    /// It overrides its order.
    pub order: Option<&'a OrderSpec>,
    /// The definition that is the problem, if the text shall not choose.
    pub name: Option<&'a str>,
    /// The ring of an earlier file, in which this one is read.
    pub ring: Option<&'a RingSpec>,
    /// Whether the text holds answers or targets, so that it is no matter what it goes on to compute.
    pub is_second_file: bool,
    /// Whether the question is about the ideal or the module alone, so that any generators of it will do.
    pub any_generators: bool,
    /// Whether the question is about the cokernel, as that for its resolution is.
    pub is_about_cokernel: bool,
    /// The length of the vectors that are expected. Above 1, a single list of polynomials is one vector.
    pub length: usize,
}

impl ReadOptions<'_> {
    /// `ring` with the parts that the options override.
    pub(super) fn apply_to(&self, mut ring: RingSpec) -> Result<RingSpec> {
        if let Some(field) = self.field {
            ring.field = field.clone();
            ring.variables.retain(|name| !field.parameters.contains(name));
        }
        if let Some(variables) = self.variables {
            ring.degrees = ring.degrees.filter(|_| ring.variables == variables);
            ring.variables = variables.to_vec();
            if self.field.is_none() && !ring.field.is_extension() {
                ring.field.parameters.retain(|name| !variables.contains(name));
            }
        }
        if let Some(order) = self.order {
            // An order without weights leaves the grading as it was.
            let has_weights =
                |part: &Part| !matches!(part, Part::Lex(_) | Part::GradedLex(_) | Part::GrevLex(_));
            ring.degrees = match &ring.order.parts[..] {
                _ if order.parts.iter().any(has_weights) => None,
                [Part::WeightedRevLex(own) | Part::WeightedLex(own)] => ring.degrees.or(Some(own.clone())),
                _ => ring.degrees,
            };
            ring.order.parts.clone_from(&order.parts);
            ring.order.position = order.position.or(ring.order.position);
        }
        let Some(given) = self.ring else { return Ok(ring) };
        let (own, other) = (ring.field.characteristic(), given.field.characteristic());
        match ring.declared {
            Some(span) if own != other => {
                Err(syntax(span, format!("this ring has characteristic {own}, and the problem's {other}")))
            }
            _ => Ok(given.clone()),
        }
    }
}
