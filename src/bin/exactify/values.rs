//! `rationalize`: values from the arguments, or a stream of them.

use exactify::{BigRational, Certainty, Format, RationalizeOptions, Rationalized, Report, Source, Style};

use crate::arguments::RationalizeArguments;
use crate::input::or_standard;
use crate::output::{self, Exit, Refusal};
use crate::stream::{self, InputLine, Written};

/// The first result of each certainty, and how many there were: all that standard error says.
#[derive(Default)]
struct Tally {
    kinds: Vec<(Rationalized, usize)>,
    /// For a form that is one document, every result.
    kept: Vec<Rationalized>,
}

impl Tally {
    #[inline]
    fn count(&mut self, result: Rationalized, count: usize) {
        let kind = |result: &Rationalized| (result.certainty(), result.notes().is_empty());
        match self.kinds.iter_mut().find(|(first, _)| kind(first) == kind(&result)) {
            Some((_, total)) => *total += count,
            None => self.kinds.push((result, count)),
        }
    }

    fn absorb(&mut self, later: Self) {
        later.kinds.into_iter().for_each(|(result, count)| self.count(result, count));
        self.kept.extend(later.kept);
    }

    fn remarks(&self, style: Style) -> String {
        let remarks = |(first, count): &(Rationalized, usize)| match count - 1 {
            0 => first.remarks_in(style),
            more => first.remarks_in(style).replacen('\n', &format!(", and {more} more\n"), 1),
        };
        self.kinds.iter().map(remarks).collect()
    }
}

pub(crate) fn rationalize(arguments: &RationalizeArguments) -> Result<Exit, Refusal> {
    let (common, style) = (&arguments.common, arguments.common.style());
    let mut options = RationalizeOptions::default();
    options.max_denominator.clone_from(&arguments.max_denominator);
    options.error = arguments.error.clone().or(common.exact.then(BigRational::default));
    options.strategy = arguments.method.into();
    options.variables = common.read_options().variables;
    options.explain = common.explain;
    options.timeout = common.timeout;
    if common.batch {
        stream::check_batch_format(common)?;
    }
    let writer = Writer {
        style,
        is_document: style.format == Format::Html || common.explain && style.format != Format::Json,
    };

    let mut tally = Tally::default();
    let exit = if arguments.text.is_empty() || arguments.text == ["-"] {
        let convert = |line: InputLine, written: &mut Written<Tally>| {
            convert_line(line, &options, common.batch)?
                .into_iter()
                .for_each(|result| writer.add(result, written));
            Ok(())
        };
        stream::run(&or_standard(arguments.file.as_slice()), common, convert, |later| tally.absorb(later))?
    } else {
        let mut written = Written::default();
        for text in &arguments.text {
            writer.add(exactify::rationalize(Source::new("<argument>", text), &options)?, &mut written);
        }
        output::print(written.text.as_bytes())?;
        tally = written.extra;
        written.exit
    };
    if tally.kinds.is_empty() && !common.batch {
        return Err(Refusal::Other("there is no value: the input is empty".into()));
    }
    if writer.is_document {
        output::print(tally.kept.report(style).as_bytes())?;
    }
    if output::is_bare(style, common.explain) {
        output::remark(&tally.remarks(style));
    }
    Ok(exit)
}

/// `None` for a line with no value in it.
#[inline]
fn convert_line(
    line: InputLine,
    options: &RationalizeOptions,
    is_batch: bool,
) -> Result<Option<Rationalized>, exactify::Error> {
    exactify::rationalize(line.source()?, options)
        .map(Some)
        .or_else(|error| if !is_batch && line.source()?.is_blank() { Ok(None) } else { Err(error) })
}

struct Writer {
    style: Style,
    /// Whether all results go into one report at the end.
    is_document: bool,
}

impl Writer {
    #[inline]
    fn add(&self, result: Rationalized, written: &mut Written<Tally>) {
        written.exit = written.exit.max(Exit::of(result.certainty() != Certainty::None));
        if self.is_document {
            written.extra.kept.push(result.clone());
        } else {
            result.write_report(&mut written.text, self.style);
        }
        written.extra.count(result, 1);
    }
}
