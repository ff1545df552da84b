/* Binary segmentation: the next shift is the least-squares split that gains most, in any stretch.
 * With S the sum of squares about the levels and D that of the differences, the errors of the best
 * AR(1) have the sum of squares D - D^2 / (4 S), so no candidate needs a pass over the series. */
#include "core/detect/segments.h"

#include <math.h>

#include "core/math/vector.h"

/* The search ends after so many shifts in a row that do not pay their price. */
enum { PATIENCE = 3 };
enum { PIECE = 512 };

typedef struct {
    size_t from, to;
    size_t split; /* 0 where the stretch is too short. */
    double gain;
    bool found; /* It starts at a shift that was found, and not named. */
} Segment;

typedef struct {
    const double *x;
    double *sums; /* Of the values before each index. */
    size_t count;
    Segment at[ARF_MAX_SHIFTS + ARF_MAX_FOUND_SHIFTS + 1]; /* In time order. */
} Partition;

VECTORIZED static Segment segment_of(const Partition *partition, size_t from, size_t to) {
    const double *sums = partition->sums + from;
    const int length = (int)(to - from);
    const double mean = (sums[length] - sums[0]) / length;
    const double before = sums[0];
    const int end = length - SHORTEST_SEGMENT + 1;
    Segment segment = {from, to, 0, 0, false};
    for (int first = SHORTEST_SEGMENT; first < end; first += PIECE) {
        const int count = end - first < PIECE ? end - first : PIECE;
        double gains[PIECE];
        for (int i = 0; i < count; i++) {
            const double left = first + i;
            const double excess = sums[first + i] - before - mean * left;
            gains[i] = excess * excess * length / (left * (length - left));
        }
        for (int i = 0; i < count; i++) {
            if (gains[i] > segment.gain) {
                segment.gain = gains[i];
                segment.split = from + (size_t)(first + i);
            }
        }
    }
    return segment;
}

static double level_of(const Partition *partition, Segment segment) {
    return (partition->sums[segment.to] - partition->sums[segment.from]) /
           (double)(segment.to - segment.from);
}

static bool split_best(Partition *partition) {
    size_t best = 0;
    for (size_t i = 1; i < partition->count; i++) {
        best = partition->at[i].gain > partition->at[best].gain ? i : best;
    }
    const Segment whole = partition->at[best];
    if (whole.split == 0) {
        return false;
    }
    for (size_t i = partition->count++; i > best + 1; i--) {
        partition->at[i] = partition->at[i - 1];
    }
    partition->at[best] = segment_of(partition, whole.from, whole.split);
    partition->at[best + 1] = segment_of(partition, whole.split, whole.to);
    partition->at[best].found = whole.found;
    partition->at[best + 1].found = true;
    return true;
}

/* `squares` and `steps` are the sums of squares of the series itself and of its differences. */
static double error_squares(const Partition *partition, double squares, double steps) {
    for (size_t i = 0; i < partition->count; i++) {
        const Segment segment = partition->at[i];
        const double level = level_of(partition, segment);
        squares -= level * level * (double)(segment.to - segment.from);
        if (i > 0) {
            const double shift = level - level_of(partition, partition->at[i - 1]);
            const double step = partition->x[segment.from] - partition->x[segment.from - 1];
            steps += shift * (shift - 2 * step);
        }
    }
    return steps - steps * steps / (4 * squares);
}

/* An early split was placed without knowing the later ones, so each is placed again. */
static void settle_splits(Partition *partition) {
    for (size_t i = 1; partition->count > 2 && i < partition->count; i++) {
        const Segment both = segment_of(partition, partition->at[i - 1].from, partition->at[i].to);
        if (both.split > 0 && partition->at[i].found) {
            partition->at[i - 1].to = partition->at[i].from = both.split;
        }
    }
}

void segments_find(double *x, size_t n, const NamedShifts *named, double price, double *work,
                   ArfShiftFault *shifts) {
    Partition partition = {.x = x, .sums = work, .count = named->count + 1};
    double sum = partition.sums[0] = 0;
    for (size_t t = 0; t < n; t++) {
        partition.sums[t + 1] = sum += x[t];
    }
    const double squares = vector_dot(x, x, n);
    const double steps =
        2 * (squares - vector_dot(x, x + 1, n - 1)) - x[0] * x[0] - x[n - 1] * x[n - 1];
    for (size_t i = 0; i <= named->count; i++) {
        partition.at[i] = segment_of(&partition, i > 0 ? named->at[i - 1] : 0,
                                     i < named->count ? named->at[i] : n);
    }
    Partition best = partition;
    double least = INFINITY;
    while (partition.count <= named->count + ARF_MAX_FOUND_SHIFTS &&
           partition.count < best.count + PATIENCE && split_best(&partition)) {
        const double cost = (double)n * log(error_squares(&partition, squares, steps)) +
                            price * (double)partition.count;
        if (cost < least) {
            least = cost;
            best = partition;
        }
    }
    settle_splits(&best);
    shifts->count = 0;
    for (size_t i = 0; i < best.count; i++) {
        const double level = level_of(&best, best.at[i]);
        for (size_t t = best.at[i].from; t < best.at[i].to; t++) {
            x[t] -= level;
        }
        if (best.at[i].found) {
            shifts->at[shifts->count++] = best.at[i].from;
        }
    }
}
