//! A problem, or an earlier result, written as JSON.
//!
//! Fields are handed to the grammar as raw text, so no number passes through `f64`.

use std::borrow::Cow;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::error::{Error, Result, abridged};
use crate::note::{NoteKind, Notes, Setting};
use crate::syntax::source::{Content, Part, Source};
use crate::syntax::text::{is_among, offset_in};

/// Each factor is parsed as a text of its own, so the limit on the memory of one text does not bound their
/// number.
const MOST_FACTORS: usize = 1_000_000;

/// The fields of a result that say nothing about the problem.
const RESULT_FIELDS: &str = "status bound notes reason help explanation approximate_problem backward_error forward_error \
    chance problems accuracy $schema";

/// The fields of an object in their order. A derived reader would silently ignore unknown fields.
struct Fields<'a>(Vec<(Cow<'a, str>, &'a RawValue)>);

#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> Deserialize<'a> for Fields<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::with_capacity(4)))
    }
}

impl<'a> Visitor<'a> for Fields<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some((Key(key), value)) = map.next_entry()? {
            self.0.push((key, value));
        }
        Ok(self)
    }
}

#[derive(Deserialize)]
struct CountedFactor<'a> {
    #[serde(borrow)]
    factor: &'a RawValue,
    multiplicity: Option<std::num::NonZeroU32>,
}

#[derive(Deserialize)]
struct NamedRoot {
    name: String,
    value: String,
    minimal_polynomial: String,
}

/// The JSON in `source`, without the comment lines and Markdown fence that may surround it.
/// It is an object whose first key is a word: `{0.5: 2}` and `{x -> 1}` belong to the grammar.
pub(crate) fn find<'a>(source: &'a Source) -> Option<Json<'a>> {
    let mut json = source.text.trim_start_matches('\u{feff}').trim_start();
    while ["```", "//", "#"].iter().any(|start| json.starts_with(start)) {
        json = json[json.find(['\n', '\r'])?..].trim_start();
    }
    let key = json.strip_prefix('{')?.trim_start();
    let is_word = |key: &str| key.starts_with(|c: char| c.is_alphabetic() || "$_".contains(c));
    (key.starts_with('}') || key.strip_prefix('"').is_some_and(is_word))
        .then(|| Json { source, text: json.trim_end().trim_end_matches('`') })
}

/// Appends the parts of a problem in JSON, and returns the variables that it names.
/// With `is_matrix` a matrix may replace the polynomial, and with `may_be_only_roots` both may be absent.
pub(crate) fn split<'a>(
    json: Json<'a>,
    is_matrix: bool,
    may_be_only_roots: bool,
    parts: &mut Vec<Part<'a>>,
    notes: &mut Notes,
) -> Result<Option<Vec<String>>> {
    let first = if is_matrix && json.text.contains("\"matrix\"") { "matrix" } else { "polynomial" };
    let values = if json.text.contains("\"eigenvalues\"") { "eigenvalues" } else { "roots" };
    let names = [first, "factors", values, "constant", "variables", "generators"];
    let [polynomial, factors, roots, constant, variables, generators] = json.fields(names, notes)?;
    if polynomial.is_none() && parts.is_empty() && !(may_be_only_roots && roots.is_some()) {
        let error = Error::input("this JSON object has no \"polynomial\"");
        let error = match json.text.contains("\"matrix\"") {
            true => error.help("a matrix can stand in its place").setting_of_help(Setting::Matrix),
            false => error.help(r#"write {"polynomial": "...", "factors": ["...", "..."]}"#),
        };
        return Err(json.at(error, json.text));
    }
    if let Some(polynomial) = polynomial {
        parts.push(json.part(polynomial, Content::Polynomial)?);
    }
    if let Some(factors) = factors {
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
            let multiplicity = multiplicity.map_or(1, u32::from);
            parts.push(Part { multiplicity, ..json.part(factor, Content::Factors)? });
        }
    }
    for (field, content) in [(roots, Content::Roots), (constant, Content::Factors)] {
        parts.extend(field.map(|value| json.part(value, content)).transpose()?);
    }
    for generator in generators.map_or(Ok(Vec::new()), |list| json.read::<Vec<&RawValue>>(list.get()))? {
        let NamedRoot { name, value, minimal_polynomial } = json.read(generator.get())?;
        let text = format!("where {name} ~ {value} is a root of {minimal_polynomial}").into();
        parts.push(Part { text, content: Content::Factors, ..json.window(generator.get()) });
    }
    variables.map(|names| json.read(names.get())).transpose()
}

/// Appends the parts of a quotient in JSON: the whole, or its numerator and its denominator.
pub(crate) fn split_quotient<'a>(json: Json<'a>, parts: &mut Vec<Part<'a>>, notes: &mut Notes) -> Result<()> {
    let fields = json.fields(["quotient", "numerator", "denominator", "constant"], notes)?;
    // Skipping the constant of a result would change its value.
    if !matches!(fields, [Some(_), None, None, None] | [None, Some(_), Some(_), None]) {
        let help = r#"write {"numerator": "...", "denominator": "..."} or {"quotient": "..."}"#;
        return Err(json.at(Error::input("this JSON object is not a quotient").help(help), json.text));
    }
    for field in fields.into_iter().flatten() {
        parts.push(json.part(field, Content::Polynomial)?);
    }
    Ok(())
}

/// An object, and the source that it is part of.
pub(crate) struct Json<'a> {
    source: &'a Source<'a>,
    text: &'a str,
}

impl<'a> Json<'a> {
    /// The fields with these `names`. Others are skipped with a note.
    fn fields<const N: usize>(
        &self,
        names: [&str; N],
        notes: &mut Notes,
    ) -> Result<[Option<&'a RawValue>; N]> {
        let (fields, mut known, mut unknown) = (self.read::<Fields>(self.text)?.0, [None; N], Vec::new());
        // A tolerance in a problem looks like an instruction, so it is ignored silently only in a result.
        let is_result = fields.iter().any(|(key, _)| key == "status");
        for (key, value) in fields {
            match names.iter().position(|name| *name == key) {
                Some(index) if known[index].is_some() => {
                    return Err(self.at(Error::input(format!("\"{key}\" is given twice")), value.get()));
                }
                Some(index) => known[index] = Some(value).filter(|value| value.get() != "null"),
                None if is_among(RESULT_FIELDS, &key) || is_result && key == "tolerance" => {}
                None => unknown.push(key),
            }
        }
        if !unknown.is_empty() {
            let keys = abridged(&unknown.join(", "), 50);
            notes.add(NoteKind::Skipped, format!("skipped the JSON fields \"{keys}\""));
        }
        Ok(known)
    }

    fn window(&self, slice: &'a str) -> Part<'a> {
        Part { start: offset_in(&self.source.text, slice), text: slice.into(), ..Part::whole(self.source) }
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
                let help = "for one problem on each line, read them as a batch";
                error = error.help(help).setting_of_help(Setting::Batch);
            }
            let place = (cause.line().saturating_sub(1), cause.column().saturating_sub(1));
            self.window(slice).place(error, place)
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
