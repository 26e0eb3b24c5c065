"""`replace`: what it prints, saves and previews."""
import os

from searchtool import ToolTestCase

RESULTS = [
    ("ooo", "o", "oo", "oooooo"),
    ("x\n\ny", "-E", "^", "> ", "> x\n> \n> y"),
    ("ñ🐈", "-E", "z*", "|", "|ñ|🐈|"),
    ("0000", "-E", "(?<=0)0", "1", "0111"),
    ("max-line-length", "-E", "--", r"-(\w)", r"\U$1", "maxLineLength"),
    ("ç", "-i", "Ç", r"$0\t", r"$0\t"),
    ("red Red RED", "-i", "--preserve-case", "red", "blue", "blue Blue BLUE"),
    ("x\ry\r\nz\nx", "x", "w", "w\ry\r\nz\nw"),
    ("x\r\ny\r\n", "-E", "$", ",", "x,\r\ny,\r\n"),
    ("one\ntwo", "-E", ".*", "-", "-\n-"),
    ("a b\r\n", " ", "\n", "a\r\nb\r\n"),
    ("a\r\nb\r\n", "--exact", "\r\n", "\n", "a\nb\n"),
    ("a\nb\n", "--exact", "\n", "\r\n", "a\r\nb\r\n"),
    ("a\r\nb\r\n", "--exact", "\r", "", "a\nb\n"),
    ("a b\r\n", "--exact", " ", "\n", "a\r\nb\r\n"),
    ("cat dog", "-e", "cat", "-e", "dog", "pet", "pet pet"),
    ("gone", "gone", "", ""),
    ("a\0b", "b", "c", "a\0c"),
]


def identity(path):
    status = path.stat()
    return status.st_ino, status.st_mtime_ns, status.st_ctime_ns


class Replace(ToolTestCase):
    def test_results(self):
        for text, *arguments, result in RESULTS:
            with self.subTest(text=text, arguments=arguments):
                printed = self.tool("replace", *arguments, stdin=text).stdout
                self.assertEqual(printed.decode(), result)
                path = self.write("text", text)
                self.assertEqual(self.tool("replace", "--in-place", *arguments, path).stdout, b"")
                self.assertEqual(path.read_bytes().decode(), result)

    def test_without_a_match_the_text_is_printed_and_not_saved(self):
        path = self.write("text", "cat")
        before = identity(path)
        self.assertEqual(self.tool("replace", "dog", "owl", path, status=1).stdout, b"cat")
        self.tool("replace", "--in-place", "dog", "owl", path, status=1)
        self.assertEqual(identity(path), before)

    def test_a_bad_template_changes_nothing(self):
        path = self.write("text", "a-b")
        for template in ("\\", "$2", "${nobody}"):
            for pattern in ("(-)", "(absent)"):
                self.assert_refused(["replace", "--in-place", "-E", pattern, template, path])
        self.assertEqual(path.read_bytes(), b"a-b")

    def test_stripping_crs_does_not_join_the_lines(self):
        path = self.write("text", "a\r\nb\r\n")
        self.assert_refused(["replace", "--in-place", "\r", "", path], "--exact")
        self.assertEqual(path.read_bytes(), b"a\r\nb\r\n")

    def test_a_repository_is_entered_only_by_name(self):
        path = self.write(".git/config", "cat")
        self.tool("replace", "-r", "--in-place", "cat", "dog", ".", status=1)
        self.tool("replace", "-r", "--in-place", "cat", "dog", ".git")
        self.assertEqual(path.read_bytes(), b"dog")

    def test_a_tree(self):
        changed = [self.write(name, "cat\n") for name in ("tree/a", "tree/deep/b")]
        changed.append(self.write("tree/wide", "cat\n".encode("utf-16")))
        left = [self.write("tree/binary", b"cat" + b"." * 300000 + b"\0"),
                self.write("tree/other", "owl\n"), self.write("outside/c", "cat\n"),
                self.write("tree/deep/.git/HEAD", "cat\n")]
        (self.folder / "tree/to-file").symlink_to("../outside/c")
        (self.folder / "tree/to-folder").symlink_to("../outside")
        before = [identity(path) for path in left]
        self.tool("replace", "-r", "--in-place", "cat", "dog", "tree")
        self.assertEqual([path.read_bytes() for path in changed],
                         [b"dog\n", b"dog\n", "dog\n".encode("utf-16")])
        self.assertEqual([identity(path) for path in left], before)

    def test_one_bad_file_stops_no_other(self):
        path = self.write("text", "cat")
        os.mkfifo(self.folder / "pipe")
        self.assert_refused(["replace", "--in-place", "cat", "dog", "missing", "pipe", "text"],
                            "missing", "pipe: Not a regular file")
        self.assertEqual(path.read_bytes(), b"dog")

    def test_a_file_with_many_names_is_replaced_in_once(self):
        linked, single = self.write("linked", "o"), self.write("single", "o")
        os.link(linked, self.folder / "hard")
        (self.folder / "soft").symlink_to("single")
        self.tool("replace", "--in-place", "o", "oo", "linked", "hard", "soft", "single", "single")
        self.assertEqual([path.read_bytes() for path in self.folder.iterdir()], [b"oo"] * 4)
        self.assertTrue(linked.samefile(self.folder / "hard"))
        self.assertEqual((self.folder / "soft").resolve(), single.resolve())

    def test_a_path_through_a_link_and_up_again(self):
        meant, namesake = self.write("far/text", "cat"), self.write("text", "cat")
        (self.folder / "far/away").mkdir()
        (self.folder / "link").symlink_to("far/away")
        self.tool("replace", "--in-place", "cat", "dog", "link/../text")
        self.assertEqual((meant.read_bytes(), namesake.read_bytes()), (b"dog", b"cat"))

    def test_dry_run(self):
        path = self.write("t", "cat cat\r\nowl\rdog\nCAT")
        before = identity(path)
        for arguments, expected in [
            (["-i", "cat", "CAT"], "t:1:-cat cat\nt:1:+CAT CAT\n"),
            (["--in-place", "CAT", "a\nb"], "t:4:-CAT\nt:4:+a\nt:5:+b\n"),
            (["owl\n", ""], "t:2:-owl\nt:3:-dog\nt:2:+dog\n"),
            (["-E", "(?<=[gT])$", "!"], "t:3:-dog\nt:3:+dog!\nt:4:-CAT\nt:4:+CAT!\n"),
        ]:
            run = self.tool("replace", "--dry-run", *arguments, "t")
            self.assertEqual(run.stdout.decode(), expected)
        self.assertEqual(self.tool("replace", "--dry-run", "x", "y", "t", status=1).stdout, b"")
        self.assertEqual(identity(path), before)
