//! The factors that are fitted, and their products.

use super::float_poly::FloatPoly;
use crate::budget::{Budget, Stopped};
use crate::number::Precise;
use crate::poly::{Layout, Poly};

/// A factor of the target, in its scaled variables.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub(crate) poly: FloatPoly,
    pub(crate) multiplicity: u32,
    /// Which side of the target the piece divides: the polynomial (0), its partner (1), or both (`None`).
    pub(crate) side: Option<usize>,
    /// The coefficient that is held at 1, or `None` if all are held fixed.
    pivot: Option<usize>,
}

impl Piece {
    pub(crate) fn new(poly: FloatPoly, multiplicity: u32) -> Self {
        let pivot = poly.largest();
        Self { poly: poly.relative_to(pivot), multiplicity, side: None, pivot: Some(pivot) }
    }

    /// A free piece with this multiplicity and side, and another polynomial.
    pub(crate) fn replaced_by(&self, poly: FloatPoly) -> Self {
        Self { side: self.side, ..Self::new(poly, self.multiplicity) }
    }

    pub(crate) fn on_side(self, side: Option<usize>) -> Self {
        Self { side, ..self }
    }

    /// A fixed piece with this multiplicity and side, and another polynomial.
    pub(crate) fn fixed_at(&self, poly: FloatPoly) -> Self {
        Self { poly, pivot: None, ..*self }
    }

    /// Whether both have one multiplicity and side, so that their product could take their place.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.multiplicity, self.side) == (other.multiplicity, other.side)
    }

    pub(crate) fn is_fixed(&self) -> bool {
        self.pivot.is_none()
    }

    /// The degree times the multiplicity.
    pub(crate) fn full_degree(&self) -> u64 {
        self.poly.degree() * u64::from(self.multiplicity)
    }

    pub(super) fn lengthen(&mut self) {
        self.poly = self.poly.map(Precise::lengthened);
    }

    pub(super) fn once(&self) -> Self {
        Self { multiplicity: 1, ..self.clone() }
    }

    pub(super) fn free_terms(&self) -> impl Iterator<Item = usize> + use<> {
        let pivot = self.pivot;
        (0..pivot.map_or(0, |_| self.poly.len())).filter(move |index| Some(*index) != pivot)
    }
}

/// The product of the pieces on `side`, or of all pieces, and the cofactor of each: the product with one copy
/// of that piece left out. A piece that is fixed or on the other side gets zero.
pub(super) fn products(
    pieces: &[Piece],
    side: Option<usize>,
    layout: Layout,
    budget: &Budget,
) -> Result<(FloatPoly, Vec<FloatPoly>), Stopped> {
    let counts = |piece: &Piece| side.zip(piece.side).is_none_or(|(wanted, own)| wanted == own);
    let mut repeated = FloatPoly::one(layout);
    for piece in pieces.iter().filter(|piece| counts(piece)) {
        for _ in u32::from(!piece.is_fixed())..piece.multiplicity {
            repeated = repeated.times(&piece.poly, budget)?;
        }
    }
    let mut cofactors = vec![Poly::zero(repeated.layout); pieces.len()];
    let free: Vec<usize> =
        (0..pieces.len()).filter(|&index| counts(&pieces[index]) && !pieces[index].is_fixed()).collect();
    leave_one_out(repeated.clone(), pieces, &free, &mut cofactors, budget)?;
    let product = match free.first() {
        Some(&index) => cofactors[index].times(&pieces[index].poly, budget)?,
        None => repeated,
    };
    Ok((product, cofactors))
}

/// Sets the cofactors of `members` by halves, so that `n` pieces take `n*log(n)` products.
/// `outside` is the product of all other pieces.
fn leave_one_out(
    outside: FloatPoly,
    pieces: &[Piece],
    members: &[usize],
    cofactors: &mut [FloatPoly],
    budget: &Budget,
) -> Result<(), Stopped> {
    match members {
        [] => {}
        [only] => cofactors[*only] = outside,
        _ => {
            let (left, right) = members.split_at(members.len() / 2);
            for (kept, others) in [(left, right), (right, left)] {
                let wider = others
                    .iter()
                    .try_fold(outside.clone(), |all, &index| all.times(&pieces[index].poly, budget))?;
                leave_one_out(wider, pieces, kept, cofactors, budget)?;
            }
        }
    }
    Ok(())
}
