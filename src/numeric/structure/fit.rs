//! Gauss-Newton iteration on a product of powers, weighed by the noise, and the errors of its result.
//!
//! With the multiplicities fixed, a multiple factor is as well determined as a simple one. Residuals
//! take twice the precision of a double, since the terms of a high power cancel to many digits.

use nalgebra::DMatrix;

use super::real::RealPoly;
use super::system::LARGEST_MATRIX;
use super::target::Target;
use crate::budget::{Budget, Stopped};
use crate::number::DoubleDouble;
use crate::numeric::linear::householder::{dot, normalize_columns, solve, solve_transposed, triangle};
use crate::numeric::linear::singular::regularized;
use crate::poly::{Monomial, Poly};

/// A right structure converges quadratically, in under ten steps once it is near.
const STEPS: usize = 40;
/// The iteration ends when the next step is below a tenth of the standard errors.
const SETTLED: f64 = 0.1;
/// A narrow curved valley is followed fastest by full steps, even if this many in a row go uphill.
const UPHILL: u32 = 3;
/// After this many shortenings of the step without progress, the structure is given up.
const SHORTENINGS: i32 = 3;

/// A factor of the target, in its scaled variables.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub(crate) poly: RealPoly,
    pub(crate) multiplicity: u32,
    /// The coefficient that is held at 1, or `None` if all are held.
    pivot: Option<usize>,
}

impl Piece {
    pub(crate) fn new(poly: RealPoly, multiplicity: u32) -> Self {
        let pivot = poly.largest();
        Self { poly: poly.relative_to(pivot), multiplicity, pivot: Some(pivot) }
    }

    pub(crate) fn fixed(poly: RealPoly, multiplicity: u32) -> Self {
        Self { poly, multiplicity, pivot: None }
    }

    pub(crate) fn is_fixed(&self) -> bool {
        self.pivot.is_none()
    }

    pub(crate) fn full_degree(&self) -> u64 {
        self.poly.degree() * u64::from(self.multiplicity)
    }

