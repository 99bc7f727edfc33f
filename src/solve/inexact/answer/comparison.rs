//! The exact distance between a polynomial and a multiple of a product.

use crate::budget::Budget;
use crate::error::Result;
use crate::note::{NoteKind, Notes};
use crate::number::{Fraction, Int, Literal};
use crate::numeric::closeness;
use crate::poly::{Monomial, Poly, Polynomial};

/// The inner products of the two primitive parts, which give the error for any constant.
pub(crate) struct Comparison {
    /// With p the polynomial and g the product: `<p, p>`, `<p, g>` and `<g, g>`.
    own: Int,
    mixed: Int,
    other: Int,
    /// The constant for which the error is that of `p - g`.
    unit: Fraction,
    /// The constant that keeps the leading term as it was, if the product has that term.
    lead: Option<Fraction>,
    /// The decimal logarithm of each term that the product lacks.
    dropped: Vec<f64>,
}

impl Comparison {
    /// Constants are those of the monic product of `powers`. `written` is `typed` with its digits.
    pub(crate) fn new<'p>(
        typed: &Polynomial,
        written: &Poly<Literal>,
        powers: impl Iterator<Item = (&'p Poly, u32)>,
        budget: &Budget,
    ) -> Result<Self> {
        let product = Poly::product(typed.primitive.layout, powers, budget)?;
        let layout = product.layout.wider(typed.primitive.layout);
        let (given, product) = (typed.primitive.in_layout(layout), product.in_layout(layout));
        let inner = |a: &Poly, b: &Poly| {
            let products = a.terms.iter().filter_map(|(term, value)| Some(value * b.coefficient(term)?));
            products.fold(Int::ZERO, |sum, each| sum + &each)
        };
        let [own, mixed, other] = [inner(&given, &given), inner(&given, &product), inner(&product, &product)];
        let unit = &Fraction::from(&typed.content) * &product.leading_coefficient().clone().into();
        let is_dropped = |(term, value): &&(Monomial, Literal)| {
            !value.is_zero() && product.coefficient(&layout.pack(written.layout.powers(term))).is_none()
        };
        let dropped = written.terms.iter().filter(is_dropped).map(|term| term.1.log10()).collect();
        let lead = (given.lead() == product.lead())
            .then(|| &Fraction::from(&typed.content) * &given.leading_coefficient().clone().into());
        Ok(Self { own, mixed, other, unit, lead, dropped })
    }

    /// With constants counted in units of `scale`, which is not zero.
    pub(crate) fn over(self, scale: &Fraction) -> Self {
        let over = |value: &Fraction| value * &scale.reciprocal();
        Self { unit: over(&self.unit), lead: self.lead.as_ref().map(over), ..self }
    }

    /// The constant with the least error.
    pub(crate) fn best(&self) -> Fraction {
        &self.unit * &Fraction::new(self.mixed.clone(), self.other.clone())
    }

    fn squared_error(&self, constant: &Fraction) -> Fraction {
        let (a, b) =
            (&constant.numerator * &self.unit.denominator, &constant.denominator * &self.unit.numerator);
        let norm = &self.own * &b * &b;
        Fraction::new(&self.other * &a * &a - &(&self.mixed * &a * &b).shifted(1) + &norm, norm)
    }

    /// The relative error in the 2-norm. It is 0 only for an exact product, and never by underflow.
    pub(crate) fn error(&self, constant: &Fraction) -> f64 {
        let square = self.squared_error(constant);
        if square.is_zero() { 0.0 } else { square.to_float().sqrt().magnitude().max(f64::MIN_POSITIVE) }
    }

    pub(crate) fn least_error(&self) -> f64 {
        self.error(&self.best())
    }

    pub(crate) fn is_equal_at(&self, constant: &Fraction) -> bool {
        self.squared_error(constant).is_zero()
    }

    /// See [`hidden_changes`].
    pub(crate) fn notes(&self, constant: &Fraction) -> Notes {
        let moved = |lead: &Fraction| ((constant - lead).to_float() / lead.to_float()).magnitude();
        hidden_changes(self.lead.as_ref().map(moved), &self.dropped)
    }
}

/// Notes on what a small error in the norm may hide: the relative change of the leading coefficient, if the
/// product has that term, and the terms that it lacks, given as decimal logarithms.
pub(crate) fn hidden_changes(lead_change: Option<f64>, dropped: &[f64]) -> Notes {
    let mut notes = Notes::default();
    if !lead_change.is_none_or(closeness::is_near) {
        let note = "a leading coefficient changed by over an eighth, which the norm hardly sees; \
                    the large roots are not to be trusted";
        notes.add(NoteKind::Corrected, note);
    }
    if let Some(largest) = dropped.iter().copied().reduce(f64::max) {
        let terms = if dropped.len() == 1 { "1 term".into() } else { format!("{} terms", dropped.len()) };
        let power = (largest + 1e-9).floor() + 1.0;
        notes.add(NoteKind::Guessed, format!("took {terms} below 1e{power} for noise in place of zero"));
    }
    notes
}
