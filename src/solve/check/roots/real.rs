//! The verdict when only the real roots were sought.
//!
//! There is no product to compare, so each value must be matched with a real root of its own, and each real root
//! with a value. If both matchings exist, one matching does both (Mendelsohn and Dulmage).

use super::pairing::left_over;
use super::{JudgedRoots, beyond_digits};
use crate::budget::Budget;
use crate::error::Result;
use crate::note::{NoteKind, Notes};
use crate::number::WideFloat;
use crate::numeric::closeness;
use crate::poly::Poly;
use crate::problem::{HalfUnits, Problem};
use crate::solve::check::fault::{Diagnosis, Fault, Judgement};
use crate::solve::check::tolerances::{DEFAULT_TOLERANCE, SEPARATION_BITS, doubles_error};

/// Halvings of the logarithm of a radius, which leave it right to a few percent.
const BISECTIONS: usize = 10;

struct RealRoots<'a> {
    judged: &'a JudgedRoots<'a>,
    tolerance: Option<f64>,
    /// The polynomial, with its content.
    floats: Poly<WideFloat>,
    /// Lengths are relative to no less than this: the next smallest root if 0 is one, and otherwise 0.
    least_size: WideFloat,
}

/// With a `tolerance`, each value must have a backward error within it. Without one, the value must be as near
/// to its root as its digits and a computation in doubles can bring it.
pub(in crate::solve::check) fn judge(
    problem: &Problem,
    judged: &JudgedRoots,
    tolerance: Option<f64>,
    notes: &mut Notes,
    budget: &Budget,
) -> Result<Judgement> {
    let (roots, measures) = (&judged.truth.roots, RealRoots::new(problem, judged, tolerance));
    let real: Vec<usize> = (0..roots.len()).filter(|&index| roots[index].disc.has_real_center()).collect();
    let mut radii = vec![WideFloat::ZERO; roots.len()];
    for &index in &real {
        budget.spend(50 * BISECTIONS * roots.len())?;
        radii[index] = measures.radius(index);
    }
    budget.spend(100 * judged.given.len() * roots.len())?;
    let errors: Vec<f64> = (0..judged.given.len()).map(|index| measures.backward_error(index)).collect();
    let printed = HalfUnits::new(problem);
    let half_units: Vec<WideFloat> = judged.given.iter().map(|each| each.half_unit(&printed)).collect();
    let fits = |given: usize, truth: usize| {
        let (gap, nearest) =
            (beyond_digits(judged.gap(given, truth), half_units[given]), judged.given[given].nearest);
        // Ill-conditioned roots have wide radii, but a value that found one of them does not stand for the next.
        let reach = judged
            .gap(given, nearest)
            .shifted(SEPARATION_BITS)
            .larger(roots[truth].unit() * DEFAULT_TOLERANCE.into());
        let is_within = !gap.exceeds(radii[truth]) && !gap.exceeds(reach);
        tolerance.map_or(is_within, |tolerance| errors[given] <= tolerance && (nearest == truth || is_within))
    };

    let (given, mut places) = (judged.copies()?, judged.truth.copies()?);
    places.retain(|&index| roots[index].disc.has_real_center());
    let extra = left_over(&given, &places, fits, budget)?;
    let mut missing = left_over(&real, &given, |truth, given| fits(given, truth), budget)?;
    let mut problems = Vec::new();
    for index in extra {
        let is_copy = fits(index, judged.given[index].nearest);
        problems.push(measures.diagnose_extra(index, is_copy, &mut missing));
    }
    problems.extend(missing.into_iter().map(|index| match given.iter().any(|&given| fits(given, index)) {
        true => Diagnosis::new(
            Fault::Missing,
            format!("near {} there are more roots than values", roots[index].value.to_text()),
        ),
        false => Diagnosis::missing_root(roots[index].value),
    }));
    if problems.is_empty() && given.len() < places.len() {
        let (given, all) = (given.len(), places.len());
        notes.add(
            NoteKind::Corrected,
            format!("counted with their multiplicities, there are {all} real roots, not {given}"),
        );
    }
    let backward_error = errors.into_iter().fold(0.0, f64::max);
    let excused = if problems.is_empty() { backward_error } else { 0.0 };
    Ok(Judgement { backward_error, tolerance: tolerance.unwrap_or(excused.max(DEFAULT_TOLERANCE)), problems })
}

