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

#define CACHE_LINE 64

/* A core fetches from memory half as fast again if it reads in several places at once. */
enum
{
  N_STREAMS = 4
};

/* A lane of the tally gains at most 2 from a cache line, and holds 255. */
#define LINES_PER_TALLY (127 / N_STREAMS)

/* `bytes` is aligned, and holds N_STREAMS of `stream_length`. Only LFs are counted. */
__attribute__ ((target ("avx2"), always_inline)) static inline SearchSurvey
survey_streams (const guint8 *bytes, gsize stream_length, gboolean counts_lines, gboolean *has_cr)
{
  const __m256i zero = _mm256_setzero_si256 ();
  const __m256i lf = _mm256_set1_epi8 ('\n');
  const __m256i cr = _mm256_set1_epi8 ('\r');
  __m256i any = zero, least = lf, any_cr = zero, sums = zero;

  for (gsize at = 0; at < stream_length;)
    {
      gsize stop =
          counts_lines ? MIN (stream_length, at + CACHE_LINE * LINES_PER_TALLY) : stream_length;
      __m256i tally = zero;

      for (; at < stop; at += CACHE_LINE)
#pragma GCC unroll N_STREAMS
        for (gsize stream = 0; stream < N_STREAMS; stream++)
          {
            const __m256i *line = (const __m256i *) (bytes + stream * stream_length + at);
            __m256i a = _mm256_load_si256 (line);
            __m256i b = _mm256_load_si256 (line + 1);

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

  *has_cr = _mm256_movemask_epi8 (any_cr) != 0;
  return (SearchSurvey){
    .beyond_ascii = _mm256_movemask_epi8 (any) != 0,
    .has_nul = _mm256_movemask_epi8 (_mm256_cmpeq_epi8 (least, zero)) != 0,
    .n_line_ends = sums[0] + sums[1] + sums[2] + sums[3],
  };
}

static void
add_survey (SearchSurvey *sum, SearchSurvey more)
{
  sum->beyond_ascii |= more.beyond_ascii;
  sum->has_nul |= more.has_nul;
  sum->n_line_ends += more.n_line_ends;
}

__attribute__ ((target ("avx2"))) static SearchSurvey
survey_with_avx2 (const guint8 *bytes, gsize length, gboolean counts_lines)
{
  gsize start = MIN (-(guintptr) bytes % CACHE_LINE, length);
  gsize stream_length = (length - start) / (N_STREAMS * CACHE_LINE) * CACHE_LINE;
  gsize end = start + N_STREAMS * stream_length;
  gboolean has_cr;
  SearchSurvey survey = counts_lines
                            ? survey_streams (bytes + start, stream_length, TRUE, &has_cr)
                            : survey_streams (bytes + start, stream_length, FALSE, &has_cr);

  add_survey (&survey, survey_portably (bytes, start, counts_lines));
  add_survey (&survey, survey_portably (bytes + end, length - end, counts_lines));
  /* A lone CR ends a line too, and a CRLF may lie across a seam. */
  if (counts_lines && (has_cr || memchr (bytes, '\r', start) != NULL))
    survey.n_line_ends = search_count_line_ends (bytes, length);
  return survey;
}

#define PLAIN_STRIDE (8 * sizeof (__m256i))

/* As signed bytes, both a NUL and what is beyond ASCII are less than 1. */
__attribute__ ((target ("avx2"), always_inline)) static inline gboolean
is_plain_stride (const guint8 *bytes)
{
  const __m256i *vectors = (const __m256i *) bytes;
  __m256i least = _mm256_loadu_si256 (vectors);

#pragma GCC unroll 8
  for (gsize i = 1; i < PLAIN_STRIDE / sizeof (__m256i); i++)
    least = _mm256_min_epi8 (least, _mm256_loadu_si256 (vectors + i));
  return _mm256_movemask_epi8 (_mm256_cmpgt_epi8 (least, _mm256_setzero_si256 ())) == -1;
}

__attribute__ ((target ("avx2"))) static gsize
skip_plain_with_avx2 (const guint8 *bytes, gsize length)
{
  gsize last = length - PLAIN_STRIDE;

  for (gsize at = 0; at < last; at += PLAIN_STRIDE)
    if (!is_plain_stride (bytes + at))
      return at;
  return is_plain_stride (bytes + last) ? length : last;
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

SearchSurvey
search_survey_cached (const guint8 *bytes, gsize length)
{
  gsize n_plain = 0;

#ifdef __x86_64__
  if (length >= PLAIN_STRIDE && __builtin_cpu_supports ("avx2"))
    n_plain = skip_plain_with_avx2 (bytes, length);
#endif
  return n_plain < length ? search_survey (bytes + n_plain, length - n_plain, FALSE)
                          : (SearchSurvey){ 0 };
}
