//! A report before it has a form. Text is never markup: each form escapes it.

use super::messages::shown_notes;
use super::style::Style;
use crate::error::abridged;
use crate::note::Note;
use crate::number::{Fraction, WideFloat};
use crate::solve::trace::{NumberWorking, SweepStop};
use crate::solve::{ExactRoot, PlanePoint, RootAccuracy, Status};

/// Longer formulas lose their middle terms, and longer numbers become approximations.
const FORMULA_WIDTH: usize = 300;
const NUMBER_DIGITS: f64 = 28.0;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tone {
    Good,
    Bad,
    Neutral,
}

impl Tone {
    pub(crate) fn of(status: Status) -> Self {
        match status {
            Status::Verified => Self::Good,
            Status::Failed => Self::Bad,
            _ => Self::Neutral,
        }
    }
}

#[derive(Clone)]
pub(crate) enum Span {
    Text(String),
    /// In the plain output form.
    Math(String),
}

pub(crate) enum Block<'a> {
    Heading(String),
    Paragraph(Vec<Span>),
    Formula(String),
    /// A sum that is built up where there is room, and otherwise written as the `line`.
    Fractions {
        whole: Option<String>,
        /// Whether each is subtracted, and its two sides.
        terms: Vec<(bool, [String; 2])>,
        line: String,
    },
    Table(Table),
    /// Only HTML can show these.
    Figure(Figure<'a>),
}

pub(crate) enum Figure<'a> {
    Convergents(&'a NumberWorking),
    Errors(&'a NumberWorking),
    /// Each point is a whole number, a decimal logarithm, and whether its mark is filled.
    Series {
        points: Vec<(f64, f64, bool)>,
        titles: [&'static str; 2],
        caption: &'static str,
    },
    Roots {
        /// Each with the index of its factor.
        computed: &'a [(WideFloat, Option<usize>)],
        exact: &'a [ExactRoot],
        factors: Vec<String>,
        caption: &'static str,
    },
    RootErrors(&'a [RootAccuracy]),
    PolesAndZeros(&'a [PlanePoint], &'a [ExactRoot]),
    Sweep(&'a [SweepStop]),
}

pub(crate) struct Table {
    pub(crate) header: Vec<&'static str>,
    pub(crate) rows: Vec<(Tone, Vec<Span>)>,
}

pub(crate) struct Document<'a> {
    pub(crate) title: &'static str,
    pub(crate) verdict: (Tone, String),
    pub(crate) blocks: Vec<Block<'a>>,
    steps: usize,
}

impl Span {
    pub(crate) fn as_str(&self) -> &str {
        let (Self::Text(text) | Self::Math(text)) = self;
        text
    }
}

pub(crate) fn text(text: impl ToString) -> Span {
    Span::Text(text.to_string())
}

pub(crate) fn math(formula: impl ToString) -> Span {
    Span::Math(formula.to_string())
}

impl<'a> Document<'a> {
    pub(crate) fn new(title: &'static str, tone: Tone, verdict: String) -> Self {
        Self { title, verdict: (tone, verdict), blocks: Vec::new(), steps: 0 }
    }

    pub(crate) fn heading(&mut self, heading: impl Into<String>) {
        self.blocks.push(Block::Heading(heading.into()));
    }

    /// The next numbered heading.
    pub(crate) fn step(&mut self, title: &str) {
        self.steps += 1;
        self.heading(format!("{}. {title}", self.steps));
    }

    /// A paragraph whose parts are text and formulas in turn, text first.
    pub(crate) fn say(&mut self, parts: &[&str]) {
        let span = |(index, part)| if index % 2 == 0 { text(part) } else { math(part) };
        self.blocks.push(Block::Paragraph(parts.iter().enumerate().map(span).collect()));
    }

    /// A formula on a line of its own, shortened if it is long.
    pub(crate) fn formula(&mut self, formula: &str) {
        self.blocks.push(Block::Formula(shortened(formula, FORMULA_WIDTH)));
    }

    /// A lesson shortens its answer. Any other report is asked for the answer, and keeps it whole.
    pub(crate) fn answer(&mut self, formula: String, is_lesson: bool) {
        if is_lesson { self.formula(&formula) } else { self.blocks.push(Block::Formula(formula)) }
    }

    pub(crate) fn advice(&mut self, help: &str) {
        self.say(&[&format!("What would help: {help}.")]);
    }

    /// The input as it was read, if that took more than plain syntax.
    pub(crate) fn as_read(&mut self, noun: &str, input: Option<impl ToString>) {
        if let Some(input) = input {
            self.say(&[&format!("The {noun} used is "), &shortened(&input.to_string(), 200), "."]);
        }
    }

    pub(crate) fn table(&mut self, header: &[&'static str], rows: impl IntoIterator<Item = Vec<Span>>) {
        self.toned_table(header, rows.into_iter().map(|cells| (Tone::Neutral, cells)));
    }

    /// An empty column is left out, and so is an empty table.
    pub(crate) fn toned_table(
        &mut self,
        header: &[&'static str],
        rows: impl IntoIterator<Item = (Tone, Vec<Span>)>,
    ) {
        let mut table = Table { header: header.to_vec(), rows: rows.into_iter().collect() };
        for column in (0..header.len()).rev() {
            if table.rows.iter().all(|(_, cells)| cells[column].as_str().is_empty()) {
                table.header.remove(column);
                table.rows.iter_mut().for_each(|(_, cells)| drop(cells.remove(column)));
            }
        }
        self.blocks.extend((!table.header.is_empty()).then_some(Block::Table(table)));
    }

    /// Owns up to the entries of a list beyond those `shown`.
    pub(crate) fn more(&mut self, count: usize, shown: usize) {
        if count > shown {
            self.say(&[&format!("And {} more.", count - shown)]);
        }
    }

    pub(crate) fn figure(&mut self, figure: Figure<'a>) {
        self.blocks.push(Block::Figure(figure));
    }

    pub(crate) fn notes<'n>(&mut self, notes: impl Iterator<Item = Note<'n>>, style: Style) {
        shown_notes(notes, style).iter().for_each(|note| self.say(&[&format!("Note: {note}.")]));
    }
}

/// `formula` without the middles of long numbers, and without middle terms beyond `width`.
pub(crate) fn shortened(formula: &str, width: usize) -> String {
    let formula = &without_long_numbers(formula);
    if formula.len() <= width {
        return formula.into();
    }
    let signs = || {
        formula.match_indices(' ').map(|(at, _)| at).filter(|&at| formula[at + 1..].starts_with(['+', '-']))
    };
    let head = signs().take_while(|&at| at + 6 <= 2 * width / 3).last();
    let tail = signs().find(|&at| formula.len() - at <= width / 3);
    match head {
        Some(head) => format!("{} + ...{}", &formula[..head], tail.map_or("", |tail| &formula[tail..])),
        None => abridged(formula, width),
    }
}

fn without_long_numbers(formula: &str) -> String {
    let pieces = formula.split_inclusive(|c: char| !c.is_ascii_digit());
    pieces
        .map(|piece| if piece.len() > NUMBER_DIGITS as usize { abridged(piece, 18) } else { piece.into() })
        .collect()
}

/// A fraction, or its size if it is too long to read.
pub(crate) fn number(value: &Fraction) -> String {
    let digits = (value.numerator.bits() + value.denominator.bits()) as f64 * std::f64::consts::LOG10_2;
    if digits < NUMBER_DIGITS { value.to_string() } else { format!("~{}", value.to_float().to_decimal(7)) }
}

/// An error or a radius, to two digits.
pub(crate) fn size(value: WideFloat) -> String {
    value.to_decimal(2)
}
