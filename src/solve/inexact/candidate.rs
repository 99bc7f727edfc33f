//! One possible answer, with the evidence for it.

use super::luck::{LogChance, Windows, is_significant, length};
use super::noise::NoiseShape;
use super::rounding::Claim;
use crate::budget::Budget;
use crate::exact::{self, Factored};
use crate::numeric::structure::Piece;
use crate::poly::Poly;
use crate::solve::factors::Method;

/// A misfit of up to this many standard errors of rounding is put down to a few rounded operations.
pub(super) const PRINTED_LEVEL: f64 = 16.0;
/// No rival overturns an exact answer with a chance below `e^-21`, which is 1e-9.
const DECISIVE: LogChance = -21.0;

#[derive(Clone, Debug)]
pub(super) struct ExactPart {
    /// Primitive.
    pub(super) poly: Poly,
    pub(super) multiplicity: u32,
    /// The one side of a quotient that it divides, if not both.
    pub(super) side: Option<usize>,
    pub(super) method: Method,
    pub(super) is_irreducible: bool,
}

/// A factorization of the core of a reading.
#[derive(Clone, Debug, Default)]
pub(super) struct Candidate {
    pub(super) exact: Vec<ExactPart>,
    /// The factors that stay in decimals, with the scaling of the variables undone.
    pub(super) numerical: Vec<Piece>,
    /// The chance that random digits would give exact factors as simple as these.
    pub(super) chance: Option<LogChance>,
    /// The chance that random digits would have this structure at all.
    pub(super) chance_of_structure: LogChance,
    /// The chance that a random polynomial would be as near to an answer with as few digits. This is the fairer
    /// measure between rivals, since close roots are poorly known one by one, however well their product fits.
    pub(super) chance_of_answer: LogChance,
    /// How many real factors were fitted, with multiplicity. Several of them may make one exact factor.
    pub(super) pieces: u64,
    /// The noise that the answer supposes, as a fraction of the polynomial's norm.
    pub(super) noise: f64,
    pub(super) working: Steps,
}

/// What is kept for an explanation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Steps {
    pub(crate) shape: Option<NoiseShape>,
    pub(crate) level: f64,
    /// Whether the full route was run only to be shown, after the cheap one had the answer.
    pub(crate) is_second_opinion: bool,
    /// The least singular value for each degree of the square-free part, and the degree that was taken.
    pub(crate) distinct: Option<(Vec<(u64, f64)>, u64)>,
    /// The least singular values of Ruppert's matrix, and how many were taken for zero.
    pub(crate) forms: Option<(Vec<f64>, usize)>,
    /// The residual at each of Newton's steps, in units of the noise.
    pub(crate) newton: Vec<f64>,
    pub(super) claims: Vec<Claim>,
}

impl Candidate {
    /// Factors `poly` exactly, as far as `budget` goes, and adds its factors.
    pub(super) fn add_exact(&mut self, poly: &Poly, multiplicity: u32, method: Method, budget: &Budget) {
        let Factored { powers, rest } = exact::factor(poly, budget);
        let rest = (!rest.is_constant()).then_some((rest, 1, false));
        for (poly, power, is_irreducible) in
            powers.into_iter().map(|(poly, power)| (poly, power, true)).chain(rest)
        {
            let multiplicity = multiplicity * power;
            match self.exact.iter_mut().find(|known| known.poly == poly) {
                Some(known) => known.multiplicity += multiplicity,
                None => self.exact.push(ExactPart { poly, multiplicity, side: None, method, is_irreducible }),
            }
        }
    }

    /// Adds a part of a quotient, which is not factored.
    pub(super) fn add_part(&mut self, poly: Poly, side: Option<usize>, method: Method) {
        self.exact.push(ExactPart { poly, multiplicity: 1, side, method, is_irreducible: false });
    }

    /// Records how well the product fits, once all its factors are added.
    pub(super) fn weigh(&mut self, windows: &Windows, level: f64) {
        let unknowns = 1 + self.numerical.iter().map(|piece| piece.poly.len() - 1).sum::<usize>();
        let lengths: f64 = self.exact.iter().map(|part| length(&part.poly)).sum();
        self.chance_of_answer = windows.chance_of_fit(level, unknowns) + lengths;
    }

    /// The chance of the structure and of the exact factors together. The lower, the better supported.
    pub(super) fn score(&self) -> LogChance {
        self.chance.unwrap_or(0.0) + self.chance_of_structure
    }

    /// The chance by which rivals are ranked. It is 0, the worst, unless the score is significant.
    pub(super) fn support(&self) -> LogChance {
        if is_significant(self.score()) { self.score().min(self.chance_of_answer) } else { 0.0 }
    }

    /// Whether every factor is exact, with a chance that no rival overturns.
    pub(super) fn is_decisive(&self) -> bool {
        self.numerical.is_empty() && self.chance.is_some() && self.score() < DECISIVE
    }

    /// Decisive, with every coefficient showing its denominator alone. Otherwise a divisor of the true
    /// denominator may fit all the better known coefficients, and the rest by luck.
    pub(super) fn is_clear(&self) -> bool {
        self.is_decisive() && self.working.claims.iter().all(|claim| claim.is_plain)
    }

    /// The degree and the multiplicity of each factor.
    pub(super) fn shape(&self) -> impl Iterator<Item = (u64, u64)> {
        let exact = self.exact.iter().map(|part| (part.poly.degree(), part.multiplicity));
        exact
            .chain(self.numerical.iter().map(|piece| (piece.poly.degree(), piece.multiplicity)))
            .map(|(degree, m)| (degree, m.into()))
    }

    /// The degree, less the degree of the square-free part.
    pub(super) fn repeats(&self) -> u64 {
        self.shape().map(|(degree, multiplicity)| degree * (multiplicity - 1)).sum()
    }

    /// Whether it supposes errors of several units in the last place.
    pub(super) fn is_widened(&self) -> bool {
        self.working.level > PRINTED_LEVEL
    }

    /// Whether it is reason enough to doubt that the polynomial is `as_typed`, which splits exactly.
    pub(super) fn outweighs(&self, as_typed: &Self) -> bool {
        // A repeated factor as typed is no accident, so wider noise must buy more repeats than it has.
        let is_outdone = self.is_widened() && as_typed.repeats() >= self.repeats().max(1);
        let is_exact = self.numerical.is_empty() && self.chance.is_some_and(is_significant) && !is_outdone;
        is_exact || self.repeats() > as_typed.repeats() && is_significant(self.score() - as_typed.score())
    }

    /// The number of factors, with multiplicity.
    pub(super) fn count(&self) -> u64 {
        self.shape().map(|(_, multiplicity)| multiplicity).sum()
    }
}
