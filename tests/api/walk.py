"""Uses every class of a typelib as a careless newcomer might, in a child process.

Each class is constructed with no arguments, and with each constructor. Every property is read and
every method called, with plain arguments and then with numbers that are far too large.
"""
import importlib
import os
import signal
import subprocess
import sys
import tempfile
import time
from functools import cache, partial

import gi
from gi import _gi
from gi.repository import Gio, GLib, GObject

gi.require_version("Search", "1")
from gi.repository import Search  # noqa: E402

Tag = _gi.TypeTag
PATIENCE_S = 120
LARGE = {Tag.INT32: 1 << 30, Tag.UINT32: 1 << 16, Tag.INT64: 1 << 50, Tag.UINT64: 1 << 50}

# Python frees what it holds, and only an asynchronous call can make a result.
NOT_FOR_PYTHON = ("free", "unref", "_finish")


def load(namespace):
    gi.require_version(namespace, "4.0" if namespace == "Gtk" else
                       "1" if namespace.startswith("Search") else "2.0")
    return importlib.import_module(f"gi.repository.{namespace}")


@cache
def get_view():
    """The same one throughout a use, so that its iterators suit what was made from it."""
    view = load("Gtk").TextView()
    view.get_buffer().set_text("a A")
    return view


MAKERS = {
    "GLib.Bytes": lambda: GLib.Bytes(b"a a"),
    "Gio.File": lambda: Gio.File.new_for_path("a"),
    "Gio.InputStream": lambda: Gio.MemoryInputStream.new_from_bytes(GLib.Bytes(b"a a")),
    "Gio.OutputStream": Gio.MemoryOutputStream.new_resizable,
    "Gio.Settings": lambda: Gio.Settings.new("org.gtk.gtk4.Settings.FileChooser"),
    "Gtk.TextBuffer": lambda: get_view().get_buffer(),
    "Gtk.TextIter": lambda: get_view().get_buffer().get_end_iter(),
    "Gtk.TextView": get_view,
    "Gtk.Widget": lambda: load("Gtk").Label(),
    "Search.Query": lambda: Search.Query.new("a", Search.Options.NONE),
}


def make_text():
    return Search.Text.new_from_string("a A")


def make_matcher():
    return Search.Matcher.new(MAKERS["Search.Query"](), None, None)


def make_batch():
    batches = []
    make_matcher().scan(make_text(), None, lambda batch, _: batches.append(batch), None, None)
    return batches[0]


def make_edits():
    return Search.Replacer.new(make_matcher(), "", 0).replace_all(make_text(), None, None)


def make_folder_context():
    context = Search.FolderContext.new(None)
    context.set_folder(Search.Folder.new("a", Search.FolderFlags.NONE))
    context.set_query(MAKERS["Search.Query"]())
    context.set_replacement("aa", Search.ReplaceFlags.NONE)
    context.wait()
    return context


def make_report():
    study = Search.Study.new(make_text(), None)
    study.add_strategy("kmp", None)
    return study.compare(MAKERS["Search.Query"](), None, None, None)


# What only other calls give.
RESULTS = {
    "Edits": make_edits,
    "FolderChange": lambda: Search.FolderChange.new(make_folder_context()),
    "FolderContext": make_folder_context,
    "FolderRow": lambda: make_folder_context()[1],
    "Hint": lambda: Search.Hint.find(Search.Query.new("A a", 0), make_text(), None, None, None),
    "Measurement": lambda: make_report()[0],
    "Mirror": lambda: load("SearchGtk").Mirror.for_buffer(get_view().get_buffer()),
    "OwnedBatch": make_batch,
    "Report": make_report,
    "Strategy": lambda: make_matcher().get_strategy(),
}


class Arguments:
    """Makes up arguments. If `careless`, numbers are large and objects are made with nothing."""

    def __init__(self, careless):
        self.careless = careless

    def instance(self, info):
        name = f"{info.get_namespace()}.{info.get_name()}"
        cls = getattr(load(info.get_namespace()), info.get_name())
        if name in MAKERS:
            return MAKERS[name]()
        if self.careless or not isinstance(getattr(cls, "new", None), _gi.FunctionInfo):
            return cls()
        return cls.new(*self.list_for(cls.new))

    def value(self, kind, may_be_null):
        tag = kind.get_tag()
        if tag == Tag.INTERFACE:
            info = kind.get_interface()
            if isinstance(info, _gi.CallbackInfo):
                return lambda *_: True
            if isinstance(info, _gi.EnumInfo):
                return 0
            is_ours = info.get_namespace().startswith("Search")
            return None if may_be_null and not (is_ours and self.careless) else self.instance(info)
        if may_be_null or tag == Tag.VOID:
            return None
        if tag in (Tag.UTF8, Tag.FILENAME):
            return "a"
        if tag == Tag.ARRAY:
            return b"a" if kind.get_param_type(0).get_tag() == Tag.UINT8 else []
        return LARGE.get(tag, 0) if self.careless else 0

    def list_for(self, function):
        arguments = function.get_arguments()
        kinds = [each.get_type() for each in arguments]
        implied = {kind.get_array_length() for kind in kinds if kind.get_tag() == Tag.ARRAY}
        implied |= {each.get_destroy() for each, kind in zip(arguments, kinds)
                    if kind.get_tag() == Tag.INTERFACE}
        return ["UTF-8" if each.get_name() == "encoding" else self.value(kind, each.may_be_null())
                for index, (each, kind) in enumerate(zip(arguments, kinds))
                if index not in implied and each.get_direction() != _gi.Direction.OUT]


