//! The forms that one number is tried as, and the evidence for each.
//!
//! The chance of a match is the expected number of equally simple forms that near a random number. Many
//! families and windows of error are tried, so as in Bonferroni's correction each has a share of the threshold,
//! and the chance is divided by that share. The shares add up to less than 1, so one threshold bounds how
//! often random digits match anything.

use std::f64::consts::{LN_2, LOG2_10, PI};

use super::pi::pi;
use crate::algebraic::Constant;
use crate::budget::{Budget, Stopped};
use crate::lattice::feed::RelationLattice;
use crate::number::continued::best::simplest;
use crate::number::continued::guess;
use crate::number::{Ball, Fraction, Int, Literal, WideFloat};
use crate::poly::balls;
use crate::poly::univariate::Univariate;

/// Random digits are identified less often than this.
pub(super) const THRESHOLD: f64 = 1e-3;
/// A match this unlikely ends the search for higher degrees. A weaker one may be luck, and a later form the truth.
const DECISIVE: f64 = 1e-9;
/// Word multiplications for one number: about ten seconds.
pub(super) const WORK: u64 = 10_000_000_000;
/// Fractions are the commonest answer, and square roots the next.
const FRACTION_SHARE: f64 = 0.25;
const PI_SHARE: f64 = 0.08;
/// Each of these is divided among the degrees 2, 3, 4, ... as 1/2, 1/6, 1/12, ...
const PURE_ROOT_SHARE: f64 = 0.27;
const POLYNOMIAL_SHARE: f64 = 0.25;
const EVEN_POLYNOMIAL_SHARE: f64 = 0.1;
/// For the windows: half a unit in the last place, a wrong last digit, and the two errors of a computed double.
const WINDOW_SHARES: [f64; 4] = [0.625, 0.125, 0.125, 0.125];
/// The lattice is shown no more than 1,000 digits, which take seconds. A match must still fit all of them.
const LATTICE_BITS: u64 = 3_322;

/// A way to write a number.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    /// The number to this power is a fraction.
    PureRoot(u32),
    MultipleOfPi,
    /// The number to the power `step` is a root of a polynomial of `degree`.
    Root {
        degree: u32,
        step: u32,
    },
}

impl Family {
    fn degree(self) -> u32 {
        match self {
            Self::PureRoot(degree) => degree,
            Self::MultipleOfPi => 1,
            Self::Root { degree, step } => degree * step,
        }
    }
}

/// The best candidate of one family.
#[derive(Clone, Debug)]
pub(crate) struct Try {
    pub(crate) family: Family,
    /// The digits of the candidate's largest integer.
    pub(crate) length: f64,
    /// The natural logarithm of the chance.
    pub(crate) chance: f64,
}

/// A real or complex decimal.
pub(in crate::solve) struct Measured {
    value: Ball,
    is_real: bool,
    /// How far the true number may be from `value`, each window with its share.
    windows: Vec<(WideFloat, f64)>,
    bits: u64,
    pub(super) tries: Vec<Try>,
}

impl Measured {
    /// At least one part is a decimal, and the number is not zero.
    pub(super) fn new(parts: &[Literal; 2]) -> Self {
        let decimals = || parts.iter().filter(|part| part.digits > 0 && !part.is_zero());
        let bits = Ball::bits_beyond(decimals().map(|part| part.digits).max().unwrap_or(1));
        let [real, imaginary] = parts.each_ref().map(|part| Ball::of_fraction(&part.value(), bits));
        let windows =
            |part: &Literal| guess::windows(part).map(|window| window.to_float()).collect::<Vec<_>>();
        let coarsest = decimals().map(windows).max_by(|a, b| a[0].compare_moduli(b[0])).unwrap_or_default();
        let is_real = parts[1].is_zero();
        let diagonal = WideFloat::from(if is_real { 1.0 } else { 2f64.sqrt() });
        let windows = coarsest.into_iter().map(|window| window * diagonal).zip(WINDOW_SHARES).collect();
        Self {
            value: (&real + &imaginary.times_i()).blurred(bits),
            is_real,
            windows,
            bits,
            tries: Vec::new(),
        }
    }

    /// A real number other than zero, whose error is within `window`, or else within `widest` times that.
    pub(in crate::solve) fn within(value: Ball, window: WideFloat, widest: f64, bits: u64) -> Self {
        let steps = WINDOW_SHARES.len() as f64 - 1.0;
        let windows = (0..).map(|step| window * widest.powf(f64::from(step) / steps).into());
        Self {
            value: value.blurred(bits),
            is_real: true,
            windows: windows.zip(WINDOW_SHARES).collect(),
            bits,
            tries: Vec::new(),
        }
    }

    /// [`identify`](Self::identify) for roots of polynomials alone.
    pub(in crate::solve) fn algebraic(
        &mut self,
        highest: u32,
        budget: &Budget,
    ) -> Result<Option<(Constant, f64)>, Stopped> {
        self.best_of(families(highest, true).filter(|family| *family != Family::MultipleOfPi), true, budget)
    }

