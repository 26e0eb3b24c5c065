#include "config.h"

#include "libsearch/text/search-count.h"
#include "search-survey-private.h"

#include <string.h>

#ifdef __x86_64__
#include <immintrin.h>
#endif

typedef guint64 Words __attribute__ ((vector_size (16), aligned (1), may_alias));

static SearchSurvey
survey_portably (const guint8 *bytes, gsize length, gboolean counts_lines)
{
  Words any = { 0 };
  gsize at = 0;

  for (; length - at >= 4 * sizeof (Words); at += 4 * sizeof (Words))
    {
      const Words *words = (const Words *) (bytes + at);

      any |= words[0] | words[1] | words[2] | words[3];
    }
  for (; at < length; at++)
    any[0] |= bytes[at];
  return (SearchSurvey){
    .beyond_ascii = ((any[0] | any[1]) & G_GUINT64_CONSTANT (0x8080808080808080)) != 0,
    .has_nul = memchr (bytes, 0, length) != NULL,
    .n_line_ends = counts_lines ? search_count_line_ends (bytes, length) : 0,
  };
}

#ifdef __x86_64__

#define STRIDE 64

/* A lane of the tally gains at most 2 from a stride, and holds 255. */
#define STRIDES_PER_TALLY 127

/* Only LFs are counted, so a CR means counting again. */
__attribute__ ((target ("avx2"), always_inline)) static inline SearchSurvey
survey_strides (const guint8 *bytes, gsize length, gboolean counts_lines)
{
  const __m256i zero = _mm256_setzero_si256 ();
  const __m256i lf = _mm256_set1_epi8 ('\n');
  const __m256i cr = _mm256_set1_epi8 ('\r');
  __m256i any = zero, least = lf, any_cr = zero, sums = zero;
  gsize n_whole = length - length % STRIDE;
  SearchSurvey survey = survey_portably (bytes + n_whole, length - n_whole, counts_lines);

  for (gsize at = 0; at < n_whole;)
    {
      gsize stop = MIN (n_whole, at + STRIDE * STRIDES_PER_TALLY);
      __m256i tally = zero;

      for (; at < stop; at += STRIDE)
        {
          __m256i a = _mm256_loadu_si256 ((const __m256i *) (bytes + at));
          __m256i b = _mm256_loadu_si256 ((const __m256i *) (bytes + at + STRIDE / 2));

          any |= a | b;
          least = _mm256_min_epu8 (least, _mm256_min_epu8 (a, b));
          if (counts_lines)
            {
              tally = _mm256_sub_epi8 (
                  tally, _mm256_add_epi8 (_mm256_cmpeq_epi8 (a, lf), _mm256_cmpeq_epi8 (b, lf)));
              any_cr |= _mm256_cmpeq_epi8 (a, cr) | _mm256_cmpeq_epi8 (b, cr);
            }
        }
      sums += _mm256_sad_epu8 (tally, zero);
    }

  survey.beyond_ascii |= _mm256_movemask_epi8 (any) != 0;
  survey.has_nul |= _mm256_movemask_epi8 (_mm256_cmpeq_epi8 (least, zero)) != 0;
  survey.n_line_ends += sums[0] + sums[1] + sums[2] + sums[3];
  if (_mm256_movemask_epi8 (any_cr) != 0)
    survey.n_line_ends = search_count_line_ends (bytes, length);
  return survey;
}

__attribute__ ((target ("avx2"))) static SearchSurvey
survey_with_avx2 (const guint8 *bytes, gsize length, gboolean counts_lines)
{
  return counts_lines ? survey_strides (bytes, length, TRUE)
                      : survey_strides (bytes, length, FALSE);
}

#endif

SearchSurvey
search_survey (const guint8 *bytes, gsize length, gboolean counts_lines)
{
#ifdef __x86_64__
  if (__builtin_cpu_supports ("avx2"))
    return survey_with_avx2 (bytes, length, counts_lines);
#endif
  return survey_portably (bytes, length, counts_lines);
}
