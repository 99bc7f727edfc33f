//! The exact product of dense polynomials, in word-sized accumulators.
//!
//! Coefficients are cut into limbs short enough that no sum can overflow. The product is built
//! a window at a time, so its memory stays in the cache and the windows can run in parallel.

use rayon::prelude::*;

use super::tile::{self, LANES, Tile};
use super::{Kronecker, Monomial, Poly};
use crate::number::Int;

/// With many limbs, windows shrink to keep all their accumulators within 8 MiB.
const ALL_PLANES_WORDS: usize = 1 << 20;

/// The widest limbs whose products, summed `terms` at a time, stay below 2^63.
fn limb_width(heights: [u64; 2], terms: usize) -> u32 {
    let fits = |width: &u64| {
        let limbs = heights[0].min(heights[1]).div_ceil(*width);
        let summands = (terms as u64 * limbs).next_power_of_two().ilog2();
        heights[0].min(*width) + heights[1].min(*width) + u64::from(summands) <= 63
    };
    (1..=31).rev().find(fits).expect("one-bit limbs fit") as u32
}

/// For each limb, the tiles of that limb of every coefficient, in increasing order.
fn limb_tiles(poly: &Poly, height: u64, width: u32, kronecker: &Kronecker) -> Vec<Vec<Tile<i64>>> {
    let mut limbs = vec![Vec::new(); height.div_ceil(width.into()) as usize];
    for (monomial, coefficient) in poly.terms.iter().rev() {
        let position = kronecker.position(monomial);
        coefficient.for_each_limb(width, |limb, value| tile::push(&mut limbs[limb], position, value));
    }
    limbs
}

/// `a * b`, for nonzero polynomials in the layout of `kronecker`, whose span holds the product.
pub(super) fn product(a: &Poly, b: &Poly, kronecker: &Kronecker) -> Poly {
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let heights = [a.height(), b.height()];
    let width = limb_width(heights, b.len());
    let a_limbs = limb_tiles(a, heights[0], width, kronecker);
    let b_limbs = limb_tiles(b, heights[1], width, kronecker);
    let planes = a_limbs.len() + b_limbs.len() - 1;

    let tile_of = |x: &Monomial, y: &Monomial| kronecker.position(&x.times(y)) / LANES as u64;
    let lowest = tile_of(&a.terms[a.len() - 1].0, &b.terms[b.len() - 1].0);
    let end = tile_of(a.lead(), b.lead()) + 1;
    let count = |limbs: &[Vec<Tile<i64>>]| limbs.iter().map(Vec::len).sum::<usize>();
    let parallel = count(&a_limbs) * count(&b_limbs) >= tile::PARALLEL_PRODUCTS;
    let shares = if parallel { 8 } else { 1 };
    let window_tiles = (tile::WINDOW_WORDS.min(ALL_PLANES_WORDS / planes) / LANES)
        .min((end - lowest).div_ceil(shares) as usize);

    let window_terms = |first: u64| {
        let plane_length = window_tiles * LANES;
        let mut sums = vec![0; planes * plane_length];
        for (i, a_tiles) in a_limbs.iter().enumerate() {
            for (j, b_tiles) in b_limbs.iter().enumerate() {
                tile::convolve(&mut sums[(i + j) * plane_length..][..plane_length], first, a_tiles, b_tiles);
            }
        }

        let (mut terms, mut limbs) = (Vec::new(), Vec::with_capacity(planes));
        // Most of the box around a polynomial of bounded total degree is empty.
        let is_occupied = |start: &usize| {
            (0..planes).any(|plane| {
                sums[plane * plane_length + start..][..LANES].iter().fold(0, |any, sum| any | sum) != 0
            })
        };
        for offset in (0..plane_length)
            .step_by(LANES)
            .rev()
            .filter(is_occupied)
            .flat_map(|start| (start..start + LANES).rev())
        {
            limbs.clear();
            limbs.extend((0..planes).map(|plane| sums[plane * plane_length + offset]));

            let coefficient = Int::from_limbs(&limbs, width);
            if !coefficient.is_zero() {
                terms.push((kronecker.monomial(first * LANES as u64 + offset as u64), coefficient));
            }
        }
        terms
    };
    let starts: Vec<u64> = (lowest..end).step_by(window_tiles).collect();
    let windows: Vec<_> = if parallel {
        starts.into_par_iter().with_max_len(1).map(window_terms).collect()
    } else {
        starts.into_iter().map(window_terms).collect()
    };
    let mut terms = Vec::with_capacity(windows.iter().map(Vec::len).sum());
    windows.into_iter().rev().for_each(|window| terms.extend(window));
    Poly { layout: a.layout, terms }
}
