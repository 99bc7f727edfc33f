//! The one model of uncertainty: from the numerals of a polynomial or a quotient to values with standard errors.
//!
//! | A coefficient that is | Is known to |
//! |---|---|
//! | a decimal | the digits or the places of the longest ones, since programs drop final zeros |
//! | computed from decimals in the text | what the arithmetic makes of those |
//! | a short binary number | its lowest bit, unless all are exact products of binary fractions |
//! | left by subtracting terms as large as the other side's | the roundings of those |
//!
//! Digits that the user states replace all of these. Sizes and errors are binary logarithms.

use std::f64::consts::LOG2_10;

pub(crate) use super::binary::DOUBLE;
use super::binary::{
    SINGLE, Singles, WIDENING, are_exact_products, as_single, exact_lowest_bit, short_binary,
};
use super::dust::{Presumed, Summand, dust};
use super::printing::{Printing, ROUNDING};
use crate::number::continued::guess::{LONG_DIGITS, PRINTED_DOUBLE};
use crate::number::{Fraction, Literal};
use crate::poly::{Coefficient, FieldPoly, Layout, Monomial, NewtonPolygon, Poly};
use crate::priors::{BINARY_ZEROS, DISPLAYED_DIGITS, MONIC_BITS, SINGLE_ZEROS, THRESHOLD, WHOLE_DIGITS};

/// A coefficient that is not zero.
#[derive(Clone, Debug)]
pub(crate) struct Uncertain {
    /// The real and the imaginary part.
    pub(crate) parts: [Literal; 2],
    pub(crate) size: f64,
    /// The standard error of each part.
    pub(crate) error: f64,
    /// The same if each decimal was rounded to its own length.
    pub(crate) own_error: f64,
    /// Whether `error` is that of the arithmetic itself, and not of printing its result.
    pub(crate) is_arithmetic: bool,
}

impl Coefficient for Uncertain {
    fn vanishes(&self) -> bool {
        false
    }

    fn absorb(&mut self, _: &Self) {
        unreachable!("terms are only moved to other monomials, which are distinct")
    }
}

/// How the numbers of a polynomial were written, which tells whether they may have been rounded.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Writing {
    /// Whole numbers and fractions: `3`, `1/3`, `3.` or `3.0`, but not `3e5` or one too large for a double.
    Exactly,
    /// Decimals that are shorter than any program prints.
    ByHand,
    Rounded,
}

/// A polynomial with its uncertainty.
#[derive(Clone, Debug)]
pub(crate) struct UncertainPoly {
    pub(crate) terms: Poly<Uncertain>,
    pub(crate) writing: Writing,
    /// The significant digits that it was printed with.
    pub(crate) digits: u32,
    /// The relative error of one operation in the arithmetic behind it.
    pub(crate) precision: f64,
    /// The size of the largest number that was taken for dust.
    pub(crate) dust: Option<f64>,
}

/// Measures a polynomial, or the two sides of a quotient, over Q or Q(i).
/// With `cleans` and no `stated` digits, dust is dropped and numerals that a double lengthened are restored.
pub(crate) fn measure(sides: &[FieldPoly<Literal>], stated: Option<u32>, cleans: bool) -> Vec<UncertainPoly> {
    measure_numerals(sides.iter().map(Numerals::new).collect(), stated, cleans)
}

/// Numbers that are no coefficients, such as roots or the entries of a matrix.
pub(crate) struct UncertainList {
    /// The real and the imaginary part of each, without their dust.
    pub(crate) values: Vec<[Literal; 2]>,
    /// The standard error of each. Unlike the other errors here, these are not logarithms.
    pub(crate) errors: Vec<f64>,
    pub(crate) writing: Writing,
    pub(crate) digits: u32,
    pub(crate) precision: f64,
}

