//! What an explanation shows of the search.

use std::f64::consts::LN_10;
use std::sync::Arc;

use super::candidate::{Claim, Recognized, Steps};
use super::contest::{Contest, Entrant};
use super::exact_roots::ExactRoot;
use super::noise::NoiseShape;
use super::propose;
use crate::budget::{Budget, Stopped};
use crate::number::WideFloat;
use crate::numeric::Slice;
use crate::poly::Polynomial;
use crate::priors::THRESHOLD;
use crate::problem::Derivation;
use crate::solve::factors::Method;
use crate::solve::trace::{PLOTTED_ROOTS, SplitStep};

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
    /// The steps that led to `winner`, with no roots yet.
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

    /// Adds the roots of the sides as `typed`, and what became of them in the `factors` of the answer.
    pub(super) fn with_roots(
        mut self,
        typed: &[Polynomial],
        factors: &[&Polynomial],
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        self.scatter = vec![WideFloat::ZERO; factors.len()];
        let variables = |poly: &&Polynomial| poly.parts().envelope().variables().first().copied();
        let variable =
            if typed.len() == 1 { variables(&&typed[0]) } else { factors.iter().rev().find_map(variables) };
        let Some(variable) = variable.filter(|_| typed.iter().all(|side| side.degree() <= PLOTTED_ROOTS))
        else {
            return Ok(self);
        };
        let roots = |poly: &Polynomial| {
            let slice = match poly.numbers() {
                [] => Slice::of_exact(&poly.primitive, variable),
                _ => Slice::new(&poly.parts().to_floats(), variable),
            };
            slice.map_or(Ok(Vec::new()), |slice| slice.roots(budget))
        };
        let centres = factors.iter().map(|factor| roots(factor)).collect::<Result<Vec<_>, _>>()?;
        match typed {
            [polynomial] => self.gather(roots(polynomial)?, &centres),
            _ => {
                for (side, own) in typed.iter().enumerate() {
                    self.mark(roots(own)?, side == 1, &centres[side], !centres[2].is_empty());
                }
            }
        }
        Ok(self)
    }

    /// Gives each root to the factor that has the nearest of the `centres`.
    fn gather(&mut self, roots: Vec<WideFloat>, centres: &[Vec<WideFloat>]) {
        for root in roots {
            let offsets = centres
                .iter()
                .enumerate()
                .flat_map(|(index, own)| own.iter().map(move |&at| ((root - at).abs(), index)));
            let nearest = offsets.min_by(|a, b| a.0.compare_moduli(b.0));
            if let Some((offset, index)) = nearest {
                self.scatter[index] = self.scatter[index].larger(offset);
            }
            self.roots.push((root, nearest.map(|nearest| nearest.1)));
        }
    }

    /// Each root that is `kept` keeps its nearest typed root. The others cancel, however far they scatter.
    fn mark(&mut self, roots: Vec<WideFloat>, is_pole: bool, kept: &[WideFloat], cancels: bool) {
        let mut points: Vec<_> =
            roots.into_iter().map(|root| PlanePoint { root, is_pole, cancels }).collect();
        for &kept in kept {
            let cancelling = points.iter_mut().filter(|point| point.cancels);
            if let Some(nearest) = cancelling.min_by(|a, b| (a.root - kept).compare_moduli(b.root - kept)) {
                nearest.cancels = false;
            }
        }
        self.points.extend(points);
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
    if reading.is_quotient()
        || !is_by_lattice
        || !candidate.numerical.is_empty()
        || !candidate.is_split(reading)
    {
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
