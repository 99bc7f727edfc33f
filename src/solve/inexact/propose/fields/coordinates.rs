//! One real number as a rational combination of a basis, or as a root of its own polynomial.

use std::f64::consts::LN_2;

use crate::algebraic::{Constant, NumberField, nearest_root};
use crate::budget::Budget;
use crate::error::Result;
use crate::lattice::feed::RelationLattice;
use crate::number::{Ball, Expression, Fraction, Int, WideFloat};
use crate::priors::{RECOGNIZED_DEGREE, WIDEST_MISS};
use crate::solve::identify::{Measured, log_of_expected_relations};

/// Twice the bits of the finest fit.
pub(super) const BITS: u64 = 448;
/// A longer basis takes more digits than a fit has.
const LONGEST_BASIS: usize = 8;

/// The real or the imaginary part of a coefficient.
pub(super) struct Measurement {
    pub(super) term: usize,
    pub(super) is_imaginary: bool,
    pub(super) value: Ball,
    /// How far the true value may be, at the noise of the fit.
    pub(super) window: WideFloat,
}

/// An exact value for a measurement.
pub(super) struct Coordinates {
    pub(super) value: Expression,
    pub(super) is_zero: bool,
    /// Its distance from the measurement.
    pub(super) miss: WideFloat,
    /// The logarithm of the number of equally simple values that are expected as near to a random one.
    pub(super) chance: f64,
    /// The same, in a window as wide as the value is large.
    pub(super) length: f64,
}

impl Measurement {
    /// What its error is relative to.
    pub(super) fn size(&self) -> WideFloat {
        self.value.greatest().larger(self.window)
    }

    /// As a root of a short polynomial, by the search of `identify`.
    pub(super) fn read_alone(&self, budget: &Budget) -> Result<Option<Coordinates>> {
        if self.value.widened(self.window * WIDEST_MISS.into()).may_be_zero() {
            return Ok(None);
        }
        let measured = Measured::within(self.value.clone(), self.window, WIDEST_MISS, BITS);
        let Some((Constant::Root(minimal, _), chance)) = measured.algebraic(RECOGNIZED_DEGREE, budget)?
        else {
            return Ok(None);
        };
        let root = nearest_root(&minimal, &self.value, budget)?;
        let miss = (&root.to_ball(BITS, budget)? - &self.value).greatest();
        let is_real = root.disc().has_real_center();
        Ok(is_real.then(|| self.read_as(Expression::Root(root.into()), miss, chance)))
    }

    fn read_as(&self, value: Expression, miss: WideFloat, chance: f64) -> Coordinates {
        let window = (miss.larger(self.window) / self.size().larger(WideFloat::ONE)).log2() * LN_2;
        Coordinates {
            is_zero: value == Expression::Sum(Vec::new()),
            value,
            miss,
            chance,
            length: (chance - window).max(0.0),
        }
    }
}

/// Real numbers that are independent over Q, each with its value.
pub(super) struct RealBasis(Vec<(Expression, Ball)>);

impl RealBasis {
    pub(super) fn new(numbers: impl IntoIterator<Item = Expression>, budget: &Budget) -> Result<Self> {
        let valued =
            numbers.into_iter().map(|number| number.to_ball(BITS, budget).map(|value| (number, value)));
        valued.collect::<Result<_>>().map(Self)
    }

    /// For the real and for the imaginary parts of a field's numbers, as far as its terms have only one part.
    pub(super) fn of_parts(field: &NumberField, budget: &Budget) -> Result<[Self; 2]> {
        let (mut real, mut imaginary) = (Vec::new(), Vec::new());
        for (number, value) in Self::new(field.terms(), budget)?.0 {
            if value.imaginary_part().may_be_zero() {
                real.push((number, value.real_part()));
            } else if value.real_part().may_be_zero() {
                imaginary.push((number.times(Expression::unit()), value.times_i().real_part()));
            }
        }
        if imaginary.is_empty() {
            imaginary.clone_from(&real);
        }
        Ok([real, imaginary].map(Self))
    }

    /// The combination that is least likely to be so near to `number` by chance.
    pub(super) fn read(&self, number: &Measurement, budget: &Budget) -> Result<Option<Coordinates>> {
        let values = || [&number.value].into_iter().chain(self.0.iter().map(|own| &own.1));
        let norm = values().map(|value| value.greatest().pow(2)).sum::<WideFloat>().sqrt();
        let (top, mut best) = (norm.exponent() + 1, None::<Coordinates>);
        let most = (top - number.window.exponent()).clamp(0, BITS as i64 / 2) as u64;
        let column = values().map(|value| value.in_units(top - most as i64 - 16)[0].clone()).collect();
        let mut lattice = RelationLattice::new(vec![column], most + 16);
        while self.0.len() <= LONGEST_BASIS && lattice.advance(most, budget)? {
            let relation = lattice.shortest();
            let residual: Ball = values().zip(relation).map(|(value, weight)| value.scaled(weight)).sum();
            let miss =
                (!relation[0].is_zero()).then(|| residual.greatest() / WideFloat::from(&relation[0]).abs());
            let Some(miss) = miss.filter(|miss| !miss.exceeds(number.window * WIDEST_MISS.into())) else {
                continue;
            };
            let chance = log_of_expected_relations(relation, miss.larger(number.window) / norm);
            if best.as_ref().is_none_or(|best| chance < best.chance) {
                best = Some(number.read_as(self.combination(relation), miss, chance));
            }
        }
        Ok(best)
    }

    /// The number that `relation` relates to this basis.
    fn combination(&self, relation: &[Int]) -> Expression {
        let terms = self.0.iter().zip(&relation[1..]).filter(|(_, weight)| !weight.is_zero());
        let term = |((number, _), weight): (&(Expression, _), &Int)| {
            number.clone().times(Expression::Rational(Fraction::new(-weight, relation[0].clone())))
        };
        Expression::Sum(terms.map(term).collect())
    }
}
