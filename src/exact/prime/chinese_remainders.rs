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
    primes: usize,
}

impl Remainders {
    pub(crate) fn new(count: usize) -> Self {
        Self { values: vec![Int::ZERO; count], modulus: Int::ONE, primes: 0 }
    }

    pub(crate) fn len(&self) -> usize {
        self.values.len()
    }

    /// The cost of one `include` and one `reconstruct`, in word multiplications.
    pub(crate) fn work(&self) -> usize {
        self.len() * (self.modulus.bits() as usize / 64 + 1).pow(if self.is_due() { 2 } else { 1 })
    }

    /// A reconstruction costs as much as all the primes before it, so one is tried only when they have grown by a
    /// share of up to a quarter.
    fn is_due(&self) -> bool {
        self.primes.trailing_zeros() + 2 >= self.primes.max(1).ilog2()
    }

    /// Whether a reconstruction has just been tried with a modulus of more than so many `bits`.
    pub(crate) fn is_past(&self, bits: u64) -> bool {
        self.modulus.bits() > bits && self.is_due()
    }

    /// Adds the `residues` of the numbers modulo one more prime.
    pub(crate) fn include(&mut self, field: Field, residues: impl IntoIterator<Item = u64>) {
        let inverse = field.inverse(field.of(&self.modulus));
        for (value, residue) in self.values.iter_mut().zip(residues) {
            let digit = field.mul(field.sub(residue, field.of(value)), inverse);
            *value += &(&self.modulus * &digit.into());
        }
        (self.modulus, self.primes) = (&self.modulus * &field.prime.into(), self.primes + 1);
    }

    /// The integers of least magnitude with these residues.
    pub(crate) fn into_integers(self) -> Vec<Int> {
        self.values.into_iter().map(|value| value.centered(&self.modulus)).collect()
    }

    /// Rational reconstruction: the numerators, over one denominator, of small fractions with these residues.
    /// `None` too unless a try is due.
    pub(crate) fn reconstruct(&self) -> Option<Vec<Int>> {
        self.reconstruct_over(
            (self.modulus.bits() / 2).checked_sub(MARGIN_BITS / 2).filter(|_| self.is_due())?,
        )
    }

    /// `reconstruct` for a denominator of at most `bits` bits. The numerators get the rest of the modulus's bits.
    pub(crate) fn reconstruct_over(&self, bits: u64) -> Option<Vec<Int>> {
        let (room, bound) = (self.modulus.bits().checked_sub(bits + MARGIN_BITS)?, &Int::ONE << bits);
        let mut denominator = Int::ONE;
        let numerator = |value: &Int, denominator: &Int| (value * denominator).centered(&self.modulus);
        for value in &self.values {
            let scaled = numerator(value, &denominator);
            if scaled.bits() > room {
                // If q*v = n (mod m) for small q and n, then v/m is very near a fraction over q.
                let ratio = Fraction::new(scaled, self.modulus.clone());
                denominator = denominator * &Truncation::new(&ratio, &bound).convergent().denominator;
                if denominator > bound || numerator(value, &denominator).bits() > room {
                    return None;
                }
            }
        }
        Some(self.values.iter().map(|value| numerator(value, &denominator)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_int;

    #[test]
    fn fractions_come_back_once_the_modulus_has_twice_their_bits() {
        let mut rng = fastrand::Rng::with_seed(21);
        for bits in [5, 40, 300] {
            let planted: Vec<Int> = (0..6).map(|_| random_int(&mut rng, bits)).collect();
            let mut remainders = Remainders::new(planted.len());
            for field in Field::all().take((2 * bits + 8).div_ceil(49).next_multiple_of(2) as usize) {
                assert!(remainders.modulus.bits() > bits || remainders.reconstruct().is_none());
                let inverse = field.inverse(field.of(&planted[0]));
                let residues: Vec<u64> =
                    planted.iter().map(|value| field.mul(field.of(value), inverse)).collect();
                remainders.include(field, residues.clone());
                assert!(remainders.values.iter().map(|value| field.of(value)).eq(residues));
            }
            let found = remainders.reconstruct().unwrap();
            assert!(
                !found[0].is_zero()
                    && found.iter().zip(&planted).all(|(a, b)| a * &planted[0] == b * &found[0])
            );
        }
    }
}