pub(crate) fn measure_list(numbers: &[[Literal; 2]], stated: Option<u32>) -> UncertainList {
    let layout = Layout::new(1, numbers.len() as u64);
    let places = || (0..numbers.len() as u32).map(|at| layout.pack([(0, at)]));
    let terms = places().zip(numbers.iter().map(padded)).filter(|term| !term.1.iter().all(Literal::is_zero));
    let terms = Poly { layout, terms: terms.rev().collect() };
    let UncertainPoly { terms, mut writing, mut digits, precision, dust } =
        measure_numerals(vec![Numerals { terms, dust: Vec::new(), is_list: true }], stated, true).remove(0);
    // Dust shows that whole numbers beside it were computed too.
    let longest = numbers.iter().flatten().map(|part| part.digits).fold(WHOLE_DIGITS, u32::max);
    if dust.is_some() && writing != Writing::Rounded {
        (writing, digits) = (Writing::Rounded, longest);
    }
    // A whole number is exact, unless luck may have ended a rounded one in zeros that `%g` drops.
    let is_exact = |part: &Literal| part.digits == 0 && part.log10() - THRESHOLD.log10() < digits.into();
    let measured = |(place, typed): (Monomial, &[Literal; 2])| match terms.coefficient(&place) {
        Some(own) if typed.iter().all(is_exact) => (own.parts.clone(), own.size + precision),
        Some(own) => (own.parts.clone(), own.error),
        // Dust is all error, and a padded zero such as `0.0000` was rounded.
        None => {
            let zeros = typed.iter().filter(|part| part.is_zero() && part.digits > 0 && part.exponent < -1);
            let rounding = zeros.map(|part| f64::from(part.exponent) * LOG2_10 + ROUNDING);
            (Default::default(), rounding.fold(size_of(typed), f64::max))
        }
    };
    let (values, bits): (_, Vec<f64>) = places().zip(numbers).map(measured).unzip();
    UncertainList { values, errors: bits.into_iter().map(f64::exp2).collect(), writing, digits, precision }
}

/// NumPy prints `2.+0.00000001j`, so a short part has the places of the other, if those are too many for a person.
fn padded(parts: &[Literal; 2]) -> [Literal; 2] {
    let is_short = |part: &Literal| (1..DISPLAYED_DIGITS).contains(&part.digits) && !part.is_computed();
    let place = parts[0].exponent.min(parts[1].exponent);
    parts.each_ref().map(|part| {
        let digits = part.digits.saturating_add(part.exponent.abs_diff(place));
        match parts.iter().all(is_short)
            && !part.is_zero()
            && (WHOLE_DIGITS..*PRINTED_DOUBLE.start()).contains(&digits)
        {
            true => Literal::rounded(&part.value(), digits),
            false => part.clone(),
        }
    })
}

fn measure_numerals(mut sides: Vec<Numerals>, stated: Option<u32>, cleans: bool) -> Vec<UncertainPoly> {
    let all = || sides.iter().flat_map(Numerals::all);
    let singles = stated.is_none().then(|| Singles::of(all())).flatten();
    let presumed = if singles.is_some() { Presumed::Singles } else { Presumed::Inexact };
    // A numerator may be a difference of polynomials as large as the denominator, which therefore comes first.
    let mut below = None;
    for (index, side) in sides.iter_mut().enumerate().rev().filter(|_| stated.is_none()) {
        if cleans {
            side.drop_dust(below.as_ref(), presumed);
        }
        below = if index == 1 { side.newton_polygon() } else { below };
    }
    if cleans && stated.is_none() {
        shorten(&mut sides);
    }
    let opposite = |side: usize| below.as_ref().filter(|_| side == 0);
    // The sides of a quotient were printed together, and so in one format.
    let inexact = sides.iter().filter(|side| !side.is_exact());
    let printed = inexact.flat_map(|side| side.all().chain(side.dust.iter().map(|term| &term.1)));
    let format = stated.map_or_else(|| Printing::of(printed, sides[0].is_list), Printing::stated);
    sides.iter().enumerate().map(|(index, side)| side.measured(&format, singles, opposite(index))).collect()
}

/// If every decimal is a shorter one that went through a double, as `0.10000000000000001` is, puts those back.
fn shorten(sides: &mut [Numerals]) {
    let sure = *PRINTED_DOUBLE.start();
    let short = |value: &Literal| {
        let short = Literal::rounded(&value.value(), sure).without_final_zeros();
        let is_same_double =
            || value.to_string().parse::<f64>().is_ok_and(|own| short.to_string().parse() == Ok(own));
        (short.digits < sure - 1 && is_same_double()).then_some(short)
    };
    let is_long = |value: &Literal| value.digits > sure && PRINTED_DOUBLE.contains(&value.digits);
    let decimals = || sides.iter().flat_map(Numerals::all).filter(|value| value.digits > 0);
    let is_changed =
        |value: &Literal| is_long(value) && short(value).is_some_and(|short| short.value() != value.value());
    if sides.iter().all(|side| side.dust.is_empty())
        && decimals().all(|value| short(value).is_some())
        && decimals().any(is_changed)
    {
        let parts = sides.iter_mut().flat_map(|side| &mut side.terms.terms).flat_map(|term| &mut term.1);
        parts
            .filter(|part| is_long(part))
            .for_each(|part| *part = short(part).unwrap_or_else(|| part.clone()));
    }
}

