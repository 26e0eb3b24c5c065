"""Pieces on several threads, many files at once and streams all agree with a plain reference."""
import os
import random
import re
import subprocess

from searchtool import TOOL, ToolTestCase

PIECE = 256 * 1024
FILLER = b"nothing of interest on this line\n"


def filler(length):
    """Exactly this many bytes, of whole lines."""
    return b"-" * (length % len(FILLER)) + FILLER * (length // len(FILLER))


def prose(seed, length, line_ends=("\n", "\n", "\r\n", "\r")):
    rng = random.Random(seed)
    words = ["cat", *line_ends * 4, *["é", "猫猫", "😀", " word ", "ca", "t"] * 8]
    return "".join(rng.choices(words, k=length // 3)).encode()


def reference(text):
    """Each match's offset, line and column, and what -nb prints."""
    places, printed, offset = [], [], 0
    for number, line in enumerate(text.splitlines(keepends=True), 1):
        column, counted = 1, 0
        for match in re.finditer(b"cat", line):
            column += len(line[counted:match.start()].decode(errors="surrogateescape"))
            counted = match.start()
            places.append((offset + counted, number, column))
        if b"cat" in line:
            ending = b"\r\n" if line.endswith(b"\r\n") else b"\n"
            printed.append(b"%d:%d:%s%s" % (number, offset, line.rstrip(b"\r\n"), ending))
        offset += len(line)
    return places, printed


class LargeFiles(ToolTestCase):
    def check(self, content, text=None):
        text = text or content
        places, printed = reference(text)
        self.write("text", content)
        for name, stdin in (("text", b""), ("-", content)):
            with self.subTest(source=name):
                rows = self.rows("find", "--json", "cat", name, stdin=stdin)
                self.assertTrue([(r["start"], r["line"], r["column"]) for r in rows] == places)
                for flag, expected in (
                        ("-nb", b"".join(printed)),
                        ("-cv", b"%d\n" % (len(text.splitlines()) - len(printed))),
                        ("--count-matches", b"%d\n" % len(places))):
                    run = self.tool("find", flag, "cat", name, stdin=stdin)
                    self.assertTrue(run.stdout == expected, flag)

    def test_mixed_line_ends(self):
        self.check(prose(1, 4 * PIECE))

    def test_no_line_feed_at_all(self):
        self.check(prose(2, 3 * PIECE, line_ends=("\r",)))

    def test_buffers_that_end_inside_line_ends_and_characters(self):
        for unit in ("\r\n\r", "😀猫"):
            self.check(FILLER + (unit * 15001 + "cat").encode() * 10)

    def test_bom(self):
        text = prose(3, 3 * PIECE)
        self.check(b"\xef\xbb\xbf" + text, text)

    def test_lines_that_end_at_each_side_of_a_seam(self):
        text = b""
        for seam, shift in enumerate(range(-2, 7), 1):
            text += filler(seam * PIECE + shift - len(text) - 5) + b"cat\r\ncat\n"
        self.check(text)

    def test_files_that_end_at_each_side_of_a_seam(self):
        for shift in (-1, 0, 1, 1023, 1024):
            for last in (b"cat", b"cat\n"):
                self.write("text", filler(3 * PIECE + shift - len(last)) + last)
                self.assertEqual(self.tool("find", "cat", "text").stdout, b"cat\n")

    def test_lines_longer_than_a_piece(self):
        for length in (PIECE // 2, PIECE + 100, 3 * PIECE):
            self.check(b"cat\n" + filler(2 * PIECE - 200) + prose(4, length, ()) + b"\ncat")

    def test_more_output_than_a_piece_may_keep(self):
        self.check(b"cat\n" + filler(2 * PIECE) + b"cat\n" * 70000 + filler(PIECE))

    def test_evidence_of_the_encoding_lies_across_a_seam(self):
        start = b"cat\n" + filler(2 * PIECE - 100)
        self.check(start + b"\xe9 cat\n" + filler(2000) + "éé cat\n".encode())
        late = start + "é cat\n".encode() + filler(2000) + b"\xe9\xe9 cat\n"
        self.check(late, late.decode("cp1252").encode())

    def test_regular_expressions_see_across_seams(self):
        self.write("text", b"ab\n" * PIECE)
        for pattern, count in [(r"b\sa", -1), (r"b\Wa", -1), ("b[^x]a", -1), ("(?s)b.a", -1),
                               ("b[[:space:]]a", -1), ("b[\t-~]a", -1), (r"(?<=\n)a", -1),
                               (r"b[\b-~]a", -1), (r"\Aa", 1 - PIECE),
                               (r"^\w+$", 0), ("^", 0), ("(?:$)", 0)]:
            run = self.tool("find", "--count-matches", "-E", pattern, "text")
            self.assertEqual(int(run.stdout), PIECE + count, pattern)

    def test_a_nul_makes_the_whole_file_binary(self):
        for text in (b"cat\n" + filler(4 * PIECE) + b"\0", b"\0" + filler(4 * PIECE) + b"cat"):
            self.write("text", text)
            for flag in ("-F", "-E"):
                self.assertEqual(self.tool("find", flag, "cat", "text").stdout,
                                 b"Binary file text matches\n")

    def test_a_nul_after_lines_were_printed(self):
        run = self.tool("find", "cat", stdin=b"cat 1\n" + filler(4 * PIECE) + b"\0\ncat 2\n")
        self.assertEqual(run.stdout, b"cat 1\nBinary file (standard input) matches\n")

    def test_many_files_come_out_in_order(self):
        texts = {f"{i % 7}/{i:03}": prose(i, 3 * PIECE if i % 50 == 1 else 300 * (i % 9))
                 for i in range(120)}
        texts["3/dense"] = b"cat\n" * 100000
        for name, text in texts.items():
            self.write(name, text)
        expected = b"".join(name.encode() + b":" + line
                            for name in sorted(texts) for line in reference(texts[name])[1])
        self.assertTrue(self.tool("find", "-rnb", "cat").stdout == expected)

    def test_a_file_that_shrinks_meanwhile(self):
        line = b"cat" + b"." * 96 + b"\n"
        path = self.write("text", line * 200000)
        # The work on a piece that vanishes from a mapping is abandoned, with its memory.
        leaky = {**os.environ, "ASAN_OPTIONS": os.getenv("ASAN_OPTIONS", "") + ":detect_leaks=0"}
        with subprocess.Popen([TOOL, "find", "-an", "cat", path], stdout=subprocess.PIPE,
                              env=leaky) as run:
            first = run.stdout.read(1)
            os.truncate(path, 1000)
            lines = (first + run.stdout.read()).splitlines(keepends=True)
        self.assertEqual(run.returncode, 0)
        self.assertLess(len(lines), 200000)
        self.assertTrue(lines[:-1] == [b"%d:%s" % (i, line) for i in range(1, len(lines))])
