//! Gauss-Newton iteration on a product of powers, weighted by the noise, and the errors of its result.
//!
//! With the multiplicities fixed, a multiple factor is as well determined as a simple one. Residuals
//! take more than the precision of a double, since the terms of a high power cancel to many digits.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::float_poly::FloatPoly;
use super::linearized::{Linearized, position};
use super::piece::{Piece, products};
use super::system::{from_parts, real_block};
use super::target::Target;
use crate::budget::{Budget, Stopped};
use crate::lattice::vectors::norm;
use crate::numeric::linear::householder::{normalize_columns, solve, solve_transposed, triangle};
use crate::numeric::linear::singular::regularized;

/// A right structure converges quadratically, in under ten steps once it is near.
const STEPS: usize = 40;
/// The iteration ends when the next step is below a tenth of the standard errors.
const SETTLED: f64 = 0.1;
/// A narrow curved valley is followed fastest by full steps, even if this many in a row go uphill.
const UPHILL: u32 = 3;
/// The line search quarters the step from the best iterate. After this many tries, the structure is given up.
const SHORTENINGS: i32 = 3;
/// A step makes progress if it leaves less than this share of the squared residual. Slower convergence is
/// that of a structure that does not fit.
const PROGRESS: f64 = 0.99;

/// The root of the reduced chi-square, and at least 1: the factor by which residuals exceed their standard errors.
pub(crate) fn noise_level(squares: f64, freedom: usize) -> f64 {
    if freedom == 0 { 1.0 } else { (squares / freedom as f64).sqrt().max(1.0) }
}

#[derive(Clone, Debug)]
pub(crate) struct FittedProduct {
    pub(crate) pieces: Vec<Piece>,
    /// The number of constants: one for each side of the target.
    constants: usize,
    /// The real numbers in one coefficient: 2 if the target is complex.
    parts: usize,
    /// The sum of the squared residuals, each in units of its noise.
    pub(crate) squares: f64,
    /// The degrees of freedom: equations less unknowns.
    pub(crate) freedom: usize,
    /// The root mean square of the residuals, in units of the noise, before each step and after the last.
    pub(crate) history: Vec<f64>,
    /// The QR triangle of the Jacobian, with its columns divided by `norms`.
    /// The first unknowns are the constants.
    triangle: DMatrix<f64>,
    norms: Vec<f64>,
}

impl FittedProduct {
    /// `None` if the iteration leaves the range of doubles.
    pub(crate) fn new(
        target: &Target,
        mut pieces: Vec<Piece>,
        budget: &Budget,
    ) -> Result<Option<Self>, Stopped> {
        let (mut best, mut history): (Option<(Self, Vec<f64>)>, _) = (None, Vec::new());
        let (mut uphill, mut shortenings) = (0, 0);
        if target.sides().any(|side| side.poly.is_long()) {
            pieces.iter_mut().for_each(Piece::lengthen);
        }
        for _ in 0..STEPS {
            let (mut fit, mut step, length) = Self::linearize(target, pieces, budget)?;
            let least = best.as_ref().map_or(f64::INFINITY, |best| best.0.squares);
            history.push((fit.squares / (fit.freedom + fit.unknowns()) as f64).sqrt());
            let is_settled = length <= SETTLED * fit.level();
            if fit.squares < PROGRESS * least {
                (uphill, shortenings) = (0, 0);
            } else {
                uphill += 1;
            }
            if fit.squares < least {
                fit.history.clone_from(&history);
                best = Some((fit.clone(), step.clone()));
            }
            let Some((best_fit, best_step)) = &best else { return Ok(None) };
            if is_settled || shortenings == SHORTENINGS {
                break;
            }
            if uphill >= UPHILL || !fit.squares.is_finite() {
                shortenings += 1;
                fit = best_fit.clone();
                step = best_step.iter().map(|each| each * 0.25f64.powi(shortenings)).collect();
            }
            pieces = fit.moved_by(&step);
        }
        Ok(best.map(|best| best.0))
    }

    /// The pieces after a step. Its first entries are for the constants, which each linearization finds anew.
    fn moved_by(mut self, step: &[f64]) -> Vec<Piece> {
        let mut changes = from_parts(step, self.parts).into_iter().skip(self.constants);
        for piece in &mut self.pieces {
            for (index, change) in piece.free_terms().zip(&mut changes) {
                piece.poly.terms[index].1 = &piece.poly.terms[index].1 + &change.into();
            }
        }
        self.pieces
    }

