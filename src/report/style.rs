//! The choices in writing a report.

use std::borrow::Cow;

use crate::note::Setting;
use crate::poly::Notation;

/// The form of a report.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The answer alone, as SymPy, PARI/GP and Maxima read it; or a report for a terminal.
    #[default]
    Text,
    /// One object on one line.
    Json,
    /// A fragment, or a whole handout if the working was kept.
    Latex,
    /// One self-contained page.
    Html,
}

/// How to write a report.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Style {
    /// The form.
    pub format: Format,
    /// Write primitive integer factors in place of monic ones.
    pub integer: bool,
    /// Colour text with ANSI escapes.
    pub color: bool,
    /// What the caller's users type for each setting, such as `--exact` or `exact=True`.
    /// A message that advises the setting then ends with it.
    pub spelling: Option<fn(Setting) -> &'static str>,
}

impl From<Format> for Style {
    fn from(format: Format) -> Self {
        Self { format, ..Self::default() }
    }
}

impl Style {
    pub(super) fn notation(self) -> Notation {
        Notation { is_integer: self.integer, has_radicals: self.format != Format::Json }
    }

    pub(super) fn spelled(self, text: &str, setting: Option<Setting>) -> Cow<'_, str> {
        match self.spelling.zip(setting) {
            Some((spell, setting)) => format!("{text} with `{}`", spell(setting)).into(),
            None => text.into(),
        }
    }
}
