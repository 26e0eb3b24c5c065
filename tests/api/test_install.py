"""What `meson install` puts under DESTDIR."""
import json
import os
import tempfile
import unittest
from pathlib import Path

from library import exported_symbols, output_of

BUILD = os.environ["SEARCH_BUILD_ROOT"]


def introspect(what):
    return json.loads(Path(BUILD, "meson-info", f"intro-{what}.json").read_text())


class Install(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        stage = tempfile.TemporaryDirectory(suffix=" stage")
        cls.addClassCleanup(stage.cleanup)
        output_of("meson", "install", "-C", BUILD, "--no-rebuild", "--destdir", stage.name)
        options = {option["name"]: option["value"] for option in introspect("buildoptions")}
        cls.targets = {target["name"] for target in introspect("targets")}
        cls.prefix = Path(stage.name + options["prefix"])
        cls.lib = cls.prefix / options["libdir"]
        cls.library = cls.lib / "libsearch-1.so"
        cls.include = cls.prefix / "include/libsearch-1"

    def assert_installed(self, *names):
        self.assertEqual([name for name in names if not (self.prefix / name).is_file()], [])

    def test_library(self):
        dynamic = output_of("readelf", "--dynamic", self.library)
        self.assertIn("[libsearch-1.so.0]", dynamic)
        self.assertNotRegex(dynamic, "libgtk|libadwaita|libpcre|libhs")
        prefixes = {name.split("_")[0] for name in exported_symbols(self.library)}
        self.assertEqual(prefixes, {"search"})

    def test_plugins(self):
        environment = {**os.environ, "PKG_CONFIG_PATH": str(self.lib / "pkgconfig")}
        folder = output_of("pkg-config", "--variable=plugindir", "libsearch-1", env=environment)
        self.assertTrue(str(self.lib / "libsearch-1/plugins").endswith(folder.strip()))

        plugins = list(self.lib.glob("libsearch-1/plugins/*.so"))
        self.assertLessEqual({"regex.so", "naive.so"}, {plugin.name for plugin in plugins})
        for plugin in plugins:
            self.assertEqual(exported_symbols(plugin), {"search_plugin_describe"}, plugin)
            self.assertNotIn("libsearch-1.so", output_of("readelf", "--dynamic", plugin))

    def test_headers_stand_alone(self):
        flags = output_of("pkg-config", "--cflags", "gio-2.0").split()
        self.assertEqual(list(self.include.rglob("*private*")), [])
        self.assertEqual([path.name for path in self.include.iterdir()], ["libsearch"])
        for name in "libsearch.h", "search-plugin.h":
            output_of("cc", "-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror",
                      "-fsyntax-only", "-I", self.include, *flags, "-xc", "-",
                      input=f"#include <libsearch/{name}>\n")

    def test_tool(self):
        self.assert_installed("bin/search-tool", "share/man/man1/search-tool.1",
                              "share/bash-completion/completions/search-tool",
                              "share/locale/pt_BR/LC_MESSAGES/libsearch.mo")
        found = output_of(self.prefix / "bin/search-tool", "find", "-oi", "ç", input="AÇÃO",
                          env={"LD_LIBRARY_PATH": self.lib})
        self.assertEqual(found, "Ç\n")

    def test_introspection(self):
        if "Search-1.gir" not in self.targets:
            self.skipTest("built without introspection")
        self.assert_installed("share/gir-1.0/Search-1.gir",
                              self.lib / "girepository-1.0/Search-1.typelib")
        self.assertTrue(list(self.prefix.glob("lib*/python3*/*-packages/gi/overrides/Search.py")))

    def test_gtk_library(self):
        if "search-gtk-1" not in self.targets:
            self.skipTest("built without GTK")
        library, include = self.lib / "libsearch-gtk-1.so", self.prefix / "include/libsearch-gtk-1"
        self.assertNotRegex(output_of("readelf", "--dynamic", library), "adwaita|gtksourceview")
        self.assertEqual({name[:11] for name in exported_symbols(library)}, {"search_gtk_"})
        self.assertEqual(list(include.rglob("*private*")), [])
        self.assert_installed(self.lib / "pkgconfig/libsearch-gtk-1.pc")
        output_of("cc", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "-I", self.include,
                  "-I", include, *output_of("pkg-config", "--cflags", "gtk4").split(), "-xc", "-",
                  input="#include <libsearch-gtk/libsearch-gtk.h>\n")

    def test_editor(self):
        if "search-editor" not in self.targets:
            self.skipTest("built without the editor")
        self.assert_installed("bin/search-editor", "share/man/man1/search-editor.1",
                              "share/applications/org.libsearch.Editor.desktop",
                              "share/metainfo/org.libsearch.Editor.metainfo.xml",
                              "share/glib-2.0/schemas/org.libsearch.Editor.gschema.xml",
                              "share/icons/hicolor/scalable/apps/org.libsearch.Editor.svg")
