//! The cofactors of a numerical greatest common divisor.
//!
//! If `f = u*v` and `g = u*w`, then `v*g = w*f`. That is a linear system in `v` and `w`, and has a
//! solution exactly from their true degrees on. Its least singular value tells how nearly.

use std::collections::BTreeMap;

use num_complex::Complex64;

use super::float_poly::FloatPoly;
use super::system::{System, monomials};
use super::target::Target;
use crate::budget::{Budget, Stopped};
use crate::lattice::vectors::norm;
use crate::number::Precise;
use crate::poly::{Layout, Monomial, NewtonPolygon, Poly};

/// In one variable this many degrees are tried in turn. Beyond, the least that fits is found by bisection.
const SCANNED: u64 = 48;
/// A level is only an estimate, so the scan goes on until this many degrees fit.
const FITTING: u32 = 3;
/// The highest degrees are all tried too, since that is where one or two common roots among many show.
const TOPMOST: u64 = 4;
/// From this degree on, one system for all degrees saves time, if its rows need no weights.
const NESTED_DEGREE: u64 = 32;
/// The rows need no weights if the noise of the terms differs by less than this factor.
const EVEN_NOISE: f64 = 4096.0;

/// The best `v` and `w` for one degree of `v`.
#[derive(Clone)]
pub(crate) struct Cofactors {
    pub(crate) polys: [FloatPoly; 2],
    /// The least singular value, as the multiple of the noise that would account for it.
    pub(crate) level: f64,
}

/// Keyed by the degree of `v`, for the degrees that leave a common factor.
pub(crate) type CofactorsByDegree = BTreeMap<u64, Cofactors>;

/// `f` and `g`, in the same scaled variables. The degree of `g` is not the higher.
pub(crate) struct Sylvester<'a> {
    pub(crate) pair: [&'a Target; 2],
    pub(crate) budget: &'a Budget<'a>,
}

