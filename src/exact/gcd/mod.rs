//! The greatest common divisor over the integers or a number field, in any number of variables.
//!
//! This file lowers the degrees by a substitution, if it can, and confirms each candidate by exact division.
//! `modular` finds the candidates:
//!
//! 1. Images in one variable modulo a prime bound the divisor's degree in each variable.
//! 2. Weights on the variables set one term apart, by which images are scaled (`grading`).
//! 3. The divisor is interpolated from such images (`interpolation`), over a number field in `residue_ring`.
//! 4. Further primes give its coefficients, by rational reconstruction.
//!
//! If a candidate reaches the bounds and divides both inputs, no greater divisor exists.

mod grading;
mod interpolation;
mod modular;
mod residue_ring;

use super::density::is_dense;
use super::substitution::Substitution;
use crate::budget::{Budget, Stopped};
use crate::error::Error;
use crate::poly::{FieldPoly, Poly, PowerBasis};
use modular::search;

/// Euclid's algorithm is quadratic, and takes about a minute at this degree.
pub(crate) const LARGEST_DEGREE: u64 = 200_000;

/// The greatest common divisor, and the cofactor of each input. All are primitive.
pub(crate) struct Gcd<P = Poly> {
    pub(crate) divisor: P,
    pub(crate) cofactors: [P; 2],
}

/// The GCD of nonzero primitive polynomials.
pub(crate) fn gcd(a: &Poly, b: &Poly, budget: &Budget) -> Result<Gcd, Stopped> {
    let layout = a.layout.wider(b.layout);
    let (a, b) = (a.in_layout(layout), b.in_layout(layout));
    if let Some(found) = in_other_variables([&a, &b], budget)? {
        return Ok(found);
    }
    search([&a, &b], &PowerBasis::RATIONAL, budget, |divisor| {
        let quotient = |side: &Poly| match divisor.len() {
            1 => Ok(Some(side.over(divisor.lead()))),
            _ => side.divide(&divisor, budget),
        };
        let Some(a) = quotient(&a)? else { return Ok(None) };
        Ok(quotient(&b)?.map(|b| Gcd { divisor, cofactors: [a, b] }))
    })
}

/// The GCD by way of a monomial substitution. `None` unless one lowers the degrees.
fn in_other_variables(inputs: [&Poly; 2], budget: &Budget) -> Result<Option<Gcd>, Stopped> {
    if inputs.iter().all(|own| is_dense(own)) {
        return Ok(None);
    }
    let cores = inputs.map(Poly::without_monomial_factor);
    let found = match Substitution::deflation(&cores.each_ref()) {
        None => Substitution::unimodular(&cores.each_ref(), budget)?,
        deflation => deflation,
    };
    let Some((substitution, images)) = found else { return Ok(None) };
    let Gcd { divisor, cofactors } = gcd(&images[0], &images[1], budget)?;
    let shared = inputs[0].shared_monomial(inputs[1]);
    let cofactor = |side: usize| {
        let own =
            inputs[side].layout.quotient(&inputs[side].common_monomial(), &shared).expect("it is shared");
        substitution.restored(&cofactors[side]).times_monomial(&own)
    };
    Ok(Some(Gcd {
        cofactors: [0, 1].map(cofactor),
        divisor: substitution.restored(&divisor).times_monomial(&shared),
    }))
}

