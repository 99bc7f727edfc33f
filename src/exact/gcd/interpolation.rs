//! The divisor modulo a prime, one variable at a time (Zippel).
//!
//! A term that vanishes while later variables have random values nearly always vanishes for all
//! their values. So each variable is interpolated densely, but only on the terms found so far.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::grading::{GradedTerm, Grading};
use super::residue_ring::ResidueRing;
use crate::budget::{Budget, Stopped};
use crate::exact::prime::evaluate::term_values;
use crate::exact::prime::field::Field;
use crate::exact::prime::residues::Residues;
use crate::exact::prime::vandermonde::solve_vandermonde;
use crate::poly::univariate::trimmed;
use crate::poly::{Monomial, Poly};

/// The source of images of the divisor, each the GCD of the images of the inputs.
pub(super) struct Images<'a> {
    pub(super) inputs: &'a [Poly; 2],
    pub(super) grading: &'a Grading<'a>,
    /// The divisor's degree in each variable.
    pub(super) degrees: &'a [u32],
    pub(super) budget: &'a Budget<'a>,
}

/// Terms by increasing power of `t`, with 1 for the last coefficient.
pub(super) struct Interpolated {
    pub(super) support: Vec<GradedTerm>,
    pub(super) coefficients: Vec<u64>,
}

/// An input whose terms are merged where they differ only in variables that have values.
struct Merged {
    /// For each term of the input, the one that it is merged into.
    places: Vec<usize>,
    /// For each merged term, its power of `t`, and what it is multiplied by from one image to the next.
    steps: Vec<(usize, u64)>,
    degree: usize,
}

/// The first `known` variables run through the powers of `ratios`.
struct Progression {
    field: Field,
    ratios: Vec<u64>,
    inputs: [Merged; 2],
}

