//! One exact factor over a number field, which stands for all its conjugates.
//!
//! The values of one coefficient in all the conjugates are the roots of a rational polynomial. If they are
//! distinct, any other coefficient is a rational polynomial in that one, by Lagrange's interpolation.

use crate::budget::{Budget, Stopped};
use crate::exact::{self, OverField};
use crate::number::{Ball, Int};
use crate::numeric::discs;
use crate::poly::univariate::{Univariate, height};
use crate::poly::{Element, Monomial, Poly, balls};

/// Coefficients that compete to be the generator.
/// The one with the shortest minimal polynomial is easiest to read.
const CONTENDERS: usize = 8;
/// A small combination of the coefficients fails to tell the conjugates apart only by a coincidence.
const COMBINATIONS: usize = 12;

pub(super) struct Conjugates {
    /// The minimal polynomial of the generator of the field, primitive.
    pub(super) minimal: Univariate,
    /// Isolating discs for the roots of `minimal`, one for each conjugate.
    pub(super) roots: Vec<Ball>,
    /// Monic, and proved to divide the polynomial.
    pub(super) factor: Poly<Element>,
}

impl Conjugates {
    /// `x - a`, for an irreducible `poly` in one variable with these roots.
    pub(super) fn linear(poly: &Poly, minimal: Univariate, roots: Vec<Ball>) -> Self {
        let (layout, root) = (poly.layout, Element::new(vec![Int::ZERO, (-1).into()], Int::ONE));
        let terms = vec![(layout.pack([(poly.variables()[0], 1)]), Int::ONE.into()), (layout.one(), root)];
        Self { minimal, roots, factor: Poly { layout, terms } }
    }

    /// The exact factor of `poly` whose conjugates are `factors`, which are monic with the same monomials.
    /// `preferred` has the values of a generator to try first.
    /// `None` if the balls are too wide, or hold no factor.
    pub(super) fn round(
        poly: &Poly,
        factors: &[Poly<Ball>],
        preferred: Option<Vec<Ball>>,
        bits: u64,
        budget: &Budget,
    ) -> Result<Option<Self>, Stopped> {
        let (count, terms) = (factors.len(), factors[0].len());
        budget.spend((terms + 2 * CONTENDERS) * count * count * Ball::work(bits))?;
        let columns: Vec<Vec<Ball>> = (0..terms)
            .map(|term| factors.iter().map(|factor| factor.terms[term].1.clone()).collect())
            .collect();
        let Some((minimal, values)) = preferred.and_then(with_minimal).or_else(|| generator(&columns[1..]))
        else {
            return Ok(None);
        };
        let Some(coefficients) = interpolate(&minimal, &values, &columns, bits) else { return Ok(None) };
        let factor =
            Poly { layout: poly.layout, terms: factors[0].monomials().cloned().zip(coefficients).collect() };
        let factor = factor.filtered(|_, value| !value.is_zero());
        if !matches!(exact::factor_univariate(&minimal, budget)?[..], [(_, 1)])
            || poly.map(|value| Element::from(value.clone())).over_monic(&factor, &minimal, budget)?.is_none()
        {
            return Ok(None);
        }
        let roots = discs::tighten(&balls::exact(&minimal), &values, discs::PLAIN_BITS, budget)?;
        Ok(Some(Self { minimal, roots, factor }))
    }

    /// Each conjugate, with every coefficient accurate to `bits` bits.
    pub(super) fn values(&mut self, bits: u64, budget: &Budget) -> Result<Vec<Poly<Ball>>, Stopped> {
        let size =
            self.roots.len() * self.factor.coefficients().map(|each| each.numerator.len()).sum::<usize>();
        let mut precision = bits + 16;
        loop {
            self.roots = discs::sharpen(&balls::exact(&self.minimal), &self.roots, precision, budget)?;
            budget.spend(size * Ball::work(precision))?;
            let at = |root: &Ball| self.factor.map(|element| element.value_at(root, precision));
            let values: Vec<Poly<Ball>> = self.roots.iter().map(at).collect();
            if values.iter().flat_map(Poly::coefficients).all(|value| value.accuracy() >= bits as f64) {
                return Ok(values);
            }
            precision *= 2;
        }
    }