    /// The form with the least chance, and the logarithm of that chance.
    /// With `is_capped`, only the degrees that the digits can support are tried.
    pub(super) fn identify(
        &mut self,
        highest: u32,
        is_capped: bool,
        budget: &Budget,
    ) -> Result<Option<(Constant, f64)>, Stopped> {
        self.best_of(families(highest, self.is_real), is_capped, budget)
    }

    fn best_of(
        &mut self,
        families: impl Iterator<Item = Family>,
        is_capped: bool,
        budget: &Budget,
    ) -> Result<Option<(Constant, f64)>, Stopped> {
        let (mut best, mut highest) = (None, u32::MAX);
        for family in families {
            if family.degree() > highest {
                continue;
            }
            let found = match self.try_as(family, is_capped, budget) {
                Err(Stopped::Limit) if best.is_some() => break,
                found => found?,
            };
            if let (Some(_), Some(last)) =
                (&found, self.tries.last().filter(|last| last.chance < DECISIVE.ln()))
            {
                // High powers of a number such as 1 + √2 are nearly whole. Its own polynomial is lower and shorter,
                // and takes at least a bit for each degree.
                highest = (family.degree() - 1).min((last.length * LOG2_10) as u32);
            }
            best = best.into_iter().chain(found).min_by(|a: &(Constant, f64), b| a.1.total_cmp(&b.1));
        }
        Ok(best)
    }

    /// Records the best candidate of `family` in `tries`, and returns it if its chance is below the threshold.
    pub(super) fn try_as(
        &mut self,
        family: Family,
        is_capped: bool,
        budget: &Budget,
    ) -> Result<Option<(Constant, f64)>, Stopped> {
        let best = match family {
            Family::PureRoot(exponent) => {
                self.fraction(&self.value.pow(exponent), exponent, family, budget)?
            }
            Family::MultipleOfPi => {
                let scale = pi(self.bits, budget)?.reciprocal(self.bits).expect("it is not zero");
                self.fraction(&(&self.value * &scale), 1, family, budget)?
            }
            Family::Root { degree, step } => self.relation(degree, step, is_capped, budget)?,
        };
        let Some((relation, chance)) = best else { return Ok(None) };
        let length = relation.iter().map(|each| WideFloat::from(each).log10()).fold(0.0, f64::max);
        self.tries.push(Try { family, length, chance });
        let step = match family {
            _ if chance >= THRESHOLD.ln() => return Ok(None),
            Family::MultipleOfPi => {
                return Ok(Some((Constant::Pi(Fraction::new(-&relation[0], relation[1].clone())), chance)));
            }
            Family::PureRoot(step) | Family::Root { step, .. } => step as usize,
        };
        let mut poly = vec![Int::ZERO; (relation.len() - 1) * step + 1];
        poly.iter_mut().step_by(step).zip(relation).for_each(|(place, value)| *place = value);
        Ok(Some((Constant::root_of(&poly, &self.value, budget)?, chance)))
    }

    /// The relative windows of the number to the power `exponent`, each with the logarithm of its
    /// overall share.
    fn relative_windows(&self, exponent: u32, family: Family) -> impl Iterator<Item = (WideFloat, f64)> {
        let among_degrees = |degree: u32| 1.0 / f64::from(degree * (degree - 1));
        let share = match family {
            Family::PureRoot(1) => FRACTION_SHARE,
            Family::MultipleOfPi => PI_SHARE,
            Family::PureRoot(degree) => PURE_ROOT_SHARE * among_degrees(degree),
            Family::Root { degree, step: 1 } => POLYNOMIAL_SHARE * among_degrees(degree),
            Family::Root { degree, .. } => EVEN_POLYNOMIAL_SHARE * among_degrees(degree),
        };
        let scale = WideFloat::from(f64::from(exponent)) / self.value.to_float().abs();
        self.windows.iter().map(move |&(window, own)| (window * scale, (share * own).ln()))
    }

    /// The simplest fraction near `value`, as a linear polynomial, and its chance.
    fn fraction(
        &self,
        value: &Ball,
        exponent: u32,
        family: Family,
        budget: &Budget,
    ) -> Result<Option<(Univariate, f64)>, Stopped> {
        budget.spend(50 * Ball::work(self.bits + value.to_float().exponent().unsigned_abs()))?;
        let [center, _] = value.to_fractions();
        let candidates = self.relative_windows(exponent, family).map(|(relative, share)| {
            let [window, _] = Ball::point(relative * value.to_float().abs()).to_fractions();
            let fraction = simplest(&center, &window);
            let chance = guess::chance(&fraction, &window, &center).log2() * LN_2 - share;
            (vec![-&fraction.numerator, fraction.denominator], chance)
        });
        Ok(candidates.filter(|(relation, _)| !relation[0].is_zero()).min_by(|a, b| a.1.total_cmp(&b.1)))
    }