/// The two parts of each coefficient that is not zero, and the dust that was taken out of them.
struct Numerals {
    terms: Poly<[Literal; 2]>,
    dust: Vec<(Monomial, Literal)>,
    /// Whether the monomials only number them, so that neighbours say nothing of each other.
    is_list: bool,
}

fn size_of(parts: &[Literal; 2]) -> f64 {
    parts.iter().filter(|part| !part.is_zero()).map(Literal::log2).fold(f64::MIN, f64::max)
}

impl Numerals {
    fn new(poly: &FieldPoly<Literal>) -> Self {
        let terms = poly
            .support()
            .terms
            .into_iter()
            .map(|(monomial, ())| (monomial.clone(), poly.number_at(&monomial)));
        let terms = terms.filter(|term| !term.1.iter().all(Literal::is_zero)).collect();
        Self { terms: Poly { layout: poly.layout(), terms }, dust: Vec::new(), is_list: false }
    }

    fn is_univariate(&self) -> bool {
        !self.is_list && self.terms.variables().len() == 1
    }

    fn all(&self) -> impl Iterator<Item = &Literal> + Clone {
        self.terms.coefficients().flatten().filter(|part| !part.is_zero())
    }

    /// `None` unless there is one variable.
    fn newton_polygon(&self) -> Option<NewtonPolygon> {
        let point = |(monomial, parts): &(Monomial, _)| (self.terms.layout.degree(monomial), size_of(parts));
        self.is_univariate().then(|| NewtonPolygon::new(self.terms.terms.iter().rev().map(point)))
    }

    fn drop_dust(&mut self, opposite: Option<&NewtonPolygon>, presumed: Presumed) {
        let (layout, is_univariate) = (self.terms.layout, self.is_univariate());
        let summands = self.terms.terms.iter().flat_map(|(monomial, parts)| {
            let power = is_univariate.then(|| layout.degree(monomial));
            let opposite = opposite.zip(power).map(|(polygon, power)| polygon.height_at(power));
            parts.each_ref().map(|value| Summand { value, power, opposite })
        });
        let marks = dust(&summands.collect::<Vec<_>>(), presumed);
        for ((monomial, parts), marks) in self.terms.terms.iter_mut().zip(marks.chunks(2)) {
            let marked = parts.iter_mut().zip(marks).filter(|(_, is_dust)| **is_dust);
            self.dust.extend(marked.map(|(part, _)| (monomial.clone(), std::mem::take(part))));
        }
        self.terms.terms.retain(|term| !term.1.iter().all(Literal::is_zero));
    }

    fn is_exact(&self) -> bool {
        self.all().all(|value| {
            value.precision().is_none_or(|own| {
                own.place <= 0 && value.integer().is_some() && value.log2() < f64::MANTISSA_DIGITS.into()
            })
        })
    }

    fn is_exact_product(&self) -> bool {
        let (degree, is_univariate) =
            (if self.is_list { 1 } else { self.terms.degree() }, self.is_univariate());
        are_exact_products(self.terms.terms.iter().flat_map(|(monomial, parts)| {
            let roots = degree - if is_univariate { self.terms.layout.degree(monomial) } else { 0 };
            parts.iter().filter(|part| !part.is_zero()).map(move |part| (roots, part))
        }))
    }

    /// The error relative to `opposite`, if the terms were left by cancellation between numbers of that size.
    /// Each long numeral then ends at the lowest bit of such a number, and the dust shows how large the errors are.
    fn error_of_subtraction(&self, opposite: &NewtonPolygon, are_singles: bool) -> Option<f64> {
        let (precision, fewest) =
            if are_singles { (SINGLE, DISPLAYED_DIGITS) } else { (DOUBLE, LONG_DIGITS) };
        let lowest_bit = |part: &Literal| match are_singles {
            true => exact_lowest_bit(&Literal::from_float(as_single(part)?.into())),
            false => Some(short_binary(part, 0.0)?.unit),
        };
        let height = |monomial: &Monomial| opposite.height_at(self.terms.layout.degree(monomial));
        let kept = self
            .terms
            .terms
            .iter()
            .flat_map(|(monomial, parts)| parts.iter().map(move |part| (monomial, part)));
        let long = kept.filter(|(_, part)| part.digits >= fewest && part.integer().is_none());
        let mut numerals = long.chain(self.dust.iter().map(|(monomial, part)| (monomial, part))).peekable();
        numerals.peek()?;
        let is_left = numerals.all(|(monomial, part)| {
            lowest_bit(part).is_some_and(|unit| unit >= height(monomial) + precision - 1.0)
        });
        let shown = self.dust.iter().map(|(monomial, part)| part.log2() - height(monomial));
        is_left.then(|| shown.fold(precision, f64::max))
    }

