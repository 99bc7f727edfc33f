//! The commands and options that the page offers, from the command line's own definitions.

use std::collections::BTreeMap;

use clap::error::ContextKind;
use clap::{ArgMatches, CommandFactory};
use serde::Serialize;

use crate::answer::Refusal;
use crate::request::arguments::Cli;

/// The page has one box for the input and a button for each format, in place of these.
const REPLACED: [&str; 9] =
    ["file", "poly", "factor", "roots", "numerator", "denominator", "batch", "format", "explain"];

#[derive(Serialize)]
pub(crate) struct CommandForm {
    name: String,
    about: String,
    options: Vec<OptionForm>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct OptionForm {
    name: String,
    help: String,
    is_flag: bool,
    /// All that it may be, the default first. Empty for free text.
    choices: Vec<String>,
}

pub(crate) fn commands() -> Vec<CommandForm> {
    let mut all = Cli::command();
    all.build();
    let solves = |command: &&clap::Command| command.get_arguments().any(|own| own.get_id() == "explain");
    let form = |command: &clap::Command| CommandForm {
        name: command.get_name().into(),
        about: command.get_about().map(ToString::to_string).unwrap_or_default(),
        options: command.get_arguments().filter_map(option).collect(),
    };
    all.get_subcommands().filter(solves).map(form).collect()
}

fn option(argument: &clap::Arg) -> Option<OptionForm> {
    let name = argument.get_long().filter(|name| !REPLACED.contains(name) && !argument.is_hide_set())?;
    Some(OptionForm {
        name: name.into(),
        help: argument.get_help()?.to_string(),
        is_flag: !argument.get_action().takes_values(),
        choices: argument.get_possible_values().iter().map(|choice| choice.get_name().into()).collect(),
    })
}

/// The words of the command line after `exactify`. A flag's value is empty.
pub(crate) fn words(command: &str, options: &BTreeMap<String, String>) -> Result<Vec<String>, Refusal> {
    let form = commands().into_iter().find(|form| form.name == command);
    let form = form.ok_or_else(|| Refusal::new(format!("error: there is no command {command:?}"), None))?;
    let word = |(name, value): (&String, &String)| match form.options.iter().find(|own| own.name == *name) {
        Some(own) if own.is_flag && value.is_empty() => Ok(format!("--{name}")),
        Some(_) => Ok(format!("--{name}={value}")),
        None => Err(Refusal::new(format!("error: `{command}` has no option {name:?} here"), None)),
    };
    std::iter::once(Ok(form.name.clone())).chain(options.iter().map(word)).collect()
}

pub(crate) fn parsed<'a>(words: impl Iterator<Item = &'a str>) -> Result<ArgMatches, Refusal> {
    Ok(Cli::command().try_get_matches_from(std::iter::once("exactify").chain(words))?)
}

impl From<clap::Error> for Refusal {
    fn from(error: clap::Error) -> Self {
        let named = error.get(ContextKind::InvalidArg).map(ToString::to_string).unwrap_or_default();
        let option = named.trim_start_matches('-').split(' ').next().filter(|name| !name.is_empty());
        Self::new(error.to_string().split("\n\n").next().unwrap_or_default().into(), option)
    }
}
