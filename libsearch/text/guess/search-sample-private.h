/* A sample is the part of a file that shows its encoding, as it is on disk. It serves a user who
 * has to choose one. */
#pragma once

#include <gio/gio.h>

/* Empty if there is no such file, or it cannot be read. */
GBytes *search_sample_read (GFile *location);

char **search_sample_list_encodings (GBytes *sample);
char *search_sample_read_line (GBytes *sample, const char *encoding);
