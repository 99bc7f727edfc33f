//! The greatest common divisor over the integers, in any number of variables.
//!
//! Images in one variable modulo a prime bound its degrees. A polynomial of those degrees is then
//! interpolated from more images, and if it divides both inputs exactly, nothing greater can.

mod gaussian;
mod grading;
mod interpolation;

use fastrand::Rng;

use super::prime::chinese_remainders::Remainders;
use super::prime::evaluate::{image_in, term_values};
use super::prime::field::Field;
use super::prime::residues::trimmed;
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::{Poly, factor_height_within};
pub(crate) use gaussian::gaussian_gcd;
use grading::Grading;
use interpolation::Images;

/// An unlucky choice of points has a chance below 1e-9, and costs one attempt.
const ATTEMPTS: u64 = 4;
/// Euclid's algorithm is quadratic, and takes about a minute at this degree.
pub(crate) const LARGEST_DEGREE: u64 = 200_000;

/// The greatest common divisor, and the cofactor of each input. All are primitive.
pub(crate) struct Gcd {
    pub(crate) divisor: Poly,
    pub(crate) cofactors: [Poly; 2],
}

/// The GCD of nonzero primitive polynomials.
pub(crate) fn gcd(a: &Poly, b: &Poly, budget: &Budget) -> Result<Gcd, Stopped> {
    let layout = a.layout.wider(b.layout);
    let (a, b) = (a.in_layout(layout), b.in_layout(layout));
    let monomials = [a.common_monomial(), b.common_monomial()];
    let shared = a.shared_monomial(&b);
    let cores = [a.over(&monomials[0]), b.over(&monomials[1])];
    for attempt in 0..ATTEMPTS {
        if let Some(Gcd { divisor, cofactors: [a, b] }) = try_once(&cores, attempt, budget)? {
            let rest = |cofactor: Poly, own| {
                cofactor.times_monomial(&layout.quotient(own, &shared).expect("it is shared"))
            };
            let cofactors = [rest(a, &monomials[0]), rest(b, &monomials[1])];
            return Ok(Gcd { divisor: divisor.times_monomial(&shared), cofactors });
        }
    }
    Err(Stopped::Limit)
}

/// No variable divides either of `inputs`. `None` after an unlucky prime or point.
fn try_once(inputs: &[Poly; 2], seed: u64, budget: &Budget) -> Result<Option<Gcd>, Stopped> {
    let (mut rng, layout) = (Rng::with_seed(seed), inputs[0].layout);
    let keeps_terms =
        |field: &Field| inputs.iter().flat_map(Poly::coefficients).all(|value| field.of(value) != 0);
    let mut fields = Field::all().skip(seed as usize).filter(keeps_terms);
    let first = fields.next().ok_or(Stopped::Limit)?;
    // In one variable the first image is its own bound, since the prime divides no coefficient.
    let is_univariate = inputs[0].variables().len() == 1 && inputs[0].variables() == inputs[1].variables();
    let bounds = if is_univariate {
        Some(inputs[0].degrees())
    } else {
        degree_bounds(inputs, first, &mut rng, budget)?
    };
    let Some(degrees) = bounds else { return Ok(None) };
    if degrees.iter().all(|&degree| degree == 0) {
        return Ok(Some(Gcd { divisor: Poly::constant(layout, Int::ONE), cofactors: inputs.clone() }));
    }
    let grading = Grading::new(inputs, &degrees, &mut rng, budget)?;
    let images = Images { inputs, grading: &grading, degrees: &degrees, budget };
    let Some(found) = images.interpolate(first, &mut rng)? else { return Ok(None) };
    let monomials = grading.monomials(layout, &found.support);
    // Fractions need twice the bits of the largest coefficient that a factor can have.
    let height = inputs[0].height().min(inputs[1].height());
    let enough = 2 * factor_height_within(height, &degrees) + 64;
    let mut known = Remainders::new(monomials.len());
    let mut next = Some((first, found.coefficients));
    while let Some((field, coefficients)) = next.filter(|_| known.modulus.bits() <= enough) {
        budget.spend(known.work())?;
        known.include(field, coefficients);
        if let Some(values) = known.reconstruct() {
            let divisor = Poly::collect(layout, monomials.iter().cloned().zip(values).collect()).primitive();
            if (is_univariate || divisor.degrees() == degrees)
                && let Some(a) = inputs[0].divide(&divisor, budget)?
                && let Some(b) = inputs[1].divide(&divisor, budget)?
            {
                return Ok(Some(Gcd { divisor, cofactors: [a, b] }));
            }
        }
        let field = fields.next().ok_or(Stopped::Limit)?;
        next = images
            .coefficients_on(&found.support, field, &mut rng)?
            .map(|coefficients| (field, coefficients));
    }
    Ok(None)
}

/// For each variable, the degree of the GCD of the images in that variable: an upper bound on the
/// divisor's degree, and nearly always exact. `None` after an unlucky point.
fn degree_bounds(
    inputs: &[Poly; 2],
    field: Field,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, Stopped> {
    let (layout, degrees) = (inputs[0].layout, inputs.each_ref().map(Poly::degrees));
    let point = field.random_point(layout.variables(), rng);
    let values = inputs.each_ref().map(|poly| term_values(field, poly, &point));
    let mut bounds = vec![0; layout.variables()];
    for variable in (0..bounds.len()).filter(|&variable| degrees[0][variable].min(degrees[1][variable]) > 0) {
        if u64::from(degrees[0][variable].max(degrees[1][variable])) > LARGEST_DEGREE {
            return Err(Stopped::Limit);
        }
        budget.spend(10 * (inputs[0].len() + inputs[1].len()))?;
        let [a, b] = [0, 1]
            .map(|side| image_in(field, &inputs[side], &values[side], variable, degrees[side][variable]));
        // The degree is a bound only if the divisor keeps its leading term, as it does if an input does.
        if a.last() == Some(&0) {
            return Ok(None);
        }
        bounds[variable] = field.gcd_within(&a, &trimmed(b), budget)?.len() as u32 - 1;
    }
    Ok(Some(bounds))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::factor;
    use crate::testing::{dense_poly, product, sparse_poly, times};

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
    fn the_divisor_agrees_with_factoring() {
        let mut rng = Rng::with_seed(31);
        for round in 0..120 {
            let (variables, bits) = (1 + round % 5, [2, 10, 70][round % 3]);
            let mut random = |is_dense: bool| match is_dense {
                true => dense_poly(&mut rng, variables, 2, bits).primitive(),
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
