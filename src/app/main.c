#include "analysis/numeric/linear.h"
#include "app/application.h"
#include "work/language.h"

int main(int argc, char **argv)
{
    hs_language_init();
    hs_numeric_init();

    g_autoptr(HsApplication) application = hs_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}
