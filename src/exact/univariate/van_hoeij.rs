//! From factors modulo a prime to factors over the integers, by van Hoeij's method.
//!
//! A true factor is the product of a subset of the lifted factors. Logarithmic derivatives turn
//! that product into a sum with small coefficients, and a lattice finds the subsets.

use crate::budget::{Budget, Stopped};
use crate::exact::prime::field::{Field, PRIME_BITS};
use crate::exact::prime::hensel;
use crate::exact::prime::hensel::Base;
use crate::exact::prime::residues::Residues;
use crate::lattice::knapsack::Knapsack;
use crate::number::{Int, WideFloat};
use crate::poly::univariate::{self, Univariate};

/// Bits of a coefficient shown to the lattice at a time, few enough for `f64` to reduce it.
const FEED_BITS: u64 = 12;
/// Each doubles the precision. The first or the second is nearly always enough.
const ROUNDS: u32 = 8;

/// Adds the irreducible factors of the primitive, square-free `poly` to `found`.
pub(crate) fn recombine(
    mut poly: Univariate,
    field: Field,
    mut local: Vec<Residues>,
    found: &mut Vec<Univariate>,
    budget: &Budget,
) -> Result<(), Stopped> {
    // The lattice needs a few bits for each local factor, beyond those of the coefficients.
    let bits = univariate::height(&poly) + 2 * local.len() as u64 + 24;
    let mut knapsack = Knapsack::new(local.len());
    for round in 0..ROUNDS {
        if local.len() <= 1 {
            found.extend((local.len() == 1).then_some(poly));
            return Ok(());
        }
        budget.announce(|| format!("recombining {} factors modulo a prime", local.len()));
        let mut lifted =
            PadicFactors::new(&poly, field, &local, (bits << round).div_ceil(PRIME_BITS - 1), budget)?;
        // A factor that is irreducible modulo p needs no further proof.
        for index in (0..local.len()).rev() {
            if let Some((factor, rest)) = lifted.try_subset(&poly, &[index], budget)? {
                found.push(factor);
                poly = rest;
                local.remove(index);
                lifted.factors.remove(index);
                knapsack = Knapsack::new(local.len());
            }
        }
        if local.len() > 1
            && let Some(factors) = lifted.search(&poly, &mut knapsack, budget)?
        {
            found.extend(factors);
            return Ok(());
        }
    }
    Err(Stopped::Limit)
}

/// Monic factors modulo a power of a prime.
struct PadicFactors {
    modulus: Int,
    factors: Vec<Univariate>,
}

impl PadicFactors {
    fn new(
        poly: &[Int],
        field: Field,
        local: &[Residues],
        digits: u64,
        budget: &Budget,
    ) -> Result<Self, Stopped> {
        budget.spend(poly.len() * (digits * digits) as usize)?;
        let prime = Int::from(field.prime);
        let modulus = prime.pow(digits as u32);
        let inverse = poly[poly.len() - 1].inverse_modulo(&modulus);
        let mut monic: Univariate =
            poly.iter().map(|coefficient| (coefficient * &inverse).modulo(&modulus)).collect();
        let mut next_digit = |_| {
            let digit = monic.iter().map(|coefficient| field.of(coefficient)).collect();
            monic.iter_mut().for_each(|coefficient| *coefficient = &*coefficient / &prime);
            digit
        };
        let target = (0..digits).map(&mut next_digit).collect();
        let series = hensel::lift(field, Base::Prime, &target, local, budget)?.ok_or(Stopped::Limit)?;
        let join = |series: &hensel::Series| {
            let coefficient = |power| {
                let digits = series.iter().rev().map(|digit| digit.get(power).copied().unwrap_or(0));
                digits.fold(Int::ZERO, |sum, digit| sum * &prime + &digit.into())
            };
            (0..series[0].len()).map(coefficient).collect()
        };
        Ok(Self { factors: series.iter().map(join).collect(), modulus })
    }

    fn product_work(&self) -> usize {
        (self.modulus.bits() as usize / 64 + 4).pow(2)
    }

    fn product(&self, a: &[Int], b: &[Int]) -> Univariate {
        let coefficient = |power| univariate::product_coefficient(a, b, power).centered(&self.modulus);
        (0..a.len() + b.len() - 1).map(coefficient).collect()
    }

