"""The page as a user meets it: errors, slow problems, links, the keyboard and small screens."""

import gzip
from pathlib import Path

import pytest
from playwright.sync_api import expect

MARKUP = "<img src=x onerror=alert(1)><b id=injected></main></h1>"
SLOW = "x^7999 + x^3 + 7x + 5"
PHONE = 360


def test_it_opens_on_example_four_solved(play):
    play.open()
    expect(play.verdict).to_contain_text("verified")
    assert play.copy("text") == "64*(x + 5/8*y + 9/8*z + 1/2)*(x - 9/8*y - 3/8*z - 1/2)\n"
    assert play.page.locator("#report math").first.bounding_box()["width"] > 3
    expect(play.page.locator("#report h2").first).to_be_visible()
    play.page.uncheck("#lesson")
    expect(play.page.locator("#report h2")).to_have_count(0)


def test_the_site_is_under_two_megabytes_compressed():
    files = list((Path(__file__).parent.parent / "dist").iterdir())
    assert 1e6 < sum(len(gzip.compress(path.read_bytes(), 6)) for path in files) < 2e6


def test_an_error_points_at_its_place(play):
    play.open(command="recover", input="")
    text = "# 𝛼\np = 𝑥^2 - * 1"
    play.type(text)
    expect(play.page.locator("#refusal")).to_contain_text("input:2:11")
    expect(play.page.locator("mark")).to_have_text("*")
    expect(play.page.locator("[data-copy=text]")).to_be_disabled()
    play.page.click("#go")
    play.page.keyboard.press("Delete")
    expect(play.input).to_have_value(text.replace("*", ""))


def test_an_error_in_an_option_points_at_its_field(play):
    play.open(command="factor", tolerance="tiny", input="x^2 - 1")
    field = play.page.locator("[name=tolerance]")
    expect(field).to_have_attribute("aria-invalid", "true")
    field.fill("")
    expect(play.verdict).to_contain_text("verified")
    expect(play.page.locator("#refusal")).to_be_hidden()


@pytest.mark.parametrize("field", ["input", "command", "over", "vars", "example", "keep", MARKUP])
def test_text_from_a_link_stays_text(play, field):
    problem = f"{MARKUP}\np = 4x^2 - 1\ng1 = x - 0.5\ng2 = x + 0.5"
    play.open(**dict(command="check", input=problem) | {field: MARKUP})
    assert play.page.locator("img, #injected").count() == 0
    assert "<img src=x" in "".join(play.page.locator("#report, #refusal").all_inner_texts())


def test_stop_ends_the_work_and_the_next_problem_is_solved(play):
    play.open(wait=False, command="factor", input=SLOW)
    expect(play.status).to_have_text("Working…")
    play.page.click("#stop")
    expect(play.status).to_have_text("Stopped.")
    assert play.copy("shell") == f"exactify factor '{SLOW}'"
    play.type("x^2 - 1")
    assert play.copy("text") == "(x + 1)*(x - 1)\n"


def test_a_slow_answer_never_replaces_a_newer_one(play):
    play.open(wait=False, command="factor", timeout=1, input=SLOW)
    expect(play.status).to_have_text("Working…")
    play.type("x^2 - 1")
    play.page.wait_for_timeout(2500)
    assert play.copy("text") == "(x + 1)*(x - 1)\n"
    play.type(SLOW)
    expect(play.verdict).to_contain_text("incomplete")


def test_work_ends_at_the_deadline(play):
    play.page.clock.install()
    play.open(wait=False, command="factor", input=SLOW)
    expect(play.status).to_have_text("Working…")
    play.page.clock.fast_forward(20_000)
    expect(play.status).to_contain_text("no answer within 20 seconds")


def test_running_out_of_memory_is_a_message_and_the_next_problem_is_solved(play):
    play.open(command="check", timeout=100, input="x^3000000000 - 1; roots = [1.0]")
    expect(play.status).to_contain_text("more memory")
    play.type("x - 1; roots = [1.0]")
    expect(play.verdict).to_contain_text("valid: the factors")


def test_the_deepest_nesting_is_read(play):
    play.open(command="factor", input="(" * 195 + "x + 1" + ")" * 195)
    assert play.copy("text") == "x + 1\n"


def test_a_long_answer_is_shortened_and_copied_whole(play):
    play.open(command="cancel", working="no", input="(x^20000 - 1)/(x - 1)")
    expect(play.page.locator("#report")).to_contain_text("too long to typeset")
    assert play.copy("text").count("+") == 19_999


def test_back_forward_reload_and_a_link_keep_the_work(play):
    page, text = play.page, "x^2 + 0.666667*x + 0.111111 # a&b=c #50%."
    play.open()
    page.select_option("#example", "ring")
    ring = play.input.input_value()
    play.type(text[:3])
    play.type(text)
    page.locator("#keep").fill("5")
    play.settle()
    link = play.copy("link")
    page.go_back()
    expect(play.input).to_have_value(ring)
    page.go_back()
    expect(page.locator("#command")).to_have_value("recover")
    page.go_forward()
    for arrive in (page.go_forward, page.reload, lambda: (page.goto("about:blank"), page.goto(link))):
        arrive()
        expect(play.input).to_have_value(text)
        expect(page.locator("#kept")).to_have_text("5 of 6")
        expect(play.verdict).to_contain_text("near")


def test_work_that_is_too_long_for_a_link_survives_a_reload(play):
    text = "x^2 - 1\n" + "# " + "a comment " * 7000
    play.open(command="factor", input="")
    play.type(text)
    play.page.click("[data-copy=link]")
    expect(play.status).to_contain_text("too long for a link")
    play.page.reload()
    expect(play.input).to_have_value(text)


def test_the_keyboard_is_enough(play):
    play.open()
    for key in ["Tab"] * 4 + ["Home", "ArrowRight"]:
        play.page.keyboard.press(key)
    expect(play.verdict).to_contain_text("by refined")
    for key in ["Shift+Tab"] * 3 + ["ArrowDown"]:
        play.page.keyboard.press(key)
    expect(play.verdict).to_contain_text("unique")


def test_every_example_fits_a_phone_and_has_a_dark_form(play):
    page, background = play.page, "getComputedStyle(document.body).backgroundColor"
    page.set_viewport_size({"width": PHONE, "height": 700})
    play.open()
    page.click("summary")
    for index in range(page.locator("#example option").count() - 1):
        page.select_option("#example", index=index)
        play.settle()
        expect(page.locator("#advice")).to_be_visible()
        assert page.locator("#report svg").count() > 0
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE
    light = page.evaluate(background)
    page.emulate_media(color_scheme="dark")
    assert page.evaluate(background) != light


def test_the_advice_stays_only_while_the_text_is_the_example(play):
    play.open(example="ring")
    play.type(play.input.input_value().replace("0.679", "0.678"))
    expect(play.page.locator("#advice")).to_be_visible()
    play.type("x^2 - 0.25")
    expect(play.page.locator("#advice")).to_be_hidden()
