/* The method is Eisel and Lemire's ("Number Parsing at a Gigabyte per Second", 2021), in a plainer
 * form. Up to 19 digits make an integer w, and the number is w * 5^q * 2^q. The leading 128 bits of
 * 5^q, rounded down, give the leading 128 bits of the product, too low by less than 2 in the last
 * place. That settles the rounding to 53 bits unless the product lies that close to a tie. Ties,
 * subnormal numbers and overflow go to strtod. The powers are computed once, not listed.
 * Short numbers, as most in a table are, need only one division. */
#include "api/input/text/decimal.h"

#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>

enum { LOWEST_POWER = -342, HIGHEST_POWER = 308, MAX_DIGITS = 19, EXACT_DIGITS = 15, LIMBS = 33 };

static const double TENS[EXACT_DIGITS + 1] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                              1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

__extension__ typedef unsigned __int128 Wide;

/* 5^q is about bits * 2^(exponent - 127), and the top bit is set. */
typedef struct {
    Wide bits;
    int exponent;
} Power;

static Power powers[HIGHEST_POWER - LOWEST_POWER + 1];
static pthread_once_t powers_once = PTHREAD_ONCE_INIT;

static unsigned bit_at(const uint32_t *limbs, int place) {
    return place < 0 ? 0 : (limbs[place / 32] >> (place % 32)) & 1;
}

static Power leading_bits(const uint32_t *limbs, int scale) {
    int top = 32 * LIMBS - 1;
    while (!bit_at(limbs, top)) {
        top--;
    }
    Power power = {.exponent = top - scale};
    for (int i = 0; i < 128; i++) {
        power.bits = power.bits << 1 | bit_at(limbs, top - i);
    }
    return power;
}

static void compute_powers(void) {
    uint32_t rising[LIMBS] = {1};
    for (int q = 0; q <= HIGHEST_POWER; q++) {
        powers[q - LOWEST_POWER] = leading_bits(rising, 0);
        uint64_t carry = 0;
        for (int i = 0; i < LIMBS; i++) {
            carry += (uint64_t)rising[i] * 5;
            rising[i] = (uint32_t)carry;
            carry >>= 32;
        }
    }
    uint32_t falling[LIMBS] = {[LIMBS - 1] = 1};
    for (int q = -1; q >= LOWEST_POWER; q--) {
        uint64_t rest = 0;
        for (int i = LIMBS - 1; i >= 0; i--) {
            rest = rest << 32 | falling[i];
            falling[i] = (uint32_t)(rest / 5);
            rest %= 5;
        }
        powers[q - LOWEST_POWER] = leading_bits(falling, 32 * (LIMBS - 1));
    }
}

/* The bits of the double nearest to w * 10^q for w > 0, or 0 where this method cannot tell. */
static inline uint64_t nearest_double(uint64_t w, int64_t q) {
    if (q < LOWEST_POWER || q > HIGHEST_POWER) {
        return 0;
    }
    const Power *power = &powers[q - LOWEST_POWER];
    int zeros = __builtin_clzll(w);
    w <<= zeros;
    Wide product =
        (Wide)w * (uint64_t)(power->bits >> 64) + ((Wide)w * (uint64_t)power->bits >> 64);
    uint64_t high = (uint64_t)(product >> 64);
    int top = (int)(high >> 63);
    uint64_t half = UINT64_C(1) << (9 + top);
    Wide dropped = (Wide)(high & (2 * half - 1)) << 64 | (uint64_t)product;
    if (((Wide)half << 64) - dropped <= 2) {
        return 0;
    }
    int64_t biased = 1023 + 63 + top - zeros + power->exponent + q;
    if (biased < 1 || biased > 2045) {
        return 0;
    }
    /* The leading bit of the mantissa, and any carry out of it, add to the exponent. */
    return ((uint64_t)(biased - 1) << 52) + (((high >> (9 + top)) + 1) >> 1);
}

/* How many of the next eight bytes are digits, up to the first that is not. `digits` gets their
 * values, the first in the lowest place. Counting them spares a branch that is hard to predict. */
static inline size_t load_digits(const char *at, uint64_t *digits) {
    uint64_t bytes = 0;
    memcpy(&bytes, at, 8);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    bytes = __builtin_bswap64(bytes);
#endif
    *digits = bytes - 0x3030303030303030;
    const uint64_t others = ((bytes + 0x4646464646464646) | *digits) & 0x8080808080808080;
    return others ? (size_t)__builtin_ctzll(others) / 8 : 8;
}

