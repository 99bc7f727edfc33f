//! The field that some numbers generate, and the way between its numbers and their symbols.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, LazyLock};

use super::tower::{IntegralMultiple, Tower};
use crate::algebraic::writing::generators::{Generators, root_of, with_radicals};
use crate::algebraic::writing::written::Written;
use crate::budget::Budget;
use crate::error::Result;
use crate::number::{Expression, Fraction, Int, IsolatedRoot};
use crate::poly::{Element, Layout, Poly, Polynomial, PowerBasis, Subspace};

/// A field of algebraic numbers, of degree 32 at most. The default is Q.
///
/// ```
/// use exactify::{FactorOptions, NumberField, Problem, factor};
///
/// let field: NumberField = "Q(sqrt(2), I)".parse()?;
/// assert_eq!((field.degree(), &*field.to_string()), (4, "Q(sqrt(2), I)"));
///
/// let problem = Problem::parse("x^3 - 2")?.with_field(&"Q[a]/(a^3 - 2)".parse()?)?;
/// let result = factor(&problem, &FactorOptions::default());
/// assert_eq!(result.factorization().unwrap().to_string(), "(x - a)*(x^2 + a*x + a^2)");
/// # Ok::<(), exactify::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct NumberField(Option<Arc<Subfield>>);

/// A subfield of a tower, and usually all of it. Its numbers are written in the terms of the tower.
struct Subfield {
    tower: Tower,
    basis: PowerBasis,
    /// The primitive element θ of `basis`.
    root: IsolatedRoot,
    /// θ as an element of the tower.
    root_in_tower: Element,
    /// Each power of θ, in the terms of the tower.
    powers: Vec<Element>,
    /// The numbers that its name lists.
    adjoined: Vec<Element>,
}

static RATIONALS: LazyLock<Subfield> = LazyLock::new(|| {
    let (tower, powers) = (Tower::rationals(), vec![Int::ONE.into()]);
    Subfield {
        root: tower.root.clone(),
        root_in_tower: Element::ZERO,
        tower,
        basis: PowerBasis::RATIONAL,
        powers,
        adjoined: Vec::new(),
    }
});

static GAUSSIAN: LazyLock<NumberField> = LazyLock::new(|| {
    NumberField::default()
        .adjoining(&[Expression::unit()], &Budget::unlimited())
        .expect("the budget is unlimited")
        .0
});

impl NumberField {
    fn own(&self) -> &Subfield {
        self.0.as_deref().unwrap_or(&RATIONALS)
    }

    pub(crate) fn gaussian() -> Self {
        GAUSSIAN.clone()
    }

