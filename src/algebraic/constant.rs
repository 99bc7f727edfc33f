//! Exact numbers that stand alone, and how they are written.

use super::field::NumberField;
use super::writing::formula::FormulaWriter;
use super::writing::generators::{Generator, Generators, in_variable, root_of};
use super::writing::multiquadratic::as_surds;
use super::writing::nested::nested;
use super::writing::written::Written;
use crate::budget::{Budget, Stopped};
use crate::error::Result;
use crate::exact;
use crate::number::{Ball, Expression, Fraction, Int, IsolatedRoot};
use crate::numeric::discs::{self, PLAIN_BITS};
use crate::poly::univariate::{Univariate, height};
use crate::poly::{Element, Layout, Monomial, Poly, Polynomial, balls};

/// Two parts are joined into one number if it has no more conjugates than this.
const MOST_JOINED: usize = 64;

#[derive(Clone, Debug)]
pub(crate) enum Constant {
    /// The root of an irreducible polynomial that is nearest to a point.
    Root(Univariate, Ball),
    /// A real number that is written as this formula. If it is algebraic, it may have its minimal polynomial.
    Formula(Expression, Option<Univariate>),
    /// A real and an imaginary part.
    Parts(Box<[Constant; 2]>),
}

impl From<IsolatedRoot> for Constant {
    fn from(root: IsolatedRoot) -> Self {
        let disc = root.disc().clone();
        Self::Root(root.minimal, disc)
    }
}

impl Constant {
    pub(crate) fn rational(value: &Fraction) -> Self {
        let Fraction { numerator, denominator } = value.reduced();
        Self::Root(vec![-&numerator, denominator], Ball::of_fraction(value, PLAIN_BITS))
    }

    /// A real number. It keeps its formula, unless it can be written in square roots.
    pub(crate) fn of(number: Expression, budget: &Budget) -> Result<Self> {
        if number.any(&mut |part| matches!(part, Expression::Transcendental(_))) {
            return Ok(Self::Formula(number, None));
        }
        let Ok((field, values)) = NumberField::default().adjoining(std::slice::from_ref(&number), budget)
        else {
            return Ok(budget.poll().map(|()| Self::Formula(number, None))?);
        };
        if let Some(value) = values[0].rational() {
            return Ok(Self::rational(&value));
        }
        let root = root_of(&values[0], field.root(), budget)?;
        Ok(match nested(&root, budget)? {
            Some(_) => root.into(),
            None => Self::Formula(number, Some(root.minimal)),
        })
    }

    /// The root nearest to `near`, of any polynomial that is not constant.
    pub(crate) fn root_of(poly: &[Int], near: &Ball, budget: &Budget) -> std::result::Result<Self, Stopped> {
        // The length of Newton's step estimates the distance to the nearest root of a factor.
        let step = |factor: &Univariate| {
            let dense = balls::exact(factor);
            (balls::value(&dense, near).greatest()
                / balls::value(&balls::derivative(&dense), near).greatest())
            .log2()
        };
        let factors =
            exact::factor_univariate(poly, budget)?.into_iter().map(|(factor, _)| (step(&factor), factor));
        let nearest = factors.min_by(|a, b| a.0.total_cmp(&b.0)).expect("it is not constant");
        Ok(Self::Root(nearest.1, near.clone()))
    }

