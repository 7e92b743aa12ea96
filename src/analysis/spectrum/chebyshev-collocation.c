/* The generator takes a history φ on [−τ, 0] to φ′, with φ′(0) = Σ Aₖ φ(−τₖ). Its unknowns here are
 * the present state, and the past of each delayed variable at Chebyshev points. */
#include "analysis/spectrum/chebyshev-collocation.h"

#include "analysis/numeric/linear.h"
#include "model/capacity.h"

/* The eigenproblem is kept small: the count of roots shows what it misses. */
enum {
    MOST_NODES = 8,
    PAST_UNKNOWNS = 48,
};

typedef struct {
    size_t nodes; /* besides the present */
    double times[MOST_NODES + 1];
    double weights[MOST_NODES + 1]; /* barycentric */
    size_t size;
    size_t pasts[HS_MOST_VARIABLES]; /* where each one's begins among the unknowns; 0 for none */
} Mesh;

static void mesh_init(Mesh *mesh, const HsBlock *block)
{
    size_t delayed = 0;

    for (size_t t = 0; t < block->n_terms && block->longest > 0; t++)
        if (block->terms[t].delay > 0 && mesh->pasts[block->terms[t].column]++ == 0)
            delayed++;
    mesh->nodes = delayed == 0 ? 0 : CLAMP(PAST_UNKNOWNS / delayed, 1, MOST_NODES);
    mesh->size = block->n;
    for (size_t j = 0; j < block->n; j++) {
        if (mesh->pasts[j] > 0) {
            mesh->pasts[j] = mesh->size;
            mesh->size += mesh->nodes;
        }
    }
    for (size_t i = 0; i <= mesh->nodes && delayed > 0; i++) {
        mesh->times[i] = block->longest * (cos(G_PI * (double)i / (double)mesh->nodes) - 1) / 2;
        mesh->weights[i] = (i % 2 == 0 ? 1 : -1) * (i == 0 || i == mesh->nodes ? 0.5 : 1);
    }
}

static size_t unknown(const Mesh *mesh, size_t variable, size_t node)
{
    return node == 0 ? variable : mesh->pasts[variable] + node - 1;
}

/* The Lagrange polynomial of a node. */
static double cardinal(const Mesh *mesh, size_t node, double time)
{
    double product = 1;

    for (size_t i = 0; i <= mesh->nodes; i++)
        if (i != node)
            product *= (time - mesh->times[i]) / (mesh->times[node] - mesh->times[i]);
    return product;
}

static void add_derivative(const Mesh *mesh, size_t variable, double *matrix)
{
    for (size_t i = 1; i <= mesh->nodes; i++) {
        double *row = &matrix[unknown(mesh, variable, i) * mesh->size];
        for (size_t k = 0; k <= mesh->nodes; k++) {
            if (k == i)
                continue;
            const double slope =
                mesh->weights[k] / mesh->weights[i] / (mesh->times[i] - mesh->times[k]);
            row[unknown(mesh, variable, k)] += slope;
            row[unknown(mesh, variable, i)] -= slope;
        }
    }
}

bool hs_generator_eigenvalues(const HsBlock *block, GArray *eigenvalues)
{
    Mesh mesh = {0};

    mesh_init(&mesh, block);
    const size_t size = mesh.size;
    g_autofree double *matrix = g_new0(double, (size * size));
    HsComplex *values = g_newa(HsComplex, size);

    for (size_t t = 0; t < block->n_terms; t++) {
        const HsTerm *term = &block->terms[t];
        for (size_t node = 0; node <= (term->delay == 0 ? 0 : mesh.nodes); node++)
            matrix[term->row * size + unknown(&mesh, term->column, node)] +=
                term->value * cardinal(&mesh, node, -block->delays[term->delay].lag);
    }
    for (size_t j = 0; j < block->n; j++)
        if (mesh.pasts[j] > 0)
            add_derivative(&mesh, j, matrix);

    if (size == 1)
        values[0] = matrix[0];
    else if (!hs_budget_spend(block->budget, (double)(3 * size * size * size)) ||
             !hs_eigenvalues(size, matrix, values))
        return false;
    for (size_t i = 0; i < size; i++)
        if (cimag(values[i]) >= 0)
            g_array_append_val(eigenvalues, values[i]);
    return true;
}