    /// The shortest polynomial with a root near the `step`-th power, and its chance.
    fn relation(
        &self,
        degree: u32,
        step: u32,
        is_capped: bool,
        budget: &Budget,
    ) -> Result<Option<(Univariate, f64)>, Stopped> {
        // A number and its reciprocal have the same polynomial, reversed, and the smaller has bounded powers.
        let power = self.value.pow(step);
        let is_large = power.to_float().exceeds(WideFloat::ONE);
        let point = if is_large { power.reciprocal(self.bits).expect("it is large") } else { power };
        let windows = self.relative_windows(step, Family::Root { degree, step });
        let windows: Vec<_> =
            windows.map(|(relative, share)| (relative * point.to_float().abs(), share)).collect();
        let chance = |squared_norm: WideFloat, (window, share): (WideFloat, f64)| {
            let expected = |degree, is_real| {
                log_of_expected_roots(degree, is_real, squared_norm, point.to_float(), window)
            };
            if self.is_real || !point.imaginary_part().to_float().exceeds(window) {
                return expected(degree, true) - share;
            }
            // On a line or a circle, as `1 + 2.718i` is, a number has only one part's worth of digits. The
            // polynomials with a root there have an even degree, and half as many free coefficients.
            let on_curve = degree.is_multiple_of(2).then(|| expected(degree / 2, true));
            on_curve.into_iter().fold(expected(degree, false), f64::max) - share
        };
        if is_capped && chance(f64::from(degree + 1).into(), windows[0]) >= THRESHOLD.ln() {
            return Ok(None);
        }
        let most = ((-windows[0].0.log2()).max(1.0) as u64).min(LATTICE_BITS);
        let bits = most + 16;
        let powers: Vec<[Int; 2]> =
            std::iter::successors(Some(Ball::from(Int::ONE)), |power| Some(power * &point))
                .take(degree as usize + 1)
                .map(|power| power.in_units(-(bits as i64)))
                .collect();
        let columns = (0..if self.is_real { 1 } else { 2 })
            .map(|part| powers.iter().map(|power| power[part].clone()).collect());
        let (mut lattice, mut best) = (RelationLattice::new(columns.collect(), bits), None);
        while best.as_ref().is_none_or(|(_, chance)| *chance >= THRESHOLD.ln())
            && lattice.advance(most, budget)?
        {
            budget.spend(2 * powers.len() * Ball::work(self.bits))?;
            let (relation, dense) = (lattice.shortest(), balls::exact(lattice.shortest()));
            let miss = balls::value(&dense, &point).least()
                / balls::value(&balls::derivative(&dense), &point).greatest();
            let squared_norm = relation.iter().map(|each| WideFloat::from(each).pow(2)).sum();
            let is_proper = !relation[0].is_zero() && !relation[degree as usize].is_zero();
            let fitting = windows.iter().find(|(window, _)| is_proper && !miss.exceeds(*window));
            best = fitting.map(|&window| (relation.to_vec(), chance(squared_norm, window))).or(best);
        }
        best.iter_mut().filter(|_| is_large).for_each(|(relation, _)| relation.reverse());
        Ok(best)
    }
}

/// Up to the `highest` degree, the simplest first.
fn families(highest: u32, is_real: bool) -> impl Iterator<Item = Family> {
    let simple =
        [Family::PureRoot(1), Family::MultipleOfPi].into_iter().chain((2..=highest).map(Family::PureRoot));
    let of_degree = |total: u32| {
        let even =
            (total.is_multiple_of(2) && total > 2).then_some(Family::Root { degree: total / 2, step: 2 });
        even.into_iter().chain([Family::Root { degree: total, step: 1 }])
    };
    simple.filter(move |_| is_real).chain((2..=highest).flat_map(of_degree))
}

/// The logarithm of the volume of the ball of radius 1.
pub(in crate::solve) fn log_of_unit_ball(dimension: u32) -> f64 {
    let steps = (2 + dimension % 2..=dimension).step_by(2).map(|n| (2.0 * PI / f64::from(n)).ln());
    steps.sum::<f64>() + f64::from(dimension % 2) * LN_2
}

/// How many polynomials of `degree` and no greater norm have a root within `window` of a random point near
/// `point`: the volume of their ball, times the density of a random polynomial's roots there (Kac).
fn log_of_expected_roots(
    degree: u32,
    is_real: bool,
    squared_norm: WideFloat,
    point: WideFloat,
    window: WideFloat,
) -> f64 {
    let size = f64::from(degree + 1);
    // Each lattice point takes up a unit cube, which reaches a little beyond the ball.
    let log_radius = (squared_norm + (size / 8.0).into()).log2() * LN_2 / 2.0;
    let polynomials = log_of_unit_ball(degree + 1) + size * log_radius - LN_2;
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
