//! The terms in decimals, where a pole or the numerator is not exact.

use super::expand::{Expansion, PolarPart};
use crate::number::{ComplexFraction, Fraction, Int, Literal};
use crate::poly::{Element, FieldPoly, Poly};
use crate::solve::inexact::answer::{of_parts, rounded};

/// The value of a number in Q or Q(i).
pub(super) fn complex(number: &Element) -> ComplexFraction {
    let mut parts = number.fractions();
    ComplexFraction([(); 2].map(|()| parts.next().unwrap_or(Fraction::ZERO)))
}

fn size(number: &Element) -> f64 {
    complex(number).to_float().log10()
}

/// Each coefficient to `digits` digits.
pub(super) fn literals(poly: &Poly<Element>, digits: u32) -> FieldPoly<Literal> {
    of_parts(&poly.map(|number| rounded(&complex(number), digits)))
}

fn shortened(dense: &[Element], digits: u32) -> Vec<Element> {
    let value = |number: &Element| {
        let [real, imaginary] = rounded(&complex(number), digits);
        let imaginary = Element::generator().scaled(&imaginary.value());
        Element::from(real.value()).plus(&imaginary)
    };
    let length = dense.iter().rposition(|number| !number.is_zero()).map_or(0, |last| last + 1);
    dense[..length]
        .iter()
        .map(|number| if number.is_zero() { Int::ZERO.into() } else { value(number) })
        .collect()
}

impl Expansion {
    /// With the polynomial part and each numerator rounded to `digits`.
    pub(super) fn rounded(&self, digits: u32) -> Self {
        let mut rounded = self.clone();
        rounded.whole = shortened(&self.whole, digits);
        rounded.parts.iter_mut().for_each(|part| round_numerators(part, digits));
        rounded
    }
}

/// A coefficient that lies `digits` digits below the others of its pole is what noise left in place of zero.
fn round_numerators(PolarPart { factor, numerators, .. }: &mut PolarPart, digits: u32) {
    // Terms are compared by their decimal logarithms where the variable is as large as the pole.
    let degree = factor.len() - 1;
    let scale = if factor[0].is_zero() { 0.0 } else { size(&factor[0]) / degree as f64 };
    let weight = |over: usize, power: usize, number: &Element| {
        size(number) + scale * (power as f64 - (over * degree) as f64)
    };
    let heaviest = |over: usize| {
        let weights = numerators[over].iter().enumerate().map(|(power, number)| weight(over, power, number));
        weights.fold(f64::MIN, f64::max)
    };
    let last = numerators.len() - 1;
    let (of_last, of_all) = (heaviest(last), (0..=last).map(heaviest).fold(f64::MIN, f64::max));
    for (over, numerator) in numerators.iter_mut().enumerate() {
        // The highest power shows the multiplicity, however small its numerator is.
        let top = if over == last { of_last } else { of_all };
        for (power, number) in numerator.iter_mut().enumerate() {
            if weight(over, power, number) < top - f64::from(digits) {
                *number = Element::ZERO;
            }
        }
        *numerator = shortened(numerator, digits);
    }
}
