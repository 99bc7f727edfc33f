//! Checks that need no truth: what the digits stand for does not depend on how they are written.

use exactify::InexactOptions;
use fastrand::Rng;

use super::numerics::{ALL_DIGITS, printed, times, with_roots};
use super::{Verdict, judge_factors};
use crate::planted::{blurred, dense, monic, near, product, sorted};

/// Roots that are fractions or real, some of them double, at a real scale. With its rational factor and its
/// greatest real multiplicity.
fn mixed(rng: &mut Rng) -> (Vec<f64>, String, u32) {
    let (mut roots, mut rational, repeats) = (Vec::new(), "1".to_string(), rng.u32(1..=2));
    for _ in 0..rng.usize(0..=3) {
        let (p, q) = (rng.u8(1..=9), rng.u8(1..=7));
        roots.push(-f64::from(p) / f64::from(q));
        rational += &format!("*({q}x + {p})");
    }
    let is_real = roots.is_empty() || rng.bool();
    roots.extend(std::iter::repeat_n(0.2 + 3.0 * rng.f64(), if is_real { repeats as usize } else { 0 }));
    (times(&with_roots(roots), &[0.5 + rng.f64()]), rational, if is_real { repeats } else { 1 })
}

/// For each factor its degree, its multiplicity, and whether it is exact.
fn shape(text: &str) -> Vec<(u64, u32, bool)> {
    let result = near(text, &InexactOptions::default());
    sorted(result.factors().iter().map(|each| (each.polynomial.degree(), each.multiplicity, each.is_exact())))
}

#[test]
fn signs_names_and_powers_of_ten_change_nothing() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..60 {
        let (poly, digits) = (mixed(&mut rng).0, rng.usize(5..=14));
        let given = printed(&poly, digits);
        let mirrored: Vec<f64> =
            poly.iter().zip([1.0, -1.0].iter().cycle()).map(|(a, sign)| a * sign).collect();
        let others = [
            printed(&mirrored, digits),
            printed(&times(&poly, &[-1000.0]), digits),
            printed(&times(&poly, &[1e-20]), digits),
            given.replace('x', "omega"),
        ];
        let own = shape(&given);
        others.iter().for_each(|other| assert_eq!(shape(other), own, "{given} and {other}"));
    }
}

/// These change the digits, or the coefficient that the others are measured by. So the evidence must be ample.
#[test]
fn with_ample_digits_a_real_scale_and_reversal_change_nothing() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..60 {
        let (poly, digits) = (mixed(&mut rng).0, rng.usize(12..=ALL_DIGITS));
        let own = shape(&printed(&poly, digits));
        for other in [times(&poly, &[0.1 + 50.0 * rng.f64()]), poly.iter().rev().copied().collect()] {
            assert_eq!(shape(&printed(&other, digits)), own, "{poly:?} and {other:?} to {digits} digits");
        }
    }
}

#[test]
fn the_order_of_the_variables_changes_nothing() {
    let mut rng = Rng::with_seed(3);
    for height in [1, 1, 1, 2, 2, 20, 20, 20] {
        let parts = [1, height].map(|digits| dense(&mut rng, 2, 2, digits));
        let given = blurred(&monic(&product(&parts)), 9, |value| value);
        assert_eq!(shape(&given.replace('x', "z")), shape(&given), "{given}");
    }
}

#[test]
fn more_true_digits_never_turn_a_right_answer_false() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..40 {
        let (poly, rational, repeats) = mixed(&mut rng);
        let verdicts = [4, 5, 6, 8, 11, 14, ALL_DIGITS]
            .map(|digits| judge_factors(&printed(&poly, digits), &rational, repeats));
        let mut from_right = verdicts.iter().skip_while(|verdict| **verdict != Verdict::Right).peekable();
        assert!(from_right.peek().is_some(), "{poly:?}: {verdicts:?}");
        assert!(!from_right.any(|verdict| matches!(verdict, Verdict::False(_))), "{poly:?}: {verdicts:?}");
    }
}
