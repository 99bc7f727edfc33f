//! A proof that a polynomial has no factor over the complex numbers.
//!
//! Factors over C would show modulo every prime that keeps the degree. There, the factors of an
//! irreducible polynomial are conjugate, so a point with coordinates in the prime field lies on all of
//! them or on none. A simple root on a line is therefore proof that there is only one.

use fastrand::Rng;

use super::prime::cantor_zassenhaus::DegreeSplit;
use super::prime::field::Field;
use super::prime::residues::{Residues, trimmed};
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::Poly;

/// A polynomial over the field of a root of `minimal`. Each coefficient lists those of the powers of that root.
pub(crate) struct OverField<'a> {
    pub(crate) poly: Poly<Vec<Int>>,
    pub(crate) minimal: &'a [Int],
}

/// Whether at most `lines` random lines give the proof. If it is true, each line has a simple
/// root with a chance of 63%, and rules out each degree of a factor with a chance of 37% or more.
pub(crate) fn is_absolutely_irreducible(
    over: &OverField,
    lines: usize,
    budget: &Budget,
) -> Result<bool, Stopped> {
    let degree = over.poly.degree() as usize;
    let (field, image) = image(over, budget)?;
    let mut rng = Rng::with_seed(lines as u64);
    let (mut may_be_degree, mut has_simple_point) = (vec![true; degree + 1], false);
    for _ in 0..lines {
        let on_line = field.monic(&on_random_line(field, &image, &mut rng, budget)?);
        if on_line.len() != degree + 1 || !field.is_square_free(&on_line) {
            continue;
        }
        let mut is_sum = vec![false; degree + 1];
        is_sum[0] = true;
        for part in DegreeSplit::new(field, &on_line, budget)?.degrees() {
            has_simple_point |= part == 1;
            (part..=degree).rev().for_each(|sum| is_sum[sum] |= is_sum[sum - part]);
        }
        may_be_degree.iter_mut().zip(is_sum).for_each(|(may_be, is_sum)| *may_be &= is_sum);
        if has_simple_point && !may_be_degree[1..degree].contains(&true) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Modulo the first prime that has a root of the minimal polynomial and keeps the degree.
fn image(OverField { poly, minimal }: &OverField, budget: &Budget) -> Result<(Field, Poly<u64>), Stopped> {
    for field in Field::all() {
        let modular = field.monic(&field.image(minimal));
        if modular.len() < minimal.len() || !field.is_square_free(&modular) {
            continue;
        }
        let split = DegreeSplit::new(field, &modular, budget)?;
        if split.degrees().all(|degree| degree > 1) {
            continue;
        }
        let linear = split.factors(budget)?.into_iter().find(|factor| factor.len() == 2);
        let root = field.sub(0, linear.ok_or(Stopped::Limit)?[0]);
        let value = |powers: &Vec<Int>| {
            powers.iter().rev().fold(0, |sum, c| field.add(field.mul(sum, root), field.of(c)))
        };
        let image = poly.map(value);
        if image.terms[0].1 != 0 {
            return Ok((field, image));
        }
    }
    Err(Stopped::Limit)
}

fn on_random_line(
    field: Field,
    poly: &Poly<u64>,
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Residues, Stopped> {
    let size = poly.degree() as usize + 1;
    budget.spend(poly.len() * size * (size + 20))?;
    let powers = |degree: u32| {
        let line = [field.random(rng), field.random(rng)];
        std::iter::successors(Some(vec![1]), |power| Some(field.product(power, &line)))
            .take(degree as usize + 1)
            .collect()
    };
    let powers: Vec<Vec<Residues>> = poly.degrees().into_iter().map(powers).collect();
    let mut sum = vec![0; size];
    for (monomial, value) in &poly.terms {
        let factors = poly.layout.powers(monomial).map(|(variable, power)| &powers[variable][power as usize]);
        let term = factors.fold(vec![*value], |term, factor| field.product(&term, factor));
        sum.iter_mut().zip(term).for_each(|(sum, term)| *sum = field.add(*sum, term));
    }
    Ok(trimmed(sum))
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
