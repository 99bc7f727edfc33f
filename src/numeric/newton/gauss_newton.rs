//! Gauss-Newton on `p - h * g1^m1 * g2^m2 * ...`, to any precision.
//!
//! The factors are fixed-point integers and the residual is exact. Only the correction is
//! solved for in `f64`, so each step adds as many digits as `f64` can see.

use super::convolution::Signal;
use super::jacobian::{FactorColumns, Jacobian, Preconditioner};
use crate::budget::{Budget, Stopped};
use crate::number::{Int, WideFloat};
use crate::numeric::closeness;
use crate::poly::{Kronecker, Monomial, Poly, SizeBound};

/// The exact residual costs as the square of the precision, so it starts at one limb of the product kernel.
const FIRST_PRECISION: i64 = 28;
/// Bits kept below the error that a correction leaves, so that rounding adds a thousandth to it at most.
const GUARD_BITS: i64 = 10;
/// The relative accuracy asked of a correction. The normal equations square the condition number,
/// so doubles seldom give more than the finest; the coarsest still adds three digits a step.
const FINEST_TOLERANCE: f64 = 1e-9;
const COARSEST_TOLERANCE: f64 = 1e-3;
/// The accuracy asked of the first `h`, which is about the `FIRST_PRECISION` that it is stored with.
const FIRST_TOLERANCE: f64 = 1e-8;
/// Positions for each term of the target, up to which an array beats a hash table.
const DENSE_POSITIONS_PER_TERM: u64 = 100;
const LARGEST_DENSE_SPAN: u64 = 1 << 25;
/// Up to this many unknowns, factoring the normal matrix anew costs less than an iteration saved.
const REFACTORED_UNKNOWNS: usize = 120;
/// A preconditioner need only be roughly right: after a change below 2^-8 it still saves most iterations.
const PRECONDITIONER_DRIFT_BITS: f64 = 8.0;
/// The condition number assumed for the likely error of a step, as a binary logarithm.
const LIKELY_CONDITION_BITS: f64 = 6.0;
/// Inside the basin, every step at least halves the residual. The iteration ends at the third that does not.
const STALLS: u32 = 3;

/// A starting value whose largest coefficient is 1. Zero terms are unknowns too.
pub(crate) struct Start {
    pub(crate) poly: Poly<f64>,
    pub(crate) multiplicity: u32,
}

struct Iterate {
    /// In units of `2^-precision`.
    values: Poly,
    multiplicity: u32,
    /// The term that is held fixed, to set the scale. `h` has none.
    pivot: Option<usize>,
}

impl Iterate {
    fn nonzero_terms(&self) -> Poly {
        self.values.filtered(|_, value| !value.is_zero())
    }
}

pub(crate) struct Newton<'a> {
    target: &'a Poly,
    /// The product aims at `target * 2^-target_bits`.
    target_bits: i64,
    /// `h`, which absorbs the constant and any factor that was left out, and then the factors.
    parts: Vec<Iterate>,
    precision: i64,
    kronecker: Kronecker,
    /// The length of the Kronecker line, if it is short enough for an array.
    span: Option<u64>,
    system: Option<(Jacobian, Preconditioner)>,
    /// The size of the last correction, as a binary logarithm. `f64::MIN` once the residual is zero.
    last_change: f64,
    stalls: u32,
    /// The relative residual before each step, as a decimal logarithm.
    pub(crate) residuals: Vec<f64>,
    budget: &'a Budget<'a>,
}

