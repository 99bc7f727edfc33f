//! A document as aligned text, 80 columns wide.

use unicode_width::UnicodeWidthStr;

use crate::error::{abridged, printable};
use crate::report::document::{Block, Document, Span, Table, Tone, shortened};

const WIDTH: usize = 80;
const INDENT: &str = "  ";
const GAP: usize = 2;
const BOLD: &str = "1";

pub(crate) fn write(document: &Document, out: &mut String, color: bool) {
    let mut page = Page { out, color };
    let (tone, verdict) = &document.verdict;
    page.wrapped(verdict.split(' '), "", code(*tone));
    for block in &document.blocks {
        if !matches!(block, Block::Figure(_)) {
            page.out.push('\n');
        }
        match block {
            Block::Heading(heading) => page.line(&abridged(heading, WIDTH), BOLD),
            Block::Paragraph(spans) => {
                // A short formula stays on one line.
                let glued = |span: &Span| match span {
                    Span::Math(formula) if formula.len() < WIDTH / 2 => formula.replace(' ', "\u{a0}"),
                    _ => span.as_str().into(),
                };
                page.wrapped(spans.iter().map(glued).collect::<String>().split(' '), "", "");
            }
            Block::Formula(formula) | Block::Fractions { line: formula, .. } => {
                page.wrapped(formula.replace("+ ", "+\u{a0}").replace("- ", "-\u{a0}").split(' '), INDENT, "")
            }
            Block::Table(table) => page.table(table),
            Block::Figure(_) => {}
        }
    }
}

/// The ANSI code of a tone.
fn code(tone: Tone) -> &'static str {
    match tone {
        Tone::Good => "32",
        Tone::Bad => "31",
        Tone::Neutral => "",
    }
}

struct Page<'a> {
    out: &'a mut String,
    color: bool,
}

impl Page<'_> {
    fn line(&mut self, text: &str, code: &str) {
        let text: String =
            text.trim_end().chars().map(|c| if c == '\u{a0}' { ' ' } else { printable(c) }).collect();
        self.out.push_str(&if self.color && !code.is_empty() {
            format!("\x1b[{code}m{text}\x1b[0m\n")
        } else {
            text + "\n"
        });
    }

    fn wrapped<'w>(&mut self, words: impl Iterator<Item = &'w str>, indent: &str, code: &str) {
        let mut line = indent.to_string();
        for word in words {
            if line.len() > indent.len() && line.width() + word.width() > WIDTH {
                self.line(&std::mem::replace(&mut line, indent.into()), code);
            }
            line = line + word + " ";
        }
        self.line(&line, code);
    }

    fn table(&mut self, table: &Table) {
        let widest = |(column, title): (usize, &&str)| {
            table
                .rows
                .iter()
                .map(|row| row.1[column].as_str().width())
                .fold(title.len(), usize::max)
                .min(WIDTH)
        };
        let mut widths: Vec<usize> = table.header.iter().enumerate().map(widest).collect();
        let room = WIDTH - INDENT.len() - GAP * (widths.len() - 1);
        while widths.iter().sum::<usize>() > room {
            *widths.iter_mut().max().expect("a table has columns") -= 1;
        }
        let row = |cells: &mut dyn Iterator<Item = String>| {
            let padded = cells
                .zip(&widths)
                .map(|(cell, width)| format!("{cell}{:1$}", "", (width + GAP).saturating_sub(cell.width())));
            format!("{INDENT}{}", padded.collect::<String>())
        };
        self.line(
            &row(&mut table.header.iter().zip(&widths).map(|(title, &width)| abridged(title, width))),
            BOLD,
        );
        for (tone, cells) in &table.rows {
            let fitted = |(cell, &width): (&Span, &usize)| match cell {
                Span::Math(formula) => shortened(formula, width),
                Span::Text(text) => abridged(text, width),
            };
            self.line(&row(&mut cells.iter().zip(&widths).map(fitted)), code(*tone));
        }
    }
}
