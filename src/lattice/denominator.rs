//! Common denominators of several approximate numbers at once (simultaneous Diophantine approximation).
//!
//! If each `a_i` is near `p_i/q`, then `(q*error, q*a_1 - p_1, q*a_2 - p_2, ...)` is a short vector of a
//! lattice. The numbers share one `q`, so each needs about half the digits that its continued fraction would.

use super::lll;
use crate::budget::{Budget, Stopped};
use crate::number::DoubleDouble;

/// More numbers than this add little: eight need only an eighth more digits than `q` itself has.
const NUMBERS: usize = 8;
/// The assumed error shrinks by this much at each stage, so that every reduction fits in doubles.
const STAGE: f64 = 64.0;
/// The longest row is scaled to this, which leaves room in a word for the row operations.
const ROW_SIZE: f64 = (1u64 << 44) as f64;

type ValueAndError = (DoubleDouble, f64);

/// A lattice vector.
#[derive(Clone)]
struct Relation {
    denominator: DoubleDouble,
    /// Each `q*a_i - p_i`.
    misses: Vec<DoubleDouble>,
}

/// Candidates for a common denominator of `numbers`, starting with 1. The assumed error shrinks in stages
/// down to the least stated one, and each stage adds the denominators of its two shortest vectors.
pub(crate) fn denominators(numbers: &[ValueAndError], budget: &Budget) -> Result<Vec<DoubleDouble>, Stopped> {
    let mut best = numbers.to_vec();
    // A number near a whole one fits every denominator, and one that repeats another says nothing new.
    best.retain(|&(value, error)| (value - value.round()).high.abs() > 4.0 * error);
    best.sort_by(|a, b| a.1.total_cmp(&b.1));
    let mut chosen: Vec<ValueAndError> = Vec::new();
    for &(value, error) in &best {
        let repeats = |other: &ValueAndError| (other.0.high.abs() - value.high.abs()).abs() < error;
        if chosen.len() < NUMBERS && !chosen.iter().any(repeats) {
            chosen.push((value, error));
        }
    }
    let mut found = vec![DoubleDouble::ONE];
    let Some(&(_, finest)) = chosen.first() else { return Ok(found) };

    let unit_vector = |index| Relation {
        denominator: DoubleDouble::default(),
        misses: lll::unit_row(index, chosen.len()).map(|entry| (entry as f64).into()).collect(),
    };
    let misses = chosen.iter().map(|&(value, _)| value - value.round()).collect();
    let mut basis = vec![Relation { denominator: DoubleDouble::ONE, misses }];
    basis.extend((0..chosen.len()).map(unit_vector));
    let mut error = 1.0;
    while error > finest {
        error = finest.max(error / STAGE);
        let weights: Vec<f64> = chosen.iter().map(|number| error / number.1.max(error)).collect();
        let Some(reduced) = reduce(&basis, error, &weights, budget)? else { break };
        basis = reduced;
        for Relation { denominator, .. } in &basis[..2] {
            let denominator = if denominator.high < 0.0 { -*denominator } else { *denominator };
            let denominator = completed(denominator, &chosen, &best);
            if denominator.high > 0.0 && !found.contains(&denominator) {
                found.push(denominator);
            }
        }
    }
    Ok(found)
}

/// The least multiple of `denominator` that fits `all` the numbers, if there is a small one. The lattice misses
/// any divisor that the `chosen` numerators share with the true denominator.
fn completed(denominator: DoubleDouble, chosen: &[ValueAndError], all: &[ValueAndError]) -> DoubleDouble {
    /// Eight random numerators share a larger divisor less than once in 1e14.
    const LARGEST_DIVISOR: u32 = 64;
    let miss = |q: DoubleDouble, &(value, error): &ValueAndError| {
        (value * q - (value * q).round()).high.abs() / (error * q.high)
    };
    let allowed = 8.0 * chosen.iter().map(|number| miss(denominator, number)).fold(1.0, f64::max);
    let grow = |q: DoubleDouble, number| {
        (1..=LARGEST_DIVISOR)
            .map(|times| q * f64::from(times).into())
            .find(|&multiple| miss(multiple, number) <= allowed)
    };
    all.iter().try_fold(denominator, grow).unwrap_or(denominator)
}

/// The basis reduced for the assumed `error`. `None` if the rows are too unequal for words,
/// which means that a very short one has been found already.
fn reduce(
    basis: &[Relation],
    error: f64,
    weights: &[f64],
    budget: &Budget,
) -> Result<Option<Vec<Relation>>, Stopped> {
    let size = basis.len();
    let image = |row: &Relation| -> Vec<f64> {
        let misses = row.misses.iter().zip(weights).map(|(miss, weight)| miss.high * weight);
        misses.chain([row.denominator.high * error]).collect()
    };
    let images: Vec<_> = basis.iter().map(image).collect();
    let scale = ROW_SIZE / images.iter().flatten().fold(0.0, |largest, entry| entry.abs().max(largest));
    let row = |(index, image): (usize, &Vec<f64>)| {
        image.iter().map(|entry| (entry * scale) as i64).chain(lll::unit_row(index, size)).collect()
    };
    let mut rows: Vec<Vec<i64>> = images.iter().enumerate().map(row).collect();
    if lll::reduce(&mut rows, budget).is_err() {
        return budget.poll().map(|()| None);
    }
    let combine = |row: &Vec<i64>| {
        let sum = |part: &dyn Fn(&Relation) -> DoubleDouble| {
            let terms = row[size..].iter().zip(basis).map(|(&times, old)| part(old) * (times as f64).into());
            terms.fold(DoubleDouble::default(), |sum, term| sum + term)
        };
        Relation {
            denominator: sum(&|old| old.denominator),
            misses: (0..size - 1).map(|index| sum(&|old| old.misses[index])).collect(),
        }
    };
    Ok(Some(rows.iter().map(combine).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn many_numbers_need_fewer_digits_than_one() {
        let mut rng = fastrand::Rng::with_seed(23);
        // One continued fraction would need an error below 1/q^2.
        for (denominator, error) in [(97, 1e-4), (99_991, 1e-7), (999_999_999_989_u64, 1e-15)] {
            let exact = DoubleDouble::from(denominator as f64);
            let mut number = |_| {
                let numerator = DoubleDouble::from(rng.u64(..denominator) as f64);
                (numerator / exact + (error * (rng.f64() - 0.5)).into(), error / 3.0)
            };
            let numbers: Vec<_> = (0..12).map(&mut number).collect();
            assert!(denominators(&numbers, &Budget::unlimited()).unwrap().contains(&exact), "{denominator}");
        }
    }
}
