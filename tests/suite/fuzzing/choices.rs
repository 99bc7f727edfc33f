//! Problems that the fuzzer's bytes choose.

use exactify::{BigRational, Over};
use num_traits::{ToPrimitive, Zero};

use super::naive::{Gaussian, Schoolbook, VARIABLES};

/// Each byte makes one choice.
pub(super) struct Choices<'a>(pub(super) &'a [u8]);

impl Choices<'_> {
    pub(super) fn below(&mut self, count: u8) -> i32 {
        i32::from(self.0.split_off_first().map_or(1, |byte| *byte) % count)
    }

    pub(super) fn pick<T: Copy, const N: usize>(&mut self, options: [T; N]) -> T {
        options[self.below(N as u8) as usize]
    }

    pub(super) fn one_in(&mut self, count: u8) -> bool {
        self.below(count) == 0
    }

    pub(super) fn field(&mut self) -> Over {
        self.pick([Over::Rationals, Over::Rationals, Over::Reals, Over::Complexes])
    }

    pub(super) fn fraction(&mut self) -> BigRational {
        BigRational::new((self.below(255) - 127).into(), (1 + self.below(12)).into())
    }

    /// Up to three nonzero factors with their multiplicities. A few are complex, or badly scaled.
    pub(super) fn factors(&mut self) -> Vec<(Schoolbook, u32)> {
        let (variables, is_complex) = (self.pick([1, 1, 2, 3]), self.one_in(8));
        let mut factors = Vec::new();
        for _ in 0..=self.below(3) {
            let mut terms = Vec::new();
            for _ in 0..2 + self.below(3) {
                let monomial =
                    [0, 1, 2].map(|index| if index < variables { self.below(3) as u32 } else { 0 });
                let imaginary = if is_complex { self.fraction() } else { BigRational::zero() };
                let scale = BigRational::from_integer(10.into()).pow(self.pick([0, 0, 0, 0, 0, 0, 6, -9]));
                terms.push((monomial, Gaussian::new(self.fraction(), imaginary) * scale));
            }
            factors.push((Schoolbook::sum(terms), self.pick([1, 1, 1, 2, 3])));
        }
        factors.retain(|(factor, _)| !factor.0.is_empty());
        factors
    }

    /// The text of `polynomial`, in fractions or rounded to some digits.
    pub(super) fn printed(&mut self, polynomial: &Schoolbook, is_rounded: bool) -> String {
        let (places, error) = (1 + self.below(17) as usize, self.pick([0.0, 0.0, 0.0, 1e-12, 1e-7, 1e-3]));
        polynomial.text(|value| {
            let double = value.to_f64().unwrap();
            if is_rounded {
                format!("{:.places$e}", double * (1.0 + error * double.sin()))
            } else {
                value.to_string()
            }
        })
    }

    /// A polynomial and its approximate factors, some of them wrong, repeated or left out.
    pub(super) fn problem(&mut self) -> String {
        let (variables, mut exact, mut given) = (1 + self.below(3) as usize, Vec::new(), Vec::new());
        for _ in 0..=self.below(3) {
            let (mut terms, mut decimals) = (Vec::new(), Vec::new());
            let (digits, power) = (self.below(18) as usize, self.pick([1, 1, 1, 2, 3]));
            for _ in 0..=self.below(4) {
                let monomial: String =
                    VARIABLES[..variables].iter().map(|name| format!("*{name}^{}", self.below(3))).collect();
                let (fraction, exponent) = (self.fraction(), self.pick([0, 0, 0, 0, 9, -17, 330]));
                terms.push(format!("({fraction})*10^({exponent}){monomial}"));
                let error = self.pick([0.0, 0.0, 0.0, 1e-9, 1e-3, 0.3, -1.0]);
                let value = fraction.to_f64().unwrap() * (1.0 + error);
                let unit = self.pick(["", "", "", "", "", "", "*I"]);
                decimals.push(format!("({value:.digits$})*10^({exponent}){unit}{monomial}"));
            }
            exact.push(format!("({})^{power}", terms.join(" + ")));
            let text = decimals.join(" + ");
            given.extend(match self.below(8) {
                0 => vec![],
                1 => vec![text.clone(), text],
                2 => vec![format!("{text} + 1e-11*x^{}", self.below(6))],
                3 => vec![format!("(0.6 + 0.8*I)*({text}) + 0")],
                4 => vec![format!("x - {}e-1 + {}e-1*I", self.below(40) - 20, self.below(3) - 1)],
                _ => vec![format!("({text})^{power}")],
            });
        }
        format!("{}; {}", exact.join("*"), given.join("; "))
    }
}