    fn free_terms(&self) -> impl Iterator<Item = usize> + use<> {
        let pivot = self.pivot;
        (0..pivot.map_or(0, |_| self.poly.len())).filter(move |index| Some(*index) != pivot)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct FittedProduct {
    pub(crate) pieces: Vec<Piece>,
    /// The pieces multiplied out, times the best constant.
    pub(crate) product: RealPoly,
    /// The sum of the squared residuals, each in units of its noise.
    pub(crate) squares: f64,
    /// The equations beyond the unknowns.
    pub(crate) freedom: usize,
    /// The root mean square of the residuals, in units of the noise, before each step and after the last.
    pub(crate) history: Vec<f64>,
    /// Of the Jacobian with its columns divided by `norms`. The first unknown is the constant.
    triangle: DMatrix<f64>,
    norms: Vec<f64>,
}

impl FittedProduct {
    /// `None` if the iteration leaves the range of doubles.
    pub(crate) fn new(
        target: &Target,
        mut pieces: Vec<Piece>,
        budget: &Budget,
    ) -> Result<Option<Self>, Stopped> {
        let (mut best, mut history): (Option<(Self, Vec<f64>)>, _) = (None, Vec::new());
        let (mut uphill, mut shortenings) = (0, 0);
        for _ in 0..STEPS {
            let (mut fit, mut step, gain) = Self::linearize(target, pieces, budget)?;
            let least = best.as_ref().map_or(f64::INFINITY, |best| best.0.squares);
            history.push((fit.squares / fit.product.len() as f64).sqrt());
            let is_settled = gain <= SETTLED * fit.level();
            // Less than a hundredth is the slow crawl of a structure that does not fit.
            (uphill, shortenings) = if fit.squares < 0.99 * least {
                (0, shortenings.min(1) - 1)
            } else {
                (uphill + 1, shortenings)
            };
            shortenings = shortenings.max(0);
            if fit.squares < least {
                fit.history.clone_from(&history);
                best = Some((fit.clone(), step.clone()));
            }
            let Some(best) = &best else { return Ok(None) };
            if is_settled || shortenings == SHORTENINGS {
                break;
            }
            if uphill >= UPHILL || !fit.squares.is_finite() {
                shortenings += 1;
                (fit, step) =
                    (best.0.clone(), best.1.iter().map(|each| each * 0.25f64.powi(shortenings)).collect());
            }
            let mut changes = step[1..].iter();
            for piece in &mut fit.pieces {
                for (index, change) in piece.free_terms().zip(&mut changes) {
                    piece.poly.terms[index].1 = piece.poly.terms[index].1 + (*change).into();
                }
            }
            pieces = fit.pieces;
        }
        Ok(best.map(|best| best.0))
    }

    /// The fit as it stands, the next step, and the length of that step in standard errors.
    fn linearize(
        target: &Target,
        pieces: Vec<Piece>,
        budget: &Budget,
    ) -> Result<(Self, Vec<f64>, f64), Stopped> {
        let (product, cofactors) = products(&pieces, target, budget)?;
        let zeros = |poly: &RealPoly| poly.map(|_| DoubleDouble::default());
        let (product, wanted) = (product.plus(&zeros(&target.poly)), target.poly.plus(&zeros(&product)));
        let weights: Vec<f64> = product.monomials().map(|monomial| 1.0 / target.noise_at(monomial)).collect();
        let weighed =
            |poly: &RealPoly| poly.coefficients().zip(&weights).map(|(c, w)| c.high * w).collect::<Vec<_>>();
        let own = weighed(&product);
        let mut residual = wanted.clone();
        let mut constant = DoubleDouble::default();
        // The second round supplies the low part of the constant.
        for _ in 0..2 {
            constant = constant + (dot(&own, &weighed(&residual)) / dot(&own, &own)).into();
            residual = wanted.plus(&product.map(|value| -*value * constant));
        }

        let (rows, unknowns) = (weights.len(), 1 + pieces.iter().flat_map(Piece::free_terms).count());
        if rows.max(unknowns) * unknowns > LARGEST_MATRIX / 4 {
            return Err(Stopped::Limit);
        }
        let mut matrix = DMatrix::zeros(rows, unknowns + 1);
        matrix.column_mut(0).copy_from_slice(&own);
        let free = pieces
            .iter()
            .zip(&cofactors)
            .flat_map(|pair| pair.0.free_terms().map(move |index| (pair, index)));
        for (column, ((piece, cofactor), index)) in (1..).zip(free) {
            budget.spend(20 * cofactor.len())?;
            let scale = constant.high * f64::from(piece.multiplicity);
            for (monomial, value) in &cofactor.terms {
                let row = position(&product, &monomial.times(&piece.poly.terms[index].0));
                matrix[(row, column)] = scale * value.high * weights[row];
            }
        }
        let residual = weighed(&residual);
        matrix.column_mut(unknowns).copy_from_slice(&residual);
        let norms = normalize_columns(&mut matrix);
        let triangle = regularized(triangle(matrix, budget)?);
        let mut step: Vec<f64> =
            triangle.column(unknowns).iter().take(unknowns).map(|x| x * norms[unknowns]).collect();
        let gain = dot(&step, &step).sqrt();
        solve(&triangle, &mut step);
        step.iter_mut().zip(&norms).for_each(|(entry, norm)| *entry /= norm);
        let (squares, freedom) = (dot(&residual, &residual), rows.saturating_sub(unknowns));
        let product = product.map(|value| *value * constant);
        Ok((Self { pieces, product, squares, freedom, history: Vec::new(), triangle, norms }, step, gain))
    }

    /// The multiple of the target's noise that the residual shows, and at least 1.
    pub(crate) fn level(&self) -> f64 {
        if self.freedom == 0 { 1.0 } else { (self.squares / self.freedom as f64).sqrt().max(1.0) }
    }

    /// Whether solving with the Jacobian loses over half the digits of a double.
    pub(crate) fn is_ill_conditioned(&self) -> bool {
        (0..self.unknowns()).any(|index| self.triangle[(index, index)].abs() < f64::EPSILON.sqrt())
    }

    pub(crate) fn is_split(&self) -> bool {
        self.pieces.len() > 1 || self.pieces[0].multiplicity > 1
    }

    fn unknowns(&self) -> usize {
        self.norms.len() - 1
    }

    /// The product of the pieces in `group`, in the user's variables and with 1 for its largest coefficient.
    /// Each coefficient comes with its error at level 1, as a combination of independent unit errors.
    pub(crate) fn estimate(
        &self,
        target: &Target,
        group: &[usize],
        budget: &Budget,
    ) -> Result<(RealPoly, Vec<Vec<f64>>), Stopped> {
        let members: Vec<_> =
            group.iter().map(|&index| Piece { multiplicity: 1, ..self.pieces[index].clone() }).collect();
        let (scaled, cofactors) = products(&members, target, budget)?;
        let unknowns = self.unknowns();
        budget.spend(scaled.len() * unknowns * unknowns / 2)?;
        let mut errors = vec![vec![0.0; unknowns]; scaled.len()];
        for ((&index, piece), cofactor) in group.iter().zip(&members).zip(&cofactors) {
            let first = 1 + self.pieces[..index].iter().flat_map(Piece::free_terms).count();
            for (column, term) in (first..).zip(piece.free_terms()) {
                for (monomial, value) in &cofactor.terms {
                    let row = position(&scaled, &monomial.times(&piece.poly.terms[term].0));
                    errors[row][column] = value.high / self.norms[column];
                }
            }
        }
        let plain = target.scaling.apply(&scaled, -1);
        let pivot = plain.largest();
        let (top, of_pivot) = (&scaled.terms[pivot], errors[pivot].clone());
        for ((monomial, value), error) in scaled.terms.iter().zip(&mut errors) {
            let shift = target.scaling.of(scaled.layout, &top.0) - target.scaling.of(scaled.layout, monomial);
            let (ratio, scale) = (value.high / top.1.high, (shift as f64).exp2() / top.1.high);
            error.iter_mut().zip(&of_pivot).for_each(|(own, pivot)| *own = (*own - ratio * pivot) * scale);
            solve_transposed(&self.triangle, error);
        }
        Ok((plain.relative_to(pivot), errors))
    }
}

fn position<C>(poly: &Poly<C>, monomial: &Monomial) -> usize {
    poly.terms.partition_point(|term| term.0 > *monomial)
}

/// The whole product, and for each piece the product with one copy of it left out.
fn products(
    pieces: &[Piece],
    target: &Target,
    budget: &Budget,
) -> Result<(RealPoly, Vec<RealPoly>), Stopped> {
    let mut repeated = RealPoly::one(target.poly.layout);
    for piece in pieces {
        for _ in u32::from(!piece.is_fixed())..piece.multiplicity {
            repeated = repeated.times(&piece.poly, budget)?;
        }
    }
    let mut cofactors = vec![Poly::zero(repeated.layout); pieces.len()];
    let free: Vec<usize> = (0..pieces.len()).filter(|&index| !pieces[index].is_fixed()).collect();
    leave_one_out(repeated.clone(), pieces, &free, &mut cofactors, budget)?;
    let product = match free.first() {
        Some(&index) => cofactors[index].times(&pieces[index].poly, budget)?,
        None => repeated,
    };
    Ok((product, cofactors))
}

/// By halves, so that `n` pieces take `n*log(n)` products. `outside` is the product of all but `members`.
fn leave_one_out(
    outside: RealPoly,
    pieces: &[Piece],
    members: &[usize],
    cofactors: &mut [RealPoly],
    budget: &Budget,
) -> Result<(), Stopped> {
    match members {
        [] => {}
        [only] => cofactors[*only] = outside,
        _ => {
            let (left, right) = members.split_at(members.len() / 2);
            for (kept, others) in [(left, right), (right, left)] {
                let wider = others
                    .iter()
                    .try_fold(outside.clone(), |all, &index| all.times(&pieces[index].poly, budget))?;
                leave_one_out(wider, pieces, kept, cofactors, budget)?;
            }
        }
    }
    Ok(())
}
