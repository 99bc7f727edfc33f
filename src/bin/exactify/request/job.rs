//! What the arguments ask of the library.

use std::any::Any;
use std::time::Duration;

use exactify::{
    Answer, BigRational, CheckOptions, Error, FactorOptions, Format, IdentifyOptions, InexactOptions, Over,
    Problem, Quotient, RationalizeOptions, ReadOptions, RecoverOptions, Source,
};

use super::arguments::{
    CheckArguments, Command, Common, FactorArguments, IdentifyArguments, NoiseArguments, QuotientArguments,
    RationalizeArguments, RecoverArguments,
};

/// How to read one polynomial or quotient, and what to do with it.
pub(crate) struct Job {
    pub(crate) reading: ReadOptions,
    pub(crate) operation: Operation,
}

pub(crate) enum Operation {
    Recover(RecoverOptions),
    Check(CheckOptions),
    Factor(FactorOptions),
    RecoverInexact(InexactOptions),
    FactorInexact(InexactOptions),
    Cancel(InexactOptions),
    Apart(InexactOptions),
}

pub(crate) struct Solved {
    pub(crate) result: Box<dyn Answer>,
    /// Kept, so that a process that is about to end need not free a million terms.
    _input: Box<dyn Any>,
}

impl Job {
    pub(crate) fn recover(arguments: &RecoverArguments) -> Result<Self, Error> {
        let RecoverArguments { input, noise, common, .. } = arguments;
        let (over, field) = arguments.field.read()?;
        let reading = common.read_options().with_field(field).with_matrix(input.matrix);
        if let Some(options) = noise.options(over, common) {
            return Ok(Self {
                reading: reading.with_roots_alone(true),
                operation: Operation::RecoverInexact(options),
            });
        }
        let mut options = RecoverOptions::default().with_over(over).with_explain(common.explain);
        options.max_denominator.clone_from(&arguments.max_denominator);
        options.strategy = arguments.method.into();
        options.complete = arguments.complete;
        Ok(Self { reading, operation: Operation::Recover(options) })
    }

    pub(crate) fn check(arguments: &CheckArguments) -> Result<Self, Error> {
        let CheckArguments { input, common, .. } = arguments;
        let (over, field) = arguments.field.read()?;
        let mut options = CheckOptions::default().with_over(over).with_explain(common.explain);
        options.tolerance = arguments.tolerance;
        options.forward_tolerance = arguments.forward_tolerance;
        options.real = arguments.real;
        options.max_denominator.clone_from(&arguments.max_denominator);
        let reading = common.read_options().with_field(field).with_matrix(input.matrix).with_non_finite(true);
        Ok(Self { reading, operation: Operation::Check(options) })
    }

    pub(crate) fn factor(arguments: &FactorArguments) -> Result<Self, Error> {
        let FactorArguments { noise, common, .. } = arguments;
        let (over, field) = arguments.field.read()?;
        let mut exact = FactorOptions::default().with_over(over).with_explain(common.explain);
        exact.approximate = arguments.approx;
        Ok(Self {
            reading: common.read_options().with_field(field).with_matrix(arguments.matrix),
            operation: noise.options(over, common).map_or(Operation::Factor(exact), Operation::FactorInexact),
        })
    }

    pub(crate) fn of_quotient(
        arguments: &QuotientArguments,
        operation: fn(InexactOptions) -> Operation,
    ) -> Result<Self, Error> {
        let QuotientArguments { tolerance, digits, common, .. } = arguments;
        let (over, field) = arguments.field.read()?;
        let options = inexact_options(over, common, *tolerance, *digits);
        Ok(Self { reading: common.read_options().with_field(field), operation: operation(options) })
    }

