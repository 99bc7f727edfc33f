//! Multivariate factors modulo a prime, one variable at a time.
//!
//! The terms known so far say which terms the next variable can multiply (Zippel). So a few
//! bivariate lifts, at the powers of one random point, determine the factors, however many
//! variables they have and whatever their leading coefficients are.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::bivariate::{self, Grid, Seed, Shift};
use super::image::check_grid;
use crate::budget::{Budget, Stopped};
use crate::exact::prime::evaluate::PowerTable;
use crate::exact::prime::field::Field;
use crate::exact::prime::power_sums::power_sums;
use crate::exact::prime::vandermonde::solve_vandermonde;
use crate::poly::univariate::Univariate;
use crate::poly::{Monomial, Poly};

/// Less work than this is done in about the time that threads take to start.
const PARALLEL_WORK: usize = 1_000_000;

/// The data of one lifting that are the same for every prime.
#[derive(Clone, Copy)]
pub(super) struct Lifting<'a> {
    pub(super) poly: &'a Poly,
    pub(super) degrees: &'a [u32],
    pub(super) main: usize,
    pub(super) point: &'a [i64],
    /// Factors of `poly` with all variables but `main` at `point`, and their multiplicities.
    pub(super) images: &'a [(Univariate, u32)],
    pub(super) budget: &'a Budget<'a>,
}

