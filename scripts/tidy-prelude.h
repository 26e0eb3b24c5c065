/* Read before each file that clang-tidy checks. Most of its time went on the thousands of clean-up
 * functions that GIO's and GTK's headers define, so here they are only declared. */
#if __has_include(<glib.h>)
#include <glib.h>

#undef _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS
#define _GLIB_DEFINE_AUTOPTR_CLEANUP_FUNCS(Type, Parent, cleanup)                                  \
  typedef Type *_GLIB_AUTOPTR_TYPENAME (Type);                                                     \
  void _GLIB_AUTOPTR_FUNC_NAME (Type) (Type **);
#endif
