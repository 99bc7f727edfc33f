import doctest
import importlib
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import exactify

ROOT = Path(__file__).resolve().parents[2]


def test_the_docstrings_run():
    modules = [importlib.import_module(f"exactify.{each.name}") for each in pkgutil.iter_modules(exactify.__path__)]
    counts = [doctest.testmod(module) for module in [exactify, *modules]]
    assert sum(each.failed for each in counts) == 0 and sum(each.attempted for each in counts) > 25


def test_the_pages_run():
    for page in ("docs/python.md", "README.md"):
        failed, attempted = doctest.testfile(str(ROOT / page), False, optionflags=doctest.ELLIPSIS, encoding="utf-8")
        assert attempted and not failed


def test_the_batch_runs_on_a_local_cluster(tmp_path):
    script = tmp_path / "batch.py"
    script.write_text(re.search(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)[1])
    run = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert run.stdout == "(x^2 + 200*x + 20000)*(x^2 - 200*x + 20000)\n"
