#define WIDTH 4
#define TARGET TARGET_4
#include "core/math/product/tiles.h"

void product_4(const Product *product) {
    compute(product);
}
