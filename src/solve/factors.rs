//! Exact factors, with how they were found and from what.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use crate::algebraic::{Generators, NumberField};
use crate::budget::Budget;
use crate::error::{Error, ErrorKind, Result};
use crate::exact::Factored;
use crate::number::{Fraction, Int};
use crate::poly::{FieldPoly, Monomial, Poly, Polynomial};
use crate::problem::{Approximation, Problem};

/// How a factor was found. The rungs of the ladder are `Convergent` to `Modular`, and `Grouped`.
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
    /// Of an inexact polynomial: lattice reduction on its own coefficients, and exact factoring of the result.
    Lattice,
    /// Of an inexact polynomial: a numerical factorization, and then lattice reduction on the factor.
    Fitted,
    /// Of an inexact polynomial: a numerical factorization, left in decimals.
    Numerical,
    /// Roots that were given, polished, and multiplied in a group whose sum is rational.
    Grouped,
    /// Over R or C: roots on a line, sorted by the trace test with no approximation's help, and lifted.
    Traced,
    /// Of an inexact matrix or system: its entries rounded to fractions, and exact factoring of the result.
    Entries,
    /// Of an inexact matrix, or of roots alone: the means of clusters of eigenvalues or roots, and lattice reduction on them.
    Clustered,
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
            Self::Lattice => "lattice",
            Self::Fitted => "fitted",
            Self::Numerical => "numerical",
            Self::Grouped => "grouped",
            Self::Traced => "traced",
            Self::Entries => "entries",
            Self::Clustered => "clustered",
        }
    }
}

/// One factor of a verified factorization.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Factor {
    /// The factor, monic. Complex and algebraic coefficients are written with [`numbers`](Polynomial::numbers).
    pub polynomial: Polynomial,
    /// How often it divides the polynomial.
    pub multiplicity: u32,
    /// How it was found.
    pub method: Method,
    /// The approximations behind it, counted from 1.
    pub from: Vec<usize>,
    /// Whether it is irreducible over the field that was asked for, where that was proved either way.
    pub irreducible: Option<bool>,
    pub(crate) uses: Vec<Use>,
    /// For a factor over a larger field than Q: a multiple over the Gaussian integers, rounded if it is algebraic.
    pub(crate) whole_parts: Option<Arc<FieldPoly>>,
    /// For a factor over a number field: its primitive multiple.
    pub(super) in_field: Option<Arc<FieldPoly>>,
}

/// An approximation behind a factor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Use {
    /// Its index among the approximations of the problem.
    pub(crate) index: usize,
    /// Whether it approximates this very factor, not a part or a multiple of it.
    pub(crate) is_whole: bool,
}

impl Factor {
    /// A candidate, for the verifier to judge. `poly` is primitive.
    pub(super) fn new(
        problem: &Problem,
        poly: impl Into<Arc<Poly>>,
        multiplicity: u32,
        method: Method,
    ) -> Self {
        Self::of_monic(Polynomial::monic_from(&problem.variables, poly), multiplicity, method)
    }

    /// The same over `field`, with its numbers written in `generators`.
    pub(super) fn over_field(
        problem: &Problem,
        (field, poly): (&NumberField, FieldPoly),
        (multiplicity, method): (u32, Method),
        generators: &mut Generators,
        budget: &Budget,
    ) -> Result<Self> {
        let monic = field.write(&poly.to_monic(), &problem.variables, generators, budget)?;
        let rounded = field.rounded(&poly, problem.working_bits(), budget)?.0.into_layout(problem.layout());
        Ok(Self {
            whole_parts: Some(rounded.into()),
            in_field: Some(poly.into()),
            ..Self::of_monic(monic, multiplicity, method)
        })
    }

    /// A factor over R or C, whose `value` is rounded.
    pub(super) fn of_rounded(monic: Polynomial, value: FieldPoly, multiplicity: u32, method: Method) -> Self {
        Self {
            irreducible: Some(true),
            whole_parts: Some(value.into()),
            ..Self::of_monic(monic, multiplicity, method)
        }
    }

    fn of_monic(polynomial: Polynomial, multiplicity: u32, method: Method) -> Self {
        let irreducible = (polynomial.degree() == 1).then_some(true);
        Self {
            polynomial,
            multiplicity,
            method,
            from: Vec::new(),
            irreducible,
            uses: Vec::new(),
            whole_parts: None,
            in_field: None,
        }
    }

    /// Found from the approximations at `indices`, each of the whole factor.
    pub(super) fn approximated_by(self, indices: &[usize]) -> Self {
        Self { uses: indices.iter().map(|&index| Use { index, is_whole: true }).collect(), ..self }
    }

    /// Its approximations, as they relate to a divisor of this factor.
    pub(super) fn uses_of_divisor(&self) -> Vec<Use> {
        self.uses.iter().map(|&each| Use { is_whole: false, ..each }).collect()
    }

    /// The result of an exact search. What the search left unfinished is a cofactor.
    pub(super) fn from_search(problem: &Problem, Factored { powers, rest }: Factored) -> Vec<Self> {
        let proved =
            |(poly, m)| Self { irreducible: Some(true), ..Self::new(problem, poly, m, Method::Modular) };
        let rest = (!rest.is_constant()).then(|| Self::new(problem, rest, 1, Method::Cofactor));
        powers.into_iter().map(proved).chain(rest).collect()
    }

