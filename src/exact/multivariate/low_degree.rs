//! Polynomials of degree one or two in some variable. A greatest common divisor and the quadratic formula take a few
//! products, where lifting takes a prime for each 25 bits of a coefficient, and the square of the other degrees.

use super::content;
use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::Poly;

/// Up to this height and this total degree, lifting is as quick.
const LEAST_BITS: u64 = 1_000;
const LEAST_DEGREE: u64 = 200;
/// The discriminant's square root costs up to the cube of the number of terms.
const MOST_TERMS: usize = 100;

/// Irreducible factors with their multiplicities, and the content.
type Split = (Vec<(Poly, u32)>, Poly);

/// Splits `poly` in a variable of degree one or two. No variable divides `poly`.
/// `None` if there is no such variable, or lifting would be no slower.
pub(super) fn factors(poly: &Poly, budget: &Budget) -> Result<Option<Split>, Stopped> {
    if poly.len() > MOST_TERMS || poly.height() < LEAST_BITS && poly.degree() < LEAST_DEGREE {
        return Ok(None);
    }
    let (layout, degrees) = (poly.layout, poly.degrees());
    let Some(main) = [1, 2].iter().find_map(|low| degrees.iter().position(|own| own == low)) else {
        return Ok(None);
    };
    let [content, primitive] = content::by_gcd(poly, main, budget)?;
    if degrees[main] == 1 {
        return Ok(Some((vec![(primitive, 1)], content)));
    }
    // Each coefficient keeps its power of the variable, and the content, without which it may have far more terms.
    // So `2a + b + root` is a multiple of a factor, by a monomial and a content.
    let [c, b, a] =
        [0, 1, 2].map(|power| poly.filtered(|monomial, _| layout.exponent(monomial, main) == power));
    let discriminant = b.times(&b, budget)?.minus(&a.times(&c, budget)?.scaled(&4.into()));
    let powers = match square_root(&discriminant, budget)? {
        None => vec![(primitive, 1)],
        Some(root) => {
            let multiple = a.scaled(&2.into()).plus(&b).plus(&root);
            let multiple = multiple.without_monomial_factor().primitive().into_layout(layout);
            let [_, factor] = content::by_gcd(&multiple, main, budget)?;
            if root.is_zero() {
                vec![(factor, 2)]
            } else {
                let other = primitive.divide(&factor, budget)?.expect("the formula gives a factor");
                vec![(other, 1), (factor, 1)]
            }
        }
    };
    Ok(Some((powers, content)))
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
