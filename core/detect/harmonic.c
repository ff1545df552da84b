/* One table of the wave serves every piece of the series, turned by the piece's starting phase. */
#include "core/detect/harmonic.h"

#include <complex.h>
#include <math.h>

#include "core/math/fourier.h"
#include "core/math/vector.h"

enum { PIECE = 512 };

/* At the highest frequency the sine vanishes. It counts as gone below this mean square. */
static const double LEAST_SINE = 1e-6;

static double complex unit(double angle) {
    return cos(angle) + I * sin(angle);
}

/* About the middle of the series the cosine and the sine are orthogonal, so they are fitted there.
 */
Harmonic harmonic_fit(const ResidualSeries *residuals, double frequency) {
    const size_t n = residuals->n;
    double real[PIECE];
    double imaginary[PIECE];
    fourier_wave(-frequency, size_min(PIECE, n), (ComplexArray){real, imaginary});
    const double complex middle = unit(-frequency * (double)(n - 1) / 2);
    const double complex stride = unit(frequency * PIECE);
    double complex phase = middle;
    double complex sum = 0;
    for (size_t first = 0; first < n; first += PIECE, phase *= stride) {
        const double *e = residuals->values + first;
        const size_t count = size_min(PIECE, n - first);
        sum += phase * (vector_dot(e, real, count) + I * vector_dot(e, imaginary, count));
    }
    const double imbalance = sin((double)n * frequency) / ((double)n * sin(frequency));
    const double at_pi = n % 2 ? 1 : -1;
    const double cosines = (1 + (M_PI - frequency < 1e-9 ? at_pi : imbalance)) / 2;
    const double count = (double)residuals->count;
    const double even = cosines > LEAST_SINE ? creal(sum) / (count * cosines) : 0;
    const double odd = 1 - cosines > LEAST_SINE ? cimag(sum) / (count * (1 - cosines)) : 0;
    const double complex amplitude = (even - I * odd) * middle;
    return (Harmonic){frequency, creal(amplitude), -cimag(amplitude),
                      even * creal(sum) + odd * cimag(sum)};
}

VECTORIZED void harmonic_remove(ResidualSeries *residuals, Harmonic harmonic) {
    const size_t n = residuals->n;
    double real[PIECE];
    double imaginary[PIECE];
    fourier_wave(-harmonic.frequency, size_min(PIECE, n), (ComplexArray){real, imaginary});
    const double complex stride = unit(harmonic.frequency * PIECE);
    double complex amplitude = harmonic.cosine - I * harmonic.sine;
    for (size_t first = 0; first < n; first += PIECE, amplitude *= stride) {
        double *e = residuals->values + first;
        const double *present = residuals->present + first;
        const size_t count = size_min(PIECE, n - first);
        for (size_t t = 0; t < count; t++) {
            e[t] -= present[t] * (creal(amplitude) * real[t] - cimag(amplitude) * imaginary[t]);
        }
    }
}
