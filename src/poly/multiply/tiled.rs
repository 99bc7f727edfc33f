//! The exact product of dense polynomials, in word-sized accumulators.
//!
//! Coefficients are cut into limbs short enough that no sum can overflow. The product is built
//! a window at a time, so its memory stays in the cache and the windows can run in parallel.

use rayon::prelude::*;

use super::simd::{self, LANES, Tile};
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::{Kronecker, Layout, Monomial, Poly};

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
        coefficient.for_each_limb(width, |limb, value| simd::push(&mut limbs[limb], position, value));
    }
    limbs
}

type Term = (Monomial, Int);

/// A product that is ready to be computed.
pub(crate) struct Tiling {
    layout: Layout,
    kronecker: Kronecker,
    /// Of a limb, in bits.
    width: u32,
    /// The limbs of the longer factor, and of the shorter.
    limbs: [Vec<Vec<Tile<i64>>>; 2],
    /// The tiles that the product covers.
    tiles: std::ops::Range<u64>,
}

impl Tiling {
    /// For nonzero polynomials, unless their product spreads over more than `most_positions`.
    pub(crate) fn new(a: &Poly, b: &Poly, most_positions: u64) -> Option<Self> {
        let degree = a.degree() + b.degree();
        let layout = a.layout.wider(b.layout).holding(degree);
        let degrees: Vec<u64> =
            a.degrees().into_iter().zip(b.degrees()).map(|(a, b)| u64::from(a) + u64::from(b)).collect();
        let kronecker = Kronecker::new(layout, degree, &degrees);
        kronecker.span().filter(|&span| span <= most_positions)?;

        let [a, b] = if a.len() >= b.len() { [a, b] } else { [b, a] }.map(|factor| factor.in_layout(layout));
        let heights = [a.height(), b.height()];
        let width = limb_width(heights, b.len());
        let limbs =
            [limb_tiles(&a, heights[0], width, &kronecker), limb_tiles(&b, heights[1], width, &kronecker)];
        let tile_of = |x: &Monomial, y: &Monomial| kronecker.position(&x.times(y)) / LANES as u64;
        let tiles =
            tile_of(&a.terms[a.len() - 1].0, &b.terms[b.len() - 1].0)..tile_of(a.lead(), b.lead()) + 1;
        Some(Self { layout, kronecker, width, limbs, tiles })
    }

    pub(crate) fn product(&self, budget: &Budget) -> Result<Poly, Stopped> {
        let mut windows = self.map_windows(|terms| terms, budget)?;
        let mut terms = windows.pop().unwrap_or_default();
        terms.reserve_exact(windows.iter().map(Vec::len).sum());
        windows.into_iter().rev().for_each(|window| terms.extend(window));
        Ok(Poly { layout: self.layout, terms })
    }

    /// Whether the product is `expected`. Each window is compared and dropped.
    pub(crate) fn equals(&self, expected: &Poly, budget: &Budget) -> Result<bool, Stopped> {
        if self.layout.holding(expected.degree()) != self.layout {
            return Ok(false);
        }
        let expected = expected.in_layout(self.layout);
        let matches = |terms: Vec<Term>| {
            let start =
                terms.first().map_or(0, |first| expected.terms.partition_point(|term| term.0 > first.0));
            expected.terms[start..].starts_with(&terms).then_some(terms.len())
        };
        Ok(self.map_windows(matches, budget)?.into_iter().sum::<Option<usize>>() == Some(expected.len()))
    }

    /// The limbs of a coefficient of the product, each of which has its own accumulators.
    fn planes(&self) -> usize {
        self.limbs[0].len() + self.limbs[1].len() - 1
    }

    /// Applies `consume` to the terms of each window, lowest window first.
    fn map_windows<T: Send>(
        &self,
        consume: impl Fn(Vec<Term>) -> T + Sync,
        budget: &Budget,
    ) -> Result<Vec<T>, Stopped> {
        let [a_tiles, b_tiles] = self.limbs.each_ref().map(|limbs| limbs.iter().map(Vec::len).sum::<usize>());
        let is_parallel = a_tiles * b_tiles >= simd::PARALLEL_PRODUCTS;
        let share = (self.tiles.end - self.tiles.start).div_ceil(if is_parallel { 8 } else { 1 });
        let length = (simd::WINDOW_WORDS.min(ALL_PLANES_WORDS / self.planes()) / LANES).min(share as usize);
        let starts: Vec<u64> = self.tiles.clone().step_by(length).collect();
        let window = |first: u64| self.window(first, length * LANES, budget).map(&consume);
        if is_parallel {
            starts.into_par_iter().with_max_len(1).map(window).collect()
        } else {
            starts.into_iter().map(window).collect()
        }
    }

    /// The terms at `length` positions from tile `first` on, in decreasing order.
    fn window(&self, first: u64, length: usize, budget: &Budget) -> Result<Vec<Term>, Stopped> {
        let planes = self.planes();
        let mut sums = vec![0; planes * length];
        for (i, a) in self.limbs[0].iter().enumerate() {
            for (j, b) in self.limbs[1].iter().enumerate() {
                for rows in b.chunks(simd::UNINTERRUPTED_TILES) {
                    budget.poll()?;
                    simd::convolve(&mut sums[(i + j) * length..][..length], first, a, rows);
                }
            }
        }
        // Most of the box around a polynomial of bounded total degree is empty.
        let mut is_occupied = vec![false; length / LANES];
        for plane in sums.chunks(length) {
            let tiles = plane.as_chunks::<LANES>().0.iter().zip(&mut is_occupied);
            tiles.for_each(|(lanes, occupied)| *occupied |= lanes.iter().fold(0, |any, sum| any | sum) != 0);
        }
        let mut terms = Vec::with_capacity(LANES * is_occupied.iter().filter(|&&occupied| occupied).count());
        let mut limbs = vec![0; planes];
        for tile in (0..is_occupied.len()).rev().filter(|&tile| is_occupied[tile]) {
            for offset in (tile * LANES..(tile + 1) * LANES).rev() {
                limbs.iter_mut().enumerate().for_each(|(plane, limb)| *limb = sums[plane * length + offset]);
                let coefficient =
                    if let [only] = limbs[..] { only.into() } else { Int::from_limbs(&limbs, self.width) };
                if !coefficient.is_zero() {
                    terms.push((self.kronecker.monomial(first * LANES as u64 + offset as u64), coefficient));
                }
            }
        }
        Ok(terms)
    }
}
