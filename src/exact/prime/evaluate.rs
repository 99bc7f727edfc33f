//! The values of a sparse polynomial's terms at a point, modulo a prime.

use super::field::Field;
use crate::number::Int;
use crate::poly::{Monomial, Poly};

/// Powers below this exponent come from a table.
pub(crate) const TABULATED_POWERS: usize = 128;

/// A value for each variable, with a table of its lower powers.
pub(crate) struct PowerTable<'a> {
    field: Field,
    point: &'a [u64],
    powers: Vec<Vec<u64>>,
}

impl<'a> PowerTable<'a> {
    /// A table longer than the polynomial has `terms` would cost more than it saves.
    pub(crate) fn new(field: Field, point: &'a [u64], terms: usize) -> Self {
        let row = |&base: &u64| {
            std::iter::successors(Some(1), |&power| Some(field.mul(power, base)))
                .take(TABULATED_POWERS.min(terms))
                .collect()
        };
        Self { field, point, powers: point.iter().map(row).collect() }
    }

    /// `value` times a power of a variable.
    #[inline]
    pub(crate) fn times(&self, value: u64, (variable, exponent): (usize, u32)) -> u64 {
        match self.powers[variable].get(exponent as usize) {
            Some(1) => value,
            Some(&power) => self.field.mul(value, power),
            None => self.field.mul(value, self.field.pow(self.point[variable], exponent)),
        }
    }
}

/// The value of each term at `point`.
pub(crate) fn term_values(field: Field, poly: &Poly, point: &[u64]) -> Vec<u64> {
    let table = PowerTable::new(field, point, poly.len());
    let term = |(monomial, value): &(Monomial, Int)| {
        poly.layout.powers(monomial).fold(field.of(value), |value, power| table.times(value, power))
    };
    poly.terms.iter().map(term).collect()
}

/// The image of `poly` in `variable`, from the `values` of its terms at a point. The variable is scaled by its
/// coordinate of the point, which keeps degrees and common factors. The top entry may be zero.
pub(crate) fn image_in(field: Field, poly: &Poly, values: &[u64], variable: usize, degree: u32) -> Vec<u64> {
    let mut image = vec![0; degree as usize + 1];
    for (monomial, &value) in poly.monomials().zip(values) {
        let entry = &mut image[poly.layout.exponent(monomial, variable) as usize];
        *entry = field.add(*entry, value);
    }
    image
}
