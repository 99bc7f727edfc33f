//! From a candidate to what is printed: decimals with the digits that they need, the constant, and the exact error.
//!
//! `print` drafts the factors, with `roots` split off where those are wanted, at the fewest `digits` that keep their
//! exact `distance` from the input small. The other files add to a printed answer: `advice` its notes, `link` the user's
//! approximations, `extend` the factors over a wider field, and `plot` the roots for a lesson.

mod advice;
mod digits;
mod distance;
mod extend;
mod link;
mod plot;
mod roots;

pub(super) use advice::advise;
pub(super) use digits::{of_parts, rounded};
pub(super) use distance::Distance;
pub(super) use extend::{extend, name_generators};
pub(super) use link::link;
pub(super) use plot::plot_roots;

use digits::{ErrorAllowance, in_decimals};

use super::candidate::{Candidate, ExactPart};
use super::contest::Entrant;
use super::outcome::{NearFactor, PrintedAnswer};
use super::reading::{Core, CoreReading, Question};
use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{ComplexFraction, Fraction, Int, Literal};
use crate::numeric::structure::{FloatPoly, Piece};
use crate::poly::{FieldPoly, Monomial, Poly};
use crate::priors::DUST_CHANCE;
use crate::problem::Derivation;
use crate::problem::uncertainty::Writing;
use crate::solve::factors::{Method, listing_order};

/// `None` if it is not within the tolerance as it would be printed.
pub(super) fn print(entrant: &Entrant, budget: &Budget) -> Result<Option<PrintedAnswer>> {
    let Entrant { reading, candidate, .. } = entrant;
    let (question, budget) = (reading.question, &budget.with_work(u64::MAX));
    // A form in two variables has factors whatever its coefficients are, and over R or C so has a polynomial in one.
    let always_splits = reading.is_univariate()
        && !reading.is_quotient()
        && (reading.cores[0].hidden.is_some() || question.options.wants_roots());
    let keeps_real = question.options.over != Over::Complexes;
    let roots =
        always_splits.then(|| roots::least_pieces(&candidate.numerical, keeps_real, budget)).transpose()?;
    let sharpness = sharpness(entrant);
    let draft = |digits| {
        let factors = match reading.is_quotient() {
            true => parts(reading, candidate, digits, budget)?,
            false => factors(reading, candidate, roots.as_deref(), digits, budget)?,
        };
        let distance = |(side, typed)| {
            let own = if reading.is_quotient() {
                vec![&factors[side], &factors[2]]
            } else {
                factors.iter().collect()
            };
            Distance::new(typed, &own, budget)
        };
        let distances: Vec<Distance> =
            question.typed.iter().enumerate().map(distance).collect::<Result<_>>()?;
        let errors = distances.iter().zip(&sharpness).map(|(own, weight)| own.least_error() * weight);
        Ok((errors.fold(0.0, f64::max), (factors, distances)))
    };
    let Some((allowance, (factors, mut distances))) = ErrorAllowance::shortest(entrant, draft)? else {
        return Ok(None);
    };
    if distances.iter().any(|distance| distance.best().is_zero()) {
        return Ok(None);
    }
    // A denominator takes the scale that fits it best, and the constant is the numerator's scale divided by that.
    let (top, bottom) = (distances.remove(0), distances.pop());
    let top = bottom.iter().fold(top, |top, bottom| top.over(&bottom.best()));
    let below = bottom.as_ref().map_or(0.0, Distance::least_error);
    let typed = typed_constant(question);
    let constant = match question.derivation {
        // These polynomials are monic by definition.
        Some(Derivation::Matrix(_) | Derivation::Roots(_)) => typed,
        _ => allowance.constant(&top, &typed, top.least_error().max(below) == 0.0),
    };
    // The distance is from rounded radicals, so an error of zero would prove no equality.
    let is_of_radicals = question.is_rounded && !matches!(question.derivation, Some(Derivation::Roots(_)));
    let least = if is_of_radicals { f64::MIN_POSITIVE } else { 0.0 };
    let value = ComplexFraction::of(&constant);
    let (backward_error, mut notes) = (top.error(&value).max(below).max(least), top.notes(&value));
    bottom.iter().for_each(|bottom| notes.include(&bottom.notes(&bottom.best())));
    let chance = chance(entrant).filter(|_| backward_error > 0.0 || !candidate.is_all_exact());
    let is_guess = candidate.is_guess || chance.is_some();
    Ok(question.options.allows(backward_error).then_some(PrintedAnswer {
        constant: constant.into(),
        factors,
        backward_error,
        chance,
        is_guess,
        notes,
    }))
}

/// How many times more finely each side is known than the noisiest, in powers of ten. It is printed that much more
/// finely, so that a rough numerator does not move the poles. A tolerance holds for both alike.
fn sharpness(Entrant { reading, candidate, .. }: &Entrant) -> [f64; 2] {
    let is_rounded = |side: usize| reading.cores[side].writing == Writing::Rounded;
    [0, 1].map(|side| match candidate.misfits.get(side).map(|own| candidate.noise() / own.relative()) {
        Some(ratio @ 1.0..f64::INFINITY)
            if is_rounded(side) && reading.question.options.tolerance.is_none() =>
        {
            10f64.powi(ratio.log10() as i32)
        }
        _ => 1.0,
    })
}

/// The chance of the roundings, or of the dust if that alone was rounded.
fn chance(Entrant { reading, candidate, score }: &Entrant) -> Option<f64> {
    if !candidate.claims.is_empty() {
        return Some(score.chance.min(0.0));
    }
    (candidate.is_all_exact() && reading.has_dust()).then(|| DUST_CHANCE.ln())
}

