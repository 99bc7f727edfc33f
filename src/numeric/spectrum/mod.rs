//! The eigenvalues of an inexact matrix, or a list of inexact roots, with what their noise does to them.
//!
//! Noise scatters the copies of a multiple value, but hardly moves their mean. How far either moves is measured:
//! the input is disturbed by its own errors several times, and solved again.
//!
//! `eigenvalues` solves each copy, and `clusters` finds the sets of values that the noise could have made of one.

mod clusters;
mod eigenvalues;

use nalgebra::DMatrix;
use num_complex::Complex64;

pub(crate) use clusters::{Cluster, monic_with_roots};
pub(crate) use eigenvalues::BalancedMatrix;

use super::roots::parallel::map_indices;
use crate::budget::{Budget, Stopped};

/// So many disturbed copies give a standard error to about a fifth.
const SAMPLES: usize = 16;
const FEWEST_SAMPLES: usize = 4;
/// Above this order, the copies fall in proportion.
const FULLY_SAMPLED_ORDER: usize = 50;
/// Sizes beyond this or its reciprocal would overflow in products of two differences.
const RANGE: f64 = 1e100;

pub(crate) struct Spectrum {
    values: Vec<Complex64>,
    /// For each disturbed copy, how far each value moved.
    moves: Vec<Vec<Complex64>>,
    /// The size of the matrix, or of the largest root.
    pub(crate) scale: f64,
    /// The relative error of an earlier computation that `moves` do not show, and that may have scattered a value.
    unseen: f64,
}

/// Uniformly distributed, with a standard deviation of 1 in each part.
fn noise(rng: &mut fastrand::Rng, is_real: bool) -> Complex64 {
    let mut part = || (rng.f64() - 0.5) * 12f64.sqrt();
    Complex64::new(part(), if is_real { 0.0 } else { part() })
}

fn is_in_range(scale: f64) -> bool {
    (1.0 / RANGE..RANGE).contains(&scale)
}

impl Spectrum {
    /// Each of `roots` comes with its standard error. They were computed with this relative `precision`.
    /// `None` if doubles cannot hold them.
    pub(crate) fn of_roots(roots: &[(Complex64, f64)], precision: f64) -> Option<Self> {
        let scale = roots.iter().map(|root| root.0.norm()).fold(0.0, f64::max);
        let mut rng = fastrand::Rng::with_seed(1);
        let mut sample = |_| {
            let moved =
                |root: &(Complex64, f64)| noise(&mut rng, root.0.im == 0.0) * root.1.max(precision * scale);
            roots.iter().map(moved).collect()
        };
        let (values, moves) =
            (roots.iter().map(|root| root.0).collect(), (0..SAMPLES).map(&mut sample).collect());
        is_in_range(scale).then_some(Self { values, moves, scale, unseen: precision })
    }

    /// `errors` are the standard errors of the `entries`. `None` if doubles cannot hold them, or cannot find the
    /// eigenvalues as well as they are known.
    pub(crate) fn of_matrix(
        entries: &DMatrix<Complex64>,
        errors: &DMatrix<f64>,
        budget: &Budget,
    ) -> Result<Option<Self>, Stopped> {
        let Some(matrix) = BalancedMatrix::new(entries) else { return Ok(None) };
        let (order, errors) = (entries.nrows(), matrix.alike(errors));
        let count = (SAMPLES * FULLY_SAMPLED_ORDER / order).clamp(FEWEST_SAMPLES, SAMPLES);
        let noise_of_matrix = errors.norm() / matrix.norm();
        let solve = |sample: usize| {
            let mut rng = fastrand::Rng::with_seed(sample as u64);
            let moves =
                errors.map(|error| noise(&mut rng, matrix.is_real) * if sample == 0 { 0.0 } else { error });
            matrix.eigenvalues(&moves, noise_of_matrix, budget)
        };
        let all: Option<Vec<_>> = map_indices(count + 1, order > SAMPLES, solve)?.into_iter().collect();
        Ok(all.map(|mut all| {
            let values = all.remove(0);
            let moves = all.iter().map(|moved| moves(&values, moved)).collect();
            Self { values, moves, scale: matrix.norm() / (order as f64).sqrt(), unseen: 0.0 }
        }))
    }
}

/// Every pair of indices into the two lists, the nearest first.
fn pairs_by_distance(first: &[Complex64], second: &[Complex64]) -> Vec<(f64, usize, usize)> {
    let pairs = first.iter().enumerate().flat_map(|(a, own)| {
        second.iter().enumerate().map(move |(b, other)| ((own - other).norm_sqr().sqrt(), a, b))
    });
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    pairs
}

/// How far each of `values` is from its own among the `moved` ones. In a cluster, any pairing serves.
fn moves(values: &[Complex64], moved: &[Complex64]) -> Vec<Complex64> {
    let (mut moves, mut is_taken) = (vec![None; values.len()], vec![false; values.len()]);
    for (_, own, other) in pairs_by_distance(values, moved) {
        if moves[own].is_none() && !std::mem::replace(&mut is_taken[other], true) {
            moves[own] = Some(moved[other] - values[own]);
        }
    }
    moves.into_iter().flatten().collect()
}
