"""No read lands just past its file offset's place in a page, where some processors copy slowly."""
import os

from searchtool import ToolTestCase

TEXT = "a cat, é claro\n" + "and a line of nothing much\n" * 30000


class Reads(ToolTestCase):
    def test_every_route(self):
        watched = {**os.environ, "LD_PRELOAD": os.environ["SEARCH_FAULTS_LIBRARY"],
                   "FAULT": "reads",
                   "ASAN_OPTIONS": os.getenv("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
            self.write(f"texts/{encoding}", TEXT.encode(encoding))
            self.write(f"texts/short-{encoding}", TEXT[:9000].encode(encoding))
        os.link(self.folder / "texts/utf-8", self.folder / "other-name")
        for arguments in (["find", "-rc", "cat"], ["find", "-rC2", "cat"], ["find", "-rm2", "cat"],
                          ["find", "-rcf", "texts/utf-8", "-m1"], ["replace", "-r", "cat", "dog"],
                          ["replace", "-r", "--diff", "cat", "dog"],
                          ["replace", "-r", "--in-place", "cat", "dog"]):
            self.tool(*arguments, "texts", env=watched)
