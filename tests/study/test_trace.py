from plugins import PluginTestCase

# Moore's own example.
BOYER_MOORE = """\
Boyer–Moore, searching for “example”
Positions count bytes from 1. Looks: = equal, x unequal, ^ read.

By text byte
        a  e  l  m  p  x  other
delta1  4  0  1  3  2  5      7

By pattern position
         1   2   3  4  5  6  7
         e   x   a  m  p  l  e
delta2  12  11  10  9  8  7  1

        1       5         10        15        20
  text  h e r e ␣ i s ␣ a ␣ s i m p l e ␣ e x a m p l e
     1  e x a m p l e
                    x   delta1 7, delta2 1, shift 7
     8                e x a m p l e
                                  x   delta1 2, delta2 1, shift 2
    10                    e x a m p l e
                              x = = = =   delta1 7, delta2 10, shift 6
    16                                e x a m p l e
                                                  x   delta1 2, delta2 1, shift 2
    18                                    e x a m p l e
                                          = = = = = = =   period 6, match at 18

Matches: 1. Alignments: 5. Inspections: 15. Bytes of text: 24.
"""

NOT_ASCII = """\
  text  ç · 夏· · ↵ 1BFFe ◌\u0301 ·
     1  夏· ·
            x   shift 2
     3      夏· ·
            = = =   match at 3, shift 3
"""


class Trace(PluginTestCase):
    def trace(self, strategy, text, *arguments):
        return self.tool("trace", "--strategy", strategy, *arguments, "-",
                         stdin=text).stdout.decode()

    def instrumented(self):
        return [row["id"] for row in self.byte_strategies()
                if "instrumented" in row["capabilities"]]

    def test_board(self):
        self.assertEqual(self.trace("boyer-moore", "here is a simple example", "example"),
                         BOYER_MOORE)

    def test_a_column_for_each_byte(self):
        text = "ç夏\n\x1b".encode() + b"\xff" + "e\u0301".encode()
        self.assertIn(NOT_ASCII, self.trace("horspool", text, "夏"))

    def test_totals_are_those_of_compare(self):
        text = "abracadabra\ncadabra abra\n" * 9
        for row in self.rows("compare", "--json", "--repeat", "1", "abra", "-", stdin=text):
            if row["inspections"] is not None:
                with self.subTest(row["strategy"]):
                    trace = self.trace(row["strategy"], text, "--steps", "1000", "abra")
                    self.assertIn(f"Inspections: {row['inspections']:,}.", trace)
                    self.assertIn("Matches: 36.", trace)
                    self.assertIn("match at 8", trace)

    def test_output_is_bounded(self):
        pattern = "".join(map(chr, range(33, 127))) * 20
        for strategy in self.instrumented():
            with self.subTest(strategy):
                lines = self.trace(strategy, f"x{pattern}\n" * 100, "-e", pattern).splitlines()
                self.assertLess(len(lines), 450)
                self.assertLess(max(map(len, lines)), 240)
                self.assertTrue(any(line.startswith("Matches: 100.") for line in lines))

    def test_steps(self):
        trace = self.trace("naive", "b" * 10, "--steps", "3", "a")
        self.assertEqual(trace.count("shift 1"), 3)
        self.assertIn("not drawn: 7", trace)

    def test_several_patterns(self):
        trace = self.trace("aho-corasick", "ushers", "-e", "he", "-e", "she", "-e", "hers")
        self.assertIn("Matches: 3.", trace)
        self.assertIn("failure  0  0  0  1  0  3  2\n", trace)

    def test_text_shorter_than_the_pattern(self):
        for strategy in self.instrumented():
            for text in "", "ab":
                self.assertIn("Matches: 0.", self.trace(strategy, text, "abc"))

    def test_mistakes(self):
        self.assert_refused(["trace", "a", "-"], "needs a strategy", "horspool, kmp")
        self.assert_refused(["trace", "--strategy", "faulty", "a", "-"], "not instrumented",
                            env=self.drop_in("faulty"))
        self.assert_refused(["trace", "--strategy", "kmp", "-e", "a", "-e", "b", "-"],
                            "one pattern at a time")
        self.assert_refused(["trace", "--strategy", "kmp", "", "-"], "empty")
        self.assert_refused(["trace", "--strategy", "kmp", "--set", "k=2", "a", "-"], "“k”")
