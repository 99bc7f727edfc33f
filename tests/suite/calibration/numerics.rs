//! What users' programs do in floating point. Polynomials are lists with the highest power first.

use exactify::{Complex64, InexactOptions};
use nalgebra::DMatrix;

use crate::planted::cancelled;

pub(super) type Matrix = DMatrix<f64>;

pub(crate) fn times<T: Copy + num_traits::Num>(a: &[T], b: &[T]) -> Vec<T> {
    let mut sums = vec![T::zero(); a.len() + b.len() - 1];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        sums[i + j] = sums[i + j] + a[i] * b[j];
    }
    sums
}

pub(crate) fn with_roots<T: Copy + num_traits::Num>(roots: impl IntoIterator<Item = T>) -> Vec<T> {
    roots.into_iter().fold(vec![T::one()], |poly, root| times(&poly, &[T::one(), T::zero() - root]))
}

/// The characteristic polynomial by way of the eigenvalues, as `np.poly` finds it.
pub(super) fn by_eigenvalues(matrix: &Matrix) -> Vec<f64> {
    if *matrix == matrix.transpose() {
        return with_roots(matrix.symmetric_eigenvalues().iter().copied());
    }
    let Some(schur) = matrix.clone().try_schur(f64::EPSILON, 1000) else { return by_traces(matrix) };
    with_roots::<Complex64>(schur.complex_eigenvalues().iter().copied())
        .iter()
        .map(|value| value.re)
        .collect()
}

/// The same by Faddeev and LeVerrier, which is exact for small whole entries.
pub(super) fn by_traces(matrix: &Matrix) -> Vec<f64> {
    let (size, mut poly) = (matrix.nrows(), vec![1.0]);
    let mut power = Matrix::zeros(size, size);
    for step in 1..=size {
        power = matrix * (power + Matrix::identity(size, size) * poly[step - 1]);
        poly.push(-power.trace() / step as f64);
    }
    poly
}

/// The characteristic polynomial of `matrix / divisor`, exactly.
pub(super) fn exactly(matrix: &Matrix, divisor: f64) -> String {
    let size = matrix.nrows();
    let term = |(index, value)| format!("{value:+}*({divisor}*x)^{}", size - index);
    by_traces(matrix).into_iter().enumerate().map(term).collect()
}

/// What the characteristic polynomial of `fixed + t*varied` has for every `t`, if `varied` has rank one.
pub(super) fn fixed_part(fixed: &Matrix, varied: &Matrix) -> String {
    let quotient = format!("({})/({})", exactly(fixed, 1.0), exactly(&(fixed + varied), 1.0));
    cancelled(&quotient, &InexactOptions::default()).common().polynomial.to_string()
}

/// The stiffness matrix of masses in a row, each tied by a spring to the one before, and the first to a wall.
pub(super) fn chain(springs: &[f64]) -> Matrix {
    Matrix::from_fn(springs.len(), springs.len(), |i, j| match i.abs_diff(j) {
        0 => springs[i] + springs.get(i + 1).unwrap_or(&0.0),
        1 => -springs[i.max(j)],
        _ => 0.0,
    })
}

/// As many digits as tell a double from its neighbours.
pub(super) const ALL_DIGITS: usize = 17;

pub(super) fn numeral(value: f64, digits: usize) -> String {
    if digits == ALL_DIGITS { format!("{value:+?}") } else { format!("{value:+.*e}", digits - 1) }
}

pub(super) fn printed(poly: &[f64], digits: usize) -> String {
    let term = |(power, value): (usize, &f64)| format!("{}*x^{power}", numeral(*value, digits));
    poly.iter().rev().enumerate().rev().map(term).collect()
}
