//! A transfer function as control toolboxes print it: a numerator over a bar over a denominator.

use super::flatten;
use crate::error::{Error, Result};
use crate::syntax::frame::line::{Framing, Line};
use crate::syntax::frame::paragraph::is_bare_label;
use crate::syntax::frame::{prose, session};
use crate::syntax::passage::{Passage, Standing};
use crate::syntax::text::ends_in_operator;

/// How the lines that MATLAB, Octave and python-control put round a transfer function begin.
const SURROUNDINGS: &str = "<TransferFunction>|Inputs (|Outputs (|dt = |Transfer function|Zero/pole/gain|From input|\
    Continuous-time|Discrete-time|Sample time|Sampling time|Model Properties|Name:";

/// Appends the numerator and the denominator if `lines` hold one stacked fraction, and says whether they do.
pub(crate) fn push_sides<'a>(
    lines: &[Line<'a>],
    framing: &mut Framing<'a, '_>,
    passages: &mut Vec<Passage<'a>>,
) -> Result<bool> {
    if let Some(delayed) = lines.iter().find(|line| line.text.contains(") * ---")) {
        let error = Error::input("this transfer function has a delay before its bar");
        return Err(framing.refuse(error.help("remove it here, and multiply the answer by it"), delayed));
    }
    let is_formula = |line: &Line| !is_surrounding(line) && !prose::is_prose(line.trimmed()) && !is_bar(line);
    let is_fraction =
        |at: &usize| is_bar(&lines[*at]) && is_formula(&lines[at - 1]) && is_formula(&lines[at + 1]);
    let mut bars = (1..lines.len().saturating_sub(1)).filter(is_fraction);
    let Some(bar) = bars.next() else { return Ok(false) };
    if let Some(second) = bars.next() {
        let error = Error::input("this is a second fraction").help("give one transfer function at a time");
        return Err(framing.refuse(error, &lines[second]));
    }
    let start = bar - lines[..bar].iter().rev().take_while(|line| is_formula(line)).count();
    let end = bar + 1 + lines[bar + 1..].iter().take_while(|line| is_formula(line)).count();
    for line in lines[..start].iter().chain(&lines[end..]) {
        if !is_surrounding(line) || session::is_typed(&line.text) {
            framing.skip("line", &line.text);
        }
    }
    passages.extend([joined(&lines[start..bar], framing)?, joined(&lines[bar + 1..end], framing)?]);
    Ok(true)
}

fn is_surrounding(line: &Line) -> bool {
    let text = line.trimmed();
    SURROUNDINGS.split('|').any(|start| text.starts_with(start))
        || is_bare_label(text)
        || session::is_typed(&line.text)
}

/// Dashes, perhaps after a label such as Octave's `y1:`.
fn is_bar(line: &Line) -> bool {
    let before = line.trimmed().trim_end_matches(['-', '─', '—']);
    before.len() < line.trimmed().len()
        && (before.is_empty() || before.trim_end().ends_with([':', '=']) || is_bare_label(before))
}

/// One side of the fraction on one line. A long polynomial is wrapped before a sign or between factors.
fn joined<'a>(lines: &[Line<'a>], framing: &Framing<'a, '_>) -> Result<Passage<'a>> {
    let mut lines = lines.to_vec();
    flatten(&mut lines, framing)?;
    let Line { mut text, mut origin } = lines[0].clone();
    for line in &lines[1..] {
        let (above, own) = (text.trim_ascii(), line.trimmed());
        let is_next_factor = above.contains(')') && own.starts_with('(');
        if !(ends_in_operator(above) || own.starts_with(['+', '-']) || is_next_factor) {
            let error = Error::input("this line does not go on with the one above it")
                .help("leave only the numerator above the bar, and the denominator below");
            return Err(framing.refuse(error, line));
        }
        text.to_mut().extend([" ", own]);
    }
    origin.is_rewritten = true;
    Ok(Passage { standing: Standing::Side, ..Passage::new(framing.part, text, vec![origin]) })
}
