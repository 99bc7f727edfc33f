//! The verdict on the eigenvalues of a matrix.
//!
//! A backward stable solver returns the eigenvalues of a matrix near the given one. That is a stricter test than
//! nearness of the characteristic polynomials where the matrix is symmetric, and a milder one where it is singular.

use num_complex::Complex64;

use super::JudgedRoots;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::WideFloat;
use crate::numeric::spectrum::BalancedMatrix;
use crate::problem::{Derivation, HalfUnits, Problem};
use crate::solve::check::fault::{Diagnosis, Fault, Judgement, worst_among};
use crate::solve::check::tolerances::DEFAULT_TOLERANCE;

/// Doubles measure no distance below this many roundings of the norm.
const ROUNDINGS: f64 = 8.0;
/// Of values that pass anyway, only this many have their backward error measured. The rest keep a bound on it.
const MEASURED: usize = 16;

/// Values that are given for the eigenvalues of a matrix. Lengths are relative to its norm.
pub(in crate::solve::check) struct Eigenvalues<'a> {
    matrix: BalancedMatrix,
    judged: &'a JudgedRoots<'a>,
    /// The backward error that each given value may have.
    allowed: Vec<f64>,
    tolerance: f64,
}

impl<'a> Eigenvalues<'a> {
    /// `None` unless `problem` has a matrix, and a value for each eigenvalue and nothing else.
    /// Without a `tolerance`, printed digits excuse their rounding.
    pub(in crate::solve::check) fn new(
        problem: &Problem,
        judged: &'a JudgedRoots,
        tolerance: Option<f64>,
    ) -> Option<Self> {
        let Some(Derivation::Matrix(matrix)) = problem.derivation.as_deref() else { return None };
        let are_roots = judged.given.len() == problem.approximations.len() && problem.constants.is_empty();
        if !are_roots || problem.given_degree() != matrix.order as u128 {
            return None;
        }
        let (matrix, printed) = (BalancedMatrix::new(&matrix.to_floats())?, HalfUnits::new(problem));
        let by_digits =
            |own: &super::GivenRoot| DEFAULT_TOLERANCE + own.half_unit(&printed).magnitude() / matrix.norm();
        let allowed = judged.given.iter().map(|own| tolerance.unwrap_or_else(|| by_digits(own))).collect();
        Some(Self { matrix, judged, allowed, tolerance: tolerance.unwrap_or(DEFAULT_TOLERANCE) })
    }

    /// Each value must be an eigenvalue of a matrix within the tolerance, and one that a true eigenvalue of its own
    /// could have moved to. Together they must keep the sums of their powers.
    pub(in crate::solve::check) fn judge(&self, budget: &Budget) -> Result<Judgement> {
        let (errors, judged) = (self.backward_errors(budget)?, self.judged);
        let beyond = Vec::from_iter((0..errors.len()).filter(|&given| errors[given] > self.allowed[given]));
        let (drift, allowed_drift) = self.drift()?;
        let problems = if let Some(&worst) = beyond.iter().max_by(|&&a, &&b| errors[a].total_cmp(&errors[b]))
        {
            let (place, error) = (judged.describe_nearest(worst), errors[worst]);
            let others = worst_among(beyond.len());
            let message = format!(
                "{place}; the matrix must change by {error:.1e} of its norm to have it, which is beyond the tolerance {:.1e}{others}",
                self.tolerance
            );
            vec![Diagnosis::new(Fault::Inaccurate, message)]
        } else if let Some((given, truth)) = self.mismatch(budget)? {
            let own = &judged.given[given];
            let message = format!(
                "{} is one copy too many of the root {}",
                own.approximation.name(),
                judged.truth.roots[own.nearest].value.to_text()
            );
            vec![
                Diagnosis::new(Fault::Multiplicity, message),
                Diagnosis::missing_root(judged.truth.roots[truth].value),
            ]
        } else if drift > allowed_drift {
            let message =
                "each value alone could be an eigenvalue, but their sum or the sums of their powers are off"
                    .into();
            vec![Diagnosis::new(Fault::Inaccurate, message)]
        } else {
            Vec::new()
        };
        let backward_error = errors.into_iter().fold(drift / judged.copies()?.len() as f64, f64::max);
        let tolerance = if problems.is_empty() { self.tolerance.max(backward_error) } else { self.tolerance };
        Ok(Judgement { backward_error, tolerance, problems })
    }

    fn gap(&self, given: usize, truth: usize) -> f64 {
        self.judged.gap(given, truth).magnitude() / self.matrix.norm()
    }

    fn distance_to(&self, value: WideFloat, budget: &Budget) -> Result<f64> {
        Ok(self.matrix.distance_to(value.to_complex(), budget)? / self.matrix.norm())
    }

    /// The distance to a true eigenvalue bounds the backward error, so most values need no linear algebra.
    fn backward_errors(&self, budget: &Budget) -> Result<Vec<f64>> {
        let given = &self.judged.given;
        let mut errors =
            Vec::from_iter(given.iter().enumerate().map(|(index, own)| self.gap(index, own.nearest)));
        let (mut order, mut worst) = (Vec::from_iter(0..errors.len()), ROUNDINGS * f64::EPSILON);
        order.sort_by(|&a, &b| errors[b].total_cmp(&errors[a]));
        for (rank, index) in order.into_iter().enumerate() {
            if errors[index] > self.allowed[index] || errors[index] > worst && rank < MEASURED {
                errors[index] = errors[index].min(self.distance_to(given[index].value(), budget)?);
            }
            worst = worst.max(errors[index]);
        }
        Ok(errors)
    }

    /// A given value and the true eigenvalue that is left for it, if no change within the tolerance leads from one
    /// to the other.
    fn mismatch(&self, budget: &Budget) -> Result<Option<(usize, usize)>> {
        for (given, truth) in self.judged.pairs(budget)? {
            let halfway =
                (self.judged.given[given].value() + self.judged.truth.roots[truth].value).shifted(-1);
            let allowed = self.allowed[given];
            if self.gap(given, truth) > allowed && self.distance_to(halfway, budget)? > allowed {
                return Ok(Some((given, truth)));
            }
        }
        Ok(None)
    }

    /// The relative error of the characteristic polynomial of the given values, on a circle of twice the norm, and
    /// the error that is allowed. On that circle, each eigenvalue adds no more than its backward error.
    fn drift(&self) -> Result<(f64, f64)> {
        let (judged, norm) = (self.judged, self.matrix.norm());
        let (given, truth) = (judged.copies()?, judged.truth.copies()?);
        let at = |direction: Complex64| {
            let factor = |value: WideFloat| 2.0 * direction - value.to_complex() / norm;
            let pairs = given.iter().zip(&truth);
            let ratio: Complex64 = pairs
                .map(|(&own, &other)| {
                    factor(judged.given[own].value()) / factor(judged.truth.roots[other].value)
                })
                .product();
            ratio.ln().norm()
        };
        let drift = [Complex64::ONE, Complex64::I, -Complex64::ONE, -Complex64::I]
            .map(at)
            .into_iter()
            .fold(0.0, f64::max);
        let unseen = ROUNDINGS * f64::EPSILON * given.len() as f64;
        Ok(((drift - unseen).max(0.0), given.iter().map(|&index| self.allowed[index]).sum()))
    }
}
