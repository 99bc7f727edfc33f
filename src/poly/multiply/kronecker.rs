//! Kronecker substitution: monomials as positions on a line, so that a product is a convolution.

use super::simd::LANES;
use crate::poly::{Layout, Monomial};

/// A mixed-radix numbering of monomials that keeps their order. The digits are the total degree
/// and the exponents of all variables but the last, which the others determine.
pub(crate) struct Kronecker {
    layout: Layout,
    /// The variables that occur.
    variables: Vec<usize>,
    /// The weight of the total degree, then of each variable but the last.
    strides: Vec<u64>,
    span: Option<u64>,
}

impl Kronecker {
    /// For monomials up to total degree `degree`, and up to `degrees` in each variable.
    pub(crate) fn new(layout: Layout, degree: u64, degrees: &[u64]) -> Self {
        let variables: Vec<usize> = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
        let inner = &variables[..variables.len().saturating_sub(1)];
        let radices = inner.iter().rev().map(|&variable| degrees[variable] + 1).chain([degree + 1]);
        let (mut strides, mut span) = (Vec::new(), Some(1u64));
        let mut scatter = fastrand::Rng::with_seed(0);
        for radix in radices {
            // Past 64 bits, random weights still tell monomials apart, almost surely.
            strides.push(span.unwrap_or_else(|| scatter.u64(..) << 2));
            // Rows that start on a tile boundary fill fewer tiles.
            let radix = if strides.len() == 1 { radix.next_multiple_of(LANES as u64) } else { radix };
            span = span.and_then(|span| span.checked_mul(radix));
        }
        strides.reverse();
        Self { layout, variables, strides, span }
    }

    /// One more than the largest position. `None` if positions wrap round, and cannot be read back.
    pub(crate) fn span(&self) -> Option<u64> {
        self.span
    }

    /// The position of a product is the sum of the positions of its factors.
    #[inline]
    pub(crate) fn position(&self, monomial: &Monomial) -> u64 {
        let start = self.layout.degree(monomial).wrapping_mul(self.strides[0]);
        self.variables.iter().zip(&self.strides[1..]).fold(start, |sum, (&variable, stride)| {
            sum.wrapping_add(stride.wrapping_mul(self.layout.exponent(monomial, variable).into()))
        })
    }

    #[inline]
    pub(crate) fn monomial(&self, position: u64) -> Monomial {
        let (mut degree_left, mut rest) = (position / self.strides[0], position % self.strides[0]);
        let mut strides = self.strides[1..].iter();
        self.layout.pack(self.variables.iter().map(|&variable| {
            let exponent = strides.next().map_or(degree_left, |stride| {
                let digit = rest / stride;
                rest %= stride;
                digit
            });
            degree_left -= exponent;
            (variable, exponent as u32)
        }))
    }
}
