//! Which roots on a line belong to which factor: the trace test.
//!
//! Move the line sideways. The sum of one factor's roots is a coefficient of that factor, and changes
//! linearly, so the second derivatives of those roots, their *curvatures*, add up to zero. On a general line
//! no other set of roots does (Galligo and Rupprecht). The test confirms the sets that approximations
//! propose, and a knapsack lattice finds the rest.

use fastrand::Rng;

use super::line::Crossing;
use crate::budget::{Budget, Stopped};
use crate::lattice::knapsack::Knapsack;
use crate::number::{Ball, Int, WideFloat};
use crate::poly::{Poly, balls};

/// Bits of each curvature shown to the lattice at a time, few enough for `f64` to reduce it.
const FEED_BITS: i64 = 12;
/// With fewer bits of the curvatures known, a sum may be zero by chance.
const FEWEST_BITS: i64 = 64;

pub(super) struct Partition {
    /// The roots of each factor. All classes have the same size.
    pub(super) classes: Vec<Vec<usize>>,
    /// Whether an approximation proposed some of the classes.
    pub(super) is_from_hints: bool,
}

/// `None` if the discs of the roots are too wide to tell. `hints` are approximate factors, or products of them.
pub(super) fn partition(
    crossing: &Crossing,
    hints: &[Poly<WideFloat>],
    rng: &mut Rng,
    budget: &Budget,
) -> Result<Option<Partition>, Stopped> {
    let Some(curvatures) = curvatures(crossing, rng, budget)? else { return Ok(None) };
    let (mut cells, mut rest): (Vec<Vec<usize>>, Vec<usize>) = (Vec::new(), (0..curvatures.len()).collect());
    let points: Vec<Vec<WideFloat>> =
        rest.iter().map(|&root| crossing.point(root).iter().map(Ball::to_float).collect()).collect();
    for hint in hints.iter().filter(|hint| (hint.degree() as usize) < points.len()) {
        budget.spend(100 * hint.len() * points.len() * points[0].len())?;
        let cell = nearest_roots(hint, &points);
        if cell.iter().all(|root| rest.contains(root)) && adds_to_zero(&curvatures, &cell) {
            rest.retain(|root| !cell.contains(root));
            cells.push(cell);
        }
    }
    let (is_from_hints, mut classes) = (!cells.is_empty(), Vec::new());
    for cell in cells.iter().chain(Some(&rest).filter(|rest| !rest.is_empty())) {
        let Some(finer) = least_zero_sums(&curvatures, cell, budget)? else { return Ok(None) };
        classes.extend(finer);
    }
    Ok(classes
        .iter()
        .all(|class| class.len() == classes[0].len())
        .then_some(Partition { classes, is_from_hints }))
}

/// Half the second derivative of each root, as the line moves in a random direction.
fn curvatures(crossing: &Crossing, rng: &mut Rng, budget: &Budget) -> Result<Option<Vec<Ball>>, Stopped> {
    let Crossing { tilted, tilt, on_axis, roots } = crossing;
    let bits = roots.iter().map(Ball::accuracy).fold(1e9, f64::min) as u64;
    budget.spend(5 * roots.len() * roots.len() * Ball::work(bits))?;
    let direction: Vec<Int> = (0..tilted.layout.variables()).map(|_| rng.i64(1..1000).into()).collect();
    // The terms of first and of second order in the distance moved.
    let mut orders = [0; 2].map(|_| vec![Int::ZERO; roots.len()]);
    for (monomial, value) in &tilted.terms {
        if let order @ (1 | 2) = tilt.off_axis(tilted.layout, monomial) {
            let others = tilted.layout.powers(monomial).filter(|power| power.0 != tilt.main);
            let term =
                others.fold(value.clone(), |term, (variable, power)| term * &direction[variable].pow(power));
            orders[order as usize - 1][tilted.layout.exponent(monomial, tilt.main) as usize] += &term;
        }
    }
    let [first, second] = orders.map(|order| balls::exact(&order));
    let slope = balls::derivative(on_axis);
    let (bend, mixed) = (balls::derivative(&slope), balls::derivative(&first));
    let curvature = |root: &Ball| {
        let at = |poly: &[Ball]| balls::value(poly, root);
        let scale = -&at(&slope).reciprocal(bits)?;
        let speed = &at(&first) * &scale;
        Some(&(&at(&second) + &(&speed * &(&at(&mixed) + &(&speed * &at(&bend)).shifted(-1)))) * &scale)
    };
    Ok(roots.iter().map(curvature).collect())
}

/// The points at which the terms of `hint` cancel best, as many as its degree.
fn nearest_roots(hint: &Poly<WideFloat>, points: &[Vec<WideFloat>]) -> Vec<usize> {
    let misfit = |point: &Vec<WideFloat>| {
        let terms = hint.terms_at(point);
        (terms.clone().sum::<WideFloat>() / terms.map(WideFloat::abs).sum()).magnitude()
    };
    let mut ranked: Vec<(f64, usize)> = points.iter().map(misfit).zip(0..).collect();
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    ranked.iter().take(hint.degree() as usize).map(|&(_, root)| root).collect()
}

fn adds_to_zero(curvatures: &[Ball], roots: &[usize]) -> bool {
    roots.iter().map(|&root| curvatures[root].clone()).sum::<Ball>().may_be_zero()
}

/// The finest partition of `cell` into sets whose curvatures add up to zero.
fn least_zero_sums(
    curvatures: &[Ball],
    cell: &[usize],
    budget: &Budget,
) -> Result<Option<Vec<Vec<usize>>>, Stopped> {
    // The lattice takes real numbers. Real plus imaginary part is linear, and tells complex conjugates apart.
    let values: Vec<Ball> =
        cell.iter().map(|&root| &curvatures[root].real_part() + &curvatures[root].imaginary_part()).collect();
    if values.iter().all(Ball::may_be_zero) {
        return Ok(Some(cell.iter().map(|&root| vec![root]).collect()));
    }
    let largest = |size: fn(&Ball) -> WideFloat| {
        values.iter().map(size).fold(WideFloat::ZERO, WideFloat::larger).exponent()
    };
    let (top, noise) = (largest(Ball::greatest) + 2, largest(Ball::radius) + 3);
    if top - noise < FEWEST_BITS {
        return Ok(None);
    }
    let (mut knapsack, mut fed) = (Knapsack::new(cell.len()), vec![Int::ZERO; cell.len()]);
    knapsack.start_column();
    for unit in (1..=(top - noise) / FEED_BITS).map(|step| top - step * FEED_BITS) {
        let next_digit = |(value, fed): (&Ball, &mut Int)| {
            let before = std::mem::replace(fed, value.in_units(unit - 1)[0].div_round(&2.into()));
            (&*fed - &before.shifted(FEED_BITS)).small().expect("a digit is small") as i64
        };
        let digits: Vec<i64> = values.iter().zip(&mut fed).map(next_digit).collect();
        knapsack.feed(&digits, 1 << FEED_BITS, budget)?;
        let of_cell = |class: Vec<usize>| class.into_iter().map(|item| cell[item]).collect();
        let classes: Option<Vec<Vec<usize>>> =
            knapsack.classes().map(|classes| classes.into_iter().map(of_cell).collect());
        if classes.as_ref().is_some_and(|classes| classes.iter().all(|class| adds_to_zero(curvatures, class)))
        {
            return Ok(classes);
        }
    }
    Ok(None)
}
