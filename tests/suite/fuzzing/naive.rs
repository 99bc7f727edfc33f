//! Polynomials over Q(i) by the schoolbook, which share no arithmetic with the library's.

use std::collections::BTreeMap;

use exactify::{BigRational, Complex64, Generator, Polynomial};
use num_complex::Complex;
use num_traits::{One, ToPrimitive, Zero};

pub(super) type Gaussian = Complex<BigRational>;

pub(super) const VARIABLES: [&str; 3] = ["x", "y", "z"];

/// The coefficient of each power of x, y and z. None is zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Schoolbook(pub(super) BTreeMap<[u32; 3], Gaussian>);

impl Schoolbook {
    pub(super) fn constant(value: Gaussian) -> Self {
        Self::sum([([0; 3], value)])
    }

    pub(super) fn sum(terms: impl IntoIterator<Item = ([u32; 3], Gaussian)>) -> Self {
        let mut sum = BTreeMap::<_, Gaussian>::new();
        for (monomial, value) in terms {
            *sum.entry(monomial).or_default() += value;
        }
        sum.retain(|_, value| !value.is_zero());
        Self(sum)
    }

    /// `None` if a coefficient is outside Q(i). Panics on a variable that no problem has.
    pub(super) fn of(polynomial: &Polynomial) -> Option<Self> {
        let mut terms = Vec::new();
        for (exponents, value) in polynomial.terms() {
            let (mut monomial, mut value) = ([0; 3], Gaussian::from(value));
            for (name, exponent) in polynomial.variables().iter().zip(exponents) {
                match VARIABLES.iter().position(|variable| variable == name) {
                    Some(index) => monomial[index] = exponent,
                    None if name == "I" => value *= Gaussian::i().powu(exponent),
                    None if exponent == 0 => {}
                    None if polynomial.numbers().contains(name) => return None,
                    None => panic!("{polynomial} has the variable {name}"),
                }
            }
            terms.push((monomial, value));
        }
        Some(Self::sum(terms))
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right)));
        Self::sum(pairs.map(|((m, a), (n, b))| ([0, 1, 2].map(|index| m[index] + n[index]), a * b)))
    }

    pub(super) fn times_power(self, base: &Self, exponent: u32) -> Self {
        (0..exponent).fold(self, |product, _| product.times(base))
    }

    pub(super) fn one() -> Self {
        Self::constant(Gaussian::one())
    }

    pub(super) fn degree(&self) -> u32 {
        self.0.keys().map(|monomial| monomial.iter().sum()).max().unwrap_or(0)
    }

    /// The distance to `other` in the 2-norm, as a fraction of this polynomial's norm.
    pub(super) fn distance(&self, other: &Self) -> f64 {
        let square = |polynomial: &Self| polynomial.0.values().map(Gaussian::norm_sqr).sum::<BigRational>();
        let negated = other.0.iter().map(|(monomial, value)| (*monomial, -value));
        let difference = Self::sum(self.0.clone().into_iter().chain(negated));
        (square(&difference) / square(self)).to_f64().unwrap().sqrt()
    }

    /// The sum of the terms, each coefficient's two parts written by `write`.
    pub(super) fn text(&self, write: impl Fn(&BigRational) -> String) -> String {
        let term = |([x, y, z], value): (&[u32; 3], &Gaussian)| {
            let powers = VARIABLES.iter().zip([x, y, z]).filter(|(_, exponent)| **exponent > 0);
            let monomial: String = powers.map(|(name, exponent)| format!("*{name}^{exponent}")).collect();
            match value.im.is_zero() {
                true => format!("({}){monomial}", write(&value.re)),
                false => format!("(({}) + ({})*I){monomial}", write(&value.re), write(&value.im)),
            }
        };
        self.0.iter().map(term).collect::<Vec<_>>().join(" + ")
    }
}

/// The value of a name such as `pi`, `log(4/3)` or `30^(3/4)`. Panics on a form that is not listed here.
fn named_number(name: &str) -> Complex64 {
    match (name, name.strip_suffix(')').and_then(|call| call.split_once('('))) {
        ("I", _) => Complex64::i(),
        ("pi", _) => std::f64::consts::PI.into(),
        ("E", _) => std::f64::consts::E.into(),
        (_, Some(("sqrt", argument))) => named_number(argument).sqrt(),
        (_, Some(("exp", argument))) => named_number(argument).exp(),
        (_, Some(("log", argument))) => named_number(argument).ln(),
        (_, Some((base, exponent))) if base.ends_with('^') => {
            named_number(base.trim_end_matches('^')).powc(named_number(exponent))
        }
        _ => {
            let fraction: BigRational =
                name.parse().unwrap_or_else(|_| panic!("no value is known for {name}"));
            fraction.to_f64().unwrap().into()
        }
    }
}

/// The value in doubles at a fixed point, and the sum of the terms' sizes, which scales its rounding error.
pub fn evaluate(polynomial: &Polynomial, generators: &[Generator]) -> (Complex64, f64) {
    let value_of = |name: &String| -> Complex64 {
        if let Some(generator) = generators.iter().find(|generator| generator.name == *name) {
            return generator.value.replace("*I", "i").parse().unwrap();
        }
        match VARIABLES.iter().position(|variable| variable == name) {
            Some(place) => [0.7, -1.1, 1.3][place].into(),
            None => named_number(name),
        }
    };
    let point: Vec<Complex64> = polynomial.variables().iter().map(value_of).collect();
    let terms = polynomial.terms().map(|(exponents, value)| {
        let powers = point.iter().zip(exponents).map(|(value, exponent)| value.powu(exponent));
        powers.product::<Complex64>() * value.to_f64().unwrap()
    });
    terms.fold((Complex64::zero(), 0.0), |(sum, size), term| (sum + term, size + term.norm()))
}
