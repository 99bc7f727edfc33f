//! Lets a value start with a minus, as `-x^2+1` does, without hiding misspelt options.

use std::ffi::OsString;

/// Put before such a value, so that the parser does not take it for options.
const GUARD: char = '\u{200b}';

const COMMANDS_WITH_VALUES: [&str; 5] = ["factor", "cancel", "apart", "rationalize", "identify"];
/// These take the next argument whatever it starts with.
const OPTIONS_WITH_VALUES: [&str; 10] = [
    "-N",
    "--max-denominator",
    "--error",
    "--degree",
    "--digits",
    "--timeout",
    "--tolerance",
    "--file",
    "--numerator",
    "--denominator",
];

pub(crate) fn guarded(mut arguments: Vec<OsString>) -> Vec<OsString> {
    let is_among = |argument: &OsString, names: &[&str]| names.iter().any(|name| argument == name);
    if arguments.get(1).is_some_and(|command| is_among(command, &COMMANDS_WITH_VALUES)) {
        for index in 2..arguments.len() {
            if !is_among(&arguments[index - 1], &OPTIONS_WITH_VALUES)
                && let Some(text) = arguments[index].to_str().filter(|text| is_negative_value(text))
            {
                arguments[index] = format!("{GUARD}{text}").into();
            }
        }
    }
    arguments
}

fn is_negative_value(argument: &str) -> bool {
    let is_bound = |rest: &str| {
        rest.is_empty()
            || rest.trim_start_matches('=').starts_with(|c: char| c.is_ascii_digit())
                && !rest.contains(['+', '-', '*'])
    };
    match argument.strip_prefix('-') {
        None | Some("" | "-" | "h") => false,
        Some(rest) if rest.starts_with('-') => !rest[1..].starts_with(|c: char| c.is_ascii_lowercase()),
        Some(rest) => !rest.strip_prefix('N').is_some_and(is_bound),
    }
}

pub(crate) fn unguarded(text: &str) -> Result<String, std::convert::Infallible> {
    Ok(text.trim_start_matches(GUARD).into())
}
