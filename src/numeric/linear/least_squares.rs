//! Small dense least-squares problems.

use nalgebra::{DMatrix, DVector};

/// Factors a matrix of full column rank once, and returns its solver.
pub(crate) fn least_squares(matrix: DMatrix<f64>) -> impl Fn(&DVector<f64>) -> Option<DVector<f64>> {
    let (q, r) = matrix.qr().unpack();
    move |wanted| r.solve_upper_triangular(&q.tr_mul(wanted))
}
