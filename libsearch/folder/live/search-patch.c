#include "config.h"

#include "libsearch/folder/choose/search-path-private.h"
#include "libsearch/match/replace/search-edits-private.h"
#include "libsearch/search-tables-private.h"
#include "libsearch/text/search-text-private.h"
#include "search-page-private.h"
#include "search-patch-private.h"

#include <glib/gi18n-lib.h>

typedef struct
{
  SearchRange range;
  gsize old_text_end;
} Place;

SearchPatch *
search_patch_new (SearchListed *file)
{
  SearchPatch *self = g_new0 (SearchPatch, 1);

  self->found = search_found_ref (file->found);
  self->ticks = search_ticks_copy (&file->ticks);
  self->places = g_array_new (FALSE, FALSE, sizeof (Place));
  self->old_texts = g_string_new (NULL);
  return self;
}

void
search_patch_free (SearchPatch *self)
{
  search_found_unref (self->found);
  search_ticks_clear (&self->ticks);
  g_clear_error (&self->error);
  g_clear_pointer (&self->edits, search_edits_unref);
  g_array_unref (self->places);
  g_string_free (self->old_texts, TRUE);
  g_free (self->old_digest);
  g_free (self->new_digest);
  g_free (self);
}

void
search_patch_flip (SearchPatch *self)
{
  self->n_replaced = self->n_replaced > 0 ? 0 : self->places->len;
}

/* The text as it now is: its document's, or else the file's. */
static SearchText *
open_text (SearchPatch *self, GArray *stand_ins, SearchFile **file, GCancellable *cancellable)
{
  struct stat status;

  if (search_path_stat (self->found->path, &status) != 0)
    {
      search_set_errno (&self->error);
      return NULL;
    }
  self->stand_in = search_stand_ins_find (stand_ins, status.st_dev, status.st_ino);
  if (self->stand_in != NULL)
    return g_object_ref (self->stand_in->text);
  return search_load_for_replacing (self->found->path, self->encoding, file, cancellable,
                                    &self->error);
}

static void
commit (SearchPatch *self,
        SearchFile *file,
        SearchEdits *edits,
        SearchText *result,
        GCancellable *cancellable)
{
  if (file == NULL)
    self->edits = search_edits_ref (edits);
  else if (search_file_save (file, result, NULL, SEARCH_SAVE_NONE, cancellable, &self->error))
    search_patch_flip (self);
}

static SearchText *
get_result (SearchEdits *edits)
{
  g_autoptr (GBytes) bytes = search_edits_apply (edits, NULL);

  return search_text_new (bytes);
}

/* Ask after the text was read, so that a change during the reading counts. */
static gboolean
is_as_previewed (SearchPatch *self, const char *digest)
{
  const SearchFound *found = self->found;
  g_autofree char *previewed = found->text != NULL ? search_digest_text (found->text) : NULL;
  const char *known = self->old_digest != NULL ? self->old_digest
                      : previewed != NULL      ? previewed
                                               : found->digest;
  struct stat status;

  if (known != NULL)
    return g_str_equal (digest, known);
  return self->stand_in == NULL && search_path_stat (found->path, &status) == 0 &&
         search_stamp_holds (&found->stamp, &status);
}

static SearchEdits *
keep_ticked (SearchPatch *self, SearchEdits *all, SearchText *text)
{
  SearchEdits *edits = search_edits_new (text);
  guint64 growth = 0;

  g_array_set_size (self->places, 0);
  g_string_truncate (self->old_texts, 0);
  for (gsize i = 0; i < search_edits_get_n_edits (all); i++)
    if (search_ticks_include (&self->ticks, i))
      {
        gsize length, old_start = self->old_texts->len;
        const guint8 *new_text = search_edits_get_new_text (all, i, &length);
        SearchRange range;
        Place place;

        search_edits_get_range (all, i, &range);
        g_string_append_len (search_edits_get_buffer (edits), (const char *) new_text,
                             (gssize) length);
        search_edits_add (edits, range.start, range.end);

        g_string_set_size (self->old_texts, old_start + (range.end - range.start));
        search_text_copy (text, range.start, range.end - range.start,
                          (guint8 *) self->old_texts->str + old_start);
        place = (Place){ { range.start + growth, range.start + growth + length },
                         self->old_texts->len };
        g_array_append_val (self->places, place);
        growth += length - (range.end - range.start);
      }
  return edits;
}

void
search_patch_apply (SearchPatch *self,
                    SearchReplacer *replacer,
                    const char *encoding,
                    GArray *stand_ins,
                    GCancellable *cancellable)
{
  g_autoptr (SearchFile) file = NULL;
  g_autoptr (SearchText) text = NULL;
  g_autoptr (SearchText) result = NULL;
  g_autoptr (SearchEdits) all = NULL;
  g_autoptr (SearchEdits) edits = NULL;
  g_autofree char *digest = NULL;

  self->encoding = encoding;
  if ((text = open_text (self, stand_ins, &file, cancellable)) == NULL)
    return;
  digest = search_digest_text (text);
  if (is_as_previewed (self, digest) &&
      (all = search_replacer_replace_all (replacer, text, NULL, cancellable, &self->error)) == NULL)
    return;
  if (all == NULL || search_edits_get_n_edits (all) != self->found->count)
    {
      search_set_changed_error (&self->error);
      return;
    }

  edits = keep_ticked (self, all, text);
  if (file != NULL && !search_edits_check_guess (edits, file, &self->error))
    return;
  result = get_result (edits);
  g_free (self->old_digest);
  g_free (self->new_digest);
  self->old_digest = g_steal_pointer (&digest);
  self->new_digest = search_digest_text (result);
  /* The new text may no longer show what encoding it is in. */
  if (file != NULL)
    self->encoding = search_file_get_encoding (file);
  commit (self, file, edits, result, cancellable);
}

void
search_patch_undo (SearchPatch *self, GArray *stand_ins, GCancellable *cancellable)
{
  g_autoptr (SearchFile) file = NULL;
  g_autoptr (SearchText) text = open_text (self, stand_ins, &file, cancellable);
  g_autofree char *digest = text != NULL ? search_digest_text (text) : NULL;
  g_autoptr (SearchEdits) edits = NULL;
  g_autoptr (SearchText) result = NULL;
  gsize old_start = 0;

  if (text == NULL)
    return;
  if (g_str_equal (digest, self->old_digest))
    {
      search_patch_flip (self);
      return;
    }
  if (!g_str_equal (digest, self->new_digest))
    {
      g_set_error_literal (&self->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                           _ ("The file has changed since the replacement"));
      return;
    }

  edits = search_edits_new (text);
  for (guint i = 0; i < self->places->len; i++)
    {
      const Place *place = &g_array_index (self->places, Place, i);

      g_string_append_len (search_edits_get_buffer (edits), self->old_texts->str + old_start,
                           (gssize) (place->old_text_end - old_start));
      search_edits_add (edits, place->range.start, place->range.end);
      old_start = place->old_text_end;
    }
  result = get_result (edits);
  commit (self, file, edits, result, cancellable);
}
