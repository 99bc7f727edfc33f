//! What is wrong with a numerical factorization, by name.

use super::backward::{Backward, Fit};
use super::forward::Accuracy;
use super::roots::Miscount;
use super::verdict::Verdict;
use crate::error::abridged;
use crate::number::WideFloat;
use crate::numeric::closeness;
use crate::poly::coefficient_name;
use crate::problem::{Problem, names};
use crate::solve::factors::{Factor, sharers, unused};
use crate::solve::outcome::Recovery;

/// A kind of fault in a numerical factorization.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The factors are right, and the constant is not.
    Constant,
    /// A factor of the polynomial has no approximation.
    Missing,
    /// An approximation is near no factor.
    Spurious,
    /// A factor is given too often or too seldom.
    Multiplicity,
    /// The backward error is beyond the tolerance.
    Inaccurate,
}

impl Fault {
    /// The name in reports, such as `constant`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Constant => "constant",
            Self::Missing => "missing",
            Self::Spurious => "spurious",
            Self::Multiplicity => "multiplicity",
            Self::Inaccurate => "inaccurate",
        }
    }
}

/// One thing that is wrong with a numerical factorization.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// Its kind.
    pub kind: Fault,
    /// Where it is, in a sentence.
    pub message: String,
}

/// Empty if the factorization is valid. Faults of structure come before those of the constant and of accuracy.
pub(crate) fn diagnose(
    problem: &Problem,
    recovery: &Recovery,
    accuracy: &[Accuracy],
    miscounts: &[Miscount],
    backward: &Backward,
    verdict: &Verdict,
) -> Vec<Diagnosis> {
    let factors = recovery.factors();
    let mut faults =
        if factors.is_empty() { by_degree(problem) } else { by_factor(problem, factors, accuracy) };
    let is_close = verdict.factors_fit;
    // A root that stands in for its conjugate leaves their factor with the right degree.
    if faults.is_empty() && !is_close {
        faults = by_root(miscounts);
    }
    let was_stopped = recovery.failure().is_some_and(|failure| failure.was_stopped);
    let has_right_shape = problem.given_degree() == problem.polynomial.degree().into()
        && (is_close && verdict.is_termwise || faults.iter().all(|fault| fault.kind != Fault::Multiplicity));
    // A product that fits is right, unless it plainly has a factor too many or too few.
    if is_close && (was_stopped || has_right_shape) {
        faults.clear();
    }
    let is_structural = !faults.is_empty();
    // Inaccurate factors are blamed first, unless the constant adds a whole digit to their error.
    let is_to_blame =
        |stated: &Fit| is_close || stated.error > verdict.tolerance.max(10.0 * backward.best.error);
    if let Some(stated) = backward.stated.filter(is_to_blame)
        && !verdict.constant_fits
        && !is_structural
    {
        let [stated, best, ratio] =
            [stated.constant, backward.best.constant, stated.constant / backward.best.constant]
                .map(WideFloat::to_text);
        faults.push(Diagnosis {
            kind: Fault::Constant,
            message: format!(
                "the constant is {stated}, but these factors need {best}: it is off by a factor of {ratio}"
            ),
        });
    }
    if !is_close && (!is_structural || has_right_shape) {
        faults.push(Diagnosis {
            kind: Fault::Inaccurate,
            message: inaccuracy(problem, accuracy, backward, verdict),
        });
    }
    faults
}

fn inaccuracy(problem: &Problem, accuracy: &[Accuracy], backward: &Backward, verdict: &Verdict) -> String {
    let (error, tolerance) = (backward.best.error, verdict.tolerance);
    let mut message = if error > tolerance {
        format!("the backward error {error:.1e} is beyond the tolerance {tolerance:.1e}")
    } else {
        format!(
            "the backward error is {error:.1e} only because large coefficients hide the error in small ones"
        )
    };
    if let Some(stray) = verdict.stray {
        let name = abridged(&problem.approximations[stray].name(), 40);
        let how = if verdict.was_stopped { "is further from its true value" } else { "is off by more" };
        message += &format!("; {name} {how} than its digits allow");
    }
    if verdict.was_stopped {
        message += "; the search for values that round to these and fit was cut short at its limit, so give a tolerance";
    }
    if let Some(worst) = accuracy.iter().max_by(|a, b| a.log_error.total_cmp(&b.log_error)) {
        let (term, names) = (coefficient_name(&worst.worst_term), abridged(&worst.names, 40));
        message += &format!("; furthest off is {term} in {names}, by {}", worst.worst_size.to_decimal(2));
    }
    message
}

