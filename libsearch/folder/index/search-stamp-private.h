/* What tells one version of a file from another without reading it. */
#pragma once

#include <glib.h>
#include <sys/stat.h>

typedef struct
{
  guint64 device;
  guint64 inode;
  gint64 size;
  gint64 modified; /* In microseconds, as `changed` is. */
  gint64 changed;
  gboolean is_sure; /* Any later change to the file gives it another stamp. */
} SearchStamp;

static inline SearchStamp
search_stamp_copy (const struct stat *status)
{
  return (SearchStamp){
    .device = status->st_dev,
    .inode = status->st_ino,
    .size = status->st_size,
    .modified = (gint64) ((guint64) status->st_mtim.tv_sec * G_USEC_PER_SEC +
                          status->st_mtim.tv_nsec / 1000),
    .changed = status->st_ctim.tv_sec * G_USEC_PER_SEC + status->st_ctim.tv_nsec / 1000,
  };
}

/* Take it before reading the file. A second change within one tick of the file system's clock leaves
 * the times as they were, so, as in git, the stamp of a file that has just changed is not sure. */
static inline SearchStamp
search_stamp_take (const struct stat *status)
{
  /* Linux's clock for files ticks at least every 10 ms, and FAT's every 2 s. */
  GTimeSpan tick = (status->st_ctim.tv_nsec != 0 ? 25 : 2025) * G_TIME_SPAN_MILLISECOND;
  SearchStamp stamp = search_stamp_copy (status);

  /* The files of /proc claim to be empty, and change without notice. */
  stamp.is_sure = stamp.size > 0 && stamp.changed + tick < g_get_real_time ();
  return stamp;
}

/* Whether the file is certain to be as it was when stamped. */
static inline gboolean
search_stamp_holds (const SearchStamp *self, const struct stat *status)
{
  SearchStamp now = search_stamp_copy (status);

  return self->is_sure && self->device == now.device && self->inode == now.inode &&
         self->size == now.size && self->modified == now.modified && self->changed == now.changed;
}
