//! Characters that word processors and terminals put in place of ASCII.

use std::borrow::Cow;

use super::line::{Framing, Line};
use crate::error::{Error, Result};
use crate::limits;
use crate::syntax::passage::LineOrigin;
use crate::syntax::source::lines;
use crate::syntax::text::is_digit;

/// The lines of `text` that are not blank. Each character keeps its column.
pub(super) fn plain_lines<'a>(text: &'a str, framing: &Framing) -> Result<Vec<Line<'a>>> {
    let mut found = Vec::new();
    for (row, text) in lines(text).enumerate() {
        framing.poll(row)?;
        if row == limits::LINES {
            return Err(Error::limit(framing.part.source.name, "20,000,000 lines"));
        }
        let line =
            Line { text: plain(text), origin: LineOrigin { row: row as u32, ..LineOrigin::default() } };
        if !line.is_blank() {
            found.push(line);
        }
    }
    Ok(found)
}

pub(super) fn plain(line: &str) -> Cow<'_, str> {
    if !line.bytes().fold(false, |found, byte| found | !(b' '..b'\x7f').contains(&byte) & (byte != b'\t')) {
        return line.into();
    }
    let (mut out, mut rest) = (String::with_capacity(line.len()), line);
    let mut is_in_indent = true;
    while let Some(character) = rest.chars().next() {
        rest = &rest[character.len_utf8()..];
        if let Some(code) = rest.strip_prefix('[').filter(|_| character == '\u{1b}')
            && let Some(after) =
                code.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').strip_prefix(['m', 'K'])
        {
            // A colour takes no column.
            rest = after;
            continue;
        }
        out.push(match character {
            '\u{2009}' | '\u{202f}' if out.ends_with(is_digit) && rest.starts_with(is_digit) => character,
            '•' if is_in_indent => ' ',
            _ => plain_character(character),
        });
        is_in_indent &= out.ends_with([' ', '\t']);
    }
    out.into()
}

fn plain_character(character: char) -> char {
    let nth = |first: u8, index: u32| char::from(first + index as u8);
    match character {
        '\t' => '\t',
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' => '-',
        '⋅' | '∙' | '•' | '×' | '\u{2062}' => '·',
        '∗' => '*',
        '÷' | '⁄' | '∕' => '/',
        'ˆ' => '^',
        '≅' | '≃' => '≈',
        '∈' => '=',
        '↦' => '→',
        '│' => '|',
        '‘' | '’' => '\'',
        '“' | '”' => '"',
        'ℎ' => 'h',
        '₀'..='₉' => nth(b'0', character as u32 - '₀' as u32),
        // Full-width forms.
        '\u{ff01}'..='\u{ff5e}' => nth(b'!', character as u32 - 0xff01),
        // Mathematical alphabets: bold, italic and so on.
        '\u{1d400}'..='\u{1d6a3}' => match (character as u32 - 0x1d400) % 52 {
            index @ ..26 => nth(b'A', index),
            index => nth(b'a', index - 26),
        },
        '\u{1d7ce}'..='\u{1d7ff}' => nth(b'0', (character as u32 - 0x1d7ce) % 10),
        '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{1a}' => ' ',
        _ if character.is_whitespace() => ' ',
        _ => character,
    }
}
