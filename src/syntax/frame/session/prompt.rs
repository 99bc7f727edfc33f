//! Which lines the user typed, and which the program printed.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, space1};
use nom::combinator::{eof, opt, recognize};

use super::command::{end_of_solver_call, is_display, is_import, is_ring, makes_system};
use super::scan::{functions, names};
use crate::error::Result;
use crate::syntax::frame::body::unbroken;
use crate::syntax::frame::line::{Framing, Line};
use crate::syntax::frame::paragraph::is_bare_label;
use crate::syntax::frame::table::width;
use crate::syntax::grammar::{
    Label, LabelKind, Parsed, Role, any_of, digits, is_wrapper, label, matched, open_brackets, pad,
    unlabelled,
};
use crate::syntax::text::ends_in_operator;

/// More numbers than this above a formula are a list of results.
const MOST_PARAMETERS: usize = 100;
const CHANGES: [&str; 5] = ["=", "++", "--", "->", "<-"];

/// A command and its output.
pub(crate) struct Exchange<'a> {
    /// Without its prompt, and with the lines that continue it.
    pub(super) command: Line<'a>,
    pub(super) prompt: String,
    pub(super) output: Vec<Line<'a>>,
}

impl Exchange<'_> {
    /// Appends the line `text` to the command if it continues the command. `depth` counts the open brackets.
    fn continue_command(&mut self, text: &str, has_prompt: bool, depth: &mut isize) -> bool {
        let typed = self.command.text.trim_ascii_end();
        let marked = matched(continuation, text).map(|(rest, _)| rest);
        // In a quoted message, `>` starts every line of one formula.
        let is_quoted_term =
            self.prompt == ">" && ["> + ", "> - ", "> * "].iter().any(|start| text.starts_with(start));
        let is_open = is_quoted_term || *depth > 0 || ends_in_operator(typed) || unbroken(typed).is_some();
        // Maple repeats its prompt on a continued line, and R prints `+` there.
        let is_new = has_prompt && !text.starts_with("> ");
        if marked.is_none() && (is_new || !is_open) {
            return false;
        }
        let more = marked
            .or(text.strip_prefix("> "))
            .or(text.strip_prefix("+ ").filter(|_| self.prompt == ">"))
            .unwrap_or(text);
        let (length, gap) = unbroken(typed)
            .map_or((typed.len(), if is_open { " " } else { "; " }), |start| (start.len(), ""));
        *depth += open_brackets(more.as_bytes());
        self.command.text.to_mut().truncate(length);
        self.command.text.to_mut().extend([gap, more]);
        true
    }
}

fn prompt(input: &str) -> Parsed<'_, &str> {
    let time = (char('('), take_while1(|c: char| c.is_ascii_digit() || c == ':'), tag(") "));
    alt((
        any_of(&[">>>", ">>", ">", "-->", "K>>", "julia>", "sage:"]),
        recognize((char('?'), alt((space1, eof)))),
        recognize((tag("In"), pad, char('['), opt(char(' ')), opt(digits), tag("]:"), opt(char('=')))),
        recognize((tag("(%i"), digits, char(')'))),
        recognize((char('i'), digits, tag(" : "))),
        recognize((tag("octave"), opt((char(':'), digits)), char('>'))),
        recognize((opt(time), tag("gp"), pad, char('>'))),
    ))
    .parse(input)
}

pub(crate) fn is_typed(line: &str) -> bool {
    prompt(line).is_ok()
}

fn continuation(input: &str) -> Parsed<'_, &str> {
    recognize((tag("..."), opt(char('.')), opt(char(':')), alt((space1, eof)))).parse(input)
}

