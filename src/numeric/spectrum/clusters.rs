//! The sets of values that may be the copies of one, and how much noise that would take.

use num_complex::Complex64;

use super::{Spectrum, pairs_by_distance};
use crate::budget::{Budget, Stopped};
use crate::numeric::roots::horner::times_linear;
use crate::priors::SOLVER_NOISE;

/// A set is a cluster only if everything else is at least this many times its radius away.
const ISOLATION: f64 = 4.0;
/// A sound solver scatters a multiple root as so many roundings of its coefficients do.
const SOLVER_ROUNDINGS: f64 = 16.0;
/// A cap on the condition number of a multiple root. A long list has a huge one, but is more likely of eigenvalues,
/// which were not computed from coefficients.
const WORST_CONDITION: f64 = 1e4;

/// One value, or several that lie apart from all others.
#[derive(Clone, Debug)]
pub(crate) struct Cluster {
    pub(crate) members: Vec<usize>,
    pub(crate) mean: Complex64,
    /// The standard error of the mean.
    pub(crate) error: f64,
    /// How far the members lie from the mean, or noise could put them.
    pub(crate) radius: f64,
    /// The distance to the nearest value outside it.
    pub(crate) distance: f64,
    /// The same, with -1, 0 and 1 counted as neighbours, since roots crowd near them.
    pub(crate) room: f64,
    /// The logarithm of the ratio in which its neighbours close in on it, and at least 1. The eigenvalues of a smooth
    /// kernel fall a hundredfold each, so one more such gap is no sign that the rest are equal.
    pub(crate) crowding: f64,
    /// The multiple of the noise that it takes for the members to be one value.
    pub(crate) level: f64,
}

impl Cluster {
    /// How often values that are as crowded as its neighbours would lie within its radius.
    pub(crate) fn resolution(&self) -> f64 {
        (self.radius / self.room).powf(self.crowding.recip())
    }

    /// Whether noise cannot confuse it with another. Only then is its error of first order, and its own.
    pub(crate) fn is_isolated(&self) -> bool {
        ISOLATION * self.radius < self.distance
    }
}

impl Spectrum {
    /// Each value alone, and then the larger clusters. Of two that overlap, the later holds the earlier.
    pub(crate) fn clusters(&self, budget: &Budget) -> Result<Vec<Cluster>, Stopped> {
        let count = self.values.len();
        budget.spend(100 * count * count)?;
        // Single linkage: the two nearest sets are joined, again and again.
        let (mut sets, mut owners): (Vec<_>, Vec<_>) =
            (0..count).map(|at| ((vec![at], self.scale), at)).unzip();
        for (distance, a, b) in pairs_by_distance(&self.values, &self.values) {
            let (a, b) = (owners[a], owners[b]);
            if a != b {
                (sets[a].1, sets[b].1) = (distance, distance);
                let joined = [&sets[a].0[..], &sets[b].0].concat();
                joined.iter().for_each(|&member| owners[member] = sets.len());
                sets.push((joined, self.scale));
            }
        }
        let mut clusters = Vec::new();
        for (members, distance) in sets {
            let mut cluster = self.measured(members, distance);
            if cluster.members.len() > 1 {
                if ISOLATION * cluster.radius >= cluster.room {
                    continue;
                }
                budget.spend(4 * self.moves.len() * cluster.members.len().pow(2))?;
                cluster.level = self.level(&cluster);
            }
            clusters.push(cluster);
        }
        Ok(clusters)
    }

