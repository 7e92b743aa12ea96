/* The user's language. */
#pragma once

/* Sets the locale and finds the translations. Call it first thing in main(). */
void hs_language_init(void);
