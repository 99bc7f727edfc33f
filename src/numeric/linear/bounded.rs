//! Least squares with every unknown between -1 and 1, by Newton's method on a logarithmic barrier.

use nalgebra::{DMatrix, DVector};

use super::householder::{solve, triangle};
use crate::budget::{Budget, Stopped};

/// The barrier falls by up to 10^28 in tenths, and each fall takes a few steps.
const NEWTON_STEPS: usize = 150;
const BARRIER_FALL: f64 = 10.0;
/// The barrier falls only after a step below this share of the way to the nearer bound. After a longer one,
/// an unknown may be creeping away from a bound, and a fall would trap it there.
const CREEPING: f64 = 0.9;
/// After a step below this share, the barrier holds little back, and falls three times at once.
const STILL: f64 = 0.1;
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
    // Normal equations would square a condition that may be 10^12, so each step is a QR factorization.
    // This first one makes them small, and carries `wanted` along as a last column.
    let mut whole = matrix.clone().insert_column(unknowns, 0.0);
    whole.set_column(unknowns, wanted);
    let reduced = triangle(whole, budget)?;
    let (matrix, wanted) = (reduced.columns(0, unknowns), reduced.column(unknowns));
    let mut x = DVector::<f64>::zeros(unknowns);
    let mut barrier = (wanted + matrix * from).norm_squared().max(wanted.norm_squared()) / unknowns as f64;
    for _ in 0..NEWTON_STEPS {
        let moved = &x - from;
        let residual = wanted - matrix * &moved;
        let mut system = reduced.clone().resize_vertically(2 * unknowns + 1, 0.0);
        system.view_mut((0, unknowns), (unknowns + 1, 1)).copy_from(&residual);
        for (index, &x) in x.iter().enumerate() {
            let slope = pull * moved[index] + 2.0 * barrier * x / (1.0 - x * x);
            let stiffness = (pull + 2.0 * barrier * (1.0 + x * x) / (1.0 - x * x).powi(2)).sqrt();
            system[(unknowns + 1 + index, index)] = stiffness;
            system[(unknowns + 1 + index, unknowns)] = -slope / stiffness;
        }
        let factored = triangle(system, budget)?;
        let mut step = factored.column(unknowns).rows(0, unknowns).into_owned();
        solve(&factored, step.as_mut_slice());
        if !step.iter().all(|each| each.is_finite()) {
            break;
        }
        let room = x.zip_map(&step, |x, step| (1.0 - x * step.signum()) / step.abs()).min();
        let length = (TO_BOUND * room).min(1.0);
        let share = x.zip_map(&step, |x, step| step / (1.0 - x.abs())).amax();
        x += &step * length;
        if share < CREEPING {
            // On the central path, each of the bounds adds `2 * barrier` to the square at most.
            let gap = 4.0 * unknowns as f64 * barrier;
            if gap <= GAP * (residual - matrix * step).norm_squared().max(goal * goal) {
                break;
            }
            barrier /= if share < STILL { BARRIER_FALL.powi(3) } else { BARRIER_FALL };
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
        for (rows, unknowns) in [(1, 1), (3, 8), (8, 8), (30, 12)].repeat(5) {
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
            let residual = (&matrix * solve(wanted.clone()) - &wanted).norm();
            assert!(residual <= 1e-6, "{rows} by {unknowns}: {residual}");
            assert!(solve(wanted * 100.0).amax() <= 1.0);
        }
    }
}
