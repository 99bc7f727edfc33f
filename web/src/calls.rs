//! The command line and the Python program that do what the page did. The user's text is always quoted.

use std::time::Duration;

use clap::ArgMatches;
use clap::parser::ValueSource;
use exactify::{BigInt, BigRational};
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Calls {
    shell: String,
    python: String,
}

impl Calls {
    /// `words` are the command and its options. `values` are the parts of an `input` that is a list of them.
    pub(crate) fn new(words: &[String], matches: &ArgMatches, input: &str, values: Option<&[&str]>) -> Self {
        let (command, matches) = matches.subcommand().expect("a command is required");
        Self { shell: shell(words, input), python: python(command, matches, input, values) }
    }
}

fn shell(words: &[String], input: &str) -> String {
    let quoted = |word: &str| match word.chars().all(|c| c.is_ascii_alphanumeric() || "-_./,+".contains(c)) {
        true if !word.is_empty() => word.to_string(),
        _ => format!("'{}'", word.replace('\'', r"'\''")),
    };
    let option = |word: &String| match word.split_once('=') {
        Some((name, value)) if value.starts_with('-') => format!("{name}={}", quoted(value)),
        Some((name, value)) => format!("{name} {}", quoted(value)),
        None => word.clone(),
    };
    let line = format!("exactify {}", Vec::from_iter(words.iter().map(option)).join(" "));
    let input = input.trim_end_matches('\n');
    let takes_files = ["recover", "check"].contains(&&*words[0]);
    let whole = if takes_files || input.contains('\n') || input.starts_with('-') {
        let mut end = String::from("END");
        while input.contains(&end) {
            end.push('_');
        }
        format!("{line} <<'{end}'\n{input}\n{end}")
    } else {
        format!("{line} {}", quoted(input))
    };
    // Pasted in a terminal, a control character would act.
    whole.replace(|c: char| c.is_control() && !"\n\t".contains(c), " ")
}

fn python(command: &str, matches: &ArgMatches, input: &str, values: Option<&[&str]>) -> String {
    let (mut arguments, mut lines) = (Vec::new(), vec!["import exactify".to_string()]);
    let mut subject = if values.is_some_and(|values| values.len() != 1) {
        "value".into()
    } else {
        string(values.map_or(input, |values| values[0]).trim_end_matches('\n'))
    };
    let given = matches.ids().map(clap::Id::as_str);
    // The groups of options have capital letters.
    for id in given.filter(|id| {
        id.starts_with(char::is_lowercase) && matches.value_source(id) == Some(ValueSource::CommandLine)
    }) {
        match id {
            "explain" => {}
            "matrix" => subject.insert_str(0, "matrix="),
            "vars" if values.is_none() => {
                let names =
                    matches.get_many::<String>(id).into_iter().flatten().map(|name| string(name.trim()));
                arguments.push(format!("variables=[{}]", Vec::from_iter(names).join(", ")));
            }
            "vars" | "integer" | "approx" => lines.push(format!("# Python has no keyword for --{id}.")),
            _ => arguments.push(format!("{id}={}", literal(matches, id))),
        }
    }
    if matches.try_get_one::<BigRational>("error").is_ok_and(|error| error.is_some()) {
        lines.insert(0, "from fractions import Fraction".into());
    }
    arguments.insert(0, subject);
    let call = format!("print(exactify.{command}({}))", arguments.join(", "));
    lines.push(match values {
        None | Some([_]) => call,
        Some(values) => {
            format!(
                "for value in [{}]:\n    {call}",
                Vec::from_iter(values.iter().map(|own| string(own))).join(", ")
            )
        }
    });
    lines.join("\n")
}

/// The value of an option, by the type that it was parsed to.
fn literal(matches: &ArgMatches, id: &str) -> String {
    fn written<T: Clone + Send + Sync + 'static>(
        matches: &ArgMatches,
        id: &str,
        write: fn(&T) -> String,
    ) -> Option<String> {
        matches.try_get_one(id).ok().flatten().map(write)
    }
    written::<bool>(matches, id, |_| "True".into())
        .or_else(|| written::<u32>(matches, id, u32::to_string))
        .or_else(|| written::<BigInt>(matches, id, BigInt::to_string))
        .or_else(|| written::<f64>(matches, id, |value| format!("{value:?}")))
        .or_else(|| written::<Duration>(matches, id, |value| value.as_secs_f64().to_string()))
        .or_else(|| {
            written::<BigRational>(matches, id, |value| {
                format!("Fraction({}, {})", value.numer(), value.denom())
            })
        })
        .unwrap_or_else(|| {
            string(
                &matches
                    .get_raw(id)
                    .into_iter()
                    .flatten()
                    .map(|own| own.to_string_lossy())
                    .collect::<String>(),
            )
        })
}

fn string(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() && c != '\n' => format!("\\x{:02x}", u32::from(c)),
        _ => c.into(),
    };
    let body: String = text.chars().map(escaped).collect();
    if text.contains('\n') { format!("\"\"\"\\\n{body}\"\"\"") } else { format!("\"{body}\"") }
}