/// The lines before the first command, and each command with its output.
pub(crate) fn split<'a>(
    mut lines: Vec<Line<'a>>,
    framing: &Framing,
) -> Result<(Vec<Line<'a>>, Vec<Exchange<'a>>)> {
    strip_wrap_marks(&mut lines);
    // A script has no prompts. Its call of a solver shows that the assignments above are commands.
    let is_system = |line: &str| framing.is_quotient && is_assignment(line) && makes_system(line);
    let is_last = |line: &str| (end_of_solver_call(line).is_some() || is_system(line)) && !is_typed(line);
    let script_end = lines.iter().position(|line| is_last(line.trimmed()));
    let script_end =
        script_end.or_else(|| lines.first().filter(|line| is_ring(line.trimmed())).map(|_| lines.len()));
    // Numbers that a formula uses are commands too, up to that formula.
    let formula = if script_end.is_none() { last_use_of_parameters(&lines) } else { None };
    let (mut opening, mut exchanges) = (Vec::new(), Vec::<Exchange>::new());
    let mut depth = 0;
    for (index, mut line) in lines.into_iter().enumerate() {
        framing.poll(index)?;
        let text = line.text.trim_ascii_start();
        let (after_prompt, prompt) =
            matched(prompt, text).map(|(rest, prompt)| (rest.len(), prompt.to_string())).unzip();
        if let Some(last) = exchanges.last_mut().filter(|last| last.output.is_empty())
            && last.continue_command(text, after_prompt.is_some(), &mut depth)
        {
            continue;
        }
        let call_end = script_end.and_then(|_| end_of_solver_call(text));
        let is_step = || is_assignment(text) || !exchanges.is_empty() && is_statement(text);
        let is_scripted = |end| is_import(text) || is_display(text) || index <= end && is_step();
        if after_prompt.is_none()
            && call_end.is_none()
            && formula.is_none_or(|formula| index > formula)
            && !script_end.is_some_and(is_scripted)
        {
            exchanges.last_mut().map_or(&mut opening, |last| &mut last.output).push(line);
            continue;
        }
        // In `roots([1 -3 2]) = [2 1]`, the result shares the line.
        let result = call_end.filter(|_| after_prompt.is_none()).and_then(|end| {
            matched((pad, any_of(&["=>", "->", "=", "→", "≈"])), &text[end..])
                .map(|(rest, _)| (text.len() - end, rest.len()))
        });
        let output = result.map(|(with_sign, length)| {
            let mut output = line.split_off(with_sign);
            output.keep_last(length);
            output
        });
        if let Some(length) = after_prompt {
            line.keep_last(length);
        }
        depth = open_brackets(line.text.as_bytes());
        exchanges.push(Exchange {
            command: line,
            prompt: prompt.unwrap_or_default(),
            output: output.into_iter().filter(|line| !line.is_blank()).collect(),
        });
    }
    Ok((opening, exchanges))
}

fn is_assignment(line: &str) -> bool {
    let is_name = |label: Label| label.kind != LabelKind::Result && !label.text.contains(' ');
    matched(label, line).is_some_and(|(value, label)| is_name(label) && !value.trim().is_empty())
}

/// Whether a line with no label computes or changes something, so that no program printed it.
fn is_statement(line: &str) -> bool {
    let is_run = functions(line).any(|name| name.len() > 1 && !is_wrapper(name));
    !is_bare_label(line)
        && !line.starts_with(['%', '('])
        && (is_run || CHANGES.iter().any(|own| line.contains(own)))
}

/// The index of the formula in a text such as `a = 2` followed by `p = x^2 - a`.
fn last_use_of_parameters(lines: &[Line]) -> Option<usize> {
    let parameter = |line: &'_ Line<'_>| {
        let (value, label) = matched(label, line.trimmed()).filter(|(_, label)| {
            label.role() == Role::Unknown && label.is_name() && !["x", "y", "z"].contains(&label.text)
        })?;
        let number = value.split([';', ',']).next()?.trim();
        (width(number) == Some(1)).then(|| label.text.to_string())
    };
    let parameters: Vec<String> = lines.iter().take(MOST_PARAMETERS).map_while(parameter).collect();
    let formula =
        lines.get(parameters.len()).filter(|line| !parameters.is_empty() && !is_typed(line.trimmed()))?;
    let value = unlabelled(formula.trimmed());
    names(value).any(|(_, name)| parameters.iter().any(|each| each == name)).then_some(parameters.len())
}

/// Mathematica starts the later lines of a long output with `>` and a wide indent.
fn strip_wrap_marks(lines: &mut [Line]) {
    let mut is_output = false;
    for index in 0..lines.len() {
        let is_broken = index > 0
            && lines[index].text.starts_with('>')
            && (lines[index - 1].trimmed().ends_with('\\')
                || ends_in_operator(lines[index - 1].trimmed()) && !is_typed(lines[index - 1].trimmed()));
        let line = &mut lines[index];
        if line.text.starts_with(">  ") && (is_output || is_broken) {
            line.keep_last(line.text.len() - 1);
        }
        is_output = line.trimmed().starts_with("Out[") || is_output && !is_typed(line.trimmed());
    }
}
