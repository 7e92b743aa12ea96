/* Reading these takes half of the time of compiling a file, so each library reads them once. */
#include <complex.h>
#include <gio/gio.h>
#include <math.h>
