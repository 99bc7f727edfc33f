//! The triangle `R` of a QR factorization, by Householder's reflections in blocks, so that nearly
//! all the work is matrix products. nalgebra reflects a column at a time, and cannot be interrupted.
//!
//! `Q` is never needed: `R` has the singular values of the matrix, and a right-hand side is one more column.

use multiversion::multiversion;
use nalgebra::DMatrix;

use crate::budget::{Budget, Stopped};
use crate::lattice::vectors::{dot, norm, subtract_multiple};

/// Wide enough for the product kernel to run at full speed.
const BLOCK: usize = 64;
/// Up to this many columns, reflections are applied one by one.
const NARROW: usize = 8;

/// The square upper triangle `R`. Its leading block belongs to the leading columns of the matrix.
pub(crate) fn triangle(mut matrix: DMatrix<f64>, budget: &Budget) -> Result<DMatrix<f64>, Stopped> {
    let columns = matrix.ncols();
    if matrix.nrows() < columns {
        matrix = matrix.resize_vertically(columns, 0.0);
    }
    // The product kernel does about eight multiplications in the time of one.
    budget.spend(matrix.nrows() * columns * (columns / 8 + NARROW))?;
    let mut triangle = DMatrix::zeros(columns, columns);
    for start in (0..columns).step_by(BLOCK) {
        let end = columns.min(start + BLOCK);
        let coupling = reduce_panel(&mut matrix, start, end, &mut triangle);
        // In strips, so that an interruption is seen soon.
        for from in (end..columns).step_by(4 * BLOCK) {
            budget.poll()?;
            reflect(&mut matrix, start, &coupling, from..columns.min(from + 4 * BLOCK));
        }
    }
    Ok(triangle)
}

/// Moves the columns `start..end` of `R` to `triangle`, and leaves the reflectors `V` in their place.
/// Returns the `T` for which the product of the reflections is `I - V*T*V^T` (Elmroth and Gustavson).
fn reduce_panel(
    matrix: &mut DMatrix<f64>,
    start: usize,
    end: usize,
    triangle: &mut DMatrix<f64>,
) -> DMatrix<f64> {
    let (rows, width) = (matrix.nrows(), end - start);
    if width <= NARROW {
        return reduce_columns(matrix, start, end, triangle);
    }
    let mut coupling = DMatrix::zeros(width, width);
    let (half, middle) = (width / 2, start + width / 2);
    let left = reduce_panel(matrix, start, middle, triangle);
    reflect(matrix, start, &left, middle..end);
    let right = reduce_panel(matrix, middle, end, triangle);
    let below = matrix.rows(middle, rows - middle);
    let overlap = below.columns(start, half).transpose() * below.columns(middle, width - half);
    coupling.view_mut((0, half), (half, width - half)).copy_from(&-(&left * overlap * &right));
    coupling.view_mut((0, 0), (half, half)).copy_from(&left);
    coupling.view_mut((half, half), (width - half, width - half)).copy_from(&right);
    coupling
}

/// `reduce_panel`, one reflection at a time.
#[multiversion(targets("x86_64+avx2"))]
fn reduce_columns(
    matrix: &mut DMatrix<f64>,
    start: usize,
    end: usize,
    triangle: &mut DMatrix<f64>,
) -> DMatrix<f64> {
    let (rows, mut coupling) = (matrix.nrows(), DMatrix::zeros(end - start, end - start));
    for (index, column) in (start..end).enumerate() {
        let (done, rest) = matrix.as_mut_slice()[start * rows..end * rows].split_at_mut(index * rows);
        let (own, later) = rest.split_at_mut(rows);
        let norm = norm(&own[column..]).copysign(own[column]);
        triangle.column_mut(column).as_mut_slice()[..column].copy_from_slice(&own[..column]);
        triangle[(column, column)] = -norm;
        own[..column].fill(0.0);
        own[column] += norm;
        let weight = if (norm * own[column]).is_normal() { 1.0 / (norm * own[column]) } else { 0.0 };
        let reflector = &own[column..];
        for other in later.chunks_exact_mut(rows).map(|other| &mut other[column..]) {
            subtract_multiple(other, weight * dot(reflector, other), reflector);
        }
        for (earlier, other) in done.chunks_exact(rows).enumerate() {
            let overlap = weight * dot(&other[column..], reflector);
            (0..=earlier).for_each(|row| coupling[(row, index)] -= coupling[(row, earlier)] * overlap);
        }
        coupling[(index, index)] = weight;
    }
    coupling
}

/// Applies the reflections of the panel at `start` to later columns.
fn reflect(matrix: &mut DMatrix<f64>, start: usize, coupling: &DMatrix<f64>, later: std::ops::Range<usize>) {
    let height = matrix.nrows() - start;
    let (panel, mut others) = matrix.columns_range_pair_mut(start..start + coupling.ncols(), later);
    let (panel, mut others) = (panel.rows(start, height), others.rows_mut(start, height));
    let shares = coupling.transpose() * (panel.transpose() * &others);
    others.gemm(-1.0, &panel, &shares, 1.0);
}

/// Replaces `vector` by `R^-1 * vector`, for the leading block of `R` that has its size.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn solve(triangle: &DMatrix<f64>, vector: &mut [f64]) {
    for index in (0..vector.len()).rev() {
        let column = &triangle.as_slice()[index * triangle.nrows()..];
        vector[index] /= column[index];
        let (above, own) = vector.split_at_mut(index);
        subtract_multiple(above, own[0], column);
    }
}

/// Replaces `vector` by `R^-T * vector`, for the leading block of `R` that has its size.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn solve_transposed(triangle: &DMatrix<f64>, vector: &mut [f64]) {
    for index in 0..vector.len() {
        let column = &triangle.as_slice()[index * triangle.nrows()..];
        vector[index] = (vector[index] - dot(&column[..index], &vector[..index])) / column[index];
    }
}

/// Divides each column by its norm, and returns the norms. A column of zeros counts as having norm 1.
pub(crate) fn normalize_columns(matrix: &mut DMatrix<f64>) -> Vec<f64> {
    let rows = matrix.nrows().max(1);
    let normalize = |column: &mut [f64]| {
        let norm = Some(norm(column)).filter(|norm| norm.is_normal()).unwrap_or(1.0);
        column.iter_mut().for_each(|entry| *entry /= norm);
        norm
    };
    matrix.as_mut_slice().chunks_exact_mut(rows).map(normalize).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blocks_agree_with_the_unblocked_factorization() {
        let mut rng = fastrand::Rng::with_seed(17);
        for columns in [1, NARROW, NARROW + 1, 3 * NARROW + 1, BLOCK + 5] {
            let matrix = DMatrix::from_fn(columns + 9, columns, |_, _| rng.f64() - 0.5);
            let found = triangle(matrix.clone(), &Budget::unlimited()).unwrap();
            assert!((found.abs() - matrix.qr().r().abs()).amax() < 1e-12);

            let wanted = nalgebra::DVector::from_fn(columns, |_, _| rng.f64());
            let mut vector = found.tr_mul(&(&found * &wanted));
            solve_transposed(&found, vector.as_mut_slice());
            solve(&found, vector.as_mut_slice());
            assert!((vector - wanted).amax() < 1e-9);
        }
    }
}
