//! The greatest common divisor over the integers or a number field, in any number of variables.
//!
//! Images in one variable modulo a prime bound its degrees. A polynomial of those degrees is then
//! interpolated from more images, and if it divides both inputs exactly, nothing greater can.

mod grading;
mod interpolation;
mod residue_ring;

use fastrand::Rng;

use super::multivariate::factor::is_dense;
use super::prime::chinese_remainders::Remainders;
use super::prime::evaluate::term_values;
use super::prime::field::Field;
use super::prime::residues::trimmed;
use super::prime::tree::Reductions;
use super::substitution::Substitution;
use crate::budget::{Budget, Stopped};
use crate::error::Error;
use crate::number::Int;
use crate::poly::univariate::height;
use crate::poly::{FieldPoly, Poly, PowerBasis, factor_height_within};
use grading::Grading;
use interpolation::Images;
use residue_ring::ResidueRing;

/// An unlucky choice of points has a chance below 1e-9, and costs one attempt.
const ATTEMPTS: u64 = 4;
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

/// `None` unless a substitution lowers the degrees.
fn in_other_variables(inputs: [&Poly; 2], budget: &Budget) -> Result<Option<Gcd>, Stopped> {
    if inputs.iter().all(|own| is_dense(own)) {
        return Ok(None);
    }
    let cores = inputs.map(|own| own.over(&own.common_monomial()));
    let cores = cores.each_ref();
    let found = Substitution::strides(&cores)
        .map_or_else(|| Substitution::shear(&cores, budget), |own| Ok(Some(own)))?;
    let Some((substitution, images)) = found else { return Ok(None) };
    let (Gcd { divisor, cofactors }, shared) =
        (gcd(&images[0], &images[1], budget)?, inputs[0].shared_monomial(inputs[1]));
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

/// Proposes divisors of the greatest possible degrees, until `confirm` finds that one divides both `inputs`.
fn search<T, E: From<Stopped>>(
    inputs: [&Poly; 2],
    basis: &PowerBasis,
    budget: &Budget,
    confirm: impl Fn(Poly) -> Result<Option<T>, E>,
) -> Result<T, E> {
    let (shared, cores) =
        (inputs[0].shared_monomial(inputs[1]), inputs.map(|own| own.over(&own.common_monomial())));
    let confirm = |divisor: Poly| confirm(divisor.times_monomial(&shared));
    for attempt in 0..ATTEMPTS {
        if let Some(found) = try_once(&cores, ResidueRing(basis), attempt, budget, confirm)? {
            return Ok(found);
        }
    }
    Err(Stopped::Limit.into())
}

/// No variable divides either of `inputs`. `None` after an unlucky prime or point.
fn try_once<T, E: From<Stopped>>(
    inputs: &[Poly; 2],
    ring: ResidueRing,
    seed: u64,
    budget: &Budget,
    confirm: impl Fn(Poly) -> Result<Option<T>, E>,
) -> Result<Option<T>, E> {
    let (mut rng, layout) = (Rng::with_seed(seed), inputs[0].layout);
    let keeps_terms = |field: Field, inputs: &[Poly; 2]| {
        inputs.iter().flat_map(Poly::coefficients).all(|value| field.of(value) != 0)
    };
    let mut fields = Field::all().skip(seed as usize);
    let first = fields.find(|&field| keeps_terms(field, inputs)).ok_or(Stopped::Limit)?;
    // In one variable the first image is its own bound, since the prime divides no coefficient.
    let own = inputs.each_ref().map(|input| degrees_of(input, ring));
    let is_univariate = own[0].iter().filter(|&&degree| degree > 0).count() == 1
        && own[0].iter().zip(&own[1]).all(|(a, b)| (*a > 0) == (*b > 0));
    let bounds = if is_univariate {
        Some(own[0].clone())
    } else {
        degree_bounds(inputs, ring, first, &mut rng, budget)?
    };
    let Some(degrees) = bounds else { return Ok(None) };
    if degrees.iter().all(|&degree| degree == 0) {
        return confirm(Poly::constant(layout, Int::ONE));
    }
    let grading = Grading::new(inputs, ring, &degrees, &mut rng, budget)?;
    let images = Images { inputs, grading: &grading, degrees: &degrees, budget };
    let Some(found) = images.interpolate(first, &mut rng)? else { return Ok(None) };
    let monomials = grading.monomials(layout, &found.support);
    // Fractions need twice the bits of the largest coefficient that a factor can have. Over a number field, their
    // denominator has a norm and the discriminant in it.
    let (width, least) = (ring.width() as u64, inputs[0].height().min(inputs[1].height()));
    let enough =
        2 * width * (factor_height_within(least, &degrees) + 2 * width * height(ring.0.minimal())) + 64;
    let (mut known, bits) = (Remainders::default(), inputs[0].height().max(inputs[1].height()));
    let reduce = |both: &[Poly; 2], by: &Int| both.each_ref().map(|own| own.map(|value| value % by));
    let mut primes = Reductions::new(fields, inputs, bits, reduce);
    let mut next = Some((first, found.coefficients));
    while let Some((field, coefficients)) = next.filter(|_| !known.is_past(enough)) {
        known.include(field, coefficients);
        budget.spend(known.work())?;
        if let Some(values) = known.reconstruct() {
            let divisor = Poly::collect(layout, monomials.iter().cloned().zip(values).collect()).primitive();
            if (is_univariate || degrees_of(&divisor, ring) == degrees)
                && let Some(found) = confirm(divisor)?
            {
                return Ok(Some(found));
            }
        }
        next = loop {
            let (field, inputs) = primes.next_prime().ok_or(Stopped::Limit)?;
            if keeps_terms(field, inputs) {
                let images = Images { inputs, ..images };
                break images.coefficients_on(&found.support, field, &mut rng)?.map(|own| (field, own));
            }
        };
    }
    Ok(None)
}

/// The degree in each variable, and 0 for θ.
fn degrees_of(poly: &Poly, ring: ResidueRing) -> Vec<u32> {
    let mut degrees = poly.degrees();
    ring.generator(poly.layout).into_iter().for_each(|last| degrees[last] = 0);
    degrees
}

/// For each variable, the degree of the GCD of the images in that variable: an upper bound on the
/// divisor's degree, and nearly always exact. `None` after an unlucky point.
fn degree_bounds(
    inputs: &[Poly; 2],
    ring: ResidueRing,
    field: Field,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, Stopped> {
    let (layout, degrees) = (inputs[0].layout, inputs.each_ref().map(|input| degrees_of(input, ring)));
    let mut point = field.random_point(layout.variables(), rng);
    ring.generator(layout).into_iter().for_each(|last| point[last] = 1);
    let values = inputs.each_ref().map(|poly| term_values(field, poly, &point));
    let mut bounds = vec![0; layout.variables()];
    for variable in (0..bounds.len()).filter(|&variable| degrees[0][variable].min(degrees[1][variable]) > 0) {
        if u64::from(degrees[0][variable].max(degrees[1][variable])) > LARGEST_DEGREE {
            return Err(Stopped::Limit);
        }
        budget.spend(10 * (inputs[0].len() + inputs[1].len()))?;
        // The variable is scaled by its own coordinate of the point, which keeps degrees and common factors.
        let [a, b] = [0, 1].map(|side| {
            let mut image = vec![0; (degrees[side][variable] as usize + 1) * ring.width()];
            for (monomial, &value) in inputs[side].monomials().zip(&values[side]) {
                let place = ring.place(layout, monomial, layout.exponent(monomial, variable) as usize);
                image[place] = field.add(image[place], value);
            }
            trimmed(image)
        });
        // The degree is a bound only if the divisor keeps its leading term, as it does if an input does.
        if a.len() <= degrees[0][variable] as usize * ring.width() {
            return Ok(None);
        }
        let Some(common) = ring.gcd(field, &a, &b, budget)? else { return Ok(None) };
        bounds[variable] = ((common.len() - 1) / ring.width()) as u32;
    }
    Ok(Some(bounds))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::factor;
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
