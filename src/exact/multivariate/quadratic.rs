//! The quadratic formula. It takes a few products, where lifting takes a prime for each 25 bits of a coefficient.

use crate::budget::{Budget, Stopped};
use crate::number::Int;
use crate::poly::Poly;

/// Up to this height, lifting is as quick.
const LEAST_BITS: u64 = 1_000;
/// The square root takes the cube of the terms, at worst.
const MOST_TERMS: usize = 100;

/// The irreducible factors of `poly`, which no variable divides, if it has long coefficients and is `a*x^2 + b*x + c`
/// with one term for `a`. Then every factor has `x`, and its content is a term too.
pub(super) fn factors(poly: &Poly, budget: &Budget) -> Result<Option<Vec<(Poly, u32)>>, Stopped> {
    if poly.len() > MOST_TERMS || poly.height() < LEAST_BITS {
        return Ok(None);
    }
    let layout = poly.layout;
    let with_power =
        |variable, power| poly.filtered(|monomial, _| layout.exponent(monomial, variable) == power);
    let is_suited = |&(variable, degree): &(usize, u32)| degree == 2 && with_power(variable, 2).len() == 1;
    let Some((main, _)) = poly.degrees().into_iter().enumerate().find(is_suited) else { return Ok(None) };
    // Each keeps its power of x, which only gives the factors one more.
    let [c, b, a] = [0, 1, 2].map(|power| with_power(main, power));
    let discriminant = b.times(&b, budget)?.minus(&a.times(&c, budget)?.scaled(&4.into()));
    let factor = |root: &Poly| {
        let sum = a.scaled(&2.into()).plus(&b).plus(root);
        sum.over(&sum.common_monomial()).primitive().into_layout(layout)
    };
    Ok(Some(match square_root(&discriminant, budget)? {
        None => vec![(poly.clone(), 1)],
        Some(root) if root.is_zero() => vec![(factor(&root), 2)],
        Some(root) => vec![(factor(&root), 1), (factor(&root.scaled(&(-1).into())), 1)],
    }))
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
