//! Lines in, results out: in order, in parallel, and in constant memory.

use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::mpsc::{SyncSender, sync_channel};

use exactify::{Format, Report, Source, Style};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use crate::arguments::Common;
use crate::input::InputFile;
use crate::output::{self, Exit, Refusal};

/// Read at a time. Large enough to share among threads, small enough to stay in the cache.
const BLOCK_BYTES: usize = 256 << 10;
/// Tasks for each thread in a block, so that one slow line does not idle the others.
const TASKS_PER_THREAD: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct InputLine<'a> {
    name: &'a str,
    number: usize,
    pub(crate) bytes: &'a [u8],
}

impl<'a> InputLine<'a> {
    #[inline]
    pub(crate) fn source(self) -> Result<Source<'a>, exactify::Error> {
        let plain = std::str::from_utf8(self.bytes).ok().filter(|text| text.len() <= Source::MAX_BYTES);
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
    pub(crate) fatal: Option<exactify::Error>,
    pub(crate) extra: T,
}

impl<T> Written<T> {
    /// A bad line in a batch gives an error in its place, and the rest go on. A comment gives nothing.
    pub(crate) fn refuse_line(&mut self, line: InputLine, error: &exactify::Error, style: Style) {
        if !line.bytes.trim_ascii_start().starts_with(b"#") {
            error.write_report(&mut self.text, style);
            self.exit = Exit::Refused;
        }
    }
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
    is_batch: bool,
    work: impl Fn(InputLine, &mut Written<T>) + Sync,
    mut gather: impl FnMut(T),
) -> Result<Exit, Refusal> {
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
            read_blocks(reader, !is_batch, &sender).unwrap_or_else(|error| drop(sender.send(Err(error))))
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
                block.lines.iter().map(|(number, range)| InputLine {
                    name: &name,
                    number: *number,
                    bytes: &block.bytes[range.clone()],
                })
            });
            for written in work_on(&lines.collect::<Vec<_>>(), &work) {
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

fn work_on<T: Default + Send>(
    lines: &[InputLine],
    work: &(impl Fn(InputLine, &mut Written<T>) + Sync),
) -> Vec<Written<T>> {
    let task = |lines: &[InputLine]| {
        let mut written = Written::default();
        for &line in lines {
            work(line, &mut written);
            if written.fatal.is_some() {
                break;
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

/// Sends lines as soon as they are whole, so that a pipe gets its answers without closing.
fn read_blocks(
    mut reader: impl Read,
    joins_exponents: bool,
    sender: &SyncSender<io::Result<Chunk>>,
) -> io::Result<()> {
    let (mut pending, mut number) = (Vec::new(), 1);
    let (mut buffer, mut follows_return) = (vec![0; BLOCK_BYTES], false);
    loop {
        let count = match reader.read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            other => other?,
        };
        let fresh = &buffer[usize::from(follows_return && buffer[..count].starts_with(b"\n"))..count];
        follows_return = fresh.ends_with(b"\r");
        let whole =
            if count == 0 { Some(0) } else { memchr::memrchr2(b'\n', b'\r', fresh).map(|last| last + 1) };
        // Beyond the limit a line is refused, so the rest of it need not be kept.
        let room = (Source::MAX_BYTES + BLOCK_BYTES).saturating_sub(pending.len());
        let Some(whole) = whole else {
            if room == 0 && joins_exponents {
                return Err(io::Error::other("a line is past the limit of 256 MiB"));
            }
            pending.extend(&fresh[..fresh.len().min(room)]);
            continue;
        };
        pending.extend(&fresh[..whole]);
        let mut block = split(std::mem::take(&mut pending), &mut number, joins_exponents);
        if count > 0
            && joins_exponents
            && let Some((held, range)) =
                block.lines.pop_if(|last| may_be_exponents(&block.bytes[last.1.clone()]))
        {
            (number, pending) = (held, block.bytes[range.start..].to_vec());
        }
        pending.extend(&fresh[whole..]);
        if sender.send(Ok(block)).is_err() || count == 0 {
            return Ok(());
        }
    }
}

/// Some printers put exponents on a line of their own, which must not pass for a value.
fn may_be_exponents(line: &[u8]) -> bool {
    line.starts_with(b" ") && line.iter().all(|byte| matches!(byte, b' ' | b'0'..=b'9'))
}

fn split(bytes: Vec<u8>, number: &mut usize, joins_exponents: bool) -> Chunk {
    let mut lines: Vec<(usize, Range<usize>)> = Vec::new();
    let mut start = 0;
    for end in memchr::memchr2_iter(b'\n', b'\r', &bytes).chain([bytes.len()]) {
        if start <= end && !bytes[start..end].trim_ascii_start().is_empty() {
            let has_variable =
                || bytes[start..end].iter().any(|byte| byte.is_ascii_alphabetic() && !b"eEij".contains(byte));
            match lines.last_mut().filter(|above| {
                joins_exponents
                    && above.0 + 1 == *number
                    && may_be_exponents(&bytes[above.1.clone()])
                    && has_variable()
            }) {
                Some(above) => above.1.end = end,
                None => lines.push((*number, start..end)),
            }
        }
        if start <= end && end < bytes.len() {
            (start, *number) = (end + if bytes[end..].starts_with(b"\r\n") { 2 } else { 1 }, *number + 1);
        }
    }
    Chunk { bytes, lines }
}
