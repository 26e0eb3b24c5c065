"""The translations are complete, and the programs show them."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TOOL = Path(os.environ["SEARCH_TOOL"])
EDITOR = TOOL.parents[2] / "gui" / "editor" / "search-editor"
KEYWORDS = ["_", "N_", "C_:1c,2", "NC_:1c,2", "g_dgettext:2", "g_dngettext:2,3"]
MARKED = re.compile(r'\b(N?C?_|ngettext|g_dn?gettext) \([^)]*"|translatable="yes"')


def run(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT, timeout=120, **options)


class CompletenessTest(unittest.TestCase):
    def test_every_file_with_messages_is_listed(self):
        marked = {
            str(path.relative_to(ROOT))
            for folder in ("gui", "libsearch", "plugins")
            for path in (ROOT / folder).rglob("*")
            if path.suffix in (".c", ".h", ".ui") and MARKED.search(path.read_text())
        }
        self.assertGreater(len(marked), 10)
        self.assertEqual(marked - set((ROOT / "po/POTFILES").read_text().split()), set())

    def test_every_message_is_translated(self):
        template = run("xgettext", "--files-from=po/POTFILES", "--from-code=UTF-8", "--output=-",
                       *(f"--keyword={keyword}" for keyword in KEYWORDS), check=True).stdout
        for language in (ROOT / "po/LINGUAS").read_text().split():
            catalogue = f"po/{language}.po"
            for result in (run("msgcmp", catalogue, "-", input=template),
                           run("msgfmt", "--check", "--output-file", os.devnull, catalogue)):
                self.assertEqual(result.returncode, 0, result.stderr)


class PortugueseTest(unittest.TestCase):
    def setUp(self):
        # Messages go by the locale's name, so the C locale's data can stand in for Brazil's.
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        Path(folder.name, "pt_BR.UTF-8").symlink_to("/usr/lib/locale/C.utf8")
        self.env = dict(os.environ, LOCPATH=folder.name, LC_ALL="pt_BR.UTF-8", LANGUAGE="")

    def test_tool(self):
        self.assertIn("Uso: search-tool COMANDO", run(TOOL, "--help", env=self.env).stdout)

    def test_library(self):
        self.assertIn("O padrão está vazio", run(TOOL, "find", "", "LICENSE", env=self.env).stderr)

    def test_plugins(self):
        self.assertIn("Autômato finito", run(TOOL, "strategies", env=self.env).stdout)
        self.assertIn("Expressão regular inválida",
                      run(TOOL, "find", "-E", "(", "LICENSE", env=self.env).stderr)

    @unittest.skipUnless(EDITOR.exists(), "the editor is not built")
    def test_editor(self):
        script = '"$0" & trap "kill $!" EXIT; timeout 60 xdotool search --sync --name "^Sem t"'
        result = run(ROOT / "tests/gui/with-display", "sh", "-c", script, EDITOR, env=self.env)
        self.assertEqual(result.returncode, 0, result.stderr)
