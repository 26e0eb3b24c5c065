"""The editor's desktop files, each checked by the tool that its readers use."""

import os
import subprocess
import unittest
from pathlib import Path
from xml.etree import ElementTree

ID = "org.libsearch.Editor"
SOURCE = Path(__file__).resolve().parents[2] / "data"
BUILT = Path(os.environ["SEARCH_EDITOR"]).parents[2] / "data"


class DataTest(unittest.TestCase):
    def run_quietly(self, *command):
        result = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual((result.returncode, result.stderr), (0, ""), result.stdout)
        return result.stdout

    def test_desktop_file(self):
        self.assertEqual(self.run_quietly("desktop-file-validate", BUILT / f"{ID}.desktop"), "")

    def test_metainfo(self):
        self.run_quietly("appstreamcli", "validate", "--no-net", BUILT / f"{ID}.metainfo.xml")

    def test_schema(self):
        self.run_quietly("glib-compile-schemas", "--strict", "--dry-run", SOURCE)

    def test_icon(self):
        icon = SOURCE / "icons" / f"{ID}.svg"
        self.assertEqual(ElementTree.parse(icon).getroot().get("viewBox"), "0 0 128 128")
        self.assertIn("<path", self.run_quietly("rsvg-convert", "--format=svg", icon))

    def test_man_page_has_every_option(self):
        page = self.run_quietly("man", "--warnings", "--local-file", SOURCE / "search-editor.1")
        usage = self.run_quietly(os.environ["SEARCH_EDITOR"], "--help")
        options = usage.split("Application Options:")[1].split()
        for option in {word.split("=")[0] for word in options if word.startswith("--")}:
            self.assertIn(option, page)
