//! The roots of an irreducible polynomial as sums of square roots, if its field is multiquadratic.
//!
//! Each square root then has one sign in half of the roots, and the other sign in the rest. Adding one
//! half and subtracting the other leaves that square root alone, so its square is rational.

use std::collections::BTreeMap;

use super::surd::Surd;
use crate::budget::{Budget, Stopped};
use crate::exact::may_have_exponent;
use crate::number::{Ball, Fraction, Int, WideFloat};
use crate::numeric::discs;
use crate::poly::balls;

/// Four square roots. Sixteen roots can be halved in 6,435 ways, and 32 in 300 million.
const LARGEST_DEGREE: usize = 16;
/// Bits after the point of a square, so that a wrong half seldom gives one that looks like an integer.
const SPARE_BITS: u64 = 64;

/// One surd for each of `roots`, proved to be that root. `None` if the roots are not such sums.
pub(crate) fn as_surds(
    minimal: &[Int],
    roots: &[Ball],
    budget: &Budget,
) -> Result<Option<Vec<Surd>>, Stopped> {
    let (degree, lead) = (roots.len(), &minimal[roots.len()]);
    if !degree.is_power_of_two()
        || degree > LARGEST_DEGREE
        || degree > 4 && !may_have_exponent(minimal, 2, budget)?
    {
        return Ok(None);
    }
    // Times the leading coefficient, the roots are algebraic integers.
    let largest = roots.iter().map(Ball::greatest).fold(WideFloat::ONE, WideFloat::larger);
    let bits = 2 * (lead.bits() + largest.log2() as u64) + SPARE_BITS;
    let roots = discs::sharpen(&balls::exact(minimal), roots, bits, budget)?;
    let whole: Vec<Ball> = roots.iter().map(|root| root.scaled(lead)).collect();
    let mean = Fraction::new(-&minimal[degree - 1], lead * &degree.into());
    let mut surds = vec![Surd::from(mean); degree];
    for (half, root) in square_roots(&whole, bits, budget)? {
        for (index, surd) in surds.iter_mut().enumerate() {
            let sign = Int::ONE.negated_if(half >> index & 1 == 0);
            *surd = root.scaled(Fraction::new(sign, lead * &degree.into())).plus(surd);
        }
    }
    let bits = bits.max(roots.iter().map(|root| root.accuracy().min(1e9) as u64).max().unwrap_or(0)) * 2;
    let is_in_place = |index: usize| discs::only_overlap(&roots, &surds[index].to_ball(bits)) == Some(index);
    Ok(((0..degree).all(is_in_place) && are_the_roots(&surds, minimal)).then_some(surds))
}

/// For each radicand, the half that it is added in, as a set of bits, and the difference of the two halves.
fn square_roots(roots: &[Ball], bits: u64, budget: &Budget) -> Result<Vec<(u32, Surd)>, Stopped> {
    let total: Ball = roots.iter().cloned().sum();
    let halves =
        (1..1u32 << roots.len()).step_by(2).filter(|half| 2 * half.count_ones() as usize == roots.len());
    let mut found: BTreeMap<Int, (Int, u32, Surd)> = BTreeMap::new();
    for half in halves {
        budget.spend(Ball::work(bits))?;
        let sum: Ball =
            (0..roots.len()).filter(|index| half >> index & 1 == 1).map(|index| roots[index].clone()).sum();
        let difference = &sum.shifted(1) - &total;
        let Some(square) = (&difference * &difference).only_integer().filter(|square| !square.is_zero())
        else {
            continue;
        };
        let root = Surd::square_root(&square);
        let radicand = root.0.keys().next().expect("it is not zero").clone();
        // Another half may leave a part of the same square root, but never more than all of it.
        if found.get(&radicand).is_none_or(|(known, ..)| square.abs() > *known) {
            let sign = Int::ONE.negated_if(!root.to_ball(bits).overlaps(&difference));
            found.insert(radicand, (square.abs(), half, root.scaled(sign.into())));
        }
    }
    Ok(found.into_values().map(|(_, half, root)| (half, root)).collect())
}

/// Whether the product of all `x - surd` is exactly `minimal`, up to its leading coefficient.
fn are_the_roots(surds: &[Surd], minimal: &[Int]) -> bool {
    let mut product = vec![Surd::from(Fraction::from(minimal[surds.len()].clone()))];
    for surd in surds {
        let negated = surd.scaled(Int::from(-1).into());
        product.insert(0, Surd::default());
        for power in 1..product.len() {
            product[power - 1] = negated.times(&product[power]).plus(&product[power - 1]);
        }
    }
    product.into_iter().eq(minimal.iter().map(|value| Surd::from(Fraction::from(value.clone()))))
}
