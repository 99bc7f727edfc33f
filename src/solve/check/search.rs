//! The search for a witness: Gauss-Newton among the values that round to the printed ones.
//!
//! It finds what snapping to the true factors cannot: factors over C in several variables, and
//! the scattered roots that a sound solver gives for a multiple or an ill-conditioned one.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

use super::printed::{Offsets, Printed, Unrounded, denominator, product};
use super::residual::{DEFAULT_TOLERANCE, Residual, WeightedNorm};
use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::number::{Int, WideFloat};
use crate::numeric::bounded_least_squares;
use crate::poly::{ComplexPoly, Layout, Monomial, Poly};

/// The product is nearly linear over half a unit, so two or three steps do. Clusters at two digits take more.
const STEPS: usize = 20;
/// If a step ends within a hundredth of what the linear model gave, another would find the same minimum.
const LINEARITY: f64 = 0.01;
/// A step and its model may agree by chance while the residual is within this multiple of the second-order
/// terms, which are about the squared change.
const CURVATURE: f64 = 10.0;
/// Levenberg-Marquardt: moving every coefficient by half a unit costs this share of the residual.
/// Undamped, the roots of a cluster swing to and fro.
const DAMPING: f64 = 0.3;
/// A damped step that changes the residual by less than a tenth is at a minimum.
const SETTLED: f64 = 0.1;
/// A linear step aims below the tolerance, to leave room for the terms of second order.
const GOAL: f64 = DEFAULT_TOLERANCE / 4.0;
/// The most coefficients that may move. The exact derivatives for 300 roots take 4 s, which grows as the cube.
const MOST_MOVING: usize = 500;
/// Coefficients that move times terms of the product. The Jacobian is dense, and takes 64 MB here.
const LARGEST_JACOBIAN: usize = 2_000_000;

pub(super) struct WitnessSearch<'a> {
    pub(super) inputs: &'a [Printed<'a>],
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

/// New offsets, with the sizes of the change in the product and of the residual, by the linear model.
struct Step {
    offsets: Vec<Offsets>,
    change: f64,
    predicted: f64,
}

impl WitnessSearch<'_> {
    /// A random start. Equal factors would stay equal, so neither the printed nor the true values will do.
    fn scattered(&self) -> Vec<Offsets> {
        let mut rng = fastrand::Rng::with_seed(0);
        let mut offset = |_| Complex64::new(rng.f64() - 0.5, rng.f64() - 0.5);
        self.inputs.iter().map(|each| (0..each.half_units.len()).map(&mut offset).collect()).collect()
    }

    fn trial(&self, offsets: Vec<Offsets>) -> Result<Trial> {
        let factors: Vec<_> = self.inputs.iter().zip(&offsets).map(|(each, own)| each.moved(own)).collect();
        let product = product(self.layout, &factors, self.budget)?.into_layout(self.layout);
        let product = self.norm.weigh(&product, self.budget)?;
        let residual = self.norm.residual(&product, self.has_constant.then_some(WideFloat::ONE));
        Ok(Trial { offsets, factors, product, residual })
    }

    /// Whether `offsets` give a small residual.
    pub(super) fn confirms(&self, offsets: Vec<Offsets>) -> Result<bool> {
        Ok(self.trial(offsets)?.residual.is_small())
    }

    /// Whether Gauss-Newton reaches a small residual.
    pub(super) fn descend(&self) -> Result<bool> {
        let moving: usize = self.inputs.iter().map(|each| each.half_units.len()).sum();
        if moving > MOST_MOVING {
            return Err(Stopped::Limit.into());
        }
        let mut trial = self.trial(self.scattered())?;
        if moving * trial.product.len() > LARGEST_JACOBIAN {
            return Err(Stopped::Limit.into());
        }
        for count in 0..STEPS {
            if trial.residual.is_small() || moving == 0 {
                break;
            }
            // The first step is undamped, so that it alone refutes most wrong inputs.
            let damping =
                if count == 0 { 0.0 } else { DAMPING * trial.residual.size() / (moving as f64).sqrt() };
            let Step { offsets, change, predicted } = self.step(&trial, damping)?;
            trial = self.trial(offsets)?;
            let reached = trial.residual.size();
            let is_beyond_curvature = reached > DEFAULT_TOLERANCE + CURVATURE * change * change;
            let is_settled = count == 0 || change < SETTLED * reached;
            if is_settled && is_beyond_curvature && (reached / predicted - 1.0).abs() < LINEARITY {
                break;
            }
        }
        Ok(trial.residual.is_small())
    }

    /// The offsets that are best if the product is linear in them around `trial`.
    fn step(&self, trial: &Trial, damping: f64) -> Result<Step> {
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
        let solution = bounded_least_squares(&jacobian, &residual, &current, damping, GOAL, self.budget)?;
        unknowns.into_iter().zip(&solution).for_each(|(unknown, value)| *unknown = *value);
        let change = jacobian * (solution - current);
        Ok(Step { offsets, change: change.norm(), predicted: (residual - change).norm() })
    }

    /// The derivative of the weighted product by each coefficient that may move.
    fn derivatives(&self, trial: &Trial) -> Result<Vec<Poly<WideFloat>>> {
        let (mut cofactors, mut derivatives) = (Vec::new(), Vec::new());
        let one = Poly::constant(self.layout, Int::ONE).into();
        push_cofactors(&one, &trial.factors, self.budget, &mut cofactors)?;
        let constant = trial.residual.constant / denominator(&trial.factors);
        for ((printed, factor), cofactor) in self.inputs.iter().zip(&trial.factors).zip(cofactors) {
            let scale = constant * factor.denominator * f64::from(factor.multiplicity).into();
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
}

/// For each factor, `outside` times the product without one copy of it. Halving shares the work.
fn push_cofactors(
    outside: &ComplexPoly,
    factors: &[Unrounded],
    budget: &Budget,
    cofactors: &mut Vec<Poly<WideFloat>>,
) -> Result<()> {
    let times = |others: &[Unrounded], fewer: u32| {
        let powers = others.iter().map(|each| (&each.numerator, each.multiplicity - fewer));
        let powers: Vec<_> = [(outside, 1)].into_iter().chain(powers.filter(|power| power.1 > 0)).collect();
        ComplexPoly::product(outside.real.layout, &powers, budget)
    };
    if factors.len() <= 1 {
        cofactors.push(times(factors, 1)?.to_floats());
        return Ok(());
    }
    let (left, right) = factors.split_at(factors.len() / 2);
    push_cofactors(&times(right, 0)?, left, budget, cofactors)?;
    push_cofactors(&times(left, 0)?, right, budget, cofactors)
}
