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
/// With `is_tall`, fractions are full size, and the brackets round them grow.
pub(crate) fn formula(plain: &str, is_tall: bool) -> String {
    let open = if is_tall { "<math displaystyle=\"true\">" } else { "<math>" };
    let terms: Vec<String> =
        terms(plain, is_tall).iter().map(|term| format!("{open}{term}</math>")).collect();
    if plain.len() <= UNBROKEN_LENGTH {
        format!("<span class=\"unbroken\">{}</span>", terms.concat())
    } else {
        terms.join("<wbr>")
    }
}

/// On a line of its own, which breaks between factors sooner than inside one.
pub(crate) fn displayed(plain: &str) -> String {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, byte) in plain.bytes().enumerate() {
        depth += i32::from(byte == b'(') - i32::from(byte == b')');
        let is_between_factors = byte == b'*' && plain[at..].starts_with("*(");
        if depth == 0
            && (is_between_factors || byte == b'=')
            && plain[start..at].contains(' ')
            && plain[start..at].contains(')')
        {
            pieces.push(&plain[start..at]);
            start = at;
        }
    }
    pieces.push(&plain[start..]);
    pieces.iter().map(|piece| format!("<span class=\"piece\">{}</span>", formula(piece, true))).collect()
}

pub(crate) fn fractions(whole: Option<&str>, fractions: &[(bool, [String; 2])]) -> String {
    let mut pieces = Vec::from_iter(whole.map(|whole| formula(whole, true)));
    for (is_negative, sides) in fractions {
        let [above, below] = sides.each_ref().map(|side| terms(side, false).concat());
        let sign = match (is_negative, pieces.is_empty()) {
            (false, true) => "",
            (true, true) => "<mo>\u{2212}</mo>",
            (false, false) => "<mo form=\"infix\">+</mo>",
            (true, false) => "<mo form=\"infix\">\u{2212}</mo>",
        };
        pieces.push(format!(
            "<math displaystyle=\"true\">{sign}<mfrac><mrow>{above}</mrow><mrow>{below}</mrow></mfrac></math>"
        ));
    }
    pieces.join("<wbr>")
}

fn terms(plain: &str, is_tall: bool) -> Vec<String> {
    let glyphs = formula::glyphs(plain);
    // A bracket cannot stretch to the other terms, which are in other elements.
    let has_tall_brackets = is_tall && glyphs.iter().any(|glyph| matches!(glyph, Glyph::Fraction(..)));
    let minus = |text: &str| escaped(text).replace('-', "\u{2212}");
    let word = |word: &str| {
        format!("<mi>{}</mi>", formula::as_greek(word).map_or_else(|| escaped(word), String::from))
    };
    let mut terms: Vec<Vec<String>> = vec![Vec::new()];
    for glyph in glyphs {
        if matches!(glyph, Glyph::Between(_)) {
            terms.push(Vec::new());
        }
        let term = terms.last_mut().expect("there is a term");
        let element = match glyph {
            Glyph::Number(digits, None) => format!("<mn>{digits}</mn>"),
            Glyph::Number("1", Some(exponent)) => {
                format!("<msup><mn>10</mn><mn>{}</mn></msup>", minus(exponent))
            }
            Glyph::Number(digits, Some(exponent)) => {
                format!(
                    "<mn>{digits}</mn><mo lspace=\"0.1em\" rspace=\"0.1em\">×</mo><msup><mn>10</mn><mn>{}</mn></msup>",
                    minus(exponent)
                )
            }
            Glyph::Fraction(above, below) => format!("<mfrac><mn>{above}</mn><mn>{below}</mn></mfrac>"),
            Glyph::SquareRoot(radicand) => {
                format!("<msqrt>{}</msqrt>", self::terms(radicand, false).concat())
            }
            Glyph::Root(radicand, index) => {
                format!(
                    "<mroot><mrow>{}</mrow><mn>{index}</mn></mroot>",
                    self::terms(&radicand, false).concat()
                )
            }
            Glyph::Name(stem, "") => word(stem),
            Glyph::Name(stem, index) => format!("<msub>{}<mn>{}</mn></msub>", word(stem), escaped(index)),
            Glyph::Power(digits) => format!(
                "<msup>{}<mn>{}</mn></msup>",
                term.pop().unwrap_or_else(|| "<mrow></mrow>".into()),
                minus(digits)
            ),
            Glyph::Function(name) => word(name),
            Glyph::Raised(exponent) => format!(
                "<msup>{}<mrow>{}</mrow></msup>",
                term.pop().unwrap_or_else(|| "<mrow></mrow>".into()),
                self::terms(exponent, false).concat()
            ),
            Glyph::Times(true) => "<mo>·</mo>".into(),
            Glyph::Times(false) => "<mspace width=\"0.12em\"></mspace>".into(),
            Glyph::Between(sign) => format!("<mo form=\"infix\">{}</mo>", minus(&sign.to_string())),
            Glyph::Ellipsis => "<mi>…</mi>".into(),
            Glyph::Symbol(',') => "<mo>,</mo>".into(),
            Glyph::Symbol('\'') => "<mo lspace=\"0\" rspace=\"0\">\u{2032}</mo>".into(),
            Glyph::Symbol(bracket @ ('(' | ')')) if has_tall_brackets => {
                // Alone under an exponent, Chromium would not stretch it.
                format!("<mrow><mi></mi><mo minsize=\"2em\" maxsize=\"2em\">{bracket}</mo></mrow>")
            }
            Glyph::Symbol(symbol) => {
                format!(
                    "<mo stretchy=\"false\" lspace=\"0\" rspace=\"0\">{}</mo>",
                    minus(&symbol.to_string()).replace('~', "≈")
                )
            }
        };
        term.push(element);
    }
    terms.iter().map(|term| term.concat()).collect()
}
