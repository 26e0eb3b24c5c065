/* Which files are chosen. Git itself is the reference for its rules. */
#include "tree.h"

#include "libsearch/folder/choose/search-walk-private.h"
#include "libsearch/folder/search-folder-private.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

static gboolean
add_path (const char *path, const GError *error, gpointer list)
{
  g_string_append_printf (list, "%s%s\n", path, error != NULL ? "!" : "");
  return TRUE;
}

static char *
list (SearchFolder *folder)
{
  GString *paths = g_string_new (NULL);

  g_assert_true (search_folder_list (folder, add_path, paths, NULL, NULL));
  return g_string_free (paths, FALSE);
}

static void
assert_lists (SearchFolder *folder, const char *expected)
{
  g_autofree char *paths = list (folder);

  g_assert_cmpstr (g_strchomp (g_strdelimit (paths, "\n", ' ')), ==, expected);
  g_object_unref (folder);
}

static int
compare_strings (const void *a, const void *b)
{
  return strcmp (*(char *const *) a, *(char *const *) b);
}

static char *
sort_lines (const char *text)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);

  qsort (lines, g_strv_length (lines), sizeof *lines, compare_strings);
  return g_strjoinv ("\n", lines);
}

static void
assert_agrees_with_git (const char *inside)
{
  g_autofree char *before = g_get_current_dir ();
  g_autoptr (SearchFolder) folder = search_folder_new ("", SEARCH_FOLDER_IGNORE_FILES);

  g_assert_no_errno (g_chdir (inside));

  g_autofree char *ours = list (folder);
  g_autofree char *gits = tree_run ("git ls-files -z -co --exclude-standard | tr '\\0' '\\n'");
  g_autofree char *found = sort_lines (ours);
  g_autofree char *expected = sort_lines (gits);

  if (!g_str_equal (found, expected))
    g_printerr ("%s", tree_run ("grep -rn '' --include=.gitignore --include=exclude ~"));
  g_assert_cmpstr (found, ==, expected);
  g_assert_no_errno (g_chdir (before));
}

static const char *const names[] = { "a",  "b",   "ab",  "A",  "a.c", "b.c", "ab.o",
                                     ".a", "a b", "a ",  "#a", "!a",  "a*",  "[a]",
                                     "é",  "a-",  "a\\", "1",  NULL };

static void
write_rules (GRand *random, const char *path)
{
  static const char *const starts[] = {
    "", "", "", "!", "!", "/", "!/", "**/", "#", "\\", " ", NULL
  };
  static const char *const ends[] = { "",    "",  "",    "",   "/",    "/",
                                      "/**", " ", "\\ ", "\r", "/**/", NULL };
  static const char *const parts[] = {
    "a",     "b",     "*",     "*",    "?",      ".c",          ".o",          "/",
    "/",     "/**/",  "[ab]",  "[!a]", "[^b-z]", "[a-]",        "[]a]",        "[[:upper:]]",
    "\\*",   "\\[a]", "[",     "\\\\", "é",      "[[:digit:]]", "[[:bogus:]]", "[[:a]",
    "[a/b]", "*/*",   "[\\a]", "?**",  "[b-a]",  NULL,
  };
  g_autoptr (GString) text =
      g_string_new (g_rand_int_range (random, 0, 9) == 0 ? "\xEF\xBB\xBF" : "");

  for (int n = g_rand_int_range (random, 1, 7); n > 0; n--)
    {
      g_autoptr (GString) rule = g_string_new (tree_pick (random, starts));

      for (int i = g_rand_int_range (random, 1, 4); i > 0; i--)
        g_string_append (rule,
                         tree_pick (random, g_rand_int_range (random, 0, 4) > 0 ? parts : names));
      g_string_append (rule, tree_pick (random, ends));
      /* Against its manual, git before 2.52 lets two stars after a plain start cross folders. */
      if (!g_regex_match_simple ("^[^*?[]*[^*?[/]\\*\\*", rule->str, 0, 0))
        g_string_append_printf (text, "%s%s", rule->str,
                                n > 1 || g_rand_boolean (random) ? "\n" : "");
    }
  tree_write (path, text->str);
}

