//! The commands and their options.

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};
use exactify::{BigInt, BigRational, Format, NumberField, Over, ReadOptions, Setting, Strategy, Style};

use super::minus::{guarded, unguarded};
use super::quantities::{bound, digit_count, error_bound, not_negative, seconds};

/// Enough to read megabytes of plain text. Even with no time at all, `factor` has an exact partial result to give.
pub(crate) const LEAST_READING_TIME: Duration = Duration::from_secs(1);

const OVERVIEW: &str = "\
Examples:
  exactify example 4 | exactify recover
  exactify factor --inexact \"x^3 + 0.16667x^2 - 0.22222x - 0.05556\"
  exactify rationalize -N 170 .8106421859

The answer goes to standard output, and its status to standard error:
  verified   exact factors, which multiply back to the polynomial exactly
  near       exact factors of a polynomial near the one that was given
  numerical  the same, but some factor stays in decimals
  guess      a simple form that fits the digits, with no proof

Exit status: 0 for an answer, 1 for a negative one, 2 for bad input or a limit.";

#[derive(Parser)]
#[command(
    name = "exactify",
    version,
    about = "Turn approximate factors of a polynomial into exact ones, and prove it by multiplying back",
    after_help = OVERVIEW
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Command,
}

impl Cli {
    pub(crate) fn read(arguments: Vec<OsString>) -> Result<Self, clap::Error> {
        Self::try_parse_from(guarded(arguments))
    }
}

// Only the command that runs has its options built, which a short run notices.
#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Exact factors from a polynomial and its approximate factors or roots
    #[command(after_help = "Examples:\n  exactify recover p.txt numpy-output.txt\n  \
        exactify recover --poly \"9x^2 - y^2\" --factor \"x - 0.333y\" --factor \"x + 0.333y\"\n  \
        exactify recover --poly \"x^3 - 2x^2 - 2x + 4\" --roots \"[2.0, 1.414, -1.414]\" --explain\n  \
        echo \"roots = [0.33333333, 1.4142136, -1.4142136]\" | exactify recover --inexact")]
    Recover(RecoverArguments),
    /// Judge a numerical factorization: is it right, how accurate, and what is wrong
    #[command(
        after_help = "Examples:\n  exactify check p.txt output.txt\n  exactify check --batch --forward-tolerance 1e-10 results.jsonl"
    )]
    Check(CheckArguments),
    /// Irreducible factors over Q, R or C, from the polynomial alone
    #[command(
        after_help = "Examples:\n  exactify factor \"x^4 + 4y^4\"\n  exactify factor --over R \"x^4 + 1\"\n  exactify factor --inexact \"x^2 - 0.190476x - 0.047619\"\n  exactify factor --matrix \"[2 1; 1 2]\"\n  exactify factor --approx \"9x^2 - y^2\" | exactify check"
    )]
    Factor(FactorArguments),
    /// A quotient of polynomials in lowest terms, exactly or within noise
    #[command(after_help = "Examples:\n  exactify cancel \"(x^2 - 1)/(x - 1)\"\n  \
        exactify cancel --numerator \"[1 3 2]\" --denominator \"[1 4 3]\" --vars s\n  \
        exactify cancel \"ss([-1 0; 0 -2], [1; 1], [1 0], 0)\"\n  \
        exactify cancel --tolerance 1e-3 \"(s + 2.0001)/(s^2 + 5s + 6)\"")]
    Cancel(QuotientArguments),
    /// The partial fractions of a quotient, with its multiple poles found through noise
    #[command(after_help = "Examples:\n  exactify apart \"(s + 3)/(s^3 + 2s^2 + s)\"\n  \
        exactify apart --numerator \"[1]\" --denominator \"[1 2.6666667 1.4444444 0.2222222]\" --vars s\n  \
        exactify apart --over C \"1/(s^2 + 9)^2\"")]
    Apart(QuotientArguments),
    /// Fractions from the decimals in numbers, lists, polynomials or any expression
    #[command(
        after_help = "Examples:\n  exactify rationalize -N 170 .8106421859\n  exactify rationalize --error 0.001 3.33333\n  \
        exactify rationalize \"0.3333x - 0.1429\""
    )]
    Rationalize(RationalizeArguments),
    /// Recognize decimals as fractions, algebraic numbers, or formulas in constants such as pi and log(2)
    #[command(
        after_help = "Examples:\n  exactify identify 0.8660254037844386\n  exactify identify \"2.5 + 1.93649167i\"\n  \
        exactify identify --degree 3 \"[1.259921049894873, 2.356194490192345]\""
    )]
    Identify(IdentifyArguments),
    /// List the paper's examples, or print one
    Example {
        /// Which example
        #[arg(value_parser = clap::value_parser!(u8).range(1..=4))]
        number: Option<u8>,
    },
    /// Print a completion script for a shell
    Completions {
        /// Which shell
        shell: clap_complete::Shell,
    },
    /// Print the manual page, in roff
    Man,
}

