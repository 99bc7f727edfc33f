//! Each given root beside the nearest true one, which is known from a proved disc.

pub(super) mod eigenvalues;
pub(super) mod pairing;
pub(super) mod real;
pub(super) mod truth;

use std::f64::consts::LOG2_10;

use truth::{TrueRoots, copies};

use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Ball, Literal, WideFloat};
use crate::numeric::{PARALLEL_ROOTS, discs, map_indices};
use crate::poly::{complex_text, unit_name};
use crate::problem::{Approximation, HalfUnits, Problem};

/// An error is known to this many bits, which is six digits.
const ERROR_BITS: f64 = 20.0;
/// An error that equals a tolerance in those digits meets it.
const TOLERANCE_MARGIN: f64 = 1.0 + 1e-6;
/// Added to the count of correct digits, so that an error of exactly 1e-5 has five and not four.
const DIGITS_MARGIN: f64 = 1e-6;
/// A true root is known to this many bits beyond the digits that are shown, so that the last is right.
const GUARD_BITS: f64 = 12.0;

/// A root that was given, beside the nearest true root.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RootAccuracy {
    /// The approximation, counted from 1.
    pub from: usize,
    /// The true root to 17 digits, or as many as the approximation has, without trailing zeros, such as
    /// `0.5 + 0.86602540378443865*I`.
    pub value: String,
    /// The multiplicity of the true root.
    pub multiplicity: u32,
    /// The distance between the two. Beyond the range of `f64` it is 0 or about 1e307, and only the reports
    /// have its true size.
    pub error: f64,
    /// The correct significant digits, or decimal places if the true root is 0.
    /// `None` if there is no error at all.
    pub digits: Option<u64>,
    /// The given root, the true one and the distance, which may be beyond the range of `f64`.
    pub(crate) floats: [WideFloat; 3],
}

/// A linear approximation, and where it lies among the true roots.
pub(super) struct GivenRoot<'p> {
    pub(super) approximation: &'p Approximation,
    ball: Ball,
    /// The index of the nearest true root, and the difference from it.
    pub(super) nearest: usize,
    gap: WideFloat,
    pub(super) row: RootAccuracy,
}

/// The true roots, and the given ones in their order.
pub(super) struct JudgedRoots<'p> {
    pub(super) truth: TrueRoots,
    pub(super) given: Vec<GivenRoot<'p>>,
}

/// The approximations that are roots: linear, and in the polynomial's only variable.
pub(super) fn given_roots(problem: &Problem) -> Vec<&Approximation> {
    let Ok(variable) = problem.only_variable() else { return Vec::new() };
    let is_root = |each: &&Approximation| {
        each.numerator.degree() == 1 && each.numerator.envelope().variables() == [variable]
    };
    problem.approximations.iter().filter(is_root).collect()
}

impl<'p> JudgedRoots<'p> {
    pub(super) fn new(problem: &'p Problem, truth: TrueRoots, budget: &Budget) -> Result<Self> {
        let given = given_roots(problem);
        let judge = |index: usize| GivenRoot::new(problem, given[index], &truth, budget);
        Ok(Self { given: map_indices(given.len(), given.len() >= PARALLEL_ROOTS, judge)?, truth })
    }

    /// The index of each given root, as often as it was given.
    fn copies(&self) -> Result<Vec<usize>> {
        copies(self.given.iter().map(|each| each.approximation.multiplicity))
    }

    /// A true root minus a given one, both by their indices.
    pub(super) fn gap(&self, given: usize, truth: usize) -> WideFloat {
        let (own, other) = (&self.given[given], &self.truth.roots[truth]);
        if own.nearest == truth {
            return own.gap;
        }
        discs::difference((&other.disc, other.value), (&own.ball, own.value()))
    }

    /// The modulus of the `gap`, relative to the true root.
    pub(super) fn relative_error(&self, given: usize, truth: usize) -> WideFloat {
        self.gap(given, truth).abs() / self.truth.roots[truth].unit()
    }

