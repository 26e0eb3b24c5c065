i18n.gettext('libsearch', preset: 'glib')