    /// The factor of `poly` that `subset` multiplies to, and its cofactor.
    fn try_subset(
        &self,
        poly: &[Int],
        subset: &[usize],
        budget: &Budget,
    ) -> Result<Option<(Univariate, Univariate)>, Stopped> {
        let lead = &poly[poly.len() - 1];
        let multiply = |length: usize| {
            let factors = subset.iter().map(|&index| &self.factors[index]);
            factors.fold(vec![lead.clone()], |product, factor| {
                self.product(&product, &factor[..length.min(factor.len())])
            })
        };
        // The constant term alone rules out nearly every wrong subset.
        if !multiply(1)[0].divides(&(lead * &poly[0])) {
            return Ok(None);
        }
        let degree: usize = subset.iter().map(|&index| self.factors[index].len()).sum();
        budget.spend(degree * poly.len() * self.product_work())?;
        let candidate = univariate::primitive(&multiply(poly.len()));
        Ok(univariate::divide(poly, &candidate).map(|rest| (candidate, rest)))
    }

    /// Every true factor is a union of `classes`, so if each class is a factor, each is irreducible.
    fn try_classes(
        &self,
        poly: &[Int],
        classes: &[Vec<usize>],
        budget: &Budget,
    ) -> Result<Option<Vec<Univariate>>, Stopped> {
        let (mut rest, mut factors) = (poly.to_vec(), Vec::new());
        for class in &classes[1..] {
            let Some((factor, cofactor)) = self.try_subset(&rest, class, budget)? else { return Ok(None) };
            factors.push(factor);
            rest = cofactor;
        }
        factors.push(rest);
        Ok(Some(factors))
    }

    /// `None` if this precision is too low to decide.
    fn search(
        &self,
        poly: &[Int],
        knapsack: &mut Knapsack,
        budget: &Budget,
    ) -> Result<Option<Vec<Univariate>>, Stopped> {
        let mut cofactors = Vec::new();
        for factor in &self.factors {
            budget.spend(poly.len() * factor.len() * self.product_work())?;
            let cofactor = univariate::quotient(poly, factor, |left| Some(left.centered(&self.modulus)));
            cofactors.push((cofactor.ok_or(Stopped::Limit)?, univariate::derivative(factor)));
        }
        let spare_bits = |power| (self.modulus.bits() - 1).saturating_sub(log_derivative_bits(poly, power));
        // The top coefficient only counts degrees.
        let mut columns: Vec<(usize, u64)> =
            (0..poly.len() - 2).map(|power| (power, spare_bits(power))).collect();
        columns.sort_by_key(|&(_, spare)| std::cmp::Reverse(spare));

        let mut tried = usize::MAX;
        for (power, spare) in columns.into_iter().filter(|&(_, spare)| spare >= FEED_BITS) {
            let value = |(cofactor, derivative): &(Univariate, Univariate)| {
                univariate::product_coefficient(cofactor, derivative, power).centered(&self.modulus)
            };
            let mut values: Vec<Int> = cofactors.iter().map(value).collect();
            knapsack.start_column();
            for _ in 0..spare / FEED_BITS {
                let next_digit = |value: &mut Int| {
                    let shifted = &*value << FEED_BITS;
                    let digit = shifted.div_round(&self.modulus);
                    *value = shifted - &(&digit * &self.modulus);
                    digit.small().expect("a digit is small") as i64
                };
                let digits: Vec<i64> = values.iter_mut().map(next_digit).collect();
                knapsack.feed(&digits, FEED_BITS, budget)?;
                if let Some(classes) = knapsack.classes().filter(|classes| classes.len() < tried) {
                    tried = classes.len();
                    if let Some(factors) = self.try_classes(poly, &classes, budget)? {
                        return Ok(Some(factors));
                    }
                }
            }
            knapsack.finish_column();
        }
        Ok(None)
    }
}

/// Bits that bound the coefficient of `x^power` in `f*g'/g`, for every factor `g` of `f`.
///
/// That is a sum of `f/(x - root)` over roots. Dividing from the top bounds it for roots
/// inside any chosen radius, and dividing from the bottom for those outside.
fn log_derivative_bits(poly: &[Int], power: usize) -> u64 {
    let sizes: Vec<f64> = poly.iter().map(|coefficient| WideFloat::from(coefficient).log2()).collect();
    let sides = |log_radius: f64| {
        let term = |k: usize| sizes[k] + log_radius * (k as f64 - power as f64 - 1.0);
        let largest = |range: std::ops::Range<usize>| range.map(term).fold(f64::MIN, f64::max);
        (largest(power + 1..sizes.len()), largest(0..power + 1))
    };
    let reach = univariate::height(poly) as f64 + 1.0;
    let (mut low, mut high) = (-reach, reach);
    while high - low > 0.5 / poly.len() as f64 {
        let middle = (low + high) / 2.0;
        let (inside, outside) = sides(middle);
        *(if inside < outside { &mut low } else { &mut high }) = middle;
    }
    let (inside, outside) = sides(low);
    (inside.max(outside) + 2.0 * (poly.len() as f64).log2() + 1.0).ceil() as u64
}