impl<'a> RealRoots<'a> {
    fn new(problem: &Problem, judged: &'a JudgedRoots, tolerance: Option<f64>) -> Self {
        let values = || judged.truth.roots.iter().map(|root| root.value);
        let smallest = values().filter(|value| !value.is_zero()).min_by(|a, b| a.compare_moduli(*b));
        let has_zero = values().any(|value| value.is_zero());
        let least_size = if has_zero { smallest.unwrap_or(WideFloat::ONE) } else { WideFloat::ZERO };
        Self { judged, tolerance, floats: problem.scaled_floats(), least_size }
    }

    /// The fault of a `given` value that has no real root of its own. `is_copy` says whether it fits its nearest root.
    /// A root that the value only approximates too poorly is taken off the list of the `missing`.
    fn diagnose_extra(&self, given: usize, is_copy: bool, missing: &mut Vec<usize>) -> Diagnosis {
        let (judged, own) = (self.judged, &self.judged.given[given]);
        let root = &judged.truth.roots[own.nearest];
        let is_real = root.disc.has_real_center();
        if is_real && is_copy {
            let (name, value, count) = (own.approximation.name(), root.value.to_text(), root.multiplicity);
            let message = format!("{name} is one copy too many of the root {value}, of multiplicity {count}");
            return Diagnosis::new(Fault::Multiplicity, message);
        }
        let place = judged.describe_nearest(given);
        let is_near = closeness::is_near(judged.relative_error(given, own.nearest).magnitude());
        if is_real && is_near && (missing.contains(&own.nearest) || root.multiplicity > 1) {
            missing.retain(|&other| other != own.nearest);
            let limit = if self.tolerance.is_some() { "the tolerance allows" } else { "its digits allow" };
            return Diagnosis::new(Fault::Inaccurate, format!("{place}, which is more than {limit}"));
        }
        let (value, imaginary) = (own.value().to_text(), root.value.imaginary().abs().to_decimal(2));
        let remark =
            if is_real { String::new() } else { format!(", which is {imaginary} off the real axis") };
        Diagnosis::new(Fault::Spurious, format!("{value} is no real root: {place}{remark}"))
    }

    /// What lengths near `z` are relative to.
    fn size_at(&self, z: WideFloat) -> WideFloat {
        z.larger(self.least_size).abs()
    }

    /// The sum of the moduli of the terms near `z`. A norm would let large coefficients hide any error.
    fn scale_at(&self, z: WideFloat) -> WideFloat {
        self.floats.terms_at(&vec![self.size_at(z); self.floats.layout.variables()]).map(WideFloat::abs).sum()
    }

    /// The least relative change of each coefficient that makes a given value a root.
    fn backward_error(&self, given: usize) -> f64 {
        let value = self.judged.truth.modulus(|truth| self.judged.gap(given, truth));
        let least = if value.is_zero() { 0.0 } else { f64::MIN_POSITIVE };
        (value / self.scale_at(self.judged.given[given].value())).magnitude().max(least)
    }

    /// How far from a true root a sound computation may end. Within it, the polynomial's values are all as small
    /// as the tolerance or the rounding of doubles.
    fn radius(&self, index: usize) -> WideFloat {
        let (roots, own) = (&self.judged.truth.roots, &self.judged.truth.roots[index]);
        let size = self.size_at(own.value);
        let noise =
            self.scale_at(size) * self.tolerance.unwrap_or(doubles_error(self.floats.degree())).into();
        let distances: Vec<WideFloat> = roots.iter().map(|root| (root.value - own.value).abs()).collect();
        let radius = |log2: f64| size * WideFloat::polar(log2, 0.0);
        let (mut inside, mut outside) =
            (self.tolerance.unwrap_or(1.0).clamp(f64::EPSILON, DEFAULT_TOLERANCE).log2(), 0.0);
        for _ in 0..BISECTIONS {
            let middle = (inside + outside) / 2.0;
            let reach = radius(middle);
            let greatest = self.judged.truth.modulus(|other| distances[other] + reach);
            if greatest.exceeds(noise) { outside = middle } else { inside = middle }
        }
        radius(inside)
    }
}
