import csv
import io
import os
import pty
import random
import subprocess
from xml.etree import ElementTree

from plugins import PluginTestCase
from searchtool import TOOL

TEXT = "the cat sat\non the mat\n0123456789\nbanana\n"


def only(*choices):
    """The options for strategies, each written as an id and then its settings."""
    options = []
    for strategy, *settings in map(str.split, choices):
        options += ["--strategy", strategy, *(f"--set={setting}" for setting in settings)]
    return options


class CompareTestCase(PluginTestCase):
    def setUp(self):
        super().setUp()
        self.write("text", TEXT)

    def compare(self, *arguments, **options):
        return {row["label"]: row for row in self.rows("compare", "--json", *arguments, **options)}

    def chart_words(self, *arguments, **options):
        self.tool("compare", "--chart", "chart.svg", *arguments, **options)
        chart = ElementTree.parse(self.folder / "chart.svg")
        self.assertNotRegex((self.folder / "chart.svg").read_text(), r'["\s,]-?(nan|inf)\b')
        return [element.text for element in chart.iter("{http://www.w3.org/2000/svg}text")]


class WithOptions(CompareTestCase):
    def test_every_strategy_finds_what_find_does(self):
        self.write("text", "Ação, AÇÃO; reação ac\u0327a\u0303o acao ações aaaa\r\nx\n" * 3)
        byte_ids = {row["id"] for row in self.byte_strategies()}
        for arguments, count in [
            (["-F", "ação"], 6), (["--exact", "ação"], 3), (["-i", "ação"], 12),
            (["-iw", "ação"], 9), (["-S", "--ignore-accents", "acao"], 15), (["-F", "aa"], 6),
            (["--overlap", "aa"], 9), (["-F", "a\nx"], 3),
        ]:
            with self.subTest(arguments):
                rows = self.compare("--repeat", "1", *arguments, "text")
                self.assertEqual({row["matches"] for row in rows.values()}, {count})
                self.assertEqual(set(rows), byte_ids)

    def test_other_kinds_of_search_have_their_own_strategies(self):
        self.write("text", "colour color c*r")
        rows = self.compare("-E", "colou?r", "text")
        self.assertEqual((rows["regex"]["matches"], "kmp" in rows), (2, False))
        rows = self.compare("--max-edits", "1", "colour", "text")
        self.assertEqual({key: row["matches"] for key, row in rows.items()}, {"approximate": 2})

        env = self.drop_in("distorted-lines")
        self.assertEqual(self.compare(*only("distorted"), "c*r", "text", env=env)["distorted"]
                         ["matches"], 3)
        self.assert_refused(["compare", *only("kmp", "distorted"), "c*r", "text"],
                            "different meanings", env=env)
        self.assert_refused(["compare", "-E", *only("kmp"), "c", "text"], "regular expressions")
        self.assert_refused(["compare", "-E", "(", "text"], "parenthesis")
        self.assert_refused(["compare", "-i", "--sweep", "text"], "--sweep")

    def test_inspections_are_of_the_work_that_was_done(self):
        self.write("text", "AB" * 500)
        rate = [self.compare(*options, *only("naive"), "abab", "text")["naive"]["inspections"]
                for options in ([], ["-i"])]
        self.assertEqual(rate[0], 997)
        self.assertGreater(rate[1], 2 * 997)

    def test_older_options_keep_their_abbreviations(self):
        self.write("patterns", "ana")
        self.assertEqual(self.compare("--e", "utf-8", "--fi", "patterns", "text")["kmp"]["matches"],
                         self.compare("ana", "text")["kmp"]["matches"])

    def test_the_chart_names_them(self):
        self.assertRegex(" ".join(self.chart_words("-iw", "ana", "text")),
                         "ignoring case, as whole words")


