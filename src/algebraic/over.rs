//! The choice of the field to factor over.

use super::field::NumberField;

/// The numbers that the coefficients of factors may be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Over {
    /// Q, or the [`NumberField`] of the problem: the one that its coefficients generate, with any that was named.
    #[default]
    Rationals,
    /// R. Factors have exact algebraic coefficients.
    Reals,
    /// C. Factors have exact algebraic coefficients.
    Complexes,
}

impl Over {
    /// `Q`, `R` or `C`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rationals => "Q",
            Self::Reals => "R",
            Self::Complexes => "C",
        }
    }

    /// The same, with `field` in place of Q.
    pub(crate) fn name_with(self, field: &NumberField) -> String {
        if self == Self::Rationals { field.to_string() } else { self.name().into() }
    }

    /// Whether factors that are irreducible over Q may split, in a problem over `field`.
    pub(crate) fn extends(self, field: &NumberField) -> bool {
        self != Self::Rationals || field.degree() > 1
    }
}
