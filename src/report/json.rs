//! One JSON object on one line. Exact numbers are strings.

use std::borrow::Cow;

use serde::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::document::Document;
use super::plain;
use super::style::Style;
use crate::algebraic::{Generator, Over};
use crate::error::Error;
use crate::note::Notes;
use crate::number::WideFloat;
use crate::solve::{
    Arrangement, Cancellation, Candidate, Certainty, Check, Fractions, Identified, NearFactorization,
    PartialFractions, Rationalized, Recovery,
};

#[derive(Serialize)]
struct Outcome<'a> {
    status: &'static str,
    variables: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    polynomial: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constant: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    bound: Option<String>,
    notes: Vec<Cow<'a, str>>,
    factors: Vec<FactorFields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    generators: Option<Vec<GeneratorFields<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    approximate_problem: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<String>,
}

#[derive(Serialize)]
struct FactorFields<'a> {
    factor: String,
    multiplicity: u32,
    method: &'static str,
    from: &'a [usize],
    irreducible: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exact: Option<bool>,
}

#[derive(Serialize)]
struct GeneratorFields<'a> {
    name: &'a str,
    minimal_polynomial: String,
    value: &'a str,
    radius: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    radicals: Option<&'a str>,
}

/// A size at any exponent, since JSON's numbers have no range.
struct Size(WideFloat);

impl Serialize for Size {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // Errors are known to about this many digits.
        const DIGITS: usize = 6;
        if self.0.exponent().abs() < f64::MAX_EXP as i64 - 4 {
            return serializer.serialize_f64(self.0.magnitude());
        }
        RawValue::from_string(self.0.to_decimal(DIGITS)).expect("it is a number").serialize(serializer)
    }
}

#[derive(Serialize)]
struct RootFields<'a> {
    from: usize,
    value: &'a str,
    multiplicity: u32,
    error: Size,
    digits: Option<u64>,
}

#[derive(Serialize)]
struct NumberFields<'a> {
    status: &'static str,
    input: &'a str,
    exact: Option<String>,
    minimal_polynomial: Option<String>,
    chance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    candidates: Option<Vec<CandidateFields>>,
}

#[derive(Serialize)]
struct CandidateFields {
    exact: String,
    chance: f64,
}

#[derive(Serialize)]
struct DecimalFields {
    status: &'static str,
    input: String,
    exact: Option<String>,
}

#[derive(Serialize)]
struct IdentifiedFields<'a> {
    #[serde(flatten)]
    whole: NumberFields<'a>,
    generators: Vec<GeneratorFields<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    numbers: Option<Vec<NumberFields<'a>>>,
    notes: Vec<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<String>,
}

#[derive(Serialize)]
struct NearFields<'a> {
    #[serde(flatten)]
    outcome: Outcome<'a>,
    backward_error: Option<f64>,
    chance: Option<f64>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum QuotientAnswer {
    Cancelled { constant: String, numerator: String, denominator: String, common: String },
    Apart { polynomial_part: String, terms: Vec<TermFields> },
}

#[derive(Serialize)]
struct TermFields {
    numerator: String,
    factor: String,
    power: u32,
    exact: bool,
}

#[derive(Serialize)]
struct QuotientFields<'a> {
    status: &'static str,
    variables: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    input: Option<&'a str>,
    #[serde(flatten)]
    answer: QuotientAnswer,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    generators: Vec<GeneratorFields<'a>>,
    backward_error: f64,
    chance: Option<f64>,
    notes: Vec<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<String>,
}

#[derive(Serialize)]
struct CheckFields<'a> {
    #[serde(flatten)]
    outcome: Outcome<'a>,
    backward_error: f64,
    forward_error: Option<f64>,
    tolerance: f64,
    problems: Vec<ProblemFields<'a>>,
    accuracy: Vec<AccuracyFields<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    roots: Vec<RootFields<'a>>,
}

#[derive(Serialize)]
struct ProblemFields<'a> {
    kind: &'static str,
    message: &'a str,
}

#[derive(Serialize)]
struct AccuracyFields<'a> {
    from: &'a [usize],
    factor: usize,
    digits: Option<u64>,
    forward_error: f64,
    worst_term: &'a str,
    worst_error: Size,
    meets_paper_bound: bool,
}

#[derive(Serialize)]
struct ValueFields<'a> {
    status: &'static str,
    input: &'a str,
    exact: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    chance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    numbers: Option<Vec<DecimalFields>>,
    notes: Vec<Cow<'a, str>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<String>,
}

#[derive(Serialize)]
struct ErrorFields<'a> {
    status: &'static str,
    message: &'a str,
    help: Option<Cow<'a, str>>,
    line: Option<usize>,
    column: Option<usize>,
}

