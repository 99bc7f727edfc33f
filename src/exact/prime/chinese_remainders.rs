//! Rational coefficients from their images modulo several primes.

use super::field::Field;
use crate::number::continued::best::Truncation;
use crate::number::{Fraction, Int};

/// A reconstruction must be this many bits smaller than chance allows, to be worth a trial division.
const MARGIN_BITS: u64 = 4;

/// Numbers known modulo a growing product of primes.
pub(crate) struct Remainders {
    values: Vec<Int>,
    pub(crate) modulus: Int,
}

impl Remainders {
    pub(crate) fn new(count: usize) -> Self {
        Self { values: vec![Int::ZERO; count], modulus: Int::ONE }
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    pub(crate) fn include(&mut self, field: Field, residues: impl IntoIterator<Item = u64>) {
        let inverse = field.inverse(field.of(&self.modulus));
        for (value, residue) in self.values.iter_mut().zip(residues) {
            let digit = field.mul(field.sub(residue, field.of(value)), inverse);
            *value += &(&self.modulus * &digit.into());
        }
        self.modulus = &self.modulus * &field.prime.into();
    }

    /// Integers in the same ratios as the small fractions with these residues, if there are any.
    pub(crate) fn reconstruct(&self) -> Option<Vec<Int>> {
        let half = (self.modulus.bits() / 2).checked_sub(MARGIN_BITS / 2)?;
        let bound = &Int::ONE << half;
        let mut denominator = Int::ONE;
        let numerator = |value: &Int, denominator: &Int| (value * denominator).centered(&self.modulus);
        for value in &self.values {
            let scaled = numerator(value, &denominator);
            if scaled.bits() > half {
                // If q*v = n (mod m) for small q and n, then v/m is very near a fraction over q.
                let ratio = Fraction::new(scaled, self.modulus.clone());
                denominator = denominator * &Truncation::new(&ratio, &bound).convergent().denominator;
                if denominator > bound || numerator(value, &denominator).bits() > half {
                    return None;
                }
            }
        }
        Some(self.values.iter().map(|value| numerator(value, &denominator)).collect())
    }
}
