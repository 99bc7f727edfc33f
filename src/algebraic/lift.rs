//! From the roots of each factor on a line to the whole factor, by Hensel lifting in balls.
//!
//! If `u` is the polynomial on the line and `e` the error in the next order, the partial fractions of `e/u`
//! at one factor's roots are that factor's correction, divided by the factor.

use std::collections::BTreeMap;

use super::line::Crossing;
use crate::budget::{Budget, Stopped};
use crate::number::{Ball, Fraction, Int};
use crate::poly::{Monomial, Poly, balls};

/// The terms of each degree in the variables off the axis.
type Orders = Vec<Poly<Ball>>;

/// A multiple of the factor that has each class of roots, in the polynomial's own coordinates.
/// `None` if the discs of the roots are too wide.
pub(super) fn lift(
    crossing: &Crossing,
    classes: &[Vec<usize>],
    bits: u64,
    budget: &Budget,
) -> Result<Option<Vec<Poly<Ball>>>, Stopped> {
    let Crossing { tilt, tilted, on_axis, roots } = crossing;
    let (layout, degree) = (tilted.layout, classes[0].len());
    let lead = tilt.on_axis(tilted).pop().expect("the degree is kept");
    let scale = Ball::of_fraction(&Fraction::new(Int::ONE, lead.clone()), 2 * bits);
    let slope = balls::derivative(on_axis);
    // With `u` made monic, the residue of `e/u` at a root is `e` there times this weight.
    let weight = |root: &Ball| Some(balls::value(&slope, root).reciprocal(bits)?.scaled(&lead));
    let Some(weights) = roots.iter().map(weight).collect::<Option<Vec<Ball>>>() else { return Ok(None) };
    let starts: Vec<Vec<Ball>> =
        classes.iter().map(|class| balls::from_roots(class.iter().map(|&root| &roots[root]))).collect();
    let mut factors: Vec<Orders> =
        starts.iter().map(|start| vec![Poly::univariate(layout, tilt.main, start)]).collect();
    let mut products = RunningProducts { orders: vec![Vec::new(); classes.len()], bits, budget };
    for order in 1..=degree {
        products.update(&factors, order - 1)?;
        factors.iter_mut().for_each(|factor| factor.push(Poly::zero(layout)));
        let wanted = tilted.filtered(|monomial, _| tilt.off_axis(layout, monomial) == order as u64);
        let error = wanted
            .map(|value| scale.scaled(value))
            .plus(&products.update(&factors, order)?.map(|value| -value));
        let mut corrections = vec![Vec::new(); classes.len()];
        for (others, error) in along_the_axis(&error, tilt.main) {
            budget.spend(2 * roots.len() * roots.len() * Ball::work(bits))?;
            for ((class, start), terms) in classes.iter().zip(&starts).zip(&mut corrections) {
                for &root in class {
                    let residue = &balls::value(&error, &roots[root]) * &weights[root];
                    let quotient = balls::without_root(start, &roots[root]);
                    // Higher powers would pass the degree of the factor, so they add up to zero.
                    for (value, power) in quotient.iter().zip(0..=degree - order) {
                        let monomial = others.times(&layout.pack([(tilt.main, power as u32)]));
                        terms.push((monomial, value * &residue));
                    }
                }
            }
        }
        for (factor, terms) in factors.iter_mut().zip(corrections) {
            factor[order] = Poly::collect(layout, terms);
        }
    }
    untilted(crossing, &factors, bits, budget).map(Some)
}

/// The product of the first factor, of the first two, and so on.
struct RunningProducts<'a> {
    orders: Vec<Orders>,
    bits: u64,
    budget: &'a Budget<'a>,
}

impl RunningProducts<'_> {
    /// Computes one order of each product from the lower ones, and returns that of the last.
    fn update(&mut self, factors: &[Orders], order: usize) -> Result<&Poly<Ball>, Stopped> {
        for (index, factor) in factors.iter().enumerate() {
            let mut sum = if index == 0 { factor[order].clone() } else { Poly::zero(factor[0].layout) };
            let previous = self.orders[..index].last().into_iter().flatten();
            for (before, own) in previous.zip(factor[..=order].iter().rev()) {
                self.budget.spend(before.len() * own.len() * Ball::work(self.bits))?;
                sum = sum.plus(&before.hashed_product(own, |a, b| a * b, self.budget)?);
            }
            self.orders[index].truncate(order);
            self.orders[index].push(sum);
        }
        Ok(&self.orders[factors.len() - 1][order])
    }
}

/// The dense polynomial in `main` that multiplies each monomial in the other variables.
fn along_the_axis(poly: &Poly<Ball>, main: usize) -> BTreeMap<Monomial, Vec<Ball>> {
    let (layout, mut rows) = (poly.layout, BTreeMap::<Monomial, Vec<Ball>>::new());
    for (monomial, value) in &poly.terms {
        let row =
            rows.entry(layout.pack(layout.powers(monomial).filter(|power| power.0 != main))).or_default();
        let power = layout.exponent(monomial, main) as usize;
        row.resize(row.len().max(power + 1), Ball::default());
        row[power] = value.clone();
    }
    rows
}

/// The factors in the polynomial's own coordinates. The image of each monomial is computed once.
fn untilted(
    Crossing { tilt, tilted, .. }: &Crossing,
    factors: &[Orders],
    bits: u64,
    budget: &Budget,
) -> Result<Vec<Poly<Ball>>, Stopped> {
    let (layout, back) = (tilted.layout, tilt.inverse());
    let mut images: BTreeMap<&Monomial, Poly> = BTreeMap::new();
    let mut untilted = Vec::new();
    for factor in factors {
        let mut sum = Poly::zero(layout);
        for (monomial, value) in factor.iter().flat_map(|order| &order.terms) {
            if !images.contains_key(monomial) {
                images.insert(
                    monomial,
                    back.apply(&Poly { layout, terms: vec![(monomial.clone(), Int::ONE)] }, budget)?,
                );
            }
            budget.spend((images[monomial].len() + sum.len() / 4) * Ball::work(bits / 4))?;
            sum = sum.plus(&images[monomial].map(|times| value.scaled(times)));
        }
        untilted.push(sum);
    }
    Ok(untilted)
}
