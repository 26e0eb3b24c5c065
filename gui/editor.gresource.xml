<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/libsearch/Editor">
    <file>compare/editor-compare-window.ui</file>
    <file>find/editor-results.ui</file>
    <file>find/editor-search-bar.ui</file>
    <file>find/editor-search-status.ui</file>
    <file>find/editor-strategy-picker.ui</file>
    <file>window/editor-notice.ui</file>
    <file>window/editor-status-bar.ui</file>
    <file>window/editor-window.ui</file>
    <file alias="gtk/help-overlay.ui">window/editor-shortcuts.ui</file>
    <file alias="icons/scalable/apps/org.libsearch.Editor.svg">../data/icons/org.libsearch.Editor.svg</file>
    <file>style.css</file>
  </gresource>
</gresources>
