"""Each stated limit, under a cap on memory and on processor time."""
import json
import resource
import subprocess

from searchtool import TOOL, ToolTestCase

MIB = 1 << 20


def capped(mebibytes, seconds=20):
    """The cap is on what the program can write to: its heap, and the stacks of its threads."""
    def apply():
        resource.setrlimit(resource.RLIMIT_STACK, (MIB, MIB))
        resource.setrlimit(resource.RLIMIT_DATA, (mebibytes * MIB, mebibytes * MIB))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    return {"preexec_fn": apply}


def numbered(count):
    return "".join(f"w{number:07}\n" for number in range(count))


class Limits(ToolTestCase):
    def test_one_pattern(self):
        self.write("text", "ab" * (MIB // 2))
        run = self.tool("find", "-c", "-f", "text", "text", **capped(512))
        self.assertEqual(run.stdout, b"1\n")
        self.write("text", "a" * (MIB + 1))
        self.assert_refused(["find", "-f", "text", "text"], "1 MiB", **capped(64, 5))

    def test_number_of_patterns(self):
        self.write("list", numbered(1000000))
        run = self.tool("find", "-o", "-f", "list", stdin="w0999999 w1000000", **capped(1024))
        self.assertEqual(run.stdout, b"w0999999\n")
        self.write("list", numbered(1000001))
        self.assert_refused(["find", "-f", "list"], "1,000,000", **capped(256, 5))

    def test_length_of_all_patterns(self):
        self.write("list", ("a" * MIB + "\n") * 64 + "b")
        for name in ("list", "/dev/zero"):
            self.assert_refused(["find", "-f", name], "64 MiB", **capped(400, 5))

    def test_tables(self):
        line = bytes(range(256)).translate(None, b"\r\n") * 4000
        self.write("text", line + b"\n" + line[1:] + b"\n" + line[2:])
        find = ["find", "-c", "--exact", "--encoding=none", "-f", "text", "text"]
        run = self.tool(*find, "--strategy", "automaton", status=2, **capped(1024, 5))
        self.assertRegex(run.stderr, b"limit of (1 GiB|1024 MiB)")
        self.assertEqual(self.tool(*find, **capped(1024)).stdout, b"3\n")

    def test_a_runaway_regular_expression(self):
        text = "x" * 5000 + "!"
        self.tool("find", "-E", "(x+x+)+$", stdin=text, status=1, **capped(512))
        self.assert_refused(["find", "-E", r"(x+x+)+\1$"], "limit", stdin=text, **capped(512))

    def test_a_long_run_of_marks(self):
        text = "a" + "\u0301\u0323" * 500000 + " café"
        for flags in ([], ["--ignore-accents"], ["-iw"]):
            run = self.tool("find", "--count-matches", *flags, "café", stdin=text, **capped(256))
            self.assertEqual(run.stdout, b"1\n")

    def test_offsets_past_four_gibibytes_on_one_line(self):
        length = 4096 * MIB + 7
        with subprocess.Popen(["sh", "-c", f"head -c {length} /dev/zero; printf needle"],
                              stdout=subprocess.PIPE) as source:
            row = json.loads(subprocess.check_output([TOOL, "find", "--json", "needle"],
                                                     stdin=source.stdout, **capped(64, 120)))
        self.assertEqual((row["start"], row["line"], row["column"]), (length, 1, length + 1))

    def test_memory_does_not_grow_with_a_line_or_the_matches(self):
        path = self.write("line", b"ab" * (40 * MIB))
        self.write("lines", b"ab\n" * MIB)
        for arguments in (["find", "-c", "b", path], ["find", "-cv", "x", path],
                          ["find", "--json", "b", "lines", "lines", "lines"],
                          ["find", "--count-matches", "ab", path],
                          ["replace", "--in-place", "ab" * 50, "c", path]):
            self.tool(*arguments, stdout=subprocess.DEVNULL, **capped(64))

    def test_a_line_that_does_not_fit_in_memory_is_an_error(self):
        self.assert_refused(["find", "-a", "x", "/dev/zero"], "memory", **capped(64))
