//! From passages to syntax trees: nom combinators, one function for each rule of `grammar/exactify.ebnf`,
//! under the name of the rule. Start at `statement`.
//!
//! | Rules for | Where |
//! |---|---|
//! | Statements, their labels, and what a label says of its values | `statement`, `label`, `role` |
//! | Lists, matrices, and calls such as `array(...)` | `list`, `call` |
//! | Sums, products and powers | `expression` |
//! | Numbers and names | `numeral`, `decimal`, `name` |
//!
//! The rules build a `tree`. They share the types in `parse`, the `state`, and the messages in `unexpected`.

mod call;
mod decimal;
mod expression;
mod label;
mod list;
mod name;
mod numeral;
mod parse;
mod role;
mod state;
mod statement;
mod tree;
mod unexpected;

pub(crate) use call::is_wrapper;
pub(crate) use expression::exact_number;
pub(crate) use label::{Label, LabelKind, label, unlabelled};
pub(crate) use list::{is_digit_group, spaced_digits};
pub(crate) use name::{
    GREEK, IMAGINARY_UNITS, MISSING, NOT_FINITE, ONLY_UNITS, greek_letter, is_non_number, keyword, unit, word,
};
pub(crate) use numeral::{cell, numeral, superscript};
pub(crate) use parse::{
    Parsed, any_of, depth_change, digits, matched, open_brackets, pad, split_outside_brackets, whole,
};
pub(crate) use role::Role;
pub(crate) use state::Mode;
pub(crate) use statement::text;
pub(crate) use tree::{
    Name, NameId, Node, Product, ProductStyle, Relator, Stated, Statement, Sum, Value, Vocabulary,
};
