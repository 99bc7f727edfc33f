//! A number of degree 4 or 8 in nested square roots, as few levels deep as they can be.
//!
//! If `a` lies in a tower of quadratic fields, it has a conjugate `b` over the field below. Then `a + b` and
//! `(a - b)^2` have at most half its degree, and `2a = (a + b) ± sqrt((a - b)^2)`. Each conjugate is
//! tried as `b`, which finds every denesting that stays in the field.

use super::multiquadratic::as_surds;
use super::surd::Surd;
use super::written::{Rank, Written};
use crate::algebraic::values::{irreducible_parts, isolated, vanishing};
use crate::budget::Budget;
use crate::error::Result;
use crate::exact::may_have_exponent;
use crate::number::{Ball, Expression, Fraction, Int, IsolatedRoot};
use crate::numeric::discs::{self, PLAIN_BITS};
use crate::poly::balls;
use crate::poly::univariate::{Univariate, height};

/// Three levels. Four would take a resolvent of degree 120, and the form would fill several lines.
const LARGEST_DEGREE: usize = 8;

pub(crate) struct Nest {
    pub(crate) written: Written,
    difficulty: Difficulty,
}

/// The form with the least is the easiest to read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Difficulty {
    has_complex_radicand: bool,
    depth: u32,
}

impl Nest {
    fn plain(written: Written, depth: u32) -> Self {
        Self { written, difficulty: Difficulty { has_complex_radicand: false, depth } }
    }
}

/// `None` if `root` has no such form, or its degree is too high.
pub(crate) fn nested(root: &IsolatedRoot, budget: &Budget) -> Result<Option<Nest>> {
    let degree = root.discs.len();
    if let [constant, lead] = &root.minimal[..] {
        return Ok(Some(Nest::plain(Fraction::new(-constant, lead.clone()).into(), 0)));
    }
    if !degree.is_power_of_two()
        || degree > LARGEST_DEGREE
        || degree > 2 && !may_have_exponent(&root.minimal, degree, budget)?
    {
        return Ok(None);
    }
    if let Some(surds) = as_surds(&root.minimal, &root.discs, budget)? {
        return Ok(Some(Nest::plain((&surds[root.index]).into(), 1)));
    }
    let conjugates = IntegralConjugates { root, budget };
    let combinations: [Combination; 2] = [|a, b| a + b, |a, b| (a - b).pow(2)];
    let resolvents = [conjugates.resolvent(combinations[0])?, conjugates.resolvent(combinations[1])?];
    let mut best: Option<(usize, Nest)> = None;
    for partner in (0..degree).filter(|&partner| partner != root.index) {
        let [sum, square] = [0, 1].map(|own| conjugates.lower(partner, combinations[own], &resolvents[own]));
        let (Some(sum), Some(square)) = (sum?, square?) else { continue };
        let Some(nest) = conjugates.joined(partner, &sum, &square)? else { continue };
        let length = nest.written.to_constant(budget)?.to_string().len();
        if best.as_ref().is_none_or(|(least, best)| (nest.difficulty, length) < (best.difficulty, *least)) {
            best = Some((length, nest));
        }
    }
    Ok(best.map(|(_, nest)| nest))
}

type Combination = fn(&Ball, &Ball) -> Ball;

/// The conjugates of `root` times the leading coefficient, which makes them algebraic integers.
struct IntegralConjugates<'a> {
    root: &'a IsolatedRoot,
    budget: &'a Budget<'a>,
}

