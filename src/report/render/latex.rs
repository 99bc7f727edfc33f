//! A document as LaTeX that pdflatex compiles. A fragment needs no package.

use super::formula;
use super::formula::Glyph;
use super::prose::{Phrase, phrases};
use crate::algebraic::Generator;
use crate::report::document::{Block, Document, Span, Table, Tone};
use crate::syntax::GREEK;

/// A longer formula is set as running text, which may break across lines.
const DISPLAY_LENGTH: usize = 70;
/// A `tabular` cannot break across pages.
const ROWS_PER_TABLE: usize = 30;
/// Capitals that look Latin have no command.
const GREEK_CAPITALS: &str = "ΓΔΘΛΞΠΣΥΦΨΩ";

const PREAMBLE: &str = "\\documentclass[11pt]{article}\n\\usepackage[margin=2.2cm]{geometry}\n\\usepackage{graphicx}\n\
    \\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{0.6em}\n\\renewcommand{\\arraystretch}{1.35}\n\\sloppy\n\\lineskiplimit=3pt\\lineskip=3pt\n\\begin{document}\n";

pub(crate) fn write(document: &Document, out: &mut String, is_whole: bool) {
    if is_whole {
        out.push_str(&format!("{PREAMBLE}\\section*{{{}}}\n", escaped(document.title)));
    }
    out.push_str(&format!("\\textbf{{\\boldmath {}}}\\smallskip\n\n", prose(&document.verdict.1)));
    for block in &document.blocks {
        match block {
            Block::Heading(heading) => out.push_str(&format!("\n\\subsection*{{{}}}\n", prose(heading))),
            Block::Paragraph(spans) => {
                out.push_str(&format!("\n{}\n", spans.iter().map(span).collect::<String>()))
            }
            Block::Formula(_) | Block::Fractions { .. } => display_block(block, out),
            Block::Table(table) => tabular(table, out, is_whole),
            Block::Figure(_) => {}
        }
    }
    if is_whole {
        out.push_str("\\end{document}\n");
    }
}

pub(crate) fn display(plain: &str, out: &mut String) {
    if plain.len() <= DISPLAY_LENGTH {
        out.push_str(&format!("\\[ {} \\]\n", formula(plain, true)));
    } else {
        out.push_str(&format!("\\begin{{center}}\n${}$\n\\end{{center}}\n", formula(plain, false)));
    }
}

pub(crate) fn generators<'g>(generators: impl Iterator<Item = &'g Generator>, out: &mut String) {
    for Generator { name, minimal_polynomial, value, .. } in generators {
        let [value, minimal] =
            [format!("{name} ~ {value}"), minimal_polynomial.to_string()].map(|plain| formula(&plain, false));
        out.push_str(&format!("where ${value}$ is a root of ${minimal}$.\\par\n"));
    }
}

pub(crate) fn display_block(block: &Block, out: &mut String) {
    let (whole, terms, line) = match block {
        Block::Fractions { whole, terms, line } => (whole, terms, line),
        Block::Formula(plain) => return display(plain, out),
        _ => return,
    };
    let mut sum = whole.as_ref().map_or(String::new(), |whole| formula(whole, true));
    for (is_negative, [above, below]) in terms {
        sum += if sum.is_empty() { ["", "-"] } else { [" + ", " - "] }[usize::from(*is_negative)];
        sum += &format!("\\frac{{{}}}{{{}}}", formula(above, true), formula(below, true));
    }
    // A display cannot break between its terms.
    out.push_str(&match terms.len() == 1 && whole.is_none() || line.len() <= DISPLAY_LENGTH {
        true => format!("\\[ {sum} \\]\n"),
        false => format!("\\begin{{center}}\n$\\displaystyle {sum}$\n\\end{{center}}\n"),
    });
}

/// With `may_shrink`, a table wider than the page is scaled down to it.
fn tabular(table: &Table, out: &mut String, may_shrink: bool) {
    let header: Vec<String> = table.header.iter().map(|title| escaped(title)).collect();
    let (open, close) = if may_shrink {
        ("\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{", "}")
    } else {
        ("", "")
    };
    for rows in table.rows.chunks(ROWS_PER_TABLE) {
        out.push_str(&format!(
            "\\begin{{center}}\n{open}\\begin{{tabular}}{{{}}}\n",
            "l".repeat(header.len())
        ));
        out.push_str(&format!("{} \\\\ \\hline\n", header.join(" & ")));
        for (tone, cells) in rows {
            // The braces keep a leading `[` or `*` from being taken for an argument of `\\`.
            let cell = |cell| {
                format!(
                    "{{{}{}}}",
                    if *tone == Tone::Good { "\\bfseries\\boldmath " } else { "" },
                    span(cell)
                )
            };
            out.push_str(&format!("{} \\\\\n", cells.iter().map(cell).collect::<Vec<_>>().join(" & ")));
        }
        out.push_str(&format!("\\end{{tabular}}{close}\n\\end{{center}}\n"));
    }
}

