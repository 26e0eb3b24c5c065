"""`find` where it goes beyond grep: line ends, JSON, binary files, pipes and mistakes."""
import os
import select
import signal
import subprocess

from searchtool import TOOL, ToolTestCase


class Output(ToolTestCase):
    def check(self, text, arguments, expected):
        self.write("text", text)
        for source in ("text", "-"):
            with self.subTest(text=text[:50], arguments=arguments, source=source):
                run = self.tool("find", *arguments, source, stdin=text)
                self.assertEqual(run.stdout.replace(b"(standard input)", b"text"), expected)

    def test_every_line_end_ends_a_line(self):
        text = "a1\r\nb\ra2\n\r\ra3"
        self.check(text, ["-n", "a"], b"1:a1\r\n3:a2\n6:a3\n")
        self.check(text, ["-nv", "a"], b"2:b\n4:\n5:\n")
        self.check(text, ["-nB1", "2"], b"2-b\n3:a2\n")
        self.check("a\rb\r", ["-cv", "x"], b"2\n")

    def test_a_match_selects_every_line_it_touches(self):
        text = "a\nb\r\nc\nd\n"
        self.check(text, ["-n", "a\nb\nc"], b"1:a\n2:b\r\n3:c\n")
        self.check(text, ["-c", "a\nb\n"], b"2\n")
        self.check(text, ["-v", "b\nc"], b"a\nd\n")
        self.check(text, ["-n", "--exact", "\nc"], b"2:b\r\n3:c\n")
        self.check("xa\nby\n", ["--color=always", "a\nb"],
                   b"x\033[01;31m\033[Ka\033[m\033[K\n\033[01;31m\033[Kb\033[m\033[Ky\n")

    def test_overlapping_matches_share_a_highlight(self):
        self.check("ababa.\n", ["--color=always", "--overlap", "aba"],
                   b"\033[01;31m\033[Kababa\033[m\033[K.\n")

    def test_a_match_round_the_ring_is_on_its_first_line(self):
        self.check("cd\nx\nab", ["-n", "--circular", "abcd"], b"3:ab\n")
        self.check("cd\nx\nab", ["-o", "--circular", "abcd"], b"abcd\n")

    def test_counting_matches(self):
        self.check("aa\nb\na\n", ["--count-matches", "a"], b"3\n")
        self.check("aa\nb\na\n", ["--count-matches", "-m1", "a"], b"2\n")

    def test_binary_files(self):
        self.check("cat\n\0\ncat\n", ["cat"], b"Binary file text matches\n")
        self.check("cat\n\0\ncat\n", ["-o", "-A1", "cat"], b"Binary file text matches\n")
        self.check("cat\0\ncat\n", ["-a", "cat"], b"cat\0\ncat\n")
        self.check("cat\n\0\ncat\n", ["-c", "cat"], b"2\n")
        self.assertEqual(self.tool("find", "dog", "text", status=1).stdout, b"")

    def test_json_fields(self):
        self.write("a b", "x\r\né猫 dog\rcat\n")
        self.assertEqual(self.rows("find", "--json", "-i", "-e", "CAT", "-e", "dog", "a b"), [
            {"file": "a b", "start": 9, "end": 12, "line": 2, "column": 4, "pattern": 1,
             "text": "dog"},
            {"file": "a b", "start": 13, "end": 16, "line": 3, "column": 1, "pattern": 0,
             "text": "cat"}])

    def test_json_is_valid_whatever_the_bytes(self):
        text = bytes(range(256)).translate(None, b"\r\n") + "\u2028é".encode() + b"\xed\xa0\x80"
        name = b'odd "\xff\n\\'
        self.write(os.fsdecode(name), text)
        [row] = self.rows("find", "--json", "--encoding", "none", "--exact", text[1:], name)
        self.assertEqual(row["file"], name.decode(errors="replace"))
        self.assertEqual(row["text"], text[1:].decode(errors="replace"))

    def test_the_locale_changes_nothing(self):
        for locale in ("C", "POSIX", "tr_TR.UTF-8"):
            run = self.tool("find", "-i", "ÍNDICE", stdin="índice\n",
                            env={**os.environ, "LC_ALL": locale})
            self.assertEqual(run.stdout.decode(), "índice\n")

    def test_lists_of_patterns_as_people_save_them(self):
        for content in ("é\r\n\r\nb".encode("utf-8-sig"), "é\nb\n".encode("utf-16"), b"\xe9\rb\r"):
            self.write("list", content)
            self.check("é\nb\nc\n", ["-f", "list"], "é\nb\n".encode())

    def test_explain(self):
        run = self.tool("find", "--explain", "--strategy", "kmp", "a", stdin="a\n")
        self.assertEqual(run.stdout, b"a\n")
        self.assertIn(b"kmp", run.stderr)


