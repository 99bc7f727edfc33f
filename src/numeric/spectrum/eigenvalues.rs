//! The eigenvalues of a matrix of doubles, and how far a number is from being one.

use nalgebra::{ComplexField, DMatrix, Schur};
use num_complex::Complex64;

use super::{is_in_range, noise};
use crate::budget::{Budget, Stopped};
use crate::numeric::linear::householder::triangle;
use crate::numeric::linear::singular::{least_singular, regularized};

/// The iteration takes two to four steps for each eigenvalue, or else has stalled.
const STEPS: usize = 12;
/// The deflation tolerance may reach this many times the noise of the entries, and grows by `EASING` at each stall.
const ROUGHEST: f64 = 1e3;
const EASING: f64 = 4.0;

/// A matrix with each row and its column scaled to like sizes, as solvers begin. Its eigenvalues are the same.
pub(crate) struct BalancedMatrix {
    entries: DMatrix<Complex64>,
    /// Each column was multiplied by its scale, and each row divided. They are powers of two, so nothing is lost.
    scales: Vec<f64>,
    pub(super) is_real: bool,
}

impl BalancedMatrix {
    /// `None` if it is zero, or too large or small for doubles.
    pub(crate) fn new(entries: &DMatrix<Complex64>) -> Option<Self> {
        let mut sizes = entries.map(Complex64::norm);
        let (mut scales, mut is_settled) = (vec![1.0; entries.nrows()], !is_in_range(sizes.max()));
        while !std::mem::replace(&mut is_settled, true) {
            for (index, scale) in scales.iter_mut().enumerate() {
                let (row, column, own) =
                    (sizes.row(index).sum(), sizes.column(index).sum(), sizes[(index, index)]);
                let factor = ((row / column).log2() / 2.0).trunc().exp2();
                if factor.is_normal() && factor != 1.0 && is_in_range(*scale * factor) {
                    sizes.column_mut(index).scale_mut(factor);
                    sizes.row_mut(index).unscale_mut(factor);
                    (sizes[(index, index)], *scale, is_settled) = (own, *scale * factor, false);
                }
            }
        }
        let is_real = entries.iter().all(|entry| entry.im == 0.0);
        let entries = entries.map_with_location(|row, column, entry| entry * (scales[column] / scales[row]));
        is_in_range(sizes.max()).then_some(Self { entries, scales, is_real })
    }

    /// Another matrix, scaled in the same way.
    pub(super) fn alike(&self, other: &DMatrix<f64>) -> DMatrix<f64> {
        other.map_with_location(|row, column, entry| entry * (self.scales[column] / self.scales[row]))
    }

    /// The Frobenius norm.
    pub(crate) fn norm(&self) -> f64 {
        self.entries.norm()
    }

    /// The eigenvalues of this matrix plus `moves`. `None` if they cannot be found nearly as well as the relative
    /// `error` allows.
    ///
    /// nalgebra's iteration has no exceptional shifts. It stalls on a symmetry, which a random reflection breaks,
    /// and in a cluster of three or more, unless it may take the noise between them for zero.
    pub(super) fn eigenvalues(
        &self,
        moves: &DMatrix<Complex64>,
        error: f64,
        budget: &Budget,
    ) -> Result<Option<Vec<Complex64>>, Stopped> {
        let (mut matrix, order) = (&self.entries + moves, moves.nrows());
        let (mut negligible, mut rng) = (f64::EPSILON, fastrand::Rng::with_seed(2));
        while negligible <= ROUGHEST * error.max(f64::EPSILON) {
            budget.spend(order.pow(3) * if self.is_real { 30 } else { 100 })?;
            let form = match self.is_real {
                true => {
                    schur_form(matrix.map(|entry| entry.re), negligible).map(|form| form.map(Complex64::from))
                }
                false => schur_form(matrix.clone(), negligible),
            };
            if let Some(values) =
                form.map(|form| of_blocks(&form)).filter(|all| all.iter().all(|z| z.is_finite()))
            {
                return Ok(Some(values));
            }
            let axis: Vec<f64> = (0..order).map(|_| noise(&mut rng, true).re).collect();
            // From the left and from the right, which is a similarity.
            for _ in 0..2 {
                matrix = reflected(matrix, &axis).transpose();
            }
            negligible = (EASING * negligible).max(error.min(f64::EPSILON.sqrt()) / EASING);
        }
        Ok(None)
    }

    /// The norm of the least change that makes `value` an eigenvalue: the least singular value of `A - value*I`.
    pub(crate) fn distance_to(&self, value: Complex64, budget: &Budget) -> Result<f64, Stopped> {
        let (order, unit) = (self.entries.nrows(), self.norm() + value.norm());
        let size = if self.is_real && value.im == 0.0 { order } else { 2 * order };
        // A complex matrix has the singular values of the real one [Re -Im; Im Re].
        let real = DMatrix::from_fn(size, size, |row, column| {
            let at = (row % order, column % order);
            let entry = (self.entries[at] - if at.0 == at.1 { value } else { Complex64::ZERO }) / unit;
            [[entry.re, -entry.im], [entry.im, entry.re]][row / order][column / order]
        });
        Ok(unit * least_singular(&regularized(triangle(real, budget)?), size, 2, budget)?[0].value)
    }
}

fn schur_form<T: ComplexField<RealField = f64>>(matrix: DMatrix<T>, negligible: f64) -> Option<DMatrix<T>> {
    let steps = STEPS * (matrix.nrows() + 5);
    Some(Schur::try_new(matrix, negligible, steps)?.unpack().1)
}

/// Each column, reflected in the plane at a right angle to `axis`.
fn reflected(mut matrix: DMatrix<Complex64>, axis: &[f64]) -> DMatrix<Complex64> {
    let square: f64 = axis.iter().map(|entry| entry * entry).sum();
    for column in matrix.as_mut_slice().chunks_mut(axis.len()) {
        let along =
            column.iter().zip(axis).map(|(own, entry)| own * entry).sum::<Complex64>() * (2.0 / square);
        column.iter_mut().zip(axis).for_each(|(own, entry)| *own -= along * entry);
    }
    matrix
}

/// The eigenvalues of a Schur form, whose diagonal blocks have order 1 or 2.
fn of_blocks(form: &DMatrix<Complex64>) -> Vec<Complex64> {
    let mut values = Vec::new();
    while let Some(&first) = form.get((values.len(), values.len())) {
        let at = values.len();
        match form.get((at + 1, at)).filter(|below| **below != Complex64::ZERO) {
            None => values.push(first),
            Some(below) => {
                let half = (first - form[(at + 1, at + 1)]) / 2.0;
                let root = (half * half + below * form[(at, at + 1)]).sqrt();
                values.extend([first - half + root, first - half - root]);
            }
        }
    }
    values
}
