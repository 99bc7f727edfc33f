//! One possible answer, with what was measured on the way to it. `score` makes evidence of that.

use std::rc::Rc;

use super::exactly::{irreducible_factors, lowest_terms};
use super::noise::{Misfit, Noise, NoiseShape};
use super::reading::{Core, CoreReading};
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::Result;
use crate::numeric::spectrum::Cluster;
use crate::numeric::structure::Piece;
use crate::poly::{Element, FieldPoly, Poly};
use crate::solve::factors::Method;

/// The natural logarithm of a probability, which may be far below the range of a double.
pub(super) type LogChance = f64;

/// A factorization of the cores of a reading. A quotient has a common factor and what is left of each side.
#[derive(Clone)]
pub(super) struct Candidate {
    pub(super) exact: Vec<ExactPart>,
    /// The factors that stay in decimals, with the scaling of the variables undone.
    pub(super) numerical: Vec<Piece>,
    /// Whether it departs from the digits as typed.
    pub(super) is_guess: bool,
    /// The noise that it supposes, for each side.
    pub(super) misfits: Vec<Misfit>,
    /// `None` unless repeated, distinct or common factors were fitted.
    pub(super) structure: Option<FittedStructure>,
    /// The roundings that made its factors exact.
    pub(super) claims: Vec<Claim>,
    /// How many independent numbers the digits show, at most.
    pub(super) witnesses: usize,
    pub(super) steps: Steps,
}

#[derive(Clone, Debug)]
pub(super) struct ExactPart {
    /// Primitive, and over Q or Q(i). It is rounded if the part is `algebraic`.
    pub(super) poly: FieldPoly,
    pub(super) algebraic: Option<Rc<Recognized>>,
    pub(super) multiplicity: u32,
    /// The one side of a quotient that it divides, if not both.
    pub(super) side: Option<usize>,
    pub(super) method: Method,
    pub(super) is_irreducible: bool,
}

/// A polynomial whose coefficients were recognized in a number field.
#[derive(Debug)]
pub(super) struct Recognized {
    pub(super) field: NumberField,
    pub(super) monic: Poly<Element>,
    /// The logarithm of the number of polynomials that are as simple.
    pub(super) length: f64,
}

impl Recognized {
    /// The factor of the side, if this is one of its `core`.
    pub(super) fn restored(&self, core: &Core) -> Poly<Element> {
        core.restored(self.monic.in_layout(core.layout()).into_owned(), self.monic.degree())
    }
}

/// The fit of the degrees and the multiplicities, before any factor was made exact.
#[derive(Clone)]
pub(super) struct FittedStructure {
    pub(super) misfits: Vec<Misfit>,
    /// The equations that the coefficients must satisfy to have this structure.
    pub(super) conditions: usize,
    /// How many factors were fitted, with multiplicity. Several of them may make one exact factor.
    pub(super) pieces: u64,
    /// How far apart merged roots could be, as a share of the room among their neighbours. `None` where roots do
    /// not crowd: in several variables, or if the user gave them.
    pub(super) resolution: Option<f64>,
    /// `None` if the user gave the factors.
    pub(super) gap: Option<Gap>,
    /// Whether the residual is within the user's tolerance.
    pub(super) is_tolerated: bool,
}

/// The fall in the singular values that led to a structure.
#[derive(Clone, Debug)]
pub(super) struct Gap {
    /// The value before the fall, divided by the one after it.
    pub(super) ratio: f64,
    /// The value after the fall and those after that, as levels of noise.
    pub(super) level: f64,
    pub(super) later: Vec<f64>,
}

/// An exact polynomial to which approximate coefficients round.
#[derive(Clone, Debug)]
pub(super) struct Claim {
    /// Over Q or Q(i). It is rounded if the claim is `algebraic`.
    pub(super) poly: FieldPoly,
    pub(super) algebraic: Option<Rc<Recognized>>,
    /// The chance that independent random coefficients would round as well.
    pub(super) independent: LogChance,
    /// The same for coefficients that may be tied, and with the price of any wider noise that the rounding needs.
    pub(super) chance: LogChance,
    /// The multiple of the noise that it supposes.
    pub(super) level: f64,
    /// What it adds to the squared residuals.
    pub(super) squares: f64,
    /// The digits that its coefficients have, as a mean over those that are evidence.
    pub(super) digits: f64,
}

/// What is kept for an explanation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Steps {
    /// The least singular value for each degree of the square-free part, and the degree that was taken.
    pub(crate) distinct: Option<(Vec<(u64, f64)>, u64)>,
    /// The least singular values of Ruppert's matrix, and how many were taken for zero.
    pub(crate) forms: Option<(Vec<f64>, usize)>,
    /// The residual at each of Newton's steps, in units of the noise.
    pub(crate) newton: Vec<f64>,
    /// The distinct entries of a matrix that were rounded, as typed and as fractions.
    pub(crate) entries: Vec<[String; 2]>,
    /// The clusters that the eigenvalues or the roots were taken in.
    pub(crate) clusters: Vec<Cluster>,
}

impl Candidate {
    /// No factors yet, and no noise but the rounding.
    pub(super) fn new(reading: &CoreReading) -> Self {
        let rounding = |core| Misfit {
            noise: Noise::of_shape(reading, core, NoiseShape::Printed),
            level: 1.0,
            freedom: 0,
        };
        Self::with_misfits(reading.cores.iter().map(rounding).collect())
    }

