"""The benchmark runs, and refuses a wrong count. No timing is judged here."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

BUILD = Path(os.environ["SEARCH_TOOL"]).parents[2]
CORPORA = ["subtitles-en", "subtitles-ru", "subtitles-zh", "dom-casmurro", "dna", "long-words"]


class BenchTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        for name in CORPORA:
            (self.folder / f"{name}.txt").write_text("the other Capitú\n" * 50, encoding="utf-8")

    def bench(self, *arguments):
        return subprocess.run(
            [sys.executable, Path(__file__).with_name("run"), "--corpora", self.folder,
             "--seconds", "0", *arguments],
            capture_output=True, encoding="utf-8", check=False,
            env={**os.environ, "BUILD": str(BUILD)})

    def test_writes_tables_and_a_chart(self):
        markdown, chart = self.folder / "speed.md", self.folder / "speed.svg"
        result = self.bench("library", "defaults", "planner", "first", "--rows", "^the$",
                            "--markdown", markdown, "--chart", chart)
        self.assertEqual(result.returncode, 0, result.stderr)
        tables = markdown.read_text(encoding="utf-8")
        self.assertIn("| the | subtitles-en | 100 |", tables)
        self.assertEqual(tables.count("\n| the |"), 4)
        self.assertIn("the", [element.text for element in ElementTree.parse(chart).iter()])

    def test_stops_when_counts_differ(self):
        # The benchmark's own count does not know that a stroke is an accent.
        (self.folder / "dom-casmurro.txt").write_text("cøração", encoding="utf-8")
        result = self.bench("accents", "--rows", "CORAÇÃO")
        self.assertEqual(result.returncode, 1)
        self.assertIn("the counts differ on CORAÇÃO", result.stderr)

    def test_names_a_missing_corpus(self):
        (self.folder / "dna.txt").unlink()
        result = self.bench("library")
        self.assertEqual(result.returncode, 1)
        self.assertIn("dna.txt", result.stderr)
