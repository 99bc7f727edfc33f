//! The parts of a report on algebraic coefficients: the generators, and how factors split.

use crate::algebraic::{Generator, Over};
use crate::report::document::{Document, Tone, math, shortened};
use crate::report::messages::counted;
use crate::solve::Method;
use crate::solve::trace::SplitStep;

const SHOWN_STEPS: usize = 6;

pub(crate) fn generator_table(document: &mut Document, generators: &[Generator]) {
    let is_conjugate =
        |a: &Generator, b: &Generator| a.minimal_polynomial.primitive == b.minimal_polynomial.primitive;
    for conjugates in generators.chunk_by(is_conjugate) {
        let names = match conjugates {
            [only] => format!("{} is a root", only.name),
            [first, second] => format!("{} and {} are roots", first.name, second.name),
            _ => format!("{} to {} are roots", conjugates[0].name, conjugates[conjugates.len() - 1].name),
        };
        let minimal = conjugates[0].minimal_polynomial.to_string().replace(&conjugates[0].name, "t");
        document.say(&[
            &format!("{names} of "),
            &minimal,
            ". Each disc is proved to hold just one of its roots.",
        ]);
        let row =
            |each: &Generator| (Tone::Neutral, vec![math(&each.name), math(&each.value), math(&each.radius)]);
        document.table(&["name", "center", "radius"], conjugates.iter().map(row));
    }
}

/// What follows the heading of the step.
pub(crate) fn splitting(document: &mut Document, over: Over, steps: &[SplitStep]) {
    for SplitStep { whole, method, pieces, has_several_variables } in steps.iter().take(SHOWN_STEPS) {
        let sorted = match method {
            Method::Refined => {
                "the approximations tell which of its roots belong together, and the trace test agrees"
            }
            _ => {
                "its roots are sorted by the trace test: as the line moves sideways, the sum of one factor's roots changes linearly"
            }
        };
        let how = match has_several_variables {
            false => "Each of its roots is enclosed in a disc that is proved to hold no other.".into(),
            true => format!(
                "On a line, {sorted}. Each factor is lifted off the line at high precision. The values of one coefficient in all \
                 of them are the roots of a rational polynomial, and the other coefficients are polynomials in that root. \
                 Continued fractions recover both, and exact division in the number field proves the result."
            ),
        };
        document.say(&[
            "The factor ",
            &shortened(&whole.to_string(), 100),
            &format!(" splits into {}. {how}", counted(*pieces, "factor")),
        ]);
    }
    if steps.len() > SHOWN_STEPS {
        document.say(&[&format!("{} more split alike.", steps.len() - SHOWN_STEPS)]);
    }
    document.say(&[match over {
        _ if steps.is_empty() => "No factor splits further.",
        Over::Reals => "A complex factor is multiplied by its mirror image, which makes it real.",
        _ => {
            "No factor splits further: each is linear, or is irreducible with a simple point modulo a prime."
        }
    }]);
}