def takes_input(function):
    return any(each.get_direction() != _gi.Direction.OUT for each in function.get_arguments())


def call(owner, function, careless):
    return getattr(owner(), function.get_name())(*Arguments(careless).list_for(function))


def list_ways_to_make(cls, info):
    yield "()", cls
    if info.get_name() in RESULTS:
        yield "(result)", RESULTS[info.get_name()]
    for stream, kind in ((Gio.FilterInputStream, "Input"), (Gio.FilterOutputStream, "Output")):
        if issubclass(cls, stream):
            yield "(base_stream)", lambda kind=kind: cls(base_stream=MAKERS[f"Gio.{kind}Stream"]())
    for function in info.get_methods():
        if function.is_constructor():
            for careless in (False, True):
                yield (f".{function.get_name()}({'careless' * careless})",
                       partial(call, lambda: cls, function, careless))


def settle(seconds=0):
    deadline = time.monotonic() + seconds
    for _ in range(10):
        GLib.MainContext.default().iteration(False)
    while time.monotonic() < deadline:
        GLib.MainContext.default().iteration(False)


def show(widget):
    """Also tries whatever actions it offers."""
    window = load("Gtk").Window(child=widget)
    window.present()
    settle(0.1)
    actions = widget.get_actions() if hasattr(widget, "get_actions") else None
    for name in actions.list_actions() if actions else []:
        if actions.get_action_parameter_type(name) is None:
            actions.activate_action(name, None)
            settle()
    window.destroy()


def list_inherited_uses(cls):
    if hasattr(cls, "get_native"):
        yield "show", show
    if issubclass(cls, Gio.ListModel):
        yield "items", list
    if issubclass(cls, Gio.InputStream):
        yield "read", lambda stream: stream.read_bytes(9, None) and stream.close(None)
    if issubclass(cls, Gio.OutputStream):
        yield "write", lambda stream: stream.write(b"a", None) and stream.close(None)


def list_uses(module, info):
    """Each is a name, what to do, and whether it must pass without so much as a critical."""
    if isinstance(info, _gi.FunctionInfo):
        for careless in (False, True):
            yield info.get_name(), partial(call, lambda: module, info, careless), False
        return

    cls = getattr(module, info.get_name())
    if isinstance(info, _gi.ObjectInfo):
        readers = [(each.name, lambda it, each=each: it.get_property(each.name))
                   for each in cls.list_properties() if each.flags & GObject.ParamFlags.READABLE
                   and each.owner_type.name.startswith("Search")]
    else:
        readers = [(each.get_name(), lambda it, each=each: getattr(it, each.get_name()))
                   for each in info.get_fields()]

    for way, make in list_ways_to_make(cls, info):
        prefix = info.get_name() + way
        is_plain = way in ("()", "(base_stream)")
        yield prefix, make, is_plain
        for name, read in readers:
            yield f"{prefix}.{name}", lambda make=make, read=read: read(make()), is_plain
        for name, use in list_inherited_uses(cls):
            yield f"{prefix}.{name}", lambda make=make, use=use: use(make()), False
        for function in info.get_methods():
            name = function.get_name()
            if function.is_constructor() or name.endswith(NOT_FOR_PYTHON):
                continue
            is_getter = name.startswith(("get_", "is_", "has_", "dup_", "list_")) \
                and not takes_input(function)
            for careless in (False, True)[:1 + takes_input(function)]:
                yield (f"{prefix}.{name}({'careless' * careless})",
                       partial(call, make, function, careless), is_plain and is_getter)


def list_all_uses(namespace):
    module = load(namespace)
    return [use for info in _gi.Repository.get_default().get_infos(namespace)
            if isinstance(info, (_gi.ObjectInfo, _gi.StructInfo, _gi.FunctionInfo))
            and not info.get_name().endswith(("Class", *NOT_FOR_PYTHON))
            for use in list_uses(module, info)]


def be_child(namespace, n_done):
    with open("a", "w", encoding="utf-8") as sample:
        sample.write("a a\n")
    for name, use, is_strict in list_all_uses(namespace)[n_done:]:
        print(name, flush=True)
        signal.alarm(PATIENCE_S)
        GLib.log_set_always_fatal(GLib.LogLevelFlags.LEVEL_CRITICAL if is_strict else 0)
        try:
            use()
        except (GLib.Error, TypeError, RuntimeError):
            pass  # A refusal is an answer.
        get_view.cache_clear()
        settle()


def walk(namespace):
    """Returns the names of the uses that were tried, and a line on each that crashed."""
    tried, crashes = [], []
    while True:
        with tempfile.TemporaryDirectory() as folder:
            run = subprocess.run([sys.executable, os.path.abspath(__file__), namespace,
                                  str(len(tried))], cwd=folder, stdin=subprocess.DEVNULL,
                                 capture_output=True, text=True, errors="replace", check=False)
        names = [line for line in run.stdout.splitlines() if not line.startswith("Bail out!")]
        tried += names
        if run.returncode != 0:
            last_words = run.stderr.strip().split("\n")[-1]
            crashes.append(f"{tried[-1:]}: status {run.returncode}: {last_words}")
        if run.returncode == 0 or not names:
            return tried, crashes


if __name__ == "__main__":
    be_child(sys.argv[1], int(sys.argv[2]))