    /// Whether it is this very field, so that a number has the same coordinates in both.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        std::ptr::eq(self.own(), other.own())
    }

    /// Its dimension over Q.
    pub fn degree(&self) -> usize {
        self.0.as_ref().map_or(1, |own| own.basis.degree())
    }

    pub(crate) fn basis(&self) -> &PowerBasis {
        &self.own().basis
    }

    /// The θ of its basis.
    pub(in crate::algebraic) fn root(&self) -> &IsolatedRoot {
        &self.own().root
    }

    pub(crate) fn is_real(&self) -> bool {
        self.root().disc().has_real_center()
    }

    /// The roots that its numbers are written in.
    pub(crate) fn roots(&self) -> impl Iterator<Item = &Arc<IsolatedRoot>> {
        let lone =
            self.0.iter().flat_map(|own| &own.tower.terms).filter(|term| term.radical == Default::default());
        lone.filter_map(|term| if let [(root, 1)] = &term.powers[..] { Some(root) } else { None })
    }

    /// The products that its numbers are written in.
    pub(crate) fn terms(&self) -> impl Iterator<Item = Expression> {
        self.own().tower.terms.iter().map(|term| {
            let powers =
                term.powers.iter().map(|(root, power)| (Expression::Root(root.clone()), i64::from(*power)));
            Expression::Product(powers.chain([(term.radical.to_expression(), 1)]).collect())
        })
    }

    /// The field of this one and of all the radicals in `numbers`, and their values in it.
    pub(crate) fn adjoining(&self, numbers: &[Expression], budget: &Budget) -> Result<(Self, Vec<Element>)> {
        let tower = self.tower_for(numbers.iter(), budget)?;
        let values = numbers.iter().map(|number| tower.value(number, budget)).collect::<Result<_>>()?;
        Ok((self.generated(tower, vec![&mut Element::generator()], budget)?, values))
    }

    /// The least field that holds this one and the coefficients of `polynomials`, and each of them over it.
    pub(crate) fn holding<const COUNT: usize>(
        &self,
        polynomials: [&Polynomial; COUNT],
        budget: &Budget,
    ) -> Result<(Self, [Poly<Element>; COUNT])> {
        let tower = self.tower_for(polynomials.iter().flat_map(|own| own.values()), budget)?;
        let mut polys =
            polynomials.iter().map(|own| over_tower(own, &tower, budget)).collect::<Result<Vec<_>>>()?;
        let coefficients =
            polys.iter_mut().flat_map(|poly| &mut poly.terms).map(|term| &mut term.1).collect();
        Ok((self.generated(tower, coefficients, budget)?, polys.try_into().expect("there is one for each")))
    }

    fn tower_for<'n>(
        &self,
        mut numbers: impl Iterator<Item = &'n Expression>,
        budget: &Budget,
    ) -> Result<Tower> {
        let mut tower = self.own().tower.clone();
        tower.learn(Expression::Root(self.root().clone().into()), self.own().root_in_tower.clone());
        numbers.try_for_each(|number| tower.extend(number, budget)).map(|()| tower)
    }

    /// The subfield of `tower` that this field and `numbers` generate. They are rewritten in its basis.
    fn generated(&self, tower: Tower, numbers: Vec<&mut Element>, budget: &Budget) -> Result<Self> {
        if tower.degree() == self.degree() {
            return Ok(self.clone());
        }
        let (minimal, own) =
            (tower.minimal(), tower.value(&Expression::Root(self.root().clone().into()), budget)?);
        let given = || [&own].into_iter().chain(numbers.iter().map(|number| &**number));
        let (_, span, _) = primitive_element(given(), minimal, budget)?;
        if span.len() == 1 {
            return Ok(Self::default());
        }
        if span.len() == self.degree() {
            let (powers, _) = own.powers(minimal, budget)?;
            numbers
                .into_iter()
                .for_each(|number| *number = powers.coordinates(number).expect("it is in the field"));
            return Ok(self.clone());
        }
        // Its name should list the simplest numbers that generate it.
        let terms =
            tower.terms.iter().map(|term| &term.value).filter(|value| span.coordinates(value).is_some());
        let (mut primitive, _, mut adjoined) = primitive_element(terms.chain(given()), minimal, budget)?;
        let mut root = tower.root.clone();
        if span.len() == tower.degree() {
            primitive = Element::generator();
        } else {
            let multiple =
                IntegralMultiple::new(tower.degree(), |power| power.times(&primitive, minimal), budget)?;
            primitive = primitive.scaled(&multiple.scale.into());
            root = root_of(&primitive, &tower.root, budget)?;
            for number in numbers.into_iter().chain(&mut adjoined) {
                *number = multiple.powers.coordinates(number).expect("it is in the field");
            }
        }
        let mut terms = Subspace::new(tower.degree());
        tower.terms.iter().for_each(|term| drop(terms.insert(&term.value)));
        let powers = std::iter::successors(Some(Element::from(Int::ONE)), |power| {
            Some(power.times(&primitive, minimal))
        });
        let powers = powers
            .take(span.len())
            .map(|power| terms.coordinates(&power).expect("they are a basis"))
            .collect();
        let basis = PowerBasis::Shared(root.minimal[..].into());
        Ok(Self(Some(Subfield { basis, root, root_in_tower: primitive, powers, adjoined, tower }.into())))
    }

    /// The list for an answer in `variables`, which starts with the `roots` of this field.
    pub(crate) fn generators(&self, variables: &[String], budget: &Budget) -> Result<Generators> {
        let mut generators = Generators::new(variables);
        let (named, unnamed): (Vec<_>, Vec<_>) = self.roots().partition(|root| root.name.is_some());
        named
            .into_iter()
            .chain(unnamed)
            .try_for_each(|root| generators.find_or_add(root, budget).map(drop))?;
        Ok(generators)
    }

    /// `poly` as it is written.
    pub(crate) fn write(
        &self,
        poly: &Poly<Element>,
        variables: &[String],
        generators: &mut Generators,
        budget: &Budget,
    ) -> Result<Polynomial> {
        let (Subfield { tower, powers, .. }, mut terms) = (self.own(), Vec::new());
        for term in &tower.terms {
            let times = |product: Written, (root, power): &(Arc<IsolatedRoot>, u32)| {
                generators
                    .find_or_add(root, budget)
                    .map(|symbol| product.times(&Written::power(&symbol, *power)))
            };
            terms.push(term.powers.iter().try_fold(term.radical.to_written(), times)?);
        }
        let written = poly.try_map(|number| {
            budget.poll()?;
            let weights = number
                .fractions()
                .zip(powers)
                .fold(Element::ZERO, |sum, (own, power)| sum.plus(&power.scaled(&own)));
            let sum =
                weights.fractions().zip(&terms).map(|(weight, term)| term.clone().scaled(&weight)).sum();
            with_radicals(sum, number, self.root(), budget)
        });
        written?.to_polynomial(variables, budget)
    }

    /// `poly` as it is written in an answer that names no other number.
    pub(crate) fn write_alone(
        &self,
        poly: &Poly<Element>,
        variables: &[String],
        budget: &Budget,
    ) -> Result<Polynomial> {
        self.write(poly, variables, &mut self.generators(variables, budget)?, budget)
    }

    /// The same for one `number`.
    pub(crate) fn write_number(&self, number: &Element, budget: &Budget) -> Result<Polynomial> {
        self.write_alone(&Poly::constant(Layout::new(0, 0), number.clone()), &[], budget)
    }
}

