/* An epoch's entries are their means plus a matrix times its variables. Later rows tell only of the
 * variables that were kept, which are the first entries of the next epoch. So the means and the
 * covariance of those pass backwards from one epoch to the one before, as in the smoother of Rauch,
 * Tung and Striebel. */
#include "core/likelihood/one_step/smoother.h"

#include <stdlib.h>

struct StoredEpoch {
    StoredEpoch *before;
    size_t entries, gaps, rank, kept;
    double rows[]; /* For each entry, its means and then its row of the matrix. */
};

void smoother_record(void *context, const KalmanEpoch *epoch) {
    Smoother *smoother = context;
    const size_t width = smoother->columns + epoch->rank;
    StoredEpoch *stored = malloc(sizeof *stored + epoch->entries * width * sizeof(double));
    if (!stored) {
        smoother->failed = true;
        return;
    }
    *stored = (StoredEpoch){smoother->last, epoch->entries, epoch->gaps, epoch->rank, epoch->kept};
    for (size_t j = 0; j < width; j++) {
        const double *column = j < smoother->columns
                                   ? epoch->means + j * epoch->stride
                                   : epoch->root + (j - smoother->columns) * epoch->stride;
        for (size_t i = 0; i < epoch->entries; i++) {
            stored->rows[i * width + j] = column[i];
        }
    }
    smoother->last = stored;
    smoother->gaps += epoch->gaps;
    smoother->largest = size_max(smoother->largest, size_max(epoch->entries, epoch->rank));
}

void smoother_clear(Smoother *smoother) {
    while (smoother->last) {
        StoredEpoch *before = smoother->last->before;
        free(smoother->last);
        smoother->last = before;
    }
    *smoother = (Smoother){.columns = smoother->columns};
}

/* `later` and `earlier` have a row for each kept variable: its means, and then its covariances. */
static void step_back(const Smoother *smoother, const StoredEpoch *epoch, const double *later,
                      double *row, double *earlier, double *results) {
    const size_t columns = smoother->columns;
    const size_t stride = columns + smoother->largest;
    const size_t width = columns + epoch->rank;
    const size_t kept = epoch == smoother->last ? 0 : epoch->kept;
    const size_t inherited = epoch->entries - epoch->gaps;
    for (size_t i = 0; i < epoch->entries; i++) {
        /* The entry's means, and its covariances with the variables. */
        const double *own = epoch->rows + i * width;
        vector_copy(own, width, row);
        vector_fill(row + columns, kept, 0);
        for (size_t j = 0; j < kept; j++) {
            vector_add(own[columns + j], later + j * stride, columns + kept, row);
        }
        double *out =
            i < inherited ? earlier + i * stride : results + (i - inherited) * (columns + 1);
        vector_copy(row, columns, out);
        for (size_t j = 0; j < (i < inherited ? inherited : 1); j++) {
            const double *other = i < inherited ? epoch->rows + j * width : own;
            out[columns + j] = vector_dot(row + columns, other + columns, epoch->rank);
        }
    }
}

ArfStatus smoother_run(const Smoother *smoother, const ArfControl *control, double *results) {
    const size_t stride = smoother->columns + smoother->largest;
    const size_t cells = stride * smoother->largest;
    double *work = smoother->failed ? NULL : vector_new(2 * cells + stride);
    ArfStatus status = work ? ARF_OK : ARF_NO_MEMORY;
    size_t gap = smoother->gaps;
    size_t turn = 0;
    for (const StoredEpoch *epoch = smoother->last; status == ARF_OK && epoch;
         epoch = epoch->before) {
        gap -= epoch->gaps;
        step_back(smoother, epoch, work + turn * cells, work + 2 * cells, work + (1 - turn) * cells,
                  results + gap * (smoother->columns + 1));
        turn = 1 - turn;
        status = arf_should_stop(control) ? ARF_STOPPED : ARF_OK;
    }
    free(work);
    return status;
}
