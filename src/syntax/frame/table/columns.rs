//! Tables whose first line names their columns, as spreadsheets, pandas and R save and print them.

use super::header::{Header, header, is_empty_row, row};
use super::row::{ListedTable, Row, bracketed, is_index, is_number, settle_commas};
use crate::error::{Error, Result, abridged};
use crate::syntax::frame::line::{Framing, Line, Wanted};
use crate::syntax::grammar::{IMAGINARY_UNITS, Role};
use crate::syntax::text::{is_among, is_among_in_any_case};

const COUNTERS: &str = "# i j k n no no. nr id idx index row number";

pub(super) fn read(lines: &[Line], framing: &mut Framing) -> Result<Option<ListedTable>> {
    let Some(Header { names, separator, lines: start }) = header(lines) else { return Ok(None) };
    let (mut rows, mut places, mut end) = (Vec::<Row>::new(), Vec::new(), start);
    let has_formulas = names.iter().any(|name| Role::of(name).is_factor());
    for line in &lines[start..] {
        framing.budget.poll()?;
        let values = row(line, separator);
        if !is_empty_row(line) {
            let (found, wanted) = (values.len(), names.len());
            let fits = found == wanted || values.iter().all(|value| value.is_empty() || is_number(value));
            if !(has_formulas || values.iter().any(|own| is_number(own))) || line.text.contains('=') || !fits
            {
                break;
            }
            if found != wanted {
                let error =
                    Error::input(format!("this row has {found} fields, and the table has {wanted} columns"))
                        .help("where commas separate the fields, decimals need a point");
                return Err(framing.refuse(error, line));
            }
            rows.push(values.into_iter().map(Into::into).collect());
            places.push(line);
        }
        end += 1;
    }
    if rows.is_empty() {
        return Ok(None);
    }
    settle_commas(&mut rows, &places, separator, framing)?;
    let mut columns = Columns { unread: (0..names.len()).collect(), names, rows };
    let text = columns.written(framing).map_err(|error| framing.refuse(error, &lines[start - 1]))?;
    if !columns.unread.is_empty() {
        let names = columns.unread.iter().map(|&index| columns.names[index]);
        let names: Vec<_> = names.map(|name| if name.is_empty() { "(unnamed)" } else { name }).collect();
        framing.skip(if names.len() == 1 { "column" } else { "columns" }, &names.join(", "));
    }
    Ok(Some(ListedTable { text, lines: end }))
}

struct Columns<'t> {
    names: Vec<&'t str>,
    rows: Vec<Row<'t>>,
    unread: Vec<usize>,
}

