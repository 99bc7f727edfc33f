//! The linear least-squares problem of one Gauss-Newton step.
//!
//! The Jacobian of a product is a row of convolutions, one with the cofactor of each factor.
//! It is never formed: conjugate gradients only multiply by it and by its transpose.

use nalgebra::{DMatrix, DVector};
use rayon::prelude::*;

use super::convolution::{Signal, Tiles, tiles};
use crate::budget::{Budget, Stopped};
use crate::numeric::linear::cholesky::Cholesky;
use crate::poly::multiply::simd::{LANES, PARALLEL_PRODUCTS, Tile};

/// The Cholesky factor of the normal matrix preconditions so well that a few iterations suffice.
/// At this many unknowns it takes 512 MB, and beyond them only the diagonal is used.
const FACTORED_UNKNOWNS: usize = 8_000;
/// Where the two preconditioners break even. If Cholesky's factorization costs n³, a tile product costs 100,
/// and the diagonal needs some 500 iterations, each with two passes over the tile products.
const CUBE_PER_TILE_PRODUCT: usize = 100_000;
/// A few hundred roundings of the diagonal, which keeps a nearly singular normal matrix positive definite.
const DAMPING: f64 = 1e-13;
/// Caps on conjugate gradients, at about three times what each preconditioner needs.
const ITERATIONS_WITH_FACTOR: usize = 30;
const ITERATIONS_WITH_DIAGONAL: usize = 1_500;

/// One factor of the product, with its terms in increasing order.
pub(super) struct FactorColumns {
    pub(super) terms: Vec<(u64, f64)>,
    pub(super) multiplicity: u32,
    /// The positions of the coefficients that may change.
    pub(super) free: Vec<u64>,
}

pub(super) struct Jacobian {
    span: Option<u64>,
    /// For each factor, its free positions and the derivative of the product by that factor.
    columns: Vec<(Vec<u64>, Tiles)>,
}

pub(super) enum Preconditioner {
    Factor(Cholesky),
    InverseDiagonal(DVector<f64>),
}

impl Jacobian {
    /// All positions lie below `span`, which is `None` if they are too scattered for an array.
    pub(super) fn new(
        blocks: Vec<FactorColumns>,
        span: Option<u64>,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        let times = |a: &Tiles, b: &Tiles| {
            budget.spend(tile_work(span) * a.len() * b.len() + span.unwrap_or(0) as usize)?;
            let mut product = Signal::zero(span);
            product.add_product(a, b);
            Ok(product.to_tiles())
        };
        let factors: Vec<Tiles> = blocks.iter().map(|block| tiles(block.terms.iter().copied())).collect();
        // A derivative is a prefix product times a suffix product. The first prefix is what all derivatives
        // share: each factor to one less than its multiplicity.
        let mut before = tiles([(0, 1.0)]);
        for (factor, block) in factors.iter().zip(&blocks) {
            before = (1..block.multiplicity).try_fold(before, |product, _| times(&product, factor))?;
        }
        let mut after = vec![tiles([(0, 1.0)])];
        for factor in factors[1..].iter().rev() {
            after.push(times(&after[after.len() - 1], factor)?);
        }
        let mut columns = Vec::new();
        for (block, factor) in blocks.into_iter().zip(&factors) {
            let mut cofactor = times(&before, &after.pop().expect("one for each factor"))?;
            cofactor
                .iter_mut()
                .flat_map(|tile| &mut tile.lanes)
                .for_each(|lane| *lane *= f64::from(block.multiplicity));
            columns.push((block.free, cofactor));
            if !after.is_empty() {
                before = times(&before, factor)?;
            }
        }
        Ok(Self { span, columns })
    }

    pub(super) fn unknowns(&self) -> usize {
        self.columns.iter().map(|(free, _)| free.len()).sum()
    }

    fn tile_products(&self) -> usize {
        self.columns.iter().map(|(free, cofactor)| free.len().div_ceil(LANES) * cofactor.len()).sum()
    }

    /// `J * change`.
    fn apply(&self, change: &DVector<f64>) -> Signal {
        let (mut line, mut values) = (Signal::zero(self.span), change.iter().copied());
        for (free, cofactor) in &self.columns {
            line.add_product(cofactor, &tiles(free.iter().copied().zip(values.by_ref())));
        }
        line
    }

