//! Gauss-Newton on products of polynomials with complex coefficients, in doubles.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::linear::householder;
use crate::budget::{Budget, Stopped};
use crate::number::WideFloat;
use crate::poly::{Monomial, Poly};

/// From a start that is near, each step doubles the digits.
const STEPS: usize = 12;
/// Rows times columns of the Jacobian, in complex numbers. Its real form then takes 128 MB.
const LARGEST_JACOBIAN: usize = 4_000_000;
/// A step that leaves this share of the residual has reached the noise.
const SETTLED: f64 = 0.9;

#[derive(Clone)]
pub(crate) struct ComplexPiece {
    /// The leading coefficient is held fixed, unless the polynomial is a constant.
    pub(crate) poly: Poly<WideFloat>,
    /// The multiplicity in each target.
    pub(crate) powers: Vec<u32>,
    /// Whether the fit may change the coefficients.
    pub(crate) is_free: bool,
}

/// Fits the free pieces so that, up to a constant, their product for each target is nearest to that target.
/// Returns the largest relative residual. All polynomials share a layout that holds the products.
pub(crate) fn fit_complex(
    targets: &[Poly<WideFloat>],
    pieces: &mut Vec<ComplexPiece>,
    budget: &Budget,
) -> Result<f64, Stopped> {
    let layout = targets[0].layout;
    // The constant of each target is one more free piece, which occurs in that target alone.
    let constants = (0..targets.len()).map(|side| {
        let share = targets[side].share_of(&product(pieces, side, None, budget)?);
        let powers = (0..targets.len()).map(|other| u32::from(other == side)).collect();
        Ok(ComplexPiece { poly: Poly { layout, terms: vec![(layout.one(), share)] }, powers, is_free: true })
    });
    let mut all: Vec<ComplexPiece> = constants.collect::<Result<_, Stopped>>()?;
    all.extend(pieces.iter().cloned());
    let mut best = f64::INFINITY;
    for _ in 0..STEPS {
        let residual =
            |side: usize| Ok(targets[side].plus(&product(&all, side, None, budget)?.map(|&value| -value)));
        let residuals: Vec<Poly<WideFloat>> =
            (0..targets.len()).map(residual).collect::<Result<_, Stopped>>()?;
        let error = residuals
            .iter()
            .zip(targets)
            .map(|(own, target)| (own.norm() / target.norm()).magnitude())
            .fold(0.0, f64::max);
        let is_settled = error > SETTLED * best || error < f64::EPSILON;
        if error < best {
            (best, *pieces) = (error, all[targets.len()..].to_vec());
        }
        if is_settled || !step(targets, &residuals, &mut all, budget)? {
            break;
        }
    }
    Ok(best)
}

/// The product for the target `side`, with one copy of the piece `without` left out.
fn product(
    pieces: &[ComplexPiece],
    side: usize,
    without: Option<usize>,
    budget: &Budget,
) -> Result<Poly<WideFloat>, Stopped> {
    let mut product = Poly::constant(pieces[0].poly.layout, WideFloat::ONE);
    for (index, piece) in pieces.iter().enumerate() {
        for _ in u32::from(without == Some(index))..piece.powers[side] {
            budget.spend(50 * product.len() * piece.poly.len())?;
            product = product.hashed_product(&piece.poly, |&a, &b| a * b, budget)?;
        }
    }
    Ok(product)
}

/// One Gauss-Newton step. False if the linear system is singular.
fn step(
    targets: &[Poly<WideFloat>],
    residuals: &[Poly<WideFloat>],
    pieces: &mut [ComplexPiece],
    budget: &Budget,
) -> Result<bool, Stopped> {
    let norms: Vec<WideFloat> = targets.iter().map(Poly::norm).collect();
    // Each column lists a side, a monomial and a value. The residual is the last.
    let (mut unknowns, mut columns) = (Vec::new(), Vec::<Vec<(usize, Monomial, WideFloat)>>::new());
    for (index, piece) in pieces.iter().enumerate().filter(|(_, piece)| piece.is_free) {
        let sides = (0..targets.len()).filter(|&side| piece.powers[side] > 0);
        let cofactors: Vec<_> = sides
            .map(|side| Ok((side, product(pieces, side, Some(index), budget)?)))
            .collect::<Result<_, Stopped>>()?;
        for (term, (own, _)) in
            piece.poly.terms.iter().enumerate().skip(usize::from(!piece.poly.is_constant()))
        {
            let entries = cofactors.iter().flat_map(|(side, cofactor)| {
                let scale = WideFloat::from(f64::from(piece.powers[*side])) / norms[*side];
                cofactor
                    .terms
                    .iter()
                    .map(move |(monomial, value)| (*side, monomial.times(own), *value * scale))
            });
            columns.push(entries.collect());
            unknowns.push((index, term));
            if columns.len() * targets[0].len() > LARGEST_JACOBIAN {
                return Err(Stopped::Limit);
            }
        }
    }
    let entries = residuals.iter().zip(&norms).enumerate().flat_map(|(side, (residual, norm))| {
        residual.terms.iter().map(move |(monomial, value)| (side, monomial.clone(), *value / *norm))
    });
    columns.push(entries.collect());
    let Some(change) = solve(&columns, budget)? else { return Ok(false) };
    for ((piece, term), change) in unknowns.into_iter().zip(change) {
        pieces[piece].poly.terms[term].1 = pieces[piece].poly.terms[term].1 + change;
    }
    Ok(true)
}

/// The combination of the other columns that is nearest to the last. `None` if they are singular.
///
/// Each column is scaled by its largest entry, and each complex entry becomes a real 2 by 2 block.
fn solve(
    columns: &[Vec<(usize, Monomial, WideFloat)>],
    budget: &Budget,
) -> Result<Option<Vec<WideFloat>>, Stopped> {
    let mut rows: Vec<(usize, &Monomial)> =
        columns.iter().flatten().map(|(side, monomial, _)| (*side, monomial)).collect();
    rows.sort_by(Ord::cmp);
    rows.dedup();
    if rows.len() * columns.len() > LARGEST_JACOBIAN {
        return Err(Stopped::Limit);
    }
    let sizes: Vec<WideFloat> = columns
        .iter()
        .map(|column| column.iter().map(|entry| entry.2).fold(WideFloat::ZERO, WideFloat::larger).abs())
        .collect();
    let unknowns = 2 * (columns.len() - 1);
    let mut matrix = DMatrix::zeros(2 * rows.len(), unknowns + 1);
    for (at, (column, size)) in columns.iter().zip(&sizes).enumerate() {
        for (side, monomial, value) in column {
            let row = 2 * rows.binary_search(&(*side, monomial)).expect("every row was listed");
            let value = (*value / *size).to_complex();
            (matrix[(row, 2 * at)], matrix[(row + 1, 2 * at)]) = (value.re, value.im);
            if 2 * at < unknowns {
                (matrix[(row, 2 * at + 1)], matrix[(row + 1, 2 * at + 1)]) = (-value.im, value.re);
            }
        }
    }
    let triangle = householder::triangle(matrix, budget)?;
    let mut solution = triangle.column(unknowns).as_slice()[..unknowns].to_vec();
    householder::solve(&triangle, &mut solution);
    let unscaled = |(pair, size): (&[f64], &WideFloat)| {
        WideFloat::from(Complex64::new(pair[0], pair[1])) * sizes[sizes.len() - 1] / *size
    };
    Ok(solution
        .iter()
        .all(|value| value.is_finite())
        .then(|| solution.chunks(2).zip(&sizes).map(unscaled).collect()))
}
