//! The greatest common divisor over Q(i).
//!
//! Modulo a prime of the form 4k + 1, the imaginary unit has two values. The divisors of the two images
//! give the real and the imaginary part by their sum and their difference.

use fastrand::Rng;

use super::grading::Grading;
use super::interpolation::Images;
use super::{ATTEMPTS, degree_bounds};
use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::exact::prime::chinese_remainders::Remainders;
use crate::exact::prime::field::Field;
use crate::number::Int;
use crate::poly::{ComplexPoly, Poly, factor_height_within};

/// A prime, a square root `unit` of -1, and the images of both inputs with `unit` and then `-unit` for `i`.
struct Embeddings {
    field: Field,
    unit: u64,
    images: [[Poly; 2]; 2],
}

/// The primitive GCD of nonzero polynomials.
pub(crate) fn gaussian_gcd(a: &ComplexPoly, b: &ComplexPoly, budget: &Budget) -> Result<ComplexPoly> {
    let layout = a.real.layout.wider(b.real.layout);
    let inputs = [a, b].map(|input| input.clone().into_layout(layout));
    let shared = inputs[0].envelope().shared_monomial(&inputs[1].envelope());
    let cores = inputs.map(|input| {
        let common = input.envelope().common_monomial();
        ComplexPoly { real: input.real.over(&common), imaginary: input.imaginary.over(&common) }
    });
    for attempt in 0..ATTEMPTS {
        if let Some(ComplexPoly { real, imaginary }) = try_once(&cores, attempt, budget)? {
            return Ok(ComplexPoly {
                real: real.times_monomial(&shared),
                imaginary: imaginary.times_monomial(&shared),
            });
        }
    }
    Err(Stopped::Limit.into())
}

impl Embeddings {
    /// `None` if -1 is no square, or a term vanishes.
    fn new(field: Field, inputs: &[ComplexPoly; 2]) -> Option<Self> {
        let quarter = (field.prime % 4 == 1).then_some(field.prime / 4)?;
        let unit = (2..).map(|base| field.pow(base, quarter)).find(|&root| field.mul(root, root) != 1)?;
        let images = [unit, field.sub(0, unit)].map(|unit| {
            let image = |input: &ComplexPoly| input.real.plus(&input.imaginary.scaled(&unit.into()));
            inputs.each_ref().map(|input| image(input).map(|value| Int::from(field.of(value))))
        });
        let keeps_terms = images.iter().flatten().flat_map(Poly::coefficients).all(|value| !value.is_zero());
        keeps_terms.then_some(Self { field, unit, images })
    }
}

/// No variable divides either of `inputs`. `None` after an unlucky prime or point.
fn try_once(inputs: &[ComplexPoly; 2], seed: u64, budget: &Budget) -> Result<Option<ComplexPoly>> {
    let (mut rng, layout) = (Rng::with_seed(seed), inputs[0].real.layout);
    let mut primes =
        Field::all().filter_map(|field| Embeddings::new(field, inputs)).skip(seed as usize).peekable();
    let Embeddings { field, images: [first, _], .. } = primes.peek().ok_or(Stopped::Limit)?;
    let Some(degrees) = degree_bounds(first, *field, &mut rng, budget)? else { return Ok(None) };
    if degrees.iter().all(|&degree| degree == 0) {
        return Ok(Some(Poly::constant(layout, Int::ONE).into()));
    }
    let grading = Grading::new(first, &degrees, &mut rng, budget)?;
    let images = Images { inputs: first, grading: &grading, degrees: &degrees, budget };
    let Some(found) = images.interpolate(*field, &mut rng)? else { return Ok(None) };
    let monomials = grading.monomials(layout, &found.support);
    // A denominator is a norm, and a fraction needs twice its bits.
    let height = inputs[0].envelope().height().min(inputs[1].envelope().height());
    let enough = 4 * factor_height_within(height, &degrees) + 64;
    let mut known = Remainders::new(2 * monomials.len());
    for Embeddings { field, unit, images } in primes {
        budget.spend(known.work())?;
        let [plus, minus] = images.each_ref().map(|inputs| {
            let images = Images { inputs, grading: &grading, degrees: &degrees, budget };
            images.coefficients_on(&found.support, field, &mut rng)
        });
        let Some((plus, minus)) = plus?.zip(minus?).filter(|_| known.modulus.bits() <= enough) else { break };
        // Twice the real and the imaginary parts. The common factor goes with the content.
        let pairs = || plus.iter().zip(&minus);
        let real = pairs().map(|(&a, &b)| field.add(a, b));
        known.include(field, real.chain(pairs().map(|(&a, &b)| field.mul(field.sub(b, a), unit))));
        let Some(values) = known.reconstruct() else { continue };
        let (real, imaginary) = values.split_at(monomials.len());
        let [real, imaginary] = [real, imaginary]
            .map(|part| Poly::collect(layout, monomials.iter().cloned().zip(part.iter().cloned()).collect()));
        let divisor = ComplexPoly { real, imaginary }.primitive();
        if divisor.envelope().degrees() == degrees
            && inputs[0].divide(&divisor, budget)?.is_some()
            && inputs[1].divide(&divisor, budget)?.is_some()
        {
            return Ok(Some(divisor));
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::sparse_poly;

    #[test]
    fn a_planted_divisor_is_found() {
        let (mut rng, budget) = (Rng::with_seed(1), Budget::unlimited());
        for round in 0..60 {
            let (variables, bits) = (1 + round % 3, rng.u64(20..90));
            let mut random = || {
                let [real, imaginary] = [0; 2].map(|_| sparse_poly(&mut rng, variables, 3, 4, bits));
                ComplexPoly { real: real.plus(&Poly::constant(real.layout, Int::ONE)), imaginary }
            };
            let [common, a, b] = [random(), random(), random()];
            let times = |other| {
                ComplexPoly::product(common.real.layout, &[(&common, 1), (other, 1)], &budget).unwrap()
            };
            assert_eq!(gaussian_gcd(&times(&a), &times(&b), &budget).unwrap(), common.primitive());
        }
    }
}
