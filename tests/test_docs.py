"""The manual's examples run, and its links lead somewhere."""

import doctest
import json
import re
import subprocess

import pytest
from checks import assert_close
from runtimes.commands import ROOT, TOOLS

PAGES = [ROOT / "README.md", ROOT / "conformance" / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def examples(language):
    """Run a test on each page's blocks in this language, joined."""
    found = {str(page.relative_to(ROOT)): "\n".join(blocks(page, language)) for page in PAGES}
    found = {name: text for name, text in found.items() if text}
    return pytest.mark.parametrize("text", found.values(), ids=list(found))


@examples("pycon")
def test_interactive_examples(text):
    test = doctest.DocTestParser().get_doctest(text, {}, "page", None, 0)
    assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test).failed


@examples("python")
def test_programs(script, runtime, text):
    assert script(runtime, f"{text}print('done')") == "done\n"


@examples("console")
def test_commands(text):
    def comparable(output):
        # Rounding errors differ with the C library's cosine.
        return re.sub(r"\d\.\de-1[6-9]", "eps", output.strip())

    for example in re.split(r"^\$ ", text, flags=re.M)[1:]:
        command, shown = example.split("\n", 1)
        output = subprocess.check_output(
            command, shell=True, cwd=ROOT, stderr=subprocess.STDOUT, text=True
        )
        check = doctest.OutputChecker().check_output
        assert check(comparable(shown), comparable(output), doctest.ELLIPSIS), output


@examples("js")
def test_the_javascript_gives_plain_arrays_and_leaks_nothing(text, wheel, tmp_path):
    probe = """
        pyodide.runPython("import gc, tracemalloc; tracemalloc.start()");
        const held = () => pyodide.runPython("gc.collect(); tracemalloc.get_traced_memory()[0]");
        const [kept, leaked] = [plain, (proxy) => proxy].map((use) => {
          const before = held();
          for (let k = 0; k < 1000; k++) use(polar(q));
          return held() - before;
        });
        console.log(JSON.stringify([q, h, transform, Array.isArray(q[0]), kept, leaked]));
    """
    (tmp_path / "node_modules").symlink_to(TOOLS / "node_modules")
    (tmp_path / "dist").symlink_to(wheel.parent)
    (tmp_path / "page.mjs").write_text(text + probe, "utf-8")
    output = subprocess.check_output(["node", "page.mjs"], cwd=tmp_path)
    q, h, transform, is_plain, kept, leaked = json.loads(output.splitlines()[-1])
    assert_close(q, [[0, -1, 0], [1, 0, 0], [0, 0, 1]], 1e-14)
    assert_close(h, [[3, 0, 0], [0, 2, 0], [0, 0, 1]], 1e-14)
    assert f'// "{transform}"' in text
    assert is_plain
    assert 20 * kept < leaked


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_and_the_paths_in_commands(page):
    text = page.read_text("utf-8")
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w ]", "", h).lower().replace(" ", "-") for h in headings]
    for path in re.findall(r"\b(?:tools|examples|conformance)/[\w/]+\.(?:py|mjs)", text):
        assert (ROOT / path).exists()
