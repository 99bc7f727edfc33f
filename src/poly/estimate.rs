//! The size of a product, bounded before it is expanded.

use super::{Layout, Poly};
use crate::error::{Error, Result};
use crate::limits;
use crate::number::{Int, Scaled};

/// Upper bounds on a product that is being planned.
pub(crate) struct Estimate {
    terms: f64,
    /// The lowest and highest total degree.
    degree: [f64; 2],
    degrees: Vec<f64>,
    /// Of the largest coefficient.
    bits: f64,
    work: f64,
}

/// `C(n + k, k)`: the monomials of degree at most `n` in `k` variables, or the other way round.
pub(crate) fn monomial_count(n: f64, k: f64) -> f64 {
    let (small, large) = (n.min(k).min(2000.0), n.max(k));
    (1..=small as u32).fold(1.0, |count, i| count * (large + f64::from(i)) / f64::from(i))
}

impl Estimate {
    /// For the product of `(factor, multiplicity)` pairs in `variables` variables.
    pub(crate) fn of_product<'a>(
        variables: usize,
        factors: impl IntoIterator<Item = (&'a Poly, u32)>,
    ) -> Self {
        let mut estimate =
            Self { terms: 1.0, degree: [0.0; 2], degrees: vec![0.0; variables], bits: 0.0, work: 0.0 };
        for (factor, multiplicity) in factors.into_iter().filter(|(factor, _)| !factor.is_zero()) {
            let power = Self::of_power(factor, multiplicity.into());
            estimate.work += power.work + estimate.terms * power.terms * pair_work(estimate.bits, power.bits);
            estimate.terms *= power.terms;
            estimate.bits += power.bits;
            let totals = estimate.degrees.iter_mut().chain(&mut estimate.degree);
            totals.zip(power.degrees.iter().chain(&power.degree)).for_each(|(total, more)| *total += more);
            estimate.tighten();
        }
        estimate
    }

    fn of_power(base: &Poly, exponent: f64) -> Self {
        let norm: Scaled = base.coefficients().map(|c: &Int| Scaled::from(c).abs()).sum();
        let lowest = base.layout.degree(&base.terms[base.len() - 1].0);
        let mut power = Self {
            terms: monomial_count(exponent, base.len() as f64 - 1.0),
            degree: [lowest, base.degree()].map(|degree| degree as f64 * exponent),
            degrees: base.degrees().into_iter().map(|degree| f64::from(degree) * exponent).collect(),
            bits: norm.log2() * exponent,
            work: 0.0,
        };
        power.tighten();
        // On average the partial powers have half the terms and half the bits.
        let passes = if base.len() <= 2 { 1.0 } else { (exponent - 1.0) / 4.0 };
        power.work = passes * power.terms * base.len() as f64 * pair_work(power.bits, norm.log2());
        power
    }

    /// There are no more terms than monomials within the degrees.
    fn tighten(&mut self) {
        let variables = self.degrees.iter().filter(|degree| **degree > 0.0).count() as f64;
        let in_box: f64 = self.degrees.iter().map(|degree| degree + 1.0).product();
        let [lowest, highest] = self.degree;
        let in_layers = (highest - lowest + 1.0) * monomial_count(highest, (variables - 1.0).max(0.0));
        self.terms = self.terms.min(in_box).min(monomial_count(highest, variables)).min(in_layers);
    }

    /// The memory that the product may need.
    pub(crate) fn bytes(&self) -> f64 {
        let words = Layout::new(self.degrees.len(), self.degree[1] as u64).words();
        self.terms * (32.0 + 8.0 * words as f64 + self.bits / 8.0)
    }

    /// Word multiplications.
    pub(crate) fn work(&self) -> f64 {
        self.work
    }

    /// Refuses a product that is past a limit.
    pub(crate) fn check(&self) -> Result<()> {
        if self.degrees.iter().any(|&degree| degree > limits::EXPONENT as f64) {
            return Err(Self::exponent_error());
        }
        Self::check_terms(self.terms)?;
        if self.bits * std::f64::consts::LOG10_2 > limits::DIGITS as f64 {
            return Err(Self::digits_error());
        }
        Self::check_bits(self.bytes() * 8.0)?;
        if self.work > limits::EXPANSION_WORK {
            return Err(Error::limit(
                "this expansion",
                format_args!("{:e} multiplications", limits::EXPANSION_WORK),
            ));
        }
        Ok(())
    }

    pub(crate) fn check_terms(terms: f64) -> Result<()> {
        if terms > limits::TERMS as f64 {
            Err(Error::limit("this expansion", "10,000,000 terms"))
        } else {
            Ok(())
        }
    }

    pub(crate) fn check_bits(bits: f64) -> Result<()> {
        if bits / 8.0 > limits::EXPANSION_BYTES {
            Err(Error::limit("this expansion", "1 GiB"))
        } else {
            Ok(())
        }
    }

    pub(crate) fn exponent_error() -> Error {
        Error::limit("this exponent", format_args!("{} (2^32 - 1)", limits::EXPONENT))
    }

    pub(crate) fn digits_error() -> Error {
        Error::limit("this number", "1,000,000 digits")
    }
}

/// Word multiplications for one pair of coefficients.
fn pair_work(a_bits: f64, b_bits: f64) -> f64 {
    (1.0 + a_bits / 32.0) * (1.0 + b_bits / 32.0)
}