static void
grow_tree (GRand *random, const char *folder, guint depth, GPtrArray *folders)
{
  g_autofree char *rules = g_build_filename (folder, ".gitignore", NULL);

  g_assert_no_errno (g_mkdir_with_parents (folder, 0700));
  g_ptr_array_add (folders, g_strdup (rules));
  for (guint i = 0; i < 7; i++)
    {
      g_autofree char *path = g_build_filename (folder, tree_pick (random, names), NULL);

      if (g_file_test (path, G_FILE_TEST_EXISTS))
        continue;
      if (depth > 0 && i < 3)
        grow_tree (random, path, depth - 1, folders);
      else
        tree_write (path, "");
    }
}

static void
test_random_trees (void)
{
  for (guint seed = 0; seed < (g_test_thorough () ? 100 : 3); seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_autoptr (GPtrArray) rule_files = g_ptr_array_new_with_free_func (g_free);

      tree_do ("rm -rf top; git init -q --template= top");
      grow_tree (random, "top", 3, rule_files);
      for (guint round = 0; round < 20; round++)
        {
          for (guint i = 0; i < rule_files->len; i++)
            if (i == 0 || g_rand_boolean (random))
              write_rules (random, rule_files->pdata[i]);
          write_rules (random, "top/.git/info/exclude");
          write_rules (random, ".config/git/ignore");
          assert_agrees_with_git ("top");
        }
    }
}

static void
test_rules_from_above (void)
{
  tree_do ("git init -q top; mkdir -p top/a/b/c; echo '*.kept' > .gitignore; cd top\n"
           "printf '/a/b/x\\n*.o\\n/y\\n' > .gitignore; echo 'b/c/z' > a/.gitignore\n"
           "echo '!w.o' > a/b/.gitignore; echo v > .git/info/exclude\n"
           "cd a/b; touch v w.o u.o x y t.kept c/x c/z");
  assert_agrees_with_git ("top/a/b");
  tree_do ("ln -s top/a/b link");
  assert_lists (search_folder_new ("link", SEARCH_FOLDER_IGNORE_FILES),
                "link/.gitignore link/c/x link/t.kept link/w.o link/y");
}

static void
test_configuration (void)
{
  tree_do ("git init -q top; cd top; touch a b c d E; echo a > ~/one; echo b > ~/'t w#o'\n"
           "echo c > ~/three; echo e > .gitignore");
  tree_write (".gitconfig", "[user]\n\tname = x\n[Core] ExcludesFile=~/one ; why\n");
  assert_agrees_with_git ("top");
  tree_write (".gitconfig", "[include]\npath = more\n");
  tree_write ("more",
              "[core]\r\nexcludesfile = \"~/t w#\"\\\no\r\n[core \"x\"]\nexcludesfile=no\n");
  assert_agrees_with_git ("top");
  tree_write (".gitconfig", "[includeIf \"gitdir:top/\"]\npath = ~/more\n"
                            "[includeIf \"gitdir:other/\"]\npath = ~/other\n");
  tree_write ("other", "[core]\nexcludesfile = ~/one\n");
  assert_agrees_with_git ("top");
  tree_do ("cd top; git config core.excludesFile ../three; git config core.ignoreCase true");
  assert_agrees_with_git ("top");
  assert_lists (search_folder_new ("top", SEARCH_FOLDER_IGNORE_FILES),
                "top/.gitignore top/a top/b top/d");
}

static void
test_worktree (void)
{
  tree_do (
      "git init -q top; cd top; git -c user.name=a -c user.email=a@b commit -qm a --allow-empty\n"
      "git worktree add -q ../work; echo a > .git/info/exclude; touch ../work/a ../work/b");
  assert_agrees_with_git ("work");
  assert_lists (search_folder_new ("work", SEARCH_FOLDER_IGNORE_FILES), "work/b");
}

static void
test_beyond_git (void)
{
  SearchFolder *folder = search_folder_new ("", SEARCH_FOLDER_IGNORE_FILES);

  tree_do ("mkdir -p inner/.git .hg sub; printf '*.o\\n.*ignore\\n' > .gitignore\n"
           "printf '!b.o\\nc\\n' > .ignore; echo '!c' > sub/.gitignore\n"
           "touch a.o b.o c .hg/x inner/a.o inner/c sub/c sub/d");
  search_folder_add_path (folder, "a.o");
  assert_lists (folder, "b.o inner/a.o sub/d a.o");
}

