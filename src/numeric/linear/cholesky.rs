//! Cholesky's factorization in blocks, so that nearly all the work is matrix products.

use nalgebra::{DMatrix, DVector};

use crate::budget::Budget;

/// nalgebra factors a column at a time, without the vector kernels of its products.
const BLOCK: usize = 48;

/// The factor `L` of `L * L^T`. Entries above the diagonal mean nothing.
pub(crate) struct Cholesky(DMatrix<f64>);

impl Cholesky {
    /// Reads the lower triangle. `None` if the matrix is not positive definite, or on an interruption.
    pub(crate) fn new(mut matrix: DMatrix<f64>, budget: &Budget) -> Option<Self> {
        let size = matrix.nrows();
        for start in (0..size).step_by(BLOCK) {
            budget.poll().ok()?;
            let (width, height) = (BLOCK.min(size - start), size - start);
            let (done, mut block) = matrix.columns_range_pair_mut(0..start, start..start + width);
            let mut panel = block.rows_mut(start, height);
            if start > 0 {
                panel.gemm(-1.0, &done.rows(start, height), &done.rows(start, width).transpose(), 1.0);
            }
            let corner = panel.rows(0, width).into_owned().cholesky()?.unpack();
            if height > width {
                let inverse = corner.solve_lower_triangular(&DMatrix::identity(width, width))?;
                let below = panel.rows(width, height - width) * inverse.transpose();
                panel.rows_mut(width, height - width).copy_from(&below);
            }
            panel.rows_mut(0, width).copy_from(&corner);
        }
        Some(Self(matrix))
    }

    pub(crate) fn solve(&self, wanted: &DVector<f64>) -> DVector<f64> {
        let mut solution = wanted.clone();
        self.0.solve_lower_triangular_unchecked_mut(&mut solution);
        self.0.tr_solve_lower_triangular_unchecked_mut(&mut solution);
        solution
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_agree_with_the_unblocked_factorization() {
        let mut rng = fastrand::Rng::with_seed(13);
        for size in [1, BLOCK - 1, BLOCK, BLOCK + 1, 2 * BLOCK + 7] {
            let random = DMatrix::from_fn(2 * size, size, |_, _| rng.f64() - 0.5);
            let (matrix, wanted) = (random.tr_mul(&random), DVector::from_fn(size, |_, _| rng.f64()));
            let blocked =
                Cholesky::new(matrix.lower_triangle(), &Budget::unlimited()).unwrap().solve(&wanted);
            assert!((blocked - matrix.cholesky().unwrap().solve(&wanted)).amax() < 1e-9);
        }
    }
}
