#include "core/model/parameters.h"

#include <math.h>
#include <stddef.h>

#include "core/math/matrix.h"
#include "core/math/polynomial.h"

_Static_assert((int)ARF_MAX_PARAMETERS <= (int)MATRIX_CAPACITY, "A Matrix is too small");
_Static_assert((int)ARF_MAX_ORDER <= (int)POLYNOMIAL_MAX_ORDER, "The orders are too high");

#define BLOCK(id, ...) [ARF_##id] = {ARF_FIRST_##id, __VA_ARGS__},
const ArfBlock ARF_BLOCKS[ARF_BLOCK_COUNT] = {ARF_BLOCK_TABLE(BLOCK)};

bool arf_is_seasonal(const ArfModel *model) {
    bool seasonal = model->seasonal_differences > 0;
    for (ArfBlockId block = ARF_D; block < ARF_BLOCK_COUNT; block++) {
        seasonal = seasonal || (ARF_BLOCKS[block].seasonal && model->orders[block] > 0);
    }
    return seasonal;
}

ArfBlockId arf_slot_block(int slot) {
    ArfBlockId block = ARF_D;
    while (block + 1 < ARF_BLOCK_COUNT && slot >= ARF_BLOCKS[block + 1].first) {
        block++;
    }
    return block;
}

const char *arf_slot_name(int slot) {
    const ArfBlock *block = &ARF_BLOCKS[arf_slot_block(slot)];
    return block->names[slot - block->first];
}

int arf_slot_number(const ArfModel *model, int slot) {
    const ArfBlockId own = arf_slot_block(slot);
    int number = slot - ARF_BLOCKS[own].first;
    if (number >= arf_block_size(model, own)) {
        return -1;
    }
    for (ArfBlockId block = ARF_D; block < own; block++) {
        number += arf_block_size(model, block);
    }
    return number;
}

int arf_parameter_count(const ArfModel *model) {
    int count = 0;
    for (ArfBlockId block = ARF_D; block < ARF_BLOCK_COUNT; block++) {
        count += arf_block_size(model, block);
    }
    return count;
}

int arf_free_count(const ArfModel *model) {
    int count = 0;
    for (int i = 0; i < arf_parameter_count(model); i++) {
        count += isnan(arf_parameter(model, i)) != 0;
    }
    return count;
}

int arf_parameter_slot(const ArfModel *model, int number) {
    ArfBlockId block = ARF_D;
    for (; block + 1 < ARF_BLOCK_COUNT && number >= arf_block_size(model, block); block++) {
        number -= arf_block_size(model, block);
    }
    return ARF_BLOCKS[block].first + number;
}

const char *arf_parameter_name(const ArfModel *model, int number) {
    return arf_slot_name(arf_parameter_slot(model, number));
}

double arf_parameter(const ArfModel *model, int number) {
    return model->values[arf_parameter_slot(model, number)];
}

void arf_set_parameter(ArfModel *model, int number, double value) {
    model->values[arf_parameter_slot(model, number)] = value;
}

/* MA coefficients have the other sign. The subtraction never gives a negative zero. */
static double signed_for(ArfBlockId block, double value) {
    return ARF_BLOCKS[block].kind == ARF_MOVING_AVERAGE ? 0 - value : value;
}

void model_polynomial(const ArfModel *model, ArfBlockId block, int order, double *a) {
    const double *values = model->values + ARF_BLOCKS[block].first;
    for (int i = 0; i < order; i++) {
        a[i] = i < model->orders[block] ? signed_for(block, values[i]) : 0;
    }
}

void model_set_polynomial(ArfModel *model, ArfBlockId block, const double *a) {
    for (int i = 0; i < model->orders[block]; i++) {
        model->values[ARF_BLOCKS[block].first + i] = signed_for(block, a[i]);
    }
}

bool arf_models_within(const ArfModel *a, const ArfModel *b, double distance) {
    for (int slot = 0; slot < ARF_MAX_PARAMETERS; slot++) {
        if (fabs(a->values[slot] - b->values[slot]) > distance) {
            return false;
        }
    }
    return true;
}
