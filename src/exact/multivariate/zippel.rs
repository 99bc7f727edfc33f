//! Multivariate factors modulo a prime, one variable at a time.
//!
//! The terms known so far say which terms the next variable can multiply (Zippel). So a few
//! bivariate lifts, at the powers of one random point, determine the factors, however many
//! variables they have and whatever their leading coefficients are.

use super::bivariate;
use super::bivariate::{Grid, Seed, Shift};
use super::image::{check_grid, times_value};
use crate::budget::{Budget, Stopped};
use crate::exact::prime::field::Field;
use crate::exact::prime::residues::trimmed;
use crate::exact::prime::vandermonde::solve_vandermonde;
use crate::poly::univariate::Univariate;
use crate::poly::{Monomial, Poly};

/// What is the same for every prime.
pub(crate) struct Lifting<'a> {
    pub(crate) poly: &'a Poly,
    pub(crate) degrees: &'a [u32],
    pub(crate) main: usize,
    pub(crate) point: &'a [i64],
    /// Factors of `poly` with all variables but `main` at `point`, and their multiplicities.
    pub(crate) images: &'a [(Univariate, u32)],
    pub(crate) budget: &'a Budget<'a>,
}

impl Lifting<'_> {
    /// The factors of `poly` modulo the prime that specialize to `images`. `None` if there are none.
    pub(crate) fn factors_modulo(&self, field: Field) -> Result<Option<Vec<Poly<u64>>>, Stopped> {
        let layout = self.poly.layout;
        let start = |(image, _): &(Univariate, u32)| {
            let terms = field.image(image).into_iter().enumerate().rev().filter(|(_, residue)| *residue != 0);
            Poly {
                layout,
                terms: terms.map(|(power, c)| (layout.pack([(self.main, power as u32)]), c)).collect(),
            }
        };
        let mut factors: Vec<Poly<u64>> = self.images.iter().map(start).collect();
        let residues = self.poly.map(|coefficient| field.of(coefficient));
        let mut rng = fastrand::Rng::with_seed(field.prime);
        // A 1 leaves a variable alone.
        let mut fixed: Vec<u64> = self.point.iter().map(|&value| field.of(&value.into())).collect();
        let mut ratio = vec![1; fixed.len()];
        fixed[self.main] = 1;
        for next in (0..fixed.len()).filter(|&next| next != self.main && self.degrees[next] > 0) {
            let length = self.degrees[next] as usize + 1;
            check_grid(length.max(self.degrees[self.main] as usize), length)?;
            let shift = Shift::new(field, std::mem::replace(&mut fixed[next], 1), length);
            let stage = Stage { lifting: self, field, next, fixed: &fixed, ratio: &ratio, shift };
            match stage.run(&residues, &factors)? {
                Some(larger) => factors = larger,
                None => return Ok(None),
            }
            ratio[next] = field.random(&mut rng);
        }
        Ok(Some(factors))
    }
}

/// The step that brings in the variable `next`.
struct Stage<'a> {
    lifting: &'a Lifting<'a>,
    field: Field,
    next: usize,
    /// The values of the variables still to come.
    fixed: &'a [u64],
    /// The earlier variables run through the powers of these.
    ratio: &'a [u64],
    shift: Shift,
}

/// One term at successive sample points: a geometric sequence.
struct Sampled {
    row: usize,
    column: usize,
    value: u64,
    ratio: u64,
}