impl Lifting<'_> {
    /// The factors of `poly` modulo the prime that specialize to `images`. `None` if there are none.
    pub(super) fn factors_modulo(&self, field: Field) -> Result<Option<Vec<Poly<u64>>>, Stopped> {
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
        // A variable that is already in the factors has the value 1, which leaves their coefficients unchanged.
        let mut fixed: Vec<u64> = self.point.iter().map(|&value| field.of(&value.into())).collect();
        let mut ratio = vec![1; fixed.len()];
        fixed[self.main] = 1;
        for next in (0..fixed.len()).filter(|&next| next != self.main && self.degrees[next] > 0) {
            let length = self.degrees[next] as usize + 1;
            check_grid(length.max(self.degrees[self.main] as usize), length)?;
            let shift = Shift::new(field, std::mem::replace(&mut fixed[next], 1), length, self.budget)?;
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

/// Applies `work` to each index below `count`, on all cores if the `total` of word multiplications is large.
fn each_index<T: Send>(
    count: usize,
    total: usize,
    work: impl Fn(usize) -> Result<T, Stopped> + Sync,
) -> Result<Vec<T>, Stopped> {
    if total < PARALLEL_WORK {
        (0..count).map(work).collect()
    } else {
        (0..count).into_par_iter().map(&work).collect()
    }
}

/// The terms of a factor that share their power of the main variable.
#[derive(Clone, Default)]
struct FactorRow<'a> {
    monomials: Vec<&'a Monomial>,
    /// At successive sample points a term is a geometric sequence. These are its start and its ratio.
    sequences: Vec<[u64; 2]>,
}

impl Stage<'_> {
    /// Each monomial with the start and the ratio of its term's sequence.
    fn sequences<'p>(&self, poly: &'p Poly<u64>) -> impl Iterator<Item = (&'p Monomial, [u64; 2])> {
        let tables = [self.fixed, self.ratio].map(|point| PowerTable::new(self.field, point, poly.len()));
        let times = move |[value, ratio]: [u64; 2], power| {
            [tables[0].times(value, power), tables[1].times(ratio, power)]
        };
        poly.terms
            .iter()
            .map(move |(monomial, value)| (monomial, poly.layout.powers(monomial).fold([*value, 1], &times)))
    }

    /// The `factors`, with `next` as one more variable. `None` after an unlucky point.
    fn run(&self, poly: &Poly<u64>, factors: &[Poly<u64>]) -> Result<Option<Vec<Poly<u64>>>, Stopped> {
        let Lifting { main, images, .. } = *self.lifting;
        let mut rows: Vec<Vec<FactorRow>> =
            images.iter().map(|(image, _)| vec![FactorRow::default(); image.len()]).collect();
        for (rows, factor) in rows.iter_mut().zip(factors) {
            for (monomial, sequence) in self.sequences(factor) {
                let row = &mut rows[factor.layout.exponent(monomial, main) as usize];
                row.monomials.push(monomial);
                row.sequences.push(sequence);
            }
        }
        let unknowns = rows.iter().flatten().map(|row| row.monomials.len()).max().unwrap_or(0);
        // A sample to spare shows when the base point has hidden a term.
        let samples = unknowns + usize::from(self.ratio.iter().any(|&ratio| ratio != 1));
        let Some(lifts) = self.lift_samples(poly, &rows, samples)? else { return Ok(None) };
        let larger = rows.iter().enumerate().map(|(index, rows)| {
            self.interpolate(rows, &lifts.iter().map(|lifted| &lifted[index]).collect::<Vec<_>>())
        });
        larger.collect()
    }

    /// At each sample point, the factors in `main` and `next`.
    fn lift_samples(
        &self,
        poly: &Poly<u64>,
        rows: &[Vec<FactorRow>],
        samples: usize,
    ) -> Result<Option<Vec<Vec<Grid>>>, Stopped> {
        let (Lifting { degrees, main, images, budget, .. }, field) = (*self.lifting, self.field);
        let (height, length) = (degrees[main] as usize + 1, degrees[self.next] as usize + 1);
        check_grid(samples * height, length)?;
        let mut cells: FxHashMap<[u32; 2], Vec<[u64; 2]>> = FxHashMap::default();
        for (monomial, sequence) in self.sequences(poly) {
            cells
                .entry([main, self.next].map(|variable| poly.layout.exponent(monomial, variable)))
                .or_default()
                .push(sequence);
        }
        let cells: Vec<_> = cells.into_iter().collect();
        let sums = |terms: &[[u64; 2]]| {
            budget.spend(2 * terms.len() * samples).map(|()| power_sums(field, terms, samples))
        };
        let values = each_index(cells.len(), 2 * samples * poly.len(), |cell| sums(&cells[cell].1))?;
        let seed_values = rows.iter().map(|rows| rows.iter().map(|row| sums(&row.sequences)).collect());
        let seed_values: Vec<Vec<Vec<u64>>> = seed_values.collect::<Result<_, _>>()?;

        let has_failed = AtomicBool::new(false);
        let lift = |sample: usize| {
            let seed = |(rows, (_, multiplicity)): (&Vec<Vec<u64>>, &(Univariate, u32))| {
                let image: Vec<u64> = rows.iter().map(|row| row[sample]).collect();
                (image[image.len() - 1] != 0).then_some(Seed { image, multiplicity: *multiplicity })
            };
            let seeds: Option<Vec<Seed>> = seed_values.iter().zip(images).map(seed).collect();
            let Some(seeds) = seeds.filter(|_| !has_failed.load(Relaxed)) else { return Ok(None) };
            let mut grid = vec![vec![0; length]; height];
            for (([row, column], _), values) in cells.iter().zip(&values) {
                grid[*row as usize][*column as usize] = values[sample];
            }
            let lifted = bivariate::lift(field, &grid, &seeds, &self.shift, budget)?;
            has_failed.fetch_or(lifted.is_none(), Relaxed);
            Ok(lifted)
        };
        let work = samples * (height * length).saturating_pow(2).min(PARALLEL_WORK);
        Ok(each_index(samples, work, lift)?.into_iter().collect())
    }

    /// One factor, from its `lifts` at the sample points.
    fn interpolate(&self, rows: &[FactorRow], lifts: &[&Grid]) -> Result<Option<Poly<u64>>, Stopped> {
        let (layout, length) = (self.lifting.poly.layout, self.lifting.degrees[self.next] as usize + 1);
        let work = |row: &FactorRow| row.monomials.len().pow(2) * (length + 8);
        let solve = |index: usize| {
            let (row, mut terms) = (&rows[index], Vec::new());
            self.lifting.budget.spend(work(row))?;
            let nodes: Vec<u64> = row.sequences.iter().map(|&[_, ratio]| ratio).collect();
            let columns: Vec<Vec<u64>> =
                (0..length).map(|power| lifts.iter().map(|lifted| lifted[index][power]).collect()).collect();
            let add_term = |node: usize, power: usize, coefficient| {
                let monomial = row.monomials[node].times(&layout.pack([(self.next, power as u32)]));
                terms.push((monomial, coefficient));
            };
            let is_solved = solve_vandermonde(self.field, &nodes, &columns, add_term, self.lifting.budget)?;
            Ok(is_solved.then_some(terms))
        };
        let solved: Option<Vec<_>> =
            each_index(rows.len(), rows.iter().map(work).sum(), solve)?.into_iter().collect();
        Ok(solved.map(|rows| {
            let mut terms = rows.concat();
            terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
            Poly { layout, terms }
        }))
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
