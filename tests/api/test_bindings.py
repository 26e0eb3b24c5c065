"""The library from Python, through PyGObject: the main calls of each page of the manual."""
import os
import tempfile
import unittest
from pathlib import Path

import gi
from walk import walk

gi.require_version("Search", "1")
from gi.repository import Gio, GLib, Search  # noqa: E402

TEXT = "😀 CORAÇÃO\ne corac\u0327a\u0303o"
LOOSELY = Search.Options.IGNORE_CASE | Search.Options.IGNORE_ACCENTS


def spans(ranges):
    return [(each.start, each.end) for each in ranges]


def stream_of(content):
    return Gio.MemoryInputStream.new_from_bytes(GLib.Bytes(content))


def make_matcher(pattern, options=Search.Options.NONE):
    return Search.Matcher.new(Search.Query.new(pattern, options), None, None)


class EveryClass(unittest.TestCase):
    maxDiff = None

    def test_nothing_crashes(self):
        tried, crashes = walk("Search")
        self.assertEqual(crashes, [])
        self.assertLessEqual({"Matcher().explain()", "Query.new().get_frequencies()",
                              "Context().count", "Encoder(base_stream).write"}, set(tried))

    def test_what_is_made_with_nothing_says_so(self):
        text = Search.Text.new_from_string("a")
        for use in (lambda: Search.Matcher().find_all(text, None, None),
                    lambda: Search.Replacer().replace_all(text, None, None)):
            self.assertRaisesRegex(GLib.Error, "no query", use)
        self.assertRaisesRegex(GLib.Error, "no text", Search.Study().sweep, 1, None, None, None)


class Library(unittest.TestCase):
    def setUp(self):
        self.text = Search.Text.new_from_string(TEXT)
        self.query = Search.Query.new("coracao", LOOSELY)
        self.matcher = Search.Matcher.new(self.query, self.text, None)

    def test_character_offsets(self):
        found = [(self.text.byte_to_char(match.start), self.text.byte_to_char(match.end))
                 for match in self.matcher.find_all(self.text, None, None)]
        self.assertEqual(found, [(2, 9), (12, 21)])
        self.assertEqual(TEXT[slice(*found[0])], "CORAÇÃO")

    def test_range(self):
        self.assertEqual(spans([Search.Range(1, 5), Search.Range(end=2), Search.Range.new(3, 4)]),
                         [(1, 5), (0, 2), (3, 4)])
        self.assertEqual(self.matcher.count(self.text, Search.Range(14, 28), None), (True, 1))

    def test_frequencies(self):
        self.assertEqual(self.query.get_frequencies(), [])
        self.query.set_frequencies(range(256))
        self.assertEqual(self.query.get_frequencies(), list(range(256)))
        self.assertEqual(self.text.get_frequencies()[ord("O")], 2)

    def test_batches_outlive_the_scan(self):
        content = b"".join(b"k%d=v%d; " % (number, number) for number in range(30000))
        matcher = make_matcher(r"k(\d+)=(x)?", Search.Options.REGEX)
        text = Search.Text.new(GLib.Bytes(content))
        for scan in (lambda *rest: matcher.scan(text, None, *rest),
                     lambda *rest: matcher.scan_stream(stream_of(content), *rest)):
            batches, matches = [], []
            scan(lambda batch, _: batches.append(batch) or matches.extend(batch.matches) or True,
                 None, None)
            self.assertEqual(spans(matches), spans(matcher.find_all(text, None, None)))
            self.assertLess(sum(batch.length for batch in batches), 2 * len(content))
            numbers = []
            for batch in batches:
                window = batch.bytes
                for index in range(batch.n_matches):
                    _, number, unset = batch.list_groups(index)
                    numbers.append(int(window[number.start - batch.offset:
                                              number.end - batch.offset]))
                    self.assertEqual(unset.start, GLib.MAXUINT64)
            self.assertEqual(numbers, list(range(30000)))

    def test_groups(self):
        text = Search.Text.new_from_string("Assis, Machado; Rosa, João")
        matcher = make_matcher(r"(?<last>\w+), (\w+)", Search.Options.REGEX)
        match = matcher.find_all(text, None, None)[1]
        self.assertEqual([text.get_bytes(group).get_data().decode()
                          for group in matcher.find_groups(text, None, match, None)],
                         ["Rosa, João", "Rosa", "João"])
        self.assertEqual(matcher.get_group_name(1), "last")
        match.end -= 1
        self.assertRaisesRegex(GLib.Error, "not in the text",
                               matcher.find_groups, text, None, match, None)

    def test_options_and_hint(self):
        text = Search.Text.new_from_string("“It’s a\n  window”")
        self.assertEqual(make_matcher("It's a window", Search.Options.LOOSE)
                         .count(text, None, None), (True, 1))
        query = Search.Query.new("widow", Search.Options.APPROXIMATE)
        query.set_max_edits(1)
        self.assertEqual([match.edits for match in
                          Search.Matcher.new(query, None, None).find_all(text, None, None)], [1])
        hint = Search.Hint.find(Search.Query.new("WINDOW", 0), text, None, None, None)
        self.assertEqual((hint.get_count(), hint.get_query().get_options()),
                         (1, Search.Options.IGNORE_CASE))

    def test_next(self):
        _, found, match = self.matcher.find_next(self.text, None, self.text.char_to_byte(3), None)
        self.assertEqual((found, self.text.byte_to_line(match.start)), (True, 1))

    def test_stream(self):
        self.assertEqual(self.matcher.count_stream(stream_of(TEXT.encode()), None), (True, 2))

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

    def test_plugin_with_its_own_syntax(self):
        registry = Search.Registry.new([os.environ["SEARCH_WILDCARD_FOLDER"]])
        strategy = registry.lookup("wildcard")
        self.assertEqual(strategy.dup_capability_names(), ["own-syntax"])
        query = Search.Query.new("c?r*o", LOOSELY)
        query.set_strategy(strategy.get_id())
        self.assertEqual(Search.Matcher.new(query, None, registry).count(self.text, None, None),
                         (True, 2))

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


