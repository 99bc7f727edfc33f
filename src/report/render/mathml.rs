//! Text and formulas as HTML and MathML.

use super::formula;
use super::formula::Glyph;
use crate::error::printable;

/// A formula this short fits on a phone, and is kept on one line.
const UNBROKEN_LENGTH: usize = 26;

pub(crate) fn escaped(text: &str) -> String {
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

/// One `<math>` for each term, because browsers break lines only between them.
pub(crate) fn formula(plain: &str) -> String {
    let minus = |text: &str| escaped(text).replace('-', "\u{2212}");
    let word = |word: &str| {
        format!("<mi>{}</mi>", formula::as_greek(word).map_or_else(|| escaped(word), String::from))
    };
    let mut terms: Vec<Vec<String>> = vec![Vec::new()];
    for glyph in formula::glyphs(plain) {
        if matches!(glyph, Glyph::Between(_)) {
            terms.push(Vec::new());
        }
        let term = terms.last_mut().expect("there is a term");
        let element = match glyph {
            Glyph::Number(digits, None) => format!("<mn>{digits}</mn>"),
            Glyph::Number(digits, Some(exponent)) => {
                format!(
                    "<mn>{digits}</mn><mo lspace=\"0.1em\" rspace=\"0.1em\">×</mo><msup><mn>10</mn><mn>{}</mn></msup>",
                    minus(exponent)
                )
            }
            Glyph::Fraction(above, below) => format!("<mfrac><mn>{above}</mn><mn>{below}</mn></mfrac>"),
            Glyph::SquareRoot(radicand) => format!("<msqrt><mn>{}</mn></msqrt>", minus(radicand)),
            Glyph::Name(stem, "") => word(stem),
            Glyph::Name(stem, index) => format!("<msub>{}<mn>{}</mn></msub>", word(stem), escaped(index)),
            Glyph::Power(digits) => format!(
                "<msup>{}<mn>{}</mn></msup>",
                term.pop().unwrap_or_else(|| "<mrow></mrow>".into()),
                minus(digits)
            ),
            Glyph::Times(true) => "<mo>·</mo>".into(),
            Glyph::Times(false) => "<mspace width=\"0.12em\"></mspace>".into(),
            Glyph::Between(sign) => format!("<mo form=\"infix\">{}</mo>", minus(&sign.to_string())),
            Glyph::Ellipsis => "<mi>…</mi>".into(),
            Glyph::Symbol(',') => "<mo>,</mo>".into(),
            Glyph::Symbol(symbol) => {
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
