//! Exact division. A dense remainder is kept in an array, and a sparse one is merged or hashed.

mod dense;
mod remainder;

use remainder::Remainder;

use super::{Monomial, Poly, SizeBound, factor_height_within};
use crate::budget::{Budget, Stopped};
use crate::limits;

/// An update of the hashed remainder takes about 15 ns, and a term's way through the heap 200 ns.
/// A word multiplication is counted as 1 ns.
const UPDATE_WORK: usize = 16;
const TERM_WORK: usize = 200;

impl Poly {
    /// `self / divisor` for nonzero polynomials, or `None` if the division leaves a remainder.
    pub(crate) fn divide(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>, Stopped> {
        if divisor.degree() > self.degree() {
            return Ok(None);
        }
        budget.spend(TERM_WORK * self.len())?;
        let divisor = divisor.in_layout(self.layout);
        let room = self.degrees().into_iter().zip(divisor.degrees()).map(|(a, b)| a.checked_sub(b));
        let Some(room) = room.collect::<Option<Vec<u32>>>() else { return Ok(None) };
        match dense::divide(self, &divisor, &room, budget)? {
            Some(quotient) => Ok(quotient),
            None => self.divide_sparse(&divisor, &room, budget),
        }
    }

    /// `room` is the degree of the quotient in each variable. Those degrees, the quotient's last monomial and
    /// Mignotte's bound are known beforehand, so a false divisor is soon rejected.
    fn divide_sparse(&self, divisor: &Self, room: &[u32], budget: &Budget) -> Result<Option<Self>, Stopped> {
        let layout = self.layout;
        let (own_last, divisor_last) = (&self.terms[self.len() - 1], &divisor.terms[divisor.len() - 1]);
        let Some(last) = layout.quotient(&own_last.0, &divisor_last.0) else { return Ok(None) };
        if !divisor_last.1.divides(&own_last.1) {
            return Ok(None);
        }
        let height = factor_height_within(self.height(), room);
        let divisor_words = divisor.height() as usize / 64 + 1;

        let mut remainder = Remainder::new(self, divisor);
        let (mut terms, mut bits) = (Vec::new(), 0.0);
        while let Some((monomial, coefficient)) = remainder.pop(&terms) {
            let fits = |m: &Monomial| *m >= last && layout.powers(m).all(|(variable, e)| e <= room[variable]);
            let monomial = layout.quotient(&monomial, divisor.lead()).filter(fits);
            let coefficient =
                coefficient.div_exact(divisor.leading_coefficient()).filter(|c| c.bits() <= height);
            let Some((monomial, coefficient)) = monomial.zip(coefficient) else { return Ok(None) };

            budget.spend(
                TERM_WORK
                    + divisor.len() * (UPDATE_WORK + divisor_words * (coefficient.bits() as usize / 64)),
            )?;
            bits += coefficient.bits() as f64;
            if terms.len().max(remainder.len()) >= limits::TERMS || SizeBound::check_bits(bits).is_err() {
                return Err(Stopped::Limit);
            }
            remainder.subtract(&monomial, &coefficient);
            terms.push((monomial, coefficient));
        }
        Ok(Some(Self { layout, terms }))
    }

    /// How often a nonconstant primitive `factor` divides `self`, and the quotient. `None` if it does not.
    pub(crate) fn without(&self, factor: &Self, budget: &Budget) -> Result<Option<(u32, Self)>, Stopped> {
        // A monomial can divide billions of times, which its exponents tell at once.
        if factor.len() == 1 {
            let (layout, common) = (self.layout, self.common_monomial());
            let times = |(variable, power)| layout.exponent(&common, variable) / power;
            let count = factor.layout.powers(factor.lead()).map(times).min().unwrap_or(0);
            return Ok((count > 0)
                .then(|| (count, self.over(&layout.power(factor.in_layout(layout).lead(), count)))));
        }
        let mut found: Option<(u32, Self)> = None;
        while let Some(quotient) = found.as_ref().map_or(self, |(_, rest)| rest).divide(factor, budget)? {
            found = Some((found.map_or(1, |(count, _)| count + 1), quotient));
        }
        Ok(found)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Int;
    use crate::testing::{dense_poly, sparse_poly, times};

    #[test]
    fn division_undoes_multiplication_and_notices_a_remainder() {
        let mut rng = fastrand::Rng::with_seed(8);
        for round in 0..100 {
            // Dense ones with short coefficients are divided in an array.
            let mut random = || match round % 2 {
                0 => sparse_poly(&mut rng, 1 + round % 5, 6, 8 + round % 4 * 4, 1 + 3 * round as u64),
                _ => dense_poly(&mut rng, 1 + round % 3, 3, 1 + round as u64 * 2 / 3),
            };
            let (a, b) = (random(), random());
            let product = times(&a, &b);
            assert_eq!(product.divide(&b, &Budget::unlimited()), Ok(Some(a)));
            let off_by_one = product.plus(&Poly::constant(product.layout, Int::ONE));
            assert_eq!(off_by_one.divide(&b, &Budget::unlimited()), Ok(None));
        }
    }
}
