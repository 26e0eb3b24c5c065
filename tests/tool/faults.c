/* Preloaded into search-tool, this spoils the FAULT_AT'th call that changes a file. FAULT says how:
 * "kill" dies in the middle of it, "error" fails it, and "full" lets no file grow from then on.
 * With "reads", it spoils nothing, and dies at a large read into a slow place. A read that may not
 * wait finds one page with "half-cached", none with "uncached", and is refused with "unsupported". */
#undef _FILE_OFFSET_BITS

#include <dlfcn.h>
#include <errno.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#define REAL(function) ((__typeof__ (&(function))) dlsym (RTLD_NEXT, #function))

static bool
fault_is (const char *kind)
{
  const char *fault = getenv ("FAULT");

  return fault != NULL && strcmp (fault, kind) == 0;
}

/* Counts a call, and says whether it is spoiled. */
static bool
is_spoiled (bool needs_space)
{
  static long n_calls;
  const char *setting = getenv ("FAULT_AT");
  long fault_at = setting != NULL ? strtol (setting, NULL, 10) : 0;

  n_calls++;
  return fault_is ("full") ? needs_space && n_calls >= fault_at : n_calls == fault_at;
}

static int
spoil (void)
{
  if (fault_is ("kill"))
    raise (SIGKILL);
  errno = fault_is ("full") ? ENOSPC : EIO;
  return -1;
}

static bool
spoils_write (int fd, const void *bytes, size_t length, off64_t offset)
{
  struct stat64 status;

  if (fd <= STDERR_FILENO || fstat64 (fd, &status) != 0 || !S_ISREG (status.st_mode) ||
      !is_spoiled (offset + (off64_t) length > status.st_size))
    return false;
  REAL (pwrite64) (fd, bytes, length / 2, offset);
  return true;
}

static void
check_place (const void *buffer, size_t length, off64_t offset)
{
  const size_t page = 4096;

  if (fault_is ("reads") && length > page && offset >= 0 &&
      ((size_t) buffer - offset - 1) % page < 31)
    abort ();
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name) */

ssize_t
read (int fd, void *buffer, size_t length)
{
  int code = errno;

  check_place (buffer, length, lseek64 (fd, 0, SEEK_CUR));
  errno = code;
  return REAL (read) (fd, buffer, length);
}

ssize_t
pread64 (int fd, void *buffer, size_t length, off64_t offset)
{
  check_place (buffer, length, offset);
  return REAL (pread64) (fd, buffer, length, offset);
}

ssize_t
preadv64v2 (int fd, const struct iovec *parts, int n_parts, off64_t offset, int flags)
{
  check_place (parts->iov_base, parts->iov_len, offset);
  if (fault_is ("half-cached"))
    return REAL (pread64) (fd, parts->iov_base, 4096, offset);
  if (!fault_is ("uncached") && !fault_is ("unsupported"))
    return REAL (preadv64v2) (fd, parts, n_parts, offset, flags);
  errno = fault_is ("uncached") ? EAGAIN : EOPNOTSUPP;
  return -1;
}

ssize_t
write (int fd, const void *bytes, size_t length)
{
  if (spoils_write (fd, bytes, length, lseek64 (fd, 0, SEEK_CUR)))
    return spoil ();
  return REAL (write) (fd, bytes, length);
}

ssize_t
pwrite64 (int fd, const void *bytes, size_t length, off64_t offset)
{
  return spoils_write (fd, bytes, length, offset) ? spoil ()
                                                  : REAL (pwrite64) (fd, bytes, length, offset);
}

int
ftruncate64 (int fd, off64_t length)
{
  return is_spoiled (false) ? spoil () : REAL (ftruncate64) (fd, length);
}

/* Nothing here outlives a crash of the machine, and waiting for the disk is slow. */
int
fsync (int fd)
{
  return is_spoiled (false) ? spoil () : 0;
}

int
rename (const char *from, const char *to)
{
  return is_spoiled (true) ? spoil () : REAL (rename) (from, to);
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */
