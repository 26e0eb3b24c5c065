#include "config.h"

#include "libsearch/folder/search-part.h"
#include "search-mapping-private.h"

#include <errno.h>
#include <sys/mman.h>
#include <sys/resource.h>

#define MIN_MAPPED_LENGTH (16 << 20)

/* Where the kernel caches a file in huge pages, one fault maps 2 MiB and mapping beats copying by a
 * fifth. In small pages a fault maps 64 KiB, and copying wins. A few reads tell which. */
#define PROBE_START (4 << 20)
#define PROBE_STEP (128 << 10)
#define N_PROBES 8
#define MAX_PROBE_FAULTS 2

/* A signal handler may not make the loader allocate it. */
static __thread SearchMapping *current __attribute__ ((tls_model ("initial-exec")));

static long
count_faults (void)
{
  struct rusage usage;

  return getrusage (RUSAGE_THREAD, &usage) == 0 ? usage.ru_minflt + usage.ru_majflt : 0;
}

static gboolean
has_huge_pages (SearchMapping *self)
{
  SearchMapping *outer = search_mapping_enter (self);
  long before = count_faults ();
  long n_faults;

  for (gsize i = 0; i < N_PROBES; i++)
    (void) *(const volatile guint8 *) (self->bytes + PROBE_START + i * PROBE_STEP);
  n_faults = count_faults () - before;
  search_mapping_enter (outer);
  return n_faults > 0 && n_faults <= MAX_PROBE_FAULTS;
}

void
search_mapping_init (SearchMapping *self, const SearchInput *input)
{
  guint64 size = input->status.st_size;
  void *bytes = size >= MIN_MAPPED_LENGTH && size <= G_MAXSSIZE
                    ? mmap (NULL, size, PROT_READ, MAP_SHARED, input->fd, 0)
                    : MAP_FAILED;

  if (bytes == MAP_FAILED)
    return;
  *self = (SearchMapping){ bytes, size };
  if (!has_huge_pages (self))
    search_mapping_clear (self);
}

void
search_mapping_clear (SearchMapping *self)
{
  if (self->bytes != NULL)
    munmap ((void *) g_steal_pointer (&self->bytes), self->length);
}

SearchMapping *
search_mapping_enter (SearchMapping *self)
{
  SearchMapping *outer = current;

  current = self;
  return outer;
}

void
search_mapping_release (const SearchMapping *self, gsize start, gsize end)
{
  madvise ((void *) (self->bytes + start), end - start, MADV_DONTNEED);
}

/**
 * search_part_mend_fault:
 * @address: the `si_addr` of a `SIGBUS`
 *
 * For the signal handler of a program that passes `SEARCH_SCAN_MAP`. If the fault was in a file that
 * this thread is searching, the handler may return: the search goes on with `read()`, and so meets
 * the file's new end, or an error.
 *
 * Returns: whether the fault was in such a file, and is mended
 */
gboolean
search_part_mend_fault (guintptr address)
{
  SearchMapping *self = current;
  int code = errno;
  gboolean is_mended;

  if (self == NULL || self->bytes == NULL || address - (guintptr) self->bytes >= self->length)
    return FALSE;
  g_atomic_int_set (&self->is_broken, TRUE);
  is_mended = mmap ((void *) self->bytes, self->length, PROT_READ,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED;
  errno = code;
  return is_mended;
}
