"""Where a flag is grep's, the output is GNU grep's."""
import os
import random
import shutil
import subprocess
import unittest

from searchtool import ToolTestCase

WORDS = ["cat", "Cat", "cats", "dog", "maçã", "кот", "a", "x y", "", "the quick brown fox"]
FLAGS = [["-n"], ["-b"], ["-o"], ["-v"], ["-i"], ["-w"], ["-H"], ["-h"], ["-c"], ["-l"], ["-q"],
         ["-m1"], ["-m", "3"], ["-A0"], ["-A2"], ["-B1"], ["-B", "3"], ["-C1"], ["--color=always"],
         ["-L"], ["-x"], ["-s"], ["-I"], ["-Z"], ["-2"], ["--label=piped"], ["--line-buffered"]]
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
        self.compare("-m0", "-L", "a", stdin="a\n")

    def test_context_in_pieces(self):
        rng = random.Random(3)
        lines = [b"%063d\n" % n for n in range(17000)]
        # A piece of a large file ends after each 4,096 of these.
        for flags in (["-n1"], ["-A3"], ["-B2", "-b"], ["-o", "-C2"], ["-A0"], ["-v", "-1"],
                      ["-300"]):
            for _ in range(3):
                marked = list(lines)
                for seam in range(4096, len(lines), 4096):
                    for at in rng.sample(range(seam - 6, seam + 6), rng.randrange(4)):
                        marked[at] = b"cat" + marked[at][3:]
                self.write("large", b"".join(marked))
                self.compare(*flags, "^0" if "-v" in flags else "cat", "-E", "large")

    def test_context_as_a_number(self):
        self.write("lines", "".join(f"{n}\n" for n in range(100)))
        for flags in (["-12"], ["-1", "-2"], ["-2n"], ["-n12"], ["-1n2"], ["-3", "-A1"], ["-0"]):
            self.compare(*flags, "50", "lines")
            # After an operand, grep itself takes -12 for -2.
            self.assertEqual(self.tool("find", "50", "lines", *flags).stdout,
                             self.tool("find", *flags, "50", "lines").stdout)

    def test_whole_lines(self):
        text = "ab\na\n\nabab\nab \nA#\na.\nb"
        for pattern in (["-F", "-e", "a", "-e", "ab"], ["-Fi", "a#"], ["-Fw", "b"], ["-E", "a|ab"],
                        ["-E", "(ab)*"], ["-P", "a.*?"], ["-P", r"\Qa."]):
            for flags in ("-xn", "-xv", "-xo"):
                self.compare(flags, *pattern, stdin=text)

    def test_binary_files(self):
        self.write("binary", "cat\n\0")
        self.write("text", "cat\n")
        for flags in (["-I"], ["-Ic"], ["-Il"], ["-IL"], ["--binary-files=text"],
                      ["--binary-files", "without-match"], ["-Ia"]):
            self.compare(*flags, "cat", "binary", "text")

    def test_choosing_files(self):
        for name in ("a.c", "a.h", "b.txt", "src/a.c", "src/gen/b.c", "gen/c.c"):
            self.write(name, "cat\n")
        (self.folder / "link").symlink_to("src")
        (self.folder / "src/loop").symlink_to(".")
        for flags in (["-r", "--include=*.c"], ["-r", "--exclude=a.*"], ["-r", "--exclude-dir=gen"],
                      ["-r", "--include=*.[ch]", "--exclude=b*"], ["-R"], ["-Rs", "--include=b*"],
                      ["--exclude=*.h", "--", "cat", "a.c", "a.h"], ["-r", "--", "cat", ""]):
            self.compare(*flags, *["cat"] * ("cat" not in flags),
                         arrange=lambda out: sorted(out.splitlines()))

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
