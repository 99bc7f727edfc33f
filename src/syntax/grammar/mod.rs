//! From passages to syntax trees: nom combinators, one function for each rule of `grammar/exactify.ebnf`,
//! under the name of the rule. Start at `statement`.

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
