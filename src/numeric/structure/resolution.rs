//! How far apart the roots that a fit takes for one could be, before the digits would show it.
//!
//! Parting them moves the polynomial in a known direction: `p/(x - r)^2` for a multiple root `r`, and `f/(x - r)` on
//! one side only for a common root. Refitting absorbs a part of that direction, and the rest stands against the noise.

use nalgebra::DMatrix;
use num_complex::Complex64;

use super::fit::FittedProduct;
use super::linearized::Linearized;
use super::piece::Piece;
use super::target::Target;
use crate::budget::{Budget, Stopped};
use crate::numeric::linear::householder::{normalize_columns, triangle};
use crate::numeric::roots::horner::{envelope, taylor};
use crate::priors::{FINEST_RESOLUTION, SAME_ROOT};

/// A root of a piece.
struct Root<'a> {
    at: Complex64,
    piece: &'a Piece,
}

/// One way to part the roots at `root`: to take `order` of them out of a side.
struct Parting {
    root: usize,
    side: usize,
    order: usize,
    /// The other roots that belong to it, and so are no neighbours.
    copies: Vec<usize>,
    /// How far the copies in a cofactor lie from the common ones, or `f64::MAX` if no cofactor has any.
    /// Distinct roots would be about so far apart.
    offset: f64,
}

/// For the least resolved multiple or common root of a fit in `variable` alone: the separation that the noise hides,
/// divided by the distance to the roots nearby, times the pairs that might have met. `noise` is a fraction of the norm.
pub(crate) fn resolution(
    fit: &FittedProduct,
    target: &Target,
    variable: usize,
    noise: f64,
    budget: &Budget,
) -> Result<f64, Stopped> {
    let mut roots = Vec::new();
    for piece in &fit.pieces {
        roots.extend(piece.poly.roots(budget)?.iter().map(|root| Root { at: root.to_complex(), piece }));
    }
    budget.spend(20 * roots.len() * roots.len())?;
    // Conjugates are resolved alike.
    let is_real = target.is_real();
    let is_mirrored = |root: &Root| is_real && root.at.im < -FINEST_RESOLUTION * root.at.norm();
    let partings: Vec<Parting> = (0..roots.len())
        .filter(|&root| !is_mirrored(&roots[root]))
        .flat_map(|root| match (&target.partner, roots[root].piece) {
            (None, Piece { multiplicity: 2.., .. }) => {
                vec![Parting { root, side: 0, order: 2, copies: vec![], offset: f64::MAX }]
            }
            (Some(_), Piece { side: None, .. }) => partings_of_common(&roots, root, noise),
            _ => Vec::new(),
        })
        .collect();
    let errors = standard_errors(fit, target, &roots, &partings, budget)?;
    let one = target.scaling.one(variable);
    let relative = |&(parting, error): &(&Parting, f64)| {
        let hidden = error.powf(1.0 / parting.order as f64);
        // A small offset is a second coincidence, and counts half.
        let separation = (hidden * parting.offset.max(error).min(hidden)).sqrt();
        separation * density(&roots, parting, one, error.powf(SAME_ROOT))
    };
    let resolved: Vec<_> = partings.iter().zip(errors).collect();
    let of_roots = resolved.chunk_by(|a, b| a.0.root == b.0.root);
    let least_resolved =
        of_roots.map(|ways| ways.iter().map(relative).fold(f64::MAX, f64::min)).reduce(f64::max);
    let pairs = roots.iter().filter(|root| root.piece.side != Some(1)).count() as f64 / 2.0;
    Ok(least_resolved.map_or(1.0, |resolution| (resolution * pairs).min(1.0)))
}

/// The sum of the reciprocal distances to the other roots, and to the points that roots crowd towards: zero, and
/// in filters and sampled systems `one` and its negative. A root within `slack` of such a point lies on it.
fn density(roots: &[Root], Parting { root, copies, .. }: &Parting, one: f64, slack: f64) -> f64 {
    let own = roots[*root].at;
    let centre = centre(roots, *root, copies);
    let ends = [one, -one].map(|end| (centre - end).norm()).into_iter().filter(|&distance| distance > slack);
    let others = (0..roots.len()).filter(|other| other != root && !copies.contains(other));
    others.map(|other| (roots[other].at - own).norm()).chain(ends).chain([own.norm()]).map(f64::recip).sum()
}

