//! The result of taking a quotient apart.

use std::fmt;

use crate::algebraic::Generator;
use crate::note::Notes;
use crate::number::WideFloat;
use crate::poly::{Notation, Polynomial};
use crate::solve::certainty::chance_from_logarithm;
use crate::solve::inexact::cancellation::Cancellation;
use crate::solve::inexact::outcome::NearFactor;
use crate::solve::outcome::Status;

/// The result of [`apart`](crate::apart): a polynomial, plus terms over the powers of the denominator's factors.
///
/// It displays as `s - 9/25/(s + 1/3) + 3/5/(s + 1/3)^2`.
#[derive(Clone, Debug)]
pub struct PartialFractions {
    pub(crate) whole: Option<NearFactor>,
    pub(crate) terms: Vec<PartialFraction>,
    pub(crate) generators: Vec<Generator>,
    pub(crate) backward_error: f64,
    /// The natural logarithm of [`chance`](Self::chance).
    pub(crate) chance: Option<f64>,
    pub(crate) notes: Notes,
    /// The quotient in lowest terms.
    pub(crate) lowest: Cancellation,
    /// For a lesson, each factor of the denominator with its roots.
    pub(crate) poles: Vec<(NearFactor, Vec<WideFloat>)>,
}

/// One term of [`PartialFractions`]: a numerator over a power of a monic factor of higher degree.
#[derive(Clone, Debug)]
pub struct PartialFraction {
    pub(crate) numerator: NearFactor,
    pub(crate) factor: NearFactor,
    pub(crate) power: u32,
}

impl PartialFraction {
    /// It is not zero. If the term is not exact, this is the value of its decimals as they are printed.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator.polynomial
    }

    /// It is irreducible if it is exact, and otherwise linear or quadratic.
    pub fn factor(&self) -> &NearFactor {
        &self.factor
    }

    /// The power of the factor in this term.
    pub fn power(&self) -> u32 {
        self.power
    }

    /// Whether the numerator is exact too. It is not if any part of the quotient stays in decimals.
    pub fn is_exact(&self) -> bool {
        self.numerator.is_exact()
    }

    /// The numerator and the factor. If the factor is written in integers, the numerator makes up for that.
    pub(crate) fn texts(&self, notation: Notation) -> [String; 2] {
        let monic = Notation { is_integer: false, ..notation };
        if !self.is_exact() {
            return [self.numerator.text(monic), self.factor.text(monic)];
        }
        let scale = self.factor.scale(notation).to_rational().pow(self.power as i32);
        [self.numerator().scaled(&scale).in_notation(monic).to_string(), self.factor.text(notation)]
    }

    /// Whether it is subtracted, what is then above the bar, and what is below it.
    pub(crate) fn built_up(&self, notation: Notation) -> (bool, [String; 2]) {
        let [above, factor] = self.texts(notation);
        let below = match self.power {
            1 => factor,
            power if factor.contains([' ', '*']) => format!("({factor})^{power}"),
            power => format!("{factor}^{power}"),
        };
        match above.strip_prefix('-').filter(|_| !is_sum(&above)) {
            Some(size) => (true, [size.into(), below]),
            None => (false, [above, below]),
        }
    }
}

/// Whether a formula has several terms outside its brackets.
fn is_sum(formula: &str) -> bool {
    let mut depth = 0;
    formula.chars().any(|character| {
        depth += i32::from(character == '(') - i32::from(character == ')');
        character == ' ' && depth == 0
    })
}

impl PartialFractions {
    /// [`Verified`](Status::Verified) only if the terms add up to the quotient as it was typed.
    /// Otherwise [`Near`](Status::Near), or [`Numerical`](Status::Numerical) if they are in decimals.
    pub fn status(&self) -> Status {
        let is_exact =
            self.whole.iter().all(NearFactor::is_exact) && self.terms.iter().all(PartialFraction::is_exact);
        Status::of_inexact(is_exact, self.backward_error == 0.0)
    }

    /// The polynomial that the terms are added to, unless it is zero. It need not be monic.
    pub fn polynomial_part(&self) -> Option<&NearFactor> {
        self.whole.as_ref()
    }

    /// Factor by factor, the lowest power first. Those that are zero are left out.
    pub fn terms(&self) -> &[PartialFraction] {
        &self.terms
    }

    /// The algebraic numbers that the answer names. Radicals of fractions need none.
    pub fn generators(&self) -> &[Generator] {
        &self.generators
    }

    /// The larger relative error, in the 2-norm, of the numerator and the denominator that the terms add up to.
    pub fn backward_error(&self) -> f64 {
        self.backward_error
    }

    /// An estimate of how often digits with nothing behind them would give the least supported exact part.
    /// `None` if no digit was rounded to make a part exact.
    pub fn chance(&self) -> Option<f64> {
        self.chance.map(chance_from_logarithm)
    }

    pub(crate) fn variables(&self) -> &[String] {
        self.lowest.common().polynomial.unknowns()
    }

    pub(crate) fn whole_text(&self, notation: Notation) -> Option<String> {
        self.whole.as_ref().map(|whole| whole.text(Notation { is_integer: false, ..notation }))
    }

    pub(crate) fn text(&self, notation: Notation) -> String {
        let mut text = self.whole_text(notation).unwrap_or_default();
        for term in &self.terms {
            let (is_negative, [above, below]) = term.built_up(notation);
            let signs = if text.is_empty() { ["", "-"] } else { [" + ", " - "] };
            let bracketed =
                |side: String, is_needed: bool| if is_needed { format!("({side})") } else { side };
            let needs = [is_sum(&above), term.power == 1 && below.contains([' ', '*'])];
            text += &format!(
                "{}{}/{}",
                signs[usize::from(is_negative)],
                bracketed(above, needs[0]),
                bracketed(below, needs[1])
            );
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

impl fmt::Display for PartialFractions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(Notation::default()))
    }
}
