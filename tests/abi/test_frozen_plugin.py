"""A plugin built against the first release's header still works."""
import os
from pathlib import Path

from searchtool import ToolTestCase

os.environ["SEARCH_PLUGIN_PATH"] = str(Path(os.environ["SEARCH_BUILD_ROOT"], "tests/abi"))


class FrozenPlugin(ToolTestCase):
    def test_finds(self):
        run = self.tool("find", "--strategy", "frozen", "--explain", "--count-matches", "-i", "ç",
                        stdin="çÇ" * 2000)
        self.assertEqual(run.stdout, b"4000\n")
        self.assertIn(b"from the first release", run.stderr)

    def test_is_observed(self):
        self.write("text", "abcab")
        row, = self.rows("compare", "--json", "--repeat", "1", "--strategy", "frozen", "ab", "text")
        self.assertEqual((row["matches"], row["inspections"]), (2, 4))

    def test_refuses(self):
        self.assert_refused(["find", "--strategy", "frozen", "--set", "refuse=yes", "a"],
                            "As asked")