    fn measured(
        &self,
        format: &Printing,
        singles: Option<Singles>,
        opposite: Option<&NewtonPolygon>,
    ) -> UncertainPoly {
        // `%g` prints a rounded 5629.3 as a whole number.
        let may_be_rounded = |value: &Literal| {
            value.digits > 0 || value.integer().is_some() && value.log10() + 1.0 >= format.digits.into()
        };
        let is_exact = self.is_exact() && !(format.is_stated && self.all().any(may_be_rounded));
        // Final zero bits say nothing of the error if the digits are stated, or if they come from exact products.
        let ignores_bits = format.is_stated || !is_exact && self.is_exact_product();
        let singles = singles.filter(|_| !ignores_bits && !is_exact);
        let (are_singles, are_widened) = (singles.is_some(), singles == Some(Singles::Widened));
        let zeros = if are_widened { WIDENING + SINGLE_ZEROS } else { BINARY_ZEROS };
        let is_long = |part: &&Literal| part.digits >= LONG_DIGITS && !ignores_bits;
        let lowest_bit = |part: &Literal| Some(short_binary(Some(part).filter(is_long)?, zeros)?.unit);
        // Among long numerals with all their bits, one that is short in binary is an exact fraction.
        let is_binary = are_widened
            || 2 * self.all().filter_map(lowest_bit).count() >= self.all().filter(is_long).count();
        let subtraction =
            opposite.and_then(|polygon| Some((polygon, self.error_of_subtraction(polygon, are_singles)?)));
        let uncertain = |(monomial, parts): &(Monomial, [Literal; 2])| {
            let (size, written) = (size_of(parts), || parts.iter().filter(|part| !part.is_zero()));
            let largest = |errors: &mut dyn Iterator<Item = f64>| errors.fold(f64::MIN, f64::max);
            // Whole numbers have no noise but that of the doubles that they may have been.
            let printed =
                if is_exact { size + DOUBLE } else { largest(&mut written().map(|part| format.error(part))) };
            let lowest_bits = written().filter_map(lowest_bit).filter(|_| is_binary);
            let of_other_side = subtraction
                .map(|(polygon, relative)| polygon.height_at(self.terms.layout.degree(monomial)) + relative);
            let of_format = are_singles.then_some(size + SINGLE);
            let arithmetic = largest(&mut lowest_bits.chain(of_other_side).chain(of_format));
            let error = if is_exact { printed } else { printed.max(arithmetic) };
            let is_monic = !self.is_list
                && monomial == self.terms.lead()
                && parts[1].is_zero()
                && parts[0].value().abs() == Fraction::ONE;
            let own_error = largest(&mut written().filter_map(|part| format.own_error(part))).max(error);
            let is_arithmetic = error > printed;
            let [error, own_error] = [error, own_error].map(|error| {
                if is_monic { (error - MONIC_BITS).max(printed.min(size + DOUBLE)) } else { error }
            });
            (monomial.clone(), Uncertain { parts: parts.clone(), size, error, own_error, is_arithmetic })
        };
        let writing = match format.digits {
            _ if is_exact => Writing::Exactly,
            ..DISPLAYED_DIGITS if !format.is_stated => Writing::ByHand,
            _ => Writing::Rounded,
        };
        UncertainPoly {
            terms: Poly {
                layout: self.terms.layout,
                terms: self.terms.terms.iter().map(uncertain).collect(),
            },
            writing,
            digits: format.digits,
            precision: match format.digits {
                _ if are_singles => SINGLE,
                digits if digits > *PRINTED_DOUBLE.end() => -f64::from(digits) * LOG2_10,
                _ => DOUBLE,
            },
            dust: self.dust.iter().map(|term| term.1.log2()).reduce(f64::max),
        }
    }
}