impl<'t> Columns<'t> {
    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| &*row[column])
    }

    /// Takes the one unread column that has one of `roles` or of `names`.
    fn take(&mut self, roles: &[Role], names: &str) -> Result<Option<usize>> {
        let is_named = |name: &str| !name.is_empty() && is_among_in_any_case(names, name);
        let is_wanted = |&at: &usize| roles.contains(&Role::of(self.names[at])) || is_named(self.names[at]);
        match self.unread.iter().copied().filter(is_wanted).collect::<Vec<_>>()[..] {
            [] => Ok(None),
            [only] => {
                self.unread.retain(|&column| column != only);
                Ok(Some(only))
            }
            [first, second, ..] => {
                let [first, second] = [first, second].map(|column| abridged(self.names[column], 30));
                Err(Error::input(format!("the columns `{first}` and `{second}` say the same thing"))
                    .help("remove the one that is not meant"))
            }
        }
    }

    /// Marks as read the columns that only number the rows, and the empty ones.
    fn strip_indices(&mut self) {
        let has_parts = self.names.iter().any(|name| Role::of(name) == Role::Real);
        let is_frame = |column: usize| {
            let name = self.names[column].to_lowercase();
            let is_counter = is_among(COUNTERS, &name) || name.is_empty() || name.starts_with("unnamed");
            (is_counter || has_parts && Role::of(&name) == Role::Roots) && is_index(self.cells(column))
                || name.is_empty() && self.cells(column).all(str::is_empty)
        };
        self.unread = self.unread.iter().copied().filter(|&column| !is_frame(column)).collect();
    }

    /// Takes the unread columns of numbers whose names have no role, or with `is_any_name` all of them.
    fn take_unnamed(&mut self, is_any_name: bool) -> Vec<usize> {
        let is_value = |&column: &usize| {
            let name = self.names[column];
            (is_any_name || Role::of(name) == Role::Unknown)
                && !["", "index"].contains(&name)
                && !name.starts_with("Unnamed")
                && self.cells(column).any(is_number)
        };
        let (taken, left) = self.unread.iter().copied().partition(is_value);
        self.unread = left;
        taken
    }

    fn matrix(&self, columns: &[usize]) -> Result<String> {
        if columns.is_empty() {
            return Err(Error::input("no column of this table holds roots, factors or coefficients")
                .help("name the columns `re` and `im`, or `root`"));
        }
        columns.iter().try_for_each(|&column| self.check_cells(column, false))?;
        let row = |row: &Row<'t>| columns.iter().map(|&column| row[column].clone()).collect();
        Ok(bracketed(&self.rows.iter().map(row).collect::<Vec<Row>>()))
    }

    /// Refuses a cell that cannot be the value that its column promises.
    fn check_cells(&self, column: usize, may_be_empty: bool) -> Result<()> {
        let has_formulas = Role::of(self.names[column]).is_factor();
        let is_foreign = |c: char| c.is_alphabetic() && !"eEdDijImⅈ".contains(c);
        let fault = |cell: &str| match cell.strip_prefix('(').and_then(|cell| cell.strip_suffix(')')) {
            // A real root may leave its imaginary part blank.
            _ if cell.is_empty() => (!may_be_empty).then_some("is empty"),
            _ if has_formulas => None,
            Some(inside) if inside.parse::<f64>().is_ok_and(|value| value > 0.0) => {
                Some("has brackets, which may stand for a minus sign")
            }
            _ => (cell.ends_with('-') || cell.contains(is_foreign)).then_some("is no number"),
        };
        let found = self.cells(column).zip(1..).find_map(|(cell, row)| fault(cell).zip(Some(row)));
        let Some((fault, row)) = found else { return Ok(()) };
        Err(Error::input(format!("row {row} of the column `{}` {fault}", abridged(self.names[column], 30))))
    }

    fn each_row(&self, columns: &[Option<usize>], write: impl Fn(&Row) -> String) -> Result<Vec<String>> {
        columns.iter().flatten().try_for_each(|&column| self.check_cells(column, false))?;
        Ok(self.rows.iter().map(write).collect())
    }

    /// The table as text for the grammar.
    fn written(&mut self, framing: &mut Framing) -> Result<String> {
        if framing.wanted == Wanted::Values {
            self.strip_indices();
            let columns = self.take_unnamed(true);
            return self.matrix(&columns);
        }
        if let Some(coefficient) = self.take(&[Role::Coefficients], "")? {
            return self.coefficients(coefficient, framing);
        }
        self.strip_indices();
        match self.take(&[Role::Factor, Role::Factors], "")? {
            Some(factor) => self.factors(factor),
            None => self.roots(),
        }
    }

    /// A sum of terms if a column gives the powers, and otherwise a list.
    fn coefficients(&mut self, coefficient: usize, framing: &mut Framing) -> Result<String> {
        let power = self.take(&[], "power degree deg exponent k n i")?;
        self.strip_indices();
        let Some(power) = power else {
            framing.assume("read the column of coefficients with the highest power first");
            return self.matrix(&[coefficient]);
        };
        let write = |row: &Row| format!("({})*x^({})", row[coefficient], row[power]);
        Ok(self.each_row(&[Some(coefficient), Some(power)], write)?.join(" + "))
    }

    fn factors(&mut self, factor: usize) -> Result<String> {
        let count = self.take(&[Role::Multiplicities], "m count order power exponent")?;
        let write =
            |row: &Row| format!("factors = ({})^({})", row[factor], count.map_or("1", |count| &row[count]));
        Ok(self.each_row(&[Some(factor), count], write)?.join("; "))
    }

    /// Roots with their multiplicities, or a bare matrix if no name says what the columns are.
    fn roots(&mut self) -> Result<String> {
        let count = self.take(&[Role::Multiplicities], "m count order")?;
        let imaginary = self.take(&[Role::Imaginary], "")?;
        let [preferred, other] =
            if imaginary.is_some() { [Role::Real, Role::Roots] } else { [Role::Roots, Role::Real] };
        let named = match self.take(&[preferred], "")? {
            None => self.take(&[other], "")?,
            found => found,
        };
        let values = named.map_or_else(|| self.take_unnamed(false), |named| vec![named]);
        let real = match values[..] {
            [only] if named.or(count).or(imaginary).is_some() => only,
            [_, _, ..] if count.or(imaginary).is_some() => {
                return Err(Error::input("several columns of this table may hold the roots")
                    .help("name the columns `re` and `im`, or `root`"));
            }
            _ => return self.matrix(&values),
        };
        imaginary.map_or(Ok(()), |column| self.check_cells(column, true))?;
        let write = |row: &Row| {
            let part = imaginary.map(|column| &*row[column]).filter(|part| !part.is_empty());
            let part = part.map_or(String::new(), |part| {
                let size = IMAGINARY_UNITS.iter().find_map(|unit| part.strip_suffix(unit)).unwrap_or(part);
                format!(" + ({})*%i", size.trim_end_matches('*'))
            });
            format!("({}){part} => {}", row[real], count.map_or("1", |count| &row[count]))
        };
        Ok(format!("roots = [{}]", self.each_row(&[Some(real), count], write)?.join(", ")))
    }
}
