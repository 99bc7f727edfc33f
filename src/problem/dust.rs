//! Dust: the tiny coefficients that rounding leaves in place of zeros. Every command decides it here.
//!
//! A term is dust if it looks computed, lies far below the numbers that it was computed from, and lies far below
//! the size that the real terms predict for it. Both distances are shorter for a term that a subtraction left.

use std::cell::OnceCell;

use super::Approximation;
use super::binary::{WIDENING, are_widened_singles, exact_lowest_bit, extra_bits, short_binary};
use crate::budget::{Budget, Stopped};
use crate::number::continued::guess;
use crate::number::{Literal, WideFloat};
use crate::numeric::closeness;
use crate::poly::{NewtonPolygon, Poly};
use crate::priors::{
    BINARY_ZEROS, CANCELLED_BITS, DUST_CREDIT, DUST_DEPTH, DUST_GAP, DUST_ZEROS, SMALLEST_FRACTION,
    SUBTRACTED_DUST_GAP, SURE_DUST_DEPTH, WHOLE_DIGITS,
};

/// What is known of the numbers beforehand.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presumed {
    Exact,
    Inexact,
    /// Inexact, and computed in singles.
    Singles,
    /// Inexact, and the entries of a list. They have no variable to scale them, so even one predicts the rest.
    Entries,
}

/// A coefficient, a part of a complex one, or an entry of a list.
#[derive(Clone, Copy)]
pub(crate) struct Summand<'a> {
    pub(crate) value: &'a Literal,
    /// Its power, in a polynomial in one variable.
    pub(crate) power: Option<u64>,
    /// The binary logarithm of the same term in the denominator, if this is in a numerator.
    pub(crate) opposite: Option<f64>,
}

/// Whether there can be dust among numbers that are presumed exact. A quick filter, since every sum is tested.
pub(crate) fn may_have_dust<'a>(mut values: impl Iterator<Item = &'a Literal>) -> bool {
    values.any(|value| {
        guess::is_printed_double(value)
            || value.digits >= guess::FEWEST_DIGITS && f64::from(value.exponent) < SMALLEST_FRACTION.log10()
    })
}

/// Marks the dust in a list. The list counts as computed only if it has a long decimal.
pub(crate) fn dust_in_list<'a>(values: impl Iterator<Item = &'a Literal>) -> Vec<bool> {
    let entries = Vec::from_iter(values.map(|value| Summand { value, power: None, opposite: None }));
    let is_computed = entries.iter().any(|own| own.value.digits >= WHOLE_DIGITS);
    dust(&entries, if is_computed { Presumed::Entries } else { Presumed::Exact })
}

/// Marks the dust.
pub(crate) fn dust(terms: &[Summand], presumed: Presumed) -> Vec<bool> {
    let sum = Summands::new(terms, presumed);
    let mut suspects: Vec<Option<Cause>> = terms.iter().map(|term| sum.suspicion(term)).collect();
    // A suspect that proves real changes the prediction for the others, so repeat until none does.
    while suspects.iter().any(Option::is_some) {
        let real =
            terms.iter().zip(&suspects).filter(|(term, suspect)| suspect.is_none() && !term.value.is_zero());
        let predicted = prediction(real.map(|(term, _)| term).collect(), presumed);
        let mut is_settled = true;
        for (suspect, term) in suspects.iter_mut().zip(terms) {
            let Some(cause) = *suspect else { continue };
            let gap = match cause {
                Cause::Subtraction { gap } => gap,
                Cause::Unknown => DUST_GAP,
            };
            if predicted(term, cause).is_none_or(|predicted| sum.size_in_doubles(term) > predicted - gap) {
                (*suspect, is_settled) = (None, false);
            }
        }
        if is_settled {
            break;
        }
    }
    suspects.iter().map(Option::is_some).collect()
}

/// What the digits of a tiny term say of it.
#[derive(Clone, Copy, PartialEq)]
enum Cause {
    /// It ends in zero bits. The more there are, the less the `gap` below the real terms need be.
    Subtraction {
        gap: f64,
    },
    Unknown,
}

/// The terms together. Most sums have no tiny term, so their format is found only when it is needed.
struct Summands<'a> {
    terms: &'a [Summand<'a>],
    presumed: Presumed,
    largest: f64,
    format: OnceCell<BinaryFormat>,
}

/// How the arithmetic behind the terms differs from that of doubles.
#[derive(Clone, Copy)]
struct BinaryFormat {
    /// The final zero bits of singles that were widened.
    padding: f64,
    /// The bits of a longer format beyond those of doubles.
    extra_bits: f64,
}

