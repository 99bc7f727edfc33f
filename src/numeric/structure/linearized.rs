//! The residual of a product of pieces, and its Jacobian, with each equation in units of its noise.
//!
//! A complex coefficient is two real unknowns, or two real equations.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::float_poly::FloatPoly;
use super::piece::{Piece, products};
use super::system::{LARGEST_MATRIX, real_block};
use super::target::Target;
use crate::budget::{Budget, Stopped};
use crate::number::Precise;
use crate::poly::{Monomial, Poly};

/// A least-squares solution in doubles is right to about this many bits.
const BITS_PER_ROUND: f64 = 48.0;

pub(super) struct Linearized {
    /// A column for the constant of each side, then one for each free term of each piece, and last the residual.
    pub(super) matrix: DMatrix<f64>,
    /// The real numbers in one coefficient.
    pub(super) parts: usize,
    sides: Vec<SideMisfit>,
}

impl Linearized {
    pub(super) fn new(target: &Target, pieces: &[Piece], budget: &Budget) -> Result<Self, Stopped> {
        let sides = target.sides().enumerate().map(|(side, own)| SideMisfit::new(own, side, pieces, budget));
        let sides: Vec<SideMisfit> = sides.collect::<Result<_, _>>()?;
        let (rows, constants) = (sides.iter().map(|side| side.weights.len()).sum::<usize>(), sides.len());
        let parts = if target.is_real() { 1 } else { 2 };
        let columns = constants + pieces.iter().flat_map(Piece::free_terms).count();
        let (rows, unknowns) = (parts * rows, parts * columns);
        if rows.max(unknowns) * unknowns > LARGEST_MATRIX / 4 {
            return Err(Stopped::Limit);
        }
        let (mut matrix, mut first) = (DMatrix::zeros(rows, unknowns + 1), 0);
        for (index, side) in sides.iter().enumerate() {
            let mut set = |row: usize, column: usize, value: Complex64| {
                // The residual is the last column, and has no second.
                real_block(value * side.weights[row], parts, |down, right, entry| {
                    if column < columns || right == 0 {
                        matrix[(parts * (first + row) + down, parts * column + right)] = entry;
                    }
                });
            };
            for (row, (own, miss)) in side.product.coefficients().zip(side.misses.coefficients()).enumerate()
            {
                set(row, index, own.to_complex());
                set(row, columns, miss.to_complex());
            }
            let free = pieces
                .iter()
                .zip(&side.cofactors)
                .flat_map(|pair| pair.0.free_terms().map(move |term| (pair, term)));
            for (column, ((piece, cofactor), term)) in (constants..).zip(free) {
                budget.spend(20 * cofactor.len())?;
                let scale = side.constant * f64::from(piece.multiplicity);
                for (monomial, value) in &cofactor.terms {
                    set(
                        position(&side.product, &monomial.times(&piece.poly.terms[term].0)),
                        column,
                        scale * value.to_complex(),
                    );
                }
            }
            first += side.weights.len();
        }
        Ok(Self { matrix, parts, sides })
    }

    /// For each term of a side: its first row, its degree and its weight.
    pub(super) fn rows_of(&self, side: usize) -> impl Iterator<Item = (usize, u64, f64)> {
        let first: usize = self.sides[..side].iter().map(|before| before.weights.len()).sum();
        let SideMisfit { product, weights, .. } = &self.sides[side];
        let terms = (first..).zip(product.monomials()).zip(weights);
        terms.map(|((row, term), &weight)| (self.parts * row, product.layout.degree(term), weight))
    }
}

/// The index of a monomial that `poly` has.
pub(super) fn position<C>(poly: &Poly<C>, monomial: &Monomial) -> usize {
    poly.terms.partition_point(|term| term.0 > *monomial)
}

/// How far one side of the target is from its pieces, with the best constant.
struct SideMisfit {
    /// `product`, `misses` and `weights` have one entry for each term of the product or of the target.
    product: FloatPoly,
    misses: FloatPoly,
    weights: Vec<f64>,
    constant: Complex64,
    cofactors: Vec<FloatPoly>,
}

impl SideMisfit {
    fn new(target: &Target, side: usize, pieces: &[Piece], budget: &Budget) -> Result<Self, Stopped> {
        let (product, cofactors) = products(pieces, Some(side), target.poly.layout, budget)?;
        let zeros = |poly: &FloatPoly| poly.map(|_| Precise::ZERO);
        let (product, wanted) = (product.plus(&zeros(&target.poly)), target.poly.plus(&zeros(&product)));
        let weights: Vec<f64> = product.monomials().map(|monomial| 1.0 / target.noise_at(monomial)).collect();
        let weighted = |poly: &FloatPoly| -> Vec<Complex64> {
            poly.coefficients().zip(&weights).map(|(value, weight)| value.to_complex() * weight).collect()
        };
        let (own, mut misses, mut constant) = (weighted(&product), wanted.clone(), Precise::ZERO);
        let norm: f64 = own.iter().map(Complex64::norm_sqr).sum();
        // Iterative refinement, since the constant needs all the precision of the coefficients.
        let is_long = target.poly.is_long();
        for _ in 0..(Precise::BITS[usize::from(is_long)] / BITS_PER_ROUND).ceil() as usize {
            let share: Complex64 =
                own.iter().zip(weighted(&misses)).map(|(own, miss)| own.conj() * miss).sum();
            let change = Precise::from(share / norm);
            constant = &constant + &if is_long { change.lengthened() } else { change };
            let negated = -&constant;
            misses = wanted.plus(&product.map(|value| value * &negated));
        }
        Ok(Self { product, misses, weights, constant: constant.to_complex(), cofactors })
    }
}
