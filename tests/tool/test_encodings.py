"""Files as people save them are read rightly, and written back as they were."""
import codecs
import os
import subprocess

from searchtool import TOOL, ToolTestCase

TEXT = "olá, “João”\r\nv1 €\nJoão\rend"
FORMS = [(b"", "utf-8"), (codecs.BOM_UTF8, "utf-8"), (b"", "cp1252"),
         (codecs.BOM_UTF16_LE, "utf-16-le"), (codecs.BOM_UTF16_BE, "utf-16-be"),
         (b"", "utf-16-le"), (b"", "utf-16-be"),
         (codecs.BOM_UTF32_LE, "utf-32-le"), (codecs.BOM_UTF32_BE, "utf-32-be")]
RUSSIAN = "Утром пошёл дождь, и мы остались дома. Да, к вечеру небо снова стало ясным.\n"
JAPANESE = "この表には昨日の結果が書いてあります。ソフトを閉じる前に読んでください。\n"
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

    def test_a_guess_is_noted(self):
        for text, word, encoding, name in ((RUSSIAN, "дождь", "cp1251", "Windows-1251"),
                                           (JAPANESE, "結果", "cp932", "CP932"),
                                           (JAPANESE, "結果", "utf-16-be", "UTF-16BE")):
            for source in self.sources(text.encode(encoding)):
                run = self.tool("find", word, source.pop("name"), **source)
                self.assertEqual(run.stdout.decode(), text)
                self.assertRegex(run.stderr.decode(), f"{name}.*guess.*--encoding")

    def test_replacing_under_a_guess(self):
        self.check_replaced(RUSSIAN.encode("koi8-r"), ["дома", "в саду"],
                            RUSSIAN.replace("дома", "в саду").encode("koi8-r"))
        self.check_replaced((JAPANESE + "C:\\tmp").encode("cp932"), ["\\", "/"],
                            (JAPANESE + "C:/tmp").encode("cp932"))
        for text, old in (("cafés", "s"), ("über", "ber"), ("it’s", "s"), ("Größe", "e"),
                          ("l’été", "é"), ("ação", "ã"), ("“quoted”", "quoted"), ("£5", "5")):
            self.check_replaced(text.encode("cp1252"), [old, "x"],
                                text.replace(old, "x").encode("cp1252"))

    def check_refused(self, content, arguments, *causes):
        path = self.write("text", content)
        for mode in ([], ["--in-place"], ["--dry-run"]):
            self.assert_refused(["replace", *mode, *arguments, "text"], *causes)
        self.assert_refused(["replace", *arguments], *causes, stdin=content)
        self.assertTrue(path.read_bytes() == content)

    def test_no_character_is_split_on_a_close_guess(self):
        for text, encoding in (("表示 C:\\tmp\n", "cp932"), ("ソ", "cp932"), ("表", "cp932"),
                               ("能\n", "cp932"), ("成功\n", "big5"), ("許", "big5"), ("可能", "cp932")):
            for before in (b"", b"path = ", LONG_ASCII[:300000]):
                with self.subTest(text=text, before=len(before)):
                    self.check_refused(before + text.encode(encoding), ["\\", "_"], "--encoding")
        self.check_replaced("表示 C:\\tmp".encode("cp932"), ["tmp", "x"], "表示 C:\\x".encode("cp932"))
        self.check_replaced("表示\\".encode("cp932"), ["--encoding=sjis", "\\", "/"],
                            "表示/".encode("cp932"))

    def test_no_character_of_a_short_utf16_file_is_split(self):
        self.check_refused("日本".encode("utf-16-le"), [",", "x"], "UTF-16LE", "--encoding")

    def test_no_bytes_are_put_in_on_a_close_guess(self):
        text = "Az első előadás után a művészek és a nézők hosszú időn át beszélgettek.\n"
        self.check_refused(text.encode("iso-8859-2"), ["nézők", "Miloš"], "--encoding")
        self.check_replaced(text.encode("iso-8859-2"), ["nézők", "szülők"],
                            text.replace("nézők", "szülők").encode("iso-8859-2"))

    def test_nothing_is_saved_that_would_be_guessed_otherwise(self):
        path = self.write("text", RUSSIAN.encode("cp1251"))
        for mode in ("--in-place", "--dry-run", "--diff"):
            self.assert_refused(["replace", mode, "-E", " .*", "", "text"], "--encoding")
        self.tool("replace", "--in-place", "--encoding=cp1251", "-E", " .*", "", "text")
        self.assertEqual(path.read_bytes(), "Утром\n".encode("cp1251"))

    def test_no_likeness_is_written(self):
        self.check_refused("表 x\n".encode("cp932"), ["--encoding", "CP932", "x", "¥100"], "¥")

    def test_utf8_and_western_text_load_no_detector(self):
        for content in ("café".encode(), TEXT.encode("cp1252")):
            run = self.tool("find", "-c", "a", stdin=content, status=None,
                            env={**os.environ, "LD_DEBUG": "files"})
            self.assertIn(b"libsearch", run.stderr)
            self.assertNotIn(b"uchardet", run.stderr)

    def test_a_rare_encoding_is_taken_from_uchardet(self):
        if b"uchardet" in self.tool("--version").stdout:
            self.skipTest("built without uchardet")
        run = self.tool("find", "дождь", stdin=RUSSIAN.encode("iso-8859-5"))
        self.assertIn(b"ISO-8859-5", run.stderr)

    def test_a_linked_file_in_a_lower_layer(self):
        os.link(self.write("lower/text", "cat\n"), self.folder / "lower/link")
        script = """mkdir upper work all
            mount -t overlay overlay -o lowerdir=lower,upperdir=upper,workdir=work all || exit
            echo mounted; "$0" replace --in-place cat dog all/text && cat all/text"""
        run = subprocess.run(["unshare", "--mount", "sh", "-c", script, TOOL], cwd=self.folder,
                             capture_output=True, check=False)
        if b"mounted" not in run.stdout:
            self.skipTest("cannot mount an overlay")
        self.assertEqual((run.stdout, run.stderr), (b"mounted\ndog\n", b""))

    def test_a_path_means_what_it_does_to_the_shell(self):
        searched = self.write("home/data.txt", "a cat\n")
        self.write("real/proj/keep", "")
        (self.folder / "home/proj").symlink_to("../real/proj")
        subprocess.run(["sh", "-c", 'cd home/proj && "$0" compare --chart ../data.txt cat "$1"',
                        TOOL, searched], cwd=self.folder, capture_output=True, check=True)
        self.assertEqual(searched.read_text(), "a cat\n")
        self.assertIn("<svg", (self.folder / "real/data.txt").read_text())

    def test_names_of_files(self):
        for name in (b"two words", "ação".encode(), b"bad \xff\xfe", b"line\nbreak", b"n" * 255):
            path = self.write(os.fsdecode(name), "cat\n")
            self.assertEqual(self.tool("find", "-H", "cat", name).stdout, name + b":cat\n")
            self.tool("replace", "--in-place", "cat", "dog", name)
            os.link(path, self.folder / "link")
            self.tool("replace", "--in-place", "dog", "owl", name)
            self.assertEqual(path.read_bytes(), b"owl\n")
            os.unlink(self.folder / "link")
