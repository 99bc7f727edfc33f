//! The result of checking a numerical factorization.

use super::fault::Diagnosis;
use super::forward::Accuracy;
use super::roots::RootAccuracy;
use crate::solve::outcome::Recovery;

/// The result of [`check`](crate::check).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Check {
    /// `‖p - c * product‖ / ‖p‖` in the 2-norm, with the stated constant `c`, or the best one. For real roots
    /// alone, the largest relative change of each coefficient that one value needs to be a root.
    /// For the eigenvalues of a matrix, the largest relative change of the matrix that one needs.
    /// Infinite if a value is not finite.
    pub backward_error: f64,
    /// The largest forward error in `accuracy`. If no factor over R or C could be compared, that of the
    /// rational factors, and `None` if none of those could be. With a forward tolerance or for real roots
    /// alone, the relative error of each root counts too.
    pub forward_error: Option<f64>,
    /// The backward error that was allowed. If the printed digits account for a larger error than
    /// the default, it is that error.
    pub tolerance: f64,
    /// What is wrong. Empty if the factorization is valid.
    pub problems: Vec<Diagnosis>,
    /// Each approximation beside its exact factor.
    pub accuracy: Vec<Accuracy>,
    /// Each root that was given, in order, beside the nearest true root.
    pub roots: Vec<RootAccuracy>,
    /// The exact factors, where they could be recovered.
    pub recovery: Recovery,
    /// The approximations that no row of `accuracy` has.
    pub(crate) unmatched: Vec<String>,
    /// Whether the input stated the constant.
    pub(crate) has_constant: bool,
    /// Whether only the real roots were sought.
    pub(crate) is_of_real_roots: bool,
    /// Whether the values were judged against a matrix, and not against its polynomial.
    pub(crate) is_of_eigenvalues: bool,
}

impl Check {
    /// The verdict.
    pub fn is_valid(&self) -> bool {
        self.problems.is_empty()
    }
}
