# PyGObject looks for gi/overrides in every folder of Python's path. Of those under the prefix, take
# one that the system's Python already has.
find_site = '''
import site, sys
lib = sys.argv[1].rstrip("/") + "/lib"
known = [folder for folder in site.getsitepackages() if folder.startswith(lib)]
print((known + ["%s/python%d.%d/site-packages" % (lib, *sys.version_info[:2])])[0])
'''
site_folder = run_command(find_program('/usr/bin/python3', 'python3'), '-c', find_site,
  get_option('prefix'),
  check: true,
).stdout().strip()

install_data('gi/overrides/Search.py', install_dir: site_folder / 'gi' / 'overrides')
python_overrides_path = meson.current_source_dir()
meson.add_devenv({'PYTHONPATH': python_overrides_path}, method: 'prepend')
