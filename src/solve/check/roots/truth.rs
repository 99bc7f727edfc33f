//! The true roots of the polynomial, each in a proved disc.

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::exact::trager::square_free_parts;
use crate::limits;
use crate::number::{Ball, WideFloat};
use crate::numeric::{PARALLEL_ROOTS, discs, map_indices};
use crate::poly::FieldPoly;
use crate::problem::{Approximation, Problem};
use crate::solve::factors::Factor;

/// The distinct roots, over C.
pub(in crate::solve::check) struct TrueRoots {
    pub(in crate::solve::check) roots: Vec<TrueRoot>,
    parts: Vec<SquareFreePart>,
    /// The leading coefficient of the polynomial.
    pub(in crate::solve::check) lead: WideFloat,
}

pub(in crate::solve::check) struct TrueRoot {
    pub(super) disc: Ball,
    pub(in crate::solve::check) value: WideFloat,
    pub(in crate::solve::check) multiplicity: u32,
    part: usize,
}

/// A square-free factor of the polynomial. Algebraic coefficients are rounded.
struct SquareFreePart {
    poly: FieldPoly,
    dense: Vec<Ball>,
    multiplicity: u32,
    /// The given roots that may be its own.
    hints: Vec<WideFloat>,
}

impl SquareFreePart {
    fn new<'p>(poly: FieldPoly, multiplicity: u32, given: impl Iterator<Item = &'p Approximation>) -> Self {
        let hints =
            given.filter_map(|each| Some(each.root(f64::MANTISSA_DIGITS.into())?.to_float())).collect();
        Self { dense: poly.to_balls().dense(), poly, multiplicity, hints }
    }
}

impl TrueRoot {
    /// What its errors are relative to: its modulus, or 1 if it is 0.
    pub(super) fn unit(&self) -> WideFloat {
        if self.value.is_zero() { WideFloat::ONE } else { self.value.abs() }
    }
}

impl TrueRoots {
    /// For a polynomial in one variable. `factors` are those that were recovered, if any.
    pub(in crate::solve::check) fn new(
        problem: &Problem,
        factors: &[Factor],
        budget: &Budget,
    ) -> Result<Self> {
        let are_irreducible =
            !factors.is_empty() && factors.iter().all(|each| each.irreducible == Some(true));
        let degrees = factors.iter().map(|factor| factor.polynomial.degree());
        let degree = if are_irreducible { degrees.sum() } else { problem.polynomial.degree() };
        if degree > limits::CHECKED_ROOTS {
            return Err(too_many_roots());
        }
        let parts: Vec<SquareFreePart> = if are_irreducible {
            let part = |factor: &Factor| {
                SquareFreePart::new(
                    factor.value().into_owned(),
                    factor.multiplicity,
                    factor.approximations(problem),
                )
            };
            factors.iter().map(part).collect()
        } else {
            let part = |(exact, multiplicity)| {
                let (poly, _) = problem.field.rounded(&exact, problem.working_bits(), budget)?;
                Ok(SquareFreePart::new(poly, multiplicity, problem.approximations.iter()))
            };
            square_free_parts(&problem.exact(), problem.only_variable()?, budget)?
                .into_iter()
                .map(part)
                .collect::<Result<_>>()?
        };
        let isolate = |part: usize| -> Result<Vec<TrueRoot>> {
            let own = &parts[part];
            let mut discs = discs::isolate_near(&own.dense, &own.hints, budget)?;
            discs.sort_by_cached_key(discs::listing_key);
            let root =
                |disc: Ball| TrueRoot { value: disc.to_float(), disc, multiplicity: own.multiplicity, part };
            Ok(discs.into_iter().map(root).collect())
        };
        let roots = map_indices(parts.len(), degree >= PARALLEL_ROOTS as u64, isolate)?;
        Ok(Self { roots: roots.into_iter().flatten().collect(), parts, lead: problem.leading_float() })
    }

    /// The index of each root, as often as the root occurs.
    pub(in crate::solve::check) fn copies(&self) -> Result<Vec<usize>> {
        copies(self.roots.iter().map(|root| root.multiplicity))
    }

    /// The modulus of the polynomial at a point, from the `distance` to each root. A product has no cancellation.
    pub(in crate::solve::check) fn modulus(&self, distance: impl Fn(usize) -> WideFloat) -> WideFloat {
        let factors =
            self.roots.iter().enumerate().map(|(index, root)| distance(index).pow(root.multiplicity));
        (factors.product::<WideFloat>() * self.lead).abs()
    }

    /// A `disc` of the root with this index, made accurate to `bits` bits.
    pub(super) fn sharpened(&self, index: usize, disc: &Ball, bits: u64, budget: &Budget) -> Result<Ball> {
        let dense = &self.parts[self.roots[index].part].dense;
        Ok(discs::sharpen(dense, std::slice::from_ref(disc), bits, budget)?.remove(0))
    }

    /// Whether `linear` divides the square-free factor that has the root with this index.
    pub(super) fn has_factor(&self, index: usize, linear: &FieldPoly, budget: &Budget) -> Result<bool> {
        Ok(self.parts[self.roots[index].part].poly.divide(&linear.primitive(), budget)?.is_some())
    }
}

/// Each index, as often as its multiplicity.
pub(super) fn copies(multiplicities: impl Iterator<Item = u32>) -> Result<Vec<usize>> {
    let repeat = |(index, count): (usize, u32)| std::iter::repeat_n(index, count as usize);
    let most = limits::CHECKED_ROOTS as usize;
    let copies: Vec<usize> = multiplicities.enumerate().flat_map(repeat).take(most + 1).collect();
    if copies.len() > most { Err(too_many_roots()) } else { Ok(copies) }
}

pub(in crate::solve::check) fn too_many_roots() -> Error {
    Error::limit("the number of roots to check", "10,000")
}
