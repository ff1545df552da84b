#include "core/math/product.h"

#define WIDTH 2
#define TARGET
#include "core/math/product_tiles.h"

#ifdef __x86_64__
#define WIDTH 4
#define TARGET TARGET_4
#include "core/math/product_tiles.h"

#define WIDTH 8
#define TARGET TARGET_8
#include "core/math/product_tiles.h"
#endif

void product_compute(const Product *product, size_t vector) {
#ifdef __x86_64__
    if (vector > 2) {
        (vector == 8 ? compute_8 : compute_4)(product);
        return;
    }
#endif
    (void)vector;
    compute_2(product);
}
