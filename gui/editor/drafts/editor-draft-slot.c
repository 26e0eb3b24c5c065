/*
 * NAME.draft is replaced whole at each write, so the lock is held on NAME.lock beside it. The
 * kernel drops the lock when its process dies, which is how an abandoned draft is known.
 */

#include "config.h"

#include "drafts/editor-draft-slot.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdatomic.h>
#include <sys/file.h>
#include <unistd.h>

#define SUFFIX ".draft"

struct _EditorDraftSlot
{
  GObject parent_instance;

  char *path;
  char *lock_path;
  int lock_fd;
  atomic_bool discarded;
};

G_DEFINE_FINAL_TYPE (EditorDraftSlot, editor_draft_slot, G_TYPE_OBJECT)

static char *
get_folder (void)
{
  return g_build_filename (g_get_user_state_dir (), "search-editor", "drafts", NULL);
}

static EditorDraftSlot *
slot_new (const char *name)
{
  EditorDraftSlot *self = g_object_new (EDITOR_TYPE_DRAFT_SLOT, NULL);
  g_autofree char *folder = get_folder ();

  self->path = g_strconcat (folder, "/", name, SUFFIX, NULL);
  self->lock_path = g_strconcat (folder, "/", name, ".lock", NULL);
  return self;
}

/* On a file system without locks, a draft offered twice is better than one never written. */
static gboolean
take_lock (EditorDraftSlot *self)
{
  int fd = open (self->lock_path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0600);

  if (fd < 0)
    return FALSE;
  if (flock (fd, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
    {
      close (fd);
      return FALSE;
    }
  self->lock_fd = fd;
  return TRUE;
}

/* Touches nothing on disk until the first write. */
EditorDraftSlot *
editor_draft_slot_new (void)
{
  g_autofree char *name = g_uuid_string_random ();

  return slot_new (name);
}

/* Returns the slots of all drafts that no running editor holds, now held by the caller. */
GPtrArray *
editor_draft_slot_claim_abandoned (void)
{
  GPtrArray *slots = g_ptr_array_new_with_free_func (g_object_unref);
  g_autofree char *folder = get_folder ();
  g_autoptr (GDir) directory = g_dir_open (folder, 0, NULL);
  const char *entry;

  while (directory != NULL && (entry = g_dir_read_name (directory)) != NULL)
    if (g_str_has_suffix (entry, SUFFIX))
      {
        g_autofree char *name = g_strndup (entry, strlen (entry) - strlen (SUFFIX));
        g_autoptr (EditorDraftSlot) slot = slot_new (name);

        if (take_lock (slot) && g_file_test (slot->path, G_FILE_TEST_IS_REGULAR))
          g_ptr_array_add (slots, g_steal_pointer (&slot));
      }
  return slots;
}

const char *
editor_draft_slot_get_path (EditorDraftSlot *self)
{
  return self->path;
}

EditorDraft *
editor_draft_slot_read (EditorDraftSlot *self, GError **error)
{
  g_autoptr (GFile) file = g_file_new_for_path (self->path);
  g_autoptr (GBytes) bytes = g_file_load_bytes (file, NULL, NULL, error);

  return bytes != NULL ? editor_draft_parse (bytes, error) : NULL;
}

static gboolean
prepare_to_write (EditorDraftSlot *self, GError **error)
{
  g_autofree char *folder = g_path_get_dirname (self->path);
  g_autofree char *name = g_filename_display_name (folder);
  int code;

  if (g_mkdir_with_parents (folder, 0700) == 0 && g_chmod (folder, 0700) == 0 &&
      (self->lock_fd >= 0 || take_lock (self)))
    return TRUE;

  code = errno;
  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code), "%s: %s", name, g_strerror (code));
  return FALSE;
}

/* Any thread may call this, one at a time. */
gboolean
editor_draft_slot_write (EditorDraftSlot *self, const EditorDraft *draft, GError **error)
{
  g_autoptr (GBytes) bytes = editor_draft_serialize (draft);
  gboolean written = prepare_to_write (self, error) &&
                     g_file_set_contents_full (self->path, g_bytes_get_data (bytes, NULL),
                                               g_bytes_get_size (bytes),
                                               G_FILE_SET_CONTENTS_CONSISTENT, 0600, error);

  if (atomic_load (&self->discarded))
    g_unlink (self->path);
  return written;
}

/* Removes the draft for good, even if a write is under way. */
void
editor_draft_slot_discard (EditorDraftSlot *self)
{
  atomic_store (&self->discarded, TRUE);
  g_unlink (self->path);
}

static void
editor_draft_slot_finalize (GObject *object)
{
  EditorDraftSlot *self = EDITOR_DRAFT_SLOT (object);

  if (self->lock_fd >= 0)
    {
      g_unlink (self->lock_path);
      close (self->lock_fd);
    }
  g_free (self->path);
  g_free (self->lock_path);

  G_OBJECT_CLASS (editor_draft_slot_parent_class)->finalize (object);
}

static void
editor_draft_slot_class_init (EditorDraftSlotClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = editor_draft_slot_finalize;
}

static void
editor_draft_slot_init (EditorDraftSlot *self)
{
  self->lock_fd = -1;
}
