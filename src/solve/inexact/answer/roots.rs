//! Factors in decimals, split into linear and quadratic ones for printing.

use crate::budget::{Budget, Stopped};
use crate::number::{Ball, ComplexFraction, Int, Precise};
use crate::numeric::discs;
use crate::numeric::structure::Piece;
use crate::poly::Poly;
use crate::solve::inexact::propose;

/// More than a fit has, so that splitting adds nothing to its error.
const BITS: u64 = 400;
/// Word multiplications for the roots of one piece: about a second.
const WORK: u64 = 1_000_000_000;

/// With `keeps_real`, conjugate roots of a real piece stay together.
pub(super) fn least_pieces(
    pieces: &[Piece],
    keeps_real: bool,
    budget: &Budget,
) -> Result<Vec<Piece>, Stopped> {
    let (keeps_real, mut apart) = (keeps_real && pieces.iter().all(|piece| piece.poly.is_real()), Vec::new());
    for piece in pieces {
        apart.extend(match by_discs(piece, keeps_real, &budget.with_work(WORK)) {
            // Doubles serve for a huge piece, or one with a root that is exactly multiple.
            Err(Stopped::Limit) => {
                propose::split_into_roots(std::slice::from_ref(piece), keeps_real, budget)?
            }
            found => found?,
        });
    }
    Ok(apart)
}

/// Roots in doubles would not do: those of a narrow filter crowd, and their product misses it in the fourth digit.
fn by_discs(piece: &Piece, keeps_real: bool, budget: &Budget) -> Result<Vec<Piece>, Stopped> {
    let (&[variable], 2..) = (&piece.poly.variables()[..], piece.poly.degree()) else {
        return Ok(vec![piece.clone()]);
    };
    let exact = |value: &Precise| {
        let [real, imaginary] = value.to_fractions().map(|part| Ball::of_fraction(&part, 2 * BITS).center());
        &real + &imaginary.times_i()
    };
    let dense =
        piece.poly.filtered(|_, value| !ComplexFraction(value.to_fractions()).is_zero()).map(exact).dense();
    let is_long = piece.poly.is_long();
    let factor = |root: Ball| {
        // An even polynomial has roots on the imaginary axis, and their centers are a little off it.
        let root = if root.real_part().may_be_zero() { root.imaginary_part().times_i() } else { root };
        let lower = match keeps_real && !root.has_real_center() {
            true if root.to_float().imaginary().is_negative() => return None,
            true => vec![(&root * &root.conjugate()).real_part(), -&root.real_part().shifted(1)],
            false => vec![-&root],
        };
        let all = lower
            .into_iter()
            .chain([Int::ONE.into()])
            .map(|value| Precise::new(&value.to_fractions(), 0, is_long));
        Some(Piece::new(
            Poly::univariate(piece.poly.layout, variable, &Vec::from_iter(all)),
            piece.multiplicity,
        ))
    };
    Ok(discs::isolate(&dense, BITS, budget)?.into_iter().filter_map(factor).collect())
}