fn write(value: &impl Serialize, out: &mut String) {
    let mut bytes = Vec::with_capacity(512);
    serde_json::to_writer(&mut bytes, value).expect("strings and numbers always serialize");
    out.push_str(std::str::from_utf8(&bytes).expect("JSON is UTF-8"));
    out.push('\n');
}

fn spelled(notes: &Notes, style: Style) -> Vec<Cow<'_, str>> {
    notes.iter().map(|note| style.spelled(note.text, note.setting)).collect()
}

fn plain_text(document: &Document) -> String {
    let mut text = String::new();
    super::render::terminal::write(document, &mut text, false);
    text
}

fn generators(generators: &[Generator]) -> Vec<GeneratorFields<'_>> {
    let fields =
        generators.iter().map(|Generator { name, minimal_polynomial, value, radius, radicals, .. }| {
            GeneratorFields {
                name,
                minimal_polynomial: minimal_polynomial.to_string(),
                value,
                radius,
                radicals: radicals.as_deref(),
            }
        });
    fields.collect()
}

fn outcome(result: &Recovery, style: Style) -> Outcome<'_> {
    let (constant, factors) =
        result.factorization().map(|verified| verified.written(style.notation())).unzip();
    let factors = factors.into_iter().flatten().map(|(polynomial, factor)| {
        let mut text = String::with_capacity(16 * polynomial.primitive.len());
        polynomial.write_to(&mut text);
        FactorFields {
            factor: text,
            multiplicity: factor.multiplicity,
            method: factor.method.name(),
            from: &factor.from,
            irreducible: factor.irreducible,
            exact: None,
        }
    });
    let approximate_problem =
        result.floating.as_ref().zip(result.factorization()).map(|(floating, verified)| {
            let mut text = String::new();
            plain::approximate_problem(floating, verified, &mut text);
            text
        });
    Outcome {
        status: result.status().name(),
        variables: &result.variables,
        polynomial: result.as_read.as_ref().map(ToString::to_string),
        constant,
        bound: Some(result.bound.to_string()),
        notes: spelled(&result.notes, style),
        factors: factors.collect(),
        generators: result
            .factorization()
            .filter(|verified| result.over() != Over::Rationals || !verified.generators().is_empty())
            .map(|verified| generators(verified.generators())),
        reason: result.failure().map(|failure| &*failure.reason),
        help: result.failure().map(|failure| style.spelled(&failure.help, failure.setting)),
        approximate_problem,
        explanation: result
            .is_explained()
            .then(|| plain_text(&super::lesson::recovery::document(result, style))),
    }
}

pub(crate) fn recovery(result: &Recovery, out: &mut String, style: Style) {
    write(&outcome(result, style), out);
}

pub(crate) fn near(result: &NearFactorization, out: &mut String, style: Style) {
    let found = Some(result).filter(|result| result.failure.is_none());
    let factors = found.into_iter().flat_map(NearFactorization::factors).map(|factor| FactorFields {
        factor: factor.text(style.notation()),
        multiplicity: factor.multiplicity,
        method: factor.method.name(),
        from: &factor.from,
        irreducible: factor.irreducible,
        exact: Some(factor.is_exact()),
    });
    let outcome = Outcome {
        status: result.status().name(),
        variables: &result.variables,
        polynomial: result.as_read.clone(),
        constant: found.map(|found| found.constant_text(style.notation())),
        bound: None,
        notes: spelled(&result.notes, style),
        factors: factors.collect(),
        generators: found
            .filter(|found| found.over != Over::Rationals || !found.generators.is_empty())
            .map(|found| generators(&found.generators)),
        reason: result.failure(),
        help: result.failure().map(|_| super::messages::NEAR_HELP.into()),
        approximate_problem: None,
        explanation: result
            .working
            .as_ref()
            .map(|_| plain_text(&super::lesson::inexact::document(result, style))),
    };
    let (backward_error, chance) =
        (found.map(NearFactorization::backward_error), found.and_then(NearFactorization::chance));
    write(&NearFields { outcome, backward_error, chance }, out);
}

pub(crate) fn quotient(result: &Cancellation, out: &mut String, style: Style) {
    let [numerator, denominator, common] = result.parts.each_ref().map(|part| part.text(style.notation()));
    let fields = QuotientFields {
        status: result.status().name(),
        variables: result.common().polynomial.unknowns(),
        input: result.as_read.as_deref(),
        answer: QuotientAnswer::Cancelled {
            constant: result.constant_text(style.notation()),
            numerator,
            denominator,
            common,
        },
        generators: generators(&result.generators),
        backward_error: result.backward_error(),
        chance: result.chance(),
        notes: spelled(&result.notes, style),
        explanation: result
            .working
            .as_ref()
            .map(|_| plain_text(&super::lesson::quotient::document(result, style))),
    };
    write(&fields, out);
}

