//! From factors modulo a prime to factors over the integers, by van Hoeij's method.
//!
//! A true factor is the product of a subset of the lifted factors. Logarithmic derivatives turn
//! that product into a sum with small coefficients, and a lattice finds the subsets. The coefficients at
//! both ends are the smallest, so the lifting need go only a little beyond those (Hart, van Hoeij and Novocin).

use crate::budget::{Budget, Stopped};
use crate::exact::small::hensel_tree::lift;
use crate::exact::small::padic::Padic;
use crate::exact::small::ring::{SmallPoly, SmallPrime};
use crate::lattice::knapsack::Knapsack;
use crate::number::{Int, WideFloat};
use crate::poly::univariate::{self, Univariate};
use crate::poly::{NewtonPolygon, factor_height};

/// Each round doubles the precision and the columns. The first or the second is nearly always enough.
const ROUNDS: u32 = 16;
/// Coefficients taken from each end in the first round, beyond one for every four local factors.
const FEWEST_COLUMNS: usize = 4;
/// A column is worth its place in the lattice if it has a few bits for each local factor, above the bound on its
/// coefficient. The first round lifts that far, up to `MOST_FACTOR_BITS`, and `SPARE_BITS` further.
const BITS_PER_FACTOR: f64 = 2.0;
const MOST_FACTOR_BITS: f64 = 200.0;
const SPARE_BITS: f64 = 36.0;
/// With this many local factors, the lattice takes longer than starting again with another prime.
const COSTLY_LATTICE: usize = 64;

/// Adds the irreducible factors of the primitive, square-free `poly` to `found`. `local` are its factors modulo
/// the prime, which divides neither its leading nor its constant coefficient.
/// Returns the part that is left for another prime, or 1.
pub(super) fn recombine(
    mut poly: Univariate,
    ring: SmallPrime,
    mut local: Vec<SmallPoly>,
    found: &mut Vec<Univariate>,
    budget: &Budget,
) -> Result<Univariate, Stopped> {
    let mut knapsack = Knapsack::new(local.len());
    let bounds = CoefficientBounds::new(&poly);
    let for_factors = (BITS_PER_FACTOR * local.len() as f64).min(MOST_FACTOR_BITS);
    let bits = bounds.at(0).min(bounds.at(poly.len() - 2)) + for_factors + SPARE_BITS;
    for round in 0..ROUNDS {
        if local.len() > 1 {
            budget.announce(|| format!("recombining {} factors modulo a prime", local.len()));
            let digits = ((bits / ring.prime.log2()).ceil() as usize) << round;
            let mut lifted = PadicFactors::new(ring, &poly, &local, digits, budget)?;
            let length = poly.len();
            // A factor that is irreducible modulo the prime needs no further proof.
            lifted.divide_out(&mut poly, found)?;
            // If that removed a sixteenth of the degree, another prime likely keeps other factors irreducible,
            // and trying it costs less than a large lattice.
            if lifted.factors.len() >= COSTLY_LATTICE && 16 * poly.len() <= 15 * length {
                return Ok(poly);
            }
            if lifted.factors.len() < local.len() {
                local = lifted.factors.iter().map(Padic::residues).collect();
                knapsack = Knapsack::new(local.len());
            }
            if local.len() > 1
                && let Some(factors) =
                    lifted.search(&poly, (FEWEST_COLUMNS + local.len() / 4) << round, &mut knapsack)?
            {
                found.extend(factors);
                return Ok(vec![Int::ONE]);
            }
        }
        if local.len() <= 1 {
            found.push(poly);
            return Ok(vec![Int::ONE]);
        }
    }
    Err(Stopped::Limit)
}

/// Monic factors modulo a power of a prime.
struct PadicFactors<'a> {
    ring: SmallPrime,
    digits: usize,
    factors: Vec<Padic>,
    budget: &'a Budget<'a>,
}

/// One coefficient of `f*g'/g` for each local factor `g`: the leading digits, which a true factor's sum leaves zero.
type LeadingDigits = Vec<Vec<i64>>;

