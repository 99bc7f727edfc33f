//! A document laid out for a terminal, LaTeX or a browser.

pub(crate) mod figures;
pub(crate) mod formula;
pub(crate) mod html;
pub(crate) mod latex;
pub(crate) mod mathml;
pub(crate) mod plot;
pub(crate) mod terminal;
