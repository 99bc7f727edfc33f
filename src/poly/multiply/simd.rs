//! The convolution kernel. Coefficients at neighbouring positions form tiles, and each pair
//! of tiles is multiplied without a branch, in vector instructions chosen at run time.

use multiversion::multiversion;

pub(crate) const LANES: usize = 4;

/// Accumulators that one call of `convolve` should cover: 512 KiB, inside the level-2 cache.
/// A product of 10,626 terms by 10,626 takes 25 ms at this size, 35 ms at half, and 26 ms at twice.
pub(crate) const WINDOW_WORDS: usize = 1 << 16;
/// Fewer tile products than this are done in about the time that threads take to start.
pub(crate) const PARALLEL_PRODUCTS: usize = 300_000;

/// Tiles of one factor that, against a whole window of the other, take about 10 ms.
pub(super) const UNINTERRUPTED_TILES: usize = 512;

pub(crate) trait Lane: Copy + Default + std::ops::Add<Output = Self> {
    fn times(self, other: Self) -> Self;
}

/// Factors must fit in 32 bits, for which every vector unit has a widening multiply.
impl Lane for i64 {
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        i64::from(self as i32) * i64::from(other as i32)
    }
}

impl Lane for f64 {
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self * other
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

/// The product of two tiles, one given by its `shifts`. It covers two tiles.
#[inline(always)]
pub(crate) fn tile_product<T: Lane>(a: &[T; LANES], b: &[[T; 2 * LANES]; LANES]) -> [T; 2 * LANES] {
    std::array::from_fn(|lane| {
        let term = |shift: usize| a[shift].times(b[shift][lane]);
        (term(0) + term(1)) + (term(2) + term(3))
    })
}

#[inline(always)]
pub(crate) fn add_to<T: Lane>(sums: &mut [T], values: &[T]) {
    sums.iter_mut().zip(values).for_each(|(sum, &value)| *sum = *sum + value);
}

/// Adds to `window`, which starts at tile `first`, the part of `a * b` that lies in it.
/// Both lists are in increasing order.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
pub(crate) fn convolve<T: Lane>(window: &mut [T], first: u64, a: &[Tile<T>], b: &[Tile<T>]) {
    let (Some(lowest), Some(highest)) = (a.first(), a.last()) else { return };
    let end = first + (window.len() / LANES) as u64;
    let b = &b[b.partition_point(|tile| tile.index + highest.index + 1 < first)..];
    let (mut from, mut to) = (a.len(), a.len());
    for outer in b.iter().take_while(|tile| tile.index + lowest.index < end) {
        while to > 0 && a[to - 1].index + outer.index >= end {
            to -= 1;
        }
        from = from.min(to);
        while from > 0 && a[from - 1].index + outer.index + 1 >= first {
            from -= 1;
        }
        let mut reaching = &a[from..to];
        if reaching.is_empty() {
            continue;
        }
        // Left visible, the zeros in the shifts lead the compiler to scalar code.
        let shifted = std::hint::black_box(shifts(outer.lanes));
        if let [edge, inside @ ..] = reaching
            && edge.index + outer.index < first
        {
            add_to(window, &tile_product(&edge.lanes, &shifted)[LANES..]);
            reaching = inside;
        }
        if let [inside @ .., edge] = reaching
            && edge.index + outer.index + 1 == end
        {
            add_to(
                &mut window[(end - first - 1) as usize * LANES..],
                &tile_product(&edge.lanes, &shifted)[..LANES],
            );
            reaching = inside;
        }
        // Neighbouring products overlap, and a load that straddles a fresh store stalls.
        for parity in 0..2 {
            let mut at = parity;
            while let Some(inner) = reaching.get(at) {
                let start = (inner.index + outer.index - first) as usize * LANES;
                add_to(&mut window[start..start + 2 * LANES], &tile_product(&inner.lanes, &shifted));
                at += 2;
            }
        }
    }
}
