//! The core of a polynomial: what is left to factor without its dust and its monomial factor.

use crate::budget::{Budget, Stopped};
use crate::number::{DoubleDouble, Int, Literal};
use crate::numeric::closeness;
use crate::numeric::structure::RealPoly;
use crate::poly::{Coefficient, Layout, Monomial, Poly};

/// The polynomial is `monomial * core`, made homogeneous again if it was, plus what was `dropped`.
#[derive(Clone)]
pub(super) struct CoreReading {
    /// No term is zero.
    pub(super) core: Poly<Literal>,
    pub(super) monomial: Monomial,
    /// The variable that was set to 1 in a homogeneous polynomial.
    hidden: Option<usize>,
    /// The coefficients that were taken for noise in place of zero.
    pub(super) dropped: Vec<Literal>,
    /// Whether it had several variables before one was hidden.
    pub(super) is_multivariate: bool,
}

impl CoreReading {
    pub(super) fn without_dust(written: &Poly<Literal>) -> Self {
        let nonzero = without_zeros(written);
        Self::new(&nonzero, &closeness::dust_below_outline(&nonzero))
    }

    pub(super) fn verbatim(written: &Poly<Literal>) -> Self {
        Self::new(&without_zeros(written), &[])
    }

    /// Without as many of the smallest terms as fit in `tolerance`.
    pub(super) fn trimmed(written: &Poly<Literal>, tolerance: f64) -> Self {
        let nonzero = without_zeros(written);
        let floats = nonzero.map(|value| value.value().to_float());
        let norm = floats.norm();
        let mut sizes: Vec<_> =
            floats.coefficients().map(|value| (*value / norm).magnitude()).enumerate().collect();
        sizes.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (mut is_dropped, mut total) = (vec![false; sizes.len()], 0.0f64);
        for &(index, size) in &sizes[..sizes.len() - 1] {
            total = total.hypot(size);
            is_dropped[index] = total <= tolerance;
        }
        Self::new(&nonzero, &is_dropped)
    }

    fn new(nonzero: &Poly<Literal>, is_dropped: &[bool]) -> Self {
        let (layout, mut verdicts) = (nonzero.layout, is_dropped.iter());
        let kept = nonzero.filtered(|_, _| verdicts.next() != Some(&true));
        let dropped =
            nonzero.coefficients().zip(is_dropped).filter(|each| *each.1).map(|each| each.0.clone());
        let monomial = kept.common_monomial();
        let mut core = kept.over(&monomial);
        let variables = core.variables();
        let is_homogeneous = core.monomials().all(|term| layout.degree(term) == core.degree());
        let hidden = variables.last().copied().filter(|_| is_homogeneous);
        if let Some(hidden) = hidden {
            let without =
                |term: &Monomial| layout.pack(layout.powers(term).filter(|power| power.0 != hidden));
            core = Poly::collect(
                layout,
                core.terms.into_iter().map(|(term, value)| (without(&term), value)).collect(),
            );
        }
        Self { core, monomial, hidden, dropped: dropped.collect(), is_multivariate: variables.len() > 1 }
    }

    pub(super) fn layout(&self) -> Layout {
        self.core.layout
    }

    /// Whether both have the same monomial factor, hidden variable and degree.
    pub(super) fn has_shape_of(&self, other: &Self) -> bool {
        (&self.monomial, self.hidden, self.core.degree())
            == (&other.monomial, other.hidden, other.core.degree())
    }

    /// Whether every coefficient is plainly whole or a fraction: `3`, `1/3`, `3.` or `3.0`, but not `3e5`.
    pub(super) fn is_plainly_exact(&self) -> bool {
        let is_plain = |value: &Literal| {
            value.precision().is_none_or(|each| each.place <= 0 && value.integer().is_some())
        };
        self.core.coefficients().all(is_plain)
    }

    /// Whether the core is plainly exact, and too small to have been rounded to doubles.
    pub(super) fn is_noiseless(&self) -> bool {
        self.is_plainly_exact() && self.is_within_doubles()
    }

    /// The binary logarithm of the largest coefficient.
    fn top(&self) -> f64 {
        self.core.coefficients().map(Literal::log2).fold(f64::MIN, f64::max)
    }

    /// Whether its first and last terms, and so its whole Newton polygon, are within 2^12 of the largest.
    pub(super) fn is_flat(&self) -> bool {
        const BITS: f64 = 12.0;
        let top = self.top();
        [0, self.core.len() - 1].iter().all(|&end| self.core.terms[end].1.log2() + BITS >= top)
    }

    /// How many coefficients are decimals of three digits or more. Shorter decimals are usually meant exactly.
    pub(super) fn long_decimals(&self) -> usize {
        self.core.coefficients().filter(|value| value.digits > 2).count()
    }

    /// Whether no coefficient underflows once the largest is scaled to 1.
    pub(super) fn is_in_range(&self) -> bool {
        self.floats().0.coefficients().all(|value| value.high.is_normal())
    }

    /// Whether each decimal is below 2^53, so that a whole one has lost nothing in a double.
    fn is_within_doubles(&self) -> bool {
        self.core.coefficients().all(|value| value.digits == 0 || value.log2() < f64::MANTISSA_DIGITS.into())
    }

    /// The core, with its largest coefficient near 1, and the power of two that made it so.
    pub(super) fn floats(&self) -> (RealPoly, i64) {
        let top = self.top() as i64;
        (self.core.map(|value| DoubleDouble::from_fraction(&value.value(), -top)), -top)
    }

    /// The core exactly as it was typed, up to a constant.
    pub(super) fn primitive(&self, budget: &Budget) -> Result<Poly, Stopped> {
        let cleared = self.core.clone().clear_denominators(&budget.renewed());
        budget.poll()?;
        Ok(cleared.map_err(|_| Stopped::Limit)?.0.primitive())
    }

    /// With no variable hidden, as two polynomials need if they are to be compared.
    pub(super) fn unhidden(self) -> Self {
        Self { core: self.restored(self.core.clone()), hidden: None, ..self }
    }

    /// A factor of the polynomial, from the factor of the core.
    pub(super) fn restored<C: Coefficient>(&self, factor: Poly<C>) -> Poly<C> {
        let Some(hidden) = self.hidden else { return factor };
        let (layout, degree) = (factor.layout, factor.degree());
        let restore =
            |term: &Monomial| term.times(&layout.pack([(hidden, (degree - layout.degree(term)) as u32)]));
        Poly::collect(layout, factor.terms.into_iter().map(|(term, value)| (restore(&term), value)).collect())
    }

    /// The variables that divide the polynomial, and the hidden one if the factors fall short by `missing` degrees.
    pub(super) fn plain_factors(&self, missing: u64) -> Vec<(Poly<Int>, u32)> {
        let layout = self.layout();
        let monomial = self.monomial.times(&layout.pack(self.hidden.map(|hidden| (hidden, missing as u32))));
        layout.powers(&monomial).map(|(variable, power)| (Poly::variable(layout, variable), power)).collect()
    }
}

pub(super) fn without_zeros(written: &Poly<Literal>) -> Poly<Literal> {
    written.filtered(|_, value| !value.is_zero())
}
