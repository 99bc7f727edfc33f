"""The library's pages and formulas, as a notebook shows them."""

import re
from html import escape

# The frame follows the height of its page, which changes with the width and the slider.
_FIT = (
    "const page = this.contentDocument.documentElement;"
    "new ResizeObserver(() => { this.style.height = page.offsetHeight + 2 + 'px' }).observe(page)"
)


def html(page: str) -> str:
    """Text and tables take the notebook's own style. Pictures need the page's, which a frame keeps to itself."""
    body = page[page.index("</h1>") + len("</h1>") : page.index("</main>")]
    if "<svg" not in body and "<h2" not in body:
        return f"<div>{re.sub(r'(<(?:p|div|tr|span)) class=.[a-z ]*.>', _without_class, body)}</div>"
    style = "width: 100%; height: 40em; border: 0"
    return f'<iframe title="exactify" style="{style}" onload="{escape(_FIT)}" srcdoc="{escape(page)}"></iframe>'


def _without_class(tag: re.Match[str]) -> str:
    return tag[1] + ">"


def latex(fragment: str) -> str | None:
    """A formula with its generators. A handout or a table is more than MathJax can set."""
    formula = re.match(r"\\\[(.*?)\\\]|\\begin\{center\}\n\$(.*?)\$\n\\end\{center\}", fragment, re.DOTALL)
    if formula is None:
        return None
    rest = fragment[formula.end() :].replace("\\par", "").rstrip()
    return "$\\displaystyle " + " ".join((formula[1] or formula[2]).split()) + "$" + rest