    /// `J^T * line`.
    fn apply_transpose(&self, line: &Signal) -> DVector<f64> {
        let values = self.columns.iter().flat_map(|(free, cofactor)| correlate_at(line, cofactor, free));
        DVector::from_iterator(self.unknowns(), values)
    }

    pub(super) fn preconditioner(&self, budget: &Budget) -> Result<Preconditioner, Stopped> {
        let size = self.unknowns();
        let is_worth_factoring =
            size <= FACTORED_UNKNOWNS && size.pow(3) <= CUBE_PER_TILE_PRODUCT * self.tile_products();
        if is_worth_factoring && let Some(span) = self.span {
            budget.spend(size.pow(3) / 16 + 64 * self.tile_products())?;
            if let Some(factor) = Cholesky::new(self.normal_matrix(span, budget)?, budget) {
                return Ok(Preconditioner::Factor(factor));
            }
        }
        let diagonal = self.columns.iter().flat_map(|(free, cofactor)| {
            let norm: f64 = cofactor.iter().flat_map(|tile| tile.lanes).map(|lane| lane * lane).sum();
            std::iter::repeat_n(1.0 / norm, free.len())
        });
        Ok(Preconditioner::InverseDiagonal(DVector::from_iterator(size, diagonal)))
    }

    /// The lower triangle of `J^T * J`. Within the block of two factors, an entry depends only on the
    /// difference of two positions, so each difference is correlated once.
    fn normal_matrix(&self, span: u64, budget: &Budget) -> Result<DMatrix<f64>, Stopped> {
        let size = self.unknowns();
        let mut matrix = DMatrix::zeros(size, size);
        let mut first_column = 0;
        for (index, (columns, moved)) in self.columns.iter().enumerate() {
            let Some(&top) = columns.last() else { continue };
            // Shifted by the last position, so that no difference is negative.
            let mut line = Signal::zero(Some(span + top));
            line.add_product(moved, &tiles([(top, 1.0)]));
            let mut first_row = first_column;
            for (below, (rows, kernel)) in self.columns[index..].iter().enumerate() {
                budget.poll()?;
                let first_wanted = |column: usize| if below == 0 { column } else { 0 };
                let difference = |row: u64, column: u64| (row + top - column) as usize;
                // Zero marks a difference that occurs.
                let mut entries = vec![f64::NAN; (rows.last().unwrap_or(&0) + top + 1) as usize];
                for (j, &column) in columns.iter().enumerate() {
                    rows[first_wanted(j)..].iter().for_each(|&row| entries[difference(row, column)] = 0.0);
                }
                let needed: Vec<u64> =
                    (0..entries.len() as u64).filter(|&at| entries[at as usize] == 0.0).collect();
                needed
                    .iter()
                    .zip(correlate_at(&line, kernel, &needed))
                    .for_each(|(&at, value)| entries[at as usize] = value);
                for (j, &column) in columns.iter().enumerate() {
                    let cells = &mut matrix.as_mut_slice()[(first_column + j) * size + first_row..];
                    let wanted = cells.iter_mut().zip(rows).skip(first_wanted(j));
                    wanted.for_each(|(cell, &row)| *cell = entries[difference(row, column)]);
                }
                first_row += rows.len();
            }
            first_column += columns.len();
        }
        matrix.set_diagonal(&(matrix.diagonal() * (1.0 + DAMPING)));
        Ok(matrix)
    }

