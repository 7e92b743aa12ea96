#include "app/gsk-renderer.h"

#include <gtk/gtk.h>
#include <stdbool.h>

static bool has_graphics_device(void)
{
    static const char *const devices[] = {"/dev/dri", "/dev/nvidiactl", "/dev/dxg"};

    for (size_t i = 0; i < G_N_ELEMENTS(devices); i++)
        if (g_file_test(devices[i], G_FILE_TEST_EXISTS))
            return true;
    return false;
}

void hs_renderer_choose(void)
{
    if (!has_graphics_device())
        g_setenv("GSK_RENDERER", "cairo", FALSE);
    if (g_strcmp0(g_getenv("GSK_RENDERER"), "cairo") != 0)
        return;

    /* GTK would load the OpenGL driver all the same, at a cost in time and memory. */
    if (gtk_check_version(4, 16, 0) == NULL)
        g_setenv("GDK_DISABLE", "gl", FALSE);
    else
        g_setenv("GDK_DEBUG", "gl-disable", FALSE);
}
