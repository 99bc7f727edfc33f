//! The priors of `identify`: how the threshold on false matches is divided among the hypotheses.
//!
//! The *chance* of a match is the expected number of equally simple forms that lie as near to a random number.
//! Many forms and error bounds are tried, so each has a *share* of the threshold, and its chance is divided by
//! that share (a weighted Bonferroni correction). Shares multiply from one level to the next, and those of a lone
//! number add up to less than 1, so the threshold bounds how often random digits match anything.

use super::matches::Family;

// The error of the number.

/// Half a unit in the last place, a wrong last digit, and the two errors of a computed double.
pub(super) const WINDOWS: [f64; 4] = [0.625, 0.125, 0.125, 0.125];
/// That a short decimal has lost final zeros, and is as accurate as the longer ones in its list.
pub(super) const TRIMMED: f64 = 0.25;

// The form of the number.

/// All roots of polynomials. They spend only 0.87 of this, which leaves room for `USUAL`.
pub(super) const ROOTS: f64 = 0.68;
/// Formulas in the usual constants.
pub(super) const USUAL: [(Family, f64); 8] = [
    (Family::Multiple, 0.17),
    (Family::Shifted, 0.07),
    (Family::Product, 0.05),
    (Family::Exp, 0.03),
    (Family::Log, 0.03),
    (Family::Combination, 0.03),
    (Family::SquareRoot, 0.015),
    (Family::Quotient, 0.01),
];
/// Formulas in the constants that the user names.
pub(super) const NAMED: [(Family, f64); 8] = [
    (Family::Combination, 0.3),
    (Family::Multiple, 0.08),
    (Family::Shifted, 0.04),
    (Family::Product, 0.04),
    (Family::Exp, 0.01),
    (Family::Log, 0.01),
    (Family::SquareRoot, 0.01),
    (Family::Quotient, 0.01),
];
/// What `NAMED` leaves for `ROOTS` and `USUAL`, if the user names any constant.
pub(super) const BESIDE_NAMED: f64 = 0.5;

// Within `ROOTS`. Each but the first is divided among the degrees 2, 3, 4, ... as 1/2, 1/6, 1/12, ...

/// Fractions are the commonest answer, and square roots the next.
pub(super) const FRACTION: f64 = 0.25;
pub(super) const PURE_ROOT: f64 = 0.27;
pub(super) const POLYNOMIAL: f64 = 0.25;
pub(super) const EVEN_POLYNOMIAL: f64 = 0.1;

// Within `Exp`, `Log` and `SquareRoot`: the form of the argument.

pub(super) const INNER_ROOTS: f64 = 0.5;
pub(super) const INNER_FORMULAS: [(Family, f64); 2] = [(Family::Multiple, 0.25), (Family::Shifted, 0.25)];
/// The highest degree of those roots.
pub(super) const INNER_DEGREE: u32 = 3;
/// For a logarithm below this, fractions are the only roots that are tried. Near zero, series that start alike,
/// as sin and asinh do, would pass for each other.
pub(super) const SMALL_LOGARITHM: f64 = 0.05;

// Within `Product`: the prior probability that an exponent is zero.

pub(super) const ABSENT_PRIME: f64 = 0.5;
pub(super) const ABSENT_CONSTANT: f64 = 0.8;

// In a list. These come on top of a lone number's shares, and add less than two thirds to the threshold.

/// Formulas in the numbers of the list that are already identified.
pub(super) const RELATIVES: f64 = 0.1;
pub(super) const AMONG_RELATIVES: [(Family, f64); 2] = [(Family::Multiple, 0.5), (Family::Combination, 0.5)];
/// Any form over the common denominator of the fractions that are already identified.
pub(super) const KNOWN_DENOMINATOR: f64 = 0.2;
/// The three hypotheses of `together`.
pub(super) const ONE_DENOMINATOR: f64 = 0.1;
pub(super) const UNIT_VECTOR: f64 = 0.05;
pub(super) const WIDER_NOISE: f64 = 0.15;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shares_stay_within_the_threshold() {
        let total = |shares: &[(Family, f64)]| shares.iter().map(|(_, share)| share).sum::<f64>();
        let unnamed = ROOTS * (FRACTION + PURE_ROOT + POLYNOMIAL + EVEN_POLYNOMIAL) + total(&USUAL);
        let in_lists = [RELATIVES, KNOWN_DENOMINATOR, ONE_DENOMINATOR, UNIT_VECTOR, WIDER_NOISE];
        assert!(WINDOWS.iter().sum::<f64>() <= 1.0);
        assert!(unnamed < 1.0 && total(&NAMED) + BESIDE_NAMED * unnamed < 1.0);
        assert!(INNER_ROOTS + total(&INNER_FORMULAS) <= 1.0 && total(&AMONG_RELATIVES) <= 1.0);
        assert!(in_lists.iter().sum::<f64>() < 2.0 / 3.0);
    }
}
