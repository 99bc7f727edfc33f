//! Splitting factors further: until they are square-free and coprime, or until they are irreducible.

use crate::budget::{Budget, Stopped};
use crate::exact;
use crate::exact::gcd::{Gcd, gcd};
use crate::poly::Poly;
use crate::problem::Problem;
use crate::solve::factors::{Factor, Method, merge};

/// The irreducible pieces of `factor`, as far as `budget` goes.
fn pieces(problem: &Problem, factor: &Factor, budget: &Budget) -> Vec<Factor> {
    if factor.irreducible == Some(true) {
        return vec![factor.clone()];
    }
    let pieces = Factor::from_search(problem, exact::factor(factor.poly(), budget));
    if let [Factor { multiplicity: 1, irreducible, .. }] = pieces[..] {
        return vec![Factor { irreducible: irreducible.or(factor.irreducible), ..factor.clone() }];
    }
    let of_factor = |piece: Factor| Factor {
        multiplicity: piece.multiplicity * factor.multiplicity,
        uses: factor.uses_of_divisor(),
        ..piece
    };
    pieces.into_iter().map(of_factor).collect()
}

pub(super) fn into_irreducible(problem: &Problem, factors: &[Factor], budget: &Budget) -> Vec<Factor> {
    factors.iter().flat_map(|factor| pieces(problem, factor, budget)).collect()
}

/// Splits `x^2 - 2x + 1` into `(x - 1)^2`, and no more than it must: pieces that occur alike in
/// every factor stay together. `None` if nothing needs splitting.
pub(super) fn into_square_free(
    problem: &Problem,
    factors: &[Factor],
    budget: &Budget,
) -> Result<Option<Vec<Factor>>, Stopped> {
    if exact::are_square_free_and_coprime(&factors.iter().map(Factor::poly).collect::<Vec<_>>()) {
        return Ok(None);
    }
    let (mut waiting, mut coprime): (Vec<Factor>, Vec<Factor>) =
        (factors.iter().rev().cloned().collect(), Vec::new());
    let part = |poly: Poly, whole: &Factor| {
        if poly == *whole.poly() {
            return whole.clone();
        }
        Factor {
            uses: whole.uses_of_divisor(),
            ..Factor::new(problem, poly, whole.multiplicity, Method::Modular)
        }
    };
    'next: while let Some(factor) = waiting.pop() {
        if factor.poly().is_constant() {
            continue;
        }
        let Gcd { divisor, cofactors: [rest, _] } = repeated_part(factor.poly(), budget)?;
        if !divisor.is_constant() {
            waiting.extend([divisor, rest].map(|poly| part(poly, &factor)));
            continue;
        }
        for index in 0..coprime.len() {
            let Gcd { divisor, cofactors: [earlier, own] } =
                gcd(coprime[index].poly(), factor.poly(), budget)?;
            if !divisor.is_constant() {
                let mut shared = vec![part(divisor.clone(), &coprime[index])];
                merge(&mut shared, part(divisor, &factor));
                let left = Some(part(earlier, &coprime[index])).filter(|left| !left.poly().is_constant());
                coprime.splice(index..=index, shared.into_iter().chain(left));
                waiting.push(part(own, &factor));
                continue 'next;
            }
        }
        coprime.push(factor);
    }
    Ok(Some(coprime))
}

/// The GCD of `poly` and all its partial derivatives: each repeated factor, with its multiplicity less one.
fn repeated_part(poly: &Poly, budget: &Budget) -> Result<Gcd, Stopped> {
    let mut shared = poly.clone();
    for variable in poly.variables() {
        shared = gcd(&shared, &poly.derivative(variable).primitive(), budget)?.divisor;
    }
    gcd(poly, &shared, budget)
}