const char *decimal_skip_digits(Span text) {
    while (span_size(text) >= 16) {
        uint64_t digits = 0;
        const size_t first = load_digits(text.start, &digits);
        if (first < 8) {
            return text.start + first;
        }
        text.start += 8 + load_digits(text.start + 8, &digits);
        if (text.start == text.end || !is_digit(*text.start)) {
            return text.start;
        }
    }
    while (text.start < text.end && is_digit(*text.start)) {
        text.start++;
    }
    return text.start;
}

/* Appends a run of digits to w, which wraps around if there are too many. */
static inline const char *take_digits(Span text, uint64_t *w) {
    for (; text.start < text.end && is_digit(*text.start); text.start++) {
        *w = *w * 10 + (uint64_t)(*text.start - '0');
    }
    return text.start;
}

/* The same, but quicker for the long run after a decimal point. */
static inline const char *take_many_digits(Span text, uint64_t *w) {
    static const uint32_t SHIFTS[] = {1,      10,      100,      1000,     10000,
                                      100000, 1000000, 10000000, 100000000};
    while (span_size(text) > 8) {
        uint64_t digits = 0;
        const size_t count = load_digits(text.start, &digits);
        digits = digits << 4 * (8 - count) << 4 * (8 - count);
        digits = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
        digits = (digits * 100 + (digits >> 16)) & 0x0000FFFF0000FFFF;
        *w = *w * SHIFTS[count] + ((digits * 10000 + (digits >> 32)) & 0xFFFFFFFF);
        text.start += count;
        if (!is_digit(*text.start)) {
            return text.start;
        }
    }
    return take_digits(text, w);
}

static const char *take_exponent(Span text, int64_t *q) {
    const char *at = text.start;
    if (at == text.end || to_lower(*at++) != 'e') {
        return text.start;
    }
    bool negative = at < text.end && *at == '-';
    at += at < text.end && (*at == '-' || *at == '+');
    if (at == text.end || !is_digit(*at)) {
        return text.start;
    }
    int64_t exponent = 0;
    for (; at < text.end && is_digit(*at); at++) {
        if (exponent < INT64_MAX / 100) {
            exponent = exponent * 10 + (*at - '0');
        }
    }
    *q += negative ? -exponent : exponent;
    return at;
}

/* For a mantissa of more than 19 digits: the first 19 that count bracket the number. */
static uint64_t nearest_to_long(Span mantissa, int64_t q) {
    uint64_t w = 0;
    int kept = 0;
    bool cut = false;
    for (const char *at = mantissa.start; at < mantissa.end; at++) {
        if (*at == '.') {
            continue;
        }
        if (kept < MAX_DIGITS) {
            w = w * 10 + (uint64_t)(*at - '0');
            kept += w != 0;
        } else {
            cut |= *at != '0';
            q++;
        }
    }
    uint64_t bits = w ? nearest_double(w, q) : 0;
    return !cut || bits == nearest_double(w + 1, q) ? bits : 0;
}

const char *decimal_parse(Span text, double *value) {
    if (text.start == text.end) {
        return NULL;
    }
    uint64_t negative = *text.start == '-';
    const char *first = text.start + (negative | (*text.start == '+'));
    uint64_t w = 0;
    const char *at = take_digits((Span){first, text.end}, &w);
    int64_t digits = at - first;
    int64_t q = 0;
    if (at < text.end && *at == '.') {
        const char *fraction = at + 1;
        at = take_many_digits((Span){fraction, text.end}, &w);
        q = fraction - at;
        digits -= q;
    }
    if (digits == 0) {
        return NULL;
    }
    const char *end = take_exponent((Span){at, text.end}, &q);
    if (digits <= EXACT_DIGITS && q <= 0 && q >= -EXACT_DIGITS) {
        /* Both are exact, so their quotient is rounded once (Clinger, 1990). */
        double quotient = (double)(int64_t)w / TENS[-q];
        *value = negative ? -quotient : quotient;
        return end;
    }
    (void)pthread_once(&powers_once, compute_powers);
    uint64_t bits = 0;
    if (digits > MAX_DIGITS || w != 0) {
        bits = digits > MAX_DIGITS ? nearest_to_long((Span){first, at}, q) : nearest_double(w, q);
        if (!bits) {
            *value = strtod(text.start, NULL);
            return end;
        }
    }
    bits |= negative << 63;
    memcpy(value, &bits, sizeof bits);
    return end;
}
