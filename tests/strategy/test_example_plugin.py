"""The example plugin builds against an installation, and works with nothing else rebuilt."""
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

from searchtool import ToolTestCase

EXAMPLE = Path(__file__).resolve().parents[2] / "examples/sunday"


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

    def test_from_source_to_compare(self):
        self.env = {**os.environ, "XDG_DATA_HOME": str(self.folder / "data")}
        del self.env["SEARCH_PLUGIN_PATH"]
        tool = self.install()

        def rows(*arguments):
            return [json.loads(line) for line in self.run_command(tool, *arguments).splitlines()]

        self.run_command("meson", "setup", "--werror", "build", EXAMPLE)
        self.run_command("meson", "compile", "-C", "build")
        self.assertIn("sunday: passed all",
                      self.run_command(tool, "check-plugin", "build/sunday.so"))
        self.assertNotIn("libsearch", self.run_command("ldd", "build/sunday.so"))

        user_plugins = self.folder / "data/libsearch-1/plugins"
        user_plugins.mkdir(parents=True)
        shutil.copy(self.folder / "build/sunday.so", user_plugins)
        paths = {row["id"]: Path(row["path"]) for row in rows("strategies", "--json")}
        plugin_dir = self.run_command("pkg-config", "--variable=plugindir", "libsearch-1").strip()
        self.assertTrue(paths["sunday"].parent.samefile(user_plugins))
        self.assertTrue(paths["kmp"].parent.samefile(plugin_dir))

        self.write("text", "Ação, ação e AÇÃO")
        found = rows("find", "--json", "--strategy", "sunday", "-i", "ação", "text")
        self.assertEqual([row["text"] for row in found], ["Ação", "ação", "AÇÃO"])
        row, = (row for row in rows("compare", "--json", "ção", "text")
                if row["strategy"] == "sunday")
        self.assertEqual((row["matches"], row["inspections"]), (2, None))
