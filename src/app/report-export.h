/* "Export Report": the numbers of the present settings as a LaTeX document. */
#pragma once

#include "app/editor/document.h"

/* Asks for a file, and writes it in the background. A toast tells of the end. */
void hs_report_export_start(GtkWindow *window, HsDocument *document);

/* Closes the window's file dialog, and gives up what is under way. */
void hs_report_export_cancel(GtkWindow *window);
