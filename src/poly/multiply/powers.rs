//! Whether a polynomial is a product of high powers, without forming them.
//!
//! Two polynomials have a constant ratio if their logarithmic derivatives agree in every variable. For `f` and the
//! product of `g_i^m_i`, that is `f' * r = f * (m_1*g_1'*r/g_1 + ...)`, where `r` is the product of the `g_i`.

use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::{Poly, monomial_count};

/// Below this multiplicity, multiplying out is as quick as the test.
const LEAST_MULTIPLICITY: u32 = 8;

impl Poly {
    /// Whether `self` is the product of `powers`, which have its degree. `None` if multiplying out is no slower.
    pub(crate) fn is_product_of_high_powers(
        &self,
        powers: &[(&Self, u32)],
        budget: &Budget,
    ) -> Result<Option<bool>, Stopped> {
        if powers.iter().all(|own| own.1 < LEAST_MULTIPLICITY) {
            return Ok(None);
        }
        let variables = self.variables().len() as f64;
        let direct = expansion_work(powers, variables);
        let mut radical = Self::constant(self.layout, Int::ONE);
        // For each variable, the bracket on the right of the identity.
        let mut sums = vec![Self::zero(self.layout); self.layout.variables()];
        for &(factor, multiplicity) in powers {
            for (variable, sum) in sums.iter_mut().enumerate() {
                let slope = factor.derivative(variable).scaled(&multiplicity.into());
                *sum = sum.times(factor, budget)?.plus(&slope.times(&radical, budget)?);
            }
            radical = radical.times(factor, budget)?;
            // The test takes two products by the radical for each variable.
            if radical.len() > self.len() || 2.0 * variables * (radical.len() * self.len()) as f64 > direct {
                return Ok(None);
            }
        }
        let lead =
            powers.iter().fold(Int::ONE, |lead, (factor, m)| lead * &factor.leading_coefficient().pow(*m));
        if lead != *self.leading_coefficient() {
            return Ok(Some(false));
        }
        for (variable, sum) in sums.iter().enumerate() {
            let left = self.derivative(variable).times(&radical, budget)?;
            if !left.minus(&self.times(sum, budget)?).is_zero() {
                return Ok(Some(false));
            }
        }
        Ok(Some(true))
    }
}

/// About how many products of terms it takes to multiply out `powers`: each by repeated products with its base,
/// and then all together.
fn expansion_work(powers: &[(&Poly, u32)], variables: f64) -> f64 {
    let terms = |&(base, m): &(&Poly, u32)| {
        let of_degree = monomial_count(base.degree() as f64 * f64::from(m), variables);
        of_degree.min(monomial_count(m.into(), base.len() as f64 - 1.0))
    };
    let of_powers = powers
        .iter()
        .map(|power| terms(power) * power.0.len() as f64 * f64::from(power.1) / (variables + 1.0));
    of_powers.sum::<f64>() + powers.iter().map(terms).product::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dense_poly, product};

    #[test]
    fn the_test_agrees_with_multiplying_out() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(1), &Budget::unlimited());
        for variables in [1, 2] {
            let [a, b] = [0; 2].map(|_| dense_poly(&mut rng, variables, 1, 5));
            let poly = product([(&a, 17), (&b, 9)]);
            let verdict = |poly: &Poly, powers: &[(&Poly, u32)]| {
                poly.is_product_of_high_powers(powers, budget).unwrap()
            };
            assert_eq!(verdict(&poly, &[(&a, 17), (&b, 9)]), Some(true));
            assert_eq!(verdict(&poly, &[(&a, 9), (&b, 17)]), Some(false));
            assert_eq!(verdict(&poly.scaled(&2.into()), &[(&a, 17), (&b, 9)]), Some(false));
            let off_by_one = poly.plus(&Poly::constant(poly.layout, Int::ONE));
            assert_eq!(verdict(&off_by_one, &[(&a, 17), (&b, 9)]), Some(false));
        }
    }
}
