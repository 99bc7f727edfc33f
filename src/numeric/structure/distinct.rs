//! The square-free part of a noisy polynomial, and the multiplicities of its factors.
//!
//! If `p` is the product of the `f^m`, then `p'/p` is the sum of the `m*f'/f`, which is `w/v` with `v` the
//! product of the `f`. So `v*p' = p*w` has a solution exactly from the degree of `v` on, and the residue
//! `w/v'` at a zero of `v` is its multiplicity. In several variables the derivative has a random direction.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::fit::Piece;
use super::line::ComplexPoint;
use super::real::{RealPoly, real_pieces};
use super::system::{System, monomials};
use super::target::Target;
use crate::budget::{Budget, Stopped};
use crate::numeric::NewtonPolygon;
use crate::numeric::linear::householder::dot;
use crate::poly::{Monomial, Poly};

/// In one variable every degree up to this is tried. Beyond, the least that fits is found by bisection.
const SCANNED: u64 = 48;
/// A multiple root or two among many simple ones shows in this many degrees just below the polynomial's.
const TOPMOST: u64 = 4;

/// The best `v` and `w` for one degree of `v`.
#[derive(Clone)]
pub(crate) struct SquareFree {
    pub(crate) poly: RealPoly,
    numerator: RealPoly,
    direction: Vec<f64>,
    /// The least singular value, as the multiple of the noise that would account for it.
    pub(crate) level: f64,
}

/// By the degree of `v`, for degrees below that of the polynomial.
pub(crate) struct DistinctParts(pub(crate) BTreeMap<u64, SquareFree>);

impl DistinctParts {
    /// Stops soon after a degree that fits with a level of `enough` or less.
    pub(crate) fn new(target: &Target, enough: f64, budget: &Budget) -> Result<Self, Stopped> {
        let mut parts = Self(BTreeMap::new());
        let found = match target.only_variable() {
            Some(variable) => parts.scan(target, variable, enough, budget),
            None => parts.in_several_variables(target, budget),
        };
        // Whatever was found before a limit is worth trying.
        if found == Err(Stopped::Limit) && !parts.0.is_empty() { Ok(parts) } else { found.map(|()| parts) }
    }

    fn scan(
        &mut self,
        target: &Target,
        variable: usize,
        enough: f64,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let degree = target.poly.degree();
        let mut fits = |distinct: u64| {
            let part = in_one_variable(target, variable, distinct, budget)?;
            let fits = part.level <= enough;
            self.0.insert(distinct, part);
            Ok(fits)
        };
        // The level is only an estimate, so the next two degrees are kept in reserve.
        let mut fitting = 0;
        for distinct in 1..degree.min(SCANNED + 1) {
            fitting += u32::from(fits(distinct)?);
            if fitting == 3 {
                return Ok(());
            }
        }
        let (mut low, mut high) = (SCANNED, degree);
        while high > low + 1 {
            let is_topmost = degree - high <= TOPMOST;
            let middle = if is_topmost { high - 1 } else { low.midpoint(high) };
            if fits(middle)? || is_topmost && degree - middle <= TOPMOST {
                high = middle
            } else {
                low = middle
            }
        }
        Ok(())
    }

    /// With the unknowns in order of degree, one triangle holds those of all the smaller systems.
    fn in_several_variables(&mut self, target: &Target, budget: &Budget) -> Result<(), Stopped> {
        let (poly, layout) = (&target.poly, target.poly.layout);
        let mut rng = fastrand::Rng::with_seed(1);
        let direction: Vec<f64> = (0..layout.variables()).map(|_| 0.5 + rng.f64()).collect();
        let slope = derivative(poly, &direction);
        let (mut system, mut unknowns, mut sizes) = (System::default(), Unknowns::default(), Vec::new());
        let mut extend = |degree: u64| {
            let support = monomials(layout, &poly.degrees(), degree)?;
            let of_degree = |degree| support.iter().filter(move |m| layout.degree(m) == degree).cloned();
            let first = if degree == 1 { 0 } else { degree };
            (first..=degree)
                .flat_map(of_degree)
                .try_for_each(|m| unknowns.push(&mut system, true, m, &slope))?;
            of_degree(degree - 1).try_for_each(|m| unknowns.push(&mut system, false, m, poly))?;
            budget.spend(20 * support.len() * poly.len())?;
            sizes.push(unknowns.0.len());
            Ok(())
        };
        let built: Result<(), Stopped> = (1..poly.degree()).try_for_each(&mut extend);
        if built.is_err() {
            // A part near the limit could not be factored anyway, and a third of the size takes a moment.
            sizes.retain(|size| 3 * size <= unknowns.0.len());
        }
        let Some(&size) = sizes.last() else { return built };
        system.truncate(size);
        let reduction = system.reduce(|_| 1.0, budget)?;
        let squares = target.noise.coefficients().map(|noise| noise * noise).sum::<f64>();
        let noise = squares.sqrt().max(f64::EPSILON * norm(poly));
        for (degree, size) in (1..).zip(sizes) {
            let null = reduction.null_vectors(size, 1, budget)?.remove(0);
            let [v, w] = unknowns.split(poly, &null.vector);
            let level = null.value / (noise * norm(&w).hypot(norm(&v) * norm(&slope) / norm(poly)));
            self.0.insert(degree, SquareFree { poly: v, numerator: w, direction: direction.clone(), level });
        }
        built
    }
}