    fn measured(&self, members: Vec<usize>, distance: f64) -> Cluster {
        let first = self.values[members[0]];
        let mean_of = |list: &[Complex64], origin: Complex64| {
            members.iter().map(|&at| list[at] - origin).sum::<Complex64>() / members.len() as f64
        };
        let mean = first + mean_of(&self.values, first);
        let squares = self.moves.iter().map(|moves| mean_of(moves, Complex64::ZERO).norm_sqr());
        let error = (squares.sum::<f64>() / self.moves.len() as f64).sqrt();
        let error = error.max(f64::EPSILON / 4.0 * mean.norm().max(f64::EPSILON * self.scale));
        let reach = |&at: &usize| {
            let moved = self.moves.iter().map(|moves| moves[at].norm()).fold(0.0, f64::max);
            moved.max((self.values[at] - mean).norm())
        };
        let radius = members.iter().map(reach).fold(error, f64::max);
        let (room, crowding) =
            (self.room(mean, radius, distance, members.len()), self.crowding(mean, members.len()));
        Cluster { members, mean, error, radius, distance, room, crowding, level: 0.0 }
    }

    /// The `room` of a cluster of `count` values.
    fn room(&self, mean: Complex64, radius: f64, distance: f64, count: usize) -> f64 {
        // A landmark this near is the cluster itself, and no neighbour.
        let itself = (ISOLATION * radius).max(SOLVER_NOISE * f64::EPSILON * self.scale);
        let landmarks = [-1.0, 0.0, 1.0].map(|landmark| (mean - landmark).norm());
        let room =
            landmarks.into_iter().filter(|away| *away > itself).fold(distance.min(self.scale), f64::min);
        // With no neighbour, only the size of the mean is a measure: that of the matrix may be far larger.
        if count == self.values.len() { room.min(mean.norm().max(1.0)) } else { room }
    }

    /// The `crowding` of a cluster of `count` values: the median of the three ratios among the distances to its
    /// four nearest neighbours.
    fn crowding(&self, mean: Complex64, count: usize) -> f64 {
        let mut away = Vec::from_iter(self.values.iter().map(|value| (value - mean).norm().ln()));
        away.sort_by(f64::total_cmp);
        let mut steps = [1.0; 3];
        for (step, pair) in steps.iter_mut().zip(away[count..].windows(2)) {
            *step = pair[1] - pair[0];
        }
        steps.sort_by(f64::total_cmp);
        steps[1].max(1.0)
    }

    /// The polynomial of a multiple value is a pure power, once its mean is the origin. Noise changes the other
    /// coefficients in proportion, though it scatters the values by a root of that.
    fn level(&self, Cluster { members, mean, radius, room, .. }: &Cluster) -> f64 {
        let coefficients = |moves: Option<&Vec<Complex64>>| {
            let offset = |&at: &usize| {
                (self.values[at] - mean + moves.map_or(Complex64::ZERO, |own| own[at])) / radius
            };
            let centre = members.iter().map(offset).sum::<Complex64>() / members.len() as f64;
            monic_with_roots(members.iter().map(|at| offset(at) - centre))
        };
        let (own, others) =
            (coefficients(None), Vec::from_iter(self.moves.iter().map(Some).map(coefficients)));
        let size = 2.0 * mean.norm().max(*room) / radius;
        // The other roots make a multiple one worse conditioned.
        let outside = (0..self.values.len()).filter(|at| !members.contains(at)).map(|at| self.values[at]);
        let condition: f64 =
            outside.map(|other| (mean.norm() + other.norm()) / (mean - other).norm()).product();
        let unseen = SOLVER_ROUNDINGS * self.unseen * condition.min(WORST_CONDITION);
        let square = |power: usize| {
            let moved: f64 = others.iter().map(|other| (other[power] - own[power]).norm_sqr()).sum();
            let unseen = (unseen * size.powi(power as i32)).max(0.0);
            own[power].norm_sqr() / (moved / others.len() as f64 + unseen * unseen).max(f64::MIN_POSITIVE)
        };
        ((2..own.len()).map(square).sum::<f64>() / (members.len() - 1) as f64).sqrt()
    }
}

/// The coefficients, from the highest power down.
pub(crate) fn monic_with_roots(roots: impl Iterator<Item = Complex64>) -> Vec<Complex64> {
    let mut coefficients = vec![Complex64::ONE];
    roots.for_each(|root| times_linear(&mut coefficients, root));
    coefficients.reverse();
    coefficients
}
