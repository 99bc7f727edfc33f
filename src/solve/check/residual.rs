//! A weighted backward error, which the large coefficients of a badly scaled polynomial cannot hide.
//!
//! In the plain 2-norm, `x - 2e7` is within 1e-7 of a multiple of `x - 1e7`. Here each coefficient is
//! also held to the size that its neighbours give it: the height of the Newton polygon.

use std::collections::BTreeMap;

use crate::budget::{Budget, Stopped};
use crate::number::{Fraction, WideFloat};
use crate::poly::{Layout, Monomial, NewtonPolygon, Poly};
use crate::problem::Problem;

/// About ten roundings in single precision, so that a sound solver passes in either precision.
pub(super) const DEFAULT_TOLERANCE: f64 = 1e-6;
/// Well under the 100 ms in which an operation must stop, even with 1,000 variables.
const POLLED_TERMS: usize = 1_000;

/// The polynomial, and a weight for each monomial. No weight exceeds its norm, so a weighted error
/// is at least the backward error.
pub(super) struct WeightedNorm {
    weighted: Poly<WideFloat>,
    /// The 2-norm of the polynomial, as a binary logarithm.
    norm: f64,
    /// How far above the Newton polygon a weight may be.
    leniency_bits: f64,
    /// The Newton polygon along each of the `gradings`.
    polygons: Vec<NewtonPolygon>,
}

/// The polynomial less a multiple of a product, with both weighted.
pub(super) struct Residual {
    pub(super) errors: Poly<WideFloat>,
    pub(super) constant: WideFloat,
}

impl Residual {
    pub(super) fn size(&self) -> f64 {
        self.errors.norm().magnitude()
    }

    pub(super) fn is_small(&self) -> bool {
        self.size() <= DEFAULT_TOLERANCE
    }
}

/// The total degree, then the exponent of each variable.
fn gradings(layout: Layout, monomial: &Monomial) -> impl Iterator<Item = u64> {
    let exponents = (0..layout.variables()).map(move |variable| layout.exponent(monomial, variable).into());
    std::iter::once(layout.degree(monomial)).chain(exponents)
}

impl WeightedNorm {
    pub(super) fn new(problem: &Problem, leniency_bits: f64, budget: &Budget) -> Result<Self, Stopped> {
        let content = Fraction::from(&problem.polynomial.content).to_float();
        let floats = problem.floats().map(|&value| value * content);
        let mut largest = vec![BTreeMap::new(); floats.layout.variables() + 1];
        for chunk in floats.terms.chunks(POLLED_TERMS) {
            budget.poll()?;
            for (monomial, value) in chunk {
                let height = value.log2();
                for (largest, degree) in largest.iter_mut().zip(gradings(floats.layout, monomial)) {
                    let known = largest.entry(degree).or_insert(height);
                    *known = height.max(*known);
                }
            }
        }
        let polygons = largest.into_iter().map(NewtonPolygon::new).collect();
        let unweighted = Self { norm: floats.norm().log2(), leniency_bits, polygons, weighted: floats };
        Ok(Self { weighted: unweighted.weigh(&unweighted.weighted, budget)?, ..unweighted })
    }

    /// Divides each coefficient by its weight.
    pub(super) fn weigh(&self, poly: &Poly<WideFloat>, budget: &Budget) -> Result<Poly<WideFloat>, Stopped> {
        let mut weighted = poly.clone();
        for chunk in weighted.terms.chunks_mut(POLLED_TERMS) {
            budget.poll()?;
            for (monomial, value) in chunk {
                let heights = self.polygons.iter().zip(gradings(poly.layout, monomial));
                let heights = heights.map(|(polygon, degree)| polygon.height_at(degree) + self.leniency_bits);
                *value = *value * WideFloat::polar(-heights.fold(self.norm, f64::min), 0.0);
            }
        }
        Ok(weighted)
    }

    /// For a weighted `product`, with the best constant if none is given.
    pub(super) fn residual(&self, product: &Poly<WideFloat>, constant: Option<WideFloat>) -> Residual {
        let constant = constant.unwrap_or_else(|| self.weighted.share_of(product));
        Residual { errors: self.weighted.plus(&product.map(|&value| -value * constant)), constant }
    }
}
