//! Candidates for the GCD, from images modulo primes.

use fastrand::Rng;

use super::LARGEST_DEGREE;
use super::grading::Grading;
use super::interpolation::Images;
use super::residue_ring::ResidueRing;
use crate::budget::{Budget, Stopped};
use crate::exact::prime::chinese_remainders::Remainders;
use crate::exact::prime::evaluate::term_values;
use crate::exact::prime::field::Field;
use crate::exact::prime::tree::Reductions;
use crate::number::Int;
use crate::poly::univariate::{height, trimmed};
use crate::poly::{Poly, PowerBasis, factor_height_within};

/// An unlucky choice of points has a chance below 1e-9, and costs one attempt.
const ATTEMPTS: u64 = 4;

/// Proposes divisors of the greatest possible degrees, until `confirm` finds that one divides both `inputs`.
pub(super) fn search<T, E: From<Stopped>>(
    inputs: [&Poly; 2],
    basis: &PowerBasis,
    budget: &Budget,
    confirm: impl Fn(Poly) -> Result<Option<T>, E>,
) -> Result<T, E> {
    let shared = inputs[0].shared_monomial(inputs[1]);
    let cores = inputs.map(Poly::without_monomial_factor);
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
    let enough = modulus_bits(inputs, ring, &degrees);
    let mut known = Remainders::default();
    let reduce = |both: &[Poly; 2], modulus: &Int| both.each_ref().map(|input| input.remainders(modulus));
    let mut primes = Reductions::new(fields, inputs, inputs[0].height().max(inputs[1].height()), reduce);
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

/// Whether the prime divides no coefficient.
fn keeps_terms(field: Field, inputs: &[Poly; 2]) -> bool {
    inputs.iter().flat_map(Poly::coefficients).all(|value| field.of(value) != 0)
}

/// The bits of a modulus that suffices to reconstruct a divisor of these `degrees`. Fractions need twice the bits of
/// the largest coefficient that a factor can have. Over a number field, their denominator also holds a norm and
/// the discriminant.
fn modulus_bits(inputs: &[Poly; 2], ring: ResidueRing, degrees: &[u32]) -> u64 {
    let mignotte = factor_height_within(inputs[0].height().min(inputs[1].height()), degrees);
    let width = ring.width() as u64;
    2 * width * (mignotte + 2 * width * height(ring.0.minimal())) + 64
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
            let place = |monomial| ring.place(layout, monomial, layout.exponent(monomial, variable) as usize);
            let length = (degrees[side][variable] as usize + 1) * ring.width();
            trimmed(field.sums_by_place(length, inputs[side].monomials().map(place), &values[side]))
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
