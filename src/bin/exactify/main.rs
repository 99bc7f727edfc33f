//! The command line: arguments, files and exit codes. The work is the library's.

mod arguments;
mod examples;
mod input;
mod output;
mod problems;
mod stream;
mod values;

use std::ffi::OsString;
use std::process::ExitCode;

use arguments::{Cli, Command};
use clap::CommandFactory;
use output::{Exit, Refusal};

fn main() -> ExitCode {
    exit_code(std::env::args_os().collect()).into()
}

/// Runs a command line. The Python package calls this too.
pub(crate) fn exit_code(arguments: Vec<OsString>) -> u8 {
    let outcome = exactify::catch_panic(|| Ok(run(Cli::read(arguments).command)));
    let exit = outcome.map_err(Refusal::from).flatten().unwrap_or_else(|refusal| {
        output::remark(&refusal.to_string());
        Exit::Refused
    });
    exit as u8
}

fn run(command: Command) -> Result<Exit, Refusal> {
    let mut generated = Vec::new();
    match command {
        Command::Recover(arguments) => return problems::recover(&arguments),
        Command::Check(arguments) => return problems::check(&arguments),
        Command::Factor(arguments) => return problems::factor(&arguments),
        Command::Cancel(arguments) => return problems::cancel(&arguments),
        Command::Rationalize(arguments) => return values::rationalize(&arguments),
        Command::Identify(arguments) => return values::identify(&arguments),
        Command::Example { number } => generated.extend(examples::text(number).bytes()),
        Command::Completions { shell } => {
            clap_complete::generate(shell, &mut Cli::command(), "exactify", &mut generated)
        }
        Command::Man => manual(&mut generated).map_err(Refusal::Output)?,
    }
    output::print(&generated)?;
    Ok(Exit::Positive)
}

/// One page, with the options of every command.
fn manual(out: &mut Vec<u8>) -> std::io::Result<()> {
    let command = Cli::command();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    for subcommand in command.get_subcommands() {
        let (page, mut section) = (clap_mangen::Man::new(subcommand.clone()), Vec::new());
        page.render_synopsis_section(&mut section)?;
        page.render_description_section(&mut section)?;
        page.render_options_section(&mut section)?;
        out.extend(format!(".SH EXACTIFY {}\n", subcommand.get_name().to_uppercase()).bytes());
        out.extend(String::from_utf8_lossy(&section).replace(".SH ", ".SS ").bytes());
    }
    page.render_extra_section(out)
}
