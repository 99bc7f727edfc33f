//! Where the text of a problem comes from: arguments, files and standard input.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use exactify::{Content, Source};

use super::input::{InputFile, or_standard, refuse_argument};
use super::output::Refusal;
use super::request::arguments::ProblemInput;

/// Text from the command line: what errors call it, the text, and what it holds.
type Argument<'a> = (&'static str, &'a str, Content);

/// The sources of a problem, in the order in which they are read.
pub(crate) struct Origin<'a> {
    before: Vec<Argument<'a>>,
    pub(crate) files: Vec<&'a Path>,
    pub(crate) file_content: Content,
    after: Vec<Argument<'a>>,
}

impl<'a> Origin<'a> {
    pub(crate) fn of_problem(input: &'a ProblemInput) -> Self {
        let before: Vec<Argument> =
            input.poly.iter().map(|text| ("--poly", &**text, Content::Polynomial)).collect();
        let factors = input.factor.iter().map(|text| ("--factor", &**text, Content::Factors));
        let after: Vec<Argument> =
            factors.chain(input.roots.iter().map(|text| ("--roots", &**text, Content::Roots))).collect();
        let given = usize::from(!before.is_empty()) + usize::from(!after.is_empty());
        let needs_no_file =
            input.files.is_empty() && (given == 2 || given == 1 && std::io::stdin().is_terminal());
        Self {
            files: if needs_no_file { Vec::new() } else { or_standard(&input.files) },
            before,
            file_content: Content::Problem,
            after,
        }
    }

    /// Polynomials from the `texts` that were given, each with its name, or else from `file`.
    pub(crate) fn of_polynomials(
        texts: &[(&'static str, &'a Option<String>)],
        file: &'a Option<PathBuf>,
    ) -> Self {
        let argument = |&(name, text): &(_, &'a Option<String>)| {
            Some((name, text.as_deref().filter(|text| *text != "-")?, Content::Polynomial))
        };
        let before: Vec<Argument> = texts.iter().filter_map(argument).collect();
        let files = if before.is_empty() { or_standard(file.as_slice()) } else { Vec::new() };
        Self { before, files, file_content: Content::Polynomial, after: Vec::new() }
    }

    pub(crate) fn read<T>(
        &self,
        read: impl FnOnce(&[Source]) -> Result<T, exactify::Error>,
    ) -> Result<T, Refusal> {
        let files: Vec<_> =
            self.files.iter().map(|path| InputFile::open(path)?.read_all()).collect::<Result<_, _>>()?;
        let source = |&(name, text, content): &Argument<'a>| Source::new(name, text).holding(content);
        let mut sources: Vec<Source> = self.before.iter().map(source).collect();
        for (name, bytes) in &files {
            sources.push(Source::decode(name, bytes)?.holding(self.file_content));
        }
        sources.extend(self.after.iter().map(source));
        read(&sources).map_err(|error| match self.before[..] {
            [("<argument>", text, _)] => refuse_argument(text, error),
            _ => error.into(),
        })
    }
}
