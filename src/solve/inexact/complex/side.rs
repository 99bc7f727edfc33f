//! One polynomial with complex decimals: its noise, the exact one that its digits support, and its distance from a product.

use super::printed::{decimal_parts, in_decimals, shortest};
use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::note::Notes;
use crate::number::{Fraction, Int, Literal, WideFloat};
use crate::poly::{ComplexPoly, Layout, Poly, Polynomial, Variables};
use crate::problem::{Approximation, Problem};
use crate::solve::check::Backward;
use crate::solve::inexact::answer::{PRINTING_GROWTH, hidden_changes};
use crate::solve::inexact::cheap;
use crate::solve::inexact::luck::LogChance;
use crate::solve::inexact::noise::Noise;
use crate::solve::inexact::outcome::NearFactor;
use crate::solve::inexact::reading::CoreReading;
use crate::solve::options::InexactOptions;
use crate::solve::outcome::DOUBLE_DIGITS;

pub(super) struct Side {
    /// With the imaginary unit as one more variable.
    pub(super) written: Poly<Literal>,
    /// The polynomial as typed, with no approximations.
    pub(super) typed: Problem,
    /// At the scale that was written, in a layout that holds its square.
    pub(super) floats: Poly<WideFloat>,
    /// The standard error of its rounding, as a fraction of its norm.
    pub(super) noise: f64,
    /// As in [`InexactOptions`].
    keep_digits: bool,
}

/// A constant, and the comparison of the product with it.
pub(super) type Scaled = ([Literal; 2], Backward);

impl Side {
    /// `written` is not zero. `degree` is the highest among the polynomials that are compared.
    pub(super) fn new(
        variables: &Variables,
        written: Poly<Literal>,
        degree: u64,
        &InexactOptions { keep_digits, .. }: &InexactOptions,
        budget: &Budget,
    ) -> Result<Self> {
        let parts = written.clone().into_parts(variables.len());
        let typed = Problem::new(Polynomial::from_literals_within(
            variables.clone(),
            Poly::from_parts(parts),
            budget,
        )?)?;
        let content = Fraction::from(&typed.polynomial.content).to_float();
        let floats = typed
            .floats()
            .map(|&value| value * content)
            .into_layout(Layout::new(variables.len(), 2 * degree));
        let reading = CoreReading::without_dust(&written);
        let noise = if written.has_decimals() { Noise::shapes(&reading)[0].relative(&reading) } else { 0.0 };
        Ok(Self { written, typed, floats, noise: noise.max(f64::EPSILON), keep_digits })
    }

    pub(super) fn exact(&self) -> ComplexPoly {
        self.typed.parts().primitive()
    }

    /// The polynomial over Q(i) that the digits support, up to a real factor or, failing that, a complex one.
    /// The chance is `None` if no digit was rounded.
    pub(super) fn rounded(
        &self,
        budget: &Budget,
    ) -> std::result::Result<Option<(ComplexPoly, Option<LogChance>)>, Stopped> {
        let reading = CoreReading::without_dust(&self.written);
        if reading.core.is_constant() || reading.is_noiseless() {
            return Ok(Some((self.restored(&reading, reading.primitive(budget)?), None)));
        }
        let has_complex_lead = !self.floats.terms[0].1.imaginary().is_zero();
        for reading in [Some(reading), has_complex_lead.then(|| CoreReading::without_dust(&self.monic()))]
            .into_iter()
            .flatten()
        {
            if let Some((claim, _)) = cheap::claim(&reading, &Noise::shapes(&reading), budget)? {
                return Ok(Some((self.restored(&reading, claim.poly), Some(claim.chance))));
            }
        }
        Ok(None)
    }

    fn restored(&self, reading: &CoreReading, core: Poly) -> ComplexPoly {
        let whole = reading.restored(core).times_monomial(&reading.monomial);
        let is_real = whole.layout.variables() == self.typed.variables.len();
        if is_real { whole.into() } else { ComplexPoly::of_unit(&whole) }.primitive()
    }