impl IntegralConjugates<'_> {
    fn lead(&self) -> &Int {
        &self.root.minimal[self.root.discs.len()]
    }

    fn values(&self, discs: &[Ball], bits: u64) -> Result<Vec<Ball>> {
        let sharp = discs::sharpen(&balls::exact(&self.root.minimal), discs, bits, self.budget)?;
        Ok(sharp.iter().map(|value| value.scaled(self.lead())).collect())
    }

    fn combined(&self, partner: usize, combination: Combination, bits: u64) -> Result<Ball> {
        let pair = self.values(&[self.root.index, partner].map(|own| self.root.discs[own].clone()), bits)?;
        Ok(combination(&pair[0], &pair[1]))
    }

    /// The irreducible factors of the integer polynomial that has a root for each pair.
    fn resolvent(&self, combination: Combination) -> Result<Vec<Univariate>> {
        let degree = self.root.discs.len();
        let mut bits = PLAIN_BITS + 2 * degree as u64 * (height(&self.root.minimal) + degree as u64);
        loop {
            self.budget.spend(degree.pow(4) * Ball::work(bits))?;
            let values = &self.values(&self.root.discs, bits)?;
            let pairs = (0..degree).flat_map(|b| (0..b).map(move |a| combination(&values[a], &values[b])));
            let whole: Option<Vec<Int>> =
                balls::from_roots(&Vec::from_iter(pairs)).iter().map(Ball::only_integer).collect();
            match whole {
                Some(whole) => return irreducible_parts(&whole, self.budget),
                None => bits *= 2,
            }
        }
    }

    /// The combination with `partner`, if its degree is at most half as high.
    fn lower(
        &self,
        partner: usize,
        combination: Combination,
        factors: &[Univariate],
    ) -> Result<Option<IsolatedRoot>> {
        let value = |bits| self.combined(partner, combination, bits);
        let minimal = &factors[vanishing(|bits| Ok(balls::values(factors, &value(bits)?)), self.budget)?];
        (2 * (minimal.len() - 1) <= self.root.discs.len())
            .then(|| isolated(minimal, value, self.budget))
            .transpose()
    }

    /// The root, from its sum with `partner` and the square of their difference.
    fn joined(&self, partner: usize, sum: &IsolatedRoot, square: &IsolatedRoot) -> Result<Option<Nest>> {
        let Some((outside, inside)) = nested(sum, self.budget)?.zip(nested(square, self.budget)?) else {
            return Ok(None);
        };
        let root = square_root(&inside.written, square.disc(), self.budget)?;
        let value = Expression::of_constant(&root.to_constant(self.budget)?);
        let misses = |bits| {
            let (own, wanted) =
                (value.to_ball(bits, self.budget)?, self.combined(partner, |a, b| a - b, bits)?);
            Ok(vec![&own - &wanted, &own + &wanted])
        };
        let sign = Int::ONE.negated_if(vanishing(misses, self.budget)? == 1);
        let twice: Written = [outside.written, root.scaled(&sign.into())].into_iter().sum();
        let difficulty = Difficulty {
            has_complex_radicand: outside.difficulty.has_complex_radicand
                || inside.difficulty.has_complex_radicand
                || !square.disc().has_real_center(),
            depth: outside.difficulty.depth.max(inside.difficulty.depth + 1),
        };
        Ok(Some(Nest { written: twice.scaled(&Fraction::new(Int::ONE, self.lead().shifted(1))), difficulty }))
    }
}

/// The principal root of `number`, which lies in `disc`. Square factors and denominators go outside.
fn square_root(number: &Written, disc: &Ball, budget: &Budget) -> Result<Written> {
    let radicand = number.to_constant(budget)?;
    let (content, is_negative) =
        (Fraction::from(&radicand.content), disc.has_real_center() && disc.to_float().is_negative());
    let root = Surd::square_root(&(content.numerator.abs() * &content.denominator))
        .scaled(Fraction::new(Int::ONE, content.denominator));
    let root = match root.0.first_key_value() {
        Some((_, outside)) if !radicand.numbers().is_empty() => {
            let square = outside.to_rational().pow(-2);
            let inside = radicand.scaled(&if is_negative { -square } else { square });
            let (name, value) = (format!("sqrt({inside})"), Expression::of_constant(&inside).radical(2));
            Written::symbol(Rank::Nested(name.len()), name, value).scaled(outside)
        }
        _ => (&root).into(),
    };
    Ok(if is_negative { root.times(&Written::unit()) } else { root })
}
