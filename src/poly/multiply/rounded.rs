//! Products of many factors, rounded as they grow, with a proved bound on the error.
//!
//! The exact product of 1,000 roots has coefficients of 17,000 digits, and in floating point it cancels
//! to nothing. A few hundred bits do, if the roots of each partial product are spread evenly.

use crate::budget::Budget;
use crate::error::Result;
use crate::number::WideFloat;
use crate::poly::{FieldPoly, Layout, Poly, SizeBound};

/// Bits carried beyond those asked for, for each level of the tree. They cover what random roots lose there.
const SPARE_BITS: u64 = 10;

/// The first product for a measurement has this many bits, which shows an error of 1e-21 in full.
const FIRST_BITS: u64 = 128;
/// An error is known to the precision of a double if it is this many bits above that of the product.
const KNOWN_BITS: f64 = 56.0;

/// A product that is about `poly * 2^shift`.
#[derive(Clone)]
pub(crate) struct RoundedProduct {
    pub(crate) poly: FieldPoly,
    pub(crate) shift: i64,
    /// A bound on the 1-norm of the error of `poly`, up to the rounding of doubles.
    radius: WideFloat,
}

fn one_norm(poly: &FieldPoly) -> WideFloat {
    poly.coefficients().map(|part| WideFloat::from(part).abs()).sum()
}

impl RoundedProduct {
    /// The product of `(factor, multiplicity)` pairs, unless it is past a limit or the budget. Its error is
    /// below `2^-bits` of its first and of its last coefficient, and so of its whole Newton polygon.
    pub(crate) fn new(
        layout: Layout,
        factors: &[(&FieldPoly, u32)],
        bits: u64,
        budget: &Budget,
    ) -> Result<Self> {
        let size = FieldPoly::size_of_product(layout, factors);
        let mut kept_bits = bits + SPARE_BITS * u64::from((2 * factors.len() + 1).ilog2());
        if factors.len() <= 2 || size.bits() <= 2.0 * kept_bits as f64 {
            return FieldPoly::product(layout, factors, budget).map(Self::exact);
        }
        SizeBound::check_terms(size.terms())?;
        let (mut leaves, mut ends) = (Vec::new(), [WideFloat::ONE; 2]);
        for (factor, multiplicity) in FieldPoly::with_conjugates_paired(factors, budget)? {
            let power = FieldPoly::product(layout, &[(&factor, multiplicity)], budget)?;
            let floats = power.to_floats();
            let [first, last] = [0, floats.len() - 1].map(|index| floats.terms[index].1);
            ends = [ends[0] * first, ends[1] * last];
            leaves.push((root_order(&floats), power));
        }
        leaves.sort_by(|a, b| a.0.total_cmp(&b.0));
        let leaves: Vec<&FieldPoly> = leaves.iter().map(|leaf| &leaf.1).collect();
        loop {
            let product = Self::of_tree(layout, &leaves, kept_bits, budget)?;
            let allowed = ends[0].log2().min(ends[1].log2()) - bits as f64;
            let lacking = product.radius.shifted(product.shift).log2() - allowed;
            if lacking < 0.0 {
                return Ok(product);
            }
            kept_bits += (lacking as u64 + 8).min(4 * kept_bits);
        }
    }

    /// What `compare` gives for the exact product, to the precision of a double. `compare` also returns the
    /// binary logarithm of the relative error that it found. The precision is doubled until that error is resolved.
    pub(crate) fn measure<T>(
        layout: Layout,
        factors: &[(&FieldPoly, u32)],
        compare: impl Fn(&Self) -> Result<(T, f64)>,
        budget: &Budget,
    ) -> Result<T> {
        let mut bits = FIRST_BITS;
        loop {
            let product = Self::new(layout, factors, bits, budget)?;
            let (result, error) = compare(&product)?;
            if product.radius.is_zero() || error > KNOWN_BITS - bits as f64 {
                return Ok(result);
            }
            bits *= 2;
        }
    }

    fn exact(poly: FieldPoly) -> Self {
        Self { poly, shift: 0, radius: WideFloat::ZERO }
    }

    pub(crate) fn to_floats(&self) -> Poly<WideFloat> {
        self.poly.to_floats().map(|value| value.shifted(self.shift))
    }

    /// Neighbours go to different halves, so that the roots of each half are spread as those of the whole are.
    fn of_tree(layout: Layout, leaves: &[&FieldPoly], kept_bits: u64, budget: &Budget) -> Result<Self> {
        if let [only] = leaves {
            return Ok(Self::exact((*only).clone()).rounded(kept_bits));
        }
        let half = |first: usize| {
            let leaves: Vec<_> = leaves[first..].iter().copied().step_by(2).collect();
            Self::of_tree(layout, &leaves, kept_bits, budget)
        };
        let (a, b) = (half(0)?, half(1)?);
        let product = Self {
            poly: FieldPoly::product(layout, &[(&a.poly, 1), (&b.poly, 1)], budget)?,
            shift: a.shift + b.shift,
            radius: a.radius * (one_norm(&b.poly) + b.radius) + b.radius * one_norm(&a.poly),
        };
        Ok(product.rounded(kept_bits))
    }

    fn rounded(self, kept_bits: u64) -> Self {
        let excess = self.poly.height().saturating_sub(kept_bits) as i64;
        if excess == 0 {
            return self;
        }
        let radius = self.radius.shifted(-excess) + (self.poly.coefficients().count() as f64).into();
        let cut =
            |part: &Poly| part.map(|value| value.shifted(-excess)).filtered(|_, value| !value.is_zero());
        Self { poly: self.poly.map_parts(cut), shift: self.shift + excess, radius }
    }
}

/// A key that puts factors with nearby roots side by side: the second coefficient of the monic form, which is minus
/// the sum of the roots, or its argument if it is complex.
fn root_order(factor: &Poly<WideFloat>) -> f64 {
    let [(_, first), (_, second), ..] = factor.terms[..] else { return 0.0 };
    match (second / first).to_complex() {
        // `x^2 + c` has no middle term.
        _ if factor.len() == 2 && factor.degree() > 1 => 0.0,
        sum if sum.im == 0.0 => sum.re,
        sum => sum.arg(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Int;
    use crate::testing::random_int;

    #[test]
    fn the_exact_product_is_within_the_radius_and_both_ends_have_their_bits() {
        let (mut rng, budget, layout) =
            (fastrand::Rng::with_seed(4), Budget::unlimited(), Layout::new(1, 200));
        for round in 0..12 {
            let mut part = |length: usize| {
                let coefficients = (0..length)
                    .map(|_| random_int(&mut rng, 40) * &Int::from(3).pow(rng.u32(..9 * round + 1)));
                Poly::univariate(layout, 0, &coefficients.collect::<Vec<_>>())
            };
            let factors: Vec<_> =
                (0..25).map(|index| FieldPoly::complex([part(2 + index % 2), part(index % 3)])).collect();
            let powers: Vec<_> = factors.iter().zip([1, 1, 2].into_iter().cycle()).collect();
            let exact = FieldPoly::product(layout, &powers, &budget).unwrap();
            let rounded = RoundedProduct::new(layout, &powers, 60, &budget).unwrap();
            let error = one_norm(&exact.minus(&rounded.poly.map(|value| value.shifted(rounded.shift))));
            assert!(!error.is_zero() && !error.exceeds(rounded.radius.shifted(rounded.shift)));
            let floats = exact.to_floats();
            assert!([0, floats.len() - 1].iter().all(|&end| floats.terms[end].1.exceeds(error.shifted(60))));
        }
    }
}
