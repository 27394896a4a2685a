/* A second maths library: the platform's, with the last bit of most results changed. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

static long changed;

/* Any library is exact on whole numbers and halves. */
static double nudged(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    if ((bits & 0xffffffff) == 0) return x;
    bits += bits & 2 ? 1 : -1;
    memcpy(&x, &bits, sizeof bits);
    changed++;
    return x;
}

static float nudgedf(float x) {
    uint32_t bits;
    memcpy(&bits, &x, sizeof bits);
    if ((bits & 0xfff) == 0) return x;
    bits += bits & 2 ? 1 : -1;
    memcpy(&x, &bits, sizeof bits);
    changed++;
    return x;
}

#define WRAP(type, nudge, name, parameters, arguments) \
    type name parameters { \
        static type (*real) parameters; \
        if (!real) real = dlsym(RTLD_NEXT, #name); \
        return nudge(real arguments); \
    }
#define OF_ONE(name) WRAP(double, nudged, name, (double x), (x)) WRAP(float, nudgedf, name##f, (float x), (x))
#define OF_TWO(name) \
    WRAP(double, nudged, name, (double x, double y), (x, y)) WRAP(float, nudgedf, name##f, (float x, float y), (x, y))

OF_ONE(sin) OF_ONE(cos) OF_ONE(tan) OF_ONE(asin) OF_ONE(acos) OF_ONE(atan) OF_ONE(sinh) OF_ONE(cosh) OF_ONE(tanh)
OF_ONE(exp) OF_ONE(exp2) OF_ONE(expm1) OF_ONE(log) OF_ONE(log2) OF_ONE(log10) OF_ONE(log1p) OF_ONE(cbrt)
OF_TWO(atan2) OF_TWO(hypot) OF_TWO(pow)

void sincos(double x, double *sine, double *cosine) { *sine = sin(x), *cosine = cos(x); }
void sincosf(float x, float *sine, float *cosine) { *sine = sinf(x), *cosine = cosf(x); }

__attribute__((destructor)) static void tell(void) { fprintf(stderr, "results changed: %ld\n", changed); }