impl<'a> Summands<'a> {
    fn new(terms: &'a [Summand<'a>], presumed: Presumed) -> Self {
        let sizes = terms.iter().filter(|term| !term.value.is_zero()).map(|term| term.value.log2());
        Self { terms, presumed, largest: sizes.fold(f64::MIN, f64::max), format: OnceCell::new() }
    }

    fn format(&self) -> BinaryFormat {
        let values = || self.terms.iter().map(|term| term.value);
        *self.format.get_or_init(|| BinaryFormat {
            padding: if are_widened_singles(values()) { WIDENING } else { 0.0 },
            extra_bits: extra_bits(values()),
        })
    }

    /// The size that a computation in doubles would have left in its place.
    fn size_in_doubles(&self, term: &Summand) -> f64 {
        term.value.log2() + self.format().extra_bits
    }

    /// `None` unless `value` is a few of the last bits of the `opposite` term. Such a value need not be long, or below 1.
    /// Singles have under half the bits of doubles, and need that share of the depth and of the gap.
    fn gap_of_last_bits(&self, value: &Literal, opposite: f64) -> Option<f64> {
        let bits = f64::from(f64::MANTISSA_DIGITS);
        let share = if self.presumed == Presumed::Singles { 1.0 - WIDENING / bits } else { 1.0 };
        let unit = exact_lowest_bit(value).or_else(|| Some(short_binary(value, BINARY_ZEROS)?.unit))?;
        let (depth, end) = ((opposite - value.log2()) / share, (opposite - unit) / share);
        let last_bits = SURE_DUST_DEPTH..=bits + (1.0 + CANCELLED_BITS) / share;
        let gap = share * (SUBTRACTED_DUST_GAP - (depth - DUST_DEPTH).min(DUST_CREDIT));
        (depth >= DUST_DEPTH && last_bits.contains(&end)).then_some(gap)
    }

    /// `None` unless the term looks computed, and lies far below the numbers that it was computed from.
    fn suspicion(&self, term: &Summand) -> Option<Cause> {
        let value = Some(term.value).filter(|value| value.digits > 0 && !value.is_zero())?;
        let (size, source) = (value.log2(), term.opposite.map_or(self.largest, |own| own.max(self.largest)));
        let is_monic_lead = || {
            size == 0.0 && term.power.is_some() && self.terms.iter().all(|other| other.power <= term.power)
        };
        if size == self.largest || is_monic_lead() {
            return None;
        }
        if let Some(gap) = term.opposite.and_then(|opposite| self.gap_of_last_bits(value, opposite)) {
            return Some(Cause::Subtraction { gap });
        }
        if size > source - DUST_DEPTH + DUST_CREDIT {
            return None;
        }
        // A subtraction leaves a long numeral far more zeros than a short one can show.
        let least_zeros = if value.digits >= guess::LONG_DIGITS { BINARY_ZEROS } else { DUST_ZEROS };
        let is_long = value.digits >= guess::FEWEST_DIGITS;
        let zeros =
            short_binary(value, least_zeros).map(|binary| binary.zeros - self.format().padding - DUST_ZEROS);
        let credit = zeros.filter(|&zeros| is_long && zeros >= 0.0).map(|zeros| zeros.min(DUST_CREDIT));
        let is_inexact = self.presumed != Presumed::Exact;
        let looks_computed =
            guess::is_printed_double(value) || size < 0.0 && (is_inexact || credit.is_some());
        let ceiling = match credit {
            Some(credit) if is_inexact => source - DUST_DEPTH + credit,
            None if is_inexact && is_long => self.largest - DUST_DEPTH,
            _ => self.largest - SURE_DUST_DEPTH,
        };
        let is_fraction = || {
            credit.is_none() && size > SMALLEST_FRACTION.log2() && guess::simpler_fraction(value, 1).is_some()
        };
        (looks_computed && self.size_in_doubles(term) <= ceiling && !is_fraction()).then_some(
            credit.map_or(Cause::Unknown, |credit| Cause::Subtraction { gap: SUBTRACTED_DUST_GAP - credit }),
        )
    }
}

/// The size that `real` terms predict for another: their Newton polygon in one variable, and else their smallest.
///
/// A lone term sets no scale for the variable: `1.5e-18*s^2 + 1` is a circuit. A numerator then takes the scale of
/// its denominator. Otherwise only the digits can tell, and where they do not there is no prediction.
fn prediction<'a>(
    real: Vec<&'a Summand>,
    presumed: Presumed,
) -> impl Fn(&Summand, Cause) -> Option<f64> + 'a {
    let least = real.iter().map(|term| term.value.log2()).fold(f64::MAX, f64::min);
    let mut points: Vec<(u64, f64)> =
        real.iter().filter_map(|term| Some((term.power?, term.value.log2()))).collect();
    points.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    points.dedup_by_key(|point| point.0);
    let polygon = (!points.is_empty()).then(|| NewtonPolygon::new(points));
    move |term, cause| match real[..] {
        [lone] if presumed != Presumed::Entries => match lone.opposite.zip(term.opposite) {
            Some((from, to)) if cause != Cause::Unknown || term.value.digits >= guess::FEWEST_DIGITS => {
                Some(least + to - from)
            }
            _ => (cause != Cause::Unknown
                || term.value.digits >= guess::LONG_DIGITS && term.power <= lone.power)
                .then_some(least),
        },
        _ => {
            Some(polygon.as_ref().zip(term.power).map_or(least, |(polygon, power)| polygon.height_at(power)))
        }
    }
}

/// Whether some approximation is a factor of the polynomial as `typed`, and of nothing like the `cleaned` one.
/// The terms that were taken for dust are then real.
pub(crate) fn is_confirmed(
    typed: &Poly<WideFloat>,
    cleaned: &Poly<WideFloat>,
    approximations: &[Approximation],
    budget: &Budget,
) -> Result<bool, Stopped> {
    for given in approximations {
        let own = given.to_floats();
        let misfit = |poly: &Poly<WideFloat>| closeness::misfit(poly, &own, budget);
        if closeness::is_unrelated(misfit(cleaned)?) && closeness::is_near(misfit(typed)?) {
            return Ok(true);
        }
    }
    Ok(false)
}
