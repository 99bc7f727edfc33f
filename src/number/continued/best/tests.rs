use super::*;
use crate::testing::random_int;

fn fraction(numerator: i64, denominator: i64) -> Fraction {
    Fraction::new(numerator.into(), denominator.into())
}

#[test]
fn examples_one_to_three_have_the_papers_convergents() {
    let examples = [
        (8106421859, 10, 170, "0 1 4/5 13/16 17/21 30/37 107/132 137/169 518/639"),
        (178870799516605, 15, 1790, "0 1/5 1/6 2/11 5/28 17/95 22/123 149/833 171/956 320/1789 1131/6323"),
        (1881536615, 9, 18, "1 2 15/8 32/17 111/59"),
    ];
    for (digits, places, bound, list) in examples {
        let value = fraction(digits, 10i64.pow(places));
        let expected: Vec<_> = list.split(' ').collect();
        let found: Vec<_> = Convergents::of(&value).take(expected.len()).map(|c| c.to_string()).collect();
        assert_eq!(found, expected);
        let answer = Truncation::new(&value, &bound.into()).convergent();
        assert_eq!(answer.to_string(), expected[expected.len() - 2]);
    }
}

#[test]
fn the_counterexample_defeats_algorithm_one_but_not_the_nearest_fraction() {
    for n in 3..2000i64 {
        let value = fraction(2 * n + 2 * n.pow(3) - 4 * n * n - 1, (2 * n * n - 2 * n + 1) * n);
        let bound = Int::from(n);
        let truncation = Truncation::new(&value, &bound);
        assert_eq!(truncation.convergent(), fraction(n - 2, n - 1));
        assert_eq!(truncation.nearest(), fraction(n - 1, n));
    }
}

#[test]
fn every_small_fraction_is_recovered_at_both_edges_of_its_radius() {
    for n in 1..=40i64 {
        let bound = Int::from(n);
        for exact in (1..=n).flat_map(|q| (-q - 1..=2 * q).map(move |p| fraction(p, q))) {
            for side in [-999_999_999, 999_999_999].map(|near_one| fraction(near_one, 1_000_000_000)) {
                let edge = |radius: Radius| &exact + &(&radius.at(&bound) * &side);
                assert_eq!(Truncation::new(&edge(Radius::Paper), &bound).convergent(), exact, "N = {n}");
                assert_eq!(Truncation::new(&edge(Radius::Limit), &bound).nearest(), exact, "N = {n}");
            }
        }
    }
}

#[test]
fn nearest_and_simplest_agree_with_a_search() {
    let candidates = |q: i64| (0..=4 * q).flat_map(move |p| [fraction(p, q), fraction(-p, q)]);
    for value in (-130..=130).map(|p| fraction(p, 60)) {
        for n in 1..12 {
            let searched = (1..=n).flat_map(candidates).min_by_key(|each| each.distance(&value));
            assert_eq!(Some(Truncation::new(&value, &n.into()).nearest()), searched, "{value}, N = {n}");
        }
        for error in [0, 1, 5, 20, 100, 300, 900].map(|e| fraction(e, 600)) {
            let searched = (1..).flat_map(candidates).find(|each| each.distance(&value) <= error);
            assert_eq!(Some(simplest(&value, &error)), searched, "{value} within {error}");
        }
    }
}

#[test]
fn both_neighbours_of_a_long_simplest_fraction_lie_outside_the_error() {
    let mut rng = fastrand::Rng::with_seed(2);
    for bits in [40, 130, 700, 4000] {
        let value = Fraction::new(random_int(&mut rng, bits), &Int::ONE << bits);
        let error = Fraction::new(Int::ONE, &Int::ONE << (bits / 2));
        let found = simplest(&value, &error);
        assert!(found.distance(&value) <= error);
        let [below, above] = farey_neighbours(&found, &found.denominator);
        assert!(below < &value - &error && above > &value + &error);
    }
}

#[test]
fn farey_neighbours_are_adjacent() {
    let neighbours = |p, q, n: i32| farey_neighbours(&fraction(p, q), &n.into()).map(|f| f.to_string());
    assert_eq!(neighbours(3, 8, 8), ["1/3", "2/5"]);
    assert_eq!(neighbours(-2, 1, 5), ["-11/5", "-9/5"]);
}

#[test]
fn a_dividing_denominator_is_found_far_outside_the_limit() {
    assert_eq!(last_dividing_convergent(&fraction(-63, 100), &64.into()), fraction(-5, 8));
}
