//! Small integer relations among whole numbers.

use super::lll;
use crate::budget::Budget;
use crate::number::{Int, WideFloat};

/// The numbers are cut to this many bits for the search, which leaves room in a word for the row operations.
const BITS: i64 = 40;

/// Whether some `sum(r_i * values_i)` is zero, with the last `r` not zero and `prod(|r_i| + 1)` at most `size`.
/// It looks among the rows of a reduced basis, so it may miss a relation that is not among the shortest.
pub(crate) fn has_small_relation(values: &[&Int], size: f64) -> bool {
    let (count, bits) = (values.len(), values.iter().map(|value| value.bits()).max().unwrap_or(0) as i64);
    let row = |(index, value): (usize, &&Int)| {
        let scaled = WideFloat::from(*value).shifted(BITS - bits).to_complex().re;
        lll::unit_row(index, count).chain([scaled.round() as i64]).collect()
    };
    let mut rows: Vec<Vec<i64>> = values.iter().enumerate().map(row).collect();
    let is_relation = |row: &Vec<i64>| {
        let sum = || {
            row.iter().zip(values).fold(Int::ZERO, |sum, (&times, value)| sum + &(*value * &Int::from(times)))
        };
        let own_size: f64 = row[..count].iter().map(|times| times.abs() as f64 + 1.0).product();
        row[count - 1] != 0 && own_size <= size && sum().is_zero()
    };
    lll::reduce(&mut rows, &Budget::unlimited()).is_ok() && rows.iter().any(is_relation)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_int;

    #[test]
    fn a_planted_relation_is_found_and_random_numbers_have_none() {
        let mut rng = fastrand::Rng::with_seed(29);
        for bits in [30, 50, 90] {
            let [a, b, c] = [(); 3].map(|()| random_int(&mut rng, bits));
            let planted = &a * &Int::from(3) - &b + &c;
            assert!(has_small_relation(&[&a, &b, &c, &planted], 32.0));
            assert!(!has_small_relation(&[&a, &b, &c, &planted], 31.0));
            assert!(!has_small_relation(&[&a, &b, &c], 1000.0));
        }
    }
}
