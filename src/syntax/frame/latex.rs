//! LaTeX's layout. What has a meaning, such as `\frac` and `\overline`, is left to the grammar.

use nom::Parser;
use nom::bytes::complete::take_till;
use nom::character::complete::{alpha1, anychar, char};
use nom::combinator::{opt, recognize};
use nom::sequence::{delimited, preceded, terminated};

use super::line::{Framing, Line};
use crate::error::{Error, Result, abridged};
use crate::syntax::grammar::{GREEK, Parsed, greek_letter, matched};
use crate::syntax::text::is_digit;

/// Ends a formula with a line break, so that the next line may still continue it.
const BREAK: &str = "\n";
/// The imaginary unit. The space keeps it apart from a following letter.
const UNIT: &str = "ⅈ ";
/// Before one of these, `&` only aligns.
const OPERATORS: [&str; 6] = ["=", "≈", "+", "\\approx", "\\cdot", "\\times"];

/// What `&` and `\\` mean.
#[derive(Clone, Copy, PartialEq)]
enum Environment {
    Alignment,
    Matrix,
    Table,
}

/// Each formula becomes a line of its own. Its characters keep their columns.
pub(super) fn strip<'a>(lines: Vec<Line<'a>>, framing: &Framing) -> Result<Vec<Line<'a>>> {
    let (mut stripped, mut environments) = (Vec::with_capacity(lines.len()), Vec::new());
    for (index, line) in lines.into_iter().enumerate() {
        framing.poll(index)?;
        if next_mark(&line.text).is_none() {
            stripped.push(line);
            continue;
        }
        let text = plain(&line.text, &mut environments).map_err(|error| framing.refuse(error, &line))?;
        let mut origin = line.origin;
        origin.is_rewritten = true;
        for piece in text.split(BREAK) {
            // A formula may end a sentence.
            if !matches!(piece.trim_ascii(), "" | ".") {
                stripped.push(Line { text: piece.to_string().into(), origin });
            }
            origin.column += piece.chars().count() as u32 + 1;
        }
    }
    Ok(stripped)
}

fn ends_in_number(text: &str) -> bool {
    let before = text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    before.len() < text.len() && !before.ends_with(|c: char| c.is_alphabetic() || c == '_')
}

fn next_mark(text: &str) -> Option<usize> {
    memchr::memchr3(b'\\', b'$', b'&', text.as_bytes())
}

/// `line` with each mark replaced by its meaning, padded to the same width.
fn plain(line: &str, environments: &mut Vec<Environment>) -> Result<String> {
    let (mut out, mut rest) = (String::with_capacity(line.len()), line);
    // Most marks become blanks, so trimming all of `out` at each mark would take quadratic time.
    let (mut last_visible, mut scanned) = (None, 0);
    while let Some(at) = next_mark(rest) {
        out.push_str(&rest[..at]);
        last_visible = out[scanned..].trim_ascii_end().chars().next_back().or(last_visible);
        scanned = out.len();
        let (after, meaning) = mark(&rest[at..], &out, last_visible, environments)?;
        let width = rest[at..rest.len() - after.len()].chars().count();
        let padding = std::iter::repeat_n(' ', width.saturating_sub(meaning.chars().count()));
        // Dots, thin spaces and the imaginary unit belong to the number before them, and anything else to what follows.
        if meaning.starts_with(['…', '\u{2009}']) || meaning == UNIT && ends_in_number(&out) {
            out.push_str(meaning);
        } else {
            out.extend(padding.chain(meaning.chars()));
        }
        rest = after;
    }
    out.push_str(rest);
    Ok(out)
}

fn argument(input: &str) -> Parsed<'_, &str> {
    delimited(char('{'), take_till(|c| c == '}' || c == '{'), char('}')).parse(input)
}