/// The leading coefficient as it was typed, or the ratio of the two.
fn typed_constant(question: &Question) -> [Literal; 2] {
    let lead = |side: &FieldPoly<Literal>| {
        let nonzero = side.parts.iter().filter_map(|part| part.terms.iter().find(|term| !term.1.is_zero()));
        nonzero.map(|term| &term.0).max().map(|first| side.number_at(first)).unwrap_or_default()
    };
    let above = lead(&question.written[0]);
    match question.written.get(1).map(lead) {
        Some([real, imaginary]) if imaginary.is_zero() && real.value() != Fraction::ONE => {
            above.map(|part| part.times(&real.reciprocal()))
        }
        Some(below) if !below[1].is_zero() => {
            let digits = above.iter().chain(&below).map(|part| part.digits).max().unwrap_or(0);
            let ratio = ComplexFraction::of(&above).over(&ComplexFraction::of(&below));
            ratio.0.map(|part| Literal::from_fraction(part.reduced(), digits))
        }
        _ => above,
    }
}

/// The factors of a polynomial, the exact ones first. `roots` stand in for those in decimals, if they are split.
fn factors(
    reading: &CoreReading,
    candidate: &Candidate,
    roots: Option<&[Piece]>,
    digits: u32,
    budget: &Budget,
) -> Result<Vec<NearFactor>> {
    let (variables, core) = (reading.question.variables, &reading.cores[0]);
    let missing =
        core.terms.degree().saturating_sub(candidate.shape().map(|(degree, power, _)| degree * power).sum());
    let mut factors = Vec::new();
    for (variable, power) in core.plain_factors(missing) {
        factors.push(
            NearFactor::exact(variables, &variable.into(), power, Method::Cofactor).irreducible_if(true),
        );
    }
    for part in &candidate.exact {
        let ExactPart { multiplicity, method, .. } = *part;
        let factor = match &part.algebraic {
            None => NearFactor::exact(
                variables,
                &core.restored_exact(&part.poly).primitive(),
                multiplicity,
                method,
            ),
            Some(own) => NearFactor::over_field(
                variables,
                (&own.field, &own.restored(core)),
                multiplicity,
                method,
                budget,
            )?,
        };
        factors.push(factor.irreducible_if(part.is_irreducible));
    }
    for piece in roots.unwrap_or(&candidate.numerical) {
        let poly = core.restored(piece.poly.clone(), piece.poly.degree());
        let poly =
            if candidate.is_guess || roots.is_some() { without_residue(core, poly, digits) } else { poly };
        let factor = NearFactor::of_decimals(variables, in_decimals(&poly, digits), piece.multiplicity)?;
        // Terms beyond the range of a double underflow, and may leave only the constant.
        factors.extend(Some(factor).filter(|factor| factor.polynomial.degree() > 0));
    }
    let is_complex = reading.question.is_complex || reading.question.options.over == Over::Complexes;
    factors.sort_by(|a, b| {
        b.is_exact().cmp(&a.is_exact()).then_with(|| match is_complex {
            true => a.polynomial.degree().cmp(&b.polynomial.degree()),
            false => listing_order(&a.value().primitive, &b.value().primitive),
        })
    });
    Ok(factors)
}

/// Drops the tiny values that a fit leaves in place of zero. They are far smaller than any term that was typed.
fn without_residue(core: &Core, mut factor: FloatPoly, digits: u32) -> FloatPoly {
    let (least, most) = core.size_range();
    let spread = most - least;
    let depth =
        f64::from(f64::MANTISSA_DIGITS).max(f64::from(core.digits.min(digits)) * std::f64::consts::LOG2_10);
    let floor = factor.terms[factor.largest()].1.magnitude().log2() - spread - depth;
    let lead = factor.lead().clone();
    factor.terms.retain(|(monomial, value)| *monomial == lead || value.magnitude().log2() > floor);
    factor
}

/// What is left of the numerator and of the denominator, and their common factor, each with its monomial.
fn parts(
    reading: &CoreReading,
    candidate: &Candidate,
    digits: u32,
    budget: &Budget,
) -> Result<Vec<NearFactor>> {
    let (variables, layout) = (reading.question.variables, reading.cores[0].layout());
    let monomials =
        [0, 1].map(|side| Poly { layout, terms: vec![(reading.cores[side].monomial.clone(), ())] });
    let shared = monomials[0].shared_monomial(&monomials[1]);
    let [above, below] = monomials.map(|own| own.over(&shared).terms.remove(0).0);
    let part = |(side, monomial): (Option<usize>, Monomial)| {
        if let Some(piece) = candidate.numerical.iter().find(|piece| piece.side == side) {
            let poly = piece.poly.clone().times_monomial(&monomial);
            return NearFactor::of_decimals(variables, in_decimals(&poly, digits), 1);
        }
        let found = candidate.exact.iter().find(|part| part.side == side);
        if let Some(ExactPart { algebraic: Some(own), method, .. }) = found {
            let monic = own.monic.in_layout(layout).into_owned().times_monomial(&monomial);
            return NearFactor::over_field(variables, (&own.field, &monic), 1, *method, budget);
        }
        let poly: FieldPoly = found.map_or_else(
            || Poly::constant(layout, Int::ONE).into(),
            |part| part.poly.clone().into_layout(layout),
        );
        let method = found
            .map_or(if candidate.is_guess { Method::Cofactor } else { Method::Modular }, |part| part.method);
        Ok(NearFactor::exact(
            variables,
            &poly.map_parts(|part| part.clone().times_monomial(&monomial)),
            1,
            method,
        ))
    };
    [(Some(0), above), (Some(1), below), (None, shared)].into_iter().map(part).collect()
}
