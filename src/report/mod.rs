//! From results to text, JSON, LaTeX and HTML. Nothing is computed here.
//!
//! `plain` writes a bare answer directly. Anything longer is first a `document`, which `lesson`
//! writes and `render` lays out.

mod answer;
mod document;
mod json;
mod lesson;
mod messages;
mod plain;
mod render;
mod style;

pub use answer::{Answer, Power, Product};
use document::Document;
use lesson::{apart, check, identified, inexact, number, quotient, recovery};
use render::{html, latex, terminal};
pub use style::{Format, Style};

use crate::error::Error;
use crate::solve::{
    Cancellation, Check, Identified, NearFactorization, PartialFractions, Rationalized, Recovery,
};

mod sealed {
    pub trait Sealed {}
    impl Sealed for crate::Recovery {}
    impl Sealed for crate::NearFactorization {}
    impl Sealed for crate::Cancellation {}
    impl Sealed for crate::PartialFractions {}
    impl Sealed for crate::Check {}
    impl Sealed for crate::Rationalized {}
    impl Sealed for [crate::Rationalized] {}
    impl Sealed for crate::Identified {}
    impl Sealed for [crate::Identified] {}
    impl Sealed for crate::Error {}
}

/// A result that can be written out. It shows its working if it was computed with `explain`.
///
/// ```
/// use exactify::{Format, Problem, RecoverOptions, Report, recover};
///
/// let result = recover(&Problem::parse("4x^2 - 1; x - 0.5001; x + 0.4999")?, &RecoverOptions::default())?;
/// assert_eq!(result.report(Format::Text.into()), "4*(x - 1/2)*(x + 1/2)\n");
/// assert!(result.report(Format::Json.into()).starts_with(r#"{"status":"verified","#));
/// # Ok::<(), exactify::Error>(())
/// ```
pub trait Report: sealed::Sealed {
    /// Appends the report, which ends with a line break unless it is empty.
    fn write_report(&self, out: &mut String, style: Style);

    /// The verdict and the notes in a few lines, to go beside a bare answer.
    fn remarks(&self) -> String {
        self.remarks_in(Style::default())
    }

    /// Like [`remarks`](Self::remarks), with settings named as `style` spells them.
    fn remarks_in(&self, style: Style) -> String;

    /// The report as a string of its own.
    fn report(&self, style: Style) -> String {
        let mut out = String::new();
        self.write_report(&mut out, style);
        out
    }
}

fn lay_out(document: &Document, out: &mut String, style: Style, is_whole: bool) {
    match style.format {
        Format::Latex => latex::write(document, out, is_whole),
        Format::Html => html::write(document, out),
        Format::Text | Format::Json => terminal::write(document, out, style.color),
    }
}

impl Report for Recovery {
    fn write_report(&self, out: &mut String, style: Style) {
        let is_explained = self.is_explained();
        match style.format {
            Format::Json => json::recovery(self, out, style),
            Format::Text if !is_explained => plain::recovery(self, out, style.notation()),
            Format::Latex if !is_explained && let Ok(verified) = &self.outcome => {
                let product = plain::product(verified, style.notation());
                latex::display(&product, out);
                latex::generators(plain::named(verified.generators()), out)
            }
            _ => lay_out(&recovery::document(self, style), out, style, is_explained),
        }
    }

    fn remarks_in(&self, style: Style) -> String {
        messages::recovery(self, style)
    }
}

impl Report for NearFactorization {
    fn write_report(&self, out: &mut String, style: Style) {
        let is_explained = self.working.is_some();
        match style.format {
            Format::Json => json::near(self, out, style),
            Format::Text if !is_explained => plain::near(self, out, style.notation()),
            Format::Latex if !is_explained && self.failure.is_none() => {
                latex::display(&self.product(style.notation()), out);
                latex::generators(plain::named(&self.generators), out)
            }
            _ => lay_out(&inexact::document(self, style), out, style, is_explained),
        }
    }

    fn remarks_in(&self, style: Style) -> String {
        messages::near(self, style)
    }
}

