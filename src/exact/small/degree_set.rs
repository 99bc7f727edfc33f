//! Degree analysis: the degree of a true factor is a sum of degrees of factors modulo every good prime.

use super::distinct_degrees::DegreeSplit;

/// For each degree up to that of a polynomial, whether a factor may still have it.
pub(crate) struct DegreeSet(Vec<bool>);

impl DegreeSet {
    /// The multiples of `step`, up to `degree`.
    pub(crate) fn new(degree: usize, step: usize) -> Self {
        Self((0..=degree).map(|each| each.is_multiple_of(step)).collect())
    }

    /// Removes each degree that no product of the factors of an image has.
    pub(crate) fn narrow(&mut self, image: &DegreeSplit) {
        let mut is_sum = vec![false; self.0.len()];
        is_sum[0] = true;
        for degree in image.degrees() {
            for sum in (degree..is_sum.len()).rev() {
                is_sum[sum] |= is_sum[sum - degree];
            }
        }
        self.0.iter_mut().zip(is_sum).for_each(|(is_possible, is_sum)| *is_possible &= is_sum);
    }

    /// Whether no degree is left for a proper factor.
    pub(crate) fn proves_irreducible(&self) -> bool {
        !self.0[1..self.0.len() - 1].contains(&true)
    }
}
