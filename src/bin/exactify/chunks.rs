//! Cuts a stream of bytes into whole lines, or values of several lines.

use std::io::{self, Read};
use std::ops::Range;
use std::sync::mpsc::SyncSender;

use exactify::Source;

/// Read at a time. Large enough to share among threads, small enough to stay in the cache.
const BLOCK_BYTES: usize = 256 << 10;

/// Whole lines that are not blank, each with its number.
pub(crate) struct Chunk {
    pub(crate) bytes: Vec<u8>,
    pub(crate) lines: Vec<(usize, Range<usize>)>,
}

/// Sends each chunk as soon as it is whole, so that a pipe gets its answers without closing.
pub(crate) fn read_chunks(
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
        let chunk = split(&mut pending, &mut number, is_batch, count == 0);
        unsplit = pending.len();
        if sender.send(Ok(chunk)).is_err() || count == 0 {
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
