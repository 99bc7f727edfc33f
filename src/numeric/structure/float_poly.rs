//! Polynomials with real or complex coefficients, in more than the precision of a double.

use num_complex::Complex64;

use crate::budget::{Budget, Stopped};
use crate::number::{Precise, WideFloat};
use crate::numeric::roots::horner;
use crate::poly::{Layout, Monomial, Poly};

pub(crate) type FloatPoly = Poly<Precise>;

/// A product of two short coefficients, and of two long ones, in word multiplications.
const SHORT_PAIR_WORK: usize = 20;
const LONG_PAIR_WORK: usize = 700;

impl FloatPoly {
    pub(crate) fn one(layout: Layout) -> Self {
        Self::constant(layout, Precise::ONE)
    }

    pub(super) fn from_vector(layout: Layout, monomials: &[Monomial], values: &[Complex64]) -> Self {
        Self::collect(
            layout,
            monomials.iter().cloned().zip(values.iter().map(|&value| value.into())).collect(),
        )
    }

    pub(crate) fn is_real(&self) -> bool {
        self.coefficients().all(Precise::is_real)
    }

    pub(crate) fn is_long(&self) -> bool {
        self.coefficients().any(Precise::is_long)
    }

    pub(crate) fn times(&self, other: &Self, budget: &Budget) -> Result<Self, Stopped> {
        let pair_work = if self.is_long() || other.is_long() { LONG_PAIR_WORK } else { SHORT_PAIR_WORK };
        budget.spend(pair_work * self.len() * other.len())?;
        let variable = self.layout.powers(self.lead()).chain(other.layout.powers(other.lead())).next();
        let Some((variable, _)) =
            variable.filter(|&(only, _)| self.is_dense_in(only) && other.is_dense_in(only))
        else {
            return self.hashed_product(other, |a, b| a * b, budget);
        };
        let sums = Precise::convolve(
            self.terms.iter().rev().map(|term| &term.1),
            other.terms.iter().rev().map(|term| &term.1),
        );
        let layout = self.layout;
        if layout.holding(self.degree() + other.degree()) != layout || other.layout != layout {
            return Ok(Self::univariate(layout, variable, &sums));
        }
        // Packing each monomial anew would take as long as the product.
        let upper = self.monomials().map(|monomial| monomial.times(other.lead()));
        let monomials = upper.chain(other.monomials().skip(1).cloned());
        Ok(Self { layout, terms: monomials.zip(sums.into_iter().rev()).collect() })
    }

    fn is_dense_in(&self, variable: usize) -> bool {
        let is_power = |(power, monomial): (u32, &Monomial)| {
            self.layout.exponent(monomial, variable) == power
                && self.layout.degree(monomial) == u64::from(power)
        };
        self.len() as u64 == self.degree() + 1
            && (0..self.len() as u32).rev().zip(self.monomials()).all(is_power)
    }

    pub(super) fn norm(&self) -> f64 {
        self.coefficients().map(|value| value.magnitude().powi(2)).sum::<f64>().sqrt()
    }

    /// The index of the largest coefficient.
    pub(crate) fn largest(&self) -> usize {
        let size = |index: &usize| self.terms[*index].1.magnitude();
        (0..self.len()).rev().max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0)
    }

    /// The multiple in which the coefficient at `pivot` is 1.
    pub(crate) fn relative_to(&self, pivot: usize) -> Self {
        self.map(|value| value / &self.terms[pivot].1)
    }

    /// The coefficients of a polynomial in one variable as doubles, from the constant term up.
    pub(super) fn ascending(&self) -> Vec<Complex64> {
        self.map(Precise::to_complex).dense()
    }

    /// The roots of a polynomial in one variable.
    pub(crate) fn roots(&self, budget: &Budget) -> Result<Vec<WideFloat>, Stopped> {
        roots_of(self.ascending().into_iter().map(Into::into).collect(), budget)
    }
}

/// The roots, of which there are fewer if leading coefficients are zero.
pub(super) fn roots_of(mut ascending: Vec<WideFloat>, budget: &Budget) -> Result<Vec<WideFloat>, Stopped> {
    while ascending.pop_if(|lead| lead.is_zero()).is_some() {}
    if ascending.len() < 2 { Ok(Vec::new()) } else { horner::roots(&ascending, &[], budget) }
}

/// The linear factors that have these roots, each with the index of one of its roots. For a polynomial that
/// `is_real`, conjugates make one quadratic factor.
///
/// They come in Leja's order, each far from those before it, in which partial products stay small.
pub(crate) fn least_factors(
    layout: Layout,
    variable: usize,
    roots: &[WideFloat],
    is_real: bool,
) -> Vec<(FloatPoly, usize)> {
    /// A root that is in no piece yet.
    struct Unused {
        index: usize,
        root: Complex64,
        /// The logarithm of the product of its distances to the used roots.
        distance: f64,
    }
    let unused =
        |(index, root): (usize, &WideFloat)| Unused { index, root: root.to_complex(), distance: 0.0 };
    let mut left: Vec<Unused> = roots.iter().enumerate().map(unused).collect();
    let mut pieces = Vec::new();
    while let Some(next) = (0..left.len()).max_by(|&a, &b| left[a].distance.total_cmp(&left[b].distance)) {
        let Unused { index, root, .. } = left.swap_remove(next);
        let gap = |other: &usize| (left[*other].root - root.conj()).norm();
        let nearest = (0..left.len()).min_by(|a, b| gap(a).total_cmp(&gap(b)));
        // A root is taken for real unless another is nearer to its conjugate than the real axis is.
        let ascending: Vec<Complex64> = match nearest.filter(|other| gap(other) < root.im.abs()) {
            _ if !is_real => vec![-root, Complex64::ONE],
            Some(partner) => {
                let other = left.swap_remove(partner).root;
                vec![(root * other).re.into(), (-(root + other).re).into(), Complex64::ONE]
            }
            None => vec![(-root.re).into(), Complex64::ONE],
        };
        for other in &mut left {
            let value = ascending.iter().rev().fold(Complex64::ZERO, |sum, value| sum * other.root + value);
            other.distance += value.norm().ln();
        }
        let ascending: Vec<Precise> = ascending.into_iter().map(Into::into).collect();
        pieces.push((Poly::univariate(layout, variable, &ascending), index));
    }
    pieces
}
