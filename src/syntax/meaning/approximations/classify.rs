//! Classifies the values after the polynomial as factors, roots, constants, or numbers whose meaning is still
//! open.

use super::entry::{Entry, Item, as_multiplicity, skipped_value};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::{NoteKind, Notes};
use crate::number::{Int, Literal};
use crate::poly::{FieldPoly, Layout, Poly, SizeBound};
use crate::syntax::grammar::{Node, Product, Relator, Role, Stated, Statement, Value};
use crate::syntax::meaning::evaluate::{Cell, Evaluator, RADICAL_DIGITS, difference};
use crate::syntax::meaning::scope::Scope;
use crate::syntax::meaning::unit::scope_of_roots;
use crate::syntax::source::Content;

/// The approximations of a problem, under one reading of `±`.
#[derive(Default)]
pub(super) struct Classified<'a> {
    pub(super) entries: Vec<Entry<'a>>,
    pub(super) notes: Notes,
    /// Whether `a ± b` is one root with its uncertainty, wherever `b` is real and smaller than `a`.
    pub(super) has_error_bars: bool,
    /// Whether some `a ± b` allows that reading.
    pub(super) may_have_error_bars: bool,
    pub(super) has_empty_list: bool,
}

/// Reads the values of one statement.
pub(super) struct Classifier<'a, 's> {
    pub(super) statement: &'a Statement<'a>,
    pub(super) scope: Scope,
    pub(super) role: Role,
    /// The variable that a label names, as in `x = 1.41`.
    variable: Option<usize>,
    budget: &'s Budget<'s>,
    pub(super) classified: &'s mut Classified<'a>,
}

impl<'a> Classified<'a> {
    /// Adds the entries of `node`, the value of a statement.
    pub(super) fn add(&mut self, (own, node): Stated<'a>, names: &[String], budget: &Budget) -> Result<()> {
        let variable = own.label.and_then(|label| names.iter().position(|name| name == label.text));
        // A variable as the label means roots. Otherwise the content of the source outranks the label.
        let role = match (own.role(), own.passage.content) {
            _ if variable.is_some() => Role::Roots,
            (part @ (Role::Aside | Role::Real | Role::Imaginary | Role::Multiplicities), _) => part,
            (_, Content::Roots) => Role::Roots,
            (Role::Coefficients, _) | (_, Content::Factors) => Role::Factor,
            (role, _) => role,
        };
        let scope = match role {
            Role::Roots => scope_of_roots(names, node, &own.vocabulary, &mut self.notes),
            _ => Scope::new(names, &own.vocabulary),
        };
        if !scope.numbers.is_empty() {
            self.notes.assume(format!(
                "took the algebraic numbers in the approximations to {RADICAL_DIGITS} digits"
            ));
        }
        let named = own.label.filter(|_| scope.is_constant(node) && !node.has_both_signs());
        let multiplicity = times(own.passage.part.multiplicity, named.map_or(1, |own| own.count), node.at)?;
        let first = self.entries.len();
        let mut classifier = Classifier { statement: own, scope, role, variable, budget, classified: self };
        classifier.labelled(node, own.label.map_or("", |label| label.text), multiplicity)?;
        // If there is just one factor, it keeps the label.
        let is_factor = |entry: &&mut Entry| !matches!(entry.item, Item::Constant(_) | Item::Scale(_));
        let mut factors = self.entries[first..].iter_mut().filter(is_factor);
        if let (Some(only), None, Role::Factor | Role::Unknown) = (factors.next(), factors.next(), role) {
            only.label = own.label.filter(|label| label.is_name()).map(|label| label.text);
        }
        Ok(())
    }
}

/// The value of a number that is written as an integer: `2`, but not `2.0`.
pub(super) fn count_of(node: &Node) -> Option<i64> {
    let number = node.as_number().filter(|number| number.digits == 0)?;
    i32::try_from(number.integer()?.small()?).ok().map(i64::from)
}

/// The product of two multiplicities, within the limit.
pub(super) fn times(multiplicity: u32, more: u32, at: usize) -> Result<u32> {
    multiplicity.checked_mul(more).ok_or_else(|| SizeBound::exponent_error().at(at))
}

impl Classifier<'_, '_> {
    /// Adds the entries of `node` in the current role, which `label` gave.
    pub(super) fn labelled(&mut self, node: &Node, label: &str, multiplicity: u32) -> Result<()> {
        self.budget.poll()?;
        match self.role {
            Role::Aside if !self.is_polynomial(node) => {
                self.note(NoteKind::Skipped, skipped_value(label));
                Ok(())
            }
            _ if !self.scope.is_constant(node) => self.value(node, multiplicity, false),
            Role::Roots | Role::Real => self.roots(node, multiplicity),
            _ if node.has_both_signs() => self.roots(node, multiplicity),
            _ => self.number(node).map(|number| self.push(Item::Number(number), multiplicity, node)),
        }
    }

