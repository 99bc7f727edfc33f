//! Lines in, results out: in order, in parallel, and in constant memory.

use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::mpsc::{SyncSender, sync_channel};

use exactify::{Format, Report, Source, Style};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::arguments::Common;
use super::input::InputFile;
use super::output::{self, Exit, Refusal};

/// Read at a time. Large enough to share among threads, small enough to stay in the cache.
const BLOCK_BYTES: usize = 256 << 10;
/// Tasks for each thread in a block, so that one slow line does not idle the others.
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

/// What some consecutive lines gave.
#[derive(Default)]
pub(crate) struct Written<T> {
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

/// Whole lines that are not blank, each with its number.
struct Chunk {
    bytes: Vec<u8>,
    lines: Vec<(usize, Range<usize>)>,
}

/// Applies `work` to every line of the files. `gather` gets the extras in order.
pub(crate) fn run<T: Default + Send>(
    paths: &[&Path],
    common: &Common,
    work: impl Fn(InputLine, &mut Written<T>) -> Result<(), exactify::Error> + Sync,
    mut gather: impl FnMut(T),
) -> Result<Exit, Refusal> {
    let (is_batch, batch_style) = (common.batch, common.batch.then(|| common.style()));
    let inputs: Vec<InputFile> = paths.iter().map(|path| InputFile::open(path)).collect::<Result<_, _>>()?;
    let progress = if is_batch {
        progress_bar(inputs.iter().map(|input| input.length).sum())
    } else {
        ProgressBar::hidden()
    };
    let mut exit = Exit::Positive;
    for InputFile { name, reader, .. } in inputs {
        let (sender, receiver) = sync_channel(2);
        let reader =
            encoding_rs_io::DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(reader);
        std::thread::spawn(move || {
            read_blocks(reader, is_batch, &sender).unwrap_or_else(|error| drop(sender.send(Err(error))))
        });
        while let Ok(first) = receiver.recv() {
            // Long lines come one to a block, and the threads need several.
            let mut blocks = vec![first];
            while blocks.len() < 8
                && blocks.iter().flatten().map(|block| block.lines.len()).sum::<usize>() < 16
            {
                let Ok(next) = receiver.try_recv() else { break };
                blocks.push(next);
            }
            let failed = blocks.pop_if(|last| last.is_err()).and_then(Result::err);
            let lines = blocks.iter().flatten().flat_map(|block| {
                let (name, text) = (&*name, std::str::from_utf8(&block.bytes).ok());
                block.lines.iter().map(move |(number, range)| InputLine {
                    name,
                    text: text
                        .and_then(|text| text.get(range.clone()))
                        .or_else(|| std::str::from_utf8(&block.bytes[range.clone()]).ok()),
                    number: *number,
                    bytes: &block.bytes[range.clone()],
                })
            });
            for written in work_on(&lines.collect::<Vec<_>>(), batch_style, &work) {
                exit = exit.max(written.exit);
                if !written.text.is_empty() && !progress.suspend(|| output::print(written.text.as_bytes()))? {
                    return Ok(exit);
                }
                gather(written.extra);
                written.fatal.map_or(Ok(()), Err)?;
            }
            progress.inc(blocks.iter().flatten().map(|block| block.bytes.len() as u64).sum());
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
    work: &(impl Fn(InputLine, &mut Written<T>) -> Result<(), exactify::Error> + Sync),
) -> Vec<Written<T>> {
    let task = |lines: &[InputLine]| {
        let mut written = Written::default();
        for &line in lines {
            let length = written.text.len();
            let Err(error) = exactify::catch_panic(|| work(line, &mut written)) else { continue };
            written.text.truncate(length);
            let Some(style) = batch_style else { return Written { fatal: Some(error), ..written } };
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

/// Drawn only if standard error is a terminal.
fn progress_bar(length: Option<u64>) -> ProgressBar {
    let template = if length.is_some() { "{bar:40} {percent}% {eta}" } else { "{spinner} {bytes} read" };
    let bar = length.map_or_else(ProgressBar::no_length, ProgressBar::new);
    bar.with_style(ProgressStyle::with_template(template).expect("the template is valid"))
        .with_finish(indicatif::ProgressFinish::AndClear)
}

/// Sends lines, or values of several lines, as soon as they are whole, so that a pipe gets its answers without closing.
fn read_blocks(
    mut reader: impl Read,
    is_batch: bool,
    sender: &SyncSender<io::Result<Chunk>>,
) -> io::Result<()> {
    let (mut pending, mut number, mut unsplit) = (Vec::new(), 1, 0);
    let (mut buffer, mut follows_return) = (vec![0; BLOCK_BYTES], false);
    loop {
        let count = match reader.read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            other => other?,
        };
        let fresh = &buffer[usize::from(follows_return && buffer[..count].starts_with(b"\n"))..count];
        follows_return = fresh.ends_with(b"\r");
        let has_line_end = memchr::memchr2(b'\n', b'\r', fresh).is_some();
        // Beyond the limit a line is refused, so the rest of it need not be kept.
        let room = (Source::MAX_BYTES + BLOCK_BYTES).saturating_sub(pending.len());
        if room == 0 && !is_batch {
            return Err(io::Error::other("a value is past the limit of 256 MiB"));
        }
        pending.extend(if has_line_end { fresh } else { &fresh[..fresh.len().min(room)] });
        // A long value is looked at anew only when it has doubled, which keeps the work linear.
        if count > 0 && (!has_line_end || !is_batch && unsplit > BLOCK_BYTES && pending.len() < 2 * unsplit) {
            continue;
        }
        let block = split(&mut pending, &mut number, is_batch, count == 0);
        unsplit = pending.len();
        if sender.send(Ok(block)).is_err() || count == 0 {
            return Ok(());
        }
    }
}

fn line_length(bytes: &[u8], is_whole: bool) -> Option<usize> {
    let end = memchr::memchr2(b'\n', b'\r', bytes)
        .map(|end| end + 1 + usize::from(bytes[end..].starts_with(b"\r\n")));
    end.or(is_whole.then_some(bytes.len()))
}

/// Takes what is whole out of `pending`.
fn split(pending: &mut Vec<u8>, number: &mut usize, is_batch: bool, is_whole: bool) -> Chunk {
    let (mut lines, mut start) = (Vec::new(), 0);
    while let Some(length @ 1..) = if is_batch {
        line_length(&pending[start..], is_whole)
    } else {
        Source::value_length(&pending[start..], is_whole)
    } {
        let whole = &pending[start..start + length];
        let text =
            &whole[..whole.iter().rposition(|byte| !b"\r\n".contains(byte)).map_or(0, |last| last + 1)];
        if !text.trim_ascii_start().is_empty() {
            lines.push((*number, start..start + text.len()));
        }
        let inner = memchr::memchr2_iter(b'\n', b'\r', whole).filter(|&at| !whole[at..].starts_with(b"\r\n"));
        *number += if is_batch || length == text.len() + 1 && memchr::memchr2(b'\n', b'\r', text).is_none() {
            1
        } else {
            inner.count()
        };
        start += length;
    }
    let rest = pending.split_off(start);
    Chunk { bytes: std::mem::replace(pending, rest), lines }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_batch_costs_one_line() {
        let lines = [b"a", b"b", b"c"].map(|bytes| InputLine { name: "test", number: 1, bytes, text: None });
        let work = |line: InputLine, written: &mut Written<()>| {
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
