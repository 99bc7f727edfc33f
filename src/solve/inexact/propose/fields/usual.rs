//! The real fields that people meet. A number's coordinates in one take far fewer digits than its minimal polynomial.

use std::sync::LazyLock;

use super::coordinates::RealBasis;
use crate::budget::Budget;
use crate::number::{Expression, Int};

pub(super) fn bases() -> &'static [RealBasis] {
    static BASES: LazyLock<Vec<RealBasis>> = LazyLock::new(|| {
        let whole = |value: i32| Expression::from(Int::from(value));
        let root = |value: i32, index| whole(value).radical(index);
        let quadratic = [2, 3, 5, 6, 7, 10, 11, 13, 14, 15].map(|value| vec![root(value, 2)]);
        let biquadratic =
            [[2, 3], [2, 5], [3, 5]].map(|[a, b]| [a, b, a * b].map(|value| root(value, 2)).into());
        let powers =
            |(base, index): (i32, u32)| (1..index).map(|power| root(base.pow(power), index)).collect();
        // The sines and cosines of an eighth and of a fifth of π.
        let nested = [[2, 1, 2], [10, 2, 5]].map(|[a, b, c]| {
            let outer = |b| Expression::Sum(vec![whole(a), whole(b).times(root(c, 2))]).radical(2);
            vec![root(c, 2), outer(b), outer(-b)]
        });
        let all = quadratic
            .into_iter()
            .chain(biquadratic)
            .chain([(2, 3), (3, 3), (2, 4)].map(powers))
            .chain(nested);
        let basis = |rest: Vec<_>| RealBasis::new([whole(1)].into_iter().chain(rest), &Budget::unlimited());
        all.map(|rest| basis(rest).expect("nothing stops it")).collect()
    });
    &BASES
}
