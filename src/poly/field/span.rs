//! Linear algebra in a number field: coordinates, minimal polynomials and reciprocals.

use super::element::Element;
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::univariate::{Univariate, height, primitive};

/// The span over Q of independent vectors, in echelon form with integer entries.
#[derive(Clone, Debug)]
pub(crate) struct Subspace {
    dimension: usize,
    /// Each row with its pivot. After its `dimension` entries come the weights of the vectors whose sum it is.
    rows: Vec<(usize, Vec<Int>)>,
}

impl Subspace {
    pub(crate) fn new(dimension: usize) -> Self {
        Self { dimension, rows: Vec::new() }
    }

    /// The span of the powers of a number, in their order, and its primitive minimal polynomial.
    /// `times` multiplies by that number.
    pub(crate) fn of_powers(
        dimension: usize,
        times: impl Fn(&Element) -> Element,
        budget: &Budget,
    ) -> Result<(Self, Univariate), Stopped> {
        let (mut span, mut power) = (Self::new(dimension), Element::from(Int::ONE));
        loop {
            let words = span.rows.last().map_or(0, |row| height(&row.1) as usize / 64);
            budget.spend(4 * dimension * dimension * (10 + words).pow(2))?;
            if let Some(relation) = span.insert(&power) {
                return Ok((span, primitive(&relation)));
            }
            power = times(&power);
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.len()
    }

    /// Adds `vector`, or else returns the weights, with its own last, that make the vectors add up to zero.
    pub(crate) fn insert(&mut self, vector: &Element) -> Option<Vec<Int>> {
        let mut row = self.eliminated(vector);
        let Some(pivot) = self.pivot(&row) else { return Some(row.split_off(self.dimension)) };
        self.rows.push((pivot, row));
        None
    }

    /// The weights of the vectors whose sum is `vector`, if it is in their span.
    pub(crate) fn coordinates(&self, vector: &Element) -> Option<Element> {
        let row = Some(self.eliminated(vector)).filter(|row| self.pivot(row).is_none())?;
        let (own, weights) = row[self.dimension..].split_last()?;
        let weights = weights.iter().map(|weight| weight.negated_if(!own.is_negative()));
        Some(Element::new(weights.collect(), own.abs()).in_lowest_terms())
    }

    fn pivot(&self, row: &[Int]) -> Option<usize> {
        row[..self.dimension].iter().position(|entry| !entry.is_zero())
    }

    /// The row of `vector`, with a zero at every pivot, by fraction-free elimination.
    fn eliminated(&self, vector: &Element) -> Vec<Int> {
        let mut row = vector.numerator.clone();
        row.resize(self.dimension + self.len(), Int::ZERO);
        row.push(vector.denominator.clone());
        for (pivot, other) in &self.rows {
            if row[*pivot].is_zero() {
                continue;
            }
            let shared = other[*pivot].gcd(&row[*pivot]);
            let (own_scale, other_scale) = (&other[*pivot] / &shared, &row[*pivot] / &shared);
            row.iter_mut().for_each(|entry| *entry = &*entry * &own_scale);
            row.iter_mut().zip(other).for_each(|(entry, other)| *entry = &*entry - &(other * &other_scale));
            if height(&row) > u64::BITS.into() {
                row = primitive(&row);
            }
        }
        row
    }
}

impl Element {
    /// The inverse of a nonzero number in the field of `minimal`: the coordinates of 1 in its multiples by
    /// the powers of the generator.
    pub(crate) fn reciprocal(&self, minimal: &[Int]) -> Self {
        if let Some(value) = self.rational() {
            return value.reciprocal().into();
        }
        let (mut span, mut multiple) = (Subspace::new(minimal.len() - 1), self.clone());
        while span.insert(&multiple).is_none() && span.len() < span.dimension {
            multiple = multiple.times(&Self::generator(), minimal);
        }
        span.coordinates(&Int::ONE.into()).expect("its multiples are the whole field")
    }

    /// The span of its powers in the field of `minimal`, and its own minimal polynomial.
    pub(crate) fn powers(&self, minimal: &[Int], budget: &Budget) -> Result<(Subspace, Univariate), Stopped> {
        Subspace::of_powers(minimal.len() - 1, |power| power.times(self, minimal), budget)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_int;

    #[test]
    fn a_number_is_a_root_of_its_minimal_polynomial_and_has_a_reciprocal() {
        let (mut rng, minimal) = (fastrand::Rng::with_seed(2), [-2, 0, 0, 0, 0, 0, 5].map(Int::from));
        for step in [1, 2, 3, 6].repeat(10) {
            let entry = |power| if power % step == 0 { random_int(&mut rng, 40) } else { Int::ZERO };
            let number = Element::new((0..6).map(entry).collect(), 7.into());
            let (_, own) = number.powers(&minimal, &Budget::unlimited()).unwrap();
            assert_eq!(own.len() - 1, 6 / step);
            assert!(Element::new(own, Int::ONE).at(&number, &minimal).is_zero());
            assert_eq!(number.times(&number.reciprocal(&minimal), &minimal), Int::ONE.into());
        }
    }
}
