/* The specification of a model's parameters: a table of blocks over one flat vector.
 *
 * Each block has fixed slots in that vector, so a model of lower order is also a point of a higher
 * one. A parameter's `number` counts only the slots that the model uses: d, ar1..arp, ma1.. and on.
 */
#ifndef CORE_MODEL_PARAMETERS_H
#define CORE_MODEL_PARAMETERS_H

#include <stdbool.h>

enum { ARF_MAX_ORDER = 8, ARF_MAX_SEASONAL_ORDER = 2, ARF_MAX_STARTS = 3 };

typedef enum { ARF_MEMORY, ARF_AUTOREGRESSIVE, ARF_MOVING_AVERAGE, ARF_VARIANCE_RATIO } ArfKind;

/* The coordinates in which a block is searched. */
typedef enum { ARF_AS_IT_IS, ARF_BY_PARTIALS, ARF_BY_LOG1P } ArfCoordinates;

typedef struct {
    int first, capacity;              /* Its slots. */
    const char *order_name;           /* The option that sets its size. NULL if that is always 1. */
    const char *names[ARF_MAX_ORDER]; /* By lag. */
    ArfKind kind;
    bool seasonal; /* Its lags step by the period, and not by 1. */
    ArfCoordinates coordinates;
    /* The search tries each of these that is not 0 as the block's value, or as its first partial
     * autocorrelation. */
    double starts[ARF_MAX_STARTS];
} ArfBlock;

/* clang-format off */
#define ARF_NUMBERED(s) {s "1", s "2", s "3", s "4", s "5", s "6", s "7", s "8"}

#define ARF_BLOCK_TABLE(ROW) \
    ROW(D, 1, NULL, {"d"}, ARF_MEMORY, false, ARF_AS_IT_IS, {0}) \
    ROW(AR, ARF_MAX_ORDER, "p", ARF_NUMBERED("ar"), ARF_AUTOREGRESSIVE, false, ARF_BY_PARTIALS, \
        {0.8, 0.98, -0.7}) \
    ROW(MA, ARF_MAX_ORDER, "q", ARF_NUMBERED("ma"), ARF_MOVING_AVERAGE, false, ARF_BY_PARTIALS, \
        {0.8, 0.98, -0.7}) \
    ROW(SAR, ARF_MAX_SEASONAL_ORDER, "season.p", ARF_NUMBERED("sar"), ARF_AUTOREGRESSIVE, true, \
        ARF_BY_PARTIALS, {0.8, -0.6}) \
    ROW(SMA, ARF_MAX_SEASONAL_ORDER, "season.q", ARF_NUMBERED("sma"), ARF_MOVING_AVERAGE, true, \
        ARF_BY_PARTIALS, {0.8, -0.6}) \
    ROW(NOISE, 1, "noise", {"noise"}, ARF_VARIANCE_RATIO, false, ARF_BY_LOG1P, {1, 20, 1000})

#define ARF_BLOCK_ID(id, ...) ARF_##id,
#define ARF_BLOCK_SLOTS(id, size, ...) ARF_FIRST_##id, ARF_LAST_##id = ARF_FIRST_##id + (size) - 1,
typedef enum { ARF_BLOCK_TABLE(ARF_BLOCK_ID) ARF_BLOCK_COUNT } ArfBlockId;
enum { ARF_BLOCK_TABLE(ARF_BLOCK_SLOTS) ARF_MAX_PARAMETERS };
/* clang-format on */

extern const ArfBlock ARF_BLOCKS[ARF_BLOCK_COUNT];

typedef struct {
    int orders[ARF_BLOCK_COUNT]; /* Of the blocks that have an order_name. */
    int period; /* The lag step of the seasonal blocks, and of the seasonal difference. */
    int seasonal_differences; /* 0 or 1. */
    union {
        double values[ARF_MAX_PARAMETERS]; /* By slot. */
        double d;
    };
} ArfModel;

static inline int arf_block_size(const ArfModel *model, ArfBlockId block) {
    return ARF_BLOCKS[block].order_name ? model->orders[block] : 1;
}

/* Whether the model has seasonal blocks or a seasonal difference, and so needs a period. */
bool arf_is_seasonal(const ArfModel *model);

/* The lag of the seasonal difference, or 0. */
static inline int arf_seasonal_lag(const ArfModel *model) {
    return model->seasonal_differences * model->period;
}

ArfBlockId arf_slot_block(int slot);
const char *arf_slot_name(int slot);
int arf_slot_number(const ArfModel *model, int slot); /* -1 if the model does not use it. */

int arf_parameter_count(const ArfModel *model);
int arf_free_count(const ArfModel *model); /* Of those that are NaN. */
int arf_parameter_slot(const ArfModel *model, int number);
const char *arf_parameter_name(const ArfModel *model, int number);
double arf_parameter(const ArfModel *model, int number);
void arf_set_parameter(ArfModel *model, int number, double value);

/* An AR or MA block as the polynomial 1 - sum a[i] B^(i + 1), filled with zeros up to `order`. */
void model_polynomial(const ArfModel *model, ArfBlockId block, int order, double *a);
void model_set_polynomial(ArfModel *model, ArfBlockId block, const double *a);

/* Whether no parameter differs by more than the distance. */
bool arf_models_within(const ArfModel *a, const ArfModel *b, double distance);

#endif
