"""Every public symbol is in the GIR, and documented there."""
import unittest
from xml.etree import ElementTree

from library import GTK_LIBRARY, LIBRARY, exported_symbols

CORE = "{http://www.gtk.org/introspection/core/1.0}"
C = "{http://www.gtk.org/introspection/c/1.0}"
GLIB = "{http://www.gtk.org/introspection/glib/1.0}"

DOCUMENTED_KINDS = {
    "bitfield", "callback", "class", "constant", "constructor", "enumeration", "field", "function",
    "member", "method", "parameter", "property", "record", "return-value", "signal",
}


def needs_doc(element):
    returns = element.find(CORE + "type")
    is_void = element.tag == CORE + "return-value" and returns is not None \
        and returns.get("name") == "none"
    return element.tag.split("}")[1] in DOCUMENTED_KINDS and not is_void


def undocumented(element, path):
    if element.get("private") or element.get(GLIB + "is-gtype-struct-for"):
        return
    path = f"{path}/{element.get('name', element.tag.split('}')[1])}"
    if needs_doc(element) and element.find(CORE + "doc") is None:
        yield path
    for child in element:
        yield from undocumented(child, path)


class Reference(unittest.TestCase):
    maxDiff = None
    library, gir = LIBRARY, "Search-1.gir"

    @classmethod
    def setUpClass(cls):
        cls.namespace = ElementTree.parse(cls.library.with_name(cls.gir)).find(CORE + "namespace")

    def test_every_symbol_is_described(self):
        described = {element.get(key) for element in self.namespace.iter()
                     for key in (C + "identifier", GLIB + "get-type")} - {None}
        functions = {name for name in described if name.startswith("search_")}
        self.assertEqual(functions, exported_symbols(self.library))

    def test_everything_is_documented(self):
        self.assertEqual(list(undocumented(self.namespace, "")), [])

    def test_every_function_can_be_bound(self):
        self.assertEqual([element.get(C + "identifier") for element in self.namespace.iter()
                          if element.get("introspectable") == "0"
                          and element.get(C + "identifier")], [])

    def test_no_callback_takes_a_file_name(self):
        """PyGObject would pass None."""
        self.assertEqual([each.get("name") for each in self.namespace.iter(CORE + "callback")
                          for kind in each.iter(CORE + "type")
                          if kind.get("name") == "filename"], [])


@unittest.skipUnless(GTK_LIBRARY.exists(), "built without GTK")
class GtkReference(Reference):
    library, gir = GTK_LIBRARY, "SearchGtk-1.gir"
