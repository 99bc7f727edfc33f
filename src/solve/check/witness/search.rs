//! The search for a witness: Gauss-Newton among the values that round to the printed ones.
//!
//! It finds what snapping to the true factors cannot: factors over C in several variables, and
//! the scattered roots that a sound solver gives for a multiple or an ill-conditioned one.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::printed::{Offsets, Printed, Unrounded, written_degree};
use super::residual::{Residual, WeightedNorm};
use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::number::WideFloat;
use crate::numeric::bounded_least_squares;
use crate::poly::{Layout, Monomial, Poly};
use crate::solve::check::tolerances::DEFAULT_TOLERANCE;

/// The product is nearly linear over half a unit, so a few steps do. Clusters at one or two digits take dozens.
const STEPS: usize = 60;
/// Levenberg-Marquardt: moving every coefficient by half a unit costs this share of the residual. Undamped, the
/// roots of a cluster swing to and fro, and damped too much they crawl. So each start has its own.
const DAMPINGS: [f64; 4] = [1e-3, 1e-4, 1e-2, 1e-3];
/// A cluster has local minima, but far below this residual, which is about the error of singles.
/// Above it, another start would be wasted.
const HOPELESS: f64 = 1.0;
/// A step is at a minimum if it is shorter than a tenth of half a unit, and ends within a hundredth of
/// what the linear model gave.
const SHORT_STEP: f64 = 0.1;
const LINEARITY: f64 = 0.01;
/// A linear step aims below the tolerance, to leave room for the terms of second order.
const GOAL: f64 = DEFAULT_TOLERANCE / 4.0;
/// Once a step has met the goal, later ones aim this near to its residual. If each sought a smaller one, the
/// offsets would drift, and the terms of second order would never die out.
const HELD_GOAL: f64 = GOAL * 1e-5;
/// The most coefficients that may move. A step costs as their cube.
const MOST_MOVING: usize = 500;
/// Coefficients that move times terms of the product. The Jacobian is dense, and takes 64 MB here.
const LARGEST_JACOBIAN: usize = 2_000_000;

pub(super) struct WitnessSearch<'a> {
    /// The inputs that may move, and the values that the others are held at.
    pub(super) inputs: &'a [&'a Printed<'a>],
    pub(super) pinned: &'a [Unrounded],
    pub(super) norm: &'a WeightedNorm,
    /// Holds the product of the inputs.
    pub(super) layout: Layout,
    /// Whether the inputs include the constant. If not, the best one is taken.
    pub(super) has_constant: bool,
    pub(super) budget: &'a Budget<'a>,
}

/// Values that round to the printed ones, multiplied out.
struct Trial {
    offsets: Vec<Offsets>,
    factors: Vec<Unrounded>,
    /// The weighted product.
    product: Poly<WideFloat>,
    residual: Residual,
}

/// New offsets, and the residual that the linear model predicts for them.
struct Step {
    offsets: Vec<Offsets>,
    predicted: Poly<WideFloat>,
}