    /// The fit of `pieces` as they are, the Gauss-Newton step, and the length of that step in standard errors.
    fn linearize(
        target: &Target,
        pieces: Vec<Piece>,
        budget: &Budget,
    ) -> Result<(Self, Vec<f64>, f64), Stopped> {
        let Linearized { mut matrix, parts, .. } = Linearized::new(target, &pieces, budget)?;
        let (rows, unknowns, constants) = (matrix.nrows(), matrix.ncols() - 1, target.sides().count());
        let squares = matrix.column(unknowns).iter().map(|miss| miss * miss).sum();
        let norms = normalize_columns(&mut matrix);
        let triangle = regularized(triangle(matrix, budget)?);
        let mut step: Vec<f64> =
            triangle.column(unknowns).iter().take(unknowns).map(|x| x * norms[unknowns]).collect();
        let length = norm(&step);
        solve(&triangle, &mut step);
        step.iter_mut().zip(&norms).for_each(|(entry, norm)| *entry /= norm);
        let freedom = rows.saturating_sub(unknowns);
        Ok((
            Self { pieces, constants, parts, squares, freedom, history: Vec::new(), triangle, norms },
            step,
            length,
        ))
    }

    /// The multiple of the target's noise that the residual shows.
    pub(crate) fn level(&self) -> f64 {
        noise_level(self.squares, self.freedom)
    }

    /// The equations that the coefficients must satisfy, of which a complex one counts once.
    pub(crate) fn conditions(&self) -> usize {
        self.freedom / self.parts
    }

    /// Whether solving with the Jacobian loses over half the digits of a double.
    pub(crate) fn is_ill_conditioned(&self) -> bool {
        (0..self.unknowns()).any(|index| self.triangle[(index, index)].abs() < f64::EPSILON.sqrt())
    }

    /// Whether the fit is more than one polynomial as its own only factor.
    pub(crate) fn is_split(&self) -> bool {
        self.constants > 1 || self.pieces.len() > 1 || self.pieces[0].multiplicity > 1
    }

    fn unknowns(&self) -> usize {
        self.norms.len() - 1
    }

    /// The product of the pieces in `group`, in the user's variables and with 1 for its largest coefficient.
    /// Each part of each coefficient comes with its error at level 1, as a combination of independent unit errors.
    pub(crate) fn estimate(
        &self,
        target: &Target,
        group: &[usize],
        budget: &Budget,
    ) -> Result<(FloatPoly, Vec<Vec<f64>>), Stopped> {
        let members: Vec<_> = group.iter().map(|&index| self.pieces[index].once()).collect();
        let (scaled, cofactors) = products(&members, None, target.poly.layout, budget)?;
        let (parts, unknowns) = (self.parts, self.unknowns());
        budget.spend(parts * scaled.len() * unknowns * unknowns / 2)?;
        let mut slopes = vec![vec![Complex64::ZERO; unknowns / parts]; scaled.len()];
        for ((&index, piece), cofactor) in group.iter().zip(&members).zip(&cofactors) {
            let first = self.constants + self.pieces[..index].iter().flat_map(Piece::free_terms).count();
            for (column, term) in (first..).zip(piece.free_terms()) {
                for (monomial, value) in &cofactor.terms {
                    let row = position(&scaled, &monomial.times(&piece.poly.terms[term].0));
                    slopes[row][column] = value.to_complex() / self.norms[parts * column];
                }
            }
        }
        let plain = target.scaling.undo(&scaled);
        let pivot = plain.largest();
        let (top, reciprocal) = (&scaled.terms[pivot].0, scaled.terms[pivot].1.to_complex().finv());
        let mut errors = vec![vec![0.0; unknowns]; parts * scaled.len()];
        for (row, (monomial, value)) in scaled.terms.iter().enumerate().filter(|term| term.0 != pivot) {
            let shift = target.scaling.of(scaled.layout, top) - target.scaling.of(scaled.layout, monomial);
            let (ratio, scale) = (value.to_complex() * reciprocal, (shift as f64).exp2() * reciprocal);
            for (column, (own, of_pivot)) in slopes[row].iter().zip(&slopes[pivot]).enumerate() {
                real_block((own - ratio * of_pivot) * scale, parts, |down, right, entry| {
                    errors[parts * row + down][parts * column + right] = entry;
                });
            }
        }
        errors.iter_mut().for_each(|error| solve_transposed(&self.triangle, error));
        Ok((plain.relative_to(pivot), errors))
    }
}
