/* The titles, notes and names that users type, with the little of TeX that they need. */
#pragma once

/* The text in the manner of typesetter.h. It knows \tau and the other Greek letters, a few signs,
 * _ and ^ before a character, a number or braces, and $…$ for italic letters. A backslash makes the
 * next sign an ordinary one. All else stays as it is. */
char *hs_text_from_typed(const char *typed);
