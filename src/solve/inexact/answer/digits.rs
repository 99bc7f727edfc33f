//! How many digits an answer is printed with, and whether its constant is a fraction.

use super::distance::Distance;
use crate::error::Result;
use crate::number::continued::best::simplest;
use crate::number::continued::guess;
use crate::number::{ComplexFraction, DOUBLE_DIGITS, Fraction, Int, Literal, Precise, WideFloat};
use crate::numeric::structure::FloatPoly;
use crate::poly::{FieldPoly, Poly};
use crate::priors::{OUTLIER, THRESHOLD};
use crate::solve::inexact::contest::Entrant;

/// Fewer would not look like a decimal.
const FEWEST_DIGITS: u32 = 2;
/// Printing may make the error of the fit this many times larger.
const PRINTING_GROWTH: f64 = 1.25;
/// The share of the noise that printing may add to a fit.
const UNSEEN_IN_A_FIT: f64 = 0.5;
/// The same for decimals as typed, which should lose no digit.
const UNSEEN_AS_TYPED: f64 = 0.05;
/// The fullest draft has this many digits more than the input, so that its own rounding does not show.
const GUARD_DIGITS: u32 = 3;

/// Printing may add a little to the error, but never take it past the tolerance.
pub(super) struct ErrorAllowance {
    /// The relative error that the input is supposed to have.
    noise: f64,
    /// The backward error that the printed answer may have.
    allowed: f64,
    tolerance: Option<f64>,
    /// The most digits that anything is printed with.
    most: u32,
}

impl ErrorAllowance {
    /// The draft with the fewest digits that will do, or `None` if none is within the tolerance.
    /// `draft` is told the digits, and returns the error that they leave.
    pub(super) fn shortest<T>(
        Entrant { reading, candidate, .. }: &Entrant,
        draft: impl Fn(u32) -> Result<(f64, T)>,
    ) -> Result<Option<(Self, T)>> {
        let (options, has_decimals) = (reading.question.options, !candidate.is_all_exact());
        let longest = reading.cores.iter().map(|core| core.digits).max().unwrap_or(0);
        let [short, long] = Precise::BITS.map(|bits| (bits * std::f64::consts::LOG10_2) as u32);
        let fullest_digits = longest.clamp(short, long) + GUARD_DIGITS;
        let (least, fullest) = draft(fullest_digits)?;
        if !options.allows(least) {
            return Ok(None);
        }
        let noise = candidate.noise();
        let unseen = if options.keep_digits && has_decimals { noise.min(f64::EPSILON) } else { noise };
        let is_as_typed =
            has_decimals && candidate.structure.is_none() && candidate.exact.len() < reading.cores.len();
        let unseen = unseen * if is_as_typed { UNSEEN_AS_TYPED } else { UNSEEN_IN_A_FIT };
        let allowed = (PRINTING_GROWTH * least).max(unseen).min(options.tolerance.unwrap_or(f64::INFINITY));
        // The constant has more digits than a double only if the input has.
        let most = longest.clamp(DOUBLE_DIGITS, fullest_digits);
        let allowance = Self { noise: least.max(noise), allowed, tolerance: options.tolerance, most };
        let fewest = ((1.0 - allowed.log10()) as u32).min(longest).max(FEWEST_DIGITS);
        for digits in (fewest..fullest_digits).filter(|_| has_decimals) {
            let (error, shorter) = draft(digits)?;
            if error <= least.midpoint(allowed) {
                return Ok(Some((allowance, shorter)));
            }
        }
        Ok(Some((allowance, fullest)))
    }