impl<'a> PadicFactors<'a> {
    fn new(
        ring: SmallPrime,
        poly: &[Int],
        local: &[SmallPoly],
        digits: usize,
        budget: &'a Budget<'a>,
    ) -> Result<Self, Stopped> {
        Ok(Self { ring, digits, factors: lift(ring, poly, local, digits, budget)?, budget })
    }

    /// Moves each lifted factor that is a factor over Z from `poly` to `found`, but leaves at least one.
    fn divide_out(&mut self, poly: &mut Univariate, found: &mut Vec<Univariate>) -> Result<(), Stopped> {
        let mut lead = Padic::of_integers(self.ring, &poly[poly.len() - 1..], self.digits);
        for index in (0..self.factors.len()).rev() {
            let scaled = self.factors[index].times(&lead, self.digits);
            if self.factors.len() == 1 || !scaled.has_digit_to_spare() {
                continue;
            }
            let candidate = univariate::primitive(&scaled.integers());
            let words = |poly: &[Int]| univariate::height(poly) as usize / 64 + 4;
            self.budget.spend(poly.len() * candidate.len() * words(poly) * words(&candidate))?;
            if let Some(rest) = univariate::divide(poly, &candidate) {
                (lead, *poly) = (Padic::of_integers(self.ring, &rest[rest.len() - 1..], self.digits), rest);
                found.push(candidate);
                self.factors.remove(index);
            }
        }
        Ok(())
    }

    /// The irreducible factors, by feeding `count` columns from each end to the lattice.
    /// `None` if this precision is too low to decide.
    fn search(
        &self,
        poly: &[Int],
        count: usize,
        knapsack: &mut Knapsack,
    ) -> Result<Option<Vec<Univariate>>, Stopped> {
        let (columns, mut tried) = (self.columns(poly, count)?, usize::MAX);
        for column in &columns {
            knapsack.start_column();
            for digits in column {
                knapsack.feed(digits, self.ring.prime as i64, self.budget)?;
                let Some(classes) = knapsack.classes().filter(|classes| classes.len() < tried) else {
                    continue;
                };
                tried = classes.len();
                let is_small =
                    |class: &Vec<usize>| columns.iter().all(|column| self.has_small_sum(column, class));
                if classes.iter().all(is_small)
                    && let Some(factors) = self.true_factors(poly, &classes)?
                {
                    return Ok(Some(factors));
                }
            }
            knapsack.finish_column();
        }
        Ok(None)
    }

    /// The lattice's columns, from up to `count` coefficients at each end. Those with the most digits come first.
    fn columns(&self, poly: &[Int], count: usize) -> Result<Vec<LeadingDigits>, Stopped> {
        let (degree, bounds, mut columns) = (poly.len() - 1, CoefficientBounds::new(poly), Vec::new());
        // The digits above the bound on a coefficient.
        let spare = |power: usize| {
            self.digits.saturating_sub(((bounds.at(power) + 1.0) / self.ring.prime.log2()).ceil() as usize)
        };
        for is_top in [false, true] {
            let power = |place: usize| if is_top { degree - 1 - place } else { place };
            let Some(last) = (0..count.min(degree.div_ceil(2))).rfind(|&place| spare(power(place)) > 0)
            else {
                continue;
            };
            let from_this_end = |poly: Padic| if is_top { poly.reversed() } else { poly };
            let end = if is_top { &poly[degree - last..] } else { &poly[..=last] };
            let end = from_this_end(Padic::of_integers(self.ring, end, self.digits));
            let series = |factor: &Padic| {
                self.budget.spend(500 * (last + 1) * self.digits)?;
                let times = |a: &Padic, b: &Padic| a.product_part(b, 0..last + 1, self.digits);
                let reciprocal =
                    from_this_end(factor.clone()).inverse_series(last + 1, self.digits, self.budget)?;
                Ok(times(&times(&from_this_end(factor.derivative()), &reciprocal), &end))
            };
            let series: Vec<Padic> = self.factors.iter().map(series).collect::<Result<_, Stopped>>()?;
            // The top coefficient of `f*g'/g` only tells the degree of `g`.
            for place in usize::from(is_top)..=last {
                let mut column = vec![Vec::with_capacity(series.len()); spare(power(place))];
                for each in &series {
                    for (row, digit) in column.iter_mut().zip(each.digits_of(place).rev()) {
                        row.push(digit as i64);
                    }
                }
                if column.iter().flatten().any(|&digit| digit != 0) {
                    columns.push(column);
                }
            }
        }
        columns.sort_by_key(|column| std::cmp::Reverse(column.len()));
        Ok(columns)
    }