impl WitnessSearch<'_> {
    /// A random start. Equal factors would stay equal, so neither the printed nor the true values will do.
    fn scattered(&self, seed: u64) -> Vec<Offsets> {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut offset = |_| Complex64::new(rng.f64() - 0.5, rng.f64() - 0.5);
        self.inputs.iter().map(|each| (0..each.half_units.len()).map(&mut offset).collect()).collect()
    }

    fn trial(&self, offsets: Vec<Offsets>) -> Result<Trial> {
        let factors: Vec<_> = self.inputs.iter().zip(&offsets).map(|(each, own)| each.moved(own)).collect();
        let product = Unrounded::product(self.layout, factors.iter().chain(self.pinned), 0, self.budget)?;
        let product = product.to_floats().into_layout(self.layout);
        let product = self.norm.weigh(&product, self.budget)?;
        let residual = self.norm.residual(&product, self.has_constant.then_some(WideFloat::ONE));
        Ok(Trial { offsets, factors, product, residual })
    }

    /// Whether `offsets` give a small residual.
    pub(super) fn confirms(&self, offsets: Vec<Offsets>) -> Result<bool> {
        Ok(self.trial(offsets)?.residual.is_small())
    }

    /// Whether Gauss-Newton reaches a small residual from one of a few starts.
    pub(super) fn descend(&self) -> Result<bool> {
        let moving: usize = self.inputs.iter().map(|each| each.half_units.len()).sum();
        if moving > MOST_MOVING {
            return Err(Stopped::Limit.into());
        }
        for (seed, damping) in (0..).zip(DAMPINGS) {
            let trial = self.trial(self.scattered(seed))?;
            if moving * trial.product.len() > LARGEST_JACOBIAN {
                return Err(Stopped::Limit.into());
            }
            if moving == 0 {
                return Ok(trial.residual.is_small());
            }
            let least = self.least_residual(trial, damping / (moving as f64).sqrt())?;
            if least <= DEFAULT_TOLERANCE || least > HOPELESS {
                return Ok(least <= DEFAULT_TOLERANCE);
            }
        }
        Ok(false)
    }

    /// The size of the best residual on the way from `trial` to a small one or to a minimum.
    fn least_residual(&self, mut trial: Trial, damping: f64) -> Result<f64> {
        let (mut aim, mut least) = (None, trial.residual.size());
        for _ in 0..STEPS {
            let Step { offsets, predicted } =
                self.step(&trial, aim.as_ref(), damping * trial.residual.size())?;
            let mut moves = offsets.iter().flatten().zip(trial.offsets.iter().flatten());
            let is_short = moves.all(|(to, from)| (to - from).norm() < SHORT_STEP);
            trial = self.trial(offsets)?;
            let (reached, expected) = (trial.residual.size(), predicted.norm().magnitude());
            least = least.min(reached);
            let is_minimum = aim.is_none() && is_short && (reached / expected - 1.0).abs() < LINEARITY;
            if trial.residual.is_small() || is_minimum {
                break;
            }
            aim = (expected < DEFAULT_TOLERANCE - GOAL).then_some(predicted);
        }
        Ok(least)
    }

    /// The offsets that bring the residual nearest to `aim` or to zero, if the product is linear in them.
    fn step(&self, trial: &Trial, aim: Option<&Poly<WideFloat>>, damping: f64) -> Result<Step> {
        let (derivatives, errors) = (self.derivatives(trial)?, trial.residual.errors.in_layout(self.layout));
        let mut rows: Vec<&Monomial> =
            derivatives.iter().chain([&*errors]).flat_map(Poly::monomials).collect();
        rows.sort_by(Ord::cmp);
        rows.dedup();
        if rows.len() * derivatives.len() > LARGEST_JACOBIAN {
            return Err(Stopped::Limit.into());
        }
        let column = |poly: &Poly<WideFloat>, times: WideFloat| {
            let entries = rows
                .iter()
                .map(|row| poly.coefficient(row).map_or(Complex64::ZERO, |&c| (c * times).to_complex()));
            DVector::from_iterator(2 * rows.len(), entries.flat_map(|entry| [entry.re, entry.im]))
        };
        let mut offsets = trial.offsets.clone();
        let halves = self.inputs.iter().flat_map(|each| each.half_units.coefficients());
        let (mut unknowns, mut columns) = (Vec::new(), Vec::new());
        for ((offset, half), derivative) in offsets.iter_mut().flatten().zip(halves).zip(&derivatives) {
            self.budget.poll()?;
            for (unknown, half) in
                [(&mut offset.re, half.real()), (&mut offset.im, half.imaginary() * WideFloat::I)]
            {
                if !half.is_zero() {
                    unknowns.push(unknown);
                    columns.push(column(derivative, half));
                }
            }
        }
        let jacobian = DMatrix::from_columns(&columns);
        let current = DVector::from_iterator(unknowns.len(), unknowns.iter().map(|unknown| **unknown));
        let residual = column(&errors, WideFloat::ONE);
        let (wanted, goal) = match aim {
            Some(aim) => (&residual - column(aim, WideFloat::ONE), HELD_GOAL),
            None => (residual.clone(), GOAL),
        };
        let solution = bounded_least_squares(&jacobian, &wanted, &current, damping, goal, self.budget)?;
        unknowns.into_iter().zip(&solution).for_each(|(unknown, value)| *unknown = *value);
        let predicted = residual - jacobian * (solution - current);
        let terms = rows.into_iter().zip(predicted.as_slice().chunks(2));
        let terms = terms.map(|(row, parts)| (row.clone(), Complex64::new(parts[0], parts[1]).into()));
        Ok(Step { offsets, predicted: Poly::collect(self.layout, terms.collect()) })
    }

    /// The derivative of the weighted product by each coefficient that may move.
    fn derivatives(&self, trial: &Trial) -> Result<Vec<Poly<WideFloat>>> {
        let (mut cofactors, mut derivatives) = (Vec::new(), Vec::new());
        self.push_cofactors(self.pinned, &trial.factors, &mut cofactors)?;
        for (printed, cofactor) in self.inputs.iter().zip(cofactors) {
            let scale = trial.residual.constant * f64::from(printed.given.multiplicity).into();
            let cofactor = cofactor.into_layout(self.layout);
            for monomial in printed.half_units.in_layout(self.layout).monomials() {
                let derivative = cofactor.map(|&value| value * scale).times_monomial(monomial);
                let derivative = self.norm.weigh(&derivative, self.budget)?;
                // A free constant takes up any change along the product itself.
                let along =
                    if self.has_constant { WideFloat::ZERO } else { derivative.share_of(&trial.product) };
                derivatives.push(derivative.plus(&trial.product.map(|&value| -value * along)));
            }
        }
        Ok(derivatives)
    }

    /// For each factor, the product of all without one copy of it, times `outside`. Halving shares the work.
    fn push_cofactors(
        &self,
        outside: &[Unrounded],
        factors: &[Unrounded],
        cofactors: &mut Vec<Poly<WideFloat>>,
    ) -> Result<()> {
        let degree = written_degree(self.inputs);
        let times = |others: &[Unrounded]| {
            Unrounded::product(self.layout, outside.iter().chain(others), degree, self.budget)
        };
        if let [only] = factors {
            let others = Unrounded { multiplicity: only.multiplicity - 1, ..only.clone() };
            cofactors.push(times(&[others])?.to_floats());
            return Ok(());
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        self.push_cofactors(&[times(right)?], left, cofactors)?;
        self.push_cofactors(&[times(left)?], right, cofactors)
    }
}
