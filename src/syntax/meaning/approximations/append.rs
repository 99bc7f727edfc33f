//! Appends entries to a problem as its approximations and constants.

use super::entry::{Entry, Item, skipped_value};
use crate::budget::Budget;
use crate::error::{Result, abridged};
use crate::note::NoteKind;
use crate::number::Literal;
use crate::poly::{FieldPoly, Layout, Poly};
use crate::problem::{Approximation, Problem};
use crate::syntax::meaning::evaluate::Cell;

struct Appender<'r, 'a> {
    problem: &'r mut Problem,
    entries: &'r [Entry<'a>],
    /// Whether a number alone is a root, because there is no factor for it to scale.
    has_lone_roots: bool,
    has_factors: bool,
    /// A cache of [`Problem::only_variable`].
    only_variable: Option<usize>,
    /// The inputs so far. Notes call an input by its number.
    count: usize,
}

pub(super) fn append(problem: &mut Problem, entries: &[Entry], budget: &Budget) -> Result<()> {
    let is_factor = |entry: &Entry| match entry.item {
        Item::Factor(_) | Item::Coefficients(_) => true,
        Item::Numbers { .. } | Item::Number(_) => entry.role.is_factor(),
        _ => false,
    };
    let has_factors = entries.iter().any(is_factor);
    let has_named_root = entries.iter().any(|entry| matches!(entry.item, Item::Root(Some(_), _)));
    let has_lone_roots = !has_factors && !has_named_root && problem.only_variable().is_ok();
    let mut appender =
        Appender { problem, entries, has_lone_roots, has_factors, only_variable: None, count: 0 };
    for entry in entries {
        let first = appender.problem.approximations.len();
        budget.poll()?;
        appender.read(entry, budget).map_err(|error| entry.refuse(error))?;
        if let [only] = &mut appender.problem.approximations[first..] {
            only.label = entry.label.filter(|_| !matches!(entry.item, Item::Root(..))).map(String::from);
        }
    }
    Ok(())
}

impl Appender<'_, '_> {
    fn read(&mut self, entry: &Entry, budget: &Budget) -> Result<()> {
        let multiplicity = entry.multiplicity;
        match &entry.item {
            Item::Factor(parts) => self.factor(parts.clone(), multiplicity, budget),
            Item::Root(variable, root) => self.root(*variable, root, multiplicity),
            Item::Coefficients(cells) => self.coefficients(cells, multiplicity, budget),
            Item::Number(root) if self.has_lone_roots => self.root(None, root, multiplicity),
            Item::Number(_) if let Some(name) = entry.label.filter(|name| !self.names_constant(name)) => {
                self.problem.notes.add_once(NoteKind::Skipped, skipped_value(name));
                Ok(())
            }
            Item::Number(value) | Item::Constant(value) | Item::Scale(value) => {
                // A constant is counted among the inputs only when it is a statement of its own.
                self.count += usize::from(matches!(entry.item, Item::Number(_)));
                self.problem.states_constant |= !matches!(entry.item, Item::Scale(_));
                let layout = Layout::new(self.problem.variables.len(), 0);
                let parts = FieldPoly::complex(value.clone().map(|part| Poly::constant(layout, part)));
                self.problem.add(Approximation::new(parts, self.count, multiplicity)?);
                Ok(())
            }
            Item::Numbers { cells, .. } if entry.role.is_factor() => {
                self.coefficients(cells, multiplicity, budget)
            }
            Item::Numbers { cells, .. } => {
                cells.iter().try_for_each(|root| self.root(None, root, multiplicity))
            }
        }
    }

    /// Whether the number after this label is the constant of the product, and no side result such as `D = 16`.
    fn names_constant(&mut self, label: &str) -> bool {
        let starts = ["const", "lead", "lc", "unit", "content"];
        let is_explicit = starts.iter().any(|start| label.to_lowercase().starts_with(start));
        if self.has_factors && !is_explicit && !label.starts_with(['c', 'g', 'f']) {
            self.problem
                .notes
                .assume(format!("took `{}` for the constant of the product", abridged(label, 30)));
        }
        let numbers = self.entries.iter().filter(|entry| matches!(entry.item, Item::Number(_)));
        is_explicit || self.has_factors || label == "c" && numbers.take(2).count() == 1
    }

    fn only_variable(&mut self) -> Result<usize> {
        let variable = self.only_variable.map_or_else(|| self.problem.only_variable(), Ok)?;
        Ok(*self.only_variable.insert(variable))
    }

    fn factor(&mut self, parts: FieldPoly<Literal>, multiplicity: u32, budget: &Budget) -> Result<()> {
        self.count += 1;
        self.problem.add(Approximation::within(parts, self.count, multiplicity, budget)?);
        Ok(())
    }

    fn root(&mut self, variable: Option<usize>, root: &Cell, multiplicity: u32) -> Result<()> {
        let variable = variable.map_or_else(|| self.only_variable(), Ok)?;
        self.count += 1;
        let variables = self.problem.variables.len();
        self.problem.add(Approximation::of_root(variables, variable, root, self.count, multiplicity)?);
        Ok(())
    }

    fn coefficients(&mut self, cells: &[Cell], multiplicity: u32, budget: &Budget) -> Result<()> {
        let (layout, variable) = (Layout::new(self.problem.variables.len(), 0), self.only_variable()?);
        let part = |part: usize| {
            Poly::univariate(
                layout,
                variable,
                &Vec::from_iter(cells.iter().rev().map(|own| own[part].clone())),
            )
        };
        self.factor(FieldPoly::complex([0, 1].map(part)), multiplicity, budget)
    }
}
