#define WIDTH 2
#define TARGET
#include "core/math/product/tiles.h"

void product_2(const Product *product) {
    compute(product);
}
