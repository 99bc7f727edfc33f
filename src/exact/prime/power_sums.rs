//! The values of a sparse polynomial at the powers of one point, which are sums of geometric sequences.

use super::field::Field;

/// With fewer terms, reducing each sum costs more than reducing each product.
const FEWEST_TERMS: usize = 6;
/// Powers kept of each ratio. More would leave the cache.
const MOST_POWERS: usize = 16;

/// The sum of `value * ratio^j` over `terms`, for each `j` from 1 to `count`.
pub(crate) fn power_sums(field: Field, terms: &[[u64; 2]], count: usize) -> Vec<u64> {
    if terms.len() < FEWEST_TERMS || count == 1 {
        return term_by_term(field, terms, count);
    }
    let times = |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(&a, &b)| field.mul(a, b)).collect::<Vec<_>>();
    let [mut values, ratios] = [0, 1].map(|side| terms.iter().map(|term| term[side]).collect::<Vec<_>>());
    let mut powers = vec![ratios];
    while powers.len() < count.isqrt().min(MOST_POWERS) {
        powers.push(times(&powers[powers.len() - 1], &powers[0]));
    }
    let mut sums = Vec::with_capacity(count);
    while sums.len() < count {
        sums.extend(powers.iter().take(count - sums.len()).map(|power| field.dot(&values, power)));
        values = times(&values, &powers[powers.len() - 1]);
    }
    sums
}

fn term_by_term(field: Field, terms: &[[u64; 2]], count: usize) -> Vec<u64> {
    let mut sums = vec![0; count];
    for &[mut value, ratio] in terms {
        for sum in &mut sums {
            value = field.mul(value, ratio);
            *sum = field.add(*sum, value);
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_in_blocks_are_those_term_by_term() {
        let (field, mut rng) = (Field::all().next().unwrap(), fastrand::Rng::with_seed(1));
        for (length, count) in [(6, 2), (7, 17), (50, 300)] {
            let terms: Vec<[u64; 2]> = (0..length).map(|_| [0; 2].map(|_| field.random(&mut rng))).collect();
            assert_eq!(power_sums(field, &terms, count), term_by_term(field, &terms, count));
        }
    }
}
