//! How close each approximation is to the exact factor behind it.

use crate::budget::Budget;
use crate::limits;
use crate::number::continued::best::Radius;
use crate::number::{Int, WideFloat};
use crate::poly::{FieldPoly, RoundedProduct};
use crate::problem::{Approximation, Problem, names};
use crate::solve::factors::{Factor, sharers, unused};
use crate::solve::outcome::Recovery;

/// One approximation, or one group that is rational only together, beside its exact factor.
/// Both are made monic before they are compared.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Accuracy {
    /// The approximations, counted from 1.
    pub from: Vec<usize>,
    /// The index of the exact factor in the factorization, counted from 0.
    pub factor: usize,
    /// The 2-norm of the difference, relative to that of the exact factor.
    pub forward_error: f64,
    /// The monomial whose coefficient is furthest off.
    pub worst_term: String,
    /// The absolute error of that coefficient, or about 1e307 if it is beyond the range of `f64`.
    pub worst_error: f64,
    /// Whether every coefficient is within the paper's 1/(4N(N-1)).
    pub meets_paper_bound: bool,
    /// What messages call the approximations.
    pub(crate) names: String,
    /// `worst_error`, at any size.
    pub(crate) worst_size: WideFloat,
    /// The decimal logarithm of `forward_error`, which may be below the range of `f64`.
    pub(crate) log_error: f64,
}

impl Accuracy {
    /// The correct significant digits; `None` if there is no error at all.
    pub fn digits(&self) -> Option<u64> {
        self.log_error.is_finite().then(|| (-self.log_error).max(0.0) as u64)
    }

    /// Compares the product of `given` with the power of `exact` that has its degree.
    fn of_group(
        problem: &Problem,
        given: &[&Approximation],
        factor: usize,
        exact: &FieldPoly,
        bound: &Int,
        budget: &Budget,
    ) -> Option<Self> {
        let factors: Vec<_> = given.iter().map(|each| (&each.numerator, 1)).collect();
        let degree: u64 = given.iter().map(|each| each.numerator.degree()).sum();
        let copies = Some(degree).filter(|degree| degree.is_multiple_of(exact.degree()))? / exact.degree();
        let power =
            FieldPoly::product(problem.layout(), &[(exact, u32::try_from(copies).ok()?)], budget).ok()?;
        let compare = |product: &RoundedProduct| {
            let row = Self::compare(problem, given, factor, product.poly.clone(), power.clone(), bound);
            let error = row.as_ref().map_or(f64::INFINITY, |row| row.log_error * std::f64::consts::LOG2_10);
            Ok((row, error))
        };
        RoundedProduct::measure(problem.layout(), &factors, compare, budget).ok()?
    }

    /// Compares one approximation with the whole of `exact`.
    fn of_whole(
        problem: &Problem,
        given: &Approximation,
        factor: usize,
        exact: &FieldPoly,
        bound: &Int,
    ) -> Option<Self> {
        Self::compare(problem, &[given], factor, given.numerator.clone(), exact.clone(), bound)
    }

    fn compare(
        problem: &Problem,
        given: &[&Approximation],
        factor: usize,
        product: FieldPoly,
        exact: FieldPoly,
        bound: &Int,
    ) -> Option<Self> {
        let layout = product.layout().wider(exact.layout());
        let (product, exact) = (product.into_layout(layout), exact.into_layout(layout));
        // Cross-multiplying by the leading coefficients makes both monic with no rounding.
        let turned = product.turned_rational_at(exact.lead());
        let (own_lead, exact_lead) =
            (turned.real().coefficient(exact.lead())?, exact.real().leading_coefficient());
        let difference = turned.scaled(exact_lead).minus(&exact.scaled(own_lead));
        let errors = difference.to_floats().map(|&error| error / WideFloat::from(&(own_lead * exact_lead)));
        let forward = errors.norm() / exact.to_floats().norm() * WideFloat::from(exact_lead);
        let (term, worst) = if errors.is_zero() {
            (exact.lead().clone(), WideFloat::ZERO)
        } else {
            errors.largest_term().clone()
        };
        Some(Self {
            from: given.iter().map(|each| each.number).collect(),
            factor,
            forward_error: forward.magnitude(),
            worst_term: problem.polynomial.monomial_text(layout, &term),
            worst_error: worst.magnitude(),
            worst_size: worst.abs(),
            meets_paper_bound: Radius::Paper.at(bound).to_float().exceeds(worst),
            names: names(given.iter().copied()),
            log_error: forward.log10(),
        })
    }

    /// One comparison for each whole approximation of `factor`, or one for its group.
    fn of_factor(
        problem: &Problem,
        index: usize,
        factor: &Factor,
        bound: &Int,
        budget: &Budget,
    ) -> Vec<Self> {
        let exact = &*factor.value();
        let given: Vec<_> = factor.approximations(problem).collect();
        if factor.uses.iter().all(|each| each.is_whole) {
            return given
                .iter()
                .filter_map(|given| Self::of_whole(problem, given, index, exact, bound))
                .collect();
        }
        Self::of_group(problem, &given, index, exact, bound, budget).into_iter().collect()
    }
}

/// The forward error of each approximation, or group of them, that stands for a recovered factor.
pub(super) fn compare(problem: &Problem, recovery: &Recovery, clock: &Budget) -> Vec<Accuracy> {
    let (factors, bound, budget) =
        (recovery.factors(), &recovery.bound, &clock.with_work(limits::SEARCH_WORK));
    // An input that stands for several factors is no approximation of any one.
    let sharers = sharers(problem, factors);
    let mut rows: Vec<_> = factors
        .iter()
        .enumerate()
        .filter(|(_, factor)| factor.uses.iter().all(|each| each.is_whole || sharers[each.index] == 1))
        .flat_map(|(index, factor)| Accuracy::of_factor(problem, index, factor, bound, budget))
        .collect();
    // One input too poor to use, and one factor of its degree left over, belong together.
    let left_over = factors.iter().position(|factor| factor.uses.is_empty());
    if let (Some(index), &[given]) = (left_over, &unused(problem, factors)[..]) {
        let (given, exact) = (&problem.approximations[given], &*factors[index].value());
        rows.extend(
            Accuracy::of_whole(problem, given, index, exact, bound)
                .filter(|_| given.numerator.degree() == exact.degree()),
        );
    }
    rows
}
