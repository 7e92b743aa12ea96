/* What the tests of drawing share. Each function aborts the test on a failure. */
#pragma once

#include "export/export.h"
#include "support/support.h"

/* The complete snapshot of test_settings(), for these panels. */
HsSnapshot *test_snapshot(const char *source, const char *changes, HsPanels panels);

/* A page of the usual size, at a resolution that is quick to draw. */
HsFigure test_figure(HsPanels panels);

/* Makes an empty folder the current one, for as long as the result lives. */
typedef struct TestFolder TestFolder;
TestFolder *test_folder_enter(void);
void test_folder_leave(TestFolder *folder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TestFolder, test_folder_leave)

/* The names in the current folder, hidden ones too, in order and with spaces between them. */
char *test_list_folder(void);

/* Runs a shell command that must exit with `status`, and gives both of its outputs. */
char *test_shell(int status, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Has pngcheck, rsvg-convert or pdffonts judge a file, by its ending. */
void assert_sound_file(const char *path);

/* Fails if a text's HsBox overlaps another, or reaches beyond a surface of this size. */
void assert_texts_clear(const GArray *texts, HsPoint size, const char *what);

/* The same for all the text on a figure's page. */
void assert_page_clear(const HsFigure *figure, const HsSnapshot *snapshot, const char *what);
