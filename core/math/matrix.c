#include "core/math/matrix.h"

#include <math.h>

bool matrix_cholesky(int size, Matrix *a) {
    for (int i = 0; i < size; i++) {
        for (int j = 0; j <= i; j++) {
            double rest = a->at[i][j];
            for (int k = 0; k < j; k++) {
                rest -= a->at[i][k] * a->at[j][k];
            }
            if (j == i && !(rest > 0 && isfinite(rest))) {
                return false;
            }
            a->at[i][j] = j == i ? sqrt(rest) : rest / a->at[j][j];
        }
    }
    return true;
}

void matrix_forward(int size, const Matrix *root, double *x) {
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < i; j++) {
            x[i] -= root->at[i][j] * x[j];
        }
        x[i] /= root->at[i][i];
    }
}

void matrix_solve(int size, const Matrix *root, double *x) {
    matrix_forward(size, root, x);
    for (int i = size - 1; i >= 0; i--) {
        for (int j = i + 1; j < size; j++) {
            x[i] -= root->at[j][i] * x[j];
        }
        x[i] /= root->at[i][i];
    }
}

void matrix_invert(int size, const Matrix *root, Matrix *inverse) {
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            inverse->at[i][j] = i == j;
        }
        matrix_solve(size, root, inverse->at[i]);
    }
}

/* As L D L', which waits for one division a row and for no root. */
bool matrix_solve_definite(int size, Matrix *a, double *x) {
    for (int k = 0; k < size; k++) {
        if (!(a->at[k][k] > 0 && isfinite(a->at[k][k]))) {
            return false;
        }
        const double inverse = 1 / a->at[k][k];
        for (int i = size - 1; i > k; i--) {
            const double factor = a->at[i][k] * inverse;
            for (int j = k + 1; j <= i; j++) {
                a->at[i][j] -= factor * a->at[j][k];
            }
            a->at[i][k] = factor;
            x[i] -= factor * x[k];
        }
        x[k] *= inverse;
    }
    for (int i = size - 1; i > 0; i--) {
        for (int k = 0; k < i; k++) {
            x[k] -= a->at[i][k] * x[i];
        }
    }
    return true;
}

static void swap(double *a, double *b) {
    const double kept = *a;
    *a = *b;
    *b = kept;
}

bool matrix_eliminate(int size, Matrix *a, double *x) {
    for (int k = 0; k < size; k++) {
        int pivot = k;
        for (int i = k + 1; i < size; i++) {
            pivot = fabs(a->at[i][k]) > fabs(a->at[pivot][k]) ? i : pivot;
        }
        if (a->at[pivot][k] == 0) {
            return false;
        }
        for (int j = k; j < size; j++) {
            swap(&a->at[k][j], &a->at[pivot][j]);
        }
        swap(&x[k], &x[pivot]);
        for (int i = k + 1; i < size; i++) {
            const double factor = a->at[i][k] / a->at[k][k];
            for (int j = k + 1; j < size; j++) {
                a->at[i][j] -= factor * a->at[k][j];
            }
            x[i] -= factor * x[k];
        }
    }
    for (int i = size - 1; i >= 0; i--) {
        for (int j = i + 1; j < size; j++) {
            x[i] -= a->at[i][j] * x[j];
        }
        x[i] /= a->at[i][i];
    }
    return true;
}

double matrix_quadratic(int size, const Matrix *a, const double *x) {
    double total = 0;
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            total += x[i] * a->at[i][j] * x[j];
        }
    }
    return total;
}

void matrix_copy(int size, const Matrix *from, Matrix *to) {
    for (int i = 0; i < size; i++) {
        for (int j = 0; j < size; j++) {
            to->at[i][j] = from->at[i][j];
        }
    }
}