/// `Q`, or the numbers that generate it, as in `Q(sqrt(2), I)`.
impl fmt::Display for NumberField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = |number: &Element| {
            let written = self.write_number(number, &Budget::unlimited());
            written.map(|own| own.in_radicals().to_string()).or(Err(fmt::Error))
        };
        let texts = self.own().adjoined.iter().map(text).collect::<std::result::Result<Vec<_>, _>>()?;
        if texts.is_empty() { f.write_str("Q") } else { write!(f, "Q({})", texts.join(", ")) }
    }
}

impl fmt::Debug for NumberField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// One number that generates the field of `numbers`, the span of its powers, and those of `numbers` that it took.
fn primitive_element<'n>(
    numbers: impl Iterator<Item = &'n Element>,
    minimal: &[Int],
    budget: &Budget,
) -> Result<(Element, Subspace, Vec<Element>)> {
    let (mut primitive, mut span, mut taken) =
        (Element::ZERO, Element::ZERO.powers(minimal, budget)?.0, Vec::new());
    for number in numbers {
        if span.len() == minimal.len() - 1 {
            break;
        }
        taken.extend(span.coordinates(number).is_none().then(|| number.clone()));
        // Only finitely many multiples fail.
        while span.coordinates(number).is_none() {
            primitive = primitive.plus(number);
            span = primitive.powers(minimal, budget)?.0;
        }
    }
    Ok((primitive, span, taken))
}

/// `polynomial` with its number symbols replaced by their values in `tower`.
fn over_tower(polynomial: &Polynomial, tower: &Tower, budget: &Budget) -> Result<Poly<Element>> {
    let (wide, first) = (polynomial.primitive.layout, polynomial.unknowns().len());
    let (layout, mut products) = (Layout::new(first, polynomial.primitive.degree()), BTreeMap::new());
    let term = |(monomial, value): (_, Fraction)| {
        let (own, numbers): (Vec<_>, Vec<_>) = wide.powers(monomial).partition(|power| power.0 < first);
        if !products.contains_key(&numbers) {
            let factors =
                numbers.iter().map(|&(at, power)| (polynomial.values()[at - first].clone(), power.into()));
            products.insert(numbers.clone(), tower.value(&Expression::Product(factors.collect()), budget)?);
        }
        Ok((layout.pack(own), products[&numbers].scaled(&value)))
    };
    Ok(Poly::collect(layout, polynomial.fractions().map(term).collect::<Result<_>>()?))
}