    /// `time_left` is asked once the sources are read. `listener` is told of each stage of a long search.
    pub(crate) fn solve(
        &self,
        sources: &[Source],
        time_left: impl Fn() -> Option<Duration>,
        listener: impl Fn(&str) + Send + Sync + 'static,
    ) -> Result<Solved, Error> {
        /// A copy of the options, with the time that is left.
        macro_rules! timed {
            ($options:expr) => {{
                let mut own = $options.clone();
                own.timeout = time_left();
                own
            }};
        }
        let (problem, quotient) =
            (|| Problem::read(sources, &self.reading), || Quotient::read(sources, &self.reading));
        match &self.operation {
            Operation::Recover(options) => {
                Solved::new(problem()?, |own| exactify::recover(own, &timed!(options)))
            }
            Operation::Check(options) => {
                Solved::new(problem()?, |own| exactify::check(own, &timed!(options)))
            }
            Operation::Factor(options) => Solved::new(problem()?, |own| {
                let result = exactify::factor(own, &timed!(options).with_progress(listener));
                result.refusal().cloned().map_or(Ok(result), Err)
            }),
            Operation::RecoverInexact(options) => Solved::new(problem()?, |own| {
                exactify::recover_inexact(own, &timed!(options).with_progress(listener))
            }),
            Operation::FactorInexact(options) => Solved::new(problem()?, |own| {
                exactify::factor_inexact(own, &timed!(options).with_progress(listener))
            }),
            Operation::Cancel(options) => Solved::new(quotient()?, |own| {
                exactify::cancel(own, &timed!(options).with_progress(listener))
            }),
            Operation::Apart(options) => {
                Solved::new(quotient()?, |own| exactify::apart(own, &timed!(options).with_progress(listener)))
            }
        }
    }
}

impl Solved {
    fn new<T: Any, R: Answer + 'static>(
        input: T,
        solve: impl FnOnce(&T) -> Result<R, Error>,
    ) -> Result<Self, Error> {
        let result = solve(&input)?;
        Ok(Self { result: Box::new(result), _input: Box::new(input) })
    }
}

impl Command {
    /// A line for each option that was given and changes nothing. Released scripts pass them, so they are no errors.
    pub(crate) fn idle_options(&self) -> String {
        let mut notes = String::new();
        let mut note = |is_idle: bool, text: &str| notes.extend(is_idle.then(|| format!("note: {text}\n")));
        let for_factors = "`--integer` has no effect here: it chooses how factors are written";
        match self {
            Self::Rationalize(own) => {
                note(
                    own.common.integer,
                    &format!("{for_factors}; for the whole numbers in a vector's ratios, use `--ratio`"),
                );
                note(own.common.exact && own.error.is_some(), "`--exact` has no effect beside `--error`");
            }
            Self::Identify(own) => note(own.common.integer, for_factors),
            Self::Recover(own) => note(
                own.complete && own.noise.is_inexact(),
                "`--complete` has no effect on an inexact polynomial, which is always split as far as its digits allow",
            ),
            Self::Factor(own) if own.approx => match (own.common.style().format, own.common.explain) {
                (Format::Json, _) => {}
                (Format::Text, false) => note(
                    own.common.integer,
                    "`--integer` has no effect on the factors of `--approx`, which are monic",
                ),
                _ => note(true, "`--approx` has no effect here: it needs text without `--explain`, or JSON"),
            },
            _ => {}
        }
        notes
    }
}

impl NoiseArguments {
    fn is_inexact(&self) -> bool {
        self.inexact || self.tolerance.is_some() || self.digits.is_some()
    }

    /// `None` if the polynomial is exact.
    fn options(&self, over: Over, common: &Common) -> Option<InexactOptions> {
        self.is_inexact().then(|| inexact_options(over, common, self.tolerance, self.digits))
    }
}

fn inexact_options(
    over: Over,
    common: &Common,
    tolerance: Option<f64>,
    digits: Option<u32>,
) -> InexactOptions {
    let mut options = InexactOptions::default().with_over(over).with_explain(common.explain);
    (options.tolerance, options.digits) = (tolerance, digits);
    options
}

impl RationalizeArguments {
    pub(crate) fn options(&self) -> RationalizeOptions {
        let (common, mut options) = (&self.common, RationalizeOptions::default());
        options.max_denominator.clone_from(&self.max_denominator);
        options.error = self.error.clone().or(common.exact.then(BigRational::default));
        options.ratio = self.ratio;
        options.strategy = self.method.into();
        options.variables = common.read_options().variables;
        options.explain = common.explain;
        options.timeout = common.timeout;
        options
    }
}

impl IdentifyArguments {
    pub(crate) fn options(&self) -> IdentifyOptions {
        let (common, mut options) = (&self.common, IdentifyOptions::default());
        options.degree = self.degree;
        options.constants = Some(self.constants.join(","));
        options.error.clone_from(&self.error);
        options.variables = common.read_options().variables;
        options.explain = common.explain;
        options.timeout = common.timeout;
        options
    }
}
