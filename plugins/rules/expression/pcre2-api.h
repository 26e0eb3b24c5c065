#pragma once

#define PCRE2_CODE_UNIT_WIDTH 8

#include <glib.h>
#include <pcre2.h>

static inline char *
describe_pcre2_error (int code)
{
  PCRE2_UCHAR message[256] = "";

  pcre2_get_error_message (code, message, sizeof message);
  return g_strdup ((const char *) message);
}