    /// The change that brings `J * change` nearest to `residual`, to a relative `tolerance`, by preconditioned
    /// conjugate gradients on the normal equations.
    pub(super) fn solve(
        &self,
        residual: &Signal,
        preconditioner: &Preconditioner,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<DVector<f64>, Stopped> {
        let iterations = match preconditioner {
            Preconditioner::Factor(_) => ITERATIONS_WITH_FACTOR,
            Preconditioner::InverseDiagonal(_) => ITERATIONS_WITH_DIAGONAL,
        };
        let precondition = |vector: &DVector<f64>| match preconditioner {
            Preconditioner::Factor(factor) => factor.solve(vector),
            Preconditioner::InverseDiagonal(diagonal) => vector.component_mul(diagonal),
        };
        let mut gradient = self.apply_transpose(residual);
        let mut direction = precondition(&gradient);
        let mut size = gradient.dot(&direction);
        let (goal, mut change) = (size * tolerance * tolerance, DVector::zeros(gradient.len()));
        for _ in 0..iterations {
            if size <= goal || !size.is_finite() {
                break;
            }
            budget
                .spend(2 * tile_work(self.span) * self.tile_products() + self.span.unwrap_or(0) as usize)?;
            let curvature = self.apply_transpose(&self.apply(&direction));
            let length = size / direction.dot(&curvature);
            change.axpy(length, &direction, 1.0);
            gradient.axpy(-length, &curvature, 1.0);
            let downhill = precondition(&gradient);
            let previous = std::mem::replace(&mut size, gradient.dot(&downhill));
            direction.axpy(1.0, &downhill, size / previous);
        }
        Ok(change)
    }
}

/// What a product of two tiles costs, in word multiplications.
fn tile_work(span: Option<u64>) -> usize {
    if span.is_some() { 2 } else { 32 }
}

/// The correlation of `line` with `kernel` at each of `positions`.
fn correlate_at(line: &Signal, kernel: &[Tile<f64>], positions: &[u64]) -> Vec<f64> {
    let index = |position: &u64| position / LANES as u64;
    let groups: Vec<&[u64]> = positions.chunk_by(|a, b| index(a) == index(b)).collect();
    let correlate = |group: &&[u64]| line.correlate(kernel, index(&group[0]));
    let sums: Vec<_> = if groups.len() * kernel.len() >= PARALLEL_PRODUCTS {
        groups.par_iter().map(correlate).collect()
    } else {
        groups.iter().map(correlate).collect()
    };
    groups
        .iter()
        .zip(&sums)
        .flat_map(|(group, sums)| group.iter().map(|&position| sums[position as usize % LANES]))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::linear::least_squares::least_squares;

    /// The matrix itself, for `a^2 * b` in one variable.
    fn naive_jacobian(a: &[f64], b: &[f64]) -> DMatrix<f64> {
        let times = |x: &[f64], y: &[f64]| {
            let term =
                |k: usize| (0..x.len().min(k + 1)).filter(|i| k - i < y.len()).map(|i| x[i] * y[k - i]).sum();
            (0..x.len() + y.len() - 1).map(term).collect::<Vec<f64>>()
        };
        let (by_a, by_b) = (times(&times(a, b), &[2.0]), times(a, a));
        DMatrix::from_fn(2 * a.len() + b.len() - 2, a.len() - 1 + b.len(), |row, column| {
            let (derivative, shift) =
                if column < a.len() - 1 { (&by_a, column) } else { (&by_b, column + 1 - a.len()) };
            row.checked_sub(shift).and_then(|power| derivative.get(power)).copied().unwrap_or(0.0)
        })
    }

    #[test]
    fn convolutions_solve_what_the_dense_matrix_solves() {
        let mut rng = fastrand::Rng::with_seed(14);
        let mut random = |length| (0..length).map(|_| rng.f64() - 0.5).collect::<Vec<f64>>();
        let (a, b, residual) = (random(6), random(9), random(19));
        let expected = least_squares(naive_jacobian(&a, &b))(&residual.clone().into()).unwrap();
        for span in [Some(20), None] {
            let block = |values: &[f64], multiplicity, free| FactorColumns {
                terms: (0..).zip(values.iter().copied()).collect(),
                multiplicity,
                free: (0..free).collect(),
            };
            let budget = Budget::unlimited();
            let jacobian = Jacobian::new(vec![block(&a, 2, 5), block(&b, 1, 9)], span, &budget).unwrap();
            let mut line = Signal::zero(span);
            (0..).zip(&residual).for_each(|(position, &value)| line.add_at(position, value));
            let found =
                jacobian.solve(&line, &jacobian.preconditioner(&budget).unwrap(), 1e-13, &budget).unwrap();
            assert!((found - &expected).amax() < 1e-6 * expected.amax());
        }
    }
}
