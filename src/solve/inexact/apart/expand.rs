//! The partial fractions of a quotient whose denominator is factored, in exact arithmetic.

use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::number::Int;
use crate::poly::{Elements, PolyRing, Polynomial};

/// The terms over the powers of one factor.
#[derive(Clone)]
pub(super) struct PolarPart {
    pub(super) field: NumberField,
    pub(super) factor: Elements,
    /// Over the first power, the second, and so on.
    pub(super) numerators: Vec<Elements>,
}

#[derive(Clone)]
pub(super) struct Expansion {
    /// The field of the quotient.
    pub(super) field: NumberField,
    pub(super) whole: Elements,
    pub(super) parts: Vec<PolarPart>,
}

fn ring<'a>(field: &'a NumberField, budget: &'a Budget) -> PolyRing<'a> {
    PolyRing { minimal: field.basis().minimal(), budget }
}

fn unequal() -> Error {
    Error::new(ErrorKind::Internal, "the partial fractions do not add up to the quotient")
}

/// The quotient of `constant * above` and the product of the monic `factors`.
pub(super) struct FactoredQuotient<'a> {
    pub(super) field: &'a NumberField,
    pub(super) constant: &'a Polynomial,
    pub(super) above: &'a Polynomial,
    /// Coarser factors with the same product, whose field is no larger than it must be.
    pub(super) below: Vec<(&'a Polynomial, u32)>,
    pub(super) factors: Vec<(&'a Polynomial, u32)>,
}

impl FactoredQuotient<'_> {
    /// Each factor is worked on in the least field that holds it, since one field for all may be far larger.
    /// `None` if two factors have a root in common, as those in decimals may.
    pub(super) fn expand(&self, budget: &Budget) -> Result<Option<Expansion>> {
        let (field, sides) = self.sides(self.field, budget)?;
        let (whole, rest) = ring(&field, budget).divide(sides[0].clone(), &sides[1])?;
        let mut expansion = Expansion { field, whole, parts: Vec::new() };
        for &(factor, power) in &self.factors {
            let (mut own, [mut dense]) = expansion.field.holding([factor], budget)?;
            let mut proper = [rest.clone(), sides[1].clone()];
            if !own.is_same(&expansion.field) {
                (own, proper) = self.sides(&own, budget)?;
                proper[0] = ring(&own, budget).divide(proper[0].clone(), &proper[1])?.1;
                [dense] = own.holding([factor], budget)?.1;
            }
            let factor = dense.to_dense();
            let Some(numerators) = numerators(ring(&own, budget), proper, &factor, power)? else {
                return Ok(None);
            };
            expansion.parts.push(PolarPart { field: own, factor, numerators });
        }
        // Across fields, the exact divisions in `numerators` have compared the sum modulo each power, which is as much.
        let is_in_one_field = expansion.parts.iter().all(|part| part.field.is_same(&expansion.field));
        let sum = is_in_one_field.then(|| expansion.added(budget)).transpose()?;
        for (own, given) in sum.iter().flatten().zip(&sides) {
            ring(&expansion.field, budget).are_equal(own, given)?.then_some(()).ok_or_else(unequal)?;
        }
        Ok(Some(expansion))
    }

    /// The numerator and the denominator, over the least field that holds them and `given`.
    fn sides(&self, given: &NumberField, budget: &Budget) -> Result<(NumberField, [Elements; 2])> {
        let mut all = self.below.iter().map(|factor| factor.0).chain([self.constant, self.above]);
        let field =
            all.try_fold(given.clone(), |field, poly| field.holding([poly], budget).map(|own| own.0))?;
        let dense = |poly| field.holding([poly], budget).map(|(_, [poly])| poly.to_dense());
        let (ring, mut below) = (ring(&field, budget), vec![Int::ONE.into()]);
        for &(factor, power) in &self.below {
            let factor = dense(factor)?;
            below = (0..power).try_fold(below, |product, _| ring.times(&factor, &product))?;
        }
        let above = ring.times(&dense(self.constant)?, &dense(self.above)?)?;
        Ok((field, [above, below]))
    }
}

/// The numerators over the powers of `factor` in `rest / below`, the lowest power first.
///
/// With `below = other * factor^power`, the one over the highest power is `rest / other` modulo the factor.
/// Taking that term away leaves a quotient with one power less. `None` if `other` has no inverse modulo the factor.
fn numerators(
    ring: PolyRing,
    [rest, below]: [Elements; 2],
    factor: &Elements,
    power: u32,
) -> Result<Option<Vec<Elements>>> {
    let exactly = |poly: Elements| match ring.divide(poly, factor)? {
        (quotient, remainder) if remainder.is_empty() => Ok(quotient),
        _ => Err(unequal()),
    };
    let other = (0..power).try_fold(below, |left, _| exactly(left))?;
    // Only the remainders by the whole power count, and they are far shorter.
    let whole = (1..power).try_fold(factor.clone(), |product, _| ring.times(factor, &product))?;
    let (mut rest, other) = (ring.divide(rest, &whole)?.1, ring.divide(other, &whole)?.1);
    let Some(inverse) = ring.inverse(other.clone(), factor)? else { return Ok(None) };
    let mut numerators = Vec::new();
    for _ in 0..power {
        let residue = ring.divide(rest.clone(), factor)?.1;
        let numerator = ring.divide(ring.times(&residue, &inverse)?, factor)?.1;
        rest = exactly(ring.minus_product(rest, &numerator, &other)?)?;
        numerators.push(numerator);
    }
    numerators.reverse();
    Ok(Some(numerators))
}

impl Expansion {
    /// The sum as one numerator over one denominator. All terms are in one field.
    pub(super) fn added(&self, budget: &Budget) -> Result<[Elements; 2]> {
        let (ring, minus_one) = (ring(&self.field, budget), [Int::from(-1).into()]);
        let (mut above, mut below) = (self.whole.clone(), vec![Int::ONE.into()]);
        for part in &self.parts {
            let negated = ring.times(&minus_one, &below)?;
            for numerator in &part.numerators {
                above = ring.minus_product(ring.times(&part.factor, &above)?, numerator, &negated)?;
                below = ring.times(&part.factor, &below)?;
            }
        }
        Ok([above, below])
    }
}
