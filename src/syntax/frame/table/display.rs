//! Arrays as MATLAB, Octave, Julia, R and pandas display them. Every size and index is checked.

use super::marks::{RIndex, column_range, is_entry, is_footer, is_frame, r_index, scale, size};
use super::row::{ListedTable, Row, bracketed, is_index, is_row, numbers, settle_commas};
use crate::error::{Error, Result};
use crate::note::NoteKind;
use crate::syntax::frame::line::{Framing, Line, Wanted};
use crate::syntax::grammar::{Role, matched};
use crate::syntax::text::is_digit;

/// The rows read so far.
#[derive(Default)]
struct Rows<'l> {
    rows: Vec<Row<'l>>,
    lines: Vec<&'l Line<'l>>,
    separator: Option<char>,
    /// The index of the row that the next line extends or starts.
    next: usize,
    /// The last column of the block, if a header gave it.
    width: Option<usize>,
    /// Whether the table has a column header or indices.
    is_framed: bool,
}

impl<'l> Rows<'l> {
    /// Adds `line`, or returns `false` if it is no part of the table.
    fn add(&mut self, line: &'l Line) -> Result<bool> {
        let text = line.trimmed();
        if let Some((first, last)) = column_range(text) {
            self.check_block()?;
            let before = self.rows.first().map_or(0, Vec::len);
            if first != before + 1 {
                return Err(missing(format!("this block starts at column {first}, after {before} columns")));
            }
            (self.next, self.width, self.is_framed) = (0, Some(last), true);
            return Ok(true);
        }
        let (text, index) = matched(r_index, text).map_or((text, None), |(rest, index)| (rest, Some(index)));
        let Some((cells, separator)) = numbers(text) else { return Ok(false) };
        let is_vector = self.is_framed && self.width.is_none();
        let starts_anew = index.map_or(is_vector, |own| !self.is_framed || is_vector && own.number == 1);
        let is_unlike = |first: &&Line| first.trimmed().ends_with(',') != text.ends_with(',') || starts_anew;
        let has_other_separator = separator.zip(self.separator).is_some_and(|(own, above)| own != above);
        if self.lines.first().is_some_and(is_unlike) || has_other_separator {
            return Ok(false);
        }
        let is_wrapped = index.is_some_and(|own| !own.is_row);
        if let Some(RIndex { number: index, .. }) = index {
            let before = if is_wrapped { self.rows.first().map_or(0, Vec::len) } else { self.next };
            if index != before + 1 {
                return Err(missing(format!("this line starts at index {index}, after {before} entries")));
            }
            self.is_framed = true;
        }
        let cells = cells.into_iter().map(Into::into);
        match self.rows.get_mut(if is_wrapped { 0 } else { self.next }) {
            Some(row) => row.extend(cells),
            None => {
                self.rows.push(cells.collect());
                self.lines.push(line);
            }
        }
        (self.next, self.separator) = (self.next + 1, self.separator.or(separator));
        Ok(true)
    }

    /// Refuses rows that are not as long as the last column header says.
    fn check_block(&self) -> Result<()> {
        let Some(width) = self.width else { return Ok(()) };
        let mut lengths = self.rows.iter().map(Vec::len).chain(self.rows.is_empty().then_some(0));
        match lengths.find(|&length| length != width) {
            Some(length) => Err(missing(format!("the header gives {width} columns, and a row has {length}"))),
            None => Ok(()),
        }
    }

    /// Blocks of columns may look square before they are all there, and do not count.
    fn is_square(&self) -> bool {
        self.width.is_none()
            && self.rows.len() > 1
            && self.rows.iter().all(|row| row.len() == self.rows.len())
    }

    fn column(&self, index: usize) -> impl Iterator<Item = &str> {
        self.rows.iter().map(move |row| &*row[index])
    }

    /// Whether every row is like `1,5`.
    fn may_have_decimal_commas(&self) -> bool {
        let is_whole = |field: &str| field.split(['e', 'E']).take(1).all(|own| own.chars().all(is_digit));
        let may_be_decimal = |(row, line): (&Row, &&Line)| match &row[..] {
            [whole, fraction] => !whole.contains('.') && is_whole(fraction) && !line.text.contains(", "),
            _ => row.len() == 1,
        };
        self.separator == Some(',')
            && self.rows.iter().any(|row| row.len() == 2)
            && self.rows.iter().zip(&self.lines).all(may_be_decimal)
    }

    /// Removes the column numbers that pandas prints from 0, and the row numbers if there are any.
    fn strip_numbered_header(&mut self) -> bool {
        let [header, first, ..] = &self.rows[..] else { return false };
        let has_index = first.len() == header.len() + 1 && is_index(self.column(0).skip(1));
        let is_decimal = |row: &Row| row.len() == header.len() && row.iter().all(|cell| cell.contains('.'));
        let is_header = header[0] == "0"
            && is_index(header.iter().map(|cell| &**cell))
            && (has_index || header.len() > 1 && self.rows[1..].iter().all(is_decimal))
            && self.rows[1..].iter().all(|row| row.len() == first.len());
        if is_header {
            self.rows.remove(0);
            self.rows.iter_mut().for_each(|row| drop(row.drain(..usize::from(has_index))));
        }
        is_header
    }

    fn strip_series_index(&mut self, framing: &mut Framing) -> Result<()> {
        if self.rows.iter().any(|row| row.len() != 2) {
            return Err(missing("each row of a series has an index and a value".into()));
        }
        if !is_index(self.column(0)) {
            framing.note(NoteKind::Skipped, || "skipped the index of the series".into());
        }
        self.rows.iter_mut().for_each(|row| drop(row.remove(0)));
        Ok(())
    }

