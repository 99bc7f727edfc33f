//! Bipartite matchings between two lists of roots: a greedy one by distance, and a maximum one. Taking each root's
//! nearest neighbour would not do, since two roots may share one.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::budget::Budget;
use crate::error::Result;
use crate::number::WideFloat;

/// What a distance costs, in the units of a `Budget`.
const PAIR_WORK: usize = 30;

/// For each of `points`, the index of its partner among as many `others`. The nearest pair is taken first.
pub(in crate::solve::check) fn nearest_first(
    points: &[WideFloat],
    others: &[WideFloat],
    budget: &Budget,
) -> Result<Vec<usize>> {
    let (mut partners, mut is_taken) = (vec![0; points.len()], vec![false; others.len()]);
    let offer = |index: usize, is_taken: &[bool]| -> Result<_> {
        budget.spend(PAIR_WORK * others.len())?;
        let free = (0..others.len()).filter(|&other| !is_taken[other]);
        let gaps = free.map(|other| (points[index] - others[other], other));
        let (gap, other) = gaps.min_by(|a, b| a.0.compare_moduli(b.0)).expect("the lists are of one length");
        // A heap needs a total order, which a logarithm in fixed point has.
        Ok(Reverse(((gap.log2() * 1e9) as i64, index, other)))
    };
    let mut offers: BinaryHeap<_> =
        (0..points.len()).map(|index| offer(index, &is_taken)).collect::<Result<_>>()?;
    while let Some(Reverse((_, index, other))) = offers.pop() {
        if is_taken[other] {
            offers.push(offer(index, &is_taken)?);
        } else {
            (partners[index], is_taken[other]) = (other, true);
        }
    }
    Ok(partners)
}

/// The distinct `items` that stay single in a maximum matching with `places`, where each pair `fits`.
/// An item or a place that is listed twice needs or offers two partners.
pub(super) fn left_over(
    items: &[usize],
    places: &[usize],
    fits: impl Fn(usize, usize) -> bool,
    budget: &Budget,
) -> Result<Vec<usize>> {
    let (mut partners, mut owners) = (vec![None; items.len()], vec![None; places.len()]);
    for start in 0..items.len() {
        // Breadth-first search for an augmenting path, which the second loop then flips.
        let (mut reached_from, mut queue, mut free) =
            (vec![None; places.len()], VecDeque::from([start]), None);
        while let Some(item) = queue.pop_front().filter(|_| free.is_none()) {
            budget.spend(PAIR_WORK * places.len())?;
            for place in 0..places.len() {
                if reached_from[place].is_none() && fits(items[item], places[place]) {
                    reached_from[place] = Some(item);
                    queue.extend(owners[place]);
                    if owners[place].is_none() {
                        free = Some(place);
                        break;
                    }
                }
            }
        }
        while let Some((place, item)) = free.and_then(|place| Some((place, reached_from[place]?))) {
            (owners[place], free) = (Some(item), partners[item].replace(place));
        }
    }
    let mut single: Vec<usize> =
        items.iter().zip(partners).filter(|pair| pair.1.is_none()).map(|pair| *pair.0).collect();
    single.dedup();
    Ok(single)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The size of a largest matching, by trying them all.
    fn most_pairs(fits: &[Vec<bool>], taken: u32) -> usize {
        let Some((first, rest)) = fits.split_first() else { return 0 };
        let free = (0..first.len()).filter(|&place| first[place] && taken >> place & 1 == 0);
        free.map(|place| 1 + most_pairs(rest, taken | 1 << place)).fold(most_pairs(rest, taken), usize::max)
    }

    #[test]
    fn no_matching_leaves_fewer_over() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let [items, places] = [0; 2].map(|_| Vec::from_iter(0..rng.usize(..7)));
            let fits: Vec<Vec<bool>> =
                items.iter().map(|_| places.iter().map(|_| rng.u8(..3) == 0).collect()).collect();
            let single = left_over(&items, &places, |a, b| fits[a][b], &Budget::unlimited()).unwrap();
            assert_eq!(single.len(), items.len() - most_pairs(&fits, 0));
        }
    }

    #[test]
    fn a_shared_neighbour_goes_to_the_nearer_point() {
        let [points, others] = [[1.0, 1.3, 5.0], [5.0, 1.2, 0.7]].map(|list| list.map(WideFloat::from));
        assert_eq!(nearest_first(&points, &others, &Budget::unlimited()).unwrap(), [2, 1, 0]);
    }
}
