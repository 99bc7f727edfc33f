//! Splitting factors further: until they are square-free and coprime, or until they are irreducible.

use crate::budget::Budget;
use crate::exact;
use crate::poly::Poly;
use crate::solve::factorization::{Found, Method, Use, merge};

/// Whether `x^2 - 2x + 1` or the like is among `factors`, where `(x - 1)^2` is wanted.
pub(crate) fn has_hidden_powers<'a>(factors: impl Iterator<Item = &'a Poly>) -> bool {
    !exact::are_square_free_and_coprime(&factors.collect::<Vec<_>>())
}

/// The irreducible pieces of `factor`, as far as `budget` goes.
fn pieces(factor: Found, budget: &Budget) -> Vec<Found> {
    if factor.irreducible == Some(true) {
        return vec![factor];
    }
    let pieces = exact::factor(&factor.poly, budget);
    if let [exact::Piece { multiplicity: 1, is_irreducible, .. }] = pieces[..] {
        return vec![Found {
            irreducible: if is_irreducible { Some(true) } else { factor.irreducible },
            ..factor
        }];
    }
    let uses: Vec<Use> = factor.uses.iter().map(|&each| Use { is_whole: false, ..each }).collect();
    let found = |piece: exact::Piece| Found {
        multiplicity: piece.multiplicity * factor.multiplicity,
        uses: uses.clone(),
        ..Found::of_piece(piece, Method::Modular)
    };
    pieces.into_iter().map(found).collect()
}

pub(crate) fn into_irreducible(factors: Vec<Found>, budget: &Budget) -> Vec<Found> {
    let mut found = Vec::new();
    factors.into_iter().flat_map(|factor| pieces(factor, budget)).for_each(|piece| merge(&mut found, piece));
    found
}

/// Splits no more than it must: pieces that occur alike in every factor stay together.
pub(crate) fn into_square_free(factors: Vec<Found>, budget: &Budget) -> Vec<Found> {
    let split: Vec<Vec<Found>> = factors.iter().map(|factor| pieces(factor.clone(), budget)).collect();
    let mut distinct = Vec::new();
    split.iter().flatten().for_each(|piece| merge(&mut distinct, piece.clone()));
    let mut classes: Vec<(Vec<Option<u32>>, Found)> = Vec::new();
    for piece in distinct {
        let count_in = |pieces: &Vec<Found>| {
            pieces.iter().find(|other| other.poly == piece.poly).map(|other| other.multiplicity)
        };
        let counts: Vec<_> = split.iter().map(count_in).collect();
        match classes.iter_mut().find(|class| class.0 == counts) {
            Some((_, class)) => {
                (class.poly, class.irreducible) = (class.poly.times(&piece.poly), Some(false))
            }
            None => classes.push((counts, piece)),
        }
    }
    let restored = |(_, class): (_, Found)| match factors.iter().find(|factor| factor.poly == class.poly) {
        Some(same) if same.multiplicity == class.multiplicity => {
            Found { irreducible: class.irreducible, ..same.clone() }
        }
        _ => class,
    };
    classes.into_iter().map(restored).collect()
}
