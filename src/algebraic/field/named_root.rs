//! The root that the user means by `Q[a]/(a^3 - 2)`, or by a minimal polynomial and a few digits.

use super::tower::check_degree;
use crate::budget::Budget;
use crate::error::{Error, Result, abridged};
use crate::exact;
use crate::number::{Ball, IsolatedRoot};
use crate::numeric::discs;
use crate::poly::{Polynomial, balls};

/// The root of `minimal`, a rational polynomial in the one variable that names the root, that is `near` a point.
/// By default it is the largest real root, or else the last above the real axis.
pub(crate) fn named_root(minimal: &Polynomial, near: Option<&Ball>, budget: &Budget) -> Result<IsolatedRoot> {
    let (poly, text) = (&minimal.primitive, abridged(&minimal.to_string(), 60));
    if !minimal.numbers().is_empty() || minimal.variables().len() != 1 || poly.degree() < 2 {
        let message = format!("`{text}` defines no number field");
        return Err(Error::input(message)
            .help("it must have rational coefficients, one variable, and a degree of 2 or more"));
    }
    check_degree(poly.degree() as usize)?;
    let dense = poly.dense();
    let found = exact::factor(poly, budget);
    budget.poll()?;
    if let Some((factor, _)) = found.powers.iter().find(|(factor, _)| factor.degree() < poly.degree()) {
        let factor = Polynomial::of_integers(minimal.variables.clone(), factor.clone()).to_string();
        let error = Error::input(format!("`{text}` is reducible, so it defines no field"));
        return Err(error.help(format!("use one of its factors, such as `{}`", abridged(&factor, 60))));
    }
    let discs = discs::isolate(&balls::exact(&dense), discs::PLAIN_BITS, budget)?;
    let upper = || discs.iter().rposition(|disc| !disc.to_float().imaginary().is_negative());
    let last = || discs.iter().rposition(Ball::has_real_center).or_else(upper).expect("there is a root");
    let index = near.map_or_else(last, |near| discs::nearest(&discs, near));
    if near.is_some_and(|near| is_ambiguous(near, &discs[index], &discs)) {
        let error = Error::input(format!("this value is not plainly one of the roots of `{text}`"));
        return Err(error.help("give more digits"));
    }
    Ok(IsolatedRoot {
        name: Some(minimal.variables()[0].clone()),
        minimal: dense,
        discs: discs.into(),
        index,
    })
}

/// Whether another of `roots` may be less than four times as far from `point` as the `nearest` is.
fn is_ambiguous(point: &Ball, nearest: &Ball, roots: &[Ball]) -> bool {
    let reach = (point - nearest).greatest().shifted(2);
    roots.iter().any(|other| !other.overlaps(nearest) && reach.exceeds((point - other).least()))
}
