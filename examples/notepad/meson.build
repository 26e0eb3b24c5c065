project('notepad', 'c')

executable('notepad', 'notepad.c', dependencies: dependency('libsearch-gtk-1'))
