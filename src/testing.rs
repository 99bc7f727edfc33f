//! Seeded random inputs for the unit tests.

use fastrand::Rng;

use crate::budget::Budget;
use crate::number::Int;
use crate::poly::{FieldPoly, Layout, Monomial, Poly, PowerBasis};

/// Nonzero, of either sign, with at most `bits` bits.
pub(crate) fn random_int(rng: &mut Rng, bits: u64) -> Int {
    let words = bits.div_ceil(64);
    let wide = (0..words).fold(Int::ZERO, |sum, _| (&sum << 64) + &rng.u64(..).into());
    (&wide >> (words * 64 - bits)).max(Int::ONE).negated_if(rng.bool())
}

/// Every monomial up to total degree `degree`.
pub(crate) fn dense_poly(rng: &mut Rng, variables: usize, degree: u32, bits: u64) -> Poly {
    let layout = Layout::new(variables, degree.into());
    let mut monomials = vec![layout.one()];
    for variable in 0..variables {
        let extend = |monomial: Monomial| {
            let room = degree - layout.degree(&monomial) as u32;
            (0..=room).map(move |exponent| monomial.times(&layout.pack([(variable, exponent)])))
        };
        monomials = monomials.into_iter().flat_map(extend).collect();
    }
    Poly::collect(layout, monomials.into_iter().map(|monomial| (monomial, random_int(rng, bits))).collect())
}

/// Not constant, with up to `terms` terms and exponents up to `degree`.
pub(crate) fn sparse_poly(rng: &mut Rng, variables: usize, degree: u32, terms: usize, bits: u64) -> Poly {
    let layout = Layout::new(variables, variables as u64 * u64::from(degree));
    loop {
        let term = |_| (layout.pack((0..variables).map(|v| (v, rng.u32(..=degree)))), random_int(rng, bits));
        let poly = Poly::collect(layout, (0..terms).map(term).collect());
        if !poly.is_constant() {
            return poly;
        }
    }
}

pub(crate) fn times(a: &Poly, b: &Poly) -> Poly {
    product([(a, 1), (b, 1)])
}

/// The product of at least one `(factor, multiplicity)` pair.
pub(crate) fn product<'a>(factors: impl IntoIterator<Item = (&'a Poly, u32)>) -> Poly {
    let factors: Vec<_> = factors.into_iter().collect();
    Poly::product(factors[0].0.layout, factors, &Budget::unlimited()).unwrap().into_owned()
}

/// Those of Q(i), of a real quadratic field, and of two fields that are not normal.
pub(crate) fn bases() -> [PowerBasis; 4] {
    let basis = |minimal: &[i32]| PowerBasis::Shared(minimal.iter().map(|&value| Int::from(value)).collect());
    [PowerBasis::GAUSSIAN, basis(&[-1, -1, 1]), basis(&[-2, 0, 0, 1]), basis(&[-1, -1, 0, 0, 0, 1])]
}

/// Sparse, and with a constant term.
pub(crate) fn field_poly(rng: &mut Rng, basis: &PowerBasis, variables: usize, bits: u64) -> FieldPoly {
    let parts = (0..basis.degree()).map(|_| sparse_poly(rng, variables, 2, 3, bits));
    let poly = FieldPoly::new(basis, parts.collect());
    poly.plus(&Poly::constant(poly.layout(), Int::ONE.shifted(bits as i64 + 2)).into())
}
