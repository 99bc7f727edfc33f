//! What is wrong with a numerical factorization, by name.

use super::backward::Backward;
use super::fault::{Diagnosis, Fault};
use super::forward::Accuracy;
use super::roots::JudgedRoots;
use super::tolerances::SEPARATION_BITS;
use super::verdict::Verdict;
use crate::budget::Budget;
use crate::error::abridged;
use crate::number::WideFloat;
use crate::numeric::closeness;
use crate::poly::coefficient_name;
use crate::problem::{Problem, names};
use crate::solve::factors::{Factor, sharers, unused};
use crate::solve::outcome::Recovery;

/// The most roots that are named as missing, and again as miscounted.
const MOST_NAMED: usize = 5;
/// Inaccurate factors take the blame, unless the stated constant multiplies their error by more than this.
const CONSTANT_BLAME: f64 = 10.0;

/// Empty if the factorization is valid. Faults of structure come before those of the constant and of accuracy.
pub(super) fn diagnose(
    problem: &Problem,
    recovery: &Recovery,
    accuracy: &[Accuracy],
    roots: Option<&JudgedRoots>,
    backward: &Backward,
    verdict: &Verdict,
    budget: &Budget,
) -> Vec<Diagnosis> {
    let factors = recovery.factors();
    let mut faults =
        if factors.is_empty() { by_degree(problem) } else { by_factor(problem, factors, accuracy) };
    let is_close = verdict.factors_fit;
    let roots = roots.filter(|roots| !is_close && roots.given.len() == problem.approximations.len());
    let miscounts = roots.map_or(Vec::new(), by_root);
    let furthest = roots.filter(|_| miscounts.is_empty()).and_then(|roots| furthest_pair(roots, budget));
    // Faults by root replace those by factor in three cases. A root that stands in for its conjugate leaves their
    // factor with the right degree. Missing roots may take fewer lines than their factors. And a root that is a
    // little off leaves its factor incomplete, though nothing is missing.
    let only_miss = |faults: &[Diagnosis]| faults.iter().all(|fault| fault.kind == Fault::Missing);
    let is_briefer =
        (1..=faults.len()).contains(&miscounts.len()) && only_miss(&faults) && only_miss(&miscounts);
    if faults.is_empty()
        || is_briefer
        || furthest.as_ref().is_some_and(|(_, error)| closeness::is_near(*error))
    {
        faults = miscounts;
    }
    let was_stopped = recovery.failure().is_some_and(|failure| failure.was_stopped);
    let has_right_shape = problem.given_degree() == problem.polynomial.degree().into()
        && (is_close && verdict.is_termwise || faults.iter().all(|fault| fault.kind != Fault::Multiplicity));
    // A product that fits is right, unless it plainly has a factor too many or too few.
    if is_close && (was_stopped || has_right_shape) {
        faults.clear();
    }
    let is_structural = !faults.is_empty();
    if !is_structural {
        faults.extend(wrong_constant(backward, verdict));
    }
    if !is_close && (!is_structural || has_right_shape) {
        let culprit =
            furthest.map(|(sentence, _)| sentence).or_else(|| furthest_term(problem, accuracy, verdict));
        let message =
            [culprit, Some(inaccuracy(backward, verdict))].into_iter().flatten().collect::<Vec<_>>();
        faults.push(Diagnosis::new(Fault::Inaccurate, message.join("; ")));
    }
    faults
}

fn wrong_constant(backward: &Backward, verdict: &Verdict) -> Option<Diagnosis> {
    let (stated, best) = (backward.stated.filter(|_| !verdict.constant_fits)?, backward.best);
    let is_to_blame =
        verdict.factors_fit || stated.error > verdict.tolerance.max(CONSTANT_BLAME * best.error);
    is_to_blame.then(|| {
        let [stated, best, ratio] =
            [stated.constant, best.constant, stated.constant / best.constant].map(WideFloat::to_text);
        let message = format!(
            "the constant is {stated}, but these factors need {best}: it is off by a factor of {ratio}"
        );
        Diagnosis::new(Fault::Constant, message)
    })
}

