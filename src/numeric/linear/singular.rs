//! The least singular values of a triangle, with their vectors, by inverse iteration on a subspace.
//!
//! That is quadratic in the size for each value. A full SVD is cubic, and would be repeated for each leading block.

use nalgebra::DMatrix;

use super::householder::{solve, solve_transposed};
use crate::budget::{Budget, Stopped};
use crate::lattice::vectors::{dot, norm, project_out, subtract_multiple};

/// An iteration divides the error of a vector by the square of the gap above its value. Where the gap is too
/// narrow for this many, it is too narrow to show a null space.
const ITERATIONS: usize = 4;
/// Jacobi's sweeps converge quadratically, and take about six.
const SWEEPS: usize = 30;
/// Two vectors count as orthogonal below this cosine, which is a few thousand roundings.
const ORTHOGONAL: f64 = 1e-12;

pub(crate) struct Singular {
    pub(crate) value: f64,
    /// The right singular vector.
    pub(crate) vector: Vec<f64>,
}

/// Raises the diagonal to the rounding error of columns of norm 1, so that the triangle can be inverted.
pub(crate) fn regularized(mut triangle: DMatrix<f64>) -> DMatrix<f64> {
    for index in 0..triangle.ncols() {
        let pivot = &mut triangle[(index, index)];
        *pivot = pivot.abs().max(f64::EPSILON / 16.0).copysign(*pivot);
    }
    triangle
}

/// The `count` least singular values, ascending, of the leading `size` columns of a regularized triangle.
pub(crate) fn least_singular(
    triangle: &DMatrix<f64>,
    size: usize,
    count: usize,
    budget: &Budget,
) -> Result<Vec<Singular>, Stopped> {
    let mut vectors = random_starts(size, count.min(size));
    for _ in 0..ITERATIONS {
        for step in [solve_transposed as fn(&_, &mut _), solve] {
            budget.spend(size * size * vectors.len() / 4)?;
            vectors.iter_mut().for_each(|vector| step(triangle, vector));
            orthonormalize(&mut vectors);
        }
    }
    let image = |vector: &Vec<f64>| {
        let mut image = vec![0.0; size];
        for (index, column) in triangle.as_slice().chunks_exact(triangle.nrows()).take(size).enumerate() {
            subtract_multiple(&mut image, -vector[index], &column[..=index]);
        }
        image
    };
    let mut images: Vec<Vec<f64>> = vectors.iter().map(image).collect();
    rotate_until_orthogonal(&mut images, &mut vectors);
    let pair = |(image, vector): (Vec<f64>, _)| Singular { value: norm(&image), vector };
    let mut found: Vec<_> = images.into_iter().zip(vectors).map(pair).collect();
    found.sort_by(|a, b| a.value.total_cmp(&b.value));
    Ok(found)
}

/// The least singular value and its vector, to within a factor of about two, from three triangular solves.
pub(crate) fn roughly_least(triangle: &DMatrix<f64>, size: usize) -> Singular {
    let (mut vector, mut value) = (random_starts(size, 1).remove(0), 0.0);
    for step in [solve as fn(&_, &mut _), solve_transposed, solve] {
        step(triangle, &mut vector);
        value = norm(&vector).recip();
        vector.iter_mut().for_each(|entry| *entry *= value);
    }
    Singular { value, vector }
}

fn random_starts(size: usize, count: usize) -> Vec<Vec<f64>> {
    let mut rng = fastrand::Rng::with_seed(size as u64);
    (0..count).map(|_| (0..size).map(|_| rng.f64() - 0.5).collect()).collect()
}

/// Gram-Schmidt, twice over, since the vectors are nearly parallel.
fn orthonormalize(vectors: &mut [Vec<f64>]) {
    for index in 0..vectors.len() {
        let (done, rest) = vectors.split_at_mut(index);
        let own = &mut rest[0];
        for _ in 0..2 {
            for other in done.iter() {
                project_out(own, other);
            }
            let norm = norm(own);
            own.iter_mut().for_each(|entry| *entry /= norm);
        }
    }
}

/// One-sided Jacobi, which unlike bidiagonalization keeps tiny singular values to their own precision.
fn rotate_until_orthogonal(images: &mut [Vec<f64>], vectors: &mut [Vec<f64>]) {
    for _ in 0..SWEEPS {
        let mut is_done = true;
        for (i, j) in (0..images.len()).flat_map(|j| (0..j).map(move |i| (i, j))) {
            let [a, b, overlap] = [(i, i), (j, j), (i, j)].map(|(i, j)| dot(&images[i], &images[j]));
            if overlap.abs() > ORTHOGONAL * (a * b).sqrt() {
                is_done = false;
                let (sine, cosine) = (0.5 * (2.0 * overlap / (b - a)).atan()).sin_cos();
                for list in [&mut *images, &mut *vectors] {
                    let (before, after) = list.split_at_mut(j);
                    for (x, y) in before[i].iter_mut().zip(&mut after[0]) {
                        (*x, *y) = (cosine * *x - sine * *y, sine * *x + cosine * *y);
                    }
                }
            }
        }
        if is_done {
            break;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::householder::triangle;
    use super::*;

    #[test]
    fn the_values_below_a_gap_agree_with_the_full_decomposition() {
        let mut rng = fastrand::Rng::with_seed(19);
        let mut random = |rows, columns| DMatrix::from_fn(rows, columns, |_, _| rng.f64() - 0.5);
        let matrix = random(30, 17) * random(17, 20) + random(30, 20) * 1e-7;
        let budget = Budget::unlimited();
        let triangle = regularized(triangle(matrix.clone(), &budget).unwrap());
        let found = least_singular(&triangle, 20, 5, &budget).unwrap();
        let all = matrix.singular_values();
        for (singular, expected) in found.iter().zip(all.iter().rev()).take(3) {
            let image = &matrix * nalgebra::DVector::from_column_slice(&singular.vector);
            assert!(
                (singular.value / expected - 1.0).abs() < 1e-6
                    && (image.norm() / expected - 1.0).abs() < 1e-6
            );
        }
        assert!(found[3].value > 1e4 * found[2].value);
    }
}