#[derive(Args)]
pub(crate) struct RecoverArguments {
    #[command(flatten)]
    pub(crate) input: ProblemInput,
    /// The bound on denominators [default: the LCM of the monic polynomial's denominators]
    #[arg(short = 'N', long, value_name = "N", value_parser = bound, allow_hyphen_values = true, conflicts_with = "NoiseArguments")]
    pub(crate) max_denominator: Option<BigInt>,
    /// Which rules may turn numbers into fractions
    #[arg(long, value_enum, default_value_t, conflicts_with = "NoiseArguments")]
    pub(crate) method: MethodChoice,
    /// Split reducible factors further, and prove the rest irreducible
    #[arg(long)]
    pub(crate) complete: bool,
    #[command(flatten)]
    pub(crate) field: FieldArgument,
    #[command(flatten)]
    pub(crate) noise: NoiseArguments,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct CheckArguments {
    #[command(flatten)]
    pub(crate) input: ProblemInput,
    /// The backward error allowed [default: 1e-6, or what rounding to the printed digits can cause]
    #[arg(long, value_name = "T", value_parser = not_negative, allow_hyphen_values = true)]
    pub(crate) tolerance: Option<f64>,
    /// Each root or factor must also be within this of the true one, relatively
    #[arg(long, value_name = "E", value_parser = not_negative, allow_hyphen_values = true)]
    pub(crate) forward_tolerance: Option<f64>,
    /// Only the real roots were sought
    #[arg(long)]
    pub(crate) real: bool,
    // Known here so that the refusal can say why, where the parser would suggest `--exact`.
    #[arg(long, hide = true)]
    pub(crate) inexact: bool,
    #[command(flatten)]
    pub(crate) field: FieldArgument,
    /// N in the paper's bound [default: the LCM of the monic polynomial's denominators]
    #[arg(short = 'N', long, value_name = "N", value_parser = bound, allow_hyphen_values = true)]
    pub(crate) max_denominator: Option<BigInt>,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct FactorArguments {
    /// The polynomial [default: standard input]
    #[arg(value_parser = unguarded, conflicts_with = "file")]
    pub(crate) text: Option<String>,
    /// Read the polynomial from a file
    #[arg(long)]
    pub(crate) file: Option<PathBuf>,
    /// The input is a square matrix A, and the polynomial is det(xI - A)
    #[arg(long)]
    pub(crate) matrix: bool,
    /// Print the floating-point factors, as a problem for `recover` and `check`
    #[arg(long, conflicts_with = "NoiseArguments")]
    pub(crate) approx: bool,
    #[command(flatten)]
    pub(crate) field: FieldArgument,
    #[command(flatten)]
    pub(crate) noise: NoiseArguments,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct QuotientArguments {
    /// The quotient [default: standard input]
    #[arg(value_parser = unguarded, conflicts_with_all = ["file", "numerator", "batch"])]
    pub(crate) text: Option<String>,
    /// Read the quotient from a file
    #[arg(long)]
    pub(crate) file: Option<PathBuf>,
    /// The numerator: a polynomial, or its coefficients with the highest power first
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, requires = "denominator", conflicts_with_all = ["file", "batch"])]
    pub(crate) numerator: Option<String>,
    /// The denominator, likewise
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, requires = "numerator")]
    pub(crate) denominator: Option<String>,
    /// The backward error allowed in each polynomial, as a fraction of its norm
    #[arg(long, value_name = "T", value_parser = not_negative, allow_hyphen_values = true, conflicts_with = "exact")]
    pub(crate) tolerance: Option<f64>,
    /// Each decimal is right to this many significant digits, and no better
    #[arg(long, value_name = "D", value_parser = digit_count, allow_hyphen_values = true, conflicts_with = "exact")]
    pub(crate) digits: Option<u32>,
    #[command(flatten)]
    pub(crate) field: FieldArgument,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
