"""The page against the command and the Python package, which must both be installed."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"
QUOTED = '# it\'s "END" $(exit 7) `exit 7` \\\nEND = 4x^2 - 1\ng1 = x - 0.5\ng2 = x + 0.5'


def approximately(text):
    """The last digits of an estimate depend on the floating-point library."""
    return [json.loads(line, parse_float=lambda value: f"{float(value):.1e}") for line in text.splitlines()]


def fixture_problems():
    whole = [*FIXTURES.glob("sessions/*"), *FIXTURES.glob("released/problem.*")]
    whole += [FIXTURES / name for name in ("example4.txt", "problem.json", "roots.txt", "three-digits.txt")]
    texts = [path.read_text() for path in whole]
    polynomial = (FIXTURES / "tools/polynomial.txt").read_text()
    texts += [polynomial + path.read_text() for path in FIXTURES.glob("tools/*")]
    problems = [(command, {}, text) for text in texts for command in ("recover", "check")]
    problems += [("rationalize", {}, (FIXTURES / f"example{number}.txt").read_text()) for number in (1, 2, 3)]
    return [*problems, ("factor", {"inexact": ""}, (FIXTURES / "inexact.txt").read_text())]


def test_the_fixtures_have_the_answers_of_the_command(play):
    play.open()
    ask = "async (question) => (await import('./solver.js')).ask(question, new AbortController().signal)"
    answered = 0
    for command, options, text in fixture_problems():
        reply = play.page.evaluate(ask, dict(command=command, options=options, input=text, keep=None, explain=False))
        words = ["exactify", command, "--format=json", *(f"--{name}" for name in options)]
        run = subprocess.run(words, input=text, capture_output=True, text=True)
        if run.returncode == 2:
            assert reply["refusal"]["message"] == run.stderr.replace("<stdin>", "input")
        else:
            assert approximately(reply["answer"]["json"]) == approximately(run.stdout.replace("<stdin>", "input"))
            answered += 1
    assert answered > 120


@pytest.mark.parametrize(
    "fields",
    [
        dict(example="example-4", keep=2),
        dict(example="counterexample"),
        dict(example="ring", keep=7),
        dict(example="wilkinson", **{"forward-tolerance": "1/100"}),
        dict(example="transfer", digits=6),
        dict(example="false-friend", keep=7),
        dict(command="recover", input=QUOTED, complete="", **{"max-denominator": "10^2"}),
        dict(command="recover", inexact="", input="roots = [1.41421356, -1.41421356]"),
        dict(command="recover", matrix="", input="A = [2 1; 1 2]\nroots = [1.0001, 2.9999]"),
        dict(command="factor", matrix="", over="R", vars="t", input="[1 1; 1 0]"),
        dict(command="factor", over="Q(sqrt(2), I)", timeout=100, input="-x^4 - 1"),
        dict(command="apart", over="C", exact="", input="1/(s^2 + 0.25)^2"),
        dict(command="rationalize", error="1e-3", input="0.3333\n# a comment\n\n-0.1429"),
        dict(command="rationalize", ratio="", input="[0.21821789, 0.43643578, -0.87287156]"),
        dict(command="identify", constants="pi,E", degree=2, input="5.859874482048838"),
    ],
)
def test_the_copies_and_the_calls_that_are_shown_give_the_same_answer(play, fields):
    play.open(**fields)
    text, shell = play.copy("text"), play.copy("shell")

    def printed(form):
        command = shell.replace(f"exactify {shell.split()[1]}", f"exactify {shell.split()[1]} --format {form}", 1)
        return subprocess.run(["sh", "-c", command], capture_output=True, text=True, check=True).stdout

    assert (printed("text"), printed("latex")) == (text, play.copy("latex"))
    assert approximately(printed("json")) == approximately(play.copy("json"))
    python = subprocess.run([sys.executable, "-c", play.copy("python")], capture_output=True, text=True, check=True)
    assert python.stdout == text


def test_every_option_of_the_command_is_offered(play):
    replaced = {"help", "file", "poly", "factor", "roots", "numerator", "denominator", "batch", "format", "explain"}
    play.open()
    commands = play.page.locator("#command option").all_text_contents()
    assert commands == ["recover", "check", "factor", "cancel", "apart", "rationalize", "identify"]
    for command in commands:
        play.page.select_option("#command", command)
        usage = subprocess.run(["exactify", command, "-h"], capture_output=True, text=True).stdout
        flags = {line[6:].split()[0] for line in usage.splitlines() if line[6:8] == "--"}
        offered = play.page.locator("#options code").all_text_contents()
        assert set(offered) == flags - {f"--{name}" for name in replaced}


@pytest.mark.parametrize(
    ("example", "keep", "verdict"),
    [
        ("example-4", 3, "by divisor"),
        ("example-4", 2, "by refined"),
        ("example-1", 3, "nearest"),
        ("ring", 7, "near"),
        ("wilkinson", 17, "valid: the factors"),
        ("false-friend", 12, "355/113"),
        ("false-friend", 7, "-> pi"),
    ],
)
def test_the_gallery_does_what_its_advice_says(play, example, keep, verdict):
    play.open()
    play.page.select_option("#example", example)
    play.settle()
    play.page.locator("#keep").fill(str(keep))
    play.settle()
    expect(play.verdict).to_contain_text(verdict)


def test_the_strip_shows_where_the_method_breaks(play):
    play.open(example="example-4", method="convergent")
    expect(play.page.locator("#strip")).to_have_text("1 ×2 ×3 ×" + "".join(f"{digits} =" for digits in range(4, 14)))


@pytest.mark.parametrize(
    ("command", "text", "strip"),
    [
        ("recover", "21x^2 - 13x + 2; roots = [0.333, 0.286]", "1 =2 =3 ="),
        ("check", "x^2 - 2; roots = [1.453, -1.453]", "1 ≠2 =3 =4 ="),
    ],
)
def test_the_strip_ignores_the_order_of_factors_and_compares_verdicts(play, command, text, strip):
    play.open(command=command, input=text)
    expect(play.page.locator("#strip")).to_have_text(strip)


def test_an_exact_polynomial_keeps_its_decimals(play):
    play.open(command="recover", keep=2, input="x^2 - 0.140625; x - 0.37500; x + 0.37500")
    expect(play.page.locator("#rounded")).to_have_text("x^2 - 0.140625; x - 0.38; x + 0.38")
    assert play.copy("text") == "(x - 3/8)*(x + 3/8)\n"
