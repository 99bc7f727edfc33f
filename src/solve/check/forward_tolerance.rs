//! Holds each root or factor to its own error, which no backward error bounds where roots are ill conditioned.

use super::fault::{Diagnosis, Fault, worst_among};
use super::forward::{Accuracy, compare};
use super::roots::{JudgedRoots, beyond_digits};
use crate::algebraic::Over;
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes, Setting};
use crate::problem::{Approximation, HalfUnits, Problem};
use crate::solve::extension;
use crate::solve::outcome::Recovery;

/// A valid root gets a note if it is off by more than its digits and this: a hundred times the default tolerance.
const NOTED_ERROR: f64 = 1e-4;
/// Logarithms are rounded, and an error that equals the tolerance must meet it.
const LOGARITHM_MARGIN: f64 = 1e-9;

/// Adds the faults of the roots and of the factors that are beyond the forward `tolerance`.
pub(super) fn hold_to(
    tolerance: f64,
    problem: &Problem,
    roots: Option<&JudgedRoots>,
    recovery: &Recovery,
    problems: &mut Vec<Diagnosis>,
    budget: &Budget,
) -> Result<()> {
    let has_faults = !problems.is_empty();
    if let Some(roots) = roots {
        problems.extend(of_roots(roots, tolerance, has_faults, budget)?);
    }
    let factors = problem.approximations.iter().filter(|each| roots.is_none() || each.numerator.degree() > 1);
    // A wrong factor may have no true one to be measured against.
    if !has_faults {
        problems.extend(of_factors(problem, factors.collect(), recovery, tolerance, budget)?);
    }
    Ok(())
}

/// A fault if some root has no true root of its own within `tolerance`.
/// With `has_faults`, one that only lacks a partner is not reported again.
fn of_roots(
    roots: &JudgedRoots,
    tolerance: f64,
    has_faults: bool,
    budget: &Budget,
) -> Result<Option<Diagnosis>> {
    let beyond = roots.beyond(tolerance, budget)?;
    let Some((worst, error)) = roots.worst_of(beyond.iter().copied()) else { return Ok(None) };
    let place = roots.describe_nearest(worst);
    let message = match error.exceeds(tolerance.into()) {
        true => format!("{place}: {}", excess(&error.to_decimal(2), tolerance, beyond.len())),
        false if has_faults => return Ok(None),
        false => {
            format!("{place}, but others take each root that is within the forward tolerance {tolerance:e}")
        }
    };
    Ok(Some(Diagnosis::new(Fault::Inaccurate, message)))
}

fn excess(error: &str, tolerance: f64, count: usize) -> String {
    let others = worst_among(count);
    format!("its relative error {error} is beyond the forward tolerance {tolerance:e}{others}")
}

/// A fault if one of `factors` is further than `tolerance` from its true factor, over Q or else R or C.
fn of_factors(
    problem: &Problem,
    mut factors: Vec<&Approximation>,
    recovery: &Recovery,
    tolerance: f64,
    clock: &Budget,
) -> Result<Option<Diagnosis>> {
    let mut rows: Vec<Accuracy> = Vec::new();
    for over in [Over::Rationals, Over::Reals, Over::Complexes] {
        if factors.is_empty() || extension::check_field(problem, over).is_err() {
            continue;
        }
        let split = extension::split(problem, recovery, over, true, clock)?;
        for row in compare(problem, &split, clock) {
            if let Some(place) = factors.iter().position(|each| row.from == [each.number]) {
                factors.remove(place);
                rows.push(row);
            }
        }
    }
    rows.retain(|row| row.log_error > tolerance.log10() + LOGARITHM_MARGIN);
    match (rows.iter().max_by(|a, b| a.log_error.total_cmp(&b.log_error)), factors.first()) {
        (Some(worst), _) => {
            let excess = excess(&format!("{:.1e}", worst.forward_error), tolerance, rows.len());
            Ok(Some(Diagnosis::new(Fault::Inaccurate, format!("{}: {excess}", abridged(&worst.names, 40)))))
        }
        (None, Some(unmeasured)) => {
            let name = abridged(&unmeasured.name(), 40);
            let error = Error::input(format!(
                "the forward error of {name} is unknown: no exact factor was found for it"
            ));
            Err(error.help("give roots, or factors that are rational or irreducible over R or C"))
        }
        (None, None) => Ok(None),
    }
}

/// Says so if valid roots have fewer correct digits than they show.
pub(super) fn note_ill_conditioned(problem: &Problem, roots: &JudgedRoots, notes: &mut Notes) {
    let half_units = HalfUnits::new(problem);
    let is_off = |&index: &usize| {
        let own = &roots.given[index];
        roots.relative_error(index, own.nearest).magnitude() > NOTED_ERROR
            && !beyond_digits(roots.gap(index, own.nearest), own.half_unit(&half_units).shifted(1)).is_zero()
    };
    if let Some((worst, _)) = roots.worst_of((0..roots.given.len()).filter(is_off)) {
        let place = roots.describe_nearest(worst);
        let text =
            format!("{place}, which a small backward error allows; each root can be held to its own error");
        notes.advise(NoteKind::IllConditioned, text, Some(Setting::ForwardTolerance));
    }
}
