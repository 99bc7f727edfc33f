//! Whether bare numbers are roots or coefficients: the reading that fits the polynomial is taken.

use super::approximations::{Complex, Entry, Item, as_multiplicity};
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::NoteKind;
use crate::number::Literal;
use crate::numeric::closeness::{misfit, sure_digits};
use crate::poly::{Layout, Poly};
use crate::problem::{Approximation, Problem};
use crate::syntax::grammar::label::Role;

/// Of two that fit equally well, the earlier is taken.
#[derive(Clone, Copy, PartialEq)]
enum Reading {
    Roots,
    Coefficients,
    RootAndMultiplicity,
    RealAndImaginary,
}

/// An error, and the text that its offset points into.
pub(crate) type Misread = (Error, usize);

impl Reading {
    fn description(self) -> &'static str {
        match self {
            Self::Roots => "roots",
            Self::Coefficients => "coefficients, highest power first",
            Self::RootAndMultiplicity => "roots, each with its multiplicity",
            Self::RealAndImaginary => "the real and imaginary parts of roots",
        }
    }
}

fn lists<'e>(entries: &'e [Entry]) -> impl Iterator<Item = (&'e [Complex<Literal>], bool, Role)> {
    entries.iter().filter_map(|entry| match &entry.item {
        Item::Numbers { cells, is_nested } if !matches!(entry.role, Role::Factor | Role::Factors) => {
            Some((&cells[..], *is_nested, entry.role))
        }
        _ => None,
    })
}

/// The readings that the labels and the shapes of the lists leave open.
fn possible_readings(entries: &[Entry]) -> Vec<Reading> {
    let mut readings = vec![Reading::Roots];
    if lists(entries).any(|(.., role)| role != Role::Roots) {
        readings.push(Reading::Coefficients);
    }
    let is_table = lists(entries).any(|(_, is_nested, _)| is_nested) || lists(entries).nth(1).is_some();
    if is_table && lists(entries).all(|(cells, ..)| cells.len() == 2 && cells[1][1].is_zero()) {
        if lists(entries).all(|(cells, ..)| as_multiplicity(&cells[1][0]).is_some()) {
            readings.push(Reading::RootAndMultiplicity);
        }
        if lists(entries).all(|(cells, ..)| cells[0][1].is_zero()) {
            readings.push(Reading::RealAndImaginary);
        }
    }
    readings
}

/// Adds the `entries` to `problem`.
pub(crate) fn add_entries(mut problem: Problem, entries: &[Entry]) -> std::result::Result<Problem, Misread> {
    let readings = possible_readings(entries);
    if let [only] = readings[..] {
        EntryReader::new(&mut problem, entries, only).read_all()?;
        return Ok(problem);
    }
    let read = |reading| {
        let mut trial = problem.clone();
        EntryReader::new(&mut trial, entries, reading).read_all().map(|()| (badness(&trial), reading, trial))
    };
    let mut best = read(readings[0])?;
    for trial in readings[1..].iter().filter_map(|&reading| read(reading).ok()) {
        if trial.0 < best.0 {
            best = trial;
        }
    }
    let (_, reading, mut problem) = best;
    problem.notes.add(
        NoteKind::Assumed,
        format!("read the numbers as {}, which fits the polynomial best", reading.description()),
    );
    Ok(problem)
}

/// In digits: how far the approximations are from dividing the polynomial, and from its degree.
fn badness(problem: &Problem) -> f64 {
    let polynomial = problem.polynomial.primitive.to_floats();
    let digits = |each: &Approximation| {
        -sure_digits(misfit(&polynomial, &each.numerator.to_floats(), &Budget::unlimited()).unwrap_or(1.0))
    };
    let mean =
        problem.approximations.iter().map(digits).sum::<f64>() / problem.approximations.len().max(1) as f64;
    mean + 0.5 * problem.given_degree().abs_diff(polynomial.degree().into()).min(3) as f64
}

struct EntryReader<'r, 'a> {
    problem: &'r mut Problem,
    entries: &'r [Entry<'a>],
    reading: Reading,
    /// Whether numbers that stand alone are roots, because there is nothing for them to scale.
    has_lone_roots: bool,
    only_variable: Option<usize>,
    count: usize,
}

