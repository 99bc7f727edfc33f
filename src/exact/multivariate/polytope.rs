//! A proof of irreducibility from the Newton polytope, the convex hull of the exponents.
//!
//! The polytope of a product is the Minkowski sum of those of its factors (Ostrowski), and so is any projection of
//! it to a plane. If the projection is no sum of two lattice polygons, one factor projects to a point.
//! That factor is a monomial, provided that some vertex is the image of a single term (Gao and Lauder).

use rustc_hash::FxHashMap;

use crate::poly::Poly;

/// A projection of an irreducible sparse polynomial seldom fails, and all those of a product do.
const PROJECTIONS: u64 = 3;
/// Weights from a wider range seldom give an edge a common divisor by luck.
const LARGEST_WEIGHT: i64 = 7;
/// The most choices among the edges on one half of a polygon. A dense polynomial has more.
const MOST_CHOICES: usize = 1 << 12;
/// With more terms, the general method takes no longer than reading them.
const MOST_TERMS: usize = 2_000;

type Point = [i64; 2];

/// Whether `poly`, which no variable divides, is proved irreducible.
pub(super) fn is_indecomposable(poly: &Poly) -> bool {
    if poly.len() > MOST_TERMS {
        return false;
    }
    let variables = poly.variables();
    // In two variables, all projections are alike.
    let tries = if variables.len() > 2 { PROJECTIONS } else { 1 };
    (0..tries).any(|seed| {
        let mut points = projection(poly, &variables, seed);
        points.sort_unstable();
        // The least point is a vertex.
        points.len() > 1 && points[0] != points[1] && has_no_summand(&edges(&points))
    })
}

/// The exponents of `poly` in the plane of its first two `variables`. Each other variable has a random direction.
fn projection(poly: &Poly, variables: &[usize], seed: u64) -> Vec<Point> {
    let mut rng = fastrand::Rng::with_seed(seed);
    let mut directions = vec![[0; 2]; poly.layout.variables()];
    for (index, &variable) in variables.iter().enumerate() {
        directions[variable] = match index {
            0 => [1, 0],
            1 => [0, 1],
            _ => [0; 2].map(|_| rng.i64(-LARGEST_WEIGHT..=LARGEST_WEIGHT)),
        };
    }
    let coordinate = |monomial, axis: usize| {
        poly.layout
            .powers(monomial)
            .map(|(variable, power)| directions[variable][axis] * i64::from(power))
            .sum()
    };
    poly.monomials().map(|monomial| [0, 1].map(|axis| coordinate(monomial, axis))).collect()
}

/// The edges of the convex hull of sorted `points`, in order, by Andrew's monotone chain.
fn edges(points: &[Point]) -> Vec<Point> {
    let step = |from: Point, to: Point| [to[0] - from[0], to[1] - from[1]];
    let turns_left =
        |[a, b]: Point, [c, d]: Point| i128::from(a) * i128::from(d) > i128::from(b) * i128::from(c);
    let side = |points: &mut dyn Iterator<Item = &Point>| {
        let mut chain: Vec<Point> = Vec::new();
        for &point in points {
            while matches!(chain[..], [.., a, b] if !turns_left(step(a, b), step(b, point))) {
                chain.pop();
            }
            chain.push(point);
        }
        Vec::from_iter(chain.windows(2).map(|pair| step(pair[0], pair[1])))
    };
    [side(&mut points.iter()), side(&mut points.iter().rev())].concat()
}

/// A summand takes a whole number of lattice steps along each edge, and those steps add up to zero. There is none
/// if only two choices do so: no step, and all. The choices are counted by meeting in the middle.
fn has_no_summand(edges: &[Point]) -> bool {
    let sums = |edges: &[Point]| {
        edges.iter().try_fold(vec![[0, 0]], |sums: Vec<Point>, &[x, y]| {
            let parts = num_integer::gcd(x, y);
            let each = |&[a, b]: &Point| (0..=parts).map(move |k| [a + x / parts * k, b + y / parts * k]);
            (parts > 0 && sums.len() * (parts as usize + 1) <= MOST_CHOICES)
                .then(|| sums.iter().flat_map(each).collect())
        })
    };
    let (first, second) = edges.split_at(edges.len() / 2);
    let Some((first, second)) = sums(first).zip(sums(second)) else { return false };
    let mut counts: FxHashMap<Point, usize> = FxHashMap::default();
    first.into_iter().for_each(|sum| *counts.entry(sum).or_default() += 1);
    second.iter().filter_map(|&[x, y]| counts.get(&[-x, -y])).sum::<usize>() == 2
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{sparse_poly, times};

    #[test]
    fn no_product_passes_and_most_sparse_polynomials_do() {
        let (mut rng, mut proved) = (fastrand::Rng::with_seed(1), 0);
        for round in 0..600 {
            let mut random = || loop {
                let own = sparse_poly(&mut rng, 1 + round % 5, [1, 3, 50][round % 3], 2 + round % 7, 4);
                if own.len() > 1 {
                    break own.over(&own.common_monomial());
                }
            };
            let (a, b) = (random(), random());
            assert!(!is_indecomposable(&times(&a, &b)), "{a:?} {b:?}");
            proved += usize::from(is_indecomposable(&a));
        }
        assert!(proved > 300, "{proved}");
    }
}
