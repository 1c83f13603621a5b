/* Checks an Ogg file's framing, because libsndfile skips damaged pages without a word. */
#ifndef CLI_OGG_PAGES_H
#define CLI_OGG_PAGES_H

#include "file_view.h"

/* Returns what is wrong, or NULL, which is also the answer for other formats. */
const char *ogg_check_pages(struct file_view *view);

#endif
