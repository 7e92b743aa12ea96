/* As precompiled-gio.h, for the window. */
#include <adwaita.h>
#include <complex.h>
#include <math.h>
