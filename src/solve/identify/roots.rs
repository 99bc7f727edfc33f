//! One number as a root of an integer polynomial.

use std::f64::consts::{LN_2, LOG2_10, PI};
use std::ops::RangeInclusive;

use super::matches::{Family, Form, Match, best};
use super::measured::{GUARD_BITS, LATTICE_BITS, Measured, Window, log_of_reach, log_of_unit_ball};
use super::shares;
use crate::algebraic::{Constant, ConstantWriter};
use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::exact::is_surely_square_free;
use crate::lattice::feed::RelationLattice;
use crate::limits;
use crate::number::continued::guess;
use crate::number::{Ball, Int, Literal, WideFloat};
use crate::poly::univariate::Univariate;
use crate::poly::{Layout, balls};
use crate::priors::THRESHOLD;

/// The search for roots of some degrees.
pub(super) struct RootSearch<'a> {
    pub(super) number: &'a Measured,
    /// Whether only the degrees that the digits can support are tried.
    pub(super) is_capped: bool,
    pub(super) budget: &'a Budget<'a>,
}

impl Measured {
    /// The root of degree up to `highest` with the least chance, if that is below the threshold.
    pub(in crate::solve) fn algebraic(
        &self,
        highest: u32,
        budget: &Budget,
    ) -> Result<Option<(Constant, f64)>> {
        let mut matches = Vec::new();
        RootSearch { number: self, is_capped: true, budget }.add(1..=highest, &mut matches)?;
        let found = best(&matches).filter(|own| own.is_significant());
        found.map(|own| Ok((own.constant(&self.value, budget)?, own.evidence.chance))).transpose()
    }
}

/// `value` as the square root of a fraction, if a test in floating point suggests one and the match is
/// significant. With it, `rationalize` points to `identify`.
#[inline]
pub(in crate::solve) fn square_root_text(value: &Literal) -> Option<String> {
    if !guess::may_be_square_root(value, THRESHOLD) {
        return None;
    }
    let (budget, layout) = (&Budget::unlimited().with_work(limits::IDENTIFY_WORK), Layout::new(0, 0));
    let number = &Measured::new(&[value.clone(), Literal::default()]);
    let found = RootSearch { number, is_capped: true, budget }
        .with_root(1, 2)
        .ok()?
        .filter(|own| own.is_significant())?;
    let constant = found.constant(&number.value, budget).ok()?;
    let written = ConstantWriter::new(&[], budget).write(layout, [(&layout.one(), &constant)]).ok()?;
    (!written.numbers().is_empty()).then(|| written.to_string())
}

