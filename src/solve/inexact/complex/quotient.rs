//! A quotient with complex coefficients in lowest terms.

use super::printed::{self, decimal_parts, shortest};
use super::side::Side;
use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::exact::gcd::gaussian_gcd;
use crate::limits;
use crate::note::NoteKind;
use crate::number::{Fraction, Int, Literal, WideFloat};
use crate::numeric::{ComplexPiece, Slice, fit_complex, times_linear};
use crate::poly::{ComplexPoly, Poly};
use crate::problem::Quotient;
use crate::solve::inexact::candidate::PRINTED_LEVEL;
use crate::solve::inexact::luck::{LogChance, is_significant};
use crate::solve::inexact::outcome::NearFactor;
use crate::solve::inexact::quotient::SHORT_DIGITS;
use crate::solve::inexact::quotient::outcome::{Cancellation, QuotientWorking};
use crate::solve::inexact::working::{ComplexRoute, NearWorking};
use crate::solve::options::InexactOptions;

/// What is left of each side and the common factor, the chance of the exact ones, and how they were found.
type Reduced = ([NearFactor; 3], Option<LogChance>, ComplexRoute);

pub(in crate::solve::inexact) fn cancel(
    quotient: &Quotient,
    options: &InexactOptions,
) -> Result<Cancellation> {
    let (clock, tolerance) = (options.clock(), options.checked_tolerance()?);
    let budget = &clock.with_work(limits::INEXACT_WORK);
    let is_zero = quotient.sides[0].coefficients().all(Literal::is_zero);
    let degree = quotient.sides[0].degree().max(quotient.sides[1].degree());
    // Zero has every factor of the denominator.
    let side = |side: usize| {
        Side::new(
            &quotient.variables,
            quotient.sides[side.max(is_zero.into())].clone(),
            degree,
            options,
            budget,
        )
    };
    let pair =
        ComplexPair { quotient, sides: [side(0)?, side(1)?], tolerance, explain: options.explain, budget };
    let as_typed = pair.exactly(pair.sides.each_ref().map(Side::exact), None)?;
    let is_exact = quotient.is_exact || !quotient.sides.iter().any(Poly::has_decimals);
    if is_zero {
        return Ok(Cancellation { constant: Literal::default(), ..pair.answer(as_typed)? });
    }
    if is_exact && tolerance.is_none() {
        return pair.answer(as_typed);
    }
    let mut rivals = Vec::new();
    if let Some((above, first)) = pair.sides[0].rounded(budget)?
        && let Some((below, second)) = pair.sides[1].rounded(budget)?
    {
        rivals.push(pair.exactly([above, below], first.into_iter().chain(second).reduce(|a, b| a + b))?);
    }
    let is_unsearched = rivals.is_empty() && pair.only_variable().is_none();
    if rivals.is_empty() || tolerance.is_some() {
        rivals.extend(pair.by_roots()?);
    }
    let is_short =
        quotient.sides.iter().flat_map(Poly::coefficients).all(|value| value.digits < SHORT_DIGITS);
    let degree = |(parts, ..): &Reduced| parts[2].polynomial.degree();
    rivals.extend(Some(as_typed.clone()).filter(|as_typed| degree(as_typed) > 0 || is_short));
    rivals.sort_by_key(|rival| (std::cmp::Reverse(degree(rival)), rival.2 == ComplexRoute::Paired));
    rivals.push(pair.undivided()?);
    for rival in rivals {
        let mut answer = pair.answer(rival)?;
        if is_unsearched {
            let note =
                "in several variables, complex decimals cancel only if their digits show them as fractions";
            answer.notes.add(NoteKind::Incomplete, note);
        }
        if options.allows(answer.backward_error) {
            return Ok(answer);
        }
    }
    pair.answer(as_typed)
}

struct ComplexPair<'a> {
    quotient: &'a Quotient,
    sides: [Side; 2],
    tolerance: Option<f64>,
    explain: bool,
    budget: &'a Budget<'a>,
}

