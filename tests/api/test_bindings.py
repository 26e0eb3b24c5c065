"""The library from Python, through PyGObject."""
import unittest

import gi

gi.require_version("Search", "1")
from gi.repository import Gio, GLib, Search  # noqa: E402

TEXT = "😀 CORAÇÃO\ne corac\u0327a\u0303o"
LOOSELY = Search.Options.IGNORE_CASE | Search.Options.IGNORE_ACCENTS


class Bindings(unittest.TestCase):
    def setUp(self):
        self.text = Search.Text.new_from_string(TEXT)
        self.query = Search.Query.new("coracao", LOOSELY)
        self.matcher = Search.Matcher.new(self.query, self.text, None)

    def test_character_offsets(self):
        spans = [(self.text.byte_to_char(match.start), self.text.byte_to_char(match.end))
                 for match in self.matcher.find_all(self.text, None, None)]
        self.assertEqual(spans, [(2, 9), (12, 21)])
        self.assertEqual(TEXT[slice(*spans[0])], "CORAÇÃO")

    def test_next(self):
        _, found, match = self.matcher.find_next(self.text, None, self.text.char_to_byte(3), None)
        self.assertEqual((found, self.text.byte_to_line(match.start)), (True, 1))

    def test_stream(self):
        stream = Gio.MemoryInputStream.new_from_bytes(GLib.Bytes(TEXT.encode()))
        self.assertEqual(self.matcher.count_stream(stream, None), (True, 2))

    def test_callback(self):
        counts = []
        self.matcher.scan(self.text, None, lambda batch, to: to.append(batch.n_matches) or True,
                          counts, None)
        self.assertEqual(sum(counts), 2)

    def test_replace(self):
        replacer = Search.Replacer.new(self.matcher, "mão", Search.ReplaceFlags.PRESERVE_CASE)
        edits = replacer.replace_all(self.text, None, None)
        self.assertEqual(edits.get_new_text(0), "MÃO".encode())
        self.assertEqual(edits.apply(None).get_data().decode(), "😀 MÃO\ne mão")

    def test_error(self):
        with self.assertRaises(GLib.Error) as caught:
            Search.Matcher.new(Search.Query.new("(", Search.Options.REGEX), None, None)
        self.assertTrue(caught.exception.matches(Search.error_quark(), Search.Error.BAD_PATTERN))

    def test_strategies_are_a_list(self):
        self.assertIn("kmp", [strategy.get_id() for strategy in Search.Registry.get_default()])

    def test_context_signals(self):
        document = Search.Document.new(self.text)
        context = Search.Context.new(document, None)
        counts, changes = [], []
        context.connect("notify::count", lambda *_: counts.append(context.props.count))
        context.connect("changed", changes.append)

        def wait_for(count):
            changes.clear()
            while not changes or counts[-1:] != [count]:
                GLib.MainContext.default().iteration(True)

        context.set_query(self.query)
        wait_for(2)
        document.replace(0, 0, "Coração ".encode())
        wait_for(3)
        answer, match = context.find_nth(1)
        self.assertEqual(answer, Search.Answer.FOUND)
        self.assertEqual(document.get_snapshot().byte_to_char(match.start), 10)
        whole = Search.Range()
        whole.end = document.get_snapshot().get_length()
        _, matches = context.find_in_range(whole)
        self.assertEqual([(each.start, each.end) for each in matches], [(0, 9), (15, 24), (27, 38)])


if __name__ == "__main__":
    unittest.main()