fn inaccuracy(backward: &Backward, verdict: &Verdict) -> String {
    let (error, tolerance) = (backward.best.error, verdict.tolerance);
    let excess = if error > tolerance {
        format!("the backward error {error:.1e} is beyond the tolerance {tolerance:.1e}")
    } else {
        format!(
            "the backward error is {error:.1e} only because large coefficients hide the error in small ones"
        )
    };
    let stop =
        "; the search for values that round to these and fit was cut short at its limit, so give a tolerance";
    excess + if verdict.was_stopped { stop } else { "" }
}

/// With a true root for each given one: a sentence on the pair that is furthest apart, and its relative error.
fn furthest_pair(roots: &JudgedRoots, budget: &Budget) -> Option<(String, f64)> {
    let pairs = roots.pairs(budget).ok()?.into_iter();
    let errors = pairs.map(|(given, truth)| (roots.relative_error(given, truth), given, truth));
    let (error, given, truth) = errors.max_by(|a, b| a.0.compare_moduli(b.0))?;
    Some((roots.describe(given, truth), error.magnitude()))
}

/// The input that is beyond its digits and the coefficient that is furthest off, as far as they are known.
fn furthest_term(problem: &Problem, accuracy: &[Accuracy], verdict: &Verdict) -> Option<String> {
    let stray = verdict.stray.map(|stray| {
        let name = abridged(&problem.approximations[stray].name(), 40);
        let how = if verdict.was_stopped { "is further from its true value" } else { "is off by more" };
        format!("{name} {how} than its digits allow")
    });
    let worst = accuracy.iter().max_by(|a, b| a.log_error.total_cmp(&b.log_error)).map(|worst| {
        let (term, names) = (coefficient_name(&worst.worst_term), abridged(&worst.names, 40));
        format!("furthest off is {term} in {names}, by {}", worst.worst_size.to_decimal(2))
    });
    stray.into_iter().chain(worst).reduce(|stray, worst| format!("{stray}; {worst}"))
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

/// The true roots that are given too often or too seldom, if every given root is plainly one of them.
fn by_root(JudgedRoots { truth, given }: &JudgedRoots) -> Vec<Diagnosis> {
    let mut counts = vec![0; truth.roots.len()];
    given.iter().for_each(|each| counts[each.nearest] += u64::from(each.approximation.multiplicity));
    let wrong = truth.roots.iter().zip(counts).filter(|(root, count)| *count != u64::from(root.multiplicity));
    let (absent, present): (Vec<_>, Vec<_>) = wrong.partition(|(_, count)| *count == 0);
    let is_plain = |[_, nearest, error]: [WideFloat; 3]| {
        let reach = error.shifted(SEPARATION_BITS);
        truth.roots.iter().filter(|other| !(other.value - nearest).exceeds(reach)).count() <= 1
    };
    if absent.len() + present.len() == 0 || !given.iter().all(|each| is_plain(each.row.floats)) {
        return Vec::new();
    }
    let miscounted = present.into_iter().take(MOST_NAMED).map(|(root, count)| {
        let (value, multiplicity) = (root.value.to_text(), root.multiplicity);
        let message =
            format!("the root {value} has multiplicity {multiplicity}, and is given {count} time(s)");
        Diagnosis::new(Fault::Multiplicity, message)
    });
    miscounted
        .chain(absent.into_iter().take(MOST_NAMED).map(|(root, _)| Diagnosis::missing_root(root.value)))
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
        let needed = wanted * degree;
        if covered == 0 {
            report(Fault::Missing, format!("nothing approximates the factor {text}"));
        } else if covered.is_multiple_of(degree) {
            let copies = covered / degree;
            let message =
                format!("the factor {text} has multiplicity {wanted}, and is given {copies} time(s)");
            report(Fault::Multiplicity, message);
        } else {
            let message =
                format!("the factor {text} needs approximations of total degree {needed}, and has {covered}");
            report(if covered < needed { Fault::Missing } else { Fault::Spurious }, message);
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
