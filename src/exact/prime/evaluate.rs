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

impl Field {
    /// Collects like terms: a list of `length` sums, with each of `values` added at its place.
    pub(crate) fn sums_by_place(
        self,
        length: usize,
        places: impl Iterator<Item = usize>,
        values: &[u64],
    ) -> Vec<u64> {
        let mut sums = vec![0; length];
        for (place, &value) in places.zip(values) {
            sums[place] = self.add(sums[place], value);
        }
        sums
    }
}
