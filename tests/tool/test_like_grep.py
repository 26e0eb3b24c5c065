"""Where a flag is grep's, the output is GNU grep's."""
import os
import random
import shutil
import subprocess
import unittest

from searchtool import ToolTestCase

WORDS = ["cat", "Cat", "cats", "dog", "maçã", "кот", "a", "x y", "", "the quick brown fox"]
FLAGS = [["-n"], ["-b"], ["-o"], ["-v"], ["-i"], ["-w"], ["-H"], ["-h"], ["-c"], ["-l"], ["-q"],
         ["-m1"], ["-m", "3"], ["-A0"], ["-A2"], ["-B1"], ["-B", "3"], ["-C1"], ["--color=always"]]
PATTERNS = [["-F", "cat"], ["-F", "-e", "dog", "-e", "maçã"], ["-F", "absent"], ["-F", "a"],
            ["-E", "^(cat|кот)"], ["-E", "dog$"], ["-E", "c[a-z]+"]]


def has_gnu_grep():
    return shutil.which("grep") and b"GNU" in subprocess.check_output(["grep", "--version"])


def make_text(rng, n_lines):
    lines = [" ".join(rng.choices(WORDS, k=rng.randrange(4))) for _ in range(n_lines)]
    return "\n".join(lines) + rng.choice(["", "\n"])


@unittest.skipUnless(has_gnu_grep(), "needs GNU grep")
class LikeGrep(ToolTestCase):
    def compare(self, *arguments, stdin="", arrange=bytes):
        grep = subprocess.run(["grep", *arguments], input=stdin.encode(), cwd=self.folder,
                              capture_output=True, check=False,
                              env={"PATH": os.environ["PATH"], "LC_ALL": "C.UTF-8"})
        with self.subTest(arguments=arguments):
            ours = self.tool("find", *arguments, stdin=stdin, status=grep.returncode)
            self.assertEqual(arrange(ours.stdout)[:3000], arrange(grep.stdout)[:3000])
            self.assertTrue(arrange(ours.stdout) == arrange(grep.stdout))

    def compare_mixes(self, seed, n_mixes, n_lines):
        rng = random.Random(seed)
        names = [self.write(name, make_text(rng, n_lines)).name for name in ("one", "two", "três")]
        piped = make_text(rng, n_lines)
        self.write("empty", "")
        for _ in range(n_mixes):
            flags = [word for flag in rng.sample(FLAGS, rng.randrange(5)) for word in flag]
            files = rng.sample([*names, "empty", "-", "missing"], rng.randrange(4))
            self.compare(*flags, *rng.choice(PATTERNS), *files, stdin=piped)

    def test_mixes_of_flags(self):
        self.compare_mixes(seed=1, n_mixes=int(os.getenv("SEARCH_TEST_MIXES", 250)), n_lines=25)

    def test_mixes_on_texts_of_many_buffers(self):
        self.compare_mixes(seed=2, n_mixes=20, n_lines=70000)

    def test_empty_matches(self):
        for flags in (["-n"], ["-c"], ["-v"], ["-o"], ["-n", "--color=always"]):
            for pattern in ("^", "^$", "x*"):
                for text in ("a\n\nxx\n", "a\n\nb", ""):
                    self.compare(*flags, "-E", pattern, stdin=text)

    def test_only_the_matches_of_context_lines(self):
        for flags in (["-A1"], ["-nbB2"], ["-C1", "--color=always"]):
            self.compare("-ov", *flags, "a", stdin="a a\nba\nb\na\na\na\na\nc\n")

    def test_no_lines_wanted(self):
        self.compare("-m0", "a", stdin="a\n")

    def test_patterns_from_a_file(self):
        self.write("words", "cat\nдом\n")
        self.compare("-F", "-f", "words", stdin="a cat\na dog\nдом\n")

    def test_folders(self):
        for name in ("top", "sub/a", "sub/.hidden", "sub/deep/b c"):
            self.write(name, "cat\n")
        (self.folder / "sub/link").symlink_to("../top")
        (self.folder / "sub/loop").symlink_to("..")
        os.mkfifo(self.folder / "sub/pipe")
        for operands in ([], ["."], ["sub"], ["sub/"], ["top"], ["top", "sub/deep"], ["sub/link"]):
            self.compare("-r", "cat", *operands, arrange=lambda out: sorted(out.splitlines()))
        self.compare("cat", "sub", "top")