impl Sylvester<'_> {
    /// May stop soon after a degree that fits with a level of `enough` or less.
    pub(crate) fn cofactors(&self, enough: f64) -> Result<CofactorsByDegree, Stopped> {
        let mut found = BTreeMap::new();
        let is_even = |target: &&Target| {
            target.noise.coefficients().all(|noise| *noise <= EVEN_NOISE * target.absent_noise)
        };
        let is_nested = self.degrees().end >= NESTED_DEGREE && self.pair.iter().all(is_even);
        let outcome = match self.pair[0].only_variable() {
            Some(variable) if !is_nested => self.scan(variable, enough, &mut found),
            _ => self.nested(&mut found),
        };
        // Whatever was found before a limit is worth trying.
        if outcome == Err(Stopped::Limit) && !found.is_empty() { Ok(found) } else { outcome.map(|()| found) }
    }

    /// The degrees that `v` can have. At the lowest, `w` is a constant.
    fn degrees(&self) -> std::ops::Range<u64> {
        let [f, g] = self.pair.map(|target| target.poly.degree());
        f - g..f
    }

    /// The common factor that goes with `cofactors`, by least squares.
    pub(crate) fn common_factor(&self, Cofactors { polys, .. }: &Cofactors) -> Result<FloatPoly, Stopped> {
        let [f, g] = self.pair.map(|target| &target.poly);
        let bounds: Vec<u32> = f.degrees().into_iter().zip(g.degrees()).map(|(a, b)| a.min(b)).collect();
        let support = monomials(f.layout, &bounds, f.degree() - polys[0].degree())?;
        let mut system = System::default();
        let entries = |polys: [&FloatPoly; 2], term: &Monomial| -> Vec<_> {
            (0..2)
                .flat_map(|side| {
                    polys[side].terms.iter().map(move |(m, value)| (side, m.times(term), value.to_complex()))
                })
                .collect()
        };
        support.iter().try_for_each(|term| system.push(entries(polys.each_ref(), term)))?;
        system.push(entries([f, g], &f.layout.one()))?;
        // Without weights, the small coefficients of a high power would be lost.
        let noise = |term: &Monomial| self.pair[0].noise_at(term);
        let null = system.reduce(noise, self.budget)?.null_vector(support.len() + 1, self.budget)?;
        Ok(FloatPoly::from_vector(f.layout, &support, &null.vector))
    }

    /// One weighted system for each degree that is tried, in one variable.
    fn scan(&self, variable: usize, enough: f64, found: &mut CofactorsByDegree) -> Result<(), Stopped> {
        let degrees = self.degrees();
        let mut fits = |degree: u64| {
            let cofactors = self.weighted(variable, degree)?;
            let fits = cofactors.level <= enough;
            found.insert(degree, cofactors);
            Ok(fits)
        };
        let mut fitting = 0;
        for degree in degrees.clone().take(SCANNED as usize) {
            fitting += u32::from(fits(degree)?);
            if fitting == FITTING {
                return Ok(());
            }
        }
        let (mut low, mut high) = (degrees.start + SCANNED - 1, degrees.end);
        while high > low + 1 {
            let is_topmost = degrees.end - high < TOPMOST;
            let middle = if is_topmost { high - 1 } else { low.midpoint(high) };
            if fits(middle)? || is_topmost { high = middle } else { low = middle }
        }
        Ok(())
    }

    /// With the unknowns in order of degree, one triangle holds those of all the smaller systems.
    fn nested(&self, found: &mut CofactorsByDegree) -> Result<(), Stopped> {
        let (degrees, polys) = (self.degrees(), self.pair.map(|target| &target.poly));
        let (layout, bounds) = (polys[0].layout, polys.map(Poly::degrees));
        let (mut system, mut unknowns, mut sizes) = (System::default(), Unknowns::default(), Vec::new());
        let built: Result<(), Stopped> = degrees.clone().try_for_each(|degree| {
            for (side, own) in [degree, degree - degrees.start].into_iter().enumerate() {
                let mut support = monomials(layout, &bounds[side], own)?;
                support.retain(|term| degree == degrees.start || layout.degree(term) == own);
                self.budget.spend(40 * support.len() * polys[1 - side].len())?;
                support.into_iter().try_for_each(|term| unknowns.push(&mut system, side, term, polys))?;
            }
            sizes.push(unknowns.0.len());
            Ok(())
        });
        if built.is_err() {
            // A cofactor near the limit could not be fitted anyway, and a system a third as wide is
            // quick to reduce.
            sizes.retain(|size| 3 * size <= unknowns.0.len());
        }
        let Some(&size) = sizes.last() else { return built };
        system.truncate(size);
        let reduction = system.reduce(|_| 1.0, self.budget)?;
        let noises = self.pair.map(|target| {
            let squares: f64 = target.noise.coefficients().map(|noise| noise * noise).sum();
            squares.sqrt().max(f64::EPSILON * target.poly.norm())
        });
        let mut last = f64::INFINITY;
        for (degree, size) in degrees.zip(sizes) {
            self.budget.spend(size * size)?;
            let mut null = reduction.rough_null_vector(size);
            // A vector is used only where the singular value drops, so only there is it made accurate.
            if 2.0 * null.value < last {
                null = reduction.null_vector(size, self.budget)?;
            }
            last = null.value;
            let [v, w] = unknowns.split(layout, &null.vector);
            let level = null.value / (noises[0] * w.norm()).hypot(noises[1] * v.norm());
            found.insert(degree, Cofactors { polys: [v, w], level });
        }
        built
    }

    /// Coefficients of high powers differ by many orders, so each equation is weighted by its own noise.
    fn weighted(&self, variable: usize, degree: u64) -> Result<Cofactors, Stopped> {
        /// The first weights assume that the terms of a cofactor have one size.
        /// Beyond this ratio they are recomputed.
        const UNEVEN: f64 = 256.0;
        let polys = self.pair.map(|target| &target.poly);
        let (layout, degrees) = (polys[0].layout, [degree, degree - self.degrees().start]);
        let power = |power: u64| layout.pack([(variable, power as u32)]);
        let (mut system, mut unknowns) = (System::default(), Unknowns::default());
        for (side, own) in degrees.into_iter().enumerate() {
            (0..=own).try_for_each(|each| unknowns.push(&mut system, side, power(each), polys))?;
        }
        self.budget.spend(40 * unknowns.0.len() * polys[0].len())?;

        let noises = self.pair.map(|target| {
            let size = |term: &Monomial| target.poly.coefficient(term).map_or(0.0, Precise::magnitude);
            let noise = |term: Monomial| target.noise_at(&term).max(f64::EPSILON * size(&term));
            (0..=target.poly.degree()).map(power).map(noise).collect::<Vec<f64>>()
        });
        let noise_of_rows = |sizes: &[Vec<f64>; 2]| {
            let mut rows = vec![0.0f64; noises[1].len() + degree as usize];
            for (sizes, noise) in sizes.iter().zip(noises.iter().rev()) {
                for (start, size) in sizes.iter().enumerate() {
                    rows[start..].iter_mut().zip(noise).for_each(|(row, noise)| *row = row.max(size * noise));
                }
            }
            rows
        };
        let mut rows =
            noise_of_rows(&[0, 1].map(|side| vec![polys[side].norm(); degrees[side] as usize + 1]));
        let mut is_redone = false;
        loop {
            let reduction = system.reduce(|term| rows[layout.degree(term) as usize], self.budget)?;
            let null = reduction.null_vector(unknowns.0.len(), self.budget)?;
            let found = unknowns.split(layout, &null.vector);
            let sizes = found.each_ref().map(polygon_heights);
            let (actual, top) = (noise_of_rows(&sizes), sizes[0].iter().fold(0.0, |top, size| size.max(top)));
            if is_redone || sizes[0].iter().all(|size| size * UNEVEN > top) {
                let ratios: Vec<f64> =
                    actual.iter().zip(&rows).take(system.rows()).map(|(a, b)| a / b).collect();
                return Ok(Cofactors { polys: found, level: null.value / norm(&ratios) });
            }
            (rows, is_redone) = (actual.iter().map(|noise| noise / top).collect(), true);
        }
    }
}