fn centre(roots: &[Root], first: usize, others: &[usize]) -> Complex64 {
    others.iter().fold(roots[first].at, |sum, &other| sum + roots[other].at) / (1 + others.len()) as f64
}

/// The pieces of a quotient are not square-free, and noise scatters the copies of a multiple root. Roots
/// that are no likelier to be so close than to be one count as copies too, as a loop with a low gain leaves them.
/// If a cofactor has some of the copies, they can also be parted all together.
fn partings_of_common(roots: &[Root], root: usize, noise: f64) -> Vec<Parting> {
    let (own, side_of) = (&roots[root], |root: usize| roots[root].piece.side);
    let is_copy = |&other: &usize| {
        let middle = (own.at + roots[other].at) / 2.0;
        let is_zero = |root: &Root| {
            let poly = root.piece.poly.ascending();
            taylor(&poly, middle)[0].norm() <= noise.powf(SAME_ROOT) * envelope(&poly, middle).re
        };
        (own.at - roots[other].at).norm() <= FINEST_RESOLUTION * own.at.norm()
            || is_zero(own)
            || is_zero(&roots[other])
    };
    let mut nearest: Vec<usize> = (0..roots.len()).filter(|&other| other != root).collect();
    nearest.sort_by(|&a, &b| (roots[a].at - own.at).norm_sqr().total_cmp(&(roots[b].at - own.at).norm_sqr()));
    let copies: Vec<usize> = nearest.into_iter().take_while(is_copy).collect();
    let (common, kept): (Vec<usize>, Vec<usize>) = copies.iter().partition(|&&copy| side_of(copy).is_none());
    let side = kept.first().and_then(|&first| side_of(first));
    let together = side.filter(|_| kept.iter().all(|&copy| side_of(copy) == side)).map(|side| {
        let offset = (centre(roots, root, &common) - centre(roots, kept[0], &kept[1..])).norm();
        Parting { root, side, order: 1 + kept.len(), copies, offset }
    });
    std::iter::once(Parting { root, side: 0, order: 1, copies: common, offset: f64::MAX })
        .chain(together)
        .collect()
}

/// For each parting, the standard error of a step in its direction, with all the pieces free.
fn standard_errors(
    fit: &FittedProduct,
    target: &Target,
    roots: &[Root],
    partings: &[Parting],
    budget: &Budget,
) -> Result<Vec<f64>, Stopped> {
    let linearized = Linearized::new(target, &fit.pieces, budget)?;
    let sides: Vec<_> = target.sides().map(|side| side.poly.ascending()).collect();
    let unknowns = linearized.matrix.ncols() - 1;
    let mut matrix = linearized.matrix.columns(0, unknowns).into_owned();
    matrix.resize_horizontally_mut(unknowns + 2 * partings.len(), 0.0);
    for (index, parting) in partings.iter().enumerate() {
        let at = roots[parting.root].at;
        let direction = (0..parting.order).fold(sides[parting.side].clone(), |poly, _| deflated(&poly, at));
        for (row, power, weight) in linearized.rows_of(parting.side) {
            let entry = direction.get(power as usize).copied().unwrap_or_default() * weight;
            // The imaginary part is the next equation, or for a real target a direction of its own.
            matrix[(row, unknowns + 2 * index)] = entry.re;
            matrix[(row + linearized.parts - 1, unknowns + 2 * index + 2 - linearized.parts)] = entry.im;
        }
    }
    let norms = normalize_columns(&mut matrix);
    let reduced: DMatrix<f64> = triangle(matrix, budget)?;
    let left = |column: usize| reduced.view_range(unknowns.., column).norm() * norms[column];
    Ok((0..partings.len())
        .map(|index| fit.level() / left(unknowns + 2 * index).hypot(left(unknowns + 2 * index + 1)))
        .collect())
}

