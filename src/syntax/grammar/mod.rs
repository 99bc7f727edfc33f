//! From plain text to nested values.

pub(crate) mod expression;
pub(crate) mod label;
pub(crate) mod list;
pub(crate) mod parser;
pub(crate) mod plain;
pub(crate) mod statement;
pub(crate) mod table;
pub(crate) mod token;
pub(crate) mod tree;
pub(crate) mod wrapper;
