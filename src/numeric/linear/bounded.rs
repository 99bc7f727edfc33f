//! Least squares with every unknown between -1 and 1, by Newton's method on a logarithmic barrier.

use nalgebra::{DMatrix, DVector};

use super::cholesky::Cholesky;
use crate::budget::{Budget, Stopped};

/// The barrier falls by up to 10^16 in quarters, which is 27 times, and each takes a few steps.
const NEWTON_STEPS: usize = 120;
const BARRIER_FALL: f64 = 4.0;
/// The part of the way to a bound that one step may go. Any nearer, and later steps crawl.
const TO_BOUND: f64 = 0.9;
/// The iteration ends when the duality gap is this share of the squared residual.
const GAP: f64 = 0.1;

/// An `x` in the unit box that makes `‖matrix * (x - from) - wanted‖² + ‖damping * (x - from)‖²`
/// nearly least, or the residual about as small as `goal`. The matrix may have any rank.
pub(crate) fn bounded_least_squares(
    matrix: &DMatrix<f64>,
    wanted: &DVector<f64>,
    from: &DVector<f64>,
    damping: f64,
    goal: f64,
    budget: &Budget,
) -> Result<DVector<f64>, Stopped> {
    let (unknowns, pull) = (matrix.ncols(), damping * damping);
    budget.spend(matrix.len() * unknowns / 8)?;
    let normal = matrix.transpose() * matrix;
    let mut x = DVector::<f64>::zeros(unknowns);
    let mut barrier = (wanted + matrix * from).norm_squared().max(wanted.norm_squared()) / unknowns as f64;
    for _ in 0..NEWTON_STEPS {
        budget.spend(unknowns.pow(3) / 16 + 2 * matrix.len())?;
        let moved = &x - from;
        let residual = wanted - matrix * &moved;
        // On the central path, each of the bounds adds `2 * barrier` to the square at most.
        let gap = 4.0 * unknowns as f64 * barrier;
        if gap <= GAP * residual.norm_squared().max(goal * goal) {
            break;
        }
        let descent = matrix.tr_mul(&residual) - moved * pull - x.map(|x| 2.0 * barrier * x / (1.0 - x * x));
        let curvature = x.map(|x| pull + 2.0 * barrier * (1.0 + x * x) / (1.0 - x * x).powi(2));
        let Some(factored) = Cholesky::new(&normal + DMatrix::from_diagonal(&curvature), budget) else {
            break;
        };
        let step = factored.solve(&descent);
        let room = x.zip_map(&step, |x, step| (1.0 - x * step.signum()) / step.abs()).min();
        let length = (TO_BOUND * room).min(1.0);
        x += step * length;
        if length == 1.0 {
            barrier /= BARRIER_FALL;
        }
    }
    Ok(x)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_planted_solution_is_matched_and_no_bound_is_crossed() {
        let mut rng = fastrand::Rng::with_seed(3);
        for (rows, unknowns) in [(1, 1), (3, 8), (8, 8), (30, 12)] {
            let matrix = DMatrix::from_fn(rows, unknowns, |_, _| rng.f64() - 0.5);
            let wanted =
                &matrix * DVector::from_fn(unknowns, |_, _| (3.0 * rng.f64() - 1.5).clamp(-1.0, 1.0));
            let solve = |wanted| {
                bounded_least_squares(
                    &matrix,
                    &wanted,
                    &DVector::zeros(unknowns),
                    0.0,
                    5e-7,
                    &Budget::unlimited(),
                )
                .unwrap()
            };
            assert!((&matrix * solve(wanted.clone()) - &wanted).norm() <= 1e-6, "{rows} by {unknowns}");
            assert!(solve(wanted * 100.0).amax() <= 1.0);
        }
    }
}