    /// Whether the sum of `column` over `class` is zero but for carries, as it is for a true factor.
    fn has_small_sum(&self, column: &LeadingDigits, class: &[usize]) -> bool {
        let mut total = 0;
        for (place, row) in column.iter().enumerate() {
            let sum: i64 = class.iter().map(|&item| row[item]).sum();
            total = match place {
                0 => self.ring.reduce(sum as f64) as i64,
                _ => total * self.ring.prime as i64 + sum,
            };
            if total.unsigned_abs() > class.len() as u64 + 1 {
                return false;
            }
        }
        true
    }

    /// Every true factor is a union of `classes`, so if each class is a factor, each is irreducible.
    fn true_factors(&self, poly: &[Int], classes: &[Vec<usize>]) -> Result<Option<Vec<Univariate>>, Stopped> {
        let (mut rest, mut found) = (poly.to_vec(), Vec::new());
        if classes.len() > 1 {
            let mut factors: Vec<Padic> = classes.iter().map(|class| self.product(class)).collect();
            // `divide_out` works from the end, so the largest factor is the cofactor, and needs no precision.
            factors.sort_by_key(|factor| std::cmp::Reverse(factor.length));
            let mut merged = PadicFactors { factors, ..*self };
            merged.divide_out(&mut rest, &mut found)?;
            while merged.factors.len() > 1 {
                let (height, lead) = (univariate::height(&rest), rest[rest.len() - 1].bits());
                let digits = |bits: u64| (bits as f64 / self.ring.prime.log2()) as usize + 2;
                if merged.digits > digits(lead + factor_height(height, rest.len() as u64)) {
                    return Ok(None);
                }
                // Factors mostly share the height of their product as they share its degree.
                let likely = digits(lead + height * merged.factors[1].length as u64 / rest.len() as u64);
                let local: Vec<SmallPoly> = merged.factors.iter().map(Padic::residues).collect();
                let more_digits = (likely + likely / 8).max(merged.digits * 3 / 2 + 1);
                merged = PadicFactors::new(self.ring, &rest, &local, more_digits, self.budget)?;
                merged.divide_out(&mut rest, &mut found)?;
            }
        }
        found.push(rest);
        Ok(Some(found))
    }

    fn product(&self, items: &[usize]) -> Padic {
        match items.split_at(items.len() / 2) {
            ([], only) => self.factors[only[0]].clone(),
            (left, right) => self.product(left).times(&self.product(right), self.digits),
        }
    }
}

/// Bits that bound each coefficient of `f*g'/g`, for every factor `g` of `f`.
///
/// That is a sum of `f/(x - root)` over roots. Dividing from the top bounds it for the roots inside a radius, and
/// dividing from the bottom for those outside. At the radius of the Newton polygon's edge, no term passes the polygon.
struct CoefficientBounds {
    polygon: NewtonPolygon,
    /// The bits for summing over the roots, and over the terms of each quotient.
    margin: f64,
}

impl CoefficientBounds {
    fn new(poly: &[Int]) -> Self {
        let terms = (0..).zip(poly).filter(|term| !term.1.is_zero());
        let polygon = NewtonPolygon::new(terms.map(|(power, value)| (power, WideFloat::from(value).log2())));
        Self { polygon, margin: 2.0 * (poly.len() as f64).log2() }
    }

    fn at(&self, power: usize) -> f64 {
        self.polygon.height_at(power as u64 + 1) + self.margin
    }
}
