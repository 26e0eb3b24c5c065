"""check-plugin finds each kind of mistake, and shrinks it."""
from plugins import FIXTURES, PluginTestCase

FAULTY = FIXTURES / "faulty.so"


class CheckPlugin(PluginTestCase):
    def assert_found(self, fault, *parts):
        report = self.tool("check-plugin", "--set", f"fault={fault}", FAULTY, status=1).stdout
        for part in ("faulty: failed", *parts):
            self.assertIn(part, report.decode())

    def test_sound_plugin_with_most_capabilities(self):
        self.assertIn(b"faulty: passed all", self.tool("check-plugin", FAULTY).stdout)

    def test_wrong_answers(self):
        self.assert_found("misses-end", "missed pattern 0 at offset 0", 'text: "a"', 'pattern: "a"')
        self.assert_found("out-of-order", "offset 0 after offset 1", 'text: "aa"', 'pattern: "a"')
        self.assert_found("out-of-range", 'text: "a"', 'pattern: "a"')
        self.assert_found("signed-bytes", r'text: "\200"', r'pattern: "\200"')

    def test_shrinks_text_and_pattern_together(self):
        self.assert_found("long-patterns", f'text: "{"a" * 33}"', f'pattern: "{"a" * 33}"')

    def test_capabilities(self):
        self.assert_found("bad-count", "in count()", "counted 0 where there are 1")
        self.assert_found("longer-first", "longer pattern before a shorter", "(2 bytes)")
        self.assert_found("keeps-shortest", "with longest_only", "missed pattern")
        self.assert_found("ignores-alternatives", "free_bits", "(1 byte)")
        self.assert_found("ignores-index-offset", "indexed text", "(3 bytes)")

    def test_going_on_after_stop(self):
        self.assert_found("ignores-stop", "after being told to stop", "(1025 bytes)")

    def test_reading_outside_the_text(self):
        self.assert_found("reads-after", "after the text", "crashed", 'text: ""')
        self.assert_found("reads-before", "before the text", "crashed", 'text: ""')

    def test_crash_exit_and_hang(self):
        self.assert_found("crashes", "it crashed", 'text: "aaa"', 'pattern: "a"')
        self.assert_found("exits", "ended the process with status 0", 'text: "aaa"')
        self.assert_found("hangs", "it hung", 'text: "aaa"')

    def test_crash_while_loading(self):
        report = self.tool("check-plugin", FIXTURES / "crash-on-load.so", status=1).stdout
        self.assertIn(b"crash-on-load.so: failed while being loaded: it crashed", report)

    def test_refusals(self):
        self.assert_found("refuses", "refused every pattern")
        self.assert_found("refuses-silently", "without saying why")

    def test_what_cannot_be_checked(self):
        self.assert_refused(["check-plugin", "absent.so"], "absent.so", "No such file")
        self.assert_refused(["check-plugin", FIXTURES / "other-abi.so"], "ABI version 99")
        self.assert_refused(["check-plugin", "--set", "x=1", FAULTY], "no setting “x”")
        self.assert_refused(["check-plugin"], "path of one plugin")
