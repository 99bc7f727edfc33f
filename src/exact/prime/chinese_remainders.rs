//! Rational coefficients from their images modulo several primes.

use super::field::Field;
use super::tree::PrimeTree;
use crate::number::continued::best::Truncation;
use crate::number::{Fraction, Int};

/// A reconstruction must be this many bits smaller than chance allows, to be worth a trial division.
const MARGIN_BITS: u64 = 4;

/// Numbers known modulo more and more primes.
#[derive(Default)]
pub(crate) struct Remainders {
    fields: Vec<Field>,
    /// For each prime, the residue of each number.
    rows: Vec<Vec<u64>>,
}

impl Remainders {
    /// How many numbers there are.
    pub(crate) fn len(&self) -> usize {
        self.rows.first().map_or(0, Vec::len)
    }

    /// The product of the primes has at least so many bits.
    pub(crate) fn bits(&self) -> u64 {
        (self.fields.len() * Field::LEAST_BITS) as u64
    }

    /// The cost of one `reconstruct`, in word multiplications.
    pub(crate) fn work(&self) -> usize {
        self.len() * if self.is_due() { self.fields.len().pow(2) } else { 1 }
    }

    /// A reconstruction costs about as much as all the primes before it, so it is tried twice in each doubling.
    pub(crate) fn is_due(&self) -> bool {
        let primes = self.fields.len();
        // Past 8, the counts are 2^k and 3 * 2^k.
        primes > 0 && (primes <= 8 || primes.trailing_zeros() + 1 >= primes.ilog2())
    }

    /// Whether a reconstruction has just been tried with a modulus of more than so many `bits`.
    pub(crate) fn is_past(&self, bits: u64) -> bool {
        self.bits() > bits && self.is_due()
    }

    /// Adds the `residues` of the numbers modulo one more prime.
    pub(crate) fn include(&mut self, field: Field, residues: Vec<u64>) {
        self.fields.push(field);
        self.rows.push(residues);
    }

    /// The same numbers, each divided by the first, which no prime may divide.
    pub(crate) fn over_first(&self) -> Self {
        let scaled = |(field, row): (&Field, &Vec<u64>)| field.scale(row, field.inverse(row[0]));
        Self { fields: self.fields.clone(), rows: self.fields.iter().zip(&self.rows).map(scaled).collect() }
    }

    /// The product of the primes, and integers with these residues. Each is computed only when it is asked for.
    fn combined(&self) -> (Int, impl Iterator<Item = Int>) {
        let (tree, mut weights) = (PrimeTree::new(&self.fields), Vec::new());
        tree.weights(&Int::ONE, &mut weights);
        let modulus = tree.product.clone();
        let value = move |index: usize| {
            let mut terms = self.rows.iter().map(|row| row[index]).zip(&weights);
            tree.sum(&mut |field| terms.next().map_or(0, |(residue, &weight)| field.mul(residue, weight)))
        };
        (modulus, (0..self.len()).map(value))
    }

    /// The integers of least magnitude with these residues.
    pub(crate) fn integers(&self) -> impl Iterator<Item = Int> {
        let (modulus, values) = self.combined();
        values.map(move |value| value.centered(&modulus))
    }

    /// Rational reconstruction: the numerators, over one denominator, of small fractions with these residues.
    /// `None` if there are none, or no reconstruction `is_due`.
    pub(crate) fn reconstruct(&self) -> Option<Vec<Int>> {
        if self.is_due() { self.reconstruct_over(|bits| (bits - MARGIN_BITS) / 2) } else { None }
    }

    /// `reconstruct` for a denominator that has a `share` of the modulus's bits. The numerators get the rest.
    pub(crate) fn reconstruct_over(&self, share: impl Fn(u64) -> u64) -> Option<Vec<Int>> {
        let (modulus, values) = self.combined();
        let bits = share(modulus.bits());
        let (room, bound) = (modulus.bits().checked_sub(bits + MARGIN_BITS)?, &Int::ONE << bits);
        let (mut numerators, mut denominator) = (Vec::<Int>::with_capacity(self.len()), Int::ONE);
        for value in values {
            let mut numerator = (value * &denominator).centered(&modulus);
            if numerator.bits() > room {
                // If q*v = n (mod m) for small q and n, then v/m is very near a fraction over q.
                let ratio = Fraction::new(numerator.clone(), modulus.clone());
                let factor = Truncation::new(&ratio, &bound).convergent().denominator;
                (numerator, denominator) = ((numerator * &factor).centered(&modulus), denominator * &factor);
                if denominator > bound || numerator.bits() > room {
                    return None;
                }
                numerators.iter_mut().for_each(|earlier| *earlier = &*earlier * &factor);
            }
            numerators.push(numerator);
        }
        Some(numerators)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_int;

    #[test]
    fn integers_come_back_once_the_modulus_has_their_bits_and_fractions_with_twice_as_many() {
        let mut rng = fastrand::Rng::with_seed(21);
        for bits in [5, 40, 300, 5000] {
            let planted: Vec<Int> = (0..6).map(|_| random_int(&mut rng, bits)).collect();
            let (mut known, mut fields) = (Remainders::default(), Field::all());
            while !known.is_past(2 * bits + 8) {
                let field = fields.next().unwrap();
                known.include(field, planted.iter().map(|value| field.of(value)).collect());
                if known.is_due() {
                    assert!(known.bits() <= bits || known.integers().eq(planted.iter().cloned()));
                    assert!(known.bits() > bits || known.over_first().reconstruct().is_none());
                }
            }
            let found = known.over_first().reconstruct().unwrap();
            assert!(
                !found[0].is_zero()
                    && found.iter().zip(&planted).all(|(a, b)| a * &planted[0] == b * &found[0])
            );
        }
    }
}
