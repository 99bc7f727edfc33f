//! What the tests share: seeded polynomials with known factors, each operation on a text, and naive arithmetic
//! to check answers with. A helper panics on text that it cannot read, so that no error passes for an answer.

use std::collections::BTreeMap;

use exactify::{
    Answer, BigInt, BigRational, Cancellation, Check, CheckOptions, Complex64, Error, Fault, InexactOptions,
    NearFactorization, Note, NoteKind, Polynomial, Problem, Quotient, RecoverOptions, Recovery, Setting,
    cancel, check, factor_inexact, recover,
};
use fastrand::Rng;
use num_traits::{ToPrimitive, Zero};

const NAMES: [&str; 5] = ["x", "y", "z", "z2", "z3"];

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
    factors.into_iter().cloned().reduce(times).expect("there is a factor")
}

pub(crate) fn polynomial(terms: &Terms) -> Polynomial {
    let variables = terms.keys().next().expect("there is a term").len();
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
        let (powers, places) = (monomial(&exponents), digits - 1);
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

/// The terms, each moved by `blur` and written to `digits` significant digits.
pub(crate) fn blurred(terms: &Terms, digits: usize, mut blur: impl FnMut(f64) -> f64) -> String {
    let term = |(exponents, value): (&Vec<u32>, &BigRational)| {
        format!("{:+.*e}{}", digits - 1, blur(value.to_f64().unwrap()), monomial(exponents))
    };
    terms.iter().map(term).collect()
}

fn monomial(exponents: &[u32]) -> String {
    NAMES.iter().zip(exponents).map(|(name, power)| format!("*{name}^{power}")).collect()
}

pub(crate) fn parsed(text: &str) -> Problem {
    Problem::parse(text).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

pub(crate) fn problem(exact: &Terms, approximations: &[String]) -> Problem {
    parsed(&format!("{}; {}", polynomial(exact), approximations.join("; ")))
}

pub(crate) fn recovered(text: &str) -> Recovery {
    recover(&parsed(text), &RecoverOptions::default()).unwrap()
}

pub(crate) fn checked(text: &str) -> Check {
    check(&parsed(text), &CheckOptions::default()).unwrap()
}

pub(crate) fn near(text: &str, options: &InexactOptions) -> NearFactorization {
    factor_inexact(&parsed(text), options).unwrap()
}

pub(crate) fn cancelled(text: &str, options: &InexactOptions) -> Cancellation {
    let result = Quotient::parse(text).and_then(|quotient| cancel(&quotient, options));
    result.unwrap_or_else(|error| panic!("{text}\n{error}"))
}

pub(crate) fn lowest_terms(text: &str) -> Result<String, Error> {
    Ok(cancel(&Quotient::parse(text)?, &InexactOptions::default())?.to_string())
}

pub(crate) fn within(tolerance: Option<f64>) -> InexactOptions {
    let mut options = InexactOptions::default();
    options.tolerance = tolerance;
    options
}

pub(crate) fn faults(result: &Check) -> Vec<Fault> {
    result.problems.iter().map(|problem| problem.kind).collect()
}

/// The text of the first note of this kind that advises this setting.
pub(crate) fn noted<'a>(
    mut notes: impl Iterator<Item = Note<'a>>,
    kind: NoteKind,
    setting: Option<Setting>,
) -> Option<&'a str> {
    notes.find(|note| note.kind == kind && note.setting == setting).map(|note| note.text)
}

pub(crate) fn answer(result: &Recovery) -> String {
    result.factorization().map_or_else(|| "failed".into(), ToString::to_string)
}

/// Each factor as text with its multiplicity, sorted.
pub(crate) fn listed(result: &Recovery) -> Vec<(String, u32)> {
    let verified = result.factorization().unwrap_or_else(|| panic!("{:?}", result.failure()));
    sorted(verified.factors().iter().map(|factor| (factor.polynomial.to_string(), factor.multiplicity)))
}

/// Each exact factor as text with its multiplicity, sorted.
pub(crate) fn exact_factors(result: &NearFactorization) -> Vec<(String, u32)> {
    let exact = result.factors().iter().filter(|factor| factor.is_exact());
    sorted(exact.map(|factor| (factor.polynomial.to_string(), factor.multiplicity)))
}

/// The degree and the multiplicity of each factor, sorted.
pub(crate) fn structure(result: &NearFactorization) -> Vec<(u64, u32)> {
    sorted(result.factors().iter().map(|factor| (factor.polynomial.degree(), factor.multiplicity)))
}

/// The degree of the product.
pub(crate) fn degree(result: &NearFactorization) -> u64 {
    structure(result).iter().map(|&(degree, power)| degree * u64::from(power)).sum()
}

pub(crate) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut list = Vec::from_iter(items);
    list.sort();
    list
}

/// Whether the result multiplies to the polynomial, by arithmetic that shares nothing with the library's.
pub(crate) fn multiplies_back(result: &Recovery, problem: &Problem) -> bool {
    let verified = result.factorization().expect("there is a factorization");
    let constant = Terms::from([(
        vec![0; problem.polynomial().variables().len()],
        verified.to_product().constant.to_rational().unwrap(),
    )]);
    let copies = verified
        .factors()
        .iter()
        .flat_map(|factor| vec![factor.polynomial.terms().collect(); factor.multiplicity as usize]);
    product(&copies.chain([constant]).collect::<Vec<Terms>>()) == problem.polynomial().terms().collect()
}

pub(crate) trait Texts: Answer {
    fn note_texts(&self) -> Vec<String> {
        self.notes_with_kinds().map(|note| note.text.into()).collect()
    }
}

impl<A: Answer> Texts for A {}
