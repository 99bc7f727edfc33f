//! Whether bare numbers are roots, coefficients, or the columns of a table. Each reading is scored against
//! the polynomial.

use super::append::append;
use super::classify::Classified;
use super::entry::{Entry, Item, as_multiplicity, attach_parts, imaginary_part, open_list};
use crate::algebraic::NumberField;
use crate::budget::Budget;
use crate::error::{Error, Result};
use crate::note::Notes;
use crate::number::Int;
use crate::numeric::closeness::{misfit, sure_digits};
use crate::problem::Problem;
use crate::syntax::grammar::{Role, Stated, Statement};
use crate::syntax::meaning::evaluate::Cell;
use crate::syntax::meaning::polynomial::Manner;

/// Word multiplications for scoring one reading: about a second.
const SCORING_WORK: u64 = 1_000_000_000;
/// The penalty for each degree too many or too few. It is capped, since only some of the roots may be given.
const DIGITS_PER_DEGREE: f64 = 0.5;
const MOST_PENALIZED_DEGREES: u128 = 3;
/// The weight of digits beyond the sure ones, which only break ties.
const TIE_BREAK: f64 = 0.01;

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Index,
    Root,
    Real,
    Imaginary,
    Multiplicity,
}

/// The columns that a table may have, with the words for a note. Of two that fit equally well, the earlier is
/// taken.
const LAYOUTS: [(&[Column], &str); 7] = {
    use Column::*;
    [
        (&[Root, Multiplicity], "roots, each with its multiplicity"),
        (&[Real, Imaginary], "the real and imaginary parts of roots"),
        (&[Index, Root], "roots, each after its index"),
        (&[Index, Real, Imaginary], "an index, and the real and imaginary parts of roots"),
        (&[Real, Imaginary, Multiplicity], "the real and imaginary parts of roots, and their multiplicities"),
        (&[Index, Root, Multiplicity], "an index, roots and their multiplicities"),
        (
            &[Index, Real, Imaginary, Multiplicity],
            "an index, the real and imaginary parts of roots, and their multiplicities",
        ),
    ]
};

/// The entries under one meaning of the open lists, and the words that a note uses for that meaning.
type Reading<'a> = (Vec<Entry<'a>>, &'static str);

/// Whether every open list is like `(1.0, 2)`. A decimal beside a count shows two columns, and not two roots.
fn are_counted_pairs(entries: &[Entry]) -> bool {
    let is_counted_pair = |entry: &Entry| {
        let Item::Numbers { cells, is_nested: true } = &entry.item else { return false };
        let [root, count] = &cells[..] else { return false };
        root.iter().any(|part| part.digits > 0) && count[0].digits == 0 && as_multiplicity(count).is_some()
    };
    let mut lists = entries.iter().filter(|entry| open_list(entry).is_some()).peekable();
    lists.peek().is_some() && lists.all(is_counted_pair)
}

/// The readings other than that of every number as a root.
fn other_readings<'a>(entries: &[Entry<'a>]) -> Vec<Reading<'a>> {
    let lists: Vec<&[Cell]> = entries.iter().filter_map(open_list).collect();
    let Some(first) = entries.iter().find(|entry| open_list(entry).is_some()) else { return Vec::new() };
    let mut readings = Vec::new();
    let may_be_factor =
        |entry: &Entry| open_list(entry).is_some() && !matches!(entry.role, Role::Roots | Role::Real);
    if entries.iter().any(may_be_factor) {
        let as_factor = |entry: &Entry<'a>| Entry {
            role: if may_be_factor(entry) { Role::Factor } else { entry.role },
            ..entry.clone()
        };
        readings.push((entries.iter().map(as_factor).collect(), "coefficients, highest power first"));
    }
    if let [Entry { item: Item::Number([head, _]) | Item::Root(None, [head, _]), .. }, list] = entries
        && head.digits == 0
        && [0, lists[0].len() as u64].iter().any(|&count| head.integer() == Some(count.into()))
        && open_list(list).is_some()
    {
        readings.push((vec![list.clone()], "roots below their count or the number of their column"));
    }
    let is_table = lists.len() > 1 || matches!(first.item, Item::Numbers { is_nested: true, .. });
    if !is_table || lists.iter().any(|list| list.len() != lists[0].len()) {
        return readings;
    }
    let rows = || lists.iter().map(|list| list.iter().collect()).collect();
    let columns =
        || (0..lists[0].len()).map(|index| lists.iter().map(|list| &list[index]).collect()).collect();
    for (layout, description) in LAYOUTS {
        let tables = [
            (layout.len() == lists[0].len()).then(rows),
            (layout.len() == lists.len() && layout[0] != Column::Index).then(columns),
        ];
        for table in tables.into_iter().flatten() {
            let Some(roots) = table_roots(table, layout) else { continue };
            let roots = roots.into_iter().map(|(root, count)| first.root(root, count));
            let others = entries.iter().filter(|entry| open_list(entry).is_none()).cloned();
            readings.push((roots.chain(others).collect(), description));
        }
    }
    readings
}

