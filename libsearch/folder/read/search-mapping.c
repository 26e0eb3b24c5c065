#include "config.h"

#include "libsearch/folder/search-part.h"
#include "search-mapping-private.h"

#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>

#define MIN_MAPPED_LENGTH (16 << 20)

/* Where the kernel caches a file in large blocks, mapping beats copying by a quarter. In single
 * pages, which a fault maps 64 KiB of, copying wins. The faults from a few reads tell which. */
#define PROBE_START (4 << 20)
#define PROBE_STEP (64 << 10)
#define N_PROBES 32
#define MAX_PROBE_FAULTS (N_PROBES * 3 / 4)

typedef struct
{
  const SearchMapping *mapping;
  sigjmp_buf way_out;
} Visit;

/* A signal handler may not make the loader allocate it. */
static __thread Visit *current __attribute__ ((tls_model ("initial-exec")));

/* The handler that was left never will. Saving the mask instead costs a system call at each visit. */
static void
unblock_bus_errors (void)
{
  sigset_t signals;

  sigemptyset (&signals);
  sigaddset (&signals, SIGBUS);
  pthread_sigmask (SIG_UNBLOCK, &signals, NULL);
}

gboolean
search_mapping_read (const SearchMapping *self, void (*func) (gpointer), gpointer data)
{
  Visit *outer = current;
  Visit visit = { self };

  if (self->bytes != NULL)
    {
      if (sigsetjmp (visit.way_out, FALSE) != 0)
        {
          unblock_bus_errors ();
          current = outer;
          return FALSE;
        }
      current = &visit;
    }
  func (data);
  current = outer;
  return TRUE;
}

static void
probe (gpointer data)
{
  const SearchMapping *self = data;

  for (gsize i = 0; i < N_PROBES; i++)
    (void) *(const volatile guint8 *) (self->bytes + PROBE_START + i * PROBE_STEP);
}

/* A file that is still on the disk is better read. */
static gboolean
is_cached_in_large_blocks (SearchMapping *self)
{
  struct rusage before, after;

  return getrusage (RUSAGE_THREAD, &before) == 0 && search_mapping_read (self, probe, self) &&
         getrusage (RUSAGE_THREAD, &after) == 0 && after.ru_majflt == before.ru_majflt &&
         after.ru_minflt > before.ru_minflt &&
         after.ru_minflt - before.ru_minflt <= MAX_PROBE_FAULTS;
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
  if (!is_cached_in_large_blocks (self))
    search_mapping_clear (self);
}

void
search_mapping_clear (SearchMapping *self)
{
  if (self->bytes != NULL)
    munmap ((void *) g_steal_pointer (&self->bytes), self->length);
}

void
search_mapping_release (const SearchMapping *self, gsize start, gsize end)
{
  madvise ((void *) (self->bytes + start), end - start, MADV_DONTNEED);
}

/**
 * search_part_leave_fault:
 * @address: the `si_addr` of a `SIGBUS`
 *
 * For the signal handler of a program that passes `SEARCH_SCAN_MAP`. If the fault was in a file that
 * this thread is searching, it does not return: the part is abandoned where it stands, the program's
 * own [callback@Search.PartFunc] included. The search goes on with `read()`, and so meets the file's
 * new end, or an error.
 */
void
search_part_leave_fault (guintptr address)
{
  if (current != NULL && address - (guintptr) current->mapping->bytes < current->mapping->length)
    siglongjmp (current->way_out, 1);
}
