//! The algebraic numbers that an answer names.

use std::f64::consts::LOG2_10;

use crate::budget::{Budget, Stopped};
use crate::number::{Ball, Int, WideFloat};
use crate::numeric::discs;
use crate::poly::{Layout, Poly, Polynomial, balls, complex_text, unit_name};

/// Shown beyond those that tell a root from the nearest other, so that the printed disc holds only one.
const SPARE_DIGITS: f64 = 4.0;

/// An algebraic number: the one root of a polynomial that lies in a disc.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generator {
    /// What coefficients call it, such as `a1`.
    pub name: String,
    /// Irreducible over the rationals, with coprime integer coefficients, in the variable `name`.
    pub minimal_polynomial: Polynomial,
    /// The center of the disc to 17 digits or more, such as `-0.62996052494743658 + 1.0911236359717214*I`.
    pub value: String,
    /// The radius of the disc, such as `1e-15`. It is proved to hold this root and no other.
    pub radius: String,
    minimal: Vec<Int>,
    disc: Ball,
}

/// Each number once, in the order of its first use.
pub(super) struct Generators {
    pub(super) list: Vec<Generator>,
    stem: String,
    unit: &'static str,
}

impl Generators {
    /// The names of the generators will differ from those of the `variables`.
    pub(super) fn new(variables: &[String]) -> Self {
        let stem_of =
            |name: &str| name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').to_string();
        let stems =
            ["a", "b", "c", "r"].map(String::from).into_iter().chain((2..).map(|length| "a".repeat(length)));
        let mut free = stems.filter(|stem| variables.iter().all(|name| stem_of(name) != *stem));
        Self {
            list: Vec::new(),
            stem: free.next().expect("the stems do not end"),
            unit: unit_name(variables),
        }
    }

    /// The index in the list of the root of `minimal` in `roots[index]`, which is added if it is new.
    pub(super) fn find_or_add(
        &mut self,
        minimal: &[Int],
        roots: &[Ball],
        index: usize,
        budget: &Budget,
    ) -> Result<usize, Stopped> {
        let disc = &roots[index];
        if let Some(known) =
            self.list.iter().position(|known| known.minimal == minimal && known.disc.overlaps(disc))
        {
            return Ok(known);
        }
        let others = roots.iter().enumerate().filter(|(other, _)| *other != index);
        let gap = others.map(|(_, other)| (disc - other).least().log10()).fold(f64::MAX, f64::min);
        let size = disc.greatest().log10();
        let digits = discs::PLAIN_DIGITS.max((size - gap + SPARE_DIGITS) as u32);
        let bits = ((f64::from(digits) + SPARE_DIGITS) * LOG2_10) as u64;
        let disc = if disc.accuracy() >= bits as f64 {
            disc.clone()
        } else {
            discs::sharpen(&balls::exact(minimal), roots, bits, budget)?.swap_remove(index)
        };
        let value = disc.to_decimals(digits);
        let [real, imaginary] = value.each_ref().map(|part| Ball::of_fraction(&part.value(), bits + 64));
        let reach: WideFloat = (&(&real + &imaginary.times_i()) - &disc).greatest();
        let name = format!("{}{}", self.stem, self.list.len() + 1);
        self.list.push(Generator {
            minimal_polynomial: in_variable(&name, minimal),
            name,
            value: complex_text(&value, self.unit),
            radius: format!("1e{}", (reach.log10() + 1e-9).ceil() as i64),
            minimal: minimal.to_vec(),
            disc,
        });
        Ok(self.list.len() - 1)
    }
}

/// A minimal polynomial as the user sees it, in the variable `name`.
pub(super) fn in_variable(name: &str, minimal: &[Int]) -> Polynomial {
    Polynomial::of_integers([name.into()].into(), Poly::univariate(Layout::new(1, 0), 0, minimal))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_radius_of_one_has_no_sign_in_its_exponent() {
        let minimal = [Int::power_of_ten(48) * &Int::from(-2), Int::ZERO, Int::ZERO, Int::ONE];
        let (budget, mut generators) = (Budget::unlimited(), Generators::new(&[]));
        let roots = discs::isolate(&balls::exact(&minimal), discs::PLAIN_BITS, &budget).unwrap();
        generators.find_or_add(&minimal, &roots, 0, &budget).unwrap();
        assert_eq!(generators.list[0].radius, "1e0");
    }
}
