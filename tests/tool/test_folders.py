"""The flags for folders, and for output, that grep has no equal of."""
import os
import random
import re
import subprocess

from searchtool import ToolTestCase


class Folders(ToolTestCase):
    def lines(self, *arguments, **options):
        return self.tool(*arguments, **options).stdout.decode().splitlines()

    def test_find_and_replace_choose_alike(self):
        names = (".git/config", "a.c", "a.o", "gen/b.c", "src/c.c", "src/skipped.c", "src/d.h")
        for name in names:
            self.write(name, "cat\n")
        self.write(".gitignore", "*.o\n/gen\n")
        self.write("src/.ignore", "skipped.c\n")
        flags = ["-r", "--ignore-files", "--exclude=*.h", "--exclude=.*"]
        for command in ("find", "replace"):
            self.assertEqual(self.tool(command, "--files", "-Z", *flags).stdout, b"a.c\0src/c.c\0")
        self.assertEqual(self.lines("find", "-rl", "cat"), sorted(names))
        self.assertEqual(self.lines("find", "-l", *flags, "cat", "a.o"), ["a.o"])
        self.tool("replace", "--in-place", *flags, "cat", "dog", ".")
        self.assertEqual(self.lines("find", "-rl", "dog"), ["a.c", "src/c.c"])

    def test_files_unlike_the_one_that_the_search_was_planned_on(self):
        letters = random.Random(1)

        def make_burst():
            burst = letters.choices("XYZQ_\n", k=letters.choice([20, 300, 5000]))
            return " " * letters.randrange(20000) + "".join(burst)

        # Enough for each thread to plan again, with clues both dense and far apart.
        texts = ["".join(make_burst() for _ in range(10)) for _ in range(80)]
        texts.append("XY_ZQX".ljust(1021) * 400)
        self.write("texts/0", "plain words, and no capitals\n" * 100)
        for number, text in enumerate(texts, 1):
            self.write(f"texts/{number:02}", text)
        for pattern in ("XY_ZQ", "[XY]+_ZQX", "QX[YZ]_X+Y", "(?i)zq_x.y"):
            self.assertEqual(self.lines("find", "-rhoE", pattern, "texts"),
                             re.findall(pattern, "\n".join(texts)), pattern)

    def test_an_empty_name_is_not_the_working_folder(self):
        path = self.write("pets", "cat\n")
        self.assert_refused(["replace", "-r", "--in-place", "cat", "dog", ""], "No such file")
        self.assertEqual(path.read_text(), "cat\n")

    def test_silence_keeps_the_status(self):
        for command in (["find", "a"], ["replace", "a", "b"], ["replace", "--diff", "-r", "a", ""]):
            self.assertEqual(self.tool(*command, "-s", "missing", status=2).stderr, b"")

    def test_a_loop_is_reported_once(self):
        self.write("sub/pets", "cat\n")
        (self.folder / "sub/loop").symlink_to(".")
        for command in (["find", "cat"], ["replace", "--dry-run", "cat", "dog"]):
            self.assertEqual(self.tool(*command, "-R").stderr.count(b"sub/loop"), 1)

    def test_a_path_longer_than_the_kernel_takes(self):
        folder = os.open(self.folder, os.O_RDONLY)
        self.addCleanup(subprocess.run, ["rm", "-rf", self.folder / "nested"])
        for _ in range(1000):
            os.mkdir("nested", dir_fd=folder)
            folder, parent = os.open("nested", os.O_RDONLY, dir_fd=folder), folder
            os.close(parent)
        with open(os.open("pets", os.O_WRONLY | os.O_CREAT, dir_fd=folder), "wb") as file:
            file.write(b"cat\n")
        os.close(folder)
        self.tool("replace", "-r", "--in-place", "cat", "dog", ".")
        self.assertEqual(self.lines("find", "-r", "dog"), ["nested/" * 1000 + "pets:dog"])

    def test_guesses_are_noted_only_for_files_that_are_shown(self):
        for name, text in (("a", "é cat"), ("b", "é dog"), ("c", "é owl"), ("d", "é\0\0\0")):
            self.write(name, text.encode("cp1252"))
        for command in (["find", "cat"], ["replace", "--in-place", "cat", "cat", "."]):
            notes = self.tool(*command, "-r").stderr.decode().splitlines()
            self.assertEqual(len(notes), 2, notes)
            self.assertIn("a: Read as Windows-1252", notes[0])
            self.assertIn("2 other files", notes[1])

    def test_vimgrep(self):
        self.write("f", "é cat cat\r\nno\naaa\ncat")
        self.assertEqual(self.tool("find", "--vimgrep", "-C1", "cat", "f").stdout.decode(),
                         "f:1:4:é cat cat\nf:1:8:é cat cat\nf:4:1:cat\n")
        self.assertEqual(self.lines("find", "--vimgrep", "-o", "--overlap", "aa", "f"),
                         ["f:3:1:aa", "f:3:2:aa"])
        self.assertEqual(self.lines("find", "--vimgrep", "--overlap", "aa", "f"),
                         ["f:3:1:aaa", "f:3:2:aaa"])
        self.assertEqual(self.lines("find", "--vimgrep", "o\naa", "f"), ["f:2:2:no"])
        self.assertEqual(self.lines("find", "--vimgrep", "-E", "^n|$(?<=o)", "f"),
                         ["f:2:1:no", "f:2:3:no"])
        self.assert_refused(["find", "--vimgrep", "-v", "a"], "--vimgrep", "-v")

    def test_max_columns(self):
        for line, flags, shown in (
            ("é" * 7 + "cat", [], ["é" * 7 + "cat"]),
            ("é" * 8 + "cat", [], ["[…]" + "é" * 7 + "cat"]),
            ("cat" + "猫" * 8, [], ["cat" + "猫" * 7 + "[…]"]),
            ("x" * 300000 + "écat猫" + "y" * 300000, [], ["[…]xxécat猫yyy[…]"]),
            ("0123456789ab", ["-v"], ["0123456789[…]"]),
            ("-" + "cat" * 9, ["-E", "-e", "(cat)+"], ["[…]catcatcatc[…]"]),
            ("cat" + "." * 20 + "cat", ["--vimgrep", "-h"],
             ["1:1:cat.......[…]", "1:24:[…].......cat"]),
        ):
            found = self.lines("find", "--max-columns=10", "-e", "cat", *flags, stdin=line)
            self.assertEqual(found, shown)

    def test_whole_lines_under_each_kind_of_search(self):
        text = "ação\r\nacao x\racão\nx acao\nação"
        for flags, numbers in ((["--ignore-accents", "acao"], "135"), (["--loose", "acao  x"], "2"),
                               (["--max-edits=1", "ação"], "135"), (["ação\nacao x"], "12"),
                               (["-E", "(*UCP)(?x) a \\w+ # a word"], "135")):
            found = self.lines("find", "-xn", *flags, stdin=text)
            self.assertEqual("".join(line[0] for line in found), numbers, flags)
        self.assertEqual(self.tool("replace", "-x", "a", "b", stdin="a\r\naa\na").stdout,
                         b"b\r\naa\nb")
        self.assert_refused(["find", "-xE", "a)(b"], "parenthesis")

    def test_released_abbreviations_still_work(self):
        for flag, shown in (("--line", "1:cat"), ("--max-c=1", "cat"), ("--no", "cat"),
                            ("--files-with", "(standard input)"), ("--ignore-c", "cat")):
            self.assertEqual(self.lines("find", flag, "cat", stdin="cat\n"), [shown])
        self.assertEqual(self.lines("find", "--in", "dog", stdin="cat\n"), ["cat"])
        self.assertIn("+b", self.lines("replace", "--d", "a", "b", stdin="a\n")[1])