impl Images<'_> {
    /// The divisor modulo the prime of `field`. `None` after an unlucky point.
    pub(super) fn interpolate(&self, field: Field, rng: &mut Rng) -> Result<Option<Interpolated>, Stopped> {
        let (others, mut point) = (&self.grading.others, self.random_point(field, rng));
        let start = self.progression(field, 0, rng)?;
        let images = start.images(self.grading.ring, &self.values(field, &point), 1, 1, self.budget)?;
        let Some(images) = images else { return Ok(None) };
        let terms = images[0].iter().enumerate().filter(|term| *term.1 != 0);
        let (mut support, mut coefficients): (Vec<GradedTerm>, Vec<u64>) =
            terms.map(|(power, &value)| ((power, Vec::new()), value)).unzip();
        for (known, &variable) in others.iter().enumerate() {
            let progression = self.progression(field, known, rng)?;
            // The new variable runs through the powers of one more ratio, and the terms follow it.
            point[variable] = 1;
            let (ratio, mut values) = (field.random(rng), self.values(field, &point));
            let nodes: Vec<u64> = (0..=self.degrees[variable] + self.grading.top[known])
                .map(|power| field.pow(ratio, power))
                .collect();
            self.budget.spend(nodes.len() * nodes.len() * (support.len() + 8))?;
            let mut samples = vec![Vec::new(); support.len()];
            let mut scale = 1;
            for _ in &nodes {
                self.advance(field, &mut values, variable, ratio, &nodes);
                scale = field.mul(scale, field.pow(ratio, self.grading.top[known]));
                let Some(found) = self.solve(&progression, &values, &support)? else { return Ok(None) };
                for (samples, value) in samples.iter_mut().zip(found) {
                    samples.push(field.mul(value, scale));
                }
            }
            let mut larger = Vec::new();
            let grow = |exponent: usize, term: usize, value| {
                larger.push(((support[term].0, [&support[term].1[..], &[exponent as u32]].concat()), value));
            };
            if !solve_vandermonde(field, &nodes, &samples, grow, self.budget)? {
                return Ok(None);
            }
            larger.sort_unstable();
            (support, coefficients) = larger.into_iter().unzip();
        }
        Ok(Some(Interpolated { coefficients: field.monic(&coefficients), support }))
    }

    /// Updates the `values` of the terms as `variable` is multiplied by `ratio`, whose first `powers` are given.
    fn advance(&self, field: Field, values: &mut [Vec<u64>; 2], variable: usize, ratio: u64, powers: &[u64]) {
        for (values, input) in values.iter_mut().zip(self.inputs) {
            for (value, monomial) in values.iter_mut().zip(input.monomials()) {
                let exponent = input.layout.exponent(monomial, variable);
                let step =
                    powers.get(exponent as usize).copied().unwrap_or_else(|| field.pow(ratio, exponent));
                *value = field.mul(*value, step);
            }
        }
    }

    /// The coefficients modulo a further prime, once the terms are known.
    pub(super) fn coefficients_on(
        &self,
        support: &[GradedTerm],
        field: Field,
        rng: &mut Rng,
    ) -> Result<Option<Vec<u64>>, Stopped> {
        let mut point = self.random_point(field, rng);
        self.grading.others.iter().for_each(|&variable| point[variable] = 1);
        let progression = self.progression(field, self.grading.others.len(), rng)?;
        self.solve(&progression, &self.values(field, &point), support)
    }

    /// The main variable and θ are 1, since the place of a term in an image tells their exponents.
    fn random_point(&self, field: Field, rng: &mut Rng) -> Vec<u64> {
        let generator = self.grading.ring.generator(self.inputs[0].layout);
        let is_main =
            |variable: usize| self.degrees[variable] > 0 && !self.grading.others.contains(&variable);
        let is_one = |variable: usize| is_main(variable) || generator == Some(variable);
        (0..self.degrees.len()).map(|variable| if is_one(variable) { 1 } else { field.random(rng) }).collect()
    }

    fn values(&self, field: Field, point: &[u64]) -> [Vec<u64>; 2] {
        self.inputs.each_ref().map(|input| term_values(field, input, point))
    }

    fn progression(&self, field: Field, known: usize, rng: &mut Rng) -> Result<Progression, Stopped> {
        let ratios = field.random_point(known, rng);
        let merge = |input: &Poly| {
            self.budget.spend(30 * input.len() * (known + 1))?;
            let (layout, powers) = (input.layout, self.grading.places(input)?);
            let (mut index, mut steps) = (FxHashMap::<(usize, Monomial), usize>::default(), Vec::new());
            let place = |(monomial, &power): (&Monomial, &usize)| {
                let exponents = self.grading.others[..known]
                    .iter()
                    .map(|&variable| (variable, layout.exponent(monomial, variable)));
                *index.entry((power, layout.pack(exponents.clone()))).or_insert_with(|| {
                    steps.push((power, power_product(field, &ratios, exponents.map(|each| each.1))));
                    steps.len() - 1
                })
            };
            let places = input.monomials().zip(&powers).map(place).collect();
            Ok(Merged { places, steps, degree: powers.into_iter().max().unwrap_or(0) })
        };
        Ok(Progression { field, inputs: [merge(&self.inputs[0])?, merge(&self.inputs[1])?], ratios })
    }

    /// The coefficients of `support`, by one Vandermonde system for each power of `t`.
    /// `values` are those of the inputs' terms, with the known variables at 1.
    fn solve(
        &self,
        progression: &Progression,
        values: &[Vec<u64>; 2],
        support: &[GradedTerm],
    ) -> Result<Option<Vec<u64>>, Stopped> {
        let Progression { field, ratios, .. } = progression;
        let rows = || support.chunk_by(|a, b| a.0 == b.0);
        let (count, degree) = (rows().map(<[_]>::len).max().unwrap_or(1), support[support.len() - 1].0);
        let top = power_product(*field, ratios, self.grading.top.iter().copied());
        let images = progression.images(self.grading.ring, values, top, count, self.budget)?;
        let Some(images) = images.filter(|images| images.iter().all(|image| image.len() == degree + 1))
        else {
            return Ok(None);
        };
        let mut coefficients = Vec::with_capacity(support.len());
        for row in rows() {
            self.budget.spend(8 * row.len() * row.len())?;
            let nodes: Vec<u64> =
                row.iter().map(|term| power_product(*field, ratios, term.1.iter().copied())).collect();
            let (start, sequence) =
                (coefficients.len(), images.iter().map(|image| image[row[0].0]).collect());
            coefficients.resize(start + row.len(), 0);
            let store = |node: usize, _, value| coefficients[start + node] = value;
            if !solve_vandermonde(*field, &nodes, &[sequence], store, self.budget)? {
                return Ok(None);
            }
        }
        Ok(Some(coefficients))
    }
}

impl Progression {
    /// The first `count` images of the divisor. Their leading coefficients are the powers of `top`.
    fn images(
        &self,
        ring: ResidueRing,
        values: &[Vec<u64>; 2],
        top: u64,
        count: usize,
        budget: &Budget,
    ) -> Result<Option<Vec<Residues>>, Stopped> {
        let field = self.field;
        let mut terms = [0, 1].map(|side| {
            let Merged { places, steps, .. } = &self.inputs[side];
            field.sums_by_place(steps.len(), places.iter().copied(), &values[side])
        });
        let mut lead = 1;
        let next = |_| {
            budget.spend(3 * (terms[0].len() + terms[1].len()))?;
            let [a, b] = [0, 1].map(|side| {
                let mut image = vec![0; self.inputs[side].degree + 1];
                for (value, &(power, step)) in terms[side].iter_mut().zip(&self.inputs[side].steps) {
                    *value = field.mul(*value, step);
                    image[power] = field.add(image[power], *value);
                }
                trimmed(image)
            });
            lead = field.mul(lead, top);
            Ok(ring.gcd(field, &a, &b, budget)?.map(|common| field.scale(&common, lead)))
        };
        (0..count).map(next).collect()
    }
}

fn power_product(field: Field, bases: &[u64], exponents: impl Iterator<Item = u32>) -> u64 {
    bases
        .iter()
        .zip(exponents)
        .fold(1, |product, (&base, exponent)| field.mul(product, field.pow(base, exponent)))
}
