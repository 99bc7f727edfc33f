//! The step in which rational factors split over a number field, R or C.

use crate::algebraic::Over;
use crate::report::document::{Document, shortened};
use crate::report::messages::counted;
use crate::solve::Method;
use crate::solve::trace::SplitStep;

const SHOWN_STEPS: usize = 6;

/// What follows the heading of the step.
pub(super) fn explain(document: &mut Document, over: Over, steps: &[SplitStep]) {
    let mut previous = String::new();
    for step in steps.iter().take(SHOWN_STEPS) {
        let how = how(step);
        let rest = if how == previous { " in the same way.".into() } else { format!(". {how}") };
        document.say(&[
            "The factor ",
            &shortened(&step.whole.in_radicals().to_string(), 100),
            &format!(" splits into {}{rest}", counted(step.pieces, "factor")),
        ]);
        previous = how;
    }
    document.more(steps.len(), SHOWN_STEPS);
    document.say(&[match over {
        _ if steps.is_empty() => "No factor splits further.",
        Over::Rationals => "Each piece has an irreducible norm, so it splits no further.",
        Over::Reals => {
            "A real piece stays as it is. Any other is multiplied by its mirror image, which makes it real."
        }
        _ => {
            "No factor splits further: each is linear, or passes a test modulo a prime that proves it irreducible."
        }
    }]);
}

/// How an irreducible rational factor splits over a number field.
pub(super) const BY_NORM: &str = "A variable is shifted by a multiple of the number that generates the field, until the \
    product of all the conjugates has no repeated factor. That product, the norm, is rational and is factored exactly. \
    Each of its factors has just one piece in common with the polynomial, which a greatest common divisor finds (Trager).";

fn how(step: &SplitStep) -> String {
    if step.is_by_norm {
        return BY_NORM.into();
    }
    if !step.has_several_variables {
        return "Each of its roots is enclosed in a disc that is proved to hold no other.".into();
    }
    let sorted = match step.method {
        Method::Refined => {
            "the approximations tell which of its roots belong together, and the trace test agrees"
        }
        _ => {
            "its roots are sorted by the trace test: as the line moves sideways, the sum of one factor's \
             roots changes linearly"
        }
    };
    format!(
        "On a line, {sorted}. Each factor is lifted off the line at high precision. The values of one \
         coefficient in all of them are the roots of a rational polynomial, and the other coefficients are \
         polynomials in that root. Continued fractions recover both, and exact division in the number field \
         proves the result."
    )
}
