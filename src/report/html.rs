//! A document as one self-contained page, with MathML and SVG.

use super::document::{Block, Document, Span, Table, Tone};
use super::figures;
use super::math::{self, Piece};
use crate::error::printable;

/// The page cannot load anything, even if text were to slip through as markup.
const HEAD: &str = "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
    <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
    <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:\">\n\
    <link rel=\"icon\" href=\"data:,\">\n";

/// A formula this short fits on a phone, and is kept on one line.
const UNBROKEN_LENGTH: usize = 26;

pub(super) fn write(document: &Document, out: &mut String) {
    let (title, (tone, verdict)) = (escaped(document.title), &document.verdict);
    out.push_str(&format!(
        "{HEAD}<title>{title}</title>\n<style>\n{}</style>\n</head>\n<body>\n<main>\n",
        include_str!("page.css")
    ));
    out.push_str(&format!(
        "<h1>{title}</h1>\n<p class=\"verdict {}\">{}</p>\n",
        class(*tone),
        prose(verdict)
    ));
    for block in &document.blocks {
        out.push_str(&match block {
            Block::Heading(heading) => format!("<h2>{}</h2>\n", escaped(heading)),
            Block::Paragraph(spans) => format!("<p>{}</p>\n", spans.iter().map(span).collect::<String>()),
            Block::Formula(plain) => format!("<p class=\"formula\">{}</p>\n", formula(plain)),
            Block::Table(rows) => table(rows),
            Block::Figure(figure) => figures::draw(figure),
        });
    }
    out.push_str(&format!("</main>\n<script>\n{}</script>\n</body>\n</html>\n", include_str!("page.js")));
}

pub(super) fn escaped(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            _ => out.push(printable(character)),
        }
    }
    out
}

/// Messages quote options in backticks.
fn prose(text: &str) -> String {
    let parts: Vec<String> = text.split('`').map(escaped).collect();
    if parts.len().is_multiple_of(2) {
        return escaped(text);
    }
    parts
        .into_iter()
        .enumerate()
        .map(|(index, part)| if index % 2 == 1 { format!("<code>{part}</code>") } else { part })
        .collect()
}

fn class(tone: Tone) -> &'static str {
    match tone {
        Tone::Good => "good",
        Tone::Bad => "bad",
        Tone::Neutral => "neutral",
    }
}

fn span(span: &Span) -> String {
    match span {
        Span::Text(text) => prose(text),
        Span::Math(plain) => formula(plain),
    }
}

fn table(table: &Table) -> String {
    let header: String = table.header.iter().map(|title| format!("<th>{}</th>", escaped(title))).collect();
    let row = |(tone, cells): &(Tone, Vec<Span>)| {
        format!(
            "<tr class=\"{}\">{}</tr>\n",
            class(*tone),
            cells.iter().map(|cell| format!("<td>{}</td>", span(cell))).collect::<String>()
        )
    };
    format!(
        "<div class=\"table\"><table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{}</tbody></table></div>\n",
        table.rows.iter().map(row).collect::<String>()
    )
}

/// One `<math>` for each term, because browsers break lines only between them.
pub(super) fn formula(plain: &str) -> String {
    let minus = |text: &str| escaped(text).replace('-', "\u{2212}");
    let word =
        |word: &str| format!("<mi>{}</mi>", math::as_greek(word).map_or_else(|| escaped(word), String::from));
    let mut terms: Vec<Vec<String>> = vec![Vec::new()];
    for piece in math::pieces(plain) {
        if matches!(piece, Piece::Between(_)) {
            terms.push(Vec::new());
        }
        let term = terms.last_mut().expect("there is a term");
        let element = match piece {
            Piece::Number(digits, None) => format!("<mn>{digits}</mn>"),
            Piece::Number(digits, Some(exponent)) => {
                format!(
                    "<mn>{digits}</mn><mo lspace=\"0.1em\" rspace=\"0.1em\">×</mo><msup><mn>10</mn><mn>{}</mn></msup>",
                    minus(exponent)
                )
            }
            Piece::Fraction(above, below) => format!("<mfrac><mn>{above}</mn><mn>{below}</mn></mfrac>"),
            Piece::Name(stem, "") => word(stem),
            Piece::Name(stem, index) => format!("<msub>{}<mn>{}</mn></msub>", word(stem), escaped(index)),
            Piece::Power(digits) => format!(
                "<msup>{}<mn>{}</mn></msup>",
                term.pop().unwrap_or_else(|| "<mrow></mrow>".into()),
                minus(digits)
            ),
            Piece::Times(true) => "<mo>·</mo>".into(),
            Piece::Times(false) => "<mspace width=\"0.12em\"></mspace>".into(),
            Piece::Between(sign) => format!("<mo form=\"infix\">{}</mo>", minus(&sign.to_string())),
            Piece::Ellipsis => "<mi>…</mi>".into(),
            Piece::Symbol(',') => "<mo>,</mo>".into(),
            Piece::Symbol(symbol) => {
                format!(
                    "<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">{}</mo>",
                    minus(&symbol.to_string()).replace('~', "≈")
                )
            }
        };
        term.push(element);
    }
    let terms: Vec<String> = terms.iter().map(|term| format!("<math>{}</math>", term.concat())).collect();
    if plain.len() <= UNBROKEN_LENGTH {
        format!("<span class=\"unbroken\">{}</span>", terms.concat())
    } else {
        terms.join("<wbr>")
    }
}
