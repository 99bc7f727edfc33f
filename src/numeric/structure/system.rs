//! Linear systems whose unknowns are coefficients, and whose equations are the terms of a polynomial.

use nalgebra::DMatrix;
use rustc_hash::FxHashMap;

use crate::budget::{Budget, Stopped};
use crate::numeric::linear::householder::{normalize_columns, triangle};
use crate::numeric::linear::singular::{Singular, least_singular, regularized, roughly_least};
use crate::poly::{Layout, Monomial};

/// Entries of one matrix: 240 MB, and a few seconds of work at the most.
pub(super) const LARGEST_MATRIX: usize = 30_000_000;
/// No matrix of the largest size has more columns than this.
const MOST_UNKNOWNS: usize = 5_500;

/// The monomials up to total degree `degree` whose exponents are within `bounds`, by increasing degree.
pub(super) fn monomials(layout: Layout, bounds: &[u32], degree: u64) -> Result<Vec<Monomial>, Stopped> {
    let mut all = vec![layout.one()];
    for (variable, &bound) in bounds.iter().enumerate() {
        for index in 0..all.len() {
            let room = (degree - layout.degree(&all[index])).min(bound.into()) as u32;
            if all.len() + room as usize > MOST_UNKNOWNS {
                return Err(Stopped::Limit);
            }
            (1..=room).for_each(|exponent| all.push(all[index].times(&layout.pack([(variable, exponent)]))));
        }
    }
    all.sort_unstable();
    Ok(all)
}

/// A sparse matrix, built a column at a time. A row is a monomial of one of several equations.
#[derive(Default)]
pub(super) struct System {
    rows: FxHashMap<(usize, Monomial), u32>,
    columns: Vec<Vec<(u32, f64)>>,
}

impl System {
    pub(super) fn push(
        &mut self,
        entries: impl IntoIterator<Item = (usize, Monomial, f64)>,
    ) -> Result<(), Stopped> {
        let entry = |(equation, monomial, value)| {
            let next = self.rows.len() as u32;
            (*self.rows.entry((equation, monomial)).or_insert(next), value)
        };
        self.columns.push(entries.into_iter().map(entry).collect());
        let (rows, columns) = (self.rows.len(), self.columns.len());
        if rows.max(columns) * columns > LARGEST_MATRIX { Err(Stopped::Limit) } else { Ok(()) }
    }

    pub(super) fn truncate(&mut self, columns: usize) {
        self.columns.truncate(columns);
        let last = self.columns.iter().flatten().map(|entry| entry.0).max();
        self.rows.retain(|_, row| Some(*row) <= last);
    }

    pub(super) fn rows(&self) -> usize {
        self.rows.len()
    }

    /// The QR triangle, after each row is divided by the `noise` of its monomial.
    pub(super) fn reduce(
        &self,
        noise: impl Fn(&Monomial) -> f64,
        budget: &Budget,
    ) -> Result<Reduction, Stopped> {
        let mut weights = vec![0.0; self.rows.len()];
        self.rows.iter().for_each(|((_, monomial), &row)| weights[row as usize] = 1.0 / noise(monomial));
        let mut matrix = DMatrix::zeros(weights.len().max(1), self.columns.len());
        for (index, column) in self.columns.iter().enumerate() {
            column
                .iter()
                .for_each(|&(row, value)| matrix[(row as usize, index)] += value * weights[row as usize]);
        }
        let mut norms = normalize_columns(&mut matrix);
        norms.resize(self.columns.len(), 1.0);
        Ok(Reduction { triangle: regularized(triangle(matrix, budget)?), norms })
    }
}

/// The triangle of a system whose columns were divided by their `norms`.
pub(super) struct Reduction {
    triangle: DMatrix<f64>,
    norms: Vec<f64>,
}

impl Reduction {
    /// The `count` vectors that the first `size` columns come nearest to annihilating.
    pub(super) fn null_vectors(
        &self,
        size: usize,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<Singular>, Stopped> {
        Ok(least_singular(&self.triangle, size, count, budget)?
            .into_iter()
            .map(|found| self.unscaled(found))
            .collect())
    }

    /// The best of the `null_vectors`.
    pub(super) fn null_vector(&self, size: usize, budget: &Budget) -> Result<Singular, Stopped> {
        Ok(self.null_vectors(size, 1, budget)?.remove(0))
    }

    /// A cheaper estimate of the `null_vector`.
    pub(super) fn rough_null_vector(&self, size: usize) -> Singular {
        self.unscaled(roughly_least(&self.triangle, size))
    }

    fn unscaled(&self, mut singular: Singular) -> Singular {
        singular.vector.iter_mut().zip(&self.norms).for_each(|(entry, norm)| *entry /= norm);
        singular
    }
}
