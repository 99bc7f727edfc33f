//! What an explanation shows of the search.

use std::f64::consts::LN_10;
use std::sync::Arc;

use super::candidate::{Claim, Recognized, Steps};
use super::contest::{Contest, Entrant};
use super::exact_roots::ExactRoot;
use super::noise::NoiseShape;
use super::propose;
use crate::budget::Budget;
use crate::number::WideFloat;
use crate::poly::Polynomial;
use crate::priors::THRESHOLD;
use crate::problem::Derivation;
use crate::solve::factors::Method;
use crate::solve::trace::SplitStep;

#[derive(Clone, Debug, Default)]
pub(crate) struct NearWorking {
    /// The polynomial or the quotient as typed.
    pub(crate) input: String,
    pub(crate) steps: Steps,
    /// What it was computed from, unless it was typed.
    pub(crate) derivation: Option<Arc<Derivation>>,
    /// Whether `steps` are of a fit that was run only to be shown, after the lattice had the answer.
    pub(crate) is_second_opinion: bool,
    /// The shape and the level of the noise that the answer supposes, unless it is as typed.
    pub(crate) hypothesis: Option<(NoiseShape, f64)>,
    /// The digits that the user stated.
    pub(crate) stated_digits: Option<u32>,
    /// That noise, as a fraction of the norm.
    pub(crate) noise: f64,
    pub(crate) roundings: Vec<RoundedGroup>,
    /// The roots of a polynomial as typed, on a line if it has several variables, each with its nearest factor.
    pub(crate) roots: Vec<(WideFloat, Option<usize>)>,
    /// For each factor, the greatest distance from one of `roots` to the factor's nearest root.
    pub(crate) scatter: Vec<WideFloat>,
    /// The zeros and the poles of a quotient as typed, likewise on a line.
    pub(crate) points: Vec<PlanePoint>,
    /// In one variable, the roots of the answer's exact factors.
    pub(crate) exact: Vec<ExactRoot>,
    pub(crate) splits: Vec<SplitStep>,
}

/// Factors that were made exact together.
#[derive(Clone, Debug)]
pub(crate) struct RoundedGroup {
    pub(crate) product: Polynomial,
    pub(crate) is_algebraic: bool,
    pub(crate) digits_given: f64,
    pub(crate) digits_needed: f64,
    /// The natural logarithm of the chance.
    pub(crate) chance: f64,
}

/// A zero or a pole.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PlanePoint {
    pub(crate) root: WideFloat,
    pub(crate) is_pole: bool,
    pub(crate) cancels: bool,
}

impl NearWorking {
    /// The steps that led to `winner`, without the roots, which `answer::plot_roots` adds.
    pub(super) fn of(winner: &Entrant, budget: &Budget) -> Self {
        let Entrant { reading, candidate, .. } = winner;
        let fitted = second_opinion(winner, budget);
        let (variables, core) = (reading.question.variables, &reading.cores[0]);
        let written = |own: &Recognized| own.field.write_alone(&own.restored(core), variables, budget);
        let rounding = |claim: &Claim| RoundedGroup {
            product: claim.algebraic.as_ref().and_then(|own| written(own).ok()).unwrap_or_else(|| {
                Polynomial::monic_from_complex(variables, &core.restored_exact(&claim.poly).primitive())
            }),
            is_algebraic: claim.algebraic.is_some(),
            digits_given: claim.digits,
            // Coefficients may be tied, so a digit less in all of them costs one digit of evidence.
            digits_needed: (claim.digits + (claim.chance - THRESHOLD.ln()) / LN_10).max(0.0),
            chance: claim.chance,
        };
        let claims = candidate.claims.iter().chain(fitted.iter().flat_map(|(_, claims)| claims));
        let widest = candidate.misfits.iter().max_by(|a, b| a.relative().total_cmp(&b.relative()));
        Self {
            roundings: claims.map(rounding).collect(),
            is_second_opinion: fitted.is_some(),
            steps: fitted.map_or_else(|| candidate.steps.clone(), |(steps, _)| steps),
            hypothesis: widest
                .filter(|_| candidate.is_guess)
                .map(|misfit| (misfit.noise.shape, misfit.level)),
            stated_digits: reading.question.options.digits,
            noise: candidate.noise(),
            ..Self::default()
        }
    }
}

/// If the lattice split a polynomial: the steps of a fit that quickly finds the same factors.
fn second_opinion(
    Entrant { reading, candidate, .. }: &Entrant,
    budget: &Budget,
) -> Option<(Steps, Vec<Claim>)> {
    /// About a second.
    const WORK: u64 = 1_000_000_000;
    let is_by_lattice = candidate.exact.iter().all(|part| part.method == Method::Lattice);
    if reading.is_quotient() || !is_by_lattice || !candidate.is_all_exact() || !candidate.is_split(reading) {
        return None;
    }
    let mut others = Contest::default();
    // A limit or a timeout only shortens the explanation.
    propose::by_fitting(reading, usize::MAX, &mut others, &budget.with_work(WORK)).ok();
    let same = others.entrants.into_iter().map(|entrant| entrant.candidate).find(|other| {
        candidate.exact.iter().all(|part| {
            other.exact.iter().any(|own| own.poly == part.poly && own.multiplicity == part.multiplicity)
        })
    });
    same.map(|other| (other.steps, other.claims))
}
