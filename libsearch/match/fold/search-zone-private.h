/* Zones: Unicode cut into so few ranges that a set of them is one word.
 *
 * A text draws on few zones. They are cut so that what gives a letter other spellings (marks,
 * invisible characters, the Kelvin sign, ligatures) lies apart from what texts are written in.
 */
#pragma once

#include <glib.h>

typedef guint64 SearchZones;

/* Each zone's first character. A comment is about the first zone on its line. */
static const gunichar search_zone_starts[] = {
  0x0080,                   /* Controls */
  0x00A0,  0x00A1,          /* No-break space */
  0x00AA,  0x00AB,          /* ª */
  0x00AD,  0x00AE,          /* Soft hyphen */
  0x00B2,  0x00BB,          /* ² to º */
  0x00C0,  0x0100,          /* Latin-1 letters */
  0x0130,  0x0132,          /* İ and ı */
  0x017F,  0x0180,          /* Long s */
  0x02B0,                   /* Modifier letters */
  0x0300,                   /* Combining marks */
  0x0380,                   /* Greek */
  0x0400,  0x0480,          /* Cyrillic */
  0x0580,  0x05D0,  0x0600, /* Hebrew points */
  0x0640,  0x0641,          /* Tatweel */
  0x064B,  0x0660,          /* Arabic points */
  0x0800,                   /* Indic, Thai */
  0x1100,  0x1200,          /* Jamo */
  0x1E00,                   /* Vietnamese, polytonic Greek */
  0x2000,                   /* Spaces */
  0x200B,                   /* Invisible */
  0x2010,                   /* Punctuation */
  0x2028,  0x2030,          /* Invisible, spaces */
  0x205F,  0x20A0,          /* Invisible, superscripts */
  0x2100,  0x2190,          /* Kelvin sign, numerals */
  0x2460,                   /* Circled */
  0x2500,                   /* Symbols */
  0x2C00,  0x3000,          /* Radicals */
  0x3099,  0x309B,          /* Voicing marks */
  0x3130,                   /* Enclosed, squared */
  0x3400,  0xA000,          /* Ideographs */
  0xAC00,                   /* Hangul */
  0xF900,                   /* Compatibility ideographs */
  0xFB00,                   /* Ligatures */
  0xFE00,  0xFE30,          /* Selectors, marks */
  0xFEFF,                   /* Byte order mark */
  0xFF00,                   /* Full and half width */
  0xFFA0,  0x10000,         /* An invisible filler */
  0x1F300, 0x1FB00,         /* Emoji */
};

#define SEARCH_N_ZONES G_N_ELEMENTS (search_zone_starts)

/* Two more stand for line ends: a text that lacks either has them all in one form. */
#define SEARCH_ZONE_CR ((SearchZones) 1 << 62)
#define SEARCH_ZONE_LONE_CR_OR_LF ((SearchZones) 1 << 63)
#define SEARCH_ZONES_ALL G_MAXUINT64

G_STATIC_ASSERT (SEARCH_N_ZONES <= 62);

/* ASCII is in none. */
static inline SearchZones
search_zone_of (gunichar character)
{
  guint n_started = 0;

  for (guint step = 32; step > 0; step /= 2)
    if (n_started + step <= SEARCH_N_ZONES && search_zone_starts[n_started + step - 1] <= character)
      n_started += step;
  return (SearchZones) 1 << n_started >> 1;
}