pub(crate) fn apart(result: &PartialFractions, out: &mut String, style: Style) {
    let terms = result.terms.iter().map(|term| {
        let [numerator, factor] = term.texts(style.notation());
        TermFields { numerator, factor, power: term.power(), exact: term.is_exact() }
    });
    let polynomial_part = result.whole_text(style.notation()).unwrap_or("0".into());
    let lesson = |_| plain_text(&super::lesson::apart::document(result, style));
    let fields = QuotientFields {
        status: result.status().name(),
        variables: result.variables(),
        input: result.lowest.as_read.as_deref(),
        answer: QuotientAnswer::Apart { polynomial_part, terms: terms.collect() },
        generators: generators(&result.generators),
        backward_error: result.backward_error(),
        chance: result.chance(),
        notes: spelled(&result.notes, style),
        explanation: result.lowest.working.as_ref().map(lesson),
    };
    write(&fields, out);
}

pub(crate) fn check(result: &Check, out: &mut String, style: Style) {
    let accuracy = result.accuracy.iter().map(|row| AccuracyFields {
        from: &row.from,
        factor: row.factor + 1,
        digits: row.digits(),
        forward_error: row.forward_error,
        worst_term: &row.worst_term,
        worst_error: Size(row.worst_size),
        meets_paper_bound: row.meets_paper_bound,
    });
    let judgement = CheckFields {
        outcome: Outcome {
            status: if result.is_valid() { "valid" } else { "invalid" },
            ..outcome(&result.recovery, style)
        },
        backward_error: result.backward_error,
        forward_error: result.forward_error,
        tolerance: result.tolerance,
        problems: result
            .problems
            .iter()
            .map(|each| ProblemFields { kind: each.kind.name(), message: &each.message })
            .collect(),
        accuracy: accuracy.collect(),
        roots: result
            .roots
            .iter()
            .map(|root| RootFields {
                from: root.from,
                value: &root.value,
                multiplicity: root.multiplicity,
                error: Size(root.floats[2]),
                digits: root.digits,
            })
            .collect(),
    };
    write(&judgement, out);
}

pub(crate) fn rationalized(result: &Rationalized, out: &mut String, style: Style) {
    let explanation = result
        .explanation
        .as_ref()
        .map(|_| plain_text(&super::lesson::number::document(std::slice::from_ref(result), style)));
    let exact = result.found().map(|_| plain::value(result));
    let numbers =
        match &result.value {
            Fractions::Expression(template, numbers) => Some(Vec::from_iter(
                template.slots.iter().zip(numbers).map(|(slot, (fraction, certainty))| DecimalFields {
                    status: certainty.name(),
                    input: slot.value.to_string(),
                    exact: (*certainty != Certainty::None).then(|| fraction.to_string()),
                }),
            )),
            _ => None,
        };
    write(
        &ValueFields {
            status: result.certainty.name(),
            input: &result.input(),
            exact,
            chance: result.chance(),
            numbers,
            notes: spelled(&result.notes, style),
            explanation,
        },
        out,
    );
}

pub(crate) fn identified(result: &Identified, out: &mut String, style: Style) {
    let numbers = result.numbers().iter().map(|number| NumberFields {
        status: number.certainty().name(),
        input: &number.input,
        exact: number.exact.as_ref().map(ToString::to_string),
        minimal_polynomial: number.minimal_polynomial.as_ref().map(ToString::to_string),
        chance: number.chance(),
        candidates: number.exact.is_none().then(|| {
            let fields =
                |own: &Candidate| CandidateFields { exact: own.exact.to_string(), chance: own.chance };
            number.candidates.iter().map(fields).collect()
        }),
    });
    let is_single = matches!(result.arrangement, Arrangement::Number);
    let only = numbers.clone().next().filter(|_| is_single);
    let (minimal_polynomial, candidates) =
        only.map(|own| (own.minimal_polynomial, own.candidates)).unwrap_or_default();
    let whole = NumberFields {
        status: result.certainty().name(),
        input: &result.input,
        exact: (result.certainty() != Certainty::None).then(|| result.to_string()),
        minimal_polynomial,
        chance: result.chance(),
        candidates: (result.certainty() == Certainty::None).then(|| candidates.unwrap_or_default()),
    };
    let document = || super::lesson::identified::document(std::slice::from_ref(result), style);
    let fields = IdentifiedFields {
        whole,
        generators: generators(result.generators()),
        numbers: (!is_single).then(|| numbers.collect()),
        notes: spelled(&result.notes, style),
        explanation: result.is_explained.then(|| plain_text(&document())),
    };
    write(&fields, out);
}

pub(crate) fn error(error: &Error, out: &mut String, style: Style) {
    let (line, column) = error.line_and_column().unzip();
    write(
        &ErrorFields {
            status: "error",
            message: error.message(),
            help: error.hint().map(|help| style.spelled(help, error.setting())),
            line,
            column,
        },
        out,
    );
}