#[command(mut_arg("integer", |unused| unused.hide(true)))]
pub(crate) struct RationalizeArguments {
    #[command(flatten)]
    pub(crate) input: ValueInput,
    /// Find the nearest fraction with a denominator of at most N
    #[arg(short = 'N', long, value_name = "N", value_parser = bound, allow_hyphen_values = true)]
    pub(crate) max_denominator: Option<BigInt>,
    /// The absolute error of the input; 0 reads a decimal exactly
    #[arg(long, value_name = "E", value_parser = error_bound, allow_hyphen_values = true)]
    pub(crate) error: Option<BigRational>,
    /// Find the smallest whole numbers that a vector is a positive multiple of
    #[arg(long, conflicts_with = "max_denominator")]
    pub(crate) ratio: bool,
    /// Which rule turns numbers into fractions
    #[arg(long, value_enum, default_value_t, requires_if("convergent", "max_denominator"))]
    pub(crate) method: MethodChoice,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
#[command(mut_arg("integer", |unused| unused.hide(true)), mut_arg("exact", |refused| refused.hide(true)))]
pub(crate) struct IdentifyArguments {
    #[command(flatten)]
    pub(crate) input: ValueInput,
    /// The highest degree of a minimal polynomial, up to 32 [default: as high as the digits support]
    #[arg(long, value_name = "D", value_parser = clap::value_parser!(u32).range(1..=32))]
    pub(crate) degree: Option<u32>,
    /// Also try a rational combination of 1 and these, as in "pi,pi*log(2),G=0.62432998854"
    #[arg(long, value_name = "LIST", allow_hyphen_values = true)]
    pub(crate) constants: Vec<String>,
    /// The absolute error of each decimal [default: its digits tell]
    #[arg(long, value_name = "E", value_parser = error_bound, allow_hyphen_values = true)]
    pub(crate) error: Option<BigRational>,
    #[command(flatten)]
    pub(crate) common: Common,
}

#[derive(Args)]
pub(crate) struct ValueInput {
    /// Numbers, lists or expressions [default: one on each line of standard input]
    #[arg(value_parser = unguarded, conflicts_with = "file")]
    pub(crate) text: Vec<String>,
    /// Read the values from a file, one on each line
    #[arg(long)]
    pub(crate) file: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct FieldArgument {
    /// The field: Q, R, C, "Q(sqrt(2), I)" or "Q[a]/(a^3 - 2)" [default: that of the coefficients]
    #[arg(long, value_name = "FIELD")]
    over: Option<String>,
}

impl FieldArgument {
    pub(crate) fn read(&self) -> Result<(Over, NumberField), exactify::Error> {
        let text = self.over.as_deref().unwrap_or("Q");
        match [Over::Reals, Over::Complexes].into_iter().find(|over| over.name().eq_ignore_ascii_case(text)) {
            Some(over) => Ok((over, NumberField::default())),
            None => Ok((Over::Rationals, text.parse()?)),
        }
    }
}

#[derive(Args)]
pub(crate) struct NoiseArguments {
    /// The polynomial's own coefficients are approximate: find the factors of one near it
    #[arg(long, conflicts_with = "exact")]
    pub(crate) inexact: bool,
    /// The backward error allowed, as a fraction of the polynomial's norm; implies --inexact
    #[arg(long, value_name = "T", value_parser = not_negative, allow_hyphen_values = true, conflicts_with = "exact")]
    pub(crate) tolerance: Option<f64>,
    /// Each decimal is right to this many significant digits, and no better; implies --inexact
    #[arg(long, value_name = "D", value_parser = digit_count, allow_hyphen_values = true, conflicts_with = "exact")]
    pub(crate) digits: Option<u32>,
}

#[derive(Args)]
pub(crate) struct ProblemInput {
    /// Files that hold the polynomial, then its approximate factors or roots [default: standard input]
    #[arg(value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The polynomial
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "batch")]
    pub(crate) poly: Option<String>,
    /// An approximate factor; may be repeated
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "batch")]
    pub(crate) factor: Vec<String>,
    /// Approximate roots, as a list
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "batch")]
    pub(crate) roots: Vec<String>,
    /// A square matrix A stands in place of the polynomial, which is det(xI - A); its roots are the eigenvalues
    #[arg(long)]
    pub(crate) matrix: bool,
}

