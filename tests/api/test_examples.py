"""Runs the examples in the README and the manual. docs/contributing.md says how they are marked."""
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from library import GTK_LIBRARY, LIBRARY, SOURCE_ROOT, output_of

FENCE = re.compile(r"^( *)```([^\n]*)\n(.*?)^\1```$", re.MULTILINE | re.DOTALL)
PROMPT = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)
LINK = re.compile(r"\]\((?![a-z]+:)([^)#\s]+)")
MAIN = "#include <libsearch/libsearch.h>\nint main (void) {\n%s\nreturn 0;\n}\n"
PAGES = [*SOURCE_ROOT.glob("README.md"), *sorted(SOURCE_ROOT.glob("docs/**/*.md"))]


def lines_of(text):
    return [line.rstrip() for line in text.splitlines()]


class Examples(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        shutil.copy(SOURCE_ROOT / "data/sample.txt", self.folder)
        tool_folder = Path(os.environ["SEARCH_TOOL"]).parent
        self.env = {**os.environ, "LD_LIBRARY_PATH": f"{LIBRARY.parent}:{GTK_LIBRARY.parent}",
                    "PATH": f"{tool_folder}:{os.environ['PATH']}"}

    def run_program(self, command, expected):
        printed = output_of(*command, cwd=self.folder, env=self.env, stdin=subprocess.DEVNULL)
        if expected is not None:
            self.assertEqual(lines_of(printed), lines_of(expected))

    def run_c(self, source, expected):
        flags = shlex.split(output_of("pkg-config", "--cflags", "--libs", "gio-2.0"))
        flags += ["-I", SOURCE_ROOT, "-I", LIBRARY.parents[1], "-L", LIBRARY.parent, "-lsearch-1"]
        output_of("cc", "-Wall", "-Werror", "-o", self.folder / "example", "-xc", "-", *flags,
                  input=source)
        self.run_program(["./example"], expected)

    def run_python(self, source, expected, *wrapper):
        if "SEARCH_GI_PYTHON" not in os.environ:
            self.skipTest("needs introspection and PyGObject")
        self.run_program([*wrapper, os.environ["SEARCH_GI_PYTHON"], "-c", source], expected)

    def run_console(self, session):
        before, *parts = PROMPT.split(session)
        self.assertEqual(before, "")
        for command, expected in zip(parts[::2], parts[1::2]):
            run = subprocess.run(["bash", "-c", command], cwd=self.folder, env=self.env, input="",
                                 stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                                 check=False)
            self.assertEqual(lines_of(run.stdout), lines_of(expected), command)

    def check_excerpt(self, excerpt, path):
        def unindented(text):
            return "\n".join(line.strip() for line in text.splitlines())

        self.assertTrue(unindented(excerpt) in unindented((SOURCE_ROOT / path).read_text()),
                        f"{path} does not hold:\n{excerpt}")

    def check_example(self, label, body, expected):
        if " file=" in label:
            self.check_excerpt(body, label.split(" file=")[1])
        elif label == "console":
            self.run_console(body)
        elif label == "python":
            self.run_python(body, expected)
        elif label == "python gtk":
            if not GTK_LIBRARY.exists():
                self.skipTest("built without GTK")
            self.run_python(body, expected, SOURCE_ROOT / "tests/gui/with-display")
        else:
            self.assertIn(label, ("c", "c fragment"))
            self.run_c(body if label == "c" else MAIN % body, expected)

    def test_links(self):
        self.assertEqual([(page.name, target) for page in PAGES
                          for target in LINK.findall(FENCE.sub("", page.read_text()))
                          if not (page.parent / target).exists()], [])


def make_test(page):
    """A page's examples share a folder, so that one can use the files that another made."""
    def test(self):
        text = page.read_text()
        fences = [(fence, re.sub(f"(?m)^{fence[1]}", "", fence[3]))
                  for fence in FENCE.finditer(text)]
        for (fence, body), following in zip(fences, [*fences[1:], None]):
            label = fence[2].strip()
            expected = following[1] if following and following[0][2] == "text" else None
            if " file=" in label or label.split(" ")[0] in ("c", "python", "console"):
                with self.subTest(line=text.count("\n", 0, fence.start()) + 1):
                    self.check_example(label, body, expected)
    return test


for each in PAGES:
    setattr(Examples, f"test_{each.stem}", make_test(each))