impl RootSearch<'_> {
    /// Adds the best match of each family, the simplest first.
    pub(super) fn add(&self, degrees: RangeInclusive<u32>, matches: &mut Vec<Match>) -> Result<()> {
        // Each search is a degree and a step: first `x^n = r`, then in each degree the even polynomials and all.
        let pure = degrees.clone().filter(|_| self.number.is_real).map(|degree| (1, degree));
        let of_degree = |total: u32| {
            [(total / 2, 2), (total, 1)]
                .into_iter()
                .filter(move |(degree, step)| *degree > 1 && degree * step == total)
        };
        let mut highest = u32::MAX;
        for (degree, step) in pure.chain(degrees.flat_map(of_degree)) {
            if degree * step > highest {
                continue;
            }
            let found = match self.with_root(degree, step) {
                Err(Stopped::Limit) if matches.iter().any(Match::is_significant) => break,
                found => found?,
            };
            let Some(found) = found else { continue };
            if found.is_decisive() {
                // High powers of a number such as 1 + √2 are nearly whole. Its own polynomial is lower and shorter,
                // and takes at least a bit for each degree.
                highest = (degree * step - 1).min((found.evidence.length * LOG2_10) as u32);
            }
            // Higher degrees take far longer, and could only correct a false match, which the threshold allows for.
            if degree > 2 && found.is_significant() {
                highest = highest.min(degree * step);
            }
            matches.push(found);
        }
        Ok(())
    }

    /// The best polynomial of `degree` that has a root at the number to the power `step`.
    fn with_root(&self, degree: u32, step: u32) -> std::result::Result<Option<Match>, Stopped> {
        let among_degrees = |degree: u32| 1.0 / f64::from(degree * (degree - 1));
        let power = self.number.pow(step).sharing(match (degree, step) {
            (1, 1) => shares::FRACTION,
            (1, _) => shares::PURE_ROOT * among_degrees(step),
            (_, 1) => shares::POLYNOMIAL * among_degrees(degree),
            _ => shares::EVEN_POLYNOMIAL * among_degrees(degree),
        });
        let (family, found) = if degree == 1 {
            let found = power.fraction(self.budget)?;
            (
                Family::PureRoot(step),
                found.map(|(own, chance)| (vec![-&own.numerator, own.denominator], chance)),
            )
        } else {
            (Family::Root { degree, step }, self.shortest(&power, degree)?)
        };
        Ok(found.map(|(relation, chance)| {
            let mut poly = vec![Int::ZERO; (degree * step) as usize + 1];
            poly.iter_mut()
                .step_by(step as usize)
                .zip(&relation)
                .for_each(|(place, own)| place.clone_from(own));
            Match::new(family, &relation, chance, Form::Root(poly))
        }))
    }

    /// The shortest polynomial with a root near `number`, and its chance.
    fn shortest(
        &self,
        number: &Measured,
        degree: u32,
    ) -> std::result::Result<Option<(Univariate, f64)>, Stopped> {
        // A number and its reciprocal have the same polynomial, reversed, and the smaller has bounded powers.
        if number.size().exceeds(WideFloat::ONE) {
            let reciprocal = number.value.reciprocal(number.bits).expect("the number exceeds 1");
            let small = number.mapped(reciprocal, WideFloat::ONE / number.size().pow(2));
            let found = self.shortest_within_one(&small, degree)?;
            return Ok(found.map(|(relation, chance)| (relation.into_iter().rev().collect(), chance)));
        }
        self.shortest_within_one(number, degree)
    }

    fn shortest_within_one(
        &self,
        number: &Measured,
        degree: u32,
    ) -> std::result::Result<Option<(Univariate, f64)>, Stopped> {
        let (point, budget) = (&number.value, self.budget);
        let chance = |reach: f64, Window { radius, share }: Window| {
            let expected =
                |degree, is_real| log_of_expected_roots(degree, is_real, reach, point.to_float(), radius);
            if number.is_real || !point.imaginary_part().to_float().exceeds(radius) {
                return expected(degree, true) - share.ln();
            }
            // On a line or a circle, as `1 + 2.718i` is, a number has only one part's worth of digits. The
            // polynomials with a root there have an even degree, and half as many free coefficients.
            let on_curve = degree.is_multiple_of(2).then(|| expected(degree / 2, true));
            on_curve.into_iter().fold(expected(degree, false), f64::max) - share.ln()
        };
        // A quadratic is tried in any case, since it may be a candidate.
        let ones = vec![Int::ONE; degree as usize + 1];
        if self.is_capped && degree > 2 && chance(log_of_reach(&ones), number.windows[0]) >= THRESHOLD.ln() {
            return Ok(None);
        }
        let most = ((-number.windows[0].radius.log2()).max(1.0) as u64).min(LATTICE_BITS);
        let bits = most + GUARD_BITS;
        let powers: Vec<[Int; 2]> =
            std::iter::successors(Some(Ball::from(Int::ONE)), |power| Some(power * point))
                .take(degree as usize + 1)
                .map(|power| power.in_units(-(bits as i64)))
                .collect();
        let columns = (0..if number.is_real { 1 } else { 2 })
            .map(|part| powers.iter().map(|power| power[part].clone()).collect());
        let (mut lattice, mut best) = (RelationLattice::new(columns.collect(), bits), None);
        while best.as_ref().is_none_or(|(_, chance)| *chance >= THRESHOLD.ln())
            && lattice.settle(most, budget)?
        {
            budget.spend(2 * powers.len() * Ball::work(number.bits))?;
            let (relation, dense) = (lattice.shortest(), balls::exact(lattice.shortest()));
            // The length of a Newton step estimates the distance to a root.
            let miss = balls::value(&dense, point).least()
                / balls::value(&balls::derivative(&dense), point).greatest();
            let is_proper = !relation[0].is_zero() && !relation[degree as usize].is_zero();
            // At a multiple root, the step falls short of the distance.
            if let Some(window) = number.window_for(miss)
                && is_proper
                && is_surely_square_free(relation, 0)
            {
                best = Some((relation.to_vec(), chance(log_of_reach(relation), window)));
            }
        }
        Ok(best)
    }
}

/// How many polynomials of `degree` within this `reach` have a root within `window` of a random point near
/// `point`: the volume of their ball, times the density of a random polynomial's roots there (Kac).
fn log_of_expected_roots(degree: u32, is_real: bool, reach: f64, point: WideFloat, window: WideFloat) -> f64 {
    let polynomials = log_of_unit_ball(degree + 1) + f64::from(degree + 1) * reach - LN_2;
    let square = point.magnitude().powi(2);
    let sum = |weight: fn(f64) -> f64| {
        (1..=degree).map(|k| weight(k.into()) * square.powi(k as i32 - 1)).sum::<f64>()
    };
    let (values, mixed, slopes) = (1.0 + square * sum(|_| 1.0), sum(|k| k), sum(|k| k * k));
    let spread = (values * slopes - square * mixed * mixed) / (values * values);
    let log_window = window.log2() * LN_2;
    polynomials
        + if is_real { (2.0 * spread.sqrt() / PI).ln() + log_window } else { spread.ln() + 2.0 * log_window }
}
