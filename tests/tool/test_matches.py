"""What matches, through the command line, under every strategy that can run the query.

In each text the expected matches are marked «like this».
"""
import re

from searchtool import ToolTestCase

EXACT = [
    ("«no» way, «no»", "no"),
    ("«zz»«zz»z", "zz"),
    ("xy", "xyz"),
    ("", "x"),
    ("à na«ção»", "ção"),
    ("left\0«right»\n", "right"),
    ("n = «-7»", "--", "-7"),
    ("«-v» or -x", "-e", "-v"),
    ("«a.c» abc", "-E", "-F", "a.c"),
]

CASE = [
    ("ßİ «dog» ẞ «Dog».", "-i", "DOG"),
    ("Fu«ß» Fuss", "-i", "ß"),
    ("«Straße» «strasse»", "--full-case", "STRASSE"),
    ("«ﬁn» «FIN»", "--full-case", "fin"),
    ("ß ﬁ", "--full-case", "-e", "s", "-e", "f", "-e", "i"),
    ("«ΟΔΟΣ» «οδος» «οδοσ»", "-i", "οδος"),
    ("«SIL» sıl SİL «sil»", "-i", "sil"),
    ("273 «\u212a»", "-i", "--exact", "k"),
    ("«rust» «Rust»", "-S", "rust"),
    ("rust «Rust»", "-S", "Rust"),
    ("«A b»", "-S", "-E", r"a\Wb"),
]

ACCENTS = [
    ("«año» «an\u0303o»", "año"),
    ("«año» «an\u0303o»", "an\u0303o"),
    ("«año» an\u0303o", "--exact", "año"),
    ("«cafe» café cafe\u0301", "cafe"),
    ("«cafe» «café» «cafe\u0301»", "--ignore-accents", "cafe"),
    ("«ATENÇÃO»", "--ignore-accents", "-i", "atencao"),
    ("«ك\u064eت\u064eب»", "--ignore-accents", "كتب"),
    ("«łódź»", "--ignore-accents", "lodz"),
    ("ぎ«き»", "--ignore-accents", "き"),
]

WORDS = [
    ("«F#» F#9 aF#", "-w", "F#"),
    ("«дом» домик", "-w", "дом"),
    ("«狗» 小«狗»叫", "-w", "狗"),
    ("ob «b b»", "-w", "b b"),
    ("«key» api_key key_", "-w", "key"),
    ("«in» turns", "-w", "-e", "in turn", "-e", "in"),
    ("«rainbow» «rain»", "-e", "rain", "-e", "rainbow"),
]

LINE_ENDS = [
    ("«in\r\nout» «in\rout» «in\nout»", "in\nout"),
    ("in\r\nout «in\nout»", "--exact", "in\nout"),
]

RINGS = [
    ("a «nohtyp»", "--both-directions", "python"),
    ("«oãm»", "--both-directions", "mão"),
]

OWN_RULES = [
    ("«ok»\r\n«ok»\n«ok»\r«ok»", "-E", "^ok$"),
    ("redfox owls «fox»", "-E", "-w", "owl|fox"),
    ("«ΟΔΟΣ» «οδος»", "-E", "-i", "οδος"),
    ("«x\r\n»y", "-E", r"x\n"),
    ("my «garden» is", "--max-edits", "2", "garden"),
]


def read_marks(marked):
    text, spans = b"", []
    for index, part in enumerate(re.split("[«»]", marked)):
        if index % 2:
            spans.append((len(text), len(text + part.encode())))
        text += part.encode()
    return text, spans


class Matches(ToolTestCase):
    def byte_strategies(self):
        ids = {row["id"] for row in self.rows("strategies", "--json")}
        return ["auto", *sorted(ids - {"regex", "lazy-dfa", "approximate"})]

    def check_spans(self, text, spans, arguments, strategies):
        """Each strategy gets the text as a file; the planner's choice also gets it by a pipe."""
        self.write("text", text)
        for strategy, source in [*((name, "text") for name in strategies), ("auto", "-")]:
            with self.subTest(text=text, arguments=arguments, strategy=strategy, source=source):
                rows = self.rows("find", "--json", "--strategy", strategy, *arguments, source,
                                 stdin=text, status=0 if spans else 1)
                self.assertEqual([(row["start"], row["end"]) for row in rows], spans)

    def check(self, cases, strategies=None):
        strategies = strategies or self.byte_strategies()
        for marked, *arguments in cases:
            self.check_spans(*read_marks(marked), arguments, strategies)

    def test_exact(self):
        self.check(EXACT)

    def test_case(self):
        self.check(case for case in CASE if "-E" not in case)
        self.check([case for case in CASE if "-E" in case], ["auto"])

    def test_accents(self):
        self.check(ACCENTS)

    def test_words(self):
        self.check(WORDS)

    def test_line_ends(self):
        self.check(LINE_ENDS)

    def test_own_rules(self):
        self.check(OWN_RULES, ["auto"])

    def test_overlap(self):
        strategies = self.byte_strategies()
        self.check_spans(b"xxyxyxyzxy", [(1, 5), (3, 7)], ["--overlap", "xyxy"], strategies)
        self.check_spans(b"ushers", [(1, 3), (1, 4), (2, 4), (2, 6)],
                         "--overlap -e he -e she -e his -e hers -e sh".split(), strategies)

    def test_rings(self):
        self.check(RINGS)
        self.check_spans(b"tersplit", [(3, 11)], ["--circular", "splitter"], self.byte_strategies())

    def test_edits_are_of_characters_and_may_be_first(self):
        rows = self.rows("find", "--json", "--max-edits", "1", "garden",
                         stdin="warden\ngarden\ngärden\ngxrdxn")
        self.assertEqual([(row["line"], row["edits"]) for row in rows], [(1, 1), (2, 0), (3, 1)])

    def test_bad_queries_name_their_cause(self):
        self.write("text", "abc")
        for arguments, *causes in [
            ([""], "empty"),
            (["--strategy", "telepathy", "a"], "telepathy"),
            (["-E", "[a"], "]"),
            (["-E", "--strategy", "kmp", "a*"], "kmp", "egular expression"),
            (["-E", "--ignore-accents", "a"], "accents", "egular expression"),
            (["--max-edits", "3", "abc"], "edits"),
        ]:
            for source in ("text", "-", "missing"):
                with self.subTest(arguments=arguments, source=source):
                    self.assert_refused(["find", *arguments, source], *causes)
