/* Text in plain spelling, each byte of which remembers where it stood in the file.
 *
 * What is typed as on paper is respelled on the way in: − as -, · as *, ’ as ', x² as x^(2),
 * τ₁ as τ1, ẋ as x', and every kind of blank as a space. */
#pragma once

#include "model/model.h"

typedef struct {
    uint32_t line, column;
} HsSpot;

/* A slice of a buffer. It is not terminated; spots[length] exists. */
typedef struct {
    const char *chars;
    const HsSpot *spots;
    size_t length;
} HsText;

typedef struct {
    GString *chars;
    GArray *spots;
    bool raises_letters; /* whether xᵐ is a power, and not the name xm */
} HsTextBuffer;

HsTextBuffer *hs_text_buffer_new(void);
void hs_text_buffer_free(HsTextBuffer *buffer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsTextBuffer, hs_text_buffer_free)

/* Respells `length` bytes of UTF-8 that start a line of the file. */
void hs_text_buffer_append(HsTextBuffer *buffer, const char *source, size_t length, size_t line);
void hs_text_buffer_append_without_spaces(HsTextBuffer *buffer, HsText text);
void hs_text_buffer_append_text(HsTextBuffer *buffer, HsText text);

/* These two add bytes that the file does not have: at one spot, or in the place of a text. */
void hs_text_buffer_put(HsTextBuffer *buffer, const char *bytes, HsSpot spot);
void hs_text_buffer_put_in_place(HsTextBuffer *buffer, const char *bytes, HsText replaced);

/* Moves the last byte to a later spot, so that its place takes in a closing brace. */
void hs_text_buffer_extend_to(HsTextBuffer *buffer, HsSpot spot);
void hs_text_buffer_truncate(HsTextBuffer *buffer, size_t length);
HsText hs_text_buffer_view(const HsTextBuffer *buffer);

/* The byte at an offset, or 0 past the end. */
static inline char hs_text_at(HsText text, size_t offset)
{
    return (char)(offset < text.length ? text.chars[offset] : 0);
}

static inline HsText hs_text_slice(HsText text, size_t start, size_t end)
{
    end = MIN(end, text.length);
    start = MIN(start, end);
    return (HsText){text.chars + start, text.spots + start, end - start};
}

static inline HsText hs_text_from(HsText text, size_t start)
{
    return hs_text_slice(text, start, text.length);
}

static inline char *hs_text_dup(HsText text)
{
    return g_strndup(text.chars, text.length);
}

HsText hs_text_trim(HsText text);

/* The most whole characters that fit in so many bytes. */
HsText hs_text_head(HsText text, size_t bytes);

/* The offset of the first of these bytes, or the length. */
size_t hs_text_find(HsText text, const char *bytes);

static inline bool hs_text_has(HsText text, const char *bytes)
{
    return hs_text_find(text, bytes) < text.length;
}

/* These three ignore the case of ASCII letters. */
bool hs_text_is(HsText text, const char *word);
bool hs_text_starts_with(HsText text, const char *prefix);
bool hs_text_abbreviates(HsText text, const char *word);

/* The length of the letters, digits and underscores with which the text starts. */
size_t hs_text_word_length(HsText text);

/* The length of the number without a sign with which the text starts, or 0. */
size_t hs_text_number_length(HsText text);

/* Whether it is one number, with or without a sign. */
bool hs_text_is_number(HsText text);

/* Whether it is one word that is not a number. */
bool hs_text_is_name(HsText text);

/* Where it stands, as far as the end of its first line. */
HsPlace hs_text_place(HsText text);
