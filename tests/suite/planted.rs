//! Seeded polynomials with known factors, and naive arithmetic to check answers with.

use std::collections::BTreeMap;

use exactify::{BigInt, BigRational, Complex64, Polynomial, Problem, RecoverOptions, Recovery, recover};
use fastrand::Rng;
use num_traits::{ToPrimitive, Zero};

pub(crate) const NAMES: [&str; 5] = ["x", "y", "z", "z2", "z3"];

/// Exponents and coefficients.
pub(crate) type Terms = BTreeMap<Vec<u32>, BigRational>;

pub(crate) fn integer(rng: &mut Rng, digits: usize) -> BigRational {
    let text: String = (0..digits).map(|_| rng.char('1'..='9')).collect();
    BigRational::from_integer(text.parse::<BigInt>().unwrap() * if rng.bool() { 1 } else { -1 })
}

/// Every monomial up to total degree `degree`.
pub(crate) fn dense(rng: &mut Rng, variables: usize, degree: u32, digits: usize) -> Terms {
    let mut monomials = vec![Vec::new()];
    for _ in 0..variables {
        let extend = |start: Vec<u32>| {
            (0..=degree - start.iter().sum::<u32>()).map(move |power| [&start[..], &[power]].concat())
        };
        monomials = monomials.into_iter().flat_map(extend).collect();
    }
    monomials.into_iter().map(|exponents| (exponents, integer(rng, digits))).collect()
}

/// A constant term, and `count` more.
pub(crate) fn sparse(rng: &mut Rng, variables: usize, count: usize, digits: usize) -> Terms {
    let mut terms = Terms::from([(vec![0; variables], integer(rng, digits))]);
    while terms.len() <= count {
        terms.insert((0..variables).map(|_| rng.u32(0..4)).collect(), integer(rng, digits));
    }
    terms
}

pub(crate) fn product<'a>(factors: impl IntoIterator<Item = &'a Terms>) -> Terms {
    let times = |a: Terms, b: Terms| {
        let mut sums = Terms::new();
        for ((x, c), (y, d)) in a.iter().flat_map(|s| b.iter().map(move |t| (s, t))) {
            *sums.entry(x.iter().zip(y).map(|(x, y)| x + y).collect()).or_default() += c * d;
        }
        sums.retain(|_, sum| !sum.is_zero());
        sums
    };
    factors.into_iter().cloned().reduce(times).unwrap_or_default()
}

pub(crate) fn polynomial(terms: &Terms) -> Polynomial {
    let variables = terms.keys().next().map_or(0, Vec::len);
    Polynomial::from_terms(&NAMES[..variables], terms.clone()).unwrap()
}

pub(crate) fn monic(terms: &Terms) -> Terms {
    let lead = polynomial(terms).terms().next().unwrap().1;
    terms.iter().map(|(exponents, value)| (exponents.clone(), value / &lead)).collect()
}

/// The monic form as text, to `digits` significant digits, after multiplying by `scale`.
pub(crate) fn decimals(terms: &Terms, digits: usize, scale: Complex64) -> String {
    let term = |(exponents, value): (Vec<u32>, BigRational)| {
        let Complex64 { re, im } = scale * value.to_f64().unwrap();
        let powers: String =
            exponents.iter().zip(NAMES).map(|(power, name)| format!("*{name}^{power}")).collect();
        let places = digits - 1;
        if im == 0.0 {
            format!("{re:.places$e}{powers}")
        } else {
            format!("({re:.places$e} + {im:.places$e}*I){powers}")
        }
    };
    monic(terms).into_iter().map(term).collect::<Vec<_>>().join(" + ")
}

pub(crate) fn rounded(terms: &Terms, digits: usize) -> String {
    decimals(terms, digits, Complex64::ONE)
}

pub(crate) fn problem(exact: &Terms, approximations: &[String]) -> Problem {
    let text = format!("{}; {}", polynomial(exact), approximations.join("; "));
    Problem::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

pub(crate) fn recovered(text: &str) -> Recovery {
    recover(&Problem::parse(text).unwrap_or_else(|error| panic!("{error}")), &RecoverOptions::default())
        .unwrap()
}

pub(crate) fn answer(result: &Recovery) -> String {
    result.factorization().map_or_else(|| "failed".into(), ToString::to_string)
}

/// Each factor as text with its multiplicity, sorted.
pub(crate) fn listed(result: &Recovery) -> Vec<(String, u32)> {
    let factors = result.factorization().into_iter().flat_map(|verified| verified.factors());
    let mut list: Vec<_> =
        factors.map(|factor| (factor.polynomial.to_string(), factor.multiplicity)).collect();
    list.sort();
    list
}

/// Whether the result multiplies to the polynomial, by arithmetic that shares nothing with the library's.
pub(crate) fn multiplies_back(result: &Recovery, problem: &Problem) -> bool {
    let verified = result.factorization().expect("there is a factorization");
    let constant = Terms::from([(vec![0; problem.polynomial().variables().len()], verified.constant())]);
    let copies = verified
        .factors()
        .iter()
        .flat_map(|factor| vec![factor.polynomial.terms().collect(); factor.multiplicity as usize]);
    product(&copies.chain([constant]).collect::<Vec<Terms>>()) == problem.polynomial().terms().collect()
}
