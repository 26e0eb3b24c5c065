/* The new content is written beside the file, and renamed over it. Where a rename would part the
 * file from its other names or its owner, the content is copied in instead, under a backup.
 * g_file_replace() would truncate such a file first. */
#include "config.h"

#include "search-read-private.h"
#include "search-save-private.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gunixoutputstream.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#define MAX_LINKS 40 /* The kernel's own limit. */
#define BLOCK_LENGTH (256 << 10)
#define MAX_ATTRIBUTE_LENGTH 65536

struct _SearchSave
{
  char *path; /* With no symbolic link at its end. */
  char *folder;
  gboolean is_new;
  int old_fd; /* -1 until the commit, and for a new file. */
  struct stat old;
  int new_fd;
  char *new_path; /* NULL while the new content has no name. */
  GOutputStream *stream;
};

/* Reports `what` with the cause in errno. */
static gboolean
fail (GError **error, const char *what)
{
  int code = errno;

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code), "%s: %s", what, g_strerror (code));
  return FALSE;
}

/* Unlike realpath(), this also follows a link to a file that does not exist yet. */
static char *
follow_links (const char *start)
{
  char *path = g_strdup (start);

  for (guint i = 0; i < MAX_LINKS; i++)
    {
      g_autofree char *target = g_file_read_link (path, NULL);
      g_autofree char *folder = g_path_get_dirname (path);

      if (target == NULL)
        break;
      g_free (path);
      path =
          g_path_is_absolute (target) ? g_strdup (target) : g_build_filename (folder, target, NULL);
    }
  return path;
}

/* A rename needs no right to write the file, but we respect a read-only one. */
static gboolean
check_old (SearchSave *self, GError **error)
{
  self->is_new = stat (self->path, &self->old) != 0;
  if (self->is_new)
    return errno == ENOENT || fail (error, _ ("Cannot write the file"));
  if (!S_ISREG (self->old.st_mode))
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_REGULAR_FILE,
                           _ ("Not a regular file"));
      return FALSE;
    }
  return faccessat (AT_FDCWD, self->path, W_OK, AT_EACCESS) == 0 ||
         fail (error, _ ("Cannot write the file"));
}

/* This waits until the file is known to be unchanged: on overlayfs it copies the file up, which may
 * give it another inode. */
static gboolean
open_old (SearchSave *self, GError **error)
{
  if (!self->is_new)
    self->old_fd = open (self->path, O_RDWR | O_CLOEXEC);
  return self->is_new || self->old_fd >= 0 || errno == ENOENT ||
         fail (error, _ ("Cannot write the file"));
}

/* A file with no name vanishes if we are killed. Naming it later takes /proc. */
static gboolean
open_new (SearchSave *self, GError **error)
{
  int mode = self->is_new ? 0666 : 0600;

  if (access ("/proc/self/fd", X_OK) == 0)
    self->new_fd = open (self->folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode);
  if (self->new_fd < 0)
    {
      g_autofree char *path = g_build_filename (self->folder, ".libsearch-XXXXXX", NULL);

      self->new_fd = g_mkstemp_full (path, O_RDWR | O_CLOEXEC, mode);
      if (self->new_fd < 0)
        return fail (error, _ ("Cannot write in the file’s folder"));
      self->new_path = g_steal_pointer (&path);
    }
  return TRUE;
}

SearchSave *
search_save_begin (GFile *file, GError **error)
{
  const char *path = g_file_peek_path (file);
  g_autoptr (SearchSave) self = NULL;

  if (path == NULL)
    {
      g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                           _ ("Only files in a local or mounted folder can be saved"));
      return NULL;
    }

  self = g_new0 (SearchSave, 1);
  self->path = follow_links (path);
  self->folder = g_path_get_dirname (self->path);
  self->old_fd = self->new_fd = -1;
  if (!check_old (self, error) || !open_new (self, error))
    return NULL;
  self->stream = g_unix_output_stream_new (self->new_fd, FALSE);
  return g_steal_pointer (&self);
}

GOutputStream *
search_save_get_stream (SearchSave *self)
{
  return self->stream;
}

GMappedFile *
search_save_map (SearchSave *self)
{
  return g_mapped_file_new_from_fd (self->new_fd, FALSE, NULL);
}

/* Access control lists are among these. Some, such as security labels, may not be ours to set. */
static void
copy_extended_attributes (int from, int to)
{
  g_autofree char *names = g_malloc (MAX_ATTRIBUTE_LENGTH);
  g_autofree char *value = g_malloc (MAX_ATTRIBUTE_LENGTH);
  gssize names_length = flistxattr (from, names, MAX_ATTRIBUTE_LENGTH);

  /* The folder may have handed down a list that the old file did not have. */
  fremovexattr (to, "system.posix_acl_access");
  for (gssize at = 0; at < names_length; at += (gssize) strlen (names + at) + 1)
    {
      gssize length = fgetxattr (from, names + at, value, MAX_ATTRIBUTE_LENGTH);

      if (length >= 0)
        fsetxattr (to, names + at, value, length, 0);
    }
}