/// The size that each power has on the Newton polygon, from the constant term up.
fn polygon_heights(poly: &FloatPoly) -> Vec<f64> {
    /// Keeps the logarithm of a zero finite, and its square within range.
    const TINY: f64 = 1e-150;
    let points = poly
        .terms
        .iter()
        .rev()
        .map(|(term, value)| (poly.layout.degree(term), value.magnitude().max(TINY).log2()));
    let polygon = NewtonPolygon::new(points);
    (0..=poly.degree()).map(|power| polygon.height_at(power).exp2()).collect()
}

/// For each column, whether it belongs to `v` (0) or to `w` (1), and its term.
#[derive(Default)]
struct Unknowns(Vec<(usize, Monomial)>);

impl Unknowns {
    fn push(
        &mut self,
        system: &mut System,
        side: usize,
        term: Monomial,
        polys: [&FloatPoly; 2],
    ) -> Result<(), Stopped> {
        let sign = [1.0, -1.0][side];
        system.push(
            polys[1 - side]
                .terms
                .iter()
                .map(|(monomial, value)| (0, monomial.times(&term), sign * value.to_complex())),
        )?;
        self.0.push((side, term));
        Ok(())
    }

    /// `v` and `w` from a vector of the unknowns.
    fn split(&self, layout: Layout, vector: &[Complex64]) -> [FloatPoly; 2] {
        [0, 1].map(|wanted| {
            let terms = self.0.iter().zip(vector).filter(|((side, _), _)| *side == wanted);
            Poly::collect(layout, terms.map(|((_, term), &value)| (term.clone(), value.into())).collect())
        })
    }
}