    /// The index of the given root that is furthest from its nearest true root, relatively.
    pub(super) fn worst_of(&self, indices: impl Iterator<Item = usize>) -> Option<(usize, WideFloat)> {
        let errors = indices.map(|index| (index, self.relative_error(index, self.given[index].nearest)));
        errors.reduce(|worst, each| if each.1.exceeds(worst.1) { each } else { worst })
    }

    /// The given roots that are left over, when as many as can be have a true root of their own within
    /// the relative `tolerance`.
    pub(super) fn beyond(&self, tolerance: f64, budget: &Budget) -> Result<Vec<usize>> {
        let (given, truth) = (self.copies()?, self.truth.copies()?);
        let allowed = |root: &truth::TrueRoot| root.unit() * (tolerance * TOLERANCE_MARGIN).into();
        let allowed: Vec<WideFloat> = self.truth.roots.iter().map(allowed).collect();
        pairing::left_over(
            &given,
            &truth,
            |given, truth| !self.gap(given, truth).exceeds(allowed[truth]),
            budget,
        )
    }

    /// Each copy of a given root with a true root of its own, by their indices. The nearest pair is matched first.
    /// Empty unless there are as many given roots as true ones.
    pub(super) fn pairs(&self, budget: &Budget) -> Result<Vec<(usize, usize)>> {
        let (given, truth) = (self.copies()?, self.truth.copies()?);
        if given.len() != truth.len() {
            return Ok(Vec::new());
        }
        let points = Vec::from_iter(given.iter().map(|&index| self.given[index].value()));
        let others = Vec::from_iter(truth.iter().map(|&index| self.truth.roots[index].value));
        let partners = pairing::nearest_first(&points, &others, budget)?;
        Ok(given.into_iter().zip(partners.into_iter().map(|partner| truth[partner])).collect())
    }

    /// A sentence on a given root and the nearest true one.
    pub(super) fn describe_nearest(&self, given: usize) -> String {
        self.describe(given, self.given[given].nearest)
    }

    /// A sentence on a given root and a true one, both by their indices.
    pub(super) fn describe(&self, given: usize, truth: usize) -> String {
        let (own, root) = (&self.given[given], self.truth.roots[truth].value);
        let (name, error) = (own.approximation.name(), self.gap(given, truth).abs().to_decimal(2));
        format!("{name} is {error} from the root {}", root.to_text())
    }
}

impl<'p> GivenRoot<'p> {
    /// Doubles the precision of the discs nearby until the nearest root is certain, and its distance is known.
    fn new(problem: &Problem, given: &'p Approximation, truth: &TrueRoots, budget: &Budget) -> Result<Self> {
        let digits = given.digits().unwrap_or(0).max(discs::PLAIN_DIGITS);
        let mut bits = Ball::bits_beyond(digits);
        let root = |bits| given.root(bits).expect("it is linear");
        let mut ball = root(bits);
        let mut near = contenders(truth, &ball, budget)?;
        let mut is_exact = false;
        for place in 0..near.len() {
            if near[place].1.overlaps(&ball) && truth.has_factor(near[place].0, &given.numerator, budget)? {
                (near, is_exact) = (vec![near.swap_remove(place)], true);
                break;
            }
        }
        let is_known = |disc: &Ball, ball: &Ball| is_exact || (disc - ball).accuracy() >= ERROR_BITS;
        while !near.iter().all(|(_, disc)| is_known(disc, &ball)) {
            for (index, disc) in &mut near {
                *disc = truth.sharpened(*index, disc, bits, budget)?;
            }
            (ball, bits) = (root(bits), 2 * bits);
        }
        let gaps = near.into_iter().map(|(index, disc)| ((&disc - &ball).to_float(), index, disc));
        let (gap, nearest, mut disc) = gaps.min_by(|a, b| a.0.compare_moduli(b.0)).expect("there is a root");
        let is_shown =
            |part: &Ball| part.may_be_zero() || part.accuracy() >= f64::from(digits) * LOG2_10 + GUARD_BITS;
        if !is_shown(&disc.real_part()) || !is_shown(&disc.imaginary_part()) {
            disc = truth.sharpened(nearest, &disc, bits, budget)?;
        }

        let (gap, own) = (if is_exact { WideFloat::ZERO } else { gap }, &truth.roots[nearest]);
        let shortened = |part: Literal| {
            part.integer()
                .filter(|_| is_exact && part.exponent < 0)
                .map_or_else(|| part.without_final_zeros(), Literal::from)
        };
        let row = RootAccuracy {
            from: given.number,
            value: complex_text(&disc.to_decimals(digits).map(shortened), unit_name(&problem.variables)),
            multiplicity: own.multiplicity,
            error: gap.magnitude(),
            digits: (!is_exact).then(|| (DIGITS_MARGIN - (gap / own.unit()).log10()).max(0.0) as u64),
            floats: [ball.to_float(), disc.to_float(), gap.abs()],
        };
        Ok(Self { approximation: given, ball, nearest, gap, row })
    }

