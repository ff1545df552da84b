#define WIDTH 8
#define TARGET TARGET_8
#include "core/math/product/tiles.h"

void product_8(const Product *product) {
    compute(product);
}
