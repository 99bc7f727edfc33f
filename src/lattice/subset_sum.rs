//! Small subsets of numbers that add up to almost zero modulo 2^64, by meeting in the middle.

/// The most subsets of half the size that are listed and sorted, which takes about 2 ms.
const MOST_HALVES: usize = 40_000;
/// The most subsets returned. More matches come from a pattern in the numbers, not from a few groups.
const MOST_FOUND: usize = 1_000;

/// A subset: its sum, and a bit for each member.
type SummedSubset = (u64, u64);

/// The subsets of up to 64 `numbers` whose sums are within `slack` of zero. They come lazily, by increasing size,
/// until there are more than `MOST_HALVES` of half that size.
pub(crate) fn small_zero_sums(numbers: &[u64], slack: u64) -> impl Iterator<Item = Vec<usize>> {
    // `halves[k]` has each subset of size k, in the order of the sums.
    let mut halves: Vec<Vec<SummedSubset>> = vec![vec![(0, 0)]];
    let of_size = move |size: usize| {
        if halves.len() <= size.div_ceil(2) {
            let smaller = &halves[halves.len() - 1];
            let count = smaller.len() * (numbers.len() + 1 - halves.len()) / halves.len();
            if count > MOST_HALVES {
                return None;
            }
            let grow = |&(sum, members): &SummedSubset| {
                let later = (64 - members.leading_zeros()) as usize..numbers.len();
                later.map(move |next| (sum.wrapping_add(numbers[next]), members | 1 << next))
            };
            let mut larger: Vec<SummedSubset> = smaller.iter().flat_map(grow).collect();
            larger.sort_unstable();
            halves.push(larger);
        }
        Some(matches(&halves[size / 2], &halves[size.div_ceil(2)], slack))
    };
    let members = |set: u64| (0..64).filter(|bit| set >> bit & 1 == 1).collect();
    (1..=numbers.len()).map_while(of_size).flatten().take(MOST_FOUND).map(members)
}

/// The unions of a `lower` and an `upper` half whose sums cancel within `slack`. Every member of the
/// lower half comes before every member of the upper, so each subset is found once.
fn matches(lower: &[SummedSubset], upper: &[SummedSubset], slack: u64) -> Vec<u64> {
    let partners = |&(sum, members): &SummedSubset| {
        let least = sum.wrapping_add(slack).wrapping_neg();
        let (before, after) = upper.split_at(upper.partition_point(|other| other.0 < least));
        let near =
            after.iter().chain(before).take_while(move |other| other.0.wrapping_sub(least) <= 2 * slack);
        let later = near.take(MOST_FOUND).filter(move |other| 1 << other.1.trailing_zeros() > members);
        later.map(move |other| members | other.1)
    };
    lower.iter().flat_map(partners).take(MOST_FOUND).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_what_trying_every_subset_does() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..30 {
            let (numbers, slack): (Vec<u64>, u64) =
                ((0..rng.usize(1..12)).map(|_| rng.u64(..)).collect(), 1 << 58);
            let members = |set: u32| (0..numbers.len()).filter(|bit| set >> bit & 1 == 1).collect::<Vec<_>>();
            let sum =
                |members: &Vec<usize>| members.iter().fold(0u64, |sum, &at| sum.wrapping_add(numbers[at]));
            let mut all: Vec<_> = (1..1 << numbers.len())
                .map(members)
                .filter(|each| (sum(each) as i64).unsigned_abs() <= slack)
                .collect();
            let mut found: Vec<_> = small_zero_sums(&numbers, slack).collect();
            assert!(found.is_sorted_by_key(Vec::len));
            all.sort();
            found.sort();
            assert_eq!(found, all);
        }
    }
}
