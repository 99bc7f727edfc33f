//! Polynomials along one variable, with the others fixed on the unit circle, where no term
//! outweighs another. Factors can then be compared by their roots.

use super::aberth::{envelope, roots, taylor};
use crate::number::{Int, WideFloat};
use crate::poly::Poly;

/// Finding roots is quadratic in the degree: about a second at this one.
const LARGEST_DEGREE: u32 = 1_000;
/// With more bits than this lost to cancellation, values are computed exactly.
const CANCELLED_BITS: i64 = 36;
const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;

/// Coefficients from the constant term up, the last one nonzero.
pub(crate) struct Slice {
    floats: Vec<WideFloat>,
    /// The same, if the polynomial has no other variable.
    integers: Option<Vec<Int>>,
}

impl Slice {
    /// `None` if the degree in `variable` is too high to work with.
    pub(crate) fn new(poly: &Poly<WideFloat>, variable: usize) -> Option<Self> {
        let layout = poly.layout;
        let degree = poly.monomials().map(|monomial| layout.exponent(monomial, variable)).max()?;
        let mut floats =
            vec![WideFloat::ZERO; (degree <= 16 * LARGEST_DEGREE).then_some(degree as usize + 1)?];
        for (monomial, coefficient) in &poly.terms {
            let others = layout.powers(monomial).filter(|power| power.0 != variable);
            let angle = others
                .map(|(other, power)| f64::from(power) * GOLDEN_ANGLE * (other as f64 + 1.0).sqrt())
                .sum();
            let entry = &mut floats[layout.exponent(monomial, variable) as usize];
            *entry = *entry + *coefficient * WideFloat::polar(0.0, angle);
        }
        floats.truncate(floats.iter().rposition(|coefficient| !coefficient.is_zero())? + 1);
        Some(Self { floats, integers: None })
    }

    pub(crate) fn of_exact(poly: &Poly, variable: usize) -> Option<Self> {
        let mut slice = Self::new(&poly.to_floats(), variable)?;
        if poly.variables() == [variable] {
            let coefficient =
                |power| poly.coefficient(&poly.layout.pack([(variable, power)])).cloned().unwrap_or_default();
            slice.integers = Some((0..slice.floats.len() as u32).map(coefficient).collect());
        }
        Some(slice)
    }

    pub(crate) fn degree(&self) -> usize {
        self.floats.len() - 1
    }

    /// None at all, if there are too many to find.
    pub(crate) fn roots(&self) -> Vec<WideFloat> {
        if self.degree() > LARGEST_DEGREE as usize { Vec::new() } else { roots(&self.floats) }
    }

    /// About how far `z` is from the nearest root, relative to `z`: the length of Laguerre's step.
    pub(crate) fn distance_to_root(&self, z: WideFloat) -> f64 {
        if self.degree() == 0 {
            return f64::INFINITY;
        }
        // Next to the root 0 there is no relative measure.
        let unit = if z.is_zero() || self.floats[0].is_zero() { z.larger(WideFloat::ONE) } else { z };
        let mut values = taylor(&self.floats, z);
        if let Some(integers) = &self.integers
            && envelope(&self.floats, z).exceeds((values[1] * z).shifted(CANCELLED_BITS))
        {
            values = exact_taylor(integers, z).unwrap_or(values);
        }
        let [value, slope, half_bend] = values;
        let (n, less_one) =
            (WideFloat::from(self.degree() as f64), WideFloat::from(self.degree() as f64 - 1.0));
        let spread = (less_one * (less_one * slope * slope - n * value * half_bend.shifted(1))).sqrt();
        let denominator = (slope + spread).larger(slope - spread);
        if denominator.is_zero() && !value.is_zero() {
            f64::INFINITY
        } else {
            (n * value / denominator / unit).magnitude()
        }
    }
}

/// `taylor` with no rounding until the end. `None` if that would take too long.
fn exact_taylor(poly: &[Int], z: WideFloat) -> Option<[WideFloat; 3]> {
    let (real, imaginary, shift) = z.to_integers();
    if shift.unsigned_abs().max(52) * (poly.len() * poly.len()) as u64 > 1 << 26 {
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

/// How far `poly` is from vanishing where `factor` does, as a share of its terms there:
/// near 0 for a true factor, and not far below 1 for a stranger.
pub(crate) fn misfit(poly: &Poly<WideFloat>, factor: &Poly<WideFloat>) -> f64 {
    let along = |variable: usize| {
        let (poly, roots) = (Slice::new(poly, variable)?.floats, Slice::new(factor, variable)?.roots());
        let at_root = |&z: &WideFloat| {
            let z_or_one = if poly[0].is_zero() || z.is_zero() { z.larger(WideFloat::ONE) } else { z };
            (taylor(&poly, z)[0] / envelope(&poly, z_or_one)).magnitude()
        };
        // The median passes over the stray roots that noise terms add.
        let mut shares: Vec<f64> = roots.iter().map(at_root).collect();
        shares.sort_by(f64::total_cmp);
        shares.get(shares.len().checked_sub(1)? / 2).copied()
    };
    // The variables of the largest terms are surely not noise.
    let mut terms: Vec<_> = factor.terms.iter().filter(|term| !term.0.is_one()).collect();
    terms.sort_by(|a, b| b.1.compare_moduli(a.1));
    let mut variables: Vec<usize> =
        terms.iter().take(3).flat_map(|term| factor.layout.powers(&term.0)).map(|power| power.0).collect();
    variables.sort_unstable();
    variables.dedup();
    variables.into_iter().take(4).filter_map(along).fold(1.0, f64::min)
}