class Streams(ToolTestCase):
    def start(self, *arguments, **options):
        process = subprocess.Popen([TOOL, *arguments], cwd=self.folder, bufsize=0,
                                   stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, **options)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def test_a_slow_pipe_is_answered_line_by_line(self):
        process = self.start("find", "cat")
        for line in ("cat\n", "ação cat\n", "last cat\n"):
            process.stdin.write(line.encode())
            self.assertTrue(select.select([process.stdout], [], [], 60)[0])
            self.assertEqual(process.stdout.read(100).decode(), line)

    def test_an_endless_pipe_is_left_once_the_answer_is_known(self):
        for flag in ("-q", "-l", "-m1"):
            process = self.start("find", flag, "cat")
            process.stdin.write(b"cat\n" * 1000)
            self.assertEqual(process.wait(60), 0)

    def test_a_closed_pipe_ends_it_quietly(self):
        self.write("text", "cat\n" * 100000)
        for arguments in (["find", "cat"], ["replace", "cat", "dog"]):
            for handling in (signal.SIG_DFL, signal.SIG_IGN):
                reader, writer = os.pipe()
                os.close(reader)
                run = self.tool(*arguments, "text", stdout=writer, status=None,
                                preexec_fn=lambda h=handling: signal.signal(signal.SIGPIPE, h))
                os.close(writer)
                self.assertEqual(run.stderr, b"")

    def test_output_that_cannot_be_written_is_an_error(self):
        with open("/dev/full", "wb") as full:
            for arguments in (["find", "a"], ["replace", "a", "b"], ["find", "--help"]):
                self.assert_refused(arguments, "No space left", stdin="a\n", stdout=full)

    def test_standard_input_is_read_from_where_it_stands(self):
        with self.write("text", "cat 1\ncat 2\n").open("rb", buffering=0) as text:
            text.seek(6)
            self.assertEqual(subprocess.check_output([TOOL, "find", "cat"], stdin=text), b"cat 2\n")

    def test_files_that_claim_to_be_empty(self):
        self.assertEqual(self.tool("find", "-c", "Name:", "/proc/self/status").stdout, b"1\n")

    def test_its_own_output_is_not_read(self):
        with self.write("out", "cat\n").open("ab") as out:
            self.assert_refused(["find", "-r", "cat"], "out", "also the output", stdout=out)
            self.assert_refused(["replace", "cat", "dog", "out"], "also the output", stdout=out)


class Mistakes(ToolTestCase):
    def test_an_unreadable_file_stops_no_other(self):
        self.write("good", "cat\n")
        run = self.tool("find", "cat", "missing", ".", "good", status=2)
        self.assertEqual(run.stdout, b"good:cat\n")
        self.assertRegex(run.stderr, b"missing: No such file.*\n.*Is a directory")

    def test_command_lines(self):
        for arguments, *causes in [
            ([], "Usage"),
            (["fnid"], "fnid"),
            (["find"], "pattern"),
            (["find", "--colour-me", "a"], "--colour-me"),
            (["find", "-J", "a"], "-J"),
            (["find", "a", "-A"], "-A", "needs a value"),
            (["find", "--json=yes", "a"], "--json", "no value"),
            (["find", "-A", "-1", "a"], "-A", "-1"),
            (["find", "--max-edits", "few", "a"], "--max-edits", "few"),
            (["find", "--color=blue", "a"], "blue"),
            (["find", "--json", "-v", "a"], "--json", "-v"),
            (["find", "-f", "missing"], "missing"),
            (["replace", "a"], "replacement"),
            (["replace", "--in-place", "a", "b"], "--in-place"),
        ]:
            with self.subTest(arguments=arguments):
                self.assert_refused(arguments, *causes)
