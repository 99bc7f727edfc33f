//! Signs of life, which are drawn only if standard error is a terminal.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::request::arguments::Common;

/// For a stream of `length` bytes, where that is known.
pub(crate) fn bar(length: Option<u64>) -> ProgressBar {
    let template = if length.is_some() { "{bar:40} {percent}% {eta}" } else { "{spinner} {bytes} read" };
    let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(ProgressStyle::with_template(template).expect("the template is valid"))
        .with_finish(indicatif::ProgressFinish::AndClear)
}

/// Shows the stage of a search, until it is dropped.
pub(crate) struct Spinner(Option<ProgressBar>);

impl Spinner {
    pub(crate) fn new(common: &Common) -> Self {
        Self((!common.batch && std::io::stderr().is_terminal()).then(|| {
            let style =
                ProgressStyle::with_template("{spinner} {elapsed} {msg}").expect("the template is valid");
            let bar = ProgressBar::new_spinner().with_style(style);
            bar.enable_steady_tick(Duration::from_millis(120));
            bar
        }))
    }

    pub(crate) fn listener(&self) -> impl Fn(&str) + Send + Sync + use<> {
        let bar = self.0.clone();
        move |stage| bar.iter().for_each(|bar| bar.set_message(stage.to_string()))
    }
}

impl Drop for Spinner {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
