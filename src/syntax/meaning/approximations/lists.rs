//! Lists among the approximations: of numbers, of pairs with multiplicities, or of keys and values.

use super::classify::{Classifier, count_of, times};
use super::entry::Item;
use crate::error::{Error, Result};
use crate::note::NoteKind;
use crate::number::{Int, Literal};
use crate::syntax::grammar::{Node, Relator, Role, Value};
use crate::syntax::meaning::evaluate::times_power;

impl Classifier<'_, '_> {
    pub(super) fn list(
        &mut self,
        node: &Node,
        items: &[Node],
        multiplicity: u32,
        is_nested: bool,
    ) -> Result<()> {
        self.classified.has_empty_list |= items.is_empty();
        let are_constant =
            |items: &[Node]| !items.is_empty() && items.iter().all(|item| self.scope.is_constant(item));
        let is_decimal = |item: &Node| {
            item.as_list().is_none() && item.as_number().is_some_and(|number| number.digits > 0)
        };
        // mpmath's `([roots], error)`.
        if let [roots @ Node { value: Value::List(listed), .. }, error] = items
            && are_constant(listed)
            && (is_decimal(error)
                || self.role == Role::Roots && listed.len() > 1 && self.scope.is_constant(error))
        {
            self.note(NoteKind::Skipped, "skipped the number after the list of roots, as their error");
            return self.list(roots, listed, multiplicity, false);
        }
        let are_numbers = are_constant(items);
        if are_numbers && !items.iter().any(Node::has_both_signs) {
            // Fortran's `(re, im)` may be a table of one row.
            let is_pair = self.statement.is_tuple(node) && items.len() == 2 && items.iter().all(is_decimal);
            let is_nested = is_nested || is_pair || items.iter().all(|item| item.as_list().is_some());
            return self
                .numbers(items)
                .map(|cells| self.push(Item::Numbers { cells, is_nested }, multiplicity, node));
        }
        let pairs = as_pair(node).map(|pair| vec![pair]).or_else(|| items.iter().map(as_pair).collect());
        if let Some(pairs) = pairs.filter(|pairs| pairs.iter().any(|(value, _)| self.is_polynomial(value))) {
            return pairs
                .into_iter()
                .try_for_each(|(value, exponent)| self.power(value, exponent, multiplicity));
        }
        self.mixed_list(items, are_numbers, multiplicity)
    }

    /// Adds `items` one by one. They are factors, rows, keyed values, or numbers of which some have a `±`.
    fn mixed_list(&mut self, items: &[Node], are_numbers: bool, multiplicity: u32) -> Result<()> {
        // In `(values = [..], multiplicities = [..], κ = 0.5)`, other keys are about the computation.
        let is_part = |item: &Node| self.key(item).is_some_and(|key| Role::of(key).is_attached());
        let is_record = items.iter().any(is_part);
        let has_roots = self.role == Role::Roots
            || are_numbers && self.role == Role::Unknown
            || items.iter().any(|item| {
                matches!(item.value, Value::Relation(Relator::Occurs, _))
                    && !item.any_name(&mut |name| self.scope.variable(name).is_some())
            });
        let mut constants = items.iter().filter(|item| !has_roots && self.scope.is_constant(item));
        if let Some(second) = constants.nth(1).filter(|_| items.iter().any(|item| !item.is_expression())) {
            let error =
                Error::input("the rows differ in length, and this lone number may be a root or a constant");
            return Err(error.help("give the roots alone, or label them `roots =`").at(second.at));
        }
        let mut ordered: Vec<_> = items.iter().enumerate().collect();
        if is_record
            && items.iter().filter(|item| self.key(item).map(Role::of) == Some(Role::Real)).count() <= 1
        {
            // Imaginary parts and multiplicities attach to the entries before them.
            ordered.sort_by_key(|(_, item)| is_part(item));
        }
        for (index, item) in ordered {
            match (self.key(item), &item.value) {
                (Some(key), Value::Relation(_, sides)) => {
                    let role = match Role::of(key) {
                        Role::Unknown if is_record && index == 0 => Role::Roots,
                        Role::Unknown if is_record => Role::Aside,
                        Role::Unknown => self.role,
                        role => role,
                    };
                    let (key, outer) = (key.to_string(), std::mem::replace(&mut self.role, role));
                    self.labelled(&sides[1], &key, multiplicity)?;
                    self.role = outer;
                }
                _ if has_roots && self.scope.is_constant(item) => self.roots(item, multiplicity)?,
                _ => self.value(item, multiplicity, true)?,
            }
        }
        Ok(())
    }

    /// The name in `name = value` or `"name": value`, if it is no variable.
    fn key(&self, item: &Node) -> Option<&str> {
        let Value::Relation(relator, sides) = &item.value else { return None };
        let name = sides[0].as_name()?;
        let text = self.statement.vocabulary.text(name);
        let is_key = self.scope.is_unknown(name)
            || Role::of(text) != Role::Unknown && self.scope.variable(name).is_none();
        (is_key && (*relator == Relator::Equals || Role::of(text) != Role::Unknown)).then_some(text)
    }

    /// Adds one `(factor, exponent)` pair. Mathematica gives the denominator of the constant a negative
    /// exponent.
    fn power(&mut self, value: &Node, exponent: i64, multiplicity: u32) -> Result<()> {
        if exponent > 0 {
            return self.value(value, times(multiplicity, exponent as u32, value.at)?, true);
        }
        if value.has_name() {
            return Err(Error::input("a factor with a negative exponent is a denominator")
                .help("give the factors of the numerator alone")
                .at(value.at));
        }
        let constant = times_power(&Int::ONE.into(), &self.number(value)?[0], exponent)
            .map_err(|error| error.at(value.at))?;
        self.push(Item::Constant([constant, Literal::default()]), multiplicity, value);
        Ok(())
    }
}

/// The parts of `(value, exponent)`.
fn as_pair(node: &Node) -> Option<(&Node, i64)> {
    let [value, exponent] = node.unwrapped().as_list()? else { return None };
    Some((value, count_of(exponent).filter(|&count| count != 0)?))
}
