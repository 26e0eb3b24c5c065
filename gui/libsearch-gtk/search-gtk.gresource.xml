<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/libsearch/Gtk">
    <file>bar/search-gtk-bar.ui</file>
    <file>bar/search-gtk-picker.ui</file>
    <file>results/search-gtk-results.ui</file>
    <file>style.css</file>
  </gresource>
</gresources>