#[derive(Args)]
pub(crate) struct Common {
    /// The form of the output [default: text, or json with --batch]
    #[arg(long, value_enum)]
    format: Option<FormatChoice>,
    /// Show the working
    #[arg(long)]
    pub(crate) explain: bool,
    /// Print primitive integer factors in place of monic ones
    #[arg(long)]
    pub(crate) integer: bool,
    /// The names and the order of the variables
    #[arg(long, value_name = "x,y,z", value_delimiter = ',')]
    vars: Option<Vec<String>>,
    /// Take every decimal as typed, except in approximate factors and roots
    #[arg(long)]
    pub(crate) exact: bool,
    /// Stop each problem after this long; an exact `factor` then prints what it has, as incomplete
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_hyphen_values = true)]
    pub(crate) timeout: Option<Duration>,
    /// Read one problem on each line, as JSON or as text, and write one result on each line
    #[arg(long)]
    pub(crate) batch: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatChoice {
    Text,
    Json,
    Latex,
    Html,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub(crate) enum MethodChoice {
    /// The best there is
    #[default]
    Auto,
    /// The paper's Algorithm 1, and nothing more
    Convergent,
}

impl From<MethodChoice> for Strategy {
    fn from(choice: MethodChoice) -> Self {
        match choice {
            MethodChoice::Auto => Self::Auto,
            MethodChoice::Convergent => Self::Convergent,
        }
    }
}

impl Common {
    pub(crate) fn style(&self) -> Style {
        let mut style = Style::from(match self.format {
            Some(FormatChoice::Latex) => Format::Latex,
            Some(FormatChoice::Html) => Format::Html,
            Some(FormatChoice::Json) => Format::Json,
            None if self.batch => Format::Json,
            Some(FormatChoice::Text) | None => Format::Text,
        });
        let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        style.color = !is_unwanted && std::io::stdout().is_terminal();
        style.integer = self.integer;
        style.spelling = Some(flag);
        style
    }

    pub(crate) fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.variables =
            self.vars.as_ref().map(|names| names.iter().map(|name| name.trim().into()).collect());
        options.exact = self.exact;
        options.timeout = self.timeout.map(|timeout| timeout.max(LEAST_READING_TIME));
        options
    }
}

/// The library's messages advise settings, and these are their flags.
pub(crate) fn flag(setting: Setting) -> &'static str {
    match setting {
        Setting::Variables => "--vars",
        Setting::Exact => "--exact",
        Setting::MaxDenominator => "-N",
        Setting::WholeLadder => "--method auto",
        Setting::Timeout => "--timeout",
        Setting::Batch => "--batch",
        Setting::Inexact => "--inexact",
        Setting::Tolerance => "--tolerance",
        Setting::Digits => "--digits",
        Setting::ForwardTolerance => "--forward-tolerance",
        Setting::Over => "--over",
        Setting::Matrix => "--matrix",
        _ => "--help",
    }
}
