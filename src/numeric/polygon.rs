//! Convex polygons in the complex plane: where linear bounds on one complex unknown all hold.

use num_complex::Complex64;

/// The corners, counterclockwise. None if the polygon is empty.
pub(crate) struct Polygon(Vec<Complex64>);

impl Polygon {
    /// The square around 0 whose sides are `reach` from it.
    pub(crate) fn square(reach: f64) -> Self {
        let corners = [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)];
        Self(corners.map(|(real, imaginary)| Complex64::new(real, imaginary) * reach).into())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn edges(&self) -> impl Iterator<Item = (Complex64, Complex64)> {
        self.0.iter().copied().zip(self.0.iter().copied().cycle().skip(1))
    }

    /// Keeps the points `z` where the real part of `normal * z` is at most `bound`.
    pub(crate) fn clip(&mut self, normal: Complex64, bound: f64) {
        let excess = |z: Complex64| (normal * z).re - bound;
        if self.0.iter().all(|&corner| excess(corner) <= 0.0) {
            return;
        }
        let mut kept = Vec::new();
        for (from, to) in self.edges() {
            let (before, after) = (excess(from), excess(to));
            kept.extend((before <= 0.0).then_some(from));
            kept.extend((before * after < 0.0).then(|| from + (to - from) * (before / (before - after))));
        }
        self.0 = kept;
    }

    /// The mean of the corners, which lies inside. 0 if the polygon is empty.
    pub(crate) fn middle(&self) -> Complex64 {
        self.0.iter().sum::<Complex64>() / self.0.len().max(1) as f64
    }

    /// The point of the polygon that is nearest to `z`. The polygon must have an interior.
    pub(crate) fn nearest(&self, z: Complex64) -> Complex64 {
        if self.edges().all(|(from, to)| ((z - from) * (to - from).conj()).im >= 0.0) {
            return z;
        }
        let on_edge = |(from, to): (Complex64, Complex64)| {
            if from == to { from } else { from + (to - from) * ((z - from) / (to - from)).re.clamp(0.0, 1.0) }
        };
        self.edges().map(on_edge).min_by(|a, b| (a - z).norm().total_cmp(&(b - z).norm())).unwrap_or(z)
    }
}
