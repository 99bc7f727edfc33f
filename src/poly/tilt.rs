//! A change of coordinates that turns a line into the axis of one variable.

use super::{Layout, Monomial, Poly};
use crate::budget::{Budget, Stopped};
use crate::number::Int;

pub(crate) struct Tilt {
    pub(crate) main: usize,
    /// On the line, each other variable is an offset plus a slope times the main one.
    pub(crate) others: Vec<(usize, [i64; 2])>,
}

impl Tilt {
    /// For one variable or more. No offset or slope is zero, or beyond `reach`.
    pub(crate) fn random(variables: &[usize], seed: u64, reach: i64) -> Self {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut small = || rng.i64(1..=reach) * if rng.bool() { 1 } else { -1 };
        Self {
            main: variables[0],
            others: variables[1..].iter().map(|&other| (other, [small(), small()])).collect(),
        }
    }

    pub(crate) fn inverse(&self) -> Self {
        Self {
            others: self.others.iter().map(|&(other, line)| (other, line.map(|each| -each))).collect(),
            ..*self
        }
    }

    pub(crate) fn apply(&self, poly: &Poly, budget: &Budget) -> Result<Poly, Stopped> {
        let layout = poly.layout;
        self.others.iter().try_fold(poly.clone(), |poly, &(other, line)| {
            let offset = Poly::univariate(layout, self.main, &line.map(Int::from));
            poly.substitute(other, &Poly::variable(layout, other).plus(&offset), budget)
        })
    }

    /// The coefficients on the axis, up to the total degree. The last may be zero.
    pub(crate) fn on_axis(&self, tilted: &Poly) -> Vec<Int> {
        let coefficient = |power| tilted.coefficient(&tilted.layout.pack([(self.main, power)])).cloned();
        (0..=tilted.degree() as u32).map(|power| coefficient(power).unwrap_or_default()).collect()
    }

    /// The degree in the other variables.
    pub(crate) fn off_axis(&self, layout: Layout, monomial: &Monomial) -> u64 {
        layout.degree(monomial) - u64::from(layout.exponent(monomial, self.main))
    }
}