/// The GCD of nonzero polynomials over one field.
pub(crate) fn field_gcd(a: &FieldPoly, b: &FieldPoly, budget: &Budget) -> Result<Gcd<FieldPoly>, Error> {
    if a.is_rational() && b.is_rational() {
        let Gcd { divisor, cofactors } =
            gcd(&a.real().clone().primitive(), &b.real().clone().primitive(), budget)?;
        return Ok(Gcd { divisor: divisor.into(), cofactors: cofactors.map(Into::into) });
    }
    let (basis, layout) = (a.basis.larger(&b.basis), a.layout().wider(b.layout()));
    let [first, second] = [a, b].map(FieldPoly::with_generator);
    let wide = first.layout.wider(second.layout);
    search([&first.into_layout(wide), &second.into_layout(wide)], basis, budget, |divisor| {
        let divisor =
            FieldPoly::of_generator(divisor, basis, |a, b| a * b, budget)?.into_layout(layout).primitive();
        let Some(a) = a.divide(&divisor, budget)? else { return Ok(None) };
        Ok(b.divide(&divisor, budget)?.map(|b| Gcd { divisor, cofactors: [a, b] }))
    })
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::exact::factor;
    use crate::number::Int;
    use crate::testing::{bases, dense_poly, field_poly, product, sparse_poly, times};

    /// The naive twin: the irreducible factors of `a` that divide `b`.
    fn by_factoring(a: &Poly, b: &Poly) -> Poly {
        let budget = Budget::unlimited();
        let shared = |(factor, power): (Poly, u32)| {
            let times = b.without(&factor, &budget).unwrap()?.0;
            Some(product([(&factor, power.min(times))]))
        };
        factor(a, &budget)
            .powers
            .into_iter()
            .filter_map(shared)
            .fold(Poly::constant(a.layout, Int::ONE), |all, each| times(&all, &each))
    }

    #[test]
    fn a_planted_divisor_over_a_field_is_found() {
        let (mut rng, budget) = (Rng::with_seed(1), &Budget::unlimited());
        for (round, basis) in bases().iter().cycle().take(36).enumerate() {
            let bits = rng.u64(10..70);
            let [common, a, b] = [0; 3].map(|_| field_poly(&mut rng, basis, 1 + round % 3, bits));
            let times =
                |other| FieldPoly::product(common.layout(), &[(&common, 1), (other, 1)], budget).unwrap();
            let found = field_gcd(&times(&a), &times(&b), budget).unwrap();
            assert_eq!(
                (found.divisor, found.cofactors),
                (common.primitive(), [a.primitive(), b.primitive()])
            );
        }
    }

    #[test]
    fn a_planted_divisor_with_long_coefficients_is_found() {
        let mut rng = Rng::with_seed(2);
        let [common, a, b] = [0; 3].map(|_| dense_poly(&mut rng, 2, 2, 2_500).primitive());
        let found = gcd(&times(&common, &a), &times(&common, &b), &Budget::unlimited()).unwrap();
        assert_eq!((found.divisor, found.cofactors), (common, [a, b]));
    }

    #[test]
    fn binomials_have_the_divisor_of_their_exponents() {
        let binomial =
            |power: u32| Poly::from_exponents(1, vec![([power], Int::ONE), ([0], (-1).into())]).unwrap();
        for (a, b) in [(3000, 2201), (3003, 1309), (200_000, 150_000)] {
            let found = gcd(&binomial(a), &binomial(b), &Budget::unlimited()).unwrap();
            assert_eq!(found.divisor, binomial(num_integer::gcd(a, b)));
        }
    }

    #[test]
    fn the_divisor_agrees_with_factoring() {
        let mut rng = Rng::with_seed(31);
        for round in 0..120 {
            let (variables, bits) = (1 + round % 5, [2, 10, 70][round % 3]);
            let mut random = |is_dense: bool| match is_dense {
                true => dense_poly(&mut rng, variables, 2, bits).primitive(),
                // Few terms of high degree allow a substitution.
                false if round % 10 == 3 => sparse_poly(&mut rng, variables, 9, 2, bits).primitive(),
                false => sparse_poly(&mut rng, variables, 2, 1 + round % 4, bits).primitive(),
            };
            let (common, other) = (random(round % 7 == 0), random(false));
            let a = product([(&common, 1 + round as u32 % 2), (&other, 1), (&random(false), 1)]);
            let b = product([(&common, 1), (&other, round as u32 % 3), (&random(round % 2 == 0), 1)]);
            let Gcd { divisor, cofactors } = gcd(&a, &b, &Budget::unlimited()).unwrap();
            assert_eq!(divisor, by_factoring(&a, &b));
            assert_eq!(cofactors.map(|cofactor| times(&cofactor, &divisor)), [a, b]);
        }
    }
}
