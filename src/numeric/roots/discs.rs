//! Discs that are proved to hold one root each.
//!
//! Aberth's iteration in doubles supplies a point for each root, `secular` encloses them all, and Newton's
//! iteration in ball arithmetic sharpens only the discs that need more bits.

use std::cmp::Reverse;

use super::parallel::map_indices;
use super::{horner, secular};
use crate::budget::{Budget, Stopped};
use crate::number::{Ball, Fraction, WideFloat};
use crate::poly::balls;

/// The fewest digits that a root is printed with: as many as a double needs.
pub(crate) const PLAIN_DIGITS: u32 = 17;
/// Enough to print that many digits of both parts of a root, even if one part is 1e15 times the other.
pub(crate) const PLAIN_BITS: u64 = 112;
/// Evaluation loses bits to cancellation. With these extra ones, a well-conditioned polynomial needs one round.
const SPARE_BITS: u64 = 32;
/// A Newton step that is known to fewer bits than this is mostly rounding, and the precision must rise.
const STEP_BITS: f64 = 4.0;
/// Two centers are this many times the sum of their radii apart, so that the mirror image of a disc that
/// meets the real axis meets no other disc.
const MARGIN: f64 = 4.0;
/// Points that agree in this many bits are subtracted exactly, since their doubles would cancel.
const CANCELLED_BITS: i64 = 24;
/// Roots that share this many bits with their mean, on average, are found relative to the mean. Doubles
/// would soon fail to tell them apart.
const CROWDED_BITS: i64 = 2;
/// Below this degree, discs are sharpened in less time than threads take to start.
const PARALLEL_DEGREE: usize = 20;
/// Real parts that agree in this many bits are listed as equal.
const LISTED_BITS: i64 = 32;

/// A disc for each root of a square-free polynomial with exact coefficients, accurate to `bits` bits.
///
/// Real roots come first, in increasing order. If the polynomial is real, a root is real exactly
/// when the center of its disc is.
pub(crate) fn isolate(poly: &[Ball], bits: u64, budget: &Budget) -> Result<Vec<Ball>, Stopped> {
    let mut discs = sharpen(poly, &isolate_near(poly, &[], budget)?, bits, budget)?;
    discs.sort_by_cached_key(listing_key);
    Ok(discs)
}

/// Like `isolate`, in any order and to whatever accuracy comes cheaply: about 25 digits.
/// `hints` are approximations of roots, in any number and of any quality.
pub(crate) fn isolate_near(
    poly: &[Ball],
    hints: &[WideFloat],
    budget: &Budget,
) -> Result<Vec<Ball>, Stopped> {
    let (center, around) = centered(poly, budget)?;
    let floats: Vec<WideFloat> = around.iter().map(Ball::to_float).collect();
    let hints: Vec<WideFloat> = hints.iter().map(|&hint| hint - center.to_float()).collect();
    let starts = horner::roots(&floats, &hints, budget)?.into_iter().map(|root| &center + &Ball::point(root));
    enclose(poly, &starts.collect::<Vec<_>>(), budget)
}

/// A center `c` and the Taylor shift `poly(x + c)`.
/// The center is the mean of the roots if they cluster, and else 0.
fn centered(poly: &[Ball], budget: &Budget) -> Result<(Ball, Vec<Ball>), Stopped> {
    let degree = poly.len() - 1;
    let unshifted = || (Ball::default(), poly.to_vec());
    let bits =
        PLAIN_BITS + 2 * poly.iter().map(|each| each.to_float().exponent().max(0) as u64).max().unwrap_or(0);
    budget.spend(degree * Ball::work(bits))?;
    let scale = poly[degree].scaled(&degree.into()).reciprocal(bits);
    let Some(mean) = scale.filter(|_| degree > 1).map(|scale| (-&(&poly[degree - 1] * &scale)).center())
    else {
        return Ok(unshifted());
    };
    let blurred = mean.blurred(bits);
    let at_mean = balls::value(poly, &blurred).greatest();
    if mean.may_be_zero() || at_mean.shifted(CROWDED_BITS * degree as i64).exceeds(poly[0].to_float()) {
        return Ok(unshifted());
    }
    let mut around = poly.to_vec();
    for done in 0..degree {
        budget.spend(degree * Ball::work(bits))?;
        for power in (done..degree).rev() {
            around[power] = &around[power] + &(&blurred * &around[power + 1]);
        }
    }
    Ok(if around[0].may_be_zero() { unshifted() } else { (mean, around) })
}

/// Like `isolate`, from one approximation of each root and in their order.
pub(crate) fn tighten(
    poly: &[Ball],
    starts: &[Ball],
    bits: u64,
    budget: &Budget,
) -> Result<Vec<Ball>, Stopped> {
    sharpen(poly, &enclose(poly, starts, budget)?, bits, budget)
}

fn enclose(poly: &[Ball], starts: &[Ball], budget: &Budget) -> Result<Vec<Ball>, Stopped> {
    let mut discs = secular::enclose(poly, starts, budget)?;
    // The mirror image of a root is a root. If a disc meets the axis, no other disc can hold that image.
    if poly.iter().all(Ball::has_real_center) {
        for disc in discs.iter_mut().filter(|disc| disc.imaginary_part().may_be_zero()) {
            *disc = disc.real_part();
        }
    }
    Ok(discs)
}

