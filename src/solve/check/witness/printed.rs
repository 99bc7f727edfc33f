//! The values that round to a printed factor, and their product.

use num_complex::Complex64;

use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Int, WideFloat};
use crate::poly::{FieldPoly, Layout, Poly, RoundedProduct};
use crate::problem::{Approximation, HalfUnits};
use crate::solve::check::tolerances::DEFAULT_TOLERANCE;

/// Offsets are rounded to 2^-52 of half a unit, which is far below the error of doubles even at one digit.
const OFFSET_BITS: f64 = 52.0;
/// Products are known to 2^-64 of their Newton polygon, which is far below the error of doubles.
const PRODUCT_BITS: u64 = 64;

/// A factor or a constant, with the room that its digits leave.
pub(super) struct Printed<'p> {
    pub(super) given: &'p Approximation,
    pub(super) values: Poly<WideFloat>,
    pub(super) half_units: Poly<WideFloat>,
}

/// For each term of `half_units`, the move of the real and of the imaginary part, in half units.
pub(super) type Offsets = Vec<Complex64>;

/// A factor whose coefficients round to the printed ones.
#[derive(Clone)]
pub(super) struct Unrounded {
    pub(super) numerator: FieldPoly,
    pub(super) denominator: WideFloat,
    pub(super) multiplicity: u32,
}

impl<'p> Printed<'p> {
    pub(super) fn new(given: &'p Approximation, half_units: &HalfUnits) -> Self {
        let (values, mut half_units) = (given.to_floats(), half_units.of(given));
        // What was rounded had an error of its own, which may have tipped the last digit.
        for (monomial, half) in &mut half_units.terms {
            let error = values
                .coefficient(monomial)
                .map_or(WideFloat::ZERO, |&value| value * DEFAULT_TOLERANCE.into());
            *half = *half * (1.0 + (error / *half).magnitude().min(1.0)).into();
        }
        Self { given, values, half_units }
    }

    /// The offsets that come nearest to `target`.
    pub(super) fn offsets_to(&self, target: &Poly<WideFloat>) -> Offsets {
        let offset = |(monomial, half): &(_, WideFloat)| {
            let at = |poly: &Poly<WideFloat>| poly.coefficient(monomial).copied().unwrap_or_default();
            let gap = at(target) - at(&self.values);
            let parts = [gap.real() / half.real(), gap.imaginary() / half.imaginary()];
            let [real, imaginary] = parts.map(|part| part.to_complex().re.clamp(-1.0, 1.0));
            Complex64::new(real, imaginary)
        };
        self.half_units.terms.iter().map(offset).collect()
    }

    /// The printed values plus `offsets`, in exact integers. No part moves by more than half a unit, whatever
    /// the offsets are, so the result is sound as a witness.
    pub(super) fn moved(&self, offsets: &Offsets) -> Unrounded {
        let denominator = WideFloat::from(&self.given.denominator);
        let reaches = self.half_units.terms.iter().zip(offsets).flat_map(|((monomial, half), offset)| {
            // What was printed as zero may be far smaller than half a unit, and still needs its digits.
            let share =
                if self.values.coefficient(monomial).is_none() { offset.norm().min(1.0) } else { 1.0 };
            [half.real(), half.imaginary()].map(|half| half * share.into() * denominator)
        });
        let bits = reaches.filter(|reach| !reach.is_zero()).map(|reach| OFFSET_BITS - reach.log2());
        let shift = bits.fold(0.0, f64::max) as i64;
        let move_part = |printed: &Poly, part: fn(WideFloat) -> WideFloat| {
            let moves = self.half_units.terms.iter().zip(offsets).map(|((monomial, half), &offset)| {
                let offset = part(offset.into()).to_complex().re.clamp(-1.0, 1.0);
                let (units, _, exponent) = (part(*half) * offset.into() * denominator).to_integers();
                (monomial.clone(), units.abs().shifted(exponent + shift).negated_if(units.is_negative()))
            });
            printed
                .map(|value| value.shifted(shift))
                .plus(&Poly::<Int>::collect(printed.layout, moves.collect()))
        };
        let given = &self.given.numerator;
        Unrounded {
            numerator: FieldPoly::complex([
                move_part(given.real(), WideFloat::real),
                move_part(&given.imaginary(), WideFloat::imaginary),
            ]),
            denominator: denominator.shifted(shift),
            multiplicity: self.given.multiplicity,
        }
    }
}

/// The degree of the product, with leading coefficients that were printed as zero.
pub(super) fn written_degree(inputs: &[&Printed]) -> u64 {
    let degree = |each: &&Printed| each.given.written_degree().saturating_mul(each.given.multiplicity.into());
    inputs.iter().map(degree).fold(0, u64::saturating_add)
}

impl Unrounded {
    /// The product as one factor, for multiplying by others of `later_degree`, which may cancel as many bits.
    pub(super) fn product<'a>(
        layout: Layout,
        factors: impl Iterator<Item = &'a Self> + Clone,
        later_degree: u64,
        budget: &Budget,
    ) -> Result<Self> {
        let present = factors.filter(|each| each.multiplicity > 0);
        let powers: Vec<_> = present.clone().map(|each| (&each.numerator, each.multiplicity)).collect();
        let denominator: WideFloat = present.map(|each| each.denominator.pow(each.multiplicity)).product();
        let RoundedProduct { poly, shift, .. } =
            RoundedProduct::new(layout, &powers, PRODUCT_BITS + later_degree, budget)?;
        Ok(Self { numerator: poly, denominator: denominator.shifted(-shift), multiplicity: 1 })
    }

    /// One copy of the factor.
    pub(super) fn to_floats(&self) -> Poly<WideFloat> {
        self.numerator.to_floats().map(|&value| value / self.denominator)
    }
}
