//! `rationalize` and `identify`: values from the arguments, or a stream of them.

use exactify::{Answer, Certainty, Format, Identified, Rationalized, Report, Source, Style};

use super::alarm;
use super::input::{or_standard, refuse_argument};
use super::output::{self, Exit, Refusal};
use super::request::arguments::{Common, IdentifyArguments, RationalizeArguments, ValueInput};
use super::stream::{self, Finished, InputLine};

/// The result for one value.
trait Converted: Answer + Clone + Send {
    /// Its certainty, and whether it has no notes. Standard error tells of one result of each kind.
    fn kind(&self) -> (Certainty, bool);
    fn document(all: &[Self], style: Style) -> String;
}

impl Converted for Rationalized {
    #[inline]
    fn kind(&self) -> (Certainty, bool) {
        (self.certainty(), self.notes_with_kinds().next().is_none())
    }

    fn document(all: &[Self], style: Style) -> String {
        all.report(style)
    }
}

impl Converted for Identified {
    fn kind(&self) -> (Certainty, bool) {
        (self.certainty(), self.notes_with_kinds().next().is_none())
    }

    fn document(all: &[Self], style: Style) -> String {
        all.report(style)
    }
}

/// The first result of each kind, and how many there were: all that standard error says.
struct Tally<R> {
    kinds: Vec<(R, usize)>,
    /// For a form that is one document, every result.
    kept: Vec<R>,
}

impl<R> Default for Tally<R> {
    fn default() -> Self {
        Self { kinds: Vec::new(), kept: Vec::new() }
    }
}

impl<R: Converted> Tally<R> {
    #[inline(always)]
    fn count(&mut self, result: R, count: usize) {
        let kind = result.kind();
        match self.kinds.iter_mut().find(|(first, _)| first.kind() == kind) {
            Some((_, total)) => *total += count,
            None => self.kinds.push((result, count)),
        }
    }

    fn absorb(&mut self, later: Self) {
        later.kinds.into_iter().for_each(|(result, count)| self.count(result, count));
        self.kept.extend(later.kept);
    }

    fn remarks(&self, style: Style) -> String {
        let remarks = |(first, count): &(R, usize)| match count - 1 {
            0 => first.remarks_in(style),
            more => first.remarks_in(style).replacen('\n', &format!(", and {more} more\n"), 1),
        };
        self.kinds.iter().map(remarks).collect()
    }
}

pub(crate) fn rationalize(arguments: &RationalizeArguments) -> Result<Exit, Refusal> {
    let (common, options) = (&arguments.common, arguments.options());
    convert_all(&arguments.input, common, |source| exactify::rationalize(source, &options))
}

pub(crate) fn identify(arguments: &IdentifyArguments) -> Result<Exit, Refusal> {
    let (common, options) = (&arguments.common, arguments.options());
    if common.exact {
        return Err(Refusal::Other(
            "`identify` has no `--exact`: `rationalize --exact` takes a decimal as typed".into(),
        ));
    }
    convert_all(&arguments.input, common, |source| exactify::identify(source, &options))
}

fn convert_all<R: Converted>(
    input: &ValueInput,
    common: &Common,
    convert: impl Fn(Source) -> Result<R, exactify::Error> + Sync,
) -> Result<Exit, Refusal> {
    if common.batch {
        stream::check_batch_format(common)?;
    }
    let style = common.style();
    let writer = Writer {
        style,
        is_document: style.format == Format::Html || common.explain && style.format != Format::Json,
    };
    let mut tally = Tally::default();
    // A batch goes on after a line that fails, so it cannot be ended for one.
    let add = |source: Source, written: &mut Finished<Tally<R>>| {
        alarm::within(common.timeout.filter(|_| !common.batch), || {
            convert(source).map(|result| writer.add(result, written))
        })
    };
    let exit = if input.text.is_empty() || input.text == ["-"] {
        let convert_line =
            |line: InputLine, written: &mut Finished<Tally<R>>| match add(line.source()?, written) {
                Err(_) if !common.batch && line.source()?.is_blank() => Ok(()),
                result => result,
            };
        stream::run(&or_standard(input.file.as_slice()), common, &convert_line, &mut |later| {
            tally.absorb(later)
        })?
    } else {
        let mut written = Finished::default();
        for text in &input.text {
            add(Source::new("<argument>", text), &mut written)
                .map_err(|error| refuse_argument(text, error))?;
        }
        output::print(written.text.as_bytes())?;
        tally = written.extra;
        written.exit
    };
    if tally.kinds.is_empty() && !common.batch {
        return Err(Refusal::Other("there is no value: the input is empty".into()));
    }
    if writer.is_document {
        output::print(R::document(&tally.kept, style).as_bytes())?;
    }
    if output::is_bare(style, common.explain) {
        output::remark(&tally.remarks(style));
    }
    Ok(exit)
}

struct Writer {
    style: Style,
    /// Whether all results go into one report at the end.
    is_document: bool,
}

impl Writer {
    #[inline(always)]
    fn add<R: Converted>(&self, result: R, written: &mut Finished<Tally<R>>) {
        written.exit = written.exit.max(Exit::of(result.is_positive()));
        if self.is_document {
            written.extra.kept.push(result.clone());
        } else {
            result.write_report(&mut written.text, self.style);
        }
        written.extra.count(result, 1);
    }
}