class Comparing(unittest.TestCase):
    def setUp(self):
        self.study = Search.Study.new(Search.Text.new_from_string("banana BANANA"), None)
        self.study.add_strategy("kmp", ["table=weak"])
        self.study.add_strategy("horspool", None)
        self.query = Search.Query.new("ana", Search.Options.IGNORE_CASE | Search.Options.OVERLAP)

    def counts(self):
        return {row.get_label(): row.get_n_matches()
                for row in self.study.compare(self.query, None, None, None)}

    def test_compare(self):
        self.assertEqual(self.counts(), {"kmp table=weak": 2, "horspool": 2})
        self.study.set_uses_options(True)
        self.assertEqual(self.counts(), {"kmp table=weak": 4, "horspool": 4})

    def test_sweep(self):
        fractions = []
        report = self.study.sweep(1, lambda done, *_: fractions.append(done), None, None)
        self.assertEqual(fractions[-1], 1)
        self.assertIn("<svg", report.format(Search.ReportFormat.SVG))

    def test_trace_follows_what_was_added(self):
        self.assertRegex(self.study.trace(self.query, 5, None), "(?s)^Knuth.*\nHorspool")
        self.query.set_strategy("horspool")
        self.assertRegex(self.study.trace(self.query, 5, None), "^Horspool")


class Files(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.path = self.folder / "menu.txt"
        self.path.write_bytes("um café\r\n".encode("cp1252"))
        self.file = Search.File.new(Gio.File.new_for_path(str(self.path)))
        self.replacer = Search.Replacer.new(make_matcher("café"), "chá", 0)

    def test_load_and_save(self):
        text = Search.Text.new(self.file.load(None, GLib.MAXUINT64, None))
        self.assertEqual((self.file.is_fallback(), self.file.get_line_end()), (True, "\r\n"))
        changed = self.replacer.replace_all(text, None, None).apply(None)
        self.file.save(Search.Text.new(changed), None, Search.SaveFlags.NONE, None)
        self.assertEqual(self.path.read_bytes(), b"um ch\xe1\r\n")

    def test_rewrite(self):
        self.file.rewrite("cp1252", lambda old, new, _: self.replacer.replace_stream(
            old, new, None)[0], None, None)
        self.assertEqual(self.path.read_bytes(), b"um ch\xe1\r\n")

    def test_what_a_folder_lends_may_be_kept(self):
        (self.folder / "notes\udcff").write_text("chá\ne café\n")
        folder = Search.Folder.new(str(self.folder), Search.FolderFlags.NONE)
        query = Search.Query.new("café", Search.Options.NONE)
        hits, parts, outcomes = [], [], []
        folder.find(query, lambda path, hit, *_: hits.append((os.fsdecode(path), hit)) or True)
        self.assertEqual([(Path(path).name, hit.line, hit.before) for path, hit in hits],
                         [("menu.txt", 0, "um "), ("notes\udcff", 1, "e ")])
        listed = []
        folder.list(lambda path, *_: listed.append(os.fsdecode(path)) or True)
        self.assertEqual(listed, [path for path, _ in hits])

        def add_starts(batch, part):
            part.count += sum(match.start for match in batch.matches)
            return True

        folder.scan(query, Search.ScanFlags.NONE, 0,
                    lambda part, _: parts.append(part) or part.scan(add_starts, part), None,
                    lambda outcome, _: outcomes.append(outcome) or True, None, None)
        self.assertEqual([sum(each.count for each in outcomes if each.path == path)
                          for path in listed], [3, 7])
        self.assertEqual({(part.path, part.matcher) for part in parts},
                         {(path, None) for path in listed})

    def test_streams(self):
        for make_encoder, expected in [
            (Search.Encoder.new_for_decoder, "um chá".encode("utf-16")),
            (lambda base, _: Search.Encoder(base_stream=base), "um chá".encode()),
        ]:
            decoder = Search.Decoder.new(stream_of("um café".encode("utf-16")), None)
            memory = Gio.MemoryOutputStream.new_resizable()
            encoder = make_encoder(memory, decoder)
            self.assertEqual(self.replacer.replace_stream(decoder, encoder, None), (True, 1))
            encoder.close(None)
            self.assertEqual(memory.steal_as_bytes().get_data(), expected)


if __name__ == "__main__":
    unittest.main()
