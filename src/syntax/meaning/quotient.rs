//! The value of an expression that may divide by polynomials, as one numerator over one denominator.
//!
//! Common factors that the user wrote are kept. Only the denominators of inner fractions cancel, so
//! `(1 + z^-1)/(1 - z^-1)` is `(z + 1)/(z - 1)`.

use super::evaluate::Evaluator;
use super::polynomial::{Exact, Manner};
use super::scope::Scope;
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::number::{Int, Literal};
use crate::poly::{FieldPoly, Layout, Poly, SizeBound};
use crate::syntax::grammar::{Node, Product, Stated, Statement};

/// The least field that holds the numbers of all `operands`.
pub(crate) fn shared_field(
    operands: &[Stated],
    variables: &[String],
    budget: &Budget,
) -> Result<NumberField> {
    let scope = |&(own, node): &Stated| {
        Scope::new(if node.as_coefficients().is_some() { &[] } else { variables }, &own.vocabulary)
    };
    let (scopes, mut field) = (Vec::from_iter(operands.iter().map(scope)), NumberField::default());
    // The imaginary unit alone needs no field.
    if scopes.iter().all(|scope| scope.numbers.is_empty()) {
        return Ok(field);
    }
    for (mut own, operand) in scopes.into_iter().zip(operands) {
        own.list_unit();
        field = field.adjoining(&own.numbers, budget).map_err(|error| operand.0.refuse(error))?.0;
    }
    Ok(field)
}

/// The one quotient, or the first operand divided by the second, as a numerator and a denominator.
pub(crate) fn sides(operands: &[Stated], variables: &[String], manner: Manner) -> Result<[Exact; 2]> {
    let (budget, field) = (manner.mode.budget, shared_field(operands, variables, manner.mode.budget)?);
    let manner = Manner { field: Some(&field), ..manner };
    let value =
        |&(own, node): &Stated| value(own, node, variables, manner).map_err(|error| own.refuse(error));
    let exact = |side| Exact::as_typed(side, variables, &field);
    let [above, below] = value(&operands[0])?;
    let Some(second) = operands.get(1) else { return Ok([above, below].map(exact)) };
    let [divisor, cleared] = value(second)?;
    if divisor.coefficients().all(Literal::is_zero) {
        return Err(second.0.refuse(zero_denominator().at(second.1.at)));
    }
    // Negative powers on both sides are cleared together.
    let basis =
        [&below, &divisor, &cleared].into_iter().fold(&above.basis, |basis, own| basis.larger(&own.basis));
    let layout =
        Layout::new(variables.len() + 1, below.degree().max(cleared.degree()) + basis.degree() as u64);
    let [below, cleared] = [&below, &cleared].map(|side| side.with_generator().into_layout(layout));
    let (shared, scope) = (below.shared_monomial(&cleared), Scope::of_width(layout.variables()));
    let reader = QuotientReader::new(&scope, budget);
    let times = |a: &FieldPoly<Literal>, b: Poly<Literal>| {
        FieldPoly::of_literals(
            reader.multiplied(vec![(a.with_generator(), 1), (b.over(&shared), 1)])?,
            basis,
            budget,
        )
    };
    Ok([times(&above, cleared)?, times(&divisor, below)?].map(exact))
}

/// The numerator and the denominator of one operand.
fn value(own: &Statement, node: &Node, names: &[String], manner: Manner) -> Result<[FieldPoly<Literal>; 2]> {
    if let Some(at) = own.vocabulary.after_divisor {
        let error = Error::input("this may multiply the denominator or the whole quotient");
        return Err(error.help("put brackets round the denominator, or `*` before this").at(at));
    }
    if own.passage.part.text.contains('÷') && own.passage.part.text.contains('/') {
        let error = Error::input("`÷` beside `/` may divide by a whole quotient or by its numerator");
        return Err(error.help("write `(a/b)/(c/d)`"));
    }
    if let Some(cells) = node.as_coefficients() {
        cells.first().ok_or_else(|| Error::input("this list has no coefficient"))?;
        let manner = Manner { variables: Some(names), ..manner };
        let list = manner.reader(own, &mut Notes::default()).polynomial(node, || None)?.literals;
        let one = Poly::constant(Layout::new(names.len(), 0), Int::ONE.into());
        return Ok([list, one.into()]);
    }
    let (budget, rationals) = (manner.mode.budget, NumberField::default());
    let (scope, _) = Scope::new(names, &own.vocabulary).exact(manner.field.unwrap_or(&rationals), budget)?;
    let sides = QuotientReader::new(&scope, budget).sides(node)?;
    let is_zero = sides[1].coefficients().all(Literal::is_zero);
    if is_zero { Err(zero_denominator()) } else { Ok(sides) }
}

/// Distinct polynomials with their exponents.
type Bases = Vec<(Poly<Literal>, i64)>;

struct QuotientReader<'a> {
    evaluator: Evaluator<'a>,
    /// The layout of a constant in the scope's variables.
    layout: Layout,
}

#[derive(Default)]
struct Ratio {
    above: Bases,
    below: Bases,
}

/// Whether `node` has a name in a denominator.
fn divides(node: &Node) -> bool {
    node.as_sum().is_some_and(|sum| {
        sum.factors().any(|(base, exponent)| *exponent < 0 && base.has_name() || divides(base))
    })
}

fn include(bases: &mut Bases, base: Poly<Literal>, exponent: i64) {
    match bases.iter_mut().find(|known| known.0 == base) {
        Some(known) => known.1 = known.1.saturating_add(exponent),
        None => bases.push((base, exponent)),
    }
}