/// For each column, whether it belongs to `v` or to `w`, and its term.
#[derive(Default)]
struct Unknowns(Vec<(bool, Monomial)>);

impl Unknowns {
    fn push(
        &mut self,
        system: &mut System,
        is_v: bool,
        term: Monomial,
        poly: &RealPoly,
    ) -> Result<(), Stopped> {
        let sign = if is_v { 1.0 } else { -1.0 };
        system
            .push(poly.terms.iter().map(|(monomial, value)| (0, monomial.times(&term), sign * value.high)))?;
        self.0.push((is_v, term));
        Ok(())
    }

    fn split(&self, like: &RealPoly, vector: &[f64]) -> [RealPoly; 2] {
        [true, false].map(|wanted| {
            let terms = self.0.iter().zip(vector).filter(|((is_v, _), _)| *is_v == wanted);
            Poly::collect(
                like.layout,
                terms.map(|((_, term), &value)| (term.clone(), value.into())).collect(),
            )
        })
    }
}

/// Coefficients of high powers differ by many orders, so each equation is weighed by its own noise.
fn in_one_variable(
    target: &Target,
    variable: usize,
    degree: u64,
    budget: &Budget,
) -> Result<SquareFree, Stopped> {
    /// The first weights suppose that the terms of `v` are alike. Beyond this many bits they are redone.
    const UNEVEN_BITS: f64 = 8.0;
    let (poly, layout) = (&target.poly, target.poly.layout);
    let direction: Vec<f64> =
        (0..layout.variables()).map(|other| f64::from(u8::from(other == variable))).collect();
    let slope = derivative(poly, &direction);
    let power = |power: u64| layout.pack([(variable, power as u32)]);
    let (mut system, mut unknowns) = (System::default(), Unknowns::default());
    (0..=degree).try_for_each(|each| unknowns.push(&mut system, true, power(each), &slope))?;
    (0..degree).try_for_each(|each| unknowns.push(&mut system, false, power(each), poly))?;
    budget.spend(40 * unknowns.0.len() * poly.len())?;

    let size = |term: &Monomial| poly.coefficient(term).map_or(0.0, |value| value.high.abs());
    let noise = |term: Monomial| target.noise_at(&term).max(f64::EPSILON * size(&term));
    let noise: Vec<f64> = (0..=poly.degree()).map(power).map(noise).collect();
    // `w` is about `v'` times the mean multiplicity, so both halves of a row have about this noise.
    let noise_of_rows = |sizes: &[f64]| {
        let mut rows = vec![0.0; noise.len() + sizes.len()];
        for (start, size) in sizes.iter().enumerate() {
            rows[start..].iter_mut().zip(&noise).for_each(|(row, noise)| *row = (size * noise).max(*row));
        }
        rows.iter().skip(1).map(|row| row * poly.degree() as f64).collect::<Vec<_>>()
    };
    let mut rows = noise_of_rows(&vec![1.0; degree as usize + 1]);
    let mut is_redone = false;
    loop {
        let reduction = system.reduce(|term| rows[layout.degree(term) as usize], budget)?;
        let null = reduction.null_vectors(unknowns.0.len(), 1, budget)?.remove(0);
        let [v, w] = unknowns.split(poly, &null.vector);
        let points = v
            .terms
            .iter()
            .rev()
            .map(|(term, value)| (layout.degree(term), value.high.abs().max(1e-150).log2()));
        let polygon = NewtonPolygon::new(points);
        let sizes: Vec<f64> = (0..=degree).map(|power| polygon.height_at(power).exp2()).collect();
        let top = sizes.iter().fold(0.0, |top, size| size.max(top));
        let actual = noise_of_rows(&sizes);
        if is_redone || sizes.iter().all(|size| size * UNEVEN_BITS.exp2() > top) {
            let ratios: Vec<f64> = actual.iter().zip(&rows).take(system.rows()).map(|(a, b)| a / b).collect();
            let level = null.value / dot(&ratios, &ratios).sqrt();
            return Ok(SquareFree { poly: v, numerator: w, direction, level });
        }
        (rows, is_redone) = (actual.iter().map(|noise| noise / top).collect(), true);
    }
}