    /// A multiple over the Gaussian integers, in the variables of the approximations.
    pub(crate) fn value(&self) -> Cow<'_, FieldPoly> {
        self.whole_parts.as_deref().map_or_else(|| Cow::Owned(self.poly().clone().into()), Cow::Borrowed)
    }

    /// The primitive multiple, of a factor over Q or a number field.
    pub(crate) fn exact(&self) -> Cow<'_, FieldPoly> {
        self.in_field.as_deref().map_or_else(|| Cow::Owned(self.poly().clone().into()), Cow::Borrowed)
    }

    /// A real polynomial with the monomials of `value`.
    pub(crate) fn support(&self) -> Cow<'_, Poly> {
        self.whole_parts.as_ref().map_or(Cow::Borrowed(self.poly()), |parts| Cow::Owned(parts.envelope()))
    }

    /// The primitive integer multiple. It has the numbers of `polynomial` as variables.
    pub(crate) fn poly(&self) -> &Poly {
        &self.polynomial.primitive
    }

    /// The index of its first approximation. A factor that has none comes last.
    pub(super) fn first_input(&self) -> usize {
        self.uses.iter().map(|each| each.index).min().unwrap_or(usize::MAX)
    }

    pub(super) fn approximations<'p>(&self, problem: &'p Problem) -> impl Iterator<Item = &'p Approximation> {
        self.uses.iter().map(|each| &problem.approximations[each.index])
    }

    /// How often its approximations say that it occurs, if each is of the whole factor.
    pub(super) fn stated_multiplicity(&self, problem: &Problem) -> Option<u64> {
        let stated = self.approximations(problem).map(|each| u64::from(each.multiplicity)).sum();
        (stated > 0 && self.uses.iter().all(|each| each.is_whole)).then_some(stated)
    }

    /// Whether it has approximations, and they do not contradict its multiplicity.
    pub(super) fn is_as_given(&self, problem: &Problem) -> bool {
        let is_right = |stated: u64| stated == u64::from(self.multiplicity);
        !self.uses.is_empty() && self.stated_multiplicity(problem).is_none_or(is_right)
    }
}

/// Multiplies `powers` back over their field. They come from exact GCDs, so a mismatch is an internal error.
pub(super) fn confirm_product<'f>(
    powers: impl Iterator<Item = (&'f Factor, u32)>,
    poly: &FieldPoly,
    budget: &Budget,
) -> Result<()> {
    let values: Vec<_> = powers.map(|(factor, power)| (factor.exact(), power)).collect();
    let powers: Vec<_> = values.iter().map(|(value, power)| (&**value, *power)).collect();
    match FieldPoly::product(poly.layout(), &powers, budget)?.primitive() == poly.primitive() {
        true => Ok(()),
        false => {
            Err(Error::new(ErrorKind::Internal, "the factors over the number field do not multiply back"))
        }
    }
}

/// By degree, then term by term: earlier monomials and larger coefficients first.
pub(super) fn listing_order(a: &Poly, b: &Poly) -> Ordering {
    let terms = |poly: &'_ Poly| {
        let monic = |(monomial, value): &(Monomial, Int)| {
            (monomial.clone(), Fraction::new(value.clone(), poly.leading_coefficient().clone()))
        };
        poly.terms.iter().map(monic).collect::<Vec<_>>()
    };
    a.degree()
        .cmp(&b.degree())
        .then_with(|| (a.len() > 1).cmp(&(b.len() > 1)))
        .then_with(|| terms(b).cmp(&terms(a)))
}

/// Adds `new` to `factors`, where equal factors appear once.
pub(super) fn merge(factors: &mut Vec<Factor>, new: Factor) {
    let Some(known) = factors
        .iter_mut()
        .find(|known| known.poly() == new.poly() && known.polynomial.numbers() == new.polynomial.numbers())
    else {
        return factors.push(new);
    };
    known.multiplicity = known.multiplicity.saturating_add(new.multiplicity);
    known.method = known.method.min(new.method);
    known.irreducible = known.irreducible.or(new.irreducible);
    known.uses.extend(new.uses);
}

/// For each approximation, how many of `factors` came from it.
pub(super) fn sharers(problem: &Problem, factors: &[Factor]) -> Vec<usize> {
    let mut counts = vec![0; problem.approximations.len()];
    factors.iter().flat_map(|factor| &factor.uses).for_each(|each| counts[each.index] += 1);
    counts
}

/// The indices of the approximations that none of `factors` came from.
pub(super) fn unused(problem: &Problem, factors: &[Factor]) -> Vec<usize> {
    let counts = sharers(problem, factors);
    (0..counts.len()).filter(|&index| counts[index] == 0).collect()
}

/// For each approximation, the factor that it approximates as a whole, if there is one.
pub(super) fn wholes<'f>(problem: &Problem, factors: &'f [Factor]) -> Vec<Option<&'f Factor>> {
    let mut wholes = vec![None; problem.approximations.len()];
    for factor in factors {
        for each in factor.uses.iter().filter(|each| each.is_whole) {
            wholes[each.index] = Some(factor);
        }
    }
    wholes
}