class Compare(CompareTestCase):
    def test_every_strategy_counts_overlapping_matches(self):
        rows = self.compare("ana", "text")
        self.assertEqual(list(rows), [row["id"] for row in self.byte_strategies()])
        for row in rows.values():
            self.assertEqual(row["matches"], 2)
            self.assertTrue(0 < row["search_min_ns"] <= row["search_ns"] <= row["search_max_ns"])
            self.assertGreater(row["prepare_ns"], 0)
        self.assertEqual(rows["automaton"]["inspections"], len(TEXT))
        self.assertEqual(rows["automaton"]["inspections_per_100"], 100)
        self.assertEqual(rows["automaton"]["table_bytes"], 4 * 256 * 4)

    def test_several_patterns(self):
        rows = self.compare("-e", "at", "-e", "the", "-e", "cat", "text",
                            *only("automaton", "aho-corasick form=dfa", "auto"))
        self.assertEqual([row["matches"] for row in rows.values()], [6, 6, 6])
        self.assertEqual(rows["automaton"]["inspections"], 3 * len(TEXT))
        self.assertEqual(rows["aho-corasick form=dfa"]["inspections"], len(TEXT))

    def test_false_hits_of_two_moduli(self):
        rows = self.compare(*only("rabin-karp modulus=7", "rabin-karp"), "at", "text")
        windows = [int.from_bytes(TEXT[i:i + 2].encode(), "big") for i in range(len(TEXT) - 1)]
        wanted = int.from_bytes(b"at", "big")
        false_hits = sum(window != wanted and window % 7 == wanted % 7 for window in windows)
        self.assertGreater(false_hits, 0)
        self.assertEqual([row["false_hits"] for row in rows.values()], [false_hits, 0])

    def test_share_of_lines_searched(self):
        rows = self.compare(*only("harrison hash=sum bits=256", "kmp"), "the", "text")
        self.assertEqual([row["lines_searched_percent"] for row in rows.values()], [50, None])

    def test_a_setting_before_any_strategy_goes_to_all_that_have_it(self):
        self.assertIn("kmp table=weak", self.compare("--set", "table=weak", "a", "text"))

    def test_one_run_has_no_spread(self):
        row = self.compare("--repeat", "1", *only("kmp"), "a", "text")["kmp"]
        self.assertEqual(row["search_min_ns"], row["search_max_ns"])

    def test_csv_has_the_fields_of_json(self):
        arguments = [*only("harrison k=3 bits=128"), "the", "text"]
        output = self.tool("compare", "--csv", *arguments).stdout.decode()
        row, = csv.DictReader(io.StringIO(output))
        self.assertEqual(list(row), list(self.compare(*arguments)[row["label"]]))
        self.assertEqual([row[field] for field in ("strategy", "matches", "false_hits")],
                         ["harrison", "2", ""])

    def test_table_is_aligned(self):
        table = self.tool("compare", "the", "text").stdout.decode().split("\n\n")
        heading, *lines = table[1].splitlines()
        for line in lines:
            self.assertEqual(line[:heading.index("matches") + 8][-3:], " 2 ")
            self.assertIn(line[heading.index("search time")], "▏▎▍▌▋▊▉█")
        self.assertIn("% of lines searched", table[2])

    def test_users_text_stays_text(self):
        env = self.drop_in("faulty")
        arguments = [*only('faulty fault=<a,"\\\x1b', "kmp"), b"<&\x1b\xff\xef\xbf\xbf", "text"]
        label = 'faulty fault=<a,"\\\\x1b'
        words = self.chart_words(*arguments, env=env)
        self.assertIn(r"“<&\x1b\xff\u{ffff}”", words[0])
        self.assertLessEqual({label, "kmp", "not counted"}, set(words))
        self.assertIn(label, self.compare(*arguments, env=env))
        output = self.tool("compare", "--csv", *arguments, env=env).stdout.decode()
        self.assertEqual(next(csv.DictReader(io.StringIO(output)))["label"], label)
        self.assertNotIn(b"\x1b", self.tool("compare", *arguments, env=env).stdout)

    def test_empty_text(self):
        self.write("empty", "")
        self.assertEqual({row["matches"] for row in self.compare("a", "empty").values()}, {0})
        self.assertIn("kmp", self.chart_words("a", "empty"))

    def test_disagreement_is_an_error(self):
        self.assert_refused(["compare", *only("kmp", "faulty fault=signed-bytes"), "ç", "-"],
                            "disagree", "“kmp” found 1", "“faulty fault=signed-bytes” found 0",
                            stdin="aço", env=self.drop_in("faulty"))

    def test_a_refusal_is_a_note_unless_all_refuse(self):
        env = self.drop_in("faulty")
        run = self.tool("compare", "--json", *only("faulty fault=refuses", "kmp"), "a", "text",
                        env=env)
        self.assertEqual(len(run.stdout.splitlines()), 1)
        self.assertIn("“faulty”: Not today (faulty fault=refuses)", run.stderr.decode())
        self.assert_refused(["compare", *only("faulty fault=refuses"), "a", "text"], "Not today",
                            env=env)

    def test_mistakes(self):
        for arguments, cause in [
            (["a"], "a pattern and one file"),
            (["a", "absent"], "absent"),
            (["", "text"], "empty"),
            (["--repeat", "0", "a", "text"], "--repeat"),
            (["--json", "--csv", "a", "text"], "--json and --csv"),
            (["--set", "colour=red", "a", "text"], "“colour”"),
            ([*only("regex"), "a", "text"], "own rules"),
            ([*only("kmp", "rabin-karp modulus=0"), "a", "text"], "“modulus”"),
            (["--sweep", "a", "text"], "--sweep"),
            (["--chart", "absent/chart.svg", "a", "text"], "absent/chart.svg"),
            (["--chart", "./text", "a", "text"], "overwrite"),
        ]:
            with self.subTest(arguments):
                self.assert_refused(["compare", *arguments], cause)
        self.assertEqual((self.folder / "text").read_text(), TEXT)

    def test_progress_on_a_terminal(self):
        self.write("long", "ab" * 1000000)
        terminal, stderr = pty.openpty()
        command = [TOOL, "compare", "--repeat", "100000", *only("kmp"), "c", "long"]
        with subprocess.Popen(command, cwd=self.folder, stderr=stderr,
                              env={**os.environ, "TERM": "xterm"}) as process:
            os.close(stderr)
            try:
                self.assertRegex(os.read(terminal, 100), rb"\d+% kmp")
            finally:
                process.kill()
                os.close(terminal)


