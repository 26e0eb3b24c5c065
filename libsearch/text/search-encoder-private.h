/* Whoever edits a decoder's text on its way to an encoder shows the encoder all of the old text, in
 * order, through these. It refuses an edit that is right only if a close guess was. */
#pragma once

#include "search-encoder.h"

void search_encoder_note_kept (SearchEncoder *self, const guint8 *text, gsize length);
gboolean search_encoder_check_edit (SearchEncoder *self,
                                    const guint8 *old_text,
                                    gsize old_length,
                                    const guint8 *new_text,
                                    gsize new_length,
                                    GError **error);