impl<'a> Newton<'a> {
    /// `rest` is the monomials of `h`, in decreasing order. All share the layout of `target`.
    pub(crate) fn new(
        target: &'a Poly,
        starts: &[Start],
        rest: Vec<Monomial>,
        budget: &'a Budget,
    ) -> Result<Self, Stopped> {
        let layout = target.layout;
        let h = Poly { layout, terms: rest.into_iter().map(|monomial| (monomial, Int::ZERO)).collect() };
        let mut parts = vec![Iterate { values: h, multiplicity: 1, pivot: None }];
        parts.extend(starts.iter().map(|start| Iterate {
            values: start.poly.map(|&value| Int::from_float(value, FIRST_PRECISION)),
            multiplicity: start.multiplicity,
            pivot: start.poly.coefficients().position(|value| value.abs() == 1.0),
        }));
        let kronecker = Kronecker::new(layout, target.degree(), &degree_bounds(target, &parts));
        let densest = (DENSE_POSITIONS_PER_TERM * target.len() as u64).clamp(1 << 12, LARGEST_DENSE_SPAN);
        let span = kronecker.span().filter(|&span| span <= densest);
        let mut newton = Self {
            target,
            target_bits: 0,
            parts,
            precision: FIRST_PRECISION,
            kronecker,
            span,
            system: None,
            last_change: 0.0,
            stalls: 0,
            residuals: Vec::new(),
            budget,
        };
        newton.fit_rest()?;
        Ok(newton)
    }

    /// With the other factors held fixed, finding `h` is a linear problem.
    fn fit_rest(&mut self) -> Result<(), Stopped> {
        let jacobian = self.jacobian(1)?;
        let (line, bits) = self.signal(self.target);
        let h =
            jacobian.solve(&line, &jacobian.preconditioner(self.budget)?, FIRST_TOLERANCE, self.budget)?;
        let largest = Some(h.amax())
            .filter(|largest| largest.is_normal() && h.sum().is_finite())
            .ok_or(Stopped::Limit)?;
        let size = largest.log2().round() as i64;
        self.target_bits = bits + size;
        for ((_, value), &fitted) in self.parts[0].values.terms.iter_mut().rev().zip(&h) {
            *value = Int::from_float(fitted, self.precision - size);
        }
        Ok(())
    }

    /// The Jacobian with respect to the first `free` parts.
    fn jacobian(&self, free: usize) -> Result<Jacobian, Stopped> {
        let block = |(index, part): (usize, &Iterate)| {
            let terms = part.values.terms.iter().rev();
            let terms: Vec<_> = terms
                .map(|(m, value)| (self.kronecker.position(m), to_float(value, self.precision)))
                .collect();
            let moves = |at: &usize| index < free && Some(terms.len() - 1 - at) != part.pivot;
            FactorColumns {
                free: (0..terms.len()).filter(moves).map(|at| terms[at].0).collect(),
                terms,
                multiplicity: part.multiplicity,
            }
        };
        Jacobian::new(self.parts.iter().enumerate().map(block).collect(), self.span, self.budget)
    }

    /// `poly * 2^-bits`, whose largest coefficient is near 1, and those `bits`.
    fn signal(&self, poly: &Poly) -> (Signal, i64) {
        let (mut line, bits) = (Signal::zero(self.span), poly.height() as i64);
        for (monomial, coefficient) in &poly.terms {
            line.add_at(self.kronecker.position(monomial), to_float(coefficient, bits));
        }
        (line, bits)
    }

    /// The exact residual in units of `2^-bits`, and those `bits`.
    fn residual(&self) -> Result<(Poly, i64), Stopped> {
        let factors: Vec<Poly> = self.parts.iter().map(Iterate::nonzero_terms).collect();
        let factors = factors.iter().zip(self.parts.iter().map(|part| part.multiplicity));
        let estimate = SizeBound::of_product(self.target.layout.variables(), factors.clone());
        estimate.check().map_err(|_| Stopped::Limit)?;
        self.budget.spend(estimate.work() as usize)?;
        let product = Poly::product(self.target.layout, factors, self.budget)?;
        let product_bits =
            self.precision * self.parts.iter().map(|part| i64::from(part.multiplicity)).sum::<i64>();
        let bits = product_bits.max(self.target_bits);
        let negated = product.map(|coefficient| -&coefficient.shifted(bits - product_bits));
        Ok((self.target.map(|coefficient| coefficient.shifted(bits - self.target_bits)).plus(&negated), bits))
    }

