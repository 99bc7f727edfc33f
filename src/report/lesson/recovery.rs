//! The report on a recovery: the answer, and then its steps or its factors.

use super::ladder;
use super::tables::{factor_table, generator_table};
use crate::poly::Polynomial;
use crate::report::document::{Document, Tone};
use crate::report::style::Style;
use crate::report::{messages, plain};
use crate::solve::Recovery;

pub(crate) fn document(result: &Recovery, style: Style) -> Document<'_> {
    let mut document = Document::new("Exact factors", Tone::of(result.status()), messages::verdict(result));
    match &result.outcome {
        Ok(verified) => {
            document.answer(plain::product(verified, style.notation()), result.is_explained());
            generator_table(&mut document, verified.generators());
        }
        Err(failure) => document.advice(&style.spelled(&failure.help, failure.setting)),
    }
    document.notes(result.notes.iter(), style);
    document.as_read("polynomial", result.as_read.as_ref().map(Polynomial::in_radicals));
    match result.is_explained() {
        true => ladder::explain(&mut document, result),
        false => factor_table(&mut document, result.factors()),
    }
    document
}
