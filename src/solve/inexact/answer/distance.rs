//! The exact distance between a polynomial and a multiple of a product.

use crate::budget::Budget;
use crate::error::Result;
use crate::note::{NoteKind, Notes};
use crate::number::{ComplexFraction, Fraction};
use crate::numeric::closeness;
use crate::poly::{FieldPoly, Poly, Polynomial};
use crate::solve::inexact::outcome::NearFactor;

/// The inner products of the two integer polynomials, which give the error for any constant.
pub(in crate::solve::inexact) struct Distance {
    /// With p the polynomial and g the product: `<p, p>`, `<g, p>` and `<g, g>`.
    own: Fraction,
    mixed: ComplexFraction,
    other: Fraction,
    /// The constant for which the error is that of `p - g`.
    unit: ComplexFraction,
    /// The leading coefficient of p divided by that of g, if g has that term.
    lead: Option<ComplexFraction>,
    /// The decimal logarithm of each term that the product lacks.
    dropped: Vec<f64>,
}

impl Distance {
    /// Constants are those of the product of the monic `factors`.
    pub(in crate::solve::inexact) fn new(
        typed: &Polynomial,
        factors: &[&NearFactor],
        budget: &Budget,
    ) -> Result<Self> {
        let (given, content) = (typed.parts(), Fraction::from(&typed.content));
        let parts: Vec<_> = factors.iter().map(|factor| factor.value().parts()).collect();
        let powers = parts.iter().zip(factors).map(|(part, factor)| (part, factor.multiplicity));
        let product = match parts.iter().all(FieldPoly::is_rational) {
            true => Poly::product(given.layout(), powers.map(|(part, power)| (part.real(), power)), budget)?
                .into_owned()
                .into(),
            false => FieldPoly::product(given.layout(), &powers.collect::<Vec<_>>(), budget)?,
        };
        let layout = product.layout().wider(given.layout());
        let (given, product) = (given.into_layout(layout), product.into_layout(layout));
        let (top, present) =
            (Fraction::from(product.real().leading_coefficient().clone()), product.support());
        let floats = given.to_floats();
        let lacking = floats.terms.iter().filter(|term| present.coefficient(&term.0).is_none());
        let lead = given.number_at(given.lead()).map(Fraction::from);
        Ok(Self {
            own: given.squared_norm().into(),
            mixed: ComplexFraction(product.inner(&given).map(Fraction::from)),
            other: product.squared_norm().into(),
            unit: ComplexFraction([&content * &top, Fraction::ZERO]),
            lead: (given.lead() == product.lead()).then(|| ComplexFraction(lead).scaled(&top.reciprocal())),
            dropped: lacking.map(|term| (term.1 * content.to_float()).log10()).collect(),
        })
    }

    /// With constants counted in units of `scale`, which is not zero.
    pub(in crate::solve::inexact) fn over(self, scale: &ComplexFraction) -> Self {
        Self { unit: self.unit.over(scale), ..self }
    }

    /// The constant with the least error.
    pub(in crate::solve::inexact) fn best(&self) -> ComplexFraction {
        self.mixed.scaled(&self.other.reciprocal()).times(&self.unit)
    }

    /// The relative error in the 2-norm. It is 0 only for an exact product, and never by underflow.
    pub(in crate::solve::inexact) fn error(&self, constant: &ComplexFraction) -> f64 {
        // By Pythagoras, the miss of the constant adds to the least error at a right angle.
        let miss = constant.over(&self.unit).scaled(&self.other).minus(&self.mixed);
        self.relative(&miss.squared_modulus())
    }

    pub(in crate::solve::inexact) fn least_error(&self) -> f64 {
        self.relative(&Fraction::ZERO)
    }

    fn relative(&self, squared_miss: &Fraction) -> f64 {
        let norms = &self.own * &self.other;
        let least = &norms - &self.mixed.squared_modulus();
        let square = (least.to_float() + squared_miss.to_float()) / norms.to_float();
        if square.is_zero() { 0.0 } else { square.sqrt().magnitude().max(f64::MIN_POSITIVE) }
    }

    /// Notes on what a small error in the norm may hide: a leading coefficient that moved, and terms that are gone.
    pub(in crate::solve::inexact) fn notes(&self, constant: &ComplexFraction) -> Notes {
        let mut notes = Notes::default();
        let moved = |lead: &ComplexFraction| {
            (constant.over(&self.unit).minus(lead).to_float() / lead.to_float()).magnitude()
        };
        if !self.lead.as_ref().map(moved).is_none_or(closeness::is_near) {
            let note = "a leading coefficient changed by over an eighth, which the norm hardly sees; \
                        the large roots are not to be trusted";
            notes.add(NoteKind::Corrected, note);
        }
        if let Some(largest) = self.dropped.iter().copied().reduce(f64::max) {
            let terms = if self.dropped.len() == 1 {
                "1 term".into()
            } else {
                format!("{} terms", self.dropped.len())
            };
            let power = (largest + 1e-9).floor() + 1.0;
            notes.add(NoteKind::Guessed, format!("took {terms} below 1e{power} for zero, spoiled by noise"));
        }
        notes
    }
}