/// The roots in some of the discs that `isolate` gave, in the same order and accurate to `bits` bits.
pub(crate) fn sharpen(
    poly: &[Ball],
    discs: &[Ball],
    bits: u64,
    budget: &Budget,
) -> Result<Vec<Ball>, Stopped> {
    let derivative = balls::derivative(poly);
    map_indices(discs.len(), discs.len() >= PARALLEL_DEGREE, |index| {
        newton([poly, &derivative], &discs[index], bits, budget)
    })
}

/// A polynomial `f` of degree `n` has a root within `n * |f(z) / f'(z)|` of any point `z`. If that disc meets
/// the old one and is no larger, it meets no other, and so holds the same root.
fn newton(
    [poly, derivative]: [&[Ball]; 2],
    disc: &Ball,
    bits: u64,
    budget: &Budget,
) -> Result<Ball, Stopped> {
    if disc.accuracy() >= bits as f64 {
        return Ok(disc.clone());
    }
    let (mut point, mut precision) = (disc.center(), bits + SPARE_BITS);
    loop {
        budget.spend(2 * poly.len() * Ball::work(precision))?;
        let blurred = point.blurred(precision);
        let [value, slope] = [poly, derivative].map(|each| balls::value(each, &blurred));
        let sharper =
            blurred.widened(WideFloat::from(derivative.len() as f64) * value.greatest() / slope.least());
        let is_same_root = !sharper.radius().exceeds(disc.radius()) && sharper.overlaps(disc);
        match slope.reciprocal(precision) {
            Some(_) if is_same_root && sharper.accuracy() >= bits as f64 => return Ok(sharper),
            Some(reciprocal) if value.accuracy().min(slope.accuracy()) > STEP_BITS => {
                point = (&blurred - &(&value * &reciprocal).center()).center();
            }
            _ => precision *= 2,
        }
    }
}

/// The index of the disc that `ball` meets, if it meets exactly one.
pub(crate) fn only_overlap(discs: &[Ball], ball: &Ball) -> Option<usize> {
    let mut met = (0..discs.len()).filter(|&index| discs[index].overlaps(ball));
    met.next().filter(|_| met.next().is_none())
}

/// The index of the disc whose center is nearest to that of `ball`.
pub(crate) fn nearest(discs: &[Ball], ball: &Ball) -> usize {
    let distances = discs.iter().map(|disc| (&disc.center() - &ball.center()).to_float()).enumerate();
    distances.min_by(|a, b| a.1.compare_moduli(b.1)).expect("there is a disc").0
}

/// Whether every two balls are apart by the `MARGIN`.
pub(crate) fn are_apart(discs: &[Ball]) -> bool {
    let floats: Vec<WideFloat> = discs.iter().map(Ball::to_float).collect();
    let is_apart = |a: usize, b: usize| {
        let reach = (discs[a].radius() + discs[b].radius()) * MARGIN.into();
        difference((&discs[a], floats[a]), (&discs[b], floats[b])).exceeds(reach)
    };
    (0..discs.len()).all(|a| (0..a).all(|b| is_apart(a, b)))
}

/// The difference of two centers, to about 28 bits. Each ball comes with its `to_float`.
#[inline]
pub(crate) fn difference((a, a_float): (&Ball, WideFloat), (b, b_float): (&Ball, WideFloat)) -> WideFloat {
    let rough = a_float - b_float;
    if rough.shifted(CANCELLED_BITS).exceeds(a_float) {
        rough
    } else {
        (&a.center() - &b.center()).to_float()
    }
}

/// Real roots, then the others by their real parts, each above the axis before its conjugate.
pub(crate) fn listing_key(disc: &Ball) -> (bool, Fraction, Reverse<Fraction>) {
    let [real, imaginary] = disc.to_fractions();
    if disc.has_real_center() {
        return (false, real, Reverse(imaginary));
    }
    let [coarse, _] = disc.rounded_to(disc.to_float().exponent() - LISTED_BITS).to_fractions();
    (true, coarse, Reverse(imaginary))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::Int;
    use crate::testing::random_int;

    #[test]
    fn each_planted_root_is_in_one_disc_however_close_the_roots_are() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..40 {
            let (size, mut planted) = (rng.u64(1..200), Vec::<Ball>::new());
            let around = random_int(&mut rng, size);
            for _ in 0..rng.usize(1..7) {
                let imaginary = if rng.bool() { Int::ZERO } else { random_int(&mut rng, 3) };
                let root = Ball::gaussian(&around + &random_int(&mut rng, 4), imaginary);
                if !planted.iter().any(|known| known.overlaps(&root)) {
                    planted.extend(
                        (!root.has_real_center()).then(|| root.conjugate()).into_iter().chain([root]),
                    );
                }
            }
            let discs = isolate(&balls::from_roots(&planted), 80, &Budget::unlimited()).unwrap();
            assert!(discs.len() == planted.len() && discs.iter().all(|disc| disc.accuracy() >= 80.0));
            for root in &planted {
                let disc = &discs[only_overlap(&discs, root).unwrap()];
                assert_eq!(disc.has_real_center(), root.has_real_center());
            }
        }
    }
}