/// The roots and their multiplicities, if every cell can be what `layout` says.
fn table_roots(rows: Vec<Vec<&Cell>>, layout: &[Column]) -> Option<Vec<(Cell, u32)>> {
    // A sorted table keeps its indices in another order.
    let mut indices: Vec<Option<Int>> =
        rows.iter().map(|row| row[0][0].integer().filter(|_| row[0][0].digits == 0)).collect();
    indices.sort_by(Ord::cmp);
    let counts_from = |first: i32| indices.iter().zip(first..).all(|(own, next)| *own == Some(next.into()));
    let is_indexed = rows.len() > 1 && (counts_from(0) || counts_from(1));
    // MATLAB prints multiplicities with decimals. Such a column counts only if it has several rows, not all
    // of them 1.
    let may_count = rows.len() > 1 && rows.iter().any(|row| as_multiplicity(row[row.len() - 1]) > Some(1));
    let read = |row: &Vec<&Cell>| {
        let (mut root, mut multiplicity) = (Cell::default(), 1);
        for (&cell @ [real, imaginary], column) in row.iter().zip(layout) {
            match column {
                Column::Index if is_indexed && imaginary.is_zero() => {}
                Column::Root => root.clone_from(cell),
                Column::Real if imaginary.is_zero() => root[0] = real.clone(),
                Column::Imaginary => root[1] = imaginary_part(cell)?.clone(),
                Column::Multiplicity if real.digits == 0 || may_count => {
                    multiplicity = as_multiplicity(cell)?
                }
                _ => return None,
            }
        }
        Some((root, multiplicity))
    };
    rows.iter().map(read).collect()
}

/// Adds the approximations among `values` to `problem`, in the way that fits it best.
pub(crate) fn add_entries(mut problem: Problem, values: &[Stated], budget: &Budget) -> Result<Problem> {
    let mut readings = Vec::new();
    for has_error_bars in [false, true] {
        let mut found = Classified { has_error_bars, ..Classified::default() };
        for &value in values {
            found.add(value, problem.polynomial.unknowns(), budget).map_err(|error| value.0.refuse(error))?;
        }
        problem.has_empty_list |= found.has_empty_list;
        problem.notes.include(&found.notes);
        let entries = attach_parts(found.entries)?;
        let others = other_readings(&entries);
        let plain = match (has_error_bars, found.may_have_error_bars) {
            (true, _) => "roots, each with its uncertainty after `±`",
            (_, true) => "roots, two for each `±`",
            _ => "roots",
        };
        let as_roots = (others.is_empty() || !are_counted_pairs(&entries)).then_some((entries, plain));
        readings.extend(as_roots.into_iter().chain(others));
        if !found.may_have_error_bars {
            break;
        }
    }
    if let [(only, _)] = &readings[..] {
        append(&mut problem, only, budget)?;
        return Ok(problem);
    }
    let mut best: Option<(f64, Problem, &str)> = None;
    for (entries, description) in &readings {
        let mut trial = problem.clone();
        match append(&mut trial, entries, budget) {
            Err(error) if best.is_none() => return Err(error),
            Err(_) => continue,
            Ok(()) => {}
        }
        let score = misfit_score(&trial, budget)?;
        if best.as_ref().is_none_or(|best| score < best.0) {
            best = Some((score, trial, description));
        }
    }
    let (_, mut problem, description) = best.expect("the first reading was kept or refused");
    problem.notes.assume(format!("read the numbers as {description}, which fits the polynomial best"));
    Ok(problem)
}

/// The problem of `statements` that hold only roots. With no polynomial to choose among readings, there must be one.
pub(crate) fn of_roots_alone(
    statements: &[Statement],
    manner: Manner,
    field: &NumberField,
    mut notes: Notes,
) -> Result<Problem> {
    let names = manner.variables_or(|| None);
    let (mut found, budget) = (Classified::default(), manner.mode.budget);
    statements
        .iter()
        .try_for_each(|own| found.add((own, &own.node), &names, budget).map_err(|error| own.refuse(error)))?;
    let entries = attach_parts(found.entries)?;
    let mut others = other_readings(&entries);
    let entries = if are_counted_pairs(&entries) && !others.is_empty() {
        others.remove(0).0
    } else if others.is_empty() && !found.may_have_error_bars {
        entries
    } else {
        let error =
            Error::input("with no polynomial, these numbers can be read as roots in more than one way");
        let help = "write one flat list, such as `roots = [0.5, 1.5+2i, 1.5-2i]`";
        return Err(statements[0].refuse(error.help(help)));
    };
    let mut roots = Vec::new();
    for entry in &entries {
        let cells = entry
            .numbers()
            .ok_or_else(|| entry.refuse(Error::input("there is no polynomial, and this is not a root")))?;
        roots.extend(cells.iter().map(|root| (root.clone(), entry.multiplicity)));
    }
    notes.include(&found.notes);
    Problem { notes, ..Problem::of_roots(names.into(), &roots, budget)? }.with_field(field)
}

/// The score of a reading in digits, where lower is better: a penalty for a product of the wrong degree, less the
/// mean number of digits to which the approximations divide the polynomial.
fn misfit_score(problem: &Problem, budget: &Budget) -> Result<f64> {
    let digits = fitting_digits(problem, budget)?;
    let missing =
        problem.given_degree().abs_diff(problem.polynomial.degree().into()).min(MOST_PENALIZED_DEGREES)
            as f64;
    Ok(DIGITS_PER_DEGREE * missing - digits.iter().sum::<f64>() / digits.len().max(1) as f64)
}

/// The digits to which each approximation divides the polynomial. If the work runs out, the first stand for all.
pub(crate) fn fitting_digits(problem: &Problem, budget: &Budget) -> Result<Vec<f64>> {
    let (polynomial, budget) = (problem.floats(), &budget.with_work(SCORING_WORK));
    let factors = problem.approximations.iter().map(|each| each.numerator.to_floats());
    let misfits = factors.map_while(|factor| misfit(&polynomial, &factor, budget).ok());
    let digits =
        misfits.map(|error| sure_digits(error) - TIE_BREAK * error.max(f64::EPSILON).log10()).collect();
    Ok(budget.poll().map(|()| digits)?)
}
