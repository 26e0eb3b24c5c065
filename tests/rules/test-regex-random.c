/* Random expressions, texts and window sizes against PCRE2's plain interpreter. */
#include "differential.h"
#include "harness.h"

static void
test_against_interpreter (void)
{
  guint n_rounds = ROUNDS (1200);
  guint n_by_automaton = 0;
  guint n_by_pcre2 = 0;

  for (guint round = 0; round < n_rounds; round++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (round);
      guint8 choices[400];
      const char *chosen;

      for (gsize i = 0; i < sizeof choices; i++)
        choices[i] = g_rand_int (random);
      chosen = run_differential_case (choices, sizeof choices);
      n_by_automaton += g_strcmp0 (chosen, "lazy-dfa") == 0;
      n_by_pcre2 += g_strcmp0 (chosen, "regex") == 0;
    }
  g_assert_cmpuint (n_by_automaton, >, n_rounds / 2);
  g_assert_cmpuint (n_by_pcre2, >, n_rounds / 10);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/regex/against-interpreter", test_against_interpreter);
  return g_test_run ();
}
