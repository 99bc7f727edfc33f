//! Regrouping the pieces of a fit: into roots, by multiplicity, and into sets whose product may be rational.

use crate::budget::{Budget, Stopped};
use crate::numeric::structure::{FloatPoly, Piece, least_factors, noise_level};
use crate::solve::inexact::candidate::Claim;

/// Groups are tried by increasing size until there are this many: all subsets of eight pieces, or pairs of 22.
const GROUPS: usize = 256;

/// A product of pieces, and the error of each part of each coefficient as a combination of independent unit errors.
pub(super) type GroupEstimate = (FloatPoly, Vec<Vec<f64>>);

/// The indices of some pieces, and the exact polynomial to which their product rounds.
pub(super) type GroupClaim = (Vec<usize>, Claim);

type Estimator<'a> = dyn Fn(&[usize], &Budget) -> Result<Option<GroupEstimate>, Stopped> + 'a;

/// Factors in floating point, with what is known of their errors.
pub(super) struct MeasuredPieces<'a> {
    pub(super) pieces: &'a [Piece],
    /// The squared residuals, and how many there are.
    pub(super) squares: f64,
    pub(super) freedom: usize,
    /// For the pieces with these indices, at level 1. `None` if their product has no digit worth rounding.
    pub(super) estimate: &'a Estimator<'a>,
}

impl MeasuredPieces<'_> {
    pub(super) fn level(&self) -> f64 {
        noise_level(self.squares, self.freedom)
    }
}

/// Sets of free pieces with one multiplicity, whose product may be rational: the single pieces, then the pairs,
/// and so on. The last list has the full set for each multiplicity, where the sizes before did not reach it.
pub(super) fn groups_by_size(pieces: &[Piece]) -> Vec<Vec<Vec<usize>>> {
    let alike = |first: usize, from: usize| {
        (from..pieces.len()).filter(move |&other| pieces[other].is_like(&pieces[first]))
    };
    let free = || (0..pieces.len()).filter(|&index| !pieces[index].is_fixed());
    let mut sizes: Vec<Vec<Vec<usize>>> = Vec::new();
    let mut next: Vec<Vec<usize>> = free().map(|index| vec![index]).collect();
    while !next.is_empty()
        && (sizes.is_empty() || sizes.iter().chain([&next]).map(Vec::len).sum::<usize>() <= GROUPS)
    {
        let extend = |group: &Vec<usize>| {
            alike(group[0], group[group.len() - 1] + 1)
                .map(|other| [&group[..], &[other]].concat())
                .collect::<Vec<_>>()
        };
        let larger = next.iter().flat_map(extend).collect();
        sizes.push(std::mem::replace(&mut next, larger));
    }
    let first_free = free().next().unwrap_or(0);
    let classes = free().map(|first| alike(first, first_free).collect::<Vec<_>>());
    let mut classes: Vec<_> = classes.filter(|class| class.len() > sizes.len()).collect();
    classes.sort();
    classes.dedup();
    sizes.push(classes);
    sizes
}

/// The free pieces, in one variable, as linear ones, and as quadratic ones where real ones have complex roots
/// and are to stay real.
pub(in crate::solve::inexact) fn split_into_roots(
    pieces: &[Piece],
    keeps_real: bool,
    budget: &Budget,
) -> Result<Vec<Piece>, Stopped> {
    let (is_real, mut apart) = (keeps_real && pieces.iter().all(|piece| piece.poly.is_real()), Vec::new());
    for piece in pieces {
        let ([variable], false) = (&piece.poly.variables()[..], piece.is_fixed() || piece.poly.degree() == 1)
        else {
            apart.push(piece.clone());
            continue;
        };
        let roots = piece.poly.roots(budget)?;
        if roots.len() as u64 != piece.poly.degree() {
            return Ok(pieces.to_vec());
        }
        let least = least_factors(piece.poly.layout, *variable, &roots, is_real).into_iter();
        apart.extend(least.map(|(poly, _)| Piece::new(poly, piece.multiplicity)));
    }
    Ok(apart)
}

/// Multiplies together the free pieces of each multiplicity.
pub(super) fn merge(pieces: &[Piece], budget: &Budget) -> Result<Vec<Piece>, Stopped> {
    let mut blocks: Vec<(FloatPoly, u32)> = Vec::new();
    for piece in pieces.iter().filter(|piece| !piece.is_fixed()) {
        match blocks.iter_mut().find(|block| block.1 == piece.multiplicity) {
            Some(block) => block.0 = block.0.times(&piece.poly, budget)?,
            None => blocks.push((piece.poly.clone(), piece.multiplicity)),
        }
    }
    let fixed = pieces.iter().filter(|piece| piece.is_fixed()).cloned();
    Ok(fixed.chain(blocks.into_iter().map(|(poly, multiplicity)| Piece::new(poly, multiplicity))).collect())
}
