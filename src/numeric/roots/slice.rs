//! Polynomials along one variable, with the others fixed on the unit circle, where no term
//! outweighs another. Factors can then be compared by their roots.

use num_complex::Complex64;

use super::aberth::Approximate;
use super::horner::{Horner, roots};
use crate::budget::{Budget, Stopped};
use crate::number::{Int, WideFloat};
use crate::poly::Poly;

/// Finding roots is quadratic in the degree: about a second at this one.
const LARGEST_DEGREE: u32 = 1_000;
/// Evaluating is only linear in the degree, so a slice may be longer than one whose roots can be found.
const LARGEST_EVALUATED_DEGREE: u32 = 16 * LARGEST_DEGREE;
/// With more of a double's 53 bits lost to cancellation, under five digits are left: too few to tell
/// a sure match, so values are then computed exactly.
const CANCELLED_BITS: i64 = 36;
/// Exact values are given up where the bits of the point times the square of the degree exceed this.
const MOST_EXACT_WORK: u64 = 1 << 26;
/// The multiples of this angle spread round the circle as evenly as any can.
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

pub(crate) struct Slice {
    horner: Horner,
    /// The exact coefficients, if the polynomial has integer ones and no other variable.
    integers: Option<Vec<Int>>,
}

impl Slice {
    /// `None` if the degree in `variable` is too high to work with.
    pub(crate) fn new(poly: &Poly<WideFloat>, variable: usize) -> Option<Self> {
        let layout = poly.layout;
        let degree = poly.monomials().map(|monomial| layout.exponent(monomial, variable)).max()?;
        if degree > LARGEST_EVALUATED_DEGREE {
            return None;
        }
        let mut floats = vec![WideFloat::ZERO; degree as usize + 1];
        // A power of the point on the unit circle at which the variable `other` is fixed.
        let turn = |other: usize, power: u32| {
            Complex64::cis(f64::from(power) * GOLDEN_ANGLE * (other as f64 + 1.0).sqrt())
        };
        // A table pays where there are more terms than powers.
        let tabulated = (poly.len() / layout.variables()).min(poly.degree() as usize + 1) as u32;
        let turns: Vec<Vec<Complex64>> = (0..layout.variables())
            .map(|other| {
                let powers = if other == variable { 0 } else { tabulated };
                (0..powers).map(|power| turn(other, power)).collect()
            })
            .collect();
        for (monomial, coefficient) in &poly.terms {
            let others = layout.powers(monomial).filter(|power| power.0 != variable);
            let turn: Complex64 = others
                .map(|(other, power)| {
                    turns[other].get(power as usize).copied().unwrap_or_else(|| turn(other, power))
                })
                .product();
            let entry = &mut floats[layout.exponent(monomial, variable) as usize];
            *entry = *entry + *coefficient * WideFloat::new(turn, 0);
        }
        floats.truncate(floats.iter().rposition(|coefficient| !coefficient.is_zero())? + 1);
        Some(Self { horner: Horner::new(floats), integers: None })
    }

    pub(crate) fn of_exact(poly: &Poly, variable: usize) -> Option<Self> {
        let mut slice = Self::new(&poly.to_floats(), variable)?;
        if poly.variables() == [variable] {
            let coefficient =
                |power| poly.coefficient(&poly.layout.pack([(variable, power)])).cloned().unwrap_or_default();
            slice.integers = Some((0..=slice.degree() as u32).map(coefficient).collect());
        }
        Some(slice)
    }

    pub(crate) fn degree(&self) -> usize {
        self.horner.coefficients.len() - 1
    }

    /// Every root, or none if the degree is above `LARGEST_DEGREE`.
    pub(crate) fn roots(&self, budget: &Budget) -> Result<Vec<WideFloat>, Stopped> {
        if self.degree() > LARGEST_DEGREE as usize {
            Ok(Vec::new())
        } else {
            roots(&self.horner.coefficients, &[], budget)
        }
    }

    /// What one value costs, in the units of a `Budget`.
    pub(crate) fn work(&self) -> usize {
        WideFloat::WORK * self.horner.coefficients.len()
    }

    /// What an error at `z` is relative to: `z` itself, but at least 1 if `z` or a root is 0.
    fn unit_at(&self, z: WideFloat) -> WideFloat {
        if z.is_zero() || self.horner.coefficients[0].is_zero() { z.larger(WideFloat::ONE) } else { z }
    }

    /// The backward error of `z` as a root: the value there, relative to the sum of the terms' sizes.
    pub(crate) fn backward_error(&self, z: WideFloat) -> f64 {
        (self.horner.at(z).0[0] / self.horner.at(self.unit_at(z)).1).magnitude()
    }

    /// About how far `z` is from the nearest root, relative to `z`: the length of Laguerre's step.
    pub(crate) fn distance_to_root(&self, z: WideFloat) -> f64 {
        if self.degree() == 0 {
            return f64::INFINITY;
        }
        let [value, slope, half_bend] = self.taylor(z);
        let (n, less_one) =
            (WideFloat::from(self.degree() as f64), WideFloat::from(self.degree() as f64 - 1.0));
        let spread = (less_one * (less_one * slope * slope - n * value * half_bend.shifted(1))).sqrt();
        let denominator = (slope + spread).larger(slope - spread);
        if denominator.is_zero() && !value.is_zero() {
            return f64::INFINITY;
        }
        (n * value / denominator / self.unit_at(z)).magnitude()
    }

    /// The value and two derivatives, computed exactly if too many bits would be lost.
    fn taylor(&self, z: WideFloat) -> [WideFloat; 3] {
        let (values, size) = self.horner.at(z);
        let Some(integers) = &self.integers else { return values };
        let is_lost = size.exceeds((values[1] * z).shifted(CANCELLED_BITS));
        if is_lost { exact_taylor(integers, z).unwrap_or(values) } else { values }
    }
}

/// The roots of the slice of `poly` along `variable`, or none if its degree is too high.
pub(crate) fn roots_along(
    poly: &Poly<WideFloat>,
    variable: usize,
    budget: &Budget,
) -> Result<Vec<WideFloat>, Stopped> {
    Slice::new(poly, variable).map_or(Ok(Vec::new()), |slice| slice.roots(budget))
}

/// `taylor` with no rounding until the end. `None` if that would take too long.
fn exact_taylor(poly: &[Int], z: WideFloat) -> Option<[WideFloat; 3]> {
    let (real, imaginary, shift) = z.to_integers();
    if shift.unsigned_abs().max(52) * (poly.len() * poly.len()) as u64 > MOST_EXACT_WORK {
        return None;
    }
    // With z = w / 2^down, the sums below are those at w of a polynomial scaled to stay integral.
    let (up, down) = (shift.max(0).unsigned_abs(), shift.min(0).unsigned_abs());
    let (real, imaginary) = (&real << up, &imaginary << up);
    let step = |[a, b]: &[Int; 2], [c, d]: [&Int; 2]| {
        [a * &real - &(b * &imaginary) + c, a * &imaginary + &(b * &real) + d]
    };
    let mut sums: [[Int; 2]; 3] = Default::default();
    for (coefficient, index) in poly.iter().rev().zip(0..) {
        let [f, slope, bend] = &sums;
        let next = coefficient << (down * index);
        sums = [step(f, [&next, &Int::ZERO]), step(slope, f.each_ref()), step(bend, slope.each_ref())];
    }
    let degree = poly.len() as i64 - 1;
    Some([0, 1, 2].map(|order| {
        WideFloat::complex(&sums[order][0], &sums[order][1]).shifted(-(down as i64) * (degree - order as i64))
    }))
}