impl ComplexPair<'_> {
    fn exactly(&self, [above, below]: [ComplexPoly; 2], chance: Option<LogChance>) -> Result<Reduced> {
        let budget = &self.budget.with_work(limits::SEARCH_WORK);
        let common = gaussian_gcd(&above, &below, budget)?;
        let cofactor = |side: &ComplexPoly| -> Result<ComplexPoly> {
            Ok(side.divide(&common, budget)?.expect("it is a common divisor"))
        };
        let (route, method) = ComplexRoute::of_exact(chance.is_some());
        let parts = [&cofactor(&above)?, &cofactor(&below)?, &common]
            .map(|part| printed::exact(&self.quotient.variables, part, 1, method));
        Ok((parts, chance, route))
    }

    fn in_decimals(&self, parts: [&Poly<WideFloat>; 3], error: f64, route: ComplexRoute) -> Result<Reduced> {
        let allowed = self.sides.iter().map(|side| side.allowed(error, self.tolerance)).fold(0.0, f64::max);
        let (parts, _) = shortest(allowed, |digits| {
            let [above, below, common] =
                parts.map(|part| printed::numerical(&self.quotient.variables, part, 1, digits));
            let parts = [above?, below?, common?];
            let compare =
                |side: usize| self.sides[side].compare(&[&parts[side], &parts[2]], &[], self.budget);
            let error = compare(0)?.error().max(compare(1)?.error());
            Ok((parts, error))
        })?;
        Ok((parts, None, route))
    }

    fn noise(&self) -> f64 {
        self.sides[0].noise.max(self.sides[1].noise)
    }

    fn undivided(&self) -> Result<Reduced> {
        let one = Poly::constant(self.sides[0].floats.layout, WideFloat::ONE);
        self.in_decimals([&self.sides[0].floats, &self.sides[1].floats, &one], 0.0, ComplexRoute::Undivided)
    }

    fn only_variable(&self) -> Option<usize> {
        let present = self.sides[0].floats.map(|_| 1.0).plus(&self.sides[1].floats.map(|_| 1.0)).variables();
        if let [only] = present[..] { Some(only) } else { None }
    }

    /// Pairs zeros with poles, nearest first, and fits the most pairs that the noise accounts for.
    fn by_roots(&self) -> Result<Option<Reduced>> {
        let Some(variable) = self.only_variable() else { return Ok(None) };
        let targets = self.sides.each_ref().map(|side| side.floats.clone());
        let slice = |side: usize| Slice::new(&targets[side], variable).ok_or(Stopped::Limit);
        let slices = [slice(0)?, slice(1)?];
        self.budget.spend(
            10 * slices[0].degree() * slices[1].degree() * slices[0].degree().min(slices[1].degree()),
        )?;
        let [zeros, poles] =
            pairs_first(slices[0].roots(self.budget)?, slices[1].roots(self.budget)?, self.budget)?;
        let allowed = self.tolerance.unwrap_or(PRINTED_LEVEL * self.noise());
        // The copies of a multiple root scatter, but each side is still small at those of the other.
        let is_shared = |&index: &usize| {
            slices[0].backward_error(poles[index]).min(slices[1].backward_error(zeros[index]))
                <= allowed.sqrt()
        };
        let most = (0..zeros.len().min(poles.len())).rev().find(is_shared).map_or(0, |last| last + 1);
        for count in (1..=most).rev() {
            let middles: Vec<WideFloat> =
                zeros.iter().zip(&poles).take(count).map(|(&a, &b)| (a + b).shifted(-1)).collect();
            let piece = |(roots, powers): (&[WideFloat], [u32; 2])| {
                let mut product = vec![WideFloat::ONE];
                roots.iter().for_each(|&root| times_linear(&mut product, root));
                let terms = product
                    .into_iter()
                    .enumerate()
                    .rev()
                    .map(|(power, value)| (targets[0].layout.pack([(variable, power as u32)]), value));
                ComplexPiece {
                    poly: Poly { layout: targets[0].layout, terms: terms.collect() },
                    powers: powers.into(),
                    is_free: !roots.is_empty(),
                }
            };
            let mut pieces = [(&zeros[count..], [1, 0]), (&poles[count..], [0, 1]), (&middles, [1, 1])]
                .map(piece)
                .to_vec();
            let error = fit_complex(&targets, &mut pieces, self.budget)?.max(self.noise());
            // A random zero is within `error` of a pole with a chance near its square.
            let chance =
                count as f64 * ((zeros.len() * poles.len()) as f64 * (PRINTED_LEVEL * error).powi(2)).ln();
            if error <= allowed && (self.tolerance.is_some() || is_significant(chance)) {
                return self
                    .in_decimals([0, 1, 2].map(|part| &pieces[part].poly), error, ComplexRoute::Paired)
                    .map(Some);
            }
        }
        Ok(None)
    }

    fn answer(&self, (parts, chance, route): Reduced) -> Result<Cancellation> {
        let budget = &self.budget.with_work(u64::MAX);
        let digits = self.sides[0].printed_digits().max(self.sides[1].printed_digits());
        let factors = |side: usize| [&parts[side], &parts[2]];
        let (top, _) = self.sides[0].scale(&factors(0), budget)?;
        let (bottom, below) = self.sides[1].scale(&factors(1), budget)?;
        let constant = ratio(&top, &bottom, (route != ComplexRoute::AsTyped).then_some(digits));
        // As for a real quotient, both products take the scale that fits the denominator best.
        let scale = below.best_parts.clone().map(|part| Literal::from_fraction(part.reduced(), 0));
        let scale = if scale.iter().all(Literal::is_zero) { bottom } else { scale };
        let above = self.sides[0].compare(&factors(0), &[&constant, &scale], budget)?;
        let backward_error = above.error().max(below.best.error);
        let working = || {
            QuotientWorking { search: NearWorking::of_complex(route, self.noise()), points: Vec::new() }
                .into()
        };
        let mut answer = Cancellation {
            chance: chance.filter(|_| backward_error > 0.0),
            working: self.explain.then(working),
            ..Cancellation::new(self.quotient, constant, parts, backward_error)
        };
        answer.notes.include(&self.sides[0].notes(&above));
        answer.notes.include(&self.sides[1].notes(&below));
        Ok(answer)
    }
}

