//! The plain output form of a polynomial: `x^2 - 5/8*x*y + 1/2`.

use super::{Layout, Monomial, Poly};
use crate::error::abridged;
use crate::number::{Fraction, Literal};

/// Writes a sum of terms with reduced, nonzero coefficients.
pub(crate) fn write_terms<'a>(
    out: &mut String,
    variables: &[String],
    layout: Layout,
    terms: impl IntoIterator<Item = (&'a Monomial, Fraction)>,
) {
    write_sum(
        out,
        variables,
        layout,
        terms,
        |value| value.numerator.is_negative(),
        |value, out| value.abs().write_to(out),
    );
}

/// A sum of terms with the digits that their coefficients have.
pub(crate) fn decimal_text(variables: &[String], layout: Layout, terms: &[(Monomial, Literal)]) -> String {
    let is_negative = |value: &&Literal| value.mantissa.is_negative();
    let write = |value: &&Literal, out: &mut String| out.push_str(value.to_string().trim_start_matches('-'));
    let mut text = String::new();
    write_sum(
        &mut text,
        variables,
        layout,
        terms.iter().map(|(monomial, value)| (monomial, value)),
        is_negative,
        write,
    );
    text
}

/// Writes `3*x*(x + 1)^2`, from what writes the constant, and for each factor its terms, its power and what writes it.
pub(crate) fn write_product<'a>(
    out: &mut String,
    write_constant: impl FnOnce(&mut String),
    factors: impl ExactSizeIterator<Item = (&'a Poly, u32, impl FnOnce(&mut String))>,
) {
    let (start, count) = (out.len(), factors.len());
    write_constant(out);
    if count > 0 && matches!(&out[start..], "1" | "-1") {
        out.pop();
    }
    for (poly, multiplicity, write_factor) in factors {
        if !matches!(&out[start..], "" | "-") {
            out.push('*');
        }
        let stands_alone = count == 1 && multiplicity == 1 && out.len() == start;
        let is_bare = stands_alone || poly.len() == 1 && (multiplicity == 1 || poly.degree() == 1);
        out.push_str(if is_bare { "" } else { "(" });
        write_factor(out);
        out.push_str(if is_bare { "" } else { ")" });
        if multiplicity > 1 {
            out.push('^');
            out.push_str(itoa::Buffer::new().format(multiplicity));
        }
    }
}

fn write_sum<'a, C>(
    out: &mut String,
    variables: &[String],
    layout: Layout,
    terms: impl IntoIterator<Item = (&'a Monomial, C)>,
    is_negative: impl Fn(&C) -> bool,
    write_magnitude: impl Fn(&C, &mut String),
) {
    let start = out.len();
    for (monomial, coefficient) in terms {
        out.push_str(match (out.len() == start, is_negative(&coefficient)) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        });
        let term_start = out.len();
        write_magnitude(&coefficient, out);
        if out[term_start..] == *"1" && !monomial.is_one() {
            out.pop();
        }
        for (variable, exponent) in layout.powers(monomial) {
            if out.len() > term_start {
                out.push('*');
            }
            out.push_str(&variables[variable]);
            if exponent > 1 {
                out.push('^');
                out.push_str(itoa::Buffer::new().format(exponent));
            }
        }
    }
    if out.len() == start {
        out.push('0');
    }
}

/// What a sentence calls the coefficient of the monomial `term`.
pub(crate) fn coefficient_name(term: &str) -> String {
    if term == "1" {
        "the constant term".into()
    } else {
        format!("the coefficient of {}", abridged(term, 30))
    }
}
