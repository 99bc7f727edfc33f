//! A classified value, and how imaginary parts and multiplicities that are listed apart join their roots.

use crate::error::{Error, Result, abridged};
use crate::number::Literal;
use crate::poly::FieldPoly;
use crate::syntax::grammar::{Role, Statement};
use crate::syntax::meaning::evaluate::Cell;

#[derive(Clone)]
pub(super) enum Item {
    Factor(FieldPoly<Literal>),
    /// A constant that is claimed to complete the product.
    Constant(Cell),
    /// The coefficient of a monomial factor.
    Scale(Cell),
    /// A root, and its variable if the text names one.
    Root(Option<usize>, Cell),
    /// The coefficients of a factor, highest power first.
    Coefficients(Vec<Cell>),
    /// A number alone in its statement: a constant or a root.
    Number(Cell),
    /// A list of numbers: roots, coefficients, or one row of a table.
    Numbers {
        cells: Vec<Cell>,
        is_nested: bool,
    },
}

/// An item, and where it came from.
#[derive(Clone)]
pub(super) struct Entry<'a> {
    pub(super) item: Item,
    pub(super) multiplicity: u32,
    pub(super) role: Role,
    /// The label of a statement that gave just this factor.
    pub(super) label: Option<&'a str>,
    /// Its statement, and its offset in the passage.
    pub(super) place: (&'a Statement<'a>, usize),
}

/// A whole number from 1 up, as a multiplicity must be.
pub(super) fn as_multiplicity([real, imaginary]: &Cell) -> Option<u32> {
    u32::try_from(real.integer()?.small()?).ok().filter(|&count| count > 0 && imaginary.is_zero())
}

impl Entry<'_> {
    pub(super) fn refuse(&self, error: Error) -> Error {
        self.place.0.refuse(error.at(self.place.1))
    }

    pub(super) fn numbers(&self) -> Option<&[Cell]> {
        match &self.item {
            Item::Root(_, number) | Item::Number(number) | Item::Constant(number) => {
                Some(std::slice::from_ref(number))
            }
            Item::Numbers { cells, .. } => Some(cells),
            _ => None,
        }
    }

    /// One entry for each of its roots, or itself.
    fn into_roots(self) -> Vec<Self> {
        match (&self.item, self.numbers()) {
            (Item::Root(..), _) | (_, None) => vec![self],
            (_, Some(cells)) => cells.iter().map(|root| self.root(root.clone(), 1)).collect(),
        }
    }

    /// A `root` that stands in this entry's place, `count` times as often.
    pub(super) fn root(&self, root: Cell, count: u32) -> Self {
        let multiplicity = count.saturating_mul(self.multiplicity);
        Self { item: Item::Root(None, root), multiplicity, role: Role::Roots, label: None, ..*self }
    }
}

/// Merges each run of `n` imaginary parts or multiplicities into the `n` roots or factors before it.
pub(super) fn attach_parts(entries: Vec<Entry>) -> Result<Vec<Entry>> {
    let is_part = |entry: &Entry| entry.role.is_attached();
    if !entries.iter().any(is_part) {
        return Ok(entries);
    }
    let mut whole: Vec<Entry> = Vec::with_capacity(entries.len());
    // Lines that share one label are one list.
    for parts in entries.chunk_by(|a, b| is_part(a) && a.role == b.role) {
        let first = &parts[0];
        if !is_part(first) {
            whole.push(first.clone());
            continue;
        }
        let what = if first.role == Role::Imaginary { "imaginary parts" } else { "multiplicities" };
        let mismatch = || {
            let error = Error::input(format!("these {what} do not match the values before them"));
            first.refuse(error.help("give one for each root, after the roots"))
        };
        let cells =
            parts.iter().map(Entry::numbers).collect::<Option<Vec<_>>>().ok_or_else(mismatch)?.concat();
        let mut owners = Vec::new();
        while owners.len() < cells.len() {
            owners.extend(whole.pop().ok_or_else(mismatch)?.into_roots().into_iter().rev());
        }
        if owners.len() != cells.len() {
            return Err(mismatch());
        }
        for (mut owner, cell) in owners.into_iter().rev().zip(cells) {
            match &mut owner.item {
                _ if first.role == Role::Multiplicities => {
                    owner.multiplicity = as_multiplicity(&cell)
                        .and_then(|count| count.checked_mul(owner.multiplicity))
                        .ok_or_else(mismatch)?;
                }
                Item::Root(_, [_, imaginary]) if imaginary.is_zero() => {
                    *imaginary = imaginary_part(&cell).ok_or_else(mismatch)?.clone()
                }
                _ => return Err(mismatch()),
            }
            whole.push(owner);
        }
    }
    Ok(whole)
}

/// The value of an imaginary part, written as `2` or as `2i`.
pub(super) fn imaginary_part([real, imaginary]: &Cell) -> Option<&Literal> {
    if imaginary.is_zero() { Some(real) } else { real.is_zero().then_some(imaginary) }
}

/// The numbers of a list whose label leaves its meaning open.
pub(super) fn open_list<'e>(entry: &'e Entry) -> Option<&'e [Cell]> {
    match &entry.item {
        Item::Numbers { cells, .. } if !entry.role.is_factor() => Some(cells),
        _ => None,
    }
}

pub(super) fn skipped_value(label: &str) -> String {
    format!("skipped the value of `{}`", abridged(label, 30))
}
