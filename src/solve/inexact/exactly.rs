//! The exact factors of a polynomial, and the lowest terms of a quotient, with every number taken as typed.

use super::outcome::{NearFactor, PrintedAnswer};
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::exact::gcd::{Gcd, field_gcd};
use crate::exact::trager::factor_over;
use crate::note::Notes;
use crate::number::{Ball, Int, Literal};
use crate::poly::{Element, FieldPoly, Poly, Polynomial, PowerBasis};
use crate::problem::Problem;
use crate::solve::factors::Method;
use crate::solve::multiplier::Multiplier;

/// The irreducible factors over Q or Q(i) with their powers, and what is left when the budget ends.
pub(super) fn irreducible_factors(
    poly: &FieldPoly,
    is_complex: bool,
    budget: &Budget,
) -> Result<(Vec<(FieldPoly, u32)>, FieldPoly)> {
    let basis = if is_complex { PowerBasis::GAUSSIAN } else { PowerBasis::RATIONAL };
    let poly = FieldPoly::complex([0, 1].map(|part| poly.part(part).into_owned()));
    let (factors, rest) = factor_over(&poly, &basis, budget)?;
    Ok((factors.into_iter().map(|factor| (factor.poly, factor.multiplicity)).collect(), rest))
}

/// What is left of each of two polynomials that are not zero, and their greatest common divisor.
pub(super) fn lowest_terms(above: &FieldPoly, below: &FieldPoly, budget: &Budget) -> Result<[FieldPoly; 3]> {
    let Gcd { divisor, cofactors: [above, below] } = field_gcd(above, below, budget)?;
    Ok([above, below, divisor])
}

fn as_typed(constant: Multiplier, factors: Vec<NearFactor>) -> PrintedAnswer {
    PrintedAnswer {
        constant,
        factors,
        backward_error: 0.0,
        chance: None,
        is_guess: false,
        notes: Notes::default(),
    }
}

/// The polynomial of `problem` as its own only factor, for `extend` to split.
pub(super) fn whole(problem: &Problem, budget: &Budget) -> Result<PrintedAnswer> {
    let monic = Some(problem.exact().primitive().to_monic()).filter(|monic| !monic.is_constant());
    let factor = monic.map(|monic| {
        NearFactor::over_field(&problem.variables, (&problem.field, &monic), 1, Method::Modular, budget)
    });
    Ok(as_typed(Multiplier::of(problem), Vec::from_iter(factor.transpose()?)))
}

/// The quotient of `sides`, over the field of their coefficients and the `given` one.
/// Exact division has confirmed both products.
pub(super) fn quotient(
    sides: [&Polynomial; 2],
    given: &NumberField,
    budget: &Budget,
) -> Result<PrintedAnswer> {
    let (field, [above, below]) = given.holding(sides, budget)?;
    let (variables, minimal) = (&sides[1].unknowns().into(), field.basis().minimal());
    let lead = above.coefficients().next().cloned().unwrap_or(Element::ZERO);
    let ratio = Poly::constant(below.layout, lead.times(&below.terms[0].1.reciprocal(minimal), minimal));
    let [above, below] = [above, below].map(|side| FieldPoly::of_elements(&side, field.basis()).0);
    let one = || Poly::constant(below.layout(), Int::ONE).into();
    let parts = match above.is_zero() {
        true => [one(), one(), below.primitive()],
        false => lowest_terms(&above, &below, budget).map_err(|error| match error.kind() {
            ErrorKind::Limit => Error::limit(
                "this greatest common divisor",
                "degree 200,000 in a variable, or two minutes of work",
            ),
            _ => error,
        })?,
    };
    let value = field
        .to_balls(&ratio, Ball::bits_beyond(0), budget)?
        .terms
        .pop()
        .map(|term| term.1)
        .unwrap_or_default();
    let constant = Multiplier {
        parts: value.to_fractions().map(|part| Literal::from_fraction(part, 0)),
        algebraic: Some(field.write_alone(&ratio, sides[1].unknowns(), budget)?),
    };
    let factor = |part: &FieldPoly| match field.degree() {
        1 => Ok(NearFactor::exact(variables, part, 1, Method::Modular)),
        _ => NearFactor::over_field(variables, (&field, &part.to_monic()), 1, Method::Modular, budget),
    };
    Ok(as_typed(constant.simplified(), parts.iter().map(factor).collect::<Result<_>>()?))
}
