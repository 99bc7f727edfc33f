//! The command line: arguments, files and exit codes. The work is the library's.

mod alarm;
mod chunks;
mod input;
mod origin;
mod output;
mod problems;
mod progress;
mod request;
mod stream;
mod values;

use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::CommandFactory;
use output::{Exit, Refusal};
use request::arguments::{Cli, Command};
use request::job::Operation;

/// The paper's examples.
const EXAMPLES: [&str; 4] = [
    include_str!("../../../fixtures/example1.txt"),
    include_str!("../../../fixtures/example2.txt"),
    include_str!("../../../fixtures/example3.txt"),
    include_str!("../../../fixtures/example4.txt"),
];

fn main() -> ExitCode {
    exit_code(std::env::args_os().collect()).into()
}

/// Runs a command line. The Python package calls this too.
pub(crate) fn exit_code(arguments: Vec<OsString>) -> u8 {
    let outcome =
        exactify::catch_panic(|| Ok(Cli::read(arguments).map_or_else(usage, |cli| run(cli.command))));
    let exit = outcome.map_err(Refusal::from).flatten().unwrap_or_else(|refusal| {
        output::remark(&refusal.to_string());
        Exit::Refused
    });
    exit as u8
}

/// Prints the help, the version or a mistake in the arguments. clap itself would ignore a failure to write.
fn usage(message: clap::Error) -> Result<Exit, Refusal> {
    match message.print().and_then(|()| std::io::stdout().flush()) {
        _ if message.use_stderr() => Ok(Exit::Refused),
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(Refusal::Output(error)),
        _ => Ok(Exit::Positive),
    }
}

fn run(command: Command) -> Result<Exit, Refusal> {
    output::remark(&command.idle_options());
    let mut generated = Vec::new();
    match command {
        Command::Recover(arguments) => return problems::recover(&arguments),
        Command::Check(arguments) => return problems::check(&arguments),
        Command::Factor(arguments) => return problems::factor(&arguments),
        Command::Cancel(arguments) => return problems::of_quotient(&arguments, Operation::Cancel),
        Command::Apart(arguments) => return problems::of_quotient(&arguments, Operation::Apart),
        Command::Rationalize(arguments) => return values::rationalize(&arguments),
        Command::Identify(arguments) => return values::identify(&arguments),
        Command::Example { number } => generated.extend(example(number).bytes()),
        Command::Completions { shell } => {
            clap_complete::generate(shell, &mut Cli::command(), "exactify", &mut generated)
        }
        Command::Man => manual(&mut generated).map_err(Refusal::Output)?,
    }
    output::print(&generated)?;
    Ok(Exit::Positive)
}

/// One example, or the comments that head them all.
fn example(number: Option<u8>) -> String {
    let heading = |example: &&str| {
        let comments: Vec<&str> = example.lines().map_while(|line| line.strip_prefix("# ")).collect();
        comments.join("\n  ") + "\n"
    };
    number.map_or_else(
        || EXAMPLES.iter().map(heading).collect(),
        |number| EXAMPLES[usize::from(number) - 1].into(),
    )
}

/// One page, with the options and the examples of every command.
fn manual(out: &mut Vec<u8>) -> std::io::Result<()> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_description_section(out)?;
    out.extend(verbatim(&command).bytes());
    for subcommand in command.get_subcommands() {
        let named = subcommand.clone().bin_name(format!("exactify {}", subcommand.get_name()));
        let (page, mut section) = (clap_mangen::Man::new(named), Vec::new());
        page.render_synopsis_section(&mut section)?;
        page.render_description_section(&mut section)?;
        page.render_options_section(&mut section)?;
        section.extend(verbatim(subcommand).bytes());
        out.extend(format!(".SH EXACTIFY {}\n", subcommand.get_name().to_uppercase()).bytes());
        out.extend(String::from_utf8_lossy(&section).replace(".SH ", ".SS ").bytes());
    }
    Ok(())
}

/// The end of a command's help, with its lines as they stand.
fn verbatim(command: &clap::Command) -> String {
    let lines = |text: String| format!(".PP\n.nf\n{}\n.fi\n", text.replace('-', "\\-"));
    command.get_after_help().map(ToString::to_string).map_or(String::new(), lines)
}
