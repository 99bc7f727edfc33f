//! Dense polynomials in one variable modulo a prime.
//!
//! Every coefficient of a result is one dot product, reduced once.

use super::field::Field;
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::univariate::trimmed;

/// Coefficients from the constant term up, with no zeros at the top.
pub(crate) type Residues = Vec<u64>;

impl Field {
    pub(crate) fn image(self, poly: &[Int]) -> Residues {
        trimmed(poly.iter().map(|coefficient| self.of(coefficient)).collect())
    }

    pub(crate) fn scale(self, poly: &[u64], factor: u64) -> Residues {
        poly.iter().map(|&coefficient| self.mul(coefficient, factor)).collect()
    }

    pub(crate) fn monic(self, poly: &[u64]) -> Residues {
        poly.last().map_or_else(Vec::new, |&lead| self.scale(poly, self.inverse(lead)))
    }

    pub(crate) fn difference(self, a: &[u64], b: &[u64]) -> Residues {
        let at = |poly: &[u64], power: usize| poly.get(power).copied().unwrap_or(0);
        trimmed((0..a.len().max(b.len())).map(|power| self.sub(at(a, power), at(b, power))).collect())
    }

    pub(crate) fn derivative(self, poly: &[u64]) -> Residues {
        poly.iter().zip(0..).skip(1).map(|(&coefficient, power)| self.mul(coefficient, power)).collect()
    }

    /// The value at `point`, by Horner's rule.
    #[inline]
    pub(crate) fn value(self, poly: impl DoubleEndedIterator<Item = u64>, point: u64) -> u64 {
        poly.rfold(0, |sum, coefficient| self.add(self.mul(sum, point), coefficient))
    }

    /// The coefficient of `x^power` in `a * b`.
    #[inline]
    pub(crate) fn product_coefficient(self, a: &[u64], b: &[u64], power: usize) -> u64 {
        let from = (power + 1).saturating_sub(b.len()).min(a.len());
        self.dot(&a[from..], b[..b.len().min(power + 1)].iter().rev())
    }

    pub(crate) fn product(self, a: &[u64], b: &[u64]) -> Residues {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        (0..a.len() + b.len() - 1).map(|power| self.product_coefficient(a, b, power)).collect()
    }

    pub(crate) fn quotient(self, dividend: &[u64], divisor: &[u64]) -> Residues {
        let (&lead, lower) = divisor.split_last().expect("the divisor is not zero");
        let inverse = if lead == 1 { 1 } else { self.inverse(lead) };
        let mut quotient = vec![0; dividend.len().saturating_sub(lower.len())];
        for power in (0..quotient.len()).rev() {
            let known = self.dot(&quotient[power + 1..], lower.iter().rev());
            quotient[power] = self.mul(self.sub(dividend[power + lower.len()], known), inverse);
        }
        quotient
    }

    pub(crate) fn remainder(self, dividend: &[u64], divisor: &[u64]) -> Residues {
        let quotient = self.quotient(dividend, divisor);
        let lower = dividend.iter().take(divisor.len() - 1).enumerate();
        trimmed(
            lower
                .map(|(power, &c)| self.sub(c, self.product_coefficient(&quotient, divisor, power)))
                .collect(),
        )
    }

    pub(crate) fn product_modulo(self, a: &[u64], b: &[u64], modulus: &[u64]) -> Residues {
        self.remainder(&self.product(a, b), modulus)
    }

    /// Monic, unless both are zero.
    pub(crate) fn gcd(self, a: &[u64], b: &[u64]) -> Residues {
        self.gcd_within(a, b, &Budget::unlimited()).expect("nothing stops it")
    }

    /// `gcd`, charged to a budget.
    pub(crate) fn gcd_within(self, a: &[u64], b: &[u64], budget: &Budget) -> Result<Residues, Stopped> {
        /// An inverse costs as much as this many products, so shorter polynomials take pseudo-remainders.
        const INVERSE: usize = 100;
        /// A divisor is sparse if at most one in so many of its coefficients is nonzero.
        const SPARSE: usize = 16;
        let (mut a, mut b) = (a.to_vec(), b.to_vec());
        while let Some((&lead, lower)) = b.split_last() {
            let inverse = (b.len() > INVERSE || a.len() > INVERSE).then(|| self.inverse(lead));
            // A long divisor with few terms is subtracted term by term.
            let places = || (0..lower.len()).filter(|&at| lower[at] != 0);
            let few = inverse
                .filter(|_| places().nth(lower.len() / SPARSE).is_none())
                .map(|_| Vec::from_iter(places()));
            while a.len() >= b.len() {
                let (top, start) = (a.pop().expect("it is the longer"), a.len() - lower.len());
                let factor = match inverse {
                    _ if top == 0 => continue,
                    Some(inverse) => budget
                        .spend(2 * few.as_ref().map_or(lower.len(), Vec::len))
                        .map(|()| self.mul(top, inverse))?,
                    None => {
                        a.iter_mut().for_each(|value| *value = self.mul(*value, lead));
                        top
                    }
                };
                match &few {
                    Some(few) => few
                        .iter()
                        .for_each(|&at| a[start + at] = self.sub(a[start + at], self.mul(factor, lower[at]))),
                    None => self.subtract_multiple(&mut a[start..], factor, lower),
                }
            }
            a = std::mem::replace(&mut b, trimmed(a));
        }
        Ok(self.monic(&a))
    }

    /// The coefficients of the polynomial with these `values` at 0, 1, 2 and so on, by Newton's divided differences.
    pub(crate) fn interpolated(self, mut values: Vec<u64>) -> Vec<u64> {
        for order in 1..values.len() {
            let inverse = self.inverse(order as u64);
            for at in (order..values.len()).rev() {
                values[at] = self.mul(self.sub(values[at], values[at - 1]), inverse);
            }
        }
        for node in (0..values.len() - 1).rev() {
            for at in node..values.len() - 1 {
                values[at] = self.sub(values[at], self.mul(values[at + 1], node as u64));
            }
        }
        values
    }

    pub(crate) fn is_square_free(self, poly: &[u64]) -> bool {
        self.gcd(poly, &self.derivative(poly)).len() == 1
    }

    /// `None` if `poly` and `modulus` share a factor.
    pub(crate) fn inverse_modulo(self, poly: &[u64], modulus: &[u64]) -> Option<Residues> {
        let mut remainders = (modulus.to_vec(), self.remainder(poly, modulus));
        let mut factors = (Vec::new(), vec![1]);
        while remainders.1.len() > 1 {
            let quotient = self.quotient(&remainders.0, &remainders.1);
            for (earlier, latest) in [&mut remainders, &mut factors] {
                let next = self.difference(earlier, &self.product(&quotient, latest));
                *earlier = std::mem::replace(latest, next);
            }
        }
        remainders.1.first().map(|&constant| self.scale(&factors.1, self.inverse(constant)))
    }
}