    /// Corrects the factors. Returns a likely and a safe bound on the error that is left in a
    /// coefficient, as binary logarithms, or `None` if the iteration does not converge.
    pub(crate) fn step(&mut self) -> Result<Option<[f64; 2]>, Stopped> {
        let (residual, unit) = self.residual()?;
        if residual.is_zero() {
            // The factors are exact. That is reported once, since no further step can improve them.
            let is_first_time = std::mem::replace(&mut self.last_change, f64::MIN) > f64::MIN;
            let error = -self.precision as f64 - 3.0 * self.target.height() as f64;
            return Ok(is_first_time.then_some([error; 2]));
        }
        let (line, bits) = self.signal(&residual);
        let largest =
            |poly: &Poly| poly.coefficients().map(WideFloat::from).fold(WideFloat::ZERO, WideFloat::larger);
        let relative = (largest(&residual) / largest(self.target)).shifted(self.target_bits - unit).log10();
        self.stalls += u32::from(
            self.residuals.last().is_some_and(|&before| relative > before - std::f64::consts::LOG10_2),
        );
        self.residuals.push(relative);
        if self.stalls == STALLS || closeness::is_unrelated(10f64.powf(relative)) {
            return Ok(None);
        }

        self.update_system()?;
        let (jacobian, preconditioner) = self.system.as_ref().expect("just made");
        // Newton's own error is of the order of the residual, so a finer solution would be wasted.
        let tolerance = (4.0 * 10f64.powf(relative)).clamp(FINEST_TOLERANCE, COARSEST_TOLERANCE);
        let change = jacobian.solve(&line, preconditioner, tolerance, self.budget)?;
        self.last_change = change.amax().log2() + (bits - unit) as f64;
        if !(self.last_change < 1.0 && self.last_change.is_finite() && change.sum().is_finite()) {
            return Ok(None);
        }

        let precision = self.precision.max(GUARD_BITS - (self.last_change + tolerance.log2()) as i64);
        self.correct(change.as_slice(), bits - unit, precision);
        // The error left is likely the solver's times the condition number, and surely below the step.
        let likely = self.last_change + (tolerance.log2() + LIKELY_CONDITION_BITS).min(-1.0);
        Ok(Some([likely, self.last_change]))
    }

    /// Brings the Jacobian and its preconditioner up to date, where the last correction has outdated them.
    fn update_system(&mut self) -> Result<(), Stopped> {
        // A change below the last bit of a double leaves the Jacobian as it is.
        if self.last_change <= f64::EPSILON.log2() && self.system.is_some() {
            return Ok(());
        }
        let jacobian = self.jacobian(self.parts.len())?;
        let is_reusable =
            jacobian.unknowns() > REFACTORED_UNKNOWNS && self.last_change < -PRECONDITIONER_DRIFT_BITS;
        let preconditioner = match self.system.take().filter(|_| is_reusable) {
            Some((_, preconditioner)) => preconditioner,
            None => jacobian.preconditioner(self.budget)?,
        };
        self.system = Some((jacobian, preconditioner));
        Ok(())
    }

    /// Raises the precision, and adds `change * 2^exponent` to the free coefficients.
    fn correct(&mut self, change: &[f64], exponent: i64, precision: i64) {
        let mut change = change.iter();
        for part in &mut self.parts {
            for (index, (_, value)) in part.values.terms.iter_mut().enumerate().rev() {
                *value = value.shifted(precision - self.precision);
                if Some(index) != part.pivot {
                    *value +=
                        &Int::from_float(*change.next().expect("one for each unknown"), precision + exponent);
                }
            }
        }
        self.precision = precision;
    }

    /// The factors that were given starts, in units of `2^-bits`, and those `bits`.
    pub(crate) fn factors(&self) -> (Vec<Poly>, i64) {
        (self.parts[1..].iter().map(Iterate::nonzero_terms).collect(), self.precision)
    }
}

/// For each variable, the greater of its degrees in `target` and in the product of `parts`.
fn degree_bounds(target: &Poly, parts: &[Iterate]) -> Vec<u64> {
    let mut totals = vec![0u64; target.layout.variables()];
    for part in parts {
        for (total, degree) in totals.iter_mut().zip(part.values.degrees()) {
            *total += u64::from(degree) * u64::from(part.multiplicity);
        }
    }
    totals.into_iter().zip(target.degrees()).map(|(total, wanted)| total.max(wanted.into())).collect()
}

fn to_float(value: &Int, bits: i64) -> f64 {
    WideFloat::from(value).shifted(-bits).to_complex().re
}
