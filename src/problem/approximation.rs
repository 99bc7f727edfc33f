//! One approximate factor or root.

use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::number::{Ball, Int, Literal, Precision, WideFloat};
use crate::poly::{FieldPoly, Layout, Monomial, Poly};

/// An approximate factor, held exactly as it was written. A root `z` is the factor `x - z`.
#[derive(Clone, Debug)]
pub(crate) struct Approximation {
    /// The place among the inputs, counted from 1.
    pub(crate) number: usize,
    /// The name that the input gave it, such as `g1`.
    pub(crate) label: Option<String>,
    pub(crate) numerator: FieldPoly,
    pub(crate) denominator: Int,
    pub(crate) multiplicity: u32,
    /// The precision of each part of a coefficient that was written as a decimal, zeros included.
    pub(crate) precisions: FieldPoly<Precision>,
}

impl Approximation {
    /// Over Q or Q(i).
    pub(crate) fn new(
        written: impl Into<FieldPoly<Literal>>,
        number: usize,
        multiplicity: u32,
    ) -> Result<Self> {
        Self::within(written.into(), number, multiplicity, &Budget::unlimited())
    }

    /// The same for a user's text, whose common denominator may take long to find.
    pub(crate) fn within(
        written: FieldPoly<Literal>,
        number: usize,
        multiplicity: u32,
        budget: &Budget,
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
        let precisions = written.map_parts(precisions_of);
        let (numerator, denominator) = written.clear_denominators(budget)?;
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
        Self::new(FieldPoly::complex([real, Poly::constant(layout, imaginary)]), number, multiplicity)
    }

    pub(crate) fn degree_with_multiplicity(&self) -> u128 {
        u128::from(self.numerator.degree()) * u128::from(self.multiplicity)
    }

    /// The precision of every number in it that was written as a decimal.
    pub(crate) fn decimals(&self) -> impl Iterator<Item = &Precision> {
        self.precisions.coefficients()
    }

    /// The degree, counting the terms that were written as a decimal zero.
    pub(crate) fn written_degree(&self) -> u64 {
        self.precisions.degree().max(self.numerator.degree())
    }

    /// The coefficients, at the scale that was written.
    pub(crate) fn to_floats(&self) -> Poly<WideFloat> {
        let denominator = WideFloat::from(&self.denominator);
        self.numerator.to_floats().map(|&value| value / denominator)
    }

    /// The root to `bits` bits, if this is linear. It must be in one variable.
    pub(crate) fn root(&self, bits: u64) -> Option<Ball> {
        let dense = (self.numerator.degree() == 1).then(|| self.numerator.to_balls().dense())?;
        Some(-&(&dense[0] * &dense[1].reciprocal(bits)?))
    }

    /// The most significant digits that any coefficient was written with.
    pub(crate) fn digits(&self) -> Option<u32> {
        self.decimals().map(|precision| precision.digits).max()
    }

    /// What messages call this approximation.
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
