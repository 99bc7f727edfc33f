//! Convolution and correlation of floating-point polynomials, after Kronecker substitution has given each
//! monomial a position on one line.

use multiversion::multiversion;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::poly::multiply::simd;
use crate::poly::multiply::simd::{LANES, Tile};

pub(super) type Tiles = Vec<Tile<f64>>;

/// Positions wrap at 2^64, so tile indices wrap here.
const INDEX_MASK: u64 = u64::MAX / LANES as u64;

pub(super) fn tiles(terms: impl IntoIterator<Item = (u64, f64)>) -> Tiles {
    let mut tiles = Vec::new();
    terms.into_iter().for_each(|(position, value)| simd::push(&mut tiles, position, value));
    tiles
}

/// Coefficients that can be looked up by position.
pub(super) enum Signal {
    Dense(Vec<f64>),
    Sparse(FxHashMap<u64, [f64; LANES]>),
}

impl Signal {
    /// An array if all positions are known to lie below `span`, and otherwise a hash table.
    pub(super) fn zero(span: Option<u64>) -> Self {
        span.map_or_else(
            || Self::Sparse(FxHashMap::default()),
            |span| Self::Dense(vec![0.0; span as usize + 3 * LANES]),
        )
    }

    pub(super) fn add_at(&mut self, position: u64, value: f64) {
        match self {
            Self::Dense(values) => values[position as usize] += value,
            Self::Sparse(tiles) => {
                tiles.entry(position / LANES as u64).or_default()[position as usize % LANES] += value
            }
        }
    }

    /// Adds `a * b`. For a dense signal, the tiles of both must be in increasing order.
    pub(super) fn add_product(&mut self, a: &[Tile<f64>], b: &[Tile<f64>]) {
        let tiles = match self {
            Self::Dense(values) => return add_dense_product(values, a, b),
            Self::Sparse(tiles) => tiles,
        };
        for outer in b {
            let shifted = simd::shifts(outer.lanes);
            for inner in a {
                let product = simd::tile_product(&inner.lanes, &shifted);
                for (half, index) in product.chunks(LANES).zip(inner.index + outer.index..) {
                    if half.iter().any(|&value| value != 0.0) {
                        simd::add_to(tiles.entry(index & INDEX_MASK).or_default(), half);
                    }
                }
            }
        }
    }

    pub(super) fn to_tiles(&self) -> Tiles {
        let tile = |index, lanes: [f64; LANES]| (lanes != [0.0; LANES]).then_some(Tile { index, lanes });
        match self {
            Self::Dense(values) => values
                .as_chunks()
                .0
                .iter()
                .zip(0..)
                .filter_map(|(lanes, index)| tile(index, *lanes))
                .collect(),
            Self::Sparse(tiles) => tiles.iter().filter_map(|(index, lanes)| tile(*index, *lanes)).collect(),
        }
    }

    /// For each position `k` in tile `index`, the sum over `s` of `kernel[s] * self[k + s]`.
    pub(super) fn correlate(&self, kernel: &[Tile<f64>], index: u64) -> [f64; LANES] {
        match self {
            Self::Dense(values) => {
                correlate_dense(values.get(index as usize * LANES..).unwrap_or_default(), kernel)
            }
            Self::Sparse(tiles) => correlate(kernel, |offset| {
                let halves = [0, 1].map(|half| {
                    tiles.get(&((index + offset + half) & INDEX_MASK)).copied().unwrap_or_default()
                });
                halves.as_flattened().first_chunk().copied()
            }),
        }
    }
}

fn add_dense_product(values: &mut [f64], a: &[Tile<f64>], b: &[Tile<f64>]) {
    let is_parallel = a.len() * b.len() >= simd::PARALLEL_PRODUCTS;
    let length = simd::WINDOW_WORDS
        .min(values.len().div_ceil(if is_parallel { 8 } else { 1 }).next_multiple_of(LANES));
    let add = |(index, window): (usize, &mut [f64])| {
        if window.len() >= LANES {
            simd::convolve(window, (index * length / LANES) as u64, a, b);
        }
    };
    if is_parallel {
        values.par_chunks_mut(length).enumerate().with_max_len(1).for_each(add);
    } else {
        values.chunks_mut(length).enumerate().for_each(add);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn correlate_dense(values: &[f64], kernel: &[Tile<f64>]) -> [f64; LANES] {
    correlate(kernel, |offset| values.get(offset as usize * LANES..)?.first_chunk::<{ 2 * LANES }>())
}

#[inline(always)]
fn correlate<W: std::borrow::Borrow<[f64; 2 * LANES]>>(
    kernel: &[Tile<f64>],
    window_at: impl Fn(u64) -> Option<W>,
) -> [f64; LANES] {
    // One sum for each shift, so that additions do not wait for one another.
    let mut sums = [[0.0; LANES]; LANES];
    for tile in kernel {
        let Some(window) = window_at(tile.index) else { break };
        for (shift, (sums, weight)) in sums.iter_mut().zip(tile.lanes).enumerate() {
            sums.iter_mut().zip(&window.borrow()[shift..]).for_each(|(sum, value)| *sum += weight * value);
        }
    }
    let sums = std::hint::black_box(sums);
    std::array::from_fn(|lane| sums.iter().map(|shifted| shifted[lane]).sum())
}