    pub(super) fn push(&mut self, item: Item, multiplicity: u32, node: &Node) {
        let place = (self.statement, node.at);
        self.classified.entries.push(Entry { item, multiplicity, role: self.role, label: None, place });
    }

    pub(super) fn note(&mut self, kind: NoteKind, text: impl Into<String>) {
        self.classified.notes.add_once(kind, text.into());
    }

    fn evaluator(&self) -> Evaluator<'_> {
        Evaluator::new(&self.scope, self.budget)
    }

    /// One value, or two if it has a `±`.
    fn values(&self, node: &Node) -> Result<Vec<FieldPoly<Literal>>> {
        let signs = if node.has_both_signs() { &[Some(false), Some(true)][..] } else { &[None] };
        let value = |&is_minus| Evaluator { is_minus, ..self.evaluator() }.value(node);
        signs.iter().map(value).collect()
    }

    pub(super) fn number(&mut self, node: &Node) -> Result<Cell> {
        let parts = self.evaluator().value(node)?;
        if parts.degree() > 0 {
            return Err(Error::input("expected a number, and found a polynomial").at(node.at));
        }
        let has_decimals = || parts.has_decimals() && self.scope.numbers.is_empty();
        if node.terms() > 1 + usize::from(node.has_name()) && has_decimals() {
            self.classified
                .notes
                .assume("added up numbers with a sign between them; a comma keeps them apart");
        }
        Ok(parts.number())
    }

    pub(super) fn numbers(&mut self, nodes: &[Node]) -> Result<Vec<Cell>> {
        let number = |node| {
            self.budget.poll()?;
            self.number(node)
        };
        nodes.iter().map(number).collect()
    }

    pub(super) fn roots(&mut self, node: &Node, multiplicity: u32) -> Result<()> {
        let mut roots: Vec<Cell> = match node.has_both_signs() && self.scope.is_constant(node) {
            true => self.values(node)?.into_iter().map(|parts| parts.number()).collect(),
            false => vec![self.number(node)?],
        };
        if let Some(middle) = with_error_bar(&roots) {
            self.classified.may_have_error_bars = true;
            if self.classified.has_error_bars {
                roots = vec![middle];
            }
        }
        roots.into_iter().for_each(|root| self.push(Item::Root(self.variable, root), multiplicity, node));
        Ok(())
    }

    pub(super) fn is_polynomial(&self, node: &Node) -> bool {
        node.is_expression() && !self.scope.is_constant(node) || matches!(node.value, Value::Coefficients(..))
    }

    /// Adds a value that is a list, a relation, a constant or a factor. `is_nested` holds inside another
    /// list.
    pub(super) fn value(&mut self, node: &Node, multiplicity: u32, is_nested: bool) -> Result<()> {
        let is_nested = is_nested || !std::ptr::eq(node, node.unwrapped());
        let node = node.unwrapped();
        match &node.value {
            Value::Coefficients(cells, _) => {
                self.numbers(cells).map(|cells| self.push(Item::Coefficients(cells), multiplicity, node))
            }
            Value::List(items) => self.list(node, items, multiplicity, is_nested),
            Value::Relation(relator, sides) => self.relation(*relator, sides, multiplicity),
            _ if self.scope.is_constant(node) => {
                self.number(node).map(|number| self.push(Item::Constant(number), multiplicity, node))
            }
            _ => match node.as_product().filter(|product| self.lists_factors(product)) {
                Some(product) => self.product(node, product, multiplicity),
                None => {
                    self.values(node)?.into_iter().try_for_each(|own| self.expanded(own, multiplicity, node))
                }
            },
        }
    }

    fn relation(&mut self, relator: Relator, [left, right]: &[Node; 2], multiplicity: u32) -> Result<()> {
        let variable = left.as_name().and_then(|name| self.scope.variable(name));
        match relator {
            // A dictionary from factors to multiplicities may hold `x: 2`, but roots are far commoner.
            Relator::Equals | Relator::Approximately | Relator::MapsTo if variable.is_some() => {
                let outer = std::mem::replace(&mut self.variable, variable);
                self.roots(right, multiplicity)?;
                self.variable = outer;
                Ok(())
            }
            Relator::MapsTo | Relator::Occurs => self.counted(left, right, multiplicity),
            // In `x = 1/3 ≈ 0.333`, the approximation comes last.
            _ if self.scope.is_constant(left) && self.scope.is_constant(right) => {
                self.note(NoteKind::Skipped, "of two values for one root, read only the second");
                self.roots(right, multiplicity)
            }
            _ if !self.is_polynomial(left) => {
                self.evaluator().value(left)?;
                let error = Error::input("this equation has no variable on its left");
                Err(error.help("give each approximation once").at(left.at))
            }
            _ if count_of(right) == Some(0) => self.value(left, multiplicity, true),
            _ => {
                let (above, below) = (self.evaluator().value(left)?, self.evaluator().value(right)?);
                self.expanded(difference(above, below), multiplicity, left)
            }
        }
    }

    /// Adds a root or a factor whose multiplicity is `count`.
    fn counted(&mut self, value: &Node, count: &Node, multiplicity: u32) -> Result<()> {
        // A column of a table may have a decimal point in every number.
        let whole =
            count.as_number().and_then(|number| as_multiplicity(&[number.clone(), Literal::default()]));
        let Some(count) = whole else {
            self.evaluator().value(value)?;
            let message = "expected a multiplicity, which is a whole number from 1 to 4,294,967,295";
            return Err(Error::input(message).at(count.at));
        };
        let total = times(multiplicity, count, value.at)?;
        if self.scope.is_constant(value) { self.roots(value, total) } else { self.value(value, total, true) }
    }

    /// Whether a product has a bracketed polynomial in it, and is not merely a monomial.
    fn lists_factors(&self, product: &Product) -> bool {
        let bases = || product.factors.iter().filter(|(base, _)| !self.scope.is_constant(base));
        bases().any(|(base, _)| base.as_name().is_none())
            && bases().all(|(_, exponent)| *exponent >= 0)
            && !product.has_both_signs
    }

    /// Adds the constant and each factor of a product, without multiplying them out.
    fn product(&mut self, node: &Node, product: &Product, multiplicity: u32) -> Result<()> {
        let (constants, factors): (Vec<_>, Vec<_>) =
            product.factors.iter().partition(|(base, _)| self.scope.is_constant(base));
        if product.is_negated || !constants.is_empty() {
            let constant = self.evaluator().partial_product(&constants, product.is_negated)?;
            self.push(Item::Constant(constant.number()), multiplicity, node);
        }
        for factor @ (base, exponent) in factors.into_iter().filter(|(_, exponent)| *exponent > 0) {
            if base.as_name().is_some() {
                let monomial = self.evaluator().partial_product(&[factor], false)?;
                self.expanded(monomial, multiplicity, base)?;
            } else {
                self.value(base, times(multiplicity, *exponent as u32, base.at)?, true)?;
            }
        }
        Ok(())
    }

    /// Adds a polynomial as one factor. A monomial is split into its coefficient and its variables.
    fn expanded(&mut self, parts: FieldPoly<Literal>, multiplicity: u32, node: &Node) -> Result<()> {
        let monomials = || parts.parts.iter().flat_map(Poly::monomials);
        let only = monomials().next().filter(|first| monomials().all(|other| other == *first)).cloned();
        let Some(monomial) = only else {
            self.push(Item::Factor(parts), multiplicity, node);
            return Ok(());
        };
        let (layout, linear) = (parts.layout(), Layout::new(self.scope.variables, 1));
        self.push(Item::Scale(parts.number_at(&monomial)), multiplicity, node);
        for (variable, exponent) in layout.powers(&monomial) {
            let real = Poly::univariate(linear, variable, &[Literal::default(), Int::ONE.into()]);
            self.push(Item::Factor(real.into()), times(multiplicity, exponent, node.at)?, node);
        }
        Ok(())
    }
}

/// From the roots `a + b` and `a - b`, the root `a` with only the digits that `b` leaves certain. `None`
/// unless `b` is real and smaller than `a`.
fn with_error_bar(roots: &[Cell]) -> Option<Cell> {
    let [[above, imaginary], [below, other]] = roots else { return None };
    let half = |sum: Literal| sum.times(&Literal::decimal(5.into(), -1, 0));
    let (middle, radius) = (half(above.plus(below)), half(above.plus(&below.clone().negated_if(true))));
    let parts = [&middle, imaginary].into_iter().filter(|part| !part.is_zero());
    let size = parts.map(Literal::log10).reduce(f64::max)?;
    (imaginary == other && !radius.is_zero() && radius.log10() < size).then(|| {
        [middle, imaginary.clone()].map(|part| if part.is_zero() { part } else { part.known_within(&radius) })
    })
}