    /// Fractions if the digits support them, or else the shortest decimals that will do. `lead` is the constant as
    /// typed. `is_equal` says that the best constant leaves no error anywhere.
    pub(super) fn constant(&self, distance: &Distance, lead: &[Literal; 2], is_equal: bool) -> [Literal; 2] {
        let (best, spread) = (distance.best(), OUTLIER * self.noise);
        if is_equal {
            return [0, 1].map(|part| self.exact_constant(best.0[part].reduced(), &lead[part]));
        }
        let is_whole = |part: &Literal| part.digits == 0 || part.integer().is_some() && part.exponent <= 0;
        let typed = lead.iter().all(is_whole).then(|| ComplexFraction::of(lead));
        let simple = significant_fractions(&best, spread);
        let limit = spread.hypot(self.allowed).min(self.tolerance.unwrap_or(f64::INFINITY));
        if let Some(exact) = typed.into_iter().chain(simple).find(|exact| distance.error(exact) <= limit) {
            return exact.0.map(|part| Literal::from_fraction(part.reduced(), 0));
        }
        let mut decimals = (FEWEST_DIGITS..self.most).map(|digits| rounded(&best, digits));
        let found = decimals.find(|decimal| distance.error(&ComplexFraction::of(decimal)) <= self.allowed);
        found.unwrap_or_else(|| rounded(&best, self.most))
    }

    /// The factors leave no error, so the constant is the leading coefficient. Only its own digits can show a fraction.
    fn exact_constant(&self, value: Fraction, lead: &Literal) -> Literal {
        /// A decimal with a denominator up to `2^7` was typed for the fraction.
        const TYPED_BITS: u64 = 7;
        let decimal = Some(lead)
            .filter(|lead| lead.digits > 0 && lead.value() == value && value.denominator.bits() > TYPED_BITS);
        let is_guessed = |lead: &&Literal| lead.digits >= guess::LONG_DIGITS && self.tolerance.is_none();
        match decimal.filter(is_guessed).and_then(|lead| guess::simpler_fraction(lead, 1)) {
            Some((simpler, _)) => Literal::from_fraction(simpler, 0),
            None => decimal.cloned().unwrap_or_else(|| Literal::from_fraction(value, 0)),
        }
    }
}

/// The simplest fractions within a relative `spread` of `value`, unless a random number might be as near to ones
/// of their height.
fn significant_fractions(value: &ComplexFraction, spread: f64) -> Option<ComplexFraction> {
    let modulus = value.0[0].abs().max(value.0[1].abs());
    let radius = &modulus * &Literal::from_float(spread.min(0.5)).value();
    let simple = ComplexFraction(value.0.each_ref().map(|part| simplest(part, &radius)));
    let is_significant = |part: &Fraction| {
        let height = WideFloat::from(&(part.numerator.abs() * &part.denominator));
        (height * (2.0 * spread).into()).magnitude() * (1.0 + height.log2()) <= THRESHOLD
    };
    (!simple.is_zero() && simple.0.iter().filter(|part| !part.is_zero()).all(is_significant))
        .then_some(simple)
}

/// Both parts, to the place at which the larger has `digits` digits.
pub(in crate::solve::inexact) fn rounded(value: &ComplexFraction, digits: u32) -> [Literal; 2] {
    let place = |part: &Fraction| part.to_float().log10().floor();
    let first = value.0.iter().map(place).fold(f64::MIN, f64::max);
    value.0.each_ref().map(|part| match first - place(part) {
        // A numeral that ends at the units would read as an exact whole number.
        lost if lost < digits.into() => {
            Literal::rounded(part, digits - lost as u32 + u32::from(first + 1.0 == f64::from(digits)))
                .without_final_zeros()
        }
        _ => Literal::default(),
    })
}

/// The monic multiple, rounded to `digits`.
pub(super) fn in_decimals(poly: &FloatPoly, digits: u32) -> FieldPoly<Literal> {
    let exact = poly.map(|value| ComplexFraction(value.to_fractions())).filtered(|_, value| !value.is_zero());
    let mut decimals = exact.map(|value| rounded(&value.over(&exact.terms[0].1), digits));
    if let Some(lead) = decimals.terms.first_mut() {
        lead.1 = [Int::ONE.into(), Literal::default()];
    }
    of_parts(&decimals)
}

/// The polynomial whose coefficients have these real and imaginary parts.
pub(in crate::solve::inexact) fn of_parts(decimals: &Poly<[Literal; 2]>) -> FieldPoly<Literal> {
    FieldPoly::complex(
        [0, 1].map(|part| decimals.map(|parts| parts[part].clone()).filtered(|_, value| !value.is_zero())),
    )
}
