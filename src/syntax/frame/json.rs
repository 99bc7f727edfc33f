//! A problem, or an earlier result, written as JSON.
//!
//! Fields are handed to the grammar as raw text, so no number passes through `f64`.

use std::borrow::Cow;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::error::{Error, Result};
use crate::syntax::source::{Content, Part, Source};

const MOST_FACTORS: usize = 1_000_000;

#[derive(Deserialize)]
struct Fields<'a> {
    #[serde(borrow)]
    polynomial: Option<&'a RawValue>,
    #[serde(borrow)]
    constant: Option<&'a RawValue>,
    #[serde(borrow)]
    factors: Option<&'a RawValue>,
    #[serde(borrow)]
    roots: Option<&'a RawValue>,
    variables: Option<Vec<String>>,
}

#[derive(Deserialize)]
struct CountedFactor<'a> {
    #[serde(borrow)]
    factor: &'a RawValue,
    multiplicity: Option<std::num::NonZeroU32>,
}

/// The JSON in `text`, without the comment lines and Markdown fence that may surround it.
/// It is an object whose first key is a word: `{0.5: 2}` and `{x -> 1}` belong to the grammar.
pub(crate) fn find(text: &str) -> Option<&str> {
    let mut json = text.trim_start_matches('\u{feff}').trim_start();
    while ["```", "//", "#"].iter().any(|start| json.starts_with(start)) {
        json = json[json.find(['\n', '\r'])?..].trim_start();
    }
    let key = json.strip_prefix('{')?.trim_start();
    let is_word = |key: &str| key.starts_with(|c: char| c.is_alphabetic() || "$_".contains(c));
    (key.starts_with('}') || key.strip_prefix('"').is_some_and(is_word))
        .then(|| json.trim_end().trim_end_matches('`'))
}

/// Appends the parts of the JSON `text` of a source, and returns the variables that it names.
pub(crate) fn split<'a>(
    source: &'a Source<'a>,
    text: &'a str,
    parts: &mut Vec<Part<'a>>,
) -> Result<Option<Vec<String>>> {
    let json = Json { source };
    let fields: Fields = json.read(text)?;
    if fields.polynomial.is_none() && parts.is_empty() {
        let error = Error::input("this JSON object has no \"polynomial\"");
        return Err(json.at(error.help(r#"write {"polynomial": "...", "factors": ["...", "..."]}"#), text));
    }
    if let Some(polynomial) = fields.polynomial {
        parts.push(json.part(polynomial, Content::Polynomial)?);
    }
    if let Some(factors) = fields.factors {
        let is_list = factors.get().starts_with('[');
        let entries = if is_list { json.read(factors.get())? } else { vec![factors] };
        if entries.len() > MOST_FACTORS {
            return Err(json.at(Error::limit("this list", "1,000,000 factors"), factors.get()));
        }
        for entry in entries {
            let CountedFactor { factor, multiplicity } = match entry.get().starts_with('{') {
                true => json.read(entry.get())?,
                false => CountedFactor { factor: entry, multiplicity: None },
            };
            parts.push(Part {
                multiplicity: multiplicity.map_or(1, u32::from),
                ..json.part(factor, Content::Factors)?
            });
        }
    }
    for (field, content) in [(fields.roots, Content::Roots), (fields.constant, Content::Factors)] {
        parts.extend(field.map(|value| json.part(value, content)).transpose()?);
    }
    Ok(fields.variables)
}

struct Json<'a> {
    source: &'a Source<'a>,
}

impl<'a> Json<'a> {
    fn offset(&self, slice: &str) -> usize {
        slice.as_ptr() as usize - self.source.text.as_ptr() as usize
    }

    fn window(&self, slice: &'a str) -> Part<'a> {
        Part { start: self.offset(slice), text: Cow::Borrowed(slice), ..Part::whole(self.source) }
    }

    fn at(&self, error: Error, slice: &'a str) -> Error {
        self.window(slice).place(error, (0, 0))
    }

    fn read<T: Deserialize<'a>>(&self, slice: &'a str) -> Result<T> {
        serde_json::from_str(slice).map_err(|cause| {
            let text = cause.to_string();
            let what = text.rsplit_once(" at line ").map_or(&*text, |(what, _)| what);
            let mut error = Error::input(format!("this is not valid JSON for a problem: {what}"));
            if what == "trailing characters" {
                error = error
                    .help("for one problem on each line, read them as a batch")
                    .setting_of_help(crate::Setting::Batch);
            }
            self.window(slice)
                .place(error, (cause.line().saturating_sub(1), cause.column().saturating_sub(1)))
        })
    }

    fn part(&self, value: &'a RawValue, content: Content) -> Result<Part<'a>> {
        let raw = value.get();
        let Some(inside) = raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) else {
            return Ok(Part { content, ..self.window(raw) });
        };
        if inside.trim().is_empty() {
            return Err(self.at(Error::input("this string is empty"), raw));
        }
        let text =
            if inside.contains('\\') { Cow::Owned(self.read::<String>(raw)?) } else { Cow::Borrowed(inside) };
        Ok(Part { text, content, ..self.window(inside) })
    }
}