    /// Divided by its leading coefficient, with the digits that this leaves.
    fn monic(&self) -> Poly<Literal> {
        let monic = self.floats.map(|&value| value / self.floats.terms[0].1);
        let mut parts = in_decimals(&monic, self.digits());
        parts[0].terms[0].1 = Int::ONE.into();
        Poly::join_unit(parts.each_ref())
    }

    /// The error that printing may leave, if a fit left `error`.
    pub(super) fn allowed(&self, error: f64, tolerance: Option<f64>) -> f64 {
        (2.0 * error.max(if self.keep_digits { f64::EPSILON } else { self.noise }))
            .min(tolerance.map_or(f64::INFINITY, |tolerance| error.midpoint(tolerance)))
    }

    /// The digits of its longest decimal, up to those of a double.
    pub(super) fn digits(&self) -> u32 {
        self.written
            .coefficients()
            .map(|value| value.digits)
            .max()
            .filter(|&digits| digits > 0)
            .unwrap_or(DOUBLE_DIGITS)
            .min(DOUBLE_DIGITS)
    }

    /// The digits with which to print a quotient of its coefficients.
    pub(super) fn printed_digits(&self) -> u32 {
        if self.keep_digits { DOUBLE_DIGITS } else { self.digits() }
    }

    /// The product of `factors` and `constants`, compared exactly with the polynomial as typed.
    pub(super) fn compare(
        &self,
        factors: &[&NearFactor],
        constants: &[&[Literal; 2]],
        budget: &Budget,
    ) -> Result<Backward> {
        let (mut problem, variables) = (self.typed.clone(), self.typed.variables.len());
        for factor in factors.iter().filter(|factor| factor.polynomial.degree() > 0) {
            let terms = factor
                .polynomial
                .fractions()
                .map(|(monomial, value)| (monomial.clone(), Literal::from_fraction(value, 0)));
            let literals = Poly { layout: factor.polynomial.primitive.layout, terms: terms.collect() };
            problem.add(Approximation::new(literals.into_parts(variables), 0, factor.multiplicity)?);
        }
        for &constant in constants {
            problem.add(Approximation::new(
                constant.clone().map(|part| Poly::constant(Layout::new(variables, 0), part)),
                0,
                1,
            )?);
            problem.states_constant = true;
        }
        Backward::new(&problem, budget)
    }

    /// Notes on what the norm hides of the difference from a product that was compared with a stated constant.
    pub(super) fn notes(&self, backward: &Backward) -> Notes {
        let constant = backward.stated.unwrap_or(backward.best).constant;
        let product = backward.product.in_layout(self.floats.layout);
        let (lead, typed) = &self.floats.terms[0];
        let lead_change =
            product.coefficient(lead).map(|&own| ((own * constant - *typed) / *typed).magnitude());
        let lacking =
            self.floats.terms.iter().filter(|(monomial, _)| product.coefficient(monomial).is_none());
        hidden_changes(lead_change, &lacking.map(|(_, value)| value.log10()).collect::<Vec<_>>())
    }

    /// The leading coefficient as it was typed, unless that adds to the error, and otherwise the best constant.
    pub(super) fn scale(&self, factors: &[&NearFactor], budget: &Budget) -> Result<Scaled> {
        let parts = self.written.clone().into_parts(self.typed.variables.len());
        let lead = parts.map(|part| {
            let value = part
                .in_layout(self.floats.layout)
                .coefficient(self.floats.lead())
                .cloned()
                .unwrap_or_default();
            value.integer().filter(|_| value.exponent <= 0).map_or(value, Literal::from)
        });
        let backward = self.compare(factors, &[&lead], budget)?;
        if backward.error() <= 2.0 * backward.best.error.hypot(self.noise) {
            return Ok((lead, backward));
        }
        let (scaled, _) = shortest(PRINTING_GROWTH * backward.best.error.hypot(self.noise), |digits| {
            let best = decimal_parts(backward.best.constant, digits).map(Literal::without_final_zeros);
            let compared = self.compare(factors, &[&best], budget)?;
            let error = compared.error();
            Ok(((best, compared), error))
        })?;
        Ok(scaled)
    }
}
