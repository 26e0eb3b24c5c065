"""The example plugins build against an installation, and work with nothing else rebuilt."""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

from searchtool import ToolTestCase

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


class Example(ToolTestCase):
    def run_command(self, *command):
        run = subprocess.run(command, env=self.env, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stdout + run.stderr)
        return run.stdout

    def install(self):
        """Installs into the test's folder, and returns the tool there."""
        stage = self.folder / "stage"
        self.run_command("meson", "install", "-C", os.environ["SEARCH_BUILD_ROOT"],
                         "--no-rebuild", "--destdir", stage)
        description, = stage.rglob("libsearch-1.pc")
        description.write_text(re.sub("^prefix=", f"prefix={stage}", description.read_text()))
        self.env["PKG_CONFIG_PATH"] = str(description.parent)
        self.env["LD_LIBRARY_PATH"] = str(description.parents[1])
        return next(stage.rglob("bin/search-tool"))

    def setUp(self):
        super().setUp()
        self.env = {**os.environ, "XDG_DATA_HOME": str(self.folder / "data")}
        del self.env["SEARCH_PLUGIN_PATH"]
        self.installed_tool = self.install()

    def use(self, *arguments):
        return self.run_command(self.installed_tool, *arguments)

    def rows(self, *arguments):
        return [json.loads(line) for line in self.use(*arguments).splitlines()]

    def follow_tutorial(self, name):
        self.run_command("meson", "setup", "--werror", "build", EXAMPLES / name)
        self.run_command("meson", "compile", "-C", "build")
        self.assertIn(f"{name}: passed all", self.use("check-plugin", f"build/{name}.so"))
        self.assertNotIn("libsearch", self.run_command("ldd", f"build/{name}.so"))

        user_plugins = self.folder / "data/libsearch-1/plugins"
        user_plugins.mkdir(parents=True)
        shutil.copy(self.folder / f"build/{name}.so", user_plugins)
        paths = {row["id"]: Path(row["path"]) for row in self.rows("strategies", "--json")}
        plugin_dir = self.run_command("pkg-config", "--variable=plugindir", "libsearch-1").strip()
        self.assertTrue(paths[name].parent.samefile(user_plugins))
        self.assertTrue(paths["kmp"].parent.samefile(plugin_dir))

    def test_wildcard(self):
        self.follow_tutorial("wildcard")
        self.write("folder/text", "O CORAÇÃO, corado\r\ncora??o\r\n")
        find = ["find", "-o", "--strategy", "wildcard"]
        self.assertEqual(self.use(*find, "-i", "--ignore-accents", "cora?ao", "folder/text"),
                         "CORAÇÃO\n")
        self.assertEqual(self.use(*find, "-rnw", "c*o", "folder"),
                         "folder/text:1:corado\nfolder/text:2:cora??o\n")
        self.assertEqual(self.use("find", "-o", "cora??o", "folder/text"), "cora??o\n")
        self.assertEqual(self.use("find", "-oE", "ra?d", "folder/text"), "rad\n")

        self.use("replace", "--strategy", "wildcard", "-iw", "--preserve-case", "--in-place",
                 "c*o", "x$1", "folder/text")
        self.assertEqual((self.folder / "folder/text").read_bytes(), b"O X$1, x$1\r\nx$1\r\n")

    def test_sunday(self):
        self.follow_tutorial("sunday")
        self.write("text", "Ação, ação e AÇÃO")
        found = self.rows("find", "--json", "--strategy", "sunday", "-i", "ação", "text")
        self.assertEqual([row["text"] for row in found], ["Ação", "ação", "AÇÃO"])
        row, = (row for row in self.rows("compare", "--json", "ção", "text")
                if row["strategy"] == "sunday")
        self.assertEqual((row["matches"], row["inspections"]), (2, None))
