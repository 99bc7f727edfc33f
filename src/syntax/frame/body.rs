//! The frames of text that has no commands in it, in the order in which they come off.

use super::line::{Framing, Line};
use super::{bullets, latex, paragraph, planar, prose, reports, table};
use crate::error::{Error, Result};
use crate::syntax::grammar::unlabelled;
use crate::syntax::passage::Passage;

/// What Octave, MATLAB, R, Mathematica and SymPy print when there is no root.
const EMPTY_LISTS: &str =
    "[](0x0)|[](0x1)|[](1x0)|0·1 empty double column vector|numeric(0)|complex(0)|{}|EmptySet|set()";

pub(super) fn passage<'a>(lines: Vec<Line<'a>>, framing: &mut Framing<'a, '_>) -> Result<Passage<'a>> {
    framing.budget.poll()?;
    let mut lines = join_broken_lines(lines);
    for line in lines.iter_mut().filter(|line| line.text.len() < EMPTY_LISTS.len()) {
        let value = unlabelled(line.trimmed()).trim_start();
        if EMPTY_LISTS.split('|').any(|empty| empty == value) {
            line.rewrite(line.text.replace(value, "[]"));
        }
    }
    bullets::strip(&mut lines, framing)?;
    let mut lines = latex::strip(lines, framing)?;
    reports::strip(&mut lines, framing)?;
    planar::flatten(&mut lines, framing)?;

    framing.budget.poll()?;
    prose::mark_headings(&mut lines);
    prose::strip_title(&mut lines, framing);
    if let Some(header) =
        lines.last().filter(|line| table::is_lone_header(line.trimmed()) && !prose::is_remark(line.trimmed()))
    {
        let error = Error::input("this is the header of a table, and there is no row below it");
        return Err(framing.refuse(error.help("for no roots at all, write `[]`"), header));
    }
    paragraph::join(lines, framing)
}

/// Maple and Mathematica break a line anywhere with `\`, and MATLAB between tokens with `...`.
fn join_broken_lines(lines: Vec<Line>) -> Vec<Line> {
    let mut joined: Vec<Line> = Vec::with_capacity(lines.len());
    for line in lines {
        let length = joined.last().and_then(|last| unbroken(&last.text)).map(str::len);
        let (Some(last), Some(length)) = (joined.last_mut(), length) else {
            joined.push(line);
            continue;
        };
        last.origin.is_rewritten = true;
        last.text.to_mut().truncate(length);
        last.text.to_mut().push_str(line.text.trim_ascii_start());
    }
    joined
}

/// `line` without its continuation mark, if it has one.
pub(super) fn unbroken(line: &str) -> Option<&str> {
    let line = line.trim_ascii_end();
    let dotted = || {
        line.strip_suffix("...")
            .filter(|start| start.ends_with([' ', '+', '-', '*']) && !start.trim_ascii().is_empty())
    };
    line.strip_suffix('\\').filter(|start| !start.ends_with('\\')).or_else(dotted)
}
