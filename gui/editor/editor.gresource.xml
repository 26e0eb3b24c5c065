<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/org/libsearch/Editor">
    <file>compare/editor-compare-window.ui</file>
    <file>folder/editor-folder-panel.ui</file>
    <file>page/editor-page.ui</file>
    <file>page/editor-notice.ui</file>
    <file>page/editor-status-bar.ui</file>
    <file>window/editor-window.ui</file>
    <file alias="gtk/help-overlay.ui">window/editor-shortcuts.ui</file>
    <file alias="icons/scalable/apps/org.libsearch.Editor.svg">../../data/icons/org.libsearch.Editor.svg</file>
    <file>style.css</file>
  </gresource>
</gresources>
