//! Names that are refused unless the user declares them as variables: functions, constants and English words.

use crate::error::{Error, abridged};
use crate::note::Setting;
use crate::syntax::grammar::Name;
use crate::syntax::text::is_among_in_any_case;

const FUNCTIONS: &str = "sin cos tan cot sec csc sinh cosh tanh asin acos atan arcsin arccos arctan exp log ln log2 log10 \
    sqrt cbrt abs root roots RootOf CRootOf floor ceil conj conjugate diff";

const CONSTANTS: &[&str] = &["pi", "Pi", "PI", "π", "%pi", "%e"];

/// Words of a sentence around the formula. Read as products of letters, they would silently change it.
const WORDS: &str = "the and or not for where with over when then if is of in to let find solve factor factorize simplify expand \
    double float int mod modulo plus minus times squared cubed equals answer ans";

/// The error for a reserved name. With `is_explicit`, every product has its `*`, so an English word is
/// allowed as a variable.
pub(super) fn refusal(name: &Name, is_explicit: bool) -> Option<Error> {
    let text = &*name.text;
    if text.len() == 1 {
        return None;
    }
    // `sinx`, but not `cost`.
    let is_applied = |function: &str| {
        text.len() > 3 && text.strip_prefix(function).is_some_and(|rest| ["x", "y", "z"].contains(&rest))
    };
    let is_function = |function: &str| {
        function.eq_ignore_ascii_case(text)
            || is_applied(function)
            || function == "sqrt" && text.starts_with(function)
    };
    if FUNCTIONS.split(' ').any(is_function) {
        return Some(function_error(name));
    }
    if is_among_in_any_case(WORDS, text) && !is_explicit {
        let error = Error::input(format!("the word `{text}` has no place in a polynomial"));
        return Some(
            error
                .help("give the formula alone; to use it as a variable, name it")
                .setting_of_help(Setting::Variables)
                .at(name.first_at),
        );
    }
    (CONSTANTS.contains(&text) || text.starts_with('%')).then(|| {
        let error = Error::input(format!(
            "`{}` is transcendental, and not a rational number or a root of one",
            abridged(text, 40)
        ));
        error
            .help("in an approximation, write it as a decimal; to use it as a variable, name it")
            .setting_of_help(Setting::Variables)
            .at(name.first_at)
    })
}

pub(super) fn function_error(name: &Name) -> Error {
    let what = if name.text == "O" { "marks the rest of a series" } else { "is a function" };
    Error::input(format!("`{}` {what}, and has no place in a polynomial", abridged(&name.text, 40)))
        .help(if ["sqrt", "root"].iter().any(|word| name.text.to_lowercase().contains(word)) {
            "write a root as `sqrt(2)` or `2^(1/3)`, or name it in a line `where a ~ 1.32 is a root of a^3 - a - 1`"
        } else {
            "write its value as a decimal; for a product, put `*` before the bracket"
        })
        .at(name.called_at.unwrap_or(name.first_at))
}