impl Stage<'_> {
    fn sampled(&self, poly: &Poly<u64>) -> Vec<Sampled> {
        let layout = poly.layout;
        let term = |(monomial, coefficient): &(Monomial, u64)| Sampled {
            row: layout.exponent(monomial, self.lifting.main) as usize,
            column: layout.exponent(monomial, self.next) as usize,
            value: times_value(self.field, *coefficient, layout, monomial, self.fixed),
            ratio: times_value(self.field, 1, layout, monomial, self.ratio),
        };
        poly.terms.iter().map(term).collect()
    }

    /// Sums the terms at the next sample point.
    fn advance(&self, terms: &mut [Sampled], mut add: impl FnMut(&Sampled)) {
        for term in terms {
            term.value = self.field.mul(term.value, term.ratio);
            add(term);
        }
    }

    fn run(&self, poly: &Poly<u64>, factors: &[Poly<u64>]) -> Result<Option<Vec<Poly<u64>>>, Stopped> {
        let Lifting { degrees, main, images, budget, .. } = *self.lifting;
        let field = self.field;
        let mut poly_terms = self.sampled(poly);
        let mut factor_terms: Vec<_> = factors.iter().map(|factor| self.sampled(factor)).collect();
        // For each factor and power of the main variable, the indices of its terms.
        let mut rows: Vec<Vec<Vec<usize>>> =
            images.iter().map(|(image, _)| vec![Vec::new(); image.len()]).collect();
        for (rows, terms) in rows.iter_mut().zip(&factor_terms) {
            terms.iter().enumerate().for_each(|(index, term)| rows[term.row].push(index));
        }
        let unknowns = rows.iter().flatten().map(Vec::len).max().unwrap_or(0);
        // A sample to spare shows when the base point has hidden a term.
        let samples = unknowns + usize::from(self.ratio.iter().any(|&ratio| ratio != 1));
        let (height, length) = (degrees[main] as usize + 1, degrees[self.next] as usize + 1);
        check_grid(samples * height, length)?;

        let mut lifts: Vec<Vec<Grid>> = Vec::new();
        for _ in 0..samples {
            budget.spend(4 * poly.len())?;
            let mut grid = vec![vec![0; length]; height];
            self.advance(&mut poly_terms, |t| {
                grid[t.row][t.column] = field.add(grid[t.row][t.column], t.value)
            });
            let mut seeds = Vec::new();
            for (terms, (start, multiplicity)) in factor_terms.iter_mut().zip(images) {
                let mut image = vec![0; start.len()];
                self.advance(terms, |term| image[term.row] = field.add(image[term.row], term.value));
                seeds.push(Seed { image: trimmed(image), multiplicity: *multiplicity });
            }
            if seeds.iter().zip(images).any(|(seed, (start, _))| seed.image.len() < start.len()) {
                return Ok(None);
            }
            let Some(lifted) = bivariate::lift(field, &grid, &seeds, &self.shift, budget)? else {
                return Ok(None);
            };
            lifts.push(lifted);
        }

        let mut larger = Vec::new();
        for (i, factor) in factors.iter().enumerate() {
            let mut terms = Vec::new();
            for (row, indices) in rows[i].iter().enumerate() {
                budget.spend(indices.len() * indices.len() * (length + 8))?;
                let nodes: Vec<u64> = indices.iter().map(|&index| factor_terms[i][index].ratio).collect();
                let column = |power: usize| lifts.iter().map(|lifted| lifted[i][row][power]).collect();
                let sequences: Vec<Vec<u64>> = (0..length).map(column).collect();
                let solved = solve_vandermonde(field, &nodes, &sequences, |node, power, coefficient| {
                    let more = factor.layout.pack([(self.next, power as u32)]);
                    terms.push((factor.terms[indices[node]].0.times(&more), coefficient));
                });
                if !solved {
                    return Ok(None);
                }
            }
            terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
            larger.push(Poly { layout: factor.layout, terms });
        }
        Ok(Some(larger))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::exact::multivariate::image::over_integers;
    use crate::testing::{product, sparse_poly};

    #[test]
    fn planted_factors_are_interpolated_from_their_images() {
        let (field, budget, mut rng) =
            (Field::all().next().unwrap(), Budget::unlimited(), fastrand::Rng::with_seed(22));
        for variables in 2..6 {
            // A constant term and a pure power keep each factor free of content.
            let planted = [1, 2].map(|multiplicity| {
                let terms = sparse_poly(&mut rng, variables, 3, 6, 10);
                let ends = [1, 0, 0, 0, 1].map(crate::number::Int::from);
                (terms.plus(&Poly::univariate(terms.layout, 0, &ends)), multiplicity)
            });
            let poly = product(planted.iter().map(|(factor, m)| (factor, *m)));
            let point: Vec<i64> = (0..variables).map(|_| rng.i64(100..10_000)).collect();
            let images = planted
                .each_ref()
                .map(|(factor, m)| (over_integers(factor, 0, 4, &point, &budget).unwrap(), *m));
            let lifting = Lifting {
                poly: &poly,
                degrees: &poly.degrees(),
                main: 0,
                point: &point,
                images: &images,
                budget: &budget,
            };
            let expected = planted.map(|(factor, _)| factor.map(|value| field.of(value)));
            assert_eq!(lifting.factors_modulo(field), Ok(Some(expected.into())));
        }
    }
}