fn span(span: &Span) -> String {
    match span {
        Span::Text(text) => prose(text),
        Span::Math(plain) if plain.is_empty() => String::new(),
        Span::Math(plain) => format!("${}$", formula(plain, false)),
    }
}

fn prose(text: &str) -> String {
    let markup = |phrase| match phrase {
        Phrase::Plain(text) => escaped(text),
        Phrase::Code(text) => format!("\\texttt{{{}}}", escaped(text)),
        Phrase::Math(plain) => format!("${}$", formula(plain, false)),
    };
    phrases(text).into_iter().map(markup).collect()
}

fn greek_command(letter: char) -> Option<String> {
    let lower = letter.to_lowercase().next()?;
    let name = GREEK.get((lower as usize).checked_sub('α' as usize)?).filter(|name| **name != "omicron")?;
    let capital = || format!("\\{}{}", name[..1].to_uppercase(), &name[1..]);
    if letter == lower { Some(format!("\\{name}")) } else { GREEK_CAPITALS.contains(letter).then(capital) }
}

fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{character}"),
        '\\' => "\\textbackslash{}".into(),
        '^' => "\\textasciicircum{}".into(),
        '~' => "\\textasciitilde{}".into(),
        '<' => "\\textless{}".into(),
        '>' => "\\textgreater{}".into(),
        '|' => "\\textbar{}".into(),
        '`' | '"' => "'".into(),
        '-' => "-{}".into(),
        ' '..='~' => character.into(),
        'À'..='ÿ' if !"ÐÞðþ×÷".contains(character) => character.into(),
        _ => greek_command(character)
            .map_or_else(|| format!("[U+{:04X}]", character as u32), |command| format!("${command}$")),
    };
    text.chars().map(escape).collect()
}

/// With `is_tall`, brackets grow with their contents, and the formula cannot break.
fn formula(plain: &str, is_tall: bool) -> String {
    let is_tall =
        is_tall && plain.matches('(').count() == plain.matches(')').count() && !plain.contains("...");
    let word = |word: &str| match formula::as_greek(word).and_then(greek_command) {
        Some(command) => command + " ",
        None if word.len() == 1 || word.bytes().all(|byte| byte.is_ascii_digit()) => word.into(),
        None if word.bytes().all(|byte| byte.is_ascii_alphanumeric()) => format!("\\mathit{{{word}}}"),
        None => format!("\\mbox{{{}}}", escaped(word)),
    };
    let mut out = String::new();
    let (mut line_start, mut was_power) = (0, false);
    for glyph in formula::glyphs(plain) {
        let is_power = matches!(glyph, Glyph::Power(_) | Glyph::Raised(_) | Glyph::Number(_, Some(_)));
        // TeX takes no second exponent on one base.
        let raise = if std::mem::replace(&mut was_power, is_power) { "{}^" } else { "^" };
        // TeX reads a limited line at a time.
        if matches!(glyph, Glyph::Between(_)) && out.len() - line_start > 100 {
            out.push('\n');
            line_start = out.len();
        }
        out += &match glyph {
            Glyph::Number(digits, None) => digits.into(),
            Glyph::Number("1", Some(exponent)) => format!("{{10^{{{exponent}}}}}"),
            Glyph::Number(digits, Some(exponent)) => format!("{digits} \\times 10^{{{exponent}}}"),
            Glyph::Fraction(above, below) => format!("\\frac{{{above}}}{{{below}}}"),
            Glyph::SquareRoot(radicand) => format!("\\sqrt{{{}}}", formula(radicand, false)),
            Glyph::Root(radicand, index) => format!("\\sqrt[{index}]{{{}}}", formula(&radicand, false)),
            Glyph::Name(stem, "") => word(stem),
            Glyph::Name(stem, index) => format!("{}_{{{}}}", word(stem).trim_end(), word(index)),
            Glyph::Function(name) => format!("\\mathrm{{{}}}", escaped(name)),
            Glyph::Power(digits) => format!("{raise}{{{digits}}}"),
            Glyph::Raised(exponent) => format!("{raise}{{{}}}", formula(exponent, false)),
            Glyph::Times(is_needed) => if is_needed { " \\cdot " } else { "\\," }.into(),
            Glyph::Between(sign) => format!(" {sign} "),
            Glyph::Ellipsis => "\\dots ".into(),
            Glyph::Symbol('(') if is_tall => "\\left(".into(),
            Glyph::Symbol(')') if is_tall => "\\right)".into(),
            Glyph::Symbol('~') => "{\\approx}".into(),
            Glyph::Symbol(symbol) if "()[]+-=/<>,.|'".contains(symbol) => symbol.into(),
            Glyph::Symbol(other) => format!("\\mbox{{{}}}", escaped(&other.to_string())),
        };
    }
    out
}
