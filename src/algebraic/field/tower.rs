//! A number field that is built by adjoining one number after another.
//!
//! Arithmetic uses the powers of one primitive element θ. Answers are written in the products of the numbers that
//! were adjoined, which are a basis too.

use std::sync::Arc;

use crate::algebraic::values::{irreducible_parts, isolated, vanishing};
use crate::algebraic::writing::generators::root_of;
use crate::algebraic::writing::multiquadratic::as_surds;
use crate::algebraic::writing::pure_radical::PureRadical;
use crate::budget::{Budget, Stopped};
use crate::error::{Error, Result};
use crate::exact::trager;
use crate::limits;
use crate::number::{Ball, Expression, Fraction, Int, IsolatedRoot};
use crate::poly::univariate::Univariate;
use crate::poly::{Element, Layout, Poly, PowerBasis, Subspace, balls};

/// A product of the numbers that were adjoined.
#[derive(Clone, Debug)]
pub(super) struct BasisTerm {
    pub(super) radical: PureRadical,
    /// Each of the numbers that are no radicals, with its exponent.
    pub(super) powers: Vec<(Arc<IsolatedRoot>, u32)>,
    pub(super) value: Element,
}

#[derive(Clone, Debug)]
pub(super) struct Tower {
    /// θ, whose minimal polynomial is monic.
    pub(super) root: IsolatedRoot,
    pub(super) terms: Vec<BasisTerm>,
    /// The value of each radical and root that was met.
    known: Vec<(Expression, Element)>,
    /// The last polynomial that was factored over this field. An answer names one root of it after another.
    factored: Option<(Univariate, Arc<[Poly<Element>]>)>,
}

/// A multiple of a number that is an algebraic integer, with the span of its powers and its minimal polynomial.
pub(super) struct IntegralMultiple {
    pub(super) scale: Int,
    pub(super) powers: Subspace,
    pub(super) minimal: Univariate,
}

impl IntegralMultiple {
    /// `times` multiplies by the number.
    pub(super) fn new(
        dimension: usize,
        times: impl Fn(&Element) -> Element,
        budget: &Budget,
    ) -> Result<Self> {
        let (mut powers, mut minimal) = Subspace::of_powers(dimension, &times, budget)?;
        let scale = integral_scale(&minimal);
        if !scale.is_one() {
            let scaled = |power: &Element| times(power).scaled(&scale.clone().into());
            (powers, minimal) = Subspace::of_powers(dimension, scaled, budget)?;
        }
        Ok(Self { scale, powers, minimal })
    }
}

/// A small `s` for which `s` times a root of `minimal` is an algebraic integer.
fn integral_scale(minimal: &[Int]) -> Int {
    let lead = &minimal[minimal.len() - 1];
    minimal.iter().rev().zip(0..).fold(Int::ONE, |scale, (value, power)| {
        Fraction::new(value * &scale.pow(power), lead.clone()).reduced().denominator * &scale
    })
}

impl Tower {
    pub(super) fn rationals() -> Self {
        let (minimal, discs) = (PowerBasis::RATIONAL.minimal().to_vec(), [Ball::default()].into());
        let one = BasisTerm { radical: PureRadical::default(), powers: Vec::new(), value: Int::ONE.into() };
        Self {
            root: IsolatedRoot { name: None, minimal, discs, index: 0 },
            terms: vec![one],
            known: Vec::new(),
            factored: None,
        }
    }

    pub(super) fn minimal(&self) -> &[Int] {
        &self.root.minimal
    }

    pub(super) fn degree(&self) -> usize {
        self.terms.len()
    }

    /// Records that `number` is `value`.
    pub(super) fn learn(&mut self, number: Expression, value: Element) {
        self.known.push((number, value));
    }

    /// Adjoins every radical and root in `number`. That may change θ, and so invalidates earlier `Element`s.
    pub(super) fn extend(&mut self, number: &Expression, budget: &Budget) -> Result<()> {
        let value = match number {
            Expression::Rational(_) => return Ok(()),
            Expression::Sum(terms) => return terms.iter().try_for_each(|term| self.extend(term, budget)),
            Expression::Product(factors) => {
                return factors.iter().try_for_each(|own| self.extend(&own.0, budget));
            }
            Expression::Transcendental(_) => {
                return Err(Error::input("a transcendental number, such as `pi`, lies in no number field"));
            }
            _ if self.known.iter().any(|known| known.0 == *number) => return Ok(()),
            Expression::Root(root) => self.with_root(root, budget)?,
            Expression::Radical(radicand, index) => {
                self.extend(radicand, budget)?;
                self.with_radical(&self.value(radicand, budget)?, *index, budget)?
            }
        };
        self.learn(number.clone(), value);
        Ok(())
    }

