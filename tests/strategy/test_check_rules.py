"""check-plugin finds each kind of mistake in a plugin with its own rules."""
from concurrent.futures import ThreadPoolExecutor

from plugins import FIXTURES, PluginTestCase


class CheckRules(PluginTestCase):
    def check(self, kind, fault, status):
        return self.tool("check-plugin", "--set", f"fault={fault}",
                         FIXTURES / f"distorted-{kind}.so", status=status).stdout.decode()

    def assert_found(self, kind, faults):
        with ThreadPoolExecutor(2) as pool:
            reports = pool.map(lambda fault: self.check(kind, fault, None), faults)
        for (fault, parts), report in zip(faults.items(), reports):
            with self.subTest(fault):
                for part in ("distorted: failed", *parts):
                    self.assertIn(part, report)

    def test_the_fixtures_pass_without_a_fault(self):
        for kind, coverage in [("regex", "held against a reference"),
                               ("approximate", "held against a reference"),
                               ("lines", "was not checked"), ("windows", "was not checked")]:
            report = self.check(kind, "none", 0)
            self.assertIn("distorted: passed", report)
            self.assertIn(coverage, report)

    def test_finding_nothing_is_not_passed_over_in_silence(self):
        self.assertIn("no match in any", self.check("lines", "finds-nothing", 0))

    def test_find_in_line(self):
        self.assertIn("it crashed", self.check("lines", "crashes", 1))
        self.assert_found("lines", {
            "hangs": ["it hung", "(1 byte)"],
            "reads-after": ["no readable memory after", "it crashed"],
            "reads-before": ["no readable memory before", "it crashed"],
            "writes": ["changed the text"],
            "ends-late": ["outside the part of the line"],
            "ignores-from": ["outside the part of the line"],
            "keeps-state": ["where its first scan gave"],
        })

    def test_windows(self):
        self.assert_found("windows", {
            "crashes": ["it crashed", 'text: ""'],
            "reads-after": ["no readable memory after", "it crashed"],
            "always-waits": ["stopped early"],
            "resumes-late": ["set resume"],
            "ignores-limit": ["in the middle third"],
            "ignores-stop": ["after being told to stop"],
        })
        self.assert_found("regex", {
            "never-waits": ["in windows", "where its first scan gave"],
            "hides-look-behind": ["in windows"],
        })

    def test_what_is_reported(self):
        self.assert_found("regex", {
            "ends-late": ["out of range"],
            "splits": ["splits a character"],
            "bad-pattern": ["pattern’s number"],
            "far-groups": ["group outside the text"],
            "runs-away": ["more matches than"],
            "miscounts": ["with skips_details"],
        })

    def test_what_is_claimed(self):
        self.assert_found("regex", {
            "leaves-line": ["stays_in_line"],
            "sees-other-lines": ["on each line alone"],
            "requires-b": ["in list_required()"],
            "is-literal": ["in list_equivalent()"],
        })

    def test_references(self):
        self.assert_found("regex", {
            "minds-case": ["where the reference has", "_CASE"],
            "knows-no-words": ["where the reference has", "WHOLE_WORD"],
            "drops-groups": ["where the reference has", "$1="],
        })
        self.assert_found("approximate", {
            "allows-one-edit": ["it gave nothing more where the reference has", "edits="],
            "hides-edits": ["where the reference has", "edits="],
            "minds-case": ["where the reference has", "_CASE"],
        })
