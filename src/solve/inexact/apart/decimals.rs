//! The terms in decimals, where a pole or the numerator is not exact.

use super::expand::Expansion;
use crate::number::{ComplexFraction, Fraction, Int, Literal};
use crate::poly::{Element, FieldPoly, Poly};
use crate::solve::inexact::answer::rounded;

/// Of a number in Q or Q(i).
pub(super) fn complex(number: &Element) -> ComplexFraction {
    let mut parts = number.fractions();
    ComplexFraction([(); 2].map(|()| parts.next().unwrap_or(Fraction::ZERO)))
}

fn size(number: &Element) -> f64 {
    complex(number).to_float().log10()
}

/// Each coefficient to `digits` digits.
pub(super) fn literals(poly: &Poly<Element>, digits: u32) -> FieldPoly<Literal> {
    let decimals = poly.map(|number| rounded(&complex(number), digits));
    FieldPoly::complex(
        [0, 1].map(|part| decimals.map(|parts| parts[part].clone()).filtered(|_, value| !value.is_zero())),
    )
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
    /// With each numerator rounded to `digits`. A coefficient that lies so many digits below the others of its pole is
    /// what noise left in place of zero.
    pub(super) fn rounded(&self, digits: u32) -> Self {
        let mut rounded = self.clone();
        rounded.whole = shortened(&self.whole, digits);
        for part in &mut rounded.parts {
            // Terms are compared where the variable is as large as the pole.
            let degree = part.factor.len() - 1;
            let scale = if part.factor[0].is_zero() { 0.0 } else { size(&part.factor[0]) / degree as f64 };
            let weight = |over: usize, power: usize, number: &Element| {
                size(number) + scale * (power as f64 - (over * degree) as f64)
            };
            let heaviest = |(over, own): (usize, &Vec<Element>)| {
                own.iter()
                    .enumerate()
                    .map(|(power, number)| weight(over, power, number))
                    .fold(f64::MIN, f64::max)
            };
            let (weights, last) =
                (Vec::from_iter(part.numerators.iter().enumerate().map(heaviest)), part.numerators.len() - 1);
            for (over, numerator) in part.numerators.iter_mut().enumerate() {
                // The highest power shows the multiplicity, however small its numerator is.
                let top = if over == last {
                    weights[last]
                } else {
                    weights.iter().copied().fold(f64::MIN, f64::max)
                };
                for (power, number) in numerator.iter_mut().enumerate() {
                    if weight(over, power, number) < top - f64::from(digits) {
                        *number = Element::ZERO;
                    }
                }
                *numerator = shortened(numerator, digits);
            }
        }
        rounded
    }
}
