"""Where reads land, and what comes of those that end early."""
import os

from searchtool import ToolTestCase

TEXT = "a cat, é claro\n" + "and a line of nothing much\n" * 30000


def with_fault(kind):
    return {**os.environ, "LD_PRELOAD": os.environ["SEARCH_FAULTS_LIBRARY"], "FAULT": kind,
            "ASAN_OPTIONS": os.getenv("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}


class Reads(ToolTestCase):
    def test_no_route_reads_just_past_the_offsets_place_in_a_page(self):
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
            self.write(f"texts/{encoding}", TEXT.encode(encoding))
            self.write(f"texts/short-{encoding}", TEXT[:9000].encode(encoding))
        os.link(self.folder / "texts/utf-8", self.folder / "other-name")
        for arguments in (["find", "-rc", "cat"], ["find", "-rC2", "cat"], ["find", "-rm2", "cat"],
                          ["find", "-rcf", "texts/utf-8", "-m1"], ["replace", "-r", "cat", "dog"],
                          ["replace", "-r", "--diff", "cat", "dog"],
                          ["replace", "-r", "--in-place", "cat", "dog"]):
            self.tool(*arguments, "texts", env=with_fault("reads"))

    def test_a_short_read_is_not_taken_for_the_end(self):
        sizes = [4, 511, 512, 4096, 4097, 131071, 131072, 131073, 524288, 524289]
        for size in sizes:
            self.write(f"texts/{size:06}", "\n" * (size - 3) + "cat")
        expected = "".join(f"texts/{size:06}:{size - 2}:cat\n" for size in sizes)
        for kind in ("reads", "half-cached", "uncached", "unsupported"):
            found = self.tool("find", "-rn", "cat", "texts", env=with_fault(kind))
            self.assertEqual(found.stdout.decode(), expected, kind)

    def test_a_file_that_gives_a_record_at_a_time(self):
        self.write("links/first", "nothing\n")
        (self.folder / "links/maps").symlink_to("/proc/self/smaps")
        self.tool("find", "-Rq", "[stack]", "links")

    def test_a_small_file_that_is_also_the_output(self):
        self.write("texts/first", "nothing\n")
        with self.write("texts/out", "cat\n").open("ab") as out:
            self.assert_refused(["find", "-r", "cat", "texts"], "texts/out", stdout=out)