impl<'r, 'a> EntryReader<'r, 'a> {
    fn new(problem: &'r mut Problem, entries: &'r [Entry<'a>], reading: Reading) -> Self {
        let is_factor = |entry: &Entry| match entry.item {
            Item::Factor(_) | Item::Coefficients(_) => true,
            Item::Numbers { .. } | Item::Number(_) => {
                reading == Reading::Coefficients || matches!(entry.role, Role::Factor | Role::Factors)
            }
            Item::Root(variable, _) => variable.is_some(),
            _ => false,
        };
        let has_lone_roots = !entries.iter().any(is_factor) && problem.only_variable().is_ok();
        Self { problem, entries, reading, has_lone_roots, only_variable: None, count: 0 }
    }

    fn read_all(&mut self) -> std::result::Result<(), Misread> {
        for entry in self.entries {
            let first = self.problem.approximations.len();
            self.read(entry).map_err(|error| (error.at(entry.place.1), entry.place.0))?;
            if let [only] = &mut self.problem.approximations[first..] {
                only.label = entry.label.filter(|_| !matches!(entry.item, Item::Root(..))).map(String::from);
            }
        }
        Ok(())
    }

    fn read(&mut self, entry: &Entry) -> Result<()> {
        let multiplicity = entry.multiplicity;
        match &entry.item {
            Item::Factor(parts) => self.factor(parts.clone(), multiplicity),
            Item::Root(variable, root) => self.root(*variable, root, multiplicity),
            Item::Coefficients(cells) => self.coefficients(cells, multiplicity),
            Item::Number(root) if self.has_lone_roots => self.root(None, root, multiplicity),
            Item::Number(value) | Item::Constant(value) | Item::Scale(value) => {
                // A constant is counted among the inputs only when it is a statement of its own.
                self.count += usize::from(matches!(entry.item, Item::Number(_)));
                self.problem.states_constant |= !matches!(entry.item, Item::Scale(_));
                let layout = Layout::new(self.problem.polynomial.variables.len(), 0);
                let parts = value.clone().map(|part| Poly::constant(layout, part));
                self.problem.add(Approximation::new(parts, self.count, multiplicity)?);
                Ok(())
            }
            Item::Numbers { cells, .. } => match (self.reading, entry.role) {
                (_, Role::Factor | Role::Factors) => self.coefficients(cells, multiplicity),
                (Reading::Coefficients, role) if role != Role::Roots => {
                    self.coefficients(cells, multiplicity)
                }
                (Reading::RootAndMultiplicity, _) => {
                    self.root(None, &cells[0], as_multiplicity(&cells[1][0]).unwrap_or(1))
                }
                (Reading::RealAndImaginary, _) => {
                    self.root(None, &[cells[0][0].clone(), cells[1][0].clone()], multiplicity)
                }
                _ => cells.iter().try_for_each(|root| self.root(None, root, multiplicity)),
            },
        }
    }

    fn only_variable(&mut self) -> Result<usize> {
        let variable = self.only_variable.map_or_else(|| self.problem.only_variable(), Ok)?;
        Ok(*self.only_variable.insert(variable))
    }

    fn factor(&mut self, parts: Complex<Poly<Literal>>, multiplicity: u32) -> Result<()> {
        self.count += 1;
        self.problem.add(Approximation::new(parts, self.count, multiplicity)?);
        Ok(())
    }

    fn root(&mut self, variable: Option<usize>, root: &Complex<Literal>, multiplicity: u32) -> Result<()> {
        let variable = variable.map_or_else(|| self.only_variable(), Ok)?;
        self.count += 1;
        let variables = self.problem.polynomial.variables.len();
        self.problem.add(Approximation::of_root(variables, variable, root, self.count, multiplicity)?);
        Ok(())
    }

    fn coefficients(&mut self, cells: &[Complex<Literal>], multiplicity: u32) -> Result<()> {
        let (variable, layout) =
            (self.only_variable()?, Layout::new(self.problem.polynomial.variables.len(), 0));
        let part = |part: usize| cells.iter().rev().map(|cell| cell[part].clone()).collect::<Vec<_>>();
        self.factor([0, 1].map(|index| Poly::univariate(layout, variable, &part(index))), multiplicity)
    }
}
