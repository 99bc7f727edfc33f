//! Factors of one degree modulo a prime, told apart at random (Cantor and Zassenhaus).
//!
//! Modulo each factor, the trace of a random residue is a random number. Plus a random constant, it is a square
//! modulo about half of them.

use fastrand::Rng;

use super::modulus::{Composer, Modulus};
use super::ring::{SmallPoly, SmallPrime};
use crate::budget::{Budget, Stopped};

/// The factors of `poly`, which all have `degree`. `frobenius` is `x^p` modulo a multiple of `poly`.
pub(super) fn split_equal(
    ring: SmallPrime,
    poly: &[f64],
    degree: usize,
    frobenius: &[f64],
    budget: &Budget,
) -> Result<Vec<SmallPoly>, Stopped> {
    let mut rng = Rng::with_seed(ring.prime as u64);
    let (mut pending, mut factors) = (vec![(poly.to_vec(), Vec::new())], Vec::new());
    while let Some((part, mut trace)) = pending.pop() {
        if part.len() - 1 == degree {
            factors.push(part);
            continue;
        }
        let modulus = Modulus::new(ring, part, budget);
        // A constant trace cannot tell these factors apart.
        if trace.len() <= 1 {
            trace = random_trace(&modulus, degree, &ring.remainder(frobenius, &modulus.poly), &mut rng)?;
        }
        let character =
            modulus.pow(&ring.plus_multiple(&trace, ring.random(&mut rng), &[1.0]), ring.prime as u64 / 2)?;
        let squares = ring.gcd(&modulus.poly, &ring.plus_multiple(&character, -1.0, &[1.0]));
        for half in
            [ring.divide(&modulus.poly, &squares).0, squares].into_iter().filter(|half| half.len() > 1)
        {
            let trace = ring.remainder(&trace, &half);
            pending.push((half, trace));
        }
    }
    Ok(factors)
}

/// `r + r^p + ... + r^(p^(degree-1))` for a random residue `r`.
fn random_trace(
    modulus: &Modulus,
    degree: usize,
    frobenius: &[f64],
    rng: &mut Rng,
) -> Result<SmallPoly, Stopped> {
    let ring = modulus.ring;
    let start = ring.reduced((0..modulus.degree()).map(|_| ring.random(rng)).collect());
    let mut composer = Composer::new(modulus, frobenius);
    (1..degree).try_fold(start.clone(), |sum, _| {
        Ok(ring.plus_multiple(&composer.compose(modulus, &sum)?, 1.0, &start))
    })
}
