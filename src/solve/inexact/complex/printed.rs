//! Complex factors as they are printed.

use super::side::in_decimals;
use crate::error::Result;
use crate::number::{Int, Literal, WideFloat};
use crate::poly::{ComplexPoly, Poly, Polynomial, Variables};
use crate::solve::factors::Method;
use crate::solve::inexact::outcome::NearFactor;

pub(super) fn exact(
    variables: &Variables,
    poly: &ComplexPoly,
    multiplicity: u32,
    method: Method,
) -> NearFactor {
    let polynomial = Polynomial::monic_from_complex(variables, &poly.primitive());
    NearFactor { polynomial, multiplicity, method, from: Vec::new(), irreducible: None, decimals: None }
}

/// Made monic, and rounded to `digits`.
pub(super) fn numerical(
    variables: &Variables,
    poly: &Poly<WideFloat>,
    multiplicity: u32,
    digits: u32,
) -> Result<NearFactor> {
    if poly.is_constant() {
        return Ok(exact(
            variables,
            &Poly::constant(poly.layout, Int::ONE).into(),
            multiplicity,
            Method::Cofactor,
        ));
    }
    let parts = in_decimals(&poly.map(|&value| value / poly.terms[0].1), digits);
    let mut parts = parts.map(|part| part.map(|value| value.clone().without_final_zeros()));
    parts[0].terms[0].1 = Int::ONE.into();
    parts[1] = parts[1].filtered(|monomial, _| monomial != poly.lead());
    let decimals: Poly<Literal> = Poly::from_parts(parts);
    let polynomial = Polynomial::from_literals(variables.clone(), decimals.clone())?;
    Ok(NearFactor {
        polynomial,
        multiplicity,
        method: Method::Numerical,
        from: Vec::new(),
        irreducible: None,
        decimals: Some(decimals),
    })
}
