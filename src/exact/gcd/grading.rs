//! The substitution of `x * t^w` for each variable `x`, which makes images in the one variable `t`.
//!
//! The weights `w` are such that a single term of an input has the highest power of `t`. The same then
//! holds in the divisor, and a monic image is the divisor over that term. So images need no
//! leading coefficient to scale them, and lose no content (Huang and Monagan).

use fastrand::Rng;

use super::LARGEST_DEGREE;
use super::residue_ring::ResidueRing;
use crate::budget::{Budget, Stopped};
use crate::poly::{Layout, Monomial, Poly};

/// A term of the divisor: its place in an image, which over Q is the power of `t`, and its exponents of the
/// variables that are interpolated so far.
pub(super) type GradedTerm = (usize, Vec<u32>);

pub(super) struct Grading<'a> {
    pub(super) ring: ResidueRing<'a>,
    /// 0 for every variable that the divisor lacks.
    weights: Vec<i64>,
    /// A variable of weight 1 or -1. It is set to 1, since the power of `t` tells its exponent.
    main: usize,
    /// The divisor's other variables.
    pub(super) others: Vec<usize>,
    /// The exponent of each of `others` in the input's highest term.
    /// A monic image times that term is a polynomial in them.
    pub(super) top: Vec<u32>,
}

impl<'a> Grading<'a> {
    /// `degrees` are those of the divisor.
    pub(super) fn new(
        inputs: &[Poly; 2],
        ring: ResidueRing<'a>,
        degrees: &[u32],
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        /// Random weights are drawn this many times from each range, before it is doubled.
        const DRAWS: usize = 4;
        let mut present: Vec<usize> = (0..degrees.len()).filter(|&variable| degrees[variable] > 0).collect();
        // The higher the degree of the main variable, the fewer terms share a power of `t`.
        present.sort_by_key(|&variable| std::cmp::Reverse(degrees[variable]));
        // First each variable alone with weight 1 or -1, then random weights from growing ranges.
        let single = present.iter().flat_map(|&main| [1, -1].map(|sign| (main, sign, 0)));
        let random =
            (0..LARGEST_DEGREE.ilog2() as usize * DRAWS).map(|draw| (present[0], 1, 1 << (draw / DRAWS)));
        for (main, sign, range) in single.chain(random) {
            let mut weights = vec![0; degrees.len()];
            present.iter().for_each(|&variable| weights[variable] = rng.i64(-range..=range));
            weights[main] = sign;
            let others = present.iter().copied().filter(|&variable| variable != main).collect();
            let grading = Self { ring, weights, main, others, top: Vec::new() };
            for input in inputs {
                budget.spend(10 * present.len() * input.len())?;
                if let Some(top) = grading.lone_top(input) {
                    return Ok(Self { top, ..grading });
                }
            }
        }
        Err(Stopped::Limit)
    }

    fn weight(&self, layout: Layout, monomial: &Monomial) -> i64 {
        layout.powers(monomial).map(|(variable, exponent)| self.weights[variable] * i64::from(exponent)).sum()
    }

    /// The place of each term in an image. Powers of `t` are counted from the lowest.
    pub(super) fn places(&self, poly: &Poly) -> Result<Vec<usize>, Stopped> {
        let weights: Vec<i64> = poly.monomials().map(|monomial| self.weight(poly.layout, monomial)).collect();
        let lowest = weights.iter().copied().min().unwrap_or(0);
        let place = |(monomial, weight): (&Monomial, &i64)| match weight.abs_diff(lowest) {
            power @ ..=LARGEST_DEGREE => Ok(self.ring.place(poly.layout, monomial, power as usize)),
            _ => Err(Stopped::Limit),
        };
        poly.monomials().zip(&weights).map(place).collect()
    }

    /// The exponents of the highest term, if it is alone but for variables that the divisor lacks.
    fn lone_top(&self, poly: &Poly) -> Option<Vec<u32>> {
        let layout = poly.layout;
        let highest = poly.monomials().map(|monomial| self.weight(layout, monomial)).max()?;
        let exponents = |monomial| {
            self.others.iter().map(|&variable| layout.exponent(monomial, variable)).collect::<Vec<_>>()
        };
        let mut tops =
            poly.monomials().filter(|monomial| self.weight(layout, monomial) == highest).map(exponents);
        tops.next().filter(|first| tops.all(|other| other == *first))
    }

    /// The divisor's monomials, with the main variable put back and their common factor taken out.
    pub(super) fn monomials(&self, layout: Layout, support: &[GradedTerm]) -> Vec<Monomial> {
        let last = [self.main].into_iter().chain(self.ring.generator(layout));
        let variables: Vec<usize> = self.others.iter().copied().chain(last).collect();
        let all = |(place, exponents): &GradedTerm| -> Vec<i64> {
            let [power, of_generator] =
                [place / self.ring.width(), place % self.ring.width()].map(|own| own as i64);
            let exponents = exponents.iter().map(|&exponent| i64::from(exponent));
            let weight: i64 =
                exponents.clone().zip(&self.others).map(|(exponent, &v)| exponent * self.weights[v]).sum();
            exponents.chain([(power - weight) * self.weights[self.main], of_generator]).collect()
        };
        let rows: Vec<Vec<i64>> = support.iter().map(all).collect();
        let least: Vec<i64> =
            (0..variables.len()).map(|at| rows.iter().map(|row| row[at]).min().unwrap_or(0)).collect();
        let pack = |row: &Vec<i64>| {
            layout.pack((0..variables.len()).map(|at| (variables[at], (row[at] - least[at]) as u32)))
        };
        rows.iter().map(pack).collect()
    }
}