/// Where no exact factor was recovered, only the total degree can be compared.
fn by_degree(problem: &Problem) -> Vec<Diagnosis> {
    let given = problem.given_degree();
    let wanted = problem.polynomial.degree().into();
    let message =
        format!("the degrees of the factors add up to {given}, and the polynomial has degree {wanted}");
    let kind = if given < wanted { Fault::Missing } else { Fault::Spurious };
    (given != wanted).then_some(Diagnosis { kind, message }).into_iter().collect()
}

fn by_root(miscounts: &[Miscount]) -> Vec<Diagnosis> {
    const MOST_NAMED: usize = 5;
    let diagnosis = |&Miscount { value, multiplicity, given }: &Miscount| match (value.to_text(), given) {
        (root, 0) => {
            Diagnosis { kind: Fault::Missing, message: format!("nothing approximates the root {root}") }
        }
        (root, _) => Diagnosis {
            kind: Fault::Multiplicity,
            message: format!("the root {root} has multiplicity {multiplicity}, and is given {given} time(s)"),
        },
    };
    let (absent, present): (Vec<_>, Vec<_>) = miscounts.iter().partition(|count| count.given == 0);
    [present, absent]
        .into_iter()
        .flat_map(|counts| counts.into_iter().take(MOST_NAMED))
        .map(diagnosis)
        .collect()
}

/// Compares the degree that each exact factor needs with the degree that its approximations cover.
fn by_factor(problem: &Problem, factors: &[Factor], accuracy: &[Accuracy]) -> Vec<Diagnosis> {
    let mut faults = Vec::new();
    let mut report = |kind, message| faults.push(Diagnosis { kind, message });
    let is_copy = |row: &&Accuracy| !closeness::is_unrelated(row.forward_error);
    let shared = sharers(problem, factors);
    for (index, factor) in factors.iter().enumerate() {
        let text = abridged(&factor.polynomial.to_string(), 60);
        let given = || factor.approximations(problem);
        let (degree, wanted) = (factor.polynomial.degree(), u64::from(factor.multiplicity));
        let covered = match factor.stated_multiplicity(problem) {
            Some(stated) => stated.saturating_mul(degree),
            None => given()
                .map(|each| each.numerator.degree().saturating_mul(each.multiplicity.into()))
                .fold(0, u64::saturating_add),
        };
        // An input that spans several factors does not say how much of it is this one.
        let is_spanned = factor.uses.iter().any(|each| shared[each.index] > 1);
        let has_poor_copy = || accuracy.iter().filter(is_copy).any(|row| row.factor == index);
        if is_spanned || covered == wanted * degree || covered == 0 && has_poor_copy() {
            continue;
        }
        if covered == 0 {
            report(Fault::Missing, format!("nothing approximates the factor {text}"));
        } else if covered.is_multiple_of(degree) {
            report(
                Fault::Multiplicity,
                format!(
                    "the factor {text} has multiplicity {wanted}, and is given {} time(s)",
                    covered / degree
                ),
            );
        } else {
            let kind = if covered < wanted * degree { Fault::Missing } else { Fault::Spurious };
            report(
                kind,
                format!(
                    "the factor {text} needs approximations of total degree {}, and has {covered}",
                    wanted * degree
                ),
            );
        }
    }
    let mut unrelated: Vec<_> =
        unused(problem, factors).into_iter().map(|index| &problem.approximations[index]).collect();
    unrelated.retain(|each| !accuracy.iter().filter(is_copy).any(|row| row.from == [each.number]));
    if !unrelated.is_empty() {
        report(
            Fault::Spurious,
            format!("near no factor of the polynomial: {}", abridged(&names(unrelated), 200)),
        );
    }
    faults
}