class Sweep(CompareTestCase):
    def sweep(self, *arguments):
        rows = self.rows("compare", "--sweep", "--json", *only("automaton", "horspool"), *arguments)
        return [(row["strategy"], row["length"], row["inspections_per_100"]) for row in rows]

    def test_lengths_rates_and_seed(self):
        self.write("random", "".join(random.Random(1).choices("abcdefghij", k=1000)))
        rows = self.sweep("random")
        self.assertEqual(rows[::2], [("automaton", length, 100)
                                     for length in (2, 3, 5, 10, 15, 25, 50, 100)])
        # With two bytes, the shift is 1.9 on average, and a window takes 1.1 looks.
        self.assertAlmostEqual(rows[1][2], 100 * 1.1 / 1.9, delta=2)
        self.assertEqual(rows, self.sweep("random"))
        self.assertNotEqual(rows, self.sweep("--seed", "7", "random"))

    def test_lengths_and_rates_are_in_characters(self):
        self.write("han", "夏洛克福尔摩")
        self.assertEqual(self.sweep("han")[::2], [("automaton", n, 300) for n in (2, 3, 5)])

    def test_table_and_chart(self):
        arguments = ["--sweep", *only("kmp", "harrison"), "text"]
        self.assertLessEqual({"kmp", "harrison", "25", "Inspections per 100 characters"},
                             set(self.chart_words(*arguments)))
        self.assertRegex(self.tool("compare", *arguments).stdout.decode(),
                         r"lines searched\npattern length +2 +3 +5 +10 +15 +25\nharrison ")

    def test_short_texts(self):
        self.assertIn("kmp", self.chart_words("--sweep", *only("kmp"), "-", stdin="ab"))
        self.assert_refused(["compare", "--sweep", "-"], "too short", stdin="a")
