#include "analysis/numeric/budget.h"

/* The cancellable keeps the progress as 1 + a count of these parts, since 0 stands for none. */
#define PARTS 1024.0
#define PROGRESS_KEY g_quark_from_static_string("hs-progress")

void hs_budget_report(HsBudget *budget, double done)
{
    const double before = hs_progress_get(budget->cancellable);
    const double share = fmin(fmax(fmax(done, budget->spent / budget->limit), before), 1);

    budget->reports |= budget->cancellable != NULL && isnan(before);
    if (budget->reports)
        g_object_set_qdata(G_OBJECT(budget->cancellable), PROGRESS_KEY,
                           GUINT_TO_POINTER(1 + (unsigned)(PARTS * share)));
}

double hs_progress_get(GCancellable *cancellable)
{
    const void *kept =
        cancellable != NULL ? g_object_get_qdata(G_OBJECT(cancellable), PROGRESS_KEY) : NULL;

    return kept != NULL ? (GPOINTER_TO_UINT(kept) - 1) / PARTS : NAN;
}

void hs_progress_reset(GCancellable *cancellable)
{
    if (cancellable != NULL)
        g_object_set_qdata(G_OBJECT(cancellable), PROGRESS_KEY, NULL);
}