impl<'a> QuotientReader<'a> {
    fn new(scope: &'a Scope, budget: &'a Budget<'a>) -> Self {
        Self { evaluator: Evaluator::new(scope, budget), layout: Layout::new(scope.width(), 0) }
    }

    /// The numerator and the denominator.
    fn sides(&mut self, node: &Node) -> Result<[FieldPoly<Literal>; 2]> {
        let Ratio { above, below } = self.ratio(node)?;
        Ok([self.evaluator.split(self.multiplied(above)?)?, self.evaluator.split(self.multiplied(below)?)?])
    }

    fn ratio(&mut self, node: &Node) -> Result<Ratio> {
        let Some(sum) = node.as_sum().filter(|_| divides(node)) else {
            return Ok(Ratio { above: vec![(self.evaluator.with_generator(node)?, 1)], below: Vec::new() });
        };
        let mut terms =
            sum.products.iter().map(|product| self.product(product)).collect::<Result<Vec<_>>>()?;
        if sum.len() == 1 {
            return Ok(terms.remove(0));
        }
        terms.push(Ratio {
            above: vec![(self.evaluator.plus_plain_terms(sum, Vec::new())?, 1)],
            below: Vec::new(),
        });
        // The common denominator has each base to the highest power that any term has.
        let mut below = Bases::new();
        for (base, exponent) in terms.iter().flat_map(|term| &term.below) {
            let known = below.iter().find(|known| known.0 == *base).map_or(0, |known| known.1);
            include(&mut below, base.clone(), (exponent - known).max(0));
        }
        let (mut total, mut digits) = (Poly::zero(self.layout), 0);
        for term in terms {
            let mut lacking = below.clone();
            term.below.into_iter().for_each(|(base, exponent)| include(&mut lacking, base, -exponent));
            let over_all = self.multiplied([term.above, lacking].concat())?;
            (digits, total) = (digits.max(longest(&over_all)), total.plus(&over_all));
            SizeBound::check_terms(total.len() as f64)?;
        }
        Ok(Ratio { above: vec![(with_digits(total, digits), 1)], below })
    }

    fn product(&mut self, product: &Product) -> Result<Ratio> {
        let sign = Literal::from(Int::ONE).negated_if(product.is_negated);
        let mut ratio = Ratio { above: vec![(Poly::constant(self.layout, sign), 1)], below: Vec::new() };
        let mut cleared = Bases::new();
        for (base, exponent) in &product.factors {
            if product.has_both_signs {
                return Err(Error::input("`±` gives two values, and here one is needed").at(base.at));
            }
            let Ratio { above, below } = self.ratio(base)?;
            if *exponent < 0 && above.iter().any(|(poly, _)| poly.coefficients().all(Literal::is_zero)) {
                return Err(zero_denominator().at(base.at));
            }
            let side = if *exponent < 0 { &mut ratio.below } else { &mut ratio.above };
            above.into_iter().for_each(|(poly, own)| include(side, poly, own.saturating_mul(exponent.abs())));
            below
                .into_iter()
                .for_each(|(poly, own)| include(&mut cleared, poly, own.saturating_mul(-exponent)));
        }
        for (poly, exponent) in cleared {
            include(
                if exponent < 0 { &mut ratio.below } else { &mut ratio.above },
                poly,
                exponent.saturating_abs(),
            );
        }
        Ok(ratio)
    }

    fn multiplied(&self, mut bases: Bases) -> Result<Poly<Literal>> {
        let one = Poly::constant(self.layout, Literal::from(Int::ONE));
        bases.retain(|(base, exponent)| *exponent != 0 && *base != one);
        match &bases[..] {
            [] => return Ok(one),
            [(_, 1)] => return Ok(bases.remove(0).0),
            _ if bases.iter().any(|(base, _)| base.coefficients().all(Literal::is_zero)) => {
                return Ok(Poly::zero(one.layout));
            }
            _ => {}
        }
        let digits = bases.iter().map(|(base, _)| longest(base)).max().unwrap_or(0);
        let power =
            |(base, exponent)| Ok((base, u32::try_from(exponent).map_err(|_| SizeBound::exponent_error())?));
        let powers = bases.into_iter().map(power).collect::<Result<Vec<_>>>()?;
        Ok(with_digits(self.evaluator.expand(&powers)?, digits))
    }
}

fn zero_denominator() -> Error {
    Error::input("the denominator is zero")
}

/// The digits of the longest decimal, which show the print format: beside `0.333333`, `0.5` has six digits
/// too.
fn longest(poly: &Poly<Literal>) -> u32 {
    poly.coefficients().map(|value| value.digits).max().unwrap_or(0)
}

/// Marks each coefficient as known to `digits` digits. One that is a short decimal is stored as such, so that
/// it prints short.
fn with_digits(poly: Poly<Literal>, digits: u32) -> Poly<Literal> {
    let known = |value: &Literal| {
        let exact = value.value().reduced();
        let decimal =
            (digits > 0).then(|| Literal::rounded(&exact, digits)).filter(|decimal| decimal.value() == exact);
        let decimal = decimal
            .map(Literal::without_final_zeros)
            .filter(|short| short.digits == digits || !exact.denominator.is_one());
        let mut known = decimal.unwrap_or_else(|| {
            Literal::from_fraction(exact.clone(), if exact.denominator.is_one() { 0 } else { digits })
        });
        known.carry(value.spread());
        known
    };
    poly.filtered(|_, value| !value.is_zero()).map(known)
}
