//! From framed text to nested values: nom combinators, one function for each rule of
//! `grammar/exactify.ebnf` and under its name. Start at `statement`.

pub(super) mod call;
mod decimal;
mod expression;
pub(super) mod label;
pub(super) mod list;
pub(super) mod name;
pub(super) mod numeral;
pub(super) mod parse;
pub(super) mod role;
pub(super) mod state;
pub(super) mod statement;
pub(super) mod tree;
mod unexpected;
