#include "config.h"

#include "libsearch/tool/tool-commands.h"
#include "tool-output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define STRAY ((gunichar) -1)

/* The most that Linux lets anyone ask for. */
#define WIDE_PIPE_LENGTH (1 << 20)
#define USUAL_PIPE_LENGTH 65536

static struct stat output_status;
static gboolean output_is_terminal;

void
tool_grow (GString *out, gsize length)
{
  gsize size = MAX (out->len + length + 1, out->allocated_len + out->allocated_len / 2);
  char *grown = g_try_realloc (out->str, size);

  if (grown == NULL)
    {
      tool_complain ("%s", _ ("Out of memory: a line or a text is too long to hold"));
      _exit (TOOL_EXIT_ERROR);
    }
  out->str = grown;
  out->allocated_len = size;
}

/* Reads one character, or one byte as STRAY, and returns its length. */
static gsize
read_character (const char *at, const char *end, gunichar *character)
{
  if ((guint8) *at < 0x80)
    {
      *character = (guint8) *at;
      return 1;
    }
  *character = g_utf8_get_char_validated (at, end - at);
  if (g_unichar_validate (*character))
    return g_utf8_skip[(guint8) *at];
  *character = STRAY;
  return 1;
}

static gboolean
is_control (gunichar character)
{
  return character < 0x20 || (character >= 0x7F && character < 0xA0);
}

void
tool_append_safe (GString *out, const void *bytes, gsize length)
{
  const char *plain = bytes;
  const char *end = plain + length;

  for (const char *at = plain; at < end;)
    {
      gunichar character;
      gsize size = read_character (at, end, &character);

      if (character == STRAY || (is_control (character) && character != '\t'))
        {
          g_string_append_len (out, plain, at - plain);
          g_string_append_printf (out, "\\x%02x", character == STRAY ? (guint8) *at : character);
          plain = at + size;
        }
      at += size;
    }
  g_string_append_len (out, plain, end - plain);
}

void
tool_append_text (GString *out, const void *bytes, gsize length)
{
  if (tool_output_is_terminal ())
    tool_append_safe (out, bytes, length);
  else
    g_string_append_len (out, bytes, (gssize) length);
}

static void
append_json_escape (GString *out, gunichar character)
{
  static const char named[] = "\"\\\n\r\t";
  static const char names[] = "\"\\nrt";
  const char *found = character > 0 && character < 0x80 ? strchr (named, (int) character) : NULL;

  if (found != NULL)
    g_string_append_c (g_string_append_c (out, '\\'), names[found - named]);
  else
    g_string_append_printf (out, "\\u%04x", character == STRAY ? 0xFFFD : character);
}

void
tool_append_json (GString *out, const void *bytes, gsize length)
{
  const char *plain = bytes;
  const char *end = plain + length;

  g_string_append_c (out, '"');
  for (const char *at = plain; at < end;)
    {
      gunichar character;
      gsize size = read_character (at, end, &character);

      /* Some readers of one object a line also break lines at U+2028 and U+2029. */
      if (character == STRAY || is_control (character) || character == '"' || character == '\\' ||
          character == 0x2028 || character == 0x2029)
        {
          g_string_append_len (out, plain, at - plain);
          append_json_escape (out, character);
          plain = at + size;
        }
      at += size;
    }
  g_string_append_len (out, plain, end - plain);
  g_string_append_c (out, '"');
}

void
tool_output_init (void)
{
  /* Past a limit on file size, a write should fail like any other. */
  signal (SIGXFSZ, SIG_IGN);
  if (fstat (STDOUT_FILENO, &output_status) == 0 && S_ISCHR (output_status.st_mode))
    output_is_terminal = isatty (STDOUT_FILENO);
}

gboolean
tool_output_check_input (guint64 device, guint64 inode, GError **error)
{
  if (!S_ISREG (output_status.st_mode) || output_status.st_dev != device ||
      output_status.st_ino != inode)
    return TRUE;
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_FAILED,
                       _ ("The input file is also the output"));
  return FALSE;
}

gboolean
tool_output_is_terminal (void)
{
  return output_is_terminal;
}

gboolean
tool_output_wants_color (void)
{
  const char *no_color = g_getenv ("NO_COLOR");

  return tool_output_is_terminal () && (no_color == NULL || *no_color == '\0') &&
         g_strcmp0 (g_getenv ("TERM"), "dumb") != 0;
}

G_NORETURN static void
end_after_failed_write (int code)
{
  if (code != EPIPE)
    tool_complain (_ ("Cannot write the output: %s"), g_strerror (code));
  _exit (TOOL_EXIT_ERROR);
}

void
tool_flush (void)
{
  if (fflush (stdout) != 0 || ferror (stdout))
    end_after_failed_write (errno);
}

/* With much to write, a wider pipe saves switching to its reader and back. */
static void
widen_pipe (void)
{
  static int tried;

  if (S_ISFIFO (output_status.st_mode) && g_atomic_int_compare_and_exchange (&tried, FALSE, TRUE))
    fcntl (STDOUT_FILENO, F_SETPIPE_SZ, WIDE_PIPE_LENGTH);
}

void
tool_write (const void *bytes, gsize length)
{
  const char *at = bytes;

  tool_flush ();
  if (length >= USUAL_PIPE_LENGTH)
    widen_pipe ();
  while (length > 0)
    {
      gssize written = write (STDOUT_FILENO, at, length);

      if (written >= 0)
        {
          at += written;
          length -= written;
        }
      else if (errno == EAGAIN)
        poll (&(struct pollfd){ .fd = STDOUT_FILENO, .events = POLLOUT }, 1, -1);
      else if (errno != EINTR)
        end_after_failed_write (errno);
    }
}

void
tool_complain (const char *format, ...)
{
  g_autoptr (GString) line = g_string_new ("search-tool: ");
  g_autofree char *message = NULL;
  va_list arguments;

  va_start (arguments, format);
  message = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  tool_append_safe (line, message, strlen (message));
  g_string_append_c (line, '\n');
  fputs (line->str, stderr);
}

int
tool_fail (const GError *error)
{
  tool_complain ("%s", error->message);
  return TOOL_EXIT_ERROR;
}
