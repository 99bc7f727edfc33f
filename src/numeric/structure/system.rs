//! Linear systems whose unknowns are coefficients, and whose equations are the terms of a polynomial.

use nalgebra::DMatrix;
use num_complex::Complex64;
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

/// Visits the entries of the real form of a complex one: a 2 by 2 block if numbers have 2 `parts`, and else itself.
/// Each is given as its row and its column within the block, and its value.
#[inline]
pub(super) fn real_block(value: Complex64, parts: usize, mut visit: impl FnMut(usize, usize, f64)) {
    visit(0, 0, value.re);
    if parts == 2 {
        visit(1, 0, value.im);
        visit(0, 1, -value.im);
        visit(1, 1, value.re);
    }
}

/// The numbers whose `parts` are listed in turn.
pub(super) fn from_parts(entries: &[f64], parts: usize) -> Vec<Complex64> {
    entries.chunks(parts).map(|own| Complex64::new(own[0], own.get(1).copied().unwrap_or(0.0))).collect()
}

/// A sparse matrix, built a column at a time. A row is a monomial of one of several equations.
#[derive(Default)]
pub(super) struct System {
    rows: FxHashMap<(usize, Monomial), u32>,
    columns: Vec<Vec<(u32, Complex64)>>,
    is_complex: bool,
}

impl System {
    pub(super) fn push(
        &mut self,
        entries: impl IntoIterator<Item = (usize, Monomial, Complex64)>,
    ) -> Result<(), Stopped> {
        let entry = |(equation, monomial, value): (_, _, Complex64)| {
            let next = self.rows.len() as u32;
            self.is_complex |= value.im != 0.0;
            (*self.rows.entry((equation, monomial)).or_insert(next), value)
        };
        let column = entries.into_iter().map(entry).collect();
        self.columns.push(column);
        let (rows, columns) = (self.parts() * self.rows.len(), self.parts() * self.columns.len());
        if rows.max(columns) * columns > LARGEST_MATRIX { Err(Stopped::Limit) } else { Ok(()) }
    }

    fn parts(&self) -> usize {
        1 + usize::from(self.is_complex)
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
        let (parts, mut weights) = (self.parts(), vec![0.0; self.rows.len()]);
        self.rows.iter().for_each(|((_, monomial), &row)| weights[row as usize] = 1.0 / noise(monomial));
        let mut matrix = DMatrix::zeros(parts * weights.len().max(1), parts * self.columns.len());
        for (column, entries) in self.columns.iter().enumerate() {
            for &(row, value) in entries {
                real_block(value * weights[row as usize], parts, |down, right, entry| {
                    matrix[(parts * row as usize + down, parts * column + right)] += entry;
                });
            }
        }
        let mut norms = normalize_columns(&mut matrix);
        norms.resize(parts * self.columns.len(), 1.0);
        Ok(Reduction { triangle: regularized(triangle(matrix, budget)?), norms, parts })
    }
}

/// The triangle of the real form of a system, whose columns were divided by their `norms`.
pub(super) struct Reduction {
    triangle: DMatrix<f64>,
    norms: Vec<f64>,
    parts: usize,
}

/// A right singular vector, and its singular value.
pub(super) struct NullVector {
    pub(super) value: f64,
    pub(super) vector: Vec<Complex64>,
}

impl Reduction {
    /// The `count` vectors that the first `size` columns come nearest to annihilating.
    pub(super) fn null_vectors(
        &self,
        size: usize,
        count: usize,
        budget: &Budget,
    ) -> Result<Vec<NullVector>, Stopped> {
        let real = least_singular(&self.triangle, self.parts * size, self.parts * count, budget)?;
        let values = real.iter().step_by(self.parts).map(|found| found.value);
        let mut vectors: Vec<_> = real.iter().map(|found| from_parts(&found.vector, self.parts)).collect();
        if self.parts == 2 {
            vectors = complex_basis(vectors);
        }
        Ok(values.zip(vectors).map(|(value, vector)| self.unscaled(value, vector)).collect())
    }

    /// The best of the `null_vectors`.
    pub(super) fn null_vector(&self, size: usize, budget: &Budget) -> Result<NullVector, Stopped> {
        Ok(self.null_vectors(size, 1, budget)?.remove(0))
    }

    /// A cheaper estimate of the `null_vector`.
    pub(super) fn rough_null_vector(&self, size: usize) -> NullVector {
        let Singular { value, vector } = roughly_least(&self.triangle, self.parts * size);
        self.unscaled(value, from_parts(&vector, self.parts))
    }

    fn unscaled(&self, value: f64, mut vector: Vec<Complex64>) -> NullVector {
        vector.iter_mut().zip(self.norms.iter().step_by(self.parts)).for_each(|(entry, norm)| *entry /= norm);
        NullVector { value, vector }
    }
}

/// The real form has each vector twice, as itself and times `i`. Of each further two, this takes what is new.
fn complex_basis(mut vectors: Vec<Vec<Complex64>>) -> Vec<Vec<Complex64>> {
    let inner =
        |a: &[Complex64], b: &[Complex64]| a.iter().zip(b).map(|(a, b)| a.conj() * b).sum::<Complex64>();
    let mut basis = Vec::new();
    for seen in (2..=vectors.len()).step_by(2) {
        let longest = vectors[..seen].iter().max_by(|a, b| inner(a, a).re.total_cmp(&inner(b, b).re));
        let longest = longest.expect("two are seen");
        let norm = inner(longest, longest).re.sqrt();
        let unit: Vec<Complex64> = longest.iter().map(|entry| entry / norm).collect();
        for vector in &mut vectors {
            let share = inner(&unit, vector);
            vector.iter_mut().zip(&unit).for_each(|(entry, own)| *entry -= share * own);
        }
        basis.push(unit);
    }
    basis
}