    /// The value of a number that the tower was extended for.
    pub(super) fn value(&self, number: &Expression, budget: &Budget) -> Result<Element> {
        let times = |product: Element, (base, exponent): &(Expression, i64)| {
            let base = match self.value(base, budget)? {
                zero if zero.is_zero() && *exponent < 0 => return Err(Error::input("division by zero")),
                divisor if *exponent < 0 => divisor.reciprocal(self.minimal()),
                base => base,
            };
            Ok(product.times(&base.pow(exponent.unsigned_abs(), self.minimal(), budget)?, self.minimal()))
        };
        match number {
            Expression::Rational(value) => Ok(value.reduced().into()),
            Expression::Sum(terms) => {
                terms.iter().try_fold(Element::ZERO, |sum, term| Ok(sum.plus(&self.value(term, budget)?)))
            }
            Expression::Product(factors) => factors.iter().try_fold(Int::ONE.into(), times),
            _ => Ok(self.known.iter().find(|known| known.0 == *number).expect("it was adjoined").1.clone()),
        }
    }

    /// Adjoins the root of `radicand` with this `index`, and returns its value.
    fn with_radical(&mut self, radicand: &Element, index: u32, budget: &Budget) -> Result<Element> {
        match radicand.rational() {
            Some(zero) if zero.is_zero() => Ok(Element::ZERO),
            Some(value) if index == 2 || !value.numerator.is_negative() => {
                budget.spend(10_000 * (value.numerator.bits() + value.denominator.bits()) as usize / 64)?;
                let (outside, radical) = PureRadical::root(&value, index);
                Ok(self.with_pure_radical(radical, budget)?.scaled(&outside))
            }
            _ => {
                // A real radicand must be seen to be real, or its root would have no sign.
                let radicand = root_of(radicand, &self.root, budget)?;
                let mut poly = vec![Int::ZERO; radicand.discs.len() * index as usize + 1];
                poly.iter_mut()
                    .step_by(index as usize)
                    .zip(&radicand.minimal)
                    .for_each(|(place, own)| *place = own.clone());
                let plain = Expression::Root(radicand.into()).radical(index);
                let (factors, value) =
                    (irreducible_parts(&poly, budget)?, |bits| plain.to_ball(bits, budget));
                let minimal = &factors[vanishing(|bits| Ok(balls::values(&factors, &value(bits)?)), budget)?];
                check_degree(minimal.len() - 1)?;
                self.with_root(&isolated(minimal, value, budget)?.into(), budget)
            }
        }
    }

    fn with_pure_radical(&mut self, radical: PureRadical, budget: &Budget) -> Result<Element> {
        if let Some(term) = self.terms.iter().find(|term| term.radical == radical && term.powers.is_empty()) {
            return Ok(term.value.clone());
        }
        self.adjoin(&radical.binomial(), &radical.to_expression(), budget, |term| {
            let (outside, product) = term.radical.times(&radical);
            BasisTerm { radical: product, value: term.value.scaled(&outside.reciprocal()), ..term }
        })
    }

    /// A root that the user has not named is adjoined as radicals, if it is a sum of square roots or a real root of a
    /// fraction.
    fn with_root(&mut self, root: &Arc<IsolatedRoot>, budget: &Budget) -> Result<Element> {
        check_degree(root.discs.len())?;
        if root.name.is_none()
            && let Some(plain) = in_radicals(root, budget)?
        {
            self.extend(&plain, budget)?;
            return self.value(&plain, budget);
        }
        self.adjoin(&root.minimal, &Expression::Root(root.clone()), budget, |mut term| {
            match term.powers.last_mut().filter(|last| Arc::ptr_eq(&last.0, root)) {
                Some(last) => last.1 += 1,
                None => term.powers.push((root.clone(), 1)),
            }
            term
        })
    }

    /// Adjoins `number`, a root of `poly`, and returns its value. `raise` writes a term's product with it.
    fn adjoin(
        &mut self,
        poly: &[Int],
        number: &Expression,
        budget: &Budget,
        raise: impl Fn(BasisTerm) -> BasisTerm,
    ) -> Result<Element> {
        let relative = self.relative_minimal(poly, number, budget)?;
        if let [constant] = &relative[..] {
            return Ok(constant.scaled(&Int::from(-1).into()));
        }
        let (old, dimension) = (self.degree(), self.degree() * relative.len());
        check_degree(dimension)?;
        self.factored = None;
        // A number of the new field lists its coefficient of each power of `number` in turn.
        let generator = Element::generator().times(&Int::ONE.into(), self.minimal());
        // The primitive element theorem: θ + weight*number generates the field for all but finitely many weights.
        let mut weight = 1;
        let multiple = loop {
            let times = |vector: &Element| self.times_sum(vector, &generator, weight, &relative);
            let multiple = IntegralMultiple::new(dimension, times, budget)?;
            if multiple.powers.len() == dimension {
                break multiple;
            }
            weight += 1;
        };
        let sum = Expression::Sum(vec![
            Expression::Root(self.root.clone().into()),
            number.clone().times(Int::from(weight).into()),
        ]);
        self.root = match number {
            Expression::Root(root) if old == 1 && root.minimal == multiple.minimal => {
                IsolatedRoot { name: None, ..(**root).clone() }
            }
            _ => isolated(
                &multiple.minimal,
                |bits| Ok(sum.to_ball(bits, budget)?.scaled(&multiple.scale)),
                budget,
            )?,
        };

        // Rewrite all values in the new θ, and extend the basis by the powers of `number`.
        let itself = Element::new([vec![Int::ZERO; old], vec![Int::ONE]].concat(), Int::ONE);
        let [generator, value] =
            [generator, itself].map(|own| multiple.powers.coordinates(&own).expect("they span the field"));
        let values = self
            .terms
            .iter_mut()
            .map(|term| &mut term.value)
            .chain(self.known.iter_mut().map(|own| &mut own.1));
        values.for_each(|own| *own = own.at(&generator, &multiple.minimal));
        for lower in 0..dimension - old {
            let term = &self.terms[lower];
            self.terms
                .push(raise(BasisTerm { value: term.value.times(&value, self.minimal()), ..term.clone() }));
        }
        Ok(value)
    }