    /// `real + imaginary * i`, as the root of one polynomial if its degree is small. The conjugates are among
    /// the `a ± b*i`, for conjugates `a` and `b` of the two parts.
    pub(crate) fn complex(
        real: Self,
        imaginary: Self,
        budget: &Budget,
    ) -> std::result::Result<Self, Stopped> {
        if let (Self::Root(first, a), Self::Root(second, b)) = (&real, &imaginary)
            && let count @ ..=MOST_JOINED = 2 * (first.len() - 1) * (second.len() - 1)
        {
            let bits = PLAIN_BITS + 4 * count as u64 * (height(first) + height(second) + 2);
            let isolate = |minimal: &[Int]| discs::isolate(&balls::exact(minimal), bits, budget);
            let (reals, imaginaries) = (isolate(first)?, isolate(second)?);
            let pairs = reals.iter().flat_map(|a| imaginaries.iter().map(move |b| (a, b.times_i())));
            let sums: Vec<Ball> = pairs.flat_map(|(a, b)| [a + &b, a - &b]).collect();
            let own =
                &reals[discs::nearest(&reals, a)] + &imaginaries[discs::nearest(&imaginaries, b)].times_i();
            if let Some(poly) = balls::rational_from_roots(&sums) {
                return Self::root_of(&poly, &own, budget);
            }
        }
        Ok(Self::Parts([real, imaginary].into()))
    }

    pub(crate) fn minimal_polynomial(&self) -> Option<Polynomial> {
        self.minimal().map(|minimal| in_variable("x", minimal))
    }

    pub(crate) fn fraction(&self) -> Option<Fraction> {
        let [constant, lead] = self.minimal()? else { return None };
        Some(Fraction::new(-constant, lead.clone()))
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.fraction().is_some_and(|own| own.is_zero())
    }

    pub(crate) fn minimal(&self) -> Option<&[Int]> {
        let (Self::Root(minimal, _) | Self::Formula(_, Some(minimal))) = self else { return None };
        Some(minimal)
    }
}

/// Writes the constants of one answer, and names their generators.
pub(crate) struct ConstantWriter<'a> {
    variables: &'a [String],
    generators: Generators,
    budget: &'a Budget<'a>,
}

impl<'a> ConstantWriter<'a> {
    pub(crate) fn new(variables: &'a [String], budget: &'a Budget<'a>) -> Self {
        Self { variables, generators: Generators::new(variables), budget }
    }

    pub(crate) fn into_generators(self) -> Vec<Generator> {
        self.generators.list
    }

    /// The sum of `terms`, whose monomials are in `layout`.
    pub(crate) fn write<'t>(
        &mut self,
        layout: Layout,
        terms: impl IntoIterator<Item = (&'t Monomial, &'t Constant)>,
    ) -> Result<Polynomial> {
        let terms =
            terms.into_iter().map(|(monomial, constant)| Ok((monomial.clone(), self.written(constant)?)));
        Poly::collect(layout, terms.collect::<Result<_>>()?).to_polynomial(self.variables, self.budget)
    }

    fn written(&mut self, constant: &Constant) -> Result<Written> {
        let root = match constant {
            _ if let Some(value) = constant.fraction() => return Ok(value.into()),
            Constant::Root(minimal, near) => nearest_root(minimal, near, self.budget)?,
            Constant::Formula(number, _) => {
                let Self { variables, budget, .. } = *self;
                return FormulaWriter { variables, generators: &mut self.generators, budget }.write(number);
            }
            Constant::Parts(parts) => {
                let (real, imaginary) = (self.written(&parts[0])?, self.written(&parts[1])?);
                return Ok([real, imaginary.times(&Written::unit())].into_iter().sum());
            }
        };
        let itself = Poly::constant(Layout::new(0, 0), Element::generator());
        let surds = as_surds(&root.minimal, &root.discs, self.budget)?;
        let surd = surds.as_ref().map(|surds| &surds[root.index]);
        Ok(self.generators.write(&itself, &root, surd, self.budget)?.terms.remove(0).1)
    }
}

/// The root of the irreducible `minimal` that is nearest to a point.
pub(crate) fn nearest_root(minimal: &[Int], near: &Ball, budget: &Budget) -> Result<IsolatedRoot> {
    let discs = discs::isolate(&balls::exact(minimal), PLAIN_BITS, budget)?;
    Ok(IsolatedRoot {
        name: None,
        minimal: minimal.to_vec(),
        index: discs::nearest(&discs, near),
        discs: discs.into(),
    })
}
