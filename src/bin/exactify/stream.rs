//! Lines in, results out: in order, in parallel, and in constant memory.

use std::path::Path;
use std::sync::mpsc::sync_channel;

use exactify::{Format, Report, Source, Style};
use indicatif::ProgressBar;
use rayon::prelude::*;

use super::chunks::read_chunks;
use super::input::InputFile;
use super::output::{self, Exit, Refusal};
use super::progress;
use super::request::arguments::Common;

/// Tasks for each thread in a chunk, so that one slow line does not idle the others.
const TASKS_PER_THREAD: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct InputLine<'a> {
    name: &'a str,
    number: usize,
    pub(crate) bytes: &'a [u8],
    /// The same, if it is UTF-8.
    text: Option<&'a str>,
}

impl<'a> InputLine<'a> {
    #[inline]
    pub(crate) fn source(self) -> Result<Source<'a>, exactify::Error> {
        let plain = self.text.filter(|text| text.len() <= Source::MAX_BYTES);
        let source = plain
            .map_or_else(|| Source::decode(self.name, self.bytes), |text| Ok(Source::new(self.name, text)))?;
        Ok(source.from_line(self.number))
    }
}

/// What is done with each line. It is no type parameter, so that the threads' code is not compiled for each command.
type LineWork<'a, T> = &'a (dyn Fn(InputLine, &mut Finished<T>) -> Result<(), exactify::Error> + Sync);

/// What some consecutive lines gave.
#[derive(Default)]
pub(crate) struct Finished<T> {
    pub(crate) text: String,
    pub(crate) exit: Exit,
    /// Ends the stream, after `text`.
    fatal: Option<exactify::Error>,
    pub(crate) extra: T,
}

pub(crate) fn check_batch_format(common: &Common) -> Result<(), Refusal> {
    match common.style().format {
        Format::Json => Ok(()),
        Format::Text if !common.explain => Ok(()),
        _ => Err(Refusal::Other(
            "`--batch` writes one line for each problem: use `--format json`, or text without `--explain`"
                .into(),
        )),
    }
}

/// Applies `work` to every line of the files. `gather` gets the extras in order.
pub(crate) fn run<T: Default + Send>(
    paths: &[&Path],
    common: &Common,
    work: LineWork<T>,
    gather: &mut dyn FnMut(T),
) -> Result<Exit, Refusal> {
    let (is_batch, batch_style) = (common.batch, common.batch.then(|| common.style()));
    let inputs: Vec<InputFile> = paths.iter().map(|path| InputFile::open(path)).collect::<Result<_, _>>()?;
    let progress = if is_batch {
        progress::bar(inputs.iter().map(|input| input.length).sum())
    } else {
        ProgressBar::hidden()
    };
    let mut exit = Exit::Positive;
    for InputFile { name, reader, .. } in inputs {
        let (sender, receiver) = sync_channel(2);
        let reader =
            encoding_rs_io::DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(reader);
        std::thread::spawn(move || {
            read_chunks(reader, is_batch, &sender).unwrap_or_else(|error| drop(sender.send(Err(error))))
        });
        while let Ok(first) = receiver.recv() {
            // Long lines come one to a chunk, and the threads need several.
            let mut chunks = vec![first];
            while chunks.len() < 8
                && chunks.iter().flatten().map(|chunk| chunk.lines.len()).sum::<usize>() < 16
            {
                let Ok(next) = receiver.try_recv() else { break };
                chunks.push(next);
            }
            let failed = chunks.pop_if(|last| last.is_err()).and_then(Result::err);
            let mut lines = Vec::new();
            for chunk in chunks.iter().flatten() {
                let (name, text) = (&*name, std::str::from_utf8(&chunk.bytes).ok());
                lines.extend(chunk.lines.iter().map(|(number, range)| {
                    InputLine {
                        name,
                        text: text
                            .and_then(|text| text.get(range.clone()))
                            .or_else(|| std::str::from_utf8(&chunk.bytes[range.clone()]).ok()),
                        number: *number,
                        bytes: &chunk.bytes[range.clone()],
                    }
                }));
            }
            for written in work_on(&lines, batch_style, work) {
                exit = exit.max(written.exit);
                if !written.text.is_empty() && !progress.suspend(|| output::print(written.text.as_bytes()))? {
                    return Ok(exit);
                }
                gather(written.extra);
                written.fatal.map_or(Ok(()), Err)?;
            }
            progress.inc(chunks.iter().flatten().map(|chunk| chunk.bytes.len() as u64).sum());
            failed.map_or(Ok(()), |error| Err(Refusal::File(name.clone(), error)))?;
        }
    }
    Ok(exit)
}

/// In a batch, which has a `batch_style`, a line that is bad or panics gives an error in its place,
/// and a comment gives nothing. Any other stream ends at its first error.
fn work_on<T: Default + Send>(
    lines: &[InputLine],
    batch_style: Option<Style>,
    work: LineWork<T>,
) -> Vec<Finished<T>> {
    let task = |lines: &[InputLine]| {
        let mut written = Finished::default();
        for &line in lines {
            let length = written.text.len();
            let Err(error) = exactify::catch_panic(|| work(line, &mut written)) else { continue };
            written.text.truncate(length);
            let Some(style) = batch_style else { return Finished { fatal: Some(error), ..written } };
            if !line.bytes.trim_ascii_start().starts_with(b"#") {
                error.write_report(&mut written.text, style);
                written.exit = Exit::Refused;
            }
        }
        written
    };
    if lines.len() <= 1 {
        return vec![task(lines)];
    }
    lines
        .par_chunks(lines.len().div_ceil(TASKS_PER_THREAD * rayon::current_num_threads()))
        .map(task)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_batch_costs_one_line() {
        let lines = [b"a", b"b", b"c"].map(|bytes| InputLine { name: "test", number: 1, bytes, text: None });
        let work = |line: InputLine, written: &mut Finished<()>| {
            written.text.push(line.bytes[0].into());
            assert!(line.bytes != b"b", "planted");
            written.text.push('\n');
            Ok(())
        };
        let written = work_on(&lines, Some(Style::default()), &work);
        assert_eq!(
            written.iter().map(|each| &*each.text).collect::<String>(),
            "a\nerror: internal error: planted\nc\n"
        );
        assert!(written.iter().map(|each| each.exit).max() == Some(Exit::Refused));
    }
}
