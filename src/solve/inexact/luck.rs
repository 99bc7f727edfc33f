//! Chances, and the evidence that is left once the coefficients are no longer taken for independent.

use std::collections::BTreeSet;
use std::f64::consts::LN_2;

use crate::lattice::relation::has_small_relation;
use crate::number::{Int, WideFloat};
use crate::poly::Poly;

/// A factor is made exact only if its chance is below this.
pub(super) const THRESHOLD: f64 = 1e-3;
/// The window of a standard error of 1: in many dimensions, a ball has the volume of a cube with sides `sqrt(2*pi*e)`.
pub(super) const WINDOW: f64 = 4.13;
/// Up to this denominator there are too few choices for luck to matter, and small relations are the rule.
const SMALL_DENOMINATOR: f64 = 12.0;

/// The natural logarithm of a probability, which may be far below the range of a double.
pub(super) type LogChance = f64;

pub(super) fn is_significant(chance: LogChance) -> bool {
    chance < THRESHOLD.ln()
}

/// Whether a factor is so simple that it may rest on evidence which it shares with others. Irrational factors
/// may be related, as `r` and `1 - r` are, and then the first one rounded makes the second look exact.
pub(super) fn is_simple(factor: &Poly) -> bool {
    /// There are only 80 fractions between 0 and 1 with a denominator up to this.
    const DENOMINATOR: i32 = 16;
    *factor.leading_coefficient() <= DENOMINATOR.into()
}

/// A lower bound on the chance of any answer whose relative backward error is `error`. Whole numbers and short
/// decimals fit one another by design, so only the long decimals could have missed.
pub(super) fn least_chance(long_decimals: usize, error: f64) -> LogChance {
    long_decimals.max(1) as f64 * (WINDOW * error).ln()
}

/// The cost of choosing the denominator `q`: there are `q` as small, and `1 + ln q` orders of magnitude to choose from.
pub(super) fn cost_of_denominator(q: f64) -> f64 {
    q.ln() + q.ln().ln_1p()
}

/// The cost of supposing `factor` times the printed noise. Close simple roots look like a noisy multiple root, and are
/// likelier the more digits must be wrong. Each four wrong digits make the chance 10 times larger, up to 100 times.
pub(super) fn cost_of_doubt(factor: f64) -> f64 {
    factor.clamp(1.0, 1e8).ln() / 4.0
}

/// The chance of a rounding, if real coefficients obey the small relations that the whole numbers do.
///
/// In `x^2 + a*x*y + y^2/3 + a` the third fits every denominator that 3 divides, and the second `a` fits
/// wherever the first does. Only one number vouches for the rest of the denominator. Each of `witnesses`
/// is a numerator with its window. `None` if there is no such relation, or nothing is left to vouch for.
pub(super) fn chance_given_relations(denominator: &Int, witnesses: &[(&Int, f64)]) -> Option<LogChance> {
    /// A numerator is tested for a relation with at most this many earlier numbers.
    const BASIS_SIZE: usize = 7;
    /// Only this many numerators are tested. Among the others, only equality is seen.
    const TESTED: usize = 24;
    /// Each further number brings this many times more small relations, which random numbers then obey by luck.
    const CHOICES: f64 = 5.0;
    let size = |value: &Int| WideFloat::from(value).magnitude();
    let small = size(denominator) / SMALL_DENOMINATOR;
    let mut witnesses: Vec<_> = witnesses
        .iter()
        .map(|&(whole, window)| (denominator / &whole.gcd(denominator), whole, window))
        .collect();
    witnesses.sort_by(|a, b| a.0.cmp(&b.0).then(a.2.total_cmp(&b.2)));
    let (mut shared, mut basis, mut seen) = (Int::ONE, vec![denominator], BTreeSet::new());
    let (mut fit, mut free) = (0.0, 0);
    for (own, whole, window) in &witnesses {
        let numerator = size(own) * size(whole) / size(denominator);
        if (size(own) + 1.0) * (numerator + 1.0) <= small.max(SMALL_DENOMINATOR) || own.divides(&shared) {
            shared = shared.lcm(own);
        } else if seen.insert(whole.abs()) {
            let is_related = seen.len() <= TESTED
                && basis.len() > 1
                && has_small_relation(
                    &[&basis[..], &[*whole]].concat(),
                    small / CHOICES.powi(basis.len() as i32 - 2),
                );
            if !is_related {
                (fit, free) = (fit + window.ln(), free + 1);
                basis.extend((basis.len() < BASIS_SIZE).then_some(*whole));
            }
        }
    }
    let growth = size(&(denominator / &shared));
    (free > 0 && free < witnesses.len() && growth > SMALL_DENOMINATOR)
        .then(|| fit + cost_of_denominator(growth))
}

/// The logarithm of the number of polynomials as short as this one.
pub(super) fn length(poly: &Poly) -> f64 {
    poly.to_floats().coefficients().map(|value| (value.log2() + 1.0) * LN_2).sum()
}

/// For each coefficient of a polynomial, the chance that a random one of its size is within the noise at level 1.
pub(super) struct Windows(Vec<f64>);

impl Windows {
    /// From the relative standard errors.
    pub(super) fn new(relative: impl Iterator<Item = f64>) -> Self {
        let mut windows: Vec<f64> = relative.map(|error| WINDOW * error).collect();
        windows.sort_by(f64::total_cmp);
        Self(windows)
    }

    pub(super) fn with(self, other: Self) -> Self {
        let mut windows = [self.0, other.0].concat();
        windows.sort_by(f64::total_cmp);
        Self(windows)
    }

    /// The chance that all coefficients fit. Each unknown can match one coefficient, so the best known do not count.
    pub(super) fn chance_of_fit(&self, level: f64, unknowns: usize) -> LogChance {
        self.0.iter().skip(unknowns).map(|window| (level * window).min(1.0).ln()).sum()
    }

    /// The window that this share of the coefficients is within.
    pub(super) fn quantile(&self, share: f64, level: f64) -> f64 {
        (level * self.0[((self.0.len() - 1) as f64 * share) as usize]).min(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn related_coefficients_are_one_witness() {
        let chance = |numerators: &[i64]| {
            let numerators: Vec<Int> = numerators.iter().map(|&each| each.into()).collect();
            let witnesses: Vec<_> = numerators.iter().map(|whole| (whole, 1e-6)).collect();
            chance_given_relations(&Int::from(3_000_009), &witnesses)
                .map(|chance| (chance.exp() / 16.0).round())
        };
        assert_eq!(chance(&[1_234_577, 2_718_283]), None);
        assert_eq!(chance(&[1_234_577, -1_234_577]), Some(3.0));
        assert_eq!(chance(&[1_234_577, 1_000_003]), Some(1.0));
        assert_eq!(chance(&[1_234_577, 3_000_009 - 2 * 1_234_577]), Some(3.0));
    }
}
