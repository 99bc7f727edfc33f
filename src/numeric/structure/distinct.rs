//! The square-free part of a noisy polynomial, and the multiplicities of its factors.
//!
//! If `p` is the product of the `f^m`, then `p'/p` is the sum of the `m*f'/f`, which is `w/v` with `v` the
//! product of the `f`. So `v*p' = p*w` has a solution exactly from the degree of `v` on, and the residue
//! `w/v'` at a zero of `v` is its multiplicity. In several variables the derivative has a random direction.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::cofactors::{Cofactors, Sylvester};
use super::float_poly::{FloatPoly, least_factors};
use super::line::ComplexPoint;
use super::piece::Piece;
use super::target::Target;
use crate::budget::{Budget, Stopped};
use crate::poly::{Coefficient, Poly};

/// The best `v` (`poly`) and `w` (`numerator`) for one degree of `v`.
#[derive(Clone)]
pub(crate) struct SquareFree {
    pub(crate) poly: FloatPoly,
    numerator: FloatPoly,
    direction: Vec<f64>,
    /// The least singular value, as the multiple of the noise that would account for it.
    pub(crate) level: f64,
}

/// The candidates for the square-free part, keyed by their degrees, which are below that of the polynomial.
/// May stop soon after one that fits with a level of `enough` or less.
pub(crate) fn square_free_parts(
    target: &Target,
    enough: f64,
    budget: &Budget,
) -> Result<BTreeMap<u64, SquareFree>, Stopped> {
    let mut rng = fastrand::Rng::with_seed(1);
    let direction: Vec<f64> = (0..target.poly.layout.variables()).map(|_| 0.5 + rng.f64()).collect();
    let slope = Target {
        poly: derivative(&target.poly, &direction, |value, rate| value * &rate.into()),
        noise: derivative(&target.noise, &direction, |noise, rate| noise * rate),
        ..target.clone()
    };
    let part = |(degree, Cofactors { polys: [poly, numerator], level })| {
        (degree, SquareFree { poly, numerator, direction: direction.clone(), level })
    };
    Ok(Sylvester { pair: [target, &slope], budget }.cofactors(enough)?.into_iter().map(part).collect())
}

fn derivative<C: Coefficient>(poly: &Poly<C>, direction: &[f64], times: impl Fn(&C, f64) -> C) -> Poly<C> {
    let (layout, times) = (poly.layout, &times);
    let terms = poly.terms.iter().flat_map(|(monomial, value)| {
        layout.powers(monomial).filter_map(move |(variable, exponent)| {
            let lower = layout.quotient(monomial, &layout.pack([(variable, 1)]))?;
            Some((lower, times(value, direction[variable] * f64::from(exponent))))
        })
    });
    Poly::collect(layout, terms.collect())
}

impl SquareFree {
    fn residue_at(&self, point: &[Complex64]) -> f64 {
        let direction: ComplexPoint = self.direction.iter().map(Complex64::from).collect();
        (self.numerator.at(point) / self.poly.slope_at(point, &direction)).re
    }

    /// The `least_factors`, in one variable, with their multiplicities.
    pub(crate) fn roots(&self, variable: usize, total: u64, budget: &Budget) -> Result<Vec<Piece>, Stopped> {
        let (layout, roots) = (self.poly.layout, self.poly.roots(budget)?);
        let with_zero = |(piece, index): (FloatPoly, usize)| {
            (piece, vec![vec![roots[index].to_complex(); layout.variables()]])
        };
        Ok(self.with_multiplicities(
            least_factors(layout, variable, &roots, self.poly.is_real()).into_iter().map(with_zero).collect(),
            total,
        ))
    }

    /// Gives each factor the median residue at its zeros as its multiplicity. Empty if no multiplicities give
    /// the `total` degree.
    pub(crate) fn with_multiplicities(
        &self,
        factors: Vec<(FloatPoly, Vec<ComplexPoint>)>,
        total: u64,
    ) -> Vec<Piece> {
        let median = |zeros: &[ComplexPoint]| {
            let mut residues: Vec<f64> = zeros.iter().map(|zero| self.residue_at(zero)).collect();
            residues.sort_by(f64::total_cmp);
            residues[residues.len() / 2]
        };
        let residues: Vec<f64> = factors.iter().map(|(_, zeros)| median(zeros)).collect();
        let piece = |((poly, _), residue): (_, &f64)| {
            Piece::new(poly, residue.round().clamp(1.0, total as f64) as u32)
        };
        let mut pieces: Vec<Piece> = factors.into_iter().zip(&residues).map(piece).collect();
        // Residues of close roots are poor, but their sum is right. So the most doubtful rounding is changed
        // until the degrees add up.
        for _ in 0..=pieces.len() {
            let excess = pieces.iter().map(Piece::full_degree).sum::<u64>() as i64 - total as i64;
            if excess == 0 {
                return pieces;
            }
            let step = -excess.signum() as i32;
            let can_move = |index: &usize| {
                pieces[*index].poly.degree() <= excess.unsigned_abs()
                    && (step > 0 || pieces[*index].multiplicity > 1)
            };
            let pull =
                |index: &usize| f64::from(step) * (residues[*index] - f64::from(pieces[*index].multiplicity));
            let Some(index) = (0..pieces.len()).filter(can_move).max_by(|a, b| pull(a).total_cmp(&pull(b)))
            else {
                break;
            };
            pieces[index].multiplicity = pieces[index].multiplicity.saturating_add_signed(step);
        }
        Vec::new()
    }
}