/// The text after the mark that `input` starts with, and what the mark stands for. `before` is the converted
/// text so far, and `last_visible` its last character that is no space.
fn mark<'t>(
    input: &'t str,
    before: &str,
    last_visible: Option<char>,
    environments: &mut Vec<Environment>,
) -> Result<(&'t str, &'t str)> {
    let environment = environments.last().copied().unwrap_or(Environment::Alignment);
    let Some((rest, name)) = matched(preceded(char('\\'), alpha1.or(recognize(anychar))), input) else {
        let rest = &input[1..];
        let is_beside_operator = matches!(last_visible, Some('=' | '≈' | '+' | '-'))
            || OPERATORS.iter().any(|operator| rest.trim_ascii_start().starts_with(operator));
        let meaning = match (input.as_bytes()[0], environment) {
            (b'&', Environment::Matrix) => ", ",
            (b'&', Environment::Table) => "\t",
            (b'&', _) if is_beside_operator => "",
            (b'$', Environment::Table) => "",
            (b'\\', _) => "\\",
            _ => BREAK,
        };
        return Ok((rest, meaning));
    };
    // Mathematica's `\[Omega]` and `\[CapitalOmega]`.
    let character = matched(terminated(alpha1, char(']')), rest)
        .filter(|(_, character)| name == "[" && character.len() > 1);
    if let Some((rest, character)) = character {
        return Ok((rest, named_character(character, before)?));
    }
    let meaning = match (name, matched(argument, rest)) {
        ("begin", Some((rest, name))) => return begin(rest, name, last_visible, environments),
        ("end", Some((rest, _))) => {
            return Ok((rest, if environments.pop() == Some(Environment::Matrix) { "]" } else { "" }));
        }
        ("label" | "tag", Some((rest, _))) => return Ok((rest, "")),
        ("mathrm", Some((rest, "i"))) if !before.trim_end_matches('{').ends_with('_') => {
            return Ok((rest, UNIT));
        }
        ("imath" | "jmath", _) => UNIT,
        ("text" | "textrm" | "mbox" | "mathrm" | "mathit" | "mathbf" | "operatorname", Some(unwrapped)) => {
            return Ok(unwrapped);
        }
        ("left" | "right", _) => return Ok((rest.strip_prefix('.').unwrap_or(rest), "")),
        ("\\", _) if environment == Environment::Matrix => ";",
        ("quad" | "qquad", _) if environment != Environment::Alignment => "",
        ("\\" | "quad" | "qquad" | "newline" | "(" | ")" | "[" | "]", _) => BREAK,
        (",", _) if before.ends_with(is_digit) && rest.starts_with(is_digit) => "\u{2009}",
        ("," | ";" | ":" | "!" | " " | "displaystyle" | "textstyle" | "nonumber" | "notag", _) => "",
        ("hline" | "toprule" | "midrule" | "bottomrule" | "mathrm" | "mathit" | "mathbf" | "boxed", _) => "",
        // `\big`, `\Bigl`, `\biggr` and the like.
        _ if name.trim_end_matches(['l', 'r']).trim_end_matches('g').eq_ignore_ascii_case("bi") => "",
        ("{" | "}", _) => name,
        ("cdot" | "times", _) => "·",
        ("div", _) => "/",
        ("approx" | "simeq" | "doteq", _) => "≈",
        ("in", _) => "=",
        ("to" | "rightarrow" | "mapsto", _) => "→",
        ("pm", _) => "±",
        ("mp", _) => "∓",
        ("lor" | "vee", _) => "∨",
        ("ldots" | "dots" | "cdots", _) => "…",
        _ => &input[..input.len() - rest.len()],
    };
    Ok((rest, meaning))
}

/// The character that Mathematica calls `name`. A Greek letter right after another letter would join its name.
fn named_character<'t>(name: &'t str, before: &str) -> Result<&'t str> {
    let small = GREEK.into_iter().find(|letter| letter.eq_ignore_ascii_case(name));
    match small.or(name.strip_prefix("Capital").filter(|name| greek_letter(name).is_some())) {
        Some(letter) if !before.ends_with(char::is_alphabetic) => Ok(letter),
        _ if name == "ImaginaryI" => Ok(UNIT),
        _ => {
            let message = format!("Mathematica's `\\[{}]` is not read here", abridged(name, 30));
            Err(Error::input(message).help("give the variable a plain name"))
        }
    }
}

/// Opens the environment `name`, as [`mark`] does for other commands.
fn begin<'t>(
    rest: &'t str,
    name: &str,
    last_visible: Option<char>,
    environments: &mut Vec<Environment>,
) -> Result<(&'t str, &'t str)> {
    if name.eq_ignore_ascii_case("vmatrix") || name.ends_with("matrix") && last_visible == Some('|') {
        return Err(Error::input("this is a determinant").help("expand it first"));
    }
    let environment = match name {
        _ if name.ends_with("matrix") => Environment::Matrix,
        "array" if matches!(last_visible, Some('(' | '[')) => Environment::Matrix,
        "tabular" => Environment::Table,
        _ => Environment::Alignment,
    };
    environments.push(environment);
    let columns = matched(opt(argument), rest).filter(|_| ["array", "tabular"].contains(&name));
    let is_scaled = last_visible.is_some_and(|last| last == '}' || last.is_ascii_digit());
    let opening = if is_scaled { "*[" } else { "[" };
    Ok((
        columns.map_or(rest, |(rest, _)| rest),
        if environment == Environment::Matrix { opening } else { "" },
    ))
}
