#!/usr/bin/python3
"""A notepad with find and replace. `notepad.py FILE` opens the file, and Ctrl+S saves it."""

import sys
from pathlib import Path

import gi  # type: ignore

gi.require_version("Gtk", "4.0")
gi.require_version("SearchGtk", "1")
from gi.repository import Gtk, SearchGtk  # type: ignore # noqa: E402


def show_window(application: Gtk.Application, path: Path, text: str) -> None:
    view = Gtk.TextView()
    column = Gtk.Box(orientation=Gtk.Orientation.VERTICAL)
    column.append(SearchGtk.Bar.new(view))
    column.append(Gtk.ScrolledWindow(child=view, vexpand=True))

    def save(*_: object) -> bool:
        path.write_bytes(view.get_buffer().props.text.encode())
        return True

    view.get_buffer().set_text(text)
    keys = Gtk.ShortcutController()
    keys.add_shortcut(Gtk.Shortcut.new(Gtk.ShortcutTrigger.parse_string("<Control>s"),
                                       Gtk.CallbackAction.new(save)))
    window = Gtk.ApplicationWindow(application=application, title="Notepad", child=column,
                                   default_width=640, default_height=480)
    window.add_controller(keys)
    window.present()


if len(sys.argv) != 2:
    sys.exit("usage: notepad.py FILE")
notepad = Gtk.Application()
notepad.connect("activate", show_window, Path(sys.argv[1]), Path(sys.argv[1]).read_bytes().decode())
sys.exit(notepad.run(None))
