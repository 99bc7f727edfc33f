//! The upper convex hull of the coefficients' logarithms. Its slopes give the sizes of the roots.

/// A degree, and the binary logarithm of its coefficient.
type Corner = (u64, f64);

pub(crate) struct NewtonPolygon(Vec<Corner>);

pub(crate) fn slope(from: Corner, to: Corner) -> f64 {
    (to.1 - from.1) / (to.0 - from.0) as f64
}

impl NewtonPolygon {
    /// From one point or more, by increasing degree.
    pub(crate) fn new(points: impl IntoIterator<Item = Corner>) -> Self {
        let mut hull = Vec::new();
        for point in points {
            while matches!(hull[..], [.., a, b] if slope(a, b) <= slope(b, point)) {
                hull.pop();
            }
            hull.push(point);
        }
        Self(hull)
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = (Corner, Corner)> {
        self.0.windows(2).map(|edge| (edge[0], edge[1]))
    }

    /// The outer edges are extended without end, as if a root at 0 had the size of the smallest other root.
    pub(crate) fn height_at(&self, degree: u64) -> f64 {
        if let [only] = self.0[..] {
            return only.1;
        }
        let right = self.0.partition_point(|corner| corner.0 < degree).clamp(1, self.0.len() - 1);
        let (from, to) = (self.0[right - 1], self.0[right]);
        to.1 + slope(from, to) * (degree as f64 - to.0 as f64)
    }
}
