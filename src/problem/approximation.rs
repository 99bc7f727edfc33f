//! One approximate factor or root.

use crate::error::{Error, Result};
use crate::number::{Int, Literal, Precision};
use crate::poly::{ComplexPoly, Layout, Monomial, Poly};

/// An approximate factor, held exactly as it was written. A root `z` is the factor `x - z`.
#[derive(Clone, Debug)]
pub(crate) struct Approximation {
    /// Its place among the inputs, counted from 1.
    pub(crate) number: usize,
    pub(crate) label: Option<String>,
    pub(crate) numerator: ComplexPoly,
    pub(crate) denominator: Int,
    pub(crate) multiplicity: u32,
    /// Each coefficient that was written as a decimal, zeros included.
    pub(crate) precisions: Poly<Precision>,
}

impl Approximation {
    /// From the real and the imaginary part, which share a layout.
    pub(crate) fn new(
        [real, imaginary]: [Poly<Literal>; 2],
        number: usize,
        multiplicity: u32,
    ) -> Result<Self> {
        if multiplicity == 0 {
            return Err(Error::input("a multiplicity must be at least 1"));
        }
        let precisions_of = |part: &Poly<Literal>| {
            let mut terms = Vec::with_capacity(part.len());
            let precision = |(m, literal): &(Monomial, Literal)| Some((m.clone(), literal.precision()?));
            terms.extend(part.terms.iter().filter_map(precision));
            Poly { layout: part.layout, terms }
        };
        let mut precisions = precisions_of(&real);
        let (real, mut denominator) = real.clear_denominators()?;
        let mut numerator = ComplexPoly::from(real);
        if !imaginary.is_zero() {
            precisions = precisions.plus(&precisions_of(&imaginary));
            let (imaginary, other) = imaginary.clear_denominators()?;
            let common = denominator.lcm(&other);
            numerator.real = numerator.real.scaled(&(&common / &denominator));
            numerator.imaginary = imaginary.scaled(&(&common / &other));
            denominator = common;
        }
        if numerator.is_zero() {
            return Err(Error::input("this approximation is zero, which is a factor of nothing"));
        }
        Ok(Self { number, label: None, numerator, denominator, multiplicity, precisions })
    }

    /// The factor `variable - root`, from the real and the imaginary part of the root.
    pub(crate) fn of_root(
        variables: usize,
        variable: usize,
        root: &[Literal; 2],
        number: usize,
        multiplicity: u32,
    ) -> Result<Self> {
        let layout = Layout::new(variables, 1);
        let [real, imaginary] = root.clone().map(|part| part.negated_if(true));
        let real = Poly::univariate(layout, variable, &[real, Int::ONE.into()]);
        Self::new([real, Poly::constant(layout, imaginary)], number, multiplicity)
    }

    pub(crate) fn degree_with_multiplicity(&self) -> u128 {
        u128::from(self.numerator.degree()) * u128::from(self.multiplicity)
    }

    /// The most significant digits that any coefficient was written with.
    pub(crate) fn digits(&self) -> Option<u32> {
        self.precisions.coefficients().map(|precision| precision.digits).max()
    }

    /// What messages call it.
    pub(crate) fn name(&self) -> String {
        self.label.clone().unwrap_or_else(|| format!("input {}", self.number))
    }

    pub(super) fn into_layout(self, layout: Layout) -> Self {
        Self {
            numerator: self.numerator.into_layout(layout),
            precisions: self.precisions.into_layout(layout),
            ..self
        }
    }
}

/// What messages call several approximations.
pub(crate) fn names<'p>(approximations: impl IntoIterator<Item = &'p Approximation>) -> String {
    let approximations: Vec<_> = approximations.into_iter().collect();
    let joined =
        |name: fn(&&Approximation) -> String| approximations.iter().map(name).collect::<Vec<_>>().join(", ");
    if approximations.len() > 1 && approximations.iter().all(|each| each.label.is_none()) {
        return format!("inputs {}", joined(|each| each.number.to_string()));
    }
    joined(|each| each.name())
}
