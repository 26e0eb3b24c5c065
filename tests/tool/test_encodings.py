"""Files as people save them are read rightly, and written back as they were."""
import codecs
import os

from searchtool import ToolTestCase

TEXT = "olá, “João”\r\nv1 €\nJoão\rend"
FORMS = [(b"", "utf-8"), (codecs.BOM_UTF8, "utf-8"), (b"", "cp1252"),
         (codecs.BOM_UTF16_LE, "utf-16-le"), (codecs.BOM_UTF16_BE, "utf-16-be"),
         (b"", "utf-16-le"), (b"", "utf-16-be"),
         (codecs.BOM_UTF32_LE, "utf-32-le"), (codecs.BOM_UTF32_BE, "utf-32-be")]
LONG_ASCII = b"v1 and nothing but ASCII\n" * 200000


class Encodings(ToolTestCase):
    def sources(self, content):
        self.write("text", content)
        return [{"name": "text"}, {"name": "-", "stdin": content}]

    def spans(self, *arguments, name, **options):
        rows = self.rows("find", "--json", *arguments, name, **options)
        return [(row["start"], row["end"]) for row in rows]

    def check_replaced(self, content, arguments, expected):
        self.write("text", content)
        self.assertTrue(self.tool("replace", *arguments, stdin=content).stdout == expected)
        self.assertTrue(self.tool("replace", *arguments, "text").stdout == expected)
        self.tool("replace", "--in-place", *arguments, "text")
        self.assertTrue((self.folder / "text").read_bytes() == expected)

    def test_offsets_and_lines_are_of_the_decoded_text(self):
        for bom, encoding in FORMS:
            for source in self.sources(bom + TEXT.encode(encoding)):
                with self.subTest(bom=bom, encoding=encoding, source=source["name"]):
                    self.assertEqual(self.spans("João", **source), [(9, 14), (26, 31)])
                    run = self.tool("find", "-n", "olá", source.pop("name"), **source)
                    self.assertEqual(run.stdout.decode(), "1:olá, “João”\r\n")
                    self.assertEqual(b"Windows-1252" in run.stderr, encoding == "cp1252")

    def test_replacing_keeps_the_form(self):
        for bom, encoding in FORMS:
            with self.subTest(bom=bom, encoding=encoding):
                self.check_replaced(bom + TEXT.encode(encoding), ["v1", "versão"],
                                    bom + TEXT.replace("v1", "versão").encode(encoding))

    def test_stray_bytes_in_utf8_stay(self):
        content = "não ".encode() + b"\xfe" + " não".encode()
        for source in self.sources(content):
            self.assertEqual(self.spans("não", **source), [(0, 4), (7, 11)])
        self.check_replaced(content, ["não", "sim"], b"sim \xfe sim")

    def test_the_first_byte_beyond_ascii_decides_however_deep(self):
        for encoding in ("cp1252", "utf-8"):
            content = LONG_ASCII + "é São\n".encode(encoding)
            for source in self.sources(content):
                self.assertEqual(self.spans("São", **source),
                                 [(len(LONG_ASCII) + 3, len(LONG_ASCII) + 7)])
            self.check_replaced(content, ["v1", "ç"], content.replace(b"v1", "ç".encode(encoding)))

    def test_an_encoding_that_is_asked_for(self):
        for encoding, word in (("KOI8-R", "мир"), ("shift_jis", "世界"), ("utf-16-be", "世界")):
            content = f"{word} v1\n".encode(encoding)
            name = encoding.replace("-be", "be")
            for source in self.sources(content):
                self.assertEqual(self.spans("--encoding", name, word, **source), [(0, 6)])
            self.check_replaced(content, ["--encoding", name, "v1", word],
                                f"{word} {word}\n".encode(encoding))

    def test_raw_bytes(self):
        for source in self.sources(codecs.BOM_UTF8 + b"caf\xe9"):
            self.assertEqual(self.spans("--encoding=none", b"f\xe9", **source), [(5, 7)])
            self.assertEqual(self.spans("--encoding=utf-8", b"f\xe9", **source), [(2, 4)])

    def test_unknown_encodings(self):
        for name in ("klingon", "", "ASCII//IGNORE"):
            self.assert_refused(["find", "--encoding", name, "a"], "encoding", name)

    def test_a_character_that_the_encoding_lacks(self):
        for content in (b"caf\xe9 v1\n", LONG_ASCII + b"caf\xe9"):
            path = self.write("text", content)
            for mode in ([], ["--in-place"], ["--dry-run"]):
                self.assert_refused(["replace", *mode, "v1", "犬", "text"], "犬", "Windows-1252")
            self.assertTrue(path.read_bytes() == content)

    def test_names_of_files(self):
        for name in (b"two words", "ação".encode(), b"bad \xff\xfe", b"line\nbreak", b"n" * 255):
            path = self.write(os.fsdecode(name), "cat\n")
            self.assertEqual(self.tool("find", "-H", "cat", name).stdout, name + b":cat\n")
            self.tool("replace", "--in-place", "cat", "dog", name)
            os.link(path, self.folder / "link")
            self.tool("replace", "--in-place", "dog", "owl", name)
            self.assertEqual(path.read_bytes(), b"owl\n")
            os.unlink(self.folder / "link")