impl Report for Cancellation {
    fn write_report(&self, out: &mut String, style: Style) {
        let is_explained = self.working.is_some();
        match style.format {
            Format::Json => json::quotient(self, out, style),
            Format::Text if !is_explained => plain::quotient(self, out, style.notation()),
            Format::Latex if !is_explained => {
                latex::display_block(&quotient::built_up(self, style), out);
                latex::generators(plain::named(&self.generators), out)
            }
            _ => lay_out(&quotient::document(self, style), out, style, is_explained),
        }
    }

    fn remarks_in(&self, style: Style) -> String {
        messages::quotient(self, style)
    }
}

impl Report for PartialFractions {
    fn write_report(&self, out: &mut String, style: Style) {
        let is_explained = self.lowest.working.is_some();
        match style.format {
            Format::Json => json::apart(self, out, style),
            Format::Text if !is_explained => plain::apart(self, out, style.notation()),
            Format::Latex if !is_explained => {
                latex::display_block(&apart::built_up(self, style), out);
                latex::generators(plain::named(&self.generators), out)
            }
            _ => lay_out(&apart::document(self, style), out, style, is_explained),
        }
    }

    fn remarks_in(&self, style: Style) -> String {
        messages::apart(self, style)
    }
}

impl Report for Check {
    fn write_report(&self, out: &mut String, style: Style) {
        match style.format {
            Format::Json => json::check(self, out, style),
            _ => lay_out(&check::document(self, style), out, style, self.recovery.is_explained()),
        }
    }

    fn remarks_in(&self, _: Style) -> String {
        check::verdict(self) + "\n"
    }
}

impl Report for Rationalized {
    #[inline]
    fn write_report(&self, out: &mut String, style: Style) {
        std::slice::from_ref(self).write_report(out, style);
    }

    fn remarks_in(&self, style: Style) -> String {
        messages::rationalized(self, style)
    }
}

/// Several values make one LaTeX handout or one HTML page.
impl Report for [Rationalized] {
    #[inline]
    fn write_report(&self, out: &mut String, style: Style) {
        let is_explained = self.iter().any(|each| each.explanation.is_some());
        match style.format {
            Format::Json => self.iter().for_each(|each| json::rationalized(each, out, style)),
            Format::Text if !is_explained => self.iter().for_each(|each| {
                plain::write_value(each, out);
                out.push('\n');
            }),
            Format::Latex if !is_explained => {
                self.iter().for_each(|each| latex::display(&plain::value(each), out))
            }
            _ => lay_out(&number::document(self, style), out, style, is_explained),
        }
    }

    fn remarks_in(&self, style: Style) -> String {
        self.iter().map(|each| each.remarks_in(style)).collect()
    }
}

impl Report for Identified {
    fn write_report(&self, out: &mut String, style: Style) {
        std::slice::from_ref(self).write_report(out, style);
    }

    fn remarks_in(&self, style: Style) -> String {
        messages::identified(self, style)
    }
}

/// Several values make one LaTeX handout or one HTML page.
impl Report for [Identified] {
    fn write_report(&self, out: &mut String, style: Style) {
        let is_explained = self.iter().any(|each| each.is_explained);
        match style.format {
            Format::Json => self.iter().for_each(|each| json::identified(each, out, style)),
            Format::Text if !is_explained => self.iter().for_each(|each| {
                out.push_str(&(plain::identified(each, style.notation()) + "\n"));
                plain::write_generators(each.generators(), out);
            }),
            Format::Latex if !is_explained => self.iter().for_each(|each| {
                latex::display(&plain::identified(each, style.notation()), out);
                latex::generators(plain::named(each.generators()), out)
            }),
            _ => lay_out(&identified::document(self, style), out, style, is_explained),
        }
    }

    fn remarks_in(&self, style: Style) -> String {
        self.iter().map(|each| each.remarks_in(style)).collect()
    }
}

/// One line, to stand in place of a result in a batch.
impl Report for Error {
    fn write_report(&self, out: &mut String, style: Style) {
        match style.format {
            Format::Json => json::error(self, out, style),
            Format::Text => out.push_str(&format!("error: {}\n", self.message())),
            _ => lay_out(
                &Document::new("Error", document::Tone::Bad, self.message().into()),
                out,
                style,
                false,
            ),
        }
    }

    fn remarks_in(&self, style: Style) -> String {
        format!("error: {}\n", style.spelled(&self.to_string(), self.setting()))
    }
}
