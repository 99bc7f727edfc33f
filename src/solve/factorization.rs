//! Exact factors, with how they were found and from what.

use crate::exact::Piece;
use crate::poly::{Poly, Polynomial};

/// The rung of the ladder that found a factor. Each tolerates more error than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The paper's Algorithm 1: the last convergent with a denominator of at most N.
    Convergent,
    /// The nearest fraction with a denominator of at most N.
    Nearest,
    /// Fractions whose denominators divide the LCM of the monic polynomial's denominators.
    Divisor,
    /// Gauss-Newton iteration against the exact polynomial, then rounding.
    Refined,
    /// Exact division: what the other factors leave, or a variable that divides every term.
    Cofactor,
    /// Exact search modulo primes.
    Modular,
}

impl Method {
    /// The name in reports, such as `convergent`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Convergent => "convergent",
            Self::Nearest => "nearest",
            Self::Divisor => "divisor",
            Self::Refined => "refined",
            Self::Cofactor => "cofactor",
            Self::Modular => "modular",
        }
    }
}

/// One factor of a verified factorization.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Factor {
    /// The factor, monic.
    pub polynomial: Polynomial,
    /// How often it divides the polynomial.
    pub multiplicity: u32,
    /// How it was found.
    pub method: Method,
    /// The approximations behind it, counted from 1.
    pub from: Vec<usize>,
    /// Whether it is irreducible over the rationals, where that was proved either way.
    pub irreducible: Option<bool>,
    pub(crate) uses: Vec<Use>,
}

/// An approximation behind a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Use {
    /// Into the approximations of the problem.
    pub(crate) index: usize,
    /// Whether it approximates this very factor, not a part or a multiple of it.
    pub(crate) is_whole: bool,
}

/// A primitive factor on its way to the verifier.
#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub(crate) poly: Poly,
    pub(crate) multiplicity: u32,
    pub(crate) method: Method,
    pub(crate) uses: Vec<Use>,
    pub(crate) irreducible: Option<bool>,
}

impl Found {
    /// Found from the approximations at `indices`.
    pub(crate) fn new(poly: Poly, multiplicity: u32, method: Method, indices: &[usize]) -> Self {
        let uses = indices.iter().map(|&index| Use { index, is_whole: true }).collect();
        Self { irreducible: (poly.degree() == 1).then_some(true), poly, multiplicity, method, uses }
    }

    /// What a search left unfinished is a cofactor, whatever `method` found the other pieces.
    pub(crate) fn of_piece(piece: Piece, method: Method) -> Self {
        let method = if piece.is_irreducible { method } else { Method::Cofactor };
        Self {
            irreducible: piece.is_irreducible.then_some(true),
            ..Self::new(piece.poly, piece.multiplicity, method, &[])
        }
    }
}

/// Adds `new` to `found`, where equal factors appear once.
pub(crate) fn merge(found: &mut Vec<Found>, new: Found) {
    let Some(known) = found.iter_mut().find(|known| known.poly == new.poly) else { return found.push(new) };
    known.multiplicity = known.multiplicity.saturating_add(new.multiplicity);
    known.method = known.method.min(new.method);
    known.irreducible = known.irreducible.or(new.irreducible);
    known.uses.extend(new.uses);
}