static SearchFolder *
with_globs (const char *path, const char *globs)
{
  SearchFolder *folder = search_folder_new (path, SEARCH_FOLDER_NONE);
  g_auto (GStrv) each = g_strsplit (globs, " ", -1);

  for (char **glob = each; *glob != NULL; glob++)
    search_folder_add_glob (folder, (SearchGlobKind) strcspn ("+-/", (char[]){ **glob, 0 }),
                            *glob + 1);
  return folder;
}

static void
test_globs (void)
{
  tree_do ("mkdir -p s/t; touch a.c a.h s/b.c s/t/c.c s/t/d");
  assert_lists (with_globs ("", "+*.c"), "a.c s/b.c s/t/c.c");
  assert_lists (with_globs ("", "+*.c -b*"), "a.c s/t/c.c");
  assert_lists (with_globs ("", "-*.c +b*"), "a.h s/b.c s/t/d");
  assert_lists (with_globs ("", "/t/"), "a.c a.h s/b.c");
  assert_lists (with_globs (".//", "+s/**/*.c"), "./s/b.c ./s/t/c.c");
  assert_lists (with_globs ("s/t/c.c", "-t/*.c"), "");
  assert_lists (with_globs ("s/t", "/t"), "");
}

static void
test_links (void)
{
  tree_do ("mkdir -p a/b c; touch a/b/f c/g ./-; mkfifo a/pipe\n"
           "ln -s .. a/b/up; ln -s ../c a/c; ln -s gone a/dangling");
  assert_lists (search_folder_new ("", SEARCH_FOLDER_NONE), "./- a/b/f c/g");
  assert_lists (search_folder_new ("a", SEARCH_FOLDER_FOLLOW_LINKS),
                "a/b/f a/b/up! a/c/g a/dangling");
  assert_lists (search_folder_new ("a", SEARCH_FOLDER_NO_RECURSION), "a");
}

static gboolean
note_length (const char *path, const SearchHit *hit, const GError *error, gpointer length)
{
  g_assert_no_error (error);
  *(gsize *) length += strlen (path);
  return TRUE;
}

static void
test_a_thousand_deep (void)
{
  g_autofree char *top = g_get_current_dir ();
  g_autoptr (SearchFolder) folder = search_folder_new ("", SEARCH_FOLDER_IGNORE_FILES);
  g_autoptr (SearchQuery) query = search_query_new ("cat", SEARCH_OPTION_NONE);
  gsize length = 0;

  for (guint i = 0; i < 1100; i++)
    {
      g_assert_no_errno (g_mkdir ("123456789", 0700));
      g_assert_no_errno (g_chdir ("123456789"));
    }
  tree_write (".gitignore", "b");
  tree_write ("a", "cat");
  tree_write ("b", "cat");
  g_assert_no_errno (g_chdir (top));
  g_assert_true (search_folder_find (folder, query, note_length, &length, NULL, NULL, NULL, NULL));
  g_assert_cmpuint (length, ==, 11001);
}

static void
test_fraction_walked (void)
{
  static const double fractions[] = { 0.125, 0.25, 0.5, 0.75, 1 };
  g_autoptr (SearchFolder) folder = search_folder_new ("", SEARCH_FOLDER_NONE);
  g_autoptr (SearchChosen) chosen = search_folder_copy_chosen (folder);
  g_autoptr (SearchWalk) walk = search_walk_new (chosen, NULL);
  g_auto (SearchEntry) entry = { 0 };

  tree_do ("mkdir -p a/b c && touch a/b/1 a/b/2 a/c c/1 c/2");
  g_assert_cmpfloat (search_walk_guess_fraction (walk), ==, 0);
  for (guint i = 0; i < G_N_ELEMENTS (fractions); i++)
    {
      g_assert_true (search_walk_next (walk, &entry));
      g_assert_cmpfloat (search_walk_guess_fraction (walk), ==, fractions[i]);
    }
}

int
main (int argc, char **argv)
{
  tree_init (&argc, &argv);
  tree_add_test ("/choose/git/random-trees", test_random_trees);
  tree_add_test ("/choose/git/rules-from-above", test_rules_from_above);
  tree_add_test ("/choose/git/configuration", test_configuration);
  tree_add_test ("/choose/git/worktree", test_worktree);
  tree_add_test ("/choose/beyond-git", test_beyond_git);
  tree_add_test ("/choose/globs", test_globs);
  tree_add_test ("/choose/links", test_links);
  tree_add_test ("/choose/a-thousand-deep", test_a_thousand_deep);
  tree_add_test ("/choose/fraction-walked", test_fraction_walked);
  return g_test_run ();
}
