//! Files and standard input.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use exactify::{ErrorKind, Source};

use super::output::{self, Refusal};

pub(crate) struct InputFile {
    pub(crate) name: String,
    pub(crate) reader: Box<dyn Read + Send>,
    /// In bytes, where that is known.
    pub(crate) length: Option<u64>,
}

/// `paths`, or standard input if there are none.
pub(crate) fn or_standard(paths: &[PathBuf]) -> Vec<&Path> {
    if paths.is_empty() { vec![Path::new("-")] } else { paths.iter().map(PathBuf::as_path).collect() }
}

/// The refusal of an argument that could not be read, which may be the name of a file.
pub(crate) fn refuse_argument(text: &str, error: exactify::Error) -> Refusal {
    match error.kind() == ErrorKind::Input && Path::new(text).is_file() {
        true => Refusal::Other(format!("`{}` is a file: read it with `--file`", text.escape_debug())),
        false => error.into(),
    }
}

impl InputFile {
    /// `-` is standard input.
    pub(crate) fn open(path: &Path) -> Result<Self, Refusal> {
        if path == Path::new("-") {
            if io::stdin().is_terminal() {
                output::remark("reading from the terminal: end the input with Ctrl-D, or see --help\n");
            }
            return Ok(Self { name: "<stdin>".into(), reader: Box::new(io::stdin()), length: None });
        }
        let name = path.display().to_string();
        let file = File::open(path).map_err(|error| Refusal::File(name.clone(), error))?;
        let length =
            file.metadata().ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        Ok(Self { name, reader: Box::new(file), length })
    }

    /// The name and the bytes. Reading stops just past the limit, for the library to refuse.
    pub(crate) fn read_all(self) -> Result<(String, Vec<u8>), Refusal> {
        let most = Source::MAX_BYTES as u64 + 1;
        let mut bytes = Vec::with_capacity(self.length.unwrap_or(0).min(most) as usize);
        match self.reader.take(most).read_to_end(&mut bytes) {
            Ok(_) => Ok((self.name, bytes)),
            Err(error) => Err(Refusal::File(self.name, error)),
        }
    }
}
