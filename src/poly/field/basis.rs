//! The basis 1, θ, θ², … of a number field.

use std::sync::Arc;

use crate::number::Int;

static RATIONAL: [Int; 2] = [Int::ZERO, Int::ONE];
static GAUSSIAN: [Int; 3] = [Int::ONE, Int::ZERO, Int::ONE];

/// The minimal polynomial of θ, from the constant term up. It is monic, so that products have integer coordinates.
#[derive(Clone, Debug)]
pub(crate) enum PowerBasis {
    Static(&'static [Int]),
    Shared(Arc<[Int]>),
}

impl PowerBasis {
    pub(crate) const RATIONAL: Self = Self::Static(&RATIONAL);
    pub(crate) const GAUSSIAN: Self = Self::Static(&GAUSSIAN);

    pub(crate) fn minimal(&self) -> &[Int] {
        match self {
            Self::Static(minimal) => minimal,
            Self::Shared(minimal) => minimal,
        }
    }

    pub(crate) fn degree(&self) -> usize {
        self.minimal().len() - 1
    }

    pub(crate) fn is_gaussian(&self) -> bool {
        self.minimal() == GAUSSIAN
    }

    /// The basis that holds both. They must be equal, unless one is that of Q.
    pub(crate) fn larger<'a>(&'a self, other: &'a Self) -> &'a Self {
        if self.degree() >= other.degree() { self } else { other }
    }

    /// The trace of each power in the basis, by Newton's identities.
    pub(super) fn traces(&self) -> Vec<Int> {
        let (minimal, degree) = (self.minimal(), self.degree());
        let mut traces = vec![Int::from(degree)];
        for power in 1..degree {
            let earlier = (1..power).map(|back| &minimal[degree - back] * &traces[power - back]);
            let sum = earlier.fold(&minimal[degree - power] * &power.into(), |sum, each| sum + &each);
            traces.push(-&sum);
        }
        traces
    }
}
