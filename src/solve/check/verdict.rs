//! Whether the product of the inputs is near enough to the polynomial.
//!
//! Printed digits excuse only an error that they can account for. It takes a *witness*: values within
//! half a unit of the printed ones, whose exact product is within the default tolerance.

use super::backward::Backward;
use super::printed::Printed;
use super::residual::{DEFAULT_TOLERANCE, WeightedNorm};
use super::search::WitnessSearch;
use super::snap::snap;
use super::true_factors::true_factors;
use crate::budget::Budget;
use crate::error::Result;
use crate::limits;
use crate::problem::{HalfUnits, Problem};
use crate::solve::factors::Factor;

/// Solvers promise only a small norm, so a small coefficient may be 2^6 times less accurate: four digits.
const INPUT_LENIENCY_BITS: f64 = 6.0;
/// The search for a witness uses all the leniency that it gets. At 2^6, it excused one in 40 roots that were
/// three units off in the fourth place.
const WITNESS_LENIENCY_BITS: f64 = 2.0;
/// Word multiplications for Gauss-Newton, all of which a wrong input wastes: a few seconds.
const DESCENT_WORK: u64 = 5_000_000_000;

#[derive(Default)]
pub(super) struct Verdict {
    pub(super) tolerance: f64,
    /// Whether each coefficient was held to the tolerance, so that a product that fits has no factor in
    /// place of another.
    pub(super) is_termwise: bool,
    /// Whether the product fits with the best constant.
    pub(super) factors_fit: bool,
    /// Whether the product fits with the stated constant, or with the best one if none is stated.
    pub(super) constant_fits: bool,
    /// The approximation that is furthest beyond its digits, where that is known.
    pub(super) stray: Option<usize>,
    /// Whether a limit ended the search for a witness. A `stray` may then be the scattered copy of a multiple root.
    pub(super) was_stopped: bool,
}

impl Verdict {
    pub(super) fn at_tolerance(backward: &Backward, tolerance: f64) -> Self {
        let [factors_fit, constant_fits] =
            [backward.best.error, backward.error()].map(|error| error <= tolerance);
        Self { tolerance, factors_fit, constant_fits, ..Self::default() }
    }

    /// `factors` are those that were recovered, if any.
    pub(super) fn by_digits(
        problem: &Problem,
        factors: &[Factor],
        backward: &Backward,
        clock: &Budget,
    ) -> Result<Self> {
        let norm = WeightedNorm::new(problem, INPUT_LENIENCY_BITS, clock)?;
        let product = norm.weigh(&backward.product, clock)?;
        let mut verdict = Self { tolerance: DEFAULT_TOLERANCE, is_termwise: true, ..Self::default() };
        let mut fits = |constant| {
            if norm.residual(&product, constant).is_small() {
                return true;
            }
            let found = has_witness(problem, factors, constant.is_some(), &mut verdict.stray, clock);
            verdict.was_stopped = found.is_err();
            found.unwrap_or(false)
        };
        let stated = backward.stated.map(|stated| stated.constant);
        let constant_fits = fits(stated);
        let factors_fit = constant_fits || stated.is_some() && fits(None);
        clock.poll()?;
        if constant_fits {
            verdict.tolerance = backward.error().max(DEFAULT_TOLERANCE);
        }
        Ok(Self { factors_fit, constant_fits, ..verdict })
    }
}

/// Tries the true factors as a witness, and then searches for one. An error means that the search was stopped.
fn has_witness(
    problem: &Problem,
    factors: &[Factor],
    has_constant: bool,
    stray: &mut Option<usize>,
    clock: &Budget,
) -> Result<bool> {
    let half_units = HalfUnits::new(problem);
    let given = problem.approximations.iter().chain(problem.constants.iter().filter(|_| has_constant));
    let degree = given.clone().map(|each| each.written_degree().saturating_mul(each.multiplicity.into()));
    let degree = degree.fold(0, u64::saturating_add);
    if degree < problem.polynomial.degree() {
        return Ok(false);
    }
    let inputs: Vec<_> = given.map(|each| Printed::new(each, &half_units)).collect();
    let budget = &clock.with_work(limits::SEARCH_WORK);
    let norm = &WeightedNorm::new(problem, WITNESS_LENIENCY_BITS, clock)?;
    let search = WitnessSearch {
        inputs: &inputs,
        norm,
        layout: problem.layout().holding(degree),
        has_constant,
        budget,
    };

    if let Some(targets) = true_factors(problem, factors, budget)? {
        let snapped = snap(problem, &inputs, &targets, has_constant);
        *stray = snapped.stray;
        if search.confirms(snapped.offsets)? {
            return Ok(true);
        }
    }
    WitnessSearch { budget: &clock.with_work(DESCENT_WORK), ..search }.descend()
}
