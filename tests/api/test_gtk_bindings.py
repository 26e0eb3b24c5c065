"""libsearch-gtk from Python, on a plain GtkTextView."""
import unittest

from walk import GLib, Search, load, walk

Gtk = load("Gtk")
SearchGtk = load("SearchGtk")


def wait_until(condition):
    while not condition():
        GLib.MainContext.default().iteration(True)


class EveryClass(unittest.TestCase):
    maxDiff = None

    def test_nothing_crashes(self):
        tried, crashes = walk("SearchGtk")
        self.assertEqual(crashes, [])
        self.assertLessEqual({"Bar().show", "Finder().get_count()", "Mirror(result).splice()"},
                             set(tried))


class FindAndReplace(unittest.TestCase):
    def setUp(self):
        self.view = Gtk.TextView()
        self.buffer = self.view.get_buffer()
        self.buffer.set_text("😀 Ação, ação e reação")

    def test_finder(self):
        finder = SearchGtk.Finder.new(self.view)
        finder.set_query(Search.Query.new(
            "ação", Search.Options.IGNORE_CASE | Search.Options.WHOLE_WORD))
        wait_until(lambda: finder.props.count == 2)
        answer, start, end, wrapped = finder.find_next(self.buffer.get_iter_at_offset(3))
        self.assertEqual((answer, start.get_offset(), end.get_offset(), wrapped),
                         (Search.Answer.FOUND, 8, 12, False))
        finder.replace_all("obra", Search.ReplaceFlags.PRESERVE_CASE)
        wait_until(lambda: finder.props.count == 0)
        self.assertEqual(self.buffer.props.text, "😀 Obra, obra e reação")

    def test_bar(self):
        bar = SearchGtk.Bar.new(self.view)
        box = Gtk.Box()
        box.append(bar)
        box.append(self.view)
        window = Gtk.Window(child=box)
        self.addCleanup(window.destroy)
        window.present()
        bar.find("reação")
        wait_until(self.buffer.get_has_selection)
        self.assertEqual([each.get_offset() for each in self.buffer.get_selection_bounds()],
                         [15, 21])
