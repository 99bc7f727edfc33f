//! Statements: where each starts and ends, and what it is called.

use super::label;
use super::label::{Label, Role};
use super::parser::{Continuation, Parser, first_line, skip_spaces, starts_statement};
use super::token::matched;
use super::tree::{Node, Statement};
use crate::error::{Error, Result};
use crate::syntax::frame::transcript::TYPED;

/// Where a text stands in the problem.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    /// Whether its first statement is the polynomial.
    pub(crate) is_first: bool,
    pub(crate) is_last: bool,
}

/// The statements of a cleaned text.
pub(crate) fn parse(text: &str, position: Position, lettered: bool) -> Result<Vec<Statement<'_>>> {
    let mut parser = Parser::new(text, lettered);
    // Found once, and only if a statement needs it.
    let last_label = std::cell::LazyCell::new(|| {
        let starts = memchr::memrchr_iter(b'\n', text.as_bytes()).map(|newline| newline + 1);
        starts.into_iter().find(|&start| starts_statement(skip_spaces(&text[start..]))).unwrap_or(0)
    });
    let (mut statements, mut heading): (Vec<Statement>, Option<Label>) = (Vec::new(), None);
    let mut is_polynomial = position.is_first;
    loop {
        parser.rest = parser.rest.trim_start_matches(|c: char| c.is_whitespace() || c == ';' || c == ',');
        if parser.rest.is_empty() {
            return Ok(statements);
        }
        if parser.rest.starts_with(TYPED) {
            statements.extend(parser.typed());
            heading = None;
            continue;
        }
        let indent = parser.before().bytes().rev().take_while(|&byte| byte == b' ' || byte == b'\t').count();
        let label_at = parser.offset();
        let label = parser.eat(label::label);
        let is_on_own_line = skip_spaces(parser.rest).starts_with('\n');
        heading = label.or(heading.filter(|above| above.may_stand_alone() || above.role() == Role::Unknown));
        parser.skip_to_operand();
        if let Some(label) = label.filter(|_| parser.rest.is_empty() || parser.rest.starts_with('\n')) {
            if label.may_stand_alone() {
                continue;
            }
            return Err(Error::input(format!("`{}` has no value", label.text)).at(label_at));
        }
        let takes_signs = label.is_some_and(|label| !matches!(label.role(), Role::Roots | Role::Factors));
        let runs_on = || *last_label > label_at || is_polynomial && !position.is_last;
        let takes_all = takes_signs && (is_polynomial || !is_on_own_line) && runs_on();
        parser.continuation =
            Continuation { indent, start: parser.offset(), takes_signs, takes_all, is_polynomial };
        let node = parser.body()?;
        statements.push(Statement {
            label: heading,
            is_typed: false,
            node,
            vocabulary: parser.take_vocabulary(),
        });
        is_polynomial = false;
    }
}

impl<'a> Parser<'a> {
    fn body(&mut self) -> Result<Node> {
        let node = match self.table()? {
            Some(table) => return Ok(table),
            None => self.sequence()?,
        };
        self.rest = self.next();
        // Maple ends a silent statement with a colon.
        if self.rest.starts_with(':') && first_line(self.rest).trim_end() == ":" {
            self.rest = &self.rest[1..];
        }
        let has_ended = self.rest.is_empty()
            || self.rest.starts_with(['\n', ';', ','])
            || self.before().trim_end().ends_with([',', ':']);
        if has_ended { Ok(node) } else { Err(self.unexpected()) }
    }

    /// The value on a line that follows a prompt. Most such lines are commands, and have none.
    fn typed(&mut self) -> Option<Statement<'a>> {
        let line = first_line(self.rest)[1..].trim_start();
        let (value, label) =
            matched(label::label, line).map_or((line, None), |(value, label)| (value, Some(label)));
        self.continuation = Continuation { start: self.offset(), ..Continuation::default() };
        let node = self.within(value, |parser| {
            parser.skip_to_operand();
            let node = parser.body();
            parser.rest = &parser.rest[parser.rest.len()..];
            node
        });
        let vocabulary = self.take_vocabulary();
        node.ok().map(|node| Statement { label, is_typed: true, node, vocabulary })
    }
}
