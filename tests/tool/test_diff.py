"""Applying `replace --diff` gives the bytes that --in-place would."""
import os
import random
import shutil
import subprocess
import unittest

from searchtool import ToolTestCase

APPLIERS = (["git", "apply", "--whitespace=nowarn"], ["patch", "-p1", "--batch", "--fuzz=0"])
NAMES = [b"plain", b"two words", "sub/ação".encode(), b'q"uo\\te', b"tab\tline\nbreak", b"bad\xff"]
REPLACEMENTS = [["cat", "dog"], ["cat", "é\nb"], ["cat\n", ""], ["-E", r"\n+", " "],
                ["-E", "^", ">"], ["-E", r"(?s).+", ""], ["-E", "c(a)t|é", "$0"],
                ["--exact", "\r\n", "\n"], ["-E", r"t\z", "t\n"], ["-x", "--", "cat", "-- a"]]


def make_content(rng):
    words = ["cat", "cat\n", "é ", "\n", "\r\n", "\r", *["some other line\n"] * 12]
    text = "".join(rng.choices(words, k=rng.randrange(60)))
    return text.encode(rng.choice(["utf-8", "utf-8", "utf-8-sig", "cp1252", "utf-16"]))


@unittest.skipUnless(shutil.which("git") and shutil.which("patch"), "needs git and patch")
class Diff(ToolTestCase):
    def lay_out(self, contents):
        for name, content in contents.items():
            self.write(os.fsdecode(name), content)

    def gather(self):
        return {name: (self.folder / os.fsdecode(name)).read_bytes() for name in NAMES}

    def apply(self, applier, diff):
        run = subprocess.run(applier, input=diff, cwd=self.folder, capture_output=True, check=False)
        self.assertEqual(run.returncode, 0, (applier, run.stdout, run.stderr, diff))

    def test_random_files(self):
        rng = random.Random(1)
        for arguments in REPLACEMENTS * int(os.getenv("SEARCH_TEST_ROUNDS", 2)):
            before = {name: make_content(rng) for name in NAMES}
            self.lay_out(before)
            run = self.tool("replace", "-r", "--diff", *arguments, ".", status=None)
            diff = run.stdout
            self.assertIn(run.returncode, (0, 1), run.stderr)
            self.assertEqual(self.gather(), before)
            self.tool("replace", "-r", "--in-place", *arguments, ".", status=run.returncode)
            after = self.gather()
            self.assertEqual(diff == b"", after == before)
            for applier in APPLIERS if diff else ():
                self.lay_out(before)
                self.apply(applier, diff)
                self.assertEqual(self.gather(), after, (applier, arguments))

    def test_any_way_of_naming_the_file(self):
        (self.folder / "link").symlink_to("sub/real")
        for path in ("link", "./sub/../sub/real", self.folder / "sub/real"):
            for applier in APPLIERS:
                real = self.write("sub/real", "cat\n")
                self.apply(applier, self.tool("replace", "--diff", "cat", "dog", path).stdout)
                self.assertEqual(real.read_text(), "dog\n")

    def test_hunks_are_those_of_diff(self):
        self.write("f", "".join(f"{n}\n" for n in range(1, 31)))
        diff = self.tool("replace", "--diff", "-xE", "2|3|10|18", "x", "f").stdout.decode()
        self.assertEqual([line for line in diff.splitlines() if line[0] != " "],
                         ["--- a/f", "+++ b/f", "@@ -1,13 +1,13 @@", "-2", "-3", "+x", "+x", "-10",
                          "+x", "@@ -15,7 +15,7 @@", "-18", "+x"])
