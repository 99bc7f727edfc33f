//! The convolution kernel. Coefficients at neighbouring positions form tiles, and each pair
//! of tiles is multiplied without a branch, in vector instructions chosen at run time.

use multiversion::multiversion;

pub(crate) const LANES: usize = 4;

pub(crate) trait Lane: Copy + Default {
    fn add_product(self, a: Self, b: Self) -> Self;
}

/// Factors must fit in 32 bits, for which every vector unit has a widening multiply.
impl Lane for i64 {
    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        self + i64::from(a as i32) * i64::from(b as i32)
    }
}

impl Lane for f64 {
    #[inline(always)]
    fn add_product(self, a: Self, b: Self) -> Self {
        self + a * b
    }
}

/// The coefficients at positions `index * LANES ..`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tile<T> {
    pub(crate) index: u64,
    pub(crate) lanes: [T; LANES],
}

/// Adds the coefficient at `position` to tiles that are being built in order.
#[inline]
pub(crate) fn push<T: Lane>(tiles: &mut Vec<Tile<T>>, position: u64, value: T) {
    let index = position / LANES as u64;
    if tiles.last().is_none_or(|tile| tile.index != index) {
        tiles.push(Tile { index, lanes: [T::default(); LANES] });
    }
    tiles.last_mut().expect("just pushed").lanes[position as usize % LANES] = value;
}

/// `lanes` moved up by 0, 1, 2 and 3 places.
#[inline(always)]
pub(crate) fn shifts<T: Lane>(lanes: [T; LANES]) -> [[T; 2 * LANES]; LANES] {
    let mut shifted = [[T::default(); 2 * LANES]; LANES];
    for (shift, row) in shifted.iter_mut().enumerate() {
        row[shift..shift + LANES].copy_from_slice(&lanes);
    }
    shifted
}

/// Adds the product of two tiles, one given by its `shifts`, to the two tiles that it covers.
#[inline(always)]
pub(crate) fn add_tile_product<T: Lane>(
    sums: &mut [T; 2 * LANES],
    a: &[T; LANES],
    b: &[[T; 2 * LANES]; LANES],
) {
    let mut result = *sums;
    for (&factor, row) in a.iter().zip(b) {
        for (sum, &other) in result.iter_mut().zip(row) {
            *sum = sum.add_product(factor, other);
        }
    }
    *sums = result;
}

/// Adds to `window` every product of two tiles that fits in it whole. `window` starts at tile
/// `first` and is at least two tiles long; `a` is in increasing order.
///
/// The first and last tile of the window therefore miss what their outer neighbours spill.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn convolve<T: Lane>(window: &mut [T], first: u64, a: &[Tile<T>], b: &[Tile<T>]) {
    let end = first + (window.len() / LANES - 1) as u64;
    for outer in b {
        let from = a.partition_point(|tile| tile.index + outer.index < first);
        let to = a.partition_point(|tile| tile.index + outer.index < end);
        // Left visible, the zeros in the shifts lead the compiler to scalar code.
        let shifted = std::hint::black_box(shifts(outer.lanes));
        for inner in &a[from..to] {
            let start = (inner.index + outer.index - first) as usize * LANES;
            let sums = window[start..].first_chunk_mut().expect("the product fits in the window");
            add_tile_product(sums, &inner.lanes, &shifted);
        }
    }
}
