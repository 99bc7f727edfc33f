//! Polynomials of degree one or two in some variable. A greatest common divisor and the quadratic formula take a few
//! products, where lifting takes a prime for each 25 bits of a coefficient, and the square of the other degrees.

use crate::budget::{Budget, Stopped};
use crate::exact::gcd::gcd;
use crate::number::Int;
use crate::poly::Poly;

/// Up to this height and this total degree, lifting is as quick.
const LEAST_BITS: u64 = 1_000;
const LEAST_DEGREE: u64 = 200;
/// The square root takes the cube of the terms, at worst.
const MOST_TERMS: usize = 100;

/// Irreducible factors with their multiplicities, and what is left.
type Split = (Vec<(Poly, u32)>, Poly);

/// The factors of `poly` that have such a variable, and its content in it. No variable divides `poly`.
/// `None` if there is no such variable, or lifting would be no slower.
pub(super) fn factors(poly: &Poly, budget: &Budget) -> Result<Option<Split>, Stopped> {
    if poly.len() > MOST_TERMS || poly.height() < LEAST_BITS && poly.degree() < LEAST_DEGREE {
        return Ok(None);
    }
    let (layout, degrees) = (poly.layout, poly.degrees());
    let Some(main) = [1, 2].iter().find_map(|low| degrees.iter().position(|own| own == low)) else {
        return Ok(None);
    };
    let content = content_in(poly, main, budget)?;
    let primitive = without(poly, &content, budget)?;
    if degrees[main] == 1 {
        return Ok(Some((vec![(primitive, 1)], content)));
    }
    // Each keeps its power of the variable, and the content, without which it may be far longer. Both only
    // multiply the factors.
    let [c, b, a] = [0, 1, 2].map(|power| with_power(poly, main, power));
    let discriminant = b.times(&b, budget)?.minus(&a.times(&c, budget)?.scaled(&4.into()));
    let powers = match square_root(&discriminant, budget)? {
        None => vec![(primitive, 1)],
        Some(root) => {
            let multiple = a.scaled(&2.into()).plus(&b).plus(&root);
            let multiple = multiple.over(&multiple.common_monomial()).primitive().into_layout(layout);
            let factor = without(&multiple, &content_in(&multiple, main, budget)?, budget)?;
            if root.is_zero() {
                vec![(factor, 2)]
            } else {
                vec![(without(&primitive, &factor, budget)?, 1), (factor, 1)]
            }
        }
    };
    Ok(Some((powers, content)))
}

fn with_power(poly: &Poly, variable: usize, power: u32) -> Poly {
    poly.filtered(|monomial, _| poly.layout.exponent(monomial, variable) == power)
}

fn without(poly: &Poly, factor: &Poly, budget: &Budget) -> Result<Poly, Stopped> {
    Ok(if factor.is_constant() {
        poly.clone()
    } else {
        poly.divide(factor, budget)?.expect("it is a factor")
    })
}

/// Of a primitive polynomial that no variable divides, and that has degree up to two in `variable`.
fn content_in(poly: &Poly, variable: usize, budget: &Budget) -> Result<Poly, Stopped> {
    let mut rows =
        Vec::from_iter((0..3).map(|power| with_power(poly, variable, power)).filter(|own| !own.is_zero()));
    if rows.iter().any(|own| own.len() == 1) {
        return Ok(Poly::constant(poly.layout, Int::ONE));
    }
    rows.iter_mut().for_each(|own| *own = own.over(&own.common_monomial()).primitive());
    let common = rows[1..]
        .iter()
        .try_fold(rows[0].clone(), |common, own| gcd(&common, own, budget).map(|own| own.divisor))?;
    Ok(common.into_layout(poly.layout))
}

/// Term by term, from the leading one. `None` if `poly` is no square.
fn square_root(poly: &Poly, budget: &Budget) -> Result<Option<Poly>, Stopped> {
    let (layout, degrees) = (poly.layout, poly.degrees());
    let (mut root, mut rest) = (Poly::zero(layout), poly.clone());
    while let Some((monomial, value)) = rest.terms.first() {
        budget.spend(rest.len() * (100 + value.bits() as usize))?;
        let term = match root.terms.first() {
            None => {
                let half =
                    layout.pack(layout.powers(monomial).map(|(variable, power)| (variable, power / 2)));
                let size = (!value.is_negative()).then(|| value.floor_sqrt());
                size.filter(|size| half.times(&half) == *monomial && size.pow(2) == *value)
                    .map(|size| (half, size))
            }
            Some((lead, size)) => layout.quotient(monomial, lead).zip(value.div_exact(&(size << 1))),
        };
        let fits =
            |(own, _): &(_, Int)| layout.powers(own).all(|(variable, power)| power <= degrees[variable] / 2);
        let Some(term) = term.filter(fits).map(|own| Poly { layout, terms: vec![own] }) else {
            return Ok(None);
        };
        let longer = root.plus(&term);
        (rest, root) = (rest.minus(&term.times(&longer.plus(&root), budget)?).into_layout(layout), longer);
    }
    Ok(Some(root))
}