fn norm(poly: &RealPoly) -> f64 {
    poly.coefficients().map(|value| value.high * value.high).sum::<f64>().sqrt()
}

fn derivative(poly: &RealPoly, direction: &[f64]) -> RealPoly {
    let layout = poly.layout;
    let terms = poly.terms.iter().flat_map(|(monomial, value)| {
        layout.powers(monomial).filter_map(move |(variable, exponent)| {
            let lower = layout.quotient(monomial, &layout.pack([(variable, 1)]))?;
            Some((lower, *value * (direction[variable] * f64::from(exponent)).into()))
        })
    });
    Poly::collect(layout, terms.collect())
}

impl SquareFree {
    fn residue_at(&self, point: &[Complex64]) -> f64 {
        let direction: ComplexPoint = self.direction.iter().map(Complex64::from).collect();
        (self.numerator.at(point) / self.poly.slope_at(point, &direction)).re
    }

    /// The real linear and quadratic factors, in one variable, with their multiplicities.
    pub(crate) fn roots(&self, variable: usize, total: u64, budget: &Budget) -> Result<Vec<Piece>, Stopped> {
        let (layout, roots) = (self.poly.layout, self.poly.roots(budget)?);
        let with_zero = |(piece, index): (RealPoly, usize)| {
            (piece, vec![vec![roots[index].to_complex(); layout.variables()]])
        };
        Ok(self.with_multiplicities(
            real_pieces(layout, variable, &roots).into_iter().map(with_zero).collect(),
            total,
        ))
    }

    /// Takes factors with some of their zeros. Empty if no multiplicities give the `total` degree.
    pub(crate) fn with_multiplicities(
        &self,
        factors: Vec<(RealPoly, Vec<ComplexPoint>)>,
        total: u64,
    ) -> Vec<Piece> {
        let median = |zeros: &[ComplexPoint]| {
            let mut residues: Vec<f64> = zeros.iter().map(|zero| self.residue_at(zero)).collect();
            residues.sort_by(f64::total_cmp);
            residues[residues.len() / 2]
        };
        let residues: Vec<f64> = factors.iter().map(|(_, zeros)| median(zeros)).collect();
        let piece = |((poly, _), residue): (_, &f64)| {
            Piece::new(poly, residue.round().clamp(1.0, total as f64) as u32)
        };
        let mut pieces: Vec<Piece> = factors.into_iter().zip(&residues).map(piece).collect();
        // Residues of close roots are poor, but their sum is right. The doubtful roundings give way.
        for _ in 0..=pieces.len() {
            let excess = pieces.iter().map(Piece::full_degree).sum::<u64>() as i64 - total as i64;
            if excess == 0 {
                return pieces;
            }
            let step = -excess.signum() as i32;
            let can_move = |index: &usize| {
                pieces[*index].poly.degree() <= excess.unsigned_abs()
                    && (step > 0 || pieces[*index].multiplicity > 1)
            };
            let pull =
                |index: &usize| f64::from(step) * (residues[*index] - f64::from(pieces[*index].multiplicity));
            let Some(index) = (0..pieces.len()).filter(can_move).max_by(|a, b| pull(a).total_cmp(&pull(b)))
            else {
                break;
            };
            pieces[index].multiplicity = pieces[index].multiplicity.saturating_add_signed(step);
        }
        Vec::new()
    }
}