    /// The lower coefficients of the monic minimal polynomial of `number` over this field. It is a root of `poly`.
    fn relative_minimal(
        &mut self,
        poly: &[Int],
        number: &Expression,
        budget: &Budget,
    ) -> Result<Vec<Element>> {
        if let (1, Expression::Root(_), [lower @ .., lead]) = (self.degree(), number, poly) {
            return Ok(lower
                .iter()
                .map(|value| Fraction::new(value.clone(), lead.clone()).reduced().into())
                .collect());
        }
        let factors = self.factors(poly, budget)?;
        let values = |bits| {
            let (root, point) = (self.root.to_ball(bits, budget)?, [number.to_ball(bits, budget)?]);
            Ok(factors
                .iter()
                .map(|own| own.map(|each| each.value_at(&root, bits)).value_at(&point))
                .collect())
        };
        let own = &factors[if factors.len() == 1 { 0 } else { vanishing(values, budget)? }];
        let coefficient =
            |power| own.coefficient(&own.layout.pack([(0, power)])).cloned().unwrap_or(Element::ZERO);
        Ok((0..own.degree() as u32).map(coefficient).collect())
    }

    /// The monic irreducible factors of `poly` over this field.
    fn factors(&mut self, poly: &[Int], budget: &Budget) -> Result<Arc<[Poly<Element>]>> {
        if let Some((_, factors)) = self.factored.as_ref().filter(|known| known.0 == poly) {
            return Ok(factors.clone());
        }
        let (layout, basis) = (Layout::new(1, 0), PowerBasis::Shared(self.minimal().into()));
        let (factors, rest) = trager::factor_over(&Poly::univariate(layout, 0, poly).into(), &basis, budget)?;
        if rest.degree() > 0 {
            return Err(Stopped::Limit.into());
        }
        let factors = factors.iter().map(|factor| factor.poly.to_monic()).collect();
        Ok(self.factored.insert((poly.to_vec(), factors)).1.clone())
    }

    /// `vector * (generator + weight * y)`, where `y` is a root of the monic polynomial with the coefficients `lower`.
    fn times_sum(&self, vector: &Element, generator: &Element, weight: i64, lower: &[Element]) -> Element {
        let (width, weight) = (self.degree(), Fraction::from(Int::from(weight)));
        let chunks =
            vector.numerator.chunks(width).map(|own| Element::new(own.to_vec(), vector.denominator.clone()));
        let old: Vec<Element> = chunks.chain(std::iter::repeat(Element::ZERO)).take(lower.len()).collect();
        let overflow = old[lower.len() - 1].scaled(&(&Fraction::ZERO - &weight));
        (0..lower.len()).fold(Element::ZERO, |sum, power| {
            let raised = power.checked_sub(1).map_or(Element::ZERO, |below| old[below].scaled(&weight));
            let own = old[power]
                .times(generator, self.minimal())
                .plus(&overflow.times(&lower[power], self.minimal()));
            let Element { numerator, denominator } = own.plus(&raised);
            sum.plus(&Element::new([vec![Int::ZERO; power * width], numerator].concat(), denominator))
        })
    }
}

/// `root` as a real root of a fraction or as a sum of square roots, if it is either.
fn in_radicals(root: &IsolatedRoot, budget: &Budget) -> Result<Option<Expression>> {
    let (degree, constant) = (root.discs.len(), &root.minimal[0]);
    if degree == 1 || root.minimal[1..degree].iter().all(Int::is_zero) && root.disc().has_real_center() {
        let size = Expression::Rational(Fraction::new(constant.abs(), root.minimal[degree].clone()));
        let sign = Int::ONE.negated_if(root.disc().to_float().is_negative());
        return Ok(Some(if degree == 1 { size } else { size.radical(degree as u32) }.times(sign.into())));
    }
    let term = |(radicand, value)| Expression::from(radicand).radical(2).times(Expression::Rational(value));
    let surds = as_surds(&root.minimal, &root.discs, budget)?;
    Ok(surds
        .map(|mut surds| Expression::Sum(surds.swap_remove(root.index).0.into_iter().map(term).collect())))
}

pub(super) fn check_degree(degree: usize) -> Result<()> {
    if degree <= limits::FIELD_DEGREE {
        return Ok(());
    }
    let error = Error::limit(&format!("a number field of degree {degree} or more"), limits::FIELD_DEGREE);
    Err(error.help("write some of the numbers as decimals, and take them as approximate"))
}
