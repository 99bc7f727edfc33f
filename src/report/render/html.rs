//! A document as one self-contained page, with MathML and SVG.

use super::figures;
use super::mathml::{displayed, escaped, formula, fractions};
use super::prose::{Phrase, phrases};
use crate::report::document::{Block, Document, Span, Table, Tone};

/// The page cannot load anything, even if text were to slip through as markup.
const HEAD: &str = "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
    <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
    <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:\">\n\
    <link rel=\"icon\" href=\"data:,\">\n";

pub(crate) fn write(document: &Document, out: &mut String) {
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
            Block::Heading(heading) => format!("<h2>{}</h2>\n", prose(heading)),
            Block::Paragraph(spans) => {
                format!("<p>{}</p>\n", spans.iter().map(|each| span(each, false)).collect::<String>())
            }
            Block::Formula(plain) => format!("<p class=\"formula\">{}</p>\n", displayed(plain)),
            Block::Fractions { whole, terms, .. } => {
                format!("<p class=\"formula\">{}</p>\n", fractions(whole.as_deref(), terms))
            }
            Block::Table(rows) => table(rows),
            Block::Figure(figure) => figures::draw(figure),
        });
    }
    out.push_str(&format!("</main>\n<script>\n{}</script>\n</body>\n</html>\n", include_str!("page.js")));
}

fn prose(text: &str) -> String {
    let markup = |phrase| match phrase {
        Phrase::Plain(text) => escaped(text),
        Phrase::Code(text) => format!("<code>{}</code>", escaped(text)),
        Phrase::Math(plain) => formula(plain, false),
    };
    phrases(text).into_iter().map(markup).collect()
}

fn class(tone: Tone) -> &'static str {
    match tone {
        Tone::Good => "good",
        Tone::Bad => "bad",
        Tone::Neutral => "neutral",
    }
}

fn span(span: &Span, is_tall: bool) -> String {
    match span {
        Span::Text(text) => prose(text),
        Span::Math(plain) => formula(plain, is_tall),
    }
}

fn table(table: &Table) -> String {
    let header: String = table.header.iter().map(|title| format!("<th>{}</th>", escaped(title))).collect();
    let row = |(tone, cells): &(Tone, Vec<Span>)| {
        format!(
            "<tr class=\"{}\">{}</tr>\n",
            class(*tone),
            cells.iter().map(|cell| format!("<td>{}</td>", span(cell, true))).collect::<String>()
        )
    };
    format!(
        "<div class=\"table\"><table>\n<thead><tr>{header}</tr></thead>\n<tbody>\n{}</tbody></table></div>\n",
        table.rows.iter().map(row).collect::<String>()
    )
}
