//! A proof that a polynomial has no factor over the complex numbers.
//!
//! Factors over C would show modulo every prime that keeps the degree. There, the factors of an
//! irreducible polynomial are conjugate, so a point with coordinates in the prime field lies on all of
//! them or on none. A simple root on a line is therefore proof that there is only one.

use fastrand::Rng;

use super::small::degree_set::DegreeSet;
use super::small::distinct_degrees::DegreeSplit;
use super::small::ring::{SmallPoly, SmallPrime};
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::{Monomial, Poly};

/// Far above the square of any degree in range, so that random lines are general.
const LEAST_PRIME: u64 = 1 << 20;

/// A polynomial over Q(a), for a root `a` of `minimal`. Each coefficient is a dense polynomial in `a`.
pub(crate) struct OverField<'a> {
    pub(crate) poly: Poly<Vec<Int>>,
    pub(crate) minimal: &'a [Int],
}

/// Whether at most `lines` random lines give the proof. For an absolutely irreducible polynomial, each line
/// has a simple root with a chance of 63%, and rules out each degree of a factor with a chance of 37% or more.
pub(crate) fn is_absolutely_irreducible(
    over: &OverField,
    lines: usize,
    budget: &Budget,
) -> Result<bool, Stopped> {
    let degree = over.poly.degree() as usize;
    // A prime can make an irreducible polynomial split, so a second try takes another.
    let (ring, image) = image(over, LEAST_PRIME + 100 * lines as u64, budget)?;
    let mut rng = Rng::with_seed(lines as u64);
    let (mut possible, mut has_simple_point) = (DegreeSet::new(degree, 1), false);
    for _ in 0..lines {
        let on_line = ring.monic(&on_random_line(ring, &image, &mut rng, budget)?);
        if on_line.len() != degree + 1 || !ring.is_square_free(&on_line) {
            continue;
        }
        let split = DegreeSplit::new(ring, &on_line, budget)?;
        has_simple_point |= split.degrees().any(|part| part == 1);
        possible.narrow(&split);
        if has_simple_point && possible.proves_irreducible() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The image modulo the first prime from `least` on that has a root of `minimal` and keeps the degree.
fn image(
    OverField { poly, minimal }: &OverField,
    least: u64,
    budget: &Budget,
) -> Result<(SmallPrime, Poly<f64>), Stopped> {
    for ring in SmallPrime::from(least) {
        let modular = ring.monic(&ring.image(minimal));
        if modular.len() < minimal.len() || !ring.is_square_free(&modular) {
            continue;
        }
        let factors = DegreeSplit::new(ring, &modular, budget)?.factors(budget)?;
        let Some(linear) = factors.iter().find(|factor| factor.len() == 2) else { continue };
        let image = poly.map(|powers| ring.remainder(&ring.image(powers), linear).pop().unwrap_or(0.0));
        if image.terms[0].1 != 0.0 {
            return Ok((ring, image));
        }
    }
    Err(Stopped::Limit)
}

fn on_random_line(
    ring: SmallPrime,
    poly: &Poly<f64>,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<SmallPoly, Stopped> {
    let size = poly.degree() as usize + 1;
    budget.spend(poly.len() * (size * size / 4 + 200))?;
    let powers = |degree: u32| {
        let line = [ring.random(rng), ring.random(rng)];
        std::iter::successors(Some(vec![1.0]), |power| Some(ring.product(power, &line)))
            .take(degree as usize + 1)
            .collect()
    };
    let powers: Vec<Vec<SmallPoly>> = poly.degrees().into_iter().map(powers).collect();
    let add_term = |sum: SmallPoly, (monomial, value): &(Monomial, f64)| {
        let factors = poly.layout.powers(monomial).map(|(variable, power)| &powers[variable][power as usize]);
        ring.plus_multiple(&sum, *value, &factors.fold(vec![1.0], |term, factor| ring.product(&term, factor)))
    };
    Ok(poly.terms.iter().fold(Vec::new(), add_term))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{dense_poly, times};

    #[test]
    fn a_random_polynomial_is_proved_and_a_product_of_conjugates_never_is() {
        let mut rng = Rng::with_seed(1);
        let is_proved = |poly: &Poly| {
            let over =
                OverField { poly: poly.map(|value| vec![value.clone()]), minimal: &[Int::ZERO, Int::ONE] };
            is_absolutely_irreducible(&over, 40, &Budget::unlimited()).unwrap()
        };
        for radicand in 2..14 {
            let [a, b] = [0; 2].map(|_| dense_poly(&mut rng, 2, 1 + radicand % 3, 8));
            assert!(is_proved(&times(&a, &a).plus(&b)));
            assert!(!is_proved(&times(&a, &a).minus(&times(&b, &b).scaled(&radicand.into()))));
        }
    }
}