    /// True if one of this many `lines` proves the factor irreducible over C. False proves nothing.
    pub(super) fn is_absolutely_irreducible(&self, lines: usize, budget: &Budget) -> Result<bool, Stopped> {
        if self.factor.degree() == 1 {
            return Ok(true);
        }
        let common = self.factor.coefficients().fold(Int::ONE, |common, each| common.lcm(&each.denominator));
        let whole = |each: &Element| {
            each.numerator.iter().map(|value| value * &(&common / &each.denominator)).collect()
        };
        exact::is_absolutely_irreducible(
            &OverField { poly: self.factor.map(whole), minimal: &self.minimal },
            lines,
            budget,
        )
    }
}

/// The factors divided by their coefficients of `lead`, on the monomials that some of them surely have.
pub(super) fn monic(factors: &[Poly<Ball>], lead: &Monomial, bits: u64) -> Option<Vec<Poly<Ball>>> {
    let present = factors
        .iter()
        .flat_map(|factor| &factor.terms)
        .filter(|term| term.0 < *lead && !term.1.may_be_zero());
    let mut monomials: Vec<&Monomial> = present.map(|term| &term.0).collect();
    monomials.sort_by(|a, b| b.cmp(a));
    monomials.dedup();
    let divided = |factor: &Poly<Ball>| {
        let scale = factor.coefficient(lead)?.reciprocal(bits)?;
        let term = |&monomial: &&Monomial| {
            (monomial.clone(), factor.coefficient(monomial).map(|value| value * &scale).unwrap_or_default())
        };
        let terms = [(lead.clone(), Int::ONE.into())].into_iter().chain(monomials.iter().map(term));
        Some(Poly { layout: factor.layout, terms: terms.collect() })
    };
    factors.iter().map(divided).collect()
}

/// The rational polynomial whose roots are `values`, with those values, if they are distinct and show one.
fn with_minimal(values: Vec<Ball>) -> Option<(Univariate, Vec<Ball>)> {
    Some((balls::rational_from_roots(discs::are_apart(&values).then_some(&values)?)?, values))
}

/// A primitive element of the field: its minimal polynomial, and its value in each conjugate.
fn generator(columns: &[Vec<Ball>]) -> Option<(Univariate, Vec<Ball>)> {
    // Negated, so that a linear factor reads `x - a*y`.
    let negated = columns.iter().map(|column| column.iter().map(|value| -value).collect::<Vec<Ball>>());
    let contenders =
        negated.filter(|values| discs::are_apart(values)).take(CONTENDERS).filter_map(with_minimal);
    let mut rng = fastrand::Rng::with_seed(0);
    let combination = |round: usize| {
        let weights: Vec<Int> = columns.iter().map(|_| rng.i64(0..=1 << (round / 2)).into()).collect();
        let value =
            |at: usize| columns.iter().zip(&weights).map(|(column, weight)| column[at].scaled(weight)).sum();
        with_minimal((0..columns.first()?.len()).map(value).collect())
    };
    contenders.min_by_key(|(minimal, _)| height(minimal)).or_else(|| (0..COMBINATIONS).find_map(combination))
}

/// For each column, the rational polynomial that takes its values at `nodes`, the roots of `minimal`.
fn interpolate(minimal: &[Int], nodes: &[Ball], columns: &[Vec<Ball>], bits: u64) -> Option<Vec<Element>> {
    let whole = balls::exact(minimal);
    let lagrange = |node: &Ball| {
        let others = balls::without_root(&whole, node);
        let scale = balls::value(&others, node).reciprocal(bits)?;
        Some(others.iter().map(|value| value * &scale).collect())
    };
    let basis: Vec<Vec<Ball>> = nodes.iter().map(lagrange).collect::<Option<_>>()?;
    let coefficients = columns.iter().flat_map(|column| {
        let basis = &basis;
        (0..nodes.len())
            .map(move |power| column.iter().zip(basis).map(|(value, row)| value * &row[power]).sum())
    });
    let (numerators, denominator) = Ball::to_rationals(&coefficients.collect::<Vec<Ball>>())?;
    Some(
        numerators
            .chunks(nodes.len())
            .map(|chunk| Element::new(chunk.to_vec(), denominator.clone()))
            .collect(),
    )
}
