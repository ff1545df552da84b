/* Square matrices of at most MATRIX_CAPACITY rows, where a LAPACK call would cost more than the
 * arithmetic. */
#ifndef CORE_MATH_MATRIX_H
#define CORE_MATH_MATRIX_H

#include <stdbool.h>

enum { MATRIX_CAPACITY = 22 };

typedef struct {
    double at[MATRIX_CAPACITY][MATRIX_CAPACITY];
} Matrix;

/* Replaces the lower triangle by L, where L L' = a. False if a is not positive definite. */
bool matrix_cholesky(int size, Matrix *a);

/* x = L^-1 x */
void matrix_forward(int size, const Matrix *root, double *x);
/* x = (L L')^-1 x */
void matrix_solve(int size, const Matrix *root, double *x);
/* inverse = (L L')^-1 */
void matrix_invert(int size, const Matrix *root, Matrix *inverse);

/* x = a^-1 x, from the lower triangle, which is destroyed. False if a is not positive definite. */
bool matrix_solve_definite(int size, Matrix *a, double *x);

/* x = a^-1 x for any a, which is destroyed. False if it is singular. */
bool matrix_eliminate(int size, Matrix *a, double *x);

/* x' a x */
double matrix_quadratic(int size, const Matrix *a, const double *x);

/* Copies the leading size-by-size corner. */
void matrix_copy(int size, const Matrix *from, Matrix *to);

#endif