/// Divides by `x - root` from both ends towards the largest term, which is stable for a root of any size.
fn deflated(poly: &[Complex64], root: Complex64) -> Vec<Complex64> {
    let slope = root.norm().ln();
    let size = |power: &usize| poly[*power].norm().ln() + *power as f64 * slope;
    let largest = (0..poly.len()).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
    let mut quotient = vec![Complex64::ZERO; poly.len().saturating_sub(1)];
    let (mut upper, mut lower) = (Complex64::ZERO, Complex64::ZERO);
    for power in (largest..quotient.len()).rev() {
        upper = poly[power + 1] + root * upper;
        quotient[power] = upper;
    }
    for power in 0..largest {
        lower = (lower - poly[power]) / root;
        quotient[power] = lower;
    }
    quotient
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numeric::structure::{FloatPoly, Scaling};
    use crate::poly::{Layout, Poly};

    fn with_roots(roots: &[Complex64]) -> FloatPoly {
        let layout = Layout::new(1, 64);
        let linear = |root: &Complex64| Poly::univariate(layout, 0, &[(-root).into(), Complex64::ONE.into()]);
        roots
            .iter()
            .fold(FloatPoly::one(layout), |all, root| all.times(&linear(root), &Budget::unlimited()).unwrap())
    }

    fn target(roots: &[Complex64], noise: f64) -> Target {
        let poly = with_roots(roots);
        let (noise, scaling) = (poly.map(|_| noise), Scaling::levelling(&poly.map(|_| 0.0), 0.0));
        Target { poly, noise, absent_noise: 1.0, scaling, partner: None }
    }

    /// The twin really parts two roots, fits them as one, and sees how much noise that takes.
    #[test]
    fn a_parting_raises_the_residual_as_its_standard_error_predicts() {
        const STEP: f64 = 1e-8;
        let (budget, mut rng) = (Budget::unlimited(), fastrand::Rng::with_seed(1));
        for draw in 0..40 {
            let (is_quotient, is_complex) = (draw % 2 == 0, draw % 4 < 2);
            let [shared, a, b, c] = [0.5, -1.0, 2.0, -3.0].map(|start| {
                Complex64::new(start + 0.5 * rng.f64(), if is_complex { rng.f64() } else { 0.0 })
            });
            let piece = |roots: &[Complex64], multiplicity| Piece::new(with_roots(roots), multiplicity);
            let (target, pieces, order) = if is_quotient {
                let partner = Some(target(&[shared, b, c], 1e-12).into());
                let own = [piece(&[a], 1).on_side(Some(0)), piece(&[b, c], 1).on_side(Some(1))];
                let pieces = [piece(&[shared], 1)].into_iter().chain(own).collect();
                (Target { partner, ..target(&[shared + STEP, a], 1e-12) }, pieces, 1)
            } else {
                let parted = [shared + STEP.sqrt(), shared - STEP.sqrt(), a, b];
                (target(&parted, 1e-12), vec![piece(&[shared], 2), piece(&[a, b], 1)], 2)
            };
            let fit = FittedProduct::new(&target, pieces, &budget).unwrap().unwrap();
            let (roots, parting) = (
                [Root { at: shared, piece: &fit.pieces[0] }],
                Parting { root: 0, side: 0, order, copies: vec![], offset: f64::MAX },
            );
            let error = standard_errors(&fit, &target, &roots, &[parting], &budget).unwrap()[0] / fit.level();
            assert!((STEP / error / fit.squares.sqrt() - 1.0).abs() < 1e-3, "draw {draw}");
        }
    }

    #[test]
    fn deflation_keeps_the_digits_of_large_and_small_roots() {
        let roots = [1e-9, -3e-4, 0.7, 5e3, -2e10].map(Complex64::from);
        for (index, &root) in roots.iter().enumerate() {
            let others = with_roots(&[&roots[..index], &roots[index + 1..]].concat()).ascending();
            let quotient = deflated(&with_roots(&roots).ascending(), root);
            assert!(quotient.iter().zip(others).all(|(a, b)| (a / b - 1.0).norm() < 1e-12), "{root}");
        }
    }
}