    /// Beside other numbers, Fortran's `(re, im)` is one number.
    fn mark_complex_pairs(&mut self) {
        for cell in self.rows.iter_mut().filter(|row| !row[0].starts_with('(')).flatten() {
            if cell.starts_with('(') && cell.contains(',') && cell.matches('.').count() == 2 {
                *cell = format!("complex{cell}").into();
            }
        }
    }
}

fn missing(message: String) -> Error {
    Error::input(message).help("some values are missing or cut: copy the whole output")
}

pub(super) fn read(lines: &[Line], is_first: bool, framing: &mut Framing) -> Result<Option<ListedTable>> {
    let text = |index: usize| lines.get(index).map_or("", Line::trimmed);
    let (stated, is_entry) = (size(text(0)), is_entry(text(0)) && is_frame(text(1)));
    let power = scale(text(stated.is_some().into()));
    let head = usize::from(stated.is_some() || is_entry) + usize::from(power.is_some());
    let (mut grid, mut end, is_matrix) = (Rows::default(), head, is_first && framing.is_matrix);
    while end < lines.len() && grid.add(&lines[end]).map_err(|error| framing.refuse(error, &lines[end]))? {
        end += 1;
        framing.poll(end)?;
        // A blank line after a square matrix ends it.
        if is_matrix
            && grid.is_square()
            && lines.get(end).is_some_and(|next| next.origin.row > lines[end - 1].origin.row + 1)
        {
            break;
        }
    }
    grid.check_block().map_err(|error| framing.refuse(error, &lines[end - 1]))?;
    if grid.rows.is_empty() {
        if is_footer(text(0)) {
            let error = Error::input("this ends a series whose rows were not found");
            return Err(framing.refuse(error.help("print `series.values`"), &lines[0]));
        }
        // Entries that are no numbers are left to the grammar.
        let is_worded = stated.is_some_and(|stated| stated.is_worded) && power.is_none();
        return Ok(is_worded.then(|| ListedTable { text: String::new(), lines: 1 }));
    }
    let has_footer = is_footer(text(end));
    let is_plain = head == 0 && !grid.is_framed && !has_footer;
    let is_one_row =
        grid.rows.len() == 1 && matches!(grid.separator, None | Some(' ' | ',')) && !text(0).contains('"');
    // Commas that end all lines but the last are those of one list.
    if is_plain && (is_one_row || text(0).ends_with(',') && is_row(text(end))) {
        return Ok(None);
    }
    if grid.may_have_decimal_commas() && !(is_matrix && grid.is_square()) {
        let error = Error::input("these commas may be decimal commas, or part two columns")
            .help("write decimals with a point, as in 0.625; for two columns, add a header such as `re,im`");
        return Err(framing.refuse(error, grid.lines[0]));
    }
    settle_commas(&mut grid.rows, &grid.lines, grid.separator.unwrap_or('\t'), framing)?;
    let found: usize = grid.rows.iter().map(Vec::len).sum();
    let is_cut = text(end).contains(['⋮', '…']);
    if let Some(count) = stated.map(|own| own.count).filter(|&count| count != found && !is_cut) {
        let error = missing(format!("this announces {count} values, and {found} follow"));
        return Err(framing.refuse(error, &lines[0]));
    }
    if has_footer {
        grid.strip_series_index(framing).map_err(|error| framing.refuse(error, &lines[end]))?;
    } else if is_plain && grid.strip_numbered_header() {
        framing.skip("header", text(0));
    }
    grid.mark_complex_pairs();
    if let Some(power) = power {
        grid.rows.iter_mut().flatten().for_each(|cell| *cell = format!("10^({power})*({cell})").into());
        if is_first {
            framing.note(NoteKind::Rounded, || {
                "a common scale hides digits of the smaller coefficients, which may be rounded".into()
            });
        }
    }
    let is_counted = is_plain && !is_first && framing.wanted != Wanted::Values;
    let text = format!("{}{}", series_label(text(end)), written(&grid.rows, is_counted));
    Ok(Some(ListedTable { text, lines: end + usize::from(has_footer) }))
}

/// The label that says the same as the name in the `footer` of a pandas series.
fn series_label(footer: &str) -> &'static str {
    let name = footer.strip_prefix("Name: ").and_then(|rest| rest.split(',').next());
    match name.filter(|_| is_footer(footer)).map(Role::of) {
        Some(Role::Roots | Role::Real) => "roots = ",
        Some(Role::Coefficients | Role::Factor) => "coefficients = ",
        Some(Role::Imaginary) => "imaginary = ",
        Some(Role::Multiplicities) => "multiplicities = ",
        _ => "",
    }
}

/// The rows as text for the grammar. With `is_counted`, an integer above the rest may be their count, or the
/// name of their column.
fn written(rows: &[Row], is_counted: bool) -> String {
    let (first, rest) = (&rows[0], &rows[1..]);
    let is_count = is_counted && !rest.is_empty() && first.len() == 1 && first[0].parse() == Ok(rest.len());
    let is_head = is_count || is_counted && first[..] == ["0"];
    let are_decimals = || rest.iter().all(|row| row[0].contains('.'));
    match rest.first().map(Vec::len) {
        Some(width @ 2..) if is_count && rest.iter().all(|row| row.len() == width) => bracketed(rest),
        // The integer may also be a root, so it is kept for the polynomial to decide.
        Some(1) if is_head && are_decimals() => format!("{}; {}", first[0], bracketed(rest)),
        _ => bracketed(rows),
    }
}
