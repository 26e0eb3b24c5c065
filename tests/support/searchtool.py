"""Running search-tool from a test, in a folder of its own."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

TOOL = os.path.abspath(os.environ["SEARCH_TOOL"])


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


class ToolTestCase(unittest.TestCase):
    maxDiff = 2000

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def write(self, name, content):
        """Makes a file, and the folders above it."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(as_bytes(content))
        return path

    def tool(self, *arguments, stdin=b"", status=0, **options):
        """Runs the tool and checks its exit status, unless that is None."""
        options.setdefault("stdout", subprocess.PIPE)
        run = subprocess.run([TOOL, *arguments], input=as_bytes(stdin), cwd=self.folder,
                             stderr=subprocess.PIPE, timeout=120, check=False, **options)
        if status is not None:
            self.assertEqual(run.returncode, status, (arguments, run.stderr[:2000]))
        return run

    def rows(self, *arguments, **options):
        """The objects that a --json command prints."""
        return [json.loads(line) for line in self.tool(*arguments, **options).stdout.splitlines()]

    def assert_refused(self, arguments, *causes, **options):
        """Checks for status 2 and a message that holds each cause."""
        message = self.tool(*arguments, status=2, **options).stderr.decode()
        self.assertTrue(message)
        for cause in causes:
            self.assertIn(cause, message)