/* Makes the new file like the old in all but content, if that can be done. */
static gboolean
take_identity (SearchSave *self)
{
  if (self->old_fd < 0)
    {
      /* A file that was removed meanwhile comes back with its mode. */
      if (!self->is_new)
        fchmod (self->new_fd, self->old.st_mode & ACCESSPERMS);
      return TRUE;
    }
  if (fstat (self->old_fd, &self->old) != 0 || self->old.st_nlink > 1 ||
      fchown (self->new_fd, self->old.st_uid, self->old.st_gid) != 0)
    return FALSE;
  copy_extended_attributes (self->old_fd, self->new_fd);
  return fchmod (self->new_fd, self->old.st_mode & ALLPERMS) == 0;
}

static gboolean
name_new (SearchSave *self)
{
  g_autofree char *source = g_strdup_printf ("/proc/self/fd/%d", self->new_fd);

  while (self->new_path == NULL)
    {
      g_autofree char *path = g_strdup_printf ("%s/.libsearch-%08x", self->folder, g_random_int ());

      if (linkat (AT_FDCWD, source, AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0)
        self->new_path = g_steal_pointer (&path);
      else if (errno != EEXIST)
        return FALSE;
    }
  return TRUE;
}

/* Some file systems cannot do this, and the content is safe either way. */
static void
sync_folder (SearchSave *self)
{
  int fd = open (self->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

  if (fd >= 0)
    {
      fsync (fd);
      close (fd);
    }
}

static gboolean
copy_content (int from, int to)
{
  g_autofree guint8 *memory = g_malloc (BLOCK_LENGTH + SEARCH_READ_SLACK);
  off_t offset = 0;

  for (;;)
    {
      guint8 *block = search_read_place (memory, offset);
      gssize length = pread (from, block, BLOCK_LENGTH, offset);

      if (length == 0)
        return ftruncate (to, offset) == 0 && fsync (to) == 0;
      if (length > 0)
        length = pwrite (to, block, length, offset);
      if (length < 0 && errno != EINTR)
        return FALSE;
      offset += MAX (length, 0);
    }
}

/* NAME.XXXXXX~, in plain view: after a crash it may be the only whole copy. */
static char *
build_backup_template (SearchSave *self)
{
  g_autofree char *name = g_path_get_basename (self->path);

  return g_strdup_printf ("%s/%.*s.XXXXXX~", self->folder, NAME_MAX - (int) strlen (".XXXXXX~"),
                          name);
}

static gboolean
copy_over_old (SearchSave *self, int backup_fd, const char *backup_path, GError **error)
{
  gboolean ok = copy_content (self->old_fd, backup_fd) || fail (error, _ ("Cannot make a backup"));

  sync_folder (self);
  if (ok && !copy_content (self->new_fd, self->old_fd))
    {
      ok = fail (error, _ ("Cannot write the file"));
      /* Giving up the new content makes room to put the old back. */
      if (ftruncate (self->new_fd, 0) != 0 || !copy_content (backup_fd, self->old_fd))
        {
          g_autofree char *name = g_filename_display_name (backup_path);

          g_prefix_error (error, _ ("The old content is in “%s”. "), name);
          return FALSE;
        }
      futimens (self->old_fd, (struct timespec[]){ self->old.st_atim, self->old.st_mtim });
    }
  unlink (backup_path);
  return ok;
}

static gboolean
commit_by_copying (SearchSave *self, GError **error)
{
  g_autofree char *backup_path = build_backup_template (self);
  int backup_fd = g_mkstemp_full (backup_path, O_RDWR | O_CLOEXEC, 0600);
  gboolean ok;

  if (backup_fd < 0)
    return fail (error, _ ("Cannot make a backup"));
  ok = copy_over_old (self, backup_fd, backup_path, error);
  close (backup_fd);
  /* Writing clears the set-user-ID and set-group-ID bits. */
  if (self->old.st_mode & (S_ISUID | S_ISGID))
    fchmod (self->old_fd, self->old.st_mode & ALLPERMS);
  return ok;
}

gboolean
search_save_commit (SearchSave *self, GError **error)
{
  if (!open_old (self, error))
    return FALSE;
  if (!take_identity (self))
    return commit_by_copying (self, error);

  if (fsync (self->new_fd) != 0 || !name_new (self))
    return fail (error, _ ("Cannot write the file"));
  if (rename (self->new_path, self->path) != 0)
    {
      /* A file that is a mount point, as in a container, cannot be renamed over. */
      if (self->old_fd >= 0 && (errno == EBUSY || errno == EXDEV))
        return commit_by_copying (self, error);
      return fail (error, _ ("Cannot write the file"));
    }
  g_clear_pointer (&self->new_path, g_free);
  sync_folder (self);
  return TRUE;
}

void
search_save_free (SearchSave *self)
{
  g_clear_object (&self->stream);
  if (self->new_path != NULL)
    unlink (self->new_path);
  if (self->new_fd >= 0)
    close (self->new_fd);
  if (self->old_fd >= 0)
    close (self->old_fd);
  g_free (self->new_path);
  g_free (self->folder);
  g_free (self->path);
  g_free (self);
}
