//! Splitting factors further: until they are square-free and coprime, or until they are irreducible.

use crate::budget::{Budget, Stopped};
use crate::exact;
use crate::poly::Polynomial;
use crate::problem::Problem;
use crate::solve::factors::{Factor, Use, merge};

/// The irreducible pieces of `factor`, as far as `budget` goes.
fn pieces(problem: &Problem, factor: &Factor, budget: &Budget) -> Vec<Factor> {
    if factor.irreducible == Some(true) {
        return vec![factor.clone()];
    }
    let pieces = Factor::from_search(problem, exact::factor(factor.poly(), budget));
    if let [Factor { multiplicity: 1, irreducible, .. }] = pieces[..] {
        return vec![Factor { irreducible: irreducible.or(factor.irreducible), ..factor.clone() }];
    }
    let uses: Vec<Use> = factor.uses.iter().map(|&each| Use { is_whole: false, ..each }).collect();
    let of_factor = |piece: Factor| Factor {
        multiplicity: piece.multiplicity * factor.multiplicity,
        uses: uses.clone(),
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
    let split: Vec<Vec<Factor>> = factors.iter().map(|factor| pieces(problem, factor, budget)).collect();
    let mut distinct = Vec::new();
    split.iter().flatten().for_each(|piece| merge(&mut distinct, piece.clone()));
    // A class is the pieces that have the same multiplicity in each factor.
    let mut classes: Vec<(Vec<Option<u32>>, Factor)> = Vec::new();
    for piece in distinct {
        let count_in = |pieces: &Vec<Factor>| {
            pieces.iter().find(|other| other.poly() == piece.poly()).map(|other| other.multiplicity)
        };
        let counts: Vec<_> = split.iter().map(count_in).collect();
        match classes.iter_mut().find(|class| class.0 == counts) {
            Some((_, class)) => {
                let product = class.poly().times(piece.poly(), budget)?;
                class.polynomial = Polynomial::monic_from(&problem.polynomial.variables, product);
                class.irreducible = Some(false);
            }
            None => classes.push((counts, piece)),
        }
    }
    let restored = |(_, class): (_, Factor)| match factors.iter().find(|factor| factor.poly() == class.poly())
    {
        Some(same) if same.multiplicity == class.multiplicity => {
            Factor { irreducible: class.irreducible, ..same.clone() }
        }
        _ => class,
    };
    Ok(Some(classes.into_iter().map(restored).collect()))
}