    pub(super) fn with_misfits(misfits: Vec<Misfit>) -> Self {
        let (exact, numerical, claims, steps) = Default::default();
        Self {
            exact,
            numerical,
            is_guess: false,
            misfits,
            structure: None,
            claims,
            witnesses: usize::MAX,
            steps,
        }
    }

    /// Adds each core as one of `polys`, or in decimals where that is `None`. An exact polynomial is factored,
    /// and an exact quotient is put in lowest terms.
    pub(super) fn add_cores(
        &mut self,
        reading: &CoreReading,
        polys: &[Option<&FieldPoly>],
        method: Method,
        budget: &Budget,
    ) -> Result<()> {
        if let [Some(above), Some(below)] = polys {
            for (poly, side) in lowest_terms(above, below, budget)?.iter().zip([Some(0), Some(1), None]) {
                self.add_exact(reading, poly, 1, side, method, budget)?;
            }
            return Ok(());
        }
        for (index, (poly, core)) in polys.iter().zip(&reading.cores).enumerate() {
            let side = reading.is_quotient().then_some(index);
            match poly {
                Some(poly) => self.add_exact(reading, poly, 1, side, method, budget)?,
                None => self.numerical.push(Piece::new(core.in_full(), 1).on_side(side)),
            }
        }
        Ok(())
    }

    /// Adds what `piece` was fixed at. An algebraic claim is factored only if it wins.
    pub(super) fn add_claim(
        &mut self,
        reading: &CoreReading,
        claim: &Claim,
        piece: &Piece,
        method: Method,
        budget: &Budget,
    ) -> Result<()> {
        let (Claim { poly, algebraic, .. }, multiplicity, side) =
            (claim.clone(), piece.multiplicity, piece.side);
        if algebraic.is_none() {
            return self.add_exact(reading, &poly, multiplicity, side, method, budget);
        }
        self.exact.push(ExactPart { poly, algebraic, multiplicity, side, method, is_irreducible: false });
        Ok(())
    }

    /// Adds the factors of `poly`, as far as `budget` goes. The parts of a quotient are not factored.
    fn add_exact(
        &mut self,
        reading: &CoreReading,
        poly: &FieldPoly,
        multiplicity: u32,
        side: Option<usize>,
        method: Method,
        budget: &Budget,
    ) -> Result<()> {
        let (irreducible, rest) = match reading.is_quotient() || poly.degree() == 0 {
            true => (Vec::new(), poly.clone()),
            false => irreducible_factors(poly, reading.question.is_complex || !poly.is_rational(), budget)?,
        };
        let rest = (rest.degree() > 0).then_some((rest, 1, false));
        for (poly, power, is_irreducible) in
            irreducible.into_iter().map(|(poly, power)| (poly, power, true)).chain(rest)
        {
            let multiplicity = multiplicity * power;
            match self.exact.iter_mut().find(|known| known.poly == poly && known.side == side) {
                Some(known) => known.multiplicity += multiplicity,
                None => self.exact.push(ExactPart {
                    poly,
                    algebraic: None,
                    multiplicity,
                    side,
                    method,
                    is_irreducible,
                }),
            }
        }
        Ok(())
    }

    /// Whether no factor stays in decimals.
    pub(super) fn is_all_exact(&self) -> bool {
        self.numerical.is_empty()
    }

    /// The degree, the multiplicity and the side of each factor.
    pub(super) fn shape(&self) -> impl Iterator<Item = (u64, u64, Option<usize>)> {
        let exact = self.exact.iter().map(|part| (part.poly.degree(), part.multiplicity.into(), part.side));
        exact.chain(
            self.numerical.iter().map(|piece| (piece.poly.degree(), piece.multiplicity.into(), piece.side)),
        )
    }

    /// Whether a polynomial has several factors, or something cancels in a quotient.
    pub(super) fn is_split(&self, reading: &CoreReading) -> bool {
        let shared: u64 = self.shape().filter(|factor| factor.2.is_none()).map(|factor| factor.1).sum();
        shared > u64::from(!reading.is_quotient())
    }

    /// A key that grows with the number of factors, and then with the degree that is repeated.
    /// For a quotient, the degree that cancels.
    pub(super) fn fineness(&self, reading: &CoreReading) -> (u64, u64) {
        if reading.is_quotient() {
            return (self.shape().filter(|factor| factor.2.is_none()).map(|factor| factor.0).sum(), 0);
        }
        let repeats = self.shape().map(|(degree, multiplicity, _)| degree * (multiplicity - 1)).sum();
        let plain = reading.cores[0].layout().degree(&reading.cores[0].monomial);
        // In one variable everything splits, and only repeated roots are structure.
        if reading.is_univariate() {
            return (repeats + plain.saturating_sub(1), repeats);
        }
        let fitted = self.structure.as_ref().map_or(0, |structure| structure.pieces);
        (self.shape().map(|factor| factor.1).sum::<u64>().max(fitted) + plain, repeats)
    }

    /// The noise that it supposes, as a fraction of the norm.
    pub(super) fn noise(&self) -> f64 {
        self.misfits.iter().map(Misfit::relative).fold(0.0, f64::max)
    }
}