/// Both lists reordered so that they start with the nearest pair, then the nearest of the rest, and so on.
fn pairs_first(
    mut zeros: Vec<WideFloat>,
    mut poles: Vec<WideFloat>,
    budget: &Budget,
) -> Result<[Vec<WideFloat>; 2]> {
    for next in 0..zeros.len().min(poles.len()) {
        budget.poll()?;
        let pairs = (next..zeros.len()).flat_map(|a| (next..poles.len()).map(move |b| (a, b)));
        let distance = |&(a, b): &(usize, usize)| (zeros[a] - poles[b]) / zeros[a].larger(poles[b]);
        let (a, b) = pairs.min_by(|x, y| distance(x).compare_moduli(distance(y))).expect("there is a pair");
        zeros.swap(next, a);
        poles.swap(next, b);
    }
    Ok([zeros, poles])
}

/// `above / below`, rounded to `digits` if either is a decimal.
fn ratio(above: &[Literal; 2], below: &[Literal; 2], digits: Option<u32>) -> [Literal; 2] {
    let ([a, b], [c, d]) = (above.each_ref().map(Literal::value), below.each_ref().map(Literal::value));
    let scale = (&(&c * &c) + &(&d * &d)).reciprocal();
    let exact: [Fraction; 2] =
        [&(&a * &c) + &(&b * &d), &(&b * &c) - &(&a * &d)].map(|part| (&part * &scale).reduced());
    let is_whole = exact.iter().all(|part| part.denominator == Int::ONE);
    match digits.filter(|_| !is_whole && above.iter().chain(below).any(|part| part.digits > 0)) {
        Some(digits) => decimal_parts(exact[0].to_float() + exact[1].to_float() * WideFloat::I, digits)
            .map(Literal::without_final_zeros),
        None => exact.map(|part| Literal::from_fraction(part, 0)),
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn pairing_roots_stops_at_the_deadline() {
        let roots = || vec![WideFloat::ONE, WideFloat::I];
        assert!(pairs_first(roots(), roots(), &Budget::unlimited()).is_ok());
        assert!(pairs_first(roots(), roots(), &Budget::new(Some(Duration::ZERO), None)).is_err());
    }
}