    pub(super) fn value(&self) -> WideFloat {
        self.row.floats[0]
    }

    /// How far each part of the value may be from what was printed.
    pub(super) fn half_unit(&self, half_units: &HalfUnits) -> WideFloat {
        let lead = self.approximation.to_floats().terms[0].1.abs();
        let halves = half_units.of(self.approximation).terms.into_iter();
        halves
            .map(|(term, half)| if term.is_one() { half } else { half * self.value().abs() })
            .sum::<WideFloat>()
            / lead
    }
}

/// What is left of `gap` once each part has moved by up to that part of `half_unit`.
pub(super) fn beyond_digits(gap: WideFloat, half_unit: WideFloat) -> WideFloat {
    let left = |part: fn(WideFloat) -> WideFloat| {
        if part(gap).exceeds(part(half_unit)) { part(gap).abs() - part(half_unit) } else { WideFloat::ZERO }
    };
    (left(WideFloat::real) + left(WideFloat::imaginary) * WideFloat::I).abs()
}

/// The index and the disc of each true root that may be the nearest to `ball`.
fn contenders(truth: &TrueRoots, ball: &Ball, budget: &Budget) -> Result<Vec<(usize, Ball)>> {
    budget.spend(50 * truth.roots.len())?;
    let float = ball.to_float();
    let gaps: Vec<WideFloat> =
        truth.roots.iter().map(|root| discs::difference((&root.disc, root.value), (ball, float))).collect();
    let nearest = (0..gaps.len()).min_by(|&a, &b| gaps[a].compare_moduli(gaps[b])).expect("there is a root");
    let reach = gaps[nearest].abs() + truth.roots[nearest].disc.radius() + ball.radius().shifted(1);
    let roots = truth.roots.iter().zip(gaps).enumerate();
    let near =
        roots.filter(|(index, (root, gap))| *index == nearest || !gap.exceeds(reach + root.disc.radius()));
    Ok(near.map(|(index, (root, _))| (index, root.disc.clone())).collect())
}

#[cfg(test)]
mod tests {
    use crate::{CheckOptions, Problem, check};

    #[test]
    fn roots_of_two_factors_are_told_apart_however_close() {
        for gap in (30..=120).step_by(10) {
            let near = format!("(3x - 1 - 10^-{gap})^2");
            let problem = Problem::parse(&format!("p = (3x - 1)*{near}; g1 = 3x - 1; g2 = {near}")).unwrap();
            let roots = check(&problem, &CheckOptions::default()).unwrap().roots;
            let found: Vec<_> = roots.iter().map(|root| (root.multiplicity, root.digits)).collect();
            assert_eq!(found, [(1, None), (2, None)], "10^-{gap}");
        }
    }
}
