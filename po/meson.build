# After changing a message: ninja libsearch-update-po, then translate what is new in each .po file.
catalogues = i18n.gettext('libsearch', preset: 'glib', args: ['--no-location', '--keyword=g_dgettext:2'])[0]
